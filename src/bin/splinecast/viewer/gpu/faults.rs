//! The errors that wgpu would otherwise panic over.

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::anyhow;
use splinecast::gpu::wgpu;

pub struct Faults(Arc<Mutex<Option<String>>>);

impl Faults {
    pub fn of(device: &wgpu::Device) -> Self {
        let first: Arc<Mutex<Option<String>>> = Arc::default();
        let slot = Arc::clone(&first);
        device.on_uncaptured_error(Arc::new(move |error| {
            slot.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error.to_string());
        }));
        Self(first)
    }

    /// Fails with the first error since the last call.
    pub fn check(&self) -> anyhow::Result<()> {
        let fault = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        fault.map_or(Ok(()), |fault| Err(anyhow!("the GPU refused the work: {fault}")))
    }
}
