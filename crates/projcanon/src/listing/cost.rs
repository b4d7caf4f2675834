//! How many words the Brouwer-Zimmermann method has to look at.
//!
//! The plan uses these numbers, so they come from products and quotients alone, which give the same
//! floating-point result on every platform.

/// `base` to the power `exponent`, or infinity.
pub(crate) fn power(base: f64, exponent: usize) -> f64 {
    let step = |(result, square): (f64, f64), bit| {
        (
            if exponent >> bit & 1 == 1 {
                result * square
            } else {
                result
            },
            square * square,
        )
    };
    (0..usize::BITS - exponent.leading_zeros())
        .fold((1.0, base), step)
        .0
}

/// The number of `size`-subsets of `count` things, or infinity.
pub(crate) fn subsets(count: usize, size: usize) -> f64 {
    match count.checked_sub(size) {
        Some(rest) => (0..size.min(rest)).fold(1.0, |product, i| {
            product * (count - i) as f64 / (i + 1) as f64
        }),
        None => 0.0,
    }
}

/// The number of points of a space of the given dimension, or infinity.
pub(crate) fn projective(q: u32, dimension: usize) -> f64 {
    (power(q.into(), dimension) - 1.0) / f64::from(q - 1)
}

/// The sizes that matter about an information set, and how far it has been enumerated.
#[derive(Clone, Copy)]
pub(crate) struct Levels {
    /// The atoms that hold its pivots, apart from the free ones.
    pub groups: usize,
    /// The mean number of nonzero values on such an atom.
    pub values: f64,
    /// The pivots in atoms of earlier sets. Their coefficients take all values at every level.
    pub free: usize,
    /// The words that are nonzero on fewer groups than this have been seen.
    pub done: usize,
}

impl Levels {
    /// The number of words on the next level.
    pub fn next_cost(&self, q: u32) -> f64 {
        match self.done {
            0 => projective(q, self.free),
            level => {
                subsets(self.groups, level) * power(self.values, level) * power(q.into(), self.free)
                    / f64::from(q - 1)
            }
        }
    }
}

/// The set whose next level is cheapest, and that cost.
pub(crate) fn cheapest(q: u32, sets: &[Levels]) -> Option<(usize, f64)> {
    let costs = sets.iter().map(|set| set.next_cost(q)).enumerate();
    costs.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Takes up to `most` of the cheapest levels while their words number at most `budget`, and returns
/// how many it took. Each raises the lower bound on the unseen words' weight by one atom.
pub(crate) fn affordable_levels(
    q: u32,
    sets: &mut [Levels],
    most: usize,
    mut budget: f64,
) -> usize {
    for taken in 0..most {
        match cheapest(q, sets) {
            Some((set, cost)) if cost <= budget => {
                budget -= cost;
                sets[set].done += 1;
            }
            _ => return taken,
        }
    }
    most
}
