//! Pictures and times that come back from the GPU.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use anyhow::Context;
use splinecast::{
    Image,
    gpu::{
        Gpu,
        wgpu::{self, BufferUsages},
    },
};

use crate::frame;

pub fn buffer(gpu: &Gpu, label: &str, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false })
}

/// A buffer that is mapped once the encoder that fills it has run.
pub struct Readback {
    buffer: wgpu::Buffer,
    mapped: Arc<OnceLock<bool>>,
}

impl Readback {
    /// `fill` records the copy into the buffer.
    pub fn of(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        size: u64,
        fill: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Self {
        let buffer = buffer(gpu, "read-back", size, BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        fill(encoder, &buffer);
        let mapped: Arc<OnceLock<bool>> = Arc::default();
        let slot = Arc::clone(&mapped);
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            slot.get_or_init(|| result.is_ok());
        });
        Self { buffer, mapped }
    }

    pub fn is_ready(&self) -> bool {
        self.mapped.get().is_some()
    }

    pub fn bytes(&self) -> Option<Vec<u8>> {
        self.mapped.get().filter(|&&mapped| mapped)?;
        self.buffer.get_mapped_range(..).ok().map(|bytes| bytes.to_vec())
    }
}

/// Waits for an RGBA texture.
pub fn image(gpu: &Gpu, texture: &wgpu::Texture) -> anyhow::Result<Image> {
    let (width, height) = (texture.width(), texture.height());
    let (stride, mut encoder) = ((4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT), frame::encoder(gpu));
    let readback = Readback::of(gpu, &mut encoder, u64::from(stride) * u64::from(height), |encoder, buffer| {
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
    });
    frame::finish(gpu, encoder)?;
    let bytes = readback.bytes().context("the picture could not be read back")?;
    let rows = bytes.chunks(stride as usize).flat_map(|row| &row[..4 * width as usize]);
    Ok(Image::from_rgba([width, height], rows.copied().collect())?)
}

/// Times a render pass.
pub struct Stopwatch {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    /// In nanoseconds.
    tick: f64,
}

impl Stopwatch {
    /// `None` if the device has no timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let descriptor =
            wgpu::QuerySetDescriptor { label: Some("stopwatch"), ty: wgpu::QueryType::Timestamp, count: 2 };
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&descriptor),
            resolved: buffer(gpu, "stopwatch", 16, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
            tick: gpu.queue.get_timestamp_period().into(),
        })
    }

    pub fn writes(&self) -> wgpu::RenderPassTimestampWrites<'_> {
        wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        }
    }

    /// Call it after the pass.
    pub fn stop(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Readback {
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        Readback::of(gpu, encoder, 16, |encoder, buffer| {
            encoder.copy_buffer_to_buffer(&self.resolved, 0, buffer, 0, 16)
        })
    }

    pub fn read(&self, stopped: &Readback) -> Option<Duration> {
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&stopped.bytes()?);
        Some(Duration::from_nanos((end.saturating_sub(start) as f64 * self.tick) as u64))
    }
}
