//! What a back end hands over.

#[cfg(any(feature = "gpu", feature = "raster"))]
use super::density::{Ink, shown};
use super::image::Image;
use crate::{DrawOptions, Error, Viewport};

#[cfg_attr(not(any(feature = "gpu", feature = "raster")), allow(dead_code))]
pub(crate) enum Drawn {
    /// Four bytes per pixel.
    Bytes(Vec<u8>),
    /// If the options ask for a density.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    Ink(Vec<Ink>),
    /// If the options have a floor.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    #[cfg_attr(not(all(feature = "io", feature = "raster")), allow(dead_code))]
    Painted(Vec<super::occlusion::Painted>),
}

impl Drawn {
    #[cfg_attr(not(any(feature = "gpu", feature = "raster")), allow(unused_variables))]
    pub fn into_image(self, viewport: Viewport, options: &DrawOptions) -> Result<Image, Error> {
        match self {
            Self::Bytes(bytes) => Image::from_rgba(viewport.size, bytes),
            #[cfg(any(feature = "gpu", feature = "raster"))]
            Self::Ink(pixels) => shown(&pixels, viewport, options),
            #[cfg(any(feature = "gpu", feature = "raster"))]
            Self::Painted(_) => unreachable!("whoever sets a floor resolves the picture"),
        }
    }

    pub fn into_sums(self) -> Result<Vec<f32>, Error> {
        match self {
            #[cfg(any(feature = "gpu", feature = "raster"))]
            Self::Ink(pixels) => {
                let mut sums: Vec<f32> = super::memory::reserved(pixels.len())?;
                sums.extend(pixels.iter().map(|ink| ink.sum));
                Ok(sums)
            }
            _ => unreachable!("a density is drawn as ink"),
        }
    }
}
