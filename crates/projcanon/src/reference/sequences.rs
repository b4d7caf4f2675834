//! From the canonical leaf to the form of a subspace sequence.

use projcanon_refine::Monitor;

use super::backtrack;
use super::configuration::Configuration;
use crate::pipeline::Symmetry;
use crate::{Error, Field, ObjectMap, SemilinearMap, SubspaceSequence};

/// The form is the image under the leaf's transporter, with each multiset sorted.
pub(super) fn canonize(
    sequence: &SubspaceSequence,
    monitor: &mut Monitor,
) -> Result<(SubspaceSequence, Symmetry<SemilinearMap>), Error> {
    let mut symmetry = backtrack::canonize(&Configuration::of_sequence(sequence)?, monitor)?;
    symmetry.generators.retain(|map| !map.is_identity());
    let image = sequence.mapped(&symmetry.transporter)?;
    let sorted = image.multisets().map(|members| {
        let mut members: Vec<_> = members.map(|i| image.member(i)).collect();
        members.sort();
        members
    });
    let form = SubspaceSequence::new(image.field(), image.ambient_dimension(), sorted)?;
    Ok((form.with_equivalence(sequence.equivalence())?, symmetry))
}

pub(super) fn respell(map: &SemilinearMap, field: &Field) -> Result<ObjectMap, Error> {
    Ok(SemilinearMap::new(map.matrix().to_field(field)?, map.frobenius())?.into())
}
