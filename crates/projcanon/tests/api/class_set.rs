//! Isomorph rejection.

use projcanon::{Canonize, Canonizer, ClassSet, Equivalence, Error, Limits, Stopped, families};

use crate::keys::old_key;
use crate::support::{Dice, field, linear};

#[test]
fn it_counts_the_words_of_each_weight() {
    let mut classes = ClassSet::new();
    let code = |word: u16| linear(2, &[[0, 1, 2, 3].map(|i| word >> i & 1)]);
    let new: Vec<u16> = (0..16)
        .filter(|&word| classes.insert(&code(word)).unwrap())
        .collect();
    assert_eq!(new, [0, 1, 3, 7, 15]);
    assert_eq!(classes.counts(), [1, 4, 6, 4, 1]);
    assert_eq!(classes.find(&code(10)), Ok(Some(2)));
    assert_eq!(classes.keys()[2], code(10).key().unwrap());
    assert_eq!(classes.contains(&linear(2, &[[1, 1]])), Ok(false));
}

#[test]
fn a_batch_is_the_same_as_one_by_one() {
    let mut dice = Dice(1);
    let codes: Vec<_> = (0..3000).map(|_| dice.linear(&field(3), 7, 3)).collect();
    let (mut single, mut batched) = (ClassSet::new(), ClassSet::new());
    let expected: Vec<_> = codes.iter().map(|code| single.insert(code)).collect();
    let outcomes = codes
        .chunks(1700)
        .flat_map(|batch| batched.insert_batch(batch));
    assert_eq!(outcomes.collect::<Vec<_>>(), expected);
    assert_eq!(
        (batched.keys(), batched.counts()),
        (single.keys(), single.counts())
    );
    assert!(single.len() > 20);
}

#[test]
fn a_failure_in_a_batch_loses_nothing_else() {
    let canonizer = Canonizer::builder().limits(Limits::new().nodes(4)).build();
    let mut classes = ClassSet::with_canonizer(canonizer);
    let small = linear(2, &[[1]]);
    let unscaled = small.clone().with_equivalence(Equivalence::Permutation);
    let batch = [
        small.clone(),
        families::extended_binary_golay(),
        unscaled,
        small,
    ];
    let difference = "acting group";
    let expected = [
        Ok(true),
        Err(Error::Stopped(Stopped::Nodes)),
        Err(Error::Incomparable { difference }),
        Ok(false),
    ];
    assert_eq!(classes.insert_batch(&batch), expected);
    assert_eq!(classes.counts(), [2]);
    assert_eq!(classes.contains(&batch[2]), expected[2]);
}

#[test]
fn keys_of_both_versions_count_each_class_once() {
    let mut classes = ClassSet::new();
    assert_eq!(classes.insert_key(old_key(1)), Ok(true));
    assert_eq!(classes.insert(&linear(3, &[[1, 2]])), Ok(false));
    assert_eq!(classes.insert(&linear(3, &[[0, 1]])), Ok(true));
    assert_eq!(classes.insert_key(old_key(0)), Ok(false));
    assert_eq!(classes.find_key(&old_key(2)), Ok(Some(0)));
    assert_eq!(classes.counts(), [2, 2]);
}

#[test]
fn sets_give_indices_and_merge_with_their_counts() {
    let fill = |words: &[[u16; 2]]| {
        let mut classes = ClassSet::new();
        let insert = |word: &[u16; 2]| classes.insert_indexed(&linear(2, &[*word])).unwrap();
        let indices: Vec<usize> = words.iter().map(insert).collect();
        (classes, indices)
    };
    let (mut first, indices) = fill(&[[1, 0], [1, 1], [0, 1]]);
    assert_eq!(indices, [0, 1, 0]);
    assert_eq!(
        first.merge(&fill(&[[0, 0], [1, 1], [1, 1]]).0),
        Ok(vec![2, 1])
    );
    assert_eq!(first.counts(), [2, 3, 1]);

    let mut other = ClassSet::new();
    other.insert(&families::toric(2).unwrap()).unwrap();
    assert_eq!(
        first.merge(&other),
        Err(Error::Incomparable { difference: "kind" })
    );
    assert_eq!(first.counts(), [2, 3, 1]);
}
