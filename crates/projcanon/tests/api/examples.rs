//! The examples, against published counts.

#[path = "../../examples/sbox_classes.rs"]
mod sboxes;
#[path = "../../examples/semifields.rs"]
mod semifields;
#[path = "../../examples/skew_lines.rs"]
mod skew_lines;

use projcanon::GroupOrder;

#[test]
fn permutations_of_three_bits() {
    assert_eq!(sboxes::classify(3), Ok((4, GroupOrder::factorial(8))));
}

#[test]
#[ignore = "slow; CI runs it"]
fn permutations_of_four_bits() {
    assert_eq!(sboxes::classify(4), Ok((302, GroupOrder::factorial(16))));
}

#[test]
fn semifields_of_orders_8_and_16() {
    assert_eq!(
        [3, 4].map(|n| semifields::classify(n).unwrap().len()),
        [1, 3]
    );
}

#[test]
#[ignore = "takes minutes; run it by hand"]
fn semifields_of_order_32() {
    assert_eq!(semifields::classify(5).unwrap().len(), 6);
}

#[test]
fn an_invariant_of_lines_cuts_the_nodes_tenfold() {
    let [plain, refined] = skew_lines::nodes().unwrap();
    assert!(plain >= 10 * refined, "{plain} against {refined}");
}
