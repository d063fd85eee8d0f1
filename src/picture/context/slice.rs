//! A plane through a volume, resampled along the world's axes.

use std::{fmt, str::FromStr};

use glam::{DAffine3, DVec3, UVec2};

use crate::{
    Error, Image,
    io::{FileError, Volume},
    picture::{error::unsuited, kind::shortest},
};

const AXES: [&str; 3] = ["x", "y", "z"];
/// The most texels along a side of a slice.
const MOST_TEXELS: f64 = 4096.0;

/// A plane at right angles to one of the world's axes. It displays and parses as `z=10`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    axis: usize,
    place: f64,
}

impl Slice {
    /// The least and the greatest corner of the box that the slices of a volume lie in.
    pub fn bounds(volume: &Volume) -> [[f64; 3]; 2] {
        let Slicer { min, max, .. } = Slicer::new(volume);
        [min.into(), max.into()]
    }

    /// The three that a volume gets if it is given none.
    pub fn through_the_middle(volume: &Volume) -> [Self; 3] {
        let [min, max] = Self::bounds(volume);
        [0, 1, 2].map(|axis| Self { axis, place: min[axis].midpoint(max[axis]) })
    }

    /// It is 0, 1 or 2 for x, y or z.
    pub fn axis(self) -> usize {
        self.axis
    }

    /// Where it crosses its axis.
    pub fn place(self) -> f64 {
        self.place
    }

    /// The parallel slice at another place.
    #[must_use]
    pub fn with_place(self, place: f64) -> Self {
        Self { place, ..self }
    }
}

impl FromStr for Slice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let read = |(axis, place): (&str, &str)| -> Option<Self> {
            let axis = AXES.iter().position(|name| name.eq_ignore_ascii_case(axis.trim()))?;
            Some(Self { axis, place: place.trim().parse().ok().filter(|place: &f64| place.is_finite())? })
        };
        text.split_once('=').and_then(read).ok_or_else(|| format!("{text:?} is not an axis with a place, such as z=10"))
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", AXES[self.axis], shortest(self.place))
    }
}

/// A slice's numbers, row by row. They are NaN where a voxel is left out.
pub(super) struct Section {
    /// The corner of the first number, and the two sides from there.
    pub rectangle: [DVec3; 3],
    size: [u32; 2],
    pub numbers: Vec<f64>,
}

impl Section {
    /// Drops the empty margins, which would count in framing. One texel of them stays, for a smooth edge.
    fn cropped(self) -> Option<Self> {
        let size = UVec2::from(self.size);
        let mut min = size;
        let mut max = UVec2::ZERO;
        for (index, _) in (0_u32..).zip(&self.numbers).filter(|(_, number)| !number.is_nan()) {
            let texel = UVec2::new(index % size.x, index / size.x);
            min = min.min(texel.saturating_sub(UVec2::ONE));
            max = max.max(texel + 2).min(size);
        }
        if min.x >= max.x {
            return None;
        }
        let mut numbers: Vec<f64> = Vec::new();
        for row in self.numbers.chunks(size.x as usize).take(max.y as usize).skip(min.y as usize) {
            numbers.extend_from_slice(&row[min.x as usize..max.x as usize]);
        }
        let [corner, across, down] = self.rectangle;
        let [start, kept] = [min, max - min].map(|texels| texels.as_dvec2() / size.as_dvec2());
        let rectangle = [corner + across * start.x + down * start.y, across * kept.x, down * kept.y];
        Some(Self { rectangle, size: (max - min).into(), numbers })
    }

    pub fn image(&self, [low, high]: [f64; 2]) -> Result<Image, Error> {
        let pixel = |&number: &f64| -> [u8; 4] {
            let grey: u8 = if low == high { u8::MAX } else { (255.0 * (number - low) / (high - low)).round() as u8 };
            if number.is_nan() { [0; 4] } else { [grey, grey, grey, u8::MAX] }
        };
        Image::from_rgba(self.size, self.numbers.iter().flat_map(pixel).collect())
    }
}

pub(super) struct Slicer<'a> {
    volume: &'a Volume,
    voxel_from_world: DAffine3,
    /// The box round the volume, and the spacing of the voxels along each of the world's axes.
    min: DVec3,
    max: DVec3,
    spacing: DVec3,
}

impl<'a> Slicer<'a> {
    pub fn new(volume: &'a Volume) -> Self {
        let rows = volume.world_from_voxel();
        let world_from_voxel = DAffine3::from_cols_array_2d(&std::array::from_fn(|column| rows.map(|row| row[column])));
        let size = DVec3::from(volume.size().map(|side| side as f64));
        let centre = world_from_voxel.transform_point3((size - 1.0) / 2.0);
        let half = world_from_voxel.matrix3.abs() * size / 2.0;
        let voxel_from_world = world_from_voxel.inverse();
        let spacing = DVec3::from([0, 1, 2].map(|axis| voxel_from_world.matrix3.col(axis).length().recip()));
        Self { volume, voxel_from_world, min: centre - half, max: centre + half, spacing }
    }

    /// `None` if all its voxels are left out.
    pub fn section(&self, slice @ Slice { axis, place }: Slice) -> Result<Option<Section>, FileError> {
        if !(self.min[axis]..=self.max[axis]).contains(&place) {
            let [low, high] = [self.min[axis], self.max[axis]].map(|end| end as f32);
            return Err(unsuited("slice", format!("{slice} lies outside the volume, which runs from {low} to {high}")));
        }
        let extent = self.max - self.min;
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        let size = others.map(|other| (extent[other] / self.spacing[other]).round().clamp(1.0, MOST_TEXELS) as u32);
        let [across, down] = others.map(|other| DVec3::AXES[other] * extent);
        let mut corner = self.min;
        corner[axis] = place;
        let share = |texel: u32, count: u32| (f64::from(texel) + 0.5) / f64::from(count);
        let texels =
            (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| across * share(x, size[0]) + down * share(y, size[1])));
        let numbers: Vec<f64> = texels.map(|offset| self.at(corner + offset)).collect();
        Ok(Section { rectangle: [corner, across, down], size, numbers }.cropped())
    }

    /// It is trilinear among the voxels that are not left out, and NaN if the nearest is.
    fn at(&self, point: DVec3) -> f64 {
        let place = self.voxel_from_world.transform_point3(point);
        let voxel = |indices: DVec3| -> Option<f64> {
            let number = (indices.min_element() >= 0.0)
                .then(|| self.volume.value(indices.to_array().map(|index| index as usize)));
            number.filter(|&number| number != 0.0 && number.is_finite())
        };
        if voxel((place + 0.5).floor()).is_none() {
            return f64::NAN;
        }
        let mut sum = 0.0;
        let mut weights = 0.0;
        for corner in 0..8 {
            let indices = place.floor() + DVec3::from([0, 1, 2].map(|axis| f64::from(corner >> axis & 1)));
            if let Some(number) = voxel(indices) {
                let weight = (1.0 - (indices - place).abs()).element_product();
                sum += weight * number;
                weights += weight;
            }
        }
        sum / weights
    }
}
