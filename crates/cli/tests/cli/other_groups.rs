//! The other equivalences, and what the command says about a group.

use serde_json::json;

use crate::{file, run, succeed};

const STEANE: &str = "IIIXXXX\nIXXIIXX\nXIXIXIX\nIIIZZZZ\nIZZIIZZ\nZIZIZIZ\n";

#[test]
fn flags_choose_the_group() {
    for (flags, input, order, words) in [
        ("--local none", STEANE, 168, "(permutations)"),
        ("--zx-dualities", STEANE, 336, "<H> on all at once"),
        ("--local C_XYZ", STEANE, 504, "on each coordinate"),
        ("--gates-only", STEANE, 6, "with colors"),
        ("--q 5 --local signs", "1 2", 4, "<4> on each coordinate"),
        ("--q 3 --format xz", "1 1 0 0\n0 0 1 2", 48, "SL(2, 3)"),
        (
            "--kind subspaces --duality",
            "1 1 0\n\n1 0 0\n0 1 0",
            16,
            "after passing to the duals",
        ),
        (
            "--shape 2x2 --transposition",
            "1 0\n0 1\n0 1\n1 1",
            36,
            "M^T",
        ),
        (
            "--relation ea",
            "{0, 1, 3, 4, 5, 6, 7, 2}",
            1344,
            "plus the shift",
        ),
    ] {
        let result = succeed(&format!("canon --json {flags} -"), input)
            .json()
            .remove(0);
        assert_eq!(result["order"], order.to_string(), "{flags}");
        let report = succeed(&format!("canon {flags} -"), input).stdout;
        assert!(report.contains(words), "{report}");
        let key = result["key"].as_str().unwrap();
        for again in [key, &result["canonical"].to_string()] {
            assert_eq!(succeed("canon --keys -", again).stdout.trim(), key);
        }
        assert!(
            succeed(&format!("canon --gap {flags} -"), input)
                .stdout
                .contains("Group([")
        );
    }
}

#[test]
fn summands_are_named() {
    let input = "1 0 0 1 0\n0 1 0 0 1";
    let expected = json!([
        {"length": 2, "dimension": 1, "multiplicity": 2, "coordinates": [[0, 3], [1, 4]]},
        {"length": 1, "dimension": 0, "multiplicity": 1, "coordinates": [[2]]},
    ]);
    assert_eq!(
        succeed("canon --json -", input).json()[0]["summands"],
        expected
    );
    assert!(
        succeed("canon -", input)
            .stdout
            .contains("2 x [2, 1] on {0 3} {1 4}")
    );
}

#[test]
fn logical_actions_are_for_quantum_codes() {
    let logical = &succeed("canon --json --logical -", STEANE).json()[0]["logical"];
    assert_eq!(
        (&logical["qudits"], &logical["order"]),
        (&json!(1), &json!("6"))
    );
    assert!(logical["css"].is_object() && logical["f4_linear"].is_object());
    let report = succeed(
        "canon --logical --kind additive -",
        "XXII\nIIXX\nZIZI\nIZIZ",
    )
    .stdout;
    assert!(
        report.contains("1 qubit, beside 1 gauge qubit") && report.contains("X0 -> Z0"),
        "{report}"
    );
    let refused = run("canon --json --logical -", "1 1 0");
    assert_eq!(
        (refused.status, refused.json()[0]["error"]["kind"].as_str()),
        (Some(2), Some("invalid"))
    );
}

#[test]
fn circuits_are_apart_by_blank_lines() {
    let count = succeed("canon --json -", STEANE).json()[0]["generators"]
        .as_array()
        .unwrap()
        .len();
    let twice = succeed("canon --stim -", &format!("{STEANE}\n{STEANE}")).stdout;
    assert_eq!(twice.split("\n\n").count(), 2 * count);
    file("stim-x.txt", "XX\n");
    assert_eq!(
        run("equiv --stim stim-x.txt -", "XI").stdout,
        "# inequivalent\n"
    );
    assert_eq!(run("canon --stim -", "1 1 0").status, Some(2));
}
