//! The backtrack tree (sections 5.4.3 and 5.5), as a client of the search.
//!
//! The points of the search are the n members, then the h hyperplanes. Both may be branched on.

use projcanon_refine::{Cut, Monitor, Node, Refiner, Search, Stopped, Target};

use super::configuration::Configuration;
use super::hyperplanes::spanning_cells;
use super::refinements::{IncidenceGraph, digest};
use super::representative::Representative;
use crate::pipeline::Symmetry;
use crate::{Matrix, SemilinearMap, Subspace};

/// The members and the normal vectors in the order of a leaf, fully minimized.
type Leaf = Vec<Subspace>;

/// A map onto the canonical leaf, and the configuration's stabilizer in ΓL(k, q) or GL(k, q).
///
/// The search gives permutations of the points. Inner minimization along the canonical order, and
/// along its image under such a permutation, ends in the same subspaces, so the two transporters
/// differ by an automorphism. The maps that fix every point complete the group.
pub(super) fn canonize(
    configuration: &Configuration,
    monitor: &mut Monitor,
) -> Result<Symmetry<SemilinearMap>, Stopped> {
    const SAME_SPACE: &str = "the maps act on one space";
    let mut tree = Tree::new(configuration, monitor)?;
    let (root, field) = (tree.current.clone(), &configuration.field);
    let (mut search, degree) = (Search::new(), tree.initial_cells.len());
    let outcome = search.run(&mut tree, degree, monitor)?;

    let points = || outcome.points().iter().map(|&point| point as usize);
    let best = root.fixing_all(points());
    let mut onto_best = Vec::new();
    for automorphism in outcome.generators() {
        monitor.work(1000 * degree)?;
        let images = points().map(|point| automorphism.images()[point] as usize);
        onto_best.push(root.fixing_all(images).transporter);
    }
    for inner in best.stabilizer.generators(field) {
        onto_best.push(inner.compose(&best.transporter).expect(SAME_SPACE));
    }
    let back = best.transporter.inverse();
    let automorphism = |map| back.compose(map).expect(SAME_SPACE);
    Ok(Symmetry {
        generators: onto_best.iter().map(automorphism).collect(),
        order: &outcome.order() * &best.stabilizer.order(field),
        transporter: best.transporter,
    })
}

pub(super) struct Tree {
    /// The cell of each point at the root.
    pub(super) initial_cells: Vec<usize>,
    pub(super) current: Representative,
    /// How many of the partition's singletons are minimized in `current`.
    minimized: usize,
    /// Those two values at each node above.
    ancestors: Vec<(Representative, usize)>,
}

impl Tree {
    pub(super) fn new(
        configuration: &Configuration,
        monitor: &mut Monitor,
    ) -> Result<Self, Stopped> {
        let (field, n) = (&configuration.field, configuration.members.len());
        let cells = spanning_cells(configuration, monitor)?;
        let mut initial_cells = configuration.cells.clone();
        for (index, cell) in cells.iter().enumerate() {
            initial_cells.extend(cell.iter().map(|_| n + index));
        }
        let normals = cells.concat();
        let (h, k) = (normals.len(), configuration.dimension);
        // The incidence graph, and a representative at each level. A level shrinks the stabilizer.
        let entries = (h + n * k) * k;
        monitor.reserve((8 * n * h + 2 * entries * (2 * k + 5)) as u64)?;
        Ok(Self {
            initial_cells,
            current: Representative::root(
                configuration.members.clone(),
                Matrix::from_fn(field, h, k, |row, column| normals[row][column]),
                configuration.semilinear,
            ),
            minimized: 0,
            ancestors: Vec::new(),
        })
    }

    /// Inner minimization: the newly fixed hyperplanes, then all fixed members.
    fn minimize(&mut self, node: &mut Node) -> Result<(), Cut> {
        let n = self.current.members.len();
        let fixed = node.partition().singletons().to_vec();
        for &point in fixed[self.minimized..].iter().filter(|&&p| p as usize >= n) {
            node.monitor().work(500)?;
            self.current.fix_hyperplane(point as usize - n);
        }
        for &member in fixed.iter().filter(|&&point| (point as usize) < n) {
            node.monitor().work(1000)?;
            self.current.fix_member(member as usize);
        }
        self.minimized = fixed.len();
        Ok(())
    }

    /// The subset and predicted-minimum refinements. On a fixed point the prediction is its value,
    /// so this also compares the representative with those of other nodes.
    fn split_by_predictions(&self, node: &mut Node) -> Result<(), Cut> {
        let (current, n) = (&self.current, self.current.members.len());
        let points = node.partition().len();
        node.monitor().work(500 * points)?;
        node.split_cells(n..points, |point| current.in_fixed_span(point - n).into())?;
        node.split_cells(n..points, |point| {
            digest(&current.predicted_normal(point - n))
        })?;
        node.split_cells(0..n, |i| {
            digest(current.predicted_projection(i).iter().flatten())
        })?;
        Ok(())
    }

    /// Counts neighbours in the incidence graph until nothing splits or a point becomes fixed.
    fn split_by_incidence(&self, node: &mut Node) -> Result<(), Cut> {
        let (n, h) = (self.current.members.len(), self.current.normals.rows());
        let mut graph = IncidenceGraph { rows: Vec::new() };
        for member in 0..n {
            node.monitor().work(200 * h)?;
            graph.rows.push(IncidenceGraph::row(&self.current, member));
        }
        while self.is_minimized(node) {
            node.monitor().work(5 * n * h)?;
            let keys = graph.neighbour_counts(node.partition().cell_starts());
            if !node.split(|point| keys[point])? {
                break;
            }
        }
        Ok(())
    }

    fn is_minimized(&self, node: &Node) -> bool {
        self.minimized == node.partition().singletons().len()
    }
}

impl Refiner for Tree {
    type Leaf = Leaf;

    /// The costly incidence graph waits until the other refinements fix no further point.
    fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
        if node.depth() == 0 {
            node.split(|point| self.initial_cells[point] as u64)?;
        }
        loop {
            self.minimize(node)?;
            self.split_by_predictions(node)?;
            if self.is_minimized(node) && !node.partition().is_discrete() {
                self.split_by_incidence(node)?;
            }
            if self.is_minimized(node) {
                return Ok(());
            }
        }
    }

    /// The smallest cell of hyperplanes that would increase the rank, or else the smallest cell.
    fn target(&mut self, node: &mut Node, _: &mut Vec<u64>) -> Result<Target, Cut> {
        let (partition, n) = (node.partition(), self.current.members.len());
        let keeps_rank = |position: usize| {
            let hyperplane = (partition.points()[position] as usize).checked_sub(n);
            hyperplane.is_none_or(|hyperplane| self.current.in_fixed_span(hyperplane))
        };
        let open = partition.cells().filter(|cell| cell.len() > 1);
        let best = open.min_by_key(|cell| (keeps_rank(cell.start), cell.len()));
        Ok(best.map_or(Target::Leaf, |cell| Target::Cell(cell.start)))
    }

    fn leaf(&mut self, node: &mut Node, leaf: &mut Leaf) -> Result<(), Cut> {
        let Representative {
            members, normals, ..
        } = &self.current;
        let subspace = |&point: &u32| match (point as usize).checked_sub(members.len()) {
            None => members[point as usize].clone(),
            Some(hyperplane) => Subspace::span(normals.select_rows([hyperplane])),
        };
        *leaf = node.partition().points().iter().map(subspace).collect();
        Ok(())
    }

    fn checkpoint(&mut self) -> usize {
        self.ancestors.push((self.current.clone(), self.minimized));
        self.ancestors.len() - 1
    }

    fn restore(&mut self, checkpoint: usize) {
        self.ancestors.truncate(checkpoint + 1);
        (self.current, self.minimized) = self.ancestors[checkpoint].clone();
    }
}
