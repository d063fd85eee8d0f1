//! A surface's triangles on the screen: clipped, ready to be filled row by row, and shaded.

use glam::{DVec2, DVec3, DVec4, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use super::{
    surface::{Finish, Surface},
    texture::Texture,
};
use crate::{
    output::resolve::premultiplied, platform::threads::prelude::*, stroke::layout::RasterFrame, view::Projection,
};

/// The four samples lie on a rotated grid in their pixel, so that nearly level edges get four shades.
const SAMPLE_X: DVec4 = DVec4::new(0.375, 0.875, 0.625, 0.125);
const SAMPLE_Y: DVec4 = DVec4::new(0.125, 0.375, 0.875, 0.625);
/// A slope counts for at most so many pixels of depth to one across, or strokes would show through outlines.
const STEEPEST: f64 = 4.0;
/// The triangles that one thread sets up at a time.
const RUN: usize = 2048;

pub(super) struct Setup<'a> {
    pub projection: &'a Projection,
    pub frame: &'a RasterFrame,
    pub size: [usize; 2],
    /// How far strokes reach from their curves, in pixels.
    pub reach: f64,
}

/// A corner before the division by w.
#[derive(Clone, Copy)]
struct Corner {
    point: DVec3,
    screen: DVec4,
    attribute: Vec3,
}

#[derive(Clone, Copy)]
pub(super) enum Shader<'a> {
    /// Its attribute is the normal, in the picture's axes.
    Lit {
        color: Vec3,
        /// The binary logarithm of the share that it lets through head on.
        log_clearness: f32,
    },
    Textured {
        texture: &'a Texture,
        level: usize,
    },
}

pub(super) struct Triangle<'a> {
    pub shader: Shader<'a>,
    /// They run from the top down.
    corners: [DVec2; 3],
    /// The change in x for each row: from the first corner to the second and to the third, and from the second on.
    slopes: [f64; 3],
    /// Its dot product with (x, y, 1) is the nearness.
    nearness: DVec3,
    /// Each corner's weight is linear in the offset from the pixel `min`. These are the rates along x and y, and
    /// the weights there.
    weights: [Vec4; 3],
    /// Each corner's attribute and 1, over its w.
    attributes: [Vec4; 3],
    /// The first pixel of its box, and the one past the last.
    pub min: [u32; 2],
    pub max: [u32; 2],
}

/// A triangle's part of one row of pixels. Each lane stands for one of the samples.
pub(super) struct Span {
    /// A sample is inside if its pixel's x is at least `left`, and less than `right`.
    pub left: Vec4,
    pub right: Vec4,
    /// The pixels that may have such a sample.
    pub start: usize,
    pub end: usize,
    /// The nearness in the first of them, and its change to the next.
    pub nearness: Vec4,
    pub step: f32,
}

impl Setup<'_> {
    /// Those that are in view, in runs.
    pub fn triangles<'s>(&self, surface: &'s Surface) -> Vec<Vec<Triangle<'s>>> {
        let Projection { near, far, .. } = *self.projection;
        let RasterFrame { right, down, toward, .. } = *self.frame;
        let corner = |(index, attribute): (usize, Vec3)| {
            let point = surface.shape.points[index];
            let attribute: Vec3 = match surface.finish {
                Finish::Lit(_) => [right, down, toward].map(|axis| attribute.dot(axis.into())).into(),
                Finish::Textured(_) => attribute,
            };
            Corner { point, screen: self.projection.screen(point), attribute }
        };
        let set_up = |run: &[[(usize, Vec3); 3]]| -> Vec<Triangle<'s>> {
            let mut triangles: Vec<Triangle<'s>> = Vec::with_capacity(run.len());
            let mut add = |corners: [Corner; 3]| triangles.extend(self.triangle(&surface.finish, corners));
            for corners in run.iter().map(|corners| corners.map(corner)) {
                if corners.iter().all(|corner| self.projection.is_in_depth(corner.screen)) {
                    add(corners);
                } else {
                    let polygon = clipped(&clipped(&corners, -near, 1.0), far, -1.0);
                    polygon.windows(2).skip(1).for_each(|pair| add([polygon[0], pair[0], pair[1]]));
                }
            }
            triangles
        };
        surface.shape.triangles.par_chunks(RUN).map(set_up).collect()
    }

    fn triangle<'s>(&self, finish: &'s Finish, corners: [Corner; 3]) -> Option<Triangle<'s>> {
        let pixels @ [a, b, c] = corners.map(|corner| self.projection.pixel(corner.screen));
        let size = DVec2::from(self.size.map(|side| side as f64));
        let min = a.min(b).min(c).clamp(DVec2::ZERO, size).as_uvec2();
        let max = (a.max(b).max(c) + 1.0).clamp(DVec2::ZERO, size).as_uvec2();
        let area = (b - a).perp_dot(c - a);
        if !(min.cmplt(max).all() && area.abs() > 1e-9) {
            return None;
        }
        let weights = [[b, c], [c, a], [a, b]].map(|[from, to]| (to - from).perp().extend(from.perp_dot(to)) / area);
        let at_corners = [0, 1, 2].map(|index| self.nearness(&corners[index], pixels[index]));
        let mut nearness: DVec3 = (0..3).map(|index| weights[index] * at_corners[index]).sum();
        if self.frame.has_depth() {
            // A stroke is level across its width, so a slanting surface must give way to those that lie on it.
            let [per_nearness, constant] = self.frame.per_pixel.map(f64::from);
            let step = per_nearness * at_corners.into_iter().fold(f64::MAX, f64::min) + constant;
            let steepest: f64 = if matches!(finish, Finish::Lit(_)) { STEEPEST * step } else { f64::MAX };
            nearness.z -= self.reach * nearness.xy().length().min(steepest);
        }
        let [first, second, third] = corners.map(|corner| corner.attribute.xy());
        let shader = match finish {
            Finish::Lit(color) => Shader::Lit {
                color: premultiplied(color.with_alpha(1.0)).xyz(),
                log_clearness: (1.0 - color.alpha()).log2(),
            },
            Finish::Textured(texture) => {
                let share = ((second - first).perp_dot(third - first) / area as f32).abs();
                Shader::Textured { texture, level: texture.level_for(share) }
            }
        };
        let per_corner = |part: DVec3| DVec3::from(weights.map(|row| row.dot(part))).as_vec3().extend(0.0);
        let sorted @ [top, middle, bottom] = downwards(pixels);
        Some(Triangle {
            shader,
            corners: sorted,
            slopes: [middle - top, bottom - top, bottom - middle].map(|edge| edge.x / edge.y),
            nearness,
            weights: [DVec3::X, DVec3::Y, (min.as_dvec2() + 0.5).extend(1.0)].map(per_corner),
            attributes: corners
                .map(|corner| corner.attribute.extend(1.0) * (corners[0].screen.w / corner.screen.w) as f32),
            min: min.into(),
            max: max.into(),
        })
    }

    /// It is as the back ends measure it. In a flat view it only orders the surfaces, and is their z.
    fn nearness(&self, corner: &Corner, pixel: DVec2) -> f64 {
        let plane = Vec4::from(self.frame.depth_plane).as_dvec4();
        let depth = self.projection.clip_z.dot((corner.point - self.projection.origin).extend(1.0)) / corner.screen.w;
        if self.frame.has_depth() { (depth - plane.xy().dot(pixel) - plane.w) / plane.z } else { corner.point.z }
    }
}

impl Triangle<'_> {
    /// Two triangles compute their shared edge from the same end, so each sample falls in exactly one of them.
    #[inline]
    pub fn span(&self, y: u32) -> Span {
        let [top, middle, bottom] = self.corners;
        let heights = SAMPLE_Y + f64::from(y);
        let along = |from: DVec2, slope: f64| (heights - from.y) * slope + from.x - SAMPLE_X;
        let is_above = |corner: DVec2| heights.cmplt(DVec4::splat(corner.y));
        let long = along(top, self.slopes[1]);
        let short = DVec4::select(is_above(middle), along(top, self.slopes[0]), along(middle, self.slopes[2]));
        let is_crossed = is_above(bottom) & !is_above(top);
        let left = DVec4::select(is_crossed, long.min(short), DVec4::INFINITY).as_vec4();
        let right = DVec4::select(is_crossed, long.max(short), DVec4::NEG_INFINITY).as_vec4();
        let start = (left.min_element() as u32).clamp(self.min[0], self.max[0]);
        let end = ((right.max_element() + 1.0) as u32).clamp(start, self.max[0]);
        let DVec3 { x: across, y: down, z: constant } = self.nearness;
        let nearness = (SAMPLE_X + f64::from(start)) * across + heights * down + constant;
        Span {
            left,
            right,
            start: start as usize,
            end: end as usize,
            nearness: nearness.as_vec4(),
            step: across as f32,
        }
    }

    /// The premultiplied colour at a pixel's centre, or near it if that lies outside.
    #[inline]
    pub fn shade(&self, x: usize, y: u32, light: Vec3) -> Vec4 {
        let [across, down, at_min] = self.weights;
        let offset = [x as u32 - self.min[0], y - self.min[1]].map(|offset| offset as f32);
        let weights = (across * offset[0] + down * offset[1] + at_min).max(Vec4::ZERO);
        let sum = self.attributes[0] * weights.x + self.attributes[1] * weights.y + self.attributes[2] * weights.z;
        match self.shader {
            Shader::Textured { texture, level } => texture.at(level, sum.xy() / sum.w),
            Shader::Lit { color, log_clearness } => {
                // Both sides are lit, by the light and a little from the eye.
                let normal = sum.xyz().normalize_or(Vec3::Z) * sum.z.signum();
                let gain = 0.3 + 0.5 * normal.dot(light).max(0.0) + 0.28 * normal.z;
                // A ray passes through more glass where it slants, which shows the outline.
                let clearness =
                    if log_clearness.is_finite() { (log_clearness / normal.z.max(0.3)).exp2() } else { 0.0 };
                (color * gain).min(Vec3::ONE).extend(1.0) * (1.0 - clearness)
            }
        }
    }
}

fn downwards(mut corners: [DVec2; 3]) -> [DVec2; 3] {
    for [upper, lower] in [[0, 1], [1, 2], [0, 1]] {
        if corners[lower].y < corners[upper].y {
            corners.swap(upper, lower);
        }
    }
    corners
}

/// The part of a polygon where `offset + sign * depth` is not negative.
fn clipped(polygon: &[Corner], offset: f64, sign: f64) -> Vec<Corner> {
    let mut kept: Vec<Corner> = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|corner| offset + sign * corner.screen.z);
        kept.extend((start >= 0.0).then_some(*from));
        if (start >= 0.0) != (end >= 0.0) {
            let share = start / (start - end);
            kept.push(Corner {
                point: from.point.lerp(to.point, share),
                screen: from.screen.lerp(to.screen, share),
                attribute: from.attribute.lerp(to.attribute, share as f32),
            });
        }
    }
    kept
}
