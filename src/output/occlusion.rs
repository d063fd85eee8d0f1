//! Darkens what lies deep among other strokes. shaders/resolve/occlusion.wesl does the same in a host's frame.
//!
//! Ever coarser grids hold how much paint each cell has, and the mean and variance of its nearness. From
//! those, Chebyshev's bound tells how much of a cell lies in front of a pixel. Nothing is sampled, so there
//! is no noise; the background has no paint, and what is far in front counts for little, so there are no halos.

use glam::{Vec3, Vec4};

use super::resolve::{premultiplied, rounded};
use crate::{
    Color, Error,
    platform::threads::prelude::*,
    stroke::layout::{
        FAINT, HAIR_SCATTERING, OCCLUSION_GAIN, OCCLUSION_GROWTH, OCCLUSION_LEVELS, OCCLUSION_REACH,
        OCCLUSION_SOFTNESS, RasterFrame, SHADING_HAIR,
    },
};

/// The finest grid has about the square of this many cells.
const FINEST_CELLS: f32 = 384.0;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(crate) struct Painted {
    /// Premultiplied.
    pub color: [f32; 4],
    /// The mean of its paint.
    pub nearness: f32,
}

/// The side in pixels of each grid's cells, and how many it has across and down.
pub(crate) fn grids(size: [u32; 2]) -> [(f32, [u32; 2]); OCCLUSION_LEVELS as usize] {
    let finest = ((size[0] as f32 * size[1] as f32).sqrt() / FINEST_CELLS).max(1.0);
    std::array::from_fn(|level| {
        let side = finest * (1 << level) as f32;
        (side, size.map(|pixels| (pixels as f32 / side).ceil() as u32))
    })
}

struct Grid {
    side: f32,
    weight: f32,
    size: [u32; 2],
    /// The share that is painted, and the mean and the variance of its nearness.
    cells: Vec<Vec3>,
}

/// Blurs a finer grid with a tent that reaches `step` of its cells each way.
fn reduced(finer: impl Fn(usize) -> Vec3 + Sync, [width, height]: [u32; 2], step: f32, size: [u32; 2]) -> Vec<Vec3> {
    let taps = |cell: u32, count: u32| -> Vec<(usize, f32)> {
        let middle = (cell as f32 + 0.5) * step - 0.5;
        let within = (middle - step + 1.0).max(0.0) as usize..((middle + step + 1.0) as usize).min(count as usize);
        within.map(|at| (at, (1.0 - (at as f32 - middle).abs() / step).max(0.0))).collect()
    };
    let columns: Vec<Vec<(usize, f32)>> = (0..size[0]).map(|x| taps(x, width)).collect();
    let row = |y: u32| -> Vec<Vec3> {
        let rows = taps(y, height);
        let cell = |columns: &Vec<(usize, f32)>| -> Vec3 {
            // Sums from the first nearness keep their precision.
            let (mut area, mut paint, mut sum, mut squares, mut first) = (0.0_f32, 0.0_f32, 0.0_f32, 0.0_f32, 0.0_f32);
            for &(y, down) in &rows {
                for &(x, across) in columns {
                    let from = finer(y * width as usize + x);
                    first = if paint == 0.0 { from.y } else { first };
                    let (weight, offset) = (down * across * from.x, from.y - first);
                    (area, paint) = (area + down * across, paint + weight);
                    (sum, squares) = (sum + weight * offset, squares + weight * (offset * offset + from.z));
                }
            }
            let (mean, square) = (sum / paint.max(1e-20), squares / paint.max(1e-20));
            Vec3::new(paint / area.max(1e-20), first + mean, (square - mean * mean).max(0.0))
        };
        columns.iter().map(cell).collect()
    };
    (0..size[1]).into_par_iter().flat_map_iter(row).collect()
}

fn pyramid(pixels: &[Painted], size: [u32; 2]) -> Vec<Grid> {
    let of_pixel = |index: usize| -> Vec3 {
        let Painted { color: [.., alpha], nearness } = pixels[index];
        if alpha >= FAINT { Vec3::new(alpha, nearness, 0.0) } else { Vec3::ZERO }
    };
    let mut pyramid: Vec<Grid> = Vec::new();
    for (side, own_size) in grids(size) {
        let cells: Vec<Vec3> = match pyramid.last() {
            None => reduced(of_pixel, size, side, own_size),
            Some(finer) => reduced(|index| finer.cells[index], finer.size, 2.0, own_size),
        };
        pyramid.push(Grid { side, weight: 1.0 + OCCLUSION_GROWTH * pyramid.len() as f32, size: own_size, cells });
    }
    pyramid
}

/// The two cells whose middles lie round a pixel's along one axis, and the share of the second.
#[inline]
fn between(pixel: usize, side: f32, count: u32) -> ([usize; 2], f32) {
    let place = ((pixel as f32 + 0.5) / side - 0.5).max(0.0);
    let cell = place as usize;
    ([cell, cell + 1].map(|cell| cell.min(count as usize - 1)), place - cell as f32)
}

/// Adds to each pixel of a row how much of this grid's paint round it lies in front of it.
fn add_cover(grid: &Grid, y: usize, row: &[Painted], frame: &RasterFrame, covers: &mut [f32]) {
    let (rows, down) = between(y, grid.side, grid.size[1]);
    let [above, below] = rows.map(|y| &grid.cells[y * grid.size[0] as usize..]);
    let (mut held, mut around): ([usize; 2], [Vec4; 3]) = ([usize::MAX; 2], [Vec4::ZERO; 3]);
    for (x, (pixel, cover)) in row.iter().zip(covers).enumerate().filter(|(_, (pixel, _))| pixel.color[3] >= FAINT) {
        let (columns @ [left, right], across) = between(x, grid.side, grid.size[0]);
        if columns != held {
            let [a, b, c, d] = [above[left], above[right], below[left], below[right]];
            (held, around) = (columns, [0, 1, 2].map(|field| Vec4::new(a[field], b[field], c[field], d[field])));
            around[0] *= Vec4::new(1.0 - down, 1.0 - down, down, down);
        }
        // Depths are in cells.
        let scale = 1.0 / (grid.side * (pixel.nearness * frame.per_pixel[0] + frame.per_pixel[1]));
        let ([paint, mean, variance], sides) = (around, Vec4::new(1.0 - across, across, 1.0 - across, across));
        // The cells are blended before the test, so that an even slope has nothing in front of it.
        let (weights, offsets) = (paint * sides, (mean - pixel.nearness) * scale);
        let (paint, squares) = (weights.element_sum(), offsets * offsets + variance * scale * scale);
        let (front, square) =
            (weights.dot(offsets).max(0.0) / paint.max(1e-20), weights.dot(squares) / paint.max(1e-20));
        let fading = square * (1.0 / (OCCLUSION_REACH * OCCLUSION_REACH)) + 1.0;
        *cover += grid.weight * paint * front * front / ((square + OCCLUSION_SOFTNESS * OCCLUSION_SOFTNESS) * fading);
    }
}

/// Four bytes per pixel, over the background.
pub(crate) fn occluded(
    pixels: &[Painted],
    size: [u32; 2],
    frame: &RasterFrame,
    strength: f32,
    background: Color,
) -> Result<Vec<u8>, Error> {
    let mut bytes: Vec<u8> = super::memory::zeroed(4 * pixels.len())?;
    let (pyramid, width, under) = (pyramid(pixels, size), size[0] as usize, premultiplied(background));
    let rows = bytes.as_chunks_mut::<4>().0.par_chunks_mut(width).zip(pixels.par_chunks(width));
    rows.enumerate().for_each(|(y, (to, row))| {
        let mut covers: Vec<f32> = vec![0.0; width];
        pyramid.iter().for_each(|grid| add_cover(grid, y, row, frame, &mut covers));
        for ((to, pixel), cover) in to.iter_mut().zip(row).zip(covers) {
            let color = Vec4::from(pixel.color);
            let mut shade = Vec3::splat(OCCLUSION_GAIN * strength * cover * (1.0 + cover));
            if frame.shading == SHADING_HAIR {
                shade *= 1.0 - HAIR_SCATTERING * (color.truncate() / color.w.max(FAINT)).min(Vec3::ONE).map(f32::sqrt);
            }
            *to = rounded(color / (shade + 1.0).extend(1.0), under);
        }
    });
    Ok(bytes)
}
