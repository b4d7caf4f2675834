//! The subspaces of codimension two that points span, at a cost that does not depend on the field.
//!
//! Each is reached once, through the basis that takes its points in increasing order. The other
//! points project from it onto a line; those that meet there lie in one hyperplane with it.

use projcanon_refine::{Monitor, Stopped, mix};

use crate::data::{Classes, refill, reserve};
use crate::packed::{Arithmetic, Vectors, entry, leading};

/// The projection from one flat.
pub(crate) struct Line<'a> {
    /// For each point, its place x on the line, or q for infinity, or [`INSIDE`].
    pub places: &'a [u32],
    /// For each point outside the flat, the least point with the same place.
    pub firsts: &'a [u32],
    /// The least point that could follow the flat's basis.
    pub next: usize,
}

/// The place of a point of the flat.
pub(crate) const INSIDE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Flats {
    /// For each point, the rank at which it fell into the flat, or `usize::MAX`.
    entered: Vec<usize>,
    basis: Vec<usize>,
    places: Vec<u32>,
    firsts: Vec<u32>,
    table: Classes,
    sizes: Vec<usize>,
}

impl Flats {
    /// Visits each flat of codimension two that contains the span of the first `rank` unit vectors.
    pub fn for_each<A: Arithmetic>(
        &mut self,
        a: A,
        points: &mut Vectors<A::Word>,
        rank: usize,
        monitor: &mut Monitor,
        mut visit: impl FnMut(Line, &mut Monitor) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let (count, needed) = (points.len(), points.rows() - 2 - rank);
        self.entered.clear();
        self.entered.extend(points.iter().map(|point| {
            if leading(point, rank).is_none() {
                0
            } else {
                usize::MAX
            }
        }));
        self.basis.clear();
        let mut next = 0;
        loop {
            if self.basis.len() == needed {
                self.project(a, points);
                monitor.work(16 * count)?;
                visit(
                    Line {
                        places: &self.places,
                        firsts: &self.firsts,
                        next,
                    },
                    monitor,
                )?;
            } else if next + needed - self.basis.len() <= count {
                let (point, row) = (next, rank + self.basis.len());
                next += 1;
                if self.entered[point] == usize::MAX && points.pivot(a, point, row, monitor)? {
                    let enters = |other: usize| leading(&points[other], row + 1).is_none();
                    if !(0..point).any(|other| self.entered[other] == usize::MAX && enters(other)) {
                        self.basis.push(point);
                        for other in (point..count).filter(|&other| enters(other)) {
                            self.entered[other] = self.entered[other].min(self.basis.len());
                        }
                    }
                }
                continue;
            }
            let depth = self.basis.len();
            let Some(point) = self.basis.pop() else {
                return Ok(());
            };
            self.entered[point..]
                .iter_mut()
                .filter(|entered| **entered == depth)
                .for_each(|entered| *entered = usize::MAX);
            next = point + 1;
        }
    }

    fn project<A: Arithmetic>(&mut self, a: A, points: &Vectors<A::Word>) {
        let row = points.rows() - 2;
        self.places.clear();
        self.places.extend(points.iter().map(|point| {
            match (entry(point, row), entry(point, row + 1)) {
                (0, 0) => INSIDE,
                (_, 0) => a.field().order(),
                (x, y) => a.mul(x, a.inv(y)).into(),
            }
        }));
        self.table.reset(points.len());
        refill(&mut self.firsts, points.len(), INSIDE);
        for (point, &place) in self
            .places
            .iter()
            .enumerate()
            .filter(|&(_, &place)| place != INSIDE)
        {
            self.firsts[point] = self.table.first(point, mix(place.into()), |other| {
                self.places[other] == place
            }) as u32;
        }
    }

    /// Appends the supports of the hyperplanes that points span, and that hold more points than a
    /// basis. Only those with the most points are kept, as long as they number at most `most`.
    pub fn list_hyperplanes<A: Arithmetic>(
        &mut self,
        a: A,
        points: &mut Vectors<A::Word>,
        most: usize,
        supports: &mut Vec<u64>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        monitor.set_phase("listing hyperplanes");
        let (count, mut least) = (points.len(), points.rows());
        let strips = count.div_ceil(64);
        let mut sizes = std::mem::take(&mut self.sizes);
        self.for_each(a, points, 0, monitor, |line, monitor| {
            refill(&mut sizes, count, 0);
            line.firsts
                .iter()
                .filter(|&&first| first != INSIDE)
                .for_each(|&first| sizes[first as usize] += 1);
            let inside = count - sizes.iter().sum::<usize>();
            for (first, &size) in sizes.iter().enumerate().skip(line.next) {
                if size == 0 || inside + size < least {
                    continue;
                }
                monitor.work(4 * count)?;
                reserve(monitor, 8 * strips as u64)?;
                let off = |lane: usize, &other: &u32| {
                    u64::from(other != INSIDE && other != first as u32) << lane
                };
                supports.extend(line.firsts.chunks(64).map(|firsts| {
                    firsts
                        .iter()
                        .enumerate()
                        .map(|(lane, other)| off(lane, other))
                        .sum::<u64>()
                }));
                while supports.len() > most * strips {
                    least += 1;
                    let before = supports.len();
                    retain_light(supports, strips, count.saturating_sub(least));
                    monitor.release(8 * (before - supports.len()) as u64);
                }
            }
            Ok(())
        })?;
        self.sizes = sizes;
        Ok(())
    }
}

fn retain_light(supports: &mut Vec<u64>, strips: usize, weight: usize) {
    let mut kept = 0;
    for start in (0..supports.len()).step_by(strips) {
        if supports[start..][..strips]
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>()
            <= weight
        {
            supports.copy_within(start..start + strips, kept);
            kept += strips;
        }
    }
    supports.truncate(kept);
}
