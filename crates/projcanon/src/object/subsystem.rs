//! Subsystem codes.

use super::code::{Code, code_methods};
use super::pauli;
use crate::{AdditiveCode, Error, Matrix, StabilizerCode};

/// A subsystem code, given by its gauge group: Pauli operators that need not commute.
///
/// Its stabilizer is the centre of that group. Words, maps and the acting group are those of a
/// [`StabilizerCode`], which is the case without gauge qudits.
///
/// ```
/// use projcanon::{Canonize, SubsystemCode};
///
/// let bacon_shor = SubsystemCode::from_paulis(["XXII", "IIXX", "ZIZI", "IZIZ"])?;
/// assert_eq!((bacon_shor.logical_qudits(), bacon_shor.gauge_qudits()), (1, 1));
/// assert_eq!(bacon_shor.stabilizer().to_paulis().unwrap(), ["XXXX", "ZZZZ"]);
/// assert_eq!(bacon_shor.canonize()?.group().logical_order()?.to_u64(), Some(2));
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SubsystemCode(pub(crate) Code);

impl SubsystemCode {
    /// The code whose gauge group these strings generate, as [`StabilizerCode::from_paulis`] reads
    /// them.
    ///
    /// # Errors
    /// On a character that is no Pauli letter, or if the lengths differ.
    pub fn from_paulis<S: AsRef<str>>(strings: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        Self::from_interleaved(pauli::from_strings(strings)?.0)
    }

    /// The code whose gauge generators are the rows of a matrix (X | Z) with 2n columns.
    ///
    /// # Errors
    /// If the number of columns is odd.
    pub fn from_symplectic(matrix: &Matrix) -> Result<Self, Error> {
        Self::from_interleaved(pauli::from_halves(matrix)?)
    }

    /// The code with these gauge generators of type X and of type Z.
    ///
    /// # Errors
    /// If the two differ in field or length.
    pub fn from_css(x_gauges: &Matrix, z_gauges: &Matrix) -> Result<Self, Error> {
        Self::from_interleaved(pauli::from_css(x_gauges, z_gauges)?)
    }

    fn from_interleaved(generator: Matrix) -> Result<Self, Error> {
        AdditiveCode::new(generator, 2)?.try_into()
    }

    /// The centre of the gauge group, with the same colours and acting group.
    pub fn stabilizer(&self) -> StabilizerCode {
        StabilizerCode(
            self.0
                .with_generator(crate::quantum::centre(self.generator())),
        )
    }

    /// The number of gauge qubits or qudits.
    pub fn gauge_qudits(&self) -> usize {
        pauli::products(self.generator(), self.generator()).rank() / 2
    }

    /// The number k of logical qubits or qudits.
    pub fn logical_qudits(&self) -> usize {
        self.length() + self.gauge_qudits() - self.generator().rows()
    }

    /// Independent gauge generators as Pauli strings, or `None` unless q = 2.
    pub fn to_paulis(&self) -> Option<Vec<String>> {
        pauli::to_strings(self.generator())
    }
}

code_methods!(SubsystemCode, pauli::check_symplectic);

impl From<StabilizerCode> for SubsystemCode {
    fn from(code: StabilizerCode) -> SubsystemCode {
        SubsystemCode(code.0)
    }
}

impl From<SubsystemCode> for AdditiveCode {
    fn from(code: SubsystemCode) -> AdditiveCode {
        AdditiveCode(code.0)
    }
}

/// Succeeds if the block size is 2. GL(2, q) gives way to the symplectic group, and any other local
/// group must be a part of that.
impl TryFrom<AdditiveCode> for SubsystemCode {
    type Error = Error;

    fn try_from(code: AdditiveCode) -> Result<SubsystemCode, Error> {
        pauli::under_cliffords(code.0).map(SubsystemCode)
    }
}
