//! Polylines of a scene, and what is done with pixels.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use splinecast::{
    DrawOptions, Image,
    io::{PngOptions, PngWriter},
    picture::Picture,
};

use crate::{
    curve::Numbers,
    device,
    error::Result,
    facts::Facts,
    keywords::{Keywords, slice},
    options::{backend_of, described},
    scene::NativeScene,
    work::{in_pool, on_all_threads},
};

type Whole<'py> = Bound<'py, PyArray1<i64>>;

/// The coordinates, the parameters, and each strip's offset and id.
#[pyfunction]
pub fn tessellate<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    facts: Keywords<'_>,
    options: &str,
    backend: Option<&str>,
) -> Result<(Numbers<'py>, Numbers<'py>, Whole<'py>, Whole<'py>)> {
    let picture: Picture = described(options)?;
    let backend = backend_of(backend)?;
    let facts = Facts::new(&facts)?;
    let scene = scene.0.clone();
    let (points, t, offsets, ids) = on_all_threads(py, move |abandoned| {
        let detail = picture.quality.detail(&scene, &picture.camera, &facts.document)?;
        let options = DrawOptions::default().with_interrupt(Arc::clone(abandoned));
        let lines =
            device::on(backend, |headless| Ok(headless.clone().with_options(options).tessellate(&scene, detail)?))?;
        let mut points: Vec<[f64; 3]> = Vec::with_capacity(lines.vertex_count());
        let mut t: Vec<f64> = Vec::with_capacity(lines.vertex_count());
        let mut offsets: Vec<i64> = vec![0];
        let mut ids: Vec<i64> = Vec::new();
        for strip in lines.strips() {
            points.extend(strip.points());
            t.extend(strip.parameters());
            offsets.push(t.len() as i64);
            ids.push(strip.curve().index() as i64);
        }
        Ok((points.into_flattened(), t, offsets, ids))
    })?;
    Ok((points.into_pyarray(py), t.into_pyarray(py), offsets.into_pyarray(py), ids.into_pyarray(py)))
}

pub fn image_of(pixels: &PyReadonlyArray1<'_, u8>, size: [u32; 2]) -> Result<Image> {
    let given = slice(pixels)?;
    let mut own: Vec<u8> = Vec::new();
    own.try_reserve_exact(given.len()).map_err(|_| splinecast::Error::OutOfHostMemory { bytes: given.len() as u64 })?;
    own.extend_from_slice(given);
    Ok(Image::from_rgba(size, own)?)
}

#[pyfunction]
pub fn png(py: Python<'_>, pixels: PyReadonlyArray1<'_, u8>, size: [u32; 2], dpi: Option<f64>) -> Result<Vec<u8>> {
    let image = image_of(&pixels, size)?;
    on_all_threads(py, move |_| {
        let mut bytes: Vec<u8> = Vec::new();
        let options = dpi.into_iter().fold(PngOptions::default(), PngOptions::with_dpi);
        let mut writer = PngWriter::new(&mut bytes, size, &options)?;
        writer.write(&image)?;
        writer.finish()?;
        Ok(bytes)
    })
}

#[pyfunction]
pub fn overlaid<'py>(
    under: PyReadonlyArray1<'py, u8>,
    over: PyReadonlyArray1<'_, u8>,
    size: [u32; 2],
) -> Result<Bound<'py, PyArray1<u8>>> {
    let lower = image_of(&under, size)?;
    let upper = image_of(&over, size)?;
    Ok(in_pool(under.py(), |_| Ok(lower.with_overlay(&upper)?))?.into_data().into_pyarray(under.py()))
}
