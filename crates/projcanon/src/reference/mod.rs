//! A slow second opinion on small objects.
//!
//! This is the algorithm of Thomas Feulner's *Canonical Forms and Automorphisms in the Projective
//! Space*, written for clarity. It lists every hyperplane and copies its matrices at every node. It
//! shares the field arithmetic, the linear algebra and the tree search with
//! [`Canonizer`](crate::Canonizer), but no reduction, invariant or normal form. Its forms are its
//! own, so its keys carry the name [`KEY_NAME`] and are comparable only with each other.
//!
//! ```
//! use projcanon::{Canonize, Field, Limits, LinearCode, Object, reference};
//!
//! let field = Field::new(3)?;
//! let code = |rows| LinearCode::from_rows(&field, rows).map(Object::from);
//! let tetracode = code([[1, 0, 1, 1], [0, 1, 1, 2]])?;
//! let other = code([[1, 0, 1, 1], [0, 1, 1, 1]])?;
//!
//! let result = reference::canonize(&tetracode, &Limits::new())?;
//! assert_eq!(result.group().order().to_u64(), Some(48));
//! assert!(result.verify(&tetracode));
//! assert!(result.key().check_comparable(&tetracode.key()?).is_err());
//! assert!(!reference::are_equivalent(&tetracode, &other, &Limits::new())?);
//! # Ok::<(), projcanon::Error>(())
//! ```

mod backtrack;
mod codes;
mod configuration;
mod hyperplanes;
mod refinements;
mod representative;
mod sequences;
mod stabilizer;
#[cfg(test)]
mod tests;

use projcanon_refine::Monitor;

use crate::key::{Encoder, Scheme};
use crate::pipeline::Symmetry;
use crate::{
    AdditiveCode, Canonical, Error, GroupOrder, Limits, LinearCode, Object, ObjectMap, Stats,
};

/// The [invariant](crate::Key::invariant) that the keys of this module name. No caller's invariant
/// may have this name.
pub const KEY_NAME: &str = "projcanon::reference";

/// The form that the paper's algorithm gives, its key, a map onto it, and the automorphism group.
/// The [statistics](Canonical::stats) are empty.
///
/// # Errors
/// [`Error::TooLarge`] if the space has more than 2<sup>17</sup> hyperplanes, or their number times
/// that of the members or coordinates exceeds 2<sup>22</sup>. The space of a code is its message
/// space, with one block added under the permutation group. [`Error::Stopped`] if a limit is hit.
/// [`Error::Parameter`] for a local group, dualities, a matrix code or a function.
pub fn canonize(object: &Object, limits: &Limits) -> Result<Canonical<Object>, Error> {
    let (field, monitor) = (object.field(), &mut Monitor::new(limits));
    let (form, symmetry): (Object, _) = match object {
        Object::Linear(code) if code.local_group().is_none() => {
            let (form, symmetry) = codes::canonize(&code.0.to_conway(), monitor)?;
            (
                LinearCode(form).into(),
                convert(symmetry, |map| codes::respell(map, field))?,
            )
        }
        Object::Additive(code) if code.local_group().is_none() => {
            let (form, symmetry) = codes::canonize(&code.0.to_conway(), monitor)?;
            (
                AdditiveCode(form).into(),
                convert(symmetry, |map| codes::respell(map, field))?,
            )
        }
        Object::Subspaces(sequence) => {
            let (form, symmetry) = sequences::canonize(&sequence.to_conway(), monitor)?;
            (
                form.into(),
                convert(symmetry, |map| sequences::respell(&map, field))?,
            )
        }
        _ => {
            let reason = "the paper's algorithm takes only codes and subspaces, without local groups or dualities";
            return Err(Error::Parameter {
                name: "object",
                reason: reason.into(),
            });
        }
    };
    let key = Encoder::default().key(form.view(), Some(KEY_NAME));
    let (form, input) = (form.to_field(field)?, Some(object.clone()));
    Ok(Canonical::new(form, key, symmetry, Stats::default(), input))
}

/// The order of an object's automorphism group.
///
/// # Errors
/// As [`canonize`].
pub fn group_order(object: &Object, limits: &Limits) -> Result<GroupOrder, Error> {
    Ok(canonize(object, limits)?.group().order().clone())
}

/// Whether a group element maps one object to the other.
///
/// # Errors
/// As [`canonize`], and [`Error::Incomparable`] if the kinds or the acting groups differ.
pub fn are_equivalent(first: &Object, second: &Object, limits: &Limits) -> Result<bool, Error> {
    Scheme::of(first.view(), None).check_same(&Scheme::of(second.view(), None))?;
    Ok(first.view().sizes() == second.view().sizes()
        && canonize(first, limits)?.key() == canonize(second, limits)?.key())
}

fn convert<M>(
    symmetry: Symmetry<M>,
    change: impl Fn(M) -> Result<ObjectMap, Error>,
) -> Result<Symmetry<ObjectMap>, Error> {
    Ok(Symmetry {
        transporter: change(symmetry.transporter)?,
        generators: (symmetry.generators.into_iter().map(change)).collect::<Result<_, _>>()?,
        order: symmetry.order,
    })
}
