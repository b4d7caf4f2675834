//! Encodings, line ends, and inputs that arrive in pieces or fail.

use std::io::{self, Read};

use projcanon_formats::{ErrorKind, Reader};

use crate::{none, read};

/// One small text of each format.
pub const SAMPLES: [&str; 17] = [
    "Titel für Codes\n1 0 1\n0 1 1\n\n110\n001\n",
    "{\"kind\": \"additive\", \"q\": 3, \"s\": 1, \"name\": \"é\",\n\"generator\": [[1, 0, 2]]}\n",
    "[{\"kind\":\"subspaces\",\"q\":4,\"k\":2,\"multisets\":[[[[1,3]],[]],[]]}]",
    "F<w> := GF(4); // field\nG := Matrix(F, 1, 3,\n[F | 1, w, w^2]);\nC := LinearCode(G);\n",
    "[3, 1] Linear Code over GF(9)\n[1 a + 1 2*a]\n",
    "G := [ [ Z(2)^0,\n 0*Z(2) ] ] * One(GF(4));;\n",
    "+XZ_\n-ZXY\n\nX0*Z1\nZ0*X1\n",
    "stabilizer\n[1 1|0 0]\n[0 0|1 1]\n",
    "The $[2,1]_4$ code\n\\[ G = \\begin{array}{c|c} \\mathbf{1} &\n\\bar{\\omega} \\\\ \\end{array} \\]\n",
    "G =\n\nColumns 1 and 2\n\n1 0\n0 1\n\nColumn 3\n\n1\n1\n",
    "   0  1\n0  1  0\n1  1  1\n",
    "X checks = PauliList(['XX'])\nZ checks:\ng1 ZZ\n",
    "f = x^2 + x + 1\nF.<a> = GF(4, modulus=f)\nG = matrix(F, [[1, a]]).echelon_form()\nprint(G.rank())\n",
    "? 1 3 3 name\n102\n",
    "Dhc\n:DaY_~\n",
    "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n",
    "%%MatrixMarket matrix coordinate integer general\n% Field: GF(9)\n1 2 2\n1 1 0\n1 2 3\n",
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for text in SAMPLES {
        let expected = read(text, none());
        assert!(expected.iter().all(Result::is_ok), "{text}: {expected:?}");
        let marked = format!("\u{feff}{text}");
        for variant in [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', " \n").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            text.trim_end().into(),
            format!("```text\n{text}\n```\n").into_bytes(),
            format!("\n\n{text}\n\n\u{1a}").into_bytes(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.clone().into_bytes(),
        ] {
            assert_eq!(
                read(&variant, none()),
                expected,
                "{:?}",
                variant.escape_ascii().to_string()
            );
        }
    }
    assert_eq!(read(b"f\xfcr\n1\xa00", none()), read("1 0", none()));
}

/// Gives one byte at a time, and then the end or an error.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() && self.1 {
            return Err(io::Error::other("the disk is gone"));
        }
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn the_size_of_reads_changes_nothing() {
    for text in SAMPLES.map(|text| text.replace('\n', "\r\n")) {
        let records = Reader::new(Trickle(text.as_bytes(), false), "f", none());
        let found: Vec<_> = records
            .map(|record| Ok(record?.into_object().unwrap()))
            .collect();
        assert_eq!(found, read(&text, none()));
    }
}

#[test]
fn a_matrix_cut_off_by_a_failure_is_not_read() {
    let mut reader = Reader::new(Trickle(b"101\n011\n\n110\n", true), "f", none());
    assert_eq!(reader.next().unwrap().unwrap().rows().rows(), 2);
    assert_eq!(reader.next().unwrap().unwrap_err().kind(), ErrorKind::Io);
    assert!(reader.next().is_none());
    let found = read("101\n011\n\n110\n\0\0\0", none());
    assert!(
        matches!(&found[..], [Ok(_), Err(error)] if error.line() == Some(5)),
        "{found:?}"
    );
}

#[test]
fn other_files_are_named() {
    for (bytes, help) in [(&b"\x1f\x8b\x08\0"[..], "zcat"), (b"PK\x03\x04", "CSV")] {
        assert!(
            read(bytes, none())[0]
                .as_ref()
                .unwrap_err()
                .help()
                .unwrap()
                .contains(help)
        );
    }
}
