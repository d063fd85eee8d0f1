//! The rasteriser in a host's frames. No frame waits for its counts, so each is planned from an earlier one's.

use std::collections::VecDeque;

use super::{
    Area, Arenas, Limits, Lists, Plan, Stages, Variant, Work, composite, lists::packed_bytes, resolve::Resolver,
};
use crate::{
    DrawOptions, Error, Viewport,
    gpu::{
        Target,
        buffer::{Uploader, largest_binding},
        commands::{Commands, Dispatch},
        draw::Draw,
        layout::{ListCounts, RasterFrame, STYLE_LISTS, TILE},
        pipelines::Pipelines,
        readback::Readback,
        tessellate::EmittedPage,
    },
    scene::error::at_most,
    stroke::style::Thinness,
};

/// Reports that may be on their way at once.
const MOST_PENDING: usize = 8;
/// Entries that a plan has to spare, in all and in one tile, however few the last frame had.
const SPARE: ListCounts = ListCounts { entries: 1 << 16, longest: 1 << 10, fits: 0, unused: 0 };

/// What a frame is to show.
pub struct Request<'a> {
    pub pages: &'a [EmittedPage<'a>],
    pub frame: RasterFrame,
    pub viewport: Viewport,
    pub target: &'a Target,
    pub host_depth: Option<&'a wgpu::TextureView>,
    pub options: &'a DrawOptions,
    /// Whether triangles draw the frame if its lists do not fit.
    pub gives_way: bool,
    /// Whether anything but the host's depth has changed since the last.
    pub is_new: bool,
}

#[derive(Debug)]
pub struct Frames {
    stages: Stages,
    arenas: Arenas,
    pub lists: Lists,
    pub resolver: Option<Resolver>,
    /// What the buffers are planned for, unless the device cannot hold so much.
    allowed: Option<ListCounts>,
    /// The limits of the last frame, and whether it had several arenas.
    planned_with: Option<(Limits, bool)>,
    pending: VecDeque<Readback>,
    latest: Option<ListCounts>,
}

fn counts_in(report: &Readback) -> Result<ListCounts, Error> {
    report.read(|mut reader| reader.take(1)[0])
}

impl Frames {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            stages: Stages::new(device),
            arenas: Arenas::default(),
            lists: Lists::new(device),
            resolver: None,
            allowed: None,
            planned_with: None,
            pending: VecDeque::new(),
            latest: None,
        }
    }

    /// Refuses a viewport or a scene whose tiles or styles the device cannot hold.
    pub fn check(&self, device: &wgpu::Device, pages: &[EmittedPage<'_>], viewport: Viewport) -> Result<(), Error> {
        let (limits, [width, height]) = (Limits::new(device, &self.stages), viewport.size);
        let chunks = pages.chunk_by(|a, b| a.chunk.identity == b.chunk.identity);
        let styles: usize = chunks.map(|pages| pages[0].chunk.styles.len()).sum();
        let slots: u64 = pages.iter().map(|page| u64::from(page.page.info.drawn)).sum();
        at_most(device.limits().max_texture_dimension_2d.into(), "pixels along a side", width.max(height).into())?;
        at_most(limits.tiles.into(), "tiles", (width.div_ceil(TILE) * height.div_ceil(TILE)).into())?;
        at_most(limits.style_words as u64, "words of styles", styles as u64 + u64::from(STYLE_LISTS))?;
        at_most(1 << 30, "segments", slots)
    }

    /// Takes in the reports that have arrived, and tells whether the frame should be drawn again for them.
    pub fn receive(&mut self) -> Result<bool, Error> {
        let mut is_due = false;
        while let Some(report) = self.pending.pop_front_if(|report| report.is_ready()) {
            let counts = counts_in(&report)?;
            (self.latest, is_due) = (Some(counts), self.can_do_better(counts));
        }
        Ok(is_due && self.pending.is_empty())
    }

    fn can_do_better(&self, counts: ListCounts) -> bool {
        counts.fits == 0
            && self.planned_with.is_some_and(|(limits, gathers)| Plan::new(&limits, counts, gathers).is_some())
    }

    pub fn needs_another_frame(&self) -> bool {
        self.pending.back().is_some_and(|report| counts_in(report).map_or(true, |counts| self.can_do_better(counts)))
    }

    /// Whether the lists of the latest frame to have reported did not fit.
    pub fn fell_short(&self) -> bool {
        let arrived = self.pending.iter().rev().find_map(|report| counts_in(report).ok());
        arrived.or(self.latest).is_some_and(|counts| counts.fits == 0)
    }

    /// Adds the frame's compute passes, and gives the draws that put it into the host's pass.
    pub fn prepare(
        &mut self,
        uploader: &mut Uploader<'_>,
        pipelines: &Pipelines,
        commands: &mut Commands,
        request: &Request<'_>,
    ) -> Result<Vec<Draw>, Error> {
        let &Request { pages, frame, viewport, target, host_depth, options, .. } = request;
        let (vertex_marks, density) = (options.vertex_marks, options.density.is_some());
        let (device, thinness) = (uploader.device, pages.iter().map(|page| page.chunk.thinness).max());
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
        if request.is_new {
            self.set_up(device, pipelines, commands, request)?;
        }
        let plan = self.plan(device, viewport);
        Lists::set_grid(
            uploader,
            &mut self.stages,
            Area { size: viewport.size, top: 0, offset: viewport.offset },
            &plan,
        );
        let styles = self.arenas.upload_styles(uploader);
        let mut work = Work { device, pipelines, stages: &mut self.stages, arenas: &self.arenas };
        self.lists.count(&mut work, commands)?;
        if request.is_new {
            self.pending.truncate(MOST_PENDING - 1);
            self.pending.push_back(self.lists.request_counts(device, commands));
        }
        let depth = self.lists.plain_depth(&mut work, commands, host_depth)?;
        for turn in 0..plan.turns() {
            self.lists.turn(&mut work, commands, &plan, turn, (&styles, &depth))?;
        }
        let mut layers = self.lists.layers(device, &self.stages);
        self.resolver = (density || occluded).then(|| self.resolver.take().unwrap_or_else(|| Resolver::new(device)));
        if let Some(resolver) = &mut self.resolver {
            layers[0] = resolver.resolve(uploader, pipelines, commands, &self.stages, &layers, options)?;
        }
        composite::draws(device, pipelines, &self.stages, &mut self.lists, layers, target, request.gives_way)
    }

    fn set_up(
        &mut self,
        device: &wgpu::Device,
        pipelines: &Pipelines,
        commands: &mut Commands,
        request: &Request<'_>,
    ) -> Result<(), Error> {
        self.arenas.clear();
        let mut to_come: u32 = request.pages.iter().map(|page| page.page.info.drawn).sum();
        let mut dispatches: Vec<Dispatch> = Vec::new();
        for page in request.pages {
            let counts = [page.page.info.drawn, to_come];
            dispatches.extend(self.arenas.add_page(
                device,
                pipelines,
                &mut self.stages,
                page,
                counts,
                request.options.vertex_marks,
            )?);
            to_come -= counts[0];
        }
        commands.compute("set up segments", None, vec![dispatches]);
        Ok(())
    }

    /// Leaves room for the lists to grow, so that a moving camera seldom outruns it.
    fn plan(&mut self, device: &wgpu::Device, viewport: Viewport) -> Plan {
        let (limits, gathers) = (Limits::new(device, &self.stages), self.arenas.filled.len() > 1);
        self.planned_with = Some((limits, gathers));
        let tiles: u32 = viewport.size.map(|side| side.div_ceil(TILE)).iter().product();
        let slots = self.arenas.slots();
        // Each turn costs dispatches even when it is empty, so small buffers get less to spare.
        let at_most_a_turn = |entries: u32| entries.min(limits.entries / 4);
        let entries = slots.saturating_mul(2).saturating_add(at_most_a_turn(16 * tiles));
        let guess = ListCounts { entries, longest: slots / 64, ..SPARE };
        let known = self.latest.unwrap_or(guess);
        let roomy = |allowed: Option<u32>, count: u32, spare: u32| -> u32 {
            let wanted = count.saturating_add(count / 2 + spare);
            allowed
                .filter(|&allowed| allowed >= count + (wanted - count) / 2 && allowed / 2 <= wanted)
                .unwrap_or(wanted)
        };
        let entries = roomy(self.allowed.map(|allowed| allowed.entries), known.entries, at_most_a_turn(SPARE.entries));
        let longest = roomy(
            self.allowed.map(|allowed| allowed.longest),
            known.longest.saturating_mul(2).min(1 << 30),
            SPARE.longest,
        );
        let wanted = ListCounts { entries, longest, ..SPARE };
        self.allowed = Some(wanted);
        // Without room to spare it may still fit. The least plan only counts, until the lists are shorter.
        let choices = [wanted, ListCounts { longest: known.longest, ..wanted }, known];
        choices.into_iter().find_map(|counts| Plan::new(&limits, counts, gathers)).unwrap_or(Plan::LEAST)
    }
}
