//! Shares a scene's curves among threads.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::{CurveId, Scene, scene::Entry};

/// A run of visible curves in drawing order.
pub(super) type Run<'a> = [(CurveId, &'a Entry)];

/// A run of this many curves stays in the cache between being gathered and being worked on.
const LONGEST_RUN: usize = 512;
/// Fewer curves are not worth waking a thread for.
const SHORTEST_RUN: usize = 32;

/// Does `work` on runs of the visible curves, each with its own slot, in order. `slots` grows to
/// hold one per run; any beyond are left alone. The error is that of the first run that failed.
pub(super) fn for_runs<T: Default + Send, E: Send>(
    scene: &Scene,
    slots: &mut Vec<T>,
    work: impl Fn(&Run, &mut T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let threads = if scene.len() > SHORTEST_RUN { rayon::current_num_threads() } else { 1 };
    let run_len = (scene.len() / (8 * threads)).clamp(SHORTEST_RUN, LONGEST_RUN);
    let run_count = scene.len().div_ceil(run_len);
    slots.resize_with(slots.len().max(run_count), T::default);
    let visible = scene.entries().filter(|(_, entry)| entry.visible);
    // Emptied by the first failure, so that the other threads stop.
    let queue = Mutex::new(Some((visible, slots[..run_count].iter_mut().enumerate())));
    let lock = || queue.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let worker = |_: usize| -> Option<(usize, E)> {
        let mut run = Vec::with_capacity(run_len);
        loop {
            let (index, slot) = lock().as_mut().and_then(|(curves, slots)| {
                run.clear();
                curves.take(run_len).for_each(|curve| run.push(curve));
                slots.next()
            })?;
            if let Err(error) = work(&run, slot) {
                *lock() = None;
                return Some((index, error));
            }
        }
    };
    let failure = match threads.min(run_count) {
        0 | 1 => worker(0),
        workers => (0..workers).into_par_iter().filter_map(worker).min_by_key(|&(index, _)| index),
    };
    failure.map_or(Ok(()), |(_, error)| Err(error))
}
