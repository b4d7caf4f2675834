//! Each refinement is unchanged by the inner stabilizer, and is not constant.

use std::fmt::Debug;

use projcanon_refine::mix;

use crate::reference::representative::Representative;
use crate::{Element, Field, Matrix, SemilinearMap, Subspace};

const K: usize = 5;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 += 1;
        (mix(self.0) % u64::from(bound)) as u32
    }

    /// Half of the entries are zero, so that special positions are common.
    fn sparse(&mut self, field: &Field, rows: usize) -> Matrix {
        Matrix::from_fn(field, rows, K, |_, _| {
            (self.below(2) * self.below(field.order())) as Element
        })
    }

    fn node(&mut self, field: &Field) -> Representative {
        let members = (0..6).map(|i| Subspace::span(self.sparse(field, i % 4)));
        let mut node = Representative::root(members.collect(), self.sparse(field, 12), true);
        (0..self.below(8)).for_each(|hyperplane| node.fix_hyperplane(hyperplane as usize));
        node
    }

    /// Applies an element of the stabilizer, and rescales the normal vectors.
    fn image(&mut self, node: &Representative) -> Representative {
        let (field, stabilizer) = (node.field(), &node.stabilizer);
        let q = field.order();
        let map = loop {
            let units = [0; K].map(|_| field.exp(self.below(q - 1)));
            let entry = |row: usize, column| match stabilizer.classes.get(row) {
                Some(&class) if row == column => units[class],
                Some(_) => 0,
                None => self.below(q) as Element,
            };
            let matrix = Matrix::from_fn(field, K, K, entry);
            let power = self.below(field.degree()) * stabilizer.frobenius_step % field.degree();
            if let Ok(map) = SemilinearMap::new(matrix, power) {
                break map;
            }
        };
        let mut image = node.clone();
        image.apply(&map);
        image.normals = image.normals.scaled(field.exp(self.below(q - 1)));
        image
    }
}

fn assert_invariant<T: Debug + PartialEq>(invariant: impl Fn(&Representative, usize) -> T) {
    let random = &mut Random(0);
    for q in [2, 3, 4, 9, 16, 64] {
        let (field, mut splits) = (Field::new(q).unwrap(), 0);
        for _ in 0..100 {
            let node = random.node(&field);
            let image = random.image(&node);
            for index in 0..6 {
                assert_eq!(
                    invariant(&node, index),
                    invariant(&image, index),
                    "{node:?}"
                );
            }
            splits += usize::from(invariant(&node, 1) != invariant(&node, 5));
        }
        assert!(splits >= 10, "{splits} splits over {field}");
    }
}

#[test]
fn the_subset_refinement() {
    assert_invariant(|node, index| node.in_fixed_span(2 * index));
}

#[test]
fn the_predicted_minimum_of_a_normal_vector() {
    assert_invariant(|node, index| node.predicted_normal(2 * index));
}

#[test]
fn the_predicted_minimum_of_a_member() {
    assert_invariant(Representative::predicted_projection);
}

#[test]
fn the_edge_colours() {
    assert_invariant(Representative::edge_colors);
}

#[test]
fn inner_minimization() {
    assert_invariant(|node, index| {
        let mut node = node.clone();
        node.fix_hyperplane(2 * index);
        node.fix_member(index);
        let normal = Subspace::span(node.normals.select_rows([2 * index]));
        (normal, node.projection(index), node.stabilizer)
    });
}
