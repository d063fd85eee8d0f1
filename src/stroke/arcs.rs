//! Arc lengths along a curve in its stroke's units, by which dashes and arrowheads lie.

use glam::{DVec3, Vec4Swizzles};

use crate::{
    Curve, Stroke, Units,
    curve::{Span, xyz},
    view::Projection,
};

/// True arc lengths, whichever parts of the curve are in view.
#[derive(Default)]
pub struct ArcTable {
    /// In the world, at the start of each span and at the curve's end.
    starts: Vec<f64>,
    /// The stroke's units per world unit.
    pub scale: f64,
    /// Set if lengths are those of the picture: its x and y from the world's, in units of the larger scale.
    axes: Option<[DVec3; 2]>,
}

impl ArcTable {
    /// In perspective a pixel has one length for the whole curve, so that its dashes do not crawl.
    pub fn new(curve: &Curve, stroke: &Stroke, projection: &Projection) -> Self {
        let ball: Option<(DVec3, f64)> = projection.perspective.then(|| bounding_ball(curve));
        let w: f64 = ball.map_or(1.0, |(centre, radius)| centre.distance(projection.origin).max(radius));
        let per_pixel = projection.pixels_per_unit / projection.scale_factor / w.max(1e-6 * projection.near);
        let axes = is_measured_on_screen(stroke, projection)
            .then(|| [0, 1].map(|row| projection.screen_from_view.row(row).xyz() / projection.pixels_per_unit));
        let scale: f64 = if stroke.length_units() == Units::World { 1.0 } else { per_pixel };
        let mut table = Self { starts: Vec::with_capacity(curve.span_count() + 1), scale, axes };
        table.starts.push(0.0);
        curve.spans().for_each(|span| table.starts.push(table.total() + table.length_between(&span, 0.0, 1.0)));
        table
    }

    fn length_between(&self, span: &Span, from: f64, to: f64) -> f64 {
        let Some(axes) = self.axes else { return span.length_between(from, to) };
        let coordinates = span.points().flat_map(|point| axes.map(|axis| axis.dot(xyz(point) - xyz(span.start()))));
        Span { dimension: 2, coordinates: coordinates.collect(), weights: span.weights.clone() }
            .length_between(from, to)
    }

    /// A step in the world, in the space in which lengths are measured.
    #[cfg(feature = "raster")]
    pub fn as_measured(&self, step: DVec3) -> DVec3 {
        self.axes.map_or(step, |[x, y]| DVec3::new(x.dot(step), y.dot(step), 0.0))
    }

    /// The curve's length in the world.
    pub fn total(&self) -> f64 {
        self.starts[self.starts.len() - 1]
    }

    /// The length in the world up to `local`, from 0 to 1, in a span.
    pub fn at(&self, curve: &Curve, span: usize, local: f64) -> f64 {
        match local {
            ..=0.0 => self.starts[span],
            1.0.. => self.starts[span + 1],
            // The shorter part is the quicker to measure.
            ..0.5 => self.starts[span] + self.length_between(&curve.span(span), 0.0, local),
            _ => self.starts[span + 1] - self.length_between(&curve.span(span), local, 1.0),
        }
    }
}

/// Whether a stroke's lengths in pixels have no one scale to the world's.
pub fn is_measured_on_screen(stroke: &Stroke, projection: &Projection) -> bool {
    stroke.length_units() == Units::Pixels && projection.is_stretched() && !projection.perspective
}

/// The centre of the control points' box, and half its diagonal.
pub fn bounding_ball(curve: &Curve) -> (DVec3, f64) {
    let [low, high] = curve.stored().box_of(0..curve.point_count(), curve.dimension());
    ((low + high) / 2.0, low.distance(high) / 2.0)
}
