//! Plans that send small objects down the roads of large ones, for tests.

use super::Plan;

/// Small binary objects are searched like any other.
const GENERAL: Plan = Plan {
    small_bits: 0.0,
    ..Plan::DEFAULT
};

/// Words look so dear that none are listed at first.
const NO_WORDS: Plan = Plan {
    word_cost: 1e12,
    largest_budget: 2e7,
    transform_bits: 0.0,
    cheap_ratios: 0.0,
    ratio_children: 0.0,
    open_pairs: 1.0,
    ..GENERAL
};

/// Each plan with its name. They define forms of their own, and the same groups.
pub(crate) static FORCED: [(&str, Plan); 9] = [
    ("general", GENERAL),
    (
        "moments",
        Plan {
            moment_points: 0.0,
            moment_excess: 1.0,
            collision_nodes: 0.0,
            ballast_words: 0.0,
            trial_share: 0.0,
            largest_budget: 1e8,
            word_cost: 3e4,
            transform_bits: 0.0,
            ..GENERAL
        },
    ),
    (
        "joins",
        Plan {
            forced_joins: 1.0,
            transform_bits: 0.0,
            ..GENERAL
        },
    ),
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
            ..GENERAL
        },
    ),
    (
        "layers",
        Plan {
            layers_from: 0.0,
            layers_share: f64::INFINITY,
            pencil_points: 0.0,
            pair_sum_points: 0.0,
            dear_level: 0.0,
            member_branching_points: 0.0,
            ..GENERAL
        },
    ),
    (
        "stalls",
        Plan {
            pair_sum_points: 0.0,
            dear_level: 0.0,
            trial_leaves: 1.0,
            stalls_before_words: 1.0,
            many_points: 2.0,
            layers_from: f64::INFINITY,
            ..GENERAL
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
            ..GENERAL
        },
    ),
];
