//! Long work, with the interpreter released and an ear for signals.
//!
//! Python runs signal handlers only when its main thread asks for them. So a search on the calling
//! thread asks from its progress callback, and work on other threads leaves the caller free to ask.
//! There is no pool of threads, which a process would lose by forking.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use projcanon::{CancelToken, Canonizer, Limits};
use pyo3::prelude::*;

use crate::error::{Failure, Result};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// A longer search may have left gigabytes of scratch memory, and gains little from keeping it.
const LONGEST_KEPT: Duration = Duration::from_millis(20);

/// The seconds, nodes and bytes that one object may take.
#[derive(Clone, Copy, Default, FromPyObject)]
pub struct Bounds(Option<f64>, Option<i128>, Option<i128>);

impl Bounds {
    pub fn limits(self) -> Result<Limits> {
        let (Bounds(seconds, nodes, bytes), mut limits) = (self, Limits::new());
        if let Some(seconds) = seconds.filter(|&seconds| seconds != f64::INFINITY) {
            let time = Duration::try_from_secs_f64(seconds);
            let fault =
                |_| Failure::input(format!("the timeout {seconds} is no number of seconds"));
            limits = limits.time(time.map_err(fault)?);
        }
        if let Some(nodes) = nodes {
            limits = limits.nodes(natural("max_nodes", nodes)?);
        }
        if let Some(bytes) = bytes {
            limits = limits.memory(natural("max_memory", bytes)?);
        }
        Ok(limits)
    }
}

/// An argument that counts something.
pub fn natural<T: TryFrom<i128>>(name: &str, value: i128) -> Result<T> {
    let fault = if value < 0 { "negative" } else { "too large" };
    T::try_from(value).map_err(|_| Failure::input(format!("{name} is {value}, which is {fault}")))
}

/// The threads that were asked for, or one for each core.
pub fn thread_count(threads: Option<i128>) -> Result<usize> {
    match threads {
        None => Ok(thread::available_parallelism().map_or(1, NonZeroUsize::get)),
        Some(..=0) => Err(Failure::input("threads must be at least 1")),
        Some(threads) => natural("threads", threads),
    }
}

thread_local! {
    static CANONIZER: Cell<Option<Box<Canonizer>>> = const { Cell::new(None) };
    /// What a signal handler has raised during this thread's search.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Runs a search on the calling thread, with that thread's canonizer.
pub fn search<T: Send>(
    py: Python,
    bounds: Bounds,
    work: impl FnOnce(&mut Canonizer) -> std::result::Result<T, projcanon::Error> + Send,
) -> Result<T> {
    let (token, caller) = (CancelToken::new(), thread::current().id());
    let limits = bounds.limits()?.cancel_token(token.clone());
    let limits = limits.progress(move |_| {
        if thread::current().id() == caller
            && let Err(error) = Python::attach(|py| py.check_signals())
        {
            RAISED.set(Some(error));
            token.cancel();
        }
    });
    let result = py.detach(|| {
        let (mut canonizer, start) = (CANONIZER.take().unwrap_or_default(), Instant::now());
        canonizer.set_limits(limits);
        let result = work(&mut canonizer);
        if start.elapsed() < LONGEST_KEPT {
            CANONIZER.set(Some(canonizer));
        }
        result
    });
    match RAISED.take() {
        Some(error) => Err(error.into()),
        None => Ok(result?),
    }
}

/// Runs `work` on another thread, and cancels its token if a signal handler raises.
pub fn interruptibly<T: Send>(
    py: Python,
    work: impl FnOnce(&CancelToken) -> Result<T> + Send,
) -> Result<T> {
    let token = &CancelToken::new();
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel::<()>();
            let worker = scope.spawn(move || {
                let _until_the_end = sender;
                work(token)
            });
            let waited = receive(&receiver).inspect_err(|_| token.cancel());
            let result = worker.join();
            waited.and(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}

/// Runs work that cannot be cancelled on another thread, and leaves it to finish there unheard if a
/// signal handler raises.
pub fn abandonable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> std::result::Result<T, projcanon::Error> + Send + 'static,
) -> Result<T> {
    py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        let worker = thread::spawn(move || drop(sender.send(work())));
        match receive(&receiver)? {
            Some(result) => Ok(result?),
            None => std::panic::resume_unwind(worker.join().expect_err("it has sent nothing")),
        }
    })
}

/// The next message, or `None` once all senders are gone. Call it with the interpreter released.
pub fn receive<T>(receiver: &Receiver<T>) -> Result<Option<T>> {
    loop {
        match receiver.recv_timeout(SIGNAL_INTERVAL) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
        }
    }
}
