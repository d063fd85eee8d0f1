//! A stroke's width on the screen.

use crate::{Curve, Stroke, Units, view::Projection};

/// Where `t` falls in a list that is spread evenly over a curve's parameter: the entry before it,
/// the one after, and the share of the way between them.
pub(crate) fn between<T: Copy>(list: &[T], curve: &Curve, t: f64) -> (T, T, f64) {
    let [_, _, ..] = list else { return (list[0], list[0], 0.0) };
    let (start, end) = curve.domain().into_inner();
    let place = ((t - start) / (end - start)).clamp(0.0, 1.0) * (list.len() - 1) as f64;
    let index = (place as usize).min(list.len() - 2);
    (list[index], list[index + 1], place - index as f64)
}

/// Pixels per unit of a stroke's width, where screen space has this w.
pub(crate) fn pixels_per_stroke_unit(projection: &Projection, stroke: &Stroke, w: f64) -> f64 {
    match stroke.units() {
        Units::Pixels => projection.scale_factor,
        Units::World => projection.pixels_per_unit / w,
    }
}

/// Half the width in pixels of a stroke, or of its crosses, at the parameter `t` and this w.
pub(crate) fn half_width(projection: &Projection, curve: &Curve, stroke: &Stroke, t: f64, w: f64) -> f64 {
    if let Some(size) = stroke.cross_size() {
        return 0.5 * f64::from(size) * projection.scale_factor;
    }
    let (before, after, share) = between(stroke.widths(), curve, t);
    0.5 * (f64::from(before) + f64::from(after - before) * share) * pixels_per_stroke_unit(projection, stroke, w)
}
