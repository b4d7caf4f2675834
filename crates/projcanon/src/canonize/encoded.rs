//! Objects under the other acting groups: from the caller's spelling to an encoding and back.

use super::kinds::{Element, View};
use crate::encode::groups::{self, Runner, Solved};
use crate::key::Encoder;
use crate::object::ObjectKind;
use crate::{Canonical, Canonize, Canonizer, Code, Error, Key};

impl Canonizer {
    pub(super) fn solve_encoded<T: Canonize>(
        &mut self,
        object: &T,
        solve: impl FnOnce(&mut Runner, &T) -> Solved<T, T::Map>,
    ) -> Result<Canonical<T>, Error> {
        let (field, mut runner) = (object.view().field(), self.runner());
        let (mut form, mut symmetry) = solve(&mut runner, &object.respelled(&field.conway())?)?;
        let key = Encoder::default().key(form.view(), None);
        if !field.is_conway() {
            form = form.respelled(field)?;
            symmetry.transporter.respell(field)?;
            (symmetry.generators.iter_mut()).try_for_each(|map| map.respell(field))?;
        }
        Ok(Canonical::new(
            form,
            key,
            symmetry,
            runner.stats,
            Some(object.clone()),
        ))
    }

    pub(super) fn local_key(&mut self, code: &Code, kind: ObjectKind) -> Result<Key, Error> {
        let (form, _) = groups::local(&mut self.runner(), &code.to_conway())?;
        Ok(Encoder::default().key(View::Code(&form, kind), None))
    }
}
