//! The buffers of a picture's segments, and the pages of vertices from which they are set up.

use super::{
    Limits, Stages, Work,
    stage::{Call, Scratch},
};
use crate::{
    Error,
    gpu::{
        buffer::Uploader,
        commands::Dispatch,
        layout::{
            MERGE_RUN, RasterTask, SLOT_GROUP, STYLE_LISTS, Segment, SegmentDetail, SegmentValues, WIDE_WORKGROUP,
            WORKGROUP,
        },
        pipelines::Named,
        shaders::{RASTER_MERGE, RASTER_SETUP, RASTER_VALUES, Shader},
        tessellate::EmittedPage,
    },
};

/// The vertices of one page, as the slots of its strokes or of its marks.
#[derive(Debug)]
pub struct Source {
    /// They outlive the page and its chunk, whose spans a headless picture drops.
    buffers: Vec<(&'static str, wgpu::Buffer)>,
    flags: [(&'static str, bool); 3],
    pub task: RasterTask,
}

impl Source {
    /// Its slots, as whole groups.
    pub fn padded_slots(&self) -> u32 {
        self.task.slots.next_multiple_of(SLOT_GROUP)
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
    segments: Scratch,
    details: Scratch,
    /// One for each source, which later frames use again.
    vertex_notes: Vec<Scratch>,
    /// The style records of all chunks, the chunk that added the last, and where its own start.
    styles: Vec<u32>,
    styled: (u64, u32),
    uploaded_styles: (Vec<u32>, Option<wgpu::Buffer>),
    style_buffer: Scratch,
}

impl Pool {
    pub fn clear(&mut self) {
        self.vertex_notes.truncate(self.sources.len());
        self.sources.clear();
        self.slots = 0;
        self.padded_slots = 0;
        self.styles = vec![0; STYLE_LISTS as usize];
        self.styled = (0, 0);
    }

    pub fn style_words(&self) -> usize {
        self.styles.len()
    }

    /// Whether the slots are too many for the pool, so that it holds one band of the picture at a time.
    pub fn is_banded(&self, limits: &Limits) -> bool {
        self.slots > limits.segments
    }

    /// Adds a page as a source, and gives the dispatch that writes the notes on its vertices, if it needs any.
    pub fn add_page(
        &mut self,
        work: &mut Work<'_>,
        page: &EmittedPage<'_>,
        marks: bool,
    ) -> Result<Option<Dispatch>, Error> {
        let (chunk, info) = (page.chunk, page.page.info);
        if self.styled.0 != chunk.identity {
            self.styled = (chunk.identity, self.styles.len() as u32);
            self.styles.extend(&chunk.styles);
        }
        let merges = chunk.span_count > chunk.curved_spans && !marks && !page.has_values;
        let note: usize = if page.has_values { size_of::<SegmentValues>() } else { 4 * usize::from(merges) };
        let index = self.sources.len();
        self.vertex_notes.resize_with(self.vertex_notes.len().max(index + 1), Scratch::default);
        let notes = self.vertex_notes[index].sized(work.device, "vertex notes", note as u64 * u64::from(info.stored));
        let buffers = [&page.buffers[..], &[("vertex_notes", &notes)]].concat();
        let flags = [("MERGED", merges), ("MEASURED", chunk.measured), ("DIRECT", page.page.is_direct())];
        for number in 0..=u32::from(marks) {
            let task = RasterTask { slots: info.drawn, number, styles: self.styled.1, ..RasterTask::default() };
            let buffers = buffers.iter().map(|&(name, buffer)| (name, buffer.clone())).collect();
            let source = Source { buffers, flags, task };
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
    pub fn buffers(&mut self, device: &wgpu::Device, stages: &Stages) -> [(&'static str, wgpu::Buffer); 2] {
        let count = u64::from(self.capacity(&Limits::new(device, stages)));
        let detail: usize = if stages.variant.detailed { size_of::<SegmentDetail>() } else { 0 };
        [(&mut self.segments, "segments", size_of::<Segment>()), (&mut self.details, "details", detail)]
            .map(|(scratch, name, bytes)| (name, scratch.sized(device, name, count * bytes as u64)))
    }

    /// The dispatches that set up every slot. There are none if the picture is drawn in bands.
    pub fn set_up(&mut self, work: &mut Work<'_>) -> Result<Vec<Dispatch>, Error> {
        let mut dispatches: Vec<Dispatch> = Vec::new();
        if self.is_banded(&work.limits()) {
            return Ok(dispatches);
        }
        let owned = self.buffers(work.device, work.stages);
        let buffers = owned.each_ref().map(|(name, buffer)| (*name, buffer));
        let mut first_slot: u32 = 0;
        for source in &self.sources {
            let task = RasterTask { first_slot, ..source.task };
            dispatches.push(source.dispatch(work, &RASTER_SETUP, task.slots, &buffers, task)?);
            first_slot += task.slots;
        }
        Ok(dispatches)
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
