//! A look at all children of a node before the first descent.
//!
//! Taken as they come, a node's children improve on each other several times, and each improvement
//! makes the work below the last one useless. Over many levels that grows exponentially. So once the
//! best leaf has changed often, a path that is known to be better starts with its most promising
//! child. Only the order of the visits changes, and with it neither the form nor the group.

use std::cmp::Ordering;

use super::Search;
use crate::{Cut, Monitor, Refiner, Stopped};

/// One level with thousands of children seldom improves so often.
const IMPROVEMENTS_BEFORE_SCOUTING: u64 = 12;

impl<L: Default + Ord> Search<L> {
    #[inline]
    pub(super) fn should_scout(&self) -> bool {
        self.leaves.improvements >= IMPROVEMENTS_BEFORE_SCOUTING
            && self.trace.standing.against_best.is_lt()
            && self.cosets.is_none()
            && !self.trace.follows_all
    }

    /// The children of the frame just opened that have the least trace, one from each known orbit.
    #[cold]
    pub(super) fn least_children<R: Refiner<Leaf = L>>(
        &mut self,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<Vec<usize>, Stopped> {
        self.apply_automorphisms(refiner, monitor)?;
        let depth = self.frames.len() - 1;
        let (frame, mut least) = (self.frames[depth], Vec::new());
        let children: Vec<usize> = self.children.representatives(frame.first_child).collect();
        // Meanwhile the least trace so far stands in for the best leaf's, and nothing else cuts.
        let (best, cosets) = (self.trace.take_best(), self.cosets.take());
        let follows_all = std::mem::take(&mut self.trace.follows_all);
        for child in children {
            self.trace.standing.like_first = false;
            self.trace.standing.against_best = if least.is_empty() {
                Ordering::Less
            } else {
                Ordering::Equal
            };
            let step = self.children.step(child, frame.on_choices);
            match self
                .enter(Some(step), depth + 1, false, refiner, monitor)
                .map(|_| self.trace.finished().against_best)
            {
                Ok(Ordering::Less) => {
                    least = vec![child];
                    self.trace.keep_as_best();
                }
                Ok(Ordering::Equal) => least.push(child),
                Ok(Ordering::Greater) | Err(Cut(None)) => {}
                Err(Cut(Some(stopped))) => return Err(stopped),
            }
            self.return_to(frame, refiner);
        }
        self.trace.put_best(best);
        (self.cosets, self.trace.follows_all) = (cosets, follows_all);
        Ok(least)
    }
}
