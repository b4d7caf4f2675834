//! Random equivalent copies of an object of any kind.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::maps::{on_code, on_graph, on_space};
use crate::{
    AdditiveCode, AffineMap, Canonize, CodeMap, DualityMap, Equivalence, Function, LinearCode,
    MatrixCode, MatrixMap, Object, ObjectMap, SemilinearMap, StabilizerCode, SubspaceSequence,
    SubsystemCode, UpToDuality,
};

/// An element of the group that acts on this object.
pub fn map<T: Movable>(object: &T, rng: &mut (impl Rng + ?Sized)) -> T::Map {
    object.random_map(rng)
}

/// The image of an object under a random [`map`], with the members of each multiset shuffled.
pub fn image<T: Movable>(object: &T, rng: &mut (impl Rng + ?Sized)) -> T {
    let image = object.image(&object.random_map(rng));
    let mut image = image.expect("the map is of the object's space");
    image.shuffle_members(rng);
    image
}

/// What [`map`] and [`image`] take: every kind of object.
pub trait Movable: Canonize {
    #[doc(hidden)]
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> Self::Map;

    #[doc(hidden)]
    fn shuffle_members(&mut self, _rng: &mut (impl Rng + ?Sized)) {}
}

macro_rules! movable_codes {
    ($($name:ty),*) => {$(
        impl Movable for $name {
            fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> CodeMap {
                on_code(&self.0, rng)
            }
        }
    )*};
}

movable_codes!(LinearCode, AdditiveCode, StabilizerCode, SubsystemCode);

impl Movable for SubspaceSequence {
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> SemilinearMap {
        on_space(
            self.field(),
            self.ambient_dimension(),
            self.equivalence,
            rng,
        )
    }

    fn shuffle_members(&mut self, rng: &mut (impl Rng + ?Sized)) {
        let mut members: Vec<_> = (0..self.member_count()).map(|i| self.rows_of(i)).collect();
        self.multisets().for_each(|part| members[part].shuffle(rng));
        let mut end = 0;
        for (slot, rows) in self.member_ends.iter_mut().zip(&members) {
            end += rows.len() as u32;
            *slot = end;
        }
        self.vectors = self.vectors.select_rows(members.into_iter().flatten());
    }
}

impl Movable for UpToDuality {
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> DualityMap {
        DualityMap::new(self.0.random_map(rng), rng.random())
    }

    fn shuffle_members(&mut self, rng: &mut (impl Rng + ?Sized)) {
        self.0.shuffle_members(rng);
    }
}

impl Movable for MatrixCode {
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> MatrixMap {
        let left = on_space(self.field(), self.shape[0], self.equivalence, rng);
        let right = on_space(self.field(), self.shape[1], Equivalence::Linear, rng);
        MatrixMap {
            left: left.matrix().clone(),
            right: right.matrix().clone(),
            frobenius: left.frobenius(),
            transpose: self.transposition && rng.random(),
        }
    }
}

impl Movable for Function {
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> AffineMap {
        on_graph(self, rng)
    }
}

impl Movable for Object {
    fn random_map(&self, rng: &mut (impl Rng + ?Sized)) -> ObjectMap {
        match self {
            Object::Linear(code) => code.random_map(rng).into(),
            Object::Additive(code) => code.random_map(rng).into(),
            Object::Subspaces(sequence) => sequence.random_map(rng).into(),
            Object::UpToDuality(object) => object.random_map(rng).into(),
            Object::Matrices(code) => code.random_map(rng).into(),
            Object::Function(function) => function.random_map(rng).into(),
        }
    }

    fn shuffle_members(&mut self, rng: &mut (impl Rng + ?Sized)) {
        if let Object::Subspaces(sequence) | Object::UpToDuality(UpToDuality(sequence)) = self {
            sequence.shuffle_members(rng);
        }
    }
}
