//! The head of a key: all that two keys must share to be comparable.

use std::borrow::Cow;

use super::bits::{Reader, Writer};
use super::{FORM_VERSION, KeyError, group};
use crate::object::{ObjectKind, View};
use crate::{Equivalence, Error};

pub(crate) struct Scheme<'a> {
    pub(super) version: u8,
    pub(super) kind: ObjectKind,
    pub(super) equivalence: Equivalence,
    pub(super) invariant: Option<&'a str>,
    /// The [description](group::describe) of the acting group.
    pub(super) group: Cow<'a, [u8]>,
}

impl<'a> Scheme<'a> {
    #[inline]
    pub(crate) fn of(object: View, invariant: Option<&'a str>) -> Self {
        let (equivalence, group) = group::describe(object);
        Scheme {
            version: FORM_VERSION as u8,
            kind: object.kind(),
            equivalence,
            invariant,
            group: group.into(),
        }
    }

    #[inline]
    pub(crate) fn check_same(&self, other: &Scheme) -> Result<(), Error> {
        let difference = if self.version != other.version {
            "form version"
        } else if self.kind != other.kind {
            "kind"
        } else if self.equivalence != other.equivalence || self.group != other.group {
            "acting group"
        } else if self.invariant != other.invariant {
            "custom invariant"
        } else {
            return Ok(());
        };
        Err(Error::Incomparable { difference })
    }

    #[inline]
    pub(super) fn write(&self, out: &mut Writer) {
        let (named, described) = (self.invariant.is_some(), !self.group.is_empty());
        let flags = u8::from(named) << 6 | u8::from(described) << 7;
        out.bytes(&[
            self.version,
            self.kind as u8 | (self.equivalence as u8) << 3 | flags,
        ]);
        let parts = [
            self.invariant.map(str::as_bytes),
            described.then_some(&*self.group),
        ];
        for part in parts.into_iter().flatten() {
            out.number(part.len() as u64);
            out.bytes(part);
        }
    }

    #[inline]
    pub(super) fn read(input: &mut Reader<'a>) -> Result<Self, KeyError> {
        let head = input.bytes(2)?;
        let (version, tag) = (head[0], usize::from(head[1]));
        let (Some(&kind), Some(&equivalence)) = (
            ObjectKind::ALL.get(tag & 7),
            Equivalence::ALL.get(tag >> 3 & 7),
        ) else {
            return Err(KeyError::Malformed);
        };
        let mut part = |bit: usize| {
            let length = (tag >> bit & 1 == 1).then(|| input.size()).transpose()?;
            length.map(|length| input.bytes(length)).transpose()
        };
        let invariant = part(6)?
            .map(str::from_utf8)
            .transpose()
            .map_err(|_| KeyError::Malformed)?;
        let group = part(7)?;
        let is_old = match kind {
            ObjectKind::Linear | ObjectKind::Additive => invariant.is_none(),
            kind => kind == ObjectKind::Subspaces,
        };
        if version == 1 && (!is_old || group.is_some()) {
            return Err(KeyError::Malformed);
        }
        Ok(Scheme {
            version,
            kind,
            equivalence,
            invariant,
            group: group.unwrap_or_default().into(),
        })
    }
}
