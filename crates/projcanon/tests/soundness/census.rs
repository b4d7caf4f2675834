//! Every object of a small shape: each class must have exactly |G| / |Aut| members.
//!
//! That alone catches a class that is split, two that are merged, and a wrong order. The reference
//! then confirms each order, and that neighbouring classes differ.

use std::cell::RefCell;
use std::collections::BTreeMap;

use projcanon::Equivalence::{self, Linear, Permutation, Semilinear};
use projcanon::{
    AdditiveCode, Canonizer, CanonizerBuilder, Element, Field, GroupOrder, Key, Limits, LinearCode,
    Matrix, Object, Subspace, SubspaceSequence, reference,
};

use crate::checks::{self, json};
use crate::{field, passed};

thread_local! {
    /// The options of the censuses of the test that is running.
    static OPTIONS: RefCell<CanonizerBuilder> = RefCell::default();
}

/// The subspaces of F_q^n of dimension k, by their reduced echelon bases.
fn grassmannian(field: &Field, n: usize, k: usize) -> Vec<Matrix> {
    let (mut bases, q) = (Vec::new(), field.order() as usize);
    for set in (0..1_u32 << n).filter(|set| set.count_ones() as usize == k) {
        let pivots: Vec<usize> = (0..n).filter(|column| set >> column & 1 == 1).collect();
        let free: usize = (0..k).map(|row| n - pivots[row] - (k - row)).sum();
        bases.extend((0..q.pow(free as u32)).map(|mut digits| {
            Matrix::from_fn(field, k, n, |row, column| {
                if column <= pivots[row] || pivots.contains(&column) {
                    return Element::from(column == pivots[row]);
                }
                let digit = digits % q;
                digits /= q;
                digit as Element
            })
        }));
    }
    bases
}

/// The multisets of `size` numbers below `bound`, as sorted lists.
fn multisets(bound: usize, size: usize) -> Vec<Vec<usize>> {
    (0..size).fold(vec![Vec::new()], |lists, _| {
        let extended = |list: Vec<usize>| {
            let least = list.last().copied().unwrap_or(0);
            (least..bound).map(move |next| [&list[..], &[next]].concat())
        };
        lists.into_iter().flat_map(extended).collect()
    })
}

/// Checks a set of objects that is closed under a group of the given order, and counts its classes.
fn census(group: &GroupOrder, objects: impl IntoIterator<Item = Object>) -> usize {
    let mut canonizer = OPTIONS.with_borrow(CanonizerBuilder::clone).build();
    let mut classes: BTreeMap<Key, (Object, GroupOrder, u64)> = BTreeMap::new();
    for object in objects {
        let result = canonizer.canonize(&object).unwrap();
        assert!(result.verify(&object), "{}", json(&object));
        let order = result.group().order();
        let class = classes.entry(result.key().clone()).or_insert_with(|| {
            passed(&object, checks::generation(&result));
            passed(&object, checks::second_opinion(&object, &result));
            (object.clone(), order.clone(), 0)
        });
        assert_eq!(&class.1, order, "{}", json(&object));
        class.2 += 1;
    }
    for (object, order, size) in classes.values() {
        assert_eq!(&(order * &(*size).into()), group, "{}", json(object));
    }
    for ((a, ..), (b, ..)) in classes.values().zip(classes.values().skip(1)).take(20) {
        assert_eq!(reference::are_equivalent(a, b, &Limits::new()), Ok(false));
    }
    classes.len()
}

fn field_automorphisms(field: &Field, equivalence: Equivalence) -> u64 {
    match equivalence {
        Semilinear => field.degree().into(),
        _ => 1,
    }
}

/// The groups that differ over this field.
fn groups(field: &Field) -> Vec<Equivalence> {
    match field.degree() {
        1 => vec![Semilinear, Permutation],
        _ => vec![Semilinear, Linear, Permutation],
    }
}

/// Counts the codes of one shape, with every way to colour their coordinates in `colors` colours.
fn codes(q: u32, [n, block, k]: [usize; 3], colors: u64, equivalence: Equivalence) -> usize {
    let field = field(q);
    let mut group = match equivalence {
        Permutation => GroupOrder::one(),
        _ => GroupOrder::general_linear(block as u64, q.into()).pow(n as u64),
    };
    group.multiply_factorial(n as u64);
    group *= field_automorphisms(&field, equivalence);
    let colorings = |generator: Matrix| {
        (0..colors.pow(n as u32)).map(move |number| {
            let digits = (0..n as u32).map(|i| number / colors.pow(i) % colors);
            let (generator, digits) = (generator.clone(), digits.collect::<Vec<_>>());
            let code: Object = match block {
                1 => LinearCode::new(generator)?.with_colors(digits)?.into(),
                _ => AdditiveCode::new(generator, block)?
                    .with_colors(digits)?
                    .into(),
            };
            code.with_equivalence(equivalence)
        })
    };
    let all = grassmannian(&field, n * block, k)
        .into_iter()
        .flat_map(colorings);
    census(&group, all.map(Result::unwrap))
}

/// Counts the sequences in F_q^k whose multisets have the given sizes and dimensions of members.
fn sequences(q: u32, k: usize, shape: &[(usize, &[usize])], equivalence: Equivalence) -> usize {
    let field = field(q);
    let mut all: Vec<Vec<Vec<Subspace>>> = vec![Vec::new()];
    for &(size, dimensions) in shape {
        let bases = dimensions.iter().flat_map(|&s| grassmannian(&field, k, s));
        let members: Vec<Subspace> = bases.map(Subspace::span).collect();
        let mut longer = Vec::new();
        for list in multisets(members.len(), size) {
            let multiset = [list.iter().map(|&i| members[i].clone()).collect()];
            longer.extend(all.iter().map(|start| [&start[..], &multiset].concat()));
        }
        all = longer;
    }
    let mut group = GroupOrder::general_linear(k as u64, q.into());
    group *= field_automorphisms(&field, equivalence);
    let object =
        |multisets| SubspaceSequence::new(&field, k, multisets)?.with_equivalence(equivalence);
    census(
        &group,
        all.into_iter()
            .map(|multisets| object(multisets).unwrap().into()),
    )
}

/// All dimensions of each shape (q, length, block size, colours), under all groups.
fn all_codes(shapes: &[(u32, usize, usize, u64)]) {
    for &(q, n, block, colors) in shapes {
        for equivalence in groups(&field(q)) {
            let count = |k| codes(q, [n, block, k], colors, equivalence);
            let counts: Vec<usize> = (0..=n * block).map(count).collect();
            assert!(counts.iter().eq(counts.iter().rev()), "duality: {counts:?}");
        }
    }
}

#[test]
fn published_counts_of_binary_codes() {
    let counts: Vec<usize> = (0..=7)
        .map(|k| codes(2, [7, 1, k], 1, Semilinear))
        .collect();
    assert_eq!(counts, [1, 7, 23, 43, 43, 23, 7, 1]);
}

#[test]
fn linear_codes() {
    all_codes(&[(2, 0, 1, 1), (2, 5, 1, 1), (3, 5, 1, 1), (4, 5, 1, 1)]);
    all_codes(&[(4, 1, 1, 1), (8, 4, 1, 1), (9, 4, 1, 1)]);
}

#[test]
fn coloured_codes() {
    all_codes(&[
        (2, 4, 1, 3),
        (3, 4, 1, 2),
        (4, 4, 1, 2),
        (8, 3, 1, 2),
        (9, 3, 1, 2),
    ]);
    all_codes(&[(2, 2, 2, 2), (4, 2, 2, 2)]);
}

#[test]
fn additive_codes() {
    all_codes(&[(2, 3, 2, 1), (2, 2, 3, 1), (3, 2, 2, 1), (4, 1, 3, 1)]);
    all_codes(&[(8, 2, 2, 1), (9, 2, 2, 1)]);
}

#[test]
fn subspaces_over_prime_fields() {
    assert_eq!(sequences(2, 4, &[(2, &[2])], Semilinear), 3);
    sequences(2, 0, &[(2, &[0]), (0, &[0])], Semilinear);
    sequences(2, 3, &[(4, &[0, 1, 2, 3])], Semilinear);
    sequences(2, 3, &[(2, &[1, 2]), (0, &[1]), (2, &[1, 2])], Semilinear);
    sequences(2, 4, &[(3, &[2])], Semilinear);
    sequences(2, 4, &[(1, &[1]), (1, &[2]), (1, &[2, 3])], Semilinear);
    sequences(3, 3, &[(3, &[1, 2])], Semilinear);
    sequences(3, 4, &[(2, &[2])], Linear);
}

#[test]
fn subspaces_over_extension_fields() {
    for equivalence in [Semilinear, Linear] {
        sequences(4, 2, &[(3, &[0, 1, 2]), (2, &[1])], equivalence);
        sequences(4, 3, &[(2, &[1]), (1, &[2])], equivalence);
        sequences(8, 2, &[(5, &[1])], equivalence);
        sequences(8, 2, &[(2, &[1]), (2, &[1])], equivalence);
        sequences(9, 2, &[(3, &[1]), (1, &[1])], equivalence);
        sequences(9, 2, &[(5, &[1])], equivalence);
    }
}

#[test]
fn under_the_forced_plans() {
    for (name, options) in Canonizer::builder().forced_plans() {
        OPTIONS.set(options);
        if matches!(name, "layers" | "members") {
            codes(2, [3, 2, 3], 1, Semilinear);
            codes(4, [2, 2, 2], 2, Semilinear);
            sequences(3, 3, &[(3, &[1, 2])], Semilinear);
        } else {
            assert_eq!(codes(2, [6, 1, 3], 1, Semilinear), 22);
            codes(4, [5, 1, 2], 1, Semilinear);
            codes(8, [4, 1, 2], 1, Semilinear);
        }
    }
    OPTIONS.set(Canonizer::builder());
}

#[test]
#[ignore = "millions of objects"]
fn larger_shapes_under_the_forced_plans() {
    for (_, options) in Canonizer::builder().forced_plans() {
        OPTIONS.set(options);
        codes(2, [4, 2, 4], 1, Semilinear);
        codes(3, [3, 2, 3], 1, Semilinear);
        codes(5, [5, 1, 2], 1, Semilinear);
        sequences(2, 4, &[(4, &[2])], Semilinear);
    }
}

#[test]
#[ignore = "millions of objects"]
fn larger_shapes() {
    all_codes(&[(2, 8, 1, 1), (3, 6, 1, 1), (4, 6, 1, 1), (8, 5, 1, 1)]);
    all_codes(&[(2, 4, 2, 1), (3, 3, 2, 1), (4, 3, 2, 1), (16, 4, 1, 1)]);
    sequences(2, 4, &[(5, &[2])], Semilinear);
    sequences(2, 4, &[(4, &[1, 2, 3])], Semilinear);
    sequences(3, 4, &[(3, &[2])], Semilinear);
    sequences(4, 3, &[(4, &[1, 2])], Semilinear);
    sequences(4, 3, &[(6, &[1])], Semilinear);
}
