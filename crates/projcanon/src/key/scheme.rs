//! The head of a key: all that two keys must share to be comparable.

use super::bits::{Reader, Writer};
use super::{FORM_VERSION, KeyError};
use crate::object::{ObjectKind, View};
use crate::{Equivalence, Error};

pub(crate) struct Scheme<'a> {
    pub(super) version: u8,
    pub(super) kind: ObjectKind,
    pub(super) equivalence: Equivalence,
    pub(super) invariant: Option<&'a str>,
}

impl<'a> Scheme<'a> {
    #[inline]
    pub(crate) fn of(object: View, invariant: Option<&'a str>) -> Self {
        Scheme {
            version: FORM_VERSION as u8,
            kind: object.kind(),
            equivalence: object.equivalence(),
            invariant,
        }
    }

    #[inline]
    pub(crate) fn check_same(&self, other: &Scheme) -> Result<(), Error> {
        let difference = if self.version != other.version {
            "form version"
        } else if self.kind != other.kind {
            "kind"
        } else if self.equivalence != other.equivalence {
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
        let kind = match self.kind {
            ObjectKind::Linear => 0,
            ObjectKind::Additive => 1,
            ObjectKind::Subspaces => 2,
        };
        let group = match self.equivalence {
            Equivalence::Semilinear => 0,
            Equivalence::Linear => 1,
            Equivalence::Permutation => 2,
        };
        let named = u8::from(self.invariant.is_some());
        out.bytes(&[self.version, kind | group << 3 | named << 6]);
        if let Some(name) = self.invariant {
            out.number(name.len() as u64);
            out.bytes(name.as_bytes());
        }
    }

    #[inline]
    pub(super) fn read(input: &mut Reader<'a>) -> Result<Self, KeyError> {
        let head = input.bytes(2)?;
        let (version, tag) = (head[0], head[1]);
        let kind = match tag & 7 {
            0 => ObjectKind::Linear,
            1 => ObjectKind::Additive,
            2 => ObjectKind::Subspaces,
            _ => return Err(KeyError::Malformed),
        };
        let equivalence = match tag >> 3 & 7 {
            0 => Equivalence::Semilinear,
            1 => Equivalence::Linear,
            2 if kind != ObjectKind::Subspaces => Equivalence::Permutation,
            _ => return Err(KeyError::Malformed),
        };
        let invariant = match tag >> 6 {
            0 => None,
            1 if kind == ObjectKind::Subspaces || version > 1 => {
                let length = input.size()?;
                Some(str::from_utf8(input.bytes(length)?).map_err(|_| KeyError::Malformed)?)
            }
            _ => return Err(KeyError::Malformed),
        };
        Ok(Scheme {
            version,
            kind,
            equivalence,
            invariant,
        })
    }
}
