//! Refinement by the dimensions in which members meet.

use projcanon_refine::{Cut, Monitor, Node, Stopped};

use crate::data::{Configuration, refill, reserve};
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Vectors, Word, clear_rows};
use crate::plan;

#[derive(Default)]
pub(super) struct Pairs<W> {
    /// The dimension of each member modulo each other one. Empty if the plan does without.
    dimensions: Vec<u32>,
    columns: Vectors<W>,
    pivots: Vec<u32>,
    member: Vectors<W>,
    fixed: Vec<u32>,
    keys: Vec<u32>,
}

impl<W: Word> Pairs<W> {
    pub fn assign<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.columns.copy_from(&object.columns);
        self.dimensions.clear();
        if !plan::intersects_all_pairs(
            a.field(),
            object.dimension(),
            object.len(),
            object.columns.len(),
        ) {
            return Ok(());
        }
        reserve(monitor, 4 * (object.len() as u64).pow(2))?;
        for member in 0..object.len() {
            self.pivots.clear();
            self.divide(a, object, member, monitor)?;
            self.dimensions.extend_from_slice(&self.keys);
        }
        Ok(())
    }

    /// Adds a member to the span of the pivots, and keys all by their dimensions modulo that.
    fn divide<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        member: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.columns
            .reduce(a, object.shape.columns(member), &mut self.pivots, monitor)?;
        self.keys.clear();
        for other in 0..object.len() {
            let columns = object.shape.columns(other);
            monitor.work(2 * columns.len().pow(2) * self.columns.stride())?;
            self.member.reset(object.dimension(), 0);
            self.member.extend(self.columns.range(columns.clone()));
            (0..columns.len())
                .for_each(|column| clear_rows(&mut self.member[column], self.pivots.len()));
            self.keys
                .push(self.member.echelonize(a, 0..columns.len(), &mut []) as u32);
        }
        Ok(())
    }

    /// Splits by the sums of the last few fixed members, and then by rounds on all pairs.
    pub fn refine<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        node: &mut Node,
    ) -> Result<(), Cut> {
        node.partition().singletons().clone_into(&mut self.fixed);
        self.pivots.clear();
        while let Some(member) = self.fixed.pop()
            && self.pivots.len() < object.dimension()
            && !node.partition().is_discrete()
        {
            let rank = self.pivots.len();
            self.divide(a, object, member as usize, node.monitor())?;
            node.split(|member| self.keys[member].into())?;
            if self.pivots.len() == rank {
                break;
            }
        }
        while !self.dimensions.is_empty() && !node.partition().is_discrete() {
            refill(&mut self.keys, object.len(), 0);
            for (member, row) in self.dimensions.chunks_exact(object.len()).enumerate() {
                node.monitor().work(row.len())?;
                let color = mix32(node.partition().cell_starts()[member]);
                self.keys.iter_mut().zip(row).for_each(|(key, &dimension)| {
                    *key = key.wrapping_add(mix32(color ^ dimension))
                });
            }
            if !node.split(|member| self.keys[member].into())? {
                break;
            }
        }
        Ok(())
    }
}
