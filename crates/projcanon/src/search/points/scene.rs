//! What the invariants of the search on points look at, and what they leave for each other.

use projcanon_refine::{Cut, Monitor, Node, Partition, Stopped, mix};
use smallvec::SmallVec;

use super::cover::Cover;
use super::supports::Supports;
use super::views::{Origin, Twist, View};
use crate::data::{Action, Configuration, read_rows, refill, sort_by, to_matrix};
use crate::invariants::derived::Shortening;
use crate::invariants::quotient::Quotient;
use crate::kernels::mix32;
use crate::packed::{Arithmetic, Vectors};
use crate::plan::{Atoms, Sizes};
use crate::search::split::{split_exactly, split_points};
use crate::search::stabilizer::Stabilizer;
use crate::{Matrix, Method, Stats};

/// The memory of a [`Scene`].
#[derive(Default)]
pub(crate) struct Evidence<W> {
    pub cover: Cover<W>,
    /// The own codes first. The root only appends to the list.
    pub views: Vec<View<W>>,
    pub supports: Supports,
    pub stabilizer: Stabilizer<W>,
    /// A hash of each point's cell, and the key by which each point is about to split.
    pub colors: Vec<u32>,
    pub keys: Vec<u32>,
    /// The cell of each point at the root, kept through a trial.
    pub root_cells: Vec<u32>,
    /// The hash of each position.
    hashes: Vec<u32>,
    /// A hash of each member's colour and width; and the same with what the last round has added.
    member_labels: Vec<u32>,
    pub member_colors: Vec<u32>,
}

pub(crate) struct Scene<'a, A: Arithmetic> {
    pub action: Action<A>,
    pub object: &'a Configuration<A::Word>,
    /// Those of the first own code.
    pub sizes: Sizes<'a>,
    pub evidence: &'a mut Evidence<A::Word>,
    pub stats: Stats,
    /// The number of own codes: 1, or 2 for layers.
    pub own: usize,
    /// What the root may spend on one invariant.
    pub budget: f64,
    /// Whether the cheap invariants have proved too weak.
    pub escalated: bool,
    /// Whether the first own code has too many light words to list.
    pub crowded: bool,
    /// Whether the words leave few points alike.
    pub sighted: bool,
    /// Whether a square of the own code is smaller than that of a random code.
    pub algebraic: bool,
    /// The least dimension of a faithful view when the tree was last tried.
    pub tried_dimension: usize,
    /// The number of bits of the transform, if it is used.
    pub transform: Option<u32>,
    /// The views whose hulls refine every node, and those whose frames do.
    pub hulls: SmallVec<[u32; 4]>,
    pub framed: SmallVec<[u32; 4]>,
    /// The cost of a round of colour refinement.
    pub round_cost: f64,
    /// Whether members come first in the branching, and are split by their cross-ratios.
    pub members_first: bool,
    /// Whether sums of pairs are looked at on the first level that splits nothing.
    pub early_pairs: bool,
    /// The number of levels in a row above this node at which refinement has split nothing.
    pub stalls: usize,
    /// The number of cells before this node was refined.
    pub cells_on_entry: usize,
}

/// The points that are alone in their cells, in the order in which they came to be.
pub(crate) fn fixed_points(
    partition: &Partition,
    points: usize,
) -> impl Iterator<Item = u32> + Clone {
    let singletons = partition.singletons().iter().copied();
    singletons.filter(move |&point| (point as usize) < points)
}

impl<'a, A: Arithmetic> Scene<'a, A> {
    #[inline]
    pub fn fixed_count(&self, node: &Node) -> usize {
        match node.partition().len() == self.sizes.points {
            true => node.partition().singletons().len(),
            false => fixed_points(node.partition(), self.sizes.points).count(),
        }
    }

    /// The size of the largest cell of points.
    pub fn largest_cell(&self, node: &Node) -> usize {
        let cells = node.partition().cells();
        let of_points = cells.take_while(|cell| cell.start < self.sizes.points);
        of_points.map(|cell| cell.len()).max().unwrap_or(0)
    }

    /// Whether every point is alone in its cell.
    #[inline]
    pub fn is_settled(&self, node: &Node) -> bool {
        self.fixed_count(node) == self.sizes.points
    }

    /// Whether this is the root, and still has use for more evidence.
    #[inline]
    pub fn is_shopping(&self, node: &Node) -> bool {
        node.depth() == 0 && !self.is_spanned() && !self.is_settled(node)
    }

    /// Whether the hyperplanes in use span, so that more evidence would add little.
    #[inline]
    pub fn is_spanned(&self) -> bool {
        self.evidence.views[..self.own]
            .iter()
            .all(|view| view.spanned)
    }

    #[inline]
    pub fn has_hyperplanes(&self) -> bool {
        self.transform.is_some() || !self.evidence.supports.is_empty()
    }

    /// The least dimension of a view that tells most points apart.
    pub fn least_dimension(&self) -> usize {
        let views = self.evidence.views.iter();
        let wide = views.filter(|view| view.dimension() > 1 && view.is_faithful());
        wide.map(|view| view.dimension()).min().unwrap_or(0)
    }

    /// Whether a view has come that is so much smaller that the tree is tried before anything dear.
    #[inline]
    pub fn has_news(&self) -> bool {
        // While codes are shortened, each node costs as much as the next derived code.
        let is_shallow = |least: usize| {
            least as f64 <= self.sizes.plan.promising_dimension && !Shortening::applies(self)
        };
        !self.framed.is_empty() && {
            let least = self.least_dimension();
            is_shallow(least) && 3 * least <= 2 * self.tried_dimension
        }
    }

    /// The cost to report for work that every budget allows. It comes after the rounds, and ties go
    /// by `rank`.
    #[inline]
    pub fn routine(&self, cost: f64, rank: u64) -> Option<u64> {
        Some(
            cost.max(self.round_cost)
                .min(self.sizes.plan.modest_budget / 2.0) as u64
                + rank,
        )
    }

    /// The cost to report for evidence that the root may buy, now or under a larger budget.
    #[inline]
    pub fn purchase(&self, price: f64) -> Option<u64> {
        (price <= self.sizes.plan.largest_budget)
            .then_some((price.ceil() as u64).max(self.routine(0.0, 8)?))
    }

    #[inline]
    pub fn sizes_of(&self, view: usize) -> Sizes<'a> {
        let (dimension, points) = (
            self.evidence.views[view].dimension(),
            self.evidence.views[view].support,
        );
        match view {
            0 => self.sizes,
            _ => Sizes {
                dimension,
                points,
                incidences: 0,
                atoms: Atoms::POINTS,
                ..self.sizes
            },
        }
    }

    /// A generator matrix of a view.
    pub fn code(&self, view: usize, monitor: &mut Monitor) -> Result<Matrix, Stopped> {
        Ok(to_matrix(self.action.a, &self.evidence.views[view].columns, monitor)?.transpose())
    }

    /// Adds an invariant code, given by independent rows.
    pub fn add_view(
        &mut self,
        code: &Matrix,
        twist: Twist,
        origin: Origin,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (mut view, mut rows) = (View::default(), Vectors::default());
        read_rows(code, &mut rows, monitor)?;
        view.columns.transpose_from(&rows, monitor)?;
        view.describe(twist, origin);
        let mut points = Quotient::default();
        points.assign(self.action.a, &view.columns, 0, 0);
        view.distinct = (0..)
            .zip(points.classes())
            .filter(|&(point, &first)| point == first)
            .count();
        self.evidence.views.push(view);
        self.choose_framed();
        Ok(())
    }

    /// Drops the views of the nodes at this depth and below.
    #[inline]
    pub fn leave_views(&mut self, depth: usize) {
        let is_stale =
            |view: &mut View<_>| matches!(view.origin, Origin::Node(own) if own >= depth);
        while self.evidence.views.pop_if(is_stale).is_some() {
            self.choose_framed();
        }
    }

    fn choose_framed(&mut self) {
        let (views, plan) = (&self.evidence.views, self.sizes.plan);
        let dimension = |view: u32| views[view as usize].dimension();
        let small = 2..self.sizes.dimension.min(plan.framed_dimension as usize + 1);
        self.framed.clear();
        self.framed.extend(
            (self.own as u32..views.len() as u32).filter(|&view| small.contains(&dimension(view))),
        );
        // A view that tells few points apart counts as larger, and one like another adds little.
        let size = |view: u32| {
            (
                dimension(view)
                    * if views[view as usize].is_faithful() {
                        1
                    } else {
                        2
                    },
                views[view as usize].distinct,
            )
        };
        sort_by(&mut self.framed, &|x, y| (size(x), x).cmp(&(size(y), y)));
        let (mut last, mut repeats) = ((0, 0), 0.0);
        self.framed.retain(|&mut view| {
            repeats = if std::mem::replace(&mut last, size(view)) == last {
                repeats + 1.0
            } else {
                0.0
            };
            repeats < plan.framed_alike
        });
        self.framed.truncate(plan.framed_views as usize);
    }

    /// Sets each point's colour from its cell.
    #[inline]
    pub fn color_points(&mut self, node: &Node) {
        let starts = &node.partition().cell_starts()[..self.sizes.points];
        let Evidence { colors, hashes, .. } = self.evidence;
        hashes.extend((hashes.len() as u32..starts.len() as u32).map(mix32));
        colors.clear();
        colors.extend(starts.iter().map(|&start| hashes[start as usize]));
    }

    /// Does the same, and then colours the members by their points and adds those colours back.
    pub fn color_through_members(&mut self, node: &mut Node) -> Result<(), Cut> {
        self.color_points(node);
        let Evidence {
            cover,
            colors,
            keys,
            member_labels,
            member_colors,
            ..
        } = self.evidence;
        if cover.members() == 0 {
            return Ok(());
        }
        node.monitor()
            .work(3 * cover.incidences.len() + 32 * cover.members())?;
        member_colors.clone_from(member_labels);
        let starts = &node.partition().cell_starts()[cover.len()..];
        member_colors
            .iter_mut()
            .zip(starts)
            .for_each(|(color, &start)| *color ^= mix32(start));
        keys.clone_from(colors);
        cover.spread(keys, member_colors, colors);
        Ok(())
    }

    /// Splits the points by their keys.
    pub fn split_by_keys(&mut self, node: &mut Node) -> Result<bool, Cut> {
        split_points(node, &self.evidence.keys)
    }

    /// Sets the stabilizer of the fixed points in a view, and clears the keys.
    pub fn fix_points(&mut self, node: &mut Node, view: usize) -> Result<(), Cut> {
        let Evidence {
            views,
            stabilizer,
            keys,
            ..
        } = self.evidence;
        let columns = &mut views[view].columns;
        keys.clear();
        keys.extend(fixed_points(node.partition(), columns.len()));
        stabilizer.fix(self.action, columns, keys, node.monitor())?;
        refill(keys, columns.len(), 0);
        Ok(())
    }

    /// Splits by colours, exactly, whatever is in the partition, and hashes those of the members.
    pub(super) fn split_by_colors(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (
            Evidence {
                cover,
                views,
                keys,
                member_labels,
                ..
            },
            object,
        ) = (&mut *self.evidence, self.object);
        let (points, degree) = (cover.len(), node.partition().len());
        if cover.members() == 0 {
            if object.colors.iter().any(|&color| color != object.colors[0]) {
                split_exactly(node, 0..points, &|point| object.colors[point])?;
            }
            for layer in views.iter().filter(|_| self.own > 1) {
                split_exactly(node, 0..points, &|point| {
                    crate::packed::leading(&layer.columns[point], 0)
                        .is_some()
                        .into()
                })?;
            }
            return Ok(());
        }
        self.stats.record(Method::Incidence);
        let label = |(&color, width): (&u64, usize)| mix(mix(color) ^ width as u64) as u32;
        member_labels.clear();
        member_labels.extend(object.colors.iter().zip(object.shape.widths()).map(label));
        if self.action.only_permutes {
            // Each column keeps its place within its member.
            keys.clear();
            keys.extend(object.shape.widths().flat_map(|width| 0..width as u32));
            split_exactly(node, 0..degree, &|point| {
                keys.get(point).map_or(u64::MAX, |&key| key.into())
            })?;
        }
        if degree > points {
            let width = |point: usize| {
                point
                    .checked_sub(points)
                    .map_or(0, |member| object.shape.width(member) as u64)
            };
            split_exactly(node, 0..degree, &width)?;
            split_exactly(node, points..degree, &|member| {
                object.colors[member - points]
            })?;
        }
        Ok(())
    }
}
