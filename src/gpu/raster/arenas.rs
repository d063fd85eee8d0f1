//! A picture's segments, in drawing order, and the stages that make them of a page's vertices.

use super::{
    Limits, Stages,
    stage::{Call, Scratch},
};
use crate::{
    Error,
    gpu::{
        buffer::Uploader,
        commands::Dispatch,
        layout::{
            MERGE_RUN, RasterTask, STYLE_LISTS, Segment, SegmentDetail, SegmentValues, WIDE_WORKGROUP, WORKGROUP,
        },
        pipelines::Pipelines,
        shaders::{RASTER_MERGE, RASTER_SETUP, RASTER_VALUES},
        tessellate::EmittedPage,
    },
};

/// As many segments as one binding holds, at most.
#[derive(Debug)]
pub struct Arena {
    pub segments: wgpu::Buffer,
    pub details: wgpu::Buffer,
    /// Its first slot among all the picture's, and how many it has in use.
    pub first_slot: u32,
    pub len: u32,
    capacity: u32,
}

#[derive(Debug, Default)]
pub struct Arenas {
    pub filled: Vec<Arena>,
    /// The segments and the details of each, which later frames use again.
    buffers: Vec<[Scratch; 2]>,
    vertex_notes: Scratch,
    /// The style records of all chunks, the chunk that added the last, and where its own start.
    styles: Vec<u32>,
    styled: (u64, u32),
    uploaded_styles: (Vec<u32>, Option<wgpu::Buffer>),
    style_buffer: Scratch,
}

impl Arenas {
    pub fn clear(&mut self) {
        self.buffers.truncate(self.filled.len());
        self.filled.clear();
        (self.styles, self.styled) = (vec![0; STYLE_LISTS as usize], (0, 0));
    }

    pub fn slots(&self) -> u32 {
        self.filled.last().map_or(0, |arena| arena.first_slot + arena.len)
    }

    pub fn style_words(&self) -> usize {
        self.styles.len()
    }

    /// The dispatches that set up `counts[0]` vertices of a page, of `counts[1]` that are still to come in all.
    pub fn add_page(
        &mut self,
        device: &wgpu::Device,
        pipelines: &Pipelines,
        stages: &mut Stages,
        page: &EmittedPage<'_>,
        [count, to_come]: [u32; 2],
        marks: bool,
    ) -> Result<Vec<Dispatch>, Error> {
        let (chunk, stored) = (page.chunk, page.page.info.stored);
        if self.styled.0 != chunk.identity {
            self.styled = (chunk.identity, self.styles.len() as u32);
            self.styles.extend(&chunk.styles);
        }
        let mut dispatches: Vec<Dispatch> = Vec::new();
        let merges = chunk.span_count > chunk.curved_spans && !marks && !page.has_values;
        let note: usize = if page.has_values { size_of::<SegmentValues>() } else { 4 * usize::from(merges) };
        let notes = self.vertex_notes.sized(device, "vertex notes", note as u64 * u64::from(stored));
        let buffers = [&page.buffers[..], &page.value_buffers, &[("vertex_notes", &notes)]].concat();
        if page.has_values {
            let call = Call::new(&RASTER_VALUES, [stored.div_ceil(WIDE_WORKGROUP), 1], &buffers, RasterTask::default());
            dispatches.push(stages.dispatch(device, pipelines, call)?);
        }
        if merges {
            let call =
                Call::new(&RASTER_MERGE, [stored.div_ceil(WORKGROUP * MERGE_RUN), 1], &buffers, RasterTask::default());
            dispatches.push(stages.dispatch(device, pipelines, call)?);
        }
        let (flags, styles) = ([("MERGED", merges), ("MEASURED", chunk.measured)], self.styled.1);
        for number in 0..=u32::from(marks) {
            let mut first: u32 = 0;
            while first < count {
                let arena = self.with_room(
                    device,
                    stages,
                    to_come.saturating_mul(1 + u32::from(marks)) - first - number * count,
                );
                let slots = (count - first).min(arena.capacity - arena.len);
                let task = RasterTask { first, first_slot: arena.len, slots, number, styles, ..RasterTask::default() };
                let buffers = [&buffers[..], &[("segments", &arena.segments), ("details", &arena.details)]].concat();
                let call = Call::new(&RASTER_SETUP, [slots.div_ceil(WORKGROUP), 1], &buffers, task);
                dispatches.push(stages.dispatch(device, pipelines, Call { flags: &flags, ..call })?);
                (arena.len, first) = (arena.len + slots, first + slots);
            }
        }
        Ok(dispatches)
    }

    /// The last arena, or if that is full a new one for up to `wanted` segments.
    fn with_room(&mut self, device: &wgpu::Device, stages: &Stages, wanted: u32) -> &mut Arena {
        let index = self.filled.len();
        if self.filled.last().is_some_and(|arena| arena.len < arena.capacity) {
            return &mut self.filled[index - 1];
        }
        let capacity = wanted.min(Limits::new(device, stages).segments);
        self.buffers.resize_with(self.buffers.len().max(index + 1), Default::default);
        let [segments, details] = sized_for(device, &mut self.buffers[index], stages, capacity);
        self.filled.push(Arena { segments, details, first_slot: self.slots(), len: 0, capacity });
        &mut self.filled[index]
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

/// Buffers for this many segments and their details.
pub fn sized_for(
    device: &wgpu::Device,
    [segments, details]: &mut [Scratch; 2],
    stages: &Stages,
    count: u32,
) -> [wgpu::Buffer; 2] {
    let detail: usize = if stages.variant.detailed { size_of::<SegmentDetail>() } else { 0 };
    [(segments, "segments", size_of::<Segment>()), (details, "details", detail)]
        .map(|(scratch, name, bytes)| scratch.sized(device, name, u64::from(count) * bytes as u64))
}
