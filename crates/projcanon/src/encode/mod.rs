//! Codes and sequences of subspaces as configurations, and the way back (section 4 of the paper).

mod code;
pub(crate) mod groups;
mod subspaces;

use crate::data::{Configuration, Solution, Storage, read_rows};
use crate::packed::{Vectors, Word};
use crate::reduce::Solver;
use crate::reduce::span::MatrixSolution;
use subspaces::Multisets;

/// Everything that objects in one layout need.
#[derive(Default)]
pub(super) struct Workspace<W: Word> {
    solver: Solver<W>,
    object: Configuration<W>,
    solution: Solution,
    matrices: MatrixSolution<W>,
    rows: Vectors<W>,
    image: Vectors<W>,
    sources: Vec<u32>,
    pivots: Vec<u32>,
    multisets: Multisets,
    storage: Storage,
}
