//! The statistics of a tessellation, and their way back from the GPU.

use std::time::Duration;

use super::state::Tessellation;
use crate::{
    Error, Quality,
    gpu::{
        commands::Commands,
        layout::{ChunkCounts, WHOLE_SHARE},
        readback::Readback,
        timer::{RasterStage, Stage, Timer, elapsed},
    },
};

/// The statistics of one tessellation of a view.
#[derive(Clone, Debug, PartialEq)]
pub struct Stats {
    vertices: u64,
    spans_culled: u64,
    bytes_uploaded: u64,
    tessellation: u64,
    tolerance_reached: Option<f64>,
    coarsened: bool,
    precise: bool,
    pub(crate) fell_short: bool,
    pub(crate) segments_set_up: Option<u64>,
    times: Vec<Option<Duration>>,
    pub(crate) raster_times: Vec<Option<Duration>>,
}

impl Stats {
    /// The number of vertices that are drawn. Of polylines by the tens of thousands of points, all count.
    pub fn vertex_count(&self) -> u64 {
        self.vertices
    }

    /// The spans that lie outside the view.
    pub fn spans_culled(&self) -> u64 {
        self.spans_culled
    }

    /// The bytes that the scene and this view uploaded since the tessellation before.
    pub fn bytes_uploaded(&self) -> u64 {
        self.bytes_uploaded
    }

    /// Which of the view's tessellations this is, counting from 1. An unchanged frame adds none.
    pub fn tessellation_number(&self) -> u64 {
        self.tessellation
    }

    /// A bound in pixels on the distance from a visible curve to its polyline: the tolerance
    /// that was asked for, or more if it was missed. `None` for fixed segments.
    pub fn tolerance_reached(&self) -> Option<f64> {
        self.tolerance_reached
    }

    /// Whether segments were left out to fit the buffers or the vertex budget.
    pub fn is_coarsened(&self) -> bool {
        self.coarsened
    }

    /// Whether the tile rasteriser's lists outgrew what the frame allowed for. Some tiles then lack segments, or
    /// still show the frame before.
    pub fn fell_short(&self) -> bool {
        self.fell_short
    }

    /// How many segments the tile rasteriser set up, if the scene is large enough for it to pass over those that
    /// cannot show. One that crosses from a band or a round to the next counts in each.
    pub fn segments_set_up(&self) -> Option<u64> {
        self.segments_set_up
    }

    /// False if the view is zoomed past the range in which rounding stays within the tolerance.
    pub fn is_precise(&self) -> bool {
        self.precise
    }

    /// How long a stage took on the GPU, if the device has `Features::TIMESTAMP_QUERY` and its driver
    /// took both timestamps.
    pub fn gpu_time(&self, stage: Stage) -> Option<Duration> {
        self.times.get(stage as usize).copied().flatten()
    }

    /// The same for a stage of the tile rasteriser, in all the turns of its latest frame to have finished.
    pub fn raster_time(&self, stage: RasterStage) -> Option<Duration> {
        self.raster_times.get(stage as usize).copied().flatten()
    }
}

/// A tessellation's results on their way back from the GPU.
#[derive(Debug)]
pub struct Report {
    readback: Readback,
    identities: Vec<u64>,
    quality: Quality,
    unpatched_error: f64,
    bytes_uploaded: u64,
    tessellation: u64,
    /// Nanoseconds per tick, if there are timestamps.
    tick: Option<f32>,
}

/// The counts that the GPU reported for each chunk, by the chunk's identity.
pub type Reported = [(u64, ChunkCounts)];

impl Report {
    pub fn request(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        commands: &mut Commands,
        state: &Tessellation,
        timer: Option<&Timer>,
        bytes_uploaded: u64,
        tessellation: u64,
    ) -> Self {
        let resolved: Option<wgpu::Buffer> = timer.map(|timer| timer.resolve_stages(device, commands));
        let counts = (state.chunks.len() * size_of::<ChunkCounts>()) as u64;
        let mut ranges = vec![(&state.chunk_counts, 0, counts), (&state.worst_error, 0, 8)];
        ranges.extend(resolved.as_ref().map(|resolved| (resolved, 0, Timer::RESOLVED_BYTES)));
        Self {
            readback: Readback::of(device, commands, &ranges),
            identities: state.chunks.iter().map(|own| own.identity).collect(),
            quality: state.setup.map(|setup| setup.quality).unwrap_or_default(),
            unpatched_error: state.unpatched_error(),
            bytes_uploaded,
            tessellation,
            tick: resolved.is_some().then(|| queue.get_timestamp_period()),
        }
    }

    pub fn is_ready(&self) -> bool {
        self.readback.is_ready()
    }

    pub fn read(&self) -> Result<(Stats, Box<Reported>), Error> {
        self.readback.read(|mut reader| {
            let chunks: &[ChunkCounts] = reader.take(self.identities.len());
            let worst = f64::from(reader.take::<f32>(2)[0]);
            let times: Vec<Option<Duration>> = self.tick.map_or_else(Vec::new, |tick| {
                let pairs: &[[u64; 2]] = reader.take(Stage::ALL.len());
                pairs.iter().map(|&pair| elapsed(pair, tick)).collect()
            });
            let tolerance_reached: Option<f64> = match self.quality {
                Quality::Tolerance(_) if worst >= 1e29 => Some(f64::INFINITY),
                Quality::Tolerance(tolerance) => Some(tolerance.max(worst) + self.unpatched_error),
                Quality::Segments(_) => None,
            };
            let stats = Stats {
                vertices: chunks.iter().map(|counts| u64::from(counts.total)).sum(),
                spans_culled: chunks.iter().map(|counts| u64::from(counts.culled)).sum(),
                bytes_uploaded: self.bytes_uploaded,
                tessellation: self.tessellation,
                tolerance_reached,
                coarsened: chunks.iter().any(|counts| counts.share != WHOLE_SHARE),
                precise: self.unpatched_error == 0.0,
                fell_short: false,
                segments_set_up: None,
                times,
                raster_times: Vec::new(),
            };
            (stats, self.identities.iter().copied().zip(chunks.iter().copied()).collect())
        })
    }
}
