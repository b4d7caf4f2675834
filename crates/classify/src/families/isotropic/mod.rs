//! Self-dual codes and stabilizer codes: isotropic subspaces that grow by a hyperbolic plane.
//!
//! A *cut* is an isotropic word x of the least possible weight: a Pauli on one qubit, a pair of
//! coordinates over F_2 and F_4, a triple over F_3. Cutting a code C leaves the image of its words
//! orthogonal to x in the space x^⊥ / x, which is a shorter code of the same sort. A stabilizer
//! code loses a logical qubit if x is a logical operator, so those cuts are not removable.
//!
//! Conversely, let P be the parent and x the cut on the new coordinates. One child is P + x. Each
//! other one is spanned by an isotropic word y that is not orthogonal to x, and by the words of
//! P + x that are orthogonal to y. Up to a map of the new coordinates it depends only on the coset of
//! P in which the old coordinates of y lie.
//!
//! Over F_3, cutting a triple leaves a coordinate of negative norm, which gets a colour. The next
//! cut is a pair through that coordinate. So the lengths run 0, 2, 4, ... for every field.

mod light;
mod step;
mod words;

use projcanon::{AdditiveCode, Equivalence, Field, GroupOrder, LinearCode, Matrix};

use super::counts::{PolarSpace, doubly_even_codes, monomial_group};
use super::parameters::{Parameters, at_most, needed, within};
use super::vectors::Vectors;
use crate::{Children, Classification, Error, Family, Parent};
use step::Step;
use words::{Alphabet, Cut};

pub(super) fn self_dual(parameters: &Parameters) -> Result<Classification, Error> {
    let takes = ["q", "n", "min-distance", "doubly-even", "group"];
    let name = parameters.describe("self-dual", &takes)?;
    let (q, n) = (needed("q", parameters.q)?, needed("n", parameters.n)?);
    let doubly_even = parameters.doubly_even;
    // The numbers that divide the length and all weights.
    let (alphabet, period, divisor) = match (q, doubly_even) {
        (2, false) => (Alphabet::Binary, 2, 2),
        (2, true) => (Alphabet::Binary, 8, 4),
        (3, false) => (Alphabet::Ternary, 4, 3),
        (4, false) => (Alphabet::Hermitian, 2, 2),
        (3 | 4, true) => return Err(Error::parameter("doubly-even", "it is for q = 2")),
        _ => return Err(Error::parameter("q", "self-dual codes take 2, 3 or 4")),
    };
    let group = parameters.group.unwrap_or_default();
    if group == Equivalence::Permutation && q > 2 {
        let reason = "for q > 2, self-dual codes take the linear or the semilinear group";
        return Err(Error::parameter("group", reason));
    }
    if !n.is_multiple_of(period) {
        return Ok(Classification::empty(name));
    }
    at_most("the length", n, alphabet.max_length())?;
    let distance = parameters.min_distance.unwrap_or(0).clamp(1, n + 1);
    let (field, rank) = (Field::new(q)?, n as u64 / 2);
    let all = match (q, doubly_even) {
        (2, true) => doubly_even_codes(n as u64, rank),
        // The even words modulo the all-one word are a symplectic space.
        (2, false) => PolarSpace::symplectic(rank.max(1) - 1).subspaces(rank.max(1) - 1),
        _ => PolarSpace::standard(q.into(), n as u64).subspaces(rank),
    };
    Ok(Classification::new(SelfDual(Growth {
        name,
        alphabet,
        vectors: Vectors::new(&field, (n / 2).max(1) - 1)?,
        steps: n / 2,
        logical: 0,
        distance: distance.next_multiple_of(divisor),
        doubly_even,
        group,
        acting_order: monomial_group(&field, n, group),
        expected_mass: (distance <= divisor).then_some(all),
        field,
    })))
}

pub(super) fn stabilizer(parameters: &Parameters) -> Result<Classification, Error> {
    let name = parameters.describe("stabilizer", &["n", "k", "min-distance"])?;
    let n = needed("n", parameters.n)?;
    let k = within("k", parameters.k, ("n", n))?;
    at_most("the number of qubits", n, Alphabet::Pauli.max_length())?;
    let distance = parameters.min_distance.unwrap_or(0).min(n + 1);
    if n == k && k > 0 && distance > 1 {
        return Ok(Classification::empty(name));
    }
    let (field, all) = (Field::binary(), PolarSpace::symplectic(n as u64));
    Ok(Classification::new(Stabilizer(Growth {
        name,
        alphabet: Alphabet::Pauli,
        vectors: Vectors::new(&field, if n == k { 0 } else { n + k - 1 })?,
        steps: n - k,
        logical: k,
        distance,
        doubly_even: false,
        group: Equivalence::default(),
        acting_order: &GroupOrder::power(6, n as u64) * &GroupOrder::factorial(n as u64),
        expected_mass: (distance <= 1).then(|| all.subspaces((n - k) as u64)),
        field,
    })))
}

/// What the two families share.
struct Growth {
    name: String,
    alphabet: Alphabet,
    field: Field,
    vectors: Vectors,
    steps: usize,
    /// The number of logical qubits.
    logical: usize,
    distance: usize,
    doubly_even: bool,
    group: Equivalence,
    acting_order: GroupOrder,
    expected_mass: Option<GroupOrder>,
}

struct SelfDual(Growth);

struct Stabilizer(Growth);

impl SelfDual {
    fn code(&self, generator: Matrix) -> Result<LinearCode, Error> {
        let length = generator.columns();
        let code = LinearCode::new(generator)?.with_equivalence(self.0.group);
        if self.0.alphabet != Alphabet::Ternary || length.is_multiple_of(4) {
            return Ok(code);
        }
        let colors: Vec<u64> = (1..=length).map(|at| u64::from(at == length)).collect();
        Ok(code.with_colors(colors)?)
    }
}

impl Stabilizer {
    fn code(&self, generator: Matrix) -> Result<AdditiveCode, Error> {
        Ok(AdditiveCode::new(generator, 2)?)
    }
}

macro_rules! family {
    ($family:ty, $object:ty) => {
        impl Family for $family {
            type Object = $object;
            type Part = Cut;

            fn name(&self) -> String {
                self.0.name.clone()
            }

            fn root(&self) -> Result<$object, Error> {
                self.code(Matrix::zero(&self.0.field, 0, 2 * self.0.logical))
            }

            fn steps(&self) -> usize {
                self.0.steps
            }

            fn extend(
                &self,
                parent: &Parent<$object>,
                children: &mut Children<Self>,
            ) -> Result<(), Error> {
                let step = Step::new(&self.0, parent.object().generator(), parent.step());
                step.run(parent.group().generators(), &mut |child, added, rivals| {
                    children.offer(self.code(child)?, added, rivals)
                })
            }

            fn acting_order(&self) -> GroupOrder {
                self.0.acting_order.clone()
            }

            fn expected_mass(&self) -> Option<GroupOrder> {
                self.0.expected_mass.clone()
            }
        }
    };
}

family!(SelfDual, LinearCode);
family!(Stabilizer, AdditiveCode);
