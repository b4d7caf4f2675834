//! The examples, at small sizes, against published counts.

#[path = "../../examples/classify_spreads.rs"]
mod spreads;

use crate::support::field;

#[test]
fn line_spreads() {
    let counts = [2, 3, 4].map(|q| spreads::classify(&field(q)).unwrap().len());
    assert_eq!(counts, [1, 2, 3]);
}
