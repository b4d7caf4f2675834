//! A code of smaller dimension on the same coordinates, from Schur powers.
//!
//! The products of m words, coordinate by coordinate, span a code that every automorphism keeps, up
//! to the scalars of the coordinates. So does its dual. Evaluation codes have powers that grow
//! slowly, and the dual of the last proper one is small. Its columns need fewer fixed points for a
//! frame, and have cheaper cross-ratios.

use projcanon_refine::{Monitor, Stopped};

use crate::data::reserve;
use crate::packed::{Arithmetic, Vectors, Word, entry, set_entry};

#[derive(Default)]
pub(super) struct Schur<W> {
    /// The columns of the smaller code.
    pub points: Vectors<W>,
    /// Bases of the code at hand, of its last power, and of the next.
    code: Vectors<W>,
    power: Vectors<W>,
    next: Vectors<W>,
    leads: Vec<usize>,
}

impl<W: Word> Schur<W> {
    /// Repeats the step while the dimension falls, and tells whether it fell at all.
    pub fn shrink<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        points: &Vectors<W>,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        monitor.set_phase("taking Schur powers");
        let length = points.len();
        reserve(monitor, 3 * Vectors::<W>::bytes(length, length))?;
        self.code.transpose_from(points, monitor)?;
        while self.code.len() > 2 {
            self.power.copy_from(&self.code);
            // A dual of dimension below 2 would say nothing.
            while self.multiply(a, length - 2, monitor)? && self.next.len() > self.power.len() {
                std::mem::swap(&mut self.power, &mut self.next);
            }
            if length - self.power.len() >= self.code.len() {
                break;
            }
            self.take_dual(a, monitor)?;
        }
        self.points.transpose_from(&self.code, monitor)?;
        Ok(self.code.len() < points.rows())
    }

    /// Writes a basis of the next power, unless its dimension exceeds `most`.
    fn multiply<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        most: usize,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        self.next.reset(self.code.rows(), 0);
        self.leads.clear();
        for (x, y) in self
            .code
            .iter()
            .flat_map(|x| self.power.iter().map(move |y| (x, y)))
        {
            let rank = self.leads.len();
            monitor.work((rank + 4) * x.len())?;
            self.next
                .push_zero()
                .iter_mut()
                .zip(x.iter().zip(y))
                .for_each(|(z, (&x, &y))| *z = a.product(x, y));
            if self.next.reduce_last(a, &mut self.leads) && rank == most {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Replaces the code by the dual of the last power: the relations between its columns.
    fn take_dual<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (columns, mut pivots) = (&mut self.next, Vec::new());
        columns.transpose_from(&self.power, monitor)?;
        columns.reduce(a, 0..columns.len(), &mut pivots, monitor)?;
        self.code.reset(columns.len(), 0);
        for column in
            (0..columns.len()).filter(|&column| pivots.binary_search(&(column as u32)).is_err())
        {
            let word = self.code.push_zero();
            set_entry(word, column, a.neg(1));
            pivots.iter().enumerate().for_each(|(row, &pivot)| {
                set_entry(word, pivot as usize, entry(&columns[column], row))
            });
        }
        Ok(())
    }
}
