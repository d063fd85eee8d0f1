//! A spline for a series, whose axes measure different things.

use super::{FitError, SplineFit, data::Data, within::spline};
use crate::curve::{Bounds, Point};

/// [`spline`] within a `share` of each axis's own extent, such as 1e-3. One distance for all axes would erase a
/// small wave over a long time. The result's `max_distance` is such a share too.
///
/// ```
/// let wave = (0..1000).map(|i| [1.7e9 + 60.0 * f64::from(i), (f64::from(i) / 50.0).sin()]);
/// let found = splinecast::fit::spline_by_axis(wave, 1e-3)?;
/// assert!((found.curve.bounds().max()[1] - 1.0).abs() < 2e-3);
/// # Ok::<(), splinecast::fit::FitError>(())
/// ```
pub fn spline_by_axis(points: impl IntoIterator<Item = impl Into<Point>>, share: f64) -> Result<SplineFit, FitError> {
    let data = Data::new(points)?;
    let bounds = Bounds::around(&data.coordinates, data.dimension);
    let extent = |axis: usize| Some(bounds.max()[axis] - bounds.min()[axis]).filter(|&extent| extent > 0.0);
    let extents: Vec<f64> = (0..data.dimension).map(|axis| extent(axis).unwrap_or(1.0)).collect();
    let mut scaled: Vec<f64> = data.offsets().coordinates;
    scaled.iter_mut().zip(extents.iter().cycle()).for_each(|(offset, extent)| *offset /= extent);
    let found = spline(scaled.chunks_exact(data.dimension), share)?;

    let mut control: Vec<f64> = found.curve.coordinates().to_vec();
    for (coordinate, (extent, origin)) in control.iter_mut().zip(extents.iter().zip(data.point(0)).cycle()) {
        *coordinate = origin + *coordinate * extent;
    }
    // Scaling there and back must not move the end.
    let last = control.len() - data.dimension;
    control[last..].copy_from_slice(data.last());
    Ok(SplineFit { curve: found.curve.with_coordinates(&control)?, ..found })
}
