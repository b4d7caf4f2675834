//! Small inputs that ask for much.

use std::io::repeat;

use projcanon_formats::ErrorKind::{Invalid, Limit, Syntax};
use projcanon_formats::{Format, Reader};

use crate::{none, q, refuses};

#[test]
fn a_header_cannot_demand_a_large_matrix() {
    let market = |sizes| format!("%%MatrixMarket matrix coordinate integer general\n{sizes}");
    refuses(
        none(),
        Limit,
        &[
            (
                r#"{"kind": "linear", "q": 2, "n": 1000000000000, "generator": []}"#,
                "limit",
            ),
            (
                r#"{"kind": "linear", "q": 2, "n": 99999999999999999999999, "generator": []}"#,
                "limit",
            ),
            (
                r#"{"kind": "additive", "q": 2, "s": 4000000, "n": 4000000, "generator": []}"#,
                "limit",
            ),
            (
                r#"{"kind": "subspaces", "q": 2, "k": 100000, "multisets": []}"#,
                "limit",
            ),
            (
                r#"{"kind": "linear", "q": 4294967298, "generator": [[1]]}"#,
                "limit",
            ),
            (&market("10000 10000 0"), "lists only 0"),
            (
                &market("99999999999999999999 99999999999999999999 1"),
                "limit",
            ),
            (&market("1 1 99999999999"), "limit"),
            ("? 100000 100000 2\n1", "limit"),
            (":~~~~~~~~", "limit"),
            (":~B??", "limit"),
            ("X0*Z99999999999999999999999", "limit"),
            (&"X0*Z1000000\n".repeat(20), "limit"),
            ("Matrix(GF(2), 99999999999, 99999999999, [1]);", "limit"),
            ("[99999999999, 0] Linear Code over GF(2)", "limit"),
            ("F := GF(2^99999);", "limit"),
        ],
    );
    refuses(
        none().format(Format::Alist),
        Limit,
        &[("99999999 99999999\n1 1", "limit")],
    );
    refuses(
        none().format(Format::Alist),
        Syntax,
        &[("10000 10000\n1 1\n1 1", "ends before")],
    );
    refuses(
        none().format(Format::Graph6),
        Syntax,
        &[("~~~~~~~~", "needs")],
    );
    refuses(none(), Invalid, &[("? 10000 10000 2\n1", "rows")]);
    refuses(none().qubits(usize::MAX), Limit, &[("X0", "limit")]);
}

#[test]
fn a_dual_cannot_be_huge() {
    let zero = r#"{"kind": "linear", "q": 3, "n": 10000, "generator": []}"#;
    refuses(
        q(3).parity_check(true),
        Limit,
        &[(zero, "limit"), (&"1".repeat(100_000), "limit")],
    );
}

#[test]
fn nesting_is_bounded() {
    let deep = |open: &str| open.repeat(100_000);
    refuses(
        q(4),
        Limit,
        &[
            (&deep("["), "nested"),
            (&deep("("), "nested"),
            (&deep("matrix("), "nested"),
            (&format!("1 w*{}", deep("(")), "nested"),
            (&format!("F := {}", deep("GF(")), "nested"),
            (&format!("F := GF(4);\n[1, {}1]", deep("F!")), "nested"),
            (&format!("{{\"name\": {}", deep("[")), "nested"),
            (&format!("{{\"x\": {}", deep("{\"object\":")), "nested"),
        ],
    );
    let chain: String = (0..200)
        .map(|i| format!("L{} := [L{i}];\n", i + 1))
        .collect();
    refuses(
        q(4),
        Limit,
        &[(&format!("L0 := [[1]];\n{chain}"), "nested")],
    );
}

#[test]
fn variables_cannot_multiply_a_matrix() {
    let doubling: String = (0..25)
        .map(|i| format!("L{} := [L{i}, L{i}];\n", i + 1))
        .collect();
    refuses(
        none(),
        Limit,
        &[(&format!("L0 := [[1]];\n{doubling}"), "limit")],
    );
    let repeated = format!(
        "r := [{}1];\nG := [{}r];",
        "1,".repeat(20_000),
        "r,".repeat(5_000)
    );
    refuses(none(), Limit, &[(&repeated, "limit")]);
}

#[test]
fn a_list_cannot_hold_too_many_objects_at_once() {
    refuses(
        none(),
        Limit,
        &[(&format!("[{}]", "[],".repeat(1 << 20)), "limit")],
    );
}

#[test]
fn endless_input_ends() {
    let mut reader = Reader::new(repeat(b'1'), "f", none());
    assert_eq!(reader.next().unwrap().unwrap_err().kind(), Limit);
    assert!(reader.next().is_none());
}
