//! Turns a rasteriser's pixels in f32 into a picture's bytes.

use glam::Vec4;

use crate::Color;

pub(crate) fn premultiplied(color: Color) -> Vec4 {
    let straight = Vec4::from(color.to_array().map(f32::from)) / 255.0;
    (straight * straight.w).with_w(straight.w)
}

/// Puts one premultiplied colour over another, and rounds the result to straight alpha.
#[inline]
pub(crate) fn rounded(color: Vec4, under: Vec4) -> [u8; 4] {
    let pixel = color + under * (1.0 - color.w);
    ((pixel / pixel.w.max(1e-20)).with_w(pixel.w) * 255.0 + 0.5).to_array().map(|level| level as u8)
}
