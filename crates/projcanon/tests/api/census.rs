//! For each of the other acting groups, every object of a small shape is canonized, and each class
//! must have |G| / |Aut| of them.

use std::collections::HashMap;

use projcanon::{
    AdditiveCode, Canonical, Canonize, Element, Equivalence, Field, Function, Gate, GroupOrder,
    Key, LocalGroup, Matrix, MatrixCode, Object, Relation, Subspace, SubspaceSequence,
};

use crate::support::{all_subspaces, assert_generated, field, matrix, tuples};

/// The key names the form, and the generators give the whole order.
fn check(object: &Object, result: &Canonical<Object>) {
    let key = result.key();
    assert_eq!(&key.to_string().parse::<Key>().unwrap(), key);
    assert_eq!(
        &key.decode().to_field(object.field()).unwrap(),
        result.form()
    );
    assert_eq!(&key.upgrade().unwrap(), key);
    assert_generated(object, result);
}

fn census<T: Into<Object>>(acting: GroupOrder, objects: impl IntoIterator<Item = T>) {
    let mut classes = HashMap::new();
    for object in objects.into_iter().map(Into::into) {
        let result = object.canonize().unwrap();
        assert!(result.verify(&object), "{object:?}");
        let order = result.group().order();
        let class = classes.entry(result.key().clone()).or_insert_with(|| {
            check(&object, &result);
            (order.clone(), 0)
        });
        assert_eq!(&class.0, order, "{object:?}");
        class.1 += 1;
    }
    assert!(classes.len() > 1);
    for (key, (order, size)) in classes {
        assert_eq!(&order * &size.into(), acting, "{:?}", key.decode());
    }
}

fn general_linear(k: usize, field: &Field) -> GroupOrder {
    GroupOrder::general_linear(k as u64, field.order().into())
}

fn powers(field: &Field, equivalence: Equivalence) -> u64 {
    if equivalence == Equivalence::Semilinear {
        field.degree().into()
    } else {
        1
    }
}

/// The orders are those of the local group and of the global one modulo it.
fn code_census(group: LocalGroup, orders: [u64; 2], n: usize, equivalence: Equivalence) {
    assert_eq!(
        [group.order(), group.global_index()],
        orders.map(GroupOrder::from)
    );
    let (field, s) = (group.field(), group.block_size());
    let mut acting = GroupOrder::power(orders[0], n as u64);
    acting.multiply_factorial(n as u64);
    acting *= orders[1] * powers(field, equivalence);
    let code = |rows| {
        let code = AdditiveCode::new(rows, s)
            .unwrap()
            .with_equivalence(equivalence);
        code.with_local_group(group.clone()).unwrap()
    };
    census(acting, all_subspaces(field, n * s).into_iter().map(code));
}

#[test]
fn census_of_gate_sets() {
    let gates = |local: &[Gate], global: &[Gate]| {
        let global: Vec<Matrix> = global.iter().map(|gate| gate.matrix()).collect();
        LocalGroup::from_gates(local).with_global(&global).unwrap()
    };
    for (group, orders, n) in [
        (gates(&[], &[]), [1, 1], 2),
        (gates(&[Gate::H], &[]), [2, 1], 3),
        (gates(&[Gate::S], &[]), [2, 1], 2),
        (gates(&[Gate::CycleXyz], &[]), [3, 1], 2),
        (gates(&[Gate::CycleXyz], &[Gate::H]), [3, 2], 3),
        (gates(&[], &[Gate::H, Gate::S]), [1, 6], 2),
        (gates(&[Gate::H, Gate::S], &[]), [6, 1], 2),
        (LocalGroup::zx_dualities(&field(2)), [1, 2], 3),
        (LocalGroup::zx_dualities(&field(3)), [1, 4], 2),
    ] {
        code_census(group, orders, n, Equivalence::Semilinear);
    }
}

#[test]
fn census_of_symplectic_groups() {
    let symplectic = |q| LocalGroup::symplectic(&field(q));
    let similitudes = symplectic(5)
        .with_global(&[matrix(5, &[[1, 0], [0, 2]])])
        .unwrap();
    code_census(symplectic(3), [24, 1], 2, Equivalence::Semilinear);
    code_census(symplectic(4), [60, 1], 2, Equivalence::Semilinear);
    code_census(symplectic(4), [60, 1], 2, Equivalence::Linear);
    code_census(symplectic(5), [120, 1], 2, Equivalence::Semilinear);
    code_census(similitudes, [120, 4], 2, Equivalence::Semilinear);
}

#[test]
fn census_of_scalars() {
    let scalars = |q, local: &[Element]| LocalGroup::from_scalars(&field(q), local).unwrap();
    let respelled = Field::with_modulus(9, &[1, 0, 1]).unwrap();
    for (group, orders, n) in [
        (LocalGroup::signs(&field(5)), [2, 1], 4),
        (LocalGroup::signs(&field(9)), [2, 1], 3),
        (LocalGroup::unitary(&respelled).unwrap(), [4, 1], 3),
        (LocalGroup::unitary(&field(16)).unwrap(), [5, 1], 3),
        (scalars(7, &[2]), [3, 1], 4),
        (scalars(8, &[]), [1, 1], 3),
        (
            scalars(13, &[3])
                .with_global(&[matrix(13, &[[12]])])
                .unwrap(),
            [3, 2],
            3,
        ),
    ] {
        code_census(group, orders, n, Equivalence::Semilinear);
    }
}

#[test]
fn census_of_dualities() {
    for (q, k, members) in [(2, 3, 3), (3, 3, 2), (4, 2, 3), (2, 1, 2)] {
        let (field, mut objects) = (field(q), Vec::new());
        let all: Vec<Subspace> = all_subspaces(&field, k)
            .into_iter()
            .map(Subspace::span)
            .collect();
        for choice in tuples(all.len() as u64, members).filter(|choice| choice.is_sorted()) {
            let members = choice.iter().map(|&i| &all[i as usize]);
            objects.push(
                SubspaceSequence::from_members(&field, k, members)
                    .unwrap()
                    .up_to_duality()
                    .unwrap(),
            );
        }
        census(
            &general_linear(k, &field) * &(2 * u64::from(field.degree())).into(),
            objects,
        );
    }
}

#[test]
fn census_of_matrix_codes() {
    use Equivalence::{Linear, Semilinear};
    for (q, shape, turns, equivalence) in [
        (2, [2, 3], 1, Semilinear),
        (2, [2, 2], 2, Semilinear),
        (3, [2, 2], 2, Semilinear),
        (4, [2, 2], 1, Semilinear),
        (4, [2, 2], 2, Linear),
        (5, [2, 2], 2, Semilinear),
        (9, [2, 1], 1, Semilinear),
    ] {
        let field = field(q);
        let mut acting = &general_linear(shape[0], &field) * &general_linear(shape[1], &field);
        acting *= turns * powers(&field, equivalence);
        let code = |rows| {
            let code = MatrixCode::from_generator(rows, shape)?.with_equivalence(equivalence)?;
            if turns == 2 {
                code.with_transposition()
            } else {
                Ok(code)
            }
        };
        census(
            acting,
            all_subspaces(&field, shape[0] * shape[1])
                .into_iter()
                .map(|rows| code(rows).unwrap()),
        );
    }
}

#[test]
fn census_of_functions() {
    for (q, n, m) in [(2u64, 2, 2), (2, 3, 1), (3, 1, 2)] {
        let (field, count) = (field(q as u32), q.pow(n as u32) as usize);
        for (relation, free) in [
            (Relation::Ea, n * m + n + m),
            (Relation::Affine, n + m),
            (Relation::Linear, 0),
        ] {
            let mut acting = &general_linear(n, &field) * &general_linear(m, &field);
            acting.multiply_power(q, free as u64);
            let function =
                |table: Vec<u64>| Function::from_table(&field, n, m, &table, relation).unwrap();
            census(acting, tuples(q.pow(m as u32), count).map(function));
        }
    }
    for (q, n, m) in [(2u64, 2, 2), (3, 1, 2)] {
        let (field, mut acting) = (
            field(q as u32),
            GroupOrder::general_linear((n + m) as u64, q),
        );
        acting.multiply_power(q, (n + m) as u64);
        let graphs = tuples(q.pow((n + m) as u32), q.pow(n as u32) as usize);
        let graphs = graphs.filter(|graph| graph.is_sorted_by(|a, b| a < b));
        census(
            acting,
            graphs.map(|graph| Function::from_graph(&field, n, m, &graph, Relation::Ccz).unwrap()),
        );
    }
}
