//! Prime factors of orders: trial division, then Pollard's rho on what fits a machine word.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigUint;

use super::GroupOrder;
use super::deferred::Factor;

/// Every prime below this is tried. It exceeds the characteristic of every supported field.
const TRIAL_BOUND: u64 = 1 << 16;

/// A product of prime powers, and possibly a cofactor that was too costly to split.
///
/// Every listed prime is proved prime and has its full exponent. The factorization is complete
/// for every positive number below 2^64 and for products of factorials. The order of a large
/// linear group can leave a cofactor, which is then above 2^64 and has no prime factor below 2^16.
///
/// ```
/// use projcanon_partition::GroupOrder;
///
/// let factorization = GroupOrder::from(7920).factorization();
/// assert_eq!(factorization.prime_powers(), [(2, 4), (3, 2), (5, 1), (11, 1)]);
/// assert_eq!(factorization.cofactor(), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    prime_powers: Vec<(u64, u64)>,
    cofactor: Option<GroupOrder>,
}

impl Factorization {
    pub(super) fn of(mut rest: BigUint) -> Self {
        let mut prime_powers = Vec::new();
        // Past the bound, go on while primes keep turning up: between a prime and its double lies
        // another, so this follows a factorial to its end.
        let mut bound = TRIAL_BOUND;
        let mut candidate = 2;
        while candidate < bound && rest.bits() > 64 {
            if is_prime(candidate) {
                let exponent = remove_powers(&mut rest, &BigUint::from(candidate));
                if exponent > 0 {
                    prime_powers.push((candidate, exponent));
                    bound = bound.max(2 * candidate);
                }
            }
            candidate += 1;
        }
        let cofactor = match u64::try_from(&rest) {
            Ok(word @ 1..) => {
                let mut primes = Vec::new();
                split(word, &mut primes);
                primes.sort_unstable();
                let runs = primes.chunk_by(u64::eq);
                prime_powers.extend(runs.map(|run| (run[0], run.len() as u64)));
                None
            }
            _ => Some(GroupOrder::from_big(rest)),
        };
        Self {
            prime_powers,
            cofactor,
        }
    }

    /// The factorization of a product, if each factor's own is complete. That of a factorial takes no
    /// division of a large number.
    pub(super) fn of_powers(powers: &[(Factor, u64)]) -> Option<Self> {
        let mut exponents = BTreeMap::new();
        for (factor, times) in powers {
            let mut add = |(prime, exponent): (u64, u64)| {
                *exponents.entry(prime).or_insert(0) += exponent * times
            };
            match *factor {
                Factor::Factorial(n) => {
                    let multiples =
                        |p| std::iter::successors(Some(n / p), move |&m| (m > 0).then_some(m / p));
                    (2..=n)
                        .filter(|&p| is_prime(p))
                        .for_each(|p| add((p, multiples(p).sum())));
                }
                Factor::Number(ref number) => {
                    let own =
                        Some(Self::of(number.clone())).filter(|own| own.cofactor.is_none())?;
                    own.prime_powers.into_iter().for_each(add);
                }
                Factor::QFactorial { .. } => return None,
            }
        }
        Some(Self {
            prime_powers: exponents.into_iter().collect(),
            cofactor: None,
        })
    }

    /// The pairs of a prime and its exponent, by increasing prime.
    pub fn prime_powers(&self) -> &[(u64, u64)] {
        &self.prime_powers
    }

    /// What the prime powers leave over, unless that is 1. It may be prime or composite.
    pub fn cofactor(&self) -> Option<&GroupOrder> {
        self.cofactor.as_ref()
    }
}

/// Such as `2^4 * 3^2 * 5 * 11`. A cofactor comes last, in square brackets.
impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for &(prime, exponent) in &self.prime_powers {
            write!(f, "{separator}{prime}")?;
            if exponent > 1 {
                write!(f, "^{exponent}")?;
            }
            separator = " * ";
        }
        match &self.cofactor {
            Some(cofactor) => write!(f, "{separator}[{cofactor}]"),
            None if self.prime_powers.is_empty() => f.write_str("1"),
            None => Ok(()),
        }
    }
}

/// Divides a positive `value` by `divisor` as often as possible, and returns how often. Removing
/// the powers of the square first keeps the number of divisions logarithmic in the answer.
fn remove_powers(value: &mut BigUint, divisor: &BigUint) -> u64 {
    let divide = |value: &mut BigUint| {
        let exact = (&*value % divisor).bits() == 0;
        if exact {
            *value /= divisor;
        }
        exact
    };
    if !divide(value) {
        return 0;
    }
    1 + 2 * remove_powers(value, &(divisor * divisor)) + u64::from(divide(value))
}

/// The Miller-Rabin test with these bases makes no mistake below 2^64.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

fn multiply_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64
}

/// For `n` at least 2.
fn is_prime(n: u64) -> bool {
    if let Some(&prime) = SMALL_PRIMES.iter().find(|&&prime| n.is_multiple_of(prime)) {
        return n == prime;
    }
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    let square = |x| multiply_add(x, x, 0, n);
    SMALL_PRIMES.iter().all(|&base| {
        let start = (0..=odd.ilog2())
            .rev()
            .fold(1, |x, bit| match odd >> bit & 1 {
                0 => square(x),
                _ => multiply_add(square(x), base, 0, n),
            });
        let squares = std::iter::successors(Some(start), |&x| Some(square(x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Appends the prime factors of a positive `n`, with repetitions.
fn split(n: u64, primes: &mut Vec<u64>) {
    if n == 1 {
        return;
    }
    if is_prime(n) {
        return primes.push(n);
    }
    let small = SMALL_PRIMES
        .into_iter()
        .find(|&prime| n.is_multiple_of(prime));
    let divisor = small.unwrap_or_else(|| proper_divisor(n));
    split(divisor, primes);
    split(n / divisor, primes);
}

/// Pollard's rho, for a composite `n`.
fn proper_divisor(n: u64) -> u64 {
    let mut shift = 0;
    loop {
        shift += 1;
        let step = |x| multiply_add(x, x, shift, n);
        let (mut slow, mut fast, mut divisor) = (2, 2, 1);
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = gcd(slow.abs_diff(fast), n);
        }
        if divisor != n {
            return divisor;
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
