//! The span of the members, and maps as matrices.
//!
//! Members that span w of k dimensions are solved in their span. A map of the members then fixes a
//! matrix on the span; any complement may go anywhere, which adds q^(w(k-w)) |GL(k-w, q)|.

use projcanon_refine::{GroupOrder, Monitor, Stopped};

use super::Solver;
use super::linear_group::{stabilizer_generators, stabilizer_order};
use crate::Method;
use crate::data::{Configuration, Run, Solution, reserve};
use crate::packed::{Arithmetic, Vectors, Word, set_entry};

/// What is found about a family of subspaces, in terms of the group of the space.
#[derive(Default)]
pub(crate) struct MatrixSolution<W> {
    /// The columns of square matrices: the transporter's, then each generator's.
    pub matrices: Vectors<W>,
    /// For each matrix, its Frobenius power and the position to which it takes each member.
    pub exponents: Vec<u32>,
    pub images: Vec<u32>,
    pub order: GroupOrder,
    /// Canonical bases of the members' images under the transporter, position after position.
    pub form: Vectors<W>,
    /// The member at each position.
    pub sources: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Scratch<W> {
    /// The columns and then the identity, after the row operations that bring the span to the top.
    adapted: Vectors<W>,
    /// The columns of `adapted` that are its unit vectors.
    pivots: Vec<u32>,
    /// The member of each pivot column of the span.
    owners: Vec<usize>,
    inner: Configuration<W>,
    solution: Solution,
    /// The basis that became the unit vectors, and its image under the map at hand.
    basis: Vectors<W>,
    images: Vectors<W>,
    sources: Vec<u32>,
}

impl<W: Word> Solver<W> {
    /// Solves a configuration whose members are given by bases, and need not span.
    pub fn solve_span<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut MatrixSolution<W>,
    ) -> Result<(), Stopped> {
        let mut scratch = self.spans.take();
        let (dimension, length) = (object.dimension(), object.columns.len());
        reserve(
            &mut run.monitor,
            3 * Vectors::<W>::bytes(dimension, length + 2 * dimension),
        )?;
        let Scratch {
            adapted,
            pivots,
            inner,
            ..
        } = &mut *scratch;
        adapted.copy_from(&object.columns);
        adapted.push_units();
        pivots.clear();
        adapted.reduce(run.a, 0..length, pivots, &mut run.monitor)?;
        let rank = pivots.len();
        if rank < dimension {
            run.stats.record(Method::Span);
            adapted.reduce(run.a, length..length + dimension, pivots, &mut run.monitor)?;
        }
        inner.columns.copy_top(adapted, rank, length);
        inner.shape.assign(object.shape.widths());
        inner.colors.clone_from(&object.colors);
        self.solve(run, &mut scratch.inner, &mut scratch.solution)?;

        let transporter = scratch.solution.transporter();
        object.write_image(
            run.a,
            transporter,
            &mut out.form,
            &mut out.sources,
            &mut run.monitor,
        )?;
        out.form.push_units();
        self.pivots.clear();
        out.form.reduce(
            run.a,
            0..length + dimension,
            &mut self.pivots,
            &mut run.monitor,
        )?;
        out.matrices.reset(dimension, 0);
        out.matrices
            .extend(out.form.range(length..length + dimension));
        out.form.resize(length);
        out.exponents.clear();
        out.exponents.push(transporter.exponent);
        transporter.images.clone_into(&mut out.images);
        if run.symmetry {
            scratch.lift_generators(run.a, object, rank, out, &mut run.monitor)?;
        }
        self.spans.put(scratch);
        Ok(())
    }
}

impl<W: Word> Scratch<W> {
    fn lift_generators<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        rank: usize,
        out: &mut MatrixSolution<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (dimension, length, shape) = (object.dimension(), object.columns.len(), &object.shape);
        out.order = std::mem::take(&mut self.solution.order);
        if self.solution.generators().len() == 0 && rank == dimension {
            return Ok(());
        }
        self.basis.reset(dimension, 0);
        self.owners.clear();
        let mut member = 0;
        for column in self.pivots.iter().map(|&column| column as usize) {
            if column >= length {
                set_entry(self.basis.push_zero(), column - length, 1);
                continue;
            }
            self.basis.push(&object.columns[column]);
            while shape.columns(member).end <= column {
                member += 1;
            }
            self.owners.push(member);
        }
        let count = self.solution.generators().len()
            + stabilizer_generators(a.field(), dimension, rank).count();
        // The caller copies the matrices once more.
        reserve(
            monitor,
            2 * Vectors::<W>::bytes(dimension, count.saturating_mul(dimension)),
        )?;

        // A block says how to write a column of the target in those of the source, so the matrix
        // that can be read off is that of the inverse, which generates just as well.
        for index in 1..self.solution.maps.len() {
            let generator = self.solution.maps.get(index);
            let exponent = a.undo(generator.exponent);
            generator.write_sources(&mut self.sources);
            self.images.copy_from(&self.basis);
            for (row, &owner) in self.owners.iter().enumerate() {
                let (source, width) = (self.sources[owner] as usize, shape.width(owner));
                let j = self.pivots[row] as usize - shape.columns(owner).start;
                let coefficients = &generator.entries[shape.block(source)][j * width..][..width];
                self.images[row].fill(W::default());
                for (column, &c) in shape.columns(source).zip(coefficients) {
                    a.add_scaled(
                        &mut self.images[row],
                        a.conjugate(c, exponent),
                        &object.columns[column],
                    );
                }
            }
            out.images.extend_from_slice(&self.sources);
            self.push_matrix(a, exponent, out, monitor)?;
        }
        if rank < dimension {
            out.order *= &stabilizer_order(a.field(), dimension, rank);
        }
        for change in stabilizer_generators(a.field(), dimension, rank) {
            self.images.copy_from(&self.basis);
            for column in rank..dimension {
                monitor.work(2 * dimension)?;
                self.images[column].fill(W::default());
                for row in 0..dimension {
                    let c = change.entry(dimension, row, column);
                    if c != 0 {
                        a.add_scaled(&mut self.images[column], c, &self.basis[row]);
                    }
                }
            }
            out.images.extend(0..object.len() as u32);
            self.push_matrix(a, 0, out, monitor)?;
        }
        Ok(())
    }

    /// Appends the semilinear map that takes `self.basis` to `self.images`.
    fn push_matrix<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        exponent: u32,
        out: &mut MatrixSolution<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let dimension = self.basis.len();
        out.exponents.push(exponent);
        for column in self.adapted.len() - dimension..self.adapted.len() {
            monitor.work(dimension * self.basis.stride())?;
            let coordinates = &mut self.adapted[column];
            a.conjugate_vector(coordinates, exponent);
            self.images
                .apply(a, 0, coordinates, out.matrices.push_zero());
            a.conjugate_vector(coordinates, a.undo(exponent));
        }
        Ok(())
    }
}
