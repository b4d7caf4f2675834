mod invariance;
mod orders;
mod worked_examples;

use super::representative::Representative;
use super::stabilizer::InnerStabilizer;
use crate::{Element, Field, Matrix, SemilinearMap, Subspace};

/// A representative with the given stabilizer. Members are lists of spanning vectors.
fn representative<const K: usize>(
    field: &Field,
    members: &[&[[Element; K]]],
    normals: &[[Element; K]],
    (classes, frobenius_step): (&[usize], u32),
) -> Representative {
    let span = |rows: &&[[Element; K]]| Subspace::from_rows(field, *rows).unwrap();
    Representative {
        members: members.iter().map(span).collect(),
        transporter: SemilinearMap::identity(field, K),
        normals: Matrix::from_fn(field, normals.len(), K, |row, column| normals[row][column]),
        stabilizer: InnerStabilizer {
            classes: classes.to_vec(),
            frobenius_step,
        },
    }
}
