//! Turns what wgpu would panic over, or pass over in silence, into errors.

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use crate::Error;

/// Runs `work`, and fails if it ran the device out of memory, or if the device is lost.
pub fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let scopes = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory]
        .map(|filter| device.push_error_scope(filter));
    let result = ensure_alive(device).and_then(|()| work());
    // Native wgpu answers at once. Out of memory comes first, since it causes the others.
    let errors: Vec<wgpu::Error> = scopes
        .into_iter()
        .rev()
        .filter_map(|scope| match pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(error) => error,
            Poll::Pending => None,
        })
        .collect();
    match errors.first() {
        None => result,
        Some(wgpu::Error::OutOfMemory { .. }) => Err(Error::OutOfMemory),
        Some(other) => ensure_alive(device).and(Err(Error::Gpu { reason: other.to_string() })),
    }
}

/// The lost-device callback is the host's, so this asks by making a buffer.
pub fn ensure_alive(device: &wgpu::Device) -> Result<(), Error> {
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
