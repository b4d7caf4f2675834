//! A space of slices as one sequence of subspaces: the graphs of the slices of the rarest ranks, until
//! they span, with the domain and the target that they lie between.

use super::space::Space;
use crate::encode::groups::{Runner, cosets};
use crate::pipeline::Symmetry;
use crate::{Equivalence, Error, Matrix, SemilinearMap, SubspaceSequence, size_limits};

/// The maps are over K, and act on the sum of the domain and the target.
pub(super) fn solve(
    runner: &mut Runner,
    space: &Space,
    equivalence: Equivalence,
) -> Result<Symmetry<SemilinearMap>, Error> {
    let (mut sequence, degree) = (graphs(runner, space)?, space.field.degree());
    // A map that is linear over F_q may still conjugate K.
    let mut powers = 0..0;
    if equivalence == Equivalence::Linear && degree > 1 {
        (sequence.equivalence, powers) = (Equivalence::Linear, 1..space.extension.degree() as u32);
    }
    let identity = Matrix::identity(sequence.field(), sequence.ambient_dimension());
    let conjugations =
        powers.map(|power| SemilinearMap::new_unchecked(identity.clone(), power * degree));
    let solved = cosets::least(
        conjugations,
        cosets::compare_sequences,
        |shift| match shift {
            Some(shift) => runner.subspaces(&sequence.mapped(shift)?),
            None => runner.subspaces(&sequence),
        },
    );
    Ok(solved?.1)
}

fn graphs(runner: &mut Runner, space: &Space) -> Result<SubspaceSequence, Error> {
    let (large, [f, e], units) = (
        space.extension.field(),
        space.shape,
        space.field.order() as usize - 1,
    );
    let mut classes = space.by_rank(runner)?;
    classes.truncate(space.spanning(&classes));
    let count: usize = classes.iter().map(Vec::len).sum();
    size_limits::check_entries(count * (units + 1) * f, f + e)?;
    runner.reserve(count * (units + 1) * f, f + e)?;
    let slice = |&number: &usize| space.slice(&space.coefficients(number));

    let (mut vectors, mut member_ends, mut multiset_ends) =
        (Matrix::zero(large, 0, f + e), Vec::new(), Vec::new());
    let mut push = |members: &mut dyn Iterator<Item = Result<Matrix, Error>>| {
        for member in members {
            runner.monitor.work(512 + e * f)?;
            vectors.append_rows(&member?)?;
            member_ends.push(vectors.rows() as u32);
        }
        multiset_ends.push(member_ends.len() as u32);
        Ok::<_, Error>(())
    };
    let axes = |range| std::iter::once(Ok(Matrix::identity(large, f + e).select_rows(range)));
    push(&mut axes(0..f))?;
    // The images of the slices span the target, and stand for it where they have fewer points.
    if count < (large.order() as usize).saturating_pow((e - f) as u32) {
        let image = |number| Ok(Matrix::zero(large, f, f).augment(&slice(number))?);
        push(&mut classes.iter().flatten().map(image))?;
    } else {
        push(&mut axes(f..f + e))?;
    }
    for class in &classes {
        let multiples = |slice: Matrix| {
            let scalars = space.field.elements().skip(1);
            scalars.map(move |c| space.graph(&slice.scaled(space.extension.embed(c))))
        };
        push(&mut class.iter().map(slice).flat_map(multiples))?;
    }
    SubspaceSequence::from_stacked(vectors, member_ends, multiset_ends)
}
