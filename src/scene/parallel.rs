//! Shares a scene's curves among threads.

use super::Entry;
use crate::{
    CurveId, Scene,
    platform::threads::{self, prelude::*},
};

/// A run of visible curves in drawing order.
pub(crate) type Run<'a> = [(CurveId, &'a Entry)];

/// A run of this many curves stays in the cache between being gathered and being worked on.
const LONGEST_RUN: usize = 512;
/// Fewer curves are not worth waking a thread for.
const SHORTEST_RUN: usize = 32;

pub(crate) fn threads_for(scene: &Scene) -> usize {
    if scene.len() > SHORTEST_RUN { threads::current_num_threads() } else { 1 }
}

/// The most curves of a run, so that each thread gets several.
pub(crate) fn run_len(scene: &Scene, threads: usize) -> usize {
    (scene.len() / (8 * threads)).clamp(SHORTEST_RUN, LONGEST_RUN)
}

/// Does `work` on runs of the visible curves, each with its own slot, in order. `slots` grows to
/// hold one per run; any beyond are left alone. The error is that of the first run that failed.
pub(crate) fn for_runs<T: Default + Send, E: Send>(
    scene: &Scene,
    slots: &mut Vec<T>,
    work: impl Fn(&Run, &mut T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let threads = threads_for(scene);
    let run_len = run_len(scene, threads);
    if scene.is_in_order_of_ids() {
        // Each thread then reads its own curves, and none waits for a list of them all.
        let runs: Vec<_> = scene.runs_by_id(run_len).collect();
        share(runs, threads, slots, work)
    } else {
        let sorted: Vec<(CurveId, &Entry)> = scene.entries().collect();
        share(sorted.chunks(run_len).map(|run| run.iter().copied()).collect(), threads, slots, work)
    }
}

fn share<'a, R: Iterator<Item = (CurveId, &'a Entry)> + Send, T: Default + Send, E: Send>(
    runs: Vec<R>,
    threads: usize,
    slots: &mut Vec<T>,
    work: impl Fn(&Run, &mut T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    slots.resize_with(slots.len().max(runs.len()), T::default);
    let failure_of = |visible: &mut Vec<(CurveId, &'a Entry)>, (run, slot): (R, &mut T)| -> Option<E> {
        visible.clear();
        visible.extend(run.filter(|(_, entry)| entry.visible));
        work(visible, slot).err()
    };
    let failure: Option<E> = if threads > 1 {
        runs.into_par_iter().zip(slots).with_max_len(4).map_init(Vec::new, failure_of).find_map_first(|failure| failure)
    } else {
        let mut visible = Vec::new();
        runs.into_iter().zip(slots).find_map(|task| failure_of(&mut visible, task))
    };
    failure.map_or(Ok(()), Err)
}
