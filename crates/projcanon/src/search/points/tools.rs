//! The invariants of the search on points, and their schedule.

use projcanon_refine::Schedule;

use super::Scene;
use crate::invariants::collisions::Collisions;
use crate::invariants::derived::{DerivedCodes, Shortening};
use crate::invariants::frame::{Frame, ViewFrames};
use crate::invariants::hull::Hull;
use crate::invariants::incidence::{MemberCells, Rounds};
use crate::invariants::member_ratios::MemberRatios;
use crate::invariants::moments::Moments;
use crate::invariants::pair_sums::PairSums;
use crate::invariants::ratios::Ratios;
use crate::invariants::sections::Sections;
use crate::invariants::swaps::Swaps;
use crate::invariants::transform::Transform;
use crate::invariants::words::LightWords;
use crate::packed::{Arithmetic, Word};

#[derive(Default)]
pub(super) struct Tools<W> {
    member_ratios: MemberRatios<W>,
    frame: Frame<W>,
    rounds: Rounds,
    transform: Transform,
    moments: Moments<W>,
    hull: Hull<W>,
    words: LightWords<W>,
    ratios: Ratios,
    pair_sums: PairSums,
    member_cells: MemberCells,
    view_frames: ViewFrames<W>,
    derived: DerivedCodes,
    sections: Sections,
    shortening: Shortening,
    collisions: Collisions<W>,
    swaps: Swaps,
}

/// The invariants that join the schedule once the cheap ones have proved too weak.
pub(super) struct Reserves<'a, W> {
    view_frames: &'a mut ViewFrames<W>,
    derived: &'a mut DerivedCodes,
    sections: &'a mut Sections,
    shortening: &'a mut Shortening,
    collisions: &'a mut Collisions<W>,
    swaps: &'a mut Swaps,
}

impl<W: Word> Tools<W> {
    /// Starts the invariants on a new object. Those that cannot apply to it are left out.
    pub fn enlist<'a, A: Arithmetic<Word = W>>(
        &'a mut self,
        scene: &Scene<'a, A>,
        has_members: bool,
        schedule: &mut Schedule<'a, Scene<'a, A>>,
    ) -> Reserves<'a, W> {
        if has_members {
            self.member_ratios.reset();
            schedule.borrow(&mut self.member_ratios);
        }
        schedule.borrow(&mut self.frame);
        schedule.borrow(&mut self.rounds);
        let has_transform = self.transform.start(scene.sizes);
        self.words.start(self.transform.is_first());
        if has_transform {
            schedule.borrow(&mut self.transform);
        }
        if self.moments.start(scene) {
            schedule.borrow(&mut self.moments);
        }
        self.hull.reset();
        schedule.borrow(&mut self.hull);
        schedule.borrow(&mut self.words);
        if W::LANES == 1 {
            self.ratios.reset();
            schedule.borrow(&mut self.ratios);
        }
        if A::BINARY && scene.sizes.points as f64 >= scene.sizes.plan.pair_sum_points {
            schedule.borrow(&mut self.pair_sums);
        }
        if has_members {
            schedule.borrow(&mut self.member_cells);
        }
        let Tools {
            view_frames,
            derived,
            sections,
            shortening,
            collisions,
            swaps,
            ..
        } = self;
        Reserves {
            view_frames,
            derived,
            sections,
            shortening,
            collisions,
            swaps,
        }
    }
}

impl<'a, W: Word> Reserves<'a, W> {
    pub fn enlist<A: Arithmetic<Word = W>>(self, schedule: &mut Schedule<'a, Scene<'a, A>>) {
        (*self.derived, *self.sections) = Default::default();
        schedule.borrow(self.view_frames);
        schedule.borrow(self.sections);
        schedule.borrow(self.derived);
        schedule.borrow(self.shortening);
        schedule.borrow(self.collisions);
        if A::BINARY {
            schedule.borrow(self.swaps);
        }
    }
}
