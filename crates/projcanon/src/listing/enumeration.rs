//! The words on one level of an information set.
//!
//! Each word is a *probe* minus an entry of a table. The table holds all combinations of the last
//! few groups, in an order that puts those of the first g groups first. Probes are gathered and then
//! compared with their share of the table by the vector kernel.

use projcanon_refine::{Monitor, Stopped};

use super::join::Buckets;
use super::{Batch, extend_span, push_points, translate};
use crate::data::{refill, reserve};
use crate::kernels::distance::{Hit, TOGETHER, Table};
use crate::kernels::parallel;
use crate::packed::{Arithmetic, Vectors, Word};
use crate::plan::cost::{Join, Levels, power, subsets};

/// The table stays in the cache.
const TABLE_BYTES: f64 = (1 << 18) as f64;
/// Comparisons between two updates of the cutoff: few at first, while it still falls quickly.
const FIRST_RUN: usize = 1 << 7;
const LONGEST_RUN: usize = 1 << 23;

/// A generator matrix in systematic form.
#[derive(Default)]
pub(super) struct System<W> {
    /// The rows of the groups, and then the free rows.
    pub rows: Vectors<W>,
    /// Where the rows of each group end.
    pub ends: Vec<u32>,
    /// A coordinate near which there are few pivots.
    pub first_row: usize,
    /// The atoms that hold none of the groups' pivots, and the points in each.
    pub spare: Vec<u32>,
    pub atom_points: usize,
}

#[derive(Default)]
pub(super) struct Enumerator<W> {
    /// The points of each group's span, and where each group's begin.
    points: Vectors<W>,
    starts: Vec<usize>,
    /// The nonzero multiples of each of those, if a probe takes more than one group.
    multiples: Vectors<W>,
    entries: Vectors<W>,
    spare: Vectors<W>,
    /// How many entries use only the first g groups.
    shares: Vec<usize>,
    spare_shares: Vec<usize>,
    table: Table,
    buckets: Buckets<W>,
    /// The partial sums of the probe at hand.
    sums: Vectors<W>,
    probes: Vectors<W>,
    counts: Vec<u32>,
    hits: Vec<Vec<Hit>>,
    word: Vec<W>,
}

struct Walk<'a, 'm, A: Arithmetic> {
    a: A,
    state: &'a mut Enumerator<A::Word>,
    rows: &'a Vectors<A::Word>,
    is_new: &'a mut dyn FnMut(&[A::Word]) -> bool,
    /// Whether probes meet only the entries of their buckets.
    joins: bool,
    batch: &'a mut Batch<A::Word>,
    monitor: &'a mut Monitor<'m>,
    /// The comparisons that the gathered probes ask for, and at how many they are made.
    pending: usize,
    run: usize,
}

impl<W: Word> Enumerator<W> {
    /// Offers each word on the next level of `system` that is light enough and new.
    pub fn run<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        system: &System<W>,
        (levels, join): (Levels, Option<Join>),
        is_new: &mut dyn FnMut(&[W]) -> bool,
        batch: &mut Batch<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (q, rows, level) = (a.field().order(), &system.rows, levels.done);
        let words = levels.next_cost(q);
        if words == 0.0 {
            return Ok(());
        }
        let earlier = monitor.reserved();
        // An entry costs as much to make as a probe, so neither should far outnumber the other.
        let fits = |entries: f64| {
            entries * Vectors::<W>::bytes(rows.rows(), 1) as f64 <= TABLE_BYTES
                && entries * entries <= 64.0 * words
        };
        let free = rows.len() - levels.free;
        self.entries.reset(rows.rows(), 1);
        let depth = if level == 0 {
            let depth = (1..levels.free)
                .take_while(|&depth| fits(power(q.into(), depth)))
                .count();
            (free..free + depth).for_each(|row| extend_span(a, &mut self.entries, &rows[row]));
            depth
        } else {
            // The scalar is fixed in the probe, which therefore needs a group if there are scalars.
            let depths = 1..level + usize::from(A::BINARY);
            let entries = |depth| subsets(levels.groups, depth) * power(levels.values, depth);
            let fitting = depths.take_while(|&depth| fits(entries(depth))).count();
            let depth = join.map_or(fitting, |join| join.depth);
            reserve(
                monitor,
                (2 * Vectors::<W>::bytes(rows.rows(), 1) + 12) * entries(depth) as u64,
            )?;
            self.tabulate(a, system, depth, monitor)?;
            if !A::BINARY && level > depth + 1 {
                self.list_multiples(a, monitor)?;
            }
            depth
        };
        let tables = monitor.reserved() - earlier;
        match join {
            Some(join) => self.buckets.start(join, &system.spare, system.atom_points),
            None => self.table.assign(&self.entries, q, system.first_row),
        }
        self.sums.reset(rows.rows(), levels.free + level + 2);
        self.probes.reset(rows.rows(), 0);
        self.counts.clear();
        let mut walk = Walk {
            a,
            state: self,
            rows,
            is_new,
            joins: join.is_some(),
            batch,
            monitor,
            pending: 0,
            run: FIRST_RUN,
        };
        if level == 0 {
            for lead in 0..levels.free {
                walk.state.sums[0].copy_from_slice(&rows[free + lead]);
                let count = (q as usize).pow(lead.min(depth) as u32);
                walk.free_rows(0, free + lead.min(depth)..free + lead, &mut |walk, sum| {
                    walk.probe(sum, count)
                })?;
            }
        } else {
            loop {
                if walk.joins {
                    walk.monitor.work(32 * walk.state.entries.len())?;
                    walk.state.buckets.fill(&walk.state.entries);
                }
                walk.free_rows(0, free..rows.len(), &mut |walk, sum| {
                    walk.groups(sum, level - depth, levels.groups, depth, true)
                })?;
                walk.compare()?;
                if !walk.joins || !walk.state.buckets.advance() {
                    break;
                }
            }
        }
        walk.compare()?;
        if join.is_some() {
            // The tables are too large to keep for a later object.
            (self.buckets, self.entries, self.spare) = Default::default();
        }
        self.multiples = Vectors::default();
        monitor.release(tables);
        Ok(())
    }

    fn list_multiples<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (q, length) = (a.field().order(), self.points.rows());
        // A batch of probes may be as long again.
        let each = 2 * Vectors::<W>::bytes(length, 1) + 4;
        reserve(monitor, each * self.points.len() as u64 * u64::from(q))?;
        self.multiples.reset(length, 0);
        for point in self.points.iter() {
            monitor.work(q as usize * point.len())?;
            (1..q).for_each(|c| a.add_scaled(self.multiples.push_zero(), c as u16, point));
        }
        Ok(())
    }

    /// Lists the points of each group, and all combinations of `depth` groups.
    fn tabulate<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        system: &System<W>,
        depth: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (length, stride) = (system.rows.rows(), system.rows.stride());
        self.points.reset(length, 0);
        refill(&mut self.starts, 1, 0);
        let mut first = 0;
        for &end in &system.ends {
            let count =
                crate::plan::cost::projective(a.field().order(), end as usize - first) as usize;
            reserve(monitor, Vectors::<W>::bytes(length, count))?;
            monitor.work(count * stride)?;
            push_points(
                a,
                system.rows.range(first..end as usize),
                &mut self.spare,
                &mut self.points,
            );
            self.starts.push(self.points.len());
            first = end as usize;
        }
        refill(&mut self.shares, self.starts.len(), 1);
        for _ in 0..depth {
            std::mem::swap(&mut self.entries, &mut self.spare);
            std::mem::swap(&mut self.shares, &mut self.spare_shares);
            self.entries.reset(length, 0);
            refill(&mut self.shares, 1, 0);
            for (group, &share) in self.starts.windows(2).zip(&self.spare_shares) {
                for point in group[0]..group[1] {
                    for c in 1..a.field().order() {
                        let start = self.entries.len();
                        monitor.work(4 * share * stride)?;
                        self.entries.resize(start + share);
                        translate(
                            a,
                            self.spare.range(0..share),
                            c as u16,
                            &self.points[point],
                            &mut self.entries.words_mut()[start * stride..],
                        );
                    }
                }
                self.shares.push(self.entries.len());
            }
        }
        Ok(())
    }
}

impl<A: Arithmetic> Walk<'_, '_, A> {
    /// Adds every combination of `rows` to a partial sum, and goes on with `then`.
    fn free_rows(
        &mut self,
        sum: usize,
        rows: std::ops::Range<usize>,
        then: &mut dyn FnMut(&mut Self, usize) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        if rows.is_empty() {
            return then(self, sum);
        }
        for c in 0..self.a.field().order() {
            let (next, last) = self.state.sums.pair(sum + 1, sum);
            translate(self.a, last, c as u16, &self.rows[rows.start], next);
            self.free_rows(sum + 1, rows.start + 1..rows.end, then)?;
        }
        Ok(())
    }

    /// Adds nonzero values of `count` groups below `end`, and leaves `depth` more to the table.
    fn groups(
        &mut self,
        sum: usize,
        count: usize,
        end: usize,
        depth: usize,
        leading: bool,
    ) -> Result<(), Stopped> {
        if count == 0 {
            return self.probe(sum, self.state.shares[end]);
        }
        if count == 1 && depth < end {
            return self.last_group(sum, depth..end, leading);
        }
        for group in count - 1 + depth..end {
            for point in self.state.starts[group]..self.state.starts[group + 1] {
                for c in 1..if leading { 2 } else { self.a.field().order() } {
                    let (next, last) = self.state.sums.pair(sum + 1, sum);
                    translate(self.a, last, c as u16, &self.state.points[point], next);
                    self.groups(sum + 1, count - 1, group, depth, false)?;
                }
            }
        }
        Ok(())
    }

    /// Makes the probes of all values of each of these groups at once.
    fn last_group(
        &mut self,
        sum: usize,
        groups: std::ops::Range<usize>,
        leading: bool,
    ) -> Result<(), Stopped> {
        let Enumerator {
            points,
            multiples,
            starts,
            shares,
            sums,
            probes,
            counts,
            ..
        } = &mut *self.state;
        let units = self.a.field().order() as usize - 1;
        let (values, each) = if leading || A::BINARY {
            (&*points, 1)
        } else {
            (&*multiples, units)
        };
        let (first, earlier) = (each * starts[groups.start], counts.len());
        for group in groups.clone() {
            counts.resize(
                earlier + each * starts[group + 1] - first,
                shares[group] as u32,
            );
        }
        probes.resize(counts.len());
        let (source, stride) = (
            values.range(first..each * starts[groups.end]),
            probes.stride(),
        );
        translate(
            self.a,
            source,
            1,
            &sums[sum],
            &mut probes.words_mut()[earlier * stride..],
        );
        let comparisons = counts[earlier..].iter().map(|&count| count as usize).sum();
        let new = counts.len() - earlier;
        self.gather(new, comparisons)
    }

    fn probe(&mut self, sum: usize, count: usize) -> Result<(), Stopped> {
        self.state.probes.push(&self.state.sums[sum]);
        self.state.counts.push(count as u32);
        self.gather(1, count)
    }

    /// Counts new probes, and compares all once they are enough.
    #[inline]
    fn gather(&mut self, probes: usize, comparisons: usize) -> Result<(), Stopped> {
        self.pending += if self.joins {
            512 * probes
        } else {
            comparisons + 64 * probes
        } * size_of_val(&self.state.sums[0]).div_ceil(8);
        if self.pending < self.run {
            return Ok(());
        }
        self.run = (2 * self.run).min(LONGEST_RUN);
        self.compare()
    }

    fn compare(&mut self) -> Result<(), Stopped> {
        let Enumerator {
            table,
            buckets,
            entries,
            probes,
            counts,
            hits,
            word,
            ..
        } = &mut *self.state;
        let (work, joins) = (std::mem::take(&mut self.pending) / 4, self.joins);
        // Shares are runs of probes, so the hits come in the same order on any number of threads.
        let shares = parallel::shares(work);
        hits.resize_with(hits.len().max(shares), Vec::new);
        let wanted = self.batch.above as u32 + 1..=self.batch.cutoff as u32;
        parallel::for_each(
            self.monitor,
            hits.iter_mut().enumerate().take(shares),
            shares,
            work / shares,
            |(share, hits)| {
                hits.clear();
                let start = |share: usize| {
                    (share * probes.len() / shares)
                        .next_multiple_of(TOGETHER)
                        .min(probes.len())
                };
                let range = start(share)..start(share + 1);
                match joins {
                    true => buckets.scan(probes, counts, range, wanted.clone(), hits),
                    false => table.scan(probes, counts, range, wanted.clone(), hits),
                }
            },
        )?;
        for hit in hits[..shares].iter().flatten() {
            if hit.distance as usize <= self.batch.cutoff {
                self.monitor.work(64 + 16 * probes.stride())?;
                word.resize(probes.stride(), A::Word::default());
                translate(
                    self.a,
                    &probes[hit.probe as usize],
                    self.a.neg(1),
                    &entries[hit.entry as usize],
                    word,
                );
                if (!joins || buckets.owns(word)) && (self.is_new)(word) {
                    self.batch
                        .offer(word, hit.distance as usize, self.monitor)?;
                }
            }
        }
        probes.resize(0);
        counts.clear();
        Ok(())
    }
}
