//! Whole objects: known groups, a census, and refusals.

use std::collections::BTreeMap;

use crate::reference::{are_equivalent, canonize, group_order};
use crate::{
    AdditiveCode, Element, Equivalence, Error, Field, GroupOrder, Limits, LinearCode, Matrix,
    Object, Stopped, SubspaceSequence,
};

fn order(object: impl Into<Object>) -> GroupOrder {
    group_order(&object.into(), &Limits::new()).unwrap()
}

fn hexacode() -> LinearCode {
    let rows = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]];
    LinearCode::from_rows(&Field::new(4).unwrap(), rows).unwrap()
}

#[test]
fn the_hexacode_under_each_group() {
    let under = |equivalence| order(hexacode().with_equivalence(equivalence));
    assert_eq!(under(Equivalence::Semilinear), 2160.into());
    assert_eq!(under(Equivalence::Linear), 1080.into());
    assert_eq!(
        order(AdditiveCode::from_linear(&hexacode(), 2).unwrap()),
        2160.into()
    );
}

#[test]
fn empty_objects_have_the_whole_group() {
    let field = Field::new(4).unwrap();
    assert_eq!(order(LinearCode::zero(&field, 2).unwrap()), 36.into());
    for k in 0..4 {
        let nothing = SubspaceSequence::from_rows(&field, k, [[[[0; 0]; 0]; 0]]).unwrap();
        assert_eq!(
            order(nothing),
            &GroupOrder::general_linear(k as u64, 4) * &2.into()
        );
    }
}

/// Sorts all codes of dimension 2 with four columns into classes, which must have |G|/|Aut| members.
#[test]
fn classes_have_their_full_size() {
    let shapes = [
        (4, 1, Equivalence::Semilinear, 81 * 24 * 2),
        (3, 1, Equivalence::Permutation, 24),
        (3, 2, Equivalence::Linear, 48 * 48 * 2),
        (3, 2, Equivalence::Permutation, 2),
    ];
    for (q, block, equivalence, group) in shapes {
        let field = Field::new(q).unwrap();
        let mut classes: BTreeMap<_, (Object, u64)> = BTreeMap::new();
        for number in 0..q.pow(8) {
            let digit = |row, column| (number / q.pow((4 * row + column) as u32) % q) as Element;
            let matrix = Matrix::from_fn(&field, 2, 4, digit);
            if matrix.rank() < 2 || matrix.rref() != matrix {
                continue;
            }
            let code = AdditiveCode::new(matrix, block).unwrap();
            let code = Object::from(code.with_equivalence(equivalence));
            let result = canonize(&code, &Limits::new()).unwrap();
            assert!(result.verify(&code), "{code:?}");
            classes.entry(result.into_key()).or_insert((code, 0)).1 += 1;
        }
        for (code, size) in classes.into_values() {
            assert_eq!(&order(code) * &size.into(), group.into());
        }
    }
}

#[test]
fn what_cannot_be_answered_is_refused() {
    let limits = Limits::new();
    let large = LinearCode::new(Matrix::identity(&Field::binary(), 100)).unwrap();
    let refusal = group_order(&large.into(), &limits);
    assert!(matches!(refusal, Err(Error::TooLarge { .. })));

    let code = Object::from(hexacode());
    let stopped = group_order(&code, &Limits::new().nodes(1));
    assert_eq!(stopped, Err(Stopped::Nodes.into()));
    let linear = hexacode().with_equivalence(Equivalence::Linear).into();
    let verdict = are_equivalent(&code, &linear, &limits);
    assert!(matches!(verdict, Err(Error::Incomparable { .. })));
}
