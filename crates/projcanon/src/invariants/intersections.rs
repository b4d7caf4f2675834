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
        Ok(self.member.rank(a) as u32)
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
        let (a, object, mut any) = (scene.action.a, scene.object, false);
        self.done = true;
        self.sum.start(object);
        for index in (0..node.partition().singletons().len()).rev() {
            let (member, rank) = (
                node.partition().singletons()[index] as usize,
                self.sum.pivots.len(),
            );
            self.keys.clear();
            self.sum.add(a, object, member, node.monitor())?;
            for other in 0..object.len() {
                let dimension = self.sum.dimension_of(a, object, other, node.monitor())?;
                self.keys.push(dimension);
            }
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
        let (a, object, count) = (scene.action.a, scene.object, scene.object.len());
        let width = |member| object.shape.width(member) as u32;
        if self.dimensions.is_empty() {
            reserve(node.monitor(), 4 * (object.len() as u64).pow(2))?;
            self.sum.start(object);
            for member in 0..object.len() {
                self.sum.pivots.clear();
                self.sum.add(a, object, member, node.monitor())?;
                for other in 0..count {
                    // A member's columns are a basis, so both orders of a pair give its sum's dimension.
                    let dimension = match other < member {
                        true => {
                            self.dimensions[other * count + member] + width(other) - width(member)
                        }
                        false => self.sum.dimension_of(a, object, other, node.monitor())?,
                    };
                    self.dimensions.push(dimension);
                }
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
