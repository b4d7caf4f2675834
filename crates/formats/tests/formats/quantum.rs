//! Pauli strings, X|Z matrices and graph states.

use projcanon::{Object, StabilizerCode};
use projcanon_formats::ErrorKind::{Ambiguous, Invalid, Syntax};
use projcanon_formats::{Format, Kind};

use crate::{additive, linear, none, q, read, reads_as, refuses};

pub fn paulis(strings: &str) -> Object {
    StabilizerCode::from_paulis(strings.split(' '))
        .unwrap()
        .into()
}

#[test]
fn pauli_strings_have_many_spellings() {
    assert_eq!(paulis("IXZY"), additive(2, 2, "0 0 1 0 0 1 1 1"));
    reads_as(
        none(),
        &[paulis("XZYI ZXIY")],
        &[
            "XZYI\nZXIY",
            "+XZY_\n- ZX_Y\n",
            "+iXZYI\n-iZXIY",
            "xzyi\nzxiy",
            "X Z Y I\nZ X I Y",
            "X,Z,Y,I\nZ,X,I,Y",
            "X⊗Z⊗Y⊗I\nZ⊗X⊗I⊗Y",
            "XZYI, ZXIY",
            "[[4,2,2]]\nXY code\n# generators\nS1 = XZYI\nS2 = ZXIY",
            "X stabilizers:\nXZYI\nZ stabilizers:\nZXIY",
            "stabilizers = ['XZYI', '-ZXIY']",
            "[\n  \"XZYI\",\n  \"ZXIY\"\n]",
            "[stim.PauliString(\"+XZY_\"), stim.PauliString(\"-ZX_Y\")]",
            "X0*Z1*Y2\nZ0*X1*Y3",
            "X0 Z1 Y2\n-Z0 X1 Y3",
            "X0Z1Y2\nY3X1Z0",
            "X_0 Z_1 X_2 Z_2\nZ_{0} X_{1} Y_{3}",
            "[1 0 1 0|0 1 1 0]\n[0 1 0 1|1 0 0 1]",
            "1010|0110\n0101|1001",
        ],
    );
    reads_as(
        none(),
        &[paulis("XX ZZ"), paulis("XZ ZX")],
        &["XX\nZZ\n\nXZ\nZX", "['XX','ZZ']\n['XZ','ZX']"],
    );
}

#[test]
fn sparse_strings_need_to_know_their_first_qubit() {
    let text = "X1*X2\nZ1*Z2";
    refuses(none(), Ambiguous, &[(text, "--first-qubit")]);
    reads_as(none().first_qubit(1), &[paulis("XX ZZ")], &[text]);
    reads_as(none().qubits(2), &[paulis("XX ZZ")], &[text]);
    reads_as(
        none().first_qubit(0).qubits(4),
        &[paulis("IXXI IZZI")],
        &[text],
    );
    refuses(none().qubits(2), Invalid, &[("X0*X2", "qubits 0 to 2")]);
}

#[test]
fn damaged_pauli_strings_are_refused() {
    refuses(
        none(),
        Invalid,
        &[("XZZX\nXZZ", "f:2:1"), ("XX\nX0*Z1", "mixed")],
    );
    refuses(
        none(),
        Ambiguous,
        &[("XXX XXX III", "commas"), ("XX\n\nZZ", "--split")],
    );
    refuses(q(3), Invalid, &[("XX", "GF(2)")]);
    refuses(
        none().parity_check(true),
        Invalid,
        &[("XX", "--parity-check")],
    );
    for damaged in ["XZQX", "XZ2X", "XZZX the second", "X0*Q1*Z2", "QZZX"] {
        for text in [
            format!("{damaged}\nZZZZ\nXXXX"),
            format!("ZZZZ\n{damaged}\nXXXX"),
        ] {
            let found = read(&text, none());
            assert!(found.iter().all(Result::is_err), "{text:?} gave {found:?}");
        }
    }
}

#[test]
fn a_bar_in_the_middle_may_be_decoration() {
    let systematic = "[1 0|0 1]\n[0 1|1 0]";
    refuses(
        none(),
        Ambiguous,
        &[
            (systematic, "--kind additive"),
            ("1 1|0 0\n0 0|1 0", "--kind"),
        ],
    );
    reads_as(
        none().kind(Kind::Linear),
        &[linear(2, "1 0 0 1 / 0 1 1 0")],
        &[systematic],
    );
    reads_as(
        none().kind(Kind::Additive),
        &[paulis("XZ ZX")],
        &[systematic],
    );
    let titled = format!("[[2,0,2]] quantum code over GF(2^2)\nstabilizer matrix:\n\n{systematic}");
    reads_as(none(), &[paulis("XZ ZX")], &[&titled]);
    reads_as(
        none().format(Format::Xz),
        &[paulis("XZ ZX")],
        &["1001\n0110"],
    );
    reads_as(q(3), &[crate::qudits(3, "1 0 2 1")], &["1 2|0 1"]);
}

#[test]
fn graphs_are_graph_states() {
    let cycle = paulis("XZIIZ ZXZII IZXZI IIZXZ ZIIZX");
    reads_as(
        none(),
        &[cycle],
        &[
            "Dhc",
            ">>graph6<<Dhc\n",
            "A five-cycle\nDhc",
            ":DaY_~",
            ">>sparse6<<:DaY_~",
        ],
    );
    reads_as(
        none(),
        &[paulis("X"), paulis("XI IX"), paulis("XZ ZX")],
        &["@\nA?\nA_"],
    );
    let empty = format!("~??~{}", "?".repeat((63usize * 62 / 2).div_ceil(6)));
    let strings: Vec<_> = (0..63)
        .map(|v| format!("{}X{}", "I".repeat(v), "I".repeat(62 - v)))
        .collect();
    reads_as(none(), &[paulis(&strings.join(" "))], &[&empty]);
    refuses(
        none().format(Format::Graph6),
        Syntax,
        &[("Dh", "needs 2 characters"), ("D1c", "character")],
    );
    refuses(none(), Invalid, &[(":AF", "loops")]);
    assert!(matches!(
        read(format!("Dhc\n{}", "`".repeat(89)), none())[..],
        [Ok(_), Ok(_)]
    ));
}
