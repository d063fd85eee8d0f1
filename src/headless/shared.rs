//! The device that clones of one `Headless` share, which is opened again after it is lost.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::{
    backend::Adapter,
    device::{Device, Upload},
};
use crate::Error;

pub(super) struct SharedDevice {
    pub adapter: Adapter,
    /// It is `None` from a loss until the next work.
    device: Mutex<Option<Arc<Device>>>,
}

impl SharedDevice {
    pub fn new(device: Device) -> Self {
        Self { adapter: device.adapter().clone(), device: Mutex::new(Some(Arc::new(device))) }
    }

    pub async fn work<T>(&self, work: impl AsyncFnOnce(&Arc<Device>) -> Result<T, Error>) -> Result<T, Error> {
        let slot = || self.device.lock().unwrap_or_else(PoisonError::into_inner);
        let open: Option<Arc<Device>> = slot().clone();
        let device: Arc<Device> = match open {
            Some(device) => device,
            None => {
                let reopened = Arc::new(Device::request().await?);
                slot().get_or_insert(reopened).clone()
            }
        };
        // The box keeps the callers' futures small.
        let outcome = Box::pin(work(&device)).await;
        if let Err(Error::DeviceLost { .. }) = outcome {
            slot().take_if(|current| Arc::ptr_eq(current, &device));
        }
        outcome
    }
}

/// What the frames of one scene share.
#[derive(Default)]
pub(crate) struct FrameCache {
    upload: Upload,
    device: Weak<Device>,
    /// Once the GPU has failed on a frame, the later ones do not try it again.
    pub(super) is_on_cpu: bool,
}

impl FrameCache {
    /// An upload is of no use on another device.
    pub(super) fn upload_on(&mut self, device: &Arc<Device>) -> &mut Upload {
        if !self.device.ptr_eq(&Arc::downgrade(device)) {
            self.upload = Upload::default();
            self.device = Arc::downgrade(device);
        }
        &mut self.upload
    }
}
