//! The automorphism group of an object, and its actions.

mod export;
mod grassmannian;
mod subgroup;
mod subspace_orbits;
mod summands;
mod words;

use std::borrow::Cow;
use std::fmt;

use projcanon_partition::Orbits;

pub use export::PermutationGroup;
pub use subgroup::Subgroup;
pub use subspace_orbits::{SubspaceOrbit, SubspaceOrbits};
pub use summands::Summand;
pub use words::WordOrbit;

use crate::canonize::kinds::{Element, MapView, View};
use crate::{
    Canonical, Canonize, Code, CodeMap, Equivalence, Error, GroupOrder, Permutation, SemilinearMap,
};

/// The automorphism group of an object: all elements of its acting group that fix it.
///
/// It is borrowed from a [`Canonical`], and cheap to copy.
///
/// ```
/// use projcanon::{Canonize, Field, LinearCode};
///
/// let code = LinearCode::from_rows(&Field::new(3)?, [[1, 0, 1], [0, 1, 0]])?;
/// let result = code.canonize()?;
/// let group = result.group();
/// assert_eq!(group.order().to_u64(), Some(8));
/// assert_eq!(group.projective_order().to_u64(), Some(4));
/// assert_eq!(group.orbits(), [vec![0, 2], vec![1]]);
/// assert!(group.generators().iter().all(|map| group.contains(map)));
/// assert_eq!(group.point_orbits()?.count(), 3);
/// # Ok::<(), projcanon::Error>(())
/// ```
pub struct Group<'a, T: Canonize> {
    pub(crate) result: &'a Canonical<T>,
    generators: &'a [T::Map],
    order: &'a GroupOrder,
}

impl<'a, T: Canonize> Group<'a, T> {
    #[inline]
    pub(crate) fn new(
        result: &'a Canonical<T>,
        generators: &'a [T::Map],
        order: &'a GroupOrder,
    ) -> Self {
        Group {
            result,
            generators,
            order,
        }
    }

    /// The exact order. It counts the scalar maps, and each field automorphism even where it moves
    /// nothing: for subspaces it is the order in ΓL(k, q).
    #[inline]
    pub fn order(self) -> &'a GroupOrder {
        self.order
    }

    /// The order modulo the scalar maps: for subspaces, the order in PΓL(k, q).
    ///
    /// It is the order divided by the number of scalar maps in the acting group. That is q - 1, but 1
    /// in the zero space, under [`Equivalence::Permutation`] and for functions, (q - 1)² for matrix
    /// codes, and what its blocks allow under a [`LocalGroup`](crate::LocalGroup).
    pub fn projective_order(self) -> GroupOrder {
        let form = self.result.form().view();
        let units = form.field().order() - 1;
        let scalars = match form {
            View::Code(code, _)
                if code.length == 0 || code.equivalence == Equivalence::Permutation =>
            {
                1
            }
            View::Code(
                Code {
                    local: Some(group), ..
                },
                _,
            ) => units / group.whole().scalar_step(),
            View::Subspaces(_) | View::Duality(_) if self.space_dimension() == 0 => 1,
            View::Matrices(_) => units * units,
            View::Function(_) => 1,
            _ => units,
        };
        let quotient = self.order.checked_div(&u64::from(scalars).into());
        quotient.expect("the scalar maps are a subgroup")
    }

    /// Generators of the whole group. Which ones is no part of the canonical form.
    #[inline]
    pub fn generators(self) -> &'a [T::Map] {
        self.generators
    }

    /// Whether `map` is in the group: [`Canonize::is_fixed_by`] on the object.
    pub fn contains(self, map: &T::Map) -> bool {
        self.result.input().is_fixed_by(map)
    }

    /// For each generator, the permutation that it induces on the coordinates, the members or the
    /// points of a function's graph. The j-th copy of a repeated member goes to the j-th copy of its
    /// image. A matrix code has none of these.
    pub fn permutations(self) -> Vec<Permutation> {
        let induced = |map: &T::Map| match map.view() {
            MapView::Code(map) => map.table.full(map.block).into_owned().permutation,
            _ => self.result.induced(map, self.result.input()),
        };
        self.generators.iter().map(induced).collect()
    }

    /// The orbits on the coordinates or members, as increasing lists ordered by their least
    /// entries. The copies of a repeated member share an orbit.
    pub fn orbits(self) -> Vec<Vec<usize>> {
        let mut orbits = Orbits::new(self.degree());
        self.join_orbits(&mut orbits);
        if self.result.form().view().sequence().is_some()
            && let Some(sequence) = self.result.input().view().sequence()
        {
            for (member, copy) in sequence.repetitions() {
                orbits.join(member, copy);
            }
        }
        orbits.to_lists()
    }

    /// For each generator, the map that it induces on F<sub>q</sub><sup>k</sup>.
    ///
    /// For subspaces these are the generators. For a code of dimension k, the space is that of the
    /// columns of its reduced generator matrix: appending two columns from one orbit gives
    /// equivalent codes. Each map takes the span of a coordinate's columns to that of its image.
    ///
    /// With dualities the space is that of the pairs (v, w), in which a member U is U ⊕ U<sup>⊥</sup>.
    /// For a matrix code it is that of the pairs (u, v) that make up the matrices u v<sup>T</sup>, and
    /// for a function that of the vectors (1, x, F(x)).
    pub fn space_maps(self) -> Vec<SemilinearMap> {
        let on_space = |map: &T::Map| match (map.view(), self.result.input().view()) {
            (MapView::Code(map), View::Code(code, _)) => on_columns(map, code).ok(),
            (map, _) => map.represented().map(Cow::into_owned),
        };
        let maps = self.generators.iter().map(on_space).collect::<Option<_>>();
        maps.expect("the generators fix the object")
    }

    /// The orbits on the points of [the space](Group::space_maps).
    ///
    /// # Errors
    /// As [`Group::subspace_orbits`].
    pub fn point_orbits(self) -> Result<SubspaceOrbits, Error> {
        self.subspace_orbits(1)
    }

    /// The orbits on the hyperplanes of [the space](Group::space_maps).
    ///
    /// # Errors
    /// As [`Group::subspace_orbits`].
    pub fn hyperplane_orbits(self) -> Result<SubspaceOrbits, Error> {
        // The zero space has as few hyperplanes as it has points.
        self.subspace_orbits(self.space_dimension().checked_sub(1).unwrap_or(1))
    }

    /// The orbits on the subspaces of [the space](Group::space_maps) that have the given dimension.
    /// Running through them takes time in proportion to the number of subspaces and of generators.
    ///
    /// # Errors
    /// If there are more than [`MAX_LISTED`](crate::size_limits::MAX_LISTED) such subspaces.
    pub fn subspace_orbits(self, dimension: usize) -> Result<SubspaceOrbits, Error> {
        let field = self.result.form().view().field();
        SubspaceOrbits::new(field, self.space_dimension(), dimension, || {
            self.space_maps()
        })
    }

    /// An isomorphic permutation group, for GAP or Magma.
    ///
    /// # Errors
    /// If its generators would have more than
    /// [`MAX_EXPORTED`](crate::size_limits::MAX_EXPORTED) images in all.
    pub fn to_permutation_group(self) -> Result<PermutationGroup, Error> {
        let (object, k) = (self.result.input().view(), self.space_dimension());
        let represented: Vec<_> = self
            .generators
            .iter()
            .map(|map| map.view().represented())
            .collect();
        let maps = self.generators.iter().zip(&represented);
        let maps: Vec<MapView> = maps
            .map(|(map, linear)| linear.as_deref().map_or(map.view(), MapView::Subspaces))
            .collect();
        let mut induced = self.permutations();
        let mut degree = self.degree();
        // In the zero space, nothing else tells a duality from a collineation.
        if let (View::Duality(_), 0) = (object, k) {
            for (permutation, map) in induced.iter_mut().zip(self.generators) {
                let dual = u32::from(matches!(map.view(), MapView::Duality(map) if map.is_dual()));
                let sorts = [degree as u32 + dual, degree as u32 + 1 - dual];
                *permutation =
                    Permutation::from_images_unchecked([permutation.images(), &sorts].concat());
            }
            degree += 2;
        }
        PermutationGroup::new(object, k, &maps, degree, induced)
    }

    /// Joins each coordinate, member or point with its images.
    fn join_orbits(self, orbits: &mut Orbits) {
        for map in self.generators {
            match map.view() {
                MapView::Code(map) => map
                    .moves()
                    .for_each(|(from, to, _)| _ = orbits.join(from, to)),
                _ => _ = orbits.join_images(self.result.induced(map, self.result.input()).images()),
            }
        }
    }

    /// The number of coordinates, members or points.
    fn degree(self) -> usize {
        self.result.form().view().sizes().1[0]
    }

    fn space_dimension(self) -> usize {
        match self.result.form().view() {
            View::Code(code, _) => code.generator.rows(),
            View::Subspaces(sequence) => sequence.ambient_dimension(),
            View::Duality(object) => 2 * object.0.ambient_dimension(),
            View::Matrices(code) => code.shape[0] + code.shape[1],
            View::Function(function) => 1 + function.inputs() + function.outputs(),
        }
    }
}

/// An automorphism turns the generator matrix G into M G, and M is found in the pivot columns. So
/// M⁻¹ τ^a takes each column of G to a combination of the columns of the image coordinate.
fn on_columns(map: &CodeMap, code: &Code) -> Result<SemilinearMap, Error> {
    let image = map.apply_to_rows(&code.generator)?;
    let change = image.select_columns(code.generator.leading_columns());
    Ok(SemilinearMap::new_unchecked(
        change.inverse()?,
        map.frobenius(),
    ))
}

impl<T: Canonize> Clone for Group<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Canonize> Copy for Group<'_, T> {}

impl<T: Canonize> fmt::Debug for Group<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Group")
            .field("order", self.order)
            .field("generators", &self.generators)
            .finish()
    }
}
