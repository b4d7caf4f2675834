//! The Brouwer-Zimmermann method, by atoms.
//!
//! The pivots of each information set lie in atoms of its own. *Level* t of a set holds the words
//! that are nonzero on the pivots of exactly t of them. A word that is on no finished level is
//! nonzero on at least as many atoms as there are finished levels, in all sets together. So the list
//! is complete once that bound passes the cutoff.

use bitvec::vec::BitVec;
use fearless_simd::dispatch;
use projcanon_gf::simd::backend;
use projcanon_refine::{Monitor, Stopped, mix};

use super::Batch;
use super::enumeration::{Enumerator, System};
use crate::Field;
use crate::data::{refill, reserve, sort_by};
use crate::packed::{Arithmetic, Vectors, Word, bits, write_support};
use crate::plan::cost::{Join, Levels, affordable_levels, cheapest, power, projective};
use crate::plan::{Atoms, Plan, Sizes};

/// More sets would only slow down the check for words that were seen before.
const MOST_SETS: usize = 32;
/// A second set that lacks some pivots is repaired for at most this share of the next level's cost.
const REPAIR_SHARE: f64 = 0.25;
const REPAIR_ATTEMPTS: f64 = 200.0;

#[derive(Default)]
pub(super) struct InformationSets<W> {
    work: Vectors<W>,
    pivots: Vec<u32>,
    /// The atoms in the order in which they are tried, and which of them belong to a set.
    order: Vec<u32>,
    taken: BitVec,
    systems: Vec<System<W>>,
    levels: Vec<Levels>,
    forecast: Vec<Levels>,
    /// For each set, a bit for each pivot that is not free.
    masks: Vec<u64>,
    support: Vec<u64>,
    enumerator: Enumerator<W>,
    joined: bool,
}

impl<W: Word> InformationSets<W> {
    /// Whether the last list took a join.
    pub fn has_joined(&self) -> bool {
        self.joined
    }

    pub fn list<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        points: &Vectors<W>,
        atoms: Atoms,
        batch: &mut Batch<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (q, dimension) = (a.field().order(), points.rows());
        let all = projective(q, dimension);
        // Setting up a set costs about as much as looking at 64 words for each row.
        let count = ((all / (256.0 * dimension as f64)) as usize)
            .clamp(if batch.always_joins { 2 } else { 0 }, MOST_SETS);
        self.work.copy_from(points);
        self.joined = false;
        self.order.clear();
        self.order.extend(0..(points.len() / atoms.points) as u32);
        self.choose_sets(a, atoms, count, monitor)?;
        let (mut spent, mut tried) = (0.0, 0.0);
        if let Some(system) = self.systems[..self.levels.len()].first() {
            batch.divisor = super::divisor::divisor(a, &system.rows);
        }
        loop {
            let finished: usize = self.levels.iter().map(|set| set.done).sum();
            let missing = (batch.heaviest() / atoms.weight + 1).saturating_sub(finished);
            if missing == 0
                || batch.heaviest() <= batch.above
                || self.levels.iter().any(|set| set.done > set.groups)
            {
                return Ok(());
            }
            let (set, cost) = cheapest(q, &self.levels).unwrap_or((0, f64::INFINITY));
            if let Some(&second) = self.levels.get(1)
                && second.free > (2 * dimension).saturating_sub(self.order.len() * atoms.dimension)
                && let sizes = self.sizes(a.field(), atoms)
                && let attempts = REPAIR_SHARE * cost * sizes.word_cost() / sizes.elimination_cost()
                && attempts >= 1.0 + 4.0 * tried
                && tried < REPAIR_ATTEMPTS
            {
                // Single points have an exact method, which needs no second try.
                tried = if atoms.dimension == 1 {
                    REPAIR_ATTEMPTS
                } else {
                    attempts.min(REPAIR_ATTEMPTS)
                };
                if atoms.dimension == 1 {
                    super::exchange::arrange(a, &self.work, &mut self.order, monitor)?;
                }
                if atoms.dimension == 1
                    || self.repair(a, atoms, tried as u64, dimension - second.free, monitor)?
                {
                    self.choose_sets(a, atoms, count, monitor)?;
                    batch.restart();
                    continue;
                }
            }
            spent += cost;
            self.forecast.clone_from(&self.levels);
            if self.levels.is_empty()
                || !batch.always_joins
                    && spent > all / 16.0
                    && affordable_levels(q, &mut self.forecast, missing, all) < missing
            {
                // A set without atoms has all words on its first level.
                self.taken.fill(true);
                self.push_set(a, atoms, monitor)?;
                return self.enumerate(a, atoms, self.levels.len() - 1, batch, monitor);
            }
            self.enumerate(a, atoms, set, batch, monitor)?;
        }
    }

    fn choose_sets<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        atoms: Atoms,
        count: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.levels.clear();
        self.masks.clear();
        self.taken.clear();
        self.taken.resize(self.order.len(), false);
        let mut left = self.order.len();
        while self.levels.len() < count && 2 * left * atoms.dimension > self.work.rows() {
            self.push_set(a, atoms, monitor)?;
            let groups = self.levels[self.levels.len() - 1].groups;
            left = if groups == 0 { 0 } else { left - groups };
        }
        Ok(())
    }

    /// Pivots on atoms that are not taken, first on those that give a pivot for each dimension.
    /// Takes them, and appends the end of each one's rows to `ends`.
    fn take_atoms<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        atoms: Atoms,
        ends: &mut Vec<u32>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let q = a.field().order() as usize;
        self.pivots.clear();
        ends.clear();
        if atoms.dimension == 1 {
            let order = self.order.iter().map(|&point| point as usize);
            let untaken = order.filter(|&point| !self.taken[point]);
            self.work.reduce(a, untaken, &mut self.pivots, monitor)?;
            (self.pivots.iter()).for_each(|&point| self.taken.set(point as usize, true));
            ends.extend(1..=self.pivots.len() as u32);
            return Ok(());
        }
        for least in [atoms.dimension, 1] {
            for &atom in &self.order {
                let (atom, rank) = (atom as usize, self.pivots.len());
                if self.taken[atom] || rank + least > self.work.rows() {
                    continue;
                }
                let offsets = std::iter::successors(Some(0), |offset| Some(offset * q + 1))
                    .take(atoms.dimension);
                self.work.reduce(
                    a,
                    offsets.map(|offset| atom * atoms.points + offset),
                    &mut self.pivots,
                    monitor,
                )?;
                if self.pivots.len() < rank + least {
                    self.pivots.truncate(rank);
                } else {
                    self.taken.set(atom, true);
                    ends.push(self.pivots.len() as u32);
                }
            }
        }
        Ok(())
    }

    fn push_set<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        atoms: Atoms,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (set, length) = (self.levels.len(), self.work.len());
        reserve(monitor, Vectors::<W>::bytes(length, self.work.rows()))?;
        self.systems
            .resize_with(self.systems.len().max(set + 1), System::default);
        let mut ends = std::mem::take(&mut self.systems[set].ends);
        self.take_atoms(a, atoms, &mut ends, monitor)?;
        let (own, strips) = (self.pivots.len(), length.div_ceil(64));
        self.masks.resize((set + 1) * strips, 0);
        let mask = &mut self.masks[set * strips..];
        self.pivots
            .iter()
            .for_each(|&pivot| mask[pivot as usize / 64] |= 1 << (pivot % 64));
        let crowding = |strip: &usize| {
            mask[*strip].count_ones() as usize + (64 * (strip + 1)).saturating_sub(length)
        };
        self.systems[set].first_row = 64 * (0..strips).min_by_key(crowding).unwrap_or(0);
        let (system, size) = (&mut self.systems[set], atoms.points);
        let is_spare = |&atom: &u32| {
            (atom as usize * size..(atom as usize + 1) * size)
                .all(|point| mask[point / 64] >> (point % 64) & 1 == 0)
        };
        system.spare.clear();
        system
            .spare
            .extend((0..self.order.len() as u32).filter(is_spare));
        system.atom_points = size;
        self.work.reduce(a, 0..length, &mut self.pivots, monitor)?;
        self.systems[set].rows.transpose_from(&self.work, monitor)?;
        let values = power(a.field().order().into(), atoms.dimension) - 1.0;
        self.levels.push(Levels {
            groups: ends.len(),
            values,
            free: self.work.rows() - own,
            done: 0,
        });
        self.systems[set].ends = ends;
        Ok(())
    }

    /// Looks for an order of the atoms in which the second set lacks fewer pivots. Each attempt
    /// starts from the last one's second set, so the atoms that neither needs keep changing sides.
    /// The result tells whether it found one with more than `pivots`.
    fn repair<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        atoms: Atoms,
        attempts: u64,
        pivots: usize,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        let (mut best, mut most, mut ends) = (self.order.clone(), pivots, Vec::new());
        for attempt in attempts..2 * attempts {
            self.taken.fill(false);
            self.take_atoms(a, atoms, &mut ends, monitor)?;
            let first = self.taken.clone();
            self.take_atoms(a, atoms, &mut ends, monitor)?;
            if self.pivots.len() > most {
                most = self.pivots.len();
                best.clone_from(&self.order);
            }
            if most
                == self
                    .work
                    .rows()
                    .min(self.order.len() * atoms.dimension - self.work.rows())
            {
                break;
            }
            let side = |atom: u32| {
                (
                    first[atom as usize] || !self.taken[atom as usize],
                    mix(attempt << 32 | u64::from(atom)),
                )
            };
            sort_by(&mut self.order, &|x, y| side(x).cmp(&side(y)));
        }
        self.order = best;
        Ok(most > pivots)
    }

    fn sizes<'a>(&self, field: &'a Field, atoms: Atoms) -> Sizes<'a> {
        let (dimension, points) = (self.work.rows(), self.work.len());
        Sizes {
            plan: &Plan::DEFAULT,
            field,
            dimension,
            points,
            incidences: 0,
            atoms,
        }
    }

    /// The join for the next level of a set, if that beats a look at every word.
    fn join(&self, field: &Field, atoms: Atoms, set: usize, batch: &Batch<W>) -> Option<Join> {
        let (level, each) = (self.levels[set], self.sizes(field, atoms).word_cost());
        let plain = each * level.next_cost(field.order());
        let errors = (batch.heaviest() / atoms.weight).saturating_sub(level.done);
        let join = level.join(field.order(), self.systems[set].spare.len(), errors, each);
        join.filter(|join| join.cost < plain || batch.always_joins)
    }

    /// Offers the words on the next level of a set, unless they are on a finished one of another.
    fn enumerate<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        atoms: Atoms,
        set: usize,
        batch: &mut Batch<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (strips, join) = (
            self.work.len().div_ceil(64),
            self.join(a.field(), atoms, set, batch),
        );
        refill(&mut self.support, strips, 0);
        let mut is_new = |word: &[W]| {
            write_support(word, &mut self.support);
            dispatch!(backend(), _ => {
                for (mask, set) in self.masks.chunks_exact(strips).zip(&self.levels) {
                    if level(&self.support, mask, atoms) < set.done {
                        return false;
                    }
                }
                true
            })
        };
        let level = self.levels[set];
        let system = &self.systems[set];
        self.joined |= join.is_some();
        self.enumerator
            .run(a, system, (level, join), &mut is_new, batch, monitor)?;
        self.levels[set].done += 1;
        Ok(())
    }
}

/// The number of atoms with a pivot in `support`.
#[inline(always)]
fn level(support: &[u64], pivots: &[u64], atoms: Atoms) -> usize {
    let words = support
        .iter()
        .zip(pivots)
        .map(|(support, pivots)| support & pivots);
    if atoms.dimension == 1 {
        return words.fold(0, |count, word| count + word.count_ones() as usize);
    }
    // A product with this divides any 32-bit number exactly.
    let reciprocal = u128::from(u64::MAX / atoms.points as u64) + 1;
    let (mut count, mut previous) = (0, u64::MAX);
    for point in words
        .enumerate()
        .flat_map(|(strip, word)| bits(word).map(move |lane| 64 * strip + lane))
    {
        let atom = ((point as u128 * reciprocal) >> 64) as u64;
        (count, previous) = (count + usize::from(atom != previous), atom);
    }
    count
}
