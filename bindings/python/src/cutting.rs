//! Intersections, offsets and the defects of a drawing.

use pyo3::{prelude::*, types::PyDict};
use splinecast::{CheckOptions, Curve, CurveError, Intersection, OffsetOptions, defects};

use crate::{
    curve::NativeCurve,
    error::{Result, of_options},
    facts::{Facts, Source},
    files::document_of,
    keywords::Keywords,
    scene::NativeScene,
    work::on_all_threads,
};

/// The curves, the kind, the parameters, those at the end of an overlap, and the point.
type Meeting = ([usize; 2], String, [f64; 2], Option<[f64; 2]>, Vec<f64>);
/// The kind, the ids, the point and the size.
type Defect = (String, [u64; 2], Vec<f64>, f64);

fn meetings(
    py: Python<'_>,
    find: impl FnOnce() -> Result<Vec<Intersection>, CurveError> + Send + 'static,
) -> Result<Vec<Meeting>> {
    let found = on_all_threads(py, move |_| Ok(find()?))?;
    Ok(found
        .into_iter()
        .map(|each| (each.curves, each.kind.to_string(), each.t, each.t_end, each.point.to_vec()))
        .collect())
}

/// Without another curve, where it meets itself.
#[pyfunction]
pub fn curve_intersections(
    py: Python<'_>,
    curve: &NativeCurve,
    other: Option<&NativeCurve>,
    tolerance: f64,
) -> Result<Vec<Meeting>> {
    let curve = curve.0.clone();
    let other: Option<Curve> = other.map(|other| other.0.clone());
    meetings(py, move || {
        other.map_or_else(|| curve.self_intersections(tolerance), |other| curve.intersections(&other, tolerance))
    })
}

#[pyfunction]
pub fn line_intersections(
    py: Python<'_>,
    curve: &NativeCurve,
    point: Vec<f64>,
    direction: Vec<f64>,
    tolerance: f64,
) -> Result<Vec<Meeting>> {
    let curve = curve.0.clone();
    meetings(py, move || curve.line_intersections(point, direction, tolerance))
}

#[pyfunction]
pub fn plane_intersections(
    py: Python<'_>,
    curve: &NativeCurve,
    point: Vec<f64>,
    normal: Vec<f64>,
    tolerance: f64,
) -> Result<Vec<Meeting>> {
    let curve = curve.0.clone();
    meetings(py, move || curve.plane_intersections(point, normal, tolerance))
}

#[pyfunction]
pub fn scene_intersections(py: Python<'_>, scene: &NativeScene, tolerance: f64) -> Result<Vec<Meeting>> {
    let scene = scene.0.clone();
    meetings(py, move || scene.intersections(tolerance))
}

fn offset_options(how: &Keywords<'_>) -> Result<OffsetOptions> {
    let options = OffsetOptions::default().with_corners(how.parse("corners")?.unwrap_or_default());
    Ok(how.set(options, "tolerance", OffsetOptions::with_tolerance)?)
}

#[pyfunction]
pub fn curve_offset(py: Python<'_>, curve: &NativeCurve, distance: f64, how: Keywords<'_>) -> Result<Vec<NativeCurve>> {
    let options = offset_options(&how)?;
    let curve = curve.0.clone();
    on_all_threads(py, move |_| Ok(curve.offset(distance, &options)?.into_iter().map(NativeCurve).collect()))
}

/// The offset of the visible curves, with its facts. `how` also has the scene's.
#[pyfunction]
pub fn scene_offset<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    distance: f64,
    how: Keywords<'_>,
) -> Result<(NativeScene, Bound<'py, PyDict>)> {
    let options = offset_options(&how)?;
    let facts = Facts::new(&how)?;
    let scene = scene.0.clone();
    let (scene, source) = on_all_threads(py, move |_| {
        let document = document_of(&scene, facts)?.offset(distance, &options).map_err(of_options)?;
        Ok((document.to_scene().map_err(of_options)?, Source::new(document, Vec::new(), true)))
    })?;
    Ok((NativeScene(scene), source.into_facts(py)?))
}

#[pyfunction]
pub fn scene_defects(py: Python<'_>, scene: &NativeScene, how: Keywords<'_>) -> Result<Vec<Defect>> {
    let options = how.set(CheckOptions::default(), "gap", CheckOptions::with_gap)?;
    let options = how.set(options, "tolerance", CheckOptions::with_tolerance)?;
    let scene = scene.0.clone();
    on_all_threads(py, move |_| {
        let visible = scene.iter().filter(|&(id, ..)| scene.is_visible(id) == Ok(true));
        let mut curves: Vec<(u64, &Curve)> = visible.map(|(id, curve, _)| (id.index(), curve)).collect();
        curves.sort_by_key(|&(id, _)| id);
        let found = defects(curves.iter().map(|&(_, curve)| curve), &options)?.into_iter();
        Ok(found
            .map(|each| {
                (each.kind.to_string(), each.curves.map(|place| curves[place].0), each.point.to_vec(), each.size)
            })
            .collect())
    })
}
