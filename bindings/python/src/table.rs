//! The rules that a DataFrame shares with a table in a file.

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::{prelude::*, types::PyDict};
use splinecast::io::{self, Document, GapLimit, Projection};

use crate::{
    curve::Numbers,
    error::{Result, invalid, of_options},
    facts::{Facts, Source},
    keywords::{Keywords, slice},
    scene::NativeScene,
    work::in_pool,
};

#[pyfunction]
pub fn names_time(header: &str) -> bool {
    io::names_a_time(header)
}

/// The column of `COLUMN=MOST`, and its greatest step. A duration is in seconds.
#[pyfunction]
pub fn gap_limit(spelt: &str) -> Result<(String, f64)> {
    let limit: GapLimit = spelt.parse().map_err(|error| invalid(format!("split_gaps: {error}")))?;
    Ok((limit.column, limit.most))
}

/// Tracks in degrees, with NaN where a receiver had no fix and wrote 0, 0.
#[pyfunction]
pub fn without_missing_fixes<'py>(
    degrees: PyReadonlyArray1<'py, f64>,
    dimension: usize,
    offsets: Vec<usize>,
) -> Result<Numbers<'py>> {
    let mut own: Vec<f64> = slice(&degrees)?.to_vec();
    for ends in offsets.windows(2) {
        io::clear_missing_fixes(&mut own[ends[0] * dimension..ends[1] * dimension], dimension);
    }
    Ok(own.into_pyarray(degrees.py()))
}

/// The scene with more curves, from degrees; and its new facts. If it is already a map, they join that one.
#[pyfunction]
pub fn projected<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    facts: Keywords<'_>,
    degrees: &NativeScene,
    projection: &str,
) -> Result<(NativeScene, Bound<'py, PyDict>)> {
    let projection: Projection = projection.parse().map_err(|error| invalid(format!("projection: {error}")))?;
    let Facts { document: earlier, files, .. } = Facts::new(&facts)?;
    let (both, document) = in_pool(py, |_| {
        let mut document = Document::from_scene(&degrees.0);
        document.project(projection).map_err(of_options)?;
        if earlier.projection().is_some() {
            let added = std::mem::replace(&mut document, earlier);
            document.append(added);
        }
        let mut both = scene.0.clone();
        document.add_to(&mut both).map_err(of_options)?;
        Ok((both, document))
    })?;
    Ok((NativeScene(both), Source::new(document, files, false).into_facts(py)?))
}
