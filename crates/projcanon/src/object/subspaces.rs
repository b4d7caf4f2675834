//! Sequences of multisets of subspaces.

mod constructors;
mod matching;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::error::{same_field, same_size};
use crate::size_limits;
use crate::{Element, Equivalence, Error, Field, Matrix, SemilinearMap, Subspace};

/// A sequence of multisets of subspaces of F<sub>q</sub><sup>k</sup>, up to ΓL(k, q).
///
/// The subspaces are its *members*. They may have any dimensions and may repeat, and a multiset may
/// be empty. The order of the multisets matters. The order inside one does not, not even to `==`,
/// but it is kept: members are numbered from 0 through all multisets, as they were given.
///
/// ```
/// use projcanon::{Canonize, Field, Subspace, SubspaceSequence};
///
/// // A point on a line of the Fano plane.
/// let field = Field::binary();
/// let point = Subspace::from_rows(&field, [[1, 1, 0]])?;
/// let line = Subspace::from_rows(&field, [[1, 0, 0], [0, 1, 0]])?;
/// let flag = SubspaceSequence::from_members(&field, 3, [point, line])?;
///
/// let result = flag.canonize()?;
/// assert_eq!(result.group().order().to_u64(), Some(8));
/// assert_eq!(&flag.image(result.transporter())?, result.form());
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone)]
pub struct SubspaceSequence {
    /// The members' RREF bases, stacked.
    pub(crate) vectors: Matrix,
    /// Member i is the rows `member_ends[i - 1]..member_ends[i]`.
    pub(crate) member_ends: Vec<u32>,
    /// Multiset j is the members `multiset_ends[j - 1]..multiset_ends[j]`.
    pub(crate) multiset_ends: Vec<u32>,
    /// Never `Permutation`.
    pub(crate) equivalence: Equivalence,
}

impl SubspaceSequence {
    /// The sequence without multisets in the zero space, which owns no memory.
    pub(crate) fn empty() -> Self {
        SubspaceSequence {
            vectors: Matrix::zero(&Field::binary(), 0, 0),
            member_ends: Vec::new(),
            multiset_ends: Vec::new(),
            equivalence: Equivalence::default(),
        }
    }

    /// This sequence under another acting group.
    ///
    /// # Errors
    /// For [`Equivalence::Permutation`], which is for codes.
    pub fn with_equivalence(mut self, equivalence: Equivalence) -> Result<Self, Error> {
        if equivalence == Equivalence::Permutation {
            return Err(Error::PermutedSubspaces);
        }
        self.equivalence = equivalence;
        Ok(self)
    }

    /// The acting group.
    #[inline]
    pub fn equivalence(&self) -> Equivalence {
        self.equivalence
    }

    /// The field of scalars.
    #[inline]
    pub fn field(&self) -> &Field {
        self.vectors.field()
    }

    /// The dimension k of the space in which the members lie.
    #[inline]
    pub fn ambient_dimension(&self) -> usize {
        self.vectors.columns()
    }

    /// The number of multisets.
    #[inline]
    pub fn multiset_count(&self) -> usize {
        self.multiset_ends.len()
    }

    /// The number of members of all multisets, with repetitions.
    #[inline]
    pub fn member_count(&self) -> usize {
        self.member_ends.len()
    }

    /// For each multiset, the numbers of its members.
    pub fn multisets(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone {
        (0..self.multiset_count()).map(|index| piece(&self.multiset_ends, index))
    }

    /// A copy of one member.
    ///
    /// # Panics
    /// If there is no such member.
    pub fn member(&self, member: usize) -> Subspace {
        Subspace::span(self.vectors.select_rows(self.rows_of(member)))
    }

    /// Copies of all members, in order.
    pub fn members(&self) -> impl ExactSizeIterator<Item = Subspace> + Clone {
        (0..self.member_count()).map(|member| self.member(member))
    }

    /// The sequence of the members' duals, in the same order.
    ///
    /// # Errors
    /// If it is too large.
    pub fn dual(&self) -> Result<Self, Error> {
        let (k, members) = (self.ambient_dimension(), self.member_count());
        let vectors = members.saturating_mul(k) - self.vectors.rows();
        size_limits::check_subspaces(k, members, vectors)?;
        let duals = |members: Range<usize>| members.map(|member| self.member(member).dual());
        Self::new(self.field(), k, self.multisets().map(duals))?.with_equivalence(self.equivalence)
    }

    /// The same sequence, spelled with another modulus.
    ///
    /// # Errors
    /// If the field has another order.
    pub fn to_field(&self, field: &Field) -> Result<Self, Error> {
        if field.order() != self.field().order() {
            same_field(self.field(), field)?;
        }
        Ok(self.with_vectors(self.vectors.to_field(field)?))
    }

    #[inline]
    pub(crate) fn to_conway(&self) -> Cow<'_, Self> {
        if self.field().is_conway() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.with_vectors(self.vectors.to_conway()))
        }
    }

    /// The images of the members, in the same order.
    pub(crate) fn mapped(&self, map: &SemilinearMap) -> Result<Self, Error> {
        same_field(map.field(), self.field())?;
        same_size("the dimension", map.dimension(), self.ambient_dimension())?;
        let images = map.apply_to_rows(&self.vectors)?;
        Self::from_stacked(images, self.member_ends.clone(), self.multiset_ends.clone())?
            .with_equivalence(self.equivalence)
    }

    /// This sequence followed by a multiset for each of these sets of its members.
    pub(crate) fn with_sets(&self, sets: &[&[usize]]) -> Result<Self, Error> {
        let copies = |set: &&[usize]| {
            let mut members: Vec<Subspace> = set.iter().map(|&i| self.member(i)).collect();
            members.sort();
            members.dedup();
            members
        };
        let own = self
            .multisets()
            .map(|range| range.map(|i| self.member(i)).collect());
        let multisets = own.chain(sets.iter().map(copies));
        Self::new(self.field(), self.ambient_dimension(), multisets)?
            .with_equivalence(self.equivalence)
    }

    /// The rows of `vectors` that hold a member's basis.
    #[inline]
    pub(crate) fn rows_of(&self, member: usize) -> Range<usize> {
        piece(&self.member_ends, member)
    }

    fn with_vectors(&self, vectors: Matrix) -> Self {
        SubspaceSequence {
            vectors,
            member_ends: self.member_ends.clone(),
            multiset_ends: self.multiset_ends.clone(),
            equivalence: self.equivalence,
        }
    }
}

/// Some rows as they are stored: as packed words over F_2, and as entries otherwise.
#[inline]
fn storage(matrix: &Matrix, rows: Range<usize>) -> (&[u64], &[Element]) {
    let cut = |width: usize| rows.start * width..rows.end * width;
    let (k, words, entries) = (matrix.columns(), matrix.packed_words(), matrix.entries());
    (
        words.map_or(&[], |words| &words[cut(k.div_ceil(64))]),
        entries.map_or(&[], |entries| &entries[cut(k)]),
    )
}

#[inline]
fn piece(ends: &[u32], index: usize) -> Range<usize> {
    let start = index.checked_sub(1).map_or(0, |before| ends[before]);
    start as usize..ends[index] as usize
}

impl fmt::Debug for SubspaceSequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = |member| self.member(member).basis().to_rows();
        let multisets = self.multisets().map(|members| members.map(rows).collect());
        write!(
            f,
            "SubspaceSequence({:?} in {}^{}, {})",
            multisets.collect::<Vec<Vec<_>>>(),
            self.field(),
            self.ambient_dimension(),
            self.equivalence
        )
    }
}
