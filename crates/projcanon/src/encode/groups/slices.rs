//! A concise 3-tensor, by the graphs of its slices along one axis.
//!
//! A matrix code is a tensor with three axes: rows, columns and basis. Cut along any of them, it is
//! a space of linear maps S from one of the others to the last, and a pair of matrices on those two
//! that keeps the space determines the third matrix. So only the shortest axis is listed, and of
//! its slices only those of the rarest ranks, until they span. Their graphs {(y, S y)}, with the two
//! summands that they lie between, are the subspaces that the pipeline gets.
//!
//! If a larger field K commutes with all slices, the graphs are taken over K.

use std::collections::BTreeMap;

use super::idealizer::Extension;
use super::{Runner, cosets, thresholds};
use crate::action::after;
use crate::object::algebra::{contragredient, flattened, inverse, times, unflattened};
use crate::pipeline::Symmetry;
use crate::size_limits::{self, MAX_MEMBERS};
use crate::{
    Element, Equivalence, Error, Matrix, MatrixCode, MatrixMap, SemilinearMap, SubspaceSequence,
};

/// The tensor as a space of maps.
struct Cut {
    /// The axes that are listed, that the slices map to, and that they map from.
    axes: [usize; 3],
    slices: Vec<Matrix>,
    extension: Extension,
}

pub(super) fn solve(runner: &mut Runner, code: &MatrixCode) -> Result<Symmetry<MatrixMap>, Error> {
    let Cut {
        axes,
        slices,
        extension,
    } = choose_cut(runner, code)?;
    let (field, shape) = (code.field(), [slices[0].rows(), slices[0].columns()]);
    let (large, degree) = (extension.field(), extension.degree());
    let (f, dimension) = (shape[1] / degree, (shape[0] + shape[1]) / degree);

    let reserved = runner.monitor.reserved();
    let mut sequence = graphs(runner, &slices, &extension)?;
    // A map that is linear over F_q may still conjugate K.
    let mut powers = 0..0;
    if code.equivalence == Equivalence::Linear && field.degree() > 1 {
        (sequence.equivalence, powers) = (Equivalence::Linear, 1..degree as u32);
    }
    let conjugation = |power| {
        SemilinearMap::new_unchecked(Matrix::identity(large, dimension), power * field.degree())
    };
    let (form, found) = cosets::least(
        powers.map(conjugation),
        cosets::compare_sequences,
        |shift| match shift {
            Some(shift) => runner.subspaces(&sequence.mapped(shift)?),
            None => runner.subspaces(&sequence),
        },
    )?;
    runner.monitor.release(runner.monitor.reserved() - reserved);

    // What a map does on the target and on the domain, in the reduced bases of their images.
    let halves = |map: &SemilinearMap, image: &SubspaceSequence| {
        [(1, f..dimension), (0, 0..f)].map(|(member, columns)| {
            let half = map
                .matrix()
                .select_rows(image.member(member).basis().leading_columns());
            extension.blown_up(&half.select_columns(columns), map.frobenius())
        })
    };
    // The third matrix brings the images of the slices to echelon form, and `back` follows it.
    let complete = |[target, domain]: [SemilinearMap; 2], back: &Matrix| {
        let (frobenius, from) = (target.frobenius(), inverse(domain.matrix()));
        let image =
            |slice: &Matrix| times(&times(target.matrix(), &slice.frobenius(frobenius)), &from);
        let images: Vec<Matrix> = slices.iter().map(image).collect();
        let listed = times(
            back,
            flattened(field, shape, &images)
                .rref_with_transform()
                .transform(),
        );
        let matrices = [
            listed,
            target.matrix().clone(),
            contragredient(domain.matrix()),
        ];
        let on = |axis| {
            &matrices[axes
                .iter()
                .position(|&other| other == axis)
                .expect("there are three axes")]
        };
        MatrixMap {
            frobenius,
            ..MatrixMap::linear(on(0).clone(), on(1).transpose())
        }
    };
    let bases = extension
        .bases
        .clone()
        .map(|basis| SemilinearMap::new_unchecked(basis, 0));
    let entering =
        |halves: [SemilinearMap; 2]| [0, 1].map(|i| after(&halves[i], &bases[i].inverse()));
    let back = inverse(
        flattened(field, shape, &slices)
            .rref_with_transform()
            .transform(),
    );
    let automorphism = |map| {
        let halves = entering(halves(map, &sequence));
        complete([0, 1].map(|i| after(&bases[i], &halves[i])), &back)
    };
    let identity = Matrix::identity(field, slices.len());
    Ok(Symmetry {
        transporter: complete(entering(halves(&found.transporter, &form)), &identity),
        generators: found.generators.iter().map(automorphism).collect(),
        order: found.order.clone(),
    })
}

/// The cut whose graphs have the fewest points in all, and of those the first with the fewest slices.
fn choose_cut(runner: &mut Runner, code: &MatrixCode) -> Result<Cut, Error> {
    let (field, sizes) = (
        code.field(),
        [code.shape[0], code.shape[1], code.dimension()],
    );
    let shortest = sizes.into_iter().fold(usize::MAX, usize::min);
    let mut cuts = Vec::new();
    for mut axes in [[2, 0, 1], [0, 2, 1], [1, 2, 0]] {
        if sizes[axes[1]] < sizes[axes[2]] {
            axes.swap(1, 2);
        }
        let [d, e, f] = axes.map(|axis| sizes[axis]);
        if d > shortest && !thresholds::lists_longer_axis(field.order(), d) {
            continue;
        }
        let slice = |l| {
            Matrix::from_fn(field, e, f, |i, j| {
                let mut at = [0; 3];
                (at[axes[0]], at[axes[1]], at[axes[2]]) = (l, i, j);
                code.generator.get(at[2], at[0] * sizes[1] + at[1])
            })
        };
        let slices: Vec<Matrix> = (0..d).map(slice).collect();
        let extension = Extension::of(&slices, &mut runner.monitor)?;
        cuts.push((
            (d + f - extension.degree(), d),
            Cut {
                axes,
                slices,
                extension,
            },
        ));
    }
    let best = cuts.into_iter().min_by_key(|cut| cut.0);
    Ok(best.expect("some axis is the shortest").1)
}

/// The domain, the target, and the graphs over K of the slices of the rarest ranks, rank by rank.
fn graphs(
    runner: &mut Runner,
    slices: &[Matrix],
    extension: &Extension,
) -> Result<SubspaceSequence, Error> {
    let (field, large, d) = (slices[0].field(), extension.field(), slices.len());
    let q = field.order() as usize;
    let count = q.checked_pow(d as u32).unwrap_or(usize::MAX);
    size_limits::at_most(
        "the number of slices along the shortest axis",
        count / (q - 1),
        MAX_MEMBERS,
    )?;
    runner.reserve(count / (q - 1), 4)?;

    let transposed: Vec<Matrix> = slices
        .iter()
        .map(|slice| extension.shrunk(slice).transpose())
        .collect();
    let shape @ [f, e] = [transposed[0].rows(), transposed[0].columns()];
    let flat = flattened(large, shape, &transposed);
    let digits = |number: usize| (0..d as u32).map(move |i| (number / q.pow(i) % q) as Element);
    let slice = |number| {
        let coefficients = Matrix::from_rows(
            large,
            [digits(number)
                .map(|c| extension.embed(c))
                .collect::<Vec<_>>()],
        );
        unflattened(
            &times(&coefficients.expect("K contains F_q"), &flat),
            0,
            shape,
        )
    };
    // One slice of each line: those whose last coefficient is 1.
    let mut by_rank: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for number in (0..d as u32).flat_map(|last| q.pow(last)..2 * q.pow(last)) {
        runner.monitor.work(512 + (d + f) * e * f)?;
        by_rank
            .entry(slice(number).rank())
            .or_default()
            .push(number);
    }
    let mut classes: Vec<Vec<usize>> = by_rank.into_values().collect();
    classes.sort_by_key(Vec::len);

    let (mut vectors, identity) = (Matrix::identity(large, f + e), Matrix::identity(large, f));
    let (mut member_ends, mut multiset_ends) = (vec![f as u32, (f + e) as u32], vec![1, 2]);
    let mut span = Matrix::zero(field, 0, d);
    for class in classes {
        size_limits::check_entries(vectors.rows() + class.len() * (q - 1) * f, f + e)?;
        runner.reserve(class.len() * (q - 1) * f, f + e)?;
        for number in class {
            runner.monitor.work(q * (256 + e * f))?;
            let slice = slice(number);
            for c in field.elements().skip(1) {
                vectors.append_rows(&identity.augment(&slice.scaled(extension.embed(c)))?)?;
                member_ends.push(vectors.rows() as u32);
            }
            if span.rows() < d {
                span.push_row(&digits(number).collect::<Vec<_>>())?;
                span.reduce();
            }
        }
        multiset_ends.push(member_ends.len() as u32);
        if span.rows() == d {
            break;
        }
    }
    SubspaceSequence::from_stacked(vectors, member_ends, multiset_ends)
}
