//! The root: colours first, then ever costlier invariants until the search has enough of them.

use projcanon_refine::{Cut, Node, mix};

use super::refinement::Code;
use super::{Refinement, State};
use crate::Method;
use crate::data::reserve;
use crate::kernels::walsh::address;
use crate::packed::Arithmetic;
use crate::plan::{self, Listed};

impl<A: Arithmetic> Refinement<'_, A> {
    pub(super) fn refine_root(&mut self, node: &mut Node) -> Result<(), Cut> {
        self.split_by_colors(node)?;
        let sizes = self.sizes;
        if sizes.incidences > sizes.points {
            self.settle(node)?;
        }
        if !self.is_settled(node) && self.fixed_points(node) > sizes.dimension {
            self.split_by_frame(node, Code::Own)?;
            self.settle(node)?;
        }
        if !self.is_settled(node) && sizes.tries_hull() {
            self.choice.hull = self.split_by_hull(node)?.1 <= plan::SMALL_HULL;
            if self.choice.hull {
                self.settle(node)?;
            }
        }
        if !self.is_settled(node) && sizes.tries_schur_powers() {
            let State { cover, schur, .. } = &mut *self.state;
            self.choice.schur = schur.shrink(self.action.a, &cover.points, node.monitor())?;
        }
        if !self.is_settled(node) && sizes.dimension > 1 {
            self.choose_hyperplanes(node)?;
        }
        if self.is_settled(node) {
            return Ok(());
        }
        self.choice.hull &= !self.choice.spanning;

        node.monitor().set_phase("searching");
        let has_words = self.choice.spanning || self.choice.hull || self.state.words.len() > 0;
        self.choice.members_first = sizes.branches_on_members(has_words);
        if self.choice.members_first {
            self.state.member_ratios.assign(self.object);
        }
        self.choice.eager_frame =
            sizes.prefers_frame(self.state.words.len(), self.choice.transform.is_some());
        if self.choice.spanning
            && sizes.field.order() <= 4
            && self.fixed_points(node) < sizes.dimension.min(sizes.points_before_frame(true))
        {
            return Ok(());
        }
        self.refine_node(node)
    }

    /// Splits by colours, exactly, whatever is in the partition, and hashes those of the members.
    fn split_by_colors(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (
            State {
                cover,
                keys,
                member_colors,
                ..
            },
            object,
        ) = (&mut *self.state, self.object);
        let (points, degree) = (cover.len(), node.partition().len());
        if cover.members() == 0 {
            return node.split(|point| object.colors[point]).map(drop);
        }
        self.stats.record(Method::Incidence);
        member_colors.clear();
        member_colors.extend(
            object
                .colors
                .iter()
                .zip(object.shape.widths())
                .map(|(&color, width)| mix(mix(color) ^ width as u64) as u32),
        );
        if self.action.rigid {
            // Each column keeps its place within its member.
            keys.clear();
            keys.extend(object.shape.widths().flat_map(|width| 0..width as u32));
            node.split(|point| keys[point].into())?;
        } else if degree > points {
            node.split(|point| {
                point
                    .checked_sub(points)
                    .map_or(0, |member| object.shape.width(member) as u64)
            })?;
            node.split_cells(points..degree, |member| object.colors[member - points])?;
        }
        Ok(())
    }

    /// Repeats the rounds of colour refinement until they split nothing.
    fn settle(&mut self, node: &mut Node) -> Result<(), Cut> {
        while !self.is_settled(node) && self.split_by_incidence(node)? {}
        Ok(())
    }

    /// Lists light words until they make the root discrete or span, or the plan calls it enough.
    fn choose_hyperplanes(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (a, sizes) = (self.action.a, self.sizes);
        if sizes.starts_with_transform() {
            return self.choose_transform(node);
        }
        if sizes.falls_back_on_flats(false) {
            return self.choose_flats(node);
        }
        self.state.lister.reset();
        let has_small_code =
            self.choice.schur && self.state.schur.points.rows() <= plan::SMALL_SCHUR_CODE;
        let mut listed = Listed {
            weight: 0,
            count: 0,
            blind: !self.choice.hull && !has_small_code,
        };
        let mut too_many = false;
        while !too_many && let Some(query) = sizes.next_words(listed) {
            let State {
                cover,
                lister,
                words,
                ..
            } = &mut *self.state;
            self.stats
                .record(lister.list(a, &cover.points, sizes.atoms, query, node.monitor())?);
            let (found, weight) = (lister.batch.words.len(), lister.batch.cutoff);
            too_many = found < query.wanted && weight < query.up_to;
            (listed.weight, listed.count) = (weight, listed.count + found);
            if found == 0 {
                continue;
            }
            words.append(&lister.batch.words, node.monitor())?;
            self.settle(node)?;
            let settled = self.is_settled(node);
            let State { lister, words, .. } = &mut *self.state;
            if settled || words.spans(a, &lister.batch.words, sizes.dimension, node.monitor())? {
                self.choice.spanning = true;
                return Ok(());
            }
            listed.blind = listed.blind && words.is_blind(node.monitor())?;
        }
        if listed.blind && too_many {
            self.choose_transform(node)
        } else if listed.blind
            && listed.weight < sizes.heaviest_useful_word()
            && sizes.falls_back_on_flats(true)
        {
            self.choose_flats(node)
        } else {
            Ok(())
        }
    }

    fn choose_transform(&mut self, node: &mut Node) -> Result<(), Cut> {
        let (a, field) = (self.action.a, self.sizes.field);
        self.choice.transform = plan::transform_bits(field, self.sizes.dimension);
        if self.choice.transform.is_none() {
            return Ok(());
        }
        self.stats.record(Method::Transform);
        self.choice.spanning = true;
        let State {
            cover,
            words,
            addresses,
            ..
        } = &mut *self.state;
        words.reset(cover.len());
        reserve(
            node.monitor(),
            4 * cover.len() as u64 * u64::from(field.order()),
        )?;
        addresses.clear();
        for point in cover.points.iter() {
            node.monitor().work(32 * field.order() as usize)?;
            addresses.extend((1..field.order()).map(|c| address(a, c as u16, point)));
        }
        node.monitor().set_phase("searching");
        self.settle(node)
    }

    fn choose_flats(&mut self, node: &mut Node) -> Result<(), Cut> {
        self.stats.record(Method::Flats);
        let State {
            cover,
            flats,
            words,
            ..
        } = &mut *self.state;
        words.reset(cover.len());
        flats.list_hyperplanes(
            self.action.a,
            &mut cover.points,
            self.sizes.most_flats(),
            &mut words.supports,
            node.monitor(),
        )?;
        words.index(node.monitor())?;
        self.settle(node)
    }
}
