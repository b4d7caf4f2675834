//! Complete lists of the light words of a code, from information sets.

use super::words::{Alphabet, Word, places};

/// Lists the words of one code after another, with all their multiples.
pub(super) struct Lister {
    alphabet: Alphabet,
    /// A basis over the prime field.
    rows: Vec<Word>,
    /// The coordinates that are in no information set yet.
    unused: u64,
    /// A self-dual linear code has a second information set, the complement of the first.
    has_two_sets: bool,
    sets: [InformationSet; 2],
    ready: usize,
    words: Vec<Word>,
}

/// The sums of a reduced basis, by the number of pivot coordinates that they use. A sum that uses t
/// of them is nonzero in just those.
#[derive(Default)]
struct InformationSet {
    coordinates: u64,
    /// The layers one after another. Each is sorted by the last pivot coordinate used.
    sums: Vec<Word>,
    /// For each layer, where its sums with each last coordinate start, and where it ends.
    starts: Vec<usize>,
    layers: usize,
}

impl Lister {
    pub fn new(alphabet: Alphabet) -> Lister {
        Lister {
            alphabet,
            rows: Vec::new(),
            unused: 0,
            has_two_sets: alphabet != Alphabet::Pauli,
            sets: Default::default(),
            ready: 0,
            words: Vec::new(),
        }
    }

    /// Turns to the code with this basis, which is self-dual unless its letters are Paulis.
    pub fn load(&mut self, basis: &[Word]) {
        self.rows.clear();
        self.rows.extend(basis);
        if self.alphabet == Alphabet::Hermitian {
            (self.rows).extend(basis.iter().map(|&row| self.alphabet.scale(2, row)));
        }
        self.unused = (self.alphabet).support(basis.iter().fold(0, |all, row| all | row));
        self.ready = 0;
    }

    /// The nonzero words up to this weight.
    pub fn up_to(&mut self, weight: usize) -> &[Word] {
        self.words.clear();
        // A word with more than half of that weight in the first set has less in the second.
        let depths = match self.has_two_sets {
            true => [weight / 2, weight.saturating_sub(1) / 2],
            false => [weight, 0],
        };
        let alphabet = self.alphabet;
        for (index, depth) in depths.into_iter().enumerate() {
            if depth == 0 {
                break;
            }
            if self.ready == index {
                self.sets[index].reduce(alphabet, &mut self.rows, self.unused);
                self.unused &= !self.sets[index].coordinates;
                self.ready += 1;
            }
            let first = self.sets[0].coordinates;
            let is_new = |word| {
                index == 0 || (alphabet.support(word) & first).count_ones() as usize > depths[0]
            };
            for &word in self.sets[index].sums(alphabet, depth) {
                if alphabet.weight(word) <= weight && is_new(word) {
                    self.words.push(word);
                }
            }
        }
        &self.words
    }

    /// The least weight of a nonzero word, if there is one.
    pub fn distance(&mut self) -> Option<usize> {
        let lightest_row = self
            .rows
            .iter()
            .map(|&row| self.alphabet.weight(row))
            .min()?;
        (1..=lightest_row).find(|&weight| !self.up_to(weight).is_empty())
    }
}

impl InformationSet {
    /// Reduces the rows with pivots among the `allowed` coordinates, and makes the first layer.
    fn reduce(&mut self, alphabet: Alphabet, rows: &mut [Word], allowed: u64) {
        let (mut rank, mut ranks) = (0, [0; 64]);
        self.coordinates = 0;
        for at in places(allowed) {
            let before = rank;
            let bits = alphabet.cover(1 << at);
            if alphabet == Alphabet::Ternary {
                rank += usize::from(pivot_ternary(rows, rank, at));
            } else {
                for bit in places(bits) {
                    rank += usize::from(pivot_binary(rows, rank, bit));
                }
            }
            ranks[at] = (rank - before) as u8;
            self.coordinates |= u64::from(rank > before) << at;
            if rank == rows.len() {
                break;
            }
        }
        debug_assert_eq!(rank, rows.len());
        self.sums.clear();
        self.starts.clear();
        let mut row = 0;
        for at in places(self.coordinates) {
            self.starts.push(self.sums.len());
            self.sums.push(rows[row]);
            if ranks[at] == 2 {
                self.sums.extend([rows[row + 1], rows[row] ^ rows[row + 1]]);
            } else if alphabet == Alphabet::Ternary {
                self.sums.push(alphabet.scale(2, rows[row]));
            }
            row += usize::from(ranks[at]);
        }
        self.starts.push(self.sums.len());
        self.layers = 1;
    }

    /// The first `depth` layers.
    fn sums(&mut self, alphabet: Alphabet, depth: usize) -> &[Word] {
        let size = self.coordinates.count_ones() as usize;
        while self.layers < depth {
            let previous = (self.layers - 1) * (size + 1);
            for last in 0..size {
                self.starts.push(self.sums.len());
                for at in self.starts[last]..self.starts[last + 1] {
                    let (row, end) = (self.sums[at], self.sums.len());
                    let earlier = self.starts[previous]..self.starts[previous + last];
                    self.sums.extend_from_within(earlier);
                    for sum in &mut self.sums[end..] {
                        *sum = alphabet.add(*sum, row);
                    }
                }
            }
            self.starts.push(self.sums.len());
            self.layers += 1;
        }
        &self.sums[..self.starts[depth * (size + 1) - 1]]
    }
}

/// Makes row `rank` the only one with this bit, if it or a later row has it.
fn pivot_binary(rows: &mut [Word], rank: usize, bit: usize) -> bool {
    let Some(found) = rows[rank..].iter().position(|row| row >> bit & 1 == 1) else {
        return false;
    };
    rows.swap(rank, rank + found);
    let pivot = rows[rank];
    for row in rows.iter_mut() {
        *row ^= pivot & (*row >> bit & 1).wrapping_neg();
    }
    rows[rank] = pivot;
    true
}

/// The same for a ternary coordinate.
fn pivot_ternary(rows: &mut [Word], rank: usize, at: usize) -> bool {
    let (alphabet, letter) = (Alphabet::Ternary, |row| Alphabet::Ternary.letter(row, at));
    let Some(found) = rows[rank..].iter().position(|&row| letter(row) != 0) else {
        return false;
    };
    rows.swap(rank, rank + found);
    let pivot = alphabet.scale(3 - letter(rows[rank]), rows[rank]);
    for row in rows.iter_mut() {
        *row = alphabet.add(*row, alphabet.scale(letter(*row), pivot));
    }
    rows[rank] = pivot;
    true
}
