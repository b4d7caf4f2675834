//! The children of one isotropic code, and the cuts that are removable from each.
//!
//! The removable cuts are first those that lie in the most words of the least weight, and among
//! them the best by a hash of these and of slightly heavier words.

use projcanon::{CodeMap, Element, Matrix};

use super::Growth;
use super::light::Lister;
use super::words::{Alphabet, Cut, Word, places};
use crate::Error;
use crate::families::vectors::{Cosets, space_size};
use crate::families::{mix, rivals};

/// The weights, from the least upwards, whose words may rank the cuts of a stabilizer code.
const PAULI_WEIGHTS: usize = 3;
/// The same for self-dual codes, whose listings grow much faster.
const SELF_DUAL_WEIGHTS: usize = 2;
/// Listing the heavier words of a self-dual code costs more than a search, beyond this weight.
const MAX_SECOND_WEIGHT: usize = 8;
/// The number of a vector must fit 32 bits.
const MAX_PRODUCT_BITS: usize = 30;

/// Takes a child, the cut that was added, and the removable cuts.
type Offer<'a> = &'a mut dyn FnMut(Matrix, &Cut, &[Cut]) -> Result<(), Error>;

pub(super) struct Step<'a> {
    growth: &'a Growth,
    alphabet: Alphabet,
    generator: &'a Matrix,
    /// The length of the children.
    length: usize,
    /// The steps that are left after this one.
    left: usize,
    /// The coordinate of negative norm in the children, as a bit.
    negative: u64,
    /// Whether the parent's coordinate of negative norm becomes a triple.
    makes_triple: bool,
    added: Word,
    /// A word on the last coordinate whose product with `added` is 1.
    partner: Word,
    /// All cuts of a child.
    cuts: Vec<Word>,
    /// The parent's basis, on the children's coordinates.
    basis: Vec<Word>,
    lister: Lister,
}

impl<'a> Step<'a> {
    pub fn new(growth: &'a Growth, generator: &'a Matrix, step: usize) -> Self {
        let alphabet = growth.alphabet;
        let length = generator.columns() / alphabet.block() + 2 / alphabet.block();
        let is_ternary = alphabet == Alphabet::Ternary;
        let makes_triple = is_ternary && length.is_multiple_of(4);
        let last = 1 << (length - 1);
        let (added, partner) = match alphabet {
            Alphabet::Pauli => (alphabet.single(length - 1, 2), last),
            _ if makes_triple => (7 << (length - 3), last),
            Alphabet::Ternary => (3 << (length - 2), alphabet.scale(2, last)),
            _ => (3 << (length - 2), last),
        };
        let mut this = Step {
            growth,
            alphabet,
            generator,
            length,
            left: growth.steps - step - 1,
            negative: if is_ternary && !makes_triple { last } else { 0 },
            makes_triple,
            added,
            partner,
            cuts: Vec::new(),
            basis: Vec::new(),
            lister: Lister::new(alphabet),
        };
        this.cuts = this.all_cuts();
        let rows = alphabet.pack(generator);
        this.basis = rows.into_iter().map(|row| this.embed(row)).collect();
        this
    }

    fn all_cuts(&self) -> Vec<Word> {
        let (alphabet, length) = (self.alphabet, self.length);
        if alphabet == Alphabet::Pauli {
            let pauli = |at| alphabet.single(at / 3, 1 + (at % 3) as Element);
            return (0..3 * length).map(pauli).collect();
        }
        let mut words: Vec<Word> = (0..length).map(|at| alphabet.single(at, 1)).collect();
        for _ in 1..alphabet.weight(self.added) {
            for word in std::mem::take(&mut words) {
                for at in alphabet.support(word).ilog2() as usize + 1..length {
                    words.extend((1..alphabet.q()).map(|x| word | alphabet.single(at, x)));
                }
            }
        }
        words.retain(|&word| self.form(word, word) == 0);
        words
    }

    fn form(&self, a: Word, b: Word) -> Element {
        self.alphabet.form(a, b, self.negative)
    }

    /// A word of the parent's space in that of the children. A letter v of negative norm becomes
    /// (v, -v, 0), which has its norm and is orthogonal to the new cut and its partner.
    fn embed(&self, word: Word) -> Word {
        if !self.makes_triple {
            return word;
        }
        let letter = self.alphabet.letter(word, self.length - 3);
        word | (self.alphabet).single(self.length - 2, self.growth.field.neg(letter))
    }

    /// The least distance that a child needs. A word gains at most the weight of the cut in a step,
    /// and over F_3 at most 3 in two steps, since it gains at most 4 and stays a multiple of 3.
    fn needed_distance(&self) -> usize {
        let gain = match self.alphabet {
            Alphabet::Ternary => 3 * self.left.div_ceil(2),
            _ => self.alphabet.weight(self.added) * self.left,
        };
        self.growth.distance.saturating_sub(gain)
    }

    pub fn run(mut self, group: &[CodeMap], offer: Offer) -> Result<(), Error> {
        let (alphabet, growth) = (self.alphabet, self.growth);
        let mut child = self.basis.clone();
        child.push(self.added);
        self.judge(&child, None, offer)?;

        let cosets = self.cosets()?;
        let dimension = cosets.free.len();
        let (distance, conditions) = self.conditions();
        if distance.is_some_and(|distance| distance < self.needed_distance()) {
            return Ok(());
        }
        let mut open = vec![true; space_size(&growth.field, dimension)];
        self.restrict(&cosets, &conditions, &mut open)?;
        if !open.contains(&true) {
            return Ok(());
        }
        let tables = cosets.tables(&growth.vectors, group)?;
        for mut coset in growth.vectors.orbits(open, &tables) {
            let (q, mut word) = (u32::from(alphabet.q()), 0);
            for &column in &cosets.free {
                word |= alphabet.in_column(column, (coset % q) as Element);
                coset /= q;
            }
            if self.glue(self.embed(word), &mut child) {
                self.judge(&child, distance, offer)?;
            }
        }
        Ok(())
    }

    /// The cosets that give different children. Turning a new triple round adds the parent's
    /// coordinate of negative norm to a coset.
    fn cosets(&self) -> Result<Cosets, Error> {
        if !self.makes_triple {
            return Ok(Cosets::new(self.generator));
        }
        let mut basis = self.generator.clone();
        let unit = (1..=basis.columns()).map(|at| Element::from(at == basis.columns()));
        basis.push_row(&unit.collect::<Vec<_>>())?;
        basis.reduce();
        Ok(Cosets::new(&basis))
    }

    /// The least weight that a child must have for the new cut to be removable, where that is known,
    /// and the words of the parent that must not be orthogonal to the coset.
    ///
    /// If every cut may be removed, the best lies in a lightest word of the child, and leaves a word
    /// that is lighter by its own weight. No word of the parent gains more than that. So the least
    /// weight grows by just that much, and each lightest word of the parent must gain it.
    fn conditions(&mut self) -> (Option<usize>, Vec<Word>) {
        if self.alphabet == Alphabet::Ternary || self.growth.logical > 0 {
            return (None, Vec::new());
        }
        self.lister.load(&self.basis);
        let Some(least) = self.lister.distance() else {
            return (None, Vec::new());
        };
        let lightest = self.lister.up_to(least).to_vec();
        (Some(least + self.alphabet.weight(self.added)), lightest)
    }

    /// Closes the cosets that are orthogonal to one of the words, or cannot give a child.
    fn restrict(&self, cosets: &Cosets, words: &[Word], open: &mut [bool]) -> Result<(), Error> {
        let (alphabet, vectors) = (self.alphabet, &self.growth.vectors);
        let mut words = words.to_vec();
        if alphabet == Alphabet::Binary && self.length > 2 {
            // The coset must be odd.
            words.push(u64::MAX >> (66 - self.length));
        }
        // The products with several words are the digits of one number, and are tested at once.
        let bits = alphabet.q().ilog2() as usize;
        for words in words.chunks(MAX_PRODUCT_BITS / bits) {
            let table = vectors.table(cosets.free.len(), |name| {
                let entries = cosets.free.iter().zip(name);
                let coset = entries.fold(0, |word, (&at, &x)| word | alphabet.in_column(at, x));
                Ok(words.iter().map(|&word| self.form(coset, word)).collect())
            })?;
            let ones = vectors.number(&vec![1; words.len()]);
            for (coset, open) in (0..).zip(open.iter_mut()) {
                let products = vectors.image(&table, coset);
                *open &= (products | products >> (bits - 1)) & ones == ones;
            }
        }
        Ok(())
    }

    /// Writes the basis of the child for a coset, if there is one.
    fn glue(&self, coset: Word, child: &mut Vec<Word>) -> bool {
        let (alphabet, field) = (self.alphabet, &self.growth.field);
        let plus_cut = |word, c| alphabet.add(word, alphabet.scale(c, self.added));
        let mut choices = (0..alphabet.q()).map(|c| plus_cut(coset | self.partner, c));
        let Some(glue) = choices.find(|&word| self.form(word, word) == 0) else {
            return false;
        };
        child.clear();
        let orthogonal = |&row| plus_cut(row, field.neg(self.form(row, glue)));
        child.extend(self.basis.iter().map(orthogonal).chain([glue]));
        true
    }

    /// Offers a child if it passes the filter and the new cut is removable, for which its least
    /// weight must be `expected` where that is given.
    fn judge(
        &mut self,
        child: &[Word],
        expected: Option<usize>,
        offer: Offer,
    ) -> Result<(), Error> {
        let alphabet = self.alphabet;
        let is_singly_even = |&row| !alphabet.weight(row).is_multiple_of(4);
        if self.growth.doubly_even && self.left == 0 && child.iter().any(is_singly_even) {
            return Ok(());
        }
        self.lister.load(child);
        let Some(least) = expected.or_else(|| self.lister.distance()) else {
            return Ok(());
        };
        if self.growth.logical == 0 && least < self.needed_distance() {
            return Ok(());
        }
        let Some(rivals) = self.removable(child, least) else {
            return Ok(());
        };
        let generator = alphabet.unpack(&self.growth.field, child, self.length);
        if self.growth.logical > 0 && self.has_light_logical_operator(&generator) {
            return Ok(());
        }
        let rivals: Vec<Cut> = rivals.into_iter().map(|cut| Cut(cut, alphabet)).collect();
        offer(generator, &Cut(self.added, alphabet), &rivals)
    }

    /// The removable cuts of the loaded child, if the new one is among them and no word is lighter
    /// than `least`.
    fn removable(&mut self, child: &[Word], least: usize) -> Option<Vec<Word>> {
        let alphabet = self.alphabet;
        let words = self.lister.up_to(least);
        if words.iter().any(|&word| alphabet.weight(word) < least) {
            return None;
        }
        // Each row of a stabilizer code commutes with a cut that is a word or a logical operator.
        let is_logical = |cut| {
            let commutes = |&row| alphabet.form(row, cut, 0) == 0;
            self.growth.logical > 0 && child.iter().all(commutes) && !words.contains(&cut)
        };
        let reached = words.iter().fold(0, |all, word| all | word);
        let count = |cut| match cut & !reached {
            0 => through(alphabet, words, cut).count(),
            _ => 0,
        };
        let cuts = self.cuts.iter().copied().filter(|&cut| !is_logical(cut));
        let mut cuts = rivals(cuts, self.added, count)?;

        let (stride, weights, heaviest) = match alphabet {
            Alphabet::Pauli => (1, PAULI_WEIGHTS, usize::MAX),
            Alphabet::Ternary => (3, SELF_DUAL_WEIGHTS, MAX_SECOND_WEIGHT),
            _ => (2, SELF_DUAL_WEIGHTS, MAX_SECOND_WEIGHT),
        };
        for weight in (least..=heaviest.max(least)).step_by(stride).take(weights) {
            if cuts.len() > 1 {
                cuts = refine(alphabet, self.lister.up_to(weight), cuts, self.added)?;
            }
        }
        Some(cuts)
    }

    /// Whether the loaded stabilizer code has a logical operator below the distance it needs.
    fn has_light_logical_operator(&mut self, generator: &Matrix) -> bool {
        let Some(weight @ 1..) = self.needed_distance().checked_sub(1) else {
            return false;
        };
        let stabilizers = self.lister.up_to(weight).len();
        let mut commuting = self.alphabet.pack(&generator.kernel());
        for row in &mut commuting {
            *row = row.rotate_left(32);
        }
        self.lister.load(&commuting);
        self.lister.up_to(weight).len() > stabilizers
    }
}

/// The places in `words` of those that agree with the cut wherever it is not zero.
fn through(alphabet: Alphabet, words: &[Word], cut: Word) -> impl Iterator<Item = usize> {
    let cover = alphabet.cover(cut);
    let agree = move |(at, word)| (word & cover == cut).then_some(at);
    words.iter().copied().enumerate().filter_map(agree)
}

/// Ranks the cuts by a hash of the words through them and through their coordinates. A coordinate
/// is marked by the weights of its words, and a word by the marks of its coordinates.
fn refine(alphabet: Alphabet, words: &[Word], cuts: Vec<Word>, added: Word) -> Option<Vec<Word>> {
    let mut marks = [0u64; 64];
    for &word in words {
        let mark = mix(alphabet.weight(word) as u64);
        for at in places(alphabet.support(word)) {
            marks[at] = marks[at].wrapping_add(mark);
        }
    }
    marks[..alphabet.max_length()]
        .iter_mut()
        .for_each(|mark| *mark = mix(*mark));
    let mark = |word| {
        let coordinates = places(alphabet.support(word));
        mix(coordinates.fold(0, |sum, at| marks[at].wrapping_add(sum)))
    };
    let hashes: Vec<u64> = words.iter().map(|&word| mark(word)).collect();
    let score =
        |cut| through(alphabet, words, cut).fold(mark(cut), |sum, at| hashes[at].wrapping_add(sum));
    rivals(cuts, added, score)
}
