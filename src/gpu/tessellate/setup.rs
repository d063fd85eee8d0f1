//! A camera and options as the view uniform.

use std::ops::Range;

use glam::{DMat4, DVec3, DVec4, Mat4, Vec2Swizzles, Vec3, Vec4Swizzles};

use crate::{
    Camera, DepthDirection, DrawOptions, Error, Quality, Viewport,
    gpu::{layout::*, upload::GpuScene},
    stroke::style::packed,
    view::Projection,
};

/// How much nearer colour is tested than depth is written, as a share of the depth.
const DEPTH_ROUNDING: f32 = 5e-7;

/// What a tessellation depends on, besides the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub uniform: ViewUniform,
    /// `None` for a tolerance in world units.
    pub projection: Option<Projection>,
    /// What vertices are offsets from.
    pub origin: DVec3,
    pub quality: Quality,
    /// Whether values or cuts are in use.
    pub has_values: bool,
}

impl Setup {
    pub fn with_camera(
        camera: &Camera,
        viewport: Viewport,
        direction: DepthDirection,
        options: &DrawOptions,
    ) -> Result<Self, Error> {
        options.validate()?;
        let projection = Projection::new(camera, viewport, direction)?.with_mapped_width(options.values.widest());
        let Projection { screen_from_view, clip_z, perspective, pixels_per_unit, half_size, .. } = projection;
        if let Quality::Tolerance(tolerance) = options.quality {
            reachable(tolerance, vertex_rounding(&projection))?;
        }
        let (origin_high, origin_low, origin) = split_origin(projection.origin);
        // Measuring w in near distances keeps it from overflowing, whatever the world's units.
        let unit: f64 = if perspective { projection.near } else { 1.0 };
        let from_offsets = DMat4::from_translation(origin - projection.origin) * (1.0 / unit);
        let towards_eye: f64 = if direction == DepthDirection::Reversed { 1.0 } else { -1.0 };
        let depth_per_pixel: f64 =
            if perspective { clip_z.w.abs() / unit } else { clip_z.xyz().length() } / pixels_per_unit;
        // A 2D host may draw exactly on a depth plane.
        let (near, far): (f64, f64) =
            if perspective { (1.0, (projection.far / unit).min(1e30)) } else { (-1e-6, 1.0 + 1e-6) };
        let uniform = ViewUniform {
            screen_from_view: (screen_from_view * from_offsets).as_mat4().to_cols_array_2d(),
            clip_z: (from_offsets.transpose() * clip_z).as_vec4().into(),
            origin_high,
            origin_low,
            half_size: half_size.as_vec2().into(),
            centre: std::array::from_fn(|axis| viewport.offset[axis] as f32 + half_size[axis] as f32),
            near: near as f32,
            far: far as f32,
            pixels_per_unit: (pixels_per_unit / unit) as f32,
            scale_factor: viewport.scale_factor,
            flags: flag_if(perspective, VIEW_PERSPECTIVE)
                | flag_if(!perspective && projection.is_stretched(), VIEW_STRETCHED),
            automatic_color: packed(options.automatic_color()),
            depth_bias: (towards_eye * depth_per_pixel * projection.scale_factor) as f32 * options.depth_bias,
            depth_tie: towards_eye as f32 * DEPTH_ROUNDING,
            budget: options.vertex_budget as f32,
            depth_unit: unit as f32,
            kept: half_size.as_vec2().xyxy().into(),
            ..of_quality(options.quality)
        };
        if !(uniform.pixels_per_unit.is_normal() && uniform.pixels_per_unit < 1e35) {
            return Err(Error::BadCamera { reason: "its scale is too large or too small for f32" });
        }
        Ok(Self {
            uniform,
            projection: Some(projection),
            origin,
            quality: options.quality,
            has_values: options.values.is_used(),
        })
    }

    /// It culls all that these rows of pixels do not show.
    pub fn within_rows(mut self, rows: &Range<u32>) -> Self {
        let centre = self.uniform.half_size[1];
        self.uniform.kept[1] = rows.end as f32 - centre;
        self.uniform.kept[3] = centre - rows.start as f32;
        self
    }

    /// In perspective, a point's distance in front of the eye, in near distances; otherwise 1.
    fn w_at(&self, point: DVec3) -> f64 {
        let row = Mat4::from_cols_array_2d(&self.uniform.screen_from_view).row(3).as_dvec4();
        row.dot((point - self.origin).extend(1.0)).max(1.0)
    }

    pub fn pixels_per_unit_at(&self, point: DVec3) -> f64 {
        f64::from(self.uniform.pixels_per_unit) / self.w_at(point)
    }

    /// The greatest and the least nearness in a box. In perspective, it leaves out what is far nearer than the rest.
    pub fn nearness_within(&self, [low, high]: [DVec3; 2], frame: &RasterFrame) -> [f32; 2] {
        let toward = Vec3::from(frame.toward).as_dvec3();
        let is_rising = toward.cmpgt(DVec3::ZERO);
        let corners = [DVec3::select(is_rising, high, low), DVec3::select(is_rising, low, high)];
        if frame.is_perspective() {
            let [nearest, furthest] = corners.map(|corner| 1.0 / self.w_at(corner) as f32);
            [nearest.min(64.0 * furthest), furthest]
        } else {
            corners.map(|corner| toward.dot(corner - self.origin) as f32 * frame.nearness_scale)
        }
    }

    /// For a tolerance in world units, without culling.
    pub fn in_the_world(scene: &GpuScene, quality: Quality) -> Result<Self, Error> {
        quality.validate()?;
        let mut uniform = of_quality(quality);
        if let Quality::Tolerance(tolerance) = quality {
            let extent = scene.chunks.iter().map(|chunk| chunk.largest_extent).fold(0.0, f32::max);
            reachable(tolerance, f64::from(2.0 * ROUNDING * extent).max(1e-33))?;
            let scale = (1.0 / tolerance).max(1e-33);
            uniform.screen_from_view =
                DMat4::from_diagonal(DVec4::new(scale, scale, scale, 1.0)).as_mat4().to_cols_array_2d();
            (uniform.tolerance, uniform.pixels_per_unit) = (1.0, scale as f32);
        }
        Ok(Self { uniform, projection: None, origin: DVec3::ZERO, quality, has_values: false })
    }
}

fn of_quality(quality: Quality) -> ViewUniform {
    let (tolerance, segments): (f32, u32) = match quality {
        Quality::Tolerance(tolerance) => (tolerance.min(1e9) as f32, 0),
        Quality::Segments(segments) => (0.25, segments),
    };
    ViewUniform { one: 1.0, tolerance, segments, budget: f32::MAX, ..ViewUniform::default() }
}

/// The least tolerance, in pixels, that f32 offsets from the view's origin can keep to.
fn vertex_rounding(projection: &Projection) -> f64 {
    let [x, y, depth] = [0, 1, 2].map(|row| projection.screen_from_view.row(row).xyz());
    let forward = x.normalize().cross(y.normalize());
    let along_forward: f64 = match forward.dot(depth).abs() {
        _ if projection.perspective => projection.pixels_per_unit,
        0.0 => 0.0,
        // Unless a parallel view looks along an axis, the rounding of depth moves a vertex sideways.
        slope => x.abs().max(y.abs()).dot(forward.abs()) / (8.0 * slope),
    };
    f64::from(ROUNDING) * (projection.half_size.length() + along_forward)
}

pub fn reachable(tolerance: f64, least: f64) -> Result<(), Error> {
    if tolerance >= least {
        Ok(())
    } else {
        Err(Error::ToleranceUnreachable { tolerance, least, precision: "the GPU's f32" })
    }
}
