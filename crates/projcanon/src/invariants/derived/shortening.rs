//! Derived codes below the root.
//!
//! The words that vanish on the fixed points form a code that the node's automorphisms keep, and so
//! do the codes derived from it. An evaluation code whose own powers lead nowhere often has such a
//! subcode whose powers do.

use projcanon_refine::{Cut, Invariant, Node};

use super::closure::{Closure, Source};
use crate::packed::Arithmetic;
use crate::search::points::{Origin, Scene, fixed_points};
use crate::{Matrix, Method};

/// A code of this dimension has a frame and cross-ratios at once.
const SMALL: usize = 3;

#[derive(Default)]
pub(crate) struct Shortening {
    done: bool,
}

impl Shortening {
    pub fn applies<A: Arithmetic>(scene: &Scene<A>) -> bool {
        scene.algebraic
            && scene.sizes.q() > 4
            && !scene.is_spanned()
            && scene.least_dimension() > SMALL
    }
}

impl<A: Arithmetic> Invariant<Scene<'_, A>> for Shortening {
    fn name(&self) -> &str {
        "shortened codes"
    }

    fn enter(&mut self, _: usize) {
        self.done = false;
    }

    fn cost(&mut self, scene: &Scene<A>, node: &Node) -> Option<u64> {
        let (sizes, depths) = (scene.sizes, 1..=scene.sizes.plan.shortening_depth as usize);
        let is_early =
            || depths.contains(&node.depth()) && scene.fixed_count(node) + SMALL < sizes.dimension;
        (!self.done && Shortening::applies(scene) && is_early())
            .then(|| scene.routine(f64::INFINITY, 6))?
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        self.done = true;
        let (action, sizes, code) = (scene.action, scene.sizes, scene.code(0, node.monitor())?);
        let fixed: Vec<usize> = fixed_points(node.partition(), sizes.points)
            .map(|point| point as usize)
            .collect();
        let others: Vec<usize> = (0..sizes.points)
            .filter(|point| !fixed.contains(point))
            .collect();
        let vanishing = code.select_columns(fixed).left_kernel();
        let shortened = vanishing.product(&code.select_columns(others.iter().copied()));
        let mut closure = Closure::new(
            action.plan,
            sizes.field,
            others.len(),
            !action.only_permutes,
            scene.own == 1,
        );
        closure.seed(
            shortened.expect("the kernel combines the rows"),
            scene.evidence.views[0].twist,
            Source::Known,
        );
        let (mut smallest, mut seen) = (None::<usize>, (closure.epoch(), 0));
        for _ in 0..action.plan.shortening_steps as usize {
            closure.step(node.monitor())?;
            if seen.0 != closure.epoch() {
                (smallest, seen) = (None, (closure.epoch(), 0));
            }
            let dimension = |index: usize| closure.items[index].code.rows();
            for index in (seen.1..closure.items.len()).step_by(2) {
                if (2..smallest.map_or(sizes.dimension, dimension)).contains(&dimension(index))
                    && closure.is_faithful(index)
                {
                    smallest = Some(index);
                }
            }
            seen.1 = closure.items.len();
            if smallest.is_some_and(|index| dimension(index) <= SMALL) {
                break;
            }
        }
        for item in closure.items.iter().step_by(2) {
            node.note(item.code.rows() as u64)?;
        }
        let Some(item) = smallest.map(|index| &closure.items[index]) else {
            return Ok(false);
        };
        if item.code.rows() + node.depth() >= scene.least_dimension() {
            return Ok(false);
        }
        let entry = |row, point| {
            others
                .binary_search(&point)
                .map_or(0, |column| item.code.get(row, column))
        };
        let padded = Matrix::from_fn(sizes.field, item.code.rows(), sizes.points, entry);
        scene.stats.record(Method::SchurPowers);
        scene.add_view(
            &padded,
            item.twist,
            Origin::Node(node.depth()),
            node.monitor(),
        )?;
        Ok(true)
    }
}
