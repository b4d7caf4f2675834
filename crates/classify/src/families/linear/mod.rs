//! Linear codes with bounds on the distance, the dual distance and the divisibility.
//!
//! A code grows by one coordinate at a time, in one of two ways. Undoing a step by *shortening* keeps
//! the redundancy, the distance and the divisibility; undoing it by *puncturing* keeps the dimension
//! and the dual distance. The parameters pick the way that keeps the stronger bound.

mod columns;
mod rows;
mod words;

use projcanon::{Equivalence, Field, GroupOrder, LinearCode, Matrix};

use super::counts::{PolarSpace, doubly_even_codes, monomial_group, with_dual_distance};
use super::parameters::{Parameters, at_most, needed, within};
use super::vectors::space_size;
use crate::{Children, Classification, Error, Family, Parent};
use columns::{Columns, Side};

/// Keeps weights within 15 bits, and the formulas quick.
const MAX_LENGTH: usize = 1 << 10;
/// With more cosets than this, new rows are searched for if the code has fewer words than cosets.
const MANY_COSETS: usize = 1 << 18;
/// The search for new rows holds a table of the parent's words for each coordinate.
const MAX_WORDS: usize = 1 << 16;

pub(super) fn classification(parameters: &Parameters) -> Result<Classification, Error> {
    let takes = [
        "q",
        "n",
        "k",
        "min-distance",
        "dual-distance",
        "divisible",
        "group",
    ];
    let name = parameters.describe("linear", &takes)?;
    let field = Field::new(needed("q", parameters.q)?)?;
    let n = needed("n", parameters.n)?;
    let k = within("k", parameters.k, ("n", n))?;
    at_most("the length", n, MAX_LENGTH)?;
    if parameters.divisible == Some(0) {
        return Err(Error::parameter("divisible", "it must be at least 1"));
    }
    // A zero code meets every bound.
    let bound = |given: Option<usize>, dimension| match dimension {
        0 => 1,
        _ => given.unwrap_or(1).clamp(1, n + 1),
    };
    let divisor = bound(parameters.divisible, k);
    let bounds = Bounds {
        field,
        n,
        k,
        distance: bound(parameters.min_distance, k).next_multiple_of(divisor),
        dual_distance: bound(parameters.dual_distance, n - k),
        divisor,
        group: parameters.group.unwrap_or_default(),
    };
    // The Singleton bound.
    if bounds.distance > n - k + 1 || bounds.dual_distance > k + 1 {
        return Ok(Classification::empty(name));
    }
    let method = bounds.method()?;
    Ok(Classification::new(Linear {
        name,
        bounds,
        method,
    }))
}

struct Bounds {
    field: Field,
    n: usize,
    k: usize,
    /// A multiple of the divisor.
    distance: usize,
    dual_distance: usize,
    divisor: usize,
    group: Equivalence,
}

impl Bounds {
    fn method(&self) -> Result<Method, Error> {
        let (cosets, words) = (self.n - self.k, self.k);
        let size = |dimension| space_size(&self.field, dimension);
        let binds = self.distance > 2 || self.divisor > 1;
        let rows_serve = self.dual_distance <= 3 && size(words) <= MAX_WORDS;
        let side = match (binds, self.dual_distance > 2) {
            _ if cosets == 0 => Side::Checks,
            _ if words == 0 => Side::Generator,
            (true, _) if size(cosets) > MANY_COSETS && words < cosets && rows_serve => {
                return Ok(Method::Rows);
            }
            (true, true) if self.dual_distance > self.distance => Side::Generator,
            (true, _) => Side::Checks,
            (false, true) => Side::Generator,
            (false, false) if words <= cosets => Side::Generator,
            (false, false) => Side::Checks,
        };
        let columns = Columns::new(self, side).or_else(|_| Columns::new(self, side.other()));
        columns.map(Method::Columns)
    }

    fn code(&self, generator: Matrix) -> Result<LinearCode, Error> {
        Ok(LinearCode::new(generator)?.with_equivalence(self.group))
    }
}

enum Method {
    /// A column joins the generator matrix or the check matrix, from a table of all columns.
    Columns(Columns),
    /// A row and a coordinate join the generator matrix, by a backtrack search.
    Rows,
}

struct Linear {
    name: String,
    bounds: Bounds,
    method: Method,
}

impl Linear {
    fn punctures(&self) -> bool {
        matches!(&self.method, Method::Columns(columns) if columns.side == Side::Generator)
    }
}

impl Family for Linear {
    type Object = LinearCode;
    type Part = usize;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn root(&self) -> Result<LinearCode, Error> {
        let Bounds { field, n, k, .. } = &self.bounds;
        self.bounds.code(match self.punctures() {
            true => Matrix::identity(field, *k),
            false => Matrix::zero(field, 0, n - k),
        })
    }

    fn steps(&self) -> usize {
        let Bounds { n, k, .. } = self.bounds;
        if self.punctures() { n - k } else { k }
    }

    fn extend(
        &self,
        parent: &Parent<LinearCode>,
        children: &mut Children<Self>,
    ) -> Result<(), Error> {
        match &self.method {
            Method::Columns(columns) => columns.extend(&self.bounds, parent, children),
            Method::Rows => rows::extend(&self.bounds, parent, children),
        }
    }

    fn acting_order(&self) -> GroupOrder {
        monomial_group(&self.bounds.field, self.bounds.n, self.bounds.group)
    }

    fn expected_mass(&self) -> Option<GroupOrder> {
        let bounds = &self.bounds;
        let (q, n, k) = (
            bounds.field.order().into(),
            bounds.n as u64,
            bounds.k as u64,
        );
        match (bounds.divisor, bounds.distance, bounds.dual_distance) {
            (1, 1, dual_distance) => with_dual_distance(q, n, k, dual_distance),
            (1, distance, 1) => with_dual_distance(q, n, n - k, distance),
            (divisor, distance, 1) if distance == divisor => match (q, divisor) {
                (2, 2) => Some(GroupOrder::gaussian_binomial(n - 1, k, 2)),
                (2, 4) => Some(doubly_even_codes(n, k)),
                // These are the self-orthogonal codes.
                (3, 3) | (4, 2) => Some(PolarSpace::standard(q, n).subspaces(k)),
                _ => None,
            },
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The parameters pick one method, so only here can all three meet on small codes.
    #[test]
    fn the_methods_agree() {
        use Equivalence::{Linear as Monomial, Permutation, Semilinear};
        let shapes = [
            (2, 11, 4, Semilinear),
            (3, 8, 3, Semilinear),
            (3, 6, 3, Permutation),
            (4, 7, 3, Semilinear),
            (4, 6, 2, Monomial),
            (4, 5, 2, Permutation),
            (9, 5, 2, Semilinear),
        ];
        let weights = [
            (1, 1, 1),
            (3, 1, 1),
            (4, 2, 1),
            (3, 3, 1),
            (2, 1, 2),
            (3, 2, 3),
            (4, 1, 4),
        ];
        let mut classes = 0;
        for (q, n, k, group) in shapes {
            for (distance, dual_distance, divisor) in weights {
                let keys = |side: Option<Side>| {
                    let field = Field::new(q).unwrap();
                    let bounds = Bounds {
                        field,
                        n,
                        k,
                        distance,
                        dual_distance,
                        divisor,
                        group,
                    };
                    let columns = side.map(|side| Columns::new(&bounds, side).unwrap());
                    let (name, method) =
                        (String::new(), columns.map_or(Method::Rows, Method::Columns));
                    let classification = Classification::new(Linear {
                        name,
                        bounds,
                        method,
                    });
                    let mut keys = Vec::new();
                    let run = classification.run().threads(1);
                    run.for_each(|class| keys.push(class.key)).unwrap();
                    keys.sort();
                    keys
                };
                let (by_rows, case) = (keys(None), (q, n, k, distance, dual_distance, divisor));
                assert_eq!(keys(Some(Side::Generator)), by_rows, "{case:?}");
                assert_eq!(keys(Some(Side::Checks)), by_rows, "{case:?}");
                classes += by_rows.len();
            }
        }
        assert!(classes > 1060);
    }
}
