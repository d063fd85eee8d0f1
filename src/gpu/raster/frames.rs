//! The rasteriser in a host's frames. No frame waits for its counts, so each is planned from an earlier one's.

use std::{collections::VecDeque, time::Duration};

use super::{
    Area, Limits, Lists, Plan, Pool, SEGMENTS, STYLE_WORDS, Stages, Variant, Work, composite, lists::packed_bytes,
    resolve::Resolver,
};
use crate::{
    DrawOptions, Error, Viewport,
    gpu::{
        RasterStage, Target,
        buffer::{Uploader, largest_binding},
        commands::{Commands, Dispatch},
        draw::Draw,
        layout::{Progress, ROUNDS, RasterFrame, SLOT_GROUP, STYLE_LISTS, TILE},
        pipelines::Pipelines,
        readback::Readback,
        tessellate::{EmittedPage, Setup},
        timer::{Timer, elapsed},
    },
    scene::error::at_most,
    stroke::style::Thinness,
};

/// Reports that may be on their way at once.
const MOST_PENDING: usize = 8;

/// What a frame is to show.
pub struct Request<'a> {
    pub pages: &'a [EmittedPage<'a>],
    pub setup: Setup,
    pub frame: RasterFrame,
    pub viewport: Viewport,
    pub target: &'a Target,
    pub host_depth: Option<&'a wgpu::TextureView>,
    pub options: &'a DrawOptions,
    /// Whether anything but the host's depth has changed since the last.
    pub is_new: bool,
}

/// How a frame went.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub progress: Progress,
    pub is_banded: bool,
    /// The time of each `RasterStage`. It is empty without timestamps.
    pub times: Vec<Option<Duration>>,
}

/// An outcome on its way back from the GPU.
#[derive(Debug)]
struct Report {
    readback: Readback,
    is_banded: bool,
    /// The stage of each pass, and nanoseconds per tick, if the frame was timed.
    timed: Option<(Vec<RasterStage>, f32)>,
}

impl Report {
    fn read(&self) -> Result<Outcome, Error> {
        self.readback.read(|mut reader| {
            let times: Vec<Option<Duration>> = self.timed.as_ref().map_or_else(Vec::new, |(passes, tick)| {
                let pairs: &[[u64; 2]] = reader.take(passes.len());
                let time_of = |stage: &RasterStage| -> Option<Duration> {
                    let own = passes.iter().zip(pairs).filter(|&(own, _)| own == stage);
                    own.map(|(_, &pair)| elapsed(pair, *tick)).sum()
                };
                RasterStage::ALL.iter().map(time_of).collect()
            });
            Outcome { progress: reader.take(1)[0], is_banded: self.is_banded, times }
        })
    }
}

#[derive(Debug)]
pub struct Frames {
    stages: Stages,
    pool: Pool,
    pub lists: Lists,
    pub resolver: Option<Resolver>,
    /// The plan of the last frame.
    plan: Plan,
    pending: VecDeque<Report>,
    latest: Option<Outcome>,
}

impl Frames {
    pub fn new(device: &wgpu::Device, is_software: bool) -> Self {
        Self {
            stages: Stages::new(device, is_software),
            pool: Pool::default(),
            lists: Lists::new(device),
            resolver: None,
            plan: Plan::LEAST,
            pending: VecDeque::new(),
            latest: None,
        }
    }

    /// Refuses a viewport or a scene whose tiles or styles the device cannot hold.
    fn check(
        &self,
        device: &wgpu::Device,
        pages: &[EmittedPage<'_>],
        viewport: Viewport,
        marks: bool,
    ) -> Result<(), Error> {
        let (limits, [width, height]) = (Limits::new(device, self.stages.needs()), viewport.size);
        let chunks = pages.chunk_by(|a, b| a.chunk.identity == b.chunk.identity);
        let styles: usize = chunks.map(|pages| pages[0].chunk.styles.len()).sum();
        let slots: u64 = pages.iter().map(|page| u64::from(page.page.info.drawn.next_multiple_of(SLOT_GROUP))).sum();
        at_most(device.limits().max_texture_dimension_2d.into(), "pixels along a side", width.max(height).into())?;
        at_most(limits.tiles.into(), "tiles", (width.div_ceil(TILE) * height.div_ceil(TILE)).into())?;
        at_most(limits.words.into(), STYLE_WORDS, styles as u64 + u64::from(STYLE_LISTS))?;
        at_most(limits.slots.into(), SEGMENTS, slots << u32::from(marks))
    }

    /// Takes in the reports that have arrived, and tells whether the frame should be drawn again for them.
    pub fn receive(&mut self) -> Result<bool, Error> {
        let mut is_due = false;
        while let Some(report) = self.pending.pop_front_if(|report| report.readback.is_ready()) {
            is_due = Plan::can_do_better(&self.latest.insert(report.read()?).progress);
        }
        Ok(is_due && self.pending.is_empty())
    }

    pub fn needs_another_frame(&self) -> bool {
        let can_do_better = |outcome: Outcome| Plan::can_do_better(&outcome.progress);
        self.pending.back().is_some_and(|report| report.read().map_or(true, can_do_better))
    }

    /// That of the latest frame to have reported.
    pub fn outcome(&self) -> Option<Outcome> {
        self.pending.iter().rev().find_map(|report| report.read().ok()).or_else(|| self.latest.clone())
    }

    /// Adds the frame's compute passes, and gives the draws that put it into the host's pass.
    pub fn prepare(
        &mut self,
        uploader: &mut Uploader<'_>,
        pipelines: &Pipelines,
        timer: Option<&Timer>,
        commands: &mut Commands,
        request: &Request<'_>,
    ) -> Result<Vec<Draw>, Error> {
        let &Request { pages, setup, frame, viewport, target, host_depth, options, .. } = request;
        let (vertex_marks, density) = (options.vertex_marks, options.density.is_some());
        let (device, thinness) = (uploader.device, pages.iter().map(|page| page.chunk.thinness).max());
        self.check(device, pages, viewport, vertex_marks)?;
        let has_bytes =
            target.format.block_copy_size(None).is_some_and(|bytes| bytes <= target.format.components().into());
        let occluded = frame.is_occluded(options);
        let variant = Variant {
            detailed: vertex_marks || thinness.is_some_and(|thinness| thinness > Thinness::needing_no_detail(&frame)),
            measured: pages.iter().any(|page| page.chunk.measured),
            linear: target.linear,
            host_depth: host_depth.is_some(),
            keeps_depth: target.depth_format.is_some() && (target.depth_writes || host_depth.is_none()) && !density,
            occluded,
            density,
            packed: has_bytes && !density && !occluded && packed_bytes(viewport.size) <= largest_binding(device),
        };
        self.stages.begin(uploader, frame, variant);
        self.stages.map_values(uploader, request.options);
        let mut work = Work::new(device, pipelines, &mut self.stages, timer);
        if request.is_new {
            self.pool.clear(pages.iter().map(|page| u64::from(page.page.info.drawn)).sum());
            let mut noting: Vec<Dispatch> = Vec::new();
            for page in pages {
                noting.extend(self.pool.add_page(&mut work, page, &setup, vertex_marks)?);
            }
            let finishing = self.pool.finish(&mut work)?;
            work.add_pass(commands, (RasterStage::Setup, noting));
            work.add_pass(commands, finishing);
        }
        let tiles: u32 = viewport.size.map(|side| side.div_ceil(TILE)).iter().product();
        self.plan = match &self.latest {
            Some(outcome) => Plan::after(&work.limits, &outcome.progress, self.pool.slots, tiles, self.plan),
            None => {
                Plan::first(&work.limits, self.pool.slots, tiles, if work.stages.hides_by_depth() { ROUNDS } else { 1 })
            }
        };
        let area = Area { size: viewport.size, top: 0, offset: viewport.offset };
        let rounds = Lists::set_grid(uploader, &mut work, (&self.pool, &setup), area, &self.plan);

        let styles = self.pool.upload_styles(uploader);
        let depth = self.lists.plain_depth(&mut work, commands, host_depth)?;
        for round in 0..rounds {
            self.lists.begin_round(&mut work, commands, &mut self.pool, &depth, round)?;
            let choosing = self.lists.choosing(&mut work, &mut self.pool, self.plan.entries)?;
            let drawing = self.lists.drawing(&mut work, &mut self.pool, &self.plan, (&styles, &depth))?;
            for _ in 0..self.plan.turns + self.plan.spare_turns * u32::from(round + 1 == rounds) {
                choosing.iter().chain(&drawing).for_each(|pass| work.add_pass(commands, pass.clone()));
            }
        }
        if request.is_new {
            let passes = work.passes;
            self.request_report(uploader, timer, commands, passes);
        }
        let mut layers = self.lists.layers(device, &self.stages);
        self.resolver = (density || occluded).then(|| self.resolver.take().unwrap_or_else(|| Resolver::new(device)));
        if let Some(resolver) = &mut self.resolver {
            layers[0] = resolver.resolve(uploader, pipelines, commands, &self.stages, &layers, options)?;
        }
        composite::draws(device, pipelines, &self.stages, &mut self.lists, layers, target)
    }

    fn request_report(
        &mut self,
        uploader: &Uploader<'_>,
        timer: Option<&Timer>,
        commands: &mut Commands,
        passes: Vec<RasterStage>,
    ) {
        let resolved = timer.and_then(|timer| timer.resolve_raster_passes(uploader.device, commands, passes.len()));
        let timestamps = resolved.iter().map(|resolved| (resolved, 0, 16 * passes.len() as u64));
        let progress = (&self.lists.progress, 0, size_of::<Progress>() as u64);
        let ranges: Vec<(&wgpu::Buffer, u64, u64)> = timestamps.chain([progress]).collect();
        let readback = Readback::of(uploader.device, commands, &ranges);
        self.pending.truncate(MOST_PENDING - 1);
        let timed = resolved.map(|_| (passes, uploader.queue.get_timestamp_period()));
        self.pending.push_back(Report { readback, is_banded: self.stages.grid.value.is_banded != 0, timed });
    }
}
