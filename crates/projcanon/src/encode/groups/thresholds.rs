//! Every constant of the encodings that a form depends on. All arguments are invariants.

/// A local group of this order or less is always listed. That doubles the length at most, and keeps
/// the inner products that scalars would destroy.
pub(super) const ALWAYS_LISTED: u64 = 2;

/// Whether to give up an orbit of determinants that has reached this length, and to list the local
/// group instead, which makes a code with `expanded` coordinates.
pub(super) fn prefers_expansion(orbit: usize, expanded: u64) -> bool {
    orbit > 1 << 12 && expanded <= 1 << 16
}

/// Whether the slices along an axis of this dimension are few enough to compete with those along
/// the shortest axis.
pub(super) fn lists_longer_axis(q: u32, dimension: usize) -> bool {
    dimension <= 12
        && u128::from(q)
            .checked_pow(dimension as u32)
            .is_some_and(|count| count <= 1 << 12)
}

/// Whether to look for a field that acts on slices with this many columns. The linear system has
/// their square as its number of unknowns.
pub(super) fn seeks_idealizer(columns: usize) -> bool {
    columns <= 64
}
