//! Fills the pool for one band of the picture at a time, where it cannot hold all segments.
//!
//! Each slot gets a box of tiles once. A band is the longest run of tiles, from the first that is still to be
//! drawn, whose boxes the pool can hold.

use super::{
    Pool, Work,
    pool::Source,
    stage::{Call, Scratch},
};
use crate::{
    Error,
    gpu::{
        commands::Dispatch,
        layout::{RasterTask, SLOT_GROUP, WORKGROUP},
        pipelines::Named,
        shaders::{RASTER_BAND, RASTER_BOUND, RASTER_SCAN, RASTER_SETUP_BAND},
    },
};

/// The most segments that one thread sets up. Most threads of a page have none, so fewer threads are cheaper.
const SEGMENTS_PER_THREAD: u32 = 16;

/// The boxes of as many sources as one binding holds.
#[derive(Debug)]
struct Sheet {
    boxes: wgpu::Buffer,
    task: RasterTask,
}

#[derive(Debug, Default)]
pub struct Bands {
    sheets: Vec<Sheet>,
    /// The buffer of each sheet, which later frames use again.
    boxes: Vec<Scratch>,
    group_offsets: Scratch,
}

impl Bands {
    /// The dispatches that find the boxes. `tile_starts` must be zeros before they run.
    pub fn bound(
        &mut self,
        work: &mut Work<'_>,
        pool: &Pool,
        tile_starts: &wgpu::Buffer,
    ) -> Result<Vec<Dispatch>, Error> {
        self.sheets.clear();
        let (most_boxes, mapped_width) = (work.limits().boxes, work.stages.frame.value.mapped_width);
        let mut dispatches: Vec<Dispatch> = Vec::new();
        let mut rest: &[Source] = &pool.sources;
        while !rest.is_empty() {
            let ends = rest.iter().scan(0, |end: &mut u32, source| {
                *end += source.padded_slots();
                Some(*end)
            });
            let ends: Vec<u32> = ends.take_while(|&end| end <= most_boxes).collect();
            let (slots, index) = (ends[ends.len() - 1], self.sheets.len());
            self.boxes.resize_with(self.boxes.len().max(index + 1), Scratch::default);
            let boxes = self.boxes[index].sized(work.device, "boxes", 4 * u64::from(slots));
            for (source, end) in rest.iter().zip(&ends) {
                let task = RasterTask { first_slot: end - source.padded_slots(), mapped_width, ..source.task };
                let buffers = [("boxes", &boxes), ("tile_starts", tile_starts)];
                dispatches.push(source.dispatch(work, &RASTER_BOUND, source.padded_slots(), &buffers, task)?);
            }
            let first_slot = self.sheets.last().map_or(0, |sheet| sheet.task.first_slot + sheet.task.slots);
            self.sheets.push(Sheet { boxes, task: RasterTask { first_slot, slots, ..RasterTask::default() } });
            rest = &rest[ends.len()..];
        }
        self.boxes.truncate(self.sheets.len());
        Ok(dispatches)
    }

    /// The dispatches that choose the next band, and set up its segments. `buffers` are the lists' and the pool's.
    pub fn fill(&mut self, work: &mut Work<'_>, pool: &Pool, buffers: &[Named<'_>]) -> Result<Vec<Dispatch>, Error> {
        let groups = pool.padded_slots / SLOT_GROUP;
        let group_offsets = self.group_offsets.sized(work.device, "group offsets", 4 * u64::from(groups + 1));
        let buffers = [buffers, &[("group_offsets", &group_offsets)]].concat();
        let on_sheets = |work: &mut Work<'_>, entry: &'static str| -> Result<Vec<Dispatch>, Error> {
            let on_sheet = |Sheet { boxes, task }: &Sheet| {
                let buffers = [&buffers[..], &[("boxes", boxes)]].concat();
                let call = Call::new(&RASTER_BAND, [task.slots.div_ceil(SLOT_GROUP * WORKGROUP), 1], &buffers, *task);
                work.dispatch(Call { stage: (&RASTER_BAND, entry), ..call })
            };
            self.sheets.iter().map(on_sheet).collect()
        };
        let mut dispatches = on_sheets(work, "count_begun")?;
        let capacity = work.limits().segments;
        dispatches.extend(scan(work, &buffers, capacity, true)?);
        dispatches.extend(on_sheets(work, "count_chosen")?);
        let all = RasterTask { slots: pool.padded_slots, ..RasterTask::default() };
        let with_boxes = [&buffers[..], &[("boxes", &self.sheets[0].boxes)]].concat();
        let call = Call::new(&RASTER_BAND, [1, 1], &with_boxes, all);
        dispatches.push(work.dispatch(Call { stage: (&RASTER_BAND, "scan_groups"), ..call })?);
        dispatches.extend(on_sheets(work, "note_chosen")?);

        let mut first_slot: u32 = 0;
        for source in &pool.sources {
            let stride = source.task.slots.div_ceil(SEGMENTS_PER_THREAD).next_multiple_of(WORKGROUP);
            let task = RasterTask { first_slot, stride, ..source.task };
            dispatches.push(source.dispatch(work, &RASTER_SETUP_BAND, stride, &buffers, task)?);
            first_slot += source.padded_slots();
        }
        Ok(dispatches)
    }
}

/// The dispatches that sum the tiles' counts up to `capacity`, for a band or for a turn's lists.
pub fn scan(
    work: &mut Work<'_>,
    buffers: &[Named<'_>],
    capacity: u32,
    chooses_band: bool,
) -> Result<[Dispatch; 2], Error> {
    let workgroups = [work.stages.grid.value.tiles[1].div_ceil(WORKGROUP), 1];
    let call = Call::new(&RASTER_SCAN, workgroups, buffers, RasterTask { capacity, ..RasterTask::default() });
    let flags = [("CHOOSES_BAND", chooses_band)];
    let mut of_entry =
        |entry: &'static str| work.dispatch(Call { stage: (&RASTER_SCAN, entry), flags: &flags, ..call });
    Ok([of_entry("within_rows")?, of_entry("across_rows")?])
}
