//! Four subspaces as a pencil of matrices, and the summand that its simple eigenvalues give.
//!
//! Vectors are rows here. The pencil maps U3 ⊕ U4 to V/U1 ⊕ V/U2, with the parameter t as a factor on
//! the part from U4 to V/U2. If its determinant is not zero, the four subspaces are a direct sum of
//! parts that belong to the irreducible factors of that, and to t = ∞. No map but zero goes from one
//! part to another (Gelfand and Ponomarev), so each is an invariant. Another order of the subspaces
//! changes t by a Möbius map, which keeps the degrees and the multiplicities of the factors.

use projcanon_refine::{Monitor, Stopped};

use super::polynomial::{Polynomial, Ring};
use crate::packed::{General, characteristic_polynomial};
use crate::{Element, Matrix};

pub(super) const FITS: &str = "the sizes fit";

pub(super) fn times(left: &Matrix, right: &Matrix) -> Matrix {
    left.product(right).expect(FITS)
}

pub(super) fn span(mut vectors: Matrix) -> Matrix {
    vectors.reduce();
    vectors
}

fn stack(upper: &Matrix, lower: &Matrix) -> Matrix {
    upper.stack(lower).expect(FITS)
}

/// The vectors that `map` takes into the span of `target`.
fn preimage(map: &Matrix, target: &Matrix) -> Matrix {
    times(map, &target.kernel().transpose()).left_kernel()
}

/// The X with X `basis` = `vectors`.
pub(super) fn coordinates(basis: &Matrix, vectors: &Matrix) -> Matrix {
    let solution = basis.transpose().solve(&vectors.transpose()).expect(FITS);
    solution.expect("the vectors lie in the span").transpose()
}

/// The images of `vectors` under a polynomial in a matrix.
pub(super) fn evaluate(polynomial: &[Element], matrix: &Matrix, vectors: &Matrix) -> Matrix {
    let step =
        |value: Matrix, &c: &Element| times(&value, matrix).sum(&vectors.scaled(c)).expect(FITS);
    polynomial.iter().rfold(vectors.scaled(0), step)
}

pub(super) fn characteristic(
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> Result<Polynomial, Stopped> {
    let (mut entries, mut minors) = (matrix.to_rows().concat(), Vec::new());
    let lower = characteristic_polynomial(
        General(matrix.field()),
        &mut entries,
        matrix.rows(),
        &mut minors,
        monitor,
    )?;
    Ok([lower, &[1]].concat())
}

/// The limit of S ↦ {x : x `first` ∈ S `second`} (a Wong sequence).
fn limit(
    mut space: Matrix,
    first: &Matrix,
    second: &Matrix,
    monitor: &mut Monitor,
) -> Result<Matrix, Stopped> {
    loop {
        monitor.work(first.rows().pow(3))?;
        let next = preimage(first, &times(&space, second));
        if next.rows() == space.rows() {
            return Ok(next);
        }
        space = next;
    }
}

/// Bases of invariant summands of the space, each member being the sum of its parts in them.
pub(super) struct Summands {
    /// It belongs to the [simple factors](Ring::simple_factors). Any two members are complements in it.
    pub simple: Matrix,
    /// Those on which member 0 fails to be a complement of member 1, 2 or 3, or the other two do.
    pub tubes: [Matrix; 3],
    pub rest: Matrix,
}

/// The summands, unless one that is not simple would be the whole space. The members must have twice
/// the dimension of the space together.
pub(super) fn summands(
    members: &[Matrix],
    monitor: &mut Monitor,
) -> Result<Option<Summands>, Stopped> {
    let dimension = members[0].columns();
    let zero = Matrix::zero(members[0].field(), 0, dimension);
    let annihilators: Vec<Matrix> = members.iter().map(Matrix::kernel).collect();
    let simple = simple_part(members, monitor)?.unwrap_or(zero.clone());
    let dual = simple_part(&annihilators, monitor)?.unwrap_or(zero.clone());
    let [tubes, dual_tubes] = [tubes(members, monitor)?, tubes(&annihilators, monitor)?];
    let rest = dual_tubes
        .iter()
        .fold(dual.clone(), |sum, tube| stack(&sum, tube))
        .kernel();
    let parts = [&simple, &tubes[0], &tubes[1], &tubes[2], &rest];
    let sum = parts
        .iter()
        .fold(zero.clone(), |sum, part| stack(&sum, part));
    let splits = |member: &Matrix| {
        parts
            .iter()
            .map(|part| meet(member, part).rows())
            .sum::<usize>()
            == member.rows()
    };
    let (tubes, rest) =
        match sum.rows() == dimension && sum.rank() == dimension && members.iter().all(splits) {
            true => (tubes, rest),
            false => ([zero.clone(), zero.clone(), zero], dual.kernel()),
        };
    let is_proper = tubes
        .iter()
        .chain([&rest])
        .all(|part| part.rows() < dimension);
    Ok(is_proper.then_some(Summands {
        simple,
        tubes,
        rest,
    }))
}

fn meet(left: &Matrix, right: &Matrix) -> Matrix {
    stack(&left.kernel(), &right.kernel()).kernel()
}

/// For each way to pair the members, the least S modulo which both pairs are disjoint. Sums and
/// intersections define it, so it is an invariant even where it is no summand.
fn tubes(members: &[Matrix], monitor: &mut Monitor) -> Result<[Matrix; 3], Stopped> {
    let dimension = members[0].columns();
    let mut tubes = [(); 3].map(|()| Matrix::zero(members[0].field(), 0, dimension));
    for (tube, [a, b, c]) in tubes.iter_mut().zip([[1, 2, 3], [2, 1, 3], [3, 1, 2]]) {
        loop {
            monitor.work(dimension.pow(3))?;
            let common =
                |x: usize, y: usize| meet(&stack(tube, &members[x]), &stack(tube, &members[y]));
            let next = span(stack(&common(0, a), &common(b, c)));
            if std::mem::replace(tube, next).rows() == tube.rows() {
                break;
            }
        }
    }
    Ok(tubes)
}

fn simple_part(members: &[Matrix], monitor: &mut Monitor) -> Result<Option<Matrix>, Stopped> {
    let (field, [first, second]) = (
        members[0].field(),
        [0, 1].map(|index| members[index].kernel().transpose()),
    );
    let (quotients, sources) = (
        first.augment(&second).expect(FITS),
        stack(&members[2], &members[3]),
    );
    let (whole, size) = (times(&sources, &quotients), sources.rows());
    let has_parameter = |row, column| row >= members[2].rows() && column >= first.columns();
    let part = |wanted| {
        Matrix::from_fn(field, size, size, |row, column| {
            if has_parameter(row, column) == wanted {
                whole.get(row, column)
            } else {
                0
            }
        })
    };
    let (constant, linear, identity) = (part(false), part(true), Matrix::identity(field, size));
    let finite = limit(identity, &constant, &linear, monitor)?;
    let infinite = limit(Matrix::zero(field, 0, size), &linear, &constant, monitor)?;
    if finite.rows() + infinite.rows() != size || stack(&finite, &infinite).rank() < size {
        return Ok(None);
    }
    let operator = coordinates(&times(&finite, &linear), &times(&finite, &constant));
    let mut ring = Ring::new(field);
    let factors = ring.simple_factors(&characteristic(&operator, monitor)?, monitor)?;
    if factors.is_empty() {
        return Ok(None);
    }
    monitor.work(size.pow(3))?;
    let product = factors
        .iter()
        .fold(vec![1], |product, factor| ring.multiply(&product, factor));
    let value = evaluate(&product, &operator, &Matrix::identity(field, finite.rows()));
    // These vectors are a graph from the summand's part in U3 to its part in U4.
    let graph = times(&value.left_kernel(), &finite);
    let third = times(&graph.select_columns(0..members[2].rows()), &members[2]);
    let simple = span(stack(&third, &times(&graph, &sources)));
    debug_assert_eq!(simple.rows(), 2 * (product.len() - 1));
    Ok(Some(simple))
}
