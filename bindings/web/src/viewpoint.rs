//! The options of `splinecast render` that place the camera.

use splinecast::{Camera, Framing, Navigator, Scene, Side, Viewport, io::Document};
use wasm_bindgen::JsValue;

use crate::js::{Fields, Result, Set, array, object, refuse};

pub struct Viewpoint {
    /// Where there is none, the content is framed.
    given: Option<Camera>,
    side: Option<Side>,
    angles: Option<[f64; 2]>,
    up: Option<[f64; 3]>,
    fov: f64,
    margin: Option<f64>,
    orthographic: bool,
    stretch: bool,
}

impl Viewpoint {
    pub fn read(fields: &mut Fields) -> Result<Self> {
        let (up, fov): (Option<[f64; 3]>, f64) = (fields.take("up")?, fields.take("fov")?.unwrap_or(45.0));
        let (orthographic, stretch) = (fields.flag("ortho")?, fields.flag("stretch")?);
        let (side, margin) = (fields.parse::<Side>("from")?, fields.take::<f64>("margin")?);
        let (azimuth, elevation): (Option<f64>, Option<f64>) = (fields.take("azimuth")?, fields.take("elevation")?);
        let angles = azimuth.or(elevation).map(|_| [azimuth, elevation].map(Option::unwrap_or_default));
        let (near, aspect): (Option<f64>, Option<f64>) = (fields.take("near")?, fields.take("aspect")?);
        let flat = fields.take("view")?.map(|[x0, y0, x1, y1]: [f64; 4]| Camera::flat([x0, y0], [x1, y1]));
        let spatial = match (fields.take::<[f64; 3]>("eye")?, fields.take::<[f64; 3]>("target")?) {
            (Some(eye), Some(target)) => Some(Camera::perspective(eye, target).set(up, Camera::with_up)),
            (None, None) if near.or(aspect).is_none() => None,
            _ => return refuse("eye and target go together, and near and aspect need them"),
        };
        let ways = [flat.is_some(), spatial.is_some(), side.is_some(), angles.is_some()];
        let faults = [
            (
                ways.iter().filter(|&&way| way).count() > 1,
                "give only one of view, eye, from, and azimuth with elevation",
            ),
            (elevation.is_some_and(|degrees| degrees.abs() > 90.0), "elevation must be from -90 to 90"),
            (fov <= 0.0 || fov >= 180.0, "fov must be between 0 and 180"),
            (margin.is_some_and(|pixels| pixels < 0.0), "margin must not be negative"),
            (up.is_some_and(|up| up == [0.0; 3] || up.iter().any(|x| x.is_infinite())), "up must be a direction"),
        ];
        faults.into_iter().filter(|&(is_so, _)| is_so).try_for_each(|(_, fault)| refuse(fault))?;
        let with_lens = |camera: Camera| {
            (camera.with_fov(fov).with_orthographic(orthographic))
                .set(near, Camera::with_near)
                .set(aspect, Camera::with_aspect)
        };
        let given = flat.map(|camera| camera.with_stretch(stretch)).or(spatial.map(with_lens));
        given.iter().try_for_each(|camera| Navigator::new(camera, [1, 1]).map(drop))?;
        Ok(Self { given, side, angles, up, fov, margin, orthographic, stretch })
    }

    /// `axes` says which way is up.
    pub fn camera(&self, scene: &Scene, axes: &Document, viewport: Viewport, insets: [f64; 4]) -> Camera {
        if let Some(camera) = self.given {
            return camera.with_y_down(axes.y_down());
        }
        (axes.framing().with_up_axis(self.up_axis(axes)))
            .with_fov(self.fov)
            .with_orthographic(self.orthographic)
            .with_stretch(self.stretch)
            .with_insets(insets)
            .set(self.side, Framing::with_side)
            .set(self.angles, |framing, [azimuth, elevation]| framing.with_angles(azimuth, elevation))
            .set(self.margin, Framing::with_margin)
            .camera(scene, viewport)
    }

    pub fn up_axis(&self, axes: &Document) -> [f64; 3] {
        self.up.unwrap_or(axes.orientation().up())
    }
}

/// The options that give this camera.
pub fn describe(camera: &Camera) -> JsValue {
    let Some([eye, target, up]) = camera.eye_target_up().map(|points| points.map(array)) else {
        let corners = array(camera.rectangle().into_iter().flatten().flatten());
        return object([("view", corners), ("stretch", camera.aspect().is_some().into())]);
    };
    let lens = [("fov", camera.fov().into()), ("ortho", camera.is_orthographic().into())];
    let aspect = camera.aspect().map(|aspect| ("aspect", aspect.into()));
    object([("eye", eye), ("target", target), ("up", up)].into_iter().chain(lens).chain(aspect))
}
