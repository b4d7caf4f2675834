//! The dual code, or Gale dual: the relations between the columns.
//!
//! A map takes one code to another exactly when the same map, with each block replaced by its
//! inverse transpose, does so for their duals.

use projcanon_gf::Element;
use projcanon_refine::Stopped;

use super::Solver;
use crate::Method;
use crate::data::{Configuration, Run, Solution, square};
use crate::packed::{Arithmetic, Word, for_each_entry, set_entry};

#[derive(Default)]
pub(super) struct Scratch<W> {
    dual: Configuration<W>,
    block: Vec<Element>,
}

impl<W: Word> Solver<W> {
    pub(super) fn solve_dual_code<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &mut Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        run.stats.record(Method::DualCode);
        self.systematize(run, object)?;
        let mut scratch = self.duals.take();
        let (a, dual, length) = (run.a, &mut scratch.dual, object.columns.len());
        dual.columns.reset(length - object.dimension(), length);
        dual.shape.assign(object.shape.widths());
        dual.colors.clone_from(&object.colors);
        let mut rank = 0;
        for (column, vector) in object.columns.iter().enumerate() {
            if self.pivots.get(rank) == Some(&(column as u32)) {
                rank += 1;
                continue;
            }
            run.monitor.work(4 * rank)?;
            let relation = column - rank;
            set_entry(&mut dual.columns[column], relation, 1);
            for_each_entry(vector, |row, x| {
                set_entry(
                    &mut dual.columns[self.pivots[row] as usize],
                    relation,
                    a.neg(x),
                )
            });
        }

        run.dualities += 1;
        self.solve(run, dual, out)?;
        run.dualities -= 1;
        let all_identities = run.only_permutes || A::BINARY && object.shape.widest() == 1;
        for index in 0..if all_identities { 0 } else { out.maps.len() } {
            let entries = out.maps.get_mut(index).entries;
            run.monitor.work(4 * entries.len())?;
            for (member, width) in object.shape.widths().enumerate() {
                let block = &mut entries[object.shape.block(member)];
                square::invert(a, block, width, &mut scratch.block, &mut run.monitor)?;
                square::transpose(block, width);
            }
        }
        self.duals.put(scratch);
        Ok(())
    }
}
