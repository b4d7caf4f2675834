//! Stabilizer codes, and their maps as circuits.

use std::collections::BTreeSet;

use projcanon::{AdditiveCode, Canonize, CodeMap, Gate, Permutation, StabilizerCode, families};

use crate::support::{field, linear, matrix};

fn paulis(strings: &[&str]) -> StabilizerCode {
    StabilizerCode::from_paulis(strings).unwrap()
}

#[test]
fn every_spelling_gives_the_same_code() {
    let code = paulis(&["XXXX", "ZZ__", "IIZZ"]);
    assert_eq!(code, paulis(&["-YYXX", "+ZZII", "ZZZZ", "IIZZ"]));
    assert_eq!((code.length(), code.logical_qudits()), (4, 1));

    let checks = (
        matrix(2, &[[1; 4]]),
        matrix(2, &[[1, 1, 0, 0], [0, 0, 1, 1]]),
    );
    assert_eq!(
        StabilizerCode::from_css(&checks.0, &checks.1).as_ref(),
        Ok(&code)
    );
    let (x, z) = code.to_xz();
    assert_eq!(StabilizerCode::from_xz(&x, &z).as_ref(), Ok(&code));
    assert_eq!(
        StabilizerCode::from_symplectic(&x.augment(&z).unwrap()).as_ref(),
        Ok(&code)
    );
    assert_eq!(code.to_paulis().unwrap(), ["XXXX", "ZZII", "IIZZ"]);
    assert_eq!(
        paulis(&["IXZY"]).generator().to_rows(),
        [[0, 0, 1, 0, 0, 1, 1, 1]]
    );
    assert_eq!(code.key(), AdditiveCode::from(code.clone()).key());
}

#[test]
fn the_steane_code_has_its_known_group() {
    let checks = families::simplex(&field(2), 3).unwrap();
    let steane = StabilizerCode::from_css(checks.generator(), checks.generator()).unwrap();
    let result = steane.canonize().unwrap();
    assert_eq!(result.group().order().to_u64(), Some(168 * 6));
    assert!(result.form().commutes());
}

/// What the gate makes of X, Y and Z.
fn conjugates(gate: Gate) -> [&'static str; 3] {
    match gate {
        Gate::I => ["X", "Y", "Z"],
        Gate::H => ["Z", "Y", "X"],
        Gate::S => ["Y", "X", "Z"],
        Gate::SqrtX => ["X", "Z", "Y"],
        Gate::CycleXyz => ["Y", "Z", "X"],
        Gate::CycleZyx => ["Z", "X", "Y"],
    }
}

#[test]
fn gates_do_what_their_blocks_do() {
    let blocks = (0..16).map(|bits| [0, 1, 2, 3].map(|i| bits >> i & 1));
    let maps =
        blocks.flat_map(|block| CodeMap::new(&field(2), 2, Permutation::identity(1), block, 0));
    let mut gates = BTreeSet::new();
    for map in maps {
        let gate = map.gates().unwrap()[0];
        let images = ["X", "Y", "Z"].map(|letter| map.apply(&paulis(&[letter])).unwrap());
        assert_eq!(images, conjugates(gate).map(|letter| paulis(&[letter])));
        gates.insert(gate);
    }
    assert_eq!(gates.len(), 6);
    assert_eq!(
        linear(2, &[[1, 1]])
            .canonize()
            .unwrap()
            .transporter()
            .gates(),
        None
    );
}

#[test]
fn a_map_that_is_not_symplectic_leaves_the_class() {
    let pair = StabilizerCode::from_css(&matrix(3, &[[1, 1]]), &matrix(3, &[[1, 2]])).unwrap();
    assert_eq!(pair.to_paulis(), None);

    let blocks = [1, 0, 0, 1, 1, 0, 0, 2];
    let not_symplectic = CodeMap::new(&field(3), 2, Permutation::identity(2), blocks, 0).unwrap();
    let image = pair.image(&not_symplectic).unwrap();
    assert!(pair.commutes() && !image.commutes() && !pair.maps_to(&not_symplectic, &image));
    assert_ne!(image.key(), pair.key());
}
