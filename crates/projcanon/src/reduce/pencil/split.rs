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

/// Bases of two invariant summands of the space, unless the first would be zero. It belongs to the
/// [simple factors](Ring::simple_factors), and any two members are complements in it. The members must
/// have twice the dimension of the space together.
pub(super) fn summands(
    members: &[Matrix],
    monitor: &mut Monitor,
) -> Result<Option<[Matrix; 2]>, Stopped> {
    let Some(simple) = simple_part(members, monitor)? else {
        return Ok(None);
    };
    let annihilators: Vec<Matrix> = members.iter().map(Matrix::kernel).collect();
    let dual = simple_part(&annihilators, monitor)?.expect("the dual has the same factors");
    Ok(Some([simple, dual.kernel()]))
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
