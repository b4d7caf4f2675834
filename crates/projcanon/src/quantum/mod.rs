//! What the group of a stabilizer or subsystem code means.
//!
//! Everything here is said of a gauge group G, a code with two columns in a coordinate. Its
//! stabilizer S is the part of it that commutes with all of G, and its logical operators are the
//! words that commute with G, modulo S. A stabilizer code has G = S.

mod circuit;
mod local_basis;
mod logical;
mod signs;

pub use circuit::Circuit;
pub(crate) use logical::centre;
pub use signs::SignedCode;

use crate::{CodeMap, Matrix, StabilizerCode, SubsystemCode};

macro_rules! quantum_methods {
    ($($name:ident),*) => {$(
        impl $name {
            /// Words for the logical operators X<sub>0</sub>, Z<sub>0</sub>, X<sub>1</sub>, …, one in
            /// each row. They commute with the generators, and their products are those of the
            /// Pauli operators of their names. They depend only on the code's words; those of a CSS
            /// code are of type X and of type Z.
            pub fn logical_operators(&self) -> Matrix {
                logical::operators(self.generator())
            }

            /// Clifford gates, one on each qudit, that make the code CSS: spanned by words of type X
            /// and words of type Z. `None` if there are none, whatever the code's local group. They
            /// are the identity if the code is CSS already.
            pub fn css_gates(&self) -> Option<CodeMap> {
                local_basis::css(&self.0)
            }

            /// Clifford gates, one on each qubit, that make the code linear over F<sub>4</sub>: fixed
            /// by X → Y → Z → X on all qubits. `None` if there are none, or q is not 2. They are the
            /// identity if the code is linear already.
            pub fn f4_gates(&self) -> Option<CodeMap> {
                local_basis::f4_linear(&self.0)
            }
        }
    )*};
}

quantum_methods!(StabilizerCode, SubsystemCode);
