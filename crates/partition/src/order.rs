//! Exact orders of groups, and the arithmetic that counting arguments do with them.

mod factorization;
mod numeric;

use std::borrow::Cow;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign};
use std::str::FromStr;

use num_bigint::BigUint;

use crate::Error;
pub use factorization::Factorization;

/// A natural number of any size: the order of a group, an index, or a sum of indices.
///
/// It lives on the stack while it fits a `u128`. No group has order zero, but an empty sum does.
///
/// ```
/// use projcanon_partition::GroupOrder;
///
/// // The mass formula: the classes of graphs on three vertices hold 2^3 labelled graphs.
/// let group = GroupOrder::factorial(3);
/// let mass: Option<GroupOrder> =
///     [6, 2, 2, 6].map(|order| group.checked_div(&order.into())).into_iter().sum();
/// assert_eq!(mass, Some(GroupOrder::power(2, 3)));
/// assert_eq!(GroupOrder::general_linear(4, 2).factorization().to_string(), "2^6 * 3^2 * 5 * 7");
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupOrder(Value);

/// `Large` holds only what exceeds `u128::MAX`, so the derived comparisons are the numerical ones.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value {
    Small(u128),
    Large(BigUint),
}

impl GroupOrder {
    /// The empty sum.
    pub const fn zero() -> Self {
        Self::from_u128(0)
    }

    /// The order of the trivial group.
    pub const fn one() -> Self {
        Self::from_u128(1)
    }

    /// The given number.
    pub const fn from_u128(value: u128) -> Self {
        Self(Value::Small(value))
    }

    /// `n!`, the order of the symmetric group.
    pub fn factorial(n: u64) -> Self {
        // Runs of factors are multiplied in one word first.
        let mut factors = (2..=n).peekable();
        let runs = std::iter::from_fn(|| {
            let mut run = factors.next()?;
            while let Some(factor) = factors.next_if(|&factor| run.checked_mul(factor).is_some()) {
                run *= factor;
            }
            Some(Self::from(run))
        });
        runs.product()
    }

    /// `base` to the power `exponent`.
    pub fn power(base: u64, exponent: u64) -> Self {
        Self::from(base).pow(exponent)
    }

    /// The order of GL(`dimension`, `q`), for a prime power `q`.
    pub fn general_linear(dimension: u64, q: u64) -> Self {
        let mut order = Self::power(q, dimension * dimension.saturating_sub(1) / 2);
        order *= &Self::q_falling_factorial(dimension, dimension, q);
        order
    }

    /// The number of subspaces of the given dimension in F_q^`ambient`, for a prime power `q`.
    /// For `q` below 2 it is the limit at 1, the number of subsets.
    pub fn gaussian_binomial(ambient: u64, dimension: u64, q: u64) -> Self {
        let Some(codimension) = ambient.checked_sub(dimension) else {
            return Self::zero();
        };
        let terms = dimension.min(codimension);
        let falling = |top: u64| match q {
            0 | 1 => (0..terms).map(|i| Self::from(top - i)).product(),
            _ => Self::q_falling_factorial(top, terms, q),
        };
        Self::from_big(&*falling(ambient).big() / &*falling(terms).big())
    }

    /// (q^top - 1)(q^(top-1) - 1)..., with `terms` factors.
    fn q_falling_factorial(top: u64, terms: u64, q: u64) -> Self {
        let factor = |i| Self::power(q, top - i).checked_sub(&Self::one());
        (0..terms)
            .map(|i| factor(i).unwrap_or(Self::zero()))
            .product()
    }

    /// Multiplies by `n!`.
    #[inline]
    pub fn multiply_factorial(&mut self, n: u64) {
        match n {
            0 | 1 => {}
            2..=20 => *self *= (2..=n).product::<u64>(),
            _ => *self *= &Self::factorial(n),
        }
    }

    /// Multiplies by `base` to the power `exponent`.
    #[inline]
    pub fn multiply_power(&mut self, base: u64, exponent: u64) {
        if base != 1 && exponent != 0 {
            *self *= &Self::power(base, exponent);
        }
    }

    /// This number to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        let mut result = Self::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = &result * &result;
            if exponent >> bit & 1 == 1 {
                result *= self;
            }
        }
        result
    }

    /// The exact quotient, or `None` if `divisor` is zero or leaves a remainder.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        match (&self.0, &divisor.0) {
            (_, Value::Small(0)) => None,
            (Value::Small(a), Value::Small(b)) => (a % b == 0).then(|| Self::from_u128(a / b)),
            _ => {
                let quotient = Self::from_big(&*self.big() / &*divisor.big());
                (&quotient * divisor == *self).then_some(quotient)
            }
        }
    }

    /// The difference, or `None` if it is negative.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (Value::Small(a), Value::Small(b)) => a.checked_sub(*b).map(Self::from_u128),
            _ => (self >= other).then(|| Self::from_big(&*self.big() - &*other.big())),
        }
    }

    /// Whether this is the order of the trivial group.
    pub fn is_one(&self) -> bool {
        self.to_u128() == Some(1)
    }

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.to_u128()?.try_into().ok()
    }

    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match self.0 {
            Value::Small(value) => Some(value),
            Value::Large(_) => None,
        }
    }

    /// The number of binary digits; zero has none.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Value::Small(value) => u64::from(u128::BITS - value.leading_zeros()),
            Value::Large(value) => value.bits(),
        }
    }

    /// The prime factors, as far as they are cheap to find. See [`Factorization`].
    pub fn factorization(&self) -> Factorization {
        Factorization::of(self.big().into_owned())
    }

    fn big(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            Value::Small(value) => Cow::Owned(BigUint::from(*value)),
            Value::Large(value) => Cow::Borrowed(value),
        }
    }

    fn from_big(value: BigUint) -> Self {
        Self(u128::try_from(&value).map_or(Value::Large(value), Value::Small))
    }
}

/// The order of the trivial group.
impl Default for GroupOrder {
    fn default() -> Self {
        Self::one()
    }
}

impl From<u64> for GroupOrder {
    #[inline]
    fn from(value: u64) -> Self {
        Self::from_u128(value.into())
    }
}

impl Mul for &GroupOrder {
    type Output = GroupOrder;

    #[inline]
    fn mul(self, other: Self) -> GroupOrder {
        if let (Value::Small(a), Value::Small(b)) = (&self.0, &other.0)
            && let Some(product) = a.checked_mul(*b)
        {
            return GroupOrder::from_u128(product);
        }
        GroupOrder::from_big(&*self.big() * &*other.big())
    }
}

impl MulAssign<&GroupOrder> for GroupOrder {
    #[inline]
    fn mul_assign(&mut self, other: &GroupOrder) {
        match (&mut self.0, &other.0) {
            (_, Value::Small(1)) => {}
            (Value::Large(value), Value::Small(factor @ 2..)) => *value *= *factor,
            _ => *self = &*self * other,
        }
    }
}

impl MulAssign<u64> for GroupOrder {
    #[inline]
    fn mul_assign(&mut self, factor: u64) {
        *self *= &Self::from(factor);
    }
}

impl Add for &GroupOrder {
    type Output = GroupOrder;

    fn add(self, other: Self) -> GroupOrder {
        if let (Value::Small(a), Value::Small(b)) = (&self.0, &other.0)
            && let Some(sum) = a.checked_add(*b)
        {
            return GroupOrder::from_u128(sum);
        }
        GroupOrder::from_big(&*self.big() + &*other.big())
    }
}

impl AddAssign<&GroupOrder> for GroupOrder {
    fn add_assign(&mut self, other: &GroupOrder) {
        *self = &*self + other;
    }
}

impl Sum for GroupOrder {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), |sum, term| &sum + &term)
    }
}

/// Multiplies partial products of like size, so that a million factors do not take quadratic time.
impl Product for GroupOrder {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        let mut pending: Vec<Self> = Vec::new();
        let mut current = Self::one();
        for factor in factors {
            current *= &factor;
            if current.to_u128().is_none() {
                while let Some(top) = pending.pop_if(|top| top.bits() < 2 * current.bits()) {
                    current *= &top;
                }
                pending.push(std::mem::take(&mut current));
            }
        }
        pending
            .iter()
            .rev()
            .fold(current, |product, part| &product * part)
    }
}

/// Decimal digits.
impl fmt::Display for GroupOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Small(value) => fmt::Display::fmt(value, f),
            Value::Large(value) => fmt::Display::fmt(value, f),
        }
    }
}

impl fmt::Debug for GroupOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads decimal digits, with no sign and no separators.
impl FromStr for GroupOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(offset) = text.bytes().position(|byte| !byte.is_ascii_digit()) {
            return Err(Error::NotADigit { offset });
        }
        let value = text.parse().map_err(|_| Error::NotADigit { offset: 0 })?;
        Ok(Self::from_big(value))
    }
}
