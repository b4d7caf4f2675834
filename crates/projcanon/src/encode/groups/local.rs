//! Codes under a local group L and global elements.
//!
//! The maps with all blocks in L and no field automorphism are a normal subgroup. Its cosets are
//! those of L in the global group, each with every field automorphism.

use std::cmp::Ordering;

use super::{Runner, Solved, cosets, determinants, expansion, thresholds};
use crate::object::{BlockGroup, Members};
use crate::{Code, CodeMap, Equivalence, Matrix};

pub(crate) fn solve(runner: &mut Runner, code: &Code) -> Solved<Code, CodeMap> {
    code.check_group()?;
    let (form, symmetry) = match code.acting_group() {
        (equivalence, Some(group)) if code.length > 0 => {
            let (field, local) = (code.field(), group.local());
            let identity = Matrix::identity(field, code.block);
            // A global scalar fixes every code, so it needs no search.
            let scalar = identity.scaled(field.exp(group.whole().scalar_step()));
            let shifts = group
                .whole()
                .cosets(&local.extended(std::slice::from_ref(&scalar))?)?;
            let powers = if equivalence == Equivalence::Semilinear {
                field.degree()
            } else {
                1
            };
            let shifts =
                (0..powers).flat_map(|power| shifts.iter().map(move |block| (block, power)));
            let shifts = shifts
                .skip(1)
                .map(|(block, power)| CodeMap::uniform(code.length, block, power));
            let (form, mut symmetry) = cosets::least(shifts, compare, |shift| match shift {
                Some(shift) => within(runner, &shift.apply_to_code(code)?, local),
                None => within(runner, code, local),
            })?;
            if !local.contains(&scalar) {
                symmetry
                    .generators
                    .push(CodeMap::uniform(code.length, &scalar, 0));
                symmetry.order *= u64::from(local.scalar_step() / group.whole().scalar_step());
            }
            (form, symmetry)
        }
        (equivalence, _) => runner.code(&code.under(equivalence))?,
    };
    let (equivalence, local) = (code.equivalence, code.local.clone());
    Ok((
        Code {
            equivalence,
            local,
            ..form
        },
        symmetry,
    ))
}

/// Whether a caller's invariant can see the nodes of a code's search: L must be small enough to list.
pub(crate) fn shows_nodes(code: &Code) -> bool {
    code.acting_group().1.is_none_or(|group| {
        let order = group.local().order().to_u64();
        !matches!(group.local().members, Members::Determinants(_))
            || order.is_some_and(|order| order <= thresholds::LISTED_FOR_INVARIANT)
    })
}

/// Under permutations and L alone.
fn within(runner: &mut Runner, code: &Code, local: &BlockGroup) -> Solved<Code, CodeMap> {
    match local.members {
        _ if local.generators.is_empty() => runner.code(&code.under(Equivalence::Permutation)),
        Members::Determinants(index) if !runner.has_invariant() => {
            determinants::solve(runner, code, local, index)
        }
        _ => expansion::solve(runner, code, &local.elements()?),
    }
}

pub(super) fn compare(a: &Code, b: &Code) -> Ordering {
    (&a.generator, &a.colors).cmp(&(&b.generator, &b.colors))
}

/// Generators of the symmetric group on `count` things, each as the number of first things that it cycles.
pub(super) fn symmetric_cycles(count: usize) -> impl Iterator<Item = usize> {
    [(count >= 2).then_some(2), (count > 2).then_some(count)]
        .into_iter()
        .flatten()
}
