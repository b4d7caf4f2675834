//! What the stages hand to each other, and the small containers that they share.

mod classes;
mod configuration;
mod maps;
mod run;

pub(crate) use crate::packed::square;
pub(super) use classes::Classes;
pub(super) use configuration::{Configuration, Shape};
pub(super) use maps::{Inverse, Map, MapMut, Maps, OwnedMap, Quotients, Solution};
pub(super) use run::{Action, Pool, Run, reserve};

/// Overwrites `vector` with `count` copies of `value`, keeping its memory.
#[inline]
pub(super) fn refill<T: Clone>(vector: &mut Vec<T>, count: usize, value: T) {
    vector.clear();
    vector.resize(count, value);
}
