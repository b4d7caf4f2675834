//! What the invariants of the search on members look at.

use projcanon_refine::{Cut, Node};

use super::Point;
use super::form::Forms;
use super::spin::Spin;
use crate::data::{Action, Configuration};
use crate::packed::Arithmetic;
use crate::{Stats, plan};

/// The memory of a [`Scene`].
#[derive(Default)]
pub(crate) struct Evidence<W> {
    pub spin: Spin<W>,
    pub forms: Forms<W>,
    /// The points that the path has branched on.
    pub chosen: Vec<Point<W>>,
    /// The members that were fixed at the last spin.
    pub(super) fixed: Vec<u32>,
}

pub(crate) struct Scene<'a, A: Arithmetic> {
    pub action: Action<A>,
    pub object: &'a Configuration<A::Word>,
    pub evidence: &'a mut Evidence<A::Word>,
    pub stats: Stats,
    /// Whether the last spin was at this node.
    pub(super) spun: bool,
}

impl<A: Arithmetic> Scene<'_, A> {
    pub fn has_frame(&self) -> bool {
        self.spun && self.evidence.spin.frame.is_whole()
    }

    pub fn has_ratios(&self) -> bool {
        let object = self.object;
        plan::has_member_ratios(
            object.dimension(),
            object.len(),
            object.columns.len(),
            object.shape.widest(),
        )
    }

    /// Whether the fixed members exceed the dimension by `spare` members, or are all there are.
    pub(super) fn members_suffice(&self, node: &Node, spare: usize) -> bool {
        let (partition, shape) = (node.partition(), &self.object.shape);
        let fixed = partition
            .singletons()
            .iter()
            .map(|&member| shape.width(member as usize))
            .sum();
        partition.is_discrete()
            || plan::members_suffice(fixed, self.object.dimension(), shape.widest(), spare)
    }

    /// Whether there may be more of a frame than the last spin found.
    pub fn needs_spin(&self, node: &Node) -> bool {
        let is_stale =
            !self.spun || self.evidence.fixed.len() < node.partition().singletons().len();
        is_stale && !self.has_frame() && self.members_suffice(node, 1)
    }

    /// Builds what frame there is.
    pub fn spin(&mut self, node: &mut Node) -> Result<(), Cut> {
        let Evidence {
            spin,
            chosen,
            fixed,
            ..
        } = self.evidence;
        node.partition().singletons().clone_into(fixed);
        spin.run(self.action, self.object, fixed, chosen, node.monitor())?;
        self.spun = true;
        node.note(spin.frame.stabilizer.rank() as u64)
    }
}
