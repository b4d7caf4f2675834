//! The vectors of a small space as numbers, and the orbits of a group on them.

use projcanon::size_limits::MAX_LISTED;
use projcanon::{CodeMap, Element, Field, Matrix};

use super::parameters::at_most;
use crate::Error;

/// The number of vectors in F_q^dimension, or `usize::MAX` if it is larger.
pub(super) fn space_size(field: &Field, dimension: usize) -> usize {
    (field.order() as usize).saturating_pow(dimension.try_into().unwrap_or(u32::MAX))
}

/// Numbers a vector by its entries, as digits in base q with the lowest first. An element is itself
/// a number in base p, so vectors add digit by digit in that base.
pub(super) struct Vectors {
    field: Field,
    /// The largest power of an odd p that fits a byte, or p itself.
    chunk: u32,
    /// The sums of all pairs of chunks, if they fit a byte.
    sums: Vec<u8>,
}

/// An additive map on the numbered vectors, by its values on the low and on the high digits.
pub(super) struct Table {
    low: Vec<u32>,
    high: Vec<u32>,
}

impl Vectors {
    /// Serves all dimensions up to the given one.
    pub fn new(field: &Field, dimension: usize) -> Result<Vectors, Error> {
        let what = "the number of extensions of one code";
        at_most(what, space_size(field, dimension), MAX_LISTED)?;
        let p = field.characteristic();
        let mut vectors = Vectors {
            field: field.clone(),
            chunk: p,
            sums: Vec::new(),
        };
        if (3..256).contains(&p) {
            let chunk = p.pow(256u32.ilog(p));
            let sum = |at| vectors.add(at / chunk, at % chunk) as u8;
            vectors.sums = (0..chunk * chunk).map(sum).collect();
            vectors.chunk = chunk;
        }
        Ok(vectors)
    }

    pub fn number(&self, vector: &[Element]) -> u32 {
        let append = |number, &x| number * self.field.order() + u32::from(x);
        vector.iter().rev().fold(0, append)
    }

    pub fn vector(&self, mut number: u32, dimension: usize) -> Vec<Element> {
        let q = self.field.order();
        let digit = |_| {
            let low = number % q;
            number /= q;
            low as Element
        };
        (0..dimension).map(digit).collect()
    }

    #[inline]
    pub fn add(&self, mut a: u32, mut b: u32) -> u32 {
        if self.chunk == 2 {
            return a ^ b;
        }
        let (chunk, mut sum, mut place) = (self.chunk, 0, 1u32);
        while a | b != 0 {
            let (x, y) = (a % chunk, b % chunk);
            sum += place
                * match self.sums.is_empty() {
                    true => (x + y) % chunk,
                    false => u32::from(self.sums[(x * chunk + y) as usize]),
                };
            (a, b, place) = (a / chunk, b / chunk, place.wrapping_mul(chunk));
        }
        sum
    }

    /// Tabulates an additive map on F_q^dimension from its values on a basis over the prime field.
    pub fn table(
        &self,
        dimension: usize,
        mut map: impl FnMut(&[Element]) -> Result<Vec<Element>, Error>,
    ) -> Result<Table, Error> {
        let p = self.field.characteristic();
        let digits = dimension as u32 * self.field.degree();
        let mut span = |digits: std::ops::Range<u32>| {
            let mut values = vec![0];
            for digit in digits {
                let image = self.number(&map(&self.vector(p.pow(digit), dimension))?);
                for earlier in 0..values.len() * (p as usize - 1) {
                    values.push(self.add(values[earlier], image));
                }
            }
            Ok::<_, Error>(values)
        };
        let (low, high) = (span(0..digits / 2)?, span(digits / 2..digits)?);
        Ok(Table { low, high })
    }

    #[inline]
    pub fn image(&self, table: &Table, number: u32) -> u32 {
        let split = table.low.len() as u32;
        let (high, low) = match self.chunk {
            2 => (number >> split.trailing_zeros(), number & (split - 1)),
            _ => (number / split, number % split),
        };
        self.add(table.low[low as usize], table.high[high as usize])
    }

    /// The least vector of each orbit among the `open` ones, which the maps must permute.
    pub fn orbits(&self, mut open: Vec<bool>, maps: &[Table]) -> Vec<u32> {
        let (mut least, mut unvisited) = (Vec::new(), Vec::new());
        for first in 0..open.len() {
            if !std::mem::take(&mut open[first]) {
                continue;
            }
            least.push(first as u32);
            unvisited.push(first as u32);
            while let Some(vector) = unvisited.pop() {
                for map in maps {
                    let image = self.image(map, vector);
                    if std::mem::take(&mut open[image as usize]) {
                        unvisited.push(image);
                    }
                }
            }
        }
        least
    }
}

/// The cosets of a subspace, each named by its one vector that is zero in the pivot columns.
pub(super) struct Cosets {
    /// The other columns.
    pub free: Vec<usize>,
    /// Row j is the name of the coset of the j-th unit vector.
    pub units: Matrix,
}

impl Cosets {
    /// `basis` is reduced.
    pub fn new(basis: &Matrix) -> Cosets {
        let (field, length) = (basis.field(), basis.columns());
        let pivots: Vec<usize> = basis.leading_columns().collect();
        let is_free = |column: &usize| pivots.binary_search(column).is_err();
        let free: Vec<usize> = (0..length).filter(is_free).collect();
        let entry = |column, at: usize| match pivots.binary_search(&column) {
            Ok(row) => field.neg(basis.get(row, free[at])),
            Err(_) => Element::from(column == free[at]),
        };
        let units = Matrix::from_fn(field, length, free.len(), entry);
        Cosets { free, units }
    }

    /// The vector that has this name.
    pub fn vector(&self, name: &[Element]) -> Vec<Element> {
        let mut vector = vec![0; self.units.rows()];
        for (&column, &x) in self.free.iter().zip(name) {
            vector[column] = x;
        }
        vector
    }

    /// The actions on the cosets of maps that keep the subspace.
    pub fn tables(&self, vectors: &Vectors, maps: &[CodeMap]) -> Result<Vec<Table>, Error> {
        let (field, names) = (self.units.field(), self.units.to_rows());
        let table = |map: &CodeMap| {
            let (block, blocks) = (map.block_size(), map.blocks());
            vectors.table(self.free.len(), |name| {
                let mut image = vec![0; name.len()];
                for (&column, &x) in self.free.iter().zip(name).filter(|(_, x)| **x != 0) {
                    let (coordinate, x) = (column / block, field.frobenius(x, map.frobenius()));
                    let target = map.permutation().image(coordinate) * block;
                    for row in 0..block {
                        let entry = blocks[(coordinate * block + row) * block + column % block];
                        field.add_scaled(&mut image, field.mul(entry, x), &names[target + row]);
                    }
                }
                Ok(image)
            })
        };
        maps.iter().map(table).collect()
    }
}
