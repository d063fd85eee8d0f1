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

/// How far from those at its start a merged edge's values may lie: in the colour map, and in pixels of width.
const PLACE_SPREAD: f32 = 1.0 / 256.0;
const WIDTH_SPREAD: f32 = 0.25;

/// Whether one edge can stand for places in the colour map that start at `first`, and pass through the others.
#[inline(always)]
pub fn has_even_places(first: f32, [next, last]: [f32; 2]) -> bool {
    (next - first).abs() <= PLACE_SPREAD && (last - first).abs() <= PLACE_SPREAD
}

/// The values of one edge that stands for two, if it can.
#[inline(always)]
pub fn merged_values(first: &SegmentValues, next: &SegmentValues) -> Option<SegmentValues> {
    let has_even_widths = next.width.iter().all(|width| (width - first.width[0]).abs() <= WIDTH_SPREAD);
    let is_even = next.kept == [0.0, 1.0] && has_even_widths && has_even_places(first.mapped[0], next.mapped);
    is_even.then_some(SegmentValues {
        mapped: [first.mapped[0], next.mapped[1]],
        width: [first.width[0], next.width[1]],
        ..*next
    })
}

/// The points since the last one that was kept, which is the anchor.
#[derive(Default)]
pub struct Merger {
    longest: f64,
    tolerance: f64,
    least_share: f64,
    /// A point whose index is a multiple of this is kept.
    pub run: usize,
    pub per_pixel: [f64; 2],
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
        (curve.family() == Family::Polyline && is_even && !shows_corners).then(|| Self {
            longest: if pen.is_shaded || drawing.mapping.is_some() {
                drawing.frame.shaded_merge_length.into()
            } else {
                LONGEST_PATH
            },
            tolerance: drawing.frame.merge_tolerance.into(),
            run: drawing.frame.merge_run as usize,
            least_share: drawing.frame.merge_share.into(),
            per_pixel: drawing.frame.per_pixel.map(f64::from),
            ..Self::default()
        })
    }

    /// Whether the point at this parameter may be dropped. The GPU merges within parts, so their ends are kept here too.
    #[inline]
    pub fn may_drop(&self, t: f64) -> bool {
        // The run is a power of two.
        t as u32 as usize & (self.run - 1) != 0
    }

    /// Whether it merges only edges of a few pixels in all.
    #[inline]
    pub fn is_reluctant(&self) -> bool {
        self.longest < LONGEST_PATH
    }

    /// A point between two edges that are both longer than this, in pixels and with their depth, is kept. The
    /// little extra covers an anchor at which depth has another scale.
    #[inline]
    pub fn kept_edge(&self) -> f64 {
        0.525 * self.longest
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
        let is_close = self.spread <= allowed || (path <= self.longest && path * path - chord <= 4.0 * allowed);
        let takes = is_close && (self.least_share * path).powi(2) <= chord;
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
