//! Group elements as the stages pass them up: a permutation, blocks and a Frobenius power.

use projcanon_gf::Element;
use projcanon_refine::{GroupOrder, Monitor, Stopped};

use super::{Shape, refill, reserve, square};
use crate::packed::Arithmetic;

/// Member i goes to position `images[i]`, where its column j is Σ_l B_i\[j\]\[l\] τ^a(column l).
#[derive(Clone, Copy)]
pub(crate) struct Map<'a> {
    pub images: &'a [u32],
    /// The blocks B_i, row by row, at the places that the [`Shape`] of the source gives them.
    pub entries: &'a [Element],
    /// The Frobenius power a.
    pub exponent: u32,
}

impl Map<'_> {
    /// Writes the inverse of the permutation.
    #[inline]
    pub fn write_sources(&self, sources: &mut Vec<u32>) {
        refill(sources, self.images.len(), 0);
        for (member, &position) in self.images.iter().enumerate() {
            sources[position as usize] = member as u32;
        }
    }
}

pub(crate) struct MapMut<'a> {
    pub images: &'a mut [u32],
    pub entries: &'a mut [Element],
    pub exponent: &'a mut u32,
}

impl MapMut<'_> {
    #[inline]
    pub fn copy_from(&mut self, map: Map) {
        self.images.copy_from_slice(map.images);
        self.entries.copy_from_slice(map.entries);
        *self.exponent = map.exponent;
    }

    pub fn set_identity(&mut self, shape: &Shape) {
        *self.exponent = 0;
        if shape.is_scalar() {
            (0..)
                .zip(self.images.iter_mut())
                .for_each(|(member, image)| *image = member);
            return self.entries.fill(1);
        }
        for (member, image) in self.images.iter_mut().enumerate() {
            *image = member as u32;
            square::set_identity(&mut self.entries[shape.block(member)], shape.width(member));
        }
    }
}

/// The memory of one map.
#[derive(Clone, Default)]
pub(crate) struct OwnedMap {
    pub images: Vec<u32>,
    pub entries: Vec<Element>,
    pub exponent: u32,
}

/// A list of maps with the same source. Each has its own memory, so that a result can take it over.
#[derive(Default)]
pub(crate) struct Maps {
    members: usize,
    area: usize,
    /// Those from `count` on are spare.
    maps: Vec<OwnedMap>,
    count: usize,
}

impl Maps {
    #[inline]
    pub fn reset(&mut self, shape: &Shape) {
        (self.members, self.area, self.count) = (shape.len(), shape.area(), 0);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    /// The memory of one map.
    #[inline]
    pub fn bytes_each(&self) -> u64 {
        4 * self.members as u64 + 2 * self.area as u64
    }

    /// Appends a map for the caller to overwrite.
    pub fn push(&mut self, monitor: &mut Monitor) -> Result<MapMut<'_>, Stopped> {
        reserve(monitor, self.bytes_each())?;
        monitor.work(8 * (self.members + self.area))?;
        if self.count == self.maps.len() {
            self.maps.push(OwnedMap::default());
        }
        let map = &mut self.maps[self.count];
        map.images.resize(self.members, 0);
        map.entries.resize(self.area, 0);
        self.count += 1;
        Ok(self.get_mut(self.count - 1))
    }

    /// Starts again with `count` maps for the caller to overwrite.
    pub fn reset_to(
        &mut self,
        shape: &Shape,
        count: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.reset(shape);
        (0..count).try_for_each(|_| self.push(monitor).map(drop))
    }

    #[inline]
    pub fn get(&self, index: usize) -> Map<'_> {
        let OwnedMap {
            images,
            entries,
            exponent,
        } = &self.maps[..self.count][index];
        Map {
            images,
            entries,
            exponent: *exponent,
        }
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> MapMut<'_> {
        let OwnedMap {
            images,
            entries,
            exponent,
        } = &mut self.maps[..self.count][index];
        MapMut {
            images,
            entries,
            exponent,
        }
    }

    /// Hands out the maps, and leaves the list empty.
    pub fn drain(&mut self) -> impl ExactSizeIterator<Item = OwnedMap> {
        self.maps[..std::mem::take(&mut self.count)]
            .iter_mut()
            .map(std::mem::take)
    }
}

/// A map without a field automorphism, given by the members that it does anything to.
#[derive(Clone, Default)]
pub(crate) struct Moves {
    /// Each member with its image, and their blocks one after the other.
    pub members: Vec<[u32; 2]>,
    pub entries: Vec<Element>,
}

impl Moves {
    /// Adds a member, and gives its block for the caller to overwrite.
    pub fn push(&mut self, member: u32, image: u32, width: usize) -> &mut [Element] {
        let start = self.entries.len();
        self.members.push([member, image]);
        self.entries.resize(start + width * width, 0);
        &mut self.entries[start..]
    }

    /// Makes it a generator, which stays in this shape if `is_sparse`, and starts a new map.
    pub fn finish(
        &mut self,
        shape: &Shape,
        is_sparse: bool,
        out: &mut Solution,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        if is_sparse {
            reserve(monitor, 256 + 4 * self.entries.len() as u64)?;
            monitor.work(64 + self.entries.len())?;
            out.sparse.push(std::mem::take(self));
            return Ok(());
        }
        let (mut map, mut start) = (out.maps.push(monitor)?, 0);
        map.set_identity(shape);
        for [member, image] in self.members.drain(..) {
            let block = &mut map.entries[shape.block(member as usize)];
            block.copy_from_slice(&self.entries[start..start + block.len()]);
            (map.images[member as usize], start) = (image, start + block.len());
        }
        self.entries.clear();
        Ok(())
    }
}

/// What a stage finds out about a configuration.
#[derive(Default)]
pub(crate) struct Solution {
    /// The transporter to the canonical form, and then generators of the group if they are wanted.
    pub maps: Maps,
    /// Further generators. Only the solution of a whole code has any; see [`Run::is_sparse`].
    ///
    /// [`Run::is_sparse`]: super::Run::is_sparse
    pub sparse: Vec<Moves>,
    /// Meaningful only if the generators are wanted.
    pub order: GroupOrder,
}

impl Solution {
    #[inline]
    pub fn reset(&mut self, shape: &Shape) {
        self.maps.reset(shape);
        self.sparse.clear();
        self.order = GroupOrder::one();
    }

    #[inline]
    pub fn transporter(&self) -> Map<'_> {
        self.maps.get(0)
    }

    #[inline]
    pub fn generators(&self) -> impl ExactSizeIterator<Item = Map<'_>> {
        (1..self.maps.len()).map(|index| self.maps.get(index))
    }
}

/// The inverse of a map. After any other map onto the same image, it gives an automorphism.
#[derive(Default)]
pub(crate) struct Inverse {
    sources: Vec<u32>,
    /// The inverses of the blocks, each in the place of the block.
    entries: Vec<Element>,
    exponent: u32,
    scratch: Vec<Element>,
}

impl Inverse {
    pub fn assign<A: Arithmetic>(
        &mut self,
        a: A,
        shape: &Shape,
        map: Map,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        map.write_sources(&mut self.sources);
        self.exponent = map.exponent;
        map.entries.clone_into(&mut self.entries);
        if shape.is_scalar() {
            self.entries.iter_mut().for_each(|x| *x = a.inv(*x));
            return Ok(());
        }
        for member in 0..shape.len() {
            square::invert(
                a,
                &mut self.entries[shape.block(member)],
                shape.width(member),
                &mut self.scratch,
                monitor,
            )?;
        }
        Ok(())
    }

    /// The inverse of the block of a member.
    pub fn block(&self, shape: &Shape, member: usize) -> &[Element] {
        &self.entries[shape.block(member)]
    }

    /// Writes the map that is `first` followed by this inverse.
    pub fn after<A: Arithmetic>(
        &self,
        a: A,
        shape: &Shape,
        first: Map,
        out: MapMut,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let undo = a.undo(self.exponent);
        *out.exponent = (first.exponent + undo) % a.field().degree();
        out.images
            .iter_mut()
            .zip(first.images)
            .for_each(|(image, &position)| *image = self.sources[position as usize]);
        if shape.is_scalar() {
            for ((x, &image), &y) in out.entries.iter_mut().zip(&*out.images).zip(first.entries) {
                *x = if A::BINARY {
                    1
                } else {
                    a.conjugate(a.mul(self.entries[image as usize], y), undo)
                };
            }
            return Ok(());
        }
        for (member, image) in out.images.iter().enumerate() {
            let (left, block) = (
                &self.entries[shape.block(*image as usize)],
                shape.block(member),
            );
            square::multiply(
                a,
                left,
                &first.entries[block.clone()],
                &mut out.entries[block],
                shape.width(member),
                monitor,
            )?;
        }
        square::conjugate(a, out.entries, undo);
        Ok(())
    }
}

/// Turns other maps onto the canonical form into generators of a [`Solution`].
#[derive(Default)]
pub(crate) struct Realignment {
    other: Maps,
    /// Of the transporter, once it is needed.
    inverse: Inverse,
    inverted: bool,
}

impl Realignment {
    pub fn reset(&mut self, shape: &Shape, monitor: &mut Monitor) -> Result<(), Stopped> {
        self.inverted = false;
        self.other.reset_to(shape, 1, monitor)
    }

    /// Where to write the other map.
    pub fn vacant(&mut self) -> MapMut<'_> {
        self.other.get_mut(0)
    }

    /// Appends the other map followed by the inverse of the transporter.
    pub fn push<A: Arithmetic>(
        &mut self,
        a: A,
        shape: &Shape,
        out: &mut Solution,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        if !std::mem::replace(&mut self.inverted, true) {
            self.inverse.assign(a, shape, out.transporter(), monitor)?;
        }
        self.inverse.after(
            a,
            shape,
            self.other.get(0),
            out.maps.push(monitor)?,
            monitor,
        )
    }
}
