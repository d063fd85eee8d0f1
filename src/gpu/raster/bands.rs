//! Fills the pool for one band of the picture at a time, with the segments that may show there.
//!
//! In each round, each slot that is wanted gets a box of tiles. A band is the longest run of tiles, from the first
//! that is still to be drawn, whose boxes the pool can hold.

use super::{
    Pool, Work,
    pool::Source,
    stage::{Call, Pass, Scratch},
};
use crate::{
    Error,
    gpu::{
        RasterStage,
        commands::Dispatch,
        layout::{RasterTask, SLOT_GROUP, SOFTWARE_WORDS, WORKGROUP},
        pipelines::Named,
        shaders::{CULL_BAND, CULL_BOUND, CULL_SETUP_BAND, RASTER_SCAN},
    },
};

/// The most segments that one thread sets up. Most slots of a page are not chosen, so fewer threads are cheaper.
const SEGMENTS_PER_THREAD: u32 = 64;

/// The boxes of as many sources as one binding holds.
#[derive(Debug)]
struct Sheet {
    boxes: wgpu::Buffer,
    masks: wgpu::Buffer,
    task: RasterTask,
}

impl Sheet {
    fn buffers(&self) -> [Named<'_>; 2] {
        [("boxes", &self.boxes), ("masks", &self.masks)]
    }

    fn workgroups(&self) -> u32 {
        self.task.slots.div_ceil(SLOT_GROUP * WORKGROUP)
    }

    /// Where a sheet after this one would start.
    fn following(&self) -> RasterTask {
        let RasterTask { first_slot, slots, stride, .. } = self.task;
        RasterTask { first_slot: first_slot + slots, stride: stride + self.workgroups(), ..self.task }
    }
}

#[derive(Debug, Default)]
pub struct Bands {
    sheets: Vec<Sheet>,
    /// The buffers of each sheet, which later frames use again.
    scratch: Vec<[Scratch; 2]>,
    group_offsets: Scratch,
    workgroup_offsets: Scratch,
}

impl Bands {
    /// The dispatches that find a round's boxes. `buffers` are the lists', whose `tile_starts` must be zeros.
    pub fn bound(&mut self, work: &mut Work<'_>, pool: &Pool, buffers: &[Named<'_>]) -> Result<Vec<Dispatch>, Error> {
        self.sheets.clear();
        let limits = work.limits;
        let mut dispatches: Vec<Dispatch> = Vec::new();
        let mut rest: &[Source] = &pool.sources;
        while !rest.is_empty() {
            let ends = rest.iter().scan(0, |end: &mut u32, source| {
                *end += source.padded_slots();
                Some(*end)
            });
            let ends: Vec<u32> = ends.take_while(|&end| end <= limits.words).collect();
            let (slots, index) = (ends[ends.len() - 1], self.sheets.len());
            self.scratch.resize_with(self.scratch.len().max(index + 1), Default::default);
            let [boxes, masks] = &mut self.scratch[index];
            let start = self.sheets.last().map(Sheet::following).unwrap_or_default();
            let sheet = Sheet {
                boxes: boxes.sized(work.device, "boxes", 4 * u64::from(slots)),
                masks: masks.sized(work.device, "masks", 2 * u64::from(slots / 8)),
                task: RasterTask { slots, capacity: pool.capacity(&limits), ..start },
            };
            let buffers = [buffers, &sheet.buffers()].concat();
            for (source, end) in rest.iter().zip(&ends) {
                let task = RasterTask { first_slot: end - source.padded_slots(), ..source.task };
                let threads = task.slots.div_ceil(32 * if work.stages.is_software { SOFTWARE_WORDS } else { 1 });
                dispatches.push(source.dispatch(work, &CULL_BOUND, threads, &buffers, task)?);
            }
            self.sheets.push(sheet);
            rest = &rest[ends.len()..];
        }
        self.scratch.truncate(self.sheets.len());
        Ok(dispatches)
    }

    /// The passes that choose the next band, and set up its segments. `buffers` are the lists' and the pool's.
    pub fn fill(&mut self, work: &mut Work<'_>, pool: &Pool, buffers: &[Named<'_>]) -> Result<[Pass; 2], Error> {
        let last = &self.sheets[self.sheets.len() - 1];
        let all = RasterTask { slots: pool.padded_slots, ..last.following() };
        let group_offsets = self.group_offsets.sized(work.device, "offsets", 4 * u64::from(all.slots / SLOT_GROUP + 1));
        let workgroup_offsets = self.workgroup_offsets.sized(work.device, "offsets", 4 * u64::from(all.stride));
        let buffers =
            [buffers, &[("group_offsets", &group_offsets), ("workgroup_offsets", &workgroup_offsets)]].concat();
        let on_sheet = |work: &mut Work<'_>, entry: &'static str, sheet: &Sheet, workgroups: u32, task: RasterTask| {
            let buffers = [&buffers[..], &sheet.buffers()].concat();
            work.dispatch(Call { stage: (&CULL_BAND, entry), ..Call::new(&CULL_BAND, [workgroups, 1], &buffers, task) })
        };
        let on_all = |work: &mut Work<'_>, entry: &'static str| -> Result<Vec<Dispatch>, Error> {
            self.sheets.iter().map(|sheet| on_sheet(work, entry, sheet, sheet.workgroups(), sheet.task)).collect()
        };
        let mut choosing = on_all(work, "count_begun")?;
        choosing.extend(scan(work, &buffers, all.capacity, true)?);
        choosing.extend(on_all(work, "count_chosen")?);
        choosing.push(on_sheet(work, "scan_workgroups", last, 1, all)?);
        choosing.extend(on_all(work, "note_chosen")?);

        let mut setting_up: Vec<Dispatch> = Vec::new();
        let mut first_slot: u32 = 0;
        for source in &pool.sources {
            let stride = source.task.slots.div_ceil(SEGMENTS_PER_THREAD).next_multiple_of(WORKGROUP);
            let task = RasterTask { first_slot, stride, ..source.task };
            setting_up.push(source.dispatch(work, &CULL_SETUP_BAND, stride, &buffers, task)?);
            first_slot += source.padded_slots();
        }
        Ok([(RasterStage::Cull, choosing), (RasterStage::Setup, setting_up)])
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
