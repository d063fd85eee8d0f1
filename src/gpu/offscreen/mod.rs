//! A device of its own, for the headless API. This is the only code that submits and waits.
//!
//! It counts first, and then works through each chunk's vertices one page at a time, so any
//! number of them meets the tolerance in bounded memory.

mod picture;
mod strips;

use std::{
    ops::ControlFlow,
    sync::{Mutex, PoisonError},
};

use super::{
    GpuScene, Renderer, Target,
    device::{Gpu, wait},
    guard::guarded,
    layout::Tally,
    passes::{Page, Passes, Setup, reachable},
    readback::Readback,
    upload::{Chunk, Uploader},
};
use crate::{DepthDirection, Error, Quality};

/// The most vertices of one batch.
const BATCH: u64 = 1 << 20;
const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[derive(Debug)]
pub(crate) struct Offscreen {
    info: wgpu::AdapterInfo,
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// For standard and for reversed depth.
    renderers: [Renderer; 2],
    /// Whichever thread submits or polls runs the callbacks of all, so another's wait could end
    /// before its own have run.
    waiting: Mutex<()>,
}

/// One page of vertices, whose emission has been recorded.
struct Batch<'a> {
    encoder: wgpu::CommandEncoder,
    chunk: &'a Chunk,
    page: &'a Page,
    /// How many vertices it draws.
    len: u32,
}

impl Offscreen {
    pub fn new(Gpu { adapter, device, queue }: Gpu) -> Result<Self, Error> {
        let (info, unusable) = (adapter.get_info(), |reason: String| Error::NoAdapter { reason });
        let renderer = |direction: DepthDirection| {
            Renderer::new(&device, Target::new(COLOR_FORMAT).with_depth(DEPTH_FORMAT, direction))
                .map_err(|error| unusable(format!("{}: {error}", info.name)))
        };
        let renderers = [renderer(DepthDirection::Standard)?, renderer(DepthDirection::Reversed)?];
        Ok(Self { info, device, queue, renderers, waiting: Mutex::new(()) })
    }

    pub fn adapter_info(&self) -> &wgpu::AdapterInfo {
        &self.info
    }

    fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("splinecast") })
    }

    /// Submits, and waits however long it takes.
    fn finish(&self, encoder: wgpu::CommandEncoder) -> Result<(), Error> {
        let commands = guarded(&self.device, || Ok(encoder.finish()))?;
        let _alone = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        guarded(&self.device, || Ok(self.queue.submit([commands])))?;
        wait(&self.device)
    }

    /// Tessellates a scene, and hands over its vertices in order, at most `budget` at a time.
    fn for_each_batch(
        &self,
        renderer: &Renderer,
        scene: &GpuScene,
        mut setup: Setup,
        budget: u64,
        mut visit: impl FnMut(Batch<'_>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let (device, mut uploader) = (&self.device, Uploader::new(&self.device, &self.queue));
        let mut passes = Passes::new(device, renderer.clone());
        setup.uniform.budget = f32::MAX;
        passes.update(&mut uploader, scene, setup);
        let within = |error: f64| {
            if let Quality::Tolerance(tolerance) = setup.quality { reachable(tolerance, error) } else { Ok(()) }
        };
        within(2.0 * passes.unpatched_error())?;
        for index in 0..scene.chunks.len() {
            passes.set_capacity(&mut uploader, index, u32::MAX);
        }
        let mut encoder = self.encoder();
        passes.count(&mut uploader, &mut encoder, scene);
        let counted = Readback::of(
            device,
            &mut encoder,
            &[(&passes.tallies, 0, (scene.chunks.len() * size_of::<Tally>()) as u64)],
        );
        self.finish(encoder)?;
        let totals: Vec<u32> =
            counted.read(|mut reader| reader.take(scene.chunks.len()).iter().map(Tally::wanted).collect())?;

        passes.chunks.iter_mut().for_each(|own| own.dirty = false);
        let longest = Page::longest(device).min(budget.clamp(1024, BATCH) as u32);
        for (index, (chunk, total)) in scene.chunks.iter().zip(totals).enumerate() {
            passes.chunks[index].pages = vec![Page::new(device, longest.min(total), chunk.variant.measured)];
            for first in (0..total).step_by(longest as usize) {
                passes.chunks[index].pages[0].aim(&mut uploader, index as u32, chunk.span_count, first);
                passes.chunks[index].dirty = true;
                let mut encoder = self.encoder();
                passes.emit(device, &mut encoder, scene);
                if visit(Batch {
                    encoder,
                    chunk,
                    page: &passes.chunks[index].pages[0],
                    len: longest.min(total - first),
                })?
                .is_break()
                {
                    return Ok(());
                }
            }
            passes.chunks[index].pages.clear();
        }

        let mut encoder = self.encoder();
        let worst = Readback::of(device, &mut encoder, &[(&passes.worst_error, 0, 4)]);
        self.finish(encoder)?;
        // The GPU's unit of tolerance is not always the caller's.
        let ratio = f64::from(worst.read(|mut reader| reader.take::<f32>(1)[0])? / setup.uniform.tolerance);
        if let Quality::Tolerance(tolerance) = setup.quality { within(ratio * tolerance) } else { Ok(()) }
    }
}
