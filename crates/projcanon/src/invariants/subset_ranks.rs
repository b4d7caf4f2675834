//! The sets of a few members that span less than they could.
//!
//! Over a small field some sets fall short by accident, even in general position. All sets up to a size
//! that the plan names are looked at, so they form an invariant hypergraph, labelled by their ranks.

use projcanon_refine::{Cut, Invariant, Monitor, Node, Stopped};

use super::intersections::Sum;
use crate::Method;
use crate::data::{Configuration, refill, reserve};
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Word};
use crate::search::members::Scene;
use crate::search::split::split_points;

#[derive(Default)]
pub(crate) struct SubsetRanks<W> {
    /// The largest size, until the sets have been found.
    size: Option<usize>,
    sum: Sum<W>,
    subset: Vec<u32>,
    /// For each set its size, its rank and its members.
    edges: Vec<u32>,
    keys: Vec<u32>,
}

impl<W: Word> SubsetRanks<W> {
    pub fn start(&mut self, size: usize) {
        self.size = Some(size);
        self.edges.clear();
    }

    /// Looks at each set that adds later members to the one at hand, which has so many columns.
    fn extend<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        size: usize,
        columns: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (rank, first) = (
            self.sum.pivots.len(),
            self.subset.last().map_or(0, |&last| last as usize + 1),
        );
        for member in first..object.len() {
            let columns = columns + object.shape.width(member);
            self.subset.push(member as u32);
            let total = rank as u32 + self.sum.dimension_of(a, object, member, monitor)?;
            if self.subset.len() > 2 && (total as usize) < columns.min(object.dimension()) {
                reserve(monitor, 4 * (size as u64 + 2))?;
                self.edges.extend([self.subset.len() as u32, total]);
                self.edges.extend_from_slice(&self.subset);
            }
            if self.subset.len() < size {
                self.sum.add(a, object, member, monitor)?;
                self.extend(a, object, size, columns, monitor)?;
                self.sum.pivots.truncate(rank);
            }
            self.subset.pop();
        }
        Ok(())
    }
}

impl<W: Word, A: Arithmetic<Word = W>> Invariant<Scene<'_, A>> for SubsetRanks<W> {
    fn name(&self) -> &str {
        "subset ranks"
    }

    /// The root finds the sets if cheaper invariants leave it no frame.
    fn cost(&mut self, scene: &Scene<A>, node: &Node) -> Option<u64> {
        match self.size {
            Some(_) => (node.depth() == 0 && !scene.has_frame()).then_some(30),
            None => (!self.edges.is_empty() && !scene.has_frame())
                .then_some(3 + 20 * u64::from(self.edges.len() > 1 << 14)),
        }
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        if let Some(size) = self.size.take() {
            scene.stats.record(Method::SubsetRanks);
            self.sum.start(scene.object);
            self.subset.clear();
            self.extend(scene.action.a, scene.object, size, 0, node.monitor())?;
        }
        node.monitor().work(4 * self.edges.len())?;
        refill(&mut self.keys, scene.object.len(), 0);
        let (starts, mut rest) = (node.partition().cell_starts(), &self.edges[..]);
        while let [size, rank, others @ ..] = rest {
            let members;
            (members, rest) = others.split_at(*size as usize);
            let color = mix32(
                members
                    .iter()
                    .map(|&member| mix32(starts[member as usize]))
                    .fold(*rank, u32::wrapping_add),
            );
            members.iter().for_each(|&member| {
                self.keys[member as usize] = self.keys[member as usize].wrapping_add(color)
            });
        }
        split_points(node, &self.keys)
    }
}
