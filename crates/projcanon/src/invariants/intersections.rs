//! The dimensions in which members meet each other, and the sums of fixed members.
//!
//! A semilinear map keeps dimensions, and the fixed members come in an invariant order.

use projcanon_refine::{Cut, Invariant, Monitor, Node, Stopped};

use crate::data::{Configuration, refill, reserve};
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Vectors, Word, clear_rows};
use crate::search::members::Scene;
use crate::search::split::split_points;

/// The members modulo a growing sum of members.
#[derive(Default)]
pub(super) struct Sum<W> {
    /// The columns, after row operations that make the sum the span of the first unit vectors.
    pub columns: Vectors<W>,
    pub pivots: Vec<u32>,
    member: Vectors<W>,
}

impl<W: Word> Sum<W> {
    pub fn start(&mut self, object: &Configuration<W>) {
        self.columns.copy_from(&object.columns);
        self.pivots.clear();
    }

    pub fn add<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        member: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.columns
            .reduce(a, object.shape.columns(member), &mut self.pivots, monitor)
    }

    /// The dimension of a member modulo the sum.
    pub fn dimension_of<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        member: usize,
        monitor: &mut Monitor,
    ) -> Result<u32, Stopped> {
        let (columns, width) = (object.shape.columns(member), object.shape.width(member));
        monitor.work(2 * width * width * self.columns.stride())?;
        self.member.reset(object.dimension(), 0);
        self.member.extend(self.columns.range(columns));
        (0..width).for_each(|column| clear_rows(&mut self.member[column], self.pivots.len()));
        Ok(self.member.echelonize(a, 0..width, &mut []) as u32)
    }

    /// Adds a member, and appends the dimensions of all.
    fn push_dimensions<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        member: usize,
        out: &mut Vec<u32>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        self.add(a, object, member, monitor)?;
        (0..object.len()).try_for_each(|other| {
            self.dimension_of(a, object, other, monitor)
                .map(|dimension| out.push(dimension))
        })
    }
}

/// Splits by the sums of the last few fixed members.
#[derive(Default)]
pub(crate) struct FixedSums<W> {
    done: bool,
    sum: Sum<W>,
    keys: Vec<u32>,
}

impl<W: Word, A: Arithmetic<Word = W>> Invariant<Scene<'_, A>> for FixedSums<W> {
    fn name(&self) -> &str {
        "sums of fixed members"
    }

    fn enter(&mut self, _: usize) {
        self.done = false;
    }

    fn cost(&mut self, _: &Scene<A>, node: &Node) -> Option<u64> {
        (!self.done && !node.partition().singletons().is_empty()).then_some(1)
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        let (object, mut any) = (scene.object, false);
        self.done = true;
        self.sum.start(object);
        for index in (0..node.partition().singletons().len()).rev() {
            let (member, rank) = (
                node.partition().singletons()[index] as usize,
                self.sum.pivots.len(),
            );
            self.keys.clear();
            self.sum.push_dimensions(
                scene.action.a,
                object,
                member,
                &mut self.keys,
                node.monitor(),
            )?;
            any |= split_points(node, &self.keys)?;
            if [rank, object.dimension()].contains(&self.sum.pivots.len())
                || node.partition().is_discrete()
            {
                break;
            }
        }
        Ok(any)
    }
}

/// Rounds of colour refinement on all pairs.
#[derive(Default)]
pub(crate) struct AllPairs<W> {
    /// The dimension of each member modulo each other one. Empty until the first round.
    dimensions: Vec<u32>,
    sum: Sum<W>,
    keys: Vec<u32>,
}

impl<W> AllPairs<W> {
    pub fn reset(&mut self) {
        self.dimensions.clear();
    }
}

impl<W: Word, A: Arithmetic<Word = W>> Invariant<Scene<'_, A>> for AllPairs<W> {
    fn name(&self) -> &str {
        "all pairs"
    }

    fn cost(&mut self, _: &Scene<A>, _: &Node) -> Option<u64> {
        Some(2)
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        let object = scene.object;
        if self.dimensions.is_empty() {
            reserve(node.monitor(), 4 * (object.len() as u64).pow(2))?;
            self.sum.start(object);
            for member in 0..object.len() {
                self.sum.pivots.clear();
                self.sum.push_dimensions(
                    scene.action.a,
                    object,
                    member,
                    &mut self.dimensions,
                    node.monitor(),
                )?;
            }
        }
        refill(&mut self.keys, object.len(), 0);
        for (member, row) in self.dimensions.chunks_exact(object.len()).enumerate() {
            node.monitor().work(row.len())?;
            let color = mix32(node.partition().cell_starts()[member]);
            self.keys
                .iter_mut()
                .zip(row)
                .for_each(|(key, &dimension)| *key = key.wrapping_add(mix32(color ^ dimension)));
        }
        split_points(node, &self.keys)
    }
}
