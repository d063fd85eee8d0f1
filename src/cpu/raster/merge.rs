//! Drops the points of dense polylines that lie on a chord between others, so that the cost of drawing
//! follows the picture.

use glam::DVec3;

use super::edge::{Drawing, Pen};
use crate::{
    Curve, Family,
    stroke::{layout::*, style},
};

/// The longest path that one segment stands for, in pixels.
const LONGEST_PATH: f64 = 64.0;

/// The points since the last one that was kept, which is the anchor.
#[derive(Default)]
pub struct Merger {
    longest: f64,
    tolerance: f64,
    per_pixel: [f64; 2],
    anchor: DVec3,
    /// Pixels for each unit of nearness at the anchor. A path and its chord must be measured alike.
    depth_scale: f64,
    latest: DVec3,
    /// The length of the path from the anchor, and the square of the furthest that it has been from it.
    path: f64,
    spread: f64,
}

impl Merger {
    /// `None` if the curve keeps all its points.
    #[inline]
    pub fn new(drawing: &Drawing<'_>, pen: &Pen, curve: &Curve) -> Option<Self> {
        let shows_corners = pen.flags & STROKE_ANGULAR != 0 && !pen.is_plain;
        let is_even = !(style::is_measured(&pen.stroke) || pen.is_aliased || drawing.options.vertex_marks);
        (curve.family() == Family::Polyline && is_even && !shows_corners && drawing.mapping.is_none()).then(|| Self {
            longest: if pen.is_shaded { drawing.frame.shaded_merge_length.into() } else { LONGEST_PATH },
            tolerance: drawing.frame.merge_tolerance.into(),
            per_pixel: drawing.frame.per_pixel.map(f64::from),
            ..Self::default()
        })
    }

    /// Whether the point at this parameter may be dropped. The GPU merges within parts, so their ends are kept here too.
    #[inline]
    pub fn may_drop(t: f64) -> bool {
        !(t as u32).is_multiple_of(MERGE_RUN)
    }

    /// Starts afresh with the edge between two places, each a pixel and a nearness.
    #[inline]
    pub fn begin(&mut self, anchor: DVec3, next: DVec3) {
        self.depth_scale = 1.0 / (anchor.z * self.per_pixel[0] + self.per_pixel[1]);
        let squared = self.squared_distance(anchor, next);
        (self.anchor, self.latest, self.path, self.spread) = (anchor, next, squared.sqrt(), squared);
    }

    /// Whether the chord from the anchor to this place can stand for all between. If so, it is the latest.
    #[inline]
    pub fn takes(&mut self, place: DVec3) -> bool {
        let allowed = self.tolerance * self.tolerance;
        if self.path > self.longest && self.spread > allowed {
            return false;
        }
        let path = self.path + self.squared_distance(self.latest, place).sqrt();
        let chord = self.squared_distance(self.anchor, place);
        // A path stays within the ellipse that has its ends as foci.
        let takes = self.spread <= allowed || (path <= self.longest && path * path - chord <= 4.0 * allowed);
        if takes {
            (self.latest, self.path, self.spread) = (place, path, self.spread.max(chord));
        }
        takes
    }

    /// In pixels, depth included.
    #[inline]
    fn squared_distance(&self, a: DVec3, b: DVec3) -> f64 {
        ((b - a) * DVec3::new(1.0, 1.0, self.depth_scale)).length_squared()
    }
}
