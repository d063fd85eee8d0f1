//! Where a camera must stand for a shape to fill a part of the picture, and lie in its middle.

use glam::{DMat3, DVec2, DVec3};

use super::support::Shape;

/// The eye stays at least this share of half the content's depth before it, for content that is seen end on.
pub(super) const CLEARANCE: f64 = 0.125;
/// Centring in perspective usually settles after two passes over the curves.
const MAX_CENTRING_PASSES: u32 = 5;

/// The part of the picture that the content may fill. The whole runs from -1 to 1, with y up.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub centre: DVec2,
    pub half: DVec2,
    /// The whole picture's, in pixels.
    pub size: DVec2,
}

impl Room {
    /// Half the world rectangle that fills the picture, for content of this half size whose strokes
    /// reach so far in world units.
    pub fn fitted(&self, half: DVec2, reach: f64) -> DVec2 {
        self.size * ((half + reach) / self.half / self.size).max_element()
    }

    /// The same with a scale for each axis. Widths in world units go by the larger one.
    pub fn stretched(&self, half: DVec2, reach: f64) -> DVec2 {
        let pixels = self.half * self.size;
        let larger = (pixels / (half + reach)).max_element();
        let left = (pixels - reach * larger).max(pixels / 4.0);
        self.size / (left / half).min(DVec2::splat(larger))
    }
}

/// The box round a shape along the columns of `axes`, as its middle and half its sides.
pub(super) fn extent(shape: &Shape<'_>, axes: DMat3) -> (DVec3, DVec3) {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = axes;
    let points = shape.support([x, y, z, -x, -y, -z]);
    let [high, low] = [0, 3].map(|i| DVec3::new(x.dot(points[i]), y.dot(points[i + 1]), z.dot(points[i + 2])));
    (high.midpoint(low), (high - low) / 2.0)
}

/// The eye's coordinates along `axes`, which are right, up and backward, and its distance from the
/// middle of the shape's depth. `slopes` is half of what the picture takes in at a distance of 1.
///
/// Two planes through the eye hold the shape on each axis. The axis that needs the greater distance
/// sets it, and on the other the planes close in evenly until they touch.
pub(super) fn perspective(shape: &Shape<'_>, reach: f64, axes: DMat3, slopes: DVec2, room: Room) -> (DVec3, f64) {
    let DMat3 { x_axis: right, y_axis: up, z_axis: back } = axes;
    // Shearing the axes puts the room's middle on the line of sight.
    let shear = room.centre * slopes;
    let across: [DVec3; 2] = [right + shear.x * back, up + shear.y * back];
    let touching = |slopes: DVec2| -> [DVec3; 6] {
        let [x, y] = [0, 1].map(|axis| [1.0, -1.0].map(|sign: f64| sign * across[axis] + slopes[axis] * back));
        let directions = [x[0], x[1], y[0], y[1], back, -back];
        let points = shape.support(directions);
        std::array::from_fn(|i| points[i] + reach * directions[i].normalize())
    };
    // For each axis, the two points that touch: their places across the picture, and along `back`.
    let pairs = |points: &[DVec3; 6]| -> [(DVec2, DVec2); 2] {
        [0, 1].map(|side| {
            let [a, b] = [points[side], points[2 + side]];
            (DVec2::new(across[0].dot(a), across[1].dot(b)), DVec2::new(back.dot(a), back.dot(b)))
        })
    };

    let widest = slopes * room.half;
    let mut points = touching(widest);
    let [(high, high_z), (low, low_z)] = pairs(&points);
    let [front, rear] = [points[4], points[5]].map(|point| back.dot(point));
    let needed = ((high - low) / widest + high_z + low_z) / 2.0;
    let eye_z = needed.max_element().max(front + CLEARANCE * (front - rear) / 2.0);
    let distance = eye_z - front.midpoint(rear);
    let (least, most) = (high - widest * (eye_z - high_z), low + widest * (eye_z - low_z));

    let (mut eye, mut used) = (DVec2::ZERO, widest);
    for pass in 1..=MAX_CENTRING_PASSES {
        let [(high, high_z), (low, low_z)] = pairs(&points);
        let closer = (high - low) / (2.0 * eye_z - high_z - low_z);
        eye = high - closer * (eye_z - high_z);
        let has_settled = ((closer - used) / slopes * room.size).abs().max_element() < 1.0;
        if has_settled || pass == MAX_CENTRING_PASSES {
            break;
        }
        (points, used) = (touching(closer), closer);
    }
    ((eye.max(least).min(most) - shear * eye_z).extend(eye_z), distance)
}
