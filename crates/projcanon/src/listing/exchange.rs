//! Two disjoint information sets, with as many pivots in the second as there can be.
//!
//! A greedy second set falls far short in a sparse code, and each pivot that it lacks multiplies the
//! words to look at by q. A shortest chain of exchanges between the two sets gains one pivot at a time,
//! as in any union of matroids.

use std::collections::VecDeque;

use projcanon_refine::{Monitor, Stopped};

use crate::packed::{Arithmetic, Vectors, Word, for_each_entry, leading};

const NONE: u32 = u32::MAX;

/// Rewrites `order`, a list of all points, so that the greedy choice finds those sets.
pub(super) fn arrange<A: Arithmetic>(
    a: A,
    points: &Vectors<A::Word>,
    order: &mut Vec<u32>,
    monitor: &mut Monitor,
) -> Result<(), Stopped> {
    let (mut reduced, mut sets) = ([points.clone(), points.clone()], [Vec::new(), Vec::new()]);
    let mut owners = vec![NONE; points.len()];
    for side in 0..2 {
        let free = order
            .iter()
            .map(|&point| point as usize)
            .filter(|&point| owners[point] == NONE);
        reduced[side].reduce(a, free.collect::<Vec<_>>(), &mut sets[side], monitor)?;
        sets[side]
            .iter()
            .for_each(|&point| owners[point as usize] = side as u32);
    }
    while sets[1].len() < points.rows() {
        monitor.work(points.len() * points.rows())?;
        let Some(chain) = shortest_chain(&reduced, &sets, &owners) else {
            break;
        };
        // The last point joins the second set, and each earlier one takes the place of the next.
        let mut wanted = sets.clone();
        for pair in chain.windows(2) {
            let set = &mut wanted[owners[pair[1]] as usize];
            set.iter_mut()
                .filter(|point| **point as usize == pair[1])
                .for_each(|point| *point = pair[0] as u32);
        }
        wanted[1].extend(chain.last().map(|&point| point as u32));
        for (side, wanted) in wanted.into_iter().enumerate() {
            sets[side].clear();
            reduced[side].reduce(
                a,
                wanted
                    .iter()
                    .map(|&point| point as usize)
                    .collect::<Vec<_>>(),
                &mut sets[side],
                monitor,
            )?;
            debug_assert_eq!(
                sets[side], wanted,
                "a shortest chain keeps both sets independent"
            );
            wanted
                .iter()
                .for_each(|&point| owners[point as usize] = side as u32);
        }
    }
    order.retain(|&point| owners[point as usize] == NONE);
    order.splice(..0, sets.concat());
    Ok(())
}

/// Points from one that is in neither set to one that the second set lacks, each of which can take
/// the place of the next.
fn shortest_chain<W: Word>(
    reduced: &[Vectors<W>; 2],
    sets: &[Vec<u32>; 2],
    owners: &[u32],
) -> Option<Vec<usize>> {
    let mut queue: VecDeque<usize> = (0..owners.len())
        .filter(|&point| owners[point] == NONE)
        .collect();
    let mut parents = vec![NONE; owners.len()];
    while let Some(point) = queue.pop_front() {
        if owners[point] != 1 && leading(&reduced[1][point], sets[1].len()).is_some() {
            let parent =
                |&point: &usize| (parents[point] != NONE).then_some(parents[point] as usize);
            let mut chain: Vec<usize> = std::iter::successors(Some(point), parent).collect();
            chain.reverse();
            return Some(chain);
        }
        for side in (0..2).filter(|&side| owners[point] != side as u32) {
            for_each_entry(&reduced[side][point], |row, _| {
                let other = sets[side][row] as usize;
                if parents[other] == NONE {
                    parents[other] = point as u32;
                    queue.push_back(other);
                }
            });
        }
    }
    None
}
