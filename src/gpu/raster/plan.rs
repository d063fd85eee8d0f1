//! How large the rasteriser's buffers may be, and how much work a frame allows for.

use crate::{
    Error,
    gpu::{
        buffer::{largest_binding, usual_binding},
        layout::{Progress, SLOT_GROUP, SORT_BLOCK, Segment, SegmentDetail, Tile},
    },
    scene::error::at_most,
};

/// The most bytes of the entries that are sorted at once, and of the pixels that are saved between rounds.
const LIST_BUDGET: u64 = 1 << 26;
const SAVED_BUDGET: u64 = 1 << 28;
/// The most segments of the pool.
pub const POOL_BUDGET: u64 = 1 << 21;
/// This leaves slots, and sums of entries, room in 32 bits.
const MOST_ITEMS: u32 = 1 << 30;
/// The most entries of one tile that a dispatch composites, with and without details. llvmpipe ends a shader's
/// loops after 65,535 steps, and a segment with a detail takes one for each row.
const DETAILED_PIECE: u32 = 1 << 11;
const PLAIN_PIECE: u32 = 1 << 14;
/// For the same reason, a thread of the sort takes at most so many blocks.
const BLOCKS_PER_THREAD: u32 = 256;
/// The most turns of a host's frame, in one round.
const MOST_TURNS: u32 = 1024;
/// A first frame knows nothing of its lists, so it has turns for up to so many entries. Those that it does not need cost little.
const FIRST_ENTRIES: u32 = 1 << 24;
/// Every plan allows for lists of this length, and a first frame for longer ones. Each doubling costs every turn a dispatch.
const USUAL_LIST: u32 = 1 << 13;
const FIRST_LIST: u32 = 1 << 15;
/// A tile that cannot save its pixels draws all that lies behind it too. So the larger a scene, the more tiles can,
/// whatever the last frame needed.
const SLOTS_PER_SAVED_TILE: u32 = 3000;

/// What errors call the things of which a device holds only so many.
pub const SEGMENTS: &str = "segments";
pub const STYLE_WORDS: &str = "words of styles";

/// Whether a smaller share of the picture could avoid this error.
pub fn is_too_large(error: &Error) -> bool {
    matches!(error, Error::OutOfMemory | Error::OverLimit { what: SEGMENTS, .. })
}

/// What the shaders of one picture keep.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    /// Whether each segment has room for a `SegmentDetail`.
    pub detailed: bool,
    pub entry_bytes: u64,
    /// The size of a tile's pixels, as shaders/raster/saved.wesl has them.
    pub saved_tile_bytes: u64,
}

/// What the device's buffers hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// In the pool.
    pub segments: u32,
    /// In one buffer.
    pub words: u32,
    /// In all sources together.
    pub slots: u32,
    pub tiles: u32,
    /// In one turn. They are no fewer than `segments`, so any one list fits.
    pub entries: u32,
    /// The entries of one tile that a dispatch composites.
    pub piece: u32,
    /// Between rounds, beside those at the cuts between pieces.
    pub saved_tiles: u32,
}

impl Limits {
    pub fn new(device: &wgpu::Device, needs: Needs) -> Self {
        let bytes = usual_binding(device);
        let (segment, piece): (usize, u32) = match needs.detailed {
            true => (size_of::<SegmentDetail>(), DETAILED_PIECE),
            false => (size_of::<Segment>(), PLAIN_PIECE),
        };
        let entries = (bytes.min(LIST_BUDGET) / (2 * needs.entry_bytes)) as u32 / SORT_BLOCK * SORT_BLOCK;
        let segments = (largest_binding(device) / segment as u64).min(POOL_BUDGET) as u32;
        let piece = piece.min((entries / 8).next_multiple_of(SORT_BLOCK));
        let saved_tiles = (largest_binding(device).min(SAVED_BUDGET) / needs.saved_tile_bytes) as u32;
        Self {
            segments,
            words: (bytes / 4) as u32,
            slots: ((bytes / 4 - 1) * u64::from(SLOT_GROUP)).min(MOST_ITEMS.into()) as u32,
            tiles: (bytes / size_of::<Tile>() as u64) as u32,
            entries,
            piece,
            saved_tiles: saved_tiles.saturating_sub(entries.div_ceil(piece)),
        }
    }

    /// Refuses a picture that no number of turns could finish.
    pub fn check(&self, progress: &Progress) -> Result<(), Error> {
        at_most(self.segments.into(), "segments in or beside one tile", progress.crowded.into())?;
        at_most(MOST_ITEMS.into(), "segments in the lists of all tiles", progress.entries.into())
    }
}

/// The lists that a frame's dispatches and buffers allow for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    /// The entries of one turn, which are a multiple of `SORT_BLOCK`, and how many of those it is likely to have.
    pub entries: u32,
    pub likely_entries: u32,
    /// The same for one tile.
    pub longest: u32,
    pub likely_longest: u32,
    /// Of each round. The tiles that one leaves are taken on by the next, so only the last needs `spare_turns`.
    pub turns: u32,
    pub spare_turns: u32,
    /// The tiles that can keep their pixels from one round to the next.
    pub saved_tiles: u32,
}

impl Plan {
    /// Enough to count the lists with.
    pub const LEAST: Self = Self {
        entries: SORT_BLOCK,
        likely_entries: 0,
        longest: u32::MAX,
        likely_longest: u32::MAX,
        turns: 1,
        spare_turns: 0,
        saved_tiles: u32::MAX,
    };

    /// For a frame that has no report to go by.
    pub fn first(limits: &Limits, slots: u32, tiles: u32, rounds: u32) -> Self {
        let known = Progress { turns: slots.div_ceil(limits.segments).min(2), ..Progress::default() };
        let plan = Self::after(limits, &known, slots, tiles, Self::LEAST);
        let spare_turns: u32 = match slots > limits.segments {
            // Each round has two turns already. A segment that crosses from one band to the next is set up in both.
            true => (slots + slots / 2).div_ceil(limits.segments).saturating_sub(2 * rounds - 1).max(1),
            false => slots.saturating_mul(tiles).min(FIRST_ENTRIES.min(16 * plan.entries)) / plan.entries,
        };
        Self {
            likely_entries: plan.entries,
            likely_longest: u32::MAX,
            longest: FIRST_LIST.min(slots.next_multiple_of(SORT_BLOCK)).min(plan.entries),
            spare_turns: spare_turns.min(MOST_TURNS),
            saved_tiles: plan.saved_tiles.max(tiles / 3),
            ..plan
        }
    }

    /// Whether another frame would get further than the one that made this progress.
    pub fn can_do_better(progress: &Progress) -> bool {
        progress.fits == 0 && progress.turns < MOST_TURNS
    }

    /// Leaves the lists of an earlier frame room to double, so that a moving camera seldom outruns it. It keeps
    /// the `earlier` plan's buffer while that suits.
    pub fn after(limits: &Limits, known: &Progress, slots: u32, tiles: u32, earlier: Self) -> Self {
        // Even after a frame that showed nothing, each slot may have a few tiles, and each tile some wide strokes.
        let least = slots.saturating_mul(4).saturating_add(32 * tiles);
        let wanted = least.max(2 * known.entries.min(MOST_ITEMS)).min(limits.entries).next_multiple_of(SORT_BLOCK);
        let suits = (wanted - wanted / 4..=limits.entries.min(2 * wanted)).contains(&earlier.entries);
        let longest = USUAL_LIST.max(known.longest.saturating_mul(2)).min(slots.next_multiple_of(SORT_BLOCK));
        let is_tight = slots > limits.segments || known.entries > limits.entries / 2;
        // A turn leaves room unused, but any two fill more than one.
        let by_entries = known.entries.div_ceil(limits.entries - known.longest.min(limits.entries / 2));
        let turns: u32 = match known.fits {
            0 => by_entries.max(2 * known.turns - known.turns.min(2)),
            _ if slots > limits.segments => known.turns,
            _ => by_entries,
        };
        let entries = if suits && !is_tight { earlier.entries } else { wanted };
        let saving = known.saving_tiles.max((slots / SLOTS_PER_SAVED_TILE).min(tiles));
        let keeps_saved = (saving..=(3 * saving).max(tiles / 3)).contains(&earlier.saved_tiles);
        Self {
            entries,
            likely_entries: known.entries.min(entries),
            longest: longest.min(entries),
            likely_longest: known.longest,
            saved_tiles: if keeps_saved { earlier.saved_tiles } else { saving + saving / 2 },
            turns: turns.clamp(1, MOST_TURNS),
            spare_turns: if is_tight { turns.min(MOST_TURNS) / 2 + 1 } else { 0 },
        }
    }

    /// The threads of the sort's pass that makes runs of this length. Those of a pass without work still cost, so there
    /// is one for each block that is likely to have some, up to as many as fill a large GPU.
    pub fn sort_threads(&self, run: u32) -> u32 {
        let likely: u32 = if run / 4 <= self.likely_longest { self.likely_entries.min(1 << 20) } else { 0 };
        likely.max(self.entries.div_ceil(BLOCKS_PER_THREAD)).div_ceil(SORT_BLOCK)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_has_turns_enough_for_the_lists_that_it_follows() {
        let limits = Limits { segments: 4096, entries: 4096, ..Limits::default() };
        let (mut random, mut plan) = (fastrand::Rng::with_seed(1), Plan::LEAST);
        for _ in 0..2000 {
            let most_blocks = random.u32(1..=limits.entries / SORT_BLOCK);
            let lists: Vec<u32> = (0..random.u32(1..60)).map(|_| SORT_BLOCK * random.u32(0..=most_blocks)).collect();
            let longest = *lists.iter().max().unwrap();
            let known = Progress { entries: lists.iter().sum(), longest, ..Progress::default() };
            plan = Plan::after(&limits, &known, longest, 1, plan);
            let (mut turns, mut taken) = (1, 0);
            for list in lists {
                (turns, taken) = if taken + list > plan.entries { (turns + 1, list) } else { (turns, taken + list) };
            }
            assert!(plan.turns >= turns && plan.longest >= longest, "{plan:?} for {known:?}");
            assert!(plan.entries <= limits.entries && plan.entries.is_multiple_of(SORT_BLOCK), "{plan:?}");
        }
    }
}
