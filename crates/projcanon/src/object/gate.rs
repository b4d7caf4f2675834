//! The blocks of maps of qubits, by the names of their gates.

use std::fmt;
use std::str::FromStr;

use crate::{CodeMap, Element, Error, Field, Matrix};

/// A single-qubit Clifford gate, up to Pauli gates: a permutation of X, Y and Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gate {
    /// The identity.
    I,
    /// The Hadamard gate, which exchanges X and Z.
    H,
    /// The phase gate, which exchanges X and Y.
    S,
    /// The square root of X, which exchanges Y and Z.
    SqrtX,
    /// X → Y → Z → X: first S, then H.
    CycleXyz,
    /// Z → Y → X → Z: first H, then S.
    CycleZyx,
}

impl Gate {
    pub(crate) const ALL: [Gate; 6] = [
        Gate::I,
        Gate::H,
        Gate::S,
        Gate::SqrtX,
        Gate::CycleXyz,
        Gate::CycleZyx,
    ];

    /// Its block over F<sub>2</sub>, whose columns are the images of X and of Z.
    pub fn matrix(self) -> Matrix {
        Matrix::from_fn(&Field::binary(), 2, 2, |i, j| self.block()[2 * i + j])
    }

    fn block(self) -> [Element; 4] {
        match self {
            Gate::I => [1, 0, 0, 1],
            Gate::H => [0, 1, 1, 0],
            Gate::S => [1, 0, 1, 1],
            Gate::SqrtX => [1, 1, 0, 1],
            Gate::CycleXyz => [1, 1, 1, 0],
            Gate::CycleZyx => [0, 1, 1, 1],
        }
    }
}

/// Reads what `Display` writes, in either case.
impl FromStr for Gate {
    type Err = Error;

    fn from_str(name: &str) -> Result<Gate, Error> {
        let known = Gate::ALL
            .into_iter()
            .find(|gate| gate.to_string().eq_ignore_ascii_case(name));
        known.ok_or_else(|| Error::Parameter {
            name: "gate",
            reason: format!("{name:?} is not I, H, S, SQRT_X, C_XYZ or C_ZYX"),
        })
    }
}

/// `I`, `H`, `S`, `SQRT_X`, `C_XYZ` or `C_ZYX`.
impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Gate::I => "I",
            Gate::H => "H",
            Gate::S => "S",
            Gate::SqrtX => "SQRT_X",
            Gate::CycleXyz => "C_XYZ",
            Gate::CycleZyx => "C_ZYX",
        })
    }
}

impl CodeMap {
    /// The gate on each qubit, to be applied before the [permutation](CodeMap::permutation) moves
    /// the qubits. `None` unless q = 2 and the block size is 2.
    pub fn gates(&self) -> Option<Vec<Gate>> {
        let gate = |block: &[Element]| {
            let known = Gate::ALL.into_iter().find(|gate| gate.block() == block);
            known.expect("a block is invertible")
        };
        let on_qubits = self.field.order() == 2 && self.block == 2;
        on_qubits.then(|| self.blocks().chunks(4).map(gate).collect())
    }
}
