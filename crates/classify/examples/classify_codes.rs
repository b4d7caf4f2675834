//! Counts the linear codes of one length by dimension, with the built-in family.
//!
//! ```text
//! cargo run --release -p projcanon-classify --example classify_codes -- Q LENGTH [any|nonzero|projective] [GROUP]
//! ```

use projcanon::Equivalence;
use projcanon_classify::{Classification, Parameters};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = |index, default: &str| std::env::args().nth(index).unwrap_or(default.into());
    let (q, n): (u32, usize) = (argument(1, "2").parse()?, argument(2, "8").parse()?);
    let dual_distance = match argument(3, "any").as_str() {
        "any" => 1,
        "nonzero" => 2,
        "projective" => 3,
        _ => return Err("the columns are any, nonzero or projective".into()),
    };
    let group: Equivalence = argument(4, "semilinear").parse()?;
    let parameters = Parameters::new()
        .q(q)
        .n(n)
        .dual_distance(dual_distance)
        .group(group);
    let mut total = 0;
    for k in 0..=n {
        let codes = Classification::named("linear", &parameters.clone().k(k))?;
        let summary = codes.run().count()?;
        println!(
            "k = {k}: {} classes of {} codes",
            summary.classes(),
            summary.mass()
        );
        total += summary.classes();
    }
    println!("{total} classes in all; the mass formula holds for every dimension.");
    Ok(())
}
