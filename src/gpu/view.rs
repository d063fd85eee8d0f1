//! One camera's tessellation of a scene, inside a host's frame.

use std::collections::VecDeque;

use super::{
    GpuScene, Pick, Renderer, Stats, VertexBatch,
    batch::PreparedPage,
    buffer::Uploader,
    choice::favours_triangles,
    commands::Commands,
    draw::Draw,
    guard::guarded,
    layout::RasterFrame,
    raster::{Frames, Request},
    tessellate::{Report, Reported, Setup, Tessellation, capacity},
    triangles,
    upload::Chunk,
};
use crate::{
    Camera, DrawOptions, Error, Lines, Raster, Viewport,
    scene::error::require,
    stroke::{mapping::Mapping, quantities::Quantities},
};

/// Reports that may be on their way at once.
const MOST_PENDING: usize = 8;

/// The vertices of a [`GpuScene`] under one camera. Use one for each viewport of a frame.
#[derive(Debug)]
pub struct View {
    renderer: Renderer,
    options: DrawOptions,
    /// What the options' names stand for, with the version of the scene in which they were found.
    quantities: Option<(u64, Quantities)>,
    tessellation: Tessellation,
    /// Set while the tile rasteriser draws.
    tiles: Option<Frames>,
    host_depth: Option<wgpu::TextureView>,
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
            quantities: None,
            tessellation: Tessellation::new(device),
            tiles: None,
            host_depth: None,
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
        let (old, new) = (&self.options.values, &options.values);
        if old.names() != new.names() || old.planes.is_empty() != new.planes.is_empty() {
            self.quantities = None;
        }
        self.options = options;
    }

    /// Lends the depth buffer of the pass that will be drawn into, so that the tile rasteriser can hide
    /// each fragment behind the host's meshes. It needs `TextureUsages::TEXTURE_BINDING`, and of a format
    /// with a stencil, a view of the depth alone.
    ///
    /// The meshes have to be drawn before the passes of [`prepare`](Self::prepare) run, which then
    /// rasterises in every frame.
    pub fn set_host_depth(&mut self, depth: Option<&wgpu::TextureView>) {
        self.pages_stale |= self.host_depth.as_ref() != depth;
        self.host_depth = depth.cloned();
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
            let mut uploader = Uploader::new(device, queue);
            let is_new = self.tessellate(&mut uploader, &mut commands, scene, setup)?;
            self.pages_stale |= is_new;
            self.prepare_pages(&mut uploader, &mut commands, scene, setup, viewport)?;
            if is_new {
                self.request_report(&uploader, &mut commands, scene);
            }
            Ok(())
        })
        .inspect_err(|_| self.start_afresh(scene))?;
        commands.record(encoder);
        self.viewport = Some(viewport);
        let reported = self.latest.iter().flat_map(|(_, reported)| reported);
        let needed: u64 = reported.map(|(_, counts)| u64::from(counts.minimum)).sum();
        let budget = self.options.vertex_budget;
        if needed > budget { Err(Error::BudgetTooSmall { budget, needed }) } else { Ok(()) }
    }

    /// `None` if the options use no values.
    fn mapping(&mut self, scene: &GpuScene) -> Result<Option<Mapping>, Error> {
        if !self.options.values.is_used() {
            return Ok(None);
        }
        let quantities = match self.quantities.take() {
            Some((version, known)) if version == scene.version => known,
            _ => Quantities::find(&scene.scene, &self.options.values)?,
        };
        Ok(Some(Mapping::new(&self.quantities.insert((scene.version, quantities)).1, &self.options)))
    }

    /// Forgets a frame that failed.
    fn start_afresh(&mut self, scene: &GpuScene) {
        (self.tessellation.setup, self.tessellation.chunks, self.latest) = (None, Vec::new(), None);
        (self.tiles, self.pages) = (None, Vec::new());
        self.pending.clear();
        scene.chunks.iter().for_each(Chunk::forget_spans);
    }

    /// Brings the vertices up to date, and tells whether they were not.
    fn tessellate(
        &mut self,
        uploader: &mut Uploader<'_>,
        commands: &mut Commands,
        scene: &GpuScene,
        setup: Setup,
    ) -> Result<bool, Error> {
        while let Some(report) = self.pending.pop_front_if(|report| report.is_ready()) {
            self.latest = Some(report.read()?);
        }
        let mapping = self.mapping(scene)?;
        let (device, state) = (uploader.device, &mut self.tessellation);
        let regrouped = state.chunks.len() != scene.chunks.len() || state.setup.is_none();
        if state.setup.is_none() {
            // After a failed frame, its buffers may be invalid.
            *state = Tessellation::new(device);
        }
        state.update(uploader, scene, setup);
        state.map_values(uploader, scene, mapping.as_ref())?;
        let (coarsened, reported): (bool, &Reported) =
            self.latest.as_ref().map_or((false, &[]), |(stats, reported)| (stats.is_coarsened(), reported));
        capacity::allocate(uploader, state, scene, reported, setup.quality, self.options.vertex_budget);
        let uneven = self.pending.is_empty() && capacity::is_uneven(reported);
        if !(regrouped || uneven || state.chunks.iter().any(|own| own.dirty)) {
            return Ok(false);
        }
        if coarsened {
            state.chunks.iter_mut().for_each(|own| own.dirty = true);
        }
        if state.chunks.iter().all(|own| own.dirty) {
            commands.clear([state.worst_error.clone()]);
        }
        let (pipelines, timer) = (&self.renderer.shared.pipelines, self.renderer.shared.timer.as_ref());
        state.count(uploader, pipelines, timer, commands, scene)?;
        state.emit(device, pipelines, timer, commands, scene)?;
        Ok(true)
    }

    fn request_report(&mut self, uploader: &Uploader<'_>, commands: &mut Commands, scene: &GpuScene) {
        self.tessellations += 1;
        let bytes = uploader.bytes
            + scene.bytes_uploaded.saturating_sub(std::mem::replace(&mut self.scene_bytes, scene.bytes_uploaded));
        let (&Uploader { device, queue, .. }, timer) = (uploader, self.renderer.shared.timer.as_ref());
        self.pending.truncate(MOST_PENDING - 1);
        self.pending.push_back(Report::request(
            device,
            queue,
            commands,
            &self.tessellation,
            timer,
            bytes,
            self.tessellations,
        ));
    }

    /// Whether the options and the scene call for the tile rasteriser.
    fn wants_tiles(&self, scene: &GpuScene, frame: &RasterFrame, viewport: Viewport) -> bool {
        self.options.lines == Lines::Smooth
            && match self.options.raster {
                Raster::Auto if self.options.needs_tiles() || self.host_depth.is_some() => true,
                Raster::Auto => !favours_triangles(&scene.scene, frame, viewport),
                Raster::Tiles => true,
                Raster::Triangles => scene.chunks.iter().any(|chunk| chunk.parts_for_tiles > 0),
            }
    }

    /// Hands the vertices to what draws them.
    fn prepare_pages(
        &mut self,
        uploader: &mut Uploader<'_>,
        commands: &mut Commands,
        scene: &GpuScene,
        setup: Setup,
        viewport: Viewport,
    ) -> Result<(), Error> {
        let is_new = std::mem::take(&mut self.pages_stale) | self.tiles.as_mut().map_or(Ok(false), Frames::receive)?;
        if !is_new && (self.host_depth.is_none() || self.tiles.is_none()) {
            return Ok(());
        }
        let (Renderer { target, shared, is_software }, device, options) =
            (&self.renderer, uploader.device, &self.options);
        let pages = self.tessellation.pages(scene);
        let frame = (setup.projection.as_ref())
            .map(|projection| RasterFrame::new(projection, target.depth_direction, options))
            .filter(|frame| !pages.is_empty() && self.wants_tiles(scene, frame, viewport));
        let earlier = self.tiles.take();
        let mut draws: Vec<Vec<Draw>> = pages.iter().map(|_| Vec::new()).collect();
        if let Some(frame) = frame {
            let tiles = self.tiles.insert(earlier.unwrap_or_else(|| Frames::new(device, *is_software)));
            let host_depth = self.host_depth.as_ref();
            let request = Request { pages: &pages, setup, frame, viewport, target, host_depth, options, is_new };
            draws[pages.len() - 1] =
                tiles.prepare(uploader, &shared.pipelines, shared.timer.as_ref(), commands, &request)?;
        } else {
            for (page, draws) in pages.iter().zip(&mut draws) {
                *draws = triangles::draws(device, &shared.pipelines, page, target, options)?;
            }
        }
        let prepared =
            pages.iter().zip(draws).map(|(page, draws)| PreparedPage::new(device, &shared.accessor, page, draws));
        self.pages = prepared.collect();
        Ok(())
    }

    /// Draws what was last prepared, into a pass that matches the renderer's [`Target`](super::Target).
    ///
    /// It sets the pass's viewport, pipeline and first bind group, and keeps to its scissor.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.vertex_batches().for_each(|batch| batch.render(pass));
    }

    /// The statistics of the latest tessellation to have finished. wgpu delivers them during a
    /// later `submit` or `poll`, so they never stall a frame.
    pub fn stats(&self) -> Option<Stats> {
        let arrived = self.pending.iter().rev().find(|report| report.is_ready()).and_then(|report| report.read().ok());
        let mut stats =
            arrived.map(|(stats, _)| stats).or_else(|| self.latest.as_ref().map(|(stats, _)| stats.clone()))?;
        if let Some(outcome) = self.tiles.as_ref().and_then(Frames::outcome) {
            stats.fell_short = outcome.progress.fits == 0 || outcome.progress.crowded != 0;
            stats.segments_set_up = outcome.is_banded.then_some(outcome.progress.set_up.into());
            stats.raster_times = outcome.times;
        }
        Some(stats)
    }

    /// The scale of the latest density to have been drawn, if the options ask for a colour bar. It
    /// arrives as the [statistics](Self::stats) do.
    #[cfg(feature = "raster")]
    pub fn density_colorbar(&self) -> Option<crate::Colorbar> {
        self.tiles.as_ref()?.resolver.as_ref()?.colorbar(&self.options)
    }

    /// Whether a host that draws on demand should draw again, though nothing has changed: the
    /// last frame has yet to report, or was coarsened or fell short and may now get larger buffers.
    pub fn needs_another_frame(&self) -> bool {
        // Once `prepare` has seen a report, it has done all that the report calls for.
        self.pending.back().is_some_and(|report| report.read().map_or(true, |(stats, _)| stats.is_coarsened()))
            || self.tiles.as_ref().is_some_and(Frames::needs_another_frame)
    }

    /// The vertices that were last prepared, in drawing order, for a host's own passes.
    pub fn vertex_batches(&self) -> impl Iterator<Item = VertexBatch<'_>> {
        self.pages.iter().filter_map(|page| Some(VertexBatch { page, viewport: self.viewport? }))
    }

    /// Asks for the nearest curve whose stroke is within `radius` of a pixel, counted from the
    /// viewport's top left corner. Of those under the pixel, the nearest to the eye wins, and
    /// then the topmost. What is cut away is passed over. A dashed stroke counts as solid, and the host's depth buffer plays no part.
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
