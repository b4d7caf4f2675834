//! Subspaces up to collineations and dualities.

use std::fmt;

use super::algebra::{contragredient, on_halves};
use crate::{Error, Field, SemilinearMap, SubspaceSequence, size_limits};

/// A [`SubspaceSequence`] on which the dualities of the projective space act too, so that it is
/// equivalent to its [dual](SubspaceSequence::dual).
///
/// ```
/// use projcanon::{Canonize, Field, SubspaceSequence};
///
/// // A point on a line of the Fano plane: a duality exchanges the two.
/// let flag = [vec![[1, 1, 0]], vec![[1, 0, 0], [0, 1, 0]]];
/// let flag = SubspaceSequence::from_rows(&Field::binary(), 3, [flag])?.up_to_duality()?;
/// assert_eq!(flag.canonize()?.group().order().to_u64(), Some(16));
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UpToDuality(pub(crate) SubspaceSequence);

impl SubspaceSequence {
    /// This sequence, with the dualities added to its acting group.
    ///
    /// # Errors
    /// If its dual is too large.
    pub fn up_to_duality(self) -> Result<UpToDuality, Error> {
        let (k, members) = (self.ambient_dimension(), self.member_count());
        size_limits::check_subspaces(k, members, members.saturating_mul(k) - self.vectors.rows())?;
        Ok(UpToDuality(self))
    }
}

impl UpToDuality {
    /// The subspaces.
    pub fn sequence(&self) -> &SubspaceSequence {
        &self.0
    }

    /// The subspaces, on which no duality acts any more.
    pub fn into_sequence(self) -> SubspaceSequence {
        self.0
    }

    /// The same object, spelled with another modulus.
    ///
    /// # Errors
    /// If the field has another order.
    pub fn to_field(&self, field: &Field) -> Result<Self, Error> {
        self.0.to_field(field).map(Self)
    }

    pub(crate) fn mapped(&self, map: &DualityMap) -> Result<Self, Error> {
        match map.dual {
            true => self.0.dual()?.mapped(&map.map).map(Self),
            false => self.0.mapped(&map.map).map(Self),
        }
    }
}

/// A collineation, which takes U to A τ<sup>a</sup>(U), or a duality, which takes it to
/// A τ<sup>a</sup>(U<sup>⊥</sup>), for the standard inner product.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DualityMap {
    pub(crate) map: SemilinearMap,
    dual: bool,
}

impl DualityMap {
    /// The map that passes to U<sup>⊥</sup> if `dual` is set, and then applies `map`.
    pub fn new(map: SemilinearMap, dual: bool) -> Self {
        DualityMap { map, dual }
    }

    /// The matrix A and the Frobenius power a.
    pub fn semilinear(&self) -> &SemilinearMap {
        &self.map
    }

    /// Whether it is a duality.
    pub fn is_dual(&self) -> bool {
        self.dual
    }

    /// The map that applies `first`, and then this one.
    ///
    /// # Errors
    /// If they act on different spaces.
    pub fn compose(&self, first: &Self) -> Result<Self, Error> {
        let map = match self.dual {
            true => self.map.compose(&first.map.dual())?,
            false => self.map.compose(&first.map)?,
        };
        Ok(Self::new(map, self.dual != first.dual))
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let back = self.map.inverse();
        Self::new(if self.dual { back.dual() } else { back }, self.dual)
    }

    /// The action on the sum of the space and its dual, which takes U ⊕ U<sup>⊥</sup> along.
    pub(crate) fn on_sum(&self) -> SemilinearMap {
        let matrix = self.map.matrix();
        let both = on_halves(matrix, &contragredient(matrix), self.dual);
        SemilinearMap::new_unchecked(both, self.map.frobenius())
    }
}

impl fmt::Display for DualityMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.map,
            if self.dual { " after the duality" } else { "" }
        )
    }
}
