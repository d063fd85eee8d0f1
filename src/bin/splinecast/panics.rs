//! Catches the panics with which libraries report a lost device or a missing display.

use std::{
    cell::RefCell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use splinecast::{Error, gpu::Gpu};

thread_local! {
    /// While this thread is catching, the report of its last panic.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// A panic in `work` prints nothing, and becomes its message and place.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let place = info.location().map(|place| format!(" ({place})")).unwrap_or_default();
            let report = format!("{}{place}", info.payload_as_str().unwrap_or("it panicked"));
            if CAUGHT.with_borrow_mut(|caught| caught.as_mut().map(|caught| *caught = report)).is_none() {
                usual(info);
            }
        }));
    });
    let outer = CAUGHT.replace(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    let report = CAUGHT.replace(outer).unwrap_or_default();
    outcome.map_err(|_| report)
}

/// Runs work on a device. wgpu and egui-wgpu panic in several places once that is lost, which becomes
/// [`Error::DeviceLost`]. So does any error that comes with the loss.
pub fn on_device<T>(gpu: &Gpu, work: impl FnOnce() -> anyhow::Result<T>) -> anyhow::Result<T> {
    let outcome = catch(work).unwrap_or_else(|report| Err(anyhow::anyhow!("internal error: {report}")));
    outcome.map_err(|error| match catch(|| gpu.wait()) {
        Ok(Err(lost @ Error::DeviceLost { .. })) => lost.into(),
        _ => error,
    })
}
