//! Orbits and stabilizers in a group that is known by its generators and its exact order.

mod chain;
mod orbit;

pub(crate) use orbit::{Action, Motion, Orbit};

use crate::GroupElement;

/// First `first` and then `second`, which are maps of one space.
pub(crate) fn after<M: GroupElement>(second: &M, first: &M) -> M {
    second.compose(first).expect("the maps act on one space")
}
