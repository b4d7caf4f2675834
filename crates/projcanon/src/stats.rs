//! What a run reports about itself.

use std::fmt;

/// What a run did. None of it is part of the result, and all of it may change between releases.
#[derive(Clone, Copy, Default)]
pub struct Stats {
    pub(super) nodes: u64,
    pub(super) leaves: u64,
    pub(super) methods: u32,
}

impl Stats {
    /// The nodes of all search trees. The number depends on how the object is written.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The leaves among them.
    pub fn leaves(&self) -> u64 {
        self.leaves
    }

    /// The methods that the plan picked.
    pub fn methods(&self) -> impl Iterator<Item = Method> + use<> {
        let methods = self.methods;
        Method::all().filter(move |&method| methods >> method as u32 & 1 == 1)
    }

    #[inline]
    pub(super) fn record(&mut self, method: Method) {
        self.methods |= 1 << method as u32;
    }

    pub(super) fn absorb(&mut self, other: Stats) {
        self.nodes += other.nodes;
        self.leaves += other.leaves;
        self.methods |= other.methods;
    }
}

impl fmt::Debug for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stats")
            .field("nodes", &self.nodes)
            .field("leaves", &self.leaves)
            .field("methods", &self.methods().collect::<Vec<_>>())
            .finish()
    }
}

macro_rules! methods {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A reduction or a refinement that the plan can pick.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$doc])* $variant,)*
        }

        impl Method {
            /// Every method: the reductions first.
            pub fn all() -> impl Iterator<Item = Method> {
                [$(Method::$variant),*].into_iter()
            }

            /// A short name, such as `"direct-sum"`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Method::$variant => $name,)*
                }
            }
        }
    };
}

methods! {
    /// Subspaces were solved within their span.
    Span = "span",
    /// Zero, repeated or rank-deficient members were set aside.
    Repeats = "repeats",
    /// The summands of a direct sum were solved one by one.
    DirectSum = "direct-sum",
    /// The dual code was solved instead.
    DualCode = "dual-code",
    /// The annihilators of the members were solved instead.
    Annihilators = "annihilators",
    /// Refinement by the incidence of members and the points that they cover.
    Incidence = "incidence",
    /// Light words, picked from all words.
    AllWords = "all-words",
    /// Light words, listed from information sets (Brouwer-Zimmermann).
    InformationSets = "information-sets",
    /// Light words, listed as the hyperplanes that points span.
    Flats = "flats",
    /// Refinement over all hyperplanes by the Walsh-Hadamard transform.
    Transform = "transform",
    /// Refinement by the hull, and by the inner products that survive it.
    Hull = "hull",
    /// Refinement by cross-ratios of points or of members.
    CrossRatios = "cross-ratios",
    /// Refinement in the dual of a Schur power, which has a smaller dimension.
SchurPowers = "schur-powers",
/// Refinement by coordinates with respect to the fixed points.
    Frame = "frame",
    /// Sums and intersections of members, whose points are not listed.
    Intersections = "intersections",
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
