//! Every threshold that picks a method: here for the reductions and the choice of a search, and in
//! [`points`] and [`members`] for the two searches.
//!
//! All arguments here are invariants: the field, dimensions, and counts of invariant sets. Nothing
//! depends on a basis, a limit or a clock, and so neither does the form. Changing a number changes
//! forms, and needs a new form version; the exceptions say so.
//!
//! Costs are rough nanoseconds on a core with wide vectors. They are fixed formulas in `f64`
//! products and sums, which round the same way everywhere.

mod members;
mod points;

use projcanon_gf::Field;

use crate::listing::cost::{power, projective};
pub(super) use members::*;
pub(super) use points::*;

/// A run that needs more is refused, even without a limit. This does not affect forms.
pub(super) const MOST_MEMORY: u64 = 16 << 30;

/// Dualities nest at most this deep, which bounds the recursion. The search takes what is left.
pub(super) const MOST_DUALITIES: usize = 128;

/// The dual code has the smaller dimension.
pub(super) fn prefers_dual_code(dimension: usize, columns: usize) -> bool {
    2 * dimension > columns
}

/// The annihilators have the smaller total dimension.
pub(super) fn annihilators_are_smaller(dimension: usize, members: usize, columns: usize) -> bool {
    (members as u64) * (dimension as u64) < 2 * columns as u64
}

/// Small members have large annihilators. These are built to remove a common intersection, or the
/// whole space as a member, only if they have at most 2^30 entries.
pub(super) fn affords_annihilators(dimension: usize, members: usize) -> bool {
    members as f64 * power(dimension as f64, 2) <= (1u64 << 30) as f64
}

/// The number of bits of a vector, if the Walsh-Hadamard transform applies: in characteristic 2,
/// and up to 2^26 vectors, which take 256 MiB and a fifth of a second for each round.
pub(super) fn transform_bits(field: &Field, dimension: usize) -> Option<u32> {
    let bits = field.degree() as usize * dimension;
    (field.characteristic() == 2 && bits <= 26).then_some(bits as u32)
}

/// Whether the points that the members cover take part in the search. They refine far better than
/// the members alone, but each node then costs time for every one of them. So large members have
/// them listed only while they are few, and fewer still if the transform can stand in.
pub(super) fn lists_points(
    field: &Field,
    dimension: usize,
    widths: impl Iterator<Item = usize> + Clone,
) -> bool {
    let widest = widths.clone().max().unwrap_or(0);
    if widest == 1 {
        return true;
    }
    let (mut members, mut incidences) = (0.0f64, 0.0);
    let mut known = (0, 0.0);
    for width in widths {
        if known.0 != width {
            known = (width, projective(field.order(), width));
        }
        (members, incidences) = (members + 1.0, incidences + known.1);
    }
    // Where words are dear, a few large members are quickly put in order instead.
    let hyperplanes = projective(field.order(), dimension);
    let words_are_dear = match field.order() {
        ..=4 => incidences > 64.0 * members && hyperplanes * incidences > 1e9,
        _ => incidences > 8.0 * members && hyperplanes * incidences > 4e6,
    };
    if words_are_dear && power(members, dimension.div_ceil(widest) + 1) <= 1e5 {
        return false;
    }
    let few = if transform_bits(field, dimension).is_some() {
        1 << 13
    } else {
        1 << 17
    };
    incidences <= f64::from(few) || incidences <= (64.0 * members).min(f64::from(1 << 26))
}
