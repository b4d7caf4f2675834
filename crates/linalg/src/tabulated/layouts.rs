//! Packed rows that can be added.

use projcanon_gf::{Element, Field};

use crate::binary::{self, WORD};
use crate::packed::{Arithmetic, Planes, Word};

/// The index of an entry's word, and where it lies in that word.
pub(super) type Place = (usize, u32);

pub(super) trait Layout {
    type Word: Copy + Default;

    /// The entries in a word.
    fn lanes(&self) -> usize;
    fn place(&self, column: usize) -> Place;
    fn entry(&self, row: &[Self::Word], place: Place) -> Element;
    fn add(&self, target: &mut [Self::Word], source: &[Self::Word]);
    fn pack(&self, entries: &[Element], row: &mut [Self::Word]);
    fn unpack(&self, row: &[Self::Word], entries: &mut [Element]);
}

/// F_3 or F_4 in two planes of bits.
pub(super) struct Planar<A>(pub(super) A);

impl<A: Arithmetic<Word = Planes>> Layout for Planar<A> {
    type Word = Planes;

    fn lanes(&self) -> usize {
        WORD
    }

    fn place(&self, column: usize) -> Place {
        (column / WORD, (column % WORD) as u32)
    }

    #[inline(always)]
    fn entry(&self, row: &[Planes], (word, lane): Place) -> Element {
        row[word].lane(lane as usize)
    }

    #[inline(always)]
    fn add(&self, target: &mut [Planes], source: &[Planes]) {
        for (y, &x) in target.iter_mut().zip(source) {
            *y = self.0.sum(*y, x);
        }
    }

    fn pack(&self, entries: &[Element], row: &mut [Planes]) {
        for (word, entries) in row.iter_mut().zip(entries.chunks(WORD)) {
            *word = [0, 1].map(|plane| binary::gather(entries, plane));
        }
    }

    fn unpack(&self, row: &[Planes], entries: &mut [Element]) {
        /// Moves the bits 0 to 3 to the bits 0, 16, 32 and 48.
        fn spread(bits: u64) -> u64 {
            ((bits & 15) * (1 | 1 << 15 | 1 << 30 | 1 << 45)) & 0x0001_0001_0001_0001
        }
        for (&word, entries) in row.iter().zip(entries.chunks_mut(WORD)) {
            let (fours, rest) = entries.as_chunks_mut::<4>();
            for (index, four) in fours.iter_mut().enumerate() {
                let [low, high] = word.map(|plane| spread(plane >> (4 * index)));
                *four = [0, 16, 32, 48].map(|shift| ((low | high << 1) >> shift) as Element);
            }
            for (lane, x) in (4 * fours.len()..).zip(rest) {
                *x = word.lane(lane);
            }
        }
    }
}

/// Any field, with the coefficients of each entry side by side in a word. A coefficient takes one
/// bit in characteristic 2, and otherwise has room for the sum of two.
pub(super) struct Digits {
    characteristic: u64,
    digit_bits: u32,
    lane_bits: u32,
    /// The lowest bit of every digit.
    ones: u64,
    /// Over an odd extension field, the lane of each element.
    spelling: Vec<u32>,
    /// And the part of an element that each value of the lower and of the upper digits stands for.
    meaning: [Vec<Element>; 2],
    lower_bits: u32,
}

impl Digits {
    pub(super) fn new(field: &Field) -> Digits {
        let (p, r) = (field.characteristic(), field.degree());
        let digit_bits = if p == 2 { 1 } else { p.ilog2() + 2 };
        let (lane_bits, lower) = (digit_bits * r, r.div_ceil(2));
        let digits = 0..u64::BITS / lane_bits * r;
        let mut layout = Digits {
            characteristic: p.into(),
            digit_bits,
            lane_bits,
            ones: digits.map(|digit| 1 << (digit * digit_bits)).sum(),
            spelling: Vec::new(),
            meaning: Default::default(),
            lower_bits: lower * digit_bits,
        };
        if p != 2 && r > 1 {
            layout.spelling.push(0);
            for x in 1..field.order() {
                let higher = layout.spelling[(x / p) as usize];
                layout.spelling.push((higher << digit_bits) | (x % p));
            }
            layout.meaning = [1, p.pow(lower)].map(|unit| {
                let mut meaning = vec![0; 1 << layout.lower_bits];
                for x in 0..p.pow(lower).min(field.order() / unit) {
                    meaning[layout.spelling[x as usize] as usize] = (x * unit) as Element;
                }
                meaning
            });
        }
        layout
    }

    /// The element in the lowest lane.
    #[inline(always)]
    fn element(&self, word: u64) -> Element {
        let lane = (word & ((1 << self.lane_bits) - 1)) as usize;
        if self.spelling.is_empty() {
            return lane as Element;
        }
        let [lower, upper] = &self.meaning;
        lower[lane & (lower.len() - 1)] + upper[lane >> self.lower_bits]
    }
}

impl Layout for Digits {
    type Word = u64;

    fn lanes(&self) -> usize {
        (u64::BITS / self.lane_bits) as usize
    }

    fn place(&self, column: usize) -> Place {
        let lane = (column % self.lanes()) as u32;
        (column / self.lanes(), lane * self.lane_bits)
    }

    #[inline(always)]
    fn entry(&self, row: &[u64], (word, shift): Place) -> Element {
        self.element(row[word] >> shift)
    }

    #[inline(always)]
    fn add(&self, target: &mut [u64], source: &[u64]) {
        if self.characteristic == 2 {
            return binary::add(target, source);
        }
        // With the bias, the top bit of a digit is set exactly if the sum has reached p.
        let top = self.digit_bits - 1;
        let (tops, moduli) = (
            self.ones << top,
            self.ones.wrapping_mul(self.characteristic),
        );
        let bias = tops.wrapping_sub(moduli);
        for (y, &x) in target.iter_mut().zip(source) {
            let sum = y.wrapping_add(x);
            let reached = sum.wrapping_add(bias) & tops;
            *y = sum.wrapping_sub(reached.wrapping_sub(reached >> top) & moduli);
        }
    }

    fn pack(&self, entries: &[Element], row: &mut [u64]) {
        let lane = |&x: &Element| {
            self.spelling
                .get(usize::from(x))
                .map_or(x.into(), |&lane| lane)
        };
        for (word, entries) in row.iter_mut().zip(entries.chunks(self.lanes())) {
            let lanes = entries.iter().map(lane);
            *word = lanes.rfold(0, |word, lane| word << self.lane_bits | u64::from(lane));
        }
    }

    fn unpack(&self, row: &[u64], entries: &mut [Element]) {
        for (mut word, entries) in row.iter().copied().zip(entries.chunks_mut(self.lanes())) {
            for x in entries {
                (*x, word) = (self.element(word), word >> self.lane_bits);
            }
        }
    }
}
