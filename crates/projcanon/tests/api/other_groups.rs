//! The other acting groups: known orders, keys, errors and random images.

use std::collections::BTreeSet;

use projcanon::{
    AdditiveCode, Canonize, Canonizer, Element, Equivalence, Error, Field, Function, Gate,
    GroupOrder, Limits, LinearCode, LocalGroup, Matrix, MatrixCode, Relation, Stopped, families,
};

use crate::support::{field, gabidulin, linear, matrix};

const RELATIONS: [Relation; 4] = [
    Relation::Ccz,
    Relation::Ea,
    Relation::Affine,
    Relation::Linear,
];

/// Pencils of 2 × 2 matrices over a field this large are solved basis by basis. Those that contain the
/// identity are told apart by the eigenvalues of their other matrices.
#[test]
fn pencils_over_larger_fields_have_their_known_groups() {
    for q in [11u32, 16] {
        let (field, r) = (field(q), u64::from(field(q).degree()));
        let has_root = |c| field.elements().any(|x| field.sub(field.mul(x, x), x) == c);
        let rootless = field.elements().find(|&c| !has_root(c)).unwrap();
        let (q, units) = (u64::from(q), u64::from(q - 1));
        let orders = [
            2 * units.pow(4),
            q * q * units.pow(3),
            2 * (q * q - 1).pow(2),
        ];
        for (second, expected) in [[1, 0, 0, 0], [0, 1, 0, 0], [0, rootless, 1, 1]]
            .into_iter()
            .zip(orders)
        {
            let code = MatrixCode::from_generator(
                Matrix::from_rows(&field, [[1, 0, 0, 1], second]).unwrap(),
                [2, 2],
            )
            .unwrap();
            assert_eq!(order(&code), expected * r);
            assert!(code.canonize().unwrap().verify(&code));
        }
    }
}

/// Without the order from EA equivalence, the search fixes three points before anything splits.
#[test]
fn affine_equivalence_of_permutations_takes_few_nodes() {
    let table: Vec<u64> = crate::support::Dice(3)
        .permutation(64)
        .images()
        .iter()
        .map(|&y| y.into())
        .collect();
    let function = Function::from_table(&field(2), 6, 6, &table, Relation::Affine).unwrap();
    assert!(
        Canonizer::builder()
            .limits(Limits::new().nodes(1000))
            .build()
            .key(&function)
            .is_ok()
    );
}

fn order(object: &impl Canonize) -> u64 {
    object.canonize().unwrap().group().order().to_u64().unwrap()
}

#[test]
fn gabidulin_codes_have_their_known_groups() {
    for (q, n, terms, powers) in [(2u32, 6, 3, 1), (3, 4, 2, 1), (4, 4, 2, 2), (2, 5, 4, 1)] {
        let (code, units) = (gabidulin(q, n, terms), u64::from(q.pow(n as u32) - 1));
        assert_eq!(order(&code), units * units * n as u64 * powers);
        assert_eq!(
            order(&code.with_equivalence(Equivalence::Linear).unwrap()),
            units * units * n as u64
        );
    }
}

#[test]
fn the_aes_inversion_has_2040_affine_self_equivalences() {
    let aes = Field::with_modulus(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap();
    let table: Vec<u64> = aes
        .elements()
        .map(|x| aes.inv(x).unwrap_or(0).into())
        .collect();
    let orders = RELATIONS
        .map(|relation| order(&Function::from_table(&field(2), 8, 8, &table, relation).unwrap()));
    assert_eq!(orders, [4080, 2040, 2040, 2040]);
}

/// The labels of this code have an orbit of 20! / 10!² under its symmetric group.
#[test]
fn long_orbits_of_determinants_give_way_to_the_listed_group() {
    let group = LocalGroup::from_scalars(&field(7), &[2]).unwrap();
    let code = |word: Vec<Element>| {
        LinearCode::from_rows(&field(7), [word])
            .unwrap()
            .with_local_group(group.clone())
            .unwrap()
    };
    let (halves, mixed) = (code([[1; 10], [3; 10]].concat()), code([2, 5].repeat(10)));
    let mut expected = GroupOrder::factorial(10).pow(2);
    expected *= 6;
    assert_eq!(halves.canonize().unwrap().group().order(), &expected);
    assert!(halves.maps_to(&halves.equivalence_to(&mixed).unwrap().unwrap(), &mixed));
}

#[test]
fn a_key_depends_on_the_group_and_not_on_its_spelling() {
    let code = families::toric(2).unwrap();
    let key = |gates: &[Gate]| {
        code.clone()
            .with_local_group(LocalGroup::from_gates(gates))
            .unwrap()
            .key()
            .unwrap()
    };
    assert_eq!(key(&[Gate::CycleXyz]), key(&[Gate::CycleZyx, Gate::I]));
    assert_eq!(key(&[Gate::H, Gate::SqrtX]), code.key().unwrap());
    assert_eq!(
        key(&[]),
        code.clone()
            .with_equivalence(Equivalence::Permutation)
            .key()
            .unwrap()
    );
    let incomparable = Err(Error::Incomparable {
        difference: "acting group",
    });
    assert_eq!(key(&[Gate::H]).same_class(&key(&[Gate::S])), incomparable);
    let transvections = [matrix(5, &[[1, 2], [0, 1]]), matrix(5, &[[1, 0], [3, 1]])];
    assert_eq!(
        LocalGroup::new(&field(5), 2, &transvections),
        Ok(LocalGroup::symplectic(&field(5)))
    );

    let function = |relation| {
        Function::from_table(&field(2), 1, 1, &[0, 1], relation)
            .unwrap()
            .key()
            .unwrap()
    };
    assert_eq!(
        RELATIONS
            .map(function)
            .into_iter()
            .collect::<BTreeSet<_>>()
            .len(),
        4
    );
    assert_eq!(
        function(Relation::Ea).same_class(&function(Relation::Affine)),
        incomparable
    );
}

#[test]
fn fixed_coordinates_leave_only_the_gates() {
    assert_eq!(
        order(&families::hexacode().with_fixed_coordinates().unwrap()),
        3
    );
    let colored = linear(2, &[[1, 1]])
        .with_colors([1, 0])
        .unwrap()
        .with_fixed_coordinates();
    assert_eq!(colored.unwrap().colors(), Some(&[2, 1][..]));
}

#[test]
fn bad_groups_and_tables_are_refused_with_their_reason() {
    fn says<T: std::fmt::Debug>(result: Result<T, Error>, reason: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    let (f2, f4) = (field(2), field(4));
    says(
        LocalGroup::new(&f2, 2, &[matrix(2, &[[1, 1], [1, 1]])]),
        "not an invertible",
    );
    says(LocalGroup::from_scalars(&f4, &[0]), "not an invertible");
    says(
        LocalGroup::from_gates(&[Gate::H]).with_global(&[Gate::S.matrix()]),
        "does not normalize",
    );
    says(LocalGroup::unitary(&field(8)), "square order");

    let shear = LocalGroup::new(&f4, 2, &[matrix(4, &[[1, 2], [0, 1]])]).unwrap();
    let zero = AdditiveCode::zero(&f4, 2, 2).unwrap();
    says(
        zero.clone().with_local_group(shear.clone()),
        "field automorphism does not keep",
    );
    let code = zero
        .with_equivalence(Equivalence::Linear)
        .with_local_group(shear)
        .unwrap();
    assert_eq!(order(&code), 8);
    says(
        code.with_equivalence(Equivalence::Semilinear).key(),
        "field automorphism does not keep",
    );

    says(
        Function::from_table(&f2, 2, 2, &[0, 1, 2], Relation::Ea),
        "3 entries, but n = 2 calls for 2^2 = 4",
    );
    says(
        Function::from_table(&f2, 1, 1, &[0, 2], Relation::Ea),
        "value 2 at 1",
    );
    says(
        Function::from_table(&f4, 1, 1, &[0; 4], Relation::Ea),
        "prime field",
    );
    says(
        Function::from_table(&f2, 40, 40, &[], Relation::Ea),
        "above the limit",
    );
    says(
        Function::from_graph(&f2, 1, 1, &[0, 2], Relation::Ea),
        "two values",
    );
    says(
        Function::from_graph(&f2, 1, 1, &[1, 1], Relation::Ccz),
        "repeated",
    );
    says(
        MatrixCode::new(&f2, [2, 3], &[])
            .unwrap()
            .with_transposition(),
        "square",
    );
}

#[test]
fn limits_hold_over_all_searches_of_an_object() {
    let code = families::toric(3)
        .unwrap()
        .with_local_group(LocalGroup::zx_dualities(&field(2)))
        .unwrap();
    let nodes = code.canonize().unwrap().stats().nodes();
    let key = |nodes| {
        Canonizer::builder()
            .limits(Limits::new().nodes(nodes))
            .build()
            .key(&code)
    };
    assert_eq!(key(nodes - 1), Err(Stopped::Nodes.into()));
    assert_eq!(key(nodes), code.key());
}

#[cfg(feature = "rand")]
#[test]
fn random_images_of_larger_objects_have_one_form() {
    use projcanon::{Object, random};
    use rand::{SeedableRng, rngs::StdRng};

    let rng = &mut StdRng::seed_from_u64(13);
    let mut objects: Vec<Object> = vec![
        gabidulin(2, 6, 2).into(),
        gabidulin(4, 3, 1)
            .with_equivalence(Equivalence::Linear)
            .unwrap()
            .into(),
    ];
    for field in [
        field(3),
        field(7),
        field(4),
        Field::with_modulus(9, &[1, 0, 1]).unwrap(),
    ] {
        for k in 1..5 {
            let part = random::additive_code(&field, 3, 2, k, rng).unwrap();
            let sum = part
                .direct_sum(&part)
                .unwrap()
                .with_colors([0, 1, 0, 1, 0, 0])
                .unwrap();
            for group in [
                LocalGroup::symplectic(&field),
                LocalGroup::zx_dualities(&field),
            ] {
                objects.push(sum.clone().with_local_group(group).unwrap().into());
            }
            objects.push(
                random::subspaces(&field, 4, 2, k + 1, rng)
                    .unwrap()
                    .up_to_duality()
                    .unwrap()
                    .into(),
            );
            let rows = random::matrix(&field, k, 9, rng).unwrap();
            objects.push(
                MatrixCode::from_generator(rows, [3, 3])
                    .unwrap()
                    .with_transposition()
                    .unwrap()
                    .into(),
            );
        }
    }
    let squares: Vec<u64> = field(27)
        .elements()
        .map(|x| field(27).mul(x, x).into())
        .collect();
    objects.extend(RELATIONS.map(|relation| {
        Function::from_table(&field(3), 3, 4, &squares, relation)
            .unwrap()
            .into()
    }));
    let wide: Vec<u64> = (0..32)
        .map(|x: u64| x.pow(5).wrapping_mul(0x9e37_79b9) % (1 << 20))
        .collect();
    let shuffled: Vec<u64> = random::permutation(32, rng)
        .unwrap()
        .images()
        .iter()
        .map(|&y| y.into())
        .collect();
    let quadratic: Vec<u64> = (0..32).map(|x| x ^ (x & x >> 1) << 3 & 31).collect();
    for (m, table) in [(20, wide), (5, shuffled), (5, quadratic)] {
        objects.extend(RELATIONS.map(|relation| {
            Function::from_table(&field(2), 5, m, &table, relation)
                .unwrap()
                .into()
        }));
    }
    for object in objects {
        let (result, image) = (object.canonize().unwrap(), random::image(&object, rng));
        let other = image.canonize().unwrap();
        assert!(result.verify(&object) && other.verify(&image), "{object:?}");
        assert_eq!(
            (other.form(), other.key(), other.group().order()),
            (result.form(), result.key(), result.group().order())
        );
        if matches!(object, Object::Matrices(_)) && object.field().order() < 8 {
            crate::support::assert_generated(&image, &other);
        }
        #[cfg(feature = "serde")]
        {
            let all = (image, other.transporter().clone());
            assert_eq!(
                all,
                postcard::from_bytes(&postcard::to_allocvec(&all).unwrap()).unwrap()
            );
            assert_eq!(
                all,
                serde_json::from_str(&serde_json::to_string(&all).unwrap()).unwrap()
            );
        }
    }
}
