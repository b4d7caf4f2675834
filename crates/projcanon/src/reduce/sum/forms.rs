//! The forms of the summands of a direct sum, and their groups.

use std::cmp::Ordering;
use std::ops::Range;

use projcanon_gf::Element;
use projcanon_refine::{GroupOrder, Monitor, Stopped};

use crate::data::{Configuration, Map, MapMut, Shape, Solution, reserve};
use crate::packed::{Arithmetic, Vectors, Word};

/// A list of forms that can be compared.
#[derive(Default)]
pub(super) struct Forms<W> {
    /// The part of `labels` and of `columns` that each has.
    ranges: Vec<[Range<usize>; 2]>,
    /// The sizes of each form, and then the colour and width of each of its members.
    labels: Vec<(u64, usize)>,
    columns: Vec<W>,
    image: Vectors<W>,
    sources: Vec<u32>,
    pivots: Vec<u32>,
}

impl<W: Word> Forms<W> {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.labels.clear();
        self.columns.clear();
    }

    pub fn push<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        part: &Configuration<W>,
        transporter: Map,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        part.write_image(a, transporter, &mut self.image, &mut self.sources, monitor)?;
        self.pivots.clear();
        self.image
            .reduce(a, 0..part.columns.len(), &mut self.pivots, monitor)?;
        reserve(monitor, size_of_val(self.image.words()) as u64)?;
        let (labels, columns) = (self.labels.len(), self.columns.len());
        let label = |&member: &u32| {
            (
                part.colors[member as usize],
                part.shape.width(member as usize),
            )
        };
        self.labels.push((part.len() as u64, part.dimension()));
        self.labels.extend(self.sources.iter().map(label));
        self.columns.extend_from_slice(self.image.words());
        self.ranges
            .push([labels..self.labels.len(), columns..self.columns.len()]);
        Ok(())
    }

    pub fn compare(&self, first: usize, second: usize) -> Ordering {
        let key = |form: usize| {
            let [labels, columns] = self.ranges[form].clone();
            (&self.labels[labels], &self.columns[columns])
        };
        key(first).cmp(&key(second))
    }
}

pub(super) struct Group {
    pub order: GroupOrder,
    pub generators: usize,
    /// Where its generators begin in the lists of [`Groups`].
    first_image: usize,
    first_entry: usize,
}

/// The group of each summand, on that summand's own members.
#[derive(Default)]
pub(super) struct Groups {
    pub groups: Vec<Group>,
    images: Vec<u32>,
    entries: Vec<Element>,
}

impl Groups {
    pub fn clear(&mut self) {
        self.groups.clear();
        self.images.clear();
        self.entries.clear();
    }

    pub fn push(&mut self, solution: &mut Solution, monitor: &mut Monitor) -> Result<(), Stopped> {
        reserve(
            monitor,
            solution.maps.len() as u64 * solution.maps.bytes_each(),
        )?;
        self.groups.push(Group {
            order: std::mem::take(&mut solution.order),
            generators: solution.generators().len(),
            first_image: self.images.len(),
            first_entry: self.entries.len(),
        });
        for generator in solution.generators() {
            self.images.extend_from_slice(generator.images);
            self.entries.extend_from_slice(generator.entries);
        }
        Ok(())
    }

    /// Writes a generator of a summand with these members, which leaves all others alone.
    pub fn write_generator(
        &self,
        group: &Group,
        index: usize,
        members: &[u32],
        shape: &Shape,
        mut out: MapMut,
    ) {
        let area: usize = members
            .iter()
            .map(|&member| shape.block(member as usize).len())
            .sum();
        let mut entries = &self.entries[group.first_entry + index * area..];
        out.set_identity(shape);
        for (&member, &image) in members
            .iter()
            .zip(&self.images[group.first_image + index * members.len()..])
        {
            let (block, own) = (&mut out.entries[shape.block(member as usize)], entries);
            out.images[member as usize] = members[image as usize];
            block.copy_from_slice(&own[..block.len()]);
            entries = &own[block.len()..];
        }
    }
}
