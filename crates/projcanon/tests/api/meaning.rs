//! What a group means: logical actions, local bases, summands, stabilizers and orbits of words.

use std::collections::HashSet;

use projcanon::{
    AdditiveCode, Canonize, CodeMap, Element, Function, Gate, GroupElement, Matrix, Object,
    Permutation, Relation, SignedCode, StabilizerCode, Subgroup, SubsystemCode, families,
};

use crate::support::{Dice, all_subspaces, field, gabidulin, linear, matrix, tuples};

/// All elements of the group that some maps generate, unless there are no maps.
fn closure<M: GroupElement>(generators: &[M]) -> HashSet<M> {
    let (mut all, mut unvisited) = (HashSet::new(), generators.to_vec());
    while let Some(map) = unvisited.pop() {
        if all.insert(map.clone()) {
            unvisited.extend(generators.iter().map(|other| other.compose(&map).unwrap()));
        }
    }
    all
}

type Test<'a> = &'a dyn Fn(&SubsystemCode) -> bool;

fn subsystem_codes(q: u32, n: usize) -> impl Iterator<Item = SubsystemCode> {
    let code = |rows| AdditiveCode::new(rows, 2).unwrap().try_into().unwrap();
    all_subspaces(&field(q), 2 * n).into_iter().map(code)
}

#[test]
fn logical_maps_move_the_operators_and_generate_the_stated_order() {
    let small = [(2, 3, 23), (3, 2, 3), (4, 2, 31)]
        .map(|(q, n, step)| subsystem_codes(q, n).skip(1).step_by(step));
    let known = [["XXXXXX", "ZZZZZZ"], ["XXXXII", "ZZZZII"]]
        .map(|rows| SubsystemCode::from_paulis(rows).unwrap());
    for code in small
        .into_iter()
        .flatten()
        .chain(known)
        .chain([families::toric(3).unwrap().into()])
    {
        let (result, operators) = (code.canonize().unwrap(), code.logical_operators());
        let (maps, stabilizer) = (result.group().logical_maps().unwrap(), code.stabilizer());
        assert_eq!(operators.rows(), 2 * code.logical_qudits());
        for (map, logical) in result.group().generators().iter().zip(&maps) {
            for j in 0..operators.rows() {
                let mut rest = map.apply_to_word(&operators.row(j)).unwrap();
                let stated = operators.combine_rows(&logical.matrix().column(j)).unwrap();
                code.field()
                    .add_scaled(&mut rest, code.field().neg(1), &stated);
                assert!(
                    projcanon::Subspace::span(stabilizer.generator().clone())
                        .contains_vector(&rest)
                );
            }
        }
        let expected = if operators.rows() == 0 {
            1
        } else {
            closure(&maps).len().max(1) as u64
        };
        assert_eq!(
            result.group().logical_order(),
            Ok(expected.into()),
            "{code:?}"
        );
    }
    let general = AdditiveCode::zero(&field(3), 1, 2)
        .unwrap()
        .canonize()
        .unwrap();
    assert!(general.group().logical_order().is_err());
}

#[test]
fn local_bases_are_found_exactly_when_some_gates_give_them() {
    for (q, n, step) in [(2, 3, 7), (3, 2, 5)] {
        let field = field(q);
        let entries = |block: Vec<u64>| block.into_iter().map(|x| x as Element).collect::<Vec<_>>();
        let is_gate = |block: &Vec<Element>| {
            Matrix::from_entries(&field, 2, 2, block)
                .unwrap()
                .determinant()
                == Ok(1)
        };
        let gates: Vec<Vec<Element>> = tuples(q.into(), 4).map(entries).filter(is_gate).collect();
        let map = |blocks: Vec<Element>| {
            CodeMap::new(&field, 2, Permutation::identity(n), blocks, 0).unwrap()
        };
        let choice = |choice: Vec<u64>| {
            map(choice
                .iter()
                .flat_map(|&i| gates[i as usize].clone())
                .collect())
        };
        let all: Vec<CodeMap> = tuples(gates.len() as u64, n).map(choice).collect();
        let is_css = |code: &SubsystemCode| {
            let rank = |part: usize| {
                code.generator()
                    .select_columns((part..2 * n).step_by(2))
                    .rank()
            };
            rank(0) + rank(1) == code.generator().rows()
        };
        let cycle = map([1, 1, 1, 0].repeat(n));
        let is_linear = |code: &SubsystemCode| q == 2 && code.is_fixed_by(&cycle);
        for code in subsystem_codes(q, n).step_by(step) {
            let tests: [(_, Test); 2] =
                [(code.css_gates(), &is_css), (code.f4_gates(), &is_linear)];
            for (found, holds) in tests {
                let works = |map: &CodeMap| holds(&code.image(map).unwrap());
                assert_eq!(found.is_some(), all.iter().any(works), "{code:?}");
                assert!(found.is_none_or(|map| all.contains(&map)
                    && works(&map)
                    && map.is_identity() == holds(&code)));
            }
        }
    }
    let five = StabilizerCode::from_paulis(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]).unwrap();
    assert!(five.css_gates().is_none() && five.f4_gates().is_some());
}

#[test]
fn circuits_repair_the_signs() {
    let signed = |strings: &[&str]| SignedCode::from_paulis(strings).unwrap();
    let gates = |gate: Gate| {
        CodeMap::new(
            &field(2),
            2,
            Permutation::identity(1),
            gate.matrix().to_rows().concat(),
            0,
        )
        .unwrap()
    };
    // H takes Y to -Y, and S takes X to Y.
    assert_eq!(
        signed(&["Y"]).circuit(&gates(Gate::H)).unwrap().to_string(),
        "H 0\nX 0\n"
    );
    let onto = |target| signed(&["X"]).circuit_onto(&gates(Gate::S), &signed(&[target]));
    assert_eq!(
        (
            onto("Y").unwrap().corrections(),
            onto("-Y").unwrap().corrections()
        ),
        ("I", "X")
    );
    assert!(onto("Z").is_err());
    assert!(SignedCode::from_paulis(["XX", "ZZ", "-YY"]).is_ok());
    assert!(SignedCode::from_paulis(["XX", "ZZ", "YY"]).is_err());
}

#[test]
fn summands_come_with_their_multiplicities() {
    let (pair, other) = (linear(3, &[[1, 2]]), linear(3, &[[1, 0, 1], [0, 1, 1]]));
    let sum = [&other, &pair, &linear(3, &[[0]])]
        .into_iter()
        .fold(pair.clone(), |sum, part| sum.direct_sum(part).unwrap());
    let summands = sum.canonize().unwrap().group().summands();
    let found: Vec<_> = summands
        .iter()
        .map(|each| (each.length(), each.dimension(), each.multiplicity()))
        .collect();
    assert_eq!(found, [(2, 1, 2), (3, 2, 1), (1, 0, 1)]);
    assert_eq!(summands[0].copies(), [[0, 1], [5, 6]]);
}

#[test]
fn stabilizers_are_the_elements_that_fix() {
    fn is<M: GroupElement>(found: Subgroup<M>, all: &HashSet<M>, fixes: impl Fn(&M) -> bool) {
        let expected: HashSet<M> = all.iter().filter(|map| fixes(map)).cloned().collect();
        assert_eq!(found.order(), &(expected.len() as u64).into());
        assert!(expected.len() == 1 || closure(found.generators()) == expected);
    }
    let result = families::hexacode().canonize().unwrap();
    let (group, all) = (result.group(), closure(result.group().generators()));
    let image = |map: &CodeMap, i| map.permutation().image(i);
    is(group.stabilizer(&[4, 1]).unwrap(), &all, |map| {
        image(map, 1) == 1 && image(map, 4) == 4
    });
    is(group.set_stabilizer(&[4, 1]).unwrap(), &all, |map| {
        [1, 4]
            .map(|i| image(map, i))
            .iter()
            .all(|i| [1, 4].contains(i))
    });
    for word in [[1, 0, 0, 1, 2, 2], [1; 6], [0; 6], [3, 2, 1, 1, 0, 1]] {
        is(group.word_stabilizer(&word).unwrap(), &all, |map| {
            map.apply_to_word(&word).unwrap() == word
        });
    }
    assert_eq!(
        group.stabilizer(&[2]).unwrap().orbits(),
        [vec![0, 1, 3, 4, 5], vec![2]]
    );
    assert!(group.stabilizer(&[6]).is_err() && group.word_stabilizer(&[4; 6]).is_err());

    let spread = families::desarguesian_spread(&field(2), 4, 2).unwrap();
    let (result, member) = (spread.canonize().unwrap(), spread.member(3));
    is(
        result.group().stabilizer(&[3]).unwrap(),
        &closure(result.group().generators()),
        |map| map.apply_to_subspace(&member).unwrap() == member,
    );

    let cube =
        Function::from_table(&field(2), 3, 3, &[0, 1, 3, 4, 5, 6, 7, 2], Relation::Ea).unwrap();
    let (result, point) = (cube.canonize().unwrap(), cube.points().row(5));
    is(
        result.group().stabilizer(&[5]).unwrap(),
        &closure(result.group().generators()),
        |map| map.apply_to_vector(&point).unwrap() == point,
    );

    let (result, one) = (
        gabidulin(2, 3, 1).canonize().unwrap(),
        Matrix::identity(&field(2), 3),
    );
    let found = result
        .group()
        .word_stabilizer(&one.to_rows().concat())
        .unwrap();
    is(found, &closure(result.group().generators()), |map| {
        map.apply_to_matrix(&one).unwrap() == one
    });
}

#[test]
fn word_orbits_partition_the_words_of_a_weight() {
    let sizes = |object: Object, weight| {
        let orbits = object
            .canonize()
            .unwrap()
            .group()
            .word_orbits(weight)
            .unwrap();
        orbits.iter().map(|orbit| orbit.size()).collect::<Vec<_>>()
    };
    assert_eq!(sizes(families::hexacode().into(), 4), [45]);
    assert_eq!(sizes(families::extended_ternary_golay().into(), 9), [440]);
    assert_eq!(
        sizes(
            linear(2, &[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1]]).into(),
            2
        ),
        [1, 1]
    );
    assert_eq!(
        sizes(gabidulin(2, 4, 2).into(), 3).iter().sum::<usize>(),
        225
    );

    assert_eq!(sizes(families::toric(5).unwrap().into(), 4), [50]);
    assert_eq!(sizes(families::reed_muller(2, 5).unwrap().into(), 8), [620]);

    let code = Dice(5).additive(&field(3), 7, 2, 5);
    let word = |c: Vec<u64>| {
        code.generator()
            .combine_rows(&c.iter().map(|&x| x as Element).collect::<Vec<_>>())
            .unwrap()
    };
    let weights: Vec<usize> = tuples(3, 5)
        .map(|c| word(c).chunks(2).filter(|xz| *xz != [0, 0]).count())
        .collect();
    for weight in 0..9 {
        let count = weights.iter().filter(|&&other| other == weight).count();
        assert_eq!(
            sizes(code.clone().into(), weight).iter().sum::<usize>(),
            count
        );
    }
}

#[test]
fn qudit_codes_stay_stabilizer_codes() {
    for q in [3, 4, 5, 67] {
        let upper = Dice(q.into()).matrix(&field(q), 4, 4);
        let graph = upper.sum(&upper.transpose()).unwrap();
        let state = StabilizerCode::from_xz(&Matrix::identity(&field(q), 4), &graph).unwrap();
        let result = state.canonize().unwrap();
        assert!(result.form().commutes() && result.verify(&state));
        let decoded = AdditiveCode::try_from(result.key().decode()).unwrap();
        assert_eq!(&StabilizerCode::try_from(decoded).unwrap(), result.form());
    }
    let pair = StabilizerCode::from_css(&matrix(3, &[[1, 1]]), &matrix(3, &[[1, 2]])).unwrap();
    let general = AdditiveCode::new(pair.generator().clone(), 2).unwrap();
    assert_eq!(pair.canonize().unwrap().group().order(), &48.into());
    assert_eq!(general.canonize().unwrap().group().order(), &96.into());
    assert!(
        pair.key()
            .unwrap()
            .check_comparable(&general.key().unwrap())
            .is_err()
    );
}
