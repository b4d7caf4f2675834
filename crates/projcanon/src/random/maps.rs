//! Random elements of the acting groups.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::objects::independent_rows;
use crate::object::algebra::{log_determinant, on_halves, paste, times};
use crate::object::{BlockGroup, Members, dilation};
use crate::{
    AdditiveCode, AffineMap, Code, CodeMap, Element, Equivalence, Error, Field, Function, Matrix,
    Permutation, Relation, SemilinearMap, size_limits,
};

/// A permutation of `degree` points.
///
/// # Errors
/// If there are more points than an object can have members.
pub fn permutation(degree: usize, rng: &mut (impl Rng + ?Sized)) -> Result<Permutation, Error> {
    size_limits::at_most("the degree", degree, size_limits::MAX_MEMBERS)?;
    Ok(shuffle(degree, rng))
}

/// An element of ΓL(k, q) or GL(k, q).
///
/// # Errors
/// For [`Equivalence::Permutation`], or if k is too large.
pub fn semilinear_map(
    field: &Field,
    k: usize,
    equivalence: Equivalence,
    rng: &mut (impl Rng + ?Sized),
) -> Result<SemilinearMap, Error> {
    if equivalence == Equivalence::Permutation {
        return Err(Error::PermutedSubspaces);
    }
    size_limits::at_most("the dimension", k, size_limits::MAX_DIMENSION)?;
    Ok(on_space(field, k, equivalence, rng))
}

/// An element of the group that acts on codes with `length` coordinates of `block_size` columns.
///
/// # Errors
/// If the block size is 0, or the map is too large.
pub fn code_map(
    field: &Field,
    length: usize,
    block_size: usize,
    equivalence: Equivalence,
    rng: &mut (impl Rng + ?Sized),
) -> Result<CodeMap, Error> {
    AdditiveCode::zero(field, length, block_size)?;
    Ok(on_coordinates(field, length, block_size, equivalence, rng))
}

pub(super) fn on_space(
    field: &Field,
    k: usize,
    equivalence: Equivalence,
    rng: &mut (impl Rng + ?Sized),
) -> SemilinearMap {
    let matrix = independent_rows(field, k, k, rng);
    SemilinearMap::new_unchecked(matrix, frobenius(field, equivalence, rng))
}

pub(super) fn on_code(code: &Code, rng: &mut (impl Rng + ?Sized)) -> CodeMap {
    let (field, n) = (code.field(), code.length);
    let Some(group) = code.local_group() else {
        return on_coordinates(field, n, code.block, code.equivalence, rng);
    };
    let global = block_of(group.whole(), rng);
    let mut map = CodeMap::uniform(n, &global, frobenius(field, code.equivalence, rng));
    for (i, &place) in shuffle(n, rng).images().iter().enumerate() {
        map.set(
            i,
            place as usize,
            &times(&global, &block_of(group.local(), rng)),
        );
    }
    map.respell(field);
    map
}

fn block_of(group: &BlockGroup, rng: &mut (impl Rng + ?Sized)) -> Matrix {
    let (field, size) = (&group.field, group.size);
    match &group.members {
        Members::Listed(elements) => elements[rng.random_range(0..elements.len())].clone(),
        Members::Determinants(index) => {
            let block = independent_rows(field, size, size, rng);
            let excess = log_determinant(&block) % index;
            times(
                &block,
                &dilation(field, size, field.exp(field.order() - 1 - excess)),
            )
        }
    }
}

pub(super) fn on_graph(function: &Function, rng: &mut (impl Rng + ?Sized)) -> AffineMap {
    let (field, relation) = (function.field(), function.relation());
    let width = function.inputs() + function.outputs();
    let n = if relation == Relation::Ccz {
        0
    } else {
        function.inputs()
    };
    let [inputs, outputs] = [n, width - n].map(|size| independent_rows(field, size, size, rng));
    let mut matrix = on_halves(&inputs, &outputs, false);
    let mut entry =
        |allowed: bool| rng.random_range(0..if allowed { field.order() } else { 1 }) as Element;
    let mixing = Matrix::from_fn(field, width - n, n, |_, _| entry(relation == Relation::Ea));
    paste(&mut matrix, &mixing, n, 0);
    let shift = (0..width)
        .map(|_| entry(relation != Relation::Linear))
        .collect();
    AffineMap { matrix, shift }
}

fn on_coordinates(
    field: &Field,
    length: usize,
    block: usize,
    equivalence: Equivalence,
    rng: &mut (impl Rng + ?Sized),
) -> CodeMap {
    let mut blocks = Vec::with_capacity(length * block * block);
    for _ in 0..length {
        if equivalence == Equivalence::Permutation {
            blocks.extend((0..block * block).map(|at| Element::from(at % (block + 1) == 0)));
        } else if block == 1 {
            blocks.push(rng.random_range(1..field.order()) as Element);
        } else {
            blocks.extend(
                independent_rows(field, block, block, rng)
                    .to_rows()
                    .concat(),
            );
        }
    }
    CodeMap::from_parts(
        field,
        block,
        shuffle(length, rng),
        blocks,
        frobenius(field, equivalence, rng),
    )
}

fn shuffle(degree: usize, rng: &mut (impl Rng + ?Sized)) -> Permutation {
    let mut images: Vec<u32> = (0..degree as u32).collect();
    images.shuffle(rng);
    Permutation::from_images_unchecked(images)
}

fn frobenius(field: &Field, equivalence: Equivalence, rng: &mut (impl Rng + ?Sized)) -> u32 {
    match equivalence {
        Equivalence::Semilinear => rng.random_range(0..field.degree()),
        Equivalence::Linear | Equivalence::Permutation => 0,
    }
}
