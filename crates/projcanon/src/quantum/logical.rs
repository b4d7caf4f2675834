//! Logical operators, and the action of automorphisms on them.

use crate::action::{Action, Orbit};
use crate::canonize::kinds::{Element as _, MapView, View};
use crate::object::algebra::{gcd, times};
use crate::object::pauli::{self, products, turned};
use crate::{
    Canonize, Code, CodeMap, Element, Equivalence, Error, Group, GroupOrder, Matrix, SemilinearMap,
    size_limits,
};

/// The reduced basis of the words that commute with all others.
pub(crate) fn centre(generator: &Matrix) -> Matrix {
    times(&products(generator, generator).kernel(), generator).rref()
}

/// A symplectic basis of the centralizer modulo the centre.
pub(super) fn operators(generator: &Matrix) -> Matrix {
    let (field, centre) = (generator.field(), centre(generator));
    // The words of the centralizer that vanish at the centre's pivots are a complement.
    let pivots = Matrix::identity(field, generator.columns()).select_rows(centre.leading_columns());
    let conditions = turned(generator)
        .stack(&pivots)
        .expect("the lengths are equal");
    let mut rest = conditions.kernel().to_rows();
    rest.sort_by_key(|word| word.iter().skip(1).step_by(2).any(|&z| z != 0));
    let product = |u: &[Element], v: &[Element]| {
        let term = |(u, v): (&[Element], &[Element])| {
            field.sub(field.mul(u[0], v[1]), field.mul(u[1], v[0]))
        };
        u.chunks(2)
            .zip(v.chunks(2))
            .map(term)
            .fold(0, |sum, term| field.add(sum, term))
    };
    let mut basis = Vec::new();
    while !rest.is_empty() {
        let x = rest.remove(0);
        let partner = (0..rest.len()).find_map(|i| Some((i, field.inv(product(&x, &rest[i]))?)));
        let (partner, scale) = partner.expect("the product is not degenerate modulo the centre");
        let mut z = rest.remove(partner);
        field.scale(&mut z, scale);
        for word in &mut rest {
            let (with_x, with_z) = (product(word, &x), product(word, &z));
            field.add_scaled(word, field.neg(with_z), &x);
            field.add_scaled(word, with_x, &z);
        }
        basis.extend([x, z]);
    }
    Matrix::from_fn(field, basis.len(), generator.columns(), |i, j| basis[i][j])
}

/// The logical map of a map that takes the code with the operators `from` to that with `to`.
pub(super) fn induced(map: &CodeMap, from: &Matrix, to: &Matrix) -> Result<SemilinearMap, Error> {
    let coordinates = turned(&products(&map.apply_to_rows(from)?, to));
    Ok(SemilinearMap::new_unchecked(
        coordinates.transpose(),
        map.frobenius(),
    ))
}

/// The code, if its acting group keeps commutation.
fn quantum_code(object: View<'_>) -> Result<&Code, Error> {
    let reason = match object {
        View::Code(code, _) if code.block == 2 => {
            let is_clifford = code
                .local_group()
                .is_some_and(|group| pauli::check_symplectic(group).is_ok());
            if is_clifford
                || code.field().order() == 2
                || code.equivalence == Equivalence::Permutation
            {
                size_limits::check_entries(2 * code.length, 2 * code.length)?;
                return Ok(code);
            }
            "logical operators need the symplectic local group, or a part of it"
        }
        _ => "only stabilizer and subsystem codes have logical operators",
    };
    Err(Error::Parameter {
        name: "object",
        reason: reason.into(),
    })
}

fn logical_map(map: MapView, operators: &Matrix) -> SemilinearMap {
    let logical = match map {
        MapView::Code(map) => induced(map, operators, operators).ok(),
        _ => None,
    };
    logical.expect("the map is an automorphism of the code")
}

impl<T: Canonize> Group<'_, T> {
    /// For each generator, its action on the [logical operators] of a stabilizer or subsystem code.
    /// Column j of the 2k × 2k matrix is the image of operator j, in terms of X<sub>0</sub>,
    /// Z<sub>0</sub>, X<sub>1</sub>, ….
    ///
    /// [logical operators]: crate::StabilizerCode::logical_operators
    ///
    /// # Errors
    /// Unless the object is a code with two columns in a coordinate and a symplectic local group.
    pub fn logical_maps(self) -> Result<Vec<SemilinearMap>, Error> {
        let operators = operators(&quantum_code(self.result.input().view())?.generator);
        Ok(self
            .generators()
            .iter()
            .map(|map| logical_map(map.view(), &operators))
            .collect())
    }

    /// The exact order of the group that the [logical maps](Group::logical_maps) generate.
    ///
    /// ```
    /// use projcanon::{Canonize, StabilizerCode};
    ///
    /// let code = StabilizerCode::from_paulis(["XXXX", "ZZZZ"])?;
    /// let result = code.canonize()?;
    /// assert_eq!(result.group().order().to_u64(), Some(144));
    /// assert_eq!(result.group().logical_order()?.to_u64(), Some(36));
    /// # Ok::<(), projcanon::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Group::logical_maps`], and [`Error::TooLarge`] if a logical operator has millions of
    /// images.
    pub fn logical_order(self) -> Result<GroupOrder, Error> {
        let operators = operators(&quantum_code(self.result.input().view())?.generator);
        let (field, size) = (operators.field(), operators.rows());
        let action: Action<T::Map> = &|map| {
            let logical = logical_map(map.view(), &operators);
            Box::new(move |vector| {
                logical
                    .apply_to_vector(vector)
                    .expect("the sizes are equal")
            })
        };
        // Fixing the operators one by one leaves the maps that only conjugate their coefficients.
        let (mut generators, mut left) = (self.generators().to_vec(), self.order().clone());
        for unit in Matrix::identity(field, size).to_rows() {
            (generators, left) = Orbit::new(unit, &generators, action).stabilizer(&left)?;
        }
        let mut order = self.order().checked_div(&left).expect("that is a subgroup");
        if size > 0 {
            let (degree, powers) = (
                field.degree() as usize,
                generators.iter().map(|map| map.view().frobenius() as usize),
            );
            order *= (degree / powers.fold(degree, gcd)) as u64;
        }
        Ok(order)
    }
}
