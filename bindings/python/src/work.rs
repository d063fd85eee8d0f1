//! Long work: it runs without the GIL, Ctrl+C stops it, and a panic becomes an ordinary exception.

use std::{
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use pyo3::{exceptions::PyOSError, prelude::*};

use crate::error::{InternalError, Result};

/// How often signals are looked for. Each look waits for the GIL.
const PERIOD: Duration = Duration::from_millis(50);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Set once nobody waits for the work any more.
pub type Abandoned = Arc<AtomicBool>;

/// Looks for signals on behalf of a loop.
pub struct Pulse {
    /// The clock is read after so many beats: more, while they are quick.
    stride: u32,
    beats: u32,
    read: Instant,
    looked: Instant,
}

impl Pulse {
    fn new() -> Self {
        Self { stride: 1, beats: 0, read: Instant::now(), looked: Instant::now() }
    }

    /// Call it for each item. It fails if a signal's handler raises.
    #[inline]
    pub fn beat(&mut self) -> Result<()> {
        self.beats += 1;
        if self.beats < self.stride { Ok(()) } else { self.read_clock() }
    }

    fn read_clock(&mut self) -> Result<()> {
        let now = Instant::now();
        self.stride = if now - self.read < PERIOD / 100 { (2 * self.stride).min(64) } else { 1 };
        (self.beats, self.read) = (0, now);
        if now - self.looked > PERIOD {
            Python::attach(|py| py.check_signals())?;
            self.looked = Instant::now();
        }
        Ok(())
    }
}

/// Runs a loop of short steps on this thread. They must not use rayon.
pub fn in_steps<T: Send>(py: Python<'_>, work: impl FnOnce(&mut Pulse) -> Result<T> + Send) -> Result<T> {
    py.detach(|| caught(|| work(&mut Pulse::new())))
}

/// Runs work on a thread of its own, which a signal leaves behind.
pub fn on_one_thread<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Abandoned) -> Result<T> + Send + 'static,
) -> Result<T> {
    on_threads(py, 1, work)
}

/// Like [`on_one_thread`], with all cores for rayon.
pub fn on_all_threads<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Abandoned) -> Result<T> + Send + 'static,
) -> Result<T> {
    on_threads(py, 0, work)
}

/// Each call has its own pool. A lasting one would have no threads in a forked process, and work that
/// was left behind would hold up the next.
fn on_threads<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Abandoned) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (outcome, notices) = py.detach(|| -> Result<(Result<T>, Vec<String>)> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| PyOSError::new_err(format!("no thread can be started: {error}")))?;
        let (abandoned, (sender, receiver)) = (Abandoned::default(), mpsc::channel());
        let flag = Arc::clone(&abandoned);
        pool.spawn(move || drop(sender.send((caught(|| work(&flag)), NOTICES.take()))));
        loop {
            match receiver.recv_timeout(PERIOD) {
                Err(RecvTimeoutError::Timeout) => {
                    Python::attach(|py| py.check_signals()).inspect_err(|_| abandoned.store(true, Ordering::Relaxed))?
                }
                done => return Ok(done.map_err(|error| InternalError::new_err(error.to_string()))?),
            }
        }
    })?;
    for notice in notices {
        py.import("splinecast._errors")?.call_method1("notify", (notice,))?;
    }
    outcome
}

fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(InternalError::new_err(message.unwrap_or("a panic without a message").to_owned()).into())
    })
}

thread_local! {
    static NOTICES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Has the work of this thread end in a warning.
pub fn notify(notice: String) {
    NOTICES.with_borrow_mut(|notices| notices.extend((!notices.contains(&notice)).then_some(notice)));
}

/// Makes notices of the warnings in the library's log.
pub fn collect_notices() {
    struct Collector;

    impl log::Log for Collector {
        fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
            metadata.target().starts_with("splinecast")
        }

        fn log(&self, record: &log::Record<'_>) {
            if self.enabled(record.metadata()) {
                notify(record.args().to_string());
            }
        }

        fn flush(&self) {}
    }

    if log::set_logger(&Collector).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}
