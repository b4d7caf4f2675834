//! The thresholds of the search on points.

use projcanon_gf::Field;

use super::transform_bits;
use crate::listing::cost::{Levels, affordable_levels, power, projective, subsets};
use crate::listing::{Atoms, Query};

/// Whether all words are written out. This does not affect forms.
pub(crate) fn tabulates_words(q: u32, dimension: usize, points: usize) -> bool {
    let words_each = if q <= 4 {
        points.div_ceil(64)
    } else {
        points.div_ceil(4)
    };
    let words = projective(q, dimension);
    points < 1 << 15
        && words <= 32768.0
        && words * words_each as f64 <= if q <= 4 { 65536.0 } else { 16384.0 }
}

/// The sizes of a search on points.
#[derive(Clone, Copy)]
pub(crate) struct Sizes<'a> {
    pub field: &'a Field,
    pub dimension: usize,
    pub points: usize,
    /// The points of all members, counted with repetition; 0 if each member is a point.
    pub incidences: usize,
    pub atoms: Atoms,
    pub rigid: bool,
}

/// What may be spent on words that only help, and on words without which the search is blind.
const MODEST_LISTING: f64 = 1e6;
const LARGEST_LISTING: f64 = 12e9;
/// The incidence matrix of words and points has at most so many bits.
const LARGEST_INCIDENCE: usize = 1 << 28;
/// From so many points on, a method whose cost grows with their square gives way where it can.
const MANY_POINTS: usize = 1 << 10;

/// What is known of the words listed so far.
#[derive(Clone, Copy)]
pub(crate) struct Listed {
    /// All words up to this weight are in the list.
    pub weight: usize,
    pub count: usize,
    /// Whether the list leaves so many points alike that the search needs more.
    pub blind: bool,
}

impl Sizes<'_> {
    fn q(&self) -> u32 {
        self.field.order()
    }

    /// Hyperplanes with fewer points than the dimension say nothing about the points.
    pub fn heaviest_useful_word(&self) -> usize {
        self.points.saturating_sub(self.dimension)
    }

    /// The cost of looking at one word.
    fn word_cost(&self) -> f64 {
        match self.q() {
            2 => 0.1 * self.points.div_ceil(64) as f64,
            3 | 4 => 0.2 * self.points.div_ceil(64) as f64,
            _ => 1.5 * self.points.div_ceil(32) as f64,
        }
    }

    fn all_words_cost(&self) -> f64 {
        projective(self.q(), self.dimension) * self.word_cost()
    }

    /// The cost of one elimination on the points.
    fn elimination_cost(&self) -> f64 {
        let words = if self.q() <= 4 {
            self.dimension.div_ceil(64)
        } else {
            4 + self.dimension
        };
        (self.dimension * words) as f64 * self.points as f64
    }

    /// Whether a quarter of all points are covered. The words then differ little in weight, and all
    /// of them are needed.
    fn is_dense(&self) -> bool {
        4.0 * self.points as f64 >= projective(self.q(), self.dimension)
    }

    /// Whether there are so many points that the transform is cheaper than a look at all pairs.
    fn transform_beats_pairs(&self) -> bool {
        let is_cheaper = |bits: u32| f64::from(4u32 << bits) <= power(self.points as f64, 2);
        self.points >= MANY_POINTS
            && transform_bits(self.field, self.dimension).is_some_and(is_cheaper)
    }

    /// The number of words whose round costs as much as a transform, or `None` without one.
    fn words_like_transform(&self) -> Option<usize> {
        let bits = transform_bits(self.field, self.dimension)? as usize;
        let lines = 1u64 << bits.saturating_sub(4);
        let cost = 2 * lines * (bits as u64 + 4) + 8 * self.points as u64 * u64::from(self.q() - 1);
        usize::try_from(cost / self.points.div_ceil(64) as u64).ok()
    }

    /// Whether the transform is used without listing any words.
    pub fn starts_with_transform(&self) -> bool {
        (self.is_dense() || self.transform_beats_pairs())
            && self
                .words_like_transform()
                .is_some_and(|words| (words as f64) < projective(self.q(), self.dimension))
    }

    /// The greatest weight up to which the words can be listed for `budget`, if the information
    /// sets turn out as well as they can.
    fn affordable_weight(&self, budget: f64) -> usize {
        if self.all_words_cost() <= budget {
            return self.heaviest_useful_word();
        }
        let (q, atoms) = (self.q(), self.atoms);
        let (values, needed) = (
            power(q.into(), atoms.dimension) - 1.0,
            self.dimension.div_ceil(atoms.dimension),
        );
        let mut sets = [Levels {
            groups: 0,
            values,
            free: self.dimension,
            done: 0,
        }; 32];
        let mut left = self.points / atoms.points;
        for set in &mut sets {
            set.groups = needed.min(left);
            set.free = self.dimension.saturating_sub(set.groups * atoms.dimension);
            left -= set.groups;
        }
        let used = sets.iter().take_while(|set| set.groups > 0).count();
        let levels = affordable_levels(
            q,
            &mut sets[..used],
            self.points / atoms.weight + 1,
            budget / self.word_cost(),
        );
        (levels * atoms.weight)
            .saturating_sub(1)
            .min(self.heaviest_useful_word())
    }

    /// The words to list next, if any.
    ///
    /// The first batch has about as many words as it takes to tell the points of a random code
    /// apart, and each later one doubles the list. Past a modest cost only a blind search goes on,
    /// one weight at a time.
    pub fn next_words(&self, listed: Listed) -> Option<Query> {
        let bits_each = self.points.next_multiple_of(64) * if self.q() > 4 { 8 } else { 1 };
        let largest =
            (LARGEST_INCIDENCE / bits_each).min(self.words_like_transform().unwrap_or(usize::MAX));
        let most = if listed.blind {
            largest
        } else {
            largest.min(1024 + 16 * self.points)
        };
        let most = most.checked_sub(listed.count).filter(|&most| most > 0)?;
        let modest = self.affordable_weight(MODEST_LISTING);
        let (up_to, wanted) = if listed.weight < modest {
            let first = if self.is_dense() && self.incidences > 0 {
                most
            } else {
                (self.points / self.atoms.points / 2 + 4).min(MANY_POINTS / 2)
            };
            (modest, first.max(listed.count))
        } else if listed.blind && !self.lists_flats(LARGEST_LISTING / 8.0) {
            (self.affordable_weight(LARGEST_LISTING), 1)
        } else {
            return None;
        };
        (listed.weight < up_to).then_some(Query {
            above: listed.weight,
            up_to,
            wanted,
            most,
        })
    }

    /// The cost of projecting from each flat of codimension two through a span of dimension `rank`.
    fn flats_cost(&self, rank: usize) -> f64 {
        subsets(self.points - rank, self.dimension - 2 - rank)
            * (self.points * (16 + self.dimension)) as f64
    }

    /// Whether the hyperplanes that points span can be listed for `budget`, and for less than the
    /// words. Small fields have packed words, which are always cheaper.
    fn lists_flats(&self, budget: f64) -> bool {
        self.q() > 4
            && self.dimension > 2
            && self.flats_cost(0) <= budget
            && self.affordable_weight(self.flats_cost(0) / 4.0) < self.heaviest_useful_word()
    }

    /// Whether flats are listed instead of words at once, or else once the words have left the
    /// search blind.
    pub fn falls_back_on_flats(&self, blind: bool) -> bool {
        self.lists_flats(if blind {
            LARGEST_LISTING / 8.0
        } else {
            MODEST_LISTING
        })
    }

    /// The number of hyperplanes to keep from that list.
    pub fn most_flats(&self) -> usize {
        (LARGEST_INCIDENCE / self.points.next_multiple_of(64)).min(1 << 16)
    }

    /// Whether the group keeps an inner product, and the hull is cheaper than the words. The n x n
    /// matrix of products must fit in 128 MiB.
    pub fn tries_hull(&self) -> bool {
        (self.q() <= 4 || self.rigid)
            && self.points <= 1 << 15
            && !self.transform_beats_pairs()
            && self.all_words_cost() > 2000.0 + 8.0 * self.elimination_cost()
    }

    /// Whether a cell outside the image of the form is split by its differences. That takes packed
    /// words and up to a second.
    pub fn uses_differences(&self, cell: usize) -> bool {
        let cost = power(cell as f64, 2) * self.points.div_ceil(64) as f64;
        self.q() <= 4 && cost <= 1e9
    }

    /// From how many fixed points on their frame refines, once the words split no more.
    ///
    /// Over F_2, supports that span say all that a frame could, and over F_3 they leave only signs.
    /// Over F_4 they cannot tell a part of the object from its conjugate, so that each line with three
    /// fixed points would double the tree.
    pub fn points_before_frame(&self, words_span: bool) -> usize {
        match self.q() {
            2 if words_span => usize::MAX,
            3 if words_span => self.dimension,
            4 if words_span => 3,
            _ => 0,
        }
    }

    /// Whether a round of refinement costs more than the coordinates in a frame do.
    pub fn prefers_frame(&self, words: usize, transform: bool) -> bool {
        let words = if transform {
            self.words_like_transform().unwrap_or(0)
        } else {
            words
        };
        (words * self.points.div_ceil(64) + 3 * self.incidences) as f64 > self.elimination_cost()
    }

    fn cross_ratio_cost(&self, rank: usize) -> f64 {
        let on_line = self.points + 2 - self.dimension;
        subsets(self.points - rank, self.dimension - 2 - rank) * 4.0 * subsets(on_line, 4)
            + self.flats_cost(rank)
    }

    /// Whether cross-ratios refine a node whose fixed points span `rank` dimensions.
    ///
    /// Each step down the tree makes them cheaper for one node, which suits an object with a large
    /// group, but `rank` steps make them `rank`! times dearer for all nodes of a rigid one together.
    /// So they wait until they are cheap, unless that makes a rigid object slow.
    pub fn uses_cross_ratios(&self, rank: usize) -> bool {
        if self.q() <= 4 || rank + 2 > self.dimension || self.points < self.dimension + 2 {
            return false;
        }
        let cost = self.cross_ratio_cost(rank);
        let next_total =
            (1..=rank + 1).fold(self.cross_ratio_cost(0), |total, step| total * step as f64);
        let is_last = rank + 2 == self.dimension && !self.uses_ratios();
        cost <= 1e5
            || cost <= 2e9 && (next_total > 1e8 || is_last) && self.cross_ratio_cost(0) <= 1e12
    }

    /// Whether to look for a smaller code among the duals of the Schur powers. That pays where
    /// cross-ratios are dear, and takes up to n^4 steps.
    pub fn tries_schur_powers(&self) -> bool {
        let applies = self.q() > 4
            && self.incidences == 0
            && self.dimension > 4
            && self.points >= self.dimension + 4;
        applies && self.points <= 1100 && self.cross_ratio_cost(0) > 1e7
    }

    /// Whether the search branches on disjoint members until they more than span, and only then on
    /// points. That pays if two or three do, or if they have cross-ratios and there are no words.
    /// Very few points are quicker without.
    pub fn branches_on_members(&self, has_words: bool) -> bool {
        let width = self.atoms.dimension;
        let few = self.dimension <= 2 * width || width > 2 && self.dimension < 3 * width;
        let blind = !has_words && self.q() > 4 && self.dimension.is_multiple_of(width);
        width > 1 && self.points > 40 && (few || blind)
    }

    /// Whether the members are in the partition: for that, or because they cover the points so many
    /// times over that they may form a design, in which a few fixed points split nothing. Lines
    /// form no such design.
    pub fn may_branch_on_members(&self, members: usize) -> bool {
        let lines = members * (self.q() as usize + 1);
        self.branches_on_members(false) || self.incidences > lines.max(4 * self.points)
    }

    /// Whether the ratios of pairs of points refine a node whose fixed points are a basis. They save
    /// one level of the tree, at the cost of a few of its nodes.
    pub fn uses_ratios(&self) -> bool {
        self.q() > 4 && !self.rigid && self.points <= 128
    }
}

/// After so many levels that split nothing the words form a 4-design at least, and the search
/// branches on them. Earlier stalls more often come from a multiply transitive group.
pub(crate) const STALLS_BEFORE_WORDS: usize = 3;

/// A word does the work of about two points.
pub(crate) fn most_word_choices(cell: usize) -> usize {
    cell.saturating_mul(cell) / 2
}

/// A hull of at most this dimension falls to a few fixed points, so the search can rely on it.
pub(crate) const SMALL_HULL: usize = 8;
/// A code of at most this dimension from Schur powers needs few enough fixed points for the same.
pub(crate) const SMALL_SCHUR_CODE: usize = 4;
/// How often to puncture more cells in search of a smaller hull, at one node.
pub(crate) const HULL_ATTEMPTS: u32 = 5;

/// Whether words that leave `classes` classes of points with the same incidences, the largest of
/// this size, leave the search blind.
pub(crate) fn is_blind(points: usize, classes: usize, largest: usize) -> bool {
    largest > 8 || 4 * classes < points
}
