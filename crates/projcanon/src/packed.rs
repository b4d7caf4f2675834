//! The packed vectors of `projcanon-linalg`, tied to the monitor and to the hashes of the search.

pub(crate) use projcanon_linalg::packed::*;
use projcanon_refine::{Monitor, Stopped, mix};

/// Lets this crate make a meter of the monitor.
pub(crate) enum Monitored {}

impl Meter<Monitored> for Monitor<'_> {
    type Stop = Stopped;

    #[inline]
    fn work(&mut self, units: usize) -> Result<(), Stopped> {
        Monitor::work(self, units)
    }
}

/// A hash of the entries, the same on every platform.
#[inline]
pub(crate) fn digest<W: Word>(vector: &[W]) -> u64 {
    let absorb = |hash: u64, word: &W| {
        let bits = match (W::LANES, W::PLANES) {
            (1, _) => word.lane(0).into(),
            (_, 1) => word.plane(0),
            _ => word.plane(0) ^ mix(word.plane(1)),
        };
        (hash.rotate_left(29) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    mix(vector.iter().fold(1, absorb))
}
