//! Objects and maps whose kind is known only at run time.

use std::fmt;

use super::{ObjectKind, View};
use crate::{
    AdditiveCode, AffineMap, CodeMap, DualityMap, Equivalence, Error, Field, Function, LinearCode,
    LocalGroup, MatrixCode, MatrixMap, SemilinearMap, StabilizerCode, SubspaceSequence,
    SubsystemCode, UpToDuality,
};

/// An object of any kind, as it comes from a file or a [`Key`](crate::Key).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Object {
    /// A linear code.
    Linear(LinearCode),
    /// An additive code, or a stabilizer or subsystem code.
    Additive(AdditiveCode),
    /// A sequence of multisets of subspaces.
    Subspaces(SubspaceSequence),
    /// The same, with dualities in the acting group.
    UpToDuality(UpToDuality),
    /// A matrix code.
    Matrices(MatrixCode),
    /// A function.
    Function(Function),
}

impl Object {
    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Object::Linear(code) => View::Code(&code.0, ObjectKind::Linear),
            Object::Additive(code) => View::Code(&code.0, ObjectKind::Additive),
            Object::Subspaces(sequence) => View::Subspaces(sequence),
            Object::UpToDuality(object) => View::Duality(object),
            Object::Matrices(code) => View::Matrices(code),
            Object::Function(function) => View::Function(function),
        }
    }

    /// `"linear"`, `"additive"`, `"subspaces"`, `"matrices"` or `"function"`.
    pub fn kind(&self) -> &'static str {
        self.view().kind().name()
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        self.view().field()
    }

    /// The acting group. A function has a [`Relation`](crate::Relation) instead, and gives the default.
    pub fn equivalence(&self) -> Equivalence {
        self.view().equivalence()
    }

    /// This object under another acting group.
    ///
    /// # Errors
    /// For [`Equivalence::Permutation`] on anything but a code, and for the semilinear group if the
    /// field automorphism does not keep a code's local group.
    pub fn with_equivalence(self, equivalence: Equivalence) -> Result<Object, Error> {
        let object: Object = match self {
            Object::Linear(code) => code.with_equivalence(equivalence).into(),
            Object::Additive(code) => code.with_equivalence(equivalence).into(),
            Object::Subspaces(sequence) => sequence.with_equivalence(equivalence)?.into(),
            Object::UpToDuality(object) => {
                UpToDuality(object.0.with_equivalence(equivalence)?).into()
            }
            Object::Matrices(code) => code.with_equivalence(equivalence)?.into(),
            Object::Function(_) if equivalence == Equivalence::default() => self,
            Object::Function(_) => {
                let reason =
                    "a function takes a relation instead: ccz, ea, affine or linear".into();
                return Err(Error::Parameter {
                    name: "group",
                    reason,
                });
            }
        };
        if let View::Code(code, _) = object.view() {
            code.check_group()?;
        }
        Ok(object)
    }

    /// The local group of a code, if one was chosen.
    pub fn local_group(&self) -> Option<&LocalGroup> {
        match self.view() {
            View::Code(code, _) => code.local_group(),
            _ => None,
        }
    }

    /// This code under a local group.
    ///
    /// # Errors
    /// As [`LinearCode::with_local_group`], and if this is no linear or additive code.
    pub fn with_local_group(self, group: LocalGroup) -> Result<Object, Error> {
        match self {
            Object::Linear(code) => code.with_local_group(group).map(Object::from),
            Object::Additive(code) => code.with_local_group(group).map(Object::from),
            _ => Err(Error::Parameter {
                name: "local group",
                reason: format!(
                    "the kind {:?} has no coordinates for it to act on",
                    self.kind()
                ),
            }),
        }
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
            Object::UpToDuality(object) => object.to_field(field)?.into(),
            Object::Matrices(code) => code.to_field(field)?.into(),
            Object::Function(function) => function.to_field(field)?.into(),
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
                    other => {
                        let found = match other {
                            Object::UpToDuality(_) => "subspaces up to duality",
                            _ => other.kind(),
                        };
                        let reason = format!("{found:?} is not {}", $kind);
                        Err(Error::Parameter {
                            name: "kind",
                            reason,
                        })
                    }
                }
            }
        }
    };
}

variant!(Linear, LinearCode, "linear");
variant!(Additive, AdditiveCode, "additive");
variant!(Subspaces, SubspaceSequence, "subspaces");
variant!(UpToDuality, UpToDuality, "subspaces up to duality");
variant!(Matrices, MatrixCode, "matrices");
variant!(Function, Function, "function");

impl From<SubsystemCode> for Object {
    fn from(code: SubsystemCode) -> Object {
        Object::Additive(code.into())
    }
}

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
    /// A map of subspace sequences up to duality.
    Duality(DualityMap),
    /// A map of matrix codes.
    Matrices(MatrixMap),
    /// A map of functions.
    Affine(AffineMap),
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
            (Self::Duality(second), Self::Duality(first)) => second.compose(first)?.into(),
            (Self::Matrices(second), Self::Matrices(first)) => second.compose(first)?.into(),
            (Self::Affine(second), Self::Affine(first)) => second.compose(first)?.into(),
            _ => return Err(Self::wrong_kind()),
        })
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> ObjectMap {
        match self {
            Self::Code(map) => map.inverse().into(),
            Self::Subspaces(map) => map.inverse().into(),
            Self::Duality(map) => map.inverse().into(),
            Self::Matrices(map) => map.inverse().into(),
            Self::Affine(map) => map.inverse().into(),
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
            (Self::Duality(map), Object::UpToDuality(object)) => object.mapped(map)?.into(),
            (Self::Matrices(map), Object::Matrices(object)) => object.mapped(map)?.into(),
            (Self::Affine(map), Object::Function(object)) => object.mapped(map)?.into(),
            _ => return Err(Self::wrong_kind()),
        })
    }

    fn wrong_kind() -> Error {
        Error::Parameter {
            name: "map",
            reason: "maps of different kinds of object do not mix".into(),
        }
    }
}

macro_rules! map_variants {
    ($($variant:ident($type:ident)),*) => {$(
        impl From<$type> for ObjectMap {
            fn from(map: $type) -> ObjectMap {
                ObjectMap::$variant(map)
            }
        }
    )*};
}

map_variants!(
    Code(CodeMap),
    Subspaces(SemilinearMap),
    Duality(DualityMap),
    Matrices(MatrixMap),
    Affine(AffineMap)
);

impl fmt::Display for ObjectMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(map) => map.fmt(f),
            Self::Subspaces(map) => map.fmt(f),
            Self::Duality(map) => map.fmt(f),
            Self::Matrices(map) => map.fmt(f),
            Self::Affine(map) => map.fmt(f),
        }
    }
}
