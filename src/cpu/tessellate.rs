//! Tessellates a scene on the CPU.

use std::ops::ControlFlow;

use super::{Polylines, horner::Horner, pieces::Cutter};
use crate::{Error, Scene, error::at_most};

const BATCH_VERTICES: usize = 1 << 18;

/// The number of vertices, or why the scene cannot be tessellated.
pub(crate) fn count(scene: &Scene, detail: &super::Detail, limit: u64) -> Result<u64, Error> {
    let (cutter, mut total) = (Cutter::new(detail)?, 0u64);
    for (_, entry) in scene.entries().filter(|(_, entry)| entry.visible) {
        cutter.cut(&entry.curve, &entry.stroke, |piece| {
            total += u64::from(piece.steps) + u64::from(piece.start.is_some());
            Ok::<(), Error>(())
        })?;
    }
    at_most(limit, "vertices at this tolerance or number of segments", total)?;
    Ok(total)
}

pub(crate) fn all(scene: &Scene, detail: &super::Detail, into: &mut Polylines) -> Result<(), Error> {
    count(scene, detail, Polylines::MAX_VERTICES)?;
    into.clear();
    stream(scene, detail, into, usize::MAX, &mut |_, _| ControlFlow::Continue(()))
}

pub(crate) fn in_batches(
    scene: &Scene,
    detail: &super::Detail,
    receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
) -> Result<(), Error> {
    count(scene, detail, Polylines::MAX_STREAMED_VERTICES)?;
    stream(scene, detail, &mut Polylines::new(), BATCH_VERTICES, receive)
}

fn stream(
    scene: &Scene,
    detail: &super::Detail,
    batch: &mut Polylines,
    most: usize,
    receive: &mut dyn FnMut(&Polylines, bool) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (cutter, mut continues) = (Cutter::new(detail)?, false);
    for (id, entry) in scene.entries().filter(|(_, entry)| entry.visible) {
        let outcome: Result<(), Option<Error>> = cutter.cut(&entry.curve, &entry.stroke, |piece| {
            if let Some(start) = piece.start {
                batch.begin_strip(id);
                batch.push(start, piece.parameter(&entry.curve, 0.0));
            }
            let horner = Horner::new(piece.hull);
            for step in 1..=piece.steps {
                if batch.vertex_count() >= most {
                    receive(batch, continues).continue_value().ok_or(None)?;
                    batch.clear();
                    batch.begin_strip(id);
                    continues = true;
                }
                let share = f64::from(step) / f64::from(piece.steps);
                let point = if step == piece.steps { piece.end } else { horner.point(share) };
                batch.push(point, piece.parameter(&entry.curve, share));
            }
            Ok(())
        });
        if let Err(stop) = outcome {
            return stop.map_or(Ok(()), Err);
        }
    }
    if !batch.is_empty() {
        let _ = receive(batch, continues);
    }
    Ok(())
}
