//! Arc length, and the parameter at a distance.

mod piece;
mod quadrature;

use super::{Curve, Form, span::distance};
use quadrature::{ACCURACY, Meter};

impl Curve {
    /// The arc length, to 1e-9 relative. A jump has no length.
    pub fn length(&self) -> f64 {
        match &self.shape.form {
            Form::Polyline => self.control_polygon_length(),
            Form::Path { pieces, .. } => pieces.iter().map(Self::length).sum(),
            _ => {
                let mut meter = Meter::new(ACCURACY);
                (0..self.span_count()).map(|index| meter.add(&self.local_span(index).1)).sum()
            }
        }
    }

    /// The length of the lines between the control points, all the way round if the curve wraps
    /// round them. A path gives the sum over its pieces.
    pub fn control_polygon_length(&self) -> f64 {
        if let Form::Path { pieces, .. } = &self.shape.form {
            return pieces.iter().map(Self::control_polygon_length).sum();
        }
        let points = self.control_points();
        let wraps = self.is_closed() && self.shape.form.wraps_when_closed();
        let ends = points.clone().skip(1).chain(points.clone().take(usize::from(wraps)));
        points.zip(ends).fold(0.0, |sum, (start, end)| sum + distance(start, end))
    }
}
