//! The invariants of the search on members, and their schedule.

use projcanon_refine::Schedule;

use super::Scene;
use crate::invariants::intersections::{AllPairs, FixedSums};
use crate::invariants::member_frame::MemberFrame;
use crate::invariants::member_ratios::MemberRatios;
use crate::invariants::member_transform::MemberTransform;
use crate::invariants::subset_ranks::SubsetRanks;
use crate::invariants::traces::Traces;
use crate::packed::{Arithmetic, Word};

#[derive(Default)]
pub(super) struct Tools<W> {
    ratios: MemberRatios<W>,
    sums: FixedSums<W>,
    pairs: AllPairs<W>,
    frame: MemberFrame,
    pub transform: MemberTransform,
    subset_ranks: SubsetRanks<W>,
    traces: Traces<W>,
}

impl<W: Word> Tools<W> {
    /// Starts the invariants on a new object. Those that the plan does without are left out.
    pub fn enlist<'a, A: Arithmetic<Word = W>>(
        &'a mut self,
        scene: &Scene<'a, A>,
        schedule: &mut Schedule<'a, Scene<'a, A>>,
    ) {
        let (plan, field, object) = (scene.action.plan, scene.action.a.field(), scene.object);
        let (dimension, members, widest) =
            (object.dimension(), object.len(), object.shape.widest());
        self.ratios.reset();
        schedule.borrow(&mut self.ratios);
        schedule.borrow(&mut self.sums);
        schedule.borrow(&mut self.frame);
        if plan.intersects_all_pairs(field, dimension, members, object.columns.len()) {
            self.pairs.reset();
            schedule.borrow(&mut self.pairs);
        }
        if let Some(bits) = plan.member_transform_bits(field, dimension, members) {
            self.transform.start(bits);
            schedule.borrow(&mut self.transform);
        }
        if let Some(size) = plan.ranked_subsets(field, dimension, members, widest) {
            self.subset_ranks.start(size);
            schedule.borrow(&mut self.subset_ranks);
        }
        if let Some(size) = plan.tracing_subsets(field, dimension, members, widest) {
            self.traces.start(size);
            schedule.borrow(&mut self.traces);
        }
    }
}
