//! Telling a series, whose axes measure different things, from a map or a drawing.

use super::{Axis, Document, Format, table::header::Header};
use crate::Curve;

/// Where x only rises, one axis must be this many times the other to show that they are not both lengths.
const RATIO: f64 = 25.0;

impl Document {
    /// What the file says about each axis. It is empty where the file names none.
    pub fn axes(&self) -> &[Axis] {
        &self.coordinates.axes
    }

    /// Says what the axes are. The coordinates stay as they are.
    pub fn with_axes(mut self, axes: Vec<Axis>) -> Self {
        self.coordinates.axes = axes;
        self
    }

    /// Whether these curves, in this document's axes, are series, so that each axis should be judged by itself.
    ///
    /// They are if x is dates, if the axes have different units, if they were read [as series](super::ReadOptions::with_series),
    /// or if they are flat, x only rises, and one axis is over 25 times the other. A map or a drawing never is.
    pub fn is_series<'a>(&self, curves: impl IntoIterator<Item = &'a Curve>) -> bool {
        if self.coordinates.map.is_some() {
            return false;
        }
        let is_dated = self.axes().first().is_some_and(|x| x.dates.is_some());
        let mut units = self.axes().iter().filter_map(|axis| axis.unit.as_deref());
        let have_different_units = units.next().is_some_and(|first| units.any(|other| other != first));
        self.coordinates.is_series
            || is_dated
            || have_different_units
            || (!self.is_drawing() && look_like_series(curves))
    }

    fn is_drawing(&self) -> bool {
        let mut headers = self.axes().iter().filter_map(|axis| axis.name.as_deref()).map(Header::new);
        let is_data = matches!(self.format, None | Some(Format::Table | Format::Scene)) && !self.y_down;
        !is_data
            || headers.clone().any(|header| header.is_on_a_grid())
            || (self.units.is_some() && headers.all(|header| header.meaning.is_coordinate()))
    }
}

fn look_like_series<'a>(curves: impl IntoIterator<Item = &'a Curve>) -> bool {
    let mut least = [f64::INFINITY; 3];
    let mut most = [f64::NEG_INFINITY; 3];
    let mut rises = false;
    for curve in curves {
        let xs = curve.positions().map(|[x, ..]| x);
        let ends = xs.clone().next().zip(xs.clone().next_back());
        let stands_still = xs.len() > 1 && ends.is_some_and(|(first, last)| first == last);
        if curve.is_closed() || stands_still || !xs.clone().is_sorted() {
            return false;
        }
        rises |= xs.len() > 1;
        let bounds = curve.control_bounds();
        for (axis, (low, high)) in bounds.min().xyz().into_iter().zip(bounds.max().xyz()).enumerate() {
            least[axis] = least[axis].min(low);
            most[axis] = most[axis].max(high);
        }
    }
    let [width, height, depth] = [0, 1, 2].map(|axis| most[axis] - least[axis]);
    rises && depth == 0.0 && height > 0.0 && width.max(height) > RATIO * width.min(height)
}
