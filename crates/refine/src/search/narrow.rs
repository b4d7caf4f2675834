//! The narrow tree, in which each node keeps only its children with the least trace.
//!
//! Those are an invariant set, so the search on it is as sound as any. But finding them takes a visit
//! to every child. So a child of the first path is first probed for a leaf that equals the first,
//! which would settle it whole.

use std::cmp::Ordering;

use super::leaves::FIRST;
use super::{Search, Step};
use crate::{Cut, Monitor, Refiner, Stopped, Target};

impl<L: Default + Ord> Search<L> {
    /// Settles the frame just opened, or cuts its list of children down.
    #[cold]
    pub(super) fn narrow<R: Refiner<Leaf = L>>(
        &mut self,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let depth = self.frames.len() - 1;
        let frame = self.frames[depth];
        if depth == 0 {
            self.narrowed.clear();
        }
        let count = self.choices.len();
        if self.narrowed.insert((frame.standing.digest, count)) {
            match self
                .trial
                .children_left
                .and_then(|left| left.checked_sub(count))
            {
                None => self.trial.most_leaves = Some(0),
                left => self.trial.children_left = left,
            }
        }
        if self.trial.most_leaves == Some(0) {
            return Ok(());
        }
        if self.leaves.count > 0 && depth == self.shared && frame.standing.like_first {
            // The probe may leave the narrow tree, so nothing that it meets may end the attempt.
            let trial = self.trial;
            self.trace.follows_all = false;
            let found = self.probe(refiner, monitor)?;
            (self.trial, self.trace.follows_all) = (trial, true);
            if found && self.meet_equal_leaf(FIRST, refiner, monitor)? {
                return Ok(());
            }
            self.path.truncate(depth);
            self.return_to(frame, refiner);
        }
        let least = self.least_children(refiner, monitor)?;
        self.children.keep_orbits(frame.first_child, &least);
        self.frames[depth].applied = 0;
        Ok(())
    }

    /// Extends the path by children with the first path's trace, without turning back, and tells
    /// whether it ends in a leaf that equals the first.
    fn probe<R: Refiner<Leaf = L>>(
        &mut self,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        let mut frame = self.frames[self.frames.len() - 1];
        let children = self.children.representatives(frame.first_child);
        let mut steps: Vec<Step> = children
            .map(|child| self.children.step(child, frame.on_choices))
            .collect();
        while let Some(step) = steps.pop() {
            self.trace.standing.against_best = Ordering::Greater;
            match self.enter(Some(step), self.path.len() + 1, true, refiner, monitor) {
                Ok(target) => {
                    self.path.push(step);
                    if target == Target::Leaf {
                        return Ok(self.leaves.current_equals(FIRST));
                    }
                    frame = self.frame(target, 0, refiner);
                    steps = self
                        .choices
                        .iter()
                        .map(|&name| Step::named(name, frame.on_choices))
                        .collect();
                }
                Err(Cut(None)) => self.return_to(frame, refiner),
                Err(Cut(Some(stopped))) => return Err(stopped),
            }
        }
        Ok(false)
    }
}
