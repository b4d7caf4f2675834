//! Whether a code is CSS, or linear over F_4, in some local basis.
//!
//! The maps with any 2 × 2 block on each coordinate that take the code into itself are an algebra,
//! found by one linear system. The code is CSS in some basis exactly if the algebra has an element
//! whose blocks all have trace 1 and determinant 0, a projection onto X. It is linear over F_4 if
//! one has trace 1 and determinant 1 throughout. If e has trace 1 everywhere, then e - e² is in the
//! algebra and scales each coordinate by its determinant. So on a code that is no direct sum the
//! determinants agree, and one coordinate decides.

use xxhash_rust::xxh3::xxh3_64;

use crate::object::algebra::{inverse, times};
use crate::object::dilation;
use crate::{Code, CodeMap, Element, Field, Gate, Matrix};

pub(super) fn css(code: &Code) -> Option<CodeMap> {
    let field = code.field();
    gates(
        code,
        &Matrix::from_fn(field, 2, 2, |i, j| Element::from(i + j == 0)),
        |block| {
            let rest = block
                .sum(&Matrix::identity(field, 2).scaled(field.neg(1)))
                .ok()?;
            // The image and the kernel of the projection become the axes of X and of Z.
            let axes = rest.kernel().stack(&block.kernel()).ok()?.transpose();
            let scale = field.inv(axes.determinant().ok()?)?;
            Some(inverse(&times(&axes, &dilation(field, 2, scale))))
        },
    )
}

pub(super) fn f4_linear(code: &Code) -> Option<CodeMap> {
    let cycle = (code.field().order() == 2).then(|| Gate::CycleXyz.matrix())?;
    let gate = |block: &Matrix| Some(if *block == cycle { Gate::I } else { Gate::H }.matrix());
    gates(code, &cycle, gate)
}

/// Gates after which `standard` on every coordinate takes the code into itself. `gate` conjugates a
/// block with its trace and determinant to it.
fn gates(
    code: &Code,
    standard: &Matrix,
    gate: impl Fn(&Matrix) -> Option<Matrix>,
) -> Option<CodeMap> {
    let field = code.field();
    let mut map = CodeMap::uniform(code.length, &Matrix::identity(field, 2), 0);
    for part in code.components(|code| code) {
        let (algebra, n) = (algebra(&part.code().generator), part.coordinates().len());
        let uniform = Matrix::from_fn(field, 1, 4 * n, |_, j| standard.get(j / 2 % 2, j % 2));
        if algebra.stack(&uniform).ok()?.rank() == algebra.rows() {
            continue;
        }
        let element = with_trace_one(&algebra, standard.determinant().ok()?)?;
        for (&i, block) in part.coordinates().iter().zip(element.chunks(4)) {
            map.set(
                i,
                i,
                &gate(&Matrix::from_entries(field, 2, 2, block).ok()?)?,
            );
        }
    }
    Some(map)
}

/// A basis of the algebra, with the blocks of an element one after another in a row.
fn algebra(generator: &Matrix) -> Matrix {
    let (field, columns) = (generator.field(), generator.columns());
    let (checks, mut basis) = (
        generator.kernel().transpose(),
        Matrix::identity(field, 2 * columns),
    );
    // Sparse words say little each, so a few dense ones come first and leave a small basis.
    let dice = |i: usize, j: usize| xxh3_64(&((i * generator.rows() + j) as u64).to_le_bytes());
    let mixing = Matrix::from_fn(field, generator.rows().min(12), generator.rows(), |i, j| {
        (dice(i, j) % u64::from(field.order())) as Element
    });
    for word in times(&mixing, generator)
        .to_rows()
        .into_iter()
        .chain(generator.to_rows())
    {
        let images = Matrix::from_fn(field, basis.rows(), columns, |e, j| {
            let term = |part: usize| field.mul(basis.get(e, 2 * j + part), word[j - j % 2 + part]);
            field.add(term(0), term(1))
        });
        basis = times(&times(&images, &checks).left_kernel(), &basis);
    }
    basis
}

/// An element with trace 1 in every block, and this determinant in the first.
fn with_trace_one(algebra: &Matrix, determinant: Element) -> Option<Vec<Element>> {
    let (field, n) = (algebra.field(), algebra.columns() / 4);
    let traces = Matrix::from_fn(field, n, algebra.rows(), |i, e| {
        field.add(algebra.get(e, 4 * i), algebra.get(e, 4 * i + 3))
    });
    let one = traces
        .solve(&Matrix::from_fn(field, n, 1, |_, _| 1))
        .ok()??;
    let start = times(&one.transpose(), algebra);
    // In echelon form, at most three of the traceless elements change the first block.
    let traceless = times(&traces.kernel(), algebra).rref();
    let count = traceless
        .leading_columns()
        .take_while(|&column| column < 4)
        .count();
    let choices = start.stack(&traceless.select_rows(0..count)).ok()?;
    let first = choices.submatrix(0..1 + count, 0..4);
    let q = u64::from(field.order());
    let coefficients = |number: u64| -> Vec<Element> {
        let digits = (0..count as u32).map(|digit| (number / q.pow(digit) % q) as Element);
        std::iter::once(1).chain(digits).collect()
    };
    let fits = |c: &Vec<Element>| {
        first
            .combine_rows(c)
            .is_ok_and(|block| determinant_of(field, &block) == determinant)
    };
    choices
        .combine_rows(&(0..q.pow(count as u32)).map(coefficients).find(fits)?)
        .ok()
}

fn determinant_of(field: &Field, block: &[Element]) -> Element {
    field.sub(field.mul(block[0], block[3]), field.mul(block[1], block[2]))
}
