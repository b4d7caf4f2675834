//! A map of qubits as a circuit, with the Pauli gates that keep the signs.

use std::fmt;

use super::signs::Pauli;
use super::{SignedCode, logical};
use crate::object::pauli::{to_strings, turned};
use crate::{CodeMap, Error, Gate, Matrix, Permutation};

/// Single-qubit gates, then swaps, then Pauli gates. `Display` writes it for Stim.
///
/// It takes the stabilizer group of one [`SignedCode`] to that of another, or of the same, signs
/// included. On the code space it takes each logical operator to the string of logical operators
/// that its [action](Circuit::logical_action) names, with the sign + and with Y = i X Z. The text
/// has the operators and the action in comments, and no blank line.
#[derive(Clone, Debug)]
pub struct Circuit {
    gates: Vec<Gate>,
    permutation: Permutation,
    corrections: String,
    /// The logical operators of the code, and of the target if those differ.
    operators: [Vec<String>; 2],
    action: Matrix,
}

impl Circuit {
    pub(super) fn new(from: &SignedCode, map: &CodeMap, to: &SignedCode) -> Result<Circuit, Error> {
        let image = map.apply_to_code(&from.code().0)?;
        let Some(gates) = map
            .gates()
            .filter(|_| image.generator == *to.code().generator())
        else {
            let reason = "it does not take the one code onto the other".into();
            return Err(Error::Parameter {
                name: "map",
                reason,
            });
        };
        let action = logical::induced(map, &from.operators, &to.operators)?
            .matrix()
            .clone();
        let words = from.stabilizers.stack(&from.operators)?;
        let (images, count) = (map.apply_to_rows(&words)?, from.stabilizers.rows());
        let logicals: Vec<Pauli> = (0..action.rows())
            .map(|row| Pauli::of_row(&to.operators, row))
            .collect();
        let is_wrong = |row: usize| {
            let word = words.row(row);
            let flips = gates
                .iter()
                .zip(word.chunks(2))
                .filter(|(gate, xz)| negates(**gate, xz));
            let flips = flips.count() + usize::from(row < count && from.negative[row]);
            let mut image = Pauli::of_row(&images, row).turned(2 * (flips % 2) as u32);
            // A logical operator's image, times what it should be, must be a stabilizer.
            let named = row
                .checked_sub(count)
                .map_or_else(Vec::new, |j| action.column(j));
            for (_, factor) in named.iter().zip(&logicals).filter(|pair| *pair.0 == 1) {
                image.multiply(factor);
            }
            let ys = named.chunks(2).filter(|xz| *xz == [1, 1]).count();
            to.contradicts(image.turned((ys % 4) as u32))
        };
        let wrong = Matrix::from_fn(words.field(), words.rows(), 1, |row, _| {
            is_wrong(row).into()
        });
        let correction = turned(&images)
            .solve(&wrong)?
            .expect("the images are independent");
        let strings = |words| to_strings(words).expect("the words are binary");
        let target = if to.operators == from.operators {
            Vec::new()
        } else {
            strings(&to.operators)
        };
        Ok(Circuit {
            gates,
            permutation: map.permutation().clone(),
            corrections: strings(&correction.transpose()).concat(),
            operators: [strings(&from.operators), target],
            action,
        })
    }

    /// The Pauli gate that ends the circuit on each qubit, as the letters I, X, Y and Z.
    pub fn corrections(&self) -> &str {
        &self.corrections
    }

    /// The 2k × 2k matrix whose column j is the image of logical operator j, in terms of the target's
    /// X<sub>0</sub>, Z<sub>0</sub>, X<sub>1</sub>, ….
    pub fn logical_action(&self) -> &Matrix {
        &self.action
    }
}

/// Whether the gate gives this letter the sign -: H and S do so to Y, and the root of X to Z.
fn negates(gate: Gate, xz: &[u16]) -> bool {
    matches!(
        (gate, xz),
        (Gate::H | Gate::S, [1, 1]) | (Gate::SqrtX, [0, 1])
    )
}

fn instruction(
    f: &mut fmt::Formatter<'_>,
    name: impl fmt::Display,
    qubits: impl Iterator<Item = usize>,
) -> fmt::Result {
    let targets: String = qubits.map(|qubit| format!(" {qubit}")).collect();
    if targets.is_empty() {
        Ok(())
    } else {
        writeln!(f, "{name}{targets}")
    }
}

impl fmt::Display for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |j: usize| format!("{}{}", ['X', 'Z'][j % 2], j / 2);
        for (label, operators) in ["logical", "target"].iter().zip(&self.operators) {
            for (j, operator) in operators.iter().enumerate() {
                writeln!(f, "# {label} {} = {operator}", name(j))?;
            }
        }
        for (j, image) in to_strings(&self.action.transpose())
            .unwrap_or_default()
            .iter()
            .enumerate()
        {
            let factors = image.chars().enumerate().filter(|factor| factor.1 != 'I');
            let factors: Vec<String> = factors
                .map(|(qubit, letter)| format!("{letter}{qubit}"))
                .collect();
            writeln!(f, "# {} -> {}", name(j), factors.join("*"))?;
        }
        for gate in Gate::ALL {
            instruction(
                f,
                gate,
                (0..self.gates.len()).filter(|&i| self.gates[i] == gate),
            )?;
        }
        let cycles = self.permutation.cycles();
        let swaps = cycles
            .iter()
            .flat_map(|cycle| cycle[1..].iter().flat_map(|&next| [cycle[0], next]));
        instruction(f, "SWAP", swaps)?;
        for letter in ['X', 'Y', 'Z'] {
            instruction(
                f,
                letter,
                self.corrections.match_indices(letter).map(|found| found.0),
            )?;
        }
        Ok(())
    }
}
