//! Orders as numbers for generic code: the traits of `num-traits`.

use std::ops::Mul;

use num_traits::{One, ToPrimitive};

use super::GroupOrder;

impl Mul for GroupOrder {
    type Output = GroupOrder;

    fn mul(mut self, other: GroupOrder) -> GroupOrder {
        self *= &other;
        self
    }
}

impl One for GroupOrder {
    fn one() -> GroupOrder {
        GroupOrder::one()
    }
}

/// An integer is `None` if the order does not fit. A float is rounded, or infinite.
///
/// ```
/// use num_traits::{One, ToPrimitive};
/// use projcanon_partition::GroupOrder;
///
/// assert_eq!(GroupOrder::factorial(5).to_u8(), Some(120));
/// assert_eq!(GroupOrder::power(2, 63).to_i64(), None);
/// assert_eq!(GroupOrder::power(2, 100).to_i128(), Some(1 << 100));
/// assert_eq!(GroupOrder::power(2, 200).to_f64(), Some(2_f64.powi(200)));
/// assert_eq!(GroupOrder::power(2, 2000).to_f64(), Some(f64::INFINITY));
/// assert_eq!(num_traits::pow(GroupOrder::from(3), 99), GroupOrder::power(3, 99));
/// assert!(<GroupOrder as One>::one().is_one());
/// ```
impl ToPrimitive for GroupOrder {
    fn to_i64(&self) -> Option<i64> {
        self.to_u128()?.to_i64()
    }

    fn to_i128(&self) -> Option<i128> {
        self.to_u128()?.to_i128()
    }

    fn to_u64(&self) -> Option<u64> {
        GroupOrder::to_u64(self)
    }

    fn to_u128(&self) -> Option<u128> {
        GroupOrder::to_u128(self)
    }

    fn to_f64(&self) -> Option<f64> {
        self.big().to_f64()
    }
}
