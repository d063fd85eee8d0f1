//! Cameras that show a whole scene.

use glam::{DVec2, DVec3};

use crate::{Camera, Point, Scene, Units, Viewport, curve::xyz, scene::bounds::upper_bound};

/// The share of the picture's shorter side that stays empty at each edge.
const BORDER: f64 = 0.04;

/// The side from which a scene is seen, with y up and z towards the front.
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

/// How to fit a scene into a picture. By default, content that lies at one z gets a flat camera,
/// and anything else a perspective view from the front, the right and above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Framing {
    side: Option<Side>,
    up: DVec3,
    fov: f64,
    orthographic: bool,
    y_down: bool,
}

impl Default for Framing {
    fn default() -> Self {
        Self { side: None, up: DVec3::Y, fov: 45.0, orthographic: false, y_down: false }
    }
}

impl Camera {
    /// A camera that shows all visible curves with their strokes. [`Framing`] has the options.
    pub fn framing(scene: &Scene, viewport: impl Into<Viewport>) -> Self {
        Framing::default().camera(scene, viewport)
    }
}

impl Framing {
    /// Sets the side to look from, also for flat content.
    pub fn with_side(self, side: Side) -> Self {
        Self { side: Some(side), ..self }
    }

    /// Sets the direction that points up in a 3D view, unless the view looks along it.
    pub fn with_up(self, direction: impl Into<Point>) -> Self {
        Self { up: xyz(&direction.into()), ..self }
    }

    /// Sets the vertical field of view of a 3D view, in degrees. The default is 45.
    pub fn with_fov(self, degrees: f64) -> Self {
        Self { fov: degrees, ..self }
    }

    /// Sets whether a 3D view drops its perspective.
    pub fn with_orthographic(self, orthographic: bool) -> Self {
        Self { orthographic, ..self }
    }

    /// Sets whether y points down in a flat view.
    pub fn with_y_down(self, y_down: bool) -> Self {
        Self { y_down, ..self }
    }

    /// The camera that shows all visible curves of `scene` with their strokes.
    pub fn camera(&self, scene: &Scene, viewport: impl Into<Viewport>) -> Camera {
        let viewport: Viewport = viewport.into();
        let [min, max] = scene.corners().unwrap_or_default();
        let (pixel_reach, world_reach) = reaches(scene);
        let size = DVec2::new(viewport.size[0].into(), viewport.size[1].into()).max(DVec2::ONE);
        let border = BORDER * size.min_element() + pixel_reach * f64::from(viewport.scale_factor);
        // The share of each side that the content may fill.
        let fill = (1.0 - 2.0 * border / size).max(DVec2::splat(0.25));
        let centre = min + (max - min) / 2.0;
        let mut half = (max - min) / 2.0 + world_reach;
        let is_a_point = half.max_element() <= 1e-12 * centre.abs().max_element();
        if is_a_point {
            // A point has no size to go by.
            half = DVec3::splat((1e-6 * centre.abs().max_element()).max(1.0));
        }
        if self.side.is_none() && max.z - min.z <= 1e-9 * half.max_element() {
            let (centre, half) = (centre.truncate(), half.truncate() / fill);
            return Camera::flat(centre - half, centre + half).with_y_down(self.y_down);
        }
        let (backward, up) = self.axes();
        let right = up.cross(backward).normalize_or_zero();
        let slope = (self.fov.to_radians() / 2.0).tan() * DVec2::new(size.x / size.y, 1.0) * fill;
        let needed = |offset: DVec3, reach: f64| -> f64 {
            let across = DVec2::new(offset.dot(right), offset.dot(backward.cross(right))).abs() + reach;
            let (distance, nearer) = ((across / slope).max_element(), offset.dot(backward) + reach);
            // Content that is seen end on must still lie within the depth range.
            if self.orthographic { distance.max(nearer / 8.0) } else { distance.max(nearer / 8.0) + nearer }
        };
        let corner = |bits: u32| half * DVec3::from([1, 2, 4].map(|bit| if bits & bit == 0 { -1.0 } else { 1.0 }));
        let for_box = (0..8).map(|bits| needed(corner(bits), 0.0)).fold(0.0, f64::max);
        // Round content leaves the corners of its box empty.
        let curves = scene.entries().filter(|(_, entry)| entry.visible).map(|(_, entry)| &entry.curve);
        let for_curves = curves.map(|curve| upper_bound(curve, |point| needed(point - centre, world_reach)));
        let distance = if is_a_point { for_box } else { for_curves.fold(for_box / 4.0, f64::max).min(for_box) };
        Camera::perspective(centre + backward * distance, centre)
            .with_up(up)
            .with_fov(self.fov)
            .with_orthographic(self.orthographic)
    }

    /// The direction towards the eye, and the one that points up.
    fn axes(&self) -> (DVec3, DVec3) {
        let up = self.up.normalize_or_zero();
        let (backward, other_up) = match self.side {
            Some(Side::Top) => (DVec3::Y, DVec3::NEG_Z),
            Some(Side::Bottom) => (DVec3::NEG_Y, DVec3::Z),
            Some(Side::Front) => (DVec3::Z, DVec3::Y),
            Some(Side::Back) => (DVec3::NEG_Z, DVec3::Y),
            Some(Side::Left) => (DVec3::NEG_X, DVec3::Y),
            Some(Side::Right) => (DVec3::X, DVec3::Y),
            None => {
                let front = DVec3::X.cross(up).try_normalize().unwrap_or(DVec3::Z);
                ((front + 0.6 * up.cross(front) + 0.5 * up).normalize(), DVec3::Y)
            }
        };
        (backward, if backward.dot(up).abs() > 0.999 { other_up } else { up })
    }
}

/// How far the visible strokes reach from their curves: those in pixels, and those in world units.
fn reaches(scene: &Scene) -> (f64, f64) {
    let (mut pixels, mut world) = (0f32, 0f32);
    for (_, entry) in scene.entries().filter(|(_, entry)| entry.visible) {
        let most = if entry.stroke.units() == Units::Pixels { &mut pixels } else { &mut world };
        // Few miters come near their limit, and one that is huge must not shrink the picture.
        *most = most.max(entry.stroke.reach().min(entry.stroke.arrow_size().max(2.0 * entry.stroke.width())));
    }
    (pixels.into(), world.into())
}
