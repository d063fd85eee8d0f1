//! A camera that a pointer moves.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::{
    camera::{Camera, DepthDirection, LEAST_FOV, ORTHOGRAPHIC_DEPTH},
    viewport::Viewport,
};
use crate::{Error, Point, curve::xyz};

/// How far a drag over the whole height of the picture orbits.
const RADIANS_PER_HEIGHT: f64 = 4.0;
/// A pixel is at least this share of the target's coordinates, and of the content's size. f64 then rounds a
/// point of a curve by under a hundredth of a pixel, which hit tests need.
const LEAST_PIXEL_BY_PLACE: f64 = 5e-14;
const LEAST_PIXEL_BY_SIZE: f64 = 4e-12;
/// In 3D a curve before the target is magnified more than the target is, so zooming stops this much sooner.
const DEPTH_ALLOWANCE: f64 = 30.0;

/// Pans, zooms and orbits a camera. Pixels are physical, from the viewport's top left corner.
///
/// What is in view after a move stays in view when the viewport changes its shape. A move that is not
/// finite is ignored, and zooming stops where f64 runs out.
///
/// ```
/// use splinecast::{Camera, Navigator};
///
/// let size = [800, 600];
/// let mut navigator = Navigator::new(&Camera::flat([0.0, 0.0], [4.0, 3.0]), size)?;
/// navigator.zoom(2.0, [0.0, 600.0], size);
/// navigator.pan([-400.0, 0.0], size);
/// assert_eq!(navigator.camera(size).rectangle(), Some([[1.0, 0.0], [3.0, 1.5]]));
/// # Ok::<(), splinecast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Navigator {
    target: DVec3,
    /// From the picture's axes, x right and y up, to the world's.
    rotation: DQuat,
    /// Half the rectangle that stays in view, in world units at the target.
    half_size: DVec2,
    /// Whether that rectangle fills the viewport, whatever their shapes.
    is_stretched: bool,
    /// What an orbit turns round.
    up_axis: DVec3,
    /// The content's size along the world's axes. The first view stands for it until a scene is given.
    content_size: DVec3,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Flat {
        y_down: bool,
    },
    Spatial {
        fov: f64,
        orthographic: bool,
        /// A share of the distance to the target.
        near: Option<f64>,
        /// An orthographic view sees at least this far before and behind the target, at any zoom.
        depth: f64,
    },
}

impl Navigator {
    /// Starts from what a camera shows, and orbits round its target and its up direction. The near
    /// plane follows the zoom. It refuses an unusable camera, and a host's own matrix.
    pub fn new(camera: &Camera, viewport: impl Into<Viewport>) -> Result<Self, Error> {
        let viewport: Viewport = viewport.into();
        viewport.validate()?;
        camera.clip_from_view(viewport.size, DepthDirection::Standard)?;
        let is_stretched = camera.aspect().is_some();
        if let Some([min, max]) = camera.rectangle().map(|corners| corners.map(DVec2::from)) {
            let half_size = (max - min) / 2.0;
            return Ok(Self {
                target: (min + half_size).extend(0.0),
                rotation: DQuat::IDENTITY,
                half_size,
                is_stretched,
                up_axis: DVec3::Y,
                content_size: (max - min).extend(0.0),
                kind: Kind::Flat { y_down: camera.is_y_down() },
            });
        }
        let Some((points, fov)) = camera.eye_target_up().zip(camera.fov()) else {
            return Err(Error::BadCamera { reason: "a host's own matrix cannot be navigated" });
        };
        let [eye, target, up] = points.map(DVec3::from);
        let distance = eye.distance(target);
        let backward = (eye - target).normalize();
        let right = up.normalize().cross(backward).normalize();
        let size = size_of(viewport);
        let half_size = distance * slope(fov) * DVec2::new(camera.aspect().unwrap_or(size.x / size.y), 1.0);
        Ok(Self {
            target,
            rotation: DQuat::from_mat3(&DMat3::from_cols(right, backward.cross(right), backward)),
            half_size,
            is_stretched,
            up_axis: up.normalize(),
            content_size: DVec3::splat(2.0 * half_size.y),
            kind: Kind::Spatial {
                fov,
                orthographic: camera.is_orthographic(),
                near: camera.near().map(|near| near / distance),
                depth: ORTHOGRAPHIC_DEPTH / 2.0 * distance,
            },
        })
    }

    /// Sets the direction round which it orbits, unless the view is tilted sideways against that.
    #[must_use]
    pub fn with_up_axis(self, direction: impl Into<Point>) -> Self {
        let is_level = |axis: &DVec3| axis.dot(self.rotation * DVec3::X).abs() < 1e-6;
        Self { up_axis: xyz(&direction.into()).try_normalize().filter(is_level).unwrap_or(self.up_axis), ..self }
    }

    /// The camera. A viewport of another shape shows more at the sides, or above and below, unless the
    /// view is stretched.
    pub fn camera(&self, viewport: impl Into<Viewport>) -> Camera {
        let seen = self.seen(viewport.into());
        match self.kind {
            Kind::Flat { y_down } => {
                let centre = self.target.truncate();
                Camera::flat(centre - seen, centre + seen).with_y_down(y_down).with_stretch(self.is_stretched)
            }
            Kind::Spatial { mut fov, orthographic, near, depth } => {
                // The distance sets an orthographic camera's range of depth, so there the lens does the zooming.
                let least_distance = depth / ORTHOGRAPHIC_DEPTH;
                if orthographic && seen.y / slope(fov) < least_distance {
                    fov = (2.0 * (seen.y / least_distance).atan().to_degrees()).max(LEAST_FOV);
                }
                let distance = seen.y / slope(fov);
                let [backward, up] = self.backward_and_up();
                // The axis gives the same picture where it serves, and reads better when it is printed.
                let camera = Camera::perspective(self.target + backward * distance, self.target)
                    .with_up(if up.dot(self.up_axis) > 0.01 { self.up_axis } else { up })
                    .with_fov(fov)
                    .with_orthographic(orthographic);
                let camera = near.map_or(camera, |share| camera.with_near(share * distance));
                if self.is_stretched { camera.with_aspect(seen.x / seen.y) } else { camera }
            }
        }
    }

    /// Whether the view is flat, and so does not orbit.
    pub fn is_flat(&self) -> bool {
        matches!(self.kind, Kind::Flat { .. })
    }

    /// The width and the height of a pixel at the target, in world units.
    pub fn pixel_size(&self, viewport: impl Into<Viewport>) -> [f64; 2] {
        let viewport: Viewport = viewport.into();
        let pixel = 2.0 * self.seen(viewport) / size_of(viewport);
        [if self.is_stretched { pixel.x } else { pixel.y }, pixel.y]
    }

    /// Moves the content by some pixels.
    pub fn pan(&mut self, pixels: [f64; 2], viewport: impl Into<Viewport>) {
        let viewport: Viewport = viewport.into();
        let step = DVec2::from(pixels) * DVec2::from(self.pixel_size(viewport));
        let up: f64 = if self.kind == (Kind::Flat { y_down: true }) { step.y } else { -step.y };
        if step.is_finite() {
            self.half_size = self.seen(viewport);
            self.target -= self.rotation * DVec3::new(step.x, up, 0.0);
        }
    }

    /// Magnifies by `factor`, and keeps what lies under `pixel` there. In 3D that holds at the target's
    /// depth, so call [`focus`](Self::focus) first.
    pub fn zoom(&mut self, factor: f64, pixel: [f64; 2], viewport: impl Into<Viewport>) {
        self.zoom_axes([factor; 2], pixel, viewport);
    }

    /// Like [`zoom`](Self::zoom), with a factor each for the picture's x and y. Unequal ones stretch the view.
    pub fn zoom_axes(&mut self, factors: [f64; 2], pixel: [f64; 2], viewport: impl Into<Viewport>) {
        let viewport: Viewport = viewport.into();
        let factors = DVec2::from(factors);
        if !(factors.is_finite() && factors.min_element() > 0.0) {
            return;
        }
        let offset = DVec2::from(pixel) - size_of(viewport) / 2.0;
        self.pan((-offset).into(), viewport);
        let seen = self.seen(viewport);
        self.is_stretched |= factors.x != factors.y;
        let least = (self.least_pixel() * size_of(viewport) / 2.0).min(seen);
        self.half_size = (seen / factors).min(DVec2::splat(1e31)).max(least);
        self.pan(offset.into(), viewport);
    }

    /// Turns 3D content as a drag of some pixels does: sideways round the up axis, and over the top.
    pub fn orbit(&mut self, pixels: [f64; 2], viewport: impl Into<Viewport>) {
        let viewport: Viewport = viewport.into();
        let angles = -RADIANS_PER_HEIGHT * DVec2::from(pixels) / size_of(viewport).y;
        if angles.is_finite() && !self.is_flat() {
            let turned =
                DQuat::from_axis_angle(self.up_axis, angles.x) * self.rotation * DQuat::from_rotation_x(angles.y);
            self.rotation = turned.normalize();
            self.half_size = self.seen(viewport);
        }
    }

    /// Switches a 3D view between perspective and orthographic, keeping the scale at the target.
    pub fn toggle_perspective(&mut self) {
        if let Kind::Spatial { orthographic, .. } = &mut self.kind {
            *orthographic = !*orthographic;
        }
    }

    /// Slides the target along the line of sight to the depth of `point`. The picture stays as it is.
    pub(crate) fn take_depth_of(&mut self, point: DVec3, viewport: Viewport) {
        let [backward, _] = self.backward_and_up();
        let seen = self.seen(viewport);
        let Kind::Spatial { fov, orthographic, near, .. } = &mut self.kind else { return };
        let nearer = (point - self.target).dot(backward);
        let share: f64 = if *orthographic { 1.0 } else { 1.0 - nearer * slope(*fov) / seen.y };
        if share > 0.0 {
            *near = near.map(|near| near / share);
            self.target += backward * nearer;
            self.half_size = seen * share;
        }
    }

    pub(crate) fn set_content_size(&mut self, size: DVec3) {
        self.content_size = size;
        if let Kind::Spatial { depth, .. } = &mut self.kind {
            *depth = depth.max(size.length());
        }
    }

    /// The world's directions towards the eye, and to the top of the picture.
    pub(crate) fn backward_and_up(&self) -> [DVec3; 2] {
        [self.rotation * DVec3::Z, self.rotation * DVec3::Y]
    }

    pub(crate) fn up_axis(&self) -> DVec3 {
        self.up_axis
    }

    /// The field of view in perspective, which an orthographic camera may have narrowed.
    pub(crate) fn fov(&self) -> Option<f64> {
        let Kind::Spatial { fov, .. } = self.kind else { return None };
        Some(fov)
    }

    /// Half of what fills the viewport, in world units at the target.
    fn seen(&self, viewport: Viewport) -> DVec2 {
        let size = size_of(viewport);
        if self.is_stretched { self.half_size } else { size * (self.half_size / size).max_element() }
    }

    /// The least width and height of a pixel, in world units.
    fn least_pixel(&self) -> DVec2 {
        let least = (LEAST_PIXEL_BY_PLACE * self.target.abs() + LEAST_PIXEL_BY_SIZE * self.content_size)
            .max(DVec3::splat(1e-26));
        match self.kind {
            Kind::Flat { .. } if self.is_stretched => least.truncate(),
            Kind::Flat { .. } => DVec2::splat(least.truncate().max_element()),
            Kind::Spatial { .. } => DVec2::splat(DEPTH_ALLOWANCE * least.max_element()),
        }
    }
}

/// A canvas that has collapsed counts as one pixel.
fn size_of(viewport: Viewport) -> DVec2 {
    DVec2::from(viewport.size.map(f64::from)).max(DVec2::ONE)
}

/// Half the height that a field of view takes in, at a distance of 1.
fn slope(fov: f64) -> f64 {
    (fov.to_radians() / 2.0).tan()
}
