//! Turns what wgpu would panic over, or pass over in silence, into errors.

use std::{future::poll_fn, pin::Pin};

use wgpu::ErrorFilter;

use crate::Error;

/// There nothing can block, and errors arrive after the call that caused them has returned.
pub const IN_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Runs `work`, and fails if it ran the device out of memory, or if the device is lost.
///
/// In a browser it leaves the errors to an enclosing [`guarded_async`], or to the host.
pub fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    if IN_BROWSER {
        return work();
    }
    let (result, verdicts) = in_scopes(device, || ensure_alive(device).and_then(|()| work()));
    // Native wgpu answers at once.
    first_cause(device, pollster::block_on(reported(verdicts))).and(result)
}

/// Like [`guarded`], but waits for the errors.
pub async fn guarded_async<T>(device: &wgpu::Device, work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    ensure_alive(device)?;
    let (mut work, mut verdicts) = (Box::pin(work), Vec::new());
    // A device has one stack of scopes, so none stays open while other tasks run.
    let result = poll_fn(|context| {
        let (progress, more) = in_scopes(device, || work.as_mut().poll(context));
        verdicts.extend(more);
        progress
    })
    .await;
    first_cause(device, reported(verdicts).await).and(result)
}

/// What one error scope has caught.
type Verdict = Pin<Box<dyn Future<Output = Option<wgpu::Error>>>>;

pub(super) async fn reported(verdicts: Vec<Verdict>) -> Vec<wgpu::Error> {
    let mut errors: Vec<wgpu::Error> = Vec::new();
    for verdict in verdicts {
        errors.extend(verdict.await);
    }
    errors
}

pub(super) fn in_scopes<T>(device: &wgpu::Device, work: impl FnOnce() -> T) -> (T, Vec<Verdict>) {
    // wgpu panics over a browser's internal error. What it has made invalid still fails validation.
    let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
        .into_iter()
        .filter(|&filter| !IN_BROWSER || filter != ErrorFilter::Internal);
    let mut scopes = Scopes(filters.map(|filter| device.push_error_scope(filter)).collect());
    let result = work();
    (result, scopes.0.drain(..).rev().map(|scope| -> Verdict { Box::pin(scope.pop()) }).collect())
}

/// Closes the innermost first, also when the work panics.
struct Scopes(Vec<wgpu::ErrorScopeGuard>);

impl Drop for Scopes {
    fn drop(&mut self) {
        self.0.reverse();
    }
}

/// Out of memory comes first, since it causes the others.
pub(super) fn first_cause(device: &wgpu::Device, errors: Vec<wgpu::Error>) -> Result<(), Error> {
    if errors.iter().any(|error| matches!(error, wgpu::Error::OutOfMemory { .. })) {
        return Err(Error::OutOfMemory);
    }
    errors.first().map_or(Ok(()), |error| ensure_alive(device).and(Err(Error::Gpu { reason: error.to_string() })))
}

/// The lost-device callback is the host's, so this asks by making a buffer.
///
/// In a browser a lost device still makes them, and the loss shows when something is read back.
pub fn ensure_alive(device: &wgpu::Device) -> Result<(), Error> {
    if IN_BROWSER {
        return Ok(());
    }
    let usage = wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC;
    let probe = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("splinecast probe"),
        size: 4,
        usage,
        mapped_at_creation: true,
    });
    probe.get_mapped_range(..).map(drop).map_err(|_| lost("it no longer makes buffers"))
}

pub fn lost(reason: impl ToString) -> Error {
    Error::DeviceLost { reason: reason.to_string() }
}
