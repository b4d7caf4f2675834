//! The search on members that have too many points to list.
//!
//! Only the members are in the partition. They are refined by the dimensions of their intersections
//! and by the transform. A labelling of them need not fix a basis, so the search also builds a frame
//! from sums and intersections of fixed members, and where these yield no new point it branches on
//! the points of the smallest subspace that they do yield.

mod eigenspaces;
mod form;
mod geometry;
mod pairs;
mod spin;

use hashbrown::HashMap;
use projcanon_refine::{Automorphism, Cut, Monitor, Node, Refiner, Search, Stopped, Target};

use super::member_ratios::MemberRatios;
use super::stabilizer::add_scalars;
use crate::data::{Action, Configuration, Inverse, Maps, Run, Solution, reserve};
use crate::packed::{Arithmetic, Vectors, Word};
use crate::{Method, Stats, plan};
use eigenspaces::Subspaces;
use form::{Coordinates, Forms, Leaf};
use spin::Spin;

#[derive(Default)]
pub(crate) struct MemberSearch<W: Word> {
    search: Search<Leaf<W>>,
    state: State<W>,
    maps: Maps,
    inverse: Inverse,
}

#[derive(Default)]
struct State<W> {
    pairs: pairs::Pairs<W>,
    ratios: MemberRatios<W>,
    geometry: geometry::Geometry,
    spin: Spin<W>,
    forms: Forms<W>,
    /// The points that have been offered as choices, each under its index, and with its member.
    points: Vec<(u32, Vec<W>)>,
    names: HashMap<(u32, Vec<W>), u64>,
    /// The choices on the path, and the fixed members.
    chosen: Vec<(u32, Vec<W>)>,
    fixed: Vec<u32>,
    /// For each automorphism, the coordinates of the two leaves between which it maps.
    automorphisms: Vec<[Coordinates<W>; 2]>,
    keys: Vec<u32>,
}

struct Refinement<'a, A: Arithmetic> {
    action: Action<A>,
    object: &'a Configuration<A::Word>,
    state: &'a mut State<A::Word>,
    stats: Stats,
    /// Whether `state.spin` belongs to the node at hand.
    spun: bool,
}

impl<W: Word> MemberSearch<W> {
    // Kept out of the recursion, whose stack frames should stay small.
    #[inline(never)]
    pub fn solve<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        let (action, state) = (run.action(), &mut self.state);
        state.points.clear();
        state.names.clear();
        state.chosen.clear();
        state.automorphisms.clear();
        state.ratios.assign(object);
        state.geometry.reset();
        let mut refinement = Refinement {
            action,
            object,
            state,
            stats: Stats::default(),
            spun: false,
        };
        refinement.stats.record(Method::Intersections);
        self.search.set_pruning(run.pruning);
        run.monitor.set_phase("searching");
        let outcome = self
            .search
            .run(&mut refinement, object.len(), &mut run.monitor);
        let stats = refinement.stats;
        // The table of the transform is too large to keep for a later object.
        self.state.geometry.reset();
        let outcome = outcome?;
        run.stats.absorb(Stats {
            nodes: outcome.nodes(),
            leaves: outcome.leaves(),
            ..stats
        });

        let (a, monitor, shape, forms) = (
            action.a,
            &mut run.monitor,
            &object.shape,
            &mut self.state.forms,
        );
        let (coordinates, transporter) = (&outcome.leaf().coordinates, out.maps.push(monitor)?);
        (0..)
            .zip(outcome.points())
            .for_each(|(position, &member)| transporter.images[member as usize] = position);
        forms.write_blocks(a, object, coordinates, transporter, monitor)?;
        if !run.symmetry {
            return Ok(());
        }
        out.order = outcome.order();
        self.maps.reset_to(shape, 2, monitor)?;
        // A member has the same echelon form in the first coordinates as its image has in the second.
        let mut add =
            |[from, to]: [&Coordinates<W>; 2], images: Option<&[u32]>, out: &mut Solution| {
                self.maps.get_mut(0).set_identity(shape);
                self.maps.get_mut(1).set_identity(shape);
                if let Some(images) = images {
                    self.maps.get_mut(0).images.copy_from_slice(images);
                }
                forms.write_blocks(a, object, from, self.maps.get_mut(0), monitor)?;
                forms.write_blocks(a, object, to, self.maps.get_mut(1), monitor)?;
                self.inverse.assign(a, shape, self.maps.get(1), monitor)?;
                self.inverse
                    .after(a, shape, self.maps.get(0), out.maps.push(monitor)?, monitor)
            };
        for generator in outcome.generators() {
            let pair = self.state.automorphisms[generator.index()].each_ref();
            add(pair, Some(generator.images()), out)?;
        }
        // A field automorphism may fix the points chosen on one path and move those on another. The
        // orbits were counted along the first path, so its leaf has the stabilizer that is missing.
        let first = &outcome.first_leaf().coordinates;
        if let Some(rest) = first.exponents.rest() {
            let mut other = first.clone();
            other.exponents = rest;
            out.order *= first.exponents.count();
            add([&other, first], None, out)?;
        }
        add_scalars(action, shape, out, monitor)
    }
}

impl<W: Word> State<W> {
    fn name(&mut self, point: (u32, Vec<W>)) -> u64 {
        *self.names.entry(point).or_insert_with_key(|point| {
            self.points.push(point.clone());
            self.points.len() as u64 - 1
        })
    }
}

impl<A: Arithmetic> Refinement<'_, A> {
    /// Whether the fixed members exceed the dimension by `spare` members, or are all there are.
    fn members_suffice(&self, node: &Node, spare: usize) -> bool {
        let (partition, shape) = (node.partition(), &self.object.shape);
        let fixed = partition
            .singletons()
            .iter()
            .map(|&member| shape.width(member as usize))
            .sum();
        partition.is_discrete()
            || plan::members_suffice(fixed, self.object.dimension(), shape.widest(), spare)
    }

    fn has_frame(&self) -> bool {
        self.spun && self.state.spin.has_frame()
    }

    fn split_by_ratios(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (object, has_ratios) = (self.object, self.has_ratios());
        let State { ratios, fixed, .. } = &mut *self.state;
        node.partition().singletons().clone_into(fixed);
        if !node.partition().is_discrete()
            && has_ratios
            && ratios.write_keys(
                self.action,
                object,
                fixed.iter().map(|&member| member as usize),
                node.monitor(),
            )?
        {
            self.stats.record(Method::CrossRatios);
            node.split(|member| ratios.keys[member].into())?;
        }
        Ok(())
    }

    fn has_ratios(&self) -> bool {
        let object = self.object;
        plan::has_member_ratios(
            object.dimension(),
            object.len(),
            object.columns.len(),
            object.shape.widest(),
        )
    }

    /// An invariant set of small subspaces of one member, with points that would add to the frame.
    fn loose_subspaces(
        &mut self,
        monitor: &mut Monitor,
    ) -> Result<Option<Subspaces<A::Word>>, Stopped> {
        let (a, object, has_ratios) = (self.action.a, self.object, self.has_ratios());
        let State {
            spin,
            ratios,
            fixed,
            ..
        } = &mut *self.state;
        let Some((owner, space)) = spin.smallest_loose(a, object, fixed, monitor)? else {
            return Ok(None);
        };
        if has_ratios && plan::seeks_eigenspaces(a.field(), space.len()) {
            let accept =
                |other: &Vectors<A::Word>| other.len() < space.len() && spin.is_loose(a, other);
            if let Some(found) = eigenspaces::find(a, object, ratios, fixed, accept, monitor)? {
                return Ok(Some(found));
            }
        }
        Ok(Some((owner, vec![space])))
    }

    /// Appends the names of the points of `space` that would add to the frame.
    fn list_points(
        &mut self,
        owner: u32,
        space: &Vectors<A::Word>,
        choices: &mut Vec<u64>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let points = self
            .state
            .spin
            .loose_points(self.action.a, space, monitor)?;
        let (known, each) = (
            self.state.points.len(),
            128 + 2 * Vectors::<A::Word>::bytes(points.rows(), 1),
        );
        reserve(monitor, each * points.len() as u64)?;
        for point in points.iter() {
            monitor.work(256)?;
            choices.push(self.state.name((owner, point.to_vec())));
        }
        monitor.release(each * (points.len() + known - self.state.points.len()) as u64);
        Ok(())
    }

    /// Builds what frame there is, and splits the members by their coordinates in it.
    fn split_by_frame(&mut self, node: &mut Node) -> Result<bool, Cut> {
        let State {
            spin,
            forms,
            chosen,
            fixed,
            keys,
            ..
        } = &mut *self.state;
        node.partition().singletons().clone_into(fixed);
        spin.run(self.action, self.object, fixed, chosen, node.monitor())?;
        self.spun = true;
        node.note(spin.stabilizer.rank() as u64)?;
        if node.partition().is_discrete() || spin.stabilizer.rank() == 0 {
            return Ok(false);
        }
        forms.write_keys(self.action.a, self.object, spin, keys, node.monitor())?;
        node.split(|member| keys[member].into())
    }
}

impl<A: Arithmetic> Refiner for Refinement<'_, A> {
    type Leaf = Leaf<A::Word>;

    fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (a, object) = (self.action.a, self.object);
        self.spun = false;
        if node.depth() == 0 {
            node.split(|member| object.shape.width(member) as u64)?;
            node.split(|member| object.colors[member])?;
            self.state.pairs.assign(a, object, node.monitor())?;
        }
        self.split_by_ratios(node)?;
        self.state.pairs.refine(a, object, node)?;
        if self.members_suffice(node, 1) {
            self.split_by_frame(node)?;
        }
        if let Some(bits) = plan::member_transform_bits(a.field(), object.dimension(), object.len())
            && !node.partition().is_discrete()
            && !self.has_frame()
        {
            self.stats.record(Method::Transform);
            self.state
                .geometry
                .refine(a, object, bits, &self.state.chosen, node)?;
        }
        // The frame must follow from all members that are fixed by now.
        while !self.has_frame()
            && self.members_suffice(node, 1)
            && (!self.spun || self.state.fixed.len() < node.partition().singletons().len())
        {
            self.split_by_frame(node)?;
        }
        Ok(())
    }

    fn leaf(&mut self, node: &mut Node, leaf: &mut Self::Leaf) -> Result<(), Cut> {
        let State {
            spin,
            forms,
            fixed,
            automorphisms,
            ..
        } = &mut *self.state;
        node.partition().points().clone_into(fixed);
        // An automorphism that this leaf may reveal is kept as two pairs of matrices.
        let dimension = self.object.dimension();
        let bytes = Vectors::<A::Word>::bytes(dimension, 4 * dimension * (automorphisms.len() + 1));
        reserve(node.monitor(), bytes)?;
        node.monitor().release(bytes);
        Ok(forms.write_leaf(
            self.action.a,
            self.object,
            spin,
            fixed,
            leaf,
            node.monitor(),
        )?)
    }

    fn target(&mut self, node: &mut Node, choices: &mut Vec<u64>) -> Result<Target, Cut> {
        let open = node.partition().cells().filter(|cell| cell.len() > 1);
        let cell = open.min_by_key(|cell| std::cmp::Reverse(cell.len()));
        if self.has_frame() {
            return Ok(cell.map_or(Target::Leaf, |cell| Target::Cell(cell.start)));
        }
        let may_choose =
            cell.is_none() || self.members_suffice(node, 2) && self.state.chosen.is_empty();
        let loose = if may_choose {
            self.loose_subspaces(node.monitor())?
        } else {
            None
        };
        let field = self.action.a.field();
        match (loose, cell) {
            (Some((owner, spaces)), cell)
                if cell.as_ref().is_none_or(|cell| {
                    spaces
                        .iter()
                        .all(|space| plan::branches_on_points(field, space.len(), cell.len()))
                }) =>
            {
                for space in &spaces {
                    self.list_points(owner, space, choices, node.monitor())?;
                }
                Ok(Target::Choices)
            }
            (_, cell) => Ok(Target::Cell(
                cell.expect("a connected configuration holds a frame").start,
            )),
        }
    }

    fn checkpoint(&mut self) -> usize {
        self.state.chosen.len()
    }

    fn restore(&mut self, checkpoint: usize) {
        self.state.chosen.truncate(checkpoint);
    }

    fn choose(&mut self, _: &mut Node, choice: u64) -> Result<(), Cut> {
        self.state
            .chosen
            .push(self.state.points[choice as usize].clone());
        Ok(())
    }

    fn choice_image(&mut self, automorphism: Automorphism, choice: u64) -> u64 {
        let (owner, point) = &self.state.points[choice as usize];
        let [from, to] = &self.state.automorphisms[automorphism.index()];
        let image = from.carry(self.action.a, to, point);
        self.state
            .name((automorphism.images()[*owner as usize], image))
    }

    fn record(&mut self, automorphism: Automorphism, from: &Self::Leaf, to: &Self::Leaf) {
        self.state.automorphisms.truncate(automorphism.index());
        self.state
            .automorphisms
            .push([from.coordinates.clone(), to.coordinates.clone()]);
    }
}
