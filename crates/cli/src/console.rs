//! Standard output and standard error: whole lines, messages, progress and the exit status.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use projcanon::Limits;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::failure::{Failure, Status};

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Console {
    status: Mutex<Status>,
    /// Whether a signal may end the process at once, since no line is half written.
    is_idle: Arc<AtomicBool>,
    /// The signal that came during a write, or 0.
    signal: Arc<AtomicUsize>,
    /// Only on a terminal.
    progress: Option<Arc<Progress>>,
}

struct Progress {
    start: Instant,
    objects: AtomicU64,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    fn show(&self, detail: impl FnOnce() -> String) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}");
            let bar = ProgressBar::new_spinner().with_elapsed(self.start.elapsed());
            bar.with_style(style.expect("the template is valid"))
        });
        let objects = HumanCount(self.objects.load(SeqCst));
        bar.set_message(format!("{objects} done{}", detail()));
        bar.tick();
    }
}

impl Console {
    pub fn new() -> Console {
        let console = Console {
            status: Mutex::new(Status::Success),
            is_idle: Arc::new(AtomicBool::new(true)),
            signal: Arc::default(),
            progress: io::stderr().is_terminal().then(|| {
                Arc::new(Progress {
                    start: Instant::now(),
                    objects: AtomicU64::new(0),
                    bar: OnceLock::new(),
                })
            }),
        };
        // A signal during a write waits for its end; a second one does not. If a handler cannot be
        // set, the signal keeps its usual effect.
        for signal in [SIGINT, SIGTERM] {
            _ = flag::register_conditional_default(signal, console.is_idle.clone())
                .and_then(|_| flag::register_usize(signal, console.signal.clone(), signal as usize))
                .and_then(|_| flag::register(signal, console.is_idle.clone()));
        }
        // The other threads would wait for ever for the result of one that panicked.
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            report_panic(info);
            std::process::exit(101);
        }));
        console
    }

    /// Adds the display of a long search to its limits.
    pub fn watch(&self, limits: Limits) -> Limits {
        let Some(progress) = self.progress.clone() else {
            return limits;
        };
        limits.progress(move |search| {
            if search.elapsed() >= PATIENCE {
                progress
                    .show(|| format!("; {}, {} nodes", search.phase(), HumanCount(search.nodes())));
            }
        })
    }

    pub fn count_objects(&self, count: u64) {
        if let Some(progress) = &self.progress {
            progress.objects.fetch_add(count, SeqCst);
            progress.show(String::new);
        }
    }

    fn bar(&self) -> Option<&ProgressBar> {
        self.progress.as_ref()?.bar.get()
    }

    fn without_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Writes whole lines. If nobody reads them any more, the process ends.
    pub fn print(&self, lines: &[u8]) {
        if lines.is_empty() {
            return;
        }
        let mut stdout = io::stdout().lock();
        let is_shared = self.bar().is_some() && stdout.is_terminal();
        let mut write = || stdout.write_all(lines).and_then(|()| stdout.flush());
        self.is_idle.store(false, SeqCst);
        let written = if is_shared {
            self.without_progress(write)
        } else {
            write()
        };
        self.is_idle.store(true, SeqCst);
        if let signal @ 1.. = self.signal.load(SeqCst) {
            self.finish();
            _ = low_level::emulate_default_handler(signal as i32);
        }
        if let Err(error) = written {
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.report(&Failure::usage(format!("cannot write the output: {error}")));
            }
            std::process::exit(self.finish().into());
        }
    }

    /// Does some work. If a signal comes meanwhile, `conclude` runs before the process ends.
    pub fn with_conclusion(&self, work: impl FnOnce(), conclude: impl FnOnce() + Send) {
        let is_done = &AtomicBool::new(false);
        self.is_idle.store(false, SeqCst);
        std::thread::scope(|scope| {
            let watcher = scope.spawn(move || {
                while !is_done.load(SeqCst) && self.signal.load(SeqCst) == 0 {
                    std::thread::park_timeout(Duration::from_millis(20));
                }
                if let signal @ 1.. = self.signal.swap(0, SeqCst) {
                    conclude();
                    self.finish();
                    _ = low_level::emulate_default_handler(signal as i32);
                }
            });
            work();
            is_done.store(true, SeqCst);
            watcher.thread().unpark();
        });
    }

    pub fn warn(&self, message: &str) {
        _ = self.without_progress(|| writeln!(io::stderr(), "warning: {message}"));
    }

    pub fn report(&self, failure: &Failure) {
        self.set_status(failure.status);
        let mut text = format!("error: {}\n", printable(&failure.message));
        if let Some(help) = &failure.help {
            text += &format!("  help: {help}\n");
        }
        _ = self.without_progress(|| io::stderr().write_all(text.as_bytes()));
    }

    pub fn set_status(&self, new: Status) -> Status {
        let mut status = self.status.lock().unwrap_or_else(PoisonError::into_inner);
        *status = new.max(*status);
        *status
    }

    /// Clears the progress display, and returns the exit status.
    pub fn finish(&self) -> u8 {
        if let Some(bar) = self.bar() {
            bar.finish_and_clear();
        }
        self.set_status(Status::Success).code()
    }
}

/// A text such as a file's name, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
