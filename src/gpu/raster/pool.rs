//! The buffers of a picture's segments, and the pages of vertices from which they are set up.

use glam::DVec3;

use super::{
    Limits, Work,
    plan::POOL_BUDGET,
    stage::{Call, Pass, Scratch, borrowed},
};
use crate::{
    Error,
    gpu::{
        RasterStage,
        buffer::Uploader,
        commands::Dispatch,
        layout::{
            CLUSTER, MERGE_RUN, RasterTask, SLOT_GROUP, STYLE_LISTS, Segment, SegmentDetail, SegmentValues,
            WIDE_WORKGROUP, WORKGROUP,
        },
        pipelines::Named,
        shaders::{CULL_CLUSTER, RASTER_MERGE, RASTER_SETUP, RASTER_VALUES, Shader},
        tessellate::{EmittedPage, Setup},
    },
    platform::Sort,
};

/// In a scene that is culled by depth, a direct page is merged only if its steps are shorter than so many pixels.
/// Merging goes over every vertex in every frame, which would cost more than drawing the few that show.
const SHORT_STEP: f64 = 1.5;
/// The bytes of a cluster's capsule in shaders/cull/capsule.wesl, and of its sight.
const CAPSULE_BYTES: u64 = 32;
const SIGHT_BYTES: u64 = 8;

/// The vertices of one page, as the slots of its strokes or of its marks.
#[derive(Debug)]
pub struct Source {
    /// They outlive the page and its chunk, whose spans a headless picture drops.
    buffers: Vec<(&'static str, wgpu::Buffer)>,
    flags: [(&'static str, bool); 3],
    pub task: RasterTask,
    /// The revision of its chunk, if no camera changes its segments.
    lasting: Option<u64>,
}

/// A source's capsules, and all that they depend on if they last.
#[derive(Debug, Default)]
struct Capsules {
    buffer: Scratch,
    sights: Scratch,
    made_for: Option<(u64, RasterTask, f32, bool)>,
}

impl Source {
    /// Its slots, as whole groups.
    pub fn padded_slots(&self) -> u32 {
        self.task.slots.next_multiple_of(SLOT_GROUP)
    }

    /// Of its clusters.
    pub fn pairs(&self) -> u32 {
        self.task.slots.div_ceil(2 * CLUSTER)
    }

    /// A dispatch of a shader that reads its vertices, and these other buffers.
    pub fn dispatch(
        &self,
        work: &mut Work<'_>,
        shader: &Shader,
        threads: u32,
        others: &[Named<'_>],
        task: RasterTask,
    ) -> Result<Dispatch, Error> {
        let own = self.buffers.iter().map(|(name, buffer)| (*name, buffer));
        let buffers: Vec<Named<'_>> = own.chain(others.iter().copied()).collect();
        let call = Call::new(shader, [threads.div_ceil(WORKGROUP), 1], &buffers, task);
        work.dispatch(Call { flags: &self.flags, ..call })
    }
}

#[derive(Debug, Default)]
pub struct Pool {
    /// In drawing order.
    pub sources: Vec<Source>,
    /// The slots of all sources, without and with their padding.
    pub slots: u32,
    pub padded_slots: u32,
    /// Whether the scene is banded on any device. The picture may depend on this, and not on the limits.
    is_large: bool,
    /// A box round all their curves.
    pub bounds: [DVec3; 2],
    segments: Scratch,
    details: Scratch,
    /// One of each for each source, which later frames use again.
    vertex_notes: Vec<Scratch>,
    capsules: Vec<Capsules>,
    /// The style records of all chunks, the chunk that added the last, and where its own start.
    styles: Vec<u32>,
    styled: (u64, u32),
    uploaded_styles: (Vec<u32>, Option<wgpu::Buffer>),
    style_buffer: Scratch,
}

impl Pool {
    /// Makes it ready for a scene of about so many vertices.
    pub fn clear(&mut self, vertices: u64) {
        self.is_large = vertices > POOL_BUDGET;
        self.vertex_notes.truncate(self.sources.len());
        self.sources.clear();
        self.slots = 0;
        self.padded_slots = 0;
        self.bounds = [DVec3::MAX, DVec3::MIN];
        self.styles = vec![0; STYLE_LISTS as usize];
        self.styled = (0, 0);
    }

    pub fn style_words(&self) -> usize {
        self.styles.len()
    }

    /// Whether it holds only the segments that one band of tiles may show, and not all.
    pub fn is_banded(&self, limits: &Limits) -> bool {
        self.slots > limits.segments
    }

    /// Adds a page as a source, and gives the dispatch that writes the notes on its vertices, if it needs any.
    pub fn add_page(
        &mut self,
        work: &mut Work<'_>,
        page: &EmittedPage<'_>,
        setup: &Setup,
        marks: bool,
    ) -> Result<Option<Dispatch>, Error> {
        let (chunk, info) = (page.chunk, page.page.info);
        if self.styled.0 != chunk.identity {
            self.styled = (chunk.identity, self.styles.len() as u32);
            self.styles.extend(&chunk.styles);
        }
        self.bounds = [self.bounds[0].min(chunk.bounds[0]), self.bounds[1].max(chunk.bounds[1])];
        let step = chunk.mean_step() * setup.pixels_per_unit_at(chunk.bounds[0].midpoint(chunk.bounds[1]));
        let is_culled = page.page.is_direct() && self.is_large && work.stages.hides_by_depth();
        let may_merge = chunk.span_count > chunk.curved_spans && !marks && !page.has_values;
        let merges = may_merge && (!is_culled || step < SHORT_STEP);
        let note: usize = if page.has_values { size_of::<SegmentValues>() } else { 4 * usize::from(merges) };
        let index = self.sources.len();
        self.vertex_notes.resize_with(self.vertex_notes.len().max(index + 1), Scratch::default);
        let notes = self.vertex_notes[index].sized(work.device, "vertex notes", note as u64 * u64::from(info.stored));
        let buffers = [&page.buffers[..], &[("vertex_notes", &notes)]].concat();
        let flags = [("MERGED", merges), ("MEASURED", chunk.measured), ("DIRECT", page.page.is_direct())];
        for number in 0..=u32::from(marks) {
            let halo = info.first_drawn - info.first_stored;
            let task = RasterTask { slots: info.drawn, number, styles: self.styled.1, halo, ..RasterTask::default() };
            let buffers = buffers.iter().map(|&(name, buffer)| (name, buffer.clone())).collect();
            let lasting = (page.page.is_direct() && !merges).then_some(chunk.revision);
            let source = Source { buffers, flags, task, lasting };
            self.slots += info.drawn;
            self.padded_slots += source.padded_slots();
            self.sources.push(source);
        }

        let (shader, slots_per_workgroup): (&Shader, u32) = match (page.has_values, merges) {
            (true, _) => (&RASTER_VALUES, WIDE_WORKGROUP),
            (false, true) => (&RASTER_MERGE, WORKGROUP * MERGE_RUN),
            (false, false) => return Ok(None),
        };
        let buffers = [&buffers[..], &page.value_buffers].concat();
        let call = Call::new(shader, [info.stored.div_ceil(slots_per_workgroup), 1], &buffers, RasterTask::default());
        work.dispatch(Call { flags: &flags, ..call }).map(Some)
    }

    /// How many segments its buffers hold.
    pub fn capacity(&self, limits: &Limits) -> u32 {
        self.slots.min(limits.segments)
    }

    /// The segments and their details.
    pub fn buffers(&mut self, work: &Work<'_>) -> [(&'static str, wgpu::Buffer); 2] {
        let count = u64::from(self.capacity(&work.limits));
        let detail: usize = if work.stages.variant.detailed { size_of::<SegmentDetail>() } else { 0 };
        [(&mut self.segments, "segments", size_of::<Segment>()), (&mut self.details, "details", detail)]
            .map(|(scratch, name, bytes)| (name, scratch.sized(work.device, name, count * bytes as u64)))
    }

    /// The dispatches that bound the clusters whose vertices are new.
    fn bound_clusters(&mut self, work: &mut Work<'_>) -> Result<Vec<Dispatch>, Error> {
        let mut dispatches: Vec<Dispatch> = Vec::new();
        self.capsules.resize_with(self.sources.len(), Capsules::default);
        for (source, capsules) in self.sources.iter_mut().zip(&mut self.capsules) {
            let pairs = source.pairs();
            let buffer = capsules.buffer.sized(work.device, "capsules", 2 * CAPSULE_BYTES * u64::from(pairs));
            let sights = capsules.sights.sized(work.device, "sights", 2 * SIGHT_BYTES * u64::from(pairs));
            source.buffers.extend([("capsules", buffer), ("sights", sights)]);
            let (mapped_width, detailed) = (work.stages.frame.value.mapped_width, work.stages.variant.detailed);
            let made_for = source.lasting.map(|revision| (revision, source.task, mapped_width, detailed));
            if std::mem::replace(&mut capsules.made_for, made_for) != made_for || made_for.is_none() {
                dispatches.push(source.dispatch(work, &CULL_CLUSTER, pairs, &[], source.task)?);
            }
        }
        Ok(dispatches)
    }

    /// The dispatches that follow the last page: they set up every slot, or bound those of a banded picture.
    pub fn finish(&mut self, work: &mut Work<'_>) -> Result<Pass, Error> {
        // With all marks after all strokes, ties do not depend on where the pages end.
        self.sources.stable_sort_by_key(|source| source.task.number);
        if self.is_banded(&work.limits) {
            return Ok((RasterStage::Cull, self.bound_clusters(work)?));
        }
        self.capsules.clear();
        let mut dispatches: Vec<Dispatch> = Vec::new();
        let owned = self.buffers(work);
        let buffers = borrowed(&owned);
        let mut first_slot: u32 = 0;
        for source in &self.sources {
            let task = RasterTask { first_slot, ..source.task };
            dispatches.push(source.dispatch(work, &RASTER_SETUP, task.slots, &buffers, task)?);
            first_slot += task.slots;
        }
        Ok((RasterStage::Setup, dispatches))
    }

    /// The table of the style records that the details name.
    pub fn upload_styles(&mut self, uploader: &mut Uploader<'_>) -> wgpu::Buffer {
        let bytes = uploader.with_headroom(4 * self.styles.len().next_power_of_two());
        let buffer = self.style_buffer.sized(uploader.device, "styles", bytes);
        let (known, holder) = &mut self.uploaded_styles;
        if holder.replace(buffer.clone()).as_ref() != Some(&buffer) {
            known.clear();
        }
        let same = known.iter().zip(&self.styles).take_while(|(old, new)| old == new).count();
        if same < self.styles.len() {
            uploader.write(&buffer, 4 * same, &self.styles[same..]);
            known.clone_from(&self.styles);
        }
        buffer
    }
}
