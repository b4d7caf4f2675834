//! A walk of the tree: its options and its outcome.

mod checkpoint;
mod forecast;
mod job;
mod walk;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use projcanon::{CancelToken, Canonizer, GroupOrder, Limits};

use crate::{Class, Classification, Error, Unit};
use checkpoint::{Checkpoint, Identity};
pub use forecast::Progress;
use job::Job;
pub(crate) use job::frontier;
use walk::Walk;

/// Each part is dealt many subtrees, to even out their sizes. But every part has to find and hold the
/// subtrees of all, so with many parts each gets fewer, to keep near `UNITS_IN_ALL`.
const UNITS_PER_PART: [usize; 2] = [8, 64];
const UNITS_IN_ALL: usize = 25_000;
const MAX_PARTS: usize = 10_000;

/// What a run found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    classes: u64,
    mass: GroupOrder,
    expected_mass: Option<GroupOrder>,
}

impl Summary {
    const NOTHING: Summary = Summary {
        classes: 0,
        mass: GroupOrder::zero(),
        expected_mass: None,
    };

    /// The number of classes.
    pub fn classes(&self) -> u64 {
        self.classes
    }

    /// The number of objects in them: the sum of |G| / |Aut|.
    pub fn mass(&self) -> &GroupOrder {
        &self.mass
    }

    /// The number of all objects by formula, which the mass has been found to equal. It is `None`
    /// where there is no formula, or only a piece of the tree was walked.
    pub fn expected_mass(&self) -> Option<&GroupOrder> {
        self.expected_mass.as_ref()
    }
}

enum Scope {
    Whole,
    Part { index: usize, count: usize },
    Unit(Unit),
}

type Visitor<'a> = &'a (dyn Fn(Vec<Class>) + Sync);
type Reporter<'a> = Box<dyn Fn(&Progress) + Send + Sync + 'a>;

/// The options of a run. It starts with [`count`](Run::count) or one of the `for_` methods.
#[must_use]
pub struct Run<'a> {
    classification: &'a Classification,
    scope: Scope,
    threads: Option<usize>,
    limits: Limits,
    cancel: Option<CancelToken>,
    checkpoint: Option<PathBuf>,
    progress: Option<Reporter<'a>>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(classification: &'a Classification) -> Self {
        Run {
            classification,
            scope: Scope::Whole,
            threads: None,
            limits: Limits::new(),
            cancel: None,
            checkpoint: None,
            progress: None,
        }
    }

    /// The number of threads, the calling one included.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Walks only part `index` of `count`, counted from 1. The parts are disjoint and make up the
    /// whole. This replaces an earlier [`unit`](Run::unit).
    pub fn part(mut self, index: usize, count: usize) -> Self {
        self.scope = Scope::Part { index, count };
        self
    }

    /// Walks only this unit. This replaces an earlier [`part`](Run::part).
    pub fn unit(mut self, unit: Unit) -> Self {
        self.scope = Scope::Unit(unit);
        self
    }

    /// The limits for each object. One that hits them makes the run fail.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Makes the run fail soon after the token is cancelled.
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel = Some(token);
        self
    }

    /// Keeps the state in this directory, and resumes from it however an earlier run ended.
    ///
    /// The classes are stored there too, and visited only once the walk is complete: all of them,
    /// whichever run found them. The threads and the limits may change between runs.
    pub fn checkpoint(mut self, directory: impl Into<PathBuf>) -> Self {
        self.checkpoint = Some(directory.into());
        self
    }

    /// Calls `report` up to ten times a second. The walk waits for it.
    pub fn progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'a) -> Self {
        self.progress = Some(Box::new(report));
        self
    }

    /// Counts the classes.
    ///
    /// # Errors
    /// If an object hits a limit, the run is cancelled, the part or unit does not exist, the
    /// checkpoint cannot be used, or the mass formula fails.
    pub fn count(self) -> Result<Summary, Error> {
        self.finish(None)
    }

    /// Visits each class, one at a time.
    ///
    /// # Errors
    /// As [`Run::count`].
    pub fn for_each(self, visit: impl FnMut(Class) + Send) -> Result<Summary, Error> {
        let visit = Mutex::new(visit);
        self.for_each_batch(|classes| {
            let mut visit = visit.lock().unwrap_or_else(PoisonError::into_inner);
            classes.into_iter().for_each(&mut *visit);
        })
    }

    /// Visits the classes in batches, on the threads that found them.
    ///
    /// # Errors
    /// As [`Run::count`].
    pub fn for_each_batch(self, visit: impl Fn(Vec<Class>) + Sync) -> Result<Summary, Error> {
        self.finish(Some(&visit))
    }

    /// Visits classes for about this long, and returns what it found and the units that are left.
    ///
    /// Some work is done however short the time is. The mass is not checked: add up the masses of
    /// all units, and call [`Classification::check_mass`].
    ///
    /// # Errors
    /// As [`Run::count`], and if there is a checkpoint.
    pub fn for_a_while(
        self,
        time: Duration,
        visit: impl Fn(Vec<Class>) + Sync,
    ) -> Result<(Summary, Vec<Unit>), Error> {
        if self.checkpoint.is_some() {
            let reason = "a run for a while returns what is left, and takes no checkpoint";
            return Err(Error::parameter("checkpoint", reason));
        }
        self.check()?;
        let mut walk = Walk::new(&self, Summary::NOTHING, self.first_jobs()?, None);
        walk.visit = Some(&visit);
        walk.deadline = Instant::now().checked_add(time);
        let (summary, left, _) = walk.run()?;
        Ok((summary, left.iter().flat_map(Unit::halves).collect()))
    }

    fn finish(self, visit: Option<Visitor>) -> Result<Summary, Error> {
        self.check()?;
        let identity = Identity::new(self.classification, &self.scope, visit.is_some());
        let open = |directory| Checkpoint::open(directory, identity);
        let (checkpoint, saved) = self.checkpoint.clone().map(open).transpose()?.unzip();
        let (summary, jobs) = match saved.flatten() {
            Some((summary, units)) => (summary, self.find(&units)?),
            None => (Summary::NOTHING, self.first_jobs()?),
        };
        let mut walk = Walk::new(&self, summary, jobs, checkpoint);
        walk.visit = visit.filter(|_| self.checkpoint.is_none());
        walk.spread_out();
        let (mut summary, _, checkpoint) = walk.run()?;
        if let Scope::Whole | Scope::Part { count: 1, .. } = self.scope {
            self.classification.check_mass(&summary.mass)?;
            summary.expected_mass = self.classification.expected_mass().cloned();
        }
        if let (Some(checkpoint), Some(visit)) = (checkpoint, visit) {
            checkpoint.visit_classes(visit)?;
        }
        Ok(summary)
    }

    fn check(&self) -> Result<(), Error> {
        match self.scope {
            Scope::Part { index, count } if index == 0 || index > count || count > MAX_PARTS => {
                let reason = format!("{index}/{count} is not I/N with 1 <= I <= N <= {MAX_PARTS}");
                Err(Error::parameter("part", reason))
            }
            _ if self.threads == Some(0) => Err(Error::parameter("threads", "one is needed")),
            _ => Ok(()),
        }
    }

    fn first_jobs(&self) -> Result<Vec<Job>, Error> {
        Ok(match self.scope {
            Scope::Whole | Scope::Part { count: 1, .. } => self.find(&[Unit::whole()])?,
            Scope::Unit(ref unit) => self.find(std::slice::from_ref(unit))?,
            Scope::Part { index, count } => {
                let wanted =
                    count * (UNITS_IN_ALL / count).clamp(UNITS_PER_PART[0], UNITS_PER_PART[1]);
                let jobs = frontier(self.classification, wanted, &mut self.canonizer())?;
                jobs.into_iter().skip(index - 1).step_by(count).collect()
            }
        })
    }

    fn find(&self, units: &[Unit]) -> Result<Vec<Job>, Error> {
        job::find(self.classification, units, &mut self.canonizer())
    }

    fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.threads.unwrap_or_else(cores)
    }

    fn canonizer(&self) -> Canonizer {
        let limits = match self.cancel.clone() {
            Some(token) => self.limits.clone().cancel_token(token),
            None => self.limits.clone(),
        };
        Canonizer::builder().limits(limits).build()
    }
}
