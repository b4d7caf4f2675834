//! Polynomials over a field, as far as it takes to find their simple factors.

use projcanon_refine::{GroupOrder, Monitor, Stopped, mix};

use crate::{Element, Field};

/// The coefficients from the constant term up, without zeros at the end.
pub(super) type Polynomial = Vec<Element>;

pub(super) struct Ring<'a> {
    field: &'a Field,
    draws: u64,
}

fn trimmed(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.pop_if(|x| *x == 0).is_some() {}
    polynomial
}

impl Ring<'_> {
    pub fn new(field: &Field) -> Ring<'_> {
        Ring { field, draws: 0 }
    }

    /// The next of a fixed sequence of lists of elements. Nothing that is found depends on it but the
    /// choice of maps.
    pub fn draw(&mut self, length: usize) -> Vec<Element> {
        let order = u64::from(self.field.order());
        self.draws += 1;
        (0..length as u64)
            .map(|index| (mix(self.draws << 32 | index) % order) as Element)
            .collect()
    }

    /// `x + c y`.
    fn add(&self, x: &[Element], c: Element, y: &[Element]) -> Polynomial {
        let mut sum = x.to_vec();
        sum.resize(x.len().max(y.len()), 0);
        self.field.add_scaled(&mut sum[..y.len()], c, y);
        trimmed(sum)
    }

    pub fn multiply(&self, x: &[Element], y: &[Element]) -> Polynomial {
        let mut product = vec![0; x.len() + y.len()];
        x.iter().enumerate().for_each(|(shift, &c)| {
            self.field
                .add_scaled(&mut product[shift..][..y.len()], c, y)
        });
        trimmed(product)
    }

    /// The quotient and the remainder.
    fn divide(&self, x: &[Element], y: &[Element]) -> (Polynomial, Polynomial) {
        let (field, mut rest) = (self.field, x.to_vec());
        let mut quotient = vec![0; (x.len() + 1).saturating_sub(y.len())];
        for (shift, c) in quotient.iter_mut().enumerate().rev() {
            *c = field
                .div(rest[shift + y.len() - 1], y[y.len() - 1])
                .expect("the divisor is trimmed");
            field.add_scaled(&mut rest[shift..][..y.len()], field.neg(*c), y);
        }
        (trimmed(quotient), trimmed(rest))
    }

    fn gcd(&self, x: &[Element], y: &[Element]) -> Polynomial {
        let (mut x, mut y) = (x.to_vec(), y.to_vec());
        while !y.is_empty() {
            (y, x) = (self.divide(&x, &y).1, y);
        }
        self.divide(&x, &x[x.len() - 1..]).0
    }

    fn power(&self, base: &[Element], exponent: u64, modulus: &[Element]) -> Polynomial {
        let times = |x: &[Element], y: &[Element]| self.divide(&self.multiply(x, y), modulus).1;
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(vec![1], |power, bit| {
                let square = times(&power, &power);
                if exponent >> bit & 1 == 1 {
                    times(&square, base)
                } else {
                    square
                }
            })
    }

    /// The number of units modulo an irreducible polynomial of this degree, if it fits a word.
    pub fn units(&self, degree: usize) -> Option<u64> {
        u64::try_from(u128::from(self.field.order()).checked_pow(degree as u32)? - 1).ok()
    }

    /// The irreducible factors that occur once, are not linear, and have a number of [`Self::units`].
    pub fn simple_factors(
        &mut self,
        polynomial: &[Element],
        monitor: &mut Monitor,
    ) -> Result<Vec<Polynomial>, Stopped> {
        let (mut rest, mut conjugate, mut factors) = (polynomial.to_vec(), vec![0, 1], Vec::new());
        for degree in 1.. {
            if rest.len() <= degree || self.units(degree).is_none() {
                break;
            }
            monitor.work(64 * rest.len() * rest.len())?;
            conjugate = self.power(&conjugate, self.field.order().into(), &rest);
            let all = self.gcd(&rest, &self.add(&conjugate, self.field.neg(1), &[0, 1]));
            rest = self.divide(&rest, &all).0;
            let mut repeated = self.gcd(&rest, &all);
            if degree > 1 {
                self.split(self.divide(&all, &repeated).0, degree, &mut factors);
            }
            while repeated.len() > 1 {
                rest = self.divide(&rest, &repeated).0;
                repeated = self.gcd(&rest, &repeated);
            }
        }
        Ok(factors)
    }

    /// Splits a product of distinct irreducible factors of one degree (Cantor and Zassenhaus).
    fn split(&mut self, product: Polynomial, degree: usize, factors: &mut Vec<Polynomial>) {
        while product.len() > degree + 1 {
            let (element, units) = (
                trimmed(self.draw(product.len() - 1)),
                self.units(degree).unwrap_or(0),
            );
            // Its trace, or its quadratic character less one, vanishes modulo about half of the factors.
            let test = match self.field.characteristic() {
                2 => (1..units.count_ones()).fold(element.clone(), |sum, _| {
                    self.add(&self.power(&sum, 2, &product), 1, &element)
                }),
                _ => self.add(
                    &self.power(&element, units / 2, &product),
                    self.field.neg(1),
                    &[1],
                ),
            };
            let part = self.gcd(&product, &test);
            if (2..product.len()).contains(&part.len()) {
                self.split(self.divide(&product, &part).0, degree, factors);
                return self.split(part, degree, factors);
            }
        }
        factors.extend((product.len() > 1).then_some(product));
    }

    /// An element that generates the units modulo one irreducible `factor` of `product`, and is 1
    /// modulo the others.
    pub fn primitive(&mut self, factor: &[Element], product: &[Element]) -> Polynomial {
        let (units, cofactor) = (
            self.units(factor.len() - 1).unwrap_or(0),
            self.divide(product, factor).0,
        );
        let primes = GroupOrder::from(units).factorization();
        loop {
            let multiple = self.draw(factor.len() - 1);
            let element = self.add(&[1], 1, &self.multiply(&cofactor, &multiple));
            let rest = self.divide(&element, factor).1;
            let needs = |&(prime, _): &(u64, u64)| self.power(&rest, units / prime, factor) != [1];
            if !rest.is_empty() && primes.prime_powers().iter().all(needs) {
                return element;
            }
        }
    }
}
