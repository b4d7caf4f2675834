//! `unique`.

use std::collections::BTreeMap;

use crate::{all_matrices, file, run, succeed};

#[test]
fn the_first_of_each_class_comes_in_input_order() {
    let input = all_matrices(6).concat();
    let keys = succeed("canon --keys -", &input).stdout;
    let mut classes: BTreeMap<&str, (usize, u64)> = BTreeMap::new();
    for (index, key) in keys.lines().enumerate() {
        classes.entry(key).or_insert((index, 0)).1 += 1;
    }
    let mut classes: Vec<_> = classes
        .into_iter()
        .map(|(key, (first, size))| (first, size, key))
        .collect();
    classes.sort_unstable();
    // There are 1, 6 and 16 binary codes of length 6 and dimension 0, 1 and 2.
    assert_eq!(classes.len(), 23);

    let firsts = succeed("unique --threads 3 -", &input).json();
    let counted = succeed("unique --count -", &input).json();
    assert_eq!((firsts.len(), counted.len()), (23, 23));
    for ((first, counted), (index, size, _)) in firsts.iter().zip(&counted).zip(&classes) {
        assert_eq!(first["name"], index.to_string());
        assert_eq!(
            (&counted["object"], counted["count"].as_u64()),
            (first, Some(*size))
        );
    }
    let lines: String = classes
        .iter()
        .map(|(_, size, key)| format!("{size} {key}\n"))
        .collect();
    assert_eq!(succeed("unique --count --keys -", &input).stdout, lines);
}

#[test]
fn merged_shards_equal_the_whole() {
    let lines = all_matrices(5);
    for flags in [
        "",
        "--count",
        "--keys",
        "--keys --count",
        "--count --to plain",
        "--count --to gap",
    ] {
        let unique = |input: &str| succeed(&format!("unique {flags} -"), input).stdout;
        let shards: String = lines
            .chunks(300)
            .map(|shard| unique(&shard.concat()))
            .collect();
        assert_eq!(unique(&shards), unique(&lines.concat()), "{flags}");
    }
}

#[test]
fn empty_shards_and_bad_objects_lose_nothing() {
    file("unique-empty.txt", "");
    let input = "101\n011\n\n12\n01\n\n110\n011\n\n111\n000";
    let outcome = run("unique --count unique-empty.txt -", input);
    let counts: Vec<_> = outcome
        .json()
        .iter()
        .map(|class| class["count"].as_u64())
        .collect();
    assert_eq!((outcome.status, counts), (Some(2), vec![Some(2), Some(1)]));
    assert_eq!(outcome.stderr.matches("error:").count(), 1);
}

#[test]
fn keys_of_an_older_form_version_join_their_classes() {
    // Release 0.1.0 gave this key to the Hamming code.
    let old = "1:AAIHCGEZFQ9_O4f9";
    let new = succeed("canon --keys -", crate::HAMMING).stdout;
    assert!(!new.starts_with("1:"));
    let counted = succeed("unique --count --keys -", &format!("{old}\n{new}3 {old}\n"));
    assert_eq!(counted.stdout, format!("5 {new}"));
}
