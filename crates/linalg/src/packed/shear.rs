//! The row operations of one pivot.

use fearless_simd::dispatch;
use projcanon_gf::simd::backend;

use super::{Arithmetic, Word, entry};

/// For each step in turn, adds to each vector of a single word its entry in a lane times a direction.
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

/// In each vector, adds the entry in `row` to that in `rank` if those are different rows, and then
/// adds the entry in `rank` times `direction`.
pub(super) fn shear_long<A: Arithmetic>(
    a: A,
    words: &mut [A::Word],
    [row, rank]: [usize; 2],
    direction: &[A::Word],
) {
    if A::BINARY {
        match direction.len() {
            2 => return shear_few::<A, 2>(a, words, [row, rank], direction),
            3 => return shear_few::<A, 3>(a, words, [row, rank], direction),
            4 => return shear_few::<A, 4>(a, words, [row, rank], direction),
            5 => return shear_few::<A, 5>(a, words, [row, rank], direction),
            6 => return shear_few::<A, 6>(a, words, [row, rank], direction),
            7 => return shear_few::<A, 7>(a, words, [row, rank], direction),
            8 => return shear_few::<A, 8>(a, words, [row, rank], direction),
            _ => {}
        }
    }
    let (lanes, zero) = (<A::Word>::LANES, A::Word::default());
    for vector in words.chunks_exact_mut(direction.len()) {
        if row != rank {
            let moved = zero.with_lane(rank % lanes, entry(vector, row));
            vector[rank / lanes] = a.sum(vector[rank / lanes], moved);
        }
        a.add_scaled(vector, entry(vector, rank), direction);
    }
}

/// The same on `N` words of 64 lanes, where a branch on the entries would cost more than it saves.
fn shear_few<A: Arithmetic, const N: usize>(
    a: A,
    words: &mut [A::Word],
    [row, rank]: [usize; 2],
    direction: &[A::Word],
) {
    let direction: [A::Word; N] = std::array::from_fn(|index| direction[index]);
    // What the entry in `row` adds in all.
    let mut moved = [A::Word::default(); N];
    if row != rank {
        moved = direction;
        moved[rank / 64] = a.sum(moved[rank / 64], A::Word::default().with_lane(rank % 64, 1));
    }
    for vector in words.as_chunks_mut::<N>().0 {
        let [x, y] = [row, rank].map(|row| vector[row / 64].spread(row % 64));
        for index in 0..N {
            let term = a.sum(a.product(x, moved[index]), a.product(y, direction[index]));
            vector[index] = a.sum(vector[index], term);
        }
    }
}
