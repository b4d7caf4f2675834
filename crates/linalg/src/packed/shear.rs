//! The row operations of one pivot, on vectors of a single word.

use fearless_simd::dispatch;
use projcanon_gf::simd::backend;

use super::{Arithmetic, Word};

/// For each step in turn, adds to each word its entry in a lane times a direction.
pub(super) fn shear_twice<A: Arithmetic>(
    a: A,
    words: &mut [A::Word],
    steps: [(usize, A::Word); 2],
) {
    if <A::Word>::LANES == 64 {
        dispatch!(backend(), _ => apply(a, words, steps));
    } else {
        apply(a, words, steps);
    }
}

#[inline(always)]
fn apply<A: Arithmetic>(a: A, words: &mut [A::Word], steps: [(usize, A::Word); 2]) {
    let shear = |word: &mut A::Word| {
        for (lane, direction) in steps {
            *word = a.sum(*word, a.product(word.spread(lane), direction));
        }
    };
    words.iter_mut().for_each(shear);
}
