//! Growing a long code of small dimension by a row and a coordinate.
//!
//! A step is undone by shortening at a nonzero coordinate. The removable ones are those whose point
//! is repeated most often, and then the weights of the words decide. The new row is found by a
//! backtrack search over its entries, in which the copies of a point are interchangeable.

use projcanon::{Element, Equivalence, LinearCode, Matrix};

use super::words::{for_each_in_coset, narrow, normalize};
use super::{Bounds, Linear};
use crate::families::rivals;
use crate::families::vectors::space_size;
use crate::{Children, Error, Parent};

/// A coordinate of the parent.
struct Place {
    /// The column divided by `scale`.
    point: Vec<Element>,
    scale: Element,
    at: usize,
    /// The entries of all words there, divided by `-scale`.
    entries: Vec<Element>,
    /// Whether adding a word of the parent can clear the new row here and keep the earlier ones.
    is_pivot: bool,
}

struct Search<'a, 'b> {
    bounds: &'a Bounds,
    generator: &'a Matrix,
    children: &'a mut Children<'b, Linear>,
    /// The zero coordinates first, and equal points side by side.
    places: Vec<Place>,
    zeros: usize,
    /// The new row at the places so far, each entry divided by its scale.
    row: Vec<Element>,
    /// For each word of the parent, in how many more places its sum with the new row may be zero.
    spare: Vec<i16>,
    /// The number of copies of the new coordinate's point, which no other point may exceed.
    copies: usize,
}

pub(super) fn extend(
    bounds: &Bounds,
    parent: &Parent<LinearCode>,
    children: &mut Children<Linear>,
) -> Result<(), Error> {
    let (field, generator) = (&bounds.field, parent.object().generator());
    let length = generator.columns();
    let place = |at| {
        let mut point = generator.column(at);
        let scale = match bounds.group {
            Equivalence::Permutation => 1,
            _ => normalize(field, &mut point),
        };
        Place {
            point,
            scale,
            at,
            entries: Vec::new(),
            is_pivot: generator.leading_columns().any(|pivot| pivot == at),
        }
    };
    let mut places: Vec<Place> = (0..length).map(place).collect();
    places.sort_by(|a, b| (&a.point, a.at).cmp(&(&b.point, b.at)));
    let factor = |place: &Place| field.neg(field.inv(place.scale).unwrap_or(1));
    let factors: Vec<Element> = places.iter().map(factor).collect();
    for_each_in_coset(field, &vec![0; length], &generator.to_rows(), &mut |word| {
        for (place, &factor) in places.iter_mut().zip(&factors) {
            place.entries.push(field.mul(word[place.at], factor));
        }
    });
    let is_zero = |place: &Place| place.point.iter().all(|&x| x == 0);
    let spare = (length + 1) as i16 - bounds.distance as i16;
    let mut search = Search {
        bounds,
        generator,
        children,
        zeros: places.partition_point(is_zero),
        places,
        row: Vec::new(),
        spare: vec![spare; space_size(field, generator.rows())],
        copies: 0,
    };
    search.descend()
}

impl Search<'_, '_> {
    /// The steps that are left after this one.
    fn left(&self) -> usize {
        self.bounds.k - self.generator.rows() - 1
    }

    fn descend(&mut self) -> Result<(), Error> {
        let depth = self.row.len();
        if depth == self.zeros {
            self.copies = 1 + self.row.iter().filter(|&&x| x != 0).count();
            if !self.allows_repeats() {
                return Ok(());
            }
        }
        if !self.can_finish() {
            return Ok(());
        }
        let Some(place) = self.places.get(depth) else {
            return self.offer();
        };
        // The entries at the copies of a point increase. So the first is 0 where a word can be added.
        let follows = depth > 0 && self.places[depth - 1].point == place.point;
        let first = if follows { self.row[depth - 1] } else { 0 };
        let last = match self.bounds.group {
            _ if place.is_pivot => 0,
            Equivalence::Linear | Equivalence::Semilinear if depth < self.zeros => 1,
            _ => (self.bounds.field.order() - 1) as Element,
        };
        for x in first..=last {
            let earlier = self.places[..depth].iter().zip(&self.row).rev();
            let is_copy = |(other, y): &(&Place, &Element)| {
                **y == x && other.point == self.places[depth].point
            };
            if depth >= self.zeros && earlier.take_while(is_copy).count() >= self.copies {
                continue;
            }
            self.count_zeros(depth, x, -1);
            self.row.push(x);
            self.descend()?;
            self.row.pop();
            self.count_zeros(depth, x, 1);
        }
        Ok(())
    }

    fn count_zeros(&mut self, depth: usize, x: Element, change: i16) {
        for (spare, &entry) in self.spare.iter_mut().zip(&self.places[depth].entries) {
            *spare += if entry == x { change } else { 0 };
        }
    }

    /// Whether the steps that are left can rid the child of the zero and repeated coordinates that
    /// the dual distance forbids. Each step parts the copies of a point in at most q ways.
    fn allows_repeats(&self) -> bool {
        let zeros = self.zeros + 1 - self.copies;
        let ways = space_size(&self.bounds.field, self.left());
        match self.bounds.dual_distance {
            1 => true,
            2 => zeros == 0 || self.left() > 0,
            _ => self.copies <= ways && zeros + self.left() < ways,
        }
    }

    /// Whether the weights can still come right. The spare zeros of each word must end as a multiple
    /// of the divisor, and each nonzero coordinate takes one from a q-th of the words.
    fn can_finish(&self) -> bool {
        let (depth, divisor) = (self.row.len(), self.bounds.divisor as i16);
        let ahead = (self.places.len() - depth) as i16;
        let nonzero = self.places.len() - depth.max(self.zeros);
        let (mut lowest, mut room) = (0, 0);
        for &spare in &self.spare {
            lowest = spare.min(lowest);
            room += i32::from(spare.min(ahead));
        }
        let needed = nonzero * (self.spare.len() / self.bounds.field.order() as usize);
        lowest >= 0
            && room as usize >= needed
            && (ahead >= divisor - 1 || self.spare.iter().all(|spare| spare % divisor <= ahead))
    }

    fn offer(&mut self) -> Result<(), Error> {
        let (field, generator) = (&self.bounds.field, self.generator);
        let (rank, length) = (generator.rows(), generator.columns());
        let mut row = vec![1; length + 1];
        for (place, &x) in self.places.iter().zip(&self.row) {
            row[place.at] = field.mul(x, place.scale);
        }
        let entry = |i, j| match (i < rank, j < length) {
            (true, true) => generator.get(i, j),
            (true, false) => 0,
            (false, _) => row[j],
        };
        let child = Matrix::from_fn(field, rank + 1, length + 1, entry);
        // A child has few enough words for a column to be a number.
        let point = |j| {
            let mut column = child.column(j);
            normalize(field, &mut column);
            let append = |number, x| number * field.order() + u32::from(x);
            column.into_iter().fold(0, append)
        };
        let points: Vec<u32> = (0..=length).map(point).collect();
        let copies = |j: usize| match points[j] {
            0 => 0,
            point => points.iter().filter(|&&other| other == point).count(),
        };
        let removable = rivals(0..=length, length, copies);
        let Some(removable) = removable.and_then(|coordinates| narrow(&child, coordinates)) else {
            return Ok(());
        };
        (self.children).offer(self.bounds.code(child)?, &length, &removable)
    }
}
