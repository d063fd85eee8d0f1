//! The one GPU device of the process, and the choice between it and the CPU.

use std::{
    process,
    sync::{
        OnceLock, RwLock,
        atomic::{AtomicU32, Ordering::SeqCst},
    },
};

use pyo3::prelude::*;
use splinecast::{Backend, DrawOptions, Error, Headless};

use crate::{
    error::Result,
    work::{notify, on_all_threads},
};

static DEVICE: OnceLock<Result<Headless, Error>> = OnceLock::new();
/// The process that has opened the device or tried to; or 0.
static OWNER: AtomicU32 = AtomicU32::new(0);
/// The latest process that was told that it has no device.
static TOLD: AtomicU32 = AtomicU32::new(0);
/// Work on the device holds this for reading.
static IN_USE: RwLock<()> = RwLock::new(());

fn on_device<T>(work: impl FnOnce(&Headless) -> Result<T, Error>) -> Result<T, Error> {
    // A driver's threads and locks do not survive a fork.
    if OWNER.compare_exchange(0, process::id(), SeqCst, SeqCst).is_err_and(|owner| owner != process::id()) {
        let reason = "this process was forked from one that had opened the device; start workers with \"spawn\"";
        let earlier: Option<&Error> = DEVICE.get().and_then(|device| device.as_ref().err());
        return Err(earlier.cloned().unwrap_or(Error::NoAdapter { reason: reason.into() }));
    }
    let _in_use = IN_USE.read();
    work(DEVICE.get_or_init(|| Headless::on(Backend::Gpu)).as_ref().map_err(Error::clone)?)
}

/// Works as `Headless::on(backend)` would, without opening another device.
pub fn on<T>(backend: Backend, options: &DrawOptions, work: impl Fn(&Headless) -> Result<T, Error>) -> Result<T> {
    let work = |headless: &Headless| work(&headless.clone().with_options(options.clone()));
    if backend != Backend::Cpu {
        match on_device(work) {
            Err(error @ (Error::NoAdapter { .. } | Error::ToleranceUnreachable { .. })) if backend == Backend::Auto => {
                if !matches!(error, Error::NoAdapter { .. }) || TOLD.swap(process::id(), SeqCst) != process::id() {
                    notify(format!("using the CPU: {error}"));
                }
            }
            outcome => return Ok(outcome?),
        }
    }
    Ok(work(&Headless::cpu())?)
}

#[pyfunction]
pub fn adapter(py: Python<'_>) -> Result<Option<String>> {
    on_all_threads(py, |_| Ok(on_device(|device| Ok(device.adapter().map(ToString::to_string))).unwrap_or(None)))
}

/// A driver may crash if the process exits under interrupted work that has not stopped yet.
#[pyfunction]
pub fn wait_for_device(py: Python<'_>) {
    if OWNER.load(SeqCst) == process::id() {
        py.detach(|| drop(IN_USE.write()));
    }
}
