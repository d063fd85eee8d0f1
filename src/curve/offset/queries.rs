//! The public calls for offsets.

use glam::DVec2;
use smallvec::SmallVec;

use super::{
    OffsetOptions,
    job::Job,
    raw::Rules,
    strips::{self, Strip},
};
use crate::curve::{Curve, CurveError, Family, box_tree::Aabb, error::require, intersect::rounding, xyz};

impl Curve {
    /// The curves at a distance from this one, without loops: none, one or several.
    ///
    /// A positive distance grows a closed curve, whichever way it runs, and lies to the left of an
    /// open one. Lines and circular arcs give exact lines and arcs, and all else gives cubics within
    /// the tolerance. The result runs the way of its source, and has no values.
    ///
    /// It fails unless the curve lies in the plane, or in space at one z.
    ///
    /// ```
    /// use splinecast::{Curve, OffsetOptions};
    ///
    /// let square = Curve::polyline([[0, 0], [4, 0], [4, 4], [0, 4]])?.with_closed(true)?;
    /// let grown = square.offset(1.0, &OffsetOptions::default())?;
    /// assert!((grown[0].length() - 16.0 - std::f64::consts::TAU).abs() < 1e-8);
    /// assert!(square.offset(-2.5, &OffsetOptions::default())?.is_empty());
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn offset(&self, distance: f64, options: &OffsetOptions) -> Result<Vec<Self>, CurveError> {
        Ok(offsets([self], distance, options)?.swap_remove(0))
    }
}

/// The [`offset`](Curve::offset) of each curve of a drawing, in which holes go the other way.
///
/// A closed curve is a hole if the smallest one round it is not. Closed curves whose offsets run
/// into each other give one outline, which is listed for the earliest of them.
pub fn offsets<'a>(
    curves: impl IntoIterator<Item = &'a Curve>,
    distance: f64,
    options: &OffsetOptions,
) -> Result<Vec<Vec<Curve>>, CurveError> {
    let curves: SmallVec<[&Curve; 1]> = curves.into_iter().collect();
    require(distance.abs() <= 1e90, "the distance", distance, "finite and within ±1e90")?;
    if let Some(tolerance) = options.tolerance {
        require(tolerance > 0.0, "the tolerance", tolerance, "above 0")?;
    }
    let mut bounds = Aabb::EMPTY;
    for (index, curve) in curves.iter().enumerate() {
        bounds = bounds.union(level_bounds(curve).ok_or(CurveError::NotLevel { index })?);
    }
    if distance == 0.0 || curves.is_empty() {
        return Ok(curves.iter().map(|&curve| vec![curve.without_values()]).collect());
    }
    let is_far = bounds.magnitude() > 16.0 * bounds.size();
    let origin = if is_far { bounds.min.truncate() } else { DVec2::ZERO };
    let rules = rules(&bounds, distance.abs(), options)?;
    let mut all: Vec<Strip> = Vec::with_capacity(curves.len());
    for (index, curve) in curves.iter().enumerate() {
        strips::add_strips(&mut all, curve, index, origin, rounding(&bounds));
    }
    let mut job = Job { curves: &curves, origin, rules, results: vec![Vec::new(); curves.len()] };
    for strip in all.extract_if(.., |strip| !strip.is_closed || strip.edges.is_empty()) {
        match strip.edges.is_empty() {
            true if distance > 0.0 => job.add_circle(&strip),
            true => {}
            false => job.add_open(strip, (distance > 0.0) != options.y_down)?,
        }
    }
    all.sort_by(|a, b| a.start.z.total_cmp(&b.start.z));
    for level in all.chunk_by(|a, b| b.start.z - a.start.z <= rules.noise) {
        job.add_closed(level, distance > 0.0)?;
    }
    Ok(job.results)
}

/// A box round a curve, if the curve keeps one z.
fn level_bounds(curve: &Curve) -> Option<Aabb> {
    let bounds = match curve.family() {
        // Tangents and matrices can carry a curve far from its control points.
        Family::Hermite | Family::Basis => curve.bounds(),
        _ if curve.dimension() == 3 => curve.bounds(),
        _ => curve.control_bounds(),
    };
    let bounds = Aabb { min: xyz(bounds.min()), max: xyz(bounds.max()) };
    let is_level = bounds.max.z - bounds.min.z <= 1e3 * rounding(&bounds);
    (is_level && curve.dimension() <= 3).then_some(bounds)
}

fn rules(bounds: &Aabb, distance: f64, options: &OffsetOptions) -> Result<Rules, CurveError> {
    let bounds = bounds.grown(distance);
    let noise = rounding(&bounds);
    let least = 256.0 * noise;
    let usual = (1e-5 * bounds.size()).min(1e-3 * distance).max(least);
    let tolerance = options.tolerance.unwrap_or(usual);
    if distance < 8.0 * least {
        return Err(CurveError::TooFine { name: "the distance", value: distance, least: 8.0 * least });
    } else if tolerance < least {
        return Err(CurveError::TooFine { name: "the tolerance", value: tolerance, least });
    }
    // Loops are told from the result by their distance, which a coarser offset would blur.
    Ok(Rules { distance, tolerance: tolerance.min(distance / 8.0), corners: options.corners, noise, nudge: 0.0 })
}
