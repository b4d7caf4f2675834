//! Classifies the permutations of n bits up to affine equivalence. For n = 4 there are 302 classes.
//!
//! Exchanges of two values lead from the identity to every permutation, and equivalent permutations
//! have equivalent neighbours. So it is enough to follow one permutation of each class.
//!
//! Usage: `sbox_classes [BITS]`

use projcanon::{Canonize, ClassSet, Error, Field, Function, GroupOrder, Relation};

/// The number of classes, and the number of permutations in them by the orders of their groups.
pub fn classify(bits: usize) -> Result<(usize, GroupOrder), Error> {
    let function =
        |table: &[u64]| Function::from_table(&Field::binary(), bits, bits, table, Relation::Affine);
    let mut affine = GroupOrder::general_linear(bits as u64, 2);
    affine.multiply_power(2, bits as u64);

    let (mut classes, mut mass) = (ClassSet::new(), GroupOrder::zero());
    let mut unvisited = vec![(0..1 << bits).collect::<Vec<u64>>()];
    classes.insert(&function(&unvisited[0])?)?;
    while let Some(table) = unvisited.pop() {
        let result = function(&table)?.canonize()?;
        let size = affine.pow(2).checked_div(result.group().order());
        mass += &size.expect("the automorphisms are a subgroup");
        for (i, j) in (0..table.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let mut neighbour = table.clone();
            neighbour.swap(i, j);
            if classes.insert(&function(&neighbour)?)? {
                unvisited.push(neighbour);
            }
        }
    }
    Ok((classes.len(), mass))
}

#[cfg(not(test))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bits = std::env::args().nth(1).map_or(Ok(4), |bits| bits.parse())?;
    if !(1..=4).contains(&bits) {
        return Err(
            "the number of bits must be 1 to 4; beyond that there are too many classes".into(),
        );
    }
    let (classes, mass) = classify(bits)?;
    println!("{classes} classes");
    println!(
        "{mass} permutations of {}",
        GroupOrder::factorial(1 << bits)
    );
    Ok(())
}
