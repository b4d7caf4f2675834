//! The summands of a configuration in reduced echelon form.

use std::ops::Range;

use projcanon_partition::Orbits;
use projcanon_refine::{Monitor, Stopped};

use crate::data::{Configuration, refill, sort_by};
use crate::packed::{Arithmetic, Word, for_each_entry, set_entry};

/// A quick sufficient test on a reduced echelon form: two sweeps reach every row and member.
pub(super) fn is_plainly_connected<W: Word>(object: &Configuration<W>) -> bool {
    if !(1..=64).contains(&object.dimension()) {
        return false;
    }
    let stride = object.columns.stride();
    let plain = object.shape.is_scalar() && stride == 1;
    let rows_of = |member: usize| {
        if plain {
            return object.columns.words()[member].support();
        }
        let words = object.columns.range(object.shape.columns(member)).iter();
        words
            .zip((0..stride).cycle())
            .fold(0, |rows, (word, index)| rows | word.support() << index)
    };
    let mut reached = rows_of(object.len() - 1);
    for member in (0..object.len()).rev() {
        let rows = rows_of(member);
        reached |= if rows & reached != 0 { rows } else { 0 };
    }
    reached.count_ones() as usize == object.dimension()
        && (0..object.len()).all(|member| rows_of(member) != 0)
}

#[derive(Default)]
pub(super) struct Summands {
    links: Orbits,
    /// The member that holds the pivot of each row, and the row's number within its summand.
    owners: Vec<u32>,
    local_rows: Vec<u32>,
    /// For each member, the least one of its summand; and for those, the number of its rows.
    least: Vec<u32>,
    dimensions: Vec<u32>,
    /// The members, summand after summand, and the range of each summand.
    members: Vec<u32>,
    ranges: Vec<Range<usize>>,
}

impl Summands {
    /// Finds the summands, and tells whether there are several. If not, it may know no more.
    pub fn find<W: Word>(
        &mut self,
        object: &Configuration<W>,
        pivots: &[u32],
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        self.links.reset(object.len());
        self.owners.clear();
        for member in 0..object.len() {
            for column in object.shape.columns(member) {
                if pivots.get(self.owners.len()) == Some(&(column as u32)) {
                    self.owners.push(member as u32);
                    continue;
                }
                monitor.work(object.dimension())?;
                for_each_entry(&object.columns[column], |row, _| {
                    self.links.join(member, self.owners[row] as usize);
                });
            }
            if self.links.count() == 1 {
                return Ok(false);
            }
        }
        self.least.clear();
        self.least
            .extend((0..object.len()).map(|member| self.links.representative(member) as u32));
        let least = |member: u32| self.least[member as usize];
        self.members.clear();
        self.members.extend(0..object.len() as u32);
        sort_by(&mut self.members, &|x, y| (least(x), x).cmp(&(least(y), y)));
        refill(&mut self.dimensions, object.len(), 0);
        self.local_rows.clear();
        for &owner in &self.owners {
            let dimension = &mut self.dimensions[least(owner) as usize];
            self.local_rows.push(*dimension);
            *dimension += 1;
        }
        self.ranges.clear();
        for members in self.members.chunk_by(|&x, &y| least(x) == least(y)) {
            let start = self.ranges.last().map_or(0, |last| last.end);
            self.ranges.push(start..start + members.len());
        }
        Ok(true)
    }

    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    /// The members of a summand, in increasing order.
    pub fn members(&self, summand: usize) -> &[u32] {
        &self.members[self.ranges[summand].clone()]
    }

    /// For each member of the object, its number within a summand.
    pub(super) fn places(&self, summand: usize) -> Vec<Option<u32>> {
        let mut places = vec![None; self.members.len()];
        (0..)
            .zip(self.members(summand))
            .for_each(|(place, &member)| places[member as usize] = Some(place));
        places
    }

    /// Overwrites `part` with a conjugate of a summand.
    pub(super) fn extract<A: Arithmetic>(
        &self,
        a: A,
        object: &Configuration<A::Word>,
        summand: usize,
        exponent: u32,
        part: &mut Configuration<A::Word>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let members = self.members(summand);
        part.clear(self.dimensions[members[0] as usize] as usize);
        for &member in members {
            let columns = object.shape.columns(member as usize);
            part.shape.push(columns.len());
            part.colors.push(object.colors[member as usize]);
            for column in columns {
                monitor.work(256 + object.columns.stride() + part.dimension())?;
                let target = part.columns.push_zero();
                for_each_entry(&object.columns[column], |row, x| {
                    set_entry(
                        target,
                        self.local_rows[row] as usize,
                        a.conjugate(x, exponent),
                    )
                });
            }
        }
        Ok(())
    }
}
