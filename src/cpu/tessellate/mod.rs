//! Tessellates a scene on the CPU: all at once on all threads, or in batches.
//!
//! ```text
//! curves -> gather -> eight spans -> convert -> classify -> emit -> writer
//!              |                                   |                  ^
//!              +----------- other spans -----------+-> Subdivider ----+
//! ```
//!
//! Simple spans, of degree 1 to 5 and with equal steps, are set up eight at a time, one to a vector
//! lane, and then give eight vertices at a time.
//!
//! The vector code is inlined into one copy per instruction set, and
//! fuses no multiply and add, so that all copies give the same bits.

mod classify;
mod convert;
mod emit;
mod gather;
mod lanes;
mod writer;

use std::{
    ops::{ControlFlow, Range},
    sync::atomic::{AtomicUsize, Ordering},
};

use crate::{
    Detail, Error, Polylines, Scene,
    output::polylines::Part,
    scene::{
        error::at_most,
        parallel::{Run, for_runs},
    },
    subdivide::pieces::Subdivider,
    view::Interrupt,
};
use writer::{Stop, Writer};

pub(crate) const ALL_SPANS: Range<usize> = 0..usize::MAX;
const BATCH_VERTICES: usize = 1 << 18;
/// Counting takes a pass of its own, so this many vertices are made before they are counted.
const UNCOUNTED_VERTICES: usize = 1 << 24;

/// The number of vertices. It refuses a scene that cannot be tessellated, or has more than `limit`.
pub(crate) fn count(scene: &Scene, subdivider: &Subdivider, limit: u64) -> Result<u64, Error> {
    let mut counts: Vec<u64> = Vec::new();
    let outcome = for_runs(scene, &mut counts, |run, count| {
        let mut writer = Writer::counting();
        gather::tessellate(scene, subdivider, run, ALL_SPANS, &mut writer).map(|()| *count = writer.counted)
    });
    Stop::into_result(outcome)?;
    let count: u64 = counts.iter().sum();
    at_most(limit, "vertices at this tolerance or number of segments", count).map(|()| count)
}

pub(crate) fn all(
    scene: &Scene,
    detail: &Detail,
    interrupt: &Interrupt,
    polylines: &mut Polylines,
) -> Result<(), Error> {
    let subdivider = Subdivider::new(detail)?;
    let mut outcome = fill(scene, &subdivider, interrupt, polylines, UNCOUNTED_VERTICES);
    if let Err(Stop::Interrupted) = outcome {
        count(scene, &subdivider, Polylines::MAX_VERTICES)?;
        outcome = fill(scene, &subdivider, interrupt, polylines, usize::MAX);
    }
    Stop::into_result(outcome)?;
    at_most(Polylines::MAX_VERTICES, "vertices", polylines.vertex_count() as u64)
}

/// Stops with `Interrupted` when it would need memory for more than `allowance` new vertices.
fn fill(
    scene: &Scene,
    subdivider: &Subdivider,
    interrupt: &Interrupt,
    polylines: &mut Polylines,
    allowance: usize,
) -> Result<(), Stop> {
    polylines.clear();
    let grown = AtomicUsize::new(0);
    for_runs(scene, &mut polylines.parts, |run, slot| {
        interrupt.check()?;
        let mut make_room = |part: &mut Part, count: usize| {
            interrupt.check()?;
            let more = (part.len + count).max(part.len + part.len / 8 + 256) - part.room();
            if grown.fetch_add(more, Ordering::Relaxed) + more > allowance {
                return Err(Stop::Interrupted);
            }
            part.grow_to(part.room() + more);
            Ok(())
        };
        let mut writer = Writer::new(std::mem::take(slot), &mut make_room);
        let outcome = gather::tessellate(scene, subdivider, run, ALL_SPANS, &mut writer);
        *slot = writer.part;
        outcome
    })
}

pub(crate) fn in_batches(
    scene: &Scene,
    detail: &Detail,
    receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
) -> Result<(), Error> {
    let subdivider = Subdivider::new(detail)?;
    count(scene, &subdivider, Polylines::MAX_STREAMED_VERTICES)?;
    let visible: Vec<_> = scene.entries().filter(|(_, entry)| entry.visible).collect();
    run_in_batches(scene, &subdivider, &visible, ALL_SPANS, &mut Part::default(), BATCH_VERTICES, receive)
}

/// Tessellates these spans of each curve. A batch has about `batch_len` vertices, or all of one span.
pub(crate) fn run_in_batches(
    scene: &Scene,
    subdivider: &Subdivider,
    run: &Run,
    spans: Range<usize>,
    memory: &mut Part,
    batch_len: usize,
    receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut continues = false;
    let mut deliver = |part: &mut Part| -> Result<(), Stop> {
        // The strip that is being written goes on in the next batch, or starts there.
        let Some(&head) = part.strips.last() else { return Ok(()) };
        let has_begun = (head.first as usize) < part.len;
        part.strips.truncate(part.strips.len() - usize::from(!has_begun));
        let mut batch = Polylines { parts: vec![std::mem::take(part)] };
        let flow = receive(&batch, std::mem::replace(&mut continues, has_begun));
        *part = batch.parts.remove(0);
        part.clear();
        part.begin_strip(head.curve, head.has_z);
        flow.continue_value().ok_or(Stop::Interrupted)
    };
    let mut make_room = |part: &mut Part, count: usize| {
        if part.len + count > batch_len {
            deliver(part)?;
        }
        part.grow_to(part.room().max((2 * (part.len + count)).min(batch_len)).max(part.len + count));
        Ok(())
    };
    memory.clear();
    let mut writer = Writer::new(std::mem::take(memory), &mut make_room);
    let outcome = gather::tessellate(scene, subdivider, run, spans, &mut writer);
    *memory = writer.part;
    Stop::into_result(outcome.and_then(|()| deliver(memory)))
}
