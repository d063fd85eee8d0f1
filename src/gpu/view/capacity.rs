//! How many vertices each chunk of a view gets room for.

use super::stats::Tallies;
use crate::{
    Quality,
    gpu::{
        layout::{PIECE_STRIDE, Tally},
        passes::{ChunkPasses, Page},
        upload::{Chunk, Uploader},
    },
};

/// Segments per curved span, until the GPU has counted them.
const FIRST_GUESS: u64 = 12;
/// Spares a small scene a coarse first frame.
const SLACK: u64 = 1 << 16;
/// Leaves the last page's indices within 32 bits.
const MOST_CAPACITY: u64 = (1 << 32) - (1 << 23);

fn capacity_of(own: &ChunkPasses) -> u32 {
    own.pages.iter().map(|page| page.job.drawn).sum()
}

/// What a chunk gets when the budget is shared out evenly.
fn fair_share(tally: &Tally, tallies: &Tallies, budget: u64) -> u64 {
    let sum = |value: fn(&Tally) -> u32| -> u64 { tallies.iter().map(|(_, tally)| u64::from(value(tally))).sum() };
    let share = budget.saturating_sub(sum(|tally| tally.minimum)) as f64 / sum(|tally| tally.extra).max(1) as f64;
    u64::from(tally.minimum) + (f64::from(tally.extra) * share.min(1.0)).ceil() as u64
}

/// Whether a change in some chunks has left them coarser or finer than the rest.
pub fn is_uneven(tallies: &Tallies) -> bool {
    tallies.windows(2).any(|pair| pair[0].1.share != pair[1].1.share)
}

/// The capacity of each chunk, given the latest tallies.
///
/// One segment per span always has room, whatever the budget, so that no curve is ever dropped.
pub fn plan(chunks: &[Chunk], passes: &[ChunkPasses], tallies: &Tallies, quality: Quality, budget: u64) -> Vec<u32> {
    let (steps, slack): (u64, u64) = match quality {
        Quality::Segments(steps) => (steps.into(), 0),
        Quality::Tolerance(_) => (FIRST_GUESS, SLACK / chunks.len().max(1) as u64),
    };
    let guess = |chunk: &Chunk| -> u64 {
        2 * u64::from(chunk.span_count) + (steps - 1) * u64::from(chunk.curved_spans) + slack
    };
    let affordable = (budget as f64 / chunks.iter().map(guess).sum::<u64>() as f64).min(1.0);
    let need = |(chunk, own): (&Chunk, &ChunkPasses)| -> u64 {
        let floor = 2 * (u64::from(chunk.span_count) + own.patches.vectors.len() as u64 / u64::from(PIECE_STRIDE));
        floor.max(match tallies.iter().find(|(identity, _)| *identity == chunk.identity) {
            Some((_, tally)) => fair_share(tally, tallies, budget),
            None => (guess(chunk) as f64 * affordable) as u64,
        })
    };
    let needs: Vec<u64> = chunks.iter().zip(passes).map(need).collect();

    // A chunk that grows gets room to spare, so that a moving camera seldom makes it grow again.
    let roomy = |(&need, own): (&u64, &ChunkPasses)| -> u64 {
        match u64::from(capacity_of(own)) {
            0 => need,
            has if has >= need => has,
            _ => need + need / 4,
        }
    };
    let mut capacities: Vec<u64> = needs.iter().zip(passes).map(roomy).collect();
    if capacities.iter().sum::<u64>() / 3 > budget.max(needs.iter().sum()) / 2 {
        capacities = needs.iter().map(|need| need + need / 8).collect();
    }
    capacities.into_iter().map(|capacity| capacity.min(MOST_CAPACITY) as u32).collect()
}

/// Gives a chunk pages for `capacity` vertices, and marks it dirty if they are new.
pub fn provide(uploader: &mut Uploader<'_>, own: &mut ChunkPasses, chunk: &Chunk, index: usize, capacity: u32) {
    let longest = Page::longest(uploader.device);
    let lacks_alongs = chunk.variant.measured && own.pages.iter().any(|page| page.alongs.size() < page.vertices.size());
    if capacity != capacity_of(own) || lacks_alongs {
        own.pages.clear();
        let firsts = (0..capacity).step_by(longest as usize);
        own.pages.extend(
            firsts.map(|first| Page::new(uploader.device, longest.min(capacity - first), chunk.variant.measured)),
        );
        own.dirty = true;
    }
    for (number, page) in own.pages.iter_mut().enumerate() {
        page.aim(uploader, index as u32, chunk.span_count, number as u32 * longest);
    }
}
