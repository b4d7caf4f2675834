//! Invariants of points in general position, whose supports say nothing.
//!
//! Projected from a flat of codimension two, four points have a cross-ratio. Once a basis is fixed,
//! two points have the ratios of their coordinates. Both are taken up to field automorphisms, and
//! the cross-ratio also up to the order of its points.

use projcanon_gf::{Element, Field};
use projcanon_refine::{Monitor, Stopped};

use crate::data::refill;
use crate::kernels::mix32;
use crate::listing::flats::{Flats, INSIDE};
use crate::packed::{Arithmetic, Vectors, entry};

/// The logarithm of zero.
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Ratios {
    /// The order of the field that the tables are for.
    order: u32,
    flats: Flats,
    /// By logarithm, four periods each: a hash of the class of a cross-ratio, and of a ratio.
    cross_classes: Vec<u32>,
    classes: Vec<u32>,
    logs: Vec<u32>,
    /// For each place on the line that has points: the place, their colours' sum, and their key.
    places: Vec<u32>,
    weights: Vec<u32>,
    sums: Vec<u32>,
    slots: Vec<usize>,
}

/// Marks the orbits of the logarithms under the Frobenius automorphism and the given maps.
fn orbit_table(field: &Field, table: &mut Vec<u32>, relatives: impl Fn(Element) -> [Element; 3]) {
    let units = field.order() - 1;
    refill(table, units as usize, 0);
    for log in 0..units {
        if table[log as usize] != 0 {
            continue;
        }
        for relative in relatives(field.exp(log))
            .into_iter()
            .filter_map(|x| field.log(x))
        {
            let conjugates = std::iter::successors(Some(relative), |&log| {
                Some(log * field.characteristic() % units)
            });
            for conjugate in conjugates.take(field.degree() as usize) {
                table[conjugate as usize] = mix32(log) | 1;
                table[((units - conjugate) % units) as usize] = mix32(log) | 1;
            }
        }
    }
    table.extend_from_within(..);
    table.extend_from_within(..);
}

impl Ratios {
    fn prepare(&mut self, field: &Field) {
        if std::mem::replace(&mut self.order, field.order()) != field.order() {
            orbit_table(field, &mut self.classes, |x| [x, 0, 0]);
            orbit_table(field, &mut self.cross_classes, |x| {
                [
                    x,
                    field.sub(1, x),
                    field.div(field.sub(x, 1), x).unwrap_or(0),
                ]
            });
        }
    }

    /// Adds to each point's key the cross-ratios in which it has a part, as one of the four or in
    /// the flat. The flats contain the span of the first `rank` unit vectors.
    pub fn add_cross_ratios<A: Arithmetic>(
        &mut self,
        a: A,
        points: &mut Vectors<A::Word>,
        rank: usize,
        colors: &[u32],
        keys: &mut [u32],
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.prepare(a.field());
        refill(&mut self.slots, colors.len(), 0);
        let mut flats = std::mem::take(&mut self.flats);
        flats.for_each(a, points, rank, monitor, |line, monitor| {
            self.places.clear();
            self.weights.clear();
            let mut flat = 0u32;
            for (point, &first) in line.firsts.iter().enumerate() {
                if first == INSIDE {
                    flat = flat.wrapping_add(colors[point]);
                } else if first as usize == point {
                    self.slots[point] = self.places.len();
                    self.places.push(line.places[point]);
                    self.weights.push(colors[point]);
                } else {
                    let weight = &mut self.weights[self.slots[first as usize]];
                    *weight = weight.wrapping_add(colors[point]);
                }
            }
            self.weights
                .iter_mut()
                .for_each(|weight| *weight = mix32(*weight));
            self.sum_quadruples(a.field(), monitor)?;
            let hash = |slot: usize| mix32(self.sums[slot] ^ self.weights[slot]).wrapping_add(flat);
            let total = (0..self.sums.len())
                .fold(flat, |total, slot| total.wrapping_add(mix32(hash(slot))));
            for (key, &first) in keys.iter_mut().zip(line.firsts) {
                *key = key.wrapping_add(mix32(if first == INSIDE {
                    !total
                } else {
                    hash(self.slots[first as usize])
                }));
            }
            Ok(())
        })?;
        self.flats = flats;
        Ok(())
    }

    /// Gives each place the sum of a hash of each set of four places that holds it.
    fn sum_quadruples(&mut self, field: &Field, monitor: &mut Monitor) -> Result<(), Stopped> {
        let (count, infinity, units) = (self.places.len(), field.order(), field.order() - 1);
        // The determinant of two places, which are (x, 1) or (1, 0).
        let determinant = |x: u32, y: u32| match (x == infinity, y == infinity) {
            (true, _) => 1,
            (_, true) => field.neg(1),
            _ => field.sub(x as Element, y as Element),
        };
        self.logs.clear();
        for (index, &x) in self.places.iter().enumerate() {
            self.logs.extend(
                self.places[..index]
                    .iter()
                    .map(|&y| field.log(determinant(x, y)).unwrap_or(0)),
            );
        }
        let row = |index: usize| &self.logs[index * index.saturating_sub(1) / 2..][..index];
        refill(&mut self.sums, count, 0);
        for i in 3..count {
            for j in 2..i {
                monitor.work(j * j)?;
                for k in 1..j {
                    let offset = row(i)[k] + 2 * units - row(j)[k];
                    let weight = self.weights[i]
                        .wrapping_add(self.weights[j])
                        .wrapping_add(self.weights[k]);
                    let mut total = 0u32;
                    for (((sum, &own), &il), &jl) in self.sums[..k]
                        .iter_mut()
                        .zip(&self.weights)
                        .zip(row(i))
                        .zip(row(j))
                    {
                        let term = self.cross_classes[(offset + jl - il) as usize]
                            .wrapping_mul(weight.wrapping_add(own) | 1);
                        let term = term ^ term >> 15;
                        (*sum, total) = (sum.wrapping_add(term), total.wrapping_add(term));
                    }
                    [i, j, k]
                        .into_iter()
                        .for_each(|place| self.sums[place] = self.sums[place].wrapping_add(total));
                }
            }
        }
        Ok(())
    }

    /// Adds to each point's key its ratios with all others. The unit vectors must be fixed points.
    pub fn add_pair_ratios<A: Arithmetic>(
        &mut self,
        a: A,
        points: &Vectors<A::Word>,
        colors: &[u32],
        keys: &mut [u32],
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (field, rows) = (a.field(), points.rows());
        let units = field.order() - 1;
        self.prepare(field);
        monitor.work(points.len() * points.len() * rows)?;
        self.logs.clear();
        self.logs.extend(
            points.iter().flat_map(|point| {
                (0..rows).map(|row| field.log(entry(point, row)).unwrap_or(NONE))
            }),
        );
        for (i, x) in self.logs.chunks_exact(rows).enumerate() {
            for (j, y) in self.logs.chunks_exact(rows).enumerate().take(i) {
                // Each ratio is taken against the one before, and the last against the first. A class
                // holds the inverses too, so the order of the two points does not matter.
                let mut ratios = x
                    .iter()
                    .zip(y)
                    .filter(|&(&x, &y)| x != NONE && y != NONE)
                    .map(|(&x, &y)| units + x - y);
                let Some(first) = ratios.next() else { continue };
                let step = |(hash, last): (u32, u32), ratio: u32| {
                    (
                        hash.rotate_left(7)
                            .wrapping_add(self.classes[(2 * units + ratio - last) as usize]),
                        ratio,
                    )
                };
                let hash = step(ratios.fold((0, first), step), first).0;
                keys[i] = keys[i].wrapping_add(mix32(hash ^ colors[j]));
                keys[j] = keys[j].wrapping_add(mix32(hash ^ colors[i]));
            }
        }
        Ok(())
    }
}
