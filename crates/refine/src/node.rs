//! What a refiner sees of the search: one node, whose cells it may split.

use std::ops::Range;

use crate::trace::{Trace, mix};
use crate::{Checkpoint, Monitor, Partition, Stopped, YoungCoset};

/// The reason to leave a node unfinished: it cannot matter, or the run is stopped.
///
/// A refiner passes it up with `?`.
#[derive(Debug)]
pub struct Cut(pub(crate) Option<Stopped>);

impl From<Stopped> for Cut {
    fn from(stopped: Stopped) -> Self {
        Cut(Some(stopped))
    }
}

/// What the refiner has asked of an attempt.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trial {
    pub(crate) most_leaves: Option<usize>,
    /// Present if the tree is narrow.
    pub(crate) children_left: Option<usize>,
}

/// A node of the search tree.
///
/// Every key and note must be an *invariant*: an isomorphism that maps this node to another must
/// map each point to one with the same key. Positions and cell starts are invariants; the numbers
/// of the points and their order inside a cell are not.
#[derive(Debug)]
pub struct Node<'a, 'm> {
    pub(crate) partition: &'a mut Partition,
    pub(crate) trace: &'a mut Trace,
    pub(crate) monitor: &'a mut Monitor<'m>,
    pub(crate) depth: usize,
    pub(crate) parent: Checkpoint,
    pub(crate) trial: &'a mut Trial,
}

impl<'m> Node<'_, 'm> {
    /// The partition, as refined so far.
    #[inline]
    pub fn partition(&self) -> &Partition {
        self.partition
    }

    /// The labellings that the node still allows, as a value that outlives it.
    pub fn coset(&self) -> YoungCoset {
        YoungCoset::sorting(self.partition.cell_starts())
    }

    /// Has [`Search::attempt`](crate::Search::attempt) give up if the whole tree has more than
    /// `count` inequivalent leaves. That is a property of the object's class, so a refiner may let it
    /// decide whether to try again with dearer invariants.
    ///
    /// Set the limit at the root. No node is cut from then on, and every distinct leaf is kept. So
    /// the search meets every kind of node, and any of them may give up at once with a count of 0.
    /// [`Search::run`](crate::Search::run) ignores the limit.
    #[inline]
    pub fn limit_leaves(&mut self, count: usize) {
        debug_assert!(self.depth == 0 || count == 0, "the root sets the limit");
        if self.depth == 0 || self.trial.most_leaves.is_some() {
            self.trial.most_leaves = Some(count);
        }
    }

    /// Makes a tree with a [limit on its leaves](Self::limit_leaves) narrow: each node keeps only its
    /// children with the least trace. That leaves out much of what cuts would have saved, but costs a
    /// visit to every child. So the attempt also gives up if one node for each distinct trace would
    /// have more than `count` children together. Call it at the root.
    #[inline]
    pub fn keep_least_children(&mut self, count: usize) {
        debug_assert!(self.depth == 0, "the root shapes the tree");
        if self.depth == 0 {
            self.trial.children_left = Some(count);
        }
    }

    /// The number of branchings above this node.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The state in which the parent left the partition. See [`Partition::splits_since`].
    #[inline]
    pub fn parent(&self) -> Checkpoint {
        self.parent
    }

    /// The monitor of the run, for a refiner's long loops and large tables.
    #[inline]
    pub fn monitor(&mut self) -> &mut Monitor<'m> {
        self.monitor
    }

    /// Records an invariant of the node itself, which may show that the node cannot matter.
    ///
    /// # Errors
    /// If it does show that.
    #[inline]
    pub fn note(&mut self, value: u64) -> Result<(), Cut> {
        // All leaves share the root, so its trace would decide nothing.
        if self.depth == 0 || self.trace.write(value) {
            Ok(())
        } else {
            Err(Cut(None))
        }
    }

    /// Splits every cell by increasing `key`, and tells whether any had several keys.
    ///
    /// # Errors
    /// If the keys show that the node cannot matter.
    #[inline]
    pub fn split(&mut self, key: impl FnMut(usize) -> u64) -> Result<bool, Cut> {
        self.split_cells(0..self.partition.len(), key)
    }

    /// Does what [`Self::split`] does, to the cells that meet `positions`.
    ///
    /// # Errors
    /// If the keys show that the node cannot matter.
    ///
    /// # Panics
    /// If a position is not below the number of points.
    #[inline]
    pub fn split_cells(
        &mut self,
        positions: Range<usize>,
        mut key: impl FnMut(usize) -> u64,
    ) -> Result<bool, Cut> {
        let (mut position, mut any, mut digest) = (positions.start, false, 0u64);
        let traced = self.depth > 0;
        while position < positions.end {
            let cell = self.partition.cell_at(position);
            let mut absorb = |fragment: Range<usize>, key: u64| {
                let entry = key.wrapping_add((fragment.end as u64) << 32);
                digest = (digest.rotate_left(23) ^ entry).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            };
            if cell.len() > 1 {
                any |= self.partition.split_cell(position, &mut key, absorb);
            } else if traced {
                absorb(
                    cell.clone(),
                    key(self.partition.points()[position] as usize),
                );
            }
            position = cell.end;
        }
        // Paths with more cells come first: they tend to be the short ones.
        let merged = (self.partition.len() - self.partition.cell_count()) as u64;
        self.note(merged << 32 | mix(digest) >> 32)?;
        Ok(any)
    }
}
