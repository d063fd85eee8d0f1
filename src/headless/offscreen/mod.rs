//! A device of its own, for the headless API. This is the only code that submits and waits.
//!
//! It counts first, and then works through each chunk's vertices one page at a time, so any
//! number of them meets the tolerance in bounded memory.

mod picture;
mod resolve;
mod streaming;
mod strips;
mod tiles;

use std::{
    ops::ControlFlow,
    sync::{Mutex, PoisonError},
};

pub use tiles::Supply;

use crate::{
    Error, Quality,
    gpu::{
        GpuScene,
        buffer::Uploader,
        commands::Commands,
        device::{Gpu, wait, wait_async},
        guard::{IN_BROWSER, guarded, guarded_async},
        layout::ChunkCounts,
        pipelines::Pipelines,
        readback::Readback,
        tessellate::{EmittedPage, Page, Setup, Tessellation, reachable},
    },
    stroke::mapping::Mapping,
};

/// The most vertices of one batch.
const BATCH: u64 = 1 << 20;

#[derive(Debug)]
pub struct Offscreen {
    info: wgpu::AdapterInfo,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Pipelines,
    /// Whichever thread submits or polls runs the callbacks of all, so another's wait could end
    /// before its own have run.
    waiting: Mutex<()>,
}

/// One page of vertices, and the commands that write them.
struct Batch<'a> {
    commands: Commands,
    page: EmittedPage<'a>,
    /// How many vertices it draws, and how many this batch and all later ones do.
    len: u32,
    to_come: u64,
}

impl Drop for Offscreen {
    fn drop(&mut self) {
        // A browser would keep its memory until the next garbage collection.
        if IN_BROWSER {
            self.device.destroy();
        }
    }
}

impl Offscreen {
    pub fn new(Gpu { adapter, device, queue }: Gpu) -> Result<Self, Error> {
        let (info, unusable) = (adapter.get_info(), |reason: String| Error::NoAdapter { reason });
        let pipelines = Pipelines::new(&device).map_err(|error| unusable(format!("{}: {error}", info.name)))?;
        Ok(Self { info, device, queue, pipelines, waiting: Mutex::new(()) })
    }

    pub fn adapter_info(&self) -> &wgpu::AdapterInfo {
        &self.info
    }

    /// Submits, and waits however long it takes.
    async fn finish(&self, commands: Commands) -> Result<(), Error> {
        let encoded = async {
            let descriptor = wgpu::CommandEncoderDescriptor { label: Some("splinecast") };
            let mut encoder = self.device.create_command_encoder(&descriptor);
            commands.record(&mut encoder);
            Ok(encoder.finish())
        };
        let commands = guarded_async(&self.device, encoded).await?;
        if IN_BROWSER {
            self.queue.submit([commands]);
            return wait_async(&self.device, &self.queue).await;
        }
        let _alone = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        guarded(&self.device, || Ok(self.queue.submit([commands])))?;
        wait(&self.device)
    }

    /// Tessellates a scene, and hands over its vertices in order. Of those that it has to write, a batch has
    /// at most `budget`.
    async fn for_each_batch(
        &self,
        scene: &GpuScene,
        mut setup: Setup,
        mapping: Option<&Mapping>,
        budget: u64,
        mut visit: impl AsyncFnMut(Batch<'_>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let (device, mut uploader) = (&self.device, Uploader::new(&self.device, &self.queue));
        let mut tessellation = Tessellation::new(device);
        setup.uniform.budget = f32::MAX;
        tessellation.update(&mut uploader, scene, setup);
        tessellation.map_values(&mut uploader, scene, mapping)?;
        let within = |error: f64| {
            if let Quality::Tolerance(tolerance) = setup.quality { reachable(tolerance, error) } else { Ok(()) }
        };
        within(2.0 * tessellation.unpatched_error())?;
        for index in 0..scene.chunks.len() {
            tessellation.set_capacity(&mut uploader, index, u32::MAX);
        }
        let mut commands = Commands::default();
        tessellation.count(&mut uploader, &self.pipelines, None, &mut commands, scene)?;
        let counted = Readback::of(
            device,
            &mut commands,
            &[(&tessellation.chunk_counts, 0, (scene.chunks.len() * size_of::<ChunkCounts>()) as u64)],
        );
        self.finish(commands).await?;
        // Only a chunk of direct vertices has a total yet.
        let total_of = |counts: &ChunkCounts| -> u32 { counts.wanted().max(counts.total) };
        let totals: Vec<u32> =
            counted.receive(|mut reader| reader.take(scene.chunks.len()).iter().map(total_of).collect()).await?;

        tessellation.chunks.iter_mut().for_each(|own| own.dirty = false);
        let mut to_come: u64 = totals.iter().copied().map(u64::from).sum();
        let longest = Page::longest(device).min(budget.clamp(1024, BATCH) as u32);
        for (index, (chunk, total)) in scene.chunks.iter().zip(totals).enumerate() {
            let is_direct = tessellation.chunks[index].is_direct();
            let step: u32 = if is_direct { total } else { longest };
            for first in (0..total).step_by(step as usize) {
                let len = step.min(total - first);
                let mut commands = Commands::default();
                if !is_direct {
                    // Each batch has a page of its own, which the visitor may keep.
                    let mut page = Page::new(device, len, chunk.measured);
                    page.set_range(&mut uploader, index as u32, chunk.span_count, first);
                    tessellation.chunks[index].pages = vec![page];
                    tessellation.chunks[index].dirty = true;
                    tessellation.emit(device, &self.pipelines, None, &mut commands, scene)?;
                }
                let own = &tessellation.chunks[index];
                let page = tessellation.emitted(own, chunk, &own.pages[0]);
                if visit(Batch { commands, page, len, to_come }).await?.is_break() {
                    return Ok(());
                }
                to_come -= u64::from(len);
            }
            tessellation.chunks[index].pages.clear();
        }

        let mut commands = Commands::default();
        let worst = Readback::of(device, &mut commands, &[(&tessellation.worst_error, 0, 4)]);
        self.finish(commands).await?;
        // The GPU's unit of tolerance is not always the caller's.
        let ratio = f64::from(worst.receive(|mut reader| reader.take::<f32>(1)[0]).await? / setup.uniform.tolerance);
        if let Quality::Tolerance(tolerance) = setup.quality { within(ratio * tolerance) } else { Ok(()) }
    }
}
