//! Classifications: whole in this process, or a few units at a time for a cluster.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use projcanon::{CancelToken, GroupOrder};
use projcanon_classify::{Class, Parameters, Run, Summary, Unit};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Failure, Result};
use crate::key::Key;
use crate::numbers::integer;
use crate::running::{Bounds, interruptibly, natural, receive, thread_count};

/// The batches that may wait for a slow consumer.
const WAITING_BATCHES: usize = 64;

/// Classes as keys with orders, their number, and their mass.
type Found<'py> = (Vec<(Key, Bound<'py, PyAny>)>, u64, Bound<'py, PyAny>);

#[pyclass(module = "projcanon._native", frozen)]
pub struct Tree(projcanon_classify::Classification);

#[pymethods]
impl Tree {
    #[new]
    fn new(family: &str, parameters: &Bound<PyDict>) -> Result<Tree> {
        let mut all = Parameters::new();
        for (name, value) in parameters.iter().filter(|(_, value)| !value.is_none()) {
            let name: String = name.extract()?;
            let size = || natural::<usize>(&name, value.extract()?);
            all = match name.as_str() {
                "q" => all.q(natural::<u32>("q", value.extract()?)?),
                "n" => all.n(size()?),
                "k" => all.k(size()?),
                "s" => all.s(size()?),
                "size" => all.size(size()?),
                "min_distance" => all.min_distance(size()?),
                "dual_distance" => all.dual_distance(size()?),
                "divisible" => all.divisible(size()?),
                "doubly_even" => all.doubly_even(value.extract()?),
                "group" => all.group(value.extract::<&str>()?.parse::<projcanon::Equivalence>()?),
                _ => return Err(Failure::input(format!("no family has a parameter {name}"))),
            };
        }
        Ok(Tree(projcanon_classify::Classification::named(
            family, &all,
        )?))
    }

    #[getter]
    fn expected_mass<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0
            .expected_mass()
            .map(|mass| integer(py, mass))
            .transpose()
    }

    #[staticmethod]
    fn whole() -> String {
        Unit::whole().to_string()
    }

    /// Starts a run on threads of its own.
    fn start(
        &self,
        listing: bool,
        bounds: Bounds,
        threads: Option<i128>,
        checkpoint: Option<PathBuf>,
    ) -> Result<Walk> {
        let (tree, limits, threads) = (self.0.clone(), bounds.limits()?, thread_count(threads)?);
        let (sender, receiver) = mpsc::sync_channel(WAITING_BATCHES);
        let token = CancelToken::new();
        let watched = token.clone();
        let walker = thread::spawn(move || {
            let mut run = tree
                .run()
                .threads(threads)
                .limits(limits)
                .cancel_token(watched);
            if let Some(directory) = checkpoint {
                run = run.checkpoint(directory);
            }
            // Sending fails only when the walk has been dropped, and so cancelled.
            let send = |message| drop(sender.send(message));
            send(Message::End(match listing {
                true => run.for_each_batch(|classes| send(Message::Classes(classes))),
                false => run.count(),
            }));
        });
        Ok(Walk {
            running: Mutex::new(Some((receiver, walker))),
            token,
        })
    }

    /// Works on these units for about so many seconds, on one thread. Gives what it found, and the
    /// units that are left.
    fn advance<'py>(
        &self,
        py: Python<'py>,
        units: Vec<String>,
        seconds: f64,
        listing: bool,
        bounds: Bounds,
    ) -> Result<(Found<'py>, Vec<String>)> {
        let time = Duration::try_from_secs_f64(seconds).map_err(Failure::input)?;
        let (classes, limits) = (Mutex::new(Vec::new()), bounds.limits()?);
        let keep = |found: Vec<Class>| {
            let mut classes = classes.lock().unwrap_or_else(PoisonError::into_inner);
            classes.extend(found.into_iter().filter(|_| listing));
        };
        let (count, mass, left) = interruptibly(py, |token| {
            let (start, mut count, mut mass, mut left) =
                (Instant::now(), 0, GroupOrder::zero(), Vec::new());
            for (index, name) in units.into_iter().enumerate() {
                let time = time.saturating_sub(start.elapsed());
                if index > 0 && time.is_zero() {
                    left.push(name);
                    continue;
                }
                let run: Run = self.0.run().threads(1).unit(name.parse()?);
                let run = run.limits(limits.clone()).cancel_token(token.clone());
                let (summary, rest) = run.for_a_while(time, keep)?;
                count += summary.classes();
                mass += summary.mass();
                left.extend(rest.iter().map(Unit::to_string));
            }
            Ok((count, mass, left))
        })?;
        let classes = classes.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok((found(py, &classes, count, &mass)?, left))
    }
}

enum Message {
    Classes(Vec<Class>),
    End(std::result::Result<Summary, projcanon_classify::Error>),
}

/// A run in progress.
#[pyclass(module = "projcanon._native", frozen)]
pub struct Walk {
    running: Mutex<Option<(Receiver<Message>, thread::JoinHandle<()>)>>,
    token: CancelToken,
}

#[pymethods]
impl Walk {
    /// What has been found since the last call, and whether the run has ended. The number and the
    /// mass of all classes come at the end.
    fn next<'py>(&self, py: Python<'py>) -> Result<(Found<'py>, bool)> {
        let message = py.detach(|| {
            let running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
            running
                .as_ref()
                .map_or(Ok(None), |running| receive(&running.0))
        })?;
        match message {
            Some(Message::Classes(classes)) => {
                Ok((found(py, &classes, 0, &GroupOrder::zero())?, false))
            }
            Some(Message::End(summary)) => {
                let summary = summary?;
                Ok((found(py, &[], summary.classes(), summary.mass())?, true))
            }
            None => Err(pyo3::exceptions::PyRuntimeError::new_err("the run has broken off").into()),
        }
    }

    /// Cancels the run, and waits until it has let go of its checkpoint.
    fn close(&self, py: Python) {
        self.token.cancel();
        py.detach(|| {
            let running = self
                .running
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take();
            if let Some((receiver, walker)) = running {
                drop(receiver);
                // A panic has reached the caller already, as a run that broke off.
                drop(walker.join());
            }
        });
    }
}

impl Drop for Walk {
    fn drop(&mut self) {
        self.token.cancel();
    }
}

fn found<'py>(
    py: Python<'py>,
    classes: &[Class],
    count: u64,
    mass: &GroupOrder,
) -> PyResult<Found<'py>> {
    let pair = |class: &Class| Ok((Key(class.key().clone()), integer(py, class.order())?));
    Ok((
        classes.iter().map(pair).collect::<PyResult<_>>()?,
        count,
        integer(py, mass)?,
    ))
}
