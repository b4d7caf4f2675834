//! The thresholds of the search on members alone.

use projcanon_gf::Field;

use super::transform_bits;
use crate::listing::cost::{power, projective};

/// Whether members have cross-ratios: they must be alike, and able to decompose the space.
pub(crate) fn has_member_ratios(
    dimension: usize,
    members: usize,
    columns: usize,
    widest: usize,
) -> bool {
    widest > 1
        && columns == members * widest
        && dimension.is_multiple_of(widest)
        && dimension >= 2 * widest
}

/// Whether the dimensions of all pairwise intersections of large members are worth finding.
pub(crate) fn intersects_all_pairs(
    field: &Field,
    dimension: usize,
    members: usize,
    columns: usize,
) -> bool {
    let words = if field.order() <= 4 {
        dimension.div_ceil(64)
    } else {
        dimension
    };
    let cost = 2.0 * power(columns as f64, 2) * words as f64;
    let budget = transform_bits(field, dimension).map_or(2e9, |bits| f64::from(4u32 << bits));
    members <= 1 << 12 && cost <= budget
}

/// The bits of the transform that refines large members. A few members are cheaper to branch on.
pub(crate) fn member_transform_bits(
    field: &Field,
    dimension: usize,
    members: usize,
) -> Option<u32> {
    transform_bits(field, dimension).filter(|&bits| members >= 24 || bits <= 14)
}

/// Whether fixed members of this total dimension can be expected to yield a frame. With `spare` = 1
/// that is worth trying, and with 2 it is better to branch on points than on more members.
pub(crate) fn members_suffice(fixed: usize, dimension: usize, widest: usize, spare: usize) -> bool {
    fixed >= dimension + spare * widest
}

/// How many subspaces the search for a frame follows in a row without finding a point.
pub(crate) fn spin_patience(widest: usize) -> usize {
    widest + 16
}

/// How many members the search for a frame may use.
pub(crate) fn spin_steps(dimension: usize) -> usize {
    4 * dimension + 32
}

/// Whether to branch on the points of a subspace of this dimension rather than on a cell of members.
/// One point tends to settle everything, where each member may need another level.
pub(crate) fn branches_on_points(field: &Field, dimension: usize, cell: usize) -> bool {
    projective(field.order(), dimension) < (1..=cell.min(8)).product::<usize>() as f64
}

/// Whether a subspace has so many points that eigenspaces are sought to branch on instead. Finding
/// them tries every element of the field, which costs less than one leaf does for each point.
pub(crate) fn seeks_eigenspaces(field: &Field, dimension: usize) -> bool {
    projective(field.order(), dimension) > 16.0
}

/// So many members beyond a decomposition supply maps. Each has an eigenvalue at least half the time.
pub(crate) const EIGENSPACE_MEMBERS: usize = 8;
