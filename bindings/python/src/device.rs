//! The GPU of the process, which is opened when a call first needs it.

use std::{
    process,
    sync::{
        OnceLock, RwLock,
        atomic::{AtomicU32, Ordering::SeqCst},
    },
};

use pyo3::prelude::*;
use splinecast::{Backend, Error, Headless};

use crate::{
    error::Result,
    work::{notify, on_all_threads},
};

static AUTO: OnceLock<Result<Headless, Error>> = OnceLock::new();
static GPU: OnceLock<Result<Headless, Error>> = OnceLock::new();
/// The process that has opened a device or tried to; or 0.
static OWNER: AtomicU32 = AtomicU32::new(0);
/// The latest process that was told that it has no device.
static TOLD: AtomicU32 = AtomicU32::new(0);
/// Work on a device holds this for reading.
static IN_USE: RwLock<()> = RwLock::new(());

/// Works as `Headless::on(backend)` would, without opening another device.
pub fn on<T>(backend: Backend, work: impl FnOnce(&Headless) -> Result<T>) -> Result<T> {
    let opened = match backend {
        Backend::Cpu => return work(&Headless::cpu()),
        Backend::Gpu => &GPU,
        _ => &AUTO,
    };
    if OWNER.compare_exchange(0, process::id(), SeqCst, SeqCst).is_err_and(|owner| owner != process::id()) {
        return work(&after_fork(backend, opened.get())?);
    }
    let _in_use = IN_USE.read();
    work(opened.get_or_init(|| Headless::on(backend)).as_ref().map_err(Error::clone)?)
}

/// A driver's threads and locks do not survive a fork. `of_parent` is what the parent found for this back end.
fn after_fork(backend: Backend, of_parent: Option<&Result<Headless, Error>>) -> Result<Headless, Error> {
    let reason = "this process was forked from one that had opened the device; start workers with \"spawn\"";
    let error = Error::NoAdapter { reason: reason.into() };
    match of_parent {
        Some(Err(earlier)) => Err(earlier.clone()),
        Some(Ok(headless)) if headless.adapter().is_none() => Ok(Headless::cpu()),
        _ if backend == Backend::Gpu => Err(error),
        _ => {
            if TOLD.swap(process::id(), SeqCst) != process::id() {
                notify(format!("using the CPU: {error}"));
            }
            Ok(Headless::cpu())
        }
    }
}

#[pyfunction]
pub fn adapter(py: Python<'_>) -> Result<Option<String>> {
    on_all_threads(py, |_| Ok(on(Backend::Gpu, |gpu| Ok(gpu.adapter().map(ToString::to_string))).unwrap_or(None)))
}

/// A driver may crash if the process exits under interrupted work that has not stopped yet.
#[pyfunction]
pub fn wait_for_device(py: Python<'_>) {
    if OWNER.load(SeqCst) == process::id() {
        py.detach(|| drop(IN_USE.write()));
    }
}
