//! Pictures in memory, and comparing them.

use std::fmt;

use crate::{Color, CurveError, Error, Viewport, scene::error::require};

/// A picture of 8-bit sRGB pixels with straight alpha, row by row from the top left.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    size: [u32; 2],
    data: Vec<u8>,
}

/// Where two pictures differ. It displays as one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ImageDifference {
    pixel_count: u64,
    worst: u8,
    worst_pixel: Option<[u32; 2]>,
}

impl Image {
    /// The most pixels of a picture that is rendered: 1 GiB.
    pub const MAX_PIXELS: u64 = 1 << 28;

    /// A picture from four bytes per pixel: red, green, blue and alpha.
    pub fn from_rgba(size: [u32; 2], data: Vec<u8>) -> Result<Self, Error> {
        Viewport::new(size).validate()?;
        let expected = (4 * u64::from(size[0]) * u64::from(size[1])).try_into().unwrap_or(usize::MAX);
        if data.len() != expected {
            return Err(CurveError::WrongCount { what: "bytes of pixels", expected, found: data.len() }.into());
        }
        Ok(Self { size, data })
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The pixel `x` from the left and `y` from the top.
    ///
    /// # Panics
    ///
    /// If it lies outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Color {
        assert!(x < self.size[0] && y < self.size[1], "pixel ({x}, {y}) lies outside a picture of {:?}", self.size);
        self.data.as_chunks::<4>().0[y as usize * self.size[0] as usize + x as usize].into()
    }

    /// Four bytes per pixel.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// Four bytes per pixel, without a copy.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }

    /// Blends a picture of the same size over this one.
    pub fn with_overlay(mut self, top: &Self) -> Result<Self, Error> {
        require(top.size == self.size, "the overlay's width", top.size[0], "the picture's, and so must its height")?;
        for (below, above) in self.data.as_chunks_mut::<4>().0.iter_mut().zip(top.data.as_chunks::<4>().0) {
            if above[3] > 0 {
                let upper = f32::from(above[3]) / 255.0;
                let lower = f32::from(below[3]) / 255.0 * (1.0 - upper);
                let mix = |i: usize| (f32::from(above[i]) * upper + f32::from(below[i]) * lower) / (upper + lower);
                *below = [mix(0), mix(1), mix(2), 255.0 * (upper + lower)].map(|channel| channel.round() as u8);
            }
        }
        Ok(self)
    }

    /// Compares two pictures pixel by pixel, forgiving anti-aliasing but not a missing thin line.
    ///
    /// A pixel differs where a channel is more than `tolerance` (of 255) outside the range that
    /// the other picture has there and in the eight pixels round it. That forgives an edge that
    /// has moved by up to a pixel. Channels are weighted by alpha, and if the sizes disagree,
    /// every pixel differs. About 64 suits pictures from different back ends.
    pub fn compare(&self, other: &Self, tolerance: u8) -> ImageDifference {
        if self.size != other.size {
            let pixel_count = self.data.len().max(other.data.len()) as u64 / 4;
            return ImageDifference { pixel_count, worst: u8::MAX, worst_pixel: Some([0, 0]) };
        }
        let mut difference = ImageDifference::default();
        for (x, y) in (0..self.size[1]).flat_map(|y| (0..self.size[0]).map(move |x| (x, y))) {
            if self.pixel(x, y) == other.pixel(x, y) {
                continue;
            }
            let excess = self.excess_over(other, x, y).max(other.excess_over(self, x, y));
            difference.pixel_count += u64::from(excess > tolerance);
            if excess > difference.worst {
                (difference.worst, difference.worst_pixel) = (excess, Some([x, y]));
            }
        }
        difference
    }

    #[cfg(feature = "raster")]
    pub(crate) fn set_pixel(&mut self, x: u32, y: u32, color: Color) {
        self.data.as_chunks_mut::<4>().0[y as usize * self.size[0] as usize + x as usize] = color.to_array();
    }

    fn premultiplied(&self, x: u32, y: u32) -> [u8; 4] {
        let [red, green, blue, alpha] = self.pixel(x, y).to_array();
        [red, green, blue, u8::MAX].map(|channel| ((u32::from(channel) * u32::from(alpha) + 127) / 255) as u8)
    }

    /// How far a pixel lies outside the range of the same neighbourhood of `other`.
    fn excess_over(&self, other: &Self, x: u32, y: u32) -> u8 {
        let around = |at: u32, side: u32| at.saturating_sub(1)..(at + 2).min(side);
        let (mut least, mut most) = ([u8::MAX; 4], [0; 4]);
        for (x, y) in around(y, self.size[1]).flat_map(|y| around(x, self.size[0]).map(move |x| (x, y))) {
            for (i, channel) in other.premultiplied(x, y).into_iter().enumerate() {
                (least[i], most[i]) = (least[i].min(channel), most[i].max(channel));
            }
        }
        let own = self.premultiplied(x, y);
        (0..4).map(|i| own[i].abs_diff(own[i].clamp(least[i], most[i]))).fold(0, u8::max)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Image").field("size", &self.size).finish_non_exhaustive()
    }
}

impl ImageDifference {
    /// Whether no pixel differs by more than the tolerance.
    pub fn is_match(&self) -> bool {
        self.pixel_count == 0
    }

    /// The number of pixels that differ by more than the tolerance.
    pub fn pixel_count(&self) -> u64 {
        self.pixel_count
    }

    /// The least tolerance at which pictures of one size match.
    pub fn worst(&self) -> u8 {
        self.worst
    }

    /// Where they differ most, if anywhere.
    pub fn worst_pixel(&self) -> Option<[u32; 2]> {
        self.worst_pixel
    }
}

impl fmt::Display for ImageDifference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} pixels differ", self.pixel_count)?;
        self.worst_pixel.map_or(Ok(()), |[x, y]| write!(formatter, "; the worst by {} at ({x}, {y})", self.worst))
    }
}
