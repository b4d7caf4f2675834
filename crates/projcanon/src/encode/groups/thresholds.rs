//! Every constant of the encodings that a form depends on. All arguments are invariants.

/// Whether to give up an orbit of determinants on `length` coordinates that has grown this long, and
/// to list the local group instead, which makes a code with `expanded` coordinates.
pub(super) fn prefers_expansion(orbit: usize, length: usize, expanded: u64) -> bool {
    orbit as u64 * (length as u64 + 32) > 1 << 23 && expanded <= 1 << 16
}

/// A local group that only restricts determinants is listed for a caller's invariant up to this order.
pub(super) const LISTED_FOR_INVARIANT: u64 = 1024;

/// Whether the outputs of a function with `count` points span too many vectors to be a member.
pub(super) fn has_wide_outputs(q: u32, rank: usize, count: usize) -> bool {
    u64::from(q).saturating_pow(rank as u32) > (16 * count as u64).max(1 << 12)
}

/// Whether to give up an orbit of subcodes, each with so many entries, and to search a function with
/// `count` points under its own relation.
pub(super) fn prefers_own_relation(orbit: usize, entries: usize, count: usize) -> bool {
    orbit as u64
        > (count as u64)
            .pow(2)
            .min((1 << 24) / entries.max(1) as u64)
            .max(1)
}

/// Whether the slices along an axis of this dimension are few enough to compete with those along
/// the shortest axis.
pub(super) fn lists_longer_axis(q: u32, dimension: usize) -> bool {
    u64::from(q).saturating_pow(dimension as u32) <= 1 << 12
}

/// Whether to look for a field that acts on slices with this many columns. The linear system has
/// their square as its number of unknowns.
pub(super) fn seeks_idealizer(columns: usize) -> bool {
    columns <= 64
}

/// How many bases of the listed space may be tried, each with a search on a few members, in place of
/// one search on graphs that have up to q^`exponent` points in all. None if those are few
/// and the field is small.
pub(super) fn most_bases(q: u32, exponent: usize) -> u64 {
    match u64::from(q).saturating_pow(exponent as u32) {
        ..=1024 if q <= 4 => 0,
        points => (points / 4).clamp(FEW_BASES, 1 << 12),
    }
}

/// With no more bases than this, no other axis is looked at.
pub(super) const FEW_BASES: u64 = 16;

/// Whether the ranks of all slices along an axis that is not the shortest are worth finding.
pub(super) fn ranks_longer_axis(q: u32, dimension: usize) -> bool {
    u64::from(q).saturating_pow(dimension as u32 - 1) <= 1 << 15
}

/// Once the points of rare ranks span, more ranks are marked only up to this number of points.
pub(super) const MARKED_POINTS: usize = 256;
