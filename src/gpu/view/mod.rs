//! One camera's tessellation of a scene, inside a host's frame.

mod batch;
mod capacity;
mod pick;
mod stats;

use std::collections::VecDeque;

pub use batch::VertexBatch;
pub use pick::Pick;
use stats::{Report, Tallies};
pub use stats::{Stage, Stats};

use super::{
    GpuScene, Renderer,
    guard::guarded,
    passes::{Draw, Passes, Setup},
    upload::{Chunk, Uploader},
};
use crate::{Camera, DrawOptions, Error, Viewport};

/// Reports that may be on their way at once.
const MOST_PENDING: usize = 8;

/// The vertices of a [`GpuScene`] under one camera. Use one for each viewport of a frame.
#[derive(Debug)]
pub struct View {
    options: DrawOptions,
    passes: Passes,
    /// For each chunk.
    draws: Vec<Vec<Draw>>,
    viewport: Option<Viewport>,
    pending: VecDeque<Report>,
    latest: Option<(Stats, Box<Tallies>)>,
    tessellations: u64,
    /// The scene's upload count at the last tessellation.
    scene_bytes: u64,
}

impl View {
    /// A view with nothing to draw yet.
    pub fn new(device: &wgpu::Device, renderer: &Renderer) -> Self {
        let mut passes = Passes::new(device, renderer.clone());
        passes.timestamps = device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let count = 2 * Stage::ALL.len() as u32;
            device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("splinecast stages"),
                ty: wgpu::QueryType::Timestamp,
                count,
            })
        });
        Self {
            options: DrawOptions::default(),
            passes,
            draws: Vec::new(),
            viewport: None,
            pending: VecDeque::new(),
            latest: None,
            tessellations: 0,
            scene_bytes: 0,
        }
    }

    /// Sets the options of the frames prepared from now on.
    pub fn set_options(&mut self, options: DrawOptions) {
        self.options = options;
    }

    /// Records the compute passes that the scene and the camera call for: none if neither changed.
    ///
    /// Submit `encoder` before this view is prepared again or the scene is synced again, and
    /// submit the encoders of several views in the order in which they were prepared.
    ///
    /// [`Error::BudgetTooSmall`] comes a frame late, since the GPU does the counting. The frame
    /// is prepared all the same, at one segment per span. After any other error nothing is drawn.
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
        let setup = Setup::with_camera(camera, viewport, self.passes.renderer.target.depth_direction, &self.options)?;
        let tessellated = guarded(device, || self.tessellate(&mut Uploader::new(device, queue), encoder, scene, setup));
        if tessellated.is_err() {
            (self.passes.setup, self.passes.chunks, self.latest) = (None, Vec::new(), None);
            self.pending.clear();
            scene.chunks.iter().for_each(Chunk::distrust_spans);
        }
        tessellated?;
        self.viewport = Some(viewport);
        let needed: u64 =
            self.latest.iter().flat_map(|(_, tallies)| tallies).map(|(_, tally)| u64::from(tally.minimum)).sum();
        let budget = self.options.vertex_budget;
        if needed > budget { Err(Error::BudgetTooSmall { budget, needed }) } else { Ok(()) }
    }

    fn tessellate(
        &mut self,
        uploader: &mut Uploader<'_>,
        encoder: &mut wgpu::CommandEncoder,
        scene: &GpuScene,
        setup: Setup,
    ) -> Result<(), Error> {
        while let Some(report) = self.pending.pop_front_if(|report| report.is_ready()) {
            self.latest = Some(report.read()?);
        }
        let (device, passes) = (uploader.device, &mut self.passes);
        let emptied = passes.chunks.len() != scene.chunks.len() || passes.setup.is_none();
        passes.update(uploader, scene, setup);
        let (coarsened, tallies): (bool, &Tallies) =
            self.latest.as_ref().map_or((false, &[]), |(stats, tallies)| (stats.is_coarsened(), tallies));
        let capacities =
            capacity::plan(&scene.chunks, &passes.chunks, tallies, setup.quality, self.options.vertex_budget);
        for (index, (chunk, capacity)) in scene.chunks.iter().zip(capacities).enumerate() {
            capacity::provide(uploader, &mut passes.chunks[index], chunk, index, capacity);
            passes.set_capacity(uploader, index, capacity);
        }
        self.draws =
            scene.chunks.iter().map(|chunk| Draw::list(device, &passes.renderer, chunk, &self.options)).collect();
        let uneven = self.pending.is_empty() && capacity::is_uneven(tallies);
        if !(emptied || uneven || passes.chunks.iter().any(|own| own.dirty)) {
            return Ok(());
        }
        if coarsened {
            passes.chunks.iter_mut().for_each(|own| own.dirty = true);
        }
        if passes.chunks.iter().all(|own| own.dirty) {
            encoder.clear_buffer(&passes.worst_error, 0, None);
        }
        passes.count(uploader, encoder, scene);
        passes.emit(device, encoder, scene);

        self.tessellations += 1;
        let bytes = uploader.bytes
            + scene.bytes_uploaded.saturating_sub(std::mem::replace(&mut self.scene_bytes, scene.bytes_uploaded));
        self.pending.truncate(MOST_PENDING - 1);
        self.pending.push_back(Report::request(device, uploader.queue, encoder, passes, bytes, self.tessellations));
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
        self.passes.chunks.iter().zip(&self.draws).flat_map(|(own, draws)| {
            own.pages.iter().filter_map(|page| {
                let [_, group] = page.groups.as_ref()?;
                Some(VertexBatch { page, group, draws, viewport: self.viewport? })
            })
        })
    }

    /// The world point from which the vertices that were last prepared are offsets: near the eye,
    /// or the middle of a parallel view.
    pub fn origin(&self) -> [f64; 3] {
        self.passes.setup.map_or([0.0; 3], |setup| setup.origin.into())
    }
}
