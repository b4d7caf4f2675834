//! The classes of members with the same column space, and maps lifted through them.

use std::ops::Range;

use projcanon_gf::Element;
use projcanon_refine::{Monitor, Stopped};

use crate::data::{Classes, Configuration, Map, MapMut, Run, Shape, refill, sort_by, square};
use crate::packed::{Arithmetic, Vectors, Word, digest, leading};

/// The class of the zero members, which sorts last.
const ZERO: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Merger<W> {
    echelon: Vectors<W>,
    /// For each member, the block that takes its columns to those in `echelon`.
    pub transforms: Vec<Element>,
    pub ranks: Vec<u32>,
    table: Classes,
    /// For each member, the first one with the same columns in `echelon`, or `ZERO`. Once the reduced
    /// configuration is written, the number of its class instead of the first one.
    firsts: Vec<u32>,
    /// The members by class, then by colour and width.
    pub sorted: Vec<u32>,
    /// Where each class begins in `sorted`, and where the zero members do.
    starts: Vec<usize>,
    by_labels: Vec<u32>,
    offsets: Vec<u32>,
}

impl<W: Word> Merger<W> {
    /// Finds the classes, and tells whether there is anything to reduce.
    pub(super) fn classify<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
    ) -> Result<bool, Stopped> {
        let shape = &object.shape;
        self.echelon.copy_from(&object.columns);
        self.table.reset(shape.len());
        self.ranks.clear();
        self.firsts.clear();
        if shape.is_scalar() && self.echelon.stride() == 1 && !run.only_permutes {
            run.monitor.work(shape.len())?;
            return Ok(self.classify_words(run.a));
        }
        let mut reducible = false;
        for member in 0..shape.len() {
            let columns = shape.columns(member);
            run.monitor
                .work(columns.len() * columns.len() * self.echelon.stride())?;
            let rank = match columns.len() {
                width if run.only_permutes => width,
                1 => {
                    run.a.normalize(&mut self.echelon[columns.start]);
                    leading(&self.echelon[columns.start], 0).is_some().into()
                }
                _ => self.echelon.echelonize(run.a, columns.clone(), &mut []),
            };
            self.ranks.push(rank as u32);
            let basis_of = |member: usize| {
                let start = shape.columns(member).start;
                self.echelon
                    .range(start..start + self.ranks[member] as usize)
            };
            let basis = basis_of(member);
            let first = match rank {
                0 => ZERO,
                _ => self
                    .table
                    .first(member, digest(basis), |other| basis_of(other) == basis)
                    as u32,
            };
            self.firsts.push(first);
            reducible |= first != member as u32 || rank < columns.len();
        }
        Ok(reducible)
    }

    /// The same for members that are one word each.
    fn classify_words<A: Arithmetic<Word = W>>(&mut self, a: A) -> bool {
        let (words, mut reducible) = (self.echelon.words_mut(), false);
        words.chunks_exact_mut(1).for_each(|word| {
            a.normalize(word);
        });
        self.firsts
            .extend(words.iter().enumerate().map(|(member, &word)| {
                let first = match word.support() {
                    0 => ZERO,
                    _ => self
                        .table
                        .first(member, digest(&[word]), |other| words[other] == word)
                        as u32,
                };
                reducible |= first != member as u32;
                first
            }));
        self.ranks
            .extend(self.firsts.iter().map(|&first| u32::from(first != ZERO)));
        reducible
    }

    #[inline]
    pub(super) fn class(&self, class: usize) -> Range<usize> {
        self.starts[class]
            ..self
                .starts
                .get(class + 1)
                .copied()
                .unwrap_or(self.sorted.len())
    }

    /// The class of each member that is not zero.
    pub(super) fn owners(&self) -> Vec<Option<u32>> {
        let mut owners = vec![None; self.sorted.len()];
        for class in 0..self.starts.len() - 1 {
            self.sorted[self.class(class)]
                .iter()
                .for_each(|&member| owners[member as usize] = Some(class as u32));
        }
        owners
    }

    pub(super) fn write_reduced(
        &mut self,
        object: &Configuration<W>,
        reduced: &mut Configuration<W>,
    ) {
        let label = |&member: &u32| label(object, member);
        let uniform = object.colors.iter().all(|&color| color == object.colors[0])
            && object.shape.area() == object.len() * object.shape.widest().pow(2);
        // A counting sort by class, with the zero members last. `firsts` becomes the class of each member.
        let mut classes = 0;
        refill(&mut self.offsets, object.len() + 2, 0);
        refill(&mut self.sorted, object.len(), 0);
        for member in 0..object.len() {
            let first = self.firsts[member] as usize;
            let class = match first == member {
                true => classes,
                false => self.firsts.get(first).copied().unwrap_or(ZERO),
            };
            classes += u32::from(first == member);
            self.firsts[member] = class;
            self.offsets[(class as usize).min(object.len())] += 1;
        }
        let classes = classes as usize;
        self.starts.clear();
        let mut end = 0;
        self.starts
            .extend(self.offsets[..=classes].iter_mut().map(|offset| {
                let start = end;
                end += std::mem::replace(offset, start);
                start as usize
            }));
        for (member, &class) in (0..).zip(&self.firsts) {
            let offset = &mut self.offsets[(class as usize).min(classes)];
            self.sorted[*offset as usize] = member;
            *offset += 1;
        }
        if !uniform {
            let classes = self
                .sorted
                .chunk_by_mut(|&a, &b| self.firsts[a as usize] == self.firsts[b as usize]);
            classes.for_each(|class| sort_by(class, &|x, y| (label(&x), x).cmp(&(label(&y), y))));
        }
        reduced.clear(object.dimension());
        let firsts = self.starts[..classes]
            .iter()
            .map(|&start| self.sorted[start] as usize);
        reduced
            .shape
            .assign(firsts.clone().map(|first| self.ranks[first] as usize));
        let size = |ends: &[usize]| {
            if uniform {
                (ends[1] - ends[0]) as u64
            } else {
                0
            }
        };
        reduced.colors.extend(self.starts.windows(2).map(size));
        if object.shape.is_scalar() && self.echelon.stride() == 1 {
            reduced.columns.resize(classes);
            let targets = reduced.columns.words_mut().iter_mut().zip(firsts);
            targets.for_each(|(target, first)| *target = self.echelon.words()[first]);
        } else {
            for first in firsts {
                let start = object.shape.columns(first).start;
                reduced.columns.extend(
                    self.echelon
                        .range(start..start + self.ranks[first] as usize),
                );
            }
        }
        if !uniform {
            self.rank_labels(object, reduced);
        }
    }

    /// Colours each class by the rank of its list of labels.
    fn rank_labels(&mut self, object: &Configuration<W>, reduced: &mut Configuration<W>) {
        let label = |&member: &u32| label(object, member);
        let mut by_labels = std::mem::take(&mut self.by_labels);
        let labels = |class: u32| self.sorted[self.class(class as usize)].iter().map(label);
        by_labels.clear();
        by_labels.extend(0..reduced.len() as u32);
        sort_by(&mut by_labels, &|a, b| labels(a).cmp(labels(b)));
        for pair in by_labels.windows(2) {
            let step = u64::from(labels(pair[0]).ne(labels(pair[1])));
            reduced.colors[pair[1] as usize] = reduced.colors[pair[0] as usize] + step;
        }
        self.by_labels = by_labels;
    }

    pub(super) fn find_transforms<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
    ) -> Result<(), Stopped> {
        refill(&mut self.transforms, object.shape.area(), 1);
        if A::BINARY && object.shape.is_scalar() {
            return Ok(());
        }
        self.echelon.copy_from(&object.columns);
        for member in 0..object.len() {
            let (block, columns) = (
                &mut self.transforms[object.shape.block(member)],
                object.shape.columns(member),
            );
            run.monitor
                .work(block.len() * (columns.len() + self.echelon.stride()))?;
            if run.only_permutes {
                square::set_identity(block, columns.len());
            } else {
                self.echelon.echelonize(run.a, columns, block);
            }
        }
        Ok(())
    }

    /// What [`Self::lift`] gives for the identity.
    pub(super) fn lift_identity(&self, out: MapMut) {
        for (position, &member) in (0..).zip(&self.sorted) {
            out.images[member as usize] = position;
        }
        out.entries.copy_from_slice(&self.transforms);
        *out.exponent = 0;
    }

    /// Lifts `map` from the reduced configuration. The image lists class after class.
    pub(super) fn lift<A: Arithmetic>(
        &mut self,
        a: A,
        [shape, reduced]: [&Shape; 2],
        map: Map,
        out: MapMut,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let classes = reduced.len();
        refill(&mut self.offsets, classes + 1, 0);
        for (ends, &position) in self.starts.windows(2).zip(map.images) {
            self.offsets[position as usize] = (ends[1] - ends[0]) as u32;
        }
        let mut end = 0;
        self.offsets
            .iter_mut()
            .for_each(|offset| end += std::mem::replace(offset, end));
        for &member in &self.sorted {
            let position = map.images.get(self.firsts[member as usize] as usize);
            let offset = &mut self.offsets[position.map_or(classes, |&position| position as usize)];
            out.images[member as usize] = *offset;
            *offset += 1;
        }
        out.entries.copy_from_slice(&self.transforms);
        *out.exponent = map.exponent;
        if A::BINARY && shape.is_scalar() {
            return Ok(());
        }
        if shape.is_scalar() {
            for (x, &class) in out.entries.iter_mut().zip(&self.firsts) {
                *x = a.mul(
                    a.conjugate(*x, map.exponent),
                    map.entries.get(class as usize).copied().unwrap_or(1),
                );
            }
            return Ok(());
        }
        let undo = a.undo(map.exponent);
        for class in 0..classes {
            for &member in &self.sorted[self.class(class)] {
                // The block of the class acts on the first rows of the member's transform.
                let (left, rank) = (&map.entries[reduced.block(class)], reduced.width(class));
                let start = shape.block(member as usize).start;
                let top = start..start + rank * shape.width(member as usize);
                square::conjugate(a, &mut self.transforms[top.clone()], map.exponent);
                square::multiply(
                    a,
                    left,
                    &self.transforms[top.clone()],
                    &mut out.entries[top.clone()],
                    rank,
                    monitor,
                )?;
                square::conjugate(a, &mut self.transforms[top.clone()], undo);
                square::conjugate(a, &mut out.entries[top], undo);
            }
        }
        square::conjugate(a, out.entries, map.exponent);
        Ok(())
    }
}

/// What tells apart members with the same column space.
pub(super) fn label<W>(object: &Configuration<W>, member: u32) -> (u64, usize) {
    (
        object.colors[member as usize],
        object.shape.width(member as usize),
    )
}
