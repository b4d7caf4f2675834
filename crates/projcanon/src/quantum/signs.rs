//! Stabilizer groups on qubits with their signs.

use super::{Circuit, logical};
use crate::error::{same_field, same_size};
use crate::object::pauli;
use crate::{CodeMap, Error, Field, Matrix, SubsystemCode, size_limits};

/// The bits of the X parts in a packed word. Those of the Z parts follow them.
const X_BITS: u64 = 0x5555_5555_5555_5555;

/// The operator i<sup>`phase`</sup> X<sup>x</sup> Z<sup>z</sup>.
#[derive(Clone, Debug)]
pub(super) struct Pauli {
    bits: Vec<u64>,
    phase: u32,
}

impl Pauli {
    /// The string of the letters I, X, Y = i X Z and Z in one row, with the sign +.
    pub fn of_row(words: &Matrix, row: usize) -> Pauli {
        let mut bits = vec![0u64; words.columns().div_ceil(64)];
        (0..words.columns()).for_each(|j| bits[j / 64] |= u64::from(words.get(row, j)) << (j % 64));
        let phase = crossings(&bits, &bits);
        Pauli { bits, phase }
    }

    /// Multiplies by i<sup>`quarters`</sup>.
    pub fn turned(self, quarters: u32) -> Pauli {
        Pauli {
            phase: (self.phase + quarters) % 4,
            ..self
        }
    }

    /// Multiplies from the right.
    pub fn multiply(&mut self, other: &Pauli) {
        self.phase = (self.phase + other.phase + 2 * crossings(&self.bits, &other.bits)) % 4;
        self.bits
            .iter_mut()
            .zip(&other.bits)
            .for_each(|(mine, theirs)| *mine ^= theirs);
    }

    fn pivot(&self) -> Option<usize> {
        let at = self.bits.iter().position(|&bits| bits != 0)?;
        Some(64 * at + self.bits[at].trailing_zeros() as usize)
    }
}

/// The number of qubits with a Z part in `left` and an X part in `right`, modulo 4.
fn crossings(left: &[u64], right: &[u64]) -> u32 {
    left.iter()
        .zip(right)
        .map(|(z, x)| (z >> 1 & x & X_BITS).count_ones())
        .sum::<u32>()
        % 4
}

/// A stabilizer or subsystem code on qubits together with the signs of its stabilizers. It turns the
/// maps of the code, which ignore signs, into [circuits](Circuit) that keep them.
///
/// The gauge operators of a subsystem code have no signs. Its stabilizers have those of the
/// generators that commute with all others, and else the sign + on their reduced basis.
///
/// ```
/// use projcanon::{Canonize, SignedCode};
///
/// let signed = SignedCode::from_paulis(["XXXX", "-ZZZZ"])?;
/// for map in signed.code().canonize()?.group().generators() {
///     println!("{}", signed.circuit(map)?);
/// }
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SignedCode {
    code: SubsystemCode,
    /// The reduced basis of the stabilizer group, and which of its rows have the sign -.
    pub(super) stabilizers: Matrix,
    pub(super) negative: Vec<bool>,
    /// The same group in echelon form, each element with its pivot.
    echelon: Vec<(usize, Pauli)>,
    pub(super) operators: Matrix,
}

impl SignedCode {
    /// The code of these Pauli strings, each with the sign `+` unless it starts with `-`.
    ///
    /// # Errors
    /// As [`SubsystemCode::from_paulis`] and [`SignedCode::new`].
    pub fn from_paulis<S: AsRef<str>>(strings: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let (words, negative) = pauli::from_strings(strings)?;
        Self::new(&words, Some(&negative))
    }

    /// The code whose generators are the rows of `words`, with the X and the Z part of each qubit
    /// side by side. `negative` tells which have the sign -. Without it, every row that is no product
    /// of earlier ones has the sign +.
    ///
    /// # Errors
    /// Unless the words are binary and of even length, with one sign each, and no product of
    /// stabilizers is -1.
    pub fn new(words: &Matrix, negative: Option<&[bool]>) -> Result<Self, Error> {
        same_field(&Field::binary(), words.field())?;
        same_size(
            "the number of signs",
            words.rows(),
            negative.map_or(words.rows(), <[_]>::len),
        )?;
        size_limits::check_entries(words.columns(), words.columns())?;
        let code = SubsystemCode::try_from(crate::AdditiveCode::new(words.clone(), 2)?)?;
        let clashes = pauli::products(words, code.generator());
        let mut signed = SignedCode {
            stabilizers: logical::centre(code.generator()),
            operators: code.logical_operators(),
            negative: Vec::new(),
            echelon: Vec::new(),
            code,
        };
        for row in (0..words.rows()).filter(|&row| clashes.row(row).iter().all(|&x| x == 0)) {
            let is_negative = negative.is_some_and(|signs| signs[row]);
            if signed.insert(Pauli::of_row(words, row).turned(2 * u32::from(is_negative)))
                && negative.is_some()
            {
                let reason = format!(
                    "stabilizer {row} is minus a product of earlier ones, so no state is stabilized"
                );
                return Err(Error::Parameter {
                    name: "signs",
                    reason,
                });
            }
        }
        for row in 0..signed.stabilizers.rows() {
            let is_negative = signed.insert(Pauli::of_row(&signed.stabilizers, row));
            signed.negative.push(is_negative);
        }
        Ok(signed)
    }

    /// The code without its signs.
    pub fn code(&self) -> &SubsystemCode {
        &self.code
    }

    /// The circuit of an automorphism.
    ///
    /// # Errors
    /// If the map does not take the code's words to themselves.
    pub fn circuit(&self, map: &CodeMap) -> Result<Circuit, Error> {
        Circuit::new(self, map, self)
    }

    /// The circuit of a map onto another code, which takes these signs to those of `target`.
    ///
    /// # Errors
    /// If the map does not take this code's words to those of `target`.
    pub fn circuit_onto(&self, map: &CodeMap, target: &SignedCode) -> Result<Circuit, Error> {
        Circuit::new(self, map, target)
    }

    /// Whether an operator whose word is that of a stabilizer is minus that stabilizer.
    pub(super) fn contradicts(&self, operator: Pauli) -> bool {
        let rest = self.reduced(operator);
        debug_assert!(rest.pivot().is_none() && rest.phase.is_multiple_of(2));
        rest.phase != 0
    }

    /// Adds an operator unless it is in the group up to its sign. True if its negative is.
    fn insert(&mut self, operator: Pauli) -> bool {
        let rest = self.reduced(operator);
        let Some(pivot) = rest.pivot() else {
            return rest.phase != 0;
        };
        self.echelon.push((pivot, rest));
        false
    }

    fn reduced(&self, mut operator: Pauli) -> Pauli {
        for (pivot, stabilizer) in &self.echelon {
            if operator.bits[pivot / 64] >> (pivot % 64) & 1 == 1 {
                operator.multiply(stabilizer);
            }
        }
        operator
    }
}
