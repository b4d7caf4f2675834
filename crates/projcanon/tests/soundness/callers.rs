//! A caller's invariant of the nodes, through every reduction and both searches.

use projcanon::{
    Canonize, Canonizer, CanonizerBuilder, Error, Matrix, Method, Object, YoungCoset, families,
    reference,
};

use crate::zoo::Zoo;
use crate::{checks, passed};

/// The rank of each coordinate or member together with those of the first cell.
fn ranks(object: &Object, node: &YoungCoset) -> Vec<u64> {
    let blocks = |generator: &Matrix, size: usize| {
        let columns = generator.transpose();
        (0..columns.rows() / size)
            .map(|block| columns.select_rows(block * size..(block + 1) * size))
            .collect()
    };
    let members: Vec<Matrix> = match object {
        Object::Linear(code) => blocks(code.generator(), 1),
        Object::Additive(code) => blocks(code.generator(), code.block_size()),
        Object::Subspaces(sequence) => sequence
            .members()
            .map(|member| member.into_basis())
            .collect(),
        _ => unreachable!("the zoo has three kinds"),
    };
    let first = (0..members.len()).filter(|&member| node.cell_of(member) == 0);
    let rank = |member: &Matrix| {
        first
            .clone()
            .fold(member.clone(), |sum, other| {
                sum.stack(&members[other]).unwrap()
            })
            .rank() as u64
    };
    members.iter().map(rank).collect()
}

#[test]
fn it_changes_no_group() {
    let options = Canonizer::builder().node_invariant("ranks", ranks);
    let on_members = options
        .forced_plans()
        .filter(|(name, _)| matches!(*name, "members" | "layers"))
        .map(|plan| plan.1);
    let mut canonizers: Vec<Canonizer> = on_members
        .chain([options.clone()])
        .map(CanonizerBuilder::build)
        .collect();
    let mut used = 0;
    for seed in 0..750 {
        let mut zoo = Zoo::new(seed, 2 + seed as usize % 7);
        let (object, canonizer) = (zoo.object(), &mut canonizers[seed as usize % 3]);
        let result = passed(
            &object,
            checks::forced(
                canonizer,
                &object,
                &object.canonize().unwrap(),
                &mut zoo.rng,
            ),
        );
        assert_eq!(result.key().invariant(), Some("ranks"));
        used += usize::from(
            result
                .stats()
                .methods()
                .any(|method| method == Method::CallersInvariant),
        );
    }
    assert!(used > 100, "{used} objects were searched");
}

#[test]
fn faults_are_errors() {
    let golay = families::extended_binary_golay();
    let key = |name: &str, function: fn(usize) -> Vec<u64>| {
        let options = Canonizer::builder()
            .node_invariant(name, move |_, node| function(node.representative().len()));
        options.build().key(&golay)
    };
    assert!(matches!(
        key("numbers", |count| (0..count as u64).rev().collect()),
        Err(Error::NotInvariant { .. })
    ));
    assert!(matches!(
        key("short", |count| vec![0; count - 1]),
        Err(Error::SizeMismatch { .. })
    ));
    assert!(matches!(
        key(reference::KEY_NAME, |count| vec![0; count]),
        Err(Error::Parameter { .. })
    ));
}

#[test]
fn an_invariant_of_members_says_that_it_cannot_apply_to_a_code() {
    let options =
        Canonizer::builder().invariant("zeros", |sequence| vec![0; sequence.member_count()]);
    let (mut canonizer, code) = (options.build(), families::hexacode());
    let result = canonizer.canonize(&code).unwrap();
    assert!(result.stats().ignored_invariant());
    assert_eq!(result.key(), &code.key().unwrap());
    assert!(
        !canonizer
            .canonize(&families::dual_hyperoval(3).unwrap())
            .unwrap()
            .stats()
            .ignored_invariant()
    );
}
