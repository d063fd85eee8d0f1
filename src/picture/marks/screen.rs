//! Where the picture's pixels lie in the world.

use glam::DVec3;

use crate::{Camera, Viewport};

/// The plane through a camera's target that faces the eye.
pub(super) struct Screen {
    /// The point at the top left corner.
    pub corner: DVec3,
    /// The steps from one pixel to the next.
    pub right: DVec3,
    pub down: DVec3,
    is_parallel: bool,
}

impl Screen {
    /// `None` for a camera that is unusable.
    pub fn of(camera: &Camera, viewport: Viewport) -> Option<Self> {
        let target: [f64; 3] = camera.eye_target_up().map_or([0.0; 3], |[_, target, _]| target);
        let point = |pixel: [f64; 2]| camera.unproject(pixel, target, viewport).ok().map(DVec3::from);
        let [width, height] = viewport.size.map(f64::from);
        let corner = point([0.0, 0.0])?;
        Some(Self {
            corner,
            right: (point([width, 0.0])? - corner) / width,
            down: (point([0.0, height])? - corner) / height,
            is_parallel: camera.is_flat() || camera.is_orthographic(),
        })
    }

    /// The world's axes that run across and down, if the view is parallel and square to them.
    pub fn world_axes(&self) -> Option<[usize; 2]> {
        let axis =
            |step: DVec3| Some(step.abs().max_position()).filter(|&axis| step[axis].abs() > 0.999_999 * step.length());
        Some([axis(self.right)?, axis(self.down)?]).filter(|_| self.is_parallel)
    }
}
