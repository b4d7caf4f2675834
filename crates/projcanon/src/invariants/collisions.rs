//! Pairs of points with equal sums modulo the span of the fixed points, over F_2.
//!
//! Two such pairs are a word of the dual code that has at most four points which are not fixed. So a
//! node sees light dual words at the cost of all pairs, whatever the dimension. An isomorphism of nodes
//! is linear on the quotient, and keeps the classes of pairs. A filter of hashes only discards pairs
//! that are alone in their classes; the others are compared exactly.

use projcanon_refine::{Cut, Invariant, Monitor, Node, Stopped, mix};

use crate::Method;
use crate::data::{Classes, refill, reserve};
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Vectors, Word, clear_rows, for_each_entry, leading};
use crate::search::points::{Evidence, Scene};

#[derive(Default)]
pub(crate) struct Collisions<W> {
    done: bool,
    /// The points outside the span, their images in the quotient, and a linear hash of each.
    points: Vec<u32>,
    images: Vectors<W>,
    hashes: Vec<u64>,
    /// For each run of 64 hashes, those that were met, and those that were met again.
    filter: Vec<[u64; 2]>,
    /// The pairs that pass the filter, the first of each one's class, and the classes' sizes and colours.
    pairs: Vec<[u16; 2]>,
    firsts: Vec<u32>,
    totals: Vec<(u32, u32)>,
    table: Classes,
}

impl<W: Word> Collisions<W> {
    fn divide(&mut self, columns: &Vectors<W>, rank: usize) {
        self.images.reset(columns.rows(), 0);
        self.points.clear();
        self.hashes.clear();
        for (point, column) in (0..).zip(columns.iter()) {
            if leading(column, rank).is_some() {
                self.images.push(column);
                let (image, mut hash) = (&mut self.images[self.points.len()], 0);
                clear_rows(image, rank);
                for_each_entry(image, |row, _| hash ^= mix(row as u64));
                self.points.push(point);
                self.hashes.push(hash);
            }
        }
    }

    /// Lists the pairs whose hash another pair has too.
    fn sift(&mut self, monitor: &mut Monitor) -> Result<(), Stopped> {
        let count = self.points.len();
        let runs = (count * count / 8).next_power_of_two();
        refill(&mut self.filter, runs, [0; 2]);
        let place = |hash: u64| (hash as usize & (runs - 1), hash >> 58);
        for (x, &first) in self.hashes.iter().enumerate() {
            monitor.work(4 * x)?;
            for &second in &self.hashes[..x] {
                let (run, bit) = place(first ^ second);
                let [once, again] = &mut self.filter[run];
                *again |= *once & 1 << bit;
                *once |= 1 << bit;
            }
        }
        self.pairs.clear();
        for (x, &first) in self.hashes.iter().enumerate() {
            for (y, &second) in self.hashes[..x].iter().enumerate() {
                let (run, bit) = place(first ^ second);
                if self.filter[run][1] >> bit & 1 == 1 {
                    self.pairs.push([x as u16, y as u16]);
                }
            }
        }
        monitor.work(32 * self.pairs.len())
    }

    fn add_keys(&mut self, colors: &[u32], keys: &mut [u32]) {
        let ends = |pair: usize| self.pairs[pair].map(usize::from);
        let color = |end: usize| colors[self.points[end] as usize];
        let sum = |pair: usize| {
            let [x, y] = ends(pair).map(|end| &self.images[end]);
            x.iter().zip(y).map(|(x, y)| x.differences(*y))
        };
        self.table.reset(self.pairs.len());
        self.firsts.clear();
        refill(&mut self.totals, self.pairs.len(), (0, 0));
        for pair in 0..self.pairs.len() {
            let [x, y] = ends(pair);
            let hash = mix(self.hashes[x] ^ self.hashes[y]);
            let first = (self.table).first(pair, hash, |other| sum(other).eq(sum(pair)));
            let (size, total) = &mut self.totals[first];
            *size += 1;
            *total = total.wrapping_add(mix32(color(x).wrapping_add(color(y))));
            self.firsts.push(first as u32);
        }
        for (pair, &first) in self.firsts.iter().enumerate() {
            let ([x, y], (size, total)) = (ends(pair), self.totals[first as usize]);
            for (end, other) in [(x, y), (y, x)].into_iter().filter(|_| size > 1) {
                let key = &mut keys[self.points[end] as usize];
                *key = key.wrapping_add(mix32(total ^ color(other)));
            }
        }
    }
}

/// What a node would spend on it, if the budget allows that.
pub(crate) fn price<A: Arithmetic>(scene: &Scene<A>) -> Option<f64> {
    let applies = A::BINARY && scene.escalated && scene.own == 1 && !scene.is_spanned();
    applies.then(|| scene.sizes.collision_cost(scene.budget))?
}

impl<W: Word, A: Arithmetic<Word = W>> Invariant<Scene<'_, A>> for Collisions<W> {
    fn name(&self) -> &str {
        "collisions"
    }

    fn enter(&mut self, _: usize) {
        self.done = false;
    }

    fn cost(&mut self, scene: &Scene<A>, node: &Node) -> Option<u64> {
        let price = price(scene).filter(|_| !self.done && !scene.is_settled(node))?;
        scene.routine(price, 7)
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        self.done = true;
        scene.stats.record(Method::Collisions);
        scene.fix_points(node, 0)?;
        scene.color_points(node);
        let Evidence {
            views,
            stabilizer,
            colors,
            keys,
            ..
        } = scene.evidence;
        self.divide(&views[0].columns, stabilizer.rank());
        let bytes = 24 * self.points.len().pow(2) as u64;
        reserve(node.monitor(), bytes)?;
        self.sift(node.monitor())?;
        self.add_keys(colors, keys);
        node.monitor().release(bytes);
        scene.split_by_keys(node)
    }
}
