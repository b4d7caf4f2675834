//! Arithmetic on each layout. Elements have the numbers that the Conway field gives them.

use projcanon_gf::{Element, Field};

use super::{Arithmetic, Planes};

/// F_2.
#[derive(Clone, Copy)]
pub struct Binary<'a>(pub &'a Field);

/// F_3: the planes mark the entries 1 and 2.
#[derive(Clone, Copy)]
pub struct Ternary<'a>(pub &'a Field);

/// F_4: the planes hold the coefficients of 1 and of ω, where ω² = ω + 1.
#[derive(Clone, Copy)]
pub struct Quaternary<'a>(pub &'a Field);

/// Any field, through its tables.
#[derive(Clone, Copy)]
pub struct General<'a>(pub &'a Field);

impl Arithmetic for Binary<'_> {
    type Word = u64;
    const BINARY: bool = true;

    #[inline]
    fn field(&self) -> &Field {
        self.0
    }
    #[inline]
    fn sum(self, a: u64, b: u64) -> u64 {
        a ^ b
    }
    #[inline]
    fn product(self, a: u64, b: u64) -> u64 {
        a & b
    }
    #[inline]
    fn add(self, x: Element, y: Element) -> Element {
        x ^ y
    }
    #[inline]
    fn mul(self, x: Element, y: Element) -> Element {
        x & y
    }
    #[inline]
    fn total(self, word: u64) -> Element {
        (word.count_ones() & 1) as Element
    }
    #[inline]
    fn neg(self, x: Element) -> Element {
        x
    }
    #[inline]
    fn inv(self, _: Element) -> Element {
        1
    }
}

impl Arithmetic for Ternary<'_> {
    type Word = Planes;

    #[inline]
    fn field(&self) -> &Field {
        self.0
    }
    #[inline]
    fn sum(self, [a1, a2]: Planes, [b1, b2]: Planes) -> Planes {
        let unequal = (a1 | b2) ^ (a2 | b1);
        [(a2 | b2) ^ unequal, (a1 | b1) ^ unequal]
    }
    #[inline]
    fn product(self, [a1, a2]: Planes, [b1, b2]: Planes) -> Planes {
        [a1 & b1 | a2 & b2, a1 & b2 | a2 & b1]
    }
    #[inline]
    fn total(self, [ones, twos]: Planes) -> Element {
        ((ones.count_ones() + 2 * twos.count_ones()) % 3) as Element
    }
    #[inline]
    fn neg(self, x: Element) -> Element {
        (x >> 1 | x << 1) & 3
    }
    #[inline]
    fn inv(self, x: Element) -> Element {
        x
    }
}

impl Arithmetic for Quaternary<'_> {
    type Word = Planes;

    #[inline]
    fn field(&self) -> &Field {
        self.0
    }
    #[inline]
    fn sum(self, a: Planes, b: Planes) -> Planes {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }
    #[inline]
    fn product(self, [a0, a1]: Planes, [b0, b1]: Planes) -> Planes {
        [a0 & b0 ^ a1 & b1, a0 & b1 ^ a1 & (b0 ^ b1)]
    }
    #[inline]
    fn total(self, [low, high]: Planes) -> Element {
        (low.count_ones() & 1 | (high.count_ones() & 1) << 1) as Element
    }
    #[inline]
    fn conjugate_word(self, [low, high]: Planes, exponent: u32) -> Planes {
        [if exponent == 0 { low } else { low ^ high }, high]
    }
    #[inline]
    fn neg(self, x: Element) -> Element {
        x
    }
    #[inline]
    fn inv(self, x: Element) -> Element {
        x ^ x >> 1
    }
}

impl Arithmetic for General<'_> {
    type Word = Element;

    #[inline]
    fn field(&self) -> &Field {
        self.0
    }
    #[inline]
    fn sum(self, a: Element, b: Element) -> Element {
        self.0.add(a, b)
    }
    #[inline]
    fn product(self, a: Element, b: Element) -> Element {
        self.0.mul(a, b)
    }
    #[inline]
    fn total(self, word: Element) -> Element {
        word
    }
    #[inline]
    fn conjugate_word(self, word: Element, exponent: u32) -> Element {
        self.0.frobenius(word, exponent)
    }
    #[inline]
    fn neg(self, x: Element) -> Element {
        self.0.neg(x)
    }
    #[inline]
    fn inv(self, x: Element) -> Element {
        self.0.inv(x).expect("only nonzero elements are inverted")
    }
    #[inline]
    fn add_scaled(self, target: &mut [Element], c: Element, source: &[Element]) {
        self.0.add_scaled(target, c, source);
    }
    #[inline]
    fn scale(self, target: &mut [Element], c: Element) {
        self.0.scale(target, c);
    }
    #[inline]
    fn conjugate_vector(self, target: &mut [Element], exponent: u32) {
        if exponent != 0 {
            self.0.apply_frobenius(target, exponent);
        }
    }
    #[inline]
    fn dot(self, a: &[Element], b: &[Element]) -> Element {
        self.0.dot(a, b)
    }
}
