//! Times the stages on the GPU.

use std::{ops::Range, time::Duration};

use super::{
    buffer::buffer,
    commands::{Commands, Timestamps},
};

/// A stage of [`View::prepare`](super::View::prepare).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Control points become span coefficients. It has work only after the geometry changes.
    Spans,
    /// Spans are culled and their segments counted.
    Count,
    /// Counts become offsets.
    Scan,
    /// The vertices are written.
    Emit,
}

impl Stage {
    /// Every stage, in the order that they run.
    pub const ALL: &[Self] = &[Self::Spans, Self::Count, Self::Scan, Self::Emit];
}

/// A stage of the tile rasteriser, which follows tessellation in [`View::prepare`](super::View::prepare).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RasterStage {
    /// In a large scene, the segments that may show are chosen.
    Cull,
    /// Vertices become segments on the screen.
    Setup,
    /// Each tile's segments are counted and listed.
    Bin,
    /// The lists are put in order.
    Sort,
    /// The lists are composited.
    Fine,
}

impl RasterStage {
    /// Every stage, in the order that they run.
    pub const ALL: &[Self] = &[Self::Cull, Self::Setup, Self::Bin, Self::Sort, Self::Fine];
}

/// A start and an end for each stage of tessellation.
const QUERIES: u32 = 2 * Stage::ALL.len() as u32;
/// The rasteriser's passes have the queries after those. A frame with more passes than this is not timed.
const MOST_RASTER_PASSES: usize = 508;

/// One query set serves all the views of a renderer, since Metal allows a device only 32. Each view
/// resolves it right after its own passes.
#[derive(Debug)]
pub struct Timer(wgpu::QuerySet);

impl Timer {
    pub const RESOLVED_BYTES: u64 = 8 * QUERIES as u64;

    /// `None` if the device has no timestamps.
    pub fn new(device: &wgpu::Device) -> Option<Self> {
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some("splinecast stages"),
            ty: wgpu::QueryType::Timestamp,
            count: QUERIES + 2 * MOST_RASTER_PASSES as u32,
        };
        device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self(device.create_query_set(&descriptor)))
    }

    pub fn of(&self, stage: Stage) -> Timestamps {
        (self.0.clone(), 2 * stage as u32)
    }

    /// The queries of the rasteriser's pass with this number in its frame.
    pub fn of_raster_pass(&self, number: usize) -> Option<Timestamps> {
        (number < MOST_RASTER_PASSES).then(|| (self.0.clone(), QUERIES + 2 * number as u32))
    }

    /// A buffer that gets the timestamps of tessellation. Every stage must have run before.
    pub fn resolve_stages(&self, device: &wgpu::Device, commands: &mut Commands) -> wgpu::Buffer {
        self.resolve(device, commands, 0..QUERIES)
    }

    /// The same for the rasteriser's `count` passes, unless they are too many.
    pub fn resolve_raster_passes(
        &self,
        device: &wgpu::Device,
        commands: &mut Commands,
        count: usize,
    ) -> Option<wgpu::Buffer> {
        (count <= MOST_RASTER_PASSES).then(|| self.resolve(device, commands, QUERIES..QUERIES + 2 * count as u32))
    }

    fn resolve(&self, device: &wgpu::Device, commands: &mut Commands, queries: Range<u32>) -> wgpu::Buffer {
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = buffer(device, "timestamps", 8 * queries.len() as u64, usage);
        let (set, destination) = (self.0.clone(), resolved.clone());
        commands.push(move |encoder| encoder.resolve_query_set(&set, queries, &destination, 0));
        resolved
    }
}

/// The time between two timestamps. A driver that could not take one leaves zero, or an old value.
pub fn elapsed([start, end]: [u64; 2], nanoseconds_per_tick: f32) -> Option<Duration> {
    let ticks = end.checked_sub(start).filter(|_| start != 0)?;
    Some(Duration::from_nanos((ticks as f64 * f64::from(nanoseconds_per_tick)) as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_or_unordered_timestamps_are_no_time() {
        assert_eq!(elapsed([10, 30], 2.5), Some(Duration::from_nanos(50)));
        for missing in [[0, 0], [0, 30], [30, 0], [30, 10]] {
            assert_eq!(elapsed(missing, 2.5), None);
        }
    }
}
