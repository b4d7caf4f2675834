//! The geometric dual: each member gives way to its annihilator.
//!
//! Large members become small ones, and a common intersection becomes a proper span. If A acts on
//! the annihilators, then its inverse transpose acts on the members.

use projcanon_gf::Element;
use projcanon_refine::Stopped;

use super::Solver;
use super::span::MatrixSolution;
use crate::data::{Configuration, Run, Solution, refill, reserve, square};
use crate::packed::{Arithmetic, Vectors, Word, entry, leading, set_entry};
use crate::{Method, plan};

#[derive(Default)]
pub(super) struct Scratch<W> {
    /// Echelon bases of the members, the blocks that lead to them, and their leading rows.
    echelon: Vectors<W>,
    transforms: Vec<Element>,
    leads: Vec<usize>,
    dual: Configuration<W>,
    solution: MatrixSolution<W>,
    /// The members of the canonical form, and where each position begins.
    form: Vectors<W>,
    starts: Vec<usize>,
    left: Vec<Element>,
    right: Vec<Element>,
}

/// Appends a basis of the annihilator of an echelon basis that starts at `first`.
fn push_annihilator<A: Arithmetic>(
    a: A,
    echelon: &Vectors<A::Word>,
    first: usize,
    leads: &[usize],
    out: &mut Vectors<A::Word>,
) {
    let mut skipped = 0;
    for row in 0..echelon.rows() {
        if leads.get(skipped) == Some(&row) {
            skipped += 1;
            continue;
        }
        let vector = out.push_zero();
        set_entry(vector, row, 1);
        for (j, &lead) in leads[..skipped].iter().enumerate() {
            set_entry(vector, lead, a.neg(entry(&echelon[first + j], row)));
        }
    }
}

impl<W: Word> Solver<W> {
    pub(super) fn prefers_annihilators<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
    ) -> Result<bool, Stopped> {
        let (dimension, columns) = (object.dimension(), object.columns.len());
        if plan::annihilators_are_smaller(dimension, object.len(), columns) {
            return Ok(true);
        }
        if object.shape.widest() == 1 || !run.plan.affords_annihilators(dimension, object.len()) {
            return Ok(false);
        }
        if object.shape.widest() == dimension {
            return Ok(true);
        }
        // Intersects the members one by one: a relation between `common` and the next member shows
        // as a combination of the latter's columns.
        let mut scratch = self.annihilators.take();
        let (common, work) = (&mut self.common, &mut scratch.echelon);
        common.reset(dimension, 0);
        common.extend(object.columns.range(object.shape.columns(0)));
        for member in 1..object.len() {
            let columns = object.shape.columns(member);
            work.reset(dimension, 0);
            work.extend(object.columns.range(columns.clone()));
            work.extend(common.words());
            self.pivots.clear();
            work.reduce(run.a, 0..work.len(), &mut self.pivots, &mut run.monitor)?;
            common.resize(0);
            for relation in (columns.len()..work.len())
                .filter(|&column| !self.pivots.contains(&(column as u32)))
            {
                let vector = common.push_zero();
                for (row, column) in columns.clone().enumerate() {
                    run.a
                        .add_scaled(vector, entry(&work[relation], row), &object.columns[column]);
                }
            }
            if common.len() == 0 {
                break;
            }
        }
        self.annihilators.put(scratch);
        Ok(self.common.len() > 0)
    }

    pub(super) fn solve_annihilators<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        run.stats.record(Method::Annihilators);
        let mut scratch = self.annihilators.take();
        scratch.write_dual(run, object)?;
        run.dualities += 1;
        self.solve_span(run, &scratch.dual, &mut scratch.solution)?;
        run.dualities -= 1;
        scratch.write_form(run, object)?;
        scratch.lift(run, object, out)?;
        self.annihilators.put(scratch);
        Ok(())
    }
}

impl<W: Word> Scratch<W> {
    fn write_dual<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
    ) -> Result<(), Stopped> {
        let (dimension, shape) = (object.dimension(), &object.shape);
        reserve(
            &mut run.monitor,
            Vectors::<W>::bytes(dimension, dimension.saturating_mul(object.len())),
        )?;
        self.echelon.copy_from(&object.columns);
        refill(&mut self.transforms, shape.area(), 0);
        self.leads.clear();
        self.dual.clear(dimension);
        self.dual
            .shape
            .assign(shape.widths().map(|width| dimension - width));
        self.dual.colors.clone_from(&object.colors);
        for member in 0..object.len() {
            let (columns, block) = (
                shape.columns(member),
                &mut self.transforms[shape.block(member)],
            );
            run.monitor.work((block.len() + dimension) * dimension)?;

            self.echelon.echelonize(run.a, columns.clone(), block);
            self.leads.extend(
                columns
                    .clone()
                    .filter_map(|column| leading(&self.echelon[column], 0)),
            );
            push_annihilator(
                run.a,
                &self.echelon,
                columns.start,
                &self.leads[columns.clone()],
                &mut self.dual.columns,
            );
        }
        Ok(())
    }

    /// Writes the annihilators of the members of the dual's canonical form.
    fn write_form<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
    ) -> Result<(), Stopped> {
        let (dual_form, known) = (&mut self.solution.form, self.leads.len());
        self.form.reset(object.dimension(), 0);
        self.starts.clear();
        let mut first = 0;
        for &member in &self.solution.sources {
            let columns = first..first + self.dual.shape.width(member as usize);
            run.monitor
                .work(object.dimension().pow(2) * (1 + dual_form.stride()))?;
            dual_form.echelonize(run.a, columns.clone(), &mut []);
            self.leads.extend(
                columns
                    .clone()
                    .filter_map(|column| leading(&dual_form[column], 0)),
            );
            self.starts.push(self.form.len());
            push_annihilator(
                run.a,
                dual_form,
                first,
                &self.leads[known..],
                &mut self.form,
            );
            self.leads.truncate(known);
            first = columns.end;
        }
        Ok(())
    }

    /// The block of a member writes the transpose of A, applied to the columns of the target, in
    /// the member's conjugated columns. In an echelon basis the leading rows give the coefficients.
    fn lift<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        let (a, shape, solution) = (run.a, &object.shape, &mut self.solution);
        out.order = std::mem::take(&mut solution.order);
        for (index, &exponent) in solution.exponents.iter().enumerate() {
            let map = out.maps.push(&mut run.monitor)?;
            *map.exponent = exponent;
            map.images
                .copy_from_slice(&solution.images[index * object.len()..][..object.len()]);
            for (member, &position) in map.images.iter().enumerate() {
                let (targets, first) = match index {
                    0 => (&self.form, self.starts[position as usize]),
                    _ => (&object.columns, shape.columns(position as usize).start),
                };
                let (leads, width) = (&self.leads[shape.columns(member)], shape.width(member));
                self.left.clear();
                for j in 0..width {
                    run.monitor.work(width * targets.stride())?;
                    let coefficient = |&lead: &usize| {
                        a.dot(
                            &solution.matrices[index * object.dimension() + lead],
                            &targets[first + j],
                        )
                    };
                    self.left.extend(leads.iter().map(coefficient));
                }
                self.transforms[shape.block(member)].clone_into(&mut self.right);
                square::conjugate(a, &mut self.right, exponent);
                square::multiply(
                    a,
                    &self.left,
                    &self.right,
                    &mut map.entries[shape.block(member)],
                    width,
                    &mut run.monitor,
                )?;
            }
        }
        Ok(())
    }
}
