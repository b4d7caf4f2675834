//! The plan of the current form version, pinned: its numbers, and what its rules say on a dense grid.
//!
//! If this fails, some forms have changed: undo the change, or raise `FORM_VERSION` and pin the new
//! digests. The keys of a grid of objects are pinned in `tests/api/fixtures.rs`.

use std::fmt::Write;

use xxhash_rust::xxh3::xxh3_64;

use super::{Atoms, Listed, Plan, Sizes, branches_on_points, cost};
use crate::Field;

fn digest_of_numbers(plan: &mut Plan) -> u64 {
    let bytes = plan
        .numbers()
        .into_iter()
        .flat_map(|(_, number)| number.to_le_bytes());
    xxh3_64(&bytes.collect::<Vec<u8>>())
}

#[test]
fn a_change_to_any_number_is_noticed() {
    const PINNED: u64 = 15699890573868970713;
    let mut plan = Plan::DEFAULT;
    assert_eq!(digest_of_numbers(&mut plan), PINNED);
    for index in 0..plan.numbers().len() {
        let mut changed = plan.clone();
        let (name, number) = changed.numbers().swap_remove(index);
        *number = number.next_up();
        assert_ne!(digest_of_numbers(&mut changed), PINNED, "{name}");
    }
}

fn describe_points(sizes: Sizes, text: &mut String) -> std::fmt::Result {
    let (n, k, round) = (sizes.points, sizes.dimension, sizes.round_cost(100));
    let transform = (
        sizes.starts_with_transform(),
        sizes.words_like_transform(),
        sizes.pair_sum_cost(n, 1e6),
        sizes.pair_trial_limits(n, 4e6),
    );
    let hull = (
        sizes.hull_cost(),
        sizes.node_hull_cost(),
        sizes.uses_differences(n),
    );
    let branching = (
        sizes.branches_on_members(false),
        sizes.branches_on_members(true),
        sizes.may_branch_on_members(n / 9),
        sizes.most_word_choices(n),
    );
    let costs = (
        [1, k - 1].map(|rank| sizes.cross_ratio_cost(rank)),
        sizes.shortening_cost(),
        cost::schur_product(sizes.q(), n, [k, 3]),
    );
    let words = (
        sizes.expected_weight(),
        sizes.points_before_frame(),
        sizes.is_blind(k, 2),
    );
    write!(
        text,
        "{:?}",
        [1, 2, 3].map(|degree| sizes.moment_size(degree))
    )?;
    write!(text, "{transform:?}{hull:?}{branching:?}{costs:?}{words:?}")?;
    for budget in [3e5, 2e7, 5e9] {
        let purchases = (
            sizes.collision_cost(budget),
            sizes.solves_swaps(k, n, budget),
            sizes.affords_all_words_next(budget),
        );
        write!(text, "{purchases:?}")?;
        let most = sizes.most_words(budget, false);
        let query = sizes.next_words(Listed::default(), sizes.reach(budget, false), most);
        let limits = [false, true]
            .map(|is_narrow| sizes.trial_limits(budget, sizes.node_cost(round, 2), is_narrow));
        let ends = limits.map(|limits| limits.map(|limits| limits.are_passed(k, 5, n % 4)));
        write!(
            text,
            "{:?}{limits:?}{ends:?}",
            query.map(|query| (query.up_to, query.wanted, query.most, query.minimal))
        )?;
    }
    Ok(())
}

#[test]
fn the_rules_are_pinned() -> std::fmt::Result {
    let (plan, mut text) = (&Plan::DEFAULT, String::new());
    for field in [2, 3, 4, 5, 8, 9, 31, 256].map(|q| Field::new(q).unwrap()) {
        let (field, q) = (&field, field.order() as usize);
        for (dimension, width) in [3, 4, 6, 9, 13, 20, 27, 64]
            .into_iter()
            .flat_map(|k| [1, 2, 3, k / 2].map(|width| (k, width)))
        {
            for members in [4, 9, 22, 50, 130, 700]
                .into_iter()
                .filter(|members| members * width >= 2 * dimension)
            {
                let (columns, widths) = (members * width, std::iter::repeat_n(width, members));
                let lists_points = plan.lists_points(field, dimension, widths);
                let reductions = (
                    plan.seeks_layers(field, dimension, members),
                    plan.seeks_pencil(field, dimension, members, columns),
                    plan.is_small(dimension, members, width.min(4)),
                    plan.small_rounds(dimension),
                );
                let subsets = (
                    plan.ranked_subsets(field, dimension, members, width),
                    plan.tracing_subsets(field, dimension, members, width),
                );
                let pairs = (
                    plan.intersects_all_pairs(field, dimension, members, columns),
                    plan.member_transform_bits(field, dimension, members),
                );
                let spin = (
                    branches_on_points(field, width, members),
                    super::spin_steps(dimension),
                );
                write!(
                    text,
                    "{lists_points}{reductions:?}{subsets:?}{pairs:?}{spin:?}"
                )?;
                let each = cost::projective(field.order(), width) as usize;
                if lists_points && members * each <= 2000 {
                    let atoms = Atoms {
                        dimension: width,
                        points: each,
                        weight: q.pow(width as u32 - 1),
                    };
                    let (points, incidences) =
                        (members * each, if width > 1 { members * each } else { 0 });
                    describe_points(
                        Sizes {
                            plan,
                            field,
                            dimension,
                            points,
                            incidences,
                            atoms,
                        },
                        &mut text,
                    )?;
                }
            }
        }
    }
    assert_eq!(xxh3_64(text.as_bytes()), 16853152610772175186);
    Ok(())
}
