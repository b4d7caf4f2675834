//! Objects as people write them: self-dual, over a subfield, cyclic.
//!
//! The group does not keep such properties, so no form may depend on them. Two random images both
//! lack them and would agree, so each object is compared as it stands.

use projcanon::{Canonizer, Field, Limits, LinearCode, Matrix, Object, random};

use crate::checks::{self, Fault};
use crate::methods::{circulant, reed_solomon};
use crate::{canonize_images, field, passed, rng};

/// A code that equals its Euclidean dual. In the field, -1 must be a square.
fn self_dual(field: &Field, dimension: usize, seed: u64) -> Matrix {
    let (mut generator, rng) = (Matrix::zero(field, 0, 2 * dimension), &mut rng(seed));
    while generator.rows() < dimension {
        let dual = generator.kernel();
        let word = random::matrix(field, 1, dual.rows(), rng).unwrap();
        let word = word.product(&dual).unwrap();
        if field.dot(&word.row(0), &word.row(0)) == 0 {
            generator = generator.stack(&word).unwrap().rref();
        }
    }
    generator
}

fn code(generator: Matrix) -> Object {
    LinearCode::new(generator).unwrap().into()
}

#[test]
fn a_self_dual_code_has_the_key_of_its_scaled_copies() {
    let rows = [
        "652211601144632003022652",
        "244755306441562207345667",
        "565241756563661377641721",
        "036504117235121266057137",
        "433467523353062672441226",
        "616037110445642313670734",
        "275313773307327357210301",
        "672742475434552354711770",
        "315065014303517070767751",
        "735772120321435706076604",
        "673141534146240375636074",
        "425547162203636365277770",
    ];
    let entry = |row: usize, column: usize| u16::from(rows[row].as_bytes()[column] - b'0');
    canonize_images(&code(Matrix::from_fn(&field(8), 12, 24, entry)), 3);
    for (q, dimension, seed) in
        (0..4).flat_map(|seed| [(5, 16, seed), (8, 12, seed), (13, 10, seed)])
    {
        canonize_images(&code(self_dual(&field(q), dimension, seed)), 1);
    }
}

#[test]
fn under_the_forced_plans() {
    let mut objects = Vec::new();
    for (q, k) in [4, 5, 8, 9, 13]
        .into_iter()
        .flat_map(|q| (3..6).map(move |k| (q, k)))
    {
        let (field, prime) = (field(q), field(field(q).characteristic()));
        let small = random::matrix(&prime, k, 2 * k + 1, &mut rng(1)).unwrap();
        objects.extend([
            code(self_dual(&field, k, 1)),
            code(Matrix::from_rows(&field, small.to_rows()).unwrap()),
            circulant(q, 1, 2, k),
            circulant(q, 2, 1, k),
            reed_solomon(q, q as usize, k - 1),
        ]);
    }
    let options = Canonizer::builder().limits(Limits::new().nodes(3000));
    let mut undecided = 0;
    for (_, options) in options.forced_plans() {
        let mut canonizer = options.build();
        for object in &objects {
            match checks::invariance(&mut canonizer, object, &mut rng(0)) {
                Err(Fault::Stopped(_)) => undecided += 1,
                outcome => drop(passed(object, outcome)),
            }
        }
    }
    assert!(undecided < 20, "{undecided} objects were left undecided");
}
