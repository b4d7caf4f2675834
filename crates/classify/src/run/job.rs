//! The smallest pieces of a walk: finding a unit's nodes, and expanding one node.

use std::collections::VecDeque;
use std::sync::Arc;

use projcanon::Canonizer;

use crate::tree::{Brood, Node};
use crate::{Class, Classification, Error, Unit};

/// A unit that is still to be walked.
pub(crate) struct Job {
    pub unit: Unit,
    /// The unit's one node, unless only its name is known.
    pub node: Option<Arc<dyn Node>>,
}

impl Job {
    pub fn named(unit: Unit) -> Job {
        Job { unit, node: None }
    }

    /// The jobs and the classes that take this job's place.
    pub fn work(
        &self,
        classification: &Classification,
        canonizer: &mut Canonizer,
    ) -> Result<(Vec<Job>, Vec<Class>), Error> {
        let Some(node) = &self.node else {
            return Ok((self.find(classification, canonizer)?, Vec::new()));
        };
        Ok(match node.expand(canonizer)? {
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

    /// Follows the unit's path from the start.
    fn find(
        &self,
        classification: &Classification,
        canonizer: &mut Canonizer,
    ) -> Result<Vec<Job>, Error> {
        let missing = || Error::Unit(self.unit.to_string());
        let mut nodes = vec![classification.start.clone()];
        for &at in self.unit.path.iter() {
            let node = nodes.get(at as usize).ok_or_else(missing)?;
            nodes = match node.expand(canonizer)? {
                Brood::Nodes(nodes) => nodes,
                Brood::Classes(_) => return Err(missing()),
            };
        }
        let children = &self.unit.children;
        let nodes = nodes.get(children.start as usize..children.end as usize);
        Ok(one_by_one(&self.unit, nodes.ok_or_else(missing)?))
    }
}

fn one_by_one(unit: &Unit, nodes: &[Arc<dyn Node>]) -> Vec<Job> {
    let job = |(at, node): (u32, &Arc<dyn Node>)| Job {
        unit: unit.with_children(at..at + 1),
        node: Some(node.clone()),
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
    let mut jobs = VecDeque::from([Job::named(Unit::whole())]);
    while jobs.len() < count
        && let Some(job) = jobs.pop_front_if(|job| job.unit.path.len() < classification.steps)
    {
        jobs.extend(job.work(classification, canonizer)?.0);
    }
    let mut jobs = Vec::from(jobs);
    shuffle(&mut jobs);
    Ok(jobs)
}

pub(super) fn shuffle(jobs: &mut [Job]) {
    jobs.sort_by_cached_key(|job| job.unit.lot());
}
