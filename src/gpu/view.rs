//! One camera's tessellation of a scene, inside a host's frame.

use std::collections::VecDeque;

use super::{
    GpuScene, Pick, Renderer, Stats, VertexBatch,
    batch::PreparedPage,
    buffer::Uploader,
    commands::Commands,
    guard::guarded,
    tessellate::{Report, Reported, Setup, Tessellation, capacity},
    triangles::Triangles,
    upload::Chunk,
};
use crate::{Camera, DrawOptions, Error, Viewport, scene::error::require};

/// Reports that may be on their way at once.
const MOST_PENDING: usize = 8;

/// The vertices of a [`GpuScene`] under one camera. Use one for each viewport of a frame.
#[derive(Debug)]
pub struct View {
    renderer: Renderer,
    options: DrawOptions,
    tessellation: Tessellation,
    triangles: Triangles,
    pages: Vec<PreparedPage>,
    /// Whether the options or the vertices have changed since `pages` were prepared.
    pages_stale: bool,
    /// `None` while there is nothing to draw.
    viewport: Option<Viewport>,
    pending: VecDeque<Report>,
    latest: Option<(Stats, Box<Reported>)>,
    tessellations: u64,
    /// The scene's upload count at the last tessellation.
    scene_bytes: u64,
}

impl View {
    /// A view with nothing to draw yet.
    pub fn new(device: &wgpu::Device, renderer: &Renderer) -> Self {
        Self {
            renderer: renderer.clone(),
            options: DrawOptions::default(),
            tessellation: Tessellation::new(device),
            triangles: Triangles::default(),
            pages: Vec::new(),
            pages_stale: true,
            viewport: None,
            pending: VecDeque::new(),
            latest: None,
            tessellations: 0,
            scene_bytes: 0,
        }
    }

    /// Sets the options of the frames prepared from now on.
    pub fn set_options(&mut self, options: DrawOptions) {
        self.pages_stale |= self.options != options;
        self.options = options;
    }

    /// Records the compute passes that the scene and the camera call for: none if neither changed.
    ///
    /// Submit `encoder` before this view is prepared again or the scene is synced again, and
    /// submit the encoders of several views in the order in which they were prepared.
    ///
    /// [`Error::BudgetTooSmall`] comes a frame late, since the GPU does the counting. The frame
    /// is prepared all the same, at one segment per span. After any other error nothing is recorded
    /// or drawn.
    pub fn prepare(
        &mut self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        scene: &GpuScene,
        camera: &Camera,
        viewport: impl Into<Viewport>,
    ) -> Result<(), Error> {
        let viewport: Viewport = viewport.into();
        self.viewport = None;
        let setup = Setup::with_camera(camera, viewport, self.renderer.target.depth_direction, &self.options)?;
        let mut commands = Commands::default();
        guarded(device, || {
            self.tessellate(&mut Uploader::new(device, queue), &mut commands, scene, setup)?;
            self.prepare_pages(device, &mut commands, scene)
        })
        .inspect_err(|_| self.start_afresh(scene))?;
        commands.record(encoder);
        self.viewport = Some(viewport);
        let reported = self.latest.iter().flat_map(|(_, reported)| reported);
        let needed: u64 = reported.map(|(_, counts)| u64::from(counts.minimum)).sum();
        let budget = self.options.vertex_budget;
        if needed > budget { Err(Error::BudgetTooSmall { budget, needed }) } else { Ok(()) }
    }

    /// Forgets a frame that failed.
    fn start_afresh(&mut self, scene: &GpuScene) {
        (self.tessellation.setup, self.tessellation.chunks, self.latest) = (None, Vec::new(), None);
        (self.triangles, self.pages) = (Triangles::default(), Vec::new());
        self.pending.clear();
        scene.chunks.iter().for_each(Chunk::forget_spans);
    }

    /// Brings the vertices up to date, if they are not.
    fn tessellate(
        &mut self,
        uploader: &mut Uploader<'_>,
        commands: &mut Commands,
        scene: &GpuScene,
        setup: Setup,
    ) -> Result<(), Error> {
        while let Some(report) = self.pending.pop_front_if(|report| report.is_ready()) {
            self.latest = Some(report.read()?);
        }
        let (device, state) = (uploader.device, &mut self.tessellation);
        let regrouped = state.chunks.len() != scene.chunks.len() || state.setup.is_none();
        if state.setup.is_none() {
            // After a failed frame, its buffers may be invalid.
            *state = Tessellation::new(device);
        }
        state.update(uploader, scene, setup);
        let (coarsened, reported): (bool, &Reported) =
            self.latest.as_ref().map_or((false, &[]), |(stats, reported)| (stats.is_coarsened(), reported));
        capacity::allocate(uploader, state, scene, reported, setup.quality, self.options.vertex_budget);
        let uneven = self.pending.is_empty() && capacity::is_uneven(reported);
        if !(regrouped || uneven || state.chunks.iter().any(|own| own.dirty)) {
            return Ok(());
        }
        if coarsened {
            state.chunks.iter_mut().for_each(|own| own.dirty = true);
        }
        if state.chunks.iter().all(|own| own.dirty) {
            let worst_error = state.worst_error.clone();
            commands.push(move |encoder| encoder.clear_buffer(&worst_error, 0, None));
        }
        let (pipelines, timer) = (&self.renderer.shared.pipelines, self.renderer.shared.timer.as_ref());
        state.count(uploader, pipelines, timer, commands, scene)?;
        state.emit(device, pipelines, timer, commands, scene)?;

        self.tessellations += 1;
        self.pages_stale = true;
        let bytes = uploader.bytes
            + scene.bytes_uploaded.saturating_sub(std::mem::replace(&mut self.scene_bytes, scene.bytes_uploaded));
        self.pending.truncate(MOST_PENDING - 1);
        self.pending.push_back(Report::request(
            device,
            uploader.queue,
            commands,
            state,
            timer,
            bytes,
            self.tessellations,
        ));
        Ok(())
    }

    /// Hands the vertices to what draws them.
    fn prepare_pages(&mut self, device: &wgpu::Device, commands: &mut Commands, scene: &GpuScene) -> Result<(), Error> {
        if !std::mem::take(&mut self.pages_stale) {
            return Ok(());
        }
        let (Renderer { target, shared }, pages) = (&self.renderer, self.tessellation.pages(scene));
        let draws = self.triangles.prepare(device, &shared.pipelines, commands, &pages, target, &self.options)?;
        let prepared =
            pages.iter().zip(draws).map(|(page, draws)| PreparedPage::new(device, &shared.accessor, page, draws));
        self.pages = prepared.collect();
        Ok(())
    }

    /// Draws what was last prepared, into a pass that matches the renderer's [`Target`](super::Target).
    ///
    /// It sets the pass's viewport, pipeline, index buffer and first bind group, and keeps to its scissor.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.vertex_batches().for_each(|batch| batch.render(pass));
    }

    /// The statistics of the latest tessellation to have finished. wgpu delivers them during a
    /// later `submit` or `poll`, so they never stall a frame.
    pub fn stats(&self) -> Option<Stats> {
        let arrived = self.pending.iter().rev().find(|report| report.is_ready()).and_then(|report| report.read().ok());
        arrived.map(|(stats, _)| stats).or_else(|| self.latest.as_ref().map(|(stats, _)| stats.clone()))
    }

    /// Whether a host that draws on demand should draw again, though nothing has changed: the
    /// last frame has yet to report, or was coarsened and may now get larger buffers.
    pub fn needs_another_frame(&self) -> bool {
        // Once `prepare` has seen a report, it has done all that the report calls for.
        self.pending.back().is_some_and(|report| report.read().map_or(true, |(stats, _)| stats.is_coarsened()))
    }

    /// The vertices that were last prepared, in drawing order, for a host's own passes.
    pub fn vertex_batches(&self) -> impl Iterator<Item = VertexBatch<'_>> {
        self.pages.iter().filter_map(|page| Some(VertexBatch { page, viewport: self.viewport? }))
    }

    /// Asks for the nearest curve whose stroke is within `radius` of a pixel, counted from the
    /// viewport's top left corner. Of those under the pixel, the nearest to the eye wins, and
    /// then the topmost. A dashed stroke counts as solid, and the host's depth buffer plays no part.
    ///
    /// It looks at the vertices of the last [`prepare`](Self::prepare), which was given `scene`.
    /// The answer arrives after `encoder` has run.
    pub fn pick(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        scene: &GpuScene,
        pixel: [f64; 2],
        radius: f64,
    ) -> Result<Pick, Error> {
        require(radius >= 0.0 && radius.is_finite(), "the radius", radius, "finite and not negative")?;
        pixel.iter().try_for_each(|&value| require(value.abs() < 1e9, "a coordinate of the pixel", value, "finite"))?;
        if !self.tessellation.is_of(scene) {
            return Err(Error::Gpu { reason: "the scene has changed since this view was prepared".into() });
        }
        let (pipelines, mut commands) = (&self.renderer.shared.pipelines, Commands::default());
        let pick = guarded(device, || {
            Pick::request(device, pipelines, &mut commands, &self.tessellation, scene, pixel, radius)
        })?;
        commands.record(encoder);
        Ok(pick)
    }

    /// The world point from which the vertices that were last prepared are offsets: near the eye,
    /// or the middle of a parallel view.
    pub fn origin(&self) -> [f64; 3] {
        self.tessellation.setup.map_or([0.0; 3], |setup| setup.origin.into())
    }
}
