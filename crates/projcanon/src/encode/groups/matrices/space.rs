//! The space of all slices along one axis, sorted by rank.

use std::collections::BTreeMap;

use super::idealizer::Extension;
use crate::encode::groups::Runner;
use crate::object::algebra::{flattened, times, unflattened};
use crate::size_limits::{self, MAX_MEMBERS};
use crate::{Element, Error, Field, Matrix};

/// The F_q-span of some slices, as matrices over the field K of an [`Extension`].
pub(super) struct Space {
    /// F_q.
    pub field: Field,
    pub extension: Extension,
    /// The dimensions over K of the domain and of the target.
    pub shape: [usize; 2],
    /// A transposed slice in each row.
    flat: Matrix,
}

impl Space {
    pub fn new(slices: &[Matrix], extension: Extension) -> Space {
        let transposed: Vec<Matrix> = slices
            .iter()
            .map(|slice| extension.shrunk(slice).transpose())
            .collect();
        let shape = [transposed[0].rows(), transposed[0].columns()];
        let flat = flattened(extension.field(), shape, &transposed);
        Space {
            field: slices[0].field().clone(),
            extension,
            shape,
            flat,
        }
    }

    /// The dimension over F_q.
    pub fn dimension(&self) -> usize {
        self.flat.rows()
    }

    /// The coefficients that are the digits of a number.
    pub fn coefficients(&self, number: usize) -> Vec<Element> {
        let q = self.field.order() as usize;
        (0..self.dimension() as u32)
            .map(|i| (number / q.pow(i) % q) as Element)
            .collect()
    }

    /// A combination of the slices, transposed: its rows are the images of the unit vectors.
    pub fn slice(&self, coefficients: &[Element]) -> Matrix {
        let entry = |_, j: usize| self.extension.embed(coefficients[j]);
        let row = Matrix::from_fn(self.extension.field(), 1, coefficients.len(), entry);
        unflattened(&times(&row, &self.flat), 0, self.shape)
    }

    /// A basis of the graph {(y, S y)} of a transposed slice.
    pub fn graph(&self, slice: &Matrix) -> Result<Matrix, Error> {
        Ok(Matrix::identity(self.extension.field(), self.shape[0]).augment(slice)?)
    }

    /// The number of one slice in each line, rank by rank. Rarer ranks come first.
    pub fn by_rank(&self, runner: &mut Runner) -> Result<Vec<Vec<usize>>, Error> {
        let (q, d, [f, e]) = (self.field.order() as usize, self.dimension(), self.shape);
        let lines = q.saturating_pow(d as u32) / (q - 1);
        size_limits::at_most(
            "the number of slices along the shortest axis",
            lines,
            MAX_MEMBERS,
        )?;
        runner.reserve(lines, 4)?;
        let mut by_rank: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for number in (0..d as u32).flat_map(|last| q.pow(last)..2 * q.pow(last)) {
            runner.monitor.work(512 + (d + f) * e * f)?;
            by_rank
                .entry(self.slice(&self.coefficients(number)).rank())
                .or_default()
                .push(number);
        }
        let mut classes: Vec<Vec<usize>> = by_rank.into_values().collect();
        classes.sort_by_key(Vec::len);
        Ok(classes)
    }

    /// The number of first classes that it takes to span.
    pub fn spanning(&self, classes: &[Vec<usize>]) -> usize {
        let mut span = Matrix::zero(&self.field, 0, self.dimension());
        let mut completes = |&number: &usize| {
            span.push_row(&self.coefficients(number)).is_ok() && span.reduce() == self.dimension()
        };
        classes
            .iter()
            .position(|class| class.iter().any(&mut completes))
            .map_or(classes.len(), |last| last + 1)
    }
}
