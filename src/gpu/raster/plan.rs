//! Divides the tiles' lists into turns that fit a device's buffers.

use super::Stages;
use crate::Error;
use crate::gpu::{
    buffer::largest_binding,
    layout::{ListCounts, SORT_BLOCK, Segment, SegmentDetail, TILE},
};

/// The most entries that are sorted at once. With depth they take 128 MiB.
const LIST_BUDGET: u64 = 1 << 23;
/// Leaves positions room in 32 bits.
const MOST_ENTRIES: u32 = 1 << 30;
/// The most entries of one tile that a dispatch composites. llvmpipe ends a shader's loops after 65,535 steps.
const PIECE: u32 = 2048;
/// The bytes of a tile's pixels, as shaders/raster/pixel.wesl has them.
pub const SAVED_TILE: u64 = 112 * (TILE * TILE) as u64;

/// What one storage binding holds.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub segments: u32,
    pub tiles: u32,
    pub style_words: usize,
    pub entries: u32,
    saved_tiles: u32,
}

impl Limits {
    pub fn new(device: &wgpu::Device, stages: &Stages) -> Self {
        let bytes = largest_binding(device).min(1 << 27);
        let segment: usize = if stages.variant.detailed { size_of::<SegmentDetail>() } else { size_of::<Segment>() };
        Self {
            segments: (bytes / segment as u64) as u32,
            tiles: (bytes / 8) as u32,
            style_words: bytes as usize / 4,
            entries: (bytes / (2 * entry_bytes(stages))).min(LIST_BUDGET) as u32 / SORT_BLOCK * SORT_BLOCK,
            saved_tiles: (bytes / SAVED_TILE) as u32,
        }
    }

    /// Why these lists have no plan.
    pub fn exceeded_by(&self, counts: ListCounts) -> Error {
        let (what, requested, limit): (&str, u32, u32) = if counts.entries > MOST_ENTRIES {
            ("segments in the lists of all tiles", counts.entries, MOST_ENTRIES)
        } else {
            ("segments in one tile", counts.longest, self.entries / 16 * 7)
        };
        Error::OverLimit { what, requested: requested.into(), limit: limit.into() }
    }
}

pub fn entry_bytes(stages: &Stages) -> u64 {
    if stages.by_depth() { 8 } else { 4 }
}

/// All but the last are numbers of entries, and multiples of `SORT_BLOCK`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    /// The most that it draws, in all and in one tile.
    pub most: u32,
    pub most_per_tile: u32,
    /// How many are sorted at once. With fewer than `most`, each run of turns bins and sorts its own.
    pub sorted: u32,
    /// How many a turn composites, and a dispatch of one tile.
    pub window: u32,
    pub piece: u32,
    /// Binning goes over every segment, so as many turns as fit share it.
    pub turns_per_sort: u32,
}

impl Plan {
    /// Enough to count the lists with.
    pub const LEAST: Self = Self {
        most: SORT_BLOCK,
        most_per_tile: SORT_BLOCK,
        sorted: SORT_BLOCK,
        window: SORT_BLOCK,
        piece: SORT_BLOCK,
        turns_per_sort: 1,
    };

    /// `None` if a list is too long for any. `gathers` says that the segments fill more than one arena.
    pub fn new(limits: &Limits, wanted: ListCounts, gathers: bool) -> Option<Self> {
        let most = wanted.entries.clamp(1, MOST_ENTRIES).next_multiple_of(SORT_BLOCK);
        let most_per_tile = wanted.longest.clamp(1, most).next_multiple_of(SORT_BLOCK);
        // A run of turns sorts the whole of the lists that it cuts, at both ends.
        let sorts_once = most <= limits.entries;
        let room: u32 = if sorts_once { u32::MAX } else { limits.entries.saturating_sub(2 * most_per_tile) };
        if wanted.entries > most || room < limits.entries / 8 {
            return None;
        }
        let held: u32 = if gathers { limits.segments } else { limits.entries };
        let widest: u32 = if sorts_once { held } else { room / room.div_ceil(held) };
        let piece = PIECE.min(widest / SORT_BLOCK * SORT_BLOCK);
        let window = (widest / piece).min(limits.saved_tiles - 1).min(most.div_ceil(piece)) * piece;
        let turns_per_sort = (room / window).min(most.div_ceil(window));
        let sorted: u32 = if sorts_once { most } else { turns_per_sort * window + 2 * most_per_tile };
        Some(Self { most, most_per_tile, sorted, window, piece, turns_per_sort })
    }

    pub fn turns(&self) -> u32 {
        self.most.div_ceil(self.window)
    }

    pub fn sorts_once(&self) -> bool {
        self.sorted >= self.most
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_keeps_within_its_limits() {
        let limits = Limits { segments: 682, tiles: 8192, style_words: 0, entries: 4096, saved_tiles: 12 };
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (entries, gathers) = (random.u32(0..20_000), random.bool());
            let longest = random.u32(0..=entries);
            let Some(plan) = Plan::new(&limits, ListCounts { entries, longest, ..ListCounts::default() }, gathers)
            else {
                assert!(entries > limits.entries && longest > 1780, "{entries} with {longest} in a tile");
                continue;
            };
            assert!(plan.most >= entries && plan.most_per_tile >= longest && plan.turns() * plan.window >= entries);
            assert!(plan.sorted <= limits.entries && plan.window / plan.piece < limits.saved_tiles, "{plan:?}");
            let run = plan.turns_per_sort * plan.window;
            assert!(if plan.sorts_once() { run >= entries } else { plan.sorted >= run + 2 * longest }, "{plan:?}");
            assert!(plan.sorts_once() || plan.sorted + plan.window > limits.entries, "room is unused in {plan:?}");
            assert!(plan.window.is_multiple_of(plan.piece) && (!gathers || plan.window <= limits.segments));
        }
    }
}
