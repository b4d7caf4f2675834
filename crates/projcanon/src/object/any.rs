//! Objects and maps whose kind is known only at run time.

use std::fmt;

use super::{ObjectKind, View};
use crate::{
    AdditiveCode, CodeMap, Equivalence, Error, Field, LinearCode, SemilinearMap, StabilizerCode,
    SubspaceSequence,
};

/// An object of any kind, as it comes from a file or a [`Key`](crate::Key).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Object {
    /// A linear code.
    Linear(LinearCode),
    /// An additive code, or a stabilizer code.
    Additive(AdditiveCode),
    /// A sequence of multisets of subspaces.
    Subspaces(SubspaceSequence),
}

impl Object {
    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Object::Linear(code) => View::Code(&code.0, ObjectKind::Linear),
            Object::Additive(code) => View::Code(&code.0, ObjectKind::Additive),
            Object::Subspaces(sequence) => View::Subspaces(sequence),
        }
    }

    /// `"linear"`, `"additive"` or `"subspaces"`.
    pub fn kind(&self) -> &'static str {
        self.view().kind().name()
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        self.view().field()
    }

    /// The acting group.
    pub fn equivalence(&self) -> Equivalence {
        self.view().equivalence()
    }

    /// This object under another acting group.
    ///
    /// # Errors
    /// For subspaces under [`Equivalence::Permutation`].
    pub fn with_equivalence(self, equivalence: Equivalence) -> Result<Object, Error> {
        Ok(match self {
            Object::Linear(code) => code.with_equivalence(equivalence).into(),
            Object::Additive(code) => code.with_equivalence(equivalence).into(),
            Object::Subspaces(sequence) => sequence.with_equivalence(equivalence)?.into(),
        })
    }

    /// The same object, spelled with another modulus.
    ///
    /// # Errors
    /// If the field has another order.
    pub fn to_field(&self, field: &Field) -> Result<Object, Error> {
        Ok(match self {
            Object::Linear(code) => code.to_field(field)?.into(),
            Object::Additive(code) => code.to_field(field)?.into(),
            Object::Subspaces(sequence) => sequence.to_field(field)?.into(),
        })
    }
}

macro_rules! variant {
    ($variant:ident, $type:ident, $kind:literal) => {
        impl From<$type> for Object {
            fn from(object: $type) -> Object {
                Object::$variant(object)
            }
        }

        /// Succeeds if the object is of this kind.
        impl TryFrom<Object> for $type {
            type Error = Error;

            fn try_from(object: Object) -> Result<$type, Error> {
                match object {
                    Object::$variant(object) => Ok(object),
                    other => Err(Error::Parameter {
                        name: "kind",
                        reason: format!("{:?} is not {}", other.kind(), $kind),
                    }),
                }
            }
        }
    };
}

variant!(Linear, LinearCode, "linear");
variant!(Additive, AdditiveCode, "additive");
variant!(Subspaces, SubspaceSequence, "subspaces");

impl From<StabilizerCode> for Object {
    fn from(code: StabilizerCode) -> Object {
        Object::Additive(code.into())
    }
}

/// A group element that acts on an [`Object`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ObjectMap {
    /// A map of linear or additive codes.
    Code(CodeMap),
    /// A map of subspace sequences.
    Subspaces(SemilinearMap),
}

impl ObjectMap {
    /// The map that applies `first`, and then this one.
    ///
    /// # Errors
    /// If they act on different things.
    pub fn compose(&self, first: &ObjectMap) -> Result<ObjectMap, Error> {
        Ok(match (self, first) {
            (Self::Code(second), Self::Code(first)) => second.compose(first)?.into(),
            (Self::Subspaces(second), Self::Subspaces(first)) => second.compose(first)?.into(),
            _ => return Err(Self::wrong_kind()),
        })
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> ObjectMap {
        match self {
            Self::Code(map) => map.inverse().into(),
            Self::Subspaces(map) => map.inverse().into(),
        }
    }

    /// The image of an object. This is [`Canonize::image`](crate::Canonize::image).
    ///
    /// # Errors
    /// If the map acts on something else.
    pub fn apply(&self, object: &Object) -> Result<Object, Error> {
        Ok(match (self, object) {
            (Self::Code(map), Object::Linear(code)) => map.apply(code)?.into(),
            (Self::Code(map), Object::Additive(code)) => map.apply(code)?.into(),
            (Self::Subspaces(map), Object::Subspaces(sequence)) => sequence.mapped(map)?.into(),
            _ => return Err(Self::wrong_kind()),
        })
    }

    fn wrong_kind() -> Error {
        Error::Parameter {
            name: "map",
            reason: "maps of codes and maps of subspaces do not mix".into(),
        }
    }
}

impl From<CodeMap> for ObjectMap {
    fn from(map: CodeMap) -> ObjectMap {
        ObjectMap::Code(map)
    }
}

impl From<SemilinearMap> for ObjectMap {
    fn from(map: SemilinearMap) -> ObjectMap {
        ObjectMap::Subspaces(map)
    }
}

impl fmt::Display for ObjectMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(map) => map.fmt(f),
            Self::Subspaces(map) => map.fmt(f),
        }
    }
}
