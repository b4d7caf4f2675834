//! No damage to a text makes a reader panic or loop.

use projcanon_formats::{Format, Kind, Options, Reader};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::encodings::SAMPLES;

const PIECES: [&str; 48] = [
    "",
    "\n",
    "\n\n",
    " ",
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    "|",
    "\"",
    "\\",
    "*",
    "^",
    "-",
    "0",
    "1",
    "7",
    "4294967296",
    "é",
    "²",
    "w",
    "Z(",
    ":=",
    "=",
    "#",
    "/*",
    "?",
    "<",
    ">",
    "!",
    "X",
    ".",
    "G",
    "[]",
    "&",
    "\\\\",
    "\0",
    "$",
    "'",
    ":",
    "\t",
    "where x^2",
    " over GF(",
    "# projcanon {\"q\":2,\"kind\":\"subspaces\"}\n",
];

fn options() -> impl Strategy<Value = Options> {
    let format = prop::option::weighted(0.2, select(Format::NAMES));
    let kind = prop::option::weighted(0.2, select(Kind::NAMES));
    let q = prop::option::weighted(0.3, select(&[2, 4, 9, 13][..]));
    (format, kind, q, 0..12).prop_map(|(format, kind, q, other)| {
        Options::new()
            .format(format.map(|name| name.parse().unwrap()))
            .kind(kind.map(|name| name.parse().unwrap()))
            .q(q)
            .parity_check(other == 0)
            .transpose(other == 1)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 30_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_texts_give_objects_or_errors(
        sample in select(&SAMPLES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(&PIECES[..])), 1..6),
        options in options(),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        let mut reader = Reader::new(&bytes[..], "f", options);
        for item in reader.by_ref().take(bytes.len() + 1) {
            match item {
                Ok(record) => prop_assert!(record.into_object().is_ok()),
                Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
            }
        }
        prop_assert!(reader.next().is_none());
    }
}
