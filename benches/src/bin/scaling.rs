//! How time and memory grow with ten times the members, in the same field and dimension.
//!
//! The argument is the largest number of members.

use projcanon::{Field, Object, random};
use projcanon_benches::isolated::{self, Measurement};
use projcanon_benches::{Result, argument, seeded};

/// The order q, the dimension k, and the dimension of the members, which a code does not have.
const SHAPES: [(u32, usize, Option<usize>); 7] = [
    (2, 20, None),
    (3, 12, None),
    (4, 10, None),
    (5, 8, None),
    (2, 12, Some(3)),
    (2, 16, Some(8)),
    (4, 6, Some(2)),
];

/// Each figure is that of the fastest of so many runs.
const RUNS: usize = 3;

fn object(shape: usize, members: usize) -> Result<Object> {
    let (q, k, dimension) = SHAPES[shape];
    let (field, rng) = (&Field::new(q)?, &mut seeded());
    Ok(match dimension {
        None => random::linear_code(field, members, k, rng)?.into(),
        Some(s) => random::subspaces(field, k, s, members, rng)?.into(),
    })
}

fn main() -> Result {
    if isolated::serve(object)? {
        return Ok(());
    }
    let most = argument(100_000)?;
    for (shape, (q, k, dimension)) in SHAPES.into_iter().enumerate() {
        match dimension {
            None => println!("random codes of dimension {k} over GF({q})"),
            Some(s) => println!("random subspaces of dimension {s} in GF({q})^{k}"),
        }
        println!("  members {}  time ratio", Measurement::HEADING);
        let mut previous = None;
        for members in (2..).map(|e| 10_usize.pow(e)).take_while(|&n| n <= most) {
            let mut best = isolated::measure(shape, members)?;
            for _ in 1..RUNS {
                let run = isolated::measure(shape, members)?;
                if run.seconds < best.seconds {
                    best = run;
                }
            }
            match previous.replace(best.seconds) {
                None => println!("{members:9} {best}"),
                Some(seconds) => println!("{members:9} {best} {:11.1}", best.seconds / seconds),
            }
        }
    }
    Ok(())
}
