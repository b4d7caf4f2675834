//! How each public type of object and map presents itself to the code that serves all of them.

use crate::object::ObjectKind;
pub(crate) use crate::object::{MapView, View};
use crate::{
    AdditiveCode, Canonical, Canonize, Canonizer, CodeMap, Error, Field, GroupElement, LinearCode,
    Object, ObjectMap, SemilinearMap, StabilizerCode, SubspaceSequence,
};

/// The private half of [`Canonize`].
pub trait Kind: Sized {
    fn view(&self) -> View<'_>;

    fn respelled(&self, field: &Field) -> Result<Self, Error>;

    fn solve(&self, canonizer: &mut Canonizer) -> Result<Canonical<Self>, Error>
    where
        Self: Canonize;
}

/// The private half of [`GroupElement`].
pub trait Element {
    fn view(&self) -> MapView<'_>;
}

macro_rules! code_kind {
    ($name:ident, $kind:expr) => {
        impl Kind for $name {
            #[inline]
            fn view(&self) -> View<'_> {
                View::Code(&self.0, $kind)
            }

            fn respelled(&self, field: &Field) -> Result<Self, Error> {
                self.to_field(field)
            }

            fn solve(&self, canonizer: &mut Canonizer) -> Result<Canonical<Self>, Error> {
                canonizer.solve_code(&self.0, $kind, Self)
            }
        }

        impl Canonize for $name {
            type Map = CodeMap;

            fn image(&self, map: &CodeMap) -> Result<Self, Error> {
                map.apply_to_code(&self.0).map(Self)
            }
        }
    };
}

code_kind!(LinearCode, ObjectKind::Linear);
code_kind!(AdditiveCode, ObjectKind::Additive);
code_kind!(StabilizerCode, ObjectKind::Additive);

impl Kind for SubspaceSequence {
    #[inline]
    fn view(&self) -> View<'_> {
        View::Subspaces(self)
    }

    fn respelled(&self, field: &Field) -> Result<Self, Error> {
        self.to_field(field)
    }

    fn solve(&self, canonizer: &mut Canonizer) -> Result<Canonical<Self>, Error> {
        canonizer.solve_subspaces(self)
    }
}

impl Canonize for SubspaceSequence {
    type Map = SemilinearMap;

    fn image(&self, map: &SemilinearMap) -> Result<Self, Error> {
        self.mapped(map)
    }
}

impl Kind for Object {
    #[inline]
    fn view(&self) -> View<'_> {
        Object::view(self)
    }

    fn respelled(&self, field: &Field) -> Result<Self, Error> {
        self.to_field(field)
    }

    fn solve(&self, canonizer: &mut Canonizer) -> Result<Canonical<Self>, Error> {
        match self {
            Object::Linear(code) => code.solve(canonizer).map(Canonical::into_any),
            Object::Additive(code) => code.solve(canonizer).map(Canonical::into_any),
            Object::Subspaces(sequence) => sequence.solve(canonizer).map(Canonical::into_any),
        }
    }
}

impl Canonize for Object {
    type Map = ObjectMap;

    fn image(&self, map: &ObjectMap) -> Result<Self, Error> {
        map.apply(self)
    }
}

impl Element for CodeMap {
    fn view(&self) -> MapView<'_> {
        MapView::Code(self)
    }
}

impl Element for SemilinearMap {
    fn view(&self) -> MapView<'_> {
        MapView::Subspaces(self)
    }
}

impl Element for ObjectMap {
    fn view(&self) -> MapView<'_> {
        match self {
            ObjectMap::Code(map) => MapView::Code(map),
            ObjectMap::Subspaces(map) => MapView::Subspaces(map),
        }
    }
}

macro_rules! group_element {
    ($($name:ident),*) => {$(
        impl GroupElement for $name {
            fn compose(&self, first: &Self) -> Result<Self, Error> {
                $name::compose(self, first).map_err(Error::from)
            }

            fn inverse(&self) -> Self {
                $name::inverse(self)
            }
        }
    )*};
}

group_element!(CodeMap, SemilinearMap, ObjectMap);
