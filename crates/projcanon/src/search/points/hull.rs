//! The hull, and the inner products that survive it.
//!
//! Over F_2 and F_3, over F_4 with conjugation, and under the permutation group, the form
//! Γ = Σ p p* over an invariant set of points does not depend on their scalars. Its radical is the
//! hull of the code punctured to that set, and its image is an invariant subspace. On that image,
//! p* Γ^-1 p' is defined up to the scalars of p and p', so where it vanishes is an invariant graph.
//! Points outside the image take part through differences that lie inside.

use std::ops::Range;

use fearless_simd::dispatch;
use projcanon_gf::simd::backend;
use projcanon_refine::{Cut, Monitor, Node, Partition, Stopped};

use super::refinement::Code;
use super::{Refinement, State};
use crate::data::{refill, reserve};
use crate::kernels::incidence::BitMatrix;
use crate::kernels::mix32;
use crate::packed::{
    Arithmetic, Vectors, Word, bits, entry, for_each_entry, leading, write_support,
};
use crate::{Method, plan};

#[derive(Default)]
pub(super) struct Hull<W> {
    /// Whether each point is left out of the form.
    punctured: Vec<bool>,
    /// The columns of Γ and then the points, after the row operations that reduce Γ.
    work: Vectors<W>,
    pivots: Vec<u32>,
    /// The points, with those outside the image scaled so that parallel ones differ by a vector of it.
    scaled: Vectors<W>,
    /// The rows of that generator matrix, and the conjugates of those at the pivots of Γ.
    rows: Vectors<W>,
    pivot_rows: Vectors<W>,
    /// For each point, the products of its part in the image with all points.
    products: Vectors<W>,
    /// A bit for each point in the image, and for each in the class at hand.
    inside: Vec<u64>,
    class: Vec<u64>,
    supports: Vec<u64>,
    graph: BitMatrix,
    /// The cells of points outside the image that are not punctured, smallest first.
    outside: Vec<Range<usize>>,
    narrow: Vec<u16>,
    sums: Vec<u16>,
}

fn has(set: &[u64], point: usize) -> bool {
    set[point / 64] >> (point % 64) & 1 == 1
}

impl<W: Word> Hull<W> {
    /// Reduces the form, and returns its rank.
    fn reduce_form<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        involution: u32,
        points: &Vectors<W>,
        monitor: &mut Monitor,
    ) -> Result<usize, Stopped> {
        let dimension = points.rows();
        self.work.reset(dimension, dimension);
        for (point, _) in points
            .iter()
            .zip(&self.punctured)
            .filter(|(_, punctured)| !**punctured)
        {
            monitor.work(dimension * point.len())?;
            for_each_entry(point, |row, x| {
                a.add_scaled(&mut self.work[row], a.conjugate(x, involution), point)
            });
        }
        self.work.extend(points.words());
        self.pivots.clear();
        self.work
            .reduce(a, 0..dimension, &mut self.pivots, monitor)?;
        Ok(self.pivots.len())
    }

    /// Finds the products and their graph.
    fn multiply<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        involution: u32,
        points: &Vectors<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (dimension, count, rank) = (points.rows(), points.len(), self.pivots.len());
        let strips = count.div_ceil(64);
        self.scaled.copy_from(points);
        refill(&mut self.inside, strips, 0);
        for point in 0..count {
            let vector = &mut self.work[dimension + point];
            if let Some(row) = leading(vector, rank) {
                let factor = a.inv(entry(vector, row));
                a.scale(vector, factor);
                a.scale(&mut self.scaled[point], factor);
            } else {
                self.inside[point / 64] |= 1 << (point % 64);
            }
        }
        self.rows.transpose_from(&self.scaled, monitor)?;
        self.pivot_rows.reset(count, 0);
        self.pivots
            .iter()
            .for_each(|&row| self.pivot_rows.push(&self.rows[row as usize]));
        self.pivot_rows.resize(dimension);
        a.conjugate_vector(self.pivot_rows.words_mut(), involution);
        self.products.reset(count, 0);
        refill(&mut self.supports, count * strips, 0);
        for (point, support) in self.supports.chunks_exact_mut(strips).enumerate() {
            monitor.work(dimension * self.rows.stride())?;
            let products = self.products.push_zero();
            self.pivot_rows
                .apply(a, 0, &self.work[dimension + point], products);
            if has(&self.inside, point) {
                write_support(products, support);
                support
                    .iter_mut()
                    .zip(&self.inside)
                    .for_each(|(word, inside)| *word &= inside);
            }
        }
        self.graph
            .assign_rows(&self.supports, count, count, monitor)
    }

    /// Adds to the key of each point inside the image its product with itself, and if the values
    /// mean something, as they do without scalars, those with all others.
    fn add_products(
        &self,
        with_values: bool,
        colors: &[u32],
        keys: &mut [u32],
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        for (point, key) in keys
            .iter_mut()
            .enumerate()
            .filter(|&(point, _)| has(&self.inside, point))
        {
            *key = key.wrapping_add(2 * u32::from(entry(&self.products[point], point) != 0));
            if with_values {
                monitor.work(4 * colors.len())?;
                for_each_entry(&self.products[point], |other, x| {
                    let term = mix32(colors[other] ^ u32::from(x)) & !1;
                    *key = key.wrapping_add(if has(&self.inside, other) { term } else { 0 });
                });
            }
        }
        Ok(())
    }

    fn find_outside(&mut self, partition: &Partition) {
        let cells = partition
            .cells()
            .take_while(|cell| cell.start < self.punctured.len());
        let first = |cell: &Range<usize>| partition.points()[cell.start] as usize;
        self.outside.clear();
        self.outside.extend(
            cells.filter(|cell| !has(&self.inside, first(cell)) && !self.punctured[first(cell)]),
        );
        self.outside
            .sort_unstable_by_key(|cell| (cell.len(), cell.start));
    }

    /// A key of a point y outside the image. For each y' of its class, y - y' is inside. The key
    /// counts the points inside, and the differences with y, whose product with that is not zero.
    fn difference_key<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        point: usize,
        classes: &[u32],
        colors: &[u32],
        monitor: &mut Monitor,
    ) -> Result<u32, Stopped> {
        refill(&mut self.class, self.inside.len(), 0);
        for (other, &class) in classes.iter().enumerate() {
            self.class[other / 64] |= u64::from(class == classes[point]) << (other % 64);
        }
        let (own, minus) = (&self.products[point], W::splat(a.neg(1)));
        let (mut key, mut size) = (0u32, 0);
        dispatch!(backend(), _ => {
            for other in self.class.iter().enumerate().flat_map(|(strip, &word)| bits(word).map(move |lane| 64 * strip + lane)) {
                let theirs = &self.products[other];
                let shift = W::splat(a.add(entry(theirs, point), a.neg(entry(own, point))));
                let (mut inside, mut class) = (0, 0);
                for (((&x, &y), &image), &parallel) in own.iter().zip(theirs).zip(&self.inside).zip(&self.class) {
                    let difference = a.sum(x, a.product(minus, y));
                    inside += (difference.support() & image).count_ones();
                    class += (a.sum(difference, shift).support() & parallel).count_ones();
                }
                (key, size) = (key.wrapping_add(mix32(inside << 16 ^ class ^ colors[other])), size + 1);
            }
        });
        monitor.work(classes.len() + size * own.len())?;
        Ok(key)
    }
}

impl<A: Arithmetic> Refinement<'_, A> {
    /// Tells whether any cell was split, and the least dimension of a hull that was met.
    ///
    /// The first attempt takes all points. Each later one also leaves out the smallest cells on which
    /// the last hull does not vanish, since such a point takes a dimension off it.
    pub(super) fn split_by_hull(&mut self, node: &mut Node) -> Result<(bool, usize), Cut> {
        let (a, count, dimension) = (self.action.a, self.sizes.points, self.sizes.dimension);
        let involution = u32::from(self.sizes.field.order() == 4 && !self.action.rigid);
        if node.depth() == 0 && self.state.hull.punctured.is_empty() {
            reserve(
                node.monitor(),
                (count * count / 4) as u64
                    + Vectors::<A::Word>::bytes(count + 5 * dimension, count),
            )?;
        }
        refill(&mut self.state.hull.punctured, count, false);
        let (cells, mut least) = (node.partition().cell_count(), dimension);
        for _ in 0..plan::HULL_ATTEMPTS {
            let rank = self.state.hull.reduce_form(
                a,
                involution,
                &self.state.cover.points,
                node.monitor(),
            )?;
            least = least.min(dimension - rank);
            if rank == 0 || dimension - rank > 2 * plan::SMALL_HULL {
                break;
            }
            self.stats.record(Method::Hull);
            self.split_by_form(node, involution, rank)?;
            if self.fixed_points(node) >= dimension && !self.is_settled(node) {
                self.split_by_frame(node, Code::Own)?;
            }
            let (settled, partition, hull) = (
                self.is_settled(node),
                node.partition(),
                &mut self.state.hull,
            );
            hull.find_outside(partition);
            let few = hull
                .outside
                .iter()
                .take(dimension - rank)
                .take_while(|cell| cell.len() <= count / 8);
            if settled || few.clone().next().is_none() {
                break;
            }
            few.flat_map(|cell| &partition.points()[cell.clone()])
                .for_each(|&point| hull.punctured[point as usize] = true);
        }
        Ok((node.partition().cell_count() > cells, least))
    }

    /// Splits by the quotient modulo the image of the form, by rounds on the graph, and then one
    /// cell outside the image by its differences.
    fn split_by_form(&mut self, node: &mut Node, involution: u32, rank: usize) -> Result<(), Cut> {
        self.color_points(node);
        let State {
            cover,
            hull,
            quotient,
            colors,
            keys,
            ..
        } = &mut *self.state;
        let a = self.action.a;
        refill(keys, cover.len(), 0);
        quotient.assign(a, &hull.work, cover.points.rows(), rank);
        quotient.write_keys(colors, keys, |_| 0);
        hull.multiply(a, involution, &cover.points, node.monitor())?;
        hull.add_products(
            self.action.rigid && !A::BINARY,
            colors,
            keys,
            node.monitor(),
        )?;
        self.split_points(node)?;
        loop {
            self.color_points(node);
            let State { hull, colors, .. } = &mut *self.state;
            hull.narrow.clear();
            hull.narrow.extend(colors.iter().map(|&color| color as u16));
            hull.graph
                .column_sums(&hull.narrow, &mut hull.sums, node.monitor())?;
            if !node.split_cells(0..colors.len(), |point| hull.sums[point].into())?
                || self.is_settled(node)
            {
                break;
            }
        }

        let State {
            hull,
            quotient,
            colors,
            keys,
            ..
        } = &mut *self.state;
        hull.find_outside(node.partition());
        let Some(cell) = hull.outside.iter().find(|cell| cell.len() > 1).cloned() else {
            return Ok(());
        };
        if self.sizes.uses_differences(cell.len()) {
            for position in cell.clone() {
                let point = node.partition().points()[position] as usize;
                keys[point] =
                    hull.difference_key(a, point, quotient.classes(), colors, node.monitor())?;
            }
            node.split_cells(cell, |point| keys[point].into())?;
        }
        Ok(())
    }
}

impl<W> Hull<W> {
    /// Forgets the last object, so that memory is reserved for the next.
    pub fn reset(&mut self) {
        self.punctured.clear();
    }
}
