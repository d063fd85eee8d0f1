//! Draws the scene into one texture, and a copy of that with the marks on top into another.
//!
//! Each is drawn only when what it shows has changed, so hovering never draws a large scene again.

use std::time::Instant;

use splinecast::{
    Camera, CurveId, DepthDirection, DrawOptions, Error, Image, Scene, Viewport,
    gpu::{
        Gpu, Pick, Renderer, Target, View,
        wgpu::{self, TextureFormat, TextureUsages},
    },
};

use super::{
    readback::{self, Readback, Stopwatch},
    wind::Wind,
};
use crate::{
    frame::{self, COLOR, Layer, Pass},
    viewer::{
        controls::add_controls,
        settings::Settings,
        state::{Probe, Viewer},
    },
};

const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// How near a curve the pointer must come, in points.
const PICK_RADIUS: f64 = 5.0;

/// All that the scene's picture depends on.
#[derive(Clone, Copy, PartialEq)]
struct Inputs {
    revision: u64,
    phase: Option<f64>,
    camera: Camera,
    depthless: bool,
    viewport: Viewport,
    settings: Settings,
}

pub struct Canvas {
    /// With a depth buffer and without.
    renderers: [Renderer; 2],
    curves: Layer,
    /// Every curve's control points, with the revision and the settings that they were made for.
    controls: Option<(Layer, u64, Settings)>,
    marks: Layer,
    bare: wgpu::TextureView,
    depth: wgpu::TextureView,
    marked: wgpu::TextureView,
    wind: Option<Wind>,
    stopwatch: Option<Stopwatch>,
    /// What `bare` shows, if it is up to date.
    drawn: Option<Inputs>,
    /// The hovered and the selected curve in `marked`, if it is up to date.
    highlighted: Option<[Option<CurveId>; 2]>,
    /// Whether a view ran out of room, and will have more if it is drawn again.
    coarse: bool,
    lap: Option<Readback>,
    pick: Option<(Probe, Pick)>,
    /// Says when the last frame's work is done, and with it the views' statistics.
    fence: Option<Readback>,
}

impl Canvas {
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        let deep = Renderer::new(&gpu.device, Target::new(COLOR).with_depth(DEPTH, DepthDirection::Reversed))?;
        let flat = Renderer::new(&gpu.device, Target::new(COLOR))?;
        let [bare, depth, marked] = textures(gpu, [1, 1]);
        Ok(Self {
            curves: Layer::new(gpu, &flat),
            controls: None,
            marks: Layer::new(gpu, &flat),
            renderers: [deep, flat],
            bare,
            depth,
            marked,
            wind: None,
            stopwatch: Stopwatch::new(gpu),
            drawn: None,
            highlighted: None,
            coarse: false,
            lap: None,
            pick: None,
            fence: None,
        })
    }

    pub fn texture(&self) -> &wgpu::TextureView {
        &self.marked
    }

    pub fn image(&self, gpu: &Gpu) -> anyhow::Result<Image> {
        readback::image(gpu, self.marked.texture())
    }

    /// True if that made a new [`texture`](Self::texture).
    pub fn resize(&mut self, gpu: &Gpu, size: [u32; 2]) -> bool {
        let resized = [self.marked.texture().width(), self.marked.texture().height()] != size;
        if resized {
            [self.bare, self.depth, self.marked] = textures(gpu, size);
            self.drawn = None;
        }
        resized
    }

    /// Brings the texture up to date, and sends the viewer's probe on its way.
    pub fn draw(&mut self, gpu: &Gpu, viewer: &mut Viewer) -> Result<(), Error> {
        self.collect(viewer);
        let (Some(camera), viewport) = (viewer.camera(), viewer.viewport()) else { return Ok(()) };
        let inputs = Inputs {
            revision: viewer.content.revision(),
            phase: viewer.content.playing().map(|hair| hair.phase),
            camera,
            depthless: camera.rectangle().is_some() || !viewer.settings.needs_depth_buffer(),
            viewport,
            settings: viewer.settings,
        };
        let (mut encoder, mut outcome) = (frame::encoder(gpu), Ok(()));
        if std::mem::take(&mut self.coarse) || self.drawn != Some(inputs) {
            outcome = self.draw_scene(gpu, &mut encoder, viewer, &inputs);
            (self.drawn, self.highlighted) = (Some(inputs), None);
            viewer.probe_under_pointer();
        }
        let highlights = [viewer.hovered, viewer.selected];
        if self.highlighted.replace(highlights) != Some(highlights) {
            outcome = outcome.and(self.draw_marks(gpu, &mut encoder, viewer, &inputs));
            self.fence =
                Some(Readback::of(gpu, &mut encoder, 4, |encoder, buffer| encoder.clear_buffer(buffer, 0, None)));
        }
        if let Some(probe) = viewer.probe.take_if(|_| self.pick.is_none()) {
            let radius = PICK_RADIUS * f64::from(viewer.context.pixels_per_point());
            let pick = self.curves.view.pick(&gpu.device, &mut encoder, &self.curves.scene, probe.pixel, radius);
            outcome = outcome.and(pick.map(|pick| self.pick = Some((probe, pick))));
        }
        gpu.queue.submit([encoder.finish()]);
        outcome
    }

    pub fn is_waiting(&self) -> bool {
        self.pick.is_some() || self.fence.is_some()
    }

    /// Hands the viewer what the GPU has answered. True if that calls for a frame.
    pub fn collect(&mut self, viewer: &mut Viewer) -> bool {
        let mut news = false;
        if let Some((probe, pick)) = self.pick.take_if(|(_, pick)| pick.is_ready()) {
            let (before, hit) = (viewer.hovered, viewer.check(pick.hit()).flatten());
            viewer.found(probe, hit.map(|hit| hit.curve()));
            news = probe.selects || viewer.hovered != before || viewer.probe.is_some();
        }
        if let Some(lap) = self.lap.take_if(|lap| lap.is_ready()) {
            viewer.readout.draw = self.stopwatch.as_ref().and_then(|stopwatch| stopwatch.read(&lap));
            news = true;
        }
        let stats = self.curves.view.stats();
        news |= std::mem::replace(&mut viewer.readout.stats, stats) != viewer.readout.stats;
        if self.fence.take_if(|fence| fence.is_ready()).is_some() {
            let layers = [&self.curves].into_iter().chain(self.controls.as_ref().map(|(layer, ..)| layer));
            self.coarse = layers.into_iter().any(|layer| layer.view.needs_another_frame());
            self.highlighted.take_if(|_| self.marks.view.needs_another_frame());
            viewer.readout.density_bar = self.curves.view.density_colorbar();
            viewer.readout.density_bars += u64::from(viewer.readout.density_bar.is_some());
            news |= self.coarse || self.highlighted.is_none() || viewer.readout.density_bar.is_some();
        }
        news
    }

    fn draw_scene(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        viewer: &mut Viewer,
        inputs: &Inputs,
    ) -> Result<(), Error> {
        if self.drawn.is_none_or(|last| last.depthless != inputs.depthless) {
            self.curves.view = View::new(&gpu.device, &self.renderers[usize::from(inputs.depthless)]);
        }
        let start = Instant::now();
        let synced = self.curves.sync(gpu, viewer.content.scene());
        viewer.readout.upload = start.elapsed();
        self.move_hair(gpu, encoder, viewer);

        let [r, g, b, a] = inputs.settings.background.to_array().map(|channel| f64::from(channel) / 255.0);
        let stopwatch = self.stopwatch.as_ref().filter(|_| self.lap.is_none());
        let pass = Pass {
            depth: (!inputs.depthless).then_some(&self.depth),
            timestamps: stopwatch.map(Stopwatch::writes),
            ..Pass::cleared(&self.bare, wgpu::Color { r, g, b, a })
        };
        self.curves.view.set_options(viewer.options());
        let drawn = self.curves.draw(gpu, encoder, &inputs.camera, inputs.viewport, pass);
        if let Some(stopwatch) = stopwatch {
            self.lap = Some(stopwatch.stop(gpu, encoder));
        }
        synced.and(drawn).and(self.draw_controls(gpu, encoder, viewer.content.scene(), inputs))
    }

    fn move_hair(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, viewer: &Viewer) {
        let moving = viewer.content.playing().and_then(|hair| {
            let live = hair.live.as_ref()?;
            Some((hair.phase, live, self.curves.scene.live_points(live)?))
        });
        let Some((phase, live, points)) = moving else { return self.wind = None };
        self.wind.take_if(|wind| !wind.moves(points));
        self.wind.get_or_insert_with(|| Wind::new(gpu, encoder, points)).blow(gpu, encoder, phase);
        self.curves.scene.mark_moved(live);
    }

    fn draw_controls(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Scene,
        inputs: &Inputs,
    ) -> Result<(), Error> {
        // The CPU does not know where live points are.
        if !inputs.settings.controls || inputs.phase.is_some() {
            self.controls = None;
            return Ok(());
        }
        let (layer, revision, settings) =
            self.controls.get_or_insert_with(|| (Layer::new(gpu, &self.renderers[1]), 0, inputs.settings));
        if (*revision, settings.background) != (inputs.revision, inputs.settings.background) {
            let mut controls = scene.clone();
            add_controls(&mut controls, inputs.settings.background)?;
            scene.iter().try_for_each(|(id, ..)| controls.remove(id).map(drop))?;
            layer.sync(gpu, &controls)?;
            (*revision, *settings) = (inputs.revision, inputs.settings);
        }
        draw_over(layer, gpu, encoder, inputs, &self.bare)
    }

    fn draw_marks(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        viewer: &Viewer,
        inputs: &Inputs,
    ) -> Result<(), Error> {
        let (bare, marked) = (self.bare.texture(), self.marked.texture());
        encoder.copy_texture_to_texture(bare.as_image_copy(), marked.as_image_copy(), bare.size());
        self.marks.sync(gpu, &viewer.marks()?)?;
        draw_over(&mut self.marks, gpu, encoder, inputs, &self.marked)
    }
}

/// At the scene's quality, so that a highlight lies on its curve.
fn draw_over(
    layer: &mut Layer,
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    inputs: &Inputs,
    target: &wgpu::TextureView,
) -> Result<(), Error> {
    let Inputs { camera, viewport, settings, .. } = inputs;
    // Overlays are few and thin, and tiles would cost each of them a pass over every pixel.
    let options = DrawOptions::default().with_raster(splinecast::Raster::Triangles);
    layer.view.set_options(options.with_quality(settings.quality()).with_background(settings.background));
    layer.draw(gpu, encoder, camera, *viewport, Pass::over(target))
}

fn textures(gpu: &Gpu, size: [u32; 2]) -> [wgpu::TextureView; 3] {
    let shown = TextureUsages::COPY_SRC | TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING;
    [(COLOR, TextureUsages::COPY_SRC), (DEPTH, TextureUsages::empty()), (COLOR, shown)]
        .map(|(format, usage)| frame::target(gpu, size, format, 1, usage))
}
