//! The layer of the scene itself: the exact picture, or a preview of it while the view moves.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use egui_wgpu::RenderState;

use super::{
    layer::{Inputs, Layer, Renderers},
    painting::{Painter, Painting},
};
use crate::{
    Backend, Error, Pacer, Preview, Scene,
    gpu::raster::{STYLE_WORDS, is_too_large},
};

/// A frame waits so long for a painting, and then goes on with the picture before.
const PATIENCE: Duration = Duration::from_millis(50);

pub struct Base {
    /// It draws the scene headless. Without one, the host's device draws.
    pub painter: Option<Painter>,
    pub exact: Layer,
    preview: Layer,
    /// The share of the curves that show. The exact layer shows if it is 1.
    pub share: f64,
    painting: Option<Painting>,
    pacer: Option<Pacer>,
    motion: Option<Motion>,
    timed: Option<Timed>,
}

/// The latest change of the view. Times are egui's, in seconds.
struct Motion {
    scene: Scene,
    inputs: Inputs,
    time: f64,
    /// Whether a picture of this view has been begun.
    is_served: bool,
}

/// A frame on the host's device.
struct Timed {
    share: f64,
    start: f64,
    is_done: Arc<OnceLock<()>>,
}

impl Base {
    pub fn new(state: &RenderState, renderers: &Renderers, backend: Option<Backend>) -> Self {
        Self {
            painter: backend.map(Painter::new),
            exact: Layer::new(state, renderers),
            preview: Layer::new(state, renderers),
            share: 1.0,
            painting: None,
            pacer: None,
            motion: None,
            timed: None,
        }
    }

    pub fn shown(&self) -> &Layer {
        if self.share < 1.0 { &self.preview } else { &self.exact }
    }

    pub fn shown_mut(&mut self) -> &mut Layer {
        self.layer_for(self.share)
    }

    /// Whether what shows is an earlier picture, or a preview.
    pub fn is_behind(&self) -> bool {
        self.painting.is_some() || self.share < 1.0
    }

    /// Whether the host's device has refused the scene or its preview as too large.
    pub fn has_outgrown_device(&self) -> bool {
        let is_refusal =
            |error: &Error| is_too_large(error) || matches!(error, Error::OverLimit { what: STYLE_WORDS, .. });
        self.painter.is_none() && self.shown().outcome.as_ref().is_err_and(is_refusal)
    }

    pub fn is_painting(&self) -> bool {
        self.painting.is_some()
    }

    pub fn set_budget(&mut self, budget: Option<Duration>) {
        if self.pacer.as_ref().map(Pacer::budget) != budget {
            self.pacer = budget.map(Pacer::new);
        }
    }

    /// Times the frame that the device has finished since the last call, if it has.
    pub fn collect(&mut self, time: f64) {
        if let Some(timed) = self.timed.take_if(|timed| timed.is_done.get().is_some()) {
            self.record(timed.share, Duration::try_from_secs_f64(time - timed.start).ok());
        }
    }

    /// Tells whether another picture shows than before. `encoder` is only asked for if the device is to draw.
    pub fn draw<'e>(
        &mut self,
        scene: &Scene,
        wanted: Inputs,
        host: &egui::Context,
        encoder: impl FnOnce() -> &'e mut wgpu::CommandEncoder,
    ) -> bool {
        let time = host.input(|input| input.time);
        let has_arrived = self.receive_painting(Duration::ZERO);
        let is_moving = self.follow(scene, &wanted, time);
        let may_preview = is_moving && !self.exact.shows(scene, &wanted);
        let pacer = self.pacer.as_mut().filter(|_| may_preview);
        let (scene, inputs, share) = match pacer.and_then(|pacer| pacer.preview(scene, &wanted.options)) {
            Some(Preview { scene, options, share }) => (scene, Inputs { options, ..wanted }, share),
            None => (scene.clone(), wanted, 1.0),
        };
        // A painting is finished first, or a long drag would show none. But a preview need not wait for the whole.
        self.painting.take_if(|painting| painting.share == 1.0 && share < 1.0);
        if self.painting.is_some() {
            return has_arrived;
        }
        self.motion.iter_mut().for_each(|motion| motion.is_served = true);
        if self.layer_for(share).shows(&scene, &inputs) {
            return std::mem::replace(&mut self.share, share) != share || has_arrived;
        }
        if let Some(painter) = &self.painter {
            // A preview would replace the whole scene's upload on a GPU.
            let painter = if share < 1.0 { Painter::new(Backend::Cpu) } else { painter.clone() };
            self.painting = Some(Painting::start(painter, &scene, inputs, share, host.clone()));
            return has_arrived || self.receive_painting(PATIENCE);
        }
        let encoder = encoder();
        self.layer_for(share).draw(encoder, &scene, inputs, None);
        self.share = share;
        if self.timed.is_none() {
            let is_done = Arc::clone(&self.timed.insert(Timed { share, start: time, is_done: Arc::default() }).is_done);
            encoder.on_submitted_work_done(move || _ = is_done.set(()));
        }
        true
    }

    fn layer_for(&mut self, share: f64) -> &mut Layer {
        if share < 1.0 { &mut self.preview } else { &mut self.exact }
    }

    /// Tells whether the view is still moving. Other curves count as a move, but edits and options do not: an
    /// animation would flicker between previews and exact frames.
    fn follow(&mut self, scene: &Scene, inputs: &Inputs, time: f64) -> bool {
        self.motion
            .take_if(|motion| !inputs.has_view_of(&motion.inputs) || scene.changes_since(&motion.scene).is_none());
        let moved = || Motion { scene: scene.clone(), inputs: inputs.clone(), time, is_served: false };
        let motion = self.motion.get_or_insert_with(moved);
        !motion.is_served || time - motion.time < Pacer::REST.as_secs_f64()
    }

    fn receive_painting(&mut self, patience: Duration) -> bool {
        let Some(painted) = self.painting.as_ref().and_then(|painting| painting.wait(patience)) else { return false };
        let Some(painting) = self.painting.take() else { return false };
        log::debug!("painted {} of the curves in {:?}", painting.share, painted.time.unwrap_or_default());
        self.record(painting.share, painted.time.filter(|_| painted.image.is_ok()));
        self.share = painting.share;
        self.shown_mut().show(painted.image, &painting.scene, &painting.inputs);
        true
    }

    fn record(&mut self, share: f64, time: Option<Duration>) {
        if let Some((pacer, time)) = self.pacer.as_mut().zip(time) {
            pacer.record(share, time);
        }
    }
}
