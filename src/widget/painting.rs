//! A picture that is drawn headless on another thread, so that a large scene does not stall the host.

use std::{
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use super::layer::Inputs;
use crate::{Backend, Error, Headless, Image, Scene};

/// A back end, which is opened by the first picture that it draws.
#[derive(Clone)]
pub struct Painter {
    pub backend: Backend,
    headless: Arc<OnceLock<Result<Headless, Error>>>,
}

impl Painter {
    pub fn new(backend: Backend) -> Self {
        Self { backend, headless: Arc::default() }
    }

    fn paint(&self, scene: &Scene, inputs: &Inputs) -> Result<Image, Error> {
        let headless = self.headless.get_or_init(|| Headless::on(self.backend)).clone()?;
        let Inputs { camera, viewport, options, .. } = inputs;
        #[cfg(all(feature = "io", feature = "raster"))]
        if !inputs.context.is_empty() {
            return crate::headless::at_once(inputs.context.draw(&headless, None, (scene, options), camera, *viewport));
        }
        headless.with_options(options.clone()).render(scene, camera, *viewport)
    }
}

pub struct Painted {
    pub image: Result<Image, Error>,
    /// A browser has no such clock.
    pub time: Option<Duration>,
}

/// Dropping it stops the work.
pub struct Painting {
    pub scene: Scene,
    pub inputs: Inputs,
    /// The share of the curves that `scene` has.
    pub share: f64,
    result: Receiver<Painted>,
    is_cancelled: Arc<AtomicBool>,
}

impl Painting {
    /// `host` draws a frame when it is done.
    pub fn start(painter: Painter, scene: &Scene, inputs: Inputs, share: f64, host: egui::Context) -> Self {
        let (sender, result) = mpsc::channel();
        let is_cancelled: Arc<AtomicBool> = Arc::default();
        let options = inputs.options.clone().with_interrupt(Arc::clone(&is_cancelled));
        let interruptible = Inputs { options, ..inputs.clone() };
        let snapshot = scene.clone();
        let work = move || {
            let start: Option<Instant> = (!cfg!(target_family = "wasm")).then(Instant::now);
            let image = painter.paint(&snapshot, &interruptible);
            _ = sender.send(Painted { image, time: start.map(|start| start.elapsed()) });
            host.request_repaint();
        };
        #[cfg(target_family = "wasm")]
        work();
        #[cfg(not(target_family = "wasm"))]
        std::thread::spawn(move || match own_threads().filter(|_| share == 1.0) {
            Some(threads) => threads.install(work),
            None => work(),
        });
        Self { scene: scene.clone(), inputs, share, result, is_cancelled }
    }

    /// The picture, if it is done within this time.
    pub fn wait(&self, patience: Duration) -> Option<Painted> {
        // A browser has no clock to wait by, but there the picture is always done.
        match self.result.try_recv().or_else(|_| self.result.recv_timeout(patience)) {
            Ok(painted) => Some(painted),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Painted { image: Err(Error::Interrupted), time: None }),
        }
    }
}

/// A whole scene would hold all of rayon's threads for seconds, and the host's own calls would wait for them.
#[cfg(not(target_family = "wasm"))]
fn own_threads() -> Option<&'static rayon::ThreadPool> {
    static THREADS: OnceLock<Option<rayon::ThreadPool>> = OnceLock::new();
    THREADS.get_or_init(|| rayon::ThreadPoolBuilder::new().build().ok()).as_ref()
}

impl Drop for Painting {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}
