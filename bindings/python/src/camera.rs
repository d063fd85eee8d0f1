//! The cameras of a picture or a turntable.

use pyo3::prelude::*;
use splinecast::{Camera, Framing, Orientation, Viewport};

use crate::{
    controls::Controls, error::Result, keywords::Keywords, picture::draw_options, scene::NativeScene,
    work::on_all_threads,
};

pub const ORIENTATIONS: [(&str, Orientation); 3] =
    [("y", Orientation::YUp), ("z", Orientation::ZUp), ("anatomical", Orientation::Anatomical)];

#[pyclass(frozen, module = "splinecast._native")]
pub struct Cameras {
    pub all: Vec<Camera>,
    pub viewport: Viewport,
}

/// The camera that `view` or `eye` gives, or else one that frames the scene; or one for each frame.
#[pyfunction]
pub fn cameras(py: Python<'_>, scene: &NativeScene, flags: Keywords<'_>) -> Result<Cameras> {
    let viewport = Viewport::new(flags.get("size")?.unwrap_or([1920, 1080]));
    let viewport = flags.set(viewport, "scale_factor", Viewport::with_scale_factor)?;
    let frames: Option<u32> = flags.get("turntable")?;
    if let Some([x0, y0, x1, y1]) = flags.get::<[f64; 4]>("view")? {
        let camera = Camera::flat([x0, y0], [x1, y1]).with_y_down(flags.or_default("y_down")?);
        return Ok(Cameras { all: vec![camera.with_stretch(flags.or_default("stretch")?)], viewport });
    }
    if let Some((eye, target)) = flags.get::<[f64; 3]>("eye")?.zip(flags.get::<[f64; 3]>("target")?) {
        let up: [f64; 3] = flags.get("up")?.unwrap_or([0.0, 1.0, 0.0]);
        let mut camera = Camera::perspective(eye, target).with_up(up).with_orthographic(flags.or_default("ortho")?);
        camera = flags.set(camera, "fov", Camera::with_fov)?;
        camera = flags.set(camera, "near", Camera::with_near)?;
        camera = flags.set(camera, "aspect", Camera::with_aspect)?;
        return Ok(Cameras { all: camera.turntable(target, up, frames.unwrap_or(1)), viewport });
    }
    let (framing, scene, options) = (framing(&flags)?, scene.0.clone(), draw_options(&flags)?);
    let controls = Controls::new(&flags)?;
    on_all_threads(py, move |_| {
        let (framing, scene) = (framing.with_insets(options.insets(&scene, viewport)?), controls.added_to(&scene)?);
        let all: Vec<Camera> = match frames {
            Some(frames) => framing.turntable(&scene, viewport, frames),
            None => vec![framing.camera(&scene, viewport)],
        };
        Ok(Cameras { all, viewport })
    })
}

fn framing(flags: &Keywords<'_>) -> Result<Framing> {
    let mut framing = Framing::default()
        .with_orientation(flags.choice("orientation", &ORIENTATIONS)?.unwrap_or_default())
        .with_y_down(flags.or_default("y_down")?)
        .with_orthographic(flags.or_default("ortho")?)
        .with_stretch(flags.or_default("stretch")?);
    framing = flags.set(framing, "up", |framing, up: [f64; 3]| framing.with_up_axis(up))?;
    framing = flags.set(framing, "fov", Framing::with_fov)?;
    framing = flags.set(framing, "margin", Framing::with_margin)?;
    let [azimuth, elevation]: [Option<f64>; 2] = [flags.get("azimuth")?, flags.get("elevation")?];
    if azimuth.or(elevation).is_some() {
        framing = framing.with_angles(azimuth.unwrap_or(0.0), elevation.unwrap_or(0.0));
    }
    Ok(flags.parse("from_")?.into_iter().fold(framing, Framing::with_side))
}
