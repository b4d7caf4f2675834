//! Seeded objects and maps. The fixtures rest on them, so they depend on no other crate's generator.

use projcanon::{
    AdditiveCode, Canonical, Canonize, CodeMap, Element, Equivalence, Field, LinearCode, Matrix,
    MatrixCode, Object, ObjectMap, Permutation, SemilinearMap, Subspace, SubspaceSequence,
};
use projcanon_partition::LabeledBranching;

pub const GROUPS: [Equivalence; 3] = [
    Equivalence::Semilinear,
    Equivalence::Linear,
    Equivalence::Permutation,
];

pub fn field(q: u32) -> Field {
    Field::new(q).unwrap()
}

pub fn linear<const N: usize>(q: u32, rows: &[[Element; N]]) -> LinearCode {
    LinearCode::from_rows(&field(q), rows).unwrap()
}

pub fn matrix<const N: usize>(q: u32, rows: &[[Element; N]]) -> Matrix {
    Matrix::from_rows(&field(q), rows).unwrap()
}

/// Fields with moduli other than Conway's. Those of orders 9 and 16 are not primitive.
pub fn custom_fields() -> [Field; 3] {
    [
        Field::with_modulus(8, &[1, 0, 1, 1]).unwrap(),
        Field::with_modulus(9, &[1, 0, 1]).unwrap(),
        Field::with_modulus(16, &[1, 1, 1, 1, 1]).unwrap(),
    ]
}

/// A linear congruential generator, of which only the high bits are used.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    pub fn matrix(&mut self, field: &Field, rows: usize, columns: usize) -> Matrix {
        let q = field.order() as usize;
        Matrix::from_fn(field, rows, columns, |_, _| self.below(q) as Element)
    }

    pub fn invertible(&mut self, field: &Field, k: usize) -> Matrix {
        let mut candidates = std::iter::repeat_with(|| self.matrix(field, k, k));
        candidates.find(|matrix| matrix.rank() == k).unwrap()
    }

    pub fn permutation(&mut self, n: usize) -> Permutation {
        let mut images: Vec<u32> = (0..n as u32).collect();
        (0..n).for_each(|i| images.swap(i, self.below(i + 1)));
        Permutation::from_images(images).unwrap()
    }

    pub fn linear(&mut self, field: &Field, n: usize, k: usize) -> LinearCode {
        LinearCode::new(self.matrix(field, k, n)).unwrap()
    }

    pub fn additive(&mut self, field: &Field, n: usize, s: usize, k: usize) -> AdditiveCode {
        AdditiveCode::new(self.matrix(field, k, n * s), s).unwrap()
    }

    /// Each multiset is given by the number of spanning vectors of each of its members.
    pub fn subspaces(&mut self, field: &Field, k: usize, shape: &[&[usize]]) -> SubspaceSequence {
        let mut member = |&rows| Subspace::span(self.matrix(field, rows, k));
        let multisets = shape
            .iter()
            .map(|rows| rows.iter().map(&mut member).collect());
        SubspaceSequence::new(field, k, multisets.collect::<Vec<Vec<_>>>()).unwrap()
    }

    fn frobenius(&mut self, field: &Field, group: Equivalence) -> u32 {
        match group {
            Equivalence::Semilinear => self.below(field.degree() as usize) as u32,
            _ => 0,
        }
    }

    pub fn code_map(&mut self, field: &Field, n: usize, s: usize, group: Equivalence) -> CodeMap {
        let permutation = self.permutation(n);
        if group == Equivalence::Permutation {
            return CodeMap::from_permutation(field, s, permutation).unwrap();
        }
        let blocks = (0..n).flat_map(|_| self.invertible(field, s).to_rows().concat());
        let blocks: Vec<Element> = blocks.collect();
        CodeMap::new(field, s, permutation, blocks, self.frobenius(field, group)).unwrap()
    }

    /// An element of the object's acting group.
    pub fn map(&mut self, object: &Object) -> ObjectMap {
        let (field, group) = (object.field(), object.equivalence());
        match object {
            Object::Linear(code) => self.code_map(field, code.length(), 1, group).into(),
            Object::Additive(code) => {
                (self.code_map(field, code.length(), code.block_size(), group)).into()
            }
            Object::Subspaces(sequence) => {
                let matrix = self.invertible(field, sequence.ambient_dimension());
                let map = SemilinearMap::new(matrix, self.frobenius(field, group));
                map.unwrap().into()
            }
            _ => unreachable!("there are three kinds"),
        }
    }

    /// An equivalent object, with the members of each multiset shuffled.
    pub fn image(&mut self, object: &Object) -> Object {
        let image = object.image(&self.map(object)).unwrap();
        let Object::Subspaces(sequence) = &image else {
            return image;
        };
        let members: Vec<Subspace> = sequence.members().collect();
        let shuffled = (sequence.multisets())
            .map(|range| self.permutation(range.len()).permute(&members[range]));
        let shuffled = SubspaceSequence::new(image.field(), sequence.ambient_dimension(), shuffled);
        let shuffled = Object::from(shuffled.unwrap());
        shuffled.with_equivalence(image.equivalence()).unwrap()
    }

    /// A small object of any kind and group, often degenerate.
    pub fn object(&mut self, field: &Field) -> Object {
        let (n, k) = (self.below(6), self.below(4));
        let spread = [1, 1, 2][self.below(3)];
        let colors: Vec<u64> = (0..n).map(|_| 300 * self.below(spread) as u64).collect();
        let (object, groups): (Object, _) = match self.below(3) {
            0 => (
                self.linear(field, n, k).with_colors(colors).unwrap().into(),
                3,
            ),
            1 => {
                let s = 1 + self.below(2);
                let code = self.additive(field, n, s, k);
                (code.with_colors(colors).unwrap().into(), 3)
            }
            _ => {
                let rows: Vec<usize> = (0..n).map(|_| self.below(3)).collect();
                let (first, second) = rows.split_at(self.below(n + 1));
                (self.subspaces(field, k, &[first, second]).into(), 2)
            }
        };
        object.with_equivalence(GROUPS[self.below(groups)]).unwrap()
    }
}

/// `count` small objects over each of these fields.
pub fn samples(orders: &[u32], count: usize) -> Vec<Object> {
    let mut dice = Dice(2024);
    let fields = orders.iter().flat_map(|&q| vec![field(q); count]);
    fields.map(|field| dice.object(&field)).collect()
}

pub fn tuples(base: u64, length: usize) -> impl Iterator<Item = Vec<u64>> {
    let digits = move |number: u64| {
        (0..length as u32)
            .map(|i| number / base.pow(i) % base)
            .collect()
    };
    (0..base.pow(length as u32)).map(digits)
}

/// The reduced bases of all subspaces of F_q^n.
pub fn all_subspaces(field: &Field, n: usize) -> Vec<Matrix> {
    let mut all = Vec::new();
    for mask in 0..1usize << n {
        let pivots: Vec<usize> = (0..n).filter(|j| mask >> j & 1 == 1).collect();
        let is_free = |i: usize, j: usize| j > pivots[i] && mask >> j & 1 == 0;
        let free = (0..pivots.len() * n)
            .filter(|at| is_free(at / n, at % n))
            .count();
        all.extend(tuples(field.order().into(), free).map(|mut entries| {
            Matrix::from_fn(field, pivots.len(), n, |i, j| match is_free(i, j) {
                true => entries.pop().unwrap() as Element,
                false => Element::from(j == pivots[i]),
            })
        }));
    }
    all
}

/// The maps x ↦ a x + b x^q + … of F_{q^n} with so many terms, as matrices over F_q.
pub fn gabidulin(q: u32, n: usize, terms: usize) -> MatrixCode {
    let large = field(q.pow(n as u32));
    let small = large.subfield(q).unwrap();
    let entry = |row: usize, at: usize| {
        let power = large.pow(
            large.exp((at % n) as u32),
            u64::from(q).pow((row / n) as u32),
        );
        let image = large.mul(large.exp((row % n) as u32), power);
        small.coordinates(image).nth(at / n).unwrap()
    };
    MatrixCode::from_generator(
        Matrix::from_fn(small.field(), n * terms, n * n, entry),
        [n, n],
    )
    .unwrap()
}

/// Asserts that the generators give the whole order.
pub fn assert_generated(object: &Object, result: &Canonical<Object>) {
    let exported = result.group().to_permutation_group().unwrap();
    let generated = LabeledBranching::from_generators(exported.degree(), exported.generators());
    assert_eq!(
        &generated.unwrap().order(),
        result.group().order(),
        "{object:?}"
    );
}
