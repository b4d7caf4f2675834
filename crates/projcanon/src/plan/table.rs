//! The numbers of the plan, each with its reason.

macro_rules! plan {
    ($($(#[$doc:meta])* $name:ident = $value:expr,)*) => {
        /// Every threshold that a form depends on. Costs are rough nanoseconds.
        #[derive(Clone)]
        pub(crate) struct Plan {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Plan {
            /// The plan of the current form version.
            pub const DEFAULT: Plan = Plan { $($name: $value,)* };

            #[cfg(test)]
            pub fn numbers(&mut self) -> Vec<(&'static str, &mut f64)> {
                vec![$((stringify!($name), &mut self.$name)),*]
            }
        }
    };
}

plan! {
    /// Dualities nest at most this deep, which bounds the recursion. The search takes what is left.
    most_dualities = 320.0,
    /// Small members have large annihilators. These are built to remove a common intersection, or
    /// the whole space as a member, only if they have at most so many entries.
    annihilator_entries = 1_073_741_824.0,
    /// Layers are sought once all words would cost more than this. Smaller codes gain nothing.
    layers_from = 100_000.0,
    /// The linear system that finds layers may cost this much.
    layers_budget = 1e9,
    /// It may cost at most so many times as much as all words.
    layers_share = 16.0,
    /// Four members with more points than this are taken as a pencil of matrices.
    pencil_points = 200.0,
    /// The transform covers up to 2^26 vectors, which take 256 MiB and a fifth of a second a round.
    transform_bits = 26.0,
    /// It replaces words that were found once the budget pays for so many of its rounds.
    sighted_rounds = 4.0,
    /// Where no word was found and nothing has split, it is bought once the budget pays for so many.
    blind_rounds = 2.0,

    /// Binary objects in at most so many dimensions, with at most so many flags, get the small search.
    small_bits = 10.0,
    /// See `small_bits`.
    small_flags = 192.0,
    /// In so many dimensions a round costs less than a split does, and the search of a direct sum less
    /// than its reduction.
    tiny_bits = 8.0,
    /// The small search branches at once if so few flags are left, which the group most likely moves.
    small_leftovers = 4.0,

    /// Members may have so many points in all, and be searched with them, where the transform or
    /// their cross-ratios could stand in for the points; and so many where nothing can.
    few_incidences = 8192.0,
    /// See `few_incidences`.
    many_incidences = 131_072.0,
    /// Members with no more points than this, on average, always have them listed.
    small_member = 64.0,
    /// A few large members are put in order without their points, if that takes at most so many
    /// nodes and their words cost more than the next number.
    few_orders = 1e5,
    /// See `few_orders`. Packed fields afford 250 times as much.
    dear_words = 4e6,

    /// The cost of looking at 64 bits of a word.
    word_cost = 0.3,
    /// If positive, even small codes have their words listed by joins. No form depends on this.
    forced_joins = 0.0,
    /// What the root may spend on an invariant before it has any reason to think it needs more.
    modest_budget = 3e5,
    /// The factor by which the budget grows while the tree stays too large.
    budget_growth = 4.0,
    /// No invariant gets more than this. The search then takes whatever tree it has.
    largest_budget = 2e10,
    /// A trial of the tree may cost so many budgets. The next round of purchases costs about ten.
    trial_share = 3.0,
    /// It is made only if that pays for so many nodes, or in the narrow tree, lists of children.
    trial_nodes = 4.0,
    /// It may always have so many inequivalent leaves.
    trial_leaves = 6.0,
    /// The leaves of a trial take at most so many bytes.
    trial_bytes = 134_217_728.0,
    /// A trial may always have so many levels in a row that split nothing.
    trial_stalls = 4.0,
    /// A code of at most this dimension has a frame so soon that a trial is worthwhile.
    shallow_dimension = 6.0,

    /// A derived code of at most this dimension gets a trial before anything dear is bought.
    promising_dimension = 16.0,

    /// The incidence matrix of words and points has at most so many bits, or as the budget grows past
    /// that, up to four times as many.
    largest_incidence = 268_435_456.0,
    /// Words that only help may number so many for each point, and 1,024 more.
    words_per_point = 16.0,
    /// Once the search has sight, a batch that is so many times as long as the list would slow every
    /// node. Only its words outside the span of the lighter ones are kept.
    ballast_words = 4.0,
    /// From so many points on, a method whose cost grows with their square gives way where it can.
    many_points = 1024.0,
    /// Words leave the search blind if more points than this lie in exactly the same supports.
    blind_twins = 8.0,
    /// After so many levels that split nothing the words form a 4-design at least, and the search
    /// branches on them. Earlier stalls more often come from a multiply transitive group.
    stalls_before_words = 3.0,
    /// So many derived codes have their words listed under one budget.
    listed_views = 3.0,
    /// The dual of an own code may be sparse too. Its words get this share of the budget.
    dual_share = 0.25,
    /// They get no more than this, since few codes have a sparse dual and no light words themselves.
    dual_budget = 1e7,

    /// A hull of at most this dimension falls to a few fixed points, so the search can rely on it.
    /// One of twice the dimension is still worth a look at the root.
    small_hull = 8.0,
    /// How often to puncture more cells in search of a smaller hull, at one node.
    hull_attempts = 5.0,
    /// The hull is taken once all words cost so many eliminations.
    hull_eliminations = 8.0,
    /// So many codes have their hulls taken at every node.
    node_hulls = 3.0,
    /// The differences of points outside the image of the form may cost this much.
    differences_budget = 1e9,

    /// From so many points on, moments come before the methods that look at pairs or at all words.
    moment_points = 128.0,
    /// They end after so many rounds in a row without a split.
    idle_moments = 4.0,
    /// A round takes at least so many points for each monomial.
    moment_excess = 3.0,
    /// There are at most so many monomials.
    most_monomials = 256.0,
    /// A node looks for collisions, or solves for swaps, once the budget pays for that so many times.
    collision_nodes = 32.0,
    /// From so many pairs on, their order is solved for. Fewer are cheaper to branch on.
    open_pairs = 8.0,

    /// The closure under derived codes takes at most this much in all.
    closure_budget = 1e9,
    /// A code with a small square gets so many budgets for its closure, which is then likely to help.
    algebraic_budgets = 8.0,
    /// The closure keeps so many codes whatever their size, and then only small ones, up to four
    /// times as many.
    closure_codes = 32.0,
    /// Derived codes of up to this dimension have frames.
    framed_dimension = 32.0,
    /// So many of them, the smallest, refine each node.
    framed_views = 10.0,
    /// At most so many of those have the same dimension and number of points.
    framed_alike = 3.0,
    /// A section is small enough with so many words.
    section_words = 4096.0,
    /// The most sections of one object.
    most_sections = 16.0,
    /// Codes are shortened down to this depth, for so many steps of the closure each.
    shortening_depth = 4.0,
    /// See `shortening_depth`.
    shortening_steps = 12.0,

    /// Cross-ratios of this cost refine any node.
    cheap_ratios = 1e5,
    /// Below the root they may cost the budget divided by this, or by the number of points if less.
    ratio_nodes = 32.0,
    /// They may also cost this share of a level of children, which always pays for one line.
    ratio_children = 0.125,
    /// At the root they settle most codes, so they are bought for so many budgets.
    ratio_budgets = 4.0,
    /// Up to so many points, the ratios of their pairs refine a node whose fixed points are a basis.
    /// That saves one level of the tree, at the cost of a few of its nodes.
    pair_ratio_points = 128.0,
    /// Sums of logarithms are centred if that leaves them so many values.
    centred_values = 8.0,
    /// They are also centred on a line with more places than this, since the other way is cubic.
    uncentred_places = 300.0,
    /// From so many points on, a node that nothing else splits looks at sums of pairs.
    pair_sum_points = 48.0,
    /// If a round for each point of a cell costs this much, a trial decides whether that comes a level
    /// earlier.
    dear_level = 2e9,
    /// Up to so many points the search never branches on members, since it is quicker without.
    member_branching_points = 40.0,

    /// What the dimensions of all pairwise intersections of large members may cost.
    all_pairs_budget = 2e9,
    /// What the ranks of subsets of members, or their traces on each other, may cost.
    subsets_budget = 2e8,
    /// From so many members on the transform refines them. Fewer are cheaper to branch on, unless
    /// the space has no more bits than the next number.
    transform_members = 24.0,
    /// See `transform_members`.
    cheap_transform_bits = 14.0,
    /// The transform of members ends after so many rounds in a row without a split.
    idle_rounds = 2.0,
    /// It also ends once no cell has more members than this, since a branching is then cheaper.
    settled_cell = 16.0,
    /// The search for a frame follows so many subspaces in a row, and one more for each dimension
    /// of a member, without finding a point.
    spin_patience = 16.0,
    /// It meets each subspace with the families that start at so many members.
    family_starts = 6.0,
    /// Each with up to this gap before its second member. Together that is every pair among six.
    family_gaps = 3.0,
    /// Eigenspaces are sought in a subspace with more points than this. Finding them tries every
    /// element of the field, which costs less than one leaf does for each point.
    eigenspace_points = 16.0,
    /// So many members beyond a decomposition supply maps. Each has an eigenvalue at least half the
    /// time.
    eigenspace_members = 8.0,
}
