//! The tile rasteriser on the CPU. A file that has a shader's name does what that shader does.
//!
//! ```text
//! feed -> merge -> neighbours -> setup -> segments -> bin -> sort -> fine -> pixels
//! ```
//!
//! Three drivers lead curves through these stages, and all give the same pixels:
//!
//! | driver | for | order of work |
//! |---|---|---|
//! | this file | a small scene in depth | all segments, and then each row of tiles |
//! | `slabs` | a large scene in depth | each region from front to back, through the scene's tree |
//! | `stream` | a flat view, or a density | from the last curve to the first, in waves |
//!
//! Two short cuts have no shader: `plain` sets up the commonest strips eight edges at a time, and `sweep`
//! draws a flat view without lists.
//!
//! The vector code is inlined into one copy per instruction set. It fuses no multiply and add, so that
//! all copies give the same bits.

mod arc_length;
mod bin;
mod brush;
mod coverage;
mod cuts;
mod dashes;
mod decimate;
mod density;
mod edge;
mod feed;
mod fine;
mod footprint;
mod halo;
mod head;
mod joints;
mod lanes;
mod light;
mod merge;
mod neighbours;
mod open;
mod paint;
mod pixel;
mod plain;
mod planes;
mod region;
mod run;
mod setup;
mod slabs;
mod solid;
mod sort;
mod stream;
mod sweep;
mod tasks;
mod thin;
mod tube;
mod wide;

use super::tessellate;
use crate::{
    Camera, DrawOptions, Error, Polylines, Quality, Scene, Viewport,
    output::{
        density::Ink,
        drawn::Drawn,
        memory::zeroed,
        occlusion::{Painted, occluded},
    },
    platform::threads::prelude::*,
    scene::error::at_most,
    stroke::{
        layout::{RasterFrame, TILE},
        mapping::Mapping,
    },
    view::Projection,
};
use bin::{Batch, Row, SIDE};
use edge::Drawing;
use fine::{Output, Target};

/// Below this tolerance, as with fixed steps, the vertices are counted before any is made.
const FINE_TOLERANCE: f64 = 0.01;
/// A curve that has to be set up whole is so for each region that it reaches, which may be about this many.
const REGIONS_OF_A_CURVE: u64 = 16;
/// Up to so many spans, building a tree costs more than it saves in a single frame.
const SPANS_FOR_ONE_FRAME: u64 = 1 << 22;

pub(crate) fn render(
    scene: &Scene,
    camera: &Camera,
    viewport: Viewport,
    options: &DrawOptions,
) -> Result<Drawn, Error> {
    at_most(Polylines::MAX_STREAMED_VERTICES, "spans in one picture", scene.span_count())?;
    let direction = camera.own_depth_direction();
    let projection = Projection::new(camera, viewport, direction)?.with_mapped_width(options.values.widest());
    let frame = RasterFrame::new(&projection, direction, options);
    let mapping = Mapping::of(scene, options)?;
    let drawing = Drawing::new(scene, &projection, frame, options, mapping.as_ref());
    let [width, height] = viewport.size.map(|side| side as usize);
    let (row, background) = (width * TILE as usize, options.background);
    let target = |pixels| Target { pixels, width };
    if options.density.is_some() {
        let mut pixels: Vec<Ink> = zeroed(width * height)?;
        draw(&drawing, pixels.chunks_mut(row).map(Output::Ink).map(target).collect())?;
        Ok(Drawn::Ink(pixels))
    } else if frame.is_occluded(options) {
        let mut pixels: Vec<Painted> = zeroed(width * height)?;
        draw(&drawing, pixels.chunks_mut(row).map(Output::Painted).map(target).collect())?;
        if options.floor.is_some() {
            return Ok(Drawn::Painted(pixels));
        }
        Ok(Drawn::Bytes(occluded(&pixels, viewport.size, &frame, options.occlusion, background)?))
    } else {
        let mut pixels: Vec<u8> = zeroed(4 * width * height)?;
        draw(&drawing, pixels.as_chunks_mut().0.chunks_mut(row).map(Output::Bytes).map(target).collect())?;
        Ok(Drawn::Bytes(pixels))
    }
}

/// Fills each row of tiles.
fn draw(drawing: &Drawing<'_>, mut rows: Vec<Target<'_>>) -> Result<(), Error> {
    let Drawing { scene, options, .. } = *drawing;
    let spans = scene.span_count();
    let is_ordinary = matches!(options.quality, Quality::Tolerance(tolerance) if tolerance >= FINE_TOLERANCE);
    let vertices: u64 = if is_ordinary {
        spans
    } else {
        tessellate::count(scene, &drawing.subdivider, Polylines::MAX_STREAMED_VERTICES)?
    };
    let tasks = || tasks::tasks(scene, vertices.div_ceil(spans.max(1)).max(1));
    if options.density.is_some() || !drawing.frame.has_depth() {
        stream::draw(drawing, &tasks(), &mut rows)?;
        return options.interrupt.check();
    }
    let indivisible = || -> u64 { scene.blocks().iter().map(|block| block.indivisible_spans()).sum() };
    let repays_tree = scene.is_large() && (!options.is_one_off || spans > SPANS_FOR_ONE_FRAME);
    let has_use_for_tree = repays_tree && indivisible() * REGIONS_OF_A_CURVE < spans;
    if !has_use_for_tree && vertices <= options.vertex_budget {
        let tasks = tasks();
        let batches = tasks::wave(drawing, &tasks, 0..rows.len(), options.vertex_budget, None)?;
        if batches.len() == tasks.len() {
            draw_at_once(drawing, &batches, &mut rows);
            return options.interrupt.check();
        }
    }
    let index = scene.index()?;
    slabs::draw(drawing, &index, &mut rows)?;
    options.interrupt.check()
}

fn draw_at_once(drawing: &Drawing<'_>, batches: &[Batch], rows: &mut [Target<'_>]) {
    // Each thread keeps its memory from row to row.
    let memory = || (Row::default(), vec![Vec::new(); drawing.size[0].div_ceil(SIDE)]);
    rows.par_iter_mut().enumerate().for_each_init(memory, |(row, lists), (index, target)| {
        if !drawing.options.interrupt.is_set() {
            row.gather(batches, index);
            fine::draw_row(drawing, row, lists, target);
        }
    });
}
