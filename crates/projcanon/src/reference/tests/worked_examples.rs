//! The examples of the paper's section 5, with indices from 0.

use projcanon_refine::Monitor;

use super::representative;
use crate::reference::configuration::Configuration;
use crate::reference::hyperplanes::spanning_cells;
use crate::reference::refinements::IncidenceGraph;
use crate::reference::representative::Representative;
use crate::reference::{backtrack::Tree, group_order};
use crate::{Element, Field, Limits, Object, Subspace, SubspaceSequence};

/// Two skew lines of PG(3, 3), and a line that meets both.
const LINES: [&[[Element; 4]]; 3] = [
    &[[1, 0, 0, 0], [0, 1, 0, 0]],
    &[[0, 0, 1, 0], [0, 0, 0, 1]],
    &[[1, 0, 0, 0], [0, 0, 1, 0]],
];

fn ternary() -> Field {
    Field::new(3).unwrap()
}

fn three_lines() -> Object {
    SubspaceSequence::from_rows(&ternary(), 4, [LINES])
        .unwrap()
        .into()
}

fn incidence_keys(representative: &Representative, cells: &[u32]) -> Vec<u64> {
    let row = |member| IncidenceGraph::row(representative, member);
    let rows = (0..representative.members.len()).map(row).collect();
    IncidenceGraph { rows }.neighbour_counts(cells)
}

/// The paper prints (μ, 1, 0, 0) for the normal vectors (1, μ, 0, 0).
#[test]
fn ten_hyperplanes_span() {
    let configuration = Configuration::of_sequence(&three_lines().try_into().unwrap()).unwrap();
    let mut cells = spanning_cells(&configuration, &mut Monitor::new(&Limits::new())).unwrap();
    cells.iter_mut().for_each(|cell| cell.sort());
    let with_two_lines = vec![[0, 0, 0, 1], [0, 1, 0, 0]];
    let mut with_one_line = vec![[0, 1, 0, 1], [0, 1, 0, 2]];
    with_one_line.extend((0..3).flat_map(|mu| [[1, mu, 0, 0], [0, 0, 1, mu]]));
    with_one_line.sort();
    assert_eq!(cells, [with_two_lines, with_one_line]);
}

#[test]
fn incidence_singles_out_the_transversal_and_then_its_hyperplanes() {
    let configuration = Configuration::of_sequence(&three_lines().try_into().unwrap()).unwrap();
    let tree = Tree::new(&configuration, &mut Monitor::new(&Limits::new())).unwrap();
    let class_sizes = |keys: &[u64]| {
        let mut keys = keys.to_vec();
        keys.sort_unstable();
        let mut sizes: Vec<usize> = keys.chunk_by(u64::eq).map(<[u64]>::len).collect();
        sizes.sort_unstable();
        sizes
    };
    let mut cells: Vec<u32> = tree.initial_cells.iter().map(|&cell| cell as u32).collect();
    let keys = incidence_keys(&tree.current, &cells);
    assert_eq!(class_sizes(&keys), [1, 2, 2, 8]);

    let transversal = Subspace::from_rows(&ternary(), LINES[2]).unwrap();
    let member = tree
        .current
        .members
        .iter()
        .position(|u| *u == transversal)
        .unwrap();
    assert_eq!(keys.iter().filter(|&&key| key == keys[member]).count(), 1);
    cells[member] = 2;
    assert_eq!(
        class_sizes(&incidence_keys(&tree.current, &cells)),
        [1, 2, 2, 2, 6]
    );
}

#[test]
fn fixing_two_hyperplanes_and_then_a_dependent_one() {
    let normals = [[0, 1, 0, 0], [0, 0, 0, 1], [0, 2, 0, 1], [1, 2, 0, 0]];
    let mut node = representative(&ternary(), &LINES, &normals, (&[], 1));
    node.fix_hyperplane(0);
    assert_eq!(node.stabilizer.classes, [0]);
    node.fix_hyperplane(1);
    assert_eq!(node.stabilizer.classes, [0, 1]);
    let expected = [[1, 0, 0, 0], [0, 1, 0, 0], [2, 1, 0, 0], [2, 0, 1, 0]];
    assert_eq!(node.normals.to_rows(), expected);

    // The ranks t_i are 1, 1 and 0, and the two skew lines can now be told apart.
    let projections = [0, 1, 2].map(|member| node.predicted_projection(member));
    assert_eq!(projections, [vec![[1, 0]], vec![[0, 1]], vec![]]);
    assert_eq!([2, 3].map(|j| node.in_fixed_span(j)), [true, false]);
    assert_eq!(
        [2, 3].map(|j| node.predicted_normal(j)),
        [vec![1, 1], vec![0, 0, 1]]
    );

    node.fix_hyperplane(2);
    assert_eq!(node.normals.row(2), [1, 1, 0, 0]);
    assert_eq!(node.stabilizer.classes, [0, 0]);
}

#[test]
fn the_group_of_the_three_lines() {
    // A flag in each of the two skew lines, and their exchange.
    let order = group_order(&three_lines(), &Limits::new());
    assert_eq!(order, Ok((12 * 12 * 2).into()));
}

/// Only the first four coordinates of the result are determined.
#[test]
fn minimizing_a_member_over_f16() {
    let field = Field::new(16).unwrap();
    let xi = |exponent| field.exp(exponent);
    let member = [
        [xi(8), 0, 0, xi(12), xi(1)],
        [0, xi(10), xi(8), xi(4), xi(7)],
        [0, 0, 0, 0, xi(2)],
    ];
    let mut node = representative(&field, &[&member], &[], (&[0, 0, 2, 3], 1));
    let expected = [[1, 0, 0, 1], [0, xi(5), 1, 1]];
    assert_eq!(node.predicted_projection(0), expected);

    node.fix_member(0);
    let span = Subspace::from_rows(&field, node.projection(0));
    assert_eq!(span, Subspace::from_rows(&field, expected));
    assert_eq!(node.stabilizer.classes, [0; 4]);
    assert_eq!(node.stabilizer.frobenius_step, 2);
}

#[test]
fn edge_colours_split_once_the_rows_are_linked() {
    let field = Field::new(4).unwrap();
    let (xi, xi2) = (2, 3);
    let first = [
        [1, 0, 0, 0, 0, 0],
        [0, 1, 1, 0, xi, 0],
        [0, 0, 0, 1, 0, 1],
        [0, 0, 0, 0, 1, 1],
    ];
    let second = [
        [1, 0, 0, 1, 0, 1],
        [0, 1, 1, xi, 0, xi],
        [0, 0, 0, 1, 1, 1],
        [0, 0, 0, xi, xi2, xi],
    ];
    let normals = [[1, 1, 0, 1, 1, 1], [1, 0, xi, 1, 0, 1]];
    let keys = |classes| {
        let node = representative(&field, &[&first, &second], &normals, (classes, 2));
        incidence_keys(&node, &[0, 0, 2, 2])
    };
    let (loose, linked) = (keys(&[0, 1, 1]), keys(&[0, 0, 0]));
    assert!(loose[0] == loose[1] && loose[2] == loose[3]);
    assert!(linked[0] != linked[1] && linked[2] != linked[3]);
}
