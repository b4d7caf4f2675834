//! A canonizer for graphs, and a census of the graphs on a few vertices.
//!
//! Run it with `cargo run --release -p projcanon-refine --example graphs`.

use std::collections::BTreeMap;

use projcanon_refine::{
    Cut, GroupOrder, Invariant, Limits, Monitor, Node, Refiner, Schedule, Search, Stopped, mix,
};

/// A simple graph on at most 64 vertices: bit `b` of row `a` tells whether they are adjacent.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Graph {
    rows: Vec<u64>,
}

impl Graph {
    fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.rows.len()).filter(move |other| self.rows[vertex] >> other & 1 == 1)
    }

    /// This graph with one more vertex, adjacent to the given set.
    fn extended(&self, neighbours: u64) -> Graph {
        let new = self.rows.len();
        let old = (0..new).map(|vertex| self.rows[vertex] | (neighbours >> vertex & 1) << new);
        let rows = old.chain([neighbours]).collect();
        Graph { rows }
    }
}

/// Tells vertices apart by the cells of their neighbours.
struct Neighbours;

impl Invariant<Graph> for Neighbours {
    fn name(&self) -> &str {
        "neighbours"
    }

    fn cost(&mut self, graph: &Graph, _: &Node) -> Option<u64> {
        Some(graph.rows.len().pow(2) as u64)
    }

    fn split(&mut self, graph: &mut Graph, node: &mut Node) -> Result<bool, Cut> {
        // A cell's start is an invariant, and a sum ignores the order of its terms.
        let (starts, mut keys) = (node.partition().cell_starts(), [0; 64]);
        for (vertex, key) in keys.iter_mut().enumerate().take(starts.len()) {
            let colors = graph
                .neighbours(vertex)
                .map(|other| mix(starts[other].into()));
            *key = colors.fold(0, u64::wrapping_add);
        }
        node.split(|vertex| keys[vertex])
    }
}

/// Counts the triangles through each vertex. That ignores the cells, so it serves only the root.
struct Triangles;

impl Invariant<Graph> for Triangles {
    fn name(&self) -> &str {
        "triangles"
    }

    fn cost(&mut self, graph: &Graph, node: &Node) -> Option<u64> {
        (node.depth() == 0).then_some(graph.rows.len().pow(3) as u64)
    }

    fn split(&mut self, graph: &mut Graph, node: &mut Node) -> Result<bool, Cut> {
        let shared = |a: usize, b: usize| u64::from((graph.rows[a] & graph.rows[b]).count_ones());
        node.split(|a| graph.neighbours(a).map(|b| shared(a, b)).sum())
    }
}

/// A graph under search. The points are the vertices.
struct Labelling {
    graph: Graph,
    schedule: Schedule<'static, Graph>,
}

impl Refiner for Labelling {
    type Leaf = Graph;

    fn refine(&mut self, node: &mut Node) -> Result<(), Cut> {
        self.schedule.refine(&mut self.graph, node).map(drop)
    }

    /// Renames each vertex by its position.
    fn leaf(&mut self, node: &mut Node, leaf: &mut Graph) -> Result<(), Cut> {
        let labels = node.partition().cell_starts();
        let row = |&vertex: &u32| -> u64 {
            let neighbours = self.graph.neighbours(vertex as usize);
            neighbours.map(|other| 1 << labels[other]).sum()
        };
        leaf.rows.clear();
        leaf.rows.extend(node.partition().points().iter().map(row));
        Ok(())
    }
}

/// The canonical form of a graph and the order of its group.
fn canonize(search: &mut Search<Graph>, graph: Graph) -> Result<(Graph, GroupOrder), Stopped> {
    let (degree, limits) = (graph.rows.len(), Limits::new());
    let schedule = Schedule::new().with(Neighbours).with(Triangles);
    let mut labelling = Labelling { graph, schedule };
    let outcome = search.run(&mut labelling, degree, &mut Monitor::new(&limits))?;
    Ok((outcome.leaf().clone(), outcome.order()))
}

/// The number of graphs on 1, 2, ..., `largest` vertices, up to isomorphism.
fn census(largest: u64) -> Result<Vec<usize>, Stopped> {
    let mut search = Search::new();
    let mut classes = BTreeMap::from([(Graph::default(), GroupOrder::one())]);
    let mut counts = Vec::new();
    for n in 1..=largest {
        for smaller in std::mem::take(&mut classes).into_keys() {
            for neighbours in 0..1 << (n - 1) {
                let (form, order) = canonize(&mut search, smaller.extended(neighbours))?;
                classes.insert(form, order);
            }
        }
        // A class holds n!/|Aut| labelled graphs, and together the classes must hold them all.
        let size = |order| GroupOrder::factorial(n).checked_div(order);
        let mass: Option<GroupOrder> = classes.values().map(size).sum();
        assert_eq!(mass, Some(GroupOrder::power(2, n * (n - 1) / 2)));
        counts.push(classes.len());
    }
    Ok(counts)
}

/// The pairs from a set of five, adjacent when they are disjoint.
fn petersen() -> Graph {
    let pairs: Vec<u32> = (0..32_u32).filter(|set| set.count_ones() == 2).collect();
    let row = |a: &u32| (0..10).map(|i| u64::from(a & pairs[i] == 0) << i).sum();
    let rows = pairs.iter().map(row).collect();
    Graph { rows }
}

fn main() -> Result<(), Stopped> {
    let (_, order) = canonize(&mut Search::new(), petersen())?;
    println!("the Petersen graph has {order} automorphisms");
    for (n, count) in (1..).zip(census(8)?) {
        println!("graphs of order {n}: {count}");
    }
    Ok(())
}

#[test]
fn the_counts_are_the_published_ones() {
    assert_eq!(census(7), Ok(vec![1, 2, 4, 11, 34, 156, 1044]));
}

#[test]
fn the_petersen_graph_has_the_symmetries_of_five_things() {
    let (_, order) = canonize(&mut Search::new(), petersen()).unwrap();
    assert_eq!(order, GroupOrder::factorial(5));
}
