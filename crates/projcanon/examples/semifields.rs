//! Classifies the semifields of order 2^n up to isotopy. There are 3 of order 16, and 6 of order 32.
//!
//! A semifield is a spread set: an n-dimensional space of n × n matrices that are all invertible but
//! for zero. Isotopy is equivalence of these matrix codes. Each first row occurs once in a spread
//! set, so it grows from the identity by one matrix for each unit vector, with that as its first row.
//!
//! Usage: `semifields [N]`

use projcanon::{ClassSet, Error, Field, Matrix, MatrixCode};

/// A matrix is the bits of a number, row by row from the lowest.
fn is_invertible(matrix: u32, n: usize) -> bool {
    let mut basis = [0; 5];
    (0..n).all(|i| {
        let row = matrix >> (n * i) & ((1 << n) - 1);
        basis[i] = basis[..i]
            .iter()
            .fold(row, |row, other| row.min(row ^ other));
        basis[i] != 0
    })
}

/// One spread set of each class, for n from 1 to 5.
pub fn classify(n: usize) -> Result<Vec<MatrixCode>, Error> {
    // A space is the list of its matrices, in which a basis stands at the powers of 2.
    let code = |space: &Vec<u32>| {
        let entry = |row: usize, at: usize| (space[1 << row] >> at & 1) as u16;
        let rows = space.len().ilog2() as usize;
        MatrixCode::from_generator(
            Matrix::from_fn(&Field::binary(), rows, n * n, entry),
            [n, n],
        )
    };
    let mut spaces = vec![vec![0, (0..n).map(|i| 1 << (i * (n + 1))).sum()]];
    for column in 1..n {
        let (mut classes, mut larger) = (ClassSet::new(), Vec::new());
        for space in &spaces {
            for matrix in (0..1 << (n * (n - 1))).map(|rest| rest << n | 1 << column) {
                if space.iter().all(|other| is_invertible(matrix ^ other, n)) {
                    let coset = space.iter().map(|other| matrix ^ other);
                    let sum = space.iter().copied().chain(coset).collect();
                    if classes.insert(&code(&sum)?)? {
                        larger.push(sum);
                    }
                }
            }
        }
        spaces = larger;
    }
    spaces.iter().map(code).collect()
}

#[cfg(not(test))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use projcanon::Canonize;

    let n = std::env::args().nth(1).map_or(Ok(4), |n| n.parse())?;
    if !(1..=5).contains(&n) {
        return Err("n must be 1 to 5; beyond that there are too many matrices to try".into());
    }
    let semifields = classify(n)?;
    println!("{} classes", semifields.len());
    for semifield in semifields {
        println!("{} autotopisms", semifield.canonize()?.group().order());
    }
    Ok(())
}
