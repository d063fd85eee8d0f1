//! Where the scene is seen from.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4};

use crate::{Error, Point, Viewport, curve::xyz, scene::error::require};

/// Which end of the depth range, 0 to 1, is nearest to the eye.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DepthDirection {
    /// Near is 0, and the depth buffer is cleared to 1.
    #[default]
    Standard,
    /// Near is 1, and the depth buffer is cleared to 0.
    Reversed,
}

/// A flat, perspective or orthographic view of the world, or a host's own matrix. All of it is f64.
///
/// Its values are checked when it is used.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Camera(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Flat { min: DVec2, max: DVec2, y_down: bool, stretch: bool },
    Look { eye: DVec3, target: DVec3, up: DVec3, fov: f64, near: Option<f64>, orthographic: bool, aspect: Option<f64> },
    Matrix(DMat4),
}

/// An orthographic camera sees this many times its distance before and behind its target.
pub(super) const ORTHOGRAPHIC_DEPTH: f64 = 16.0;
/// In degrees.
pub(super) const LEAST_FOV: f64 = 1e-6;

impl Camera {
    /// Looks along z at a world rectangle, which is fitted into the viewport without stretching.
    /// y points up, and depth plays no part.
    pub fn flat(corner: impl Into<Point>, opposite: impl Into<Point>) -> Self {
        let (a, b) = (xyz(&corner.into()), xyz(&opposite.into()));
        // Unlike `min` and `max`, this keeps a NaN for validation to find.
        let swap = b.cmplt(a);
        Self(Kind::Flat {
            min: DVec3::select(swap, b, a).truncate(),
            max: DVec3::select(swap, a, b).truncate(),
            y_down: false,
            stretch: false,
        })
    }

    /// A right-handed perspective view with y up, a vertical field of view of 45°, no far plane,
    /// and the near plane at a thousandth of the distance to the target.
    pub fn perspective(eye: impl Into<Point>, target: impl Into<Point>) -> Self {
        Self(Kind::Look {
            eye: xyz(&eye.into()),
            target: xyz(&target.into()),
            up: DVec3::Y,
            fov: 45.0,
            near: None,
            orthographic: false,
            aspect: None,
        })
    }

    /// A host's own matrix, given by columns, to wgpu's clip space with depth from 0 to 1.
    /// Depth may be reversed or infinite.
    pub fn from_matrix(clip_from_world: [[impl Into<f64>; 4]; 4]) -> Self {
        Self(Kind::Matrix(DMat4::from_cols_array_2d(&clip_from_world.map(|column| column.map(Into::into)))))
    }

    /// Sets whether y points down in a flat view.
    pub fn with_y_down(mut self, down: bool) -> Self {
        if let Kind::Flat { y_down, .. } = &mut self.0 {
            *y_down = down;
        }
        self
    }

    /// Sets whether a flat view scales x and y separately, so that its rectangle fills the viewport.
    ///
    /// Tolerances and lengths in pixels stay true. A width in world units goes by the larger scale.
    pub fn with_stretch(mut self, fills: bool) -> Self {
        if let Kind::Flat { stretch, .. } = &mut self.0 {
            *stretch = fills;
        }
        self
    }

    /// Sets the width over the height of what a perspective or orthographic view sees, which is
    /// then stretched to fill the viewport. By default it is the viewport's own.
    pub fn with_aspect(mut self, ratio: f64) -> Self {
        if let Kind::Look { aspect, .. } = &mut self.0 {
            *aspect = Some(ratio);
        }
        self
    }

    /// Sets the direction that points up in a perspective view.
    pub fn with_up(mut self, direction: impl Into<Point>) -> Self {
        if let Kind::Look { up, .. } = &mut self.0 {
            *up = xyz(&direction.into());
        }
        self
    }

    /// Sets the vertical field of view of a perspective view, in degrees.
    pub fn with_fov(mut self, degrees: f64) -> Self {
        if let Kind::Look { fov, .. } = &mut self.0 {
            *fov = degrees;
        }
        self
    }

    /// Sets the distance of a perspective view's near plane.
    pub fn with_near(mut self, distance: f64) -> Self {
        if let Kind::Look { near, .. } = &mut self.0 {
            *near = Some(distance);
        }
        self
    }

    /// Sets whether a perspective view drops its perspective, keeping the scale at the target.
    /// It then sees 16 times the target's distance before and behind the target.
    pub fn with_orthographic(mut self, parallel: bool) -> Self {
        if let Kind::Look { orthographic, .. } = &mut self.0 {
            *orthographic = parallel;
        }
        self
    }

    /// The least and greatest corner of a flat view's rectangle.
    pub fn rectangle(&self) -> Option<[[f64; 2]; 2]> {
        let Kind::Flat { min, max, .. } = self.0 else { return None };
        Some([min.into(), max.into()])
    }

    /// The eye, the target and the up direction of a perspective or orthographic view.
    pub fn eye_target_up(&self) -> Option<[[f64; 3]; 3]> {
        let Kind::Look { eye, target, up, .. } = self.0 else { return None };
        Some([eye.into(), target.into(), up.into()])
    }

    /// The vertical field of view of a perspective or orthographic view, in degrees.
    pub fn fov(&self) -> Option<f64> {
        let Kind::Look { fov, .. } = self.0 else { return None };
        Some(fov)
    }

    /// The distance of the near plane, if [one was set](Self::with_near).
    pub fn near(&self) -> Option<f64> {
        let Kind::Look { near, .. } = self.0 else { return None };
        near
    }

    /// Whether it is a perspective view that has dropped its perspective.
    pub fn is_orthographic(&self) -> bool {
        matches!(self.0, Kind::Look { orthographic: true, .. })
    }

    /// The width over the height of what a stretched view sees. `None` if it is not stretched.
    pub fn aspect(&self) -> Option<f64> {
        match self.0 {
            Kind::Flat { min, max, stretch: true, .. } => Some((max.x - min.x) / (max.y - min.y)),
            Kind::Look { aspect, .. } => aspect,
            _ => None,
        }
    }

    /// This camera and those that follow it at even steps once round an axis through `centre`,
    /// anticlockwise as seen from where `axis` points. A flat view or a host's matrix stays still.
    pub fn turntable(&self, centre: impl Into<Point>, axis: impl Into<Point>, frames: u32) -> Vec<Self> {
        let (centre, axis) = (xyz(&centre.into()), xyz(&axis.into()).normalize_or(DVec3::Y));
        let turned = |frame: u32| -> Self {
            let turn = DQuat::from_axis_angle(axis, std::f64::consts::TAU * f64::from(frame) / f64::from(frames));
            let mut camera = *self;
            if let (Kind::Look { eye, target, up, .. }, 1..) = (&mut camera.0, frame) {
                (*eye, *target, *up) =
                    (centre + turn * (*eye - centre), centre + turn * (*target - centre), turn * *up);
            }
            camera
        };
        (0..frames).map(turned).collect()
    }

    /// The matrix, by columns, with which a host draws its own geometry under this camera.
    pub fn clip_from_world(
        &self,
        viewport: impl Into<Viewport>,
        direction: DepthDirection,
    ) -> Result<[[f64; 4]; 4], Error> {
        let viewport: Viewport = viewport.into();
        viewport.validate()?;
        let (clip_from_view, origin) = self.clip_from_view(viewport.size, direction)?;
        Ok((clip_from_view * DMat4::from_translation(-origin)).to_cols_array_2d())
    }

    /// Whether depth plays no part.
    pub(crate) fn is_flat(&self) -> bool {
        matches!(self.0, Kind::Flat { .. })
    }

    pub(super) fn is_y_down(&self) -> bool {
        matches!(self.0, Kind::Flat { y_down: true, .. })
    }

    /// The direction to use where splinecast owns the depth buffer.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) fn own_depth_direction(&self) -> DepthDirection {
        match self.0 {
            // In perspective, the eye lies on the negative side of depth 0 if that is the near plane.
            Kind::Matrix(matrix)
                if !(matrix.row(3).truncate() != DVec3::ZERO
                    && matrix.row(2).dot(centre_of(&matrix).extend(1.0)) > 0.0) =>
            {
                DepthDirection::Standard
            }
            _ => DepthDirection::Reversed,
        }
    }

    /// The matrix for offsets from an origin in the middle of the view, and that origin.
    pub(super) fn clip_from_view(&self, size: [u32; 2], direction: DepthDirection) -> Result<(DMat4, DVec3), Error> {
        let aspect = f64::from(size[0]) / f64::from(size[1]);
        let from_rows =
            |rows: [DVec4; 4]| -> DMat4 { DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose() };
        let (matrix, origin): (DMat4, DVec3) = match self.0 {
            Kind::Flat { min, max, y_down, stretch } => {
                let half = (max - min) / 2.0;
                let side: f64 = if stretch { half.min_element() } else { half.max_element() };
                usable(half.is_finite() && side > 0.0, "the view's rectangle is empty or not finite")?;
                let half_height = half.y.max(half.x / aspect);
                let seen: DVec2 = if stretch { half } else { DVec2::new(half_height * aspect, half_height) };
                let up: f64 = if y_down { -1.0 } else { 1.0 };
                let rows = [DVec4::X / seen.x, DVec4::Y * up / seen.y, DVec4::W * 0.5, DVec4::W];
                (from_rows(rows), (min + half).extend(0.0))
            }
            Kind::Look { eye, target, up, fov, near, orthographic, aspect: own } => {
                let aspect = own.unwrap_or(aspect);
                require(aspect > 0.0 && aspect.is_finite(), "the aspect ratio", aspect, "positive and finite")?;
                require(
                    (LEAST_FOV..180.0).contains(&fov),
                    "the field of view",
                    fov,
                    "at least 1e-6 and under 180 degrees",
                )?;
                let distance = eye.distance(target);
                usable(distance > 0.0 && distance.is_finite(), "the eye and the target must be finite and apart")?;
                let near = near.unwrap_or(distance / 1000.0);
                require(near > 0.0 && near.is_finite(), "the near distance", near, "positive and finite")?;
                let forward = (target - eye) / distance;
                let right = forward.cross(up.normalize_or_zero());
                usable(right.length() > 1e-12, "the up direction must not be zero or lie along the line of sight")?;
                let (right, focal) = (right.normalize(), 1.0 / (fov.to_radians() / 2.0).tan());
                let (x, y) = ((right * focal / aspect).extend(0.0), (right.cross(forward) * focal).extend(0.0));
                let (rows, origin): ([DVec4; 4], DVec3) = if orthographic {
                    let reversed = (-forward / (2.0 * ORTHOGRAPHIC_DEPTH * distance)).extend(0.5);
                    ([x / distance, y / distance, reversed, DVec4::W], target)
                } else {
                    ([x, y, DVec4::W * near, forward.extend(0.0)], eye)
                };
                let [x, y, reversed, w] = rows;
                (
                    from_rows([x, y, if direction == DepthDirection::Reversed { reversed } else { w - reversed }, w]),
                    origin,
                )
            }
            Kind::Matrix(matrix) => {
                let origin = centre_of(&matrix);
                usable(origin.is_finite(), "the matrix is singular or not finite")?;
                (matrix * DMat4::from_translation(origin), origin)
            }
        };
        usable(matrix.is_finite() && origin.abs().max_element() <= 1e33, "its values are too large or too small")?;
        Ok((matrix, origin))
    }
}

/// The eye of a perspective matrix, or the middle of a parallel one's view.
fn centre_of(matrix: &DMat4) -> DVec3 {
    let (x, y, w) = (matrix.row(0), matrix.row(1), matrix.row(3));
    let line_of_sight = x.truncate().normalize().cross(y.truncate().normalize());
    let half_depth = matrix.row(2) - w / 2.0;
    let third: DVec4 = if w.truncate() != DVec3::ZERO {
        w
    } else if line_of_sight.dot(half_depth.truncate()) != 0.0 {
        half_depth
    } else {
        line_of_sight.extend(0.0)
    };
    let [a, b, c] = [x, y, third].map(|plane| plane / plane.truncate().length());
    let (p, q, r) = (a.truncate(), b.truncate(), c.truncate());
    -(q.cross(r) * a.w + r.cross(p) * b.w + p.cross(q) * c.w) / p.dot(q.cross(r))
}

pub(super) fn usable(holds: bool, reason: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::BadCamera { reason }) }
}
