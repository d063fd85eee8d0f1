//! The control polygons and points that a picture shows.

use pyo3::prelude::*;
use splinecast::{Camera, Color, DrawOptions, Error, Headless, Image, Scene, Viewport};

use crate::keywords::Keywords;

/// The keywords that would colour, widen or cut the controls too.
const BY_VALUE: [&str; 5] = ["color_by", "width_by", "keep", "clip", "density"];

#[derive(Clone, Copy)]
pub struct Controls {
    polygons: bool,
    points: bool,
    /// Whether they get a picture of their own, which is laid over that of the curves.
    are_apart: bool,
}

impl Controls {
    pub fn new(flags: &Keywords<'_>) -> PyResult<Self> {
        let (polygons, points) = (flags.or_default("control_polygon")?, flags.or_default("control_points")?);
        let mut are_apart = false;
        for name in BY_VALUE {
            are_apart |= flags.get::<Py<PyAny>>(name)?.is_some() && (polygons || points);
        }
        Ok(Self { polygons, points, are_apart })
    }

    pub fn added_to(self, scene: &Scene) -> Result<Scene, Error> {
        let mut all = scene.clone();
        all.add_controls(self.polygons, self.points).map(|()| all)
    }

    /// Gives `take` the scene's pictures with the controls, one for each camera.
    pub fn draw<T>(
        self,
        headless: &Headless,
        scene: &Scene,
        (cameras, viewport): (&[Camera], Viewport),
        take: impl FnOnce(&mut dyn Iterator<Item = Result<Image, Error>>) -> T,
    ) -> Result<T, Error> {
        let mut all = self.added_to(scene)?;
        if !self.are_apart {
            return Ok(take(&mut headless.render_frames(&all, cameras, viewport)));
        }
        scene.iter().try_for_each(|(id, ..)| all.remove(id).map(drop))?;
        let clear = headless.clone().with_options(DrawOptions::default().with_background(Color::TRANSPARENT));
        let both = headless.render_frames(scene, cameras, viewport).zip(clear.render_frames(&all, cameras, viewport));
        Ok(take(&mut both.map(|(frame, top)| frame?.with_overlay(&top?))))
    }
}
