//! A picture that the CPU back end draws on another thread, so that a large scene does not stall the host.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    time::Duration,
};

use super::layer::Inputs;
use crate::{Error, Headless, Image, Scene};

/// Dropping it stops the work.
pub struct Painting {
    pub scene: Scene,
    pub inputs: Inputs,
    result: Receiver<Result<Image, Error>>,
    is_cancelled: Arc<AtomicBool>,
}

impl Painting {
    pub fn start(scene: &Scene, inputs: Inputs) -> Self {
        let (sender, result) = mpsc::channel();
        let is_cancelled: Arc<AtomicBool> = Arc::default();
        let headless = Headless::cpu().with_options(inputs.options.clone().with_interrupt(Arc::clone(&is_cancelled)));
        let Inputs { camera, viewport, .. } = inputs;
        let snapshot = scene.clone();
        let work = move || _ = sender.send(headless.render(&snapshot, &camera, viewport));
        if cfg!(target_family = "wasm") {
            work();
        } else {
            std::thread::spawn(work);
        }
        Self { scene: scene.clone(), inputs, result, is_cancelled }
    }

    /// The picture, if it is done within this time.
    pub fn wait(&self, patience: Duration) -> Option<Result<Image, Error>> {
        // A browser has no clock to wait by, but there the picture is always done.
        match self.result.try_recv().or_else(|_| self.result.recv_timeout(patience)) {
            Ok(picture) => Some(picture),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Error::Interrupted)),
        }
    }
}

impl Drop for Painting {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
