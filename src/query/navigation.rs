//! The moves of a navigator that depend on what it looks at.

use glam::DVec3;

use super::framing::{Framing, Side};
use crate::{DrawOptions, Error, Navigator, Scene, Viewport};

/// The search for a curve starts this near the pointer, in pixels, and widens by this factor.
const FIRST_RADIUS: f64 = 4.0;
const WIDENING: f64 = 6.0;

impl Navigator {
    /// Takes the depth of the curve that is nearest to a pixel, without changing the picture.
    ///
    /// Call it before each [`zoom`](Self::zoom) towards that pixel. The zoom then closes in on the curve for
    /// as long as f64 can draw it, pans move the curve with the pointer, and orbits turn round its depth.
    /// What `options` cut away is passed over.
    pub fn focus(&mut self, scene: &Scene, options: &DrawOptions, pixel: [f64; 2], viewport: impl Into<Viewport>) {
        let viewport: Viewport = viewport.into();
        let Some([min, max]) = scene.corners() else { return };
        self.set_content_size(max - min);
        if self.is_flat() {
            return;
        }
        let camera = self.camera(viewport);
        let longest_side = f64::from(viewport.size[0].max(viewport.size[1]));
        let radii = std::iter::successors(Some(FIRST_RADIUS), |&radius| {
            (radius < longest_side).then(|| longest_side.min(radius * WIDENING))
        });
        // Whatever makes a hit test fail makes the frame fail too, which reports it.
        let mut hits = radii.map_while(|radius| scene.hit_test_with(&camera, viewport, pixel, radius, options).ok());
        if let Some(hit) = hits.find_map(|hit| hit) {
            self.take_depth_of(DVec3::from(hit.point()), viewport);
        }
    }

    /// Fits the visible curves into the viewport, as seen from the present direction and with the present lens.
    ///
    /// `framing` gives the margin and the insets, and for a flat view the camera itself.
    pub fn fit(&mut self, scene: &Scene, framing: Framing, viewport: impl Into<Viewport>) -> Result<(), Error> {
        let viewport: Viewport = viewport.into();
        let camera = self.camera(viewport);
        let mut framing = framing.with_stretch(camera.aspect().is_some());
        if let Some(fov) = self.fov() {
            // Any direction is the top of an axis that points along it.
            let [backward, up] = self.backward_and_up();
            framing = framing.with_y_down(false).with_up_axis(backward).with_side(Side::Top).with_up(up);
            framing = framing.with_fov(fov).with_orthographic(camera.is_orthographic());
        }
        *self = Self::new(&framing.camera(scene, viewport), viewport)?.with_up_axis(self.up_axis());
        Ok(())
    }
}
