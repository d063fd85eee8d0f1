//! Long work: it runs without the GIL, Ctrl+C stops it, and a panic becomes an ordinary exception.

use std::{
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use pyo3::{exceptions::PyOSError, prelude::*};
use rayon::ThreadPool;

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

/// Tells a loop on the pool that a signal has come.
pub struct Stop<'a>(&'a AtomicBool);

impl Stop<'_> {
    /// Call it for each item.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(InternalError::new_err("interrupted").into()) } else { Ok(()) }
    }
}

/// Runs work that borrows its input, on threads that last. After a signal it waits for the work to stop.
pub fn in_pool<T: Send>(py: Python<'_>, work: impl FnOnce(Stop<'_>) -> Result<T> + Send) -> Result<T> {
    // The GIL is held here, so no fork finds this locked. A forked process has none of its parent's threads.
    static LASTING: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let pool: &ThreadPool = {
        let mut lasting = LASTING.lock().unwrap_or_else(PoisonError::into_inner);
        match *lasting {
            Some((owner, pool)) if owner == std::process::id() => pool,
            _ => lasting.insert((std::process::id(), Box::leak(Box::new(new_pool(0)?)))).1,
        }
    };
    let abandoned = AtomicBool::new(false);
    let outcome = py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| drop({ sender }.send((caught(|| work(Stop(&abandoned))), NOTICES.take()))));
            awaited(&receiver, &abandoned)
        })
    });
    reported(py, outcome?)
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

/// Each call has a pool to itself, since work that was left behind would hold up the next. `threads` is 1,
/// or 0 for all.
fn on_threads<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Abandoned) -> Result<T> + Send + 'static,
) -> Result<T> {
    // Starting threads takes longer than a small job, so one idle pool of each size is kept, with its process.
    // The GIL is held whenever this is locked, so no fork finds it so.
    static IDLE: Mutex<[Option<(u32, ThreadPool)>; 2]> = Mutex::new([None, None]);
    let swap = |pool: Option<ThreadPool>| -> Option<ThreadPool> {
        let idle = &mut IDLE.lock().unwrap_or_else(PoisonError::into_inner)[threads];
        let (owner, earlier) = std::mem::replace(idle, pool.map(|pool| (std::process::id(), pool)))?;
        if owner != std::process::id() {
            // Its threads are in the parent, so it can be neither used nor stopped.
            std::mem::forget(earlier);
            return None;
        }
        Some(earlier)
    };
    let pool = swap(None).map_or_else(|| new_pool(threads), Ok)?;
    let outcome = py.detach(|| {
        let abandoned = Abandoned::default();
        let flag = Arc::clone(&abandoned);
        let (sender, receiver) = mpsc::channel();
        pool.spawn(move || drop(sender.send((caught(|| work(&flag)), NOTICES.take()))));
        awaited(&receiver, &abandoned)
    })?;
    swap(Some(pool));
    reported(py, outcome)
}

fn new_pool(threads: usize) -> Result<ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    Ok(pool.map_err(|error| PyOSError::new_err(format!("no thread can be started: {error}")))?)
}

/// Looks for signals until the work is done.
fn awaited<T>(receiver: &Receiver<T>, abandoned: &AtomicBool) -> Result<T> {
    loop {
        match receiver.recv_timeout(PERIOD) {
            Err(RecvTimeoutError::Timeout) => {
                Python::attach(|py| py.check_signals()).inspect_err(|_| abandoned.store(true, Ordering::Relaxed))?
            }
            done => return Ok(done.map_err(|error| InternalError::new_err(error.to_string()))?),
        }
    }
}

fn reported<T>(py: Python<'_>, (outcome, notices): (Result<T>, Vec<String>)) -> Result<T> {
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

/// Does work without the notices that it gives.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let earlier = NOTICES.take();
    let outcome = work();
    NOTICES.set(earlier);
    outcome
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
