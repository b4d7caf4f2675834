//! Plans that send small objects down the roads of large ones, for tests.

use super::Plan;

/// Words look so dear that none are listed at first.
const NO_WORDS: Plan = Plan {
    word_cost: 1e12,
    largest_budget: 2e7,
    transform_bits: 0.0,
    cheap_ratios: 0.0,
    ..Plan::DEFAULT
};

/// Each plan with its name. They define forms of their own, and the same groups.
pub(crate) static FORCED: [(&str, Plan); 6] = [
    ("no-words", NO_WORDS),
    // There is no trial, so the root buys all that there is.
    (
        "escalation",
        Plan {
            trial_share: 0.0,
            largest_budget: 2e6,
            layers_from: f64::INFINITY,
            ..NO_WORDS
        },
    ),
    (
        "dear-words",
        Plan {
            word_cost: 3e4,
            largest_budget: 1e8,
            trial_leaves: 1.0,
            trial_bytes: 0.0,
            ..Plan::DEFAULT
        },
    ),
    (
        "layers",
        Plan {
            layers_from: 0.0,
            pencil_points: 0.0,
            pair_sum_points: 0.0,
            member_branching_points: 0.0,
            ..Plan::DEFAULT
        },
    ),
    (
        "stalls",
        Plan {
            pair_sum_points: 0.0,
            stalls_before_words: 1.0,
            many_points: 2.0,
            layers_from: f64::INFINITY,
            ..Plan::DEFAULT
        },
    ),
    (
        "members",
        Plan {
            few_incidences: 0.0,
            many_incidences: 0.0,
            small_member: 0.0,
            layers_from: f64::INFINITY,
            eigenspace_points: 1.0,
            cheap_transform_bits: 6.0,
            ..Plan::DEFAULT
        },
    ),
];
