//! Divides each tile's list by depth, so that what lies behind an opaque tile is never set up.
//!
//! ```text
//!  the eye                                                   levels of depth ->
//!  a dense tile        |  0  | 1 |  opaque: rounds 2 to 4 pass it over
//!  at the outline      |       0       |    1    |   2   |  3  |      4      |
//!  a sparse tile       |                          0                          |
//! ```
//!
//! A survey of the ink gives each tile its own windows. Slabs across the whole picture, as on the CPU, would have
//! to be thin to save as much, and each costs dispatches. A tile's pixels are saved from one round to the next,
//! and its entries come in the same order, so rounds change no pixel.

use super::{
    Limits, Plan, Pool, Work,
    stage::{Call, Scratch},
};
use crate::{
    Error,
    gpu::{
        commands::{Commands, Dispatch},
        layout::{BOX_CLASSES, END_LEVEL, INK_CELL, RasterFrame, RasterTask, TileGrid, WORKGROUP},
        pipelines::Named,
        shaders::{CULL_PROJECT, CULL_ROUNDS},
    },
};

/// The survey's bins of depth. With fewer than the least, its planes could not hold the ends of the windows.
const MOST_BINS: u64 = 256;
const LEAST_BINS: u64 = 8;

#[derive(Debug, Default)]
pub struct Rounds {
    ink: Scratch,
    windows: Scratch,
    round_counts: Scratch,
}

fn cells(grid: &TileGrid) -> u64 {
    grid.size.iter().map(|side| u64::from(side.div_ceil(INK_CELL))).product()
}

fn window_words(grid: &TileGrid) -> u64 {
    u64::from(BOX_CLASSES * (BOX_CLASSES + 1)) * u64::from(grid.tile_count()) + 1
}

impl Rounds {
    /// The grid for rounds over a range of nearness, from the nearest; or `None` if the device cannot hold their tables.
    pub fn divide(
        grid: TileGrid,
        limits: &Limits,
        plan: &Plan,
        frame: &RasterFrame,
        nearness: [f32; 2],
    ) -> Option<TileGrid> {
        let ink_bins = (u64::from(limits.words) / cells(&grid)).min(MOST_BINS);
        if ink_bins < LEAST_BINS || window_words(&grid) > limits.words.into() {
            return None;
        }
        let [first_key, last_key] = nearness.map(|nearness| frame.key_at(nearness));
        let shift_to_fit = |range: u32, count: u32| -> u32 { u32::BITS - (range / count).leading_zeros() };
        let keys = last_key.saturating_sub(first_key);
        let level_shift = shift_to_fit(keys, END_LEVEL);
        Some(TileGrid {
            saved_tiles: plan.saved_tiles.min(limits.saved_tiles).min(grid.tile_count()),
            first_key,
            level_shift,
            bin_shift: shift_to_fit(keys >> level_shift, ink_bins as u32),
            ink_bins: ink_bins as u32,
            ..grid
        })
    }

    /// They are empty for a grid without rounds.
    pub fn buffers(&mut self, work: &Work<'_>) -> [(&'static str, wgpu::Buffer); 3] {
        let grid = &work.stages.grid.value;
        [
            (&mut self.ink, "ink", cells(grid) * u64::from(grid.ink_bins)),
            (&mut self.windows, "windows", if grid.has_rounds() { window_words(grid) } else { 0 }),
            (&mut self.round_counts, "round_counts", 3),
        ]
        .map(|(scratch, name, words)| (name, scratch.sized(work.device, name, 4 * words)))
    }

    /// The dispatches that find where the clusters appear, and where the windows end. `buffers` are the lists', and
    /// include these.
    pub fn survey(
        &mut self,
        work: &mut Work<'_>,
        commands: &mut Commands,
        pool: &Pool,
        buffers: &[Named<'_>],
        depth: &wgpu::TextureView,
    ) -> Result<Vec<Dispatch>, Error> {
        let mut dispatches: Vec<Dispatch> = Vec::new();
        for source in &pool.sources {
            dispatches.push(source.dispatch(work, &CULL_PROJECT, source.pairs(), buffers, source.task)?);
        }
        let grid = work.stages.grid.value;
        if grid.has_rounds() {
            let [(_, ink), _, (_, round_counts)] = self.buffers(work);
            commands.clear([ink, round_counts]);
            dispatches.push(dispatch(work, "plan_windows", [cells(&grid) as u32, 1], buffers, depth, 0)?);
        }
        Ok(dispatches)
    }
}

/// The dispatches that give each tile its window for a round.
pub fn advance(
    work: &mut Work<'_>,
    buffers: &[Named<'_>],
    depth: &wgpu::TextureView,
    round: u32,
) -> Result<Vec<Dispatch>, Error> {
    let tiles = work.stages.grid.value.tile_count();
    Ok(vec![
        dispatch(work, "advance", [tiles, 1], buffers, depth, round)?,
        dispatch(work, "spread_along_rows", [tiles, 1], buffers, depth, 0)?,
        dispatch(work, "spread_down_columns", [tiles, BOX_CLASSES], buffers, depth, 0)?,
    ])
}

fn dispatch(
    work: &mut Work<'_>,
    entry: &'static str,
    [threads, planes]: [u32; 2],
    buffers: &[Named<'_>],
    depth: &wgpu::TextureView,
    round: u32,
) -> Result<Dispatch, Error> {
    let task = RasterTask { number: round, ..RasterTask::default() };
    let call = Call::new(&CULL_ROUNDS, [threads.div_ceil(WORKGROUP), planes], buffers, task);
    work.dispatch(Call { stage: (&CULL_ROUNDS, entry), textures: &[("host_depth", depth)], ..call })
}
