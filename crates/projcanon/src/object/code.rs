//! What linear, additive and stabilizer codes have in common.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::error::{same_field, same_size};
use crate::{Element, Equivalence, Error, Field, LocalGroup, Matrix, size_limits};

/// A row space whose columns are cut into coloured coordinates.
#[derive(Clone)]
pub struct Code {
    /// In RREF without zero rows, with `length * block` columns.
    pub(crate) generator: Matrix,
    pub(crate) length: usize,
    /// At least 1.
    pub(crate) block: usize,
    /// Empty if and only if all colours are 0.
    pub(crate) colors: Vec<u64>,
    pub(crate) equivalence: Equivalence,
    /// As the caller gave it; [`Code::acting_group`] is the normal form. The pipeline ignores it.
    pub(crate) local: Option<LocalGroup>,
}

impl Default for Code {
    fn default() -> Code {
        Code {
            generator: Matrix::zero(&Field::binary(), 0, 0),
            length: 0,
            block: 1,
            colors: Vec::new(),
            equivalence: Equivalence::default(),
            local: None,
        }
    }
}

impl Code {
    #[inline]
    pub(crate) fn new(mut generator: Matrix, block: usize) -> Result<Code, Error> {
        let length = length_of(generator.columns(), block)?;
        size_limits::check_code(generator.rows(), length, block)?;
        let rank = generator.reduce();
        size_limits::check_code(rank, length, block)?;
        Ok(Code {
            generator,
            length,
            block,
            colors: Vec::new(),
            equivalence: Equivalence::default(),
            local: None,
        })
    }

    pub(crate) fn from_rows<R: AsRef<[Element]>>(
        field: &Field,
        block: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Code, Error> {
        let mut rows = rows.into_iter().peekable();
        let columns = rows.peek().map_or(0, |row| row.as_ref().len());
        size_limits::check_entries(rows.size_hint().0, columns)?;
        let mut generator = Matrix::zero(field, 0, columns);
        for row in rows {
            size_limits::check_entries(generator.rows() + 1, columns)?;
            generator.push_row(row.as_ref())?;
        }
        Code::new(generator, block)
    }

    pub(crate) fn zero(field: &Field, length: usize, block: usize) -> Result<Code, Error> {
        size_limits::check_code(0, length, block)?;
        Code::new(Matrix::zero(field, 0, length * block), block)
    }

    #[inline]
    pub(crate) fn field(&self) -> &Field {
        self.generator.field()
    }

    #[inline]
    pub(crate) fn color(&self, coordinate: usize) -> u64 {
        self.colors.get(coordinate).copied().unwrap_or(0)
    }

    pub(crate) fn set_colors(&mut self, colors: Vec<u64>) -> Result<(), Error> {
        same_size("the number of colours", self.length, colors.len())?;
        let plain = colors.iter().all(|&color| color == 0);
        self.colors = if plain { Vec::new() } else { colors };
        Ok(())
    }

    /// This code with its colours refined by sets of coordinates that are equal or disjoint.
    pub(crate) fn marked(&self, sets: &[&[usize]]) -> Result<Code, Error> {
        let mut labels: Vec<_> = (0..self.length).map(|i| (self.color(i), 0)).collect();
        for (mark, set) in (1..).zip(sets) {
            set.iter().for_each(|&i| labels[i].1 = mark);
        }
        let (mut sorted, mut code) = (labels.clone(), self.clone());
        sorted.sort();
        let rank = |label: &(u64, usize)| sorted.partition_point(|other| other < label) as u64;
        code.set_colors(labels.iter().map(rank).collect())?;
        Ok(code)
    }

    /// Gives each coordinate a colour of its own.
    pub(crate) fn fix_coordinates(&mut self) -> Result<(), Error> {
        let color = |i: usize| {
            self.color(i)
                .checked_mul(self.length as u64)?
                .checked_add(i as u64)
        };
        let colors = (0..self.length).map(color).collect::<Option<_>>();
        self.set_colors(colors.ok_or_else(|| Error::Parameter {
            name: "colours",
            reason: "to fix the coordinates, each colour times the length must fit 64 bits".into(),
        })?)
    }

    /// The local group, unless only permutations act.
    #[inline]
    pub(crate) fn local_group(&self) -> Option<&LocalGroup> {
        (self.local.as_ref()).filter(|_| self.equivalence != Equivalence::Permutation)
    }

    pub(crate) fn set_local_group(&mut self, group: LocalGroup) -> Result<(), Error> {
        same_field(self.field(), group.field())?;
        same_size(
            "the block size of the local group",
            self.block,
            group.block_size(),
        )?;
        if self.equivalence == Equivalence::Permutation {
            let reason = "the permutation group has none; choose the linear or semilinear group";
            return Err(Error::Parameter {
                name: "local group",
                reason: reason.into(),
            });
        }
        self.local = Some(group);
        self.check_group()
    }

    /// Checks that the local group and the field automorphisms make up a group.
    pub(crate) fn check_group(&self) -> Result<(), Error> {
        match &self.local {
            Some(group) if self.equivalence == Equivalence::Semilinear => group.check_semilinear(),
            _ => Ok(()),
        }
    }

    /// The acting group, with a local group only if no [`Equivalence`] says the same.
    #[inline]
    pub(crate) fn acting_group(&self) -> (Equivalence, Option<&LocalGroup>) {
        let is_linear = || self.equivalence == Equivalence::Linear || self.field().degree() == 1;
        match self.local_group().filter(|group| !group.is_full()) {
            Some(group) if group.whole().generators.is_empty() && is_linear() => {
                (Equivalence::Permutation, None)
            }
            group => (self.equivalence, group),
        }
    }

    /// A copy without a local group.
    pub(crate) fn under(&self, equivalence: Equivalence) -> Code {
        Code {
            equivalence,
            local: None,
            ..self.clone()
        }
    }

    #[inline]
    fn identity(&self) -> impl Eq + Hash {
        (
            &self.generator,
            self.length,
            self.block,
            &self.colors,
            self.acting_group(),
        )
    }

    /// The same coordinates with another generator matrix, which must be reduced.
    pub(crate) fn with_generator(&self, generator: Matrix) -> Code {
        Code {
            local: (self.local.as_ref()).map(|group| group.respelled(generator.field())),
            generator,
            colors: self.colors.clone(),
            ..*self
        }
    }

    pub(crate) fn dual(&self) -> Result<Code, Error> {
        let rows = self.generator.columns() - self.generator.rows();
        size_limits::check_code(rows, self.length, self.block)?;
        Ok(self.with_generator(self.generator.kernel()))
    }

    /// A field isomorphism keeps 0 and 1, so the generator stays reduced.
    pub(crate) fn to_field(&self, field: &Field) -> Result<Code, Error> {
        if field.order() != self.field().order() {
            same_field(self.field(), field)?;
        }
        Ok(self.with_generator(self.generator.to_field(field)?))
    }

    #[inline]
    pub(crate) fn to_conway(&self) -> Cow<'_, Code> {
        if self.field().is_conway() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.with_generator(self.generator.to_conway()))
        }
    }

    pub(crate) fn direct_sum(&self, other: &Code) -> Result<Code, Error> {
        same_field(self.field(), other.field())?;
        same_size("the block size", self.block, other.block)?;
        let (first, second) = (&self.generator, &other.generator);
        let rows = first.rows() + second.rows();
        size_limits::check_code(rows, self.length + other.length, self.block)?;
        let top = first.augment(&Matrix::zero(self.field(), first.rows(), second.columns()))?;
        let bottom = Matrix::zero(self.field(), second.rows(), first.columns()).augment(second)?;
        let mut sum = Code::new(top.stack(&bottom)?, self.block)?;
        let colors = [self, other].map(|code| (0..code.length).map(|i| code.color(i)));
        sum.set_colors(colors.into_iter().flatten().collect())?;
        (sum.equivalence, sum.local) = (self.equivalence, self.local.clone());
        Ok(sum)
    }
}

#[inline]
fn length_of(columns: usize, block_size: usize) -> Result<usize, Error> {
    match block_size {
        1 => Ok(columns),
        2.. if columns.is_multiple_of(block_size) => Ok(columns / block_size),
        _ => Err(Error::BlockSize {
            columns,
            block_size,
        }),
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Code {}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, {}", self.generator, self.equivalence)?;
        if self.block != 1 {
            write!(f, ", block size {}", self.block)?;
        }
        if let Some(group) = self.local_group() {
            write!(f, ", {group:?}")?;
        }
        if !self.colors.is_empty() {
            write!(f, ", colours {:?}", self.colors)?;
        }
        Ok(())
    }
}

/// The methods that every public code type has. The type is a tuple struct around a [`Code`].
macro_rules! code_methods {
    ($name:ident) => {
        code_methods!($name, |_| Ok(()));
    };
    ($name:ident, $check_local:expr) => {
        impl $name {
            /// The field of the generator matrix.
            #[inline]
            pub fn field(&self) -> &$crate::Field {
                self.0.field()
            }

            /// The number of coordinates.
            #[inline]
            pub fn length(&self) -> usize {
                self.0.length
            }

            /// The generator matrix in reduced row echelon form, without zero rows.
            #[inline]
            pub fn generator(&self) -> &$crate::Matrix {
                &self.0.generator
            }

            /// The colour of each coordinate, unless all are 0.
            #[inline]
            pub fn colors(&self) -> Option<&[u64]> {
                (!self.0.colors.is_empty()).then_some(&self.0.colors)
            }

            /// The acting group.
            #[inline]
            pub fn equivalence(&self) -> $crate::Equivalence {
                self.0.equivalence
            }

            /// This code with a colour on each coordinate. A map takes the colours along, and their
            /// values matter: an equivalence sends each coordinate to one of the same colour.
            ///
            /// # Errors
            /// Unless there is one colour for each coordinate.
            pub fn with_colors(
                mut self,
                colors: impl Into<Vec<u64>>,
            ) -> Result<Self, $crate::Error> {
                self.0.set_colors(colors.into())?;
                Ok(self)
            }

            /// This code with a colour of its own on each coordinate, so that no map permutes them:
            /// only scalars, blocks or gates act. Colour c at place i of n becomes c n + i.
            ///
            /// # Errors
            /// If that does not fit 64 bits.
            pub fn with_fixed_coordinates(mut self) -> Result<Self, $crate::Error> {
                self.0.fix_coordinates()?;
                Ok(self)
            }

            /// What may act inside the coordinates, if that was chosen and not only permutations act.
            pub fn local_group(&self) -> Option<&$crate::LocalGroup> {
                self.0.local_group()
            }

            /// This code with only the blocks or scalars of `group` in its acting group. Choose the
            /// [`Equivalence`](crate::Equivalence) first.
            ///
            /// # Errors
            /// If the group has another field or block size, the equivalence is by permutations, or
            /// it is semilinear and the field automorphism does not keep the group. For stabilizer
            /// and subsystem codes, if a local element is not symplectic.
            pub fn with_local_group(
                mut self,
                group: $crate::LocalGroup,
            ) -> Result<Self, $crate::Error> {
                let check: fn(&$crate::LocalGroup) -> Result<(), $crate::Error> = $check_local;
                check(&group)?;
                self.0.set_local_group(group)?;
                Ok(self)
            }

            /// This code under another acting group.
            #[must_use]
            #[inline]
            pub fn with_equivalence(mut self, equivalence: $crate::Equivalence) -> Self {
                self.0.equivalence = equivalence;
                self
            }

            /// The same code, spelled with another modulus.
            ///
            /// # Errors
            /// If the field has another order.
            pub fn to_field(&self, field: &$crate::Field) -> Result<Self, $crate::Error> {
                self.0.to_field(field).map(Self)
            }

            /// The direct sum: the coordinates of `other` follow those of this code, with their
            /// colours. The acting group is that of this code.
            ///
            /// # Errors
            /// If the fields or the block sizes differ, or the sum is too large.
            pub fn direct_sum(&self, other: &Self) -> Result<Self, $crate::Error> {
                self.0.direct_sum(&other.0).map(Self)
            }

            /// The finest decomposition into a direct sum, ordered by least coordinates. A
            /// coordinate on which the code vanishes is a component of its own.
            pub fn components(&self) -> Vec<$crate::Component<Self>> {
                self.0.components(Self)
            }
        }
    };
}
pub(super) use code_methods;
