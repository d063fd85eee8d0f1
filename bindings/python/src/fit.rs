//! Curves from data.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use splinecast::{
    Curve,
    fit::{self, BezierOptions, Parameters},
    io::Document,
};

use crate::{
    curve::NativeCurve,
    error::Result,
    keywords::{Keywords, slice},
    work::{notify, on_one_thread},
};

/// The tolerance that is taken by default, as a share of the size of the data.
const USUAL_SHARE: f64 = 1e-3;

type Points<'a> = std::slice::Chunks<'a, f64>;

fn fitted(
    coordinates: PyReadonlyArray1<'_, f64>,
    dimension: usize,
    fit: impl FnOnce(Points<'_>) -> Result<Curve> + Send + 'static,
) -> Result<NativeCurve> {
    let own: Vec<f64> = slice(&coordinates)?.to_vec();
    on_one_thread(coordinates.py(), move |_| fit(own.chunks(dimension)).map(NativeCurve))
}

#[pyfunction]
pub fn fit_spline(
    coordinates: PyReadonlyArray1<'_, f64>,
    dimension: usize,
    tolerance: Option<f64>,
    closed: bool,
) -> Result<NativeCurve> {
    fitted(coordinates, dimension, move |points| {
        let data: Option<Curve> = tolerance.is_none().then(|| Curve::polyline(points.clone()).ok()).flatten();
        if data.as_ref().is_some_and(|data| !closed && Document::new().is_series([data])) {
            return Ok(fit::spline_by_axis(points, USUAL_SHARE)?.curve);
        }
        let usual = data.map(|data| USUAL_SHARE * data.control_bounds().diagonal()).filter(|&usual| usual > 0.0);
        let tolerance = tolerance.or(usual).unwrap_or(1.0);
        Ok(if closed { fit::spline_closed(points, tolerance) } else { fit::spline(points, tolerance) }?.curve)
    })
}

#[pyfunction]
pub fn interpolate(coordinates: PyReadonlyArray1<'_, f64>, dimension: usize, closed: bool) -> Result<NativeCurve> {
    fitted(coordinates, dimension, move |points| {
        Ok(if closed { Curve::spline_through_closed(points) } else { Curve::spline_through(points) }?)
    })
}

#[pyfunction]
pub fn fit_bezier(coordinates: PyReadonlyArray1<'_, f64>, dimension: usize, how: Keywords<'_>) -> Result<NativeCurve> {
    let parameters = how.choice("parameters", &[("even", Parameters::Even), ("chord", Parameters::Chord)])?;
    let mut options = BezierOptions::default().with_parameters(parameters.unwrap_or(Parameters::Even));
    options = how.set(options, "degree", BezierOptions::with_degree)?;
    options = how.set(options, "max_rse", BezierOptions::with_max_rse)?;
    options = how.set(options, "min_improvement", BezierOptions::with_min_improvement)?;
    options =
        how.set(options, "control_points", |all, [least, most]: [usize; 2]| all.with_control_points(least..=most))?;
    options = how.set(options, "per_axis", BezierOptions::with_per_axis)?;
    options = how.set(options, "fix_ends", BezierOptions::with_fixed_ends)?;
    let (closed, interpolates): (bool, bool) = (how.or_default("closed")?, how.or_default("interpolate")?);
    let max_rse: Option<f64> = how.get("max_rse")?;
    fitted(coordinates, dimension, move |points| {
        let curve: Curve = if interpolates {
            fit::bezier_through(points)?
        } else {
            let found = fit::bezier(points, &options)?;
            let rse = found.axes.iter().map(|axis| axis.rse).fold(0.0, f64::max);
            if max_rse.is_some_and(|most| rse > most) {
                notify(format!("max_rse is not reached: the residual standard error is {rse:.3e}"));
            }
            found.curve
        };
        Ok(curve.with_closed(closed).unwrap_or(curve))
    })
}
