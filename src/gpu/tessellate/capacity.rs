//! How many vertices each chunk of a view gets room for.

use std::collections::HashMap;

use super::{
    page::Page,
    state::{ChunkState, Tessellation},
    stats::Reported,
};
use crate::{
    Quality,
    gpu::{
        buffer::Uploader,
        layout::{ChunkCounts, PIECE_STRIDE},
        upload::{Chunk, GpuScene},
    },
};

/// Segments per curved span, until the GPU has counted them.
const FIRST_GUESS: u64 = 12;
/// Further vertices for the first frame, so that a small scene's is not coarse.
const SLACK: u64 = 1 << 16;
/// Leaves the last page's indices within 32 bits.
const MOST_CAPACITY: u64 = (1 << 32) - (1 << 23);

fn capacity_of(own: &ChunkState) -> u32 {
    own.pages.iter().filter(|page| !page.is_direct()).map(|page| page.info.drawn).sum()
}

/// The share of their extra vertices that all chunks get when the budget is shared out evenly.
fn fair_share(reported: &Reported, budget: u64) -> f64 {
    let sum =
        |value: fn(&ChunkCounts) -> u32| -> u64 { reported.iter().map(|(_, counts)| u64::from(value(counts))).sum() };
    (budget.saturating_sub(sum(|counts| counts.minimum)) as f64 / sum(|counts| counts.extra).max(1) as f64).min(1.0)
}

/// Whether a change in some chunks has left them coarser or finer than the rest.
pub fn is_uneven(reported: &Reported) -> bool {
    // A chunk of direct vertices has no capacity, and takes no share.
    let mut shares = reported.iter().filter(|(_, counts)| counts.capacity > 0).map(|(_, counts)| counts.share);
    shares.next().is_some_and(|first| shares.any(|share| share != first))
}

/// Gives every chunk its pages, and marks as dirty those whose pages are new.
pub fn allocate(
    uploader: &mut Uploader<'_>,
    tessellation: &mut Tessellation,
    scene: &GpuScene,
    reported: &Reported,
    quality: Quality,
    budget: u64,
) {
    let capacities = plan(&scene.chunks, &tessellation.chunks, reported, quality, budget);
    for (index, (chunk, capacity)) in scene.chunks.iter().zip(capacities).enumerate() {
        if tessellation.chunks[index].is_direct() {
            continue;
        }
        provide(uploader, &mut tessellation.chunks[index], chunk, index, capacity);
        tessellation.set_capacity(uploader, index, capacity);
    }
}

/// The capacity of each chunk, from the counts that the GPU last reported.
///
/// One segment per span always has room, whatever the budget, so that no curve is ever dropped.
fn plan(chunks: &[Chunk], states: &[ChunkState], reported: &Reported, quality: Quality, budget: u64) -> Vec<u32> {
    let (steps, slack): (u64, u64) = match quality {
        Quality::Segments(steps) => (steps.into(), 0),
        Quality::Tolerance(_) => (FIRST_GUESS, SLACK / chunks.len().max(1) as u64),
    };
    // A strip has one more vertex than segments. A culled span that splits one leaves its own vertex to spare.
    let floor = |chunk: &Chunk| -> u64 { u64::from(chunk.span_count) + chunk.parts.len() as u64 };
    let guess = |chunk: &Chunk| -> u64 {
        match u64::from(chunk.curved_spans) {
            0 => floor(chunk),
            curved => floor(chunk) + (steps - 1) * curved + slack,
        }
    };
    let guesses = chunks.iter().zip(states).filter(|(_, own)| !own.is_direct()).map(|(chunk, _)| guess(chunk));
    let affordable = (budget as f64 / guesses.sum::<u64>() as f64).min(1.0);
    let share = fair_share(reported, budget);
    let known: HashMap<u64, &ChunkCounts> = reported.iter().map(|(identity, counts)| (*identity, counts)).collect();
    let need = |(chunk, own): (&Chunk, &ChunkState)| -> u64 {
        let pieces = own.patches.vectors.len() as u64 / u64::from(PIECE_STRIDE);
        let wanted: u64 = match known.get(&chunk.identity) {
            Some(counts) => u64::from(counts.minimum) + (f64::from(counts.extra) * share).ceil() as u64,
            None => (guess(chunk) as f64 * affordable) as u64,
        };
        if own.is_direct() { 0 } else { wanted.max(floor(chunk) + 2 * pieces) }
    };
    let needs: Vec<u64> = chunks.iter().zip(states).map(need).collect();

    // A chunk that grows gets room to spare, so that a moving camera seldom makes it grow again.
    let with_headroom = |(&need, own): (&u64, &ChunkState)| -> u64 {
        match u64::from(capacity_of(own)) {
            0 => need,
            has if has >= need => has,
            _ => need + need / 4,
        }
    };
    let mut capacities: Vec<u64> = needs.iter().zip(states).map(with_headroom).collect();
    if capacities.iter().sum::<u64>() / 3 > budget.max(needs.iter().sum()) / 2 {
        capacities = needs.iter().map(|need| need + need / 8).collect();
    }
    capacities.into_iter().map(|capacity| capacity.min(MOST_CAPACITY) as u32).collect()
}

fn provide(uploader: &mut Uploader<'_>, own: &mut ChunkState, chunk: &Chunk, index: usize, capacity: u32) {
    let longest = Page::longest(uploader.device);
    let lacks_arc_lengths =
        chunk.measured && own.pages.iter().any(|page| page.arc_lengths.size() < page.vertices.size());
    if capacity != capacity_of(own) || lacks_arc_lengths {
        own.pages.clear();
        let firsts = (0..capacity).step_by(longest as usize);
        own.pages.extend(firsts.map(|first| Page::new(uploader.device, longest.min(capacity - first), chunk.measured)));
        own.dirty = true;
    }
    for (number, page) in own.pages.iter_mut().enumerate() {
        page.set_range(uploader, index as u32, chunk.span_count, number as u32 * longest);
    }
}
