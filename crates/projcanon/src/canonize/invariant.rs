//! A caller's own invariant: of the members of a sequence, or of the nodes of any search.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use crate::data::NodeKeys;
use crate::error::same_size;
use crate::{Error, Object, Permutation, SubspaceSequence, YoungCoset, reference};

type OfMembers = dyn Fn(&SubspaceSequence) -> Vec<u64> + Send + Sync;
type OfNodes = dyn Fn(&Object, &YoungCoset) -> Vec<u64> + Send + Sync;

const VALUES: &str = "the number of the invariant's values";

#[derive(Clone)]
pub(super) enum Function {
    Members(Arc<OfMembers>),
    Nodes(Arc<OfNodes>),
}

#[derive(Clone)]
pub(super) struct Invariant {
    pub(super) name: String,
    pub(super) function: Function,
}

impl Invariant {
    /// The invariant at work on an object with `count` coordinates or members.
    pub(super) fn on(&self, object: Object, count: usize) -> Result<Applied<'_>, Error> {
        if self.name == reference::KEY_NAME {
            let reason = format!("{:?} marks the keys of the module `reference`", self.name);
            return Err(Error::Parameter {
                name: "invariant name",
                reason,
            });
        }
        Ok(Applied {
            invariant: self,
            object,
            count,
            fault: Cell::new(None),
        })
    }

    fn fault(&self, member: usize) -> Error {
        let name = self.name.clone();
        Error::NotInvariant { name, member }
    }
}

impl fmt::Debug for Invariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

pub(super) struct Applied<'a> {
    invariant: &'a Invariant,
    object: Object,
    count: usize,
    /// What the search has found wrong with the function.
    fault: Cell<Option<Error>>,
}

impl Applied<'_> {
    /// The values on `object`, if the one at `fixed` is alone in its cell.
    fn values(&self, object: &Object, fixed: Option<usize>) -> Result<Vec<u64>, Error> {
        let cells: Vec<bool> = (0..self.count)
            .map(|member| Some(member) != fixed)
            .collect();
        let values = match (&self.invariant.function, object) {
            (Function::Nodes(function), _) => function(object, &YoungCoset::sorting(&cells)),
            (Function::Members(function), Object::Subspaces(sequence)) => function(sequence),
            (Function::Members(_), _) => unreachable!("it is applied only to sequences"),
        };
        same_size(VALUES, self.count, values.len()).map(|()| values)
    }

    /// The colours of the members, if that is what the function gives.
    pub(super) fn colors(&self) -> Result<Option<Vec<u64>>, Error> {
        self.node_keys()
            .is_none()
            .then(|| self.values(&self.object, None))
            .transpose()
    }

    pub(super) fn node_keys(&self) -> Option<&dyn NodeKeys> {
        matches!(self.invariant.function, Function::Nodes(_)).then_some(self)
    }

    /// Checks that the values go along with the members into the form, at the root and with one of
    /// them fixed. A function that is no invariant would otherwise split classes without a sign.
    pub(super) fn check(self, form: &Object, labelling: &Permutation) -> Result<(), Error> {
        self.fault.take().map_or(Ok(()), Err)?;
        let first = (self.node_keys().is_some() && self.count > 0).then_some(Some(0));
        for fixed in std::iter::once(None).chain(first) {
            let values = self.values(&self.object, fixed)?;
            let moved = self.values(form, fixed.map(|member| labelling.image(member)))?;
            if let Some(member) =
                (0..self.count).find(|&member| values[member] != moved[labelling.image(member)])
            {
                return Err(self.invariant.fault(member));
            }
        }
        Ok(())
    }
}

impl NodeKeys for Applied<'_> {
    fn count(&self) -> usize {
        self.count
    }

    fn keys(&self, cells: &YoungCoset) -> Vec<u64> {
        let Function::Nodes(function) = &self.invariant.function else {
            return Vec::new();
        };
        let keys = function(&self.object, cells);
        match same_size(VALUES, self.count, keys.len()) {
            Ok(()) => keys,
            Err(error) => {
                self.fault.set(Some(error));
                Vec::new()
            }
        }
    }

    fn report_asymmetry(&self) {
        self.fault.set(Some(self.invariant.fault(0)));
    }
}
