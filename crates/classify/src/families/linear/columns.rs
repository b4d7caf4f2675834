//! Growing a list of columns that spans a fixed space.
//!
//! The list generates one code, and the linear relations among its columns are the dual of that. A
//! column is removable if the others still span. Among those, zero columns come first, then the
//! points that are repeated most often, and then the weights of the words decide.

use projcanon::{Element, LinearCode, Matrix, SemilinearMap};

use super::words::{for_each_point, narrow, normalize, weight};
use super::{Bounds, Linear};
use crate::families::rivals;
use crate::families::vectors::{Cosets, Table, Vectors, space_size};
use crate::{Children, Error, Parent};

/// Which matrix of the code the columns are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Generator,
    Checks,
}

impl Side {
    pub fn other(self) -> Side {
        match self {
            Side::Generator => Side::Checks,
            Side::Checks => Side::Generator,
        }
    }
}

/// What the nonzero weights of a code must be in the end.
#[derive(Clone, Copy, PartialEq)]
struct Weights {
    least: usize,
    divisor: usize,
}

impl Weights {
    const ANY: Weights = Weights {
        least: 1,
        divisor: 1,
    };

    /// Whether `left` more coordinates can mend a weight.
    fn can_reach(self, weight: usize, left: usize) -> bool {
        weight.max(self.least).next_multiple_of(self.divisor) <= weight + left
    }
}

pub(super) struct Columns {
    pub side: Side,
    dimension: usize,
    vectors: Vectors,
    /// For the code that the columns generate, and for their relations.
    words: Weights,
    relations: Weights,
}

impl Columns {
    pub fn new(bounds: &Bounds, side: Side) -> Result<Columns, Error> {
        let code = Weights {
            least: bounds.distance,
            divisor: bounds.divisor,
        };
        let dual = Weights {
            least: bounds.dual_distance,
            divisor: 1,
        };
        let (dimension, words, relations) = match side {
            Side::Generator => (bounds.k, code, dual),
            Side::Checks => (bounds.n - bounds.k, dual, code),
        };
        Ok(Columns {
            side,
            dimension,
            vectors: Vectors::new(&bounds.field, dimension)?,
            words,
            relations,
        })
    }

    pub fn extend(
        &self,
        bounds: &Bounds,
        parent: &Parent<LinearCode>,
        children: &mut Children<Linear>,
    ) -> Result<(), Error> {
        let (field, generator) = (&bounds.field, parent.object().generator());
        let (length, rank) = (generator.columns(), generator.rows());
        let cosets = (self.side == Side::Checks).then(|| Cosets::new(generator));
        // The columns at `basis` are the unit vectors.
        let (matrix, basis) = match &cosets {
            Some(cosets) => (cosets.units.transpose(), cosets.free.clone()),
            None => (generator.clone(), generator.leading_columns().collect()),
        };
        let open = self.allowed_by_relations(&matrix);
        if !open.contains(&true) {
            return Ok(());
        }
        let tables = match &cosets {
            Some(cosets) => cosets.tables(&self.vectors, parent.group().generators())?,
            None => self.tables(&parent.group().space_maps())?,
        };
        let tight = self.tight_words(&matrix, &basis, bounds.n - length - 1);
        let list = List::new(&self.vectors, &matrix, &basis);
        for number in self.vectors.orbits(open, &tables) {
            let column = self.vectors.vector(number, self.dimension);
            let fits = |(word, grows): &(Vec<_>, _)| (field.dot(word, &column) != 0) == *grows;
            if !tight.iter().all(fits) {
                continue;
            }
            let Some(removable) = list.removable(&column) else {
                continue;
            };
            let last_row = cosets.as_ref().map(|cosets| cosets.vector(&column));
            let rows = rank + usize::from(last_row.is_some());
            let entry = |i: usize, j: usize| match &last_row {
                _ if i < rank && j < length => generator.get(i, j),
                None => column[i],
                Some(_) if i < rank => 0,
                Some(row) => row.get(j).copied().unwrap_or(1),
            };
            let child = Matrix::from_fn(field, rows, length + 1, entry);
            if let Some(removable) = narrow(&child, removable) {
                children.offer(bounds.code(child)?, &length, &removable)?;
            }
        }
        Ok(())
    }

    fn tables(&self, maps: &[SemilinearMap]) -> Result<Vec<Table>, Error> {
        let table = |map: &SemilinearMap| {
            (self.vectors).table(self.dimension, |vector| Ok(map.apply_to_vector(vector)?))
        };
        maps.iter().map(table).collect()
    }

    /// For each vector, whether the relations that it would bring have allowed weights. Each is one
    /// heavier than a way to write the vector in the columns.
    fn allowed_by_relations(&self, matrix: &Matrix) -> Vec<bool> {
        let (field, Weights { least, divisor }) = (matrix.field(), self.relations);
        let size = space_size(field, self.dimension);
        if self.relations == Weights::ANY {
            return vec![true; size];
        }
        let multiples = |j| {
            let multiple = |c| {
                let mut column = matrix.column(j);
                field.scale(&mut column, c);
                self.vectors.number(&column)
            };
            field.elements().skip(1).map(multiple).collect::<Vec<u32>>()
        };
        let columns: Vec<Vec<u32>> = (0..matrix.columns()).map(multiples).collect();
        let mut open = self.beyond(size, &columns.concat(), least - 1);
        if divisor > 1 && open.contains(&true) {
            for (open, residue) in open.iter_mut().zip(self.residues(size, &columns)) {
                *open &= usize::from(residue) == divisor - 1;
            }
        }
        open
    }

    /// For each vector, whether it is no sum of fewer than `count` of the `terms`.
    fn beyond(&self, size: usize, terms: &[u32], count: usize) -> Vec<bool> {
        let (mut open, mut sums) = (vec![true; size], vec![0]);
        open[0] = count == 0;
        for _ in 1..count {
            for sum in std::mem::take(&mut sums) {
                for &term in terms {
                    let next = self.vectors.add(sum, term);
                    if std::mem::take(&mut open[next as usize]) {
                        sums.push(next);
                    }
                }
            }
        }
        open
    }

    /// For each vector, the weight modulo the divisor that all ways to write it share, or `MIXED`.
    fn residues(&self, size: usize, columns: &[Vec<u32>]) -> Vec<u16> {
        const UNREACHED: u16 = u16::MAX;
        const MIXED: u16 = u16::MAX - 1;
        let top = (self.relations.divisor - 1) as u16;
        let mut residues = vec![UNREACHED; size];
        residues[0] = 0;
        for multiples in columns {
            let before = residues.clone();
            for (vector, &residue) in (0..).zip(&before).filter(|(_, r)| **r != UNREACHED) {
                let next = match residue {
                    MIXED => MIXED,
                    _ if residue == top => 0,
                    _ => residue + 1,
                };
                for &multiple in multiples {
                    let known = &mut residues[self.vectors.add(vector, multiple) as usize];
                    *known = if *known == UNREACHED || *known == next {
                        next
                    } else {
                        MIXED
                    };
                }
            }
        }
        residues
    }

    /// The words, by their coefficients, that must grow with the next column or must not, if `left`
    /// columns are to come after it.
    fn tight_words(
        &self,
        matrix: &Matrix,
        basis: &[usize],
        left: usize,
    ) -> Vec<(Vec<Element>, bool)> {
        let mut tight = Vec::new();
        if (1..=matrix.columns() + 1).all(|weight| self.words.can_reach(weight, left)) {
            return tight;
        }
        for_each_point(matrix, &mut |word| {
            for grows in [false, true] {
                if !self
                    .words
                    .can_reach(weight(word) + usize::from(!grows), left)
                {
                    tight.push((basis.iter().map(|&at| word[at]).collect(), grows));
                }
            }
        });
        tight
    }
}

/// The parent's columns as points.
struct List<'a> {
    vectors: &'a Vectors,
    matrix: &'a Matrix,
    points: Vec<u32>,
    repeats: Vec<usize>,
    /// For a column without which the others do not span, the row in which it alone is not zero.
    lone_rows: Vec<Option<usize>>,
}

impl<'a> List<'a> {
    fn new(vectors: &'a Vectors, matrix: &'a Matrix, basis: &[usize]) -> Self {
        let mut list = List {
            vectors,
            matrix,
            points: Vec::new(),
            repeats: Vec::new(),
            lone_rows: vec![None; matrix.columns()],
        };
        let points = (0..matrix.columns()).map(|j| list.point(matrix.column(j)));
        list.points = points.collect();
        list.repeats = list.points.iter().map(|&point| list.count(point)).collect();
        for (row, &at) in basis.iter().enumerate() {
            list.lone_rows[at] = (weight(&matrix.row(row)) == 1).then_some(row);
        }
        list
    }

    fn point(&self, mut column: Vec<Element>) -> u32 {
        normalize(self.matrix.field(), &mut column);
        self.vectors.number(&column)
    }

    fn count(&self, point: u32) -> usize {
        self.points.iter().filter(|&&other| other == point).count()
    }

    /// The coordinates that are removable once `column` is added, if its own is among them.
    fn removable(&self, column: &[Element]) -> Option<Vec<usize>> {
        let (new, added) = (self.points.len(), self.point(column.to_vec()));
        let score = |at: usize| match self.points.get(at) {
            None => (true, added == 0, self.count(added) + 1),
            Some(&point) => (
                self.lone_rows[at].is_none_or(|row| column[row] != 0),
                point == 0,
                self.repeats[at] + usize::from(point == added),
            ),
        };
        rivals(0..=new, new, score)
    }
}
