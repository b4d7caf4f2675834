//! The rules of the search on members alone.

use projcanon_gf::Field;

use super::Plan;
use super::cost::{power, projective, subsets, vector_words};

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

/// Whether fixed members of this total dimension can be expected to yield a frame. With `spare` = 1
/// that is worth trying, and with 2 it is better to branch on points than on more members.
pub(crate) fn members_suffice(fixed: usize, dimension: usize, widest: usize, spare: usize) -> bool {
    fixed >= dimension + spare * widest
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

impl Plan {
    /// Whether the dimensions of all pairwise intersections of large members are worth finding.
    pub fn intersects_all_pairs(
        &self,
        field: &Field,
        dimension: usize,
        members: usize,
        columns: usize,
    ) -> bool {
        let cost = 2.0 * power(columns as f64, 2) * vector_words(field.order(), dimension) as f64;
        let bits = self.transform_bits(field, dimension);
        members <= 1 << 12
            && cost <= bits.map_or(self.all_pairs_budget, |bits| f64::from(4u32 << bits))
    }

    /// The largest size of the subsets of members whose ranks are found: the first that can span,
    /// or the largest below it that is affordable. Pairs are dealt with elsewhere.
    pub fn ranked_subsets(
        &self,
        field: &Field,
        dimension: usize,
        members: usize,
        widest: usize,
    ) -> Option<usize> {
        let each = (4 * widest * widest * vector_words(field.order(), dimension) + 50) as f64;
        let spanning = dimension.div_ceil(widest).min(members - 1);
        let affordable =
            |&size: &usize| subsets(members, size) * size as f64 * each <= self.subsets_budget;
        (3..=spanning).take_while(affordable).last()
    }

    /// The number of members whose sum leaves a proper trace on another, if the traces are worth
    /// comparing. Over small fields the ranks of subsets have enough accidents.
    pub fn tracing_subsets(
        &self,
        field: &Field,
        dimension: usize,
        members: usize,
        widest: usize,
    ) -> Option<usize> {
        let size = dimension / widest;
        let cost =
            members as f64 * power(subsets(members - 1, size), 2) * (40 * widest * widest) as f64;
        (field.order() > 4
            && (2..members).contains(&size)
            && !dimension.is_multiple_of(widest)
            && cost <= self.subsets_budget)
            .then_some(size)
    }

    /// The bits of the transform that refines large members.
    pub fn member_transform_bits(
        &self,
        field: &Field,
        dimension: usize,
        members: usize,
    ) -> Option<u32> {
        let pays = |&bits: &u32| {
            members as f64 >= self.transform_members || f64::from(bits) <= self.cheap_transform_bits
        };
        self.transform_bits(field, dimension).filter(pays)
    }

    pub fn seeks_eigenspaces(&self, field: &Field, dimension: usize) -> bool {
        projective(field.order(), dimension) > self.eigenspace_points
    }
}
