//! The search on the members and the points that they cover.
//!
//! The partition holds the points. They span, so their labelling fixes the members and all of the
//! group but scalars and field automorphisms. Members and hyperplanes only refine, through colours
//! that are found anew in each round. Where the plan wants to branch on members, they follow the
//! points in the partition.
//!
//! The root escalates from cheap invariants to costly ones, and stops when it is discrete. What it
//! settles on holds for the whole tree.

mod bases;
mod cover;
mod hull;
mod labelling;
mod quotient;
mod ratios;
mod refinement;
mod root;
mod schur;
mod words;

use std::cmp::Reverse;

use projcanon_refine::{Automorphism, Cut, Node, Refiner, Search, Stopped, Target};

use super::member_ratios::MemberRatios;
use super::stabilizer::{Stabilizer, add_scalars};
use crate::Stats;
use crate::data::{Action, Configuration, Quotients, Run, Solution, square};
use crate::kernels::walsh::SparseRounds;
use crate::listing::Lister;
use crate::listing::flats::Flats;
use crate::packed::{Arithmetic, Word};
use crate::plan::{self, Sizes};
use cover::Cover;
use labelling::{Labelling, Leaf, Subject};

#[derive(Default)]
pub(crate) struct PointSearch<W: Word> {
    search: Search<Leaf<W>>,
    state: State<W>,
    quotients: Quotients,
}

#[derive(Default)]
struct State<W> {
    cover: Cover<W>,
    stabilizer: Stabilizer<W>,
    labelling: Labelling<W>,
    lister: Lister<W>,
    flats: Flats,
    words: words::Words<W>,
    transform: SparseRounds,
    /// The nonzero multiples of each point as vectors over F_2, for the transform.
    addresses: Vec<u32>,
    hull: hull::Hull<W>,
    quotient: quotient::Quotient<W>,
    ratios: ratios::Ratios,
    schur: schur::Schur<W>,
    member_ratios: MemberRatios<W>,
    /// The hash of each position.
    hashes: Vec<u32>,
    /// A hash of each point's cell, and the key by which each point or member is about to split.
    colors: Vec<u32>,
    keys: Vec<u32>,
    /// A hash of each member's colour and width; then as many more, for the round at hand.
    member_colors: Vec<u32>,
}

/// The invariants that the root has settled on.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// The number of bits of the transform, if it is used.
    transform: Option<u32>,
    /// Whether the hyperplanes in use span the dual space.
    spanning: bool,
    hull: bool,
    /// Whether ratios are taken in the smaller code that Schur powers give.
    schur: bool,
    /// Whether the frame is tried as soon as there are enough fixed points for one.
    eager_frame: bool,
    /// Whether members come first in the branching, and are split by their cross-ratios.
    members_first: bool,
}

struct Refinement<'a, A: Arithmetic> {
    action: Action<A>,
    object: &'a Configuration<A::Word>,
    sizes: Sizes<'a>,
    state: &'a mut State<A::Word>,
    choice: Choice,
    stats: Stats,
    /// The number of levels in a row, down to this node, at which refinement has split nothing.
    stalls: usize,
    /// Whether the path has branched on a word.
    on_word: bool,
}

impl<W: Word> PointSearch<W> {
    // Kept out of the recursion, whose stack frames should stay small.
    #[inline(never)]
    pub fn solve<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        let (action, state) = (run.action(), &mut self.state);
        state.cover.assign(action, object, &mut run.monitor)?;
        state.words.reset(state.cover.len());
        state.hull.reset();
        let sizes = state.cover.sizes(&action, object);
        let degree = sizes.points
            + if sizes.may_branch_on_members(object.len()) {
                object.len()
            } else {
                0
            };
        let mut refinement = Refinement {
            action,
            object,
            sizes,
            state,
            choice: Choice::default(),
            stats: Stats::default(),
            stalls: 0,
            on_word: false,
        };
        self.search.set_pruning(run.pruning);
        run.monitor.set_phase("searching");
        let outcome = self.search.run(&mut refinement, degree, &mut run.monitor)?;
        run.stats.absorb(Stats {
            nodes: outcome.nodes(),
            leaves: outcome.leaves(),
            ..refinement.stats
        });

        let (monitor, shape) = (&mut run.monitor, &object.shape);
        let State {
            cover,
            stabilizer,
            labelling,
            ..
        } = &mut self.state;
        outcome.points().clone_into(&mut labelling.order);
        labelling.write_map(
            Subject {
                action,
                object,
                cover,
                stabilizer,
            },
            out.maps.push(monitor)?,
            monitor,
        )?;
        if !run.symmetry {
            return Ok(());
        }
        let exponents = stabilizer.exponent_set();
        out.order = outcome.order();
        self.quotients.reset(shape, monitor)?;
        // The image of the canonical labelling under an automorphism leads to the same form.
        for generator in outcome.generators() {
            labelling.order.clear();
            labelling.order.extend(
                outcome
                    .points()
                    .iter()
                    .map(|&point| generator.images()[point as usize]),
            );
            labelling.write_map(
                Subject {
                    action,
                    object,
                    cover,
                    stabilizer,
                },
                self.quotients.vacant(),
                monitor,
            )?;
            self.quotients.push(action.a, shape, out, monitor)?;
        }
        // What fixes one leaf fixes every point, and so every other leaf.
        if let Some(rest) = exponents.rest() {
            out.order *= exponents.count();
            let mut other = self.quotients.vacant();
            other.copy_from(out.transporter());
            square::conjugate(action.a, other.entries, rest.least() - exponents.least());
            *other.exponent = rest.least();
            self.quotients.push(action.a, shape, out, monitor)?;
        }
        add_scalars(action, shape, out, monitor)
    }
}

impl<A: Arithmetic> Refiner for Refinement<'_, A> {
    type Leaf = Leaf<A::Word>;

    fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
        if node.depth() == 0 {
            self.refine_root(node)?;
            return self.split_members(node);
        }
        let cells = node.partition().cell_count();
        self.refine_node(node)?;
        self.split_members(node)?;
        self.stalls = if node.partition().cell_count() == cells {
            self.stalls + 1
        } else {
            0
        };
        Ok(())
    }

    fn leaf(&mut self, node: &mut Node, leaf: &mut Self::Leaf) -> Result<(), Cut> {
        // A root that is a leaf is compared with nothing.
        if node.depth() > 0 {
            let State {
                cover,
                stabilizer,
                labelling,
                ..
            } = &mut *self.state;
            node.partition().points().clone_into(&mut labelling.order);
            labelling.write_leaf(
                Subject {
                    action: self.action,
                    object: self.object,
                    cover,
                    stabilizer,
                },
                leaf,
                node.monitor(),
            )?;
        }
        Ok(())
    }

    fn target(&mut self, node: &mut Node, choices: &mut Vec<u64>) -> Result<Target, Cut> {
        let partition = node.partition();
        let open = partition.cells().filter(|cell| cell.len() > 1);
        let points = self.sizes.points;

        let fixed_members = || {
            partition
                .singletons()
                .iter()
                .filter(|&&point| point as usize >= points)
                .count()
        };
        let members_next = self.choice.members_first
            && fixed_members() <= self.sizes.dimension / self.sizes.atoms.dimension;
        // The largest cell makes the tree shallow. Below a word it is anyway, and the smallest makes
        // it narrow.
        let cell = match self.on_word {
            true => open.min_by_key(|cell| (cell.start >= points, cell.len())),
            false if self.sizes.atoms.dimension == 1 => open.min_by_key(|cell| Reverse(cell.len())),
            false => open
                .min_by_key(|cell| (members_next != (cell.start >= points), Reverse(cell.len()))),
        };
        let Some(cell) = cell else {
            return Ok(Target::Leaf);
        };
        if self.stalls >= plan::STALLS_BEFORE_WORDS
            && cell.start < points
            && self.state.words.list_choices(
                partition,
                cell.clone(),
                plan::most_word_choices(cell.len()),
                choices,
            )
        {
            return Ok(Target::Choices);
        }
        Ok(Target::Cell(cell.start))
    }

    fn checkpoint(&mut self) -> usize {
        2 * self.stalls + usize::from(self.on_word)
    }

    fn restore(&mut self, checkpoint: usize) {
        (self.stalls, self.on_word) = (checkpoint / 2, checkpoint % 2 == 1);
    }

    fn choose(&mut self, node: &mut Node, choice: u64) -> Result<(), Cut> {
        (self.stalls, self.on_word) = (0, true);
        let support = self.state.words.support(choice as usize);
        node.split_cells(0..self.sizes.points, |point| {
            support[point / 64] >> (point % 64) & 1
        })
        .map(drop)
    }

    fn choice_image(&mut self, automorphism: Automorphism, choice: u64) -> u64 {
        self.state
            .words
            .image(choice as usize, automorphism.images()) as u64
    }
}
