//! The tree on the points: how far the root goes, and the targets.
//!
//! The root starts with a modest budget. If its words then span, the search takes the tree as it is.
//! Otherwise it *tries* the tree, and gives up if that has so many inequivalent leaves that dearer
//! invariants are the better buy. If the budget allows, it tries the narrow tree too. Then the budget
//! grows. The number of those leaves depends on the
//! class alone, and so does the budget at which the root stops.
//!
//! A tree whose rounds are very dear has a last trial. If its group leaves more than a few leaves,
//! sums of pairs split the first level that would else cost a node for each point.

use std::cmp::Reverse;

use projcanon_refine::{Automorphism, Cut, Node, Refiner, Schedule, Target};

use super::Scene;
use super::labelling::{Labelling, Leaf};
use super::tools::Reserves;
use crate::data::{NodeKeys, reserve};
use crate::invariants::derived::Shortening;
use crate::invariants::{collisions, ratios};
use crate::packed::Arithmetic;
use crate::plan::TrialLimits;
use crate::search::split::{split_exactly, split_points};

pub(super) struct Tree<'a, A: Arithmetic> {
    pub scene: Scene<'a, A>,
    pub schedule: Schedule<'a, Scene<'a, A>>,
    pub reserves: Option<Reserves<'a, A::Word>>,
    pub labelling: &'a mut Labelling<A::Word>,
    pub callers: Option<&'a dyn NodeKeys>,
    /// The trial that is under way, or has failed.
    pub trial: Option<Trial>,
    /// What the last trial had to work with. The same again would fail again.
    pub last_means: [usize; 5],
    /// Whether the path has branched on a word.
    pub on_word: bool,
}

pub(super) struct Trial {
    limits: TrialLimits,
    /// Whether the narrow tree is tried next, under the same budget.
    has_sequel: bool,
    /// Whether it came before the purchases of this budget were complete.
    is_early: bool,
    /// Whether it is the last one, which asks about sums of pairs.
    is_last: bool,
}

impl<A: Arithmetic> Tree<'_, A> {
    fn refine_root(&mut self, node: &mut Node) -> Result<(), Cut> {
        (self.scene.stalls, self.on_word) = (0, false);
        match self.trial.take() {
            None => self.scene.split_by_colors(node)?,
            Some(failed) => {
                split_points(node, &self.scene.evidence.root_cells)?;
                if failed.has_sequel && self.start_trial(node, true) {
                    return Ok(());
                }
                self.scene.early_pairs |= failed.is_last;
                if !failed.is_early && !failed.is_last {
                    self.escalate();
                }
            }
        }
        loop {
            let has_more = self.schedule.refine(&mut self.scene, node)?;
            node.monitor().set_phase("searching");
            let (sizes, scene) = (self.scene.sizes, &mut self.scene);
            if scene.is_spanned() {
                scene.hulls.clear();
            }
            let has_words = scene.has_hyperplanes() || !scene.hulls.is_empty();
            scene.members_first = sizes.branches_on_members(has_words);
            if !scene.is_shopping(node) || scene.escalated && !has_more {
                self.start_last_trial(node);
                return Ok(());
            }
            let is_early = scene.has_news();
            if self.is_worth_a_trial(node) && self.start_trial(node, false) {
                return Ok(());
            }
            if !is_early {
                self.escalate();
            }
        }
    }

    /// Adds the reserves to the schedule, or else raises the budget.
    fn escalate(&mut self) {
        match self.reserves.take() {
            Some(reserves) => reserves.enlist(&mut self.schedule),
            None => self.scene.budget *= self.scene.sizes.plan.budget_growth,
        }
        self.scene.escalated = true;
        self.schedule.set_budget(self.scene.budget as u64);
    }

    /// Whether anything is at hand that could keep the tree shallow.
    fn is_worth_a_trial(&self, node: &Node) -> bool {
        let (scene, sizes) = (&self.scene, self.scene.sizes);
        let unfixed = sizes.dimension.saturating_sub(scene.fixed_count(node));
        scene.sighted
            || scene.members_first
            || Shortening::applies(scene)
            || !scene.hulls.is_empty()
            || !scene.framed.is_empty()
            || self.callers.is_some()
            || unfixed as f64 <= sizes.plan.shallow_dimension
    }

    /// Starts a trial if the budget allows one.
    fn start_trial(&mut self, node: &mut Node, is_narrow: bool) -> bool {
        let is_early = self.scene.has_news();
        if is_early {
            self.scene.tried_dimension = self.scene.least_dimension();
        }
        let (scene, sizes) = (&self.scene, self.scene.sizes);
        let hull_cost = |&view: &u32| scene.sizes_of(view as usize).node_hull_cost();
        let mut node_cost = sizes.node_cost(scene.round_cost, scene.framed.len())
            + scene.hulls.iter().map(hull_cost).sum::<f64>();
        if Shortening::applies(scene) {
            node_cost += sizes.shortening_cost();
        }
        node_cost += ratios::price(scene).unwrap_or(0.0) / 4.0
            + collisions::price(scene).unwrap_or(0.0) / 2.0;
        let Some(limits) = sizes.trial_limits(scene.budget, node_cost, is_narrow) else {
            return false;
        };
        let (cells, words) = (node.partition().cell_count(), scene.evidence.supports.len());
        let means = [
            limits.nodes,
            cells,
            words,
            scene.framed.len(),
            scene.hulls.len(),
        ];
        if !is_narrow
            && std::mem::replace(&mut self.last_means, means) == means
            && scene.framed.is_empty()
        {
            return false;
        }
        // The narrow tree is dear, and needless if the next budget buys all words for a blind search.
        let has_sequel =
            !is_narrow && !is_early && (words > 0 || !sizes.affords_all_words_next(scene.budget));
        let trial = Trial {
            limits,
            has_sequel,
            is_early,
            is_last: false,
        };
        self.begin(node, trial);
        if is_narrow {
            node.keep_least_children(limits.nodes);
        }
        true
    }

    /// Starts the trial that asks about sums of pairs, if the plan wants it and it has not failed yet.
    fn start_last_trial(&mut self, node: &mut Node) {
        let (scene, sizes) = (&self.scene, self.scene.sizes);
        if !A::BINARY || scene.early_pairs || scene.is_settled(node) {
            return;
        }
        let cell = scene.largest_cell(node);
        if let Some(limits) = sizes.pair_trial_limits(cell, scene.round_cost) {
            let trial = Trial {
                limits,
                has_sequel: false,
                is_early: false,
                is_last: true,
            };
            self.begin(node, trial);
        }
    }

    fn begin(&mut self, node: &mut Node, trial: Trial) {
        node.limit_leaves(trial.limits.leaves);
        node.partition()
            .cell_starts()
            .clone_into(&mut self.scene.evidence.root_cells);
        self.trial = Some(trial);
    }
}

impl<A: Arithmetic> Refiner for Tree<'_, A> {
    type Leaf = Leaf<A::Word>;

    fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (scene, cells) = (&mut self.scene, node.partition().cell_count());
        scene.leave_views(node.depth());
        scene.cells_on_entry = cells;
        if node.depth() == 0 {
            return self.refine_root(node);
        }
        self.schedule.refine(scene, node)?;
        let has_split = node.partition().cell_count() > cells;
        scene.stalls = if has_split { 0 } else { scene.stalls + 1 };
        Ok(())
    }

    fn leaf(&mut self, node: &mut Node, leaf: &mut Self::Leaf) -> Result<(), Cut> {
        // A root that is a leaf is compared with nothing.
        if node.depth() == 0 {
            return Ok(());
        }
        let scene = &mut self.scene;
        if self.trial.is_some() {
            reserve(node.monitor(), scene.own as u64 * scene.sizes.leaf_bytes())?;
        }
        node.partition()
            .points()
            .clone_into(&mut self.labelling.order);
        leaf.points.clear();
        for view in 0..scene.own {
            let subject = scene.evidence.subject(scene.action, scene.object, view);
            self.labelling.write_leaf(subject, leaf, node.monitor())?;
        }
        Ok(())
    }

    fn target(&mut self, node: &mut Node, choices: &mut Vec<u64>) -> Result<Target, Cut> {
        let (sizes, scene, partition) = (self.scene.sizes, &mut self.scene, node.partition());
        let (open, points) = (
            partition.cells().filter(|cell| cell.len() > 1),
            sizes.points,
        );
        let fixed_members = || partition.singletons().len() - scene.fixed_count(node);
        let members_next =
            scene.members_first && fixed_members() <= sizes.dimension / sizes.atoms.dimension;
        // The largest cell makes the tree shallow. Below a word it is anyway, and the smallest makes
        // it narrow.
        let cell = match self.on_word {
            true => open.min_by_key(|cell| (cell.start >= points, cell.len())),
            false if sizes.atoms.dimension == 1 => open.min_by_key(|cell| Reverse(cell.len())),
            false => open
                .min_by_key(|cell| (members_next != (cell.start >= points), Reverse(cell.len()))),
        };
        let Some(cell) = cell else {
            return Ok(Target::Leaf);
        };
        if scene.stalls as f64 >= sizes.plan.stalls_before_words && cell.start < points {
            let most = sizes.most_word_choices(cell.len());
            if scene
                .evidence
                .supports
                .list_choices(partition, cell.clone(), most, choices)
            {
                return Ok(Target::Choices);
            }
        }
        if self.trial.as_ref().is_some_and(|trial| {
            trial
                .limits
                .are_passed(node.depth(), scene.stalls, cell.len())
        }) {
            node.limit_leaves(0);
        }
        Ok(Target::Cell(cell.start))
    }

    fn checkpoint(&mut self) -> usize {
        2 * self.scene.stalls + usize::from(self.on_word)
    }

    fn restore(&mut self, checkpoint: usize) {
        (self.scene.stalls, self.on_word) = (checkpoint / 2, checkpoint % 2 == 1);
    }

    fn choose(&mut self, node: &mut Node, choice: u64) -> Result<(), Cut> {
        (self.scene.stalls, self.on_word) = (0, true);
        let support = self.scene.evidence.supports.support(choice as usize);
        split_exactly(node, 0..self.scene.sizes.points, &|point| {
            support[point / 64] >> (point % 64) & 1
        })
        .map(drop)
    }

    fn choice_image(&mut self, automorphism: Automorphism, choice: u64) -> u64 {
        self.scene
            .evidence
            .supports
            .image(choice as usize, automorphism.images()) as u64
    }

    fn report_asymmetry(&mut self) {
        self.callers
            .expect("the children of a node are an invariant set")
            .report_asymmetry();
    }
}
