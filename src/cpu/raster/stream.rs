//! Draws a flat view or a density, whose only order is the drawing order, from the last curve to the first.
//!
//! The segments come in waves, and the pixels keep their state between them. So memory is bounded, each curve
//! is set up once, and a curve that lies under opaque tiles is not set up at all.

use glam::{DVec2, DVec3, Vec4Swizzles};

use super::{
    bin::{Batch, Row, SIDE},
    density::Sums,
    edge::Drawing,
    fine::{Output, Target},
    sweep::Sweep,
    tasks::{MayShow, Task, wave},
};
use crate::{Error, platform::threads::prelude::*, scene::Entry, stroke::layout::MARK_SIZE, view::Margin};

/// A wave of this many segments takes about as much memory as the state of a full HD picture.
const WAVE_LEN: u64 = 1 << 20;
/// A picture of more pixels than this is drawn in bands, since their state is seven times their size.
const BAND_PIXELS: usize = 1 << 24;

/// The pixels of a row of tiles, as far as they have been drawn.
enum Layer {
    Paint(Sweep),
    Ink(Sums),
}

impl Layer {
    fn new(drawing: &Drawing<'_>) -> Self {
        let width = drawing.size[0];
        if drawing.options.density.is_some() { Self::Ink(Sums::new(width)) } else { Self::Paint(Sweep::new(width)) }
    }

    /// Puts a row's segments behind what it has.
    fn add(&mut self, drawing: &Drawing<'_>, row: &mut Row<'_>) {
        match self {
            Self::Paint(sweep) => sweep.add(drawing, row),
            Self::Ink(sums) => sums.add(drawing, row),
        }
    }

    /// Writes its pixels, and is then blank again.
    fn empty_into(&mut self, drawing: &Drawing<'_>, target: &mut Target<'_>) {
        match (self, &mut target.pixels) {
            (Self::Paint(sweep), Output::Bytes(bytes)) => sweep.empty_into(bytes, drawing.options.background),
            (Self::Ink(sums), Output::Ink(pixels)) => sums.empty_into(pixels),
            _ => unreachable!("the options choose both the layer and the output"),
        }
    }

    fn is_open(&self, columns: std::ops::Range<usize>) -> bool {
        match self {
            Self::Paint(sweep) => sweep.is_open(columns),
            Self::Ink(_) => true,
        }
    }
}

pub fn draw<'a>(drawing: &'a Drawing<'a>, tasks: &[Task<'a>], targets: &mut [Target<'_>]) -> Result<(), Error> {
    let band_len = (BAND_PIXELS / (SIDE * drawing.size[0])).max(1);
    let bands = targets.len().div_ceil(band_len);
    for (band, targets) in targets.chunks_mut(band_len).enumerate() {
        let report = |share: f64| drawing.options.progress.report((band as f64 + share) / bands as f64);
        draw_band(drawing, tasks, band * band_len, targets, &report)?;
    }
    Ok(())
}

fn draw_band<'a>(
    drawing: &'a Drawing<'a>,
    tasks: &[Task<'a>],
    first_row: usize,
    targets: &mut [Target<'_>],
    report: &dyn Fn(f64),
) -> Result<(), Error> {
    let budget = drawing.options.vertex_budget.min(WAVE_LEN);
    let is_large = drawing.scene.is_large();
    let rows = first_row..first_row + targets.len();
    let mut layers: Vec<Layer> = Vec::new();
    let mut left = tasks.len();
    loop {
        let may_show = |bounds: [DVec3; 2], entry: &Entry| may_show(drawing, bounds, entry, first_row, &layers);
        let may_show: Option<MayShow<'_>> = (!layers.is_empty() || is_large).then_some(&may_show);
        let mut batches = wave(drawing, &tasks[..left], rows.clone(), budget, may_show)?;
        left -= batches.len();
        // If the end is near, setting up the rest costs less than keeping the pixels' state.
        if layers.is_empty() && (1..=2 * batches.len()).contains(&left) && drawing.options.vertex_budget >= 4 * budget {
            let rest = wave(drawing, &tasks[..left], rows.clone(), 3 * budget, may_show)?;
            left -= rest.len();
            batches.splice(..0, rest);
        }
        if left == 0 && layers.is_empty() {
            draw_at_once(drawing, &batches, first_row, targets);
            return Ok(());
        }
        layers.resize_with(targets.len(), || Layer::new(drawing));
        layers.par_iter_mut().zip(rows.clone()).for_each_init(Row::default, |row, (layer, index)| {
            if layer.is_open(0..usize::MAX) && !drawing.options.interrupt.is_set() {
                row.gather(&batches, index);
                layer.add(drawing, row);
                if let Layer::Paint(sweep) = layer {
                    sweep.find_opaque();
                }
            }
        });
        if left == 0 || !layers.iter().any(|layer| layer.is_open(0..usize::MAX)) {
            break;
        }
        report(1.0 - left as f64 / tasks.len() as f64);
    }
    layers.par_iter_mut().zip(targets).for_each(|(layer, target)| layer.empty_into(drawing, target));
    Ok(())
}

/// With one wave, each thread takes one layer from row to row, and it stays in the cache.
fn draw_at_once(drawing: &Drawing<'_>, batches: &[Batch], first_row: usize, targets: &mut [Target<'_>]) {
    let memory = || (Row::default(), Layer::new(drawing));
    targets.par_iter_mut().enumerate().for_each_init(memory, |(row, layer), (index, target)| {
        if !drawing.options.interrupt.is_set() {
            row.gather(batches, first_row + index);
            layer.add(drawing, row);
            layer.empty_into(drawing, target);
        }
    });
}

/// Whether a curve within a box may reach a tile that is not opaque. Without layers, all of them count.
fn may_show(drawing: &Drawing<'_>, [min, max]: [DVec3; 2], entry: &Entry, first_row: usize, layers: &[Layer]) -> bool {
    let projection = drawing.projection;
    if projection.perspective {
        return true;
    }
    let Margin { pixels, at_unit_depth } =
        drawing.subdivider.projection.as_ref().unwrap_or(projection).margin(&entry.stroke);
    let marks: f64 = if drawing.options.vertex_marks { f64::from(MARK_SIZE) * projection.scale_factor } else { 0.0 };
    let (matrix, half) = (&projection.screen_from_view, (max - min) / 2.0);
    let spread = matrix.x_axis.abs() * half.x + matrix.y_axis.abs() * half.y + matrix.z_axis.abs() * half.z;
    let reach: DVec2 = spread.xy() * (1.0 + 1e-12) + pixels + at_unit_depth + marks;
    let centre = projection.pixel(projection.screen(min + half));
    let [low, high] = [centre - reach, centre + reach];
    if high.cmplt(DVec2::ZERO).any() || low.cmpgt(2.0 * projection.half_size).any() {
        return false;
    }
    let [low, high] = [low, high].map(|corner| corner.to_array().map(|pixel| pixel as usize / SIDE));
    let rows = low[1].saturating_sub(first_row)..(high[1] + 1).saturating_sub(first_row);
    layers.is_empty() || layers.iter().take(rows.end).skip(rows.start).any(|layer| layer.is_open(low[0]..high[0] + 1))
}
