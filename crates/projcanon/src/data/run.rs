//! What stays the same through all stages of one call.

use projcanon_refine::{Monitor, Pruning, Stopped};

use crate::{Stats, plan};

/// The arithmetic, the options and the accounts of one call.
pub(crate) struct Run<'m, A> {
    pub a: A,
    pub monitor: Monitor<'m>,
    pub stats: Stats,
    pub pruning: Pruning,
    /// Whether generators and the order are wanted beside the transporter.
    pub symmetry: bool,
    /// Whether the group only permutes, so that every block of a map is the identity.
    pub rigid: bool,
    /// The number of Frobenius powers in the group: the degree of the field, or 1.
    pub exponents: u32,
    /// The number of dualities between the object and the stage at hand.
    pub dualities: usize,
}

/// What a refiner knows of the group. The search holds the monitor meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct Action<A> {
    pub a: A,
    pub rigid: bool,
    pub exponents: u32,
}

impl<A: Copy> Run<'_, A> {
    pub fn action(&self) -> Action<A> {
        Action {
            a: self.a,
            rigid: self.rigid,
            exponents: self.exponents,
        }
    }
}

/// Reserves memory with the monitor, and refuses what no plan may ask for even without a limit.
#[inline]
pub(crate) fn reserve(monitor: &mut Monitor, bytes: u64) -> Result<(), Stopped> {
    monitor.reserve(bytes)?;
    match monitor.reserved() {
        needed if needed > plan::MOST_MEMORY => Err(Stopped::Memory {
            needed,
            limit: plan::MOST_MEMORY,
        }),
        _ => Ok(()),
    }
}

/// Scratch memory for a stage that can occur at several depths of the recursion.
///
/// A stage that is stopped does not give its scratch back, which costs only a later allocation.
pub(crate) struct Pool<T>(Vec<Box<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool(Vec::new())
    }
}

impl<T: Default> Pool<T> {
    #[inline]
    pub fn take(&mut self) -> Box<T> {
        self.0.pop().unwrap_or_default()
    }

    #[inline]
    pub fn put(&mut self, scratch: Box<T>) {
        self.0.push(scratch);
    }
}
