//! The smallest pieces of a walk: finding a unit's nodes, and expanding one node.

use std::collections::VecDeque;
use std::sync::Arc;

use projcanon::Canonizer;

use crate::tree::{Brood, Node};
use crate::{Class, Classification, Error, Unit};

/// A node whose subtree is still to be walked.
pub(crate) struct Job {
    pub unit: Unit,
    node: Arc<dyn Node>,
}

impl Job {
    /// The jobs and the classes that take this job's place.
    pub fn work(&self, canonizer: &mut Canonizer) -> Result<(Vec<Job>, Vec<Class>), Error> {
        Ok(match self.node.expand(canonizer)? {
            Brood::Classes(classes) => (Vec::new(), classes),
            Brood::Nodes(nodes) => {
                let path = self.unit.path.iter().copied();
                let unit = Unit {
                    path: path.chain([self.unit.children.start]).collect(),
                    children: 0..nodes.len() as u32,
                };
                (one_by_one(&unit, &nodes), Vec::new())
            }
        })
    }
}

/// Follows the units' paths from the start. If they are sorted, no node is expanded twice.
pub(super) fn find(
    classification: &Classification,
    units: &[Unit],
    canonizer: &mut Canonizer,
) -> Result<Vec<Job>, Error> {
    // The siblings at each depth of the previous path.
    let mut levels = vec![vec![classification.start.clone()]];
    let (mut previous, mut jobs) = (&[][..], Vec::new());
    for unit in units {
        let missing = || Error::Unit(unit.to_string());
        let pairs = unit.path.iter().zip(previous);
        let shared = pairs.take_while(|(a, b)| a == b).count();
        levels.truncate(shared + 1);
        for (depth, &at) in unit.path.iter().enumerate().skip(shared) {
            let node = levels[depth].get(at as usize).ok_or_else(missing)?;
            match node.expand(canonizer)? {
                Brood::Nodes(nodes) => levels.push(nodes),
                Brood::Classes(_) => return Err(missing()),
            }
        }
        let children = unit.children.start as usize..unit.children.end as usize;
        let nodes = levels[unit.path.len()].get(children).ok_or_else(missing)?;
        jobs.extend(one_by_one(unit, nodes));
        previous = &unit.path;
    }
    Ok(jobs)
}

fn one_by_one(unit: &Unit, nodes: &[Arc<dyn Node>]) -> Vec<Job> {
    let job = |(at, node): (u32, &Arc<dyn Node>)| Job {
        unit: unit.with_children(at..at + 1),
        node: node.clone(),
    };
    unit.children.clone().zip(nodes).map(job).collect()
}

/// Goes down breadth first until there are `count` nodes, or only parents of classes. The nodes are
/// returned in a fixed order that looks random.
pub(crate) fn frontier(
    classification: &Classification,
    count: usize,
    canonizer: &mut Canonizer,
) -> Result<Vec<Job>, Error> {
    let mut jobs = VecDeque::from(find(classification, &[Unit::whole()], canonizer)?);
    while jobs.len() < count
        && let Some(job) = jobs.pop_front_if(|job| job.unit.path.len() < classification.steps)
    {
        jobs.extend(job.work(canonizer)?.0);
    }
    let mut jobs = Vec::from(jobs);
    shuffle(&mut jobs);
    Ok(jobs)
}

pub(super) fn shuffle(jobs: &mut [Job]) {
    jobs.sort_by_cached_key(|job| job.unit.lot());
}
