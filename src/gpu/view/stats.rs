//! What a view's last tessellation came to.

use std::time::Duration;

use crate::{
    Error, Quality,
    gpu::{
        layout::{Tally, WHOLE_SHARE},
        passes::Passes,
        readback::Readback,
    },
};

/// A compute pass of [`View::prepare`](super::View::prepare).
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

/// What one tessellation of a view came to.
#[derive(Clone, Debug, PartialEq)]
pub struct Stats {
    vertices: u64,
    spans_culled: u64,
    bytes_uploaded: u64,
    tessellation: u64,
    tolerance_reached: Option<f64>,
    coarsened: bool,
    precise: bool,
    times: Vec<Duration>,
}

impl Stats {
    /// The number of vertices that are drawn.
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

    /// False if the view is zoomed past the range in which rounding stays within the tolerance.
    pub fn is_precise(&self) -> bool {
        self.precise
    }

    /// How long a stage took on the GPU, if the device has `Features::TIMESTAMP_QUERY`.
    pub fn gpu_time(&self, stage: Stage) -> Option<Duration> {
        self.times.get(stage as usize).copied()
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

/// The tally of each chunk, by its identity.
pub type Tallies = [(u64, Tally)];

impl Report {
    pub fn request(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        passes: &Passes,
        bytes_uploaded: u64,
        tessellation: u64,
    ) -> Self {
        let ticks = 2 * Stage::ALL.len() as u32;
        let resolved: Option<wgpu::Buffer> = passes.timestamps.as_ref().map(|set| {
            let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
            let resolved = crate::gpu::renderer::buffer(device, "timestamps", 8 * u64::from(ticks), usage);
            encoder.resolve_query_set(set, 0..ticks, &resolved, 0);
            resolved
        });
        let mut ranges =
            vec![(&passes.tallies, 0, (passes.chunks.len() * size_of::<Tally>()) as u64), (&passes.worst_error, 0, 8)];
        ranges.extend(resolved.as_ref().map(|resolved| (resolved, 0, 8 * u64::from(ticks))));
        Self {
            readback: Readback::of(device, encoder, &ranges),
            identities: passes.chunks.iter().map(|own| own.identity).collect(),
            quality: passes.setup.map(|setup| setup.quality).unwrap_or_default(),
            unpatched_error: passes.unpatched_error(),
            bytes_uploaded,
            tessellation,
            tick: resolved.is_some().then(|| queue.get_timestamp_period()),
        }
    }

    pub fn is_ready(&self) -> bool {
        self.readback.is_ready()
    }

    pub fn read(&self) -> Result<(Stats, Box<Tallies>), Error> {
        self.readback.read(|mut reader| {
            let tallies: &[Tally] = reader.take(self.identities.len());
            let worst = f64::from(reader.take::<f32>(2)[0]);
            let times: Vec<Duration> = self.tick.map_or_else(Vec::new, |tick| {
                let pairs: &[[u64; 2]] = reader.take(Stage::ALL.len());
                pairs
                    .iter()
                    .map(|[start, end]| {
                        Duration::from_nanos((end.saturating_sub(*start) as f64 * f64::from(tick)) as u64)
                    })
                    .collect()
            });
            let tolerance_reached: Option<f64> = match self.quality {
                Quality::Tolerance(_) if worst >= 1e29 => Some(f64::INFINITY),
                Quality::Tolerance(tolerance) => Some(tolerance.max(worst) + self.unpatched_error),
                Quality::Segments(_) => None,
            };
            let stats = Stats {
                vertices: tallies.iter().map(|tally| u64::from(tally.total)).sum(),
                spans_culled: tallies.iter().map(|tally| u64::from(tally.culled)).sum(),
                bytes_uploaded: self.bytes_uploaded,
                tessellation: self.tessellation,
                tolerance_reached,
                coarsened: tallies.iter().any(|tally| tally.share != WHOLE_SHARE),
                precise: self.unpatched_error == 0.0,
                times,
            };
            (stats, self.identities.iter().copied().zip(tallies.iter().copied()).collect())
        })
    }
}
