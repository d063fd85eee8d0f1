//! A grid of voxels in the world, and whether a curve passes through those that are not 0.

use std::{
    fmt,
    fs::File,
    io::{BufRead, BufReader},
    path::Path,
    sync::Arc,
};

use glam::{DAffine3, DVec3};

use super::{
    error::{FileError, Result, unsupported, within},
    nifti::{self, Nifti},
    numbers::Numbers,
    originals,
};
use crate::{Curve, Family};

const MAX_BYTES: usize = 1 << 30;
/// A spline is followed to this share of a voxel.
const TOLERANCE: f64 = 1e-3;

/// A NIfTI volume: a mask to select curves with, or an anatomy to draw them in. Clones share the voxels.
#[derive(Clone)]
pub struct Volume {
    size: [usize; 3],
    world_from_voxel: DAffine3,
    /// In these coordinates the voxel (i, j, k) is the unit cube from that corner on.
    grid_from_world: DAffine3,
    voxels: Arc<Numbers<'static>>,
    /// The slope and the intercept.
    scaling: [f64; 2],
    /// The first and the last voxel of the box round those that are not 0.
    filled: Option<[DVec3; 2]>,
}

impl Volume {
    /// Reads a `.nii` or `.nii.gz` file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let read = || Self::read(BufReader::new(File::open(&path)?));
        read().inspect(|_| originals::protect(&path)).map_err(|error| error.in_file(&path))
    }

    /// Reads the content of such a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        Self::read(bytes)
    }

    fn read(stream: impl BufRead) -> Result<Self> {
        let file = Nifti::read(nifti::unpacked(stream)?)?;
        if file.frames() > 1 {
            return Err(unsupported(format!("the file holds {} volumes: save the one that is meant", file.frames())));
        }
        let size = file.size();
        let kind = file.number_type()?;
        let length = size.into_iter().fold(kind.size(), usize::saturating_mul);
        within(MAX_BYTES, "bytes of voxels", length)?;
        let world_from_voxel = file.world_from_voxel()?;
        let mut volume = Self {
            size,
            world_from_voxel,
            grid_from_world: DAffine3::from_translation(DVec3::splat(0.5)) * world_from_voxel.inverse(),
            scaling: file.scaling(),
            voxels: Arc::new(Numbers { kind, big_endian: file.is_big_endian(), bytes: file.voxels(length)?.into() }),
            filled: None,
        };
        volume.filled = volume.filled_box();
        Ok(volume)
    }

    /// The number of voxels along each of its axes.
    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    /// The rows of the matrix that takes `[i, j, k, 1]` to that voxel's centre in the world.
    pub fn world_from_voxel(&self) -> [[f64; 4]; 3] {
        let columns = self.world_from_voxel.to_cols_array_2d();
        std::array::from_fn(|row| columns.map(|column| column[row]))
    }

    /// A voxel's number, scaled as the header says. It is NaN outside the volume.
    #[inline]
    pub fn value(&self, [i, j, k]: [usize; 3]) -> f64 {
        let [width, height, depth] = self.size;
        if i >= width || j >= height || k >= depth {
            return f64::NAN;
        }
        self.voxels.get(i + width * (j + height * k)) * self.scaling[0] + self.scaling[1]
    }

    /// Whether a curve passes through a voxel that is neither 0 nor NaN, even between its points.
    ///
    /// The curve's first three axes count, and those that it lacks are 0.
    pub fn is_crossed_by(&self, curve: &Curve) -> bool {
        curve.pieces().iter().any(|piece| {
            if piece.family() == Family::Polyline {
                let points = piece.positions().chain(piece.positions().take(piece.is_closed().into()));
                return self.is_crossed_along(points.map(DVec3::from));
            }
            let bounds = piece.bounds();
            let extent = DVec3::from(bounds.max().xyz()).abs().max(DVec3::from(bounds.min().xyz()).abs()).max_element();
            let voxel = (0..3).map(|axis| self.world_from_voxel.matrix3.col(axis).length()).fold(f64::MAX, f64::min);
            // The second bound keeps a vast curve from needing more vertices than flattening allows.
            let Ok(mut lines) = piece.lines((TOLERANCE * voxel).max(1e-8 * extent)) else { return false };
            let start = DVec3::from(piece.point(*piece.domain().start()).xyz());
            self.is_crossed_along([start].into_iter())
                || lines.any(|line| self.is_crossed_along(line.iter().map(|point| point.xyz().into())))
        })
    }

    fn is_crossed_along(&self, points: impl Iterator<Item = DVec3>) -> bool {
        let Some(filled) = self.filled else { return false };
        let mut previous: Option<DVec3> = None;
        points.map(|point| self.grid_from_world.transform_point3(point)).any(|end| {
            let start = previous.replace(end).unwrap_or(end);
            self.is_crossed_between(start, end, filled)
        })
    }

    /// Visits each voxel of a line in grid coordinates, as Amanatides and Woo's traversal does.
    fn is_crossed_between(&self, start: DVec3, end: DVec3, [first, last]: [DVec3; 2]) -> bool {
        if start.max(end).cmplt(first).any() || start.min(end).cmpge(last + 1.0).any() {
            return false;
        }
        let step = end - start;
        let is_still = step.cmpeq(DVec3::ZERO);
        let time_to = |planes: DVec3, still: f64| DVec3::select(is_still, DVec3::splat(still), (planes - start) / step);
        let is_rising = step.cmpgt(DVec3::ZERO);
        let enters = time_to(DVec3::select(is_rising, first, last + 1.0), 0.0).max_element().max(0.0);
        let leaves = time_to(DVec3::select(is_rising, last + 1.0, first), 1.0).min_element().min(1.0);
        let is_inside = enters <= leaves;
        if !is_inside {
            return false;
        }
        let mut voxel = (start + step * enters).floor().max(first).min(last);
        while voxel.cmpge(first).all() && voxel.cmple(last).all() {
            if self.is_filled(voxel.to_array().map(|index| index as usize)) {
                return true;
            }
            let exits = time_to(DVec3::select(is_rising, voxel + 1.0, voxel), f64::INFINITY);
            let axis = exits.min_position();
            let goes_on = exits[axis] < leaves;
            if !goes_on {
                break;
            }
            voxel[axis] += step[axis].signum();
        }
        false
    }

    fn is_filled(&self, voxel: [usize; 3]) -> bool {
        self.value(voxel).abs() > 0.0
    }

    fn filled_box(&self) -> Option<[DVec3; 2]> {
        let [width, height, depth] = self.size;
        let rows = (0..depth).flat_map(|k| (0..height).map(move |j| [j, k]));
        let ends = rows.filter_map(|[j, k]| {
            let first = (0..width).find(|&i| self.is_filled([i, j, k]))?;
            let last = (0..width).rfind(|&i| self.is_filled([i, j, k]))?;
            Some([first, last].map(|i| DVec3::new(i as f64, j as f64, k as f64)))
        });
        ends.reduce(|all, row| [all[0].min(row[0]), all[1].max(row[1])])
    }
}

impl fmt::Debug for Volume {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Volume");
        fields.field("size", &self.size).field("world_from_voxel", &self.world_from_voxel()).finish_non_exhaustive()
    }
}
