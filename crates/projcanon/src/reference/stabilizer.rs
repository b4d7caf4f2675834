//! What is left of ΓL(k, q) once some hyperplanes and members are fixed (section 5.3.1).

use crate::{Element, Field, GroupOrder, Matrix, SemilinearMap};

/// The maps v ↦ A τ^a(v) in which a is a multiple of e, and the first t rows of A are those of a
/// diagonal matrix that is constant on each class of the partition p.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct InnerStabilizer {
    /// For each of the first t rows, the first row of its class (p).
    pub(super) classes: Vec<usize>,
    /// Only powers of this Frobenius power remain (e). It divides the degree of the field.
    pub(super) frobenius_step: u32,
}

/// The map x ↦ τ^a(D x) on the first t coordinates.
#[derive(Debug)]
pub(super) struct Scaling {
    pub(super) diagonal: Vec<Element>,
    pub(super) frobenius: u32,
}

impl Scaling {
    pub(super) fn apply(&self, field: &Field, vector: &[Element]) -> Vec<Element> {
        let image = |(&d, &x)| field.frobenius(field.mul(d, x), self.frobenius);
        self.diagonal.iter().zip(vector).map(image).collect()
    }
}

impl InnerStabilizer {
    /// All of ΓL(k, q), or of GL(k, q).
    pub(super) fn full(field: &Field, semilinear: bool) -> Self {
        Self {
            classes: Vec::new(),
            frobenius_step: if semilinear { 1 } else { field.degree() },
        }
    }

    /// The dimension of the span of the fixed normal vectors (t).
    pub(super) fn rank(&self) -> usize {
        self.classes.len()
    }

    fn first_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rank()).filter(|&row| self.classes[row] == row)
    }

    /// The order, once t = k.
    pub(super) fn order(&self, field: &Field) -> GroupOrder {
        let classes = self.first_rows().count() as u64;
        let mut order = GroupOrder::power(u64::from(field.order() - 1), classes);
        order *= u64::from(field.degree() / self.frobenius_step);
        order
    }

    /// Generators, once t = k: a primitive scalar on each class, and τ^e.
    pub(super) fn generators(&self, field: &Field) -> Vec<SemilinearMap> {
        let map = |scaled: Option<usize>, frobenius| {
            let mut matrix = Matrix::identity(field, self.rank());
            for row in (0..self.rank()).filter(|&row| Some(self.classes[row]) == scaled) {
                matrix.set(row, row, field.primitive());
            }
            SemilinearMap::new(matrix, frobenius).expect("the scalars are not zero")
        };
        let scalings = self.first_rows().map(|class| map(Some(class), 0));
        let conjugation = map(None, self.frobenius_step % field.degree());
        scalings.chain([conjugation]).collect()
    }

    /// The element that takes a vector of length t to the colexicographically least in its orbit.
    ///
    /// It scales the last nonzero entry of each class to 1. A field automorphism keeps those ones,
    /// so it can be chosen afterwards.
    pub(super) fn minimizer(&self, field: &Field, vector: &[Element]) -> Scaling {
        let mut factors = vec![1; self.rank()];
        for (&class, &entry) in self.classes.iter().zip(vector) {
            factors[class] = field.inv(entry).unwrap_or(factors[class]);
        }
        let scaling = |frobenius| Scaling {
            diagonal: self.classes.iter().map(|&class| factors[class]).collect(),
            frobenius,
        };
        let reversed_image = |scaling: &Scaling| {
            let mut image = scaling.apply(field, vector);
            image.reverse();
            image
        };
        let powers = (0..field.degree()).step_by(self.frobenius_step as usize);
        let best = powers.map(scaling).min_by_key(reversed_image);
        best.expect("the identity is a field automorphism")
    }

    /// The least vector in the orbit of a vector of length t.
    pub(super) fn minimum(&self, field: &Field, vector: &[Element]) -> Vec<Element> {
        self.minimizer(field, vector).apply(field, vector)
    }

    /// Minimizes a vector of length t, and shrinks to the stabilizer of the resulting point.
    pub(super) fn fix(&mut self, field: &Field, vector: &[Element]) -> Scaling {
        let scaling = self.minimizer(field, vector);
        let minimum = scaling.apply(field, vector);

        let support = (0..self.rank()).filter(|&row| minimum[row] != 0);
        let linked: Vec<usize> = support.map(|row| self.classes[row]).collect();
        if let Some(&first) = linked.iter().min() {
            let merging = self
                .classes
                .iter_mut()
                .filter(|class| linked.contains(class));
            merging.for_each(|class| *class = first);
        }
        let step = self.frobenius_step;
        let fixes = |power| minimum.iter().all(|&x| field.frobenius(x, power) == x);
        while self.frobenius_step < field.degree() && !fixes(self.frobenius_step) {
            self.frobenius_step += step;
        }
        scaling
    }
}
