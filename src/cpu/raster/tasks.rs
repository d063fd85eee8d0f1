//! Shares the set-up of a scene among threads, in drawing order, and does it in waves of bounded size.

use std::{
    ops::Range,
    sync::atomic::{AtomicU64, AtomicUsize, Ordering},
};

use glam::DVec3;

use super::{
    bin::Batch,
    edge::Drawing,
    feed::{BATCH_LEN, Feeder},
};
use crate::{
    CurveId, Error, Family, Scene,
    platform::{
        Sort,
        threads::{self, prelude::*},
    },
    scene::{
        Entry,
        block::BLOCK_LEN,
        index::Stretch,
        parallel::{run_len, threads_for},
    },
};

/// The least and the most vertices at which a task is full.
const TASK_VERTICES: [u64; 2] = [2 * BATCH_LEN as u64, 1 << 17];

/// What one thread sets up at a time.
pub enum Task<'a> {
    /// The indices of ids within one block. Making this task reads no entry.
    Slots(Range<usize>),
    Listed(Vec<(CurveId, &'a Entry)>),
    Stretch(Stretch<'a>),
}

/// Whether a curve within this box may show, given its entry.
pub type MayShow<'a> = &'a (dyn Fn([DVec3; 2], &Entry) -> bool + Sync);

/// All visible curves in drawing order, where a span has about so many vertices.
pub fn tasks(scene: &Scene, vertices_per_span: u64) -> Vec<Task<'_>> {
    let spans = scene.span_count();
    let threads: usize = if spans * vertices_per_span > TASK_VERTICES[0] { threads::current_num_threads() } else { 1 };
    let most_vertices = (spans * vertices_per_span / (8 * threads as u64)).clamp(TASK_VERTICES[0], TASK_VERTICES[1]);
    let most_spans = (most_vertices / vertices_per_span).max(1) as usize;
    let mut divider =
        Divider { tasks: Vec::new(), most_spans, most_curves: run_len(scene, threads_for(scene)), spans: 0 };
    if !scene.is_in_order_of_ids() {
        scene.entries().for_each(|(id, entry)| divider.add(id, entry));
        return divider.tasks;
    }
    for (first, block) in (0..).step_by(BLOCK_LEN).zip(scene.blocks()) {
        let slots = first..first + block.entries().len();
        if block.spans() <= most_spans as u64 {
            let run = |start: usize| Task::Slots(start..slots.end.min(start + divider.most_curves));
            divider.tasks.extend(slots.clone().step_by(divider.most_curves).map(run));
        } else {
            scene.entries_at(slots).for_each(|(id, entry)| divider.add(id, entry));
        }
    }
    divider.tasks
}

struct Divider<'a> {
    tasks: Vec<Task<'a>>,
    most_spans: usize,
    most_curves: usize,
    /// Those of the last task.
    spans: usize,
}

impl<'a> Divider<'a> {
    fn add(&mut self, id: CurveId, entry: &'a Entry) {
        if !entry.visible {
            return;
        }
        let spans = entry.curve.span_count();
        if spans > self.most_spans && entry.is_divisible() {
            // A polyline is divided where it would be if one thread had all of it.
            let len =
                self.most_spans.next_multiple_of(if entry.curve.family() == Family::Polyline { BATCH_LEN } else { 1 });
            let stretch = |first: usize| Task::Stretch(Stretch { id, entry, spans: first..spans.min(first + len) });
            return self.tasks.extend((0..spans).step_by(len).map(stretch));
        }
        match self.tasks.last_mut() {
            Some(Task::Listed(curves)) if curves.len() < self.most_curves && self.spans + spans <= self.most_spans => {
                curves.push((id, entry));
                self.spans += spans;
            }
            _ => {
                self.tasks.push(Task::Listed(vec![(id, entry)]));
                self.spans = spans;
            }
        }
    }
}

/// The segments that these rows of tiles get from the last tasks, as many as it takes to pass `budget`
/// segments, or all. They are in drawing order, with a batch for each task.
pub fn wave<'a>(
    drawing: &'a Drawing<'a>,
    tasks: &[Task<'a>],
    rows: Range<usize>,
    budget: u64,
    may_show: Option<MayShow<'_>>,
) -> Result<Vec<Batch>, Error> {
    let left = AtomicUsize::new(tasks.len());
    let made = AtomicU64::new(0);
    let take = || -> Option<(usize, Result<Batch, Error>)> {
        (made.load(Ordering::Relaxed) < budget).then_some(())?;
        let index = left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).ok()? - 1;
        let batch = set_up(drawing, &tasks[index], rows.clone(), may_show);
        // An error ends the wave.
        made.fetch_add(
            batch.as_ref().map_or(budget.min(1 << 48), |batch| batch.segments.len() as u64),
            Ordering::Relaxed,
        );
        Some((index, batch))
    };
    let mut batches: Vec<(usize, Result<Batch, Error>)> = if tasks.len() > 1 {
        (0..threads::current_num_threads()).into_par_iter().flat_map_iter(|_| std::iter::from_fn(take)).collect()
    } else {
        take().into_iter().collect()
    };
    batches.stable_sort_by_key(|&(index, _)| index);
    batches.into_iter().map(|(_, batch)| batch).collect()
}

fn set_up<'a>(
    drawing: &'a Drawing<'a>,
    task: &Task<'a>,
    rows: Range<usize>,
    may_show: Option<MayShow<'_>>,
) -> Result<Batch, Error> {
    drawing.options.interrupt.check()?;
    let scene: &Scene = drawing.scene;
    let is_shown = |&(id, entry): &(CurveId, &Entry)| -> bool {
        entry.visible && may_show.is_none_or(|may_show| scene.quick_box_of(id).is_none_or(|own| may_show(own, entry)))
    };
    let curves: Vec<(CurveId, &Entry)> = match task {
        Task::Slots(slots) => scene.entries_at(slots.clone()).filter(is_shown).collect(),
        Task::Listed(curves) => curves.iter().copied().filter(is_shown).collect(),
        Task::Stretch(_) => Vec::new(),
    };
    let mut feeder = Feeder::new(drawing, Batch::new(rows, drawing.size[0], curves.len()));
    match task {
        Task::Stretch(stretch) => feeder.stretch(stretch)?,
        _ => feeder.curves(&curves)?,
    }
    Ok(std::mem::take(feeder.batch()).listed_by_row())
}
