//! The children of the open nodes, and which of them the known automorphisms make redundant.

use super::{Search, Step};
use crate::{Automorphism, Monitor, Refiner, Stopped};

/// A stack of sorted lists of children, each with a union-find structure of orbits.
#[derive(Debug, Default)]
pub(super) struct Children {
    names: Vec<u64>,
    /// An earlier child in the same orbit, or the child itself if there is none.
    earlier: Vec<usize>,
    /// The length for which memory is reserved with the monitor.
    reserved: usize,
}

impl Children {
    /// Opens a list, and returns where it starts.
    pub(super) fn append(
        &mut self,
        names: &mut [u64],
        monitor: &mut Monitor,
    ) -> Result<usize, Stopped> {
        let start = self.names.len();
        let end = start + names.len();
        if start == 0 {
            self.reserved = 0;
        }
        if end > self.reserved {
            monitor.reserve(16 * (end - self.reserved) as u64)?;
            self.reserved = end;
        }
        names.sort_unstable();
        self.names.extend_from_slice(names);
        self.earlier.extend(start..end);
        Ok(start)
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.names.truncate(length);
        self.earlier.truncate(length);
    }

    fn first_in_orbit(&mut self, mut child: usize) -> usize {
        while self.earlier[child] != child {
            self.earlier[child] = self.earlier[self.earlier[child]];
            child = self.earlier[child];
        }
        child
    }

    /// Joins each child of the list at `start` to its image, and tells whether orbits merged.
    /// The result is `None` if an image is not in the list.
    fn join(&mut self, start: usize, image: &mut dyn FnMut(u64) -> u64) -> Option<bool> {
        let mut merged = false;
        for child in start..self.names.len() {
            let name = image(self.names[child]);
            if name != self.names[child] {
                let other = start + self.names[start..].binary_search(&name).ok()?;
                let (a, b) = (self.first_in_orbit(child), self.first_in_orbit(other));
                self.earlier[a.max(b)] = a.min(b);
                merged |= a != b;
            }
        }
        Some(merged)
    }

    /// The children of the last list, at `start`, that repeat no earlier one.
    pub(super) fn representatives(&self, start: usize) -> impl Iterator<Item = usize> + '_ {
        (start..self.names.len()).filter(|&child| self.earlier[child] == child)
    }

    /// Cuts the last list, at `start`, down to the orbits of these representatives, which are sorted.
    pub(super) fn keep_orbits(&mut self, start: usize, kept: &[usize]) {
        let mut end = start;
        for child in start..self.names.len() {
            if kept.binary_search(&self.first_in_orbit(child)).is_ok() {
                self.names[end] = self.names[child];
                end += 1;
            }
        }
        self.names.truncate(end);
        self.earlier.truncate(start);
        self.earlier.extend(start..end);
    }

    pub(super) fn step(&self, child: usize, on_choices: bool) -> Step {
        Step::named(self.names[child], on_choices)
    }
}

impl Step {
    pub(super) fn named(name: u64, is_choice: bool) -> Step {
        if is_choice {
            Step::Choice(name)
        } else {
            Step::Point(name as u32)
        }
    }

    pub(super) fn image(self, automorphism: Automorphism, refiner: &mut impl Refiner) -> Step {
        match self {
            Step::Point(point) => Step::Point(automorphism.images[point as usize]),
            Step::Choice(choice) => Step::Choice(refiner.choice_image(automorphism, choice)),
        }
    }
}

impl<L: Default + Ord> Search<L> {
    /// Takes the next child of the last frame that is not known to repeat an earlier one.
    pub(super) fn next_child(
        &mut self,
        refiner: &mut impl Refiner,
        monitor: &mut Monitor,
    ) -> Result<Option<Step>, Stopped> {
        let depth = self.frames.len() - 1;
        let frame = self.frames[depth];
        if !frame.entered
            && let Some(child) = frame.favourite
        {
            return Ok(Some(self.children.step(child, frame.on_choices)));
        }
        let mut remaining = frame.next_child..self.children.names.len();
        let names = &self.children.names;
        let child = if !frame.entered || self.cosets.is_some() {
            remaining.next()
        } else if depth < self.shared && !frame.on_choices {
            let orbits = &self.automorphisms.orbits;
            remaining.find(|&child| orbits.is_representative(names[child] as usize))
        } else {
            self.apply_automorphisms(refiner, monitor)?;
            remaining.find(|&child| {
                self.children.earlier[child] == child && Some(child) != frame.favourite
            })
        };
        self.frames[depth].next_child = remaining.start;
        Ok(child.map(|child| self.children.step(child, frame.on_choices)))
    }

    /// Brings the orbits on the last frame's children up to date.
    pub(super) fn apply_automorphisms(
        &mut self,
        refiner: &mut impl Refiner,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let depth = self.frames.len() - 1;
        let frame = self.frames[depth];
        for index in frame.applied..self.automorphisms.len() {
            let automorphism = self.automorphisms.get(index);
            let mut path = self.path[..depth].iter().rev();
            if !path.all(|&step| step.image(automorphism, refiner) == step) {
                continue;
            }
            monitor.work(64 * (self.children.names.len() - frame.first_child))?;
            let merged = self.children.join(frame.first_child, &mut |name| {
                if frame.on_choices {
                    refiner.choice_image(automorphism, name)
                } else {
                    automorphism.images[name as usize].into()
                }
            });
            match merged {
                None => refiner.report_asymmetry(),
                Some(true) if depth < self.shared => self.automorphisms.mark_generator(index),
                Some(_) => {}
            }
        }
        self.frames[depth].applied = self.automorphisms.len();
        Ok(())
    }

    /// The size of the orbit of the first child of the last frame, which is on the first path and
    /// has had all its children visited.
    pub(super) fn first_orbit_size(&mut self) -> usize {
        let frame = self.frames[self.frames.len() - 1];
        let first = frame.first_child;
        if frame.on_choices {
            let children = first..self.children.names.len();
            let same = |&child: &usize| self.children.first_in_orbit(child) == first;
            children.filter(same).count()
        } else {
            let point = self.children.names[first] as usize;
            self.automorphisms.orbits.size(point)
        }
    }
}
