//! Automorphisms between nodes that are cut.
//!
//! A node with hundreds of inequivalent children is shown to repeat an earlier one only by the one
//! child that matches the first or the best path. But any of its children matches *some* child of the
//! earlier node. So the search remembers the traces at which it cuts. When one comes again, it follows
//! both paths down to leaves, and if those are equal it has an automorphism like any other.
//!
//! The earlier path leaves the current one at a child whose subtree is finished. The automorphism
//! maps that subtree onto the current child's, which therefore holds nothing new.

use std::collections::HashMap;
use std::ops::Range;

use super::leaves::HELD;
use super::{Search, Step};
use crate::{Cut, Monitor, Refiner, Stopped, Target};

/// A comparison costs several leaves, so it must be earned by so many cuts.
const CUTS_PER_COMPARISON: usize = 12;
/// One that merges orbits pays for so many more.
const REWARD: usize = 3;
/// Two comparisons in a row that merge no orbits double the price, so many times at most.
const MOST_DOUBLINGS: usize = 4;
const MOST_STEPS: usize = 1 << 18;

#[derive(Debug, Default)]
pub(super) struct Twins {
    /// For the digest of each trace that was cut, the path in `steps`.
    paths: HashMap<u64, Range<usize>>,
    steps: Vec<Step>,
    cuts: usize,
    credit: usize,
    /// The comparisons since the last one that merged orbits.
    failures: usize,
}

impl Twins {
    #[inline]
    pub(super) fn reset(&mut self) {
        if std::mem::take(&mut self.cuts) > CUTS_PER_COMPARISON {
            self.paths.clear();
            self.steps.clear();
        }
        (self.credit, self.failures) = (0, 0);
    }

    /// Remembers a path that was cut, or returns an earlier one that is worth comparing with it.
    fn offer(&mut self, digest: u64, path: &[Step]) -> Option<Vec<Step>> {
        let Some(earlier) = self.paths.get(&digest) else {
            let start = self.steps.len();
            if start < MOST_STEPS {
                self.steps.extend_from_slice(path);
                self.paths.insert(digest, start..self.steps.len());
            }
            return None;
        };
        let price = CUTS_PER_COMPARISON << (self.failures / 2).min(MOST_DOUBLINGS);
        self.credit = self.credit.checked_sub(price)?;
        self.failures += 1;
        (earlier.len() == path.len()).then(|| self.steps[earlier.clone()].to_vec())
    }
}

impl<L: Default + Ord> Search<L> {
    /// Deals with the node at the end of the path, which was cut.
    pub(super) fn meet_cut<R: Refiner<Leaf = L>>(
        &mut self,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.twins.cuts += 1;
        self.twins.credit += 1;
        if self.twins.cuts <= CUTS_PER_COMPARISON || self.cosets.is_some() {
            return Ok(());
        }
        let Some(earlier) = self.twins.offer(self.trace.standing.digest, &self.path) else {
            return Ok(());
        };
        self.trace.follows_all = true;
        let compared = self.compare_paths(earlier, refiner, monitor);
        self.trace.follows_all = false;
        compared.map_err(|cut| cut.0.expect("nothing is cut while all paths are followed"))
    }

    #[cold]
    fn compare_paths<R: Refiner<Leaf = L>>(
        &mut self,
        mut earlier: Vec<Step>,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<(), Cut> {
        let pairs = earlier.iter().zip(&self.path);
        let common = pairs.take_while(|(a, b)| a == b).count();
        debug_assert!(common < self.path.len(), "no node is cut twice");
        self.descend(&mut earlier, common, refiner, monitor)?;
        self.leaves.hold(self.partition.points(), &earlier);
        let mut path = self.path.clone();
        self.descend(&mut path, common, refiner, monitor)?;
        self.path = path;
        let orbits = self.automorphisms.orbits.count();
        if self.leaves.current_equals(HELD) && self.meet_equal_leaf(HELD, refiner, monitor)? {
            if self.automorphisms.orbits.count() < orbits {
                self.twins.credit += REWARD * CUTS_PER_COMPARISON;
                self.twins.failures = 0;
            }
            return Ok(());
        }
        // The descents have spent the checkpoints below the fork.
        self.return_to(self.frames[common], refiner);
        for depth in common + 1..self.frames.len() {
            self.enter(Some(self.path[depth - 1]), depth, true, refiner, monitor)?;
            self.frames[depth].partition = self.partition.checkpoint();
            self.frames[depth].refiner = refiner.checkpoint();
        }
        Ok(())
    }

    /// Follows `path` from the frame at `depth`, and extends it by first children until a leaf.
    fn descend<R: Refiner<Leaf = L>>(
        &mut self,
        path: &mut Vec<Step>,
        mut depth: usize,
        refiner: &mut R,
        monitor: &mut Monitor,
    ) -> Result<(), Cut> {
        self.return_to(self.frames[depth], refiner);
        loop {
            let target = self.enter(Some(path[depth]), depth + 1, true, refiner, monitor)?;
            depth += 1;
            match target {
                Target::Leaf => return Ok(()),
                _ if depth < path.len() => {}
                _ => path.push(Step::named(self.choices[0], target == Target::Choices)),
            }
        }
    }
}
