//! The parameters of the built-in families.

use projcanon::Equivalence;

use crate::Error;

/// The parameters of a built-in family, for [`Classification::named`](crate::Classification::named).
///
/// | family | needs | takes |
/// | --- | --- | --- |
/// | `linear` | `q`, `n`, `k` | `min_distance`, `dual_distance`, `divisible`, `group` |
/// | `self-dual` | `q`, `n` | `doubly_even`, `min_distance`, `group` |
/// | `stabilizer` | `n`, `k` | `min_distance` |
/// | `subspaces` | `q`, `k`, `s`, `size`, `min_distance` | |
///
/// Each setter takes a value or an `Option`. Distances are lower bounds, which an object without a
/// nonzero word or a second member meets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Parameters {
    pub(super) q: Option<u32>,
    pub(super) n: Option<usize>,
    pub(super) k: Option<usize>,
    pub(super) s: Option<usize>,
    pub(super) size: Option<usize>,
    pub(super) min_distance: Option<usize>,
    pub(super) dual_distance: Option<usize>,
    pub(super) divisible: Option<usize>,
    pub(super) group: Option<Equivalence>,
    pub(super) doubly_even: bool,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, $name: impl Into<Option<$type>>) -> Self {
            self.$name = $name.into();
            self
        }
    )*};
}

impl Parameters {
    /// No parameters.
    pub fn new() -> Parameters {
        Parameters::default()
    }

    setters! {
        /// The order of the field: for self-dual codes 2, 3, or 4 with the Hermitian form.
        q: u32,
        /// The length, or the number of qubits.
        n: usize,
        /// The dimension of a code or of the ambient space, or the number of logical qubits.
        k: usize,
        /// The dimension of the members of a subspace code.
        s: usize,
        /// The number of members of a subspace code.
        size: usize,
        /// The least Hamming or subspace distance. For a stabilizer code it is the least weight of a
        /// logical operator, or of a stabilizer if there is no logical qubit.
        min_distance: usize,
        /// The least distance of the dual code: 2 forbids zero coordinates, 3 also repeated ones.
        dual_distance: usize,
        /// A number that divides all weights.
        divisible: usize,
        /// The acting group, by default the semilinear one.
        group: Equivalence,
    }

    /// Whether all weights of a binary self-dual code are multiples of 4.
    pub fn doubly_even(mut self, doubly_even: bool) -> Self {
        self.doubly_even = doubly_even;
        self
    }

    /// The family with the parameters that are set, as on the command line.
    ///
    /// It is an error if one of them is not among those that the family `takes`.
    pub(super) fn describe(&self, family: &str, takes: &[&str]) -> Result<String, Error> {
        let number = |value: Option<usize>| value.map(|value| format!(" {value}"));
        let values = [
            ("q", number(self.q.map(|q| q as usize))),
            ("n", number(self.n)),
            ("k", number(self.k)),
            ("s", number(self.s)),
            ("size", number(self.size)),
            ("min-distance", number(self.min_distance)),
            ("dual-distance", number(self.dual_distance)),
            ("divisible", number(self.divisible)),
            ("group", self.group.map(|group| format!(" {group}"))),
            ("doubly-even", self.doubly_even.then(String::new)),
        ];
        let mut line = family.to_owned();
        for (name, value) in values {
            let Some(value) = value else { continue };
            if !takes.contains(&name) {
                let reason = format!("the family {family} takes only {}", takes.join(", "));
                return Err(Error::parameter(name, reason));
            }
            line += &format!(" --{name}{value}");
        }
        Ok(line)
    }
}

pub(super) fn needed<T>(name: &'static str, value: Option<T>) -> Result<T, Error> {
    value.ok_or_else(|| Error::parameter(name, "this family needs a value for it"))
}

/// A dimension, which must fit into another.
pub(super) fn within(
    name: &'static str,
    value: Option<usize>,
    (outer, bound): (&str, usize),
) -> Result<usize, Error> {
    match needed(name, value)? {
        value if value <= bound => Ok(value),
        value => Err(Error::parameter(
            name,
            format!("it is {value}, but must be at most {outer} = {bound}"),
        )),
    }
}

/// Refuses a size above its limit.
pub(super) fn at_most(what: &'static str, found: usize, limit: usize) -> Result<(), Error> {
    if found <= limit {
        return Ok(());
    }
    let (found, limit) = (found as u64, limit as u64);
    Err(projcanon::Error::TooLarge { what, found, limit }.into())
}
