//! An invariant of your own, for sets of lines in PG(3, q) with q odd.
//!
//! Lines in general position have no small configurations, so the search must fix several before
//! anything splits. Let [a, b] be the determinant of the bases of two lines. Whether
//! [a, b][b, c][c, a] is a square does not depend on those bases. A map of the space changes the
//! answer for all triples or for none, so the absolute value of a sum of such signs is an invariant.

use projcanon::{Canonizer, Error, Field, Matrix, Object, SubspaceSequence, YoungCoset};
use projcanon_refine::mix;

/// For each line, a hash of the sums over the triples through it and each other line.
fn two_graph(object: &Object, node: &YoungCoset) -> Vec<u64> {
    let Object::Subspaces(lines) = object else {
        unreachable!("it is given only these")
    };
    let field = lines.field();
    let bases: Vec<Matrix> = lines.members().map(|line| line.into_basis()).collect();
    let sign = |a: &Matrix, b: &Matrix| match a.stack(b).and_then(|both| both.determinant()) {
        Ok(0) | Err(_) => 0,
        Ok(x) if field.pow(x, u64::from(field.order() / 2)) == 1 => 1,
        Ok(_) => -1,
    };
    let row = |a| bases.iter().map(|b| sign(a, b)).collect();
    let signs: Vec<Vec<i64>> = bases.iter().map(row).collect();
    let key = |a: &Vec<i64>| {
        let terms = signs.iter().enumerate().map(|(index, b)| {
            let sum: i64 = a.iter().zip(b).map(|(x, y)| x * y).sum();
            mix(mix(sum.unsigned_abs()) ^ node.cell_of(index) as u64)
        });
        terms.fold(0, u64::wrapping_add)
    };
    signs.iter().map(key).collect()
}

/// The nodes of the search on 27 random lines of PG(3, 101), without the invariant and with it.
pub fn nodes() -> Result<[u64; 2], Error> {
    let entry = |at: u64| (mix(at + 1) % 101) as u16;
    let line = |line: u64| [0, 4].map(|row| [0, 1, 2, 3].map(|at| entry(8 * line + row + at)));
    let lines = SubspaceSequence::from_rows(&Field::new(101)?, 4, [(0..27).map(line)])?;
    let plain = Canonizer::new().canonize(&lines)?;
    let options = Canonizer::builder().node_invariant("two-graph", two_graph);
    let refined = options.build().canonize(&lines)?;
    assert_eq!(plain.group().order(), refined.group().order());
    Ok([plain.stats().nodes(), refined.stats().nodes()])
}

#[cfg(not(test))]
fn main() -> Result<(), Error> {
    let [plain, refined] = nodes()?;
    println!("{plain} nodes without the invariant, {refined} with it");
    Ok(())
}
