//! Matrices as people type them, and as spreadsheets and NumPy save them.

use projcanon_formats::ErrorKind::{Ambiguous, Empty, Invalid, Syntax};
use projcanon_formats::{Format, Integers, Kind, Split};

use crate::{additive, linear, none, q, read, reads_as, refuses};

const ROWS: &str = "1 0 1 1 0 / 0 1 0 1 1";

#[test]
fn separators_and_brackets_change_nothing() {
    reads_as(
        none(),
        &[linear(2, ROWS)],
        &[
            "1 0 1 1 0\n0 1 0 1 1",
            "10110\n01011\n",
            "  1   0  1 1 0  \n\t0\t1\t0\t1\t1\t\n",
            "101 10\n010 11",
            "1,0,1,1,0\n0, 1, 0, 1, 1",
            "1,0,1,1,0,,\n0,1,0,1,1,,\n,,,,,,\n",
            ";1;0;1;1;0\n;0;1;0;1;1",
            "\"1\",\"0\",\"1\",\"1\",\"0\"\n\"0\",\"1\",\"0\",\"1\",\"1\"",
            "1.0 0.0 1.0 1.0 -0.0\n0.000e+00 1.000e+00 0 10e-1 +1",
            "1 . 1 1 .\n. 1 . 1 1",
            "1.11.\n.1.11",
            "１ ０ １ １ ０\n\x1b[1;31m0 1 0\x1b[0m 1 1",
            "[1 0 1 1 0]\n[0 1 0 1 1]",
            "(1 0 1 1 0)\n(0 1 0 1 1)",
            "[1,0,1,1,0],\n[0,1,0,1,1]",
            "[1, 0, 1,\n 1, 0]\n[0, 1, 0,\n 1, 1]",
            "[[1,0,1,1,0],[0,1,0,1,1],]",
            "[\n  [1,0,1,1,0],\n\n  [0,1,0,1,1]\n]",
            "((1,0,1,1,0),(0,1,0,1,1))",
            "{{1,0,1,1,0},{0,1,0,1,1}}",
            "return [ [1,0,1,1,0],\n [0,1,0,1,1] ];",
            "Generator matrix: [[1,0,1,1,0],[0,1,0,1,1]]",
            "G = [1 0 1 1 0; 0 1 0 1 1];",
            "G = [1 0 1 1 0]\n    [0 1 0 1 1]",
            "[[1. 0. 1.\n  1. 0.]\n [0. 1. 0.\n  1. 1.]]",
            "array([[1, 0, 1, 1, 0],\n       [0, 1, 0, 1, 1]],\n      dtype=uint8)",
            "import numpy as np\nG = np.array([[1,0,1,1,0], [0,1,0,1,1]])\nprint(G)",
            "[[ True False  True  True False]\n [False  True False  True  True]]",
            "[1 0|1 1 0]\n[---+-----]\n[0 1|0 1 1]",
            "| 1 | 0 | 1 | 1 | 0 |\n|---|---|---|---|---|\n| 0 | 1 | 0 | 1 | 1 |",
            "\\begin{pmatrix}\n1 & 0 & 1 & 1 & 0 \\\\\n0 & 1 & 0 & 1 & 1\n\\end{pmatrix}",
        ],
    );
}

#[test]
fn titles_and_comments_change_nothing() {
    let above = [
        "Hamming",
        "Code 1",
        "[5,2,3] code",
        "My code [5,2,3]",
        "G =",
        "G:",
        "G",
        "X",
        "II",
        "n=5, k=2",
        "RM(1,3) punctured",
        "5-column example (draft",
        "c1,c2,c3,c4,c5",
        "A B C D E",
        "Exported on 2024-01-02 10:30",
        "# 1 1 1 1 1",
        "// x",
        "% x",
        "/* 1 1\n1 1 */",
        "=====",
        "Übersicht",
        "[5,2,3] code over GF(2)",
        "X1,X2,X3,X4,X5",
        "Table 3.1",
        "[5,2,3]",
        "from a [[15, 7, 3]] code",
        "q=10",
        "1. First code",
    ];
    for gap in ["\n", "\n\n"] {
        let texts =
            above.map(|title| format!("{title}{gap}1 0 1 1 0 # one\n# two\n0 1 0 1 1\n\nEnd"));
        reads_as(
            none(),
            &[linear(2, ROWS)],
            &texts.each_ref().map(String::as_str),
        );
    }
}

#[test]
fn blank_lines_and_titles_end_a_matrix() {
    let two = [linear(2, "1 0 1 / 0 1 1"), linear(2, "1 1 0 / 0 0 1")];
    reads_as(
        none(),
        &two,
        &[
            "101\n011\n\n\n110\n001",
            "first\n101\n011\nsecond\n110\n001",
            "1,0,1\n0,1,1\n\n1,1,0\n0,0,1",
            "[[1,0,1],[0,1,1]]\n[[1,1,0],[0,0,1]]",
            "[[[1,0,1],[0,1,1]], [[1,1,0],[0,0,1]]]",
            "[[[1 0 1]\n  [0 1 1]]\n\n [[1 1 0]\n  [0 0 1]]]",
            "[[1 0 1]\n[0 1 1], [1 1 0]\n[0 0 1]]",
        ],
    );
    let table = "1;0;1\n0;1;1\n;;\n1;1;0\n0;0;1";
    refuses(
        none(),
        Ambiguous,
        &[
            (table, "f:3:1"),
            ("1;0;1\n\n0;1;1\n1;1;0", "f:2:1"),
            (&table.replace(";;", " "), "--split"),
        ],
    );
    reads_as(none().split(Split::BlankLines), &two, &[table]);
    let commented = "# code 1\n101\n011\n# code 2\n110\n001";
    refuses(none(), Ambiguous, &[(commented, "--split comments")]);
    reads_as(none().split(Split::Comments), &two, &[commented]);
    reads_as(
        none().split(Split::BlankLines),
        &[linear(2, "1 0 0 / 0 1 0 / 0 0 1")],
        &[commented],
    );
}

#[test]
fn double_spacing_needs_a_flag() {
    let text = "1 0 1\n\n0 1 1\n";
    refuses(
        none(),
        Ambiguous,
        &[
            (text, "--split never"),
            ("[1 0]\n\n[0 1]", "--split"),
            ("10\n\n01\n\nend", "--split"),
        ],
    );
    reads_as(
        none().split(Split::Never),
        &[linear(2, "1 0 1 / 0 1 1")],
        &[text],
    );
    let apart = [linear(2, "1 0 1"), linear(2, "0 1 1")];
    reads_as(none().split(Split::BlankLines), &apart, &[text]);
}

#[test]
fn a_damaged_row_is_never_taken_for_a_title() {
    let damaged = [
        "1 0 NA 1 0",
        "1,0,nan,1,0",
        "g2: 1 0 1 1 0",
        "1 0 1 1 0 extra",
        "1O110",
        "l0110",
        "10xx0",
        "1 0 l 1 0",
        "g = 1 0 1 1 0",
        "row2 10110",
        "#N/A,0,1,1,0",
        "1,0,,1,0",
        "1 0 0.5 1 0",
        "1 0 ... 1 0",
        "[1 0 1 1 0",
        "1 0 1 1 0]",
        "1 0 1 - 1 0",
        ",1,0,1,1,0",
        "1\t0\t\t1\t1\t0",
        "ww1ww",
        "XZZXI",
    ];
    let good = "0 1 0 1 1\n00111";
    for row in damaged {
        for text in [
            format!("{row}\n{good}"),
            format!("{good}\n{row}"),
            format!("{good}\n{row}\n{good}"),
        ] {
            let found = read(&text, q(2));
            assert!(found.iter().all(Result::is_err), "{text:?} gave {found:?}");
        }
    }
}

#[test]
fn the_field_is_never_guessed() {
    refuses(
        none(),
        Ambiguous,
        &[
            ("1 0 2", "f:1:5"),
            ("102", "--q"),
            ("1 -1", "--q"),
            ("1 w", "--q"),
            ("10 11\n11 10", "--q"),
            ("[[Z(3)^0, 0*Z(3)]]", "--q"),
            ("[[1, 0]] * Z(4)^0", "--q"),
            ("A code over GF(4)\n1 0 1", "--q 4 or --q 2"),
            ("q=3\n1 0 1", "--q 3 or --q 2"),
        ],
    );
    reads_as(
        none(),
        &[linear(3, "1 0 2")],
        &["A code over F_3\n1 0 2", "n=3, q=3\n102"],
    );
    reads_as(
        q(2),
        &[linear(2, "1 0 1")],
        &["Image of a code over GF(4)\n1 0 1"],
    );
}

#[test]
fn integers_have_several_meanings() {
    reads_as(q(5), &[linear(5, "1 4 3")], &["1 -1 -2", "1 \u{2212}1 3"]);
    reads_as(
        q(5).integers(Integers::Residue),
        &[linear(5, "1 2 3")],
        &["6 12 -7"],
    );
    reads_as(
        q(8).integers(Integers::Exponent),
        &[linear(8, "1 0 2 3")],
        &["0 -1 1 3"],
    );
    reads_as(
        q(8).integers(Integers::ShiftedExponent),
        &[linear(8, "1 0 2 3")],
        &["1 0 2 4"],
    );
    reads_as(
        q(65536),
        &[linear(65536, "1 65535 10")],
        &["1 65535 10", "1,65535,010"],
    );
    refuses(
        q(4),
        Ambiguous,
        &[("1 w 2", "--integers"), ("1 3 2\n1 w 1", "f:1:3")],
    );
    reads_as(
        q(4).integers(Integers::Residue),
        &[linear(4, "1 2 0")],
        &["1 w 2"],
    );
    refuses(q(13), Ambiguous, &[("12", "--format digits")]);
    reads_as(q(13).format(Format::Digits), &[linear(13, "1 2")], &["12"]);
    reads_as(q(13).format(Format::Csv), &[linear(13, "12")], &["12"]);
}

#[test]
fn letters_among_packed_digits_are_no_products() {
    reads_as(
        q(4),
        &[linear(4, "1 0 2 / 2 2 1")],
        &["10w\nww1", "10ω\nωω1"],
    );
    refuses(
        q(16),
        Syntax,
        &[("10a\n01a", "`10a`"), ("1a", "`1a`"), ("aa1\n101", "`aa1`")],
    );
    refuses(q(4), Syntax, &[("WwW\n101", "`WwW`")]);
    reads_as(q(9), &[linear(9, "1 6")], &["1 2w"]);
    refuses(q(5), Invalid, &[("[7,4,3]\n[1,0,1]", "f:1:1")]);
    reads_as(q(11), &[linear(11, "7 4 3")], &["[7,4,3]"]);
}

#[test]
fn errors_name_line_and_column() {
    refuses(
        q(5),
        Invalid,
        &[
            (
                "1 0 1 1\n0 1 7 2",
                "f:2:5: the entry 7 is not an element of GF(5)",
            ),
            ("title\n1011\n0172", "f:3:3"),
            ("[[1, 0],\n [0,\n  5]]", "f:3:3"),
            ("1 0 12\n0 1 11", "f:1:5"),
            ("1 0 -5", "f:1:5"),
            ("1 0 1\n0 1", "f:2:1: this row has 2 entries"),
            ("1 w", "f:1:3"),
            (",c1,c2\n0,1,0\n2,0,1", "index"),
        ],
    );
    refuses(
        none(),
        Syntax,
        &[
            ("[[1 0 ... 0 0]\n [0 1 ... 0 0]]", "leaves out"),
            ("[\n[1 0]  [1 1]\n[0 1], [0 1]\n]", "side by side"),
            ("[[1, 0],\n [0, 1]", "f:1:1: this bracket is not closed"),
            ("Only a title", "no object"),
            ("the dual of [[1,0,1],[0,1,1]]", "not understood"),
            ("1,0;0,1", "both"),
        ],
    );
    refuses(none(), Ambiguous, &[("[1 0 1\n 0 1 1]", "semicolon")]);
    refuses(none(), Empty, &[("", "empty"), (" \n# nothing\n", "empty")]);
    refuses(q(6), Invalid, &[("1 0", "prime power")]);
    refuses(q(4).modulus("x^2+1"), Invalid, &[("1 0", "reducible")]);
    refuses(none().modulus("x^2+x+1"), Ambiguous, &[("1 0", "--q")]);
}

#[test]
fn one_bad_matrix_does_not_lose_the_others() {
    for text in [
        "101\n011\n\n102\n011\n\n111\n111",
        "[[1,0,1],[0,1,1]]\n[[1,0,1],[0,\n[[1,1,1]]",
        "[[1,0,1],[0,1,1]]\n[[1,0,1],\n [0,1 1) ],\n [1,0,0]]\n[[1,1,1]]",
    ] {
        let found: Vec<_> = read(text, none()).into_iter().map(Result::ok).collect();
        assert_eq!(
            found,
            [
                Some(linear(2, "1 0 1 / 0 1 1")),
                None,
                Some(linear(2, "1 1 1"))
            ],
            "{text}"
        );
    }
}

#[test]
fn options_reshape_a_matrix() {
    reads_as(
        q(3).parity_check(true),
        &[linear(3, "1 2 0 / 0 1 2")],
        &["1 1 1"],
    );
    reads_as(
        none().transpose(true),
        &[linear(2, "1 0 1 / 0 1 1")],
        &["10\n01\n11"],
    );
    reads_as(none().s(2), &[additive(2, 2, "1 0 1 1")], &["1 0 1 1"]);
    reads_as(
        q(4).subfield(2),
        &[additive(2, 2, "1 0 0 1 1 1")],
        &["1 w w^2", "1 2 3"],
    );
    reads_as(
        q(8).modulus("x^3 + x^2 + 1"),
        &[linear(8, "1 3 2")],
        &["1 2 3", "1 w w+1"],
    );
    refuses(
        none().kind(Kind::Additive),
        Ambiguous,
        &[("1 0 1 1", "--s")],
    );
    refuses(none().s(2), Invalid, &[("1 0 1", "do not divide")]);
}
