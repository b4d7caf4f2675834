//! Colour refinement between the points and all hyperplanes, in characteristic 2.
//!
//! Every nonzero multiple of a point carries its colour, so the scalars do not matter, and a field
//! automorphism is linear over F_2. The kernel says why a round commutes with linear maps.
//!
//! When it is bought follows from sizes, from the numbers of words of each weight, from the partition,
//! and from which trials have failed, all of which depend on the class alone.

use projcanon_refine::{Cut, Invariant, Node};

use crate::Method;
use crate::data::reserve;
use crate::kernels::mix32;
use crate::kernels::walsh::{SparseRounds, address};
use crate::packed::Arithmetic;
use crate::plan::Sizes;
use crate::search::points::{Evidence, Scene};
use crate::search::split::split_points;

#[derive(Default)]
pub(crate) struct Transform {
    /// Whether it is used without a look at the words.
    first: bool,
    rounds: SparseRounds,
    /// The nonzero multiples of each point as vectors over F_2.
    addresses: Vec<u32>,
}

impl Transform {
    /// Starts on a new object, and tells whether that has a transform.
    pub fn start(&mut self, sizes: Sizes) -> bool {
        let applies = sizes.transform_bits().is_some();
        self.first = applies && sizes.starts_with_transform();
        applies
    }

    pub fn is_first(&self) -> bool {
        self.first
    }

    fn prepare<A: Arithmetic>(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<(), Cut> {
        let (sizes, own) = (scene.sizes, &mut scene.evidence.views[0]);
        scene.stats.record(Method::Transform);
        (scene.transform, own.spanned) = (sizes.transform_bits(), true);
        scene.round_cost += sizes.round_cost(sizes.words_like_transform().unwrap_or(0));
        reserve(
            node.monitor(),
            4 * sizes.points as u64 * u64::from(sizes.q()),
        )?;
        self.addresses.clear();
        for point in own.columns.iter() {
            node.monitor().work(32 * sizes.q() as usize)?;
            self.addresses
                .extend((1..sizes.q()).map(|c| address(scene.action.a, c as u16, point)));
        }
        node.monitor().set_phase("searching");
        Ok(())
    }
}

impl<A: Arithmetic> Invariant<Scene<'_, A>> for Transform {
    fn name(&self) -> &str {
        "transform"
    }

    fn cost(&mut self, scene: &Scene<A>, node: &Node) -> Option<u64> {
        if scene.transform.is_some() {
            return scene.routine(0.0, 1).filter(|_| !scene.is_settled(node));
        }
        let sizes = scene.sizes;
        let is_blind = scene.escalated
            && scene.own == 1
            && !scene.has_hyperplanes()
            && node.partition().cell_count() == 1;
        if !(self.first || scene.crowded || is_blind) || !scene.is_shopping(node) {
            return None;
        }
        // Over a large field a few fixed points may give a frame, for much less than a round.
        let is_shallow = sizes.q() > 4 && sizes.dimension as f64 <= sizes.plan.shallow_dimension;
        if self.first || scene.crowded && !scene.sighted && !is_shallow {
            return Some(sizes.plan.modest_budget as u64);
        }
        // Words may yet do, so it waits for a budget that pays for some rounds.
        let rounds = if is_blind {
            sizes.plan.blind_rounds
        } else {
            sizes.plan.sighted_rounds
        };
        let price = rounds * sizes.round_cost(sizes.words_like_transform()?);
        scene.purchase(price.max(if scene.escalated {
            0.0
        } else {
            scene.budget + 1.0
        }))
    }

    fn split(&mut self, scene: &mut Scene<A>, node: &mut Node) -> Result<bool, Cut> {
        let Some(bits) = scene.transform else {
            return self.prepare(scene, node).map(|()| true);
        };
        scene.color_through_members(node)?;
        let Evidence { colors, keys, .. } = scene.evidence;
        let copies = self.addresses.len() / colors.len();
        self.rounds
            .round(bits, &self.addresses, copies, colors, keys, node.monitor())?;
        colors
            .iter_mut()
            .zip(&*keys)
            .for_each(|(color, &key)| *color = color.wrapping_add(mix32(key)));
        node.monitor().work(32 * colors.len())?;
        split_points(node, colors)
    }
}
