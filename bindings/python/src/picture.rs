//! Pictures, densities and polylines of a scene.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use splinecast::{
    Backend, Density, Detail, DrawOptions, Error, Headless, Image, Lines, Quality, Scene,
    io::{PngOptions, PngWriter},
};

use crate::{
    camera::Cameras,
    controls::Controls,
    curve::Numbers,
    device,
    error::{Result, invalid},
    keywords::{Keywords, slice},
    scene::NativeScene,
    work::{notify, on_all_threads, on_one_thread},
};

fn quality(flags: &Keywords<'_>) -> PyResult<Quality> {
    Ok(flags
        .get("segments")?
        .map(Quality::Segments)
        .or(flags.get("tolerance")?.map(Quality::Tolerance))
        .unwrap_or_default())
}

pub fn draw_options(flags: &Keywords<'_>) -> Result<DrawOptions> {
    let mut options = DrawOptions::default()
        .with_quality(quality(flags)?)
        .with_shading(flags.parse("shading")?.unwrap_or_default())
        .with_raster(flags.parse("raster")?.unwrap_or_default())
        .with_density(flags.parse::<Density>("density")?)
        .with_lines(if flags.or_default("native_lines")? { Lines::Native } else { Lines::Smooth })
        .with_vertex_marks(flags.or_default("vertices")?)
        .with_occlusion(flags.or_default("occlusion")?)
        .with_colorbar(flags.or_default("colorbar")?);
    options = flags.set(options, "background", |all, color: [u8; 4]| all.with_background(color))?;
    options = flags.set(options, "color_by", |all, name: String| all.with_color_by(&name))?;
    options = flags.set(options, "color_range", |all, [low, high]: [f64; 2]| all.with_color_range(low, high))?;
    let [least, greatest]: [f32; 2] = flags.get("width_range")?.unwrap_or([1.0, 8.0]);
    options = flags.set(options, "width_by", |all, name: String| all.with_width_by(&name, least, greatest))?;
    for (name, [low, high]) in flags.or_default::<Vec<(String, [f64; 2])>>("keep")? {
        options = options.with_keep(&name, low, high);
    }
    options = options.with_colormap(flags.parse("colormap")?.unwrap_or_default());
    Ok(flags.or_default::<Vec<[f64; 4]>>("clip")?.into_iter().fold(options, DrawOptions::with_clip))
}

/// Does `work` on the back end that the flags choose.
fn on_backend<T: Send + 'static>(
    py: Python<'_>,
    scene: &NativeScene,
    flags: &Keywords<'_>,
    work: impl Fn(&Headless, &Scene) -> Result<T, Error> + Send + 'static,
) -> Result<T> {
    let backend = flags.parse("backend")?.map_or_else(Backend::from_env, Ok)?;
    let (scene, options) = (scene.0.clone(), draw_options(flags)?);
    on_all_threads(py, move |abandoned| {
        device::on(backend, &options.with_interrupt(Arc::clone(abandoned)), |headless| work(headless, &scene))
    })
}

/// Refuses flags and names that are wrong, and warns of what may surprise in the picture.
#[pyfunction]
pub fn check(py: Python<'_>, scene: &NativeScene, flags: Keywords<'_>) -> Result<()> {
    let (scene, options) = (scene.0.clone(), draw_options(&flags)?);
    on_all_threads(py, move |_| {
        scene.value_notices(&options)?.into_iter().for_each(notify);
        Ok(())
    })
}

#[pyfunction]
pub fn render<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    cameras: &Cameras,
    frame: usize,
    flags: Keywords<'_>,
) -> Result<Bound<'py, PyArray1<u8>>> {
    let (camera, viewport) =
        (*cameras.all.get(frame).ok_or_else(|| invalid("there is no such frame"))?, cameras.viewport);
    let controls = Controls::new(&flags)?;
    let image = on_backend(py, scene, &flags, move |headless, scene| {
        controls.draw(headless, scene, (&[camera], viewport), |frames| frames.next())?.transpose()
    })?;
    Ok(image.map(Image::into_data).unwrap_or_default().into_pyarray(py))
}

#[pyfunction]
pub fn density<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    cameras: &Cameras,
    flags: Keywords<'_>,
) -> Result<Bound<'py, PyArray1<f32>>> {
    let (camera, viewport) = (cameras.all[0], cameras.viewport);
    Ok(on_backend(py, scene, &flags, move |headless, scene| headless.density(scene, &camera, viewport))?
        .into_pyarray(py))
}

type Whole<'py> = Bound<'py, PyArray1<i64>>;

/// The coordinates, the parameters, and each strip's offset and id.
#[pyfunction]
pub fn tessellate<'py>(
    py: Python<'py>,
    scene: &NativeScene,
    cameras: Option<&Cameras>,
    flags: Keywords<'_>,
) -> Result<(Numbers<'py>, Numbers<'py>, Whole<'py>, Whole<'py>)> {
    let quality = quality(&flags)?;
    let detail: Detail = cameras.map_or(quality.into(), |cameras| quality.in_view(&cameras.all[0], cameras.viewport));
    let (points, t, offsets, ids) = on_backend(py, scene, &flags, move |headless, scene| {
        let lines = headless.tessellate(scene, detail)?;
        let (mut points, mut t) = (Vec::with_capacity(lines.vertex_count()), Vec::with_capacity(lines.vertex_count()));
        let (mut offsets, mut ids): (Vec<i64>, Vec<i64>) = (vec![0], Vec::new());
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

fn png_options(dpi: Option<f64>) -> PngOptions {
    dpi.into_iter().fold(PngOptions::default(), PngOptions::with_dpi)
}

#[pyfunction]
pub fn png(py: Python<'_>, pixels: PyReadonlyArray1<'_, u8>, size: [u32; 2], dpi: Option<f64>) -> Result<Vec<u8>> {
    let image = Image::from_rgba(size, slice(&pixels)?.to_vec())?;
    on_one_thread(py, move |_| {
        let mut bytes: Vec<u8> = Vec::new();
        let mut writer = PngWriter::new(&mut bytes, size, &png_options(dpi))?;
        writer.write(&image)?;
        writer.finish()?;
        Ok(bytes)
    })
}

/// Draws and packs one frame at a time.
#[pyfunction]
pub fn animated_png(py: Python<'_>, scene: &NativeScene, cameras: &Cameras, flags: Keywords<'_>) -> Result<Vec<u8>> {
    let (cameras, viewport) = (cameras.all.clone(), cameras.viewport);
    let options =
        png_options(flags.get("dpi")?).with_animation(cameras.len() as u32, flags.get("fps")?.unwrap_or(25.0));
    let controls = Controls::new(&flags)?;
    let packed = on_backend(py, scene, &flags, move |headless, scene| {
        let (mut bytes, mut failure): (Vec<u8>, Result<(), Error>) = (Vec::new(), Ok(()));
        let written = controls.draw(headless, scene, (&cameras, viewport), |frames| {
            let mut frames = frames.map_while(|frame| frame.map_err(|error| failure = Err(error)).ok());
            let mut writer = PngWriter::new(&mut bytes, viewport.size(), &options)?;
            frames.try_for_each(|frame| writer.write(&frame)).and_then(|()| writer.finish())
        })?;
        failure.map(|()| written.map(|()| bytes))
    });
    Ok(packed??)
}
