//! Every kind of object as disjoint sets of subspaces (sections 3 and 4 of the paper).
//!
//! The members need not span, and may share a subspace: the hyperplanes supply the frame.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::object::Code;
use crate::size_limits::at_most;
use crate::{Equivalence, Error, Field, Matrix, Subspace, SubspaceSequence};

const MAX_HYPERPLANES: usize = 1 << 17;
const MAX_INCIDENCES: usize = 1 << 22;

/// One reason for a subspace to be a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It occurs in the multiset with this index.
    Multiset(usize),
    /// It belongs to a coordinate of this colour.
    Coordinate(u64),
    /// It is part of the frame that rules out scalars and blocks.
    Frame(usize),
}

/// Distinct subspaces, cut into the cells of the initial partition.
#[derive(Debug)]
pub(super) struct Configuration {
    pub(super) field: Field,
    pub(super) dimension: usize,
    /// Whether field automorphisms act.
    pub(super) semilinear: bool,
    /// The members, cell by cell.
    pub(super) members: Vec<Subspace>,
    /// The cell of each member.
    pub(super) cells: Vec<usize>,
}

impl Configuration {
    pub(super) fn of_sequence(sequence: &SubspaceSequence) -> Result<Self, Error> {
        let dimension = sequence.ambient_dimension();
        check_size(sequence.field(), dimension, sequence.member_count())?;
        let mut occurrences = Vec::new();
        for (index, members) in sequence.multisets().enumerate() {
            occurrences.extend(members.map(|i| (sequence.member(i), Role::Multiset(index))));
        }
        Ok(Self::gather(
            sequence.field(),
            dimension,
            sequence.equivalence(),
            occurrences,
        ))
    }

    /// A coordinate stands for the span of its [vectors](coordinate_vectors).
    pub(super) fn of_code(code: &Code) -> Result<Self, Error> {
        let (field, k, s) = (code.field(), code.generator.rows(), code.block);
        let permuting = code.equivalence == Equivalence::Permutation;
        let dimension = if permuting { k + s } else { k };
        check_size(field, dimension, code.length)?;
        let members = coordinate_vectors(code)?.into_iter().map(Subspace::span);
        let roles = (0..code.length).map(|i| Role::Coordinate(code.color(i)));
        let mut occurrences: Vec<_> = members.zip(roles).collect();
        if permuting {
            occurrences.extend(frame(field, k, s).into_iter().zip((0..).map(Role::Frame)));
        }
        Ok(Self::gather(
            field,
            dimension,
            code.equivalence,
            occurrences,
        ))
    }

    /// Merges equal subspaces, and sorts them into cells by dimension and roles.
    fn gather(
        field: &Field,
        dimension: usize,
        equivalence: Equivalence,
        occurrences: Vec<(Subspace, Role)>,
    ) -> Self {
        let mut roles: BTreeMap<Subspace, Vec<Role>> = BTreeMap::new();
        for (member, role) in occurrences {
            roles.entry(member).or_default().push(role);
        }
        let mut by_label: BTreeMap<_, Vec<Subspace>> = BTreeMap::new();
        for (member, mut roles) in roles {
            roles.sort();
            let label = (member.dimension(), roles);
            by_label.entry(label).or_default().push(member);
        }
        let cell_of_each = |(cell, members): (_, &Vec<_>)| vec![cell; members.len()];
        Self {
            field: field.clone(),
            dimension,
            semilinear: equivalence == Equivalence::Semilinear,
            cells: by_label
                .values()
                .enumerate()
                .flat_map(cell_of_each)
                .collect(),
            members: by_label.values().flatten().cloned().collect(),
        }
    }
}

/// The columns of each coordinate, as rows. Under the permutation group the columns themselves
/// matter and not just their span, so they are extended to the graph of the block G: all (G x, x).
pub(super) fn coordinate_vectors(code: &Code) -> Result<Vec<Matrix>, Error> {
    let (columns, s) = (code.generator.transpose(), code.block);
    let vectors = |coordinate| {
        let block = columns.select_rows(coordinate * s..(coordinate + 1) * s);
        match code.equivalence {
            Equivalence::Permutation => Ok(block.augment(&Matrix::identity(code.field(), s))?),
            _ => Ok(block),
        }
    };
    (0..code.length).map(vectors).collect()
}

/// Subspaces of F^k + F^s whose common stabilizer acts on F^k freely and on F^s by scalars.
fn frame(field: &Field, k: usize, s: usize) -> Vec<Subspace> {
    let identity = Matrix::identity(field, k + s);
    let axes = |rows: Range<usize>| Subspace::span(identity.select_rows(rows));
    let diagonal = Matrix::from_fn(field, 1, k + s, |_, column| (column >= k).into());
    let points = (k..k + s).map(|axis| axes(axis..axis + 1));
    points
        .chain([axes(0..k), Subspace::span(diagonal)])
        .collect()
}

fn check_size(field: &Field, dimension: usize, members: usize) -> Result<(), Error> {
    let hyperplanes = (0..dimension).fold(0_usize, |count, _| {
        count
            .saturating_mul(field.order() as usize)
            .saturating_add(1)
    });
    at_most("the number of hyperplanes", hyperplanes, MAX_HYPERPLANES)?;
    let incidences = hyperplanes.saturating_mul(members);
    at_most("hyperplanes times members", incidences, MAX_INCIDENCES)
}
