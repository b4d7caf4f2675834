//! Every way of listing words gives the set that the query defines.

use projcanon_refine::{Limits, Monitor, mix};

use super::all_words::AllWords;
use super::divisor::divisor;
use super::information_sets::InformationSets;
use super::{Batch, Lister, push_points};
use crate::Field;
use crate::packed::{
    Arithmetic, Binary, General, Quaternary, Ternary, Vectors, set_entry, write_support,
};
use crate::plan::{Atoms, Query};

/// The points of `count` spanning subspaces of the given dimension. `sparse` ones give light words
/// and information sets that overlap.
fn points<A: Arithmetic>(
    a: A,
    [dimension, count, width]: [usize; 3],
    sparse: bool,
    seed: u64,
) -> Vectors<A::Word> {
    let (mut columns, mut span, mut points) =
        (Vectors::default(), Vectors::default(), Vectors::default());
    columns.reset(dimension, 0);
    columns.push_units();
    for column in dimension..count * width {
        let vector = columns.push_zero();
        for row in 0..dimension {
            let x = mix(seed << 32 | (column * dimension + row) as u64);
            let kept = !sparse || x >> 62 == 0;
            set_entry(
                vector,
                row,
                if kept {
                    (x % u64::from(a.field().order())) as u16
                } else {
                    0
                },
            );
        }
        // An echelon pattern keeps the columns of a member independent.
        (0..width).for_each(|row| {
            set_entry(
                vector,
                (column / width + row) % dimension,
                (row == column % width).into(),
            )
        });
    }
    points.reset(dimension, 0);
    (0..count).for_each(|member| {
        push_points(
            a,
            columns.range(member * width..(member + 1) * width),
            &mut span,
            &mut points,
        )
    });
    points
}

/// Every word, normalized, with its weight.
fn all_words<A: Arithmetic>(
    a: A,
    points: &Vectors<A::Word>,
    monitor: &mut Monitor,
) -> Vec<(usize, Vec<A::Word>)> {
    let (mut rows, mut span, mut words) =
        (Vectors::default(), Vectors::default(), Vectors::default());
    rows.transpose_from(points, monitor).unwrap();
    words.reset(points.len(), 0);
    push_points(a, rows.words(), &mut span, &mut words);
    sorted(a, &words)
}

fn support<A: Arithmetic>(word: &[A::Word], length: usize) -> Vec<u64> {
    let mut support = vec![0; length.div_ceil(64)];
    write_support(word, &mut support);
    support
}

fn sorted<A: Arithmetic>(a: A, words: &Vectors<A::Word>) -> Vec<(usize, Vec<A::Word>)> {
    let entry = |word: &[A::Word]| {
        let mut word = word.to_vec();
        a.normalize(&mut word);
        (
            support::<A>(&word, words.rows())
                .iter()
                .map(|bits| bits.count_ones() as usize)
                .sum(),
            word,
        )
    };
    let mut list: Vec<_> = words.iter().map(entry).collect();
    list.sort_unstable();
    list
}

fn check_listers<A: Arithmetic>(a: A, shapes: &[[usize; 3]]) {
    let (limits, q) = (Limits::new(), a.field().order() as usize);
    let monitor = &mut Monitor::new(&limits);
    let mut joins = 0;
    for (&shape, seed) in shapes
        .iter()
        .flat_map(|shape| (0..4).map(move |seed| (shape, seed)))
    {
        let points = points(a, shape, seed % 2 == 0, seed);
        let atoms = Atoms {
            dimension: shape[2],
            points: points.len() / shape[1],
            weight: q.pow(shape[2] as u32 - 1),
        };
        let (words, length) = (all_words(a, &points, monitor), points.len());
        let least = words[0].0;
        for (above, up_to, wanted, most) in [
            (0, length, 1, 9999),
            (0, length, 40, 9999),
            (least, length.min(least + 3), 9999, 9999),
            (0, length, 500, 60),
        ] {
            let count = |weight: usize| {
                words
                    .iter()
                    .filter(|word| (above + 1..=weight).contains(&word.0))
                    .count()
            };
            let enough = (above..up_to)
                .find(|&weight| count(weight) >= wanted)
                .unwrap_or(up_to);
            let cutoff = (above..=enough)
                .rfind(|&weight| count(weight) <= most)
                .unwrap();
            let expected = words
                .iter()
                .filter(|word| (above + 1..=cutoff).contains(&word.0));
            for method in 0..5 {
                let mut batch = Batch::default();
                batch.reset(
                    length,
                    Query {
                        above,
                        up_to,
                        wanted,
                        most,
                        minimal: false,
                        always_joins: method > 2,
                    },
                );
                if method == 0 {
                    AllWords::default()
                        .list(a, &points, &mut batch, monitor)
                        .unwrap();
                } else {
                    let atoms = [Atoms::POINTS, atoms][method % 2];
                    let mut sets = InformationSets::default();
                    sets.list(a, &points, atoms, &mut batch, monitor).unwrap();
                    batch.compact();
                    joins += usize::from(sets.has_joined());
                }
                assert_eq!(
                    batch.cutoff, cutoff,
                    "{shape:?}, seed {seed}, method {method}"
                );
                assert!(
                    sorted(a, &batch.words).iter().eq(expected.clone()),
                    "{shape:?}, seed {seed}, method {method}"
                );
            }
        }
    }
    assert!(joins > 0 || q > 5, "no list took a join");
}

#[test]
fn listers_agree_with_the_definition() {
    let field = |q| Field::new(q).unwrap();
    check_listers(
        Binary(&field(2)),
        &[
            [5, 12, 1],
            [15, 30, 1],
            [16, 29, 1],
            [14, 150, 1],
            [15, 16, 2],
            [16, 11, 3],
        ],
    );
    check_listers(
        Ternary(&field(3)),
        &[[4, 9, 1], [10, 21, 1], [9, 70, 1], [10, 10, 2]],
    );
    check_listers(Quaternary(&field(4)), &[[8, 16, 1], [8, 9, 2]]);
    check_listers(General(&field(5)), &[[7, 15, 1], [6, 40, 1], [7, 8, 2]]);
    check_listers(General(&field(27)), &[[2, 9, 1], [4, 10, 1]]);
}

#[test]
fn minimal_words_are_those_of_minimal_support() {
    let limits = Limits::new();
    let monitor = &mut Monitor::new(&limits);
    for seed in 0..48 {
        let field = Field::new([5, 7, 8][seed % 3]).unwrap();
        let (a, dimension, length) = (
            General(&field),
            3 + seed / 3 % 4,
            [9, 13, 21, 40][seed / 12],
        );
        let points = points(a, [dimension, length, 1], seed % 2 == 0, seed as u64);
        let words = all_words(a, &points, monitor);
        let up_to = words[words.len().min(600) - 1]
            .0
            .min(length - dimension + 1)
            - 1;
        let light: Vec<_> = words.into_iter().filter(|word| word.0 <= up_to).collect();
        let supports: Vec<u64> = light
            .iter()
            .map(|word| support::<General>(&word.1, length)[0])
            .collect();
        let is_minimal = |&(_, &x): &(_, &u64)| supports.iter().all(|&y| y == x || y & !x != 0);
        let minimal: Vec<_> = light
            .into_iter()
            .zip(&supports)
            .filter(is_minimal)
            .map(|pair| pair.0)
            .collect();
        for wanted in [1, 20, 9999] {
            let (query, mut lister) = (
                Query {
                    above: 0,
                    up_to,
                    wanted,
                    most: 9999,
                    minimal: true,
                    always_joins: false,
                },
                Lister::default(),
            );
            lister
                .list(a, &points, Atoms::POINTS, query, monitor)
                .unwrap();
            let cutoff = minimal.get(wanted - 1).map_or(up_to, |word| word.0);
            let expected = minimal.iter().filter(|word| word.0 <= cutoff);
            assert!(
                sorted(a, &lister.batch.words).iter().eq(expected),
                "seed {seed}, {wanted} wanted"
            );
        }
    }
}

/// The divisors that are found for small codes, each checked against all weights.
fn divisors<A: Arithmetic>(a: A) -> Vec<usize> {
    let (limits, mut rows, mut found) = (Limits::new(), Vectors::default(), Vec::new());
    let monitor = &mut Monitor::new(&limits);
    for seed in 0..600 {
        let points = points(a, [2 + seed % 2, 4 + seed % 9, 1], false, seed as u64);
        rows.transpose_from(&points, monitor).unwrap();
        let divisor = divisor(a, &rows);
        let words = all_words(a, &points, monitor);
        assert!(words.iter().all(|word| word.0.is_multiple_of(divisor)));
        found.push(divisor);
    }
    found.sort_unstable();
    found.dedup();
    found
}

#[test]
fn divisors_divide_every_weight() {
    let field = |q| Field::new(q).unwrap();
    assert_eq!(divisors(Binary(&field(2))), [1, 2, 4]);
    assert_eq!(divisors(Ternary(&field(3))), [1, 3]);
    assert_eq!(divisors(Quaternary(&field(4))), [1, 2]);
    assert_eq!(divisors(General(&field(5))), [1]);
}
