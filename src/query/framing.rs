//! Cameras that show a whole scene.

use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};

use super::{
    fitting::{self, CLEARANCE, Room},
    support::Shape,
};
use crate::{Camera, Orientation, Point, Scene, Viewport, curve::xyz, scene::names::names};

/// The share of the picture's shorter side that stays empty at each edge, unless a margin is set.
const MARGIN: f64 = 0.04;

/// The side from which a scene is seen. The axes named here are those of [`Orientation::YUp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// From +y, with the front at the bottom of the picture.
    Top,
    /// From -y, with the front at the top of the picture.
    Bottom,
    /// From +z.
    Front,
    /// From -z.
    Back,
    /// From -x.
    Left,
    /// From +x.
    Right,
}

names! {
    Side { Top = "top", Bottom = "bottom", Front = "front", Back = "back", Left = "left", Right = "right" }
}

/// How to fit a scene into a picture. By default, content that lies at one z gets a flat camera,
/// and anything else a perspective view from the front, the right and above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Framing {
    viewpoint: Viewpoint,
    /// The world's.
    up_axis: DVec3,
    anatomical: bool,
    /// The picture's, if it is not the world's.
    up: Option<DVec3>,
    fov: f64,
    orthographic: bool,
    y_down: bool,
    stretch: bool,
    margin: Option<f64>,
    insets: [f64; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Viewpoint {
    Automatic,
    Plan,
    Side(Side),
    Angles { azimuth: f64, elevation: f64 },
}

impl Default for Framing {
    fn default() -> Self {
        Self {
            viewpoint: Viewpoint::Automatic,
            up_axis: DVec3::Y,
            anatomical: false,
            up: None,
            fov: 45.0,
            orthographic: false,
            y_down: false,
            stretch: false,
            margin: None,
            insets: [0.0; 4],
        }
    }
}

impl Camera {
    /// A camera that shows all visible curves with their strokes. [`Framing`] has the options.
    pub fn framing(scene: &Scene, viewport: impl Into<Viewport>) -> Self {
        Framing::default().camera(scene, viewport)
    }
}

impl Framing {
    /// Sets the side to look from. The front of content that lies at one z is its face, whichever axis is up.
    pub fn with_side(self, side: Side) -> Self {
        Self { viewpoint: Viewpoint::Side(side), ..self }
    }

    /// Gives the flat view along z, whatever the content's depth.
    pub fn with_plan(self) -> Self {
        Self { viewpoint: Viewpoint::Plan, ..self }
    }

    /// Sets where to look from instead of a side, in degrees: anticlockwise round the up axis from
    /// the front, as seen from above, and from -90 to 90 above the horizon.
    pub fn with_angles(self, azimuth: f64, elevation: f64) -> Self {
        Self { viewpoint: Viewpoint::Angles { azimuth, elevation }, ..self }
    }

    /// Sets the content's up axis and its front, by which sides, angles and turntables go.
    pub fn with_orientation(self, orientation: Orientation) -> Self {
        Self { up_axis: orientation.up().into(), anatomical: orientation == Orientation::Anatomical, ..self }
    }

    /// Sets any direction as the content's up axis. Its right side then lies as near to +x as it can.
    pub fn with_up_axis(self, direction: impl Into<Point>) -> Self {
        Self { up_axis: xyz(&direction.into()).normalize_or_zero(), ..self }
    }

    /// Sets the direction that points up in the picture of a 3D view, unless the view looks along
    /// it. It is the up axis by default, and unlike that it does not move the sides.
    pub fn with_up(self, direction: impl Into<Point>) -> Self {
        Self { up: Some(xyz(&direction.into())), ..self }
    }

    /// Sets the vertical field of view of a 3D view, in degrees. The default is 45.
    pub fn with_fov(self, degrees: f64) -> Self {
        Self { fov: degrees, ..self }
    }

    /// Sets whether a 3D view drops its perspective.
    pub fn with_orthographic(self, orthographic: bool) -> Self {
        Self { orthographic, ..self }
    }

    /// Sets whether y points down: in a flat view, and in any other while y is the up axis.
    pub fn with_y_down(self, y_down: bool) -> Self {
        let turns_over = y_down != self.y_down && self.up_axis.abs() == DVec3::Y;
        Self { y_down, up_axis: if turns_over { -self.up_axis } else { self.up_axis }, ..self }
    }

    /// Sets whether the picture's x and y get separate scales, so that the content fills it. The
    /// view is then flat whatever the content; or, from a side or an angle, orthographic.
    pub fn with_stretch(self, stretch: bool) -> Self {
        Self { stretch, ..self }
    }

    /// Sets the room between the strokes and each edge, in pixels times the viewport's scale
    /// factor. The default is 4% of the picture's shorter side.
    pub fn with_margin(self, pixels: f64) -> Self {
        Self { margin: Some(pixels.max(0.0)), ..self }
    }

    /// Keeps so many physical pixels free at the left, top, right and bottom, besides the margin.
    pub fn with_insets(self, pixels: [f64; 4]) -> Self {
        Self { insets: pixels.map(|inset| inset.max(0.0)), ..self }
    }

    /// The camera that shows all visible curves of `scene` with their strokes, in the middle of the picture.
    pub fn camera(&self, scene: &Scene, viewport: impl Into<Viewport>) -> Camera {
        let corners @ [min, max] = scene.corners().unwrap_or_default();
        let (room, reach) = self.room(scene, viewport.into());
        let half = (max - min) / 2.0;
        let is_planar = half.z <= 1e-9 * (half.max_element() + reach);
        let is_flat: bool = match self.viewpoint {
            Viewpoint::Automatic => is_planar || self.stretch,
            Viewpoint::Plan => true,
            // A drawing whose z is up would be seen edge on.
            Viewpoint::Side(Side::Front) => is_planar && !self.anatomical && (self.y_down || self.up_axis == DVec3::Z),
            _ => false,
        };
        if !is_flat {
            return self.spatial(&Shape::new(scene, corners, None), reach, room);
        }
        let centre = (min + half).xy();
        let (half, seen) = (self.sized(half.xy(), reach, centre.abs()), |half| self.seen(half, reach, room));
        let middle = centre - seen(half) * room.centre * DVec2::new(1.0, if self.y_down { -1.0 } else { 1.0 });
        // The least rectangle that gives this picture, so that the camera suits other viewports too.
        let half: DVec2 = if self.stretch { seen(half) } else { (half + reach) / room.half };
        Camera::flat(middle - half, middle + half).with_y_down(self.y_down).with_stretch(self.stretch)
    }

    /// Cameras at even steps once round the up axis, through the middle of the content. All are at
    /// one distance, which leaves room for the content at every angle.
    pub fn turntable(&self, scene: &Scene, viewport: impl Into<Viewport>, frames: u32) -> Vec<Camera> {
        let shape = Shape::new(scene, scene.corners().unwrap_or_default(), self.up_axis.try_normalize());
        let (room, reach) = self.room(scene, viewport.into());
        self.spatial(&shape, reach, room).turntable(shape.centre, self.up_axis, frames)
    }

    /// Where the centre lines may lie, and how far strokes in world units reach from them.
    fn room(&self, scene: &Scene, viewport: Viewport) -> (Room, f64) {
        let (pixel_reach, world_reach) = scene.reaches();
        let (size, scale) =
            (DVec2::from(viewport.size.map(f64::from)).max(DVec2::ONE), f64::from(viewport.scale_factor));
        let margin = self.margin.map_or(MARGIN * size.min_element(), |margin| margin * scale);
        let [left, top, right, bottom] = self.insets;
        let (low, high) = (DVec2::new(left, bottom).min(size), size - DVec2::new(right, top).min(size));
        let free = (high - low - 2.0 * margin).max(DVec2::ONE);
        // Very wide strokes may leave the picture, rather than shrink the curves to nothing.
        let half = (free - 2.0 * pixel_reach * scale).max(free / 4.0) / size;
        (Room { centre: (low + high) / size - 1.0, half, size }, world_reach)
    }

    /// Half the content's size, with a stand-in where it has none to go by at coordinates of this magnitude.
    fn sized(&self, half: DVec2, reach: f64, magnitude: DVec2) -> DVec2 {
        let lacks = (half + reach).cmple(1e-12 * magnitude);
        let stand_in = (1e-6 * magnitude).max(DVec2::ONE);
        match self.stretch {
            true => DVec2::select(lacks, stand_in, half),
            false if half.max_element() + reach <= 1e-12 * magnitude.max_element() => {
                DVec2::splat(stand_in.max_element())
            }
            false => half,
        }
    }

    /// Half the world rectangle that fills the picture of a parallel view.
    fn seen(&self, half: DVec2, reach: f64, room: Room) -> DVec2 {
        if self.stretch { room.stretched(half, reach) } else { room.fitted(half, reach) }
    }

    fn spatial(&self, shape: &Shape<'_>, reach: f64, room: Room) -> Camera {
        let (backward, up) = self.axes();
        let Some(right) = up.cross(backward).try_normalize() else {
            // Using it says what is wrong.
            return Camera::perspective(DVec3::Z, DVec3::ZERO).with_up(DVec3::ZERO);
        };
        let axes = DMat3::from_cols(right, backward.cross(right), backward);
        let magnitude = shape.centre.abs().max_element();
        let is_a_point = shape.half.max_element() + reach <= 1e-12 * magnitude;
        let reach: f64 = if is_a_point { (1e-6 * magnitude).max(1.0) } else { reach };
        let slope = (self.fov.to_radians() / 2.0).tan();
        let look = |target: DVec3, distance: f64| -> Camera {
            let target = shape.centre + axes * target;
            Camera::perspective(target + backward * distance, target).with_up(up).with_fov(self.fov)
        };
        if !(self.orthographic || self.stretch) {
            let (eye, distance) = fitting::perspective(shape, reach, axes, room.size * slope / room.size.y, room);
            return look(eye - DVec3::Z * distance, distance);
        }
        let (middle, half) = fitting::extent(shape, axes);
        // The distance sets both the scale and the range of depth.
        let least = CLEARANCE * (half.z + reach);
        if !self.stretch {
            let distance = (room.fitted(half.xy(), reach).y / slope).max(least);
            let seen = room.size * distance * slope / room.size.y;
            return look(middle - (seen * room.centre).extend(0.0), distance).with_orthographic(true);
        }
        let magnitudes = (axes.abs().transpose() * (shape.centre.abs() + shape.half)).xy();
        let seen = room.stretched(self.sized(half.xy(), reach, magnitudes), reach);
        let fov = (2.0 * (seen.y / least).atan().to_degrees()).max(1e-6).min(self.fov);
        look(middle - (seen * room.centre).extend(0.0), seen.y / (fov.to_radians() / 2.0).tan())
            .with_fov(fov)
            .with_orthographic(true)
            .with_aspect(seen.x / seen.y)
    }

    /// The direction towards the eye, and the one that points up.
    fn axes(&self) -> (DVec3, DVec3) {
        let (vertical, up) = (self.up_axis, self.up.map_or(self.up_axis, DVec3::normalize_or_zero));
        let front_of = |up: DVec3| -> DVec3 { DVec3::X.cross(up).try_normalize().unwrap_or(DVec3::Z) };
        let (ahead, z_is_up) = (front_of(vertical), vertical == DVec3::Z);
        let front: DVec3 = if self.anatomical && z_is_up { -ahead } else { ahead };
        let (backward, other_up) = match self.viewpoint {
            Viewpoint::Side(Side::Top) => (vertical, -ahead),
            // Plans and brains have +y at the top from below too.
            Viewpoint::Side(Side::Bottom) => (-vertical, if z_is_up { -ahead } else { ahead }),
            Viewpoint::Side(Side::Front) => (front, vertical),
            Viewpoint::Side(Side::Back) => (-front, vertical),
            Viewpoint::Side(Side::Left) => (ahead.cross(vertical), vertical),
            Viewpoint::Side(Side::Right) => (vertical.cross(ahead), vertical),
            Viewpoint::Angles { azimuth, elevation } => {
                let [round, over] = [azimuth, elevation].map(unit_vector);
                let level = round.x * front + round.y * vertical.cross(front);
                (over.x * level + over.y * vertical, over.x * vertical - over.y * level)
            }
            Viewpoint::Automatic | Viewpoint::Plan => {
                ((front_of(up) + 0.6 * up.cross(front_of(up)) + 0.5 * up).normalize(), vertical)
            }
        };
        (backward, if backward.dot(up).abs() > 0.999 { other_up } else { up })
    }
}

/// The cosine and the sine, which are exact at right angles.
fn unit_vector(degrees: f64) -> DVec2 {
    let vector = DVec2::from_angle((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 { vector.round() } else { vector }
}
