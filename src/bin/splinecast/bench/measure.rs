//! Times one workload.

use std::time::{Duration, Instant};

use splinecast::{
    Camera, DrawOptions, Error, Headless, Polylines, Quality, Raster, Scene,
    gpu::{RasterStage, Stage, Stats},
};

use super::{
    offscreen::{Harness, OffscreenView},
    workloads::{SIZE, TOLERANCE},
};

/// Past this many vertices in one pass, a software driver queues gigabytes.
const MOST_IN_ONE_PASS: u64 = 4_000_000;
/// Each thing is repeated for about this many seconds.
const SECONDS_EACH: f64 = 0.5;
const LEAST_RUNS: usize = 3;
const MOST_RUNS: usize = 200;
/// After this many seconds, fewer than the least runs will do.
const PATIENCE: f64 = 8.0;

pub struct Workload {
    pub name: String,
    pub scene: Scene,
    /// The camera of each frame.
    pub camera: Box<dyn Fn(u32) -> Camera>,
}

/// The milliseconds of some runs, in rising order. There is at least one.
pub struct Times(Vec<f64>);

pub struct Measurement {
    pub name: String,
    pub curves: usize,
    pub vertices: u64,
    /// Whether the vertex budget made the frames coarser than the tolerance.
    pub coarsened: bool,
    /// Tessellating and drawing: on the adapter, or without one on the CPU.
    pub frame: Times,
    /// The same with triangles instead of tiles.
    pub triangle_frame: Option<Times>,
    /// Tessellation alone, from recording them until they are done.
    pub gpu_tessellation: Option<Times>,
    /// The same by the adapter's timestamps, for each stage.
    pub stages: Vec<(Stage, Times)>,
    /// The same for the stages of the tile rasteriser.
    pub raster_stages: Vec<(RasterStage, Times)>,
    pub cpu_tessellation: Times,
}

impl Times {
    /// `None` if no report has a time.
    fn reported(reports: &[Stats], time: impl Fn(&Stats) -> Option<Duration>) -> Option<Self> {
        let mut runs: Vec<f64> = reports.iter().filter_map(time).map(|time| time.as_secs_f64() * 1e3).collect();
        runs.sort_by(f64::total_cmp);
        (!runs.is_empty()).then_some(Self(runs))
    }

    /// Runs `work` once to warm up, and then times it with rising frame numbers.
    fn of(mut work: impl FnMut(u32) -> Result<(), Error>) -> Result<Self, Error> {
        work(0)?;
        let (start, mut runs) = (Instant::now(), Vec::new());
        loop {
            let began = Instant::now();
            work(runs.len() as u32 + 1)?;
            runs.push(began.elapsed().as_secs_f64() * 1e3);
            let allowed = if runs.len() < LEAST_RUNS { PATIENCE } else { SECONDS_EACH };
            if runs.len() == MOST_RUNS || start.elapsed().as_secs_f64() > allowed {
                runs.sort_by(f64::total_cmp);
                return Ok(Self(runs));
            }
        }
    }

    pub fn runs(&self) -> usize {
        self.0.len()
    }

    pub fn least(&self) -> f64 {
        self.0[0]
    }

    pub fn median(&self) -> f64 {
        self.0[(self.0.len() - 1) / 2].midpoint(self.0[self.0.len() / 2])
    }

    pub fn most(&self) -> f64 {
        self.0[self.0.len() - 1]
    }
}

impl Measurement {
    /// About how long it would take to measure `factor` times as many curves.
    pub fn seconds_at(&self, factor: f64) -> f64 {
        let all = [
            Some(&self.frame),
            self.triangle_frame.as_ref(),
            self.gpu_tessellation.as_ref(),
            Some(&self.cpu_tessellation),
        ];
        // Two more runs stand for the warm-up, and for building and uploading the scene.
        let seconds = |times: &Times| SECONDS_EACH + factor * times.median() / 1e3 * (LEAST_RUNS + 2) as f64;
        all.into_iter().flatten().map(seconds).sum()
    }
}

impl Workload {
    pub fn measure(&self, gpu: Option<&Harness>) -> Result<Measurement, Error> {
        let (cpu_tessellation, mut vertices) = self.tessellate_on_cpu()?;
        let (mut gpu_tessellation, mut coarsened, mut reports) = (None, false, Vec::new());
        let mut tile_reports: Vec<Stats> = Vec::new();
        let mut triangle_frame: Option<Times> = None;
        let frame = if let Some(gpu) = gpu {
            let view_with = |raster: Raster| {
                OffscreenView::new(
                    gpu,
                    &self.scene,
                    &(self.camera)(0),
                    SIZE,
                    DrawOptions::default().with_raster(raster),
                )
            };
            let mut view = view_with(Raster::Triangles)?;
            gpu_tessellation = Some(Times::of(|frame| {
                view.tessellate(&(self.camera)(frame))?;
                reports.extend(view.stats().filter(|_| frame > 0));
                Ok(())
            })?);
            vertices = reports.first().map_or(0, |stats| stats.vertex_count());
            coarsened = reports.iter().any(|stats| stats.is_coarsened());
            let draw = if vertices > MOST_IN_ONE_PASS { OffscreenView::frame_in_batches } else { OffscreenView::frame };
            triangle_frame = Some(Times::of(|frame| draw(&mut view, &(self.camera)(frame)))?);
            drop(view);
            let mut view = view_with(Raster::Tiles)?;
            Times::of(|frame| {
                view.frame(&(self.camera)(frame))?;
                tile_reports.extend(view.stats().filter(|_| frame > 0));
                Ok(())
            })?
        } else {
            Times::of(|frame| Headless::cpu().render(&self.scene, &(self.camera)(frame), SIZE).map(drop))?
        };
        let stages = [Stage::Count, Stage::Scan, Stage::Emit]
            .into_iter()
            .filter_map(|stage| Some((stage, Times::reported(&reports, |stats| stats.gpu_time(stage))?)));
        let raster_stages = RasterStage::ALL
            .iter()
            .filter_map(|&stage| Some((stage, Times::reported(&tile_reports, |stats| stats.raster_time(stage))?)));
        let (name, curves, stages) = (self.name.clone(), self.scene.len(), stages.collect());
        Ok(Measurement {
            name,
            curves,
            vertices,
            coarsened,
            frame,
            triangle_frame,
            gpu_tessellation,
            stages,
            raster_stages: raster_stages.collect(),
            cpu_tessellation,
        })
    }

    /// Also returns the number of vertices.
    fn tessellate_on_cpu(&self) -> Result<(Times, u64), Error> {
        let (cpu, mut polylines) = (Headless::cpu(), Polylines::new());
        let detail = |frame: u32| Quality::Tolerance(TOLERANCE).in_view(&(self.camera)(frame), SIZE);
        let times = Times::of(|frame| cpu.tessellate_into(&self.scene, detail(frame), &mut polylines))?;
        Ok((times, polylines.vertex_count() as u64))
    }
}
