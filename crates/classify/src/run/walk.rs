//! Threads that share one stack of jobs.
//!
//! A job stays on record until its outcome is entered, and both change under one lock. So whenever
//! the lock is free, the classes counted and the units on record make up the whole, and a checkpoint
//! is a copy of the two.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use projcanon::{Canonizer, GroupOrder, Stopped};

use super::checkpoint::Checkpoint;
use super::forecast::{Forecast, Progress};
use super::job::{Job, shuffle};
use super::{Run, Summary, Visitor};
use crate::{Class, Error, Unit};

/// The walk starts breadth first until it has this many subtrees, and takes them in random order.
/// Those that are done are then a fair sample for the forecast.
const SPREAD: usize = 512;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Walk<'a> {
    run: &'a Run<'a>,
    threads: usize,
    start: Instant,
    pub visit: Option<Visitor<'a>>,
    pub deadline: Option<Instant>,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    waiting: VecDeque<Job>,
    running: Vec<Unit>,
    summary: Summary,
    checkpoint: Option<Checkpoint>,
    forecast: Forecast,
    reported: Instant,
    is_spreading: bool,
    is_stopping: bool,
    failure: Option<Error>,
}

/// What a job gave.
struct Outcome {
    jobs: Vec<Job>,
    count: u64,
    mass: GroupOrder,
    /// Empty if they have been visited.
    classes: Vec<Class>,
    time: Duration,
}

impl<'a> Walk<'a> {
    pub fn new(
        run: &'a Run<'a>,
        summary: Summary,
        mut jobs: Vec<Job>,
        checkpoint: Option<Checkpoint>,
    ) -> Self {
        shuffle(&mut jobs);
        Walk {
            run,
            threads: run.thread_count(),
            start: Instant::now(),
            visit: None,
            deadline: None,
            state: Mutex::new(State {
                waiting: jobs.into(),
                running: Vec::new(),
                summary,
                checkpoint,
                forecast: Forecast::default(),
                reported: Instant::now(),
                is_spreading: false,
                is_stopping: false,
                failure: None,
            }),
            changed: Condvar::new(),
        }
    }

    /// Makes the walk start breadth first.
    pub fn spread_out(&self) {
        self.lock().is_spreading = true;
    }

    /// Returns what was found, the units left at the deadline, and the checkpoint.
    pub fn run(self) -> Result<(Summary, Vec<Unit>, Option<Checkpoint>), Error> {
        self.lock().save()?;
        thread::scope(|scope| {
            for _ in 1..self.threads {
                // The threads that did start do all the work.
                if thread::Builder::new()
                    .spawn_scoped(scope, || self.work())
                    .is_err()
                {
                    break;
                }
            }
            self.work();
        });
        let mut state = (self.state.into_inner()).unwrap_or_else(PoisonError::into_inner);
        let saved = state.save();
        state.failure.take().map_or(saved, Err)?;
        let left = state.units();
        Ok((state.summary, left, state.checkpoint))
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let _leaving = Leaving(self);
        let mut canonizer = self.run.canonizer();
        while let Some(job) = self.take() {
            let outcome = self.perform(&job, &mut canonizer);
            let mut state = self.lock();
            // A job that fails stays on record as running.
            if let Err(error) = outcome.and_then(|outcome| self.enter(&mut state, &job, outcome)) {
                state.failure.get_or_insert(error);
                state.is_stopping = true;
            }
            self.changed.notify_all();
        }
    }

    fn take(&self) -> Option<Job> {
        let must_wait = |state: &mut State| {
            !state.is_stopping && state.waiting.is_empty() && !state.running.is_empty()
        };
        let state = self.changed.wait_while(self.lock(), must_wait);
        let mut state = state.unwrap_or_else(PoisonError::into_inner);
        if state.is_stopping {
            return None;
        }
        if state.is_spreading && state.waiting.len() >= SPREAD {
            state.is_spreading = false;
            shuffle(state.waiting.make_contiguous());
        }
        let job = if state.is_spreading {
            state.waiting.pop_front()?
        } else {
            state.waiting.pop_back()?
        };
        state.running.push(job.unit.clone());
        Some(job)
    }

    fn perform(&self, job: &Job, canonizer: &mut Canonizer) -> Result<Outcome, Error> {
        if (self.run.cancel.as_ref()).is_some_and(|token| token.is_cancelled()) {
            return Err(Error::Object(Stopped::Cancelled.into()));
        }
        let start = Instant::now();
        let (jobs, mut classes) = job.work(canonizer)?;
        let count = classes.len() as u64;
        let mass = self.run.classification.mass_of(&classes)?;
        if let Some(visit) = self.visit.filter(|_| count > 0) {
            visit(std::mem::take(&mut classes));
        }
        Ok(Outcome {
            jobs,
            count,
            mass,
            classes,
            time: start.elapsed(),
        })
    }

    fn enter(&self, state: &mut State, job: &Job, outcome: Outcome) -> Result<(), Error> {
        if let Some(checkpoint) = &mut state.checkpoint {
            checkpoint.add(&outcome.classes);
        }
        state.summary.classes += outcome.count;
        state.summary.mass += &outcome.mass;
        state.running.retain(|unit| *unit != job.unit);
        let now = Instant::now();
        (state.forecast).record(job.unit.path.len(), outcome.jobs.len(), outcome.time);
        state.is_stopping |= self.deadline.is_some_and(|deadline| now >= deadline);
        state.waiting.extend(outcome.jobs);

        if (state.checkpoint.as_ref()).is_some_and(|checkpoint| checkpoint.is_due(now)) {
            state.save()?;
        }
        if let Some(report) = &self.run.progress
            && now - state.reported >= REPORT_INTERVAL
        {
            state.reported = now;
            let work = state.forecast.work_left(state.unfinished());
            let time_left = work.map(|work| work.div_f64(self.threads as f64));
            report(&Progress::new(
                state.summary.classes,
                now - self.start,
                time_left,
            ));
        }
        Ok(())
    }
}

impl State {
    fn unfinished(&self) -> impl Iterator<Item = &Unit> {
        let waiting = self.waiting.iter().map(|job| &job.unit);
        waiting.chain(&self.running)
    }

    fn units(&self) -> Vec<Unit> {
        Unit::joined(self.unfinished().cloned().collect())
    }

    /// A checkpoint that could not be written is given up, so that its last good state stays.
    fn save(&mut self) -> Result<(), Error> {
        if let Some(mut checkpoint) = self.checkpoint.take() {
            checkpoint.save(&self.summary, &self.units())?;
            self.checkpoint = Some(checkpoint);
        }
        Ok(())
    }
}

/// Stops the other threads when one leaves, since after a panic they would wait for ever.
struct Leaving<'a>(&'a Walk<'a>);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.lock().is_stopping = true;
        self.0.changed.notify_all();
    }
}
