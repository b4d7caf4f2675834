//! The annihilator of a Schur product, against all products written out.

use projcanon_linalg::{Element, Field, Matrix};

#[test]
fn the_annihilator_is_the_kernel_of_all_products() {
    let mut state = 1u64;
    for round in 0..240 {
        let field = Field::new([2, 3, 4, 7][round % 4]).unwrap();
        let (length, band) = (1 + round / 3, [2, 5, 99][round % 3]);
        // Narrow bands leave many products zero, and so a large annihilator.
        let mut matrix = |rows: usize| {
            Matrix::from_fn(&field, rows, length, |row, column| {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
                let is_kept = (column + length - row * 3 % length) % length < band;
                ((state >> 40) % u64::from(field.order())) as Element * Element::from(is_kept)
            })
        };
        let (first, second) = (matrix(round % 23), matrix(round % 17));
        let entry = |row: usize, column| {
            field.mul(
                first.get(row / second.rows(), column),
                second.get(row % second.rows(), column),
            )
        };
        let products = Matrix::from_fn(&field, first.rows() * second.rows(), length, entry);
        assert_eq!(
            first.schur_annihilator(&second),
            Ok(products.kernel()),
            "round {round}"
        );
    }
    let [short, long] = [3, 4].map(|length| Matrix::identity(&Field::binary(), length));
    assert!(short.schur_annihilator(&long).is_err());
}
