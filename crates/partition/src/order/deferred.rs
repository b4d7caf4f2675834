//! Orders too large to multiply out in passing. They stay products until their value is asked for,
//! so that a search with a time limit never waits for one.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::{GroupOrder, Value};

/// Products of up to about so many bits are computed at once.
pub(super) const EAGER_BITS: u64 = 1 << 15;

/// A positive number.
#[derive(Clone)]
pub(super) enum Factor {
    Number(BigUint),
    Factorial(u64),
    /// (q - 1)(q^2 - 1)...(q^top - 1), for q at least 2.
    QFactorial {
        top: u64,
        q: u64,
    },
}

/// A product of powers that exceeds `u128::MAX`.
#[derive(Clone)]
pub(super) struct Deferred {
    pub powers: Vec<(Factor, u64)>,
    value: OnceLock<BigUint>,
}

impl Deferred {
    pub fn order(powers: Vec<(Factor, u64)>) -> GroupOrder {
        let value = OnceLock::new();
        GroupOrder(Value::Deferred(Box::new(Deferred { powers, value })))
    }

    pub fn value(&self) -> &BigUint {
        self.value.get_or_init(|| multiply_out(&self.powers))
    }
}

impl GroupOrder {
    /// A positive order as a product of powers.
    pub(super) fn into_powers(self) -> Vec<(Factor, u64)> {
        match self.0 {
            Value::Small(value) => vec![(Factor::Number(value.into()), 1)],
            Value::Large(value) => vec![(Factor::Number(value), 1)],
            Value::Deferred(deferred) => deferred.powers,
        }
    }
}

/// Appends a power. Small numbers join the one before them, so that the list stays short.
pub(super) fn append(powers: &mut Vec<(Factor, u64)>, power: (Factor, u64)) {
    match (powers.last_mut(), power) {
        (Some((Factor::Number(last), 1)), (Factor::Number(new), 1))
            if last.bits() + new.bits() < EAGER_BITS =>
        {
            *last *= new
        }
        (_, power) => powers.push(power),
    }
}

pub(super) fn multiply_out(powers: &[(Factor, u64)]) -> BigUint {
    product(powers.iter().map(|(factor, exponent)| match *factor {
        Factor::Number(ref number) => power(number, *exponent),
        Factor::Factorial(n) => power(&factorial(n), *exponent),
        Factor::QFactorial { top, q } => {
            let terms = (1..=top).map(|i| power(&q.into(), i) - 1u8);
            power(&product(terms), *exponent)
        }
    }))
}

fn factorial(n: u64) -> BigUint {
    // Runs of factors are multiplied in one word first.
    let mut factors = (2..=n).peekable();
    product(std::iter::from_fn(|| {
        let mut run = factors.next()?;
        while let Some(factor) = factors.next_if(|&factor| run.checked_mul(factor).is_some()) {
            run *= factor;
        }
        Some(run.into())
    }))
}

fn power(base: &BigUint, exponent: u64) -> BigUint {
    let twos = base.trailing_zeros().unwrap_or(0);
    num_traits::Pow::pow(base >> twos, exponent) << (u128::from(twos) * u128::from(exponent))
}

/// Multiplies partial products of like size, so that a million factors do not take quadratic time.
fn product(factors: impl Iterator<Item = BigUint>) -> BigUint {
    let (mut pending, mut twos) = (Vec::<BigUint>::new(), 0);
    for mut current in factors {
        let zeros = current.trailing_zeros().unwrap_or(0);
        (current, twos) = (current >> zeros, twos + zeros);
        while let Some(top) = pending.pop_if(|top| top.bits() < 2 * current.bits()) {
            current *= top;
        }
        pending.push(current);
    }
    pending.into_iter().rev().product::<BigUint>() << twos
}
