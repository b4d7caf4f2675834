//! Functions between vector spaces over a prime field.

use std::fmt;
use std::str::FromStr;

use super::AffineMap;
use crate::error::{same_field, same_size};
use crate::size_limits::{MAX_LENGTH, at_most};
use crate::{Element, Error, Field, Matrix, Permutation};

/// Which affine maps of the points (x, F(x)) count as equivalences of [functions](Function). Each
/// relation allows fewer than the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// Carlet-Charpin-Zinoviev equivalence: every invertible affine map.
    Ccz,
    /// Extended affine equivalence: F becomes A ∘ F ∘ B + C, for affine maps A, B and C.
    Ea,
    /// F becomes A ∘ F ∘ B, for affine maps A and B.
    Affine,
    /// F becomes A ∘ F ∘ B, for linear maps A and B.
    Linear,
}

impl Relation {
    pub(crate) const ALL: [Relation; 4] = [Self::Ccz, Self::Ea, Self::Affine, Self::Linear];

    /// `"ccz"`, `"ea"`, `"affine"` or `"linear"`.
    pub fn name(self) -> &'static str {
        ["ccz", "ea", "affine", "linear"][self as usize]
    }
}

/// Writes the [name](Relation::name).
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a [name](Relation::name).
impl FromStr for Relation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.into_iter().find(|known| known.name() == name);
        known.ok_or_else(|| Error::Parameter {
            name: "relation",
            reason: format!("{name:?} is not ccz, ea, affine or linear"),
        })
    }
}

/// A function F from F<sub>q</sub><sup>n</sup> to F<sub>q</sub><sup>m</sup> for a prime q, such as
/// an S-box or a Boolean function, up to a [`Relation`].
///
/// A vector is written as a number in base q, lowest digit first. The object is the *graph* of F,
/// its points (x, F(x)). Under [`Relation::Ccz`] an image of the graph, and so the canonical form,
/// need not be the graph of a function, and any q<sup>n</sup> distinct points are accepted.
///
/// ```
/// use projcanon::{Canonize, Field, Function, Relation};
///
/// let cube = [0, 1, 3, 4, 5, 6, 7, 2];
/// let function = Function::from_table(&Field::binary(), 3, 3, &cube, Relation::Ea)?;
/// assert_eq!(function.canonize()?.group().order().to_u64(), Some(1344));
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    field: Field,
    inputs: usize,
    outputs: usize,
    relation: Relation,
    /// The pairs (x, y), sorted.
    pub(crate) points: Vec<(u64, u64)>,
}

impl Function {
    /// The function with n `inputs` and m `outputs` whose value at x is `table[x]`.
    ///
    /// # Errors
    /// If q is not prime, m is 0, the table does not have q<sup>n</sup> values below q<sup>m</sup>, it has
    /// more than [`MAX_LENGTH`], or q<sup>n + m</sup> exceeds 2<sup>64</sup> - 1.
    pub fn from_table(
        field: &Field,
        inputs: usize,
        outputs: usize,
        table: &[u64],
        relation: Relation,
    ) -> Result<Self, Error> {
        let (_, values) = sizes(field, inputs, outputs, "table", table.len())?;
        if let Some(x) = table.iter().position(|&y| y >= values) {
            let (y, q) = (table[x], field.order());
            let reason = format!("its value {y} at {x} is not below {q}^{outputs} = {values}");
            return Err(Error::Parameter {
                name: "table",
                reason,
            });
        }
        let points = (0..).zip(table.iter().copied()).collect();
        Ok(Function {
            field: field.clone(),
            inputs,
            outputs,
            relation,
            points,
        })
    }

    /// The object with these points, each written as x + q<sup>n</sup> y, in any order.
    ///
    /// # Errors
    /// As [`Function::from_table`], if a point is repeated, and if an x is, unless the relation is
    /// [`Relation::Ccz`].
    pub fn from_graph(
        field: &Field,
        inputs: usize,
        outputs: usize,
        graph: &[u64],
        relation: Relation,
    ) -> Result<Self, Error> {
        let (count, values) = sizes(field, inputs, outputs, "graph", graph.len())?;
        let mut points: Vec<_> = graph
            .iter()
            .map(|point| (point % count, point / count))
            .collect();
        points.sort_unstable();
        let number = |(x, y): (u64, u64)| x + count * y;
        let reason = if let Some(&point) = points.iter().find(|point| point.1 >= values) {
            format!(
                "the point {} is not below {}",
                number(point),
                count * values
            )
        } else if let Some(pair) = points.windows(2).find(|pair| pair[0] == pair[1]) {
            format!("the point {} is repeated", number(pair[0]))
        } else {
            let field = field.clone();
            return Function {
                field,
                inputs,
                outputs,
                relation,
                points,
            }
            .with_relation(relation);
        };
        Err(Error::Parameter {
            name: "graph",
            reason,
        })
    }

    /// The object whose points are the rows of a matrix, each with n entries of x and then y.
    ///
    /// # Errors
    /// As [`Function::from_graph`].
    pub fn from_points(points: &Matrix, inputs: usize, relation: Relation) -> Result<Self, Error> {
        let (field, outputs) = (points.field(), points.columns().saturating_sub(inputs));
        same_size(
            "the number of entries of a point",
            inputs + outputs,
            points.columns(),
        )?;
        sizes(field, inputs, outputs, "graph", points.rows())?;
        Self::from_graph(field, inputs, outputs, &numbers(points), relation)
    }

    /// This function up to another relation.
    ///
    /// # Errors
    /// If the points are not the graph of a function, unless the relation is [`Relation::Ccz`].
    pub fn with_relation(self, relation: Relation) -> Result<Self, Error> {
        match self.repeated_input() {
            Some(x) if relation != Relation::Ccz => Err(Error::Parameter {
                name: "graph",
                reason: format!("the input {x} has two values, which only the relation ccz allows"),
            }),
            _ => Ok(Function { relation, ..self }),
        }
    }

    /// The prime field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The dimension n of the inputs.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The dimension m of the outputs.
    pub fn outputs(&self) -> usize {
        self.outputs
    }

    /// The acting group.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The values F(0), F(1), …, unless the points are not the graph of a function.
    pub fn table(&self) -> Option<Vec<u64>> {
        let values = self.points.iter().map(|point| point.1);
        self.repeated_input().is_none().then(|| values.collect())
    }

    /// The points as the numbers x + q<sup>n</sup> y, ordered by x and then by y. A group's orbits
    /// and permutations number them in this order, so that point x of a function is (x, F(x)).
    pub fn graph(&self) -> Vec<u64> {
        let count = self.points.len() as u64;
        self.points.iter().map(|(x, y)| x + count * y).collect()
    }

    /// The points of [`Function::graph`] as the rows of a matrix.
    pub fn points(&self) -> Matrix {
        let (q, width) = (u64::from(self.field.order()), self.inputs + self.outputs);
        let (graph, mut rest) = (self.graph(), 0);
        Matrix::from_fn(&self.field, graph.len(), width, |point, digit| {
            rest = if digit == 0 { graph[point] } else { rest / q };
            (rest % q) as Element
        })
    }

    /// The number q<sup>n</sup>, if there can be such a function.
    pub(crate) fn point_count(field: &Field, n: usize, m: usize) -> Result<usize, Error> {
        let (q, p) = (u64::from(field.order()), field.characteristic());
        if field.degree() > 1 {
            let reason =
                format!("functions need a prime field; write GF({q}) as vectors over GF({p})");
            return Err(Error::Parameter { name: "q", reason });
        }
        if m == 0 {
            let reason = "a function has at least one output digit".into();
            return Err(Error::Parameter { name: "m", reason });
        }
        at_most(
            "the dimension n + m of a function",
            n.saturating_add(m),
            u64::MAX.ilog(q) as usize,
        )?;
        let count = usize::try_from(q.pow(n as u32)).unwrap_or(usize::MAX);
        at_most("the number of points of a function", count, MAX_LENGTH)?;
        Ok(count)
    }

    /// The same function over an equal prime field that may have another modulus.
    pub(crate) fn to_field(&self, field: &Field) -> Result<Self, Error> {
        if field.order() != self.field.order() {
            same_field(&self.field, field)?;
        }
        Ok(Function {
            field: field.clone(),
            ..self.clone()
        })
    }

    pub(crate) fn mapped(&self, map: &AffineMap) -> Result<Self, Error> {
        Self::from_points(
            &map.apply_to_rows(&self.points())?,
            self.inputs,
            self.relation,
        )
    }

    /// The place in `target` of each point's image, if the map takes this graph onto that one.
    pub(crate) fn matching(&self, map: &AffineMap, target: &Function) -> Option<Permutation> {
        let count = self.points.len() as u64;
        let place = |point| {
            target
                .points
                .binary_search(&(point % count, point / count))
                .ok()
        };
        let images = numbers(&map.apply_to_rows(&self.points()).ok()?).into_iter();
        let places = images.map(|point| place(point).map(|place| place as u32));
        places
            .collect::<Option<_>>()
            .map(Permutation::from_images_unchecked)
    }

    /// Whether the relation allows the map.
    pub(crate) fn admits(&self, map: &AffineMap) -> bool {
        let (x, y) = (0..self.inputs, self.inputs..self.inputs + self.outputs);
        map.matrix().rows() == y.end && {
            let unmixed = |rows, columns| map.matrix().submatrix(rows, columns).is_zero();
            let unshifted = map.shift().iter().all(|&entry| entry == 0);
            let kept = [unmixed(x.clone(), y.clone()), unmixed(y, x), unshifted];
            kept[..self.relation as usize].iter().all(|&holds| holds)
        }
    }

    fn repeated_input(&self) -> Option<u64> {
        let pair = self.points.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        Some(pair[0].0)
    }
}

/// Each row as a number in base q.
pub(crate) fn numbers(points: &Matrix) -> Vec<u64> {
    let (q, digits) = (u64::from(points.field().order()), 0..points.columns());
    let number =
        |row| (digits.clone().rev()).fold(0, |sum, j| sum * q + u64::from(points.get(row, j)));
    (0..points.rows()).map(number).collect()
}

/// The numbers q<sup>n</sup> and q<sup>m</sup>, of which the first must be the `length` of a list.
fn sizes(
    field: &Field,
    n: usize,
    m: usize,
    name: &'static str,
    length: usize,
) -> Result<(u64, u64), Error> {
    let (q, count) = (
        u64::from(field.order()),
        Function::point_count(field, n, m)?,
    );
    if count != length {
        let reason = format!("it has {length} entries, but n = {n} calls for {q}^{n} = {count}");
        return Err(Error::Parameter { name, reason });
    }
    Ok((count as u64, q.pow(m as u32)))
}
