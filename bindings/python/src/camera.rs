//! Cameras that Python works out itself, and one that a pointer moves.

use pyo3::prelude::*;
use splinecast::{
    Camera, Curve, Navigator, Scene, Stroke, Viewport,
    picture::{CameraOptions, Options},
};

use crate::{
    error::{Result, invalid},
    facts::Facts,
    figure::NativeFigure,
    keywords::Keywords,
    work::in_pool,
};

#[pyclass(frozen, name = "Camera", module = "splinecast._native")]
pub struct NativeCamera(pub Camera);

#[pymethods]
impl NativeCamera {
    /// It stretches the rectangle to fill the picture.
    #[staticmethod]
    fn flat(view: [f64; 4], y_down: bool) -> Self {
        let [x0, y0, x1, y1] = view;
        Self(Camera::flat([x0, y0], [x1, y1]).with_y_down(y_down).with_stretch(true))
    }

    /// From the rows of a matrix to clip space.
    #[staticmethod]
    fn from_rows(rows: [[f64; 4]; 4]) -> Self {
        Self(Camera::from_matrix([0, 1, 2, 3].map(|column| rows.map(|row| row[column]))))
    }

    /// The options that give it, as JSON.
    fn options(&self) -> String {
        serde_json::Value::from(CameraOptions::of(&self.0).to_json()).to_string()
    }
}

/// The directions that run to the right, up and towards the eye, in a view from this side.
#[pyfunction]
pub fn directions_from(py: Python<'_>, facts: Keywords<'_>, side: &str) -> Result<[[f64; 3]; 3]> {
    let options = CameraOptions::from_json(&serde_json::json!({ "from": side }))?;
    let facts = Facts::new(&facts)?;
    in_pool(py, |_| {
        // Flat content would be seen in plan from every side.
        let mut cube = Scene::new();
        cube.add(Curve::polyline([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])?, Stroke::default())?;
        let camera = options.framing(facts.content(&cube)).camera(&cube, [100, 100]);
        let [eye, target, up] = camera.eye_target_up().ok_or_else(|| invalid("the side has no direction"))?;
        let towards: [f64; 3] = [0, 1, 2].map(|axis| eye[axis] - target[axis]);
        let right = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| up[a] * towards[b] - up[b] * towards[a]);
        Ok([right, up, towards])
    })
}

#[pyclass(name = "Navigator", module = "splinecast._native")]
pub struct NativeNavigator {
    navigator: Navigator,
    viewport: Viewport,
}

#[pymethods]
impl NativeNavigator {
    /// It starts from the figure's camera.
    #[new]
    fn new(figure: &NativeFigure) -> Result<Self> {
        let navigator = Navigator::new(&figure.cameras[0], figure.viewport)?.with_up_axis(figure.up_axis);
        Ok(Self { navigator, viewport: figure.viewport })
    }

    fn camera(&self) -> NativeCamera {
        NativeCamera(self.navigator.camera(self.viewport))
    }

    fn pan(&mut self, pixels: [f64; 2]) {
        self.navigator.pan(pixels, self.viewport);
    }

    /// A flat view pans instead.
    fn orbit(&mut self, pixels: [f64; 2]) {
        if self.navigator.is_flat() {
            self.pan(pixels);
        } else {
            self.navigator.orbit(pixels, self.viewport);
        }
    }

    fn zoom(&mut self, py: Python<'_>, figure: &NativeFigure, factor: f64, pixel: [f64; 2]) -> Result<()> {
        in_pool(py, |_| {
            self.navigator.focus(&figure.figure.scene, &figure.figure.options, pixel, self.viewport);
            self.navigator.zoom(factor, pixel, self.viewport);
            Ok(())
        })
    }

    fn fit(&mut self, py: Python<'_>, figure: &NativeFigure) -> Result<()> {
        let figure = &figure.figure;
        in_pool(py, |_| Ok(self.navigator.fit(&figure.scene, figure.framing(self.viewport)?, self.viewport)?))
    }
}
