//! A camera and a viewport as the map to screen space, in which curves are culled and bounded.
//!
//! Screen space is homogeneous: `(x·w, y·w, depth, w)`, where x and y are pixels right and up from
//! the viewport's centre. A point is seen where `near·weight ≤ depth ≤ far·weight`. In perspective,
//! depth is w; a parallel view has w = 1.

use fearless_simd::Simd;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::camera::usable;
use crate::{
    Camera, DepthDirection, Error, Point, Stroke, Units, Viewport, curve::xyz, platform::Doubles,
    scene::extremes::Extremes,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    /// The eye, or the middle of a parallel view. The matrices apply to offsets from it.
    pub origin: DVec3,
    pub screen_from_view: DMat4,
    /// The row that gives clip-space z, scaled as w is.
    pub clip_z: DVec4,
    pub near: f64,
    pub far: f64,
    pub perspective: bool,
    /// Pixels per world unit where w is 1; where the axes differ, the larger.
    pub pixels_per_unit: f64,
    /// The same along the picture's x and y, which differ in a stretched view.
    pub axis_scales: DVec2,
    pub half_size: DVec2,
    pub scale_factor: f64,
    /// The greatest width in logical pixels that a value gives any stroke; or 0.
    pub mapped_width: f32,
}

impl Projection {
    /// The direction only affects `clip_z`, and not for a host's own matrix.
    pub fn new(camera: &Camera, viewport: Viewport, direction: DepthDirection) -> Result<Self, Error> {
        viewport.validate()?;
        let (clip, origin) = camera.clip_from_view(viewport.size, direction)?;
        let half_size = DVec2::new(viewport.size[0].into(), viewport.size[1].into()) / 2.0;
        let perspective = clip.row(3).xyz() != DVec3::ZERO;
        // In perspective this makes w the distance in world units along the line of sight.
        let unit: f64 = if perspective { clip.row(3).xyz().length() } else { clip.row(3).w };
        usable(unit > 0.0, "the matrix puts everything behind the eye")?;
        let [x, y, clip_z, w]: [DVec4; 4] = std::array::from_fn(|row| clip.row(row) / unit);
        let (near, far): (f64, f64) = if perspective { depth_range([x, y, clip_z, w]) } else { (0.0, 1.0) };
        usable(
            near.is_finite() && near < far && (near > 0.0 || !perspective),
            "the matrix has no near plane in front of the eye",
        )?;
        let (x, y) = (x * half_size.x, y * half_size.y);
        let across = |row: DVec4| -> f64 { (row.xyz() - w.xyz() * row.xyz().dot(w.xyz())).length() };
        let axis_scales = DVec2::new(across(x), across(y));
        let pixels_per_unit = axis_scales.max_element();
        usable(axis_scales.min_element() >= 1e-33 && pixels_per_unit <= 1e33, "its scale is too large or too small")?;
        Ok(Self {
            origin,
            screen_from_view: DMat4::from_cols(x, y, if perspective { w } else { clip_z }, w).transpose(),
            clip_z,
            near,
            far,
            perspective,
            pixels_per_unit,
            axis_scales,
            half_size,
            scale_factor: viewport.scale_factor.into(),
            mapped_width: 0.0,
        })
    }

    /// With margins that leave room for strokes of this width in logical pixels.
    pub fn with_mapped_width(self, mapped_width: f32) -> Self {
        Self { mapped_width, ..self }
    }

    /// Whether the picture's x and y have different scales, beyond the rounding of a host's f32 matrix.
    pub fn is_stretched(&self) -> bool {
        self.axis_scales.min_element() < 0.9999 * self.pixels_per_unit
    }

    /// For each world axis, the most that a step along it shows, as a share of `pixels_per_unit`.
    /// It is under 1 only in a stretched parallel view.
    pub fn axis_weights(&self) -> DVec3 {
        if self.perspective || !self.is_stretched() {
            return DVec3::ONE;
        }
        let shown = DVec3::from_array([0, 1, 2].map(|axis| self.screen_from_view.col(axis).xy().length()));
        shown.max(DVec3::splat(self.axis_scales.min_element())) / self.pixels_per_unit
    }

    /// A world point in screen space.
    #[inline]
    pub fn screen(&self, point: DVec3) -> DVec4 {
        self.screen_from_view * (point - self.origin).extend(1.0)
    }

    /// [`screen`](Self::screen) for each lane.
    #[inline(always)]
    pub fn screens<S: Simd, V: Doubles<S>>(&self, [x, y, z]: [V; 3]) -> [V; 4] {
        let [x, y, z] = [x - self.origin.x, y - self.origin.y, z - self.origin.z];
        let mut screen = [x; 4];
        for (axis, screen) in screen.iter_mut().enumerate() {
            let row = self.screen_from_view.row(axis);
            *screen = x * row.x + y * row.y + z * row.z + row.w;
        }
        screen
    }

    /// Whether a point of weight 1 lies between the near and far planes.
    pub fn is_in_depth(&self, screen: DVec4) -> bool {
        (self.near..=self.far).contains(&screen.z)
    }

    /// Pixels from the viewport's top left corner.
    #[inline]
    pub fn pixel(&self, screen: DVec4) -> DVec2 {
        self.half_size + DVec2::new(screen.x, -screen.y) / screen.w
    }

    /// The world point at a pixel, as deep as `beside`.
    pub fn unproject(&self, pixel: DVec2, beside: DVec3) -> DVec3 {
        let (x, y) = (self.screen_from_view.row(0).xyz(), self.screen_from_view.row(1).xyz());
        let sight: DVec3 =
            if self.perspective { self.screen_from_view.row(3).xyz() } else { x.normalize().cross(y.normalize()) };
        let from = self.screen(beside);
        let wanted = DVec2::new(pixel.x - self.half_size.x, self.half_size.y - pixel.y) * from.w;
        let rows = DMat3::from_cols(x / self.pixels_per_unit, y / self.pixels_per_unit, sight).transpose();
        beside + rows.inverse() * ((wanted - from.xy()) / self.pixels_per_unit).extend(0.0)
    }

    /// How far outside the viewport a curve can be and still put ink in it.
    pub fn margin(&self, stroke: &Stroke) -> Margin {
        let reach: [f32; 2] =
            if stroke.units() == Units::Pixels { [stroke.reach(), 0.0] } else { [0.0, stroke.reach()] };
        self.margin_of(&Extremes { reach, reach_per_width: stroke.reach_per_width(), ..Extremes::default() })
    }

    /// The same for any of some strokes.
    #[inline]
    pub fn margin_of(&self, strokes: &Extremes) -> Margin {
        let [own, world] = strokes.reach.map(f64::from);
        let pixels = own.max(f64::from(self.mapped_width * strokes.reach_per_width));
        Margin { pixels: pixels * self.scale_factor + Margin::SOFT_EDGE, at_unit_depth: world * self.pixels_per_unit }
    }
}

impl Camera {
    /// Where a world point appears, in pixels from the viewport's top left corner. `None` if it
    /// lies before the near plane or past the far plane.
    pub fn project(&self, point: impl Into<Point>, viewport: impl Into<Viewport>) -> Result<Option<[f64; 2]>, Error> {
        let projection = Projection::new(self, viewport.into(), DepthDirection::Reversed)?;
        let screen = projection.screen(xyz(&point.into()));
        Ok(projection.is_in_depth(screen).then(|| projection.pixel(screen).to_array()))
    }

    /// The world point that appears at a pixel, as deep in the view as `beside`.
    pub fn unproject(
        &self,
        pixel: [f64; 2],
        beside: impl Into<Point>,
        viewport: impl Into<Viewport>,
    ) -> Result<[f64; 3], Error> {
        let projection = Projection::new(self, viewport.into(), DepthDirection::Reversed)?;
        Ok(projection.unproject(pixel.into(), xyz(&beside.into())).to_array())
    }
}

/// A distance on the screen of `pixels + at_unit_depth / w`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Margin {
    pub pixels: f64,
    pub at_unit_depth: f64,
}

impl Margin {
    /// Room for anti-aliasing and rounding, in pixels.
    pub const SOFT_EDGE: f64 = 1.5;
}

/// The least and greatest w at which the corner rays of a perspective view have a depth of 0 to 1.
fn depth_range([x, y, z, w]: [DVec4; 4]) -> (f64, f64) {
    let rays = DMat3::from_cols(x.xyz(), y.xyz(), w.xyz()).transpose().inverse();
    let (mut near, mut far): (f64, f64) = (f64::INFINITY, 0.0);
    for (sx, sy) in [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)] {
        let slope = z.xyz().dot(rays * DVec3::new(sx, sy, 1.0));
        // A plane that the ray never meets, such as an infinite far plane, limits nothing.
        let [zero, one] = [-z.w / slope, z.w / (1.0 - slope)].map(|at| if at > 0.0 { at } else { f64::INFINITY });
        near = near.min(zero.min(one));
        far = far.max(zero.max(one));
    }
    (near, far)
}
