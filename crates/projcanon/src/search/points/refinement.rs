//! The refinement of a node, with the invariants that the root has chosen.

use projcanon_refine::{Cut, Node, Partition};

use super::{Refinement, State};
use crate::Method;
use crate::data::refill;
use crate::kernels::mix32;
use crate::packed::Arithmetic;
use crate::plan::Sizes;

/// Whose columns stand for the points.
#[derive(Clone, Copy)]
pub(super) enum Code {
    Own,
    Schur,
}

impl Code {
    fn pick<T>(self, own: T, schur: T) -> T {
        match self {
            Code::Own => own,
            Code::Schur => schur,
        }
    }
}

/// The points that are alone in their cells, in the order in which they came to be.
fn fixed_points(partition: &Partition, points: usize) -> impl Iterator<Item = usize> + Clone {
    let singletons = partition.singletons().iter().map(|&point| point as usize);
    singletons.filter(move |&point| point < points)
}

impl<A: Arithmetic> Refinement<'_, A> {
    /// Refines until no invariant splits any more, going back to the cheapest after each split.
    pub(super) fn refine_node(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (sizes, choice) = (self.sizes, self.choice);
        let least = sizes.points_before_frame(choice.spanning);
        let (mut framed, mut hull_left, mut ratios_left) = (0, choice.hull, !choice.spanning);
        while choice.members_first && self.split_by_member_ratios(node)? {}
        while let fixed = self.fixed_points(node)
            && fixed < sizes.points
        {
            let is_early = choice.eager_frame && fixed > framed && fixed >= sizes.dimension;
            if !is_early && self.split_by_incidence(node)? {
                continue;
            }
            if is_early || fixed > framed && fixed >= least {
                framed = fixed;
                if self.split_by_frame(node, Code::Own)? || is_early {
                    continue;
                }
            }
            let split = std::mem::take(&mut hull_left) && self.split_by_hull(node)?.0
                || std::mem::take(&mut ratios_left) && self.split_by_ratios(node)?;
            if !split {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn fixed_points(&self, node: &Node) -> usize {
        match node.partition().len() == self.sizes.points {
            true => node.partition().singletons().len(),
            false => fixed_points(node.partition(), self.sizes.points).count(),
        }
    }

    fn split_by_member_ratios(&mut self, node: &mut Node) -> Result<bool, Cut> {
        let (
            points,
            State {
                member_ratios,
                keys,
                ..
            },
        ) = (self.sizes.points, &mut *self.state);
        keys.clear();
        keys.extend(
            node.partition()
                .singletons()
                .iter()
                .filter_map(|point| point.checked_sub(points as u32)),
        );
        let fixed = keys.iter().map(|&member| member as usize);
        let useful = self.sizes.dimension / self.sizes.atoms.dimension + 1..self.object.len();
        if useful.contains(&keys.len())
            && self
                .sizes
                .dimension
                .is_multiple_of(self.sizes.atoms.dimension)
            && member_ratios.write_keys(self.action, self.object, fixed, node.monitor())?
        {
            self.stats.record(Method::CrossRatios);
            return node.split_cells(points..node.partition().len(), |member| {
                member_ratios.keys[member - points].into()
            });
        }
        Ok(false)
    }

    /// Sets each point's colour from its cell.
    #[inline]
    pub(super) fn color_points(&mut self, node: &Node) {
        let starts = &node.partition().cell_starts()[..self.sizes.points];
        let (colors, hashes) = (&mut self.state.colors, &mut self.state.hashes);
        hashes.extend((hashes.len() as u32..starts.len() as u32).map(mix32));
        colors.clear();
        colors.extend(starts.iter().map(|&start| hashes[start as usize]));
    }

    /// Splits the points by `self.state.keys`.
    pub(super) fn split_points(&mut self, node: &mut Node) -> Result<bool, Cut> {
        let keys = &self.state.keys;
        node.split_cells(0..self.sizes.points, |point| keys[point].into())
    }

    /// One round of colour refinement: to the members and back, then to the hyperplanes and back.
    pub(super) fn split_by_incidence(&mut self, node: &mut Node) -> Result<bool, Cut> {
        let (points, members) = (self.sizes.points, self.state.cover.members());
        if members == 0 && self.state.words.len() == 0 && self.choice.transform.is_none() {
            return Ok(false);
        }
        self.color_points(node);
        if members > 0 {
            self.spread_members(node)?;
        }
        let State {
            words,
            transform,
            addresses,
            colors,
            keys,
            ..
        } = &mut *self.state;
        if let Some(bits) = self.choice.transform {
            transform.round(
                bits,
                addresses,
                addresses.len() / points,
                colors,
                keys,
                node.monitor(),
            )?;
            colors
                .iter_mut()
                .zip(&*keys)
                .for_each(|(color, &key)| *color = color.wrapping_add(mix32(key)));
        } else if words.len() > 0 {
            words.recolor(colors, node.monitor())?;
        }
        node.monitor().work(32 * points)?;
        node.split_cells(0..points, |point| colors[point].into())
    }

    /// Colours the members by their points, and adds those colours to the points'.
    fn spread_members(&mut self, node: &mut Node) -> Result<(), Cut> {
        let State {
            cover,
            colors,
            keys,
            member_colors,
            ..
        } = &mut *self.state;
        let members = cover.members();
        node.monitor()
            .work(3 * cover.incidences.len() + 32 * members)?;
        member_colors.truncate(members);
        member_colors.extend_from_within(..);
        let member_colors = &mut member_colors[members..];
        let starts = &node.partition().cell_starts()[cover.len()..];
        member_colors
            .iter_mut()
            .zip(starts)
            .for_each(|(color, &start)| *color ^= mix32(start));
        keys.clone_from(colors);
        cover.spread(keys, member_colors, colors);

        Ok(())
    }

    /// Splits the members by their points, if they are in the partition. Rounds do not need this.
    pub(super) fn split_members(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (points, degree) = (self.sizes.points, node.partition().len());
        if degree > points && !node.partition().is_discrete() {
            self.color_points(node);
            self.spread_members(node)?;
            let colors = &self.state.member_colors[degree - points..];
            node.split_cells(points..degree, |member| colors[member - points].into())?;
        }
        Ok(())
    }

    /// Whether every point is alone in its cell.
    pub(super) fn is_settled(&self, node: &Node) -> bool {
        self.fixed_points(node) == self.sizes.points
    }

    /// Inner minimization on the fixed points. A point in their span is keyed by its coordinates,
    /// and any other by the points that it meets in the quotient (section 5.4).
    pub(super) fn split_by_frame(&mut self, node: &mut Node, code: Code) -> Result<bool, Cut> {
        self.fix_points(node, code)?;
        self.stats.record(Method::Frame);
        self.color_points(node);
        let State {
            cover,
            schur,
            stabilizer,
            quotient,
            colors,
            keys,
            ..
        } = &mut *self.state;
        let (a, points) = (
            self.action.a,
            &*code.pick(&mut cover.points, &mut schur.points),
        );
        node.monitor().work(32 * points.words().len())?;
        let rank = stabilizer.rank();
        quotient.assign(a, points, 0, rank);
        quotient.write_keys(colors, keys, |point| {
            stabilizer.key(a, &points[point]) as u32
        });
        self.split_points(node)
    }

    /// Sets the stabilizer, and clears the keys.
    fn fix_points(&mut self, node: &mut Node, code: Code) -> Result<(), Cut> {
        let State {
            cover,
            schur,
            stabilizer,
            keys,
            ..
        } = &mut *self.state;
        let points = code.pick(&mut cover.points, &mut schur.points);
        keys.clear();
        keys.extend(fixed_points(node.partition(), points.len()).map(|point| point as u32));
        stabilizer.fix(
            self.action,
            points,
            keys.iter().map(|&point| point as usize),
            node.monitor(),
        )?;
        refill(keys, points.len(), 0);
        Ok(())
    }

    /// The invariants of points in general position, over a large field.
    fn split_by_ratios(&mut self, node: &mut Node) -> Result<bool, Cut> {
        if self.sizes.field.order() <= 4 {
            return Ok(false);
        }
        let code = if self.choice.schur {
            Code::Schur
        } else {
            Code::Own
        };
        if self.choice.schur {
            self.stats.record(Method::SchurPowers);
            if self.split_by_frame(node, code)? {
                return Ok(true);
            }
        }
        self.fix_points(node, code)?;
        self.color_points(node);
        let State {
            cover,
            schur,
            stabilizer,
            ratios,
            colors,
            keys,
            ..
        } = &mut *self.state;
        let (a, rank, points) = (
            self.action.a,
            stabilizer.rank(),
            code.pick(&mut cover.points, &mut schur.points),
        );
        let sizes = Sizes {
            dimension: points.rows(),
            ..self.sizes
        };
        if sizes.uses_cross_ratios(rank) {
            ratios.add_cross_ratios(a, points, rank, colors, keys, node.monitor())?;
        } else if rank == sizes.dimension && !stabilizer.is_frame(rank) && sizes.uses_ratios() {
            ratios.add_pair_ratios(a, points, colors, keys, node.monitor())?;
        } else {
            return Ok(false);
        }
        self.stats.record(Method::CrossRatios);
        self.split_points(node)
    }
}
