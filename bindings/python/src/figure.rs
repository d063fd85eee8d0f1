//! A scene with the options of a picture, ready to be drawn and searched.

use std::{collections::HashSet, path::PathBuf, sync::Arc};

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use splinecast::{
    Backend, Camera, CurveId, Headless, Scene, Selection, Viewport,
    io::{AtomicFile, FileError, PngWriter},
    picture::{Figure, Picture, VideoFormat, VideoWriter},
};

use crate::{
    camera::NativeCamera,
    context::GivenContext,
    device,
    error::{Result, in_file, invalid, of_options, spelled},
    facts::Facts,
    keywords::{Keywords, slice},
    options::{backend_of, described},
    scene::{Ids, NativeScene, ids_of},
    work::{in_pool, on_all_threads, quietly},
};

/// A preview of fewer curves shows them all, since each would be missed.
const FEW_CURVES: usize = 1000;

#[pyclass(frozen, name = "Figure", module = "splinecast._native")]
#[derive(Clone)]
pub struct NativeFigure {
    pub figure: Arc<Figure>,
    /// One for each frame.
    pub cameras: Arc<[Camera]>,
    pub viewport: Viewport,
    pub up_axis: [f64; 3],
    picture: Arc<Picture>,
    backend: Backend,
    /// Whether its camera is moved by somebody who can see that a picture is blank.
    is_live: bool,
}

impl NativeFigure {
    /// Does `work` on the back end, with a figure whose drawing stops at a signal.
    fn drawn<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Self, &Figure, &Headless) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let own = self.clone();
        on_all_threads(py, move |abandoned| {
            let mut figure = Figure::clone(&own.figure);
            figure.options = figure.options.with_interrupt(Arc::clone(abandoned));
            device::on(own.backend, |headless| {
                let draw = || work(&own, &figure, headless);
                if own.is_live { quietly(draw) } else { draw() }
            })
        })
    }

    /// The same picture of these curves alone, which get new ids.
    fn of_some(&self, ids: impl Iterator<Item = CurveId>) -> Result<Self> {
        let whole = &self.figure.scene;
        let mut scene = Scene::new();
        for id in ids.filter(|&id| whole.is_visible(id) == Ok(true)) {
            scene.add(whole.curve(id)?.clone(), whole.stroke(id)?.clone())?;
        }
        let mut figure = Figure::clone(&self.figure);
        figure.scene = scene.with_overrides(self.picture.style.overrides())?;
        Ok(Self { figure: Arc::new(figure), ..self.clone() })
    }
}

#[pymethods]
impl NativeFigure {
    #[new]
    fn new(
        py: Python<'_>,
        scene: &NativeScene,
        facts: Keywords<'_>,
        options: &str,
        backend: Option<&str>,
        camera: Option<&NativeCamera>,
        context: Option<Keywords<'_>>,
    ) -> Result<Self> {
        let picture: Picture = described(options)?;
        let backend = backend_of(backend)?;
        let facts = Facts::new(&facts)?;
        let context = context.as_ref().map(GivenContext::new).transpose()?;
        let scene = scene.0.clone();
        let given: Option<Camera> = camera.map(|camera| camera.0);
        on_all_threads(py, move |_| {
            let content = facts.content(&scene);
            let figure = picture.figure(content).map_err(of_options)?;
            let figure = context.map(GivenContext::open).transpose()?.into_iter().fold(figure, Figure::with_context);
            let viewport = picture.viewport();
            let cameras = given.map_or_else(|| figure.cameras(viewport), |camera| Ok(vec![camera]))?;
            let up_axis = picture.camera.up_axis(content);
            Ok(Self {
                figure: figure.into(),
                cameras: cameras.into(),
                viewport,
                up_axis,
                picture: picture.into(),
                backend,
                is_live: given.is_some(),
            })
        })
    }

    #[getter]
    fn notices(&self) -> Vec<String> {
        self.figure.notices.iter().map(spelled).collect()
    }

    #[getter]
    fn size(&self) -> (u32, u32) {
        self.viewport.size().into()
    }

    #[getter]
    fn frame_count(&self) -> Option<u32> {
        self.picture.motion.frame_count()
    }

    #[getter]
    fn dpi(&self) -> Option<f64> {
        self.picture.look.dpi
    }

    fn camera(&self) -> NativeCamera {
        NativeCamera(self.cameras[0])
    }

    /// The same picture under another camera, on a screen with so many pixels to each of its own.
    fn under(&self, camera: &NativeCamera, pixel_ratio: f64) -> Self {
        let size = self.viewport.size().map(|side| (f64::from(side) * pixel_ratio).round() as u32);
        let viewport = self.picture.look.scaled(Viewport::new(size).with_scale_factor(pixel_ratio as f32));
        Self { cameras: [camera.0].into(), viewport, is_live: true, ..self.clone() }
    }

    fn only(&self, ids: Ids<'_>) -> Result<Self> {
        let indices = slice(&ids)?;
        in_pool(ids.py(), |_| self.of_some(ids_of(&self.figure.scene, indices)?.into_iter()))
    }

    /// One curve in so many, for a preview. Those with the ends of a value in use stay, and so keep its colours.
    fn thinned(&self, py: Python<'_>, step: u64) -> Result<Self> {
        in_pool(py, |_| {
            let scene = &self.figure.scene;
            let mut extremes: HashSet<CurveId> = HashSet::new();
            for name in self.picture.values.names() {
                for end in scene.value_range(name).ok().flatten().into_iter().flatten() {
                    let holder =
                        scene.iter().find(|(_, curve, _)| curve.values(name).is_some_and(|own| own.contains(&end)));
                    extremes.extend(holder.map(|(id, ..)| id));
                }
            }
            // Multiples of the golden ratio are spread evenly, and follow no period in the data.
            let is_picked = |id: &CurveId| id.index().wrapping_mul(0x9e37_79b9_7f4a_7c15) <= u64::MAX / step.max(1);
            self.of_some(scene.ids().filter(|id| scene.len() < FEW_CURVES || is_picked(id) || extremes.contains(id)))
        })
    }

    fn render<'py>(&self, py: Python<'py>, frame: usize) -> Result<Bound<'py, PyArray1<u8>>> {
        let camera: Camera = *self.cameras.get(frame).ok_or_else(|| invalid("there is no such frame"))?;
        let image =
            self.drawn(py, move |own, figure, headless| Ok(figure.render(headless, &camera, own.viewport, frame)?))?;
        Ok(image.into_data().into_pyarray(py))
    }

    fn density<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyArray1<f32>>> {
        let sums =
            self.drawn(py, |own, figure, headless| Ok(figure.density(headless, &own.cameras[0], own.viewport)?))?;
        Ok(sums.into_pyarray(py))
    }

    /// Draws and packs one frame at a time.
    fn animated_png(&self, py: Python<'_>) -> Result<Vec<u8>> {
        self.drawn(py, |own, figure, headless| {
            let mut bytes: Vec<u8> = Vec::new();
            let mut writer = PngWriter::new(&mut bytes, own.viewport.size(), &own.picture.png_options())?;
            for frame in figure.frames(headless, &own.cameras, own.viewport) {
                writer.write(&frame?)?;
            }
            writer.finish()?;
            Ok(bytes)
        })
    }

    /// Returns whether the path is that of a video. If not, it does nothing.
    fn save_video(&self, py: Python<'_>, path: PathBuf) -> Result<bool> {
        let Some(format) = VideoFormat::from_path(&path) else { return Ok(false) };
        self.drawn(py, move |own, figure, headless| {
            let named = |error: FileError| in_file(&path, error);
            let mut file = AtomicFile::create(&path).map_err(named)?;
            let mut writer =
                VideoWriter::new(format, own.viewport.size(), own.picture.motion.frame_rate()).map_err(named)?;
            for frame in figure.frames(headless, &own.cameras, own.viewport) {
                writer.write(&frame?).map_err(named)?;
            }
            writer.finish(&mut file).and_then(|()| file.commit()).map_err(named)?;
            Ok(true)
        })
    }

    /// The id, the parameter and the point of the curve at a pixel.
    fn pick(&self, py: Python<'_>, pixel: [f64; 2], radius: f64) -> Result<Option<(u64, f64, [f64; 3])>> {
        let Figure { scene, options, .. } = &*self.figure;
        let hit = in_pool(py, |_| Ok(scene.hit_test_with(&self.cameras[0], self.viewport, pixel, radius, options)?))?;
        Ok(hit.map(|hit| (hit.curve().index(), hit.t(), hit.point())))
    }

    /// The ids of the curves that touch a rectangle of pixels.
    fn select<'py>(&self, py: Python<'py>, corners: [[f64; 2]; 2]) -> Result<Bound<'py, PyArray1<i64>>> {
        let Figure { scene, options, .. } = &*self.figure;
        let camera = &self.cameras[0];
        let ids =
            in_pool(py, |_| Ok(scene.select_with(camera, self.viewport, corners, Selection::Touching, options)?))?;
        Ok(PyArray1::from_iter(py, ids.iter().map(|id| id.index() as i64)))
    }
}
