//! The orders of the acting groups, and the numbers of all objects.

use projcanon::{Equivalence, Field, GroupOrder};

/// The order of the group that acts on linear codes of length `n`.
pub(super) fn monomial_group(field: &Field, n: usize, group: Equivalence) -> GroupOrder {
    let mut order = GroupOrder::factorial(n as u64);
    if group != Equivalence::Permutation {
        order.multiply_power(u64::from(field.order() - 1), n as u64);
    }
    if group == Equivalence::Semilinear {
        order *= u64::from(field.degree());
    }
    order
}

/// The number of ordered choices of `count` things out of `all`, each of which rules out `step`.
pub(super) fn choices(all: &GroupOrder, count: u64, step: u64) -> GroupOrder {
    let left = |earlier: u64| all.checked_sub(&(earlier * step).into());
    (0..count)
        .map(|earlier| left(earlier).unwrap_or(GroupOrder::zero()))
        .product()
}

/// A space with a form, by the dimension of its largest isotropic subspaces and by the number of
/// those, less one, through an isotropic subspace of one dimension less.
#[derive(Clone, Copy)]
pub(super) struct PolarSpace {
    pub q: u64,
    pub rank: u64,
    pub thickness: u64,
}

impl PolarSpace {
    /// The Euclidean form over F_3, or the Hermitian one over F_4.
    pub fn standard(q: u64, n: u64) -> PolarSpace {
        let (rank, thickness) = match (q, n % 4) {
            (3, 0) => (n / 2, 1),
            (3, 2) => (n / 2 - 1, 9),
            (3, _) => (n / 2, 3),
            (_, 0 | 2) => (n / 2, 2),
            _ => (n / 2, 8),
        };
        PolarSpace { q, rank, thickness }
    }

    /// The binary symplectic space of dimension 2 `rank`.
    pub fn symplectic(rank: u64) -> PolarSpace {
        let (q, thickness) = (2, 2);
        PolarSpace { q, rank, thickness }
    }

    /// The number of isotropic subspaces of dimension `k`.
    pub fn subspaces(self, k: u64) -> GroupOrder {
        if k > self.rank {
            return GroupOrder::zero();
        }
        let factor = |i| {
            let power = &GroupOrder::power(self.q, self.rank - 1 - i) * &self.thickness.into();
            &power + &GroupOrder::one()
        };
        &GroupOrder::gaussian_binomial(self.rank, k, self.q) * &(0..k).map(factor).product()
    }
}

/// The number of binary [n, k] codes whose weights are multiples of 4. They are the singular
/// subspaces of the even vectors under half the weight. For even n the all-one vector spans the
/// radical, and it is singular if 4 divides n.
pub(super) fn doubly_even_codes(n: u64, k: u64) -> GroupOrder {
    if k == 0 {
        return GroupOrder::one();
    }
    let half = (n - 1) / 2;
    let (rank, thickness) = match n % 8 {
        0 | 1 | 7 => (half, 1),
        2 | 6 => (half, 2),
        _ => (half - 1, 4),
    };
    let q = 2;
    let space = PolarSpace { q, rank, thickness };
    if !n.is_multiple_of(4) {
        return space.subspaces(k);
    }
    &space.subspaces(k - 1) + &(&GroupOrder::power(2, k) * &space.subspaces(k))
}

/// The number of [n, k] codes with a dual distance of at least `distance`, up to 3.
///
/// The lists of n allowed columns in a j-space are easy to count. Möbius inversion in the lattice of
/// subspaces leaves those that span, and each code has |GL(k, q)| of them.
pub(super) fn with_dual_distance(q: u64, n: u64, k: u64, distance: usize) -> Option<GroupOrder> {
    let step = match distance {
        0 | 1 => return Some(GroupOrder::gaussian_binomial(n, k, q)),
        2 => 0,
        3 => q - 1,
        _ => return None,
    };
    let mut sums = [GroupOrder::zero(), GroupOrder::zero()];
    for j in 0..=k {
        let nonzero = GroupOrder::power(q, j).checked_sub(&GroupOrder::one())?;
        let mut term = &choices(&nonzero, n, step) * &GroupOrder::gaussian_binomial(k, j, q);
        term.multiply_power(q, (k - j) * (k - j).saturating_sub(1) / 2);
        sums[(k - j) as usize % 2] += &term;
    }
    let spanning = sums[0].checked_sub(&sums[1])?;
    spanning.checked_div(&GroupOrder::general_linear(k, q))
}
