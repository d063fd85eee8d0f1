//! How large the rasteriser's buffers may be, and how much work a frame allows for.

use super::Stages;
use crate::{
    Error,
    gpu::{
        buffer::{largest_binding, usual_binding},
        layout::{Progress, SLOT_GROUP, SORT_BLOCK, Segment, SegmentDetail, TILE, WORKGROUP},
    },
    scene::error::at_most,
};

/// The most entries that are sorted at once. With depth they take 128 MiB.
const LIST_BUDGET: u64 = 1 << 23;
/// The most bytes of the pool's segments, or of their details.
const POOL_BUDGET: u64 = 1 << 28;
/// A dispatch has at most this many threads along an axis.
const MOST_THREADS: u32 = 65_535 * WORKGROUP;
/// This leaves slots, and sums of entries, room in 32 bits.
const MOST_ITEMS: u32 = 1 << 30;
/// The most entries of one tile that a dispatch composites, with and without details. llvmpipe ends a shader's
/// loops after 65,535 steps, and only a segment with a detail has loops of its own.
const DETAILED_PIECE: u32 = 1 << 11;
const PLAIN_PIECE: u32 = 1 << 14;
/// The most turns of a host's frame.
const MOST_TURNS: u32 = 1024;
/// The entries that a plan has to spare in all and in one tile, however few the last frame had.
const SPARE_ENTRIES: u32 = 1 << 16;
const SPARE_PER_TILE: u32 = 1 << 10;
/// Each doubling of the longest list costs every turn a dispatch, so a guess stops here.
const LONGEST_GUESS: u32 = 1 << 15;
/// The bytes of a tile's pixels, as shaders/raster/pixel.wesl has them.
pub const SAVED_TILE: u64 = 112 * (TILE * TILE) as u64;

/// What the device's buffers hold.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// In the pool.
    pub segments: u32,
    /// In one sheet.
    pub boxes: u32,
    /// In all sources together.
    pub slots: u32,
    pub tiles: u32,
    pub style_words: usize,
    /// In one turn.
    pub entries: u32,
    /// The entries of one tile that a dispatch composites.
    pub piece: u32,
}

impl Limits {
    pub fn new(device: &wgpu::Device, stages: &Stages) -> Self {
        let bytes = usual_binding(device);
        let (segment, piece): (usize, u32) = match stages.variant.detailed {
            true => (size_of::<SegmentDetail>(), DETAILED_PIECE),
            false => (size_of::<Segment>(), PLAIN_PIECE),
        };
        let entries = (bytes / (2 * entry_bytes(stages))).min(LIST_BUDGET) as u32 / SORT_BLOCK * SORT_BLOCK;
        Self {
            segments: MOST_THREADS.min((largest_binding(device).min(POOL_BUDGET) / segment as u64) as u32),
            boxes: (bytes / 4) as u32,
            slots: ((bytes / 4 - 1) * u64::from(SLOT_GROUP)).min(MOST_ITEMS.into()) as u32,
            tiles: (bytes / 8) as u32,
            style_words: bytes as usize / 4,
            entries,
            piece: piece.min((entries / 8).next_multiple_of(SORT_BLOCK)),
        }
    }

    /// Refuses a picture that no number of turns could finish.
    pub fn check(&self, progress: &Progress) -> Result<(), Error> {
        at_most(self.segments.into(), "segments in or beside one tile", progress.crowded.into())?;
        at_most(self.entries.into(), "segments in one tile", progress.longest.into())?;
        at_most(MOST_ITEMS.into(), "segments in the lists of all tiles", progress.entries.into())
    }
}

pub fn entry_bytes(stages: &Stages) -> u64 {
    if stages.by_depth() { 8 } else { 4 }
}

/// The lists that a frame's dispatches and buffers allow for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    /// The entries of one turn, which are a multiple of `SORT_BLOCK`.
    pub entries: u32,
    /// The entries of one tile.
    pub longest: u32,
    pub turns: u32,
}

impl Plan {
    /// Enough to count the lists with.
    pub const LEAST: Self = Self { entries: SORT_BLOCK, longest: SORT_BLOCK, turns: 1 };

    /// What a first frame takes its counts to be.
    pub fn guess(limits: &Limits, slots: u32, tiles: u32) -> Progress {
        let entries = slots.saturating_mul(4).saturating_add((16 * tiles).min(limits.entries / 4));
        Progress { entries, longest: (slots / 32).min(LONGEST_GUESS), ..Progress::default() }
    }

    /// Whether another frame would get further than the one that made this progress.
    pub fn can_do_better(limits: &Limits, progress: &Progress) -> bool {
        progress.fits == 0 && progress.turns < MOST_TURNS && limits.check(progress).is_ok()
    }

    /// Leaves the lists of an earlier frame room to grow, so that a moving camera seldom outruns it. It keeps
    /// the `earlier` plan's sizes while they suit, and with them its buffers.
    pub fn after(limits: &Limits, known: &Progress, slots: u32, earlier: Self) -> Self {
        if limits.check(known).is_err() && slots <= limits.segments {
            // It only counts, until the lists are shorter.
            return Self::LEAST;
        }
        let roomy = |allowed: u32, count: u32, spare: u32| -> u32 {
            let wanted = count + count / 2 + spare;
            if allowed >= count.midpoint(wanted) && allowed / 2 <= wanted { allowed } else { wanted }
        };
        let longest = roomy(earlier.longest, 2 * known.longest.min(limits.entries), SPARE_PER_TILE);
        let all = roomy(earlier.entries, known.entries.min(MOST_ITEMS), SPARE_ENTRIES.min(limits.entries / 4));
        let turns: u32 = if slots > limits.segments {
            // A segment that crosses from one band to the next is set up in both.
            let guess = (slots + slots / 2).div_ceil(limits.segments) + 1;
            let is_finished = known.fits != 0;
            if is_finished { known.turns + known.turns / 4 + 1 } else { guess.max(3 * known.turns) }
        } else if all > limits.entries {
            // A turn leaves room unused, but less than the next list takes. Any two turns fill more than one.
            all.div_ceil(limits.entries - longest.min(limits.entries / 2))
        } else {
            1
        };
        let entries: u32 = if turns == 1 { all.next_multiple_of(SORT_BLOCK) } else { limits.entries };
        Self { entries, longest: longest.min(entries), turns: turns.min(MOST_TURNS) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_has_turns_enough_for_the_lists_that_it_follows() {
        let limits =
            Limits { segments: 682, boxes: 0, slots: 0, tiles: 8192, style_words: 0, entries: 4096, piece: 512 };
        let (mut random, mut plan) = (fastrand::Rng::with_seed(1), Plan::LEAST);
        for _ in 0..2000 {
            let most_blocks = random.u32(1..=limits.entries / SORT_BLOCK);
            let lists: Vec<u32> = (0..random.u32(1..60)).map(|_| SORT_BLOCK * random.u32(0..=most_blocks)).collect();
            let longest = *lists.iter().max().unwrap();
            let known = Progress { entries: lists.iter().sum(), longest, ..Progress::default() };
            plan = Plan::after(&limits, &known, 100, plan);
            let (mut turns, mut taken) = (1, 0);
            for list in lists {
                (turns, taken) = if taken + list > plan.entries { (turns + 1, list) } else { (turns, taken + list) };
            }
            assert!(plan.turns >= turns && plan.longest >= longest, "{plan:?} for {known:?}");
            assert!(plan.entries <= limits.entries && plan.entries.is_multiple_of(SORT_BLOCK), "{plan:?}");
        }
    }
}
