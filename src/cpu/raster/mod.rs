//! The tile rasteriser on the CPU. Each file does what the shader of its name does.
//!
//! ```text
//! runs of curves, in parallel:  tessellate -> merge -> neighbours -> setup -> segments, listed by row
//! rows of tiles, in parallel:   bin -> sort -> fine -> pixels
//! ```
//!
//! Two short cuts have no shader: `plain` sets up the commonest strips eight edges at a time, and `sweep`
//! draws a flat view without lists.
//!
//! The vector code is inlined into one copy per instruction set. It fuses no multiply and add, so that
//! all copies give the same bits.

mod bin;
mod coverage;
mod dashes;
mod density;
mod edge;
mod fine;
mod footprint;
mod joints;
mod lanes;
mod light;
mod merge;
mod neighbours;
mod paint;
mod pixel;
mod plain;
mod planes;
mod run;
mod setup;
mod sort;
mod sweep;
mod thin;
mod wide;

use std::{
    ops::{ControlFlow, Range},
    sync::atomic::{AtomicU64, Ordering},
};

use rayon::prelude::*;

use super::tessellate;
use crate::{
    Camera, Curve, DrawOptions, Error, Polylines, Quality, Scene, Stroke, Units, Viewport,
    output::{
        density::Ink,
        drawn::Drawn,
        memory::zeroed,
        occlusion::{Painted, occluded},
    },
    scene::parallel::{Run, for_runs},
    stroke::{
        arcs::bounding_ball,
        layout::{RasterFrame, STROKE_ANGULAR, TILE},
        mapping::{Mapping, palette},
        style,
        width::pixels_per_stroke_unit,
    },
    subdivide::pieces::Subdivider,
    view::Projection,
};
use bin::{Batch, Row, SIDE};
use edge::Drawing;
use fine::{Output, Target};
use neighbours::Chain;
use planes::Planes;

/// Vertices are set up this many at a time, while they are in the cache.
const BATCH_LEN: usize = 1024;
/// Below this tolerance, as with fixed steps, the vertices are counted before any is made.
const FINE_TOLERANCE: f64 = 0.01;

pub(crate) fn render(
    scene: &Scene,
    camera: &Camera,
    viewport: Viewport,
    options: &DrawOptions,
) -> Result<Drawn, Error> {
    let scene: &Scene = &scene.restyled();
    let direction = camera.own_depth_direction();
    let projection = Projection::new(camera, viewport, direction)?.with_mapped_width(options.values.widest());
    let frame = RasterFrame::new(&projection, direction, options);
    let (mapping, palette) = (Mapping::of(scene, options)?, palette(&options.colormap).to_vec());
    let drawing = Drawing { projection: &projection, frame, options, palette, mapping: mapping.as_ref() };
    let [width, height] = viewport.size.map(|side| side as usize);
    let (row, background) = (width * TILE as usize, options.background);
    let target = |pixels| Target { pixels, width };
    if options.density.is_some() {
        let mut pixels: Vec<Ink> = zeroed(width * height)?;
        draw(scene, &drawing, pixels.chunks_mut(row).map(Output::Ink).map(target).collect())?;
        Ok(Drawn::Ink(pixels))
    } else if frame.is_occluded(options) {
        let mut pixels: Vec<Painted> = zeroed(width * height)?;
        draw(scene, &drawing, pixels.chunks_mut(row).map(Output::Painted).map(target).collect())?;
        Ok(Drawn::Bytes(occluded(&pixels, viewport.size, &frame, options.occlusion, background)?))
    } else {
        let mut pixels: Vec<u8> = zeroed(4 * width * height)?;
        draw(scene, &drawing, pixels.as_chunks_mut().0.chunks_mut(row).map(Output::Bytes).map(target).collect())?;
        Ok(Drawn::Bytes(pixels))
    }
}

/// Fills each row of tiles. Past the vertex budget it works in turns, each on a band of the rows.
fn draw(scene: &Scene, drawing: &Drawing<'_>, mut rows: Vec<Target<'_>>) -> Result<(), Error> {
    let DrawOptions { quality, vertex_budget, .. } = *drawing.options;
    let subdivider = Subdivider { quality, projection: Some(*drawing.projection) };
    let count = || tessellate::count(scene, &subdivider, Polylines::MAX_STREAMED_VERTICES);
    let is_ordinary = matches!(quality, Quality::Tolerance(tolerance) if tolerance >= FINE_TOLERANCE);
    if (is_ordinary || count()? <= vertex_budget)
        && let Some(batches) = segments(scene, drawing, &subdivider, 0..rows.len(), vertex_budget)?
    {
        fill(drawing, &batches, 0, &mut rows);
        return drawing.options.interrupt.check();
    }
    let band = rows.len().div_ceil(count()?.div_ceil(vertex_budget).max(1) as usize);
    for (first, rows) in (0..).step_by(band).zip(rows.chunks_mut(band)) {
        let batches = segments(scene, drawing, &subdivider, first..first + rows.len(), u64::MAX)?;
        fill(drawing, &batches.unwrap_or_default(), first, rows);
    }
    drawing.options.interrupt.check()
}

/// The segments that touch these rows of tiles, in drawing order. `None` past `budget` vertices.
fn segments(
    scene: &Scene,
    drawing: &Drawing<'_>,
    subdivider: &Subdivider,
    rows: Range<usize>,
    budget: u64,
) -> Result<Option<Vec<Batch>>, Error> {
    let (mut batches, made): (Vec<Batch>, AtomicU64) = (Vec::new(), AtomicU64::new(0));
    for_runs(scene, &mut batches, |run: &Run<'_>, batch: &mut Batch| -> Result<(), Error> {
        drawing.options.interrupt.check()?;
        let width = (2.0 * drawing.projection.half_size.x).round() as usize;
        let mut chain = Chain::new(drawing, Batch::new(rows.clone(), width, run.len()));
        let is_angular = |stroke: &Stroke| style::flags(stroke) & STROKE_ANGULAR != 0;
        let is_refined =
            |stroke: &Stroke| (stroke.width() > 1.0 || stroke.units() == Units::World) && is_angular(stroke);
        let quality_of = |curve: &Curve, stroke: &Stroke| -> Quality {
            if is_refined(stroke) {
                refined(subdivider.quality, drawing.projection, curve, stroke)
            } else {
                subdivider.quality
            }
        };
        let qualities: Vec<Quality> = run.iter().map(|(_, entry)| quality_of(&entry.curve, &entry.stroke)).collect();
        let mut rest = run;
        for alike in qualities.chunk_by(Quality::eq) {
            let (curves, subdivider) = (&rest[..alike.len()], Subdivider { quality: alike[0], ..*subdivider });
            rest = &rest[alike.len()..];
            let mut members = curves.iter().peekable();
            tessellate::run_in_batches(scene, &subdivider, curves, BATCH_LEN, &mut |polylines, continues| {
                let count = polylines.vertex_count() as u64;
                if made.fetch_add(count, Ordering::Relaxed) + count > budget || drawing.options.interrupt.is_set() {
                    return ControlFlow::Break(());
                }
                for (index, strip) in polylines.strips().enumerate() {
                    while members.next_if(|(id, _)| *id != strip.curve()).is_some() {}
                    if let Some((_, entry)) = members.peek() {
                        chain.add(entry, &strip, continues && index == 0);
                    }
                }
                ControlFlow::Continue(())
            })?;
        }
        *batch = chain.finish().listed_by_row();
        Ok(())
    })?;
    Ok((made.into_inner() <= budget).then_some(batches))
}

fn fill(drawing: &Drawing<'_>, batches: &[Batch], first_row: usize, rows: &mut [Target<'_>]) {
    let width = rows.first().map_or(0, |target| target.width);
    let rows = rows.par_iter_mut().enumerate();
    // Each thread keeps its memory from row to row.
    let memory = || (Row::default(), vec![Vec::new(); width.div_ceil(SIDE)], None, None);
    rows.for_each_init(memory, |(row, lists, paint, ink), (index, target)| {
        if drawing.options.interrupt.is_set() {
            return;
        }
        row.gather(batches, first_row + index);
        match &mut target.pixels {
            Output::Ink(pixels) => {
                density::sum_row(drawing, row, ink.get_or_insert_with(|| Planes::new(width)), pixels, width);
            }
            Output::Bytes(bytes) if !drawing.frame.has_depth() && !row.members.is_empty() => {
                sweep::draw_row(drawing, row, paint.get_or_insert_with(|| Planes::new(width)), bytes, width);
            }
            _ => fine::draw_row(drawing, row, lists, target),
        }
    });
}

/// A flat cap or a corner follows its chord, and a wide one magnifies the chord's slant.
fn refined(quality: Quality, projection: &Projection, curve: &Curve, stroke: &Stroke) -> Quality {
    let Quality::Tolerance(tolerance) = quality else { return quality };
    let width = f64::from(stroke.width()) * pixels_per_stroke_unit(projection, stroke, 1.0);
    let recedes = stroke.units() == Units::World && projection.perspective;
    if width <= 3.0 && !recedes {
        return quality;
    }
    let (centre, radius) = bounding_ball(curve);
    let w: f64 =
        if projection.perspective { projection.screen(centre).w.max(radius).max(projection.near) } else { 1.0 };
    // Refining must not make a tolerance unreachable that was not.
    let magnitude = centre.abs().max_element() + radius;
    let rounding = 32.0 * (curve.degree() + 2) as f64 * f64::EPSILON * magnitude * projection.pixels_per_unit / w;
    let finer = tolerance / (if recedes { width / w } else { width } / 3.0).clamp(1.0, 16.0);
    Quality::Tolerance(finer.max(rounding).min(tolerance))
}
