//! What the search needs to know about an object.

use crate::{Cut, Node};

/// What to branch on at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Nothing. The partition must be discrete.
    Leaf,
    /// Each point of the cell at this position, which must have more than one.
    Cell(usize),
    /// Each of the choices that the refiner has listed, of which there must be at least one.
    Choices,
}

/// An automorphism that the search has found.
#[derive(Clone, Copy, Debug)]
pub struct Automorphism<'a> {
    pub(crate) index: usize,
    pub(crate) images: &'a [u32],
}

impl<'a> Automorphism<'a> {
    /// The number under which [`Refiner::record`] heard of it.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The image of each point.
    pub fn images(&self) -> &'a [u32] {
        self.images
    }
}

/// An object under search. Only [`Self::refine`] and [`Self::leaf`] are required.
///
/// Every method must treat isomorphic nodes alike, and so decide from the node alone: never from
/// the numbering of the points, from earlier nodes or from the work done so far.
pub trait Refiner {
    /// The relabelled object. Two leaves must be equal exactly when an automorphism maps the one
    /// labelling to the other; data that the order ignores may ride along.
    type Leaf: Default + Ord;

    /// Splits the cells of `node` by invariants.
    ///
    /// # Errors
    /// Passes up what the methods of `node` return.
    fn refine(&mut self, node: &mut Node) -> Result<(), Cut>;

    /// Overwrites `leaf` with the object as labelled by the discrete partition of `node`, in its
    /// normal form under the inner group.
    ///
    /// # Errors
    /// Passes up what the methods of `node` return.
    fn leaf(&mut self, node: &mut Node, leaf: &mut Self::Leaf) -> Result<(), Cut>;

    /// Picks what to branch on; by default, the first of the largest cells.
    ///
    /// To branch on things other than points, fill the empty `choices` with distinct numbers that
    /// name an invariant set of them, return [`Target::Choices`], and implement [`Self::choose`]
    /// and [`Self::choice_image`]. The numbers themselves need not be invariants.
    ///
    /// # Errors
    /// Passes up what the methods of `node` return.
    fn target(&mut self, node: &mut Node, choices: &mut Vec<u64>) -> Result<Target, Cut> {
        let _ = choices;
        let open = node.partition().cells().filter(|cell| cell.len() > 1);
        let largest = open.min_by_key(|cell| std::cmp::Reverse(cell.len()));
        Ok(largest.map_or(Target::Leaf, |cell| Target::Cell(cell.start)))
    }

    /// Names the present state of the inner group and of whatever else changes along a path.
    fn checkpoint(&mut self) -> usize {
        0
    }

    /// Returns to the state of a checkpoint, which stays valid while all later ones are spent.
    fn restore(&mut self, checkpoint: usize) {
        let _ = checkpoint;
    }

    /// Takes one of the choices, on entering the child that stands for it and before refining that.
    ///
    /// # Errors
    /// Passes up what the methods of `node` return.
    fn choose(&mut self, node: &mut Node, choice: u64) -> Result<(), Cut> {
        let _ = (node, choice);
        Ok(())
    }

    /// The image of a choice, or of one made elsewhere in the tree, under an automorphism.
    ///
    /// If an automorphism maps the path of one leaf to the path of another, so must the one that is
    /// recorded for these two leaves.
    fn choice_image(&mut self, automorphism: Automorphism, choice: u64) -> u64 {
        let _ = automorphism;
        choice
    }

    /// Hears of an automorphism that maps the leaf `from` to the equal leaf `to`, so that its inner
    /// part can be stored. Indices count up from 0; the last one is used again if it was not kept.
    fn record(&mut self, automorphism: Automorphism, from: &Self::Leaf, to: &Self::Leaf) {
        let _ = (automorphism, from, to);
    }

    /// Hears that an automorphism which keeps a node does not keep its children. Then some key is no
    /// invariant, and the outcome means nothing. By default this panics.
    fn report_asymmetry(&mut self) {
        panic!("the children of a node must be an invariant set");
    }
}
