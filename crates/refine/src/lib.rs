//! A partition-refinement search for canonical forms and automorphism groups.
//!
//! A group acts on some objects, and permutes a set of *points* `0..n` that belongs to each. The
//! elements that move no point form the *inner group*, which may be trivial. The search builds a
//! tree of ordered partitions of the points. At each node a [`Refiner`] splits cells by invariants,
//! and then each point of one cell is isolated in turn. At a leaf the partition is a labelling, and
//! the refiner writes down the relabelled object, normalized under the inner group.
//!
//! If the refiner treats isomorphic nodes alike, the least leaf is a canonical form, and equal
//! leaves differ by an automorphism. [`Search`] visits just enough of the tree to find that leaf,
//! generators of the group and its exact order. Hashes only split and prune: an automorphism is
//! accepted on the exact comparison of two leaves. The search keeps its own stack, so a tree may be
//! of any depth.
//!
//! A refiner with several ways to split makes each an [`Invariant`], and lets a [`Schedule`] run them
//! by cost.
//!
//! ```
//! use projcanon_refine::{Cut, Limits, Monitor, Node, Partition, Refiner, Search, mix};
//!
//! struct Graph(Vec<[usize; 2]>);
//!
//! impl Refiner for Graph {
//!     type Leaf = Vec<[u32; 2]>;
//!
//!     fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
//!         loop {
//!             let cells = node.partition().cell_starts();
//!             let mut keys = vec![0u64; cells.len()];
//!             for &[a, b] in &self.0 {
//!                 keys[a] = keys[a].wrapping_add(mix(cells[b].into()));
//!                 keys[b] = keys[b].wrapping_add(mix(cells[a].into()));
//!             }
//!             if !node.split(|vertex| keys[vertex])? {
//!                 return Ok(());
//!             }
//!         }
//!     }
//!
//!     fn leaf(&mut self, node: &mut Node, edges: &mut Self::Leaf) -> Result<(), Cut> {
//!         let label = node.partition().cell_starts();
//!         edges.clear();
//!         edges.extend(self.0.iter().map(|&[a, b]| [label[a].min(label[b]), label[a].max(label[b])]));
//!         edges.sort();
//!         Ok(())
//!     }
//! }
//!
//! let mut pentagon = Graph((0..5).map(|i| [i, (i + 1) % 5]).collect());
//! let mut search = Search::new();
//! let outcome = search.run(&mut pentagon, 5, &mut Monitor::new(&Limits::new()))?;
//! assert_eq!(outcome.order(), 10.into());
//! # Ok::<(), projcanon_refine::Stopped>(())
//! ```

mod automorphisms;
mod limits;
mod monitor;
mod node;
mod outcome;
mod pruning;
mod refiner;
mod schedule;
mod search;
mod trace;

pub use limits::{CancelToken, Limits, Progress, Stopped};
pub use monitor::Monitor;
pub use node::{Cut, Node};
pub use outcome::Outcome;
pub use projcanon_partition::{Checkpoint, GroupOrder, Partition, Permutation, YoungCoset};
pub use pruning::Pruning;
pub use refiner::{Automorphism, Refiner, Target};
pub use schedule::{Invariant, Schedule};
pub use search::Search;
pub use trace::mix;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
