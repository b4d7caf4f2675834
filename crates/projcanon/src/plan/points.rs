//! The rules of the search on points.

use projcanon_gf::Field;

use super::cost::{power, projective, row_operation, schur_product, subsets, vector_words};
use super::{Atoms, Plan};

/// The sizes of a code on the points of a search.
#[derive(Clone, Copy)]
pub(crate) struct Sizes<'a> {
    pub plan: &'a Plan,
    pub field: &'a Field,
    pub dimension: usize,
    pub points: usize,
    /// The points of all members, counted with repetition; 0 if each member is a point.
    pub incidences: usize,
    pub atoms: Atoms,
}

/// What a trial of the tree may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrialLimits {
    /// The leaves up to automorphisms.
    pub leaves: usize,
    pub nodes: usize,
    /// The levels in a row that split nothing.
    stalls: usize,
}

impl TrialLimits {
    /// Whether a node with a target cell of this size ends the trial. A pair that nothing but the
    /// branching splits is no sign of blindness. But each level takes a path from there to a leaf.
    pub fn are_passed(&self, depth: usize, stalls: usize, cell: usize) -> bool {
        cell > 2 && stalls > self.stalls || depth * depth > 4 * self.nodes
    }
}

impl Sizes<'_> {
    #[inline]
    pub fn q(&self) -> u32 {
        self.field.order()
    }

    /// The cost of one elimination on the points.
    #[inline]
    pub fn elimination_cost(&self) -> f64 {
        let words = vector_words(self.q(), self.dimension) + if self.q() > 4 { 4 } else { 0 };
        (self.dimension * words) as f64 * self.points as f64
    }

    /// The cost of a round of colour refinement with so many words.
    #[inline]
    pub fn round_cost(&self, words: usize) -> f64 {
        (words * self.points.div_ceil(64) + 3 * self.incidences) as f64
    }

    /// Whether a quarter of all points are covered. The words then differ little in weight, and all
    /// of them are needed.
    pub(super) fn is_dense(&self) -> bool {
        4.0 * self.points as f64 >= projective(self.q(), self.dimension)
    }

    pub fn transform_bits(&self) -> Option<u32> {
        self.plan.transform_bits(self.field, self.dimension)
    }

    /// Whether there are so many points that the transform is cheaper than a look at all pairs.
    fn transform_beats_pairs(&self) -> bool {
        let is_cheaper = |bits: u32| f64::from(4u32 << bits) <= power(self.points as f64, 2);
        self.points as f64 >= self.plan.many_points && self.transform_bits().is_some_and(is_cheaper)
    }

    /// The number of words whose round costs as much as a transform, or `None` without one.
    pub fn words_like_transform(&self) -> Option<usize> {
        let bits = self.transform_bits()?;
        let lines = 1u64 << bits.saturating_sub(4);
        let cost = lines * u64::from(bits + 4) + 8 * self.points as u64 * u64::from(self.q() - 1);
        usize::try_from(cost / self.points.div_ceil(64) as u64).ok()
    }

    /// Whether the transform is used without listing any words.
    pub fn starts_with_transform(&self) -> bool {
        let has_more = |words| (words as f64) < projective(self.q(), self.dimension);
        self.dimension > 1
            && (self.is_dense() || self.transform_beats_pairs())
            && self.words_like_transform().is_some_and(has_more)
    }

    /// The cost of the hull, if that is less than the words'. The n x n matrix of products must fit
    /// in 128 MiB.
    pub fn hull_cost(&self) -> Option<f64> {
        let cost = 2000.0 + self.plan.hull_eliminations * self.elimination_cost();
        let most = if self.q() <= 4 { 1 << 15 } else { 1 << 13 };
        (self.all_words_cost() > cost && self.points <= most && !self.transform_beats_pairs())
            .then_some(cost)
    }

    /// Whether a cell outside the image of the form is split by its differences.
    pub fn uses_differences(&self, cell: usize) -> bool {
        let cost = power(cell as f64, 2) * self.points.div_ceil(64) as f64;
        self.q() <= 4 && cost <= self.plan.differences_budget
    }

    /// From how many fixed points on their frame refines, if the words span.
    ///
    /// Over F_2, supports that span say all that a frame could, and over F_3 they leave only signs.
    /// Over F_4 they cannot tell a part of the object from its conjugate, so that each line with three
    /// fixed points would double the tree.
    pub fn points_before_frame(&self) -> usize {
        match self.q() {
            2 => usize::MAX,
            3 => self.dimension,
            4 => 3,
            _ => 0,
        }
    }

    /// The cost of the cross-ratios of a node whose fixed points span `rank` dimensions, if it has
    /// any.
    pub fn cross_ratio_cost(&self, rank: usize) -> Option<f64> {
        let on_line = (self.points + 2)
            .checked_sub(self.dimension)
            .filter(|&count| count >= 4)?;
        // A hyperplane of fixed points is projected from all but the last, whose colour still tells.
        let picks = self
            .dimension
            .checked_sub(rank + 1)
            .filter(|_| self.dimension > 1)?
            .saturating_sub(1);
        let places = on_line.min(self.q() as usize + 1);
        let each = self.points * (16 + self.dimension) + 6 * places * places;
        Some(subsets(self.points - rank, picks) * each as f64)
    }

    /// The cost of a look at the sums of all pairs of points, if that may split a cell of this size
    /// for much less than its children cost.
    pub fn pair_sum_cost(&self, cell: usize, round: f64) -> Option<f64> {
        let (bits, n) = (self.transform_bits()?, self.points as f64);
        let cost = f64::from(3u32 << bits) + n * n * (3.0 + n / 256.0);
        let pays = cost <= cell as f64 * (round + 2000.0) / 2.0;
        (self.q() == 2 && n >= self.plan.pair_sum_points && self.points <= 1 << 13 && pays)
            .then_some(cost)
    }

    /// What the tree may have before sums of pairs come a level earlier. `None` if the children of a
    /// cell of this size are too cheap to ask.
    pub fn pair_trial_limits(&self, cell: usize, round: f64) -> Option<TrialLimits> {
        self.pair_sum_cost(cell, round)?;
        (cell as f64 * round >= self.plan.dear_level).then_some(TrialLimits {
            leaves: self.plan.trial_leaves as usize,
            nodes: self.points * self.points,
            stalls: self.points,
        })
    }

    /// The cost of the collisions of a node, if the budget allows them.
    pub fn collision_cost(&self, budget: f64) -> Option<f64> {
        let cost = 3.0 * power(self.points as f64, 2);
        (self.points <= 1 << 11 && cost * self.plan.collision_nodes <= budget).then_some(cost)
    }

    /// Whether the order within so many open pairs, among so many cells, is solved for.
    pub fn solves_swaps(&self, open: usize, cells: usize, budget: f64) -> bool {
        let cost = power(cells as f64, 3) * cells.div_ceil(256) as f64 / 16.0;
        open as f64 >= self.plan.open_pairs && cost * self.plan.collision_nodes <= budget
    }

    /// The number of monomials of this degree, if their moments can split and beat all words.
    pub fn moment_size(&self, degree: usize) -> Option<usize> {
        let (size, n) = (
            subsets(self.dimension + degree - 1, degree),
            self.points as f64,
        );
        let cost = || 16.0 * n * size * (2.0 + row_operation(self.q(), size as usize));
        let fits = self.dimension > 2 && size <= self.plan.most_monomials.min(n / 2.0);
        (fits && cost() < self.all_words_cost()).then_some(size as usize)
    }

    /// The cost of a node with so many frames of derived codes.
    pub fn node_cost(&self, round: f64, frames: usize) -> f64 {
        (2000 + 96 * self.points * (1 + frames)) as f64 + 4.0 * round
    }

    /// What the hull adds to the cost of a node, with its differences.
    pub fn node_hull_cost(&self) -> f64 {
        8.0 * self.elimination_cost() + power(self.points as f64, 2) * (2 + self.points / 64) as f64
    }

    /// What the closure of a shortened code adds.
    pub fn shortening_cost(&self) -> f64 {
        self.plan.shortening_steps * schur_product(self.q(), self.points, [self.dimension; 2]) / 4.0
    }

    /// What a trial may meet before a larger budget is the better buy. `None` if that is so from the
    /// start.
    pub fn trial_limits(
        &self,
        budget: f64,
        node_cost: f64,
        is_narrow: bool,
    ) -> Option<TrialLimits> {
        let (plan, nodes) = (self.plan, self.plan.trial_share * budget / node_cost);
        let leaves = nodes / (1.0 + 2.0 * self.elimination_cost() / node_cost);
        let leaves = leaves
            .min(plan.trial_bytes / self.leaf_bytes() as f64)
            .max(plan.trial_leaves);
        let lists = nodes / if is_narrow { self.points as f64 } else { 1.0 };
        (lists >= plan.trial_nodes).then_some(TrialLimits {
            leaves: leaves as usize,
            nodes: nodes as usize,
            stalls: (lists / 16.0).max(plan.trial_stalls) as usize,
        })
    }

    /// The memory of a leaf.
    pub fn leaf_bytes(&self) -> u64 {
        let column = vector_words(self.q(), self.dimension) * if self.q() <= 4 { 16 } else { 2 };
        self.points as u64 * (column as u64 + 4) + 16 * self.incidences as u64 + 256
    }

    /// Whether the search branches on disjoint members until they more than span, and only then on
    /// points. That pays if two or three do, or if they have cross-ratios and there are no words.
    pub fn branches_on_members(&self, has_words: bool) -> bool {
        let width = self.atoms.dimension;
        let few = self.dimension <= 2 * width || width > 2 && self.dimension < 3 * width;
        let blind = !has_words && self.q() > 4 && self.dimension.is_multiple_of(width);
        width > 1 && self.points as f64 > self.plan.member_branching_points && (few || blind)
    }

    /// Whether the members are in the partition: for that, or because they cover the points so many
    /// times over that they may form a design, in which a few fixed points split nothing. Lines
    /// form no such design.
    pub fn may_branch_on_members(&self, members: usize) -> bool {
        let lines = members * (self.q() as usize + 1);
        self.branches_on_members(false) || self.incidences > lines.max(4 * self.points)
    }

    /// How many words may serve as choices in place of a cell. A word does the work of two points.
    pub fn most_word_choices(&self, cell: usize) -> usize {
        cell.saturating_mul(cell) / 2
    }
}
