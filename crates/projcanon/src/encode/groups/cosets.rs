//! From a normal subgroup N of small index to the whole acting group.
//!
//! The class of an object X is the union of the N-classes of its images s X, for one s in each
//! coset. So the least of their forms is canonical, and a coset holds automorphisms exactly if its
//! form is that of X.

use std::cmp::Ordering;

use super::Solved;
use crate::action::after;
use crate::{GroupElement, SubspaceSequence};

/// `solve` works under N, on the image under a shift or on the object itself. The `shifts` stand
/// for all cosets but N.
pub(super) fn least<T, M: GroupElement>(
    shifts: impl IntoIterator<Item = M>,
    compare: fn(&T, &T) -> Ordering,
    mut solve: impl FnMut(Option<&M>) -> Solved<T, M>,
) -> Solved<T, M> {
    let (own, mut symmetry) = solve(None)?;
    let (mut best, mut ties): (Option<(T, M)>, u64) = (None, 1);
    for shift in shifts {
        let (form, shifted) = solve(Some(&shift))?;
        let transporter = after(&shifted.transporter, &shift);
        if compare(&form, &own).is_eq() {
            symmetry
                .generators
                .push(after(&symmetry.transporter.inverse(), &transporter));
            ties += 1;
        } else if compare(&form, best.as_ref().map_or(&own, |best| &best.0)).is_lt() {
            best = Some((form, transporter));
        }
    }
    symmetry.order *= ties;
    let Some((form, transporter)) = best else {
        return Ok((own, symmetry));
    };
    symmetry.transporter = transporter;
    Ok((form, symmetry))
}

/// Orders forms whose multisets have the same sizes.
pub(super) fn compare_sequences(a: &SubspaceSequence, b: &SubspaceSequence) -> Ordering {
    (&a.member_ends, &a.vectors).cmp(&(&b.member_ends, &b.vectors))
}
