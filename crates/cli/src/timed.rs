//! `--timeout` over all stages of the work on an object.
//!
//! A search watches the clock itself. Reducing a matrix and writing out an order of millions of digits
//! cannot, so a large object is worked on in a thread of its own, which is left behind at the limit.

use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use projcanon::{Canonizer, Error, Stopped};

use crate::console::Console;
use crate::failure::Failure;
use crate::flags::ResourceFlags;
use crate::inputs::Input;

/// With fewer rows and columns than this together, all stages but the search are short.
const LARGE: usize = 256;

/// A worker waits for the oldest of the threads that it left behind, before it has more than these.
const LEFT_BEHIND: usize = 4;

pub struct Timed<'a> {
    canonizer: Canonizer,
    resources: &'a ResourceFlags,
    console: &'a Console,
    left_behind: Vec<JoinHandle<()>>,
}

impl<'a> Timed<'a> {
    pub fn new(resources: &'a ResourceFlags, console: &'a Console) -> Timed<'a> {
        Timed {
            canonizer: resources.canonizer(console),
            resources,
            console,
            left_behind: Vec::new(),
        }
    }

    /// Works on an object, and adds to `out` what the work prints.
    #[inline]
    pub fn run<T: Send + 'static>(
        &mut self,
        input: Input<'static>,
        out: &mut Vec<u8>,
        work: impl FnOnce(Input, &mut Canonizer, &mut Vec<u8>) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let rows = input.record.rows();
        if self.resources.timeout().is_none() || rows.rows() + rows.columns() < LARGE {
            return work(input, &mut self.canonizer, out);
        }
        let (origin, name) = (input.origin, input.record.name().map(str::to_owned));
        let done = self.apart(move |canonizer| {
            let mut text = Vec::new();
            work(input, canonizer, &mut text).map(|result| (result, text))
        });
        let (result, text) = done.map_err(|failure| failure.about(origin, name))??;
        out.extend(text);
        Ok(result)
    }

    /// Works in another thread, and fails if that takes too long.
    pub fn apart<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Canonizer) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let Some(timeout) = self.resources.timeout() else {
            return Ok(work(&mut self.canonizer));
        };
        self.left_behind.retain(|thread| !thread.is_finished());
        if self.left_behind.len() == LEFT_BEHIND {
            _ = self.left_behind.remove(0).join();
        }
        let (mut canonizer, (sender, receiver)) =
            (self.resources.canonizer(self.console), mpsc::channel());
        let thread = thread::Builder::new()
            .stack_size(8 << 20)
            .spawn(move || _ = sender.send(work(&mut canonizer)));
        let thread =
            thread.map_err(|error| Failure::usage(format!("cannot start a thread: {error}")))?;
        // A search that is about to notice the limit is given a moment to do so.
        receiver
            .recv_timeout(timeout + Duration::from_millis(20))
            .map_err(|_| {
                self.left_behind.push(thread);
                Error::Stopped(Stopped::Time).into()
            })
    }
}
