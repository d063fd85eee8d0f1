//! A camera that a pointer moves.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::{
    camera::{Camera, DepthDirection},
    viewport::Viewport,
};
use crate::{Error, Point, curve::xyz};

/// How far a drag over the whole height of the picture orbits.
const RADIANS_PER_HEIGHT: f64 = 4.0;

/// Pans, zooms and orbits a camera. Pixels are physical, from the viewport's top left corner.
///
/// A move that is not finite is ignored, and zooming stops where f64 runs out.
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
    /// In world units, at the target.
    half_height: f64,
    /// Only a stretched view has its own. Any other takes it from the viewport.
    half_width: Option<f64>,
    /// What an orbit turns round.
    up_axis: DVec3,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Flat {
        y_down: bool,
    },
    /// `near` is a share of the distance to the target.
    Spatial {
        fov: f64,
        orthographic: bool,
        near: Option<f64>,
    },
}

impl Navigator {
    /// Starts from what a camera shows, and orbits round its target and its up direction. The near
    /// plane follows the zoom. It refuses an unusable camera, and a host's own matrix.
    pub fn new(camera: &Camera, viewport: impl Into<Viewport>) -> Result<Self, Error> {
        let viewport: Viewport = viewport.into();
        viewport.validate()?;
        camera.clip_from_view(viewport.size, DepthDirection::Standard)?;
        if let Some([min, max]) = camera.rectangle().map(|corners| corners.map(DVec2::from)) {
            let (half, size) = ((max - min) / 2.0, size_of(viewport));
            let half_width = camera.aspect().map(|_| half.x);
            return Ok(Self {
                target: (min + half).extend(0.0),
                rotation: DQuat::IDENTITY,
                half_height: if half_width.is_some() { half.y } else { half.y.max(half.x * size.y / size.x) },
                half_width,
                up_axis: DVec3::Y,
                kind: Kind::Flat { y_down: camera.is_y_down() },
            });
        }
        let Some((points, fov)) = camera.eye_target_up().zip(camera.fov()) else {
            return Err(Error::BadCamera { reason: "a host's own matrix cannot be navigated" });
        };
        let [eye, target, up] = points.map(DVec3::from);
        let (backward, up_axis) = ((eye - target).normalize(), up.normalize());
        let right = up_axis.cross(backward).normalize();
        let half_height = eye.distance(target) * slope(fov);
        Ok(Self {
            target,
            rotation: DQuat::from_mat3(&DMat3::from_cols(right, backward.cross(right), backward)),
            half_height,
            half_width: camera.aspect().map(|aspect| aspect * half_height),
            up_axis,
            kind: Kind::Spatial {
                fov,
                orthographic: camera.is_orthographic(),
                near: camera.near().map(|near| near / eye.distance(target)),
            },
        })
    }

    /// Sets the direction round which it orbits, unless the view is tilted sideways against that.
    #[must_use]
    pub fn with_up_axis(self, direction: impl Into<Point>) -> Self {
        let is_level = |axis: &DVec3| axis.dot(self.rotation * DVec3::X).abs() < 1e-6;
        Self { up_axis: xyz(&direction.into()).try_normalize().filter(is_level).unwrap_or(self.up_axis), ..self }
    }

    /// The camera. A viewport of another shape shows more or less at the sides, unless the view is stretched.
    pub fn camera(&self, viewport: impl Into<Viewport>) -> Camera {
        match self.kind {
            Kind::Flat { y_down } => {
                let (centre, half) = (self.target.truncate(), self.half_size(viewport.into()));
                Camera::flat(centre - half, centre + half).with_y_down(y_down).with_stretch(self.half_width.is_some())
            }
            Kind::Spatial { fov, orthographic, near } => {
                let (backward, up) = (self.rotation * DVec3::Z, self.rotation * DVec3::Y);
                // The axis gives the same picture where it serves, and reads better when it is printed.
                let camera = Camera::perspective(self.target + backward * self.half_height / slope(fov), self.target)
                    .with_up(if up.dot(self.up_axis) > 0.01 { self.up_axis } else { up })
                    .with_fov(fov)
                    .with_orthographic(orthographic);
                let camera = near.map_or(camera, |share| camera.with_near(share * self.half_height / slope(fov)));
                self.half_width.map_or(camera, |half_width| camera.with_aspect(half_width / self.half_height))
            }
        }
    }

    /// Whether the view is flat, and so does not orbit.
    pub fn is_flat(&self) -> bool {
        matches!(self.kind, Kind::Flat { .. })
    }

    /// The width and the height of a pixel at the target, in world units.
    pub fn pixel_size(&self, viewport: impl Into<Viewport>) -> [f64; 2] {
        let size = size_of(viewport.into());
        let height = 2.0 * self.half_height / size.y;
        [self.half_width.map_or(height, |half_width| 2.0 * half_width / size.x), height]
    }

    /// Moves the content by some pixels.
    pub fn pan(&mut self, pixels: [f64; 2], viewport: impl Into<Viewport>) {
        let step = DVec2::from(pixels) * DVec2::from(self.pixel_size(viewport));
        let up: f64 = if self.kind == (Kind::Flat { y_down: true }) { step.y } else { -step.y };
        if step.is_finite() {
            self.target -= self.rotation * DVec3::new(step.x, up, 0.0);
        }
    }

    /// Magnifies by `factor`, and keeps what lies under `pixel` there.
    pub fn zoom(&mut self, factor: f64, pixel: [f64; 2], viewport: impl Into<Viewport>) {
        self.zoom_axes([factor; 2], pixel, viewport);
    }

    /// Like [`zoom`](Self::zoom), with a factor each for the picture's x and y. Unequal ones stretch the view.
    pub fn zoom_axes(&mut self, factors: [f64; 2], pixel: [f64; 2], viewport: impl Into<Viewport>) {
        let (viewport, factors): (Viewport, DVec2) = (viewport.into(), factors.into());
        if !(factors.is_finite() && factors.min_element() > 0.0) {
            return;
        }
        let (offset, half) = (DVec2::from(pixel) - size_of(viewport) / 2.0, self.half_size(viewport));
        let is_stretched = self.half_width.is_some() || factors.x != factors.y;
        let magnitude = |axis: DVec3| -> f64 {
            let share: DVec3 = if is_stretched && self.is_flat() { axis } else { DVec3::ONE };
            (self.target * share).abs().max_element()
        };
        // Closer than this, f64 cannot tell neighbouring pixels apart.
        let least = (1e-12 * DVec2::new(magnitude(DVec3::X), magnitude(DVec3::Y))).max(DVec2::splat(1e-24));
        let zoomed = (half / factors).min(DVec2::splat(1e31)).max(least.min(half));
        self.pan((-offset).into(), viewport);
        (self.half_width, self.half_height) = (is_stretched.then_some(zoomed.x), zoomed.y);
        self.pan(offset.into(), viewport);
    }

    /// Turns 3D content as a drag of some pixels does: sideways round the up axis, and over the top.
    pub fn orbit(&mut self, pixels: [f64; 2], viewport: impl Into<Viewport>) {
        let angles = -RADIANS_PER_HEIGHT * DVec2::from(pixels) / size_of(viewport.into()).y;
        if angles.is_finite() && !self.is_flat() {
            let turned =
                DQuat::from_axis_angle(self.up_axis, angles.x) * self.rotation * DQuat::from_rotation_x(angles.y);
            self.rotation = turned.normalize();
        }
    }

    /// Switches a 3D view between perspective and orthographic, keeping the scale at the target.
    pub fn toggle_perspective(&mut self) {
        if let Kind::Spatial { orthographic, .. } = &mut self.kind {
            *orthographic = !*orthographic;
        }
    }

    fn half_size(&self, viewport: Viewport) -> DVec2 {
        let size = size_of(viewport);
        DVec2::new(self.half_width.unwrap_or(self.half_height * (size.x / size.y)), self.half_height)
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
