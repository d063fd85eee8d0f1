//! Draws surfaces into a layer, with four samples to a pixel and one shading.

use glam::{DVec2, DVec3, DVec4, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use super::surface::{Finish, Surface};
use crate::{
    Error,
    output::{memory::zeroed, occlusion::Painted, resolve::premultiplied},
    platform::threads::prelude::*,
    stroke::layout::RasterFrame,
    view::Projection,
};

/// The nearness where a layer has nothing.
pub(super) const FAR: f32 = -1e30;
/// The lines of pixels that one thread takes at a time.
const BAND: usize = 8;
/// They lie on a rotated grid round the pixel's centre, so that nearly level edges get four shades.
const SAMPLES: [DVec2; 4] =
    [DVec2::new(-0.125, -0.375), DVec2::new(0.375, -0.125), DVec2::new(0.125, 0.375), DVec2::new(-0.375, 0.125)];
/// A slope counts for at most so many pixels of depth to one across, or strokes would show through outlines.
const STEEPEST: f64 = 4.0;

pub(super) struct Rasteriser<'a> {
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

struct Triangle<'a> {
    finish: &'a Finish,
    /// Each corner's weight on the screen is the dot product of its row with (x, y, 1).
    weights: [DVec3; 3],
    nearness: DVec3,
    /// Each corner's attribute and 1, over its w.
    attributes: [Vec4; 3],
    /// The first pixel of its box, and the one past the last.
    min: [usize; 2],
    max: [usize; 2],
    /// The level of its texture.
    level: usize,
}

#[derive(Clone, Copy)]
struct Sample {
    color: Vec4,
    nearness: f32,
}

impl Rasteriser<'_> {
    /// Each pixel has the nearness of its furthest sample.
    pub fn layer(&self, surfaces: &[&Surface]) -> Result<Vec<Painted>, Error> {
        let [width, height] = self.size;
        let mut triangles: Vec<Triangle<'_>> = Vec::new();
        for &surface in surfaces {
            triangles.par_extend(surface.triangles.par_iter().flat_map_iter(|corners| self.set_up(surface, corners)));
        }
        let mut bands: Vec<Vec<&Triangle<'_>>> = vec![Vec::new(); height.div_ceil(BAND)];
        for triangle in &triangles {
            bands[triangle.min[1] / BAND..triangle.max[1].div_ceil(BAND)]
                .iter_mut()
                .for_each(|band| band.push(triangle));
        }
        let mut layer: Vec<Painted> = zeroed(width * height)?;
        let work = layer.par_chunks_mut(width * BAND).zip(&bands).enumerate().filter(|(_, (_, band))| !band.is_empty());
        work.for_each(|(index, (pixels, band))| {
            let mut samples = vec![[Sample { color: Vec4::ZERO, nearness: FAR }; 4]; pixels.len()];
            band.iter().for_each(|triangle| self.fill(triangle, index * BAND, &mut samples));
            for (pixel, samples) in pixels.iter_mut().zip(samples) {
                let painted = samples.iter().filter(|sample| sample.nearness > FAR);
                pixel.color = (samples.iter().map(|sample| sample.color).sum::<Vec4>() / 4.0).into();
                pixel.nearness = painted.map(|sample| sample.nearness).reduce(f32::min).unwrap_or(FAR);
            }
        });
        Ok(layer)
    }

    /// What is left of a triangle between the near and the far plane.
    fn set_up<'s>(&self, surface: &'s Surface, corners: &[(usize, Vec3); 3]) -> Vec<Triangle<'s>> {
        let corner = |(index, attribute): (usize, Vec3)| Corner {
            point: surface.points[index],
            screen: self.projection.screen(surface.points[index]),
            attribute,
        };
        let Projection { near, far, .. } = *self.projection;
        let polygon = clipped(&clipped(&corners.map(corner), |depth| depth - near), |depth| far - depth);
        let fan = polygon.windows(2).skip(1);
        fan.filter_map(|pair| self.triangle(&surface.finish, [polygon[0], pair[0], pair[1]])).collect()
    }

    fn triangle<'s>(&self, finish: &'s Finish, corners: [Corner; 3]) -> Option<Triangle<'s>> {
        let pixels @ [a, b, c] = corners.map(|corner| self.projection.pixel(corner.screen));
        let size = DVec2::from(self.size.map(|side| side as f64));
        let min = a.min(b).min(c).floor().clamp(DVec2::ZERO, size);
        let max = a.max(b).max(c).ceil().clamp(DVec2::ZERO, size);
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
        Some(Triangle {
            finish,
            weights,
            nearness,
            attributes: corners
                .map(|corner| corner.attribute.extend(1.0) * (corners[0].screen.w / corner.screen.w) as f32),
            min: min.to_array().map(|at| at as usize),
            max: max.to_array().map(|at| at as usize),
            level: match finish {
                Finish::Textured(texture) => {
                    texture.level_for(((second - first).perp_dot(third - first) / area as f32).abs())
                }
                Finish::Lit(_) => 0,
            },
        })
    }

    /// It is as the back ends measure it. In a flat view it only orders the surfaces, and is their z.
    fn nearness(&self, corner: &Corner, pixel: DVec2) -> f64 {
        let plane = Vec4::from(self.frame.depth_plane).as_dvec4();
        let depth = self.projection.clip_z.dot((corner.point - self.projection.origin).extend(1.0)) / corner.screen.w;
        if self.frame.has_depth() { (depth - plane.xy().dot(pixel) - plane.w) / plane.z } else { corner.point.z }
    }

    fn fill(&self, triangle: &Triangle<'_>, top: usize, samples: &mut [[Sample; 4]]) {
        for y in triangle.min[1].max(top)..triangle.max[1].min(top + BAND) {
            for x in triangle.min[0]..triangle.max[0] {
                let centre = DVec2::new(x as f64 + 0.5, y as f64 + 0.5);
                let mut shaded: Option<Vec4> = None;
                for (sample, offset) in samples[(y - top) * self.size[0] + x].iter_mut().zip(SAMPLES) {
                    let place = (centre + offset).extend(1.0);
                    if triangle.weights.iter().any(|row| row.dot(place) < 0.0) {
                        continue;
                    }
                    let nearness = triangle.nearness.dot(place) as f32;
                    let is_nearer = nearness >= sample.nearness;
                    let is_lit = matches!(triangle.finish, Finish::Lit(_));
                    if is_nearer || (sample.color.w < 1.0 && !is_lit) {
                        let color = *shaded.get_or_insert_with(|| self.shade(triangle, centre));
                        // Of a mesh only the nearest face shows, and a texture blends where it is translucent.
                        sample.color = match is_nearer {
                            true if is_lit => color,
                            true => color + sample.color * (1.0 - color.w),
                            false => sample.color + color * (1.0 - sample.color.w),
                        };
                        if is_nearer && (is_lit || color.w >= 0.5) {
                            sample.nearness = nearness;
                        }
                    }
                }
            }
        }
    }

    fn shade(&self, triangle: &Triangle<'_>, pixel: DVec2) -> Vec4 {
        let weight = |index: usize| triangle.weights[index].dot(pixel.extend(1.0)).max(0.0) as f32;
        let sum: Vec4 = (0..3).map(|index| triangle.attributes[index] * weight(index)).sum();
        let attribute = sum.xyz() / sum.w;
        let color = match triangle.finish {
            Finish::Textured(texture) => return texture.at(triangle.level, attribute.xy()),
            Finish::Lit(color) => *color,
        };
        let RasterFrame { right, down, toward, light, .. } = *self.frame;
        let normal = Vec3::from([right, down, toward].map(|axis| attribute.dot(axis.into()))).normalize_or(Vec3::Z);
        // Both sides are lit, by the light and a little from the eye.
        let normal = normal * normal.z.signum();
        let gain = 0.3 + 0.5 * normal.dot(light.into()).max(0.0) + 0.28 * normal.z;
        // A ray passes through more glass where it slants, which shows the outline.
        let alpha = 1.0 - (1.0 - color.alpha()).powf(1.0 / normal.z.max(0.3));
        (premultiplied(color.with_alpha(1.0)).xyz() * gain).min(Vec3::ONE).extend(1.0) * alpha
    }
}

/// The part of a polygon where a function of the depth is not negative.
fn clipped(polygon: &[Corner], distance: impl Fn(f64) -> f64) -> Vec<Corner> {
    let mut kept: Vec<Corner> = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|corner| distance(corner.screen.z));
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
