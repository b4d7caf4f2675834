//! Objects and maps of every public type, as the code that serves all of them sees them.

use crate::{Code, CodeMap, Equivalence, Field, SemilinearMap, SubspaceSequence};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ObjectKind {
    Linear,
    Additive,
    Subspaces,
}

impl ObjectKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            ObjectKind::Linear => "linear",
            ObjectKind::Additive => "additive",
            ObjectKind::Subspaces => "subspaces",
        }
    }
}

/// An object, reduced to the two shapes that there are.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Code(&'a Code, ObjectKind),
    Subspaces(&'a SubspaceSequence),
}

impl<'a> View<'a> {
    #[inline]
    pub(crate) fn field(self) -> &'a Field {
        match self {
            View::Code(code, _) => code.field(),
            View::Subspaces(sequence) => sequence.field(),
        }
    }

    #[inline]
    pub(crate) fn equivalence(self) -> Equivalence {
        match self {
            View::Code(code, _) => code.equivalence,
            View::Subspaces(sequence) => sequence.equivalence,
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> ObjectKind {
        match self {
            View::Code(_, kind) => kind,
            View::Subspaces(_) => ObjectKind::Subspaces,
        }
    }

    /// Sizes in which equivalent objects agree.
    pub(crate) fn sizes(self) -> (u32, [usize; 3]) {
        let sizes = match self {
            View::Code(code, _) => [code.length, code.block, code.generator.rows()],
            View::Subspaces(sequence) => [
                sequence.member_count(),
                sequence.ambient_dimension(),
                sequence.vectors.rows(),
            ],
        };
        (self.field().order(), sizes)
    }
}

/// A map, likewise.
#[derive(Clone, Copy)]
pub enum MapView<'a> {
    Code(&'a CodeMap),
    Subspaces(&'a SemilinearMap),
}

impl MapView<'_> {
    pub(crate) fn belongs_to(self, equivalence: Equivalence) -> bool {
        match self {
            MapView::Code(map) => map.belongs_to(equivalence),
            MapView::Subspaces(_) => {
                equivalence == Equivalence::Semilinear || self.frobenius() == 0
            }
        }
    }

    pub(crate) fn frobenius(self) -> u32 {
        match self {
            MapView::Code(map) => map.frobenius(),
            MapView::Subspaces(map) => map.frobenius(),
        }
    }
}
