//! The attachments of the pass that is drawn into.

use crate::DepthDirection;

/// The colour format, sample count and depth buffer of the passes that a
/// [`Renderer`](super::Renderer) draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Target {
    pub(super) format: wgpu::TextureFormat,
    pub(super) sample_count: u32,
    pub(super) depth_format: Option<wgpu::TextureFormat>,
    pub(super) depth_direction: DepthDirection,
    pub(super) depth_writes: bool,
    pub(super) linear: bool,
}

impl Target {
    /// One sample per pixel, and no depth buffer. Colours are blended premultiplied.
    ///
    /// sRGB and float formats get linear light. Other formats get sRGB values, as egui's and a
    /// browser's do.
    pub fn new(format: wgpu::TextureFormat) -> Self {
        use wgpu::TextureFormat::{R16Float, R32Float, Rg11b10Ufloat, Rg16Float, Rg32Float, Rgba16Float, Rgba32Float};
        let float =
            matches!(format, R16Float | Rg16Float | Rgba16Float | R32Float | Rg32Float | Rgba32Float | Rg11b10Ufloat);
        Self {
            format,
            sample_count: 1,
            depth_format: None,
            depth_direction: DepthDirection::Standard,
            depth_writes: true,
            linear: float || format.is_srgb(),
        }
    }

    /// Sets the samples per pixel.
    pub fn with_sample_count(self, sample_count: u32) -> Self {
        Self { sample_count, ..self }
    }

    /// Sets the depth buffer. All strokes test it, and the solid parts of opaque ones write it.
    ///
    /// splinecast's own cameras follow the direction; a host's matrix has to agree with it.
    pub fn with_depth(self, format: wgpu::TextureFormat, direction: DepthDirection) -> Self {
        Self { depth_format: Some(format), depth_direction: direction, ..self }
    }

    /// Sets whether strokes write depth. Without, the depth buffer may be read-only, and drawing
    /// is faster, but strokes do not hide each other.
    pub fn with_depth_writes(self, depth_writes: bool) -> Self {
        Self { depth_writes, ..self }
    }

    /// Sets whether the target holds linear light, where its format does not say so.
    pub fn with_linear_light(self, linear: bool) -> Self {
        Self { linear, ..self }
    }
}
