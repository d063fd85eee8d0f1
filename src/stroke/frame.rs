//! A view as the rasterisers order and light segments in it.

use glam::{DMat3, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::layout::*;
use crate::{DepthDirection, DrawOptions, Quality, Shading, scene::tree::POLYLINE_CLUSTER, view::Projection};

impl RasterFrame {
    /// `direction` is that of the projection's depth.
    pub fn new(projection: &Projection, direction: DepthDirection, options: &DrawOptions) -> Self {
        let &Projection { screen_from_view, clip_z, perspective, pixels_per_unit, half_size, near, .. } = projection;
        let [x, y, depth]: [DVec4; 3] = [0, 1, 2].map(|row| screen_from_view.row(row));
        let sign: f64 = if direction == DepthDirection::Reversed { 1.0 } else { -1.0 };
        let slope = depth.xyz().length();
        let toward: DVec3 =
            if slope == 0.0 { DVec3::Z } else { depth.xyz() / slope * if perspective { -1.0 } else { sign } };
        let level = |row: DVec4| -> DVec3 { row.xyz().reject_from_normalized(toward) / pixels_per_unit };
        let depth_plane: DVec4 = if perspective {
            // Clip-space z is a sum of the rows for x, y and w, and a constant.
            let shares = DMat3::from_cols(x.xyz(), y.xyz(), depth.xyz()).inverse() * clip_z.xyz();
            let constant = clip_z.w - shares.dot(DVec3::new(x.w, y.w, depth.w));
            let at_corner = shares.z - shares.x * half_size.x + shares.y * half_size.y;
            DVec4::new(shares.x, -shares.y, constant / near, at_corner)
        } else {
            DVec4::new(0.0, 0.0, sign * if slope == 0.0 { 1e-6 } else { slope / pixels_per_unit }, clip_z.w)
        };
        let light = DVec3::from(options.light).normalize() * DVec3::new(1.0, -1.0, 1.0);
        let tolerance: f64 = if let Quality::Tolerance(tolerance) = options.quality { tolerance } else { 0.25 };
        Self {
            right: level(x).as_vec3().into(),
            nearness_scale: if perspective || slope == 0.0 { 0.0 } else { pixels_per_unit as f32 },
            down: level(-y).as_vec3().into(),
            // A step of the key is about a sixteenth of a pixel, so that rounding does not order what lies level.
            key_shift: (19.0 - pixels_per_unit.log2()).clamp(0.0, 16.0) as u32,
            toward: toward.as_vec3().into(),
            shading: match options.shading {
                _ if options.density.is_some() => SHADING_FLAT,
                Shading::Flat => SHADING_FLAT,
                Shading::Tubes => SHADING_TUBES,
                Shading::Hair => SHADING_HAIR,
            },
            light: light.as_vec3().into(),
            merge_tolerance: (tolerance.min(0.25) / 2.0) as f32,
            halfway: (light + DVec3::Z).normalize_or(DVec3::Z).as_vec3().into(),
            shaded_merge_length: 2.0,
            depth_plane: depth_plane.as_vec4().into(),
            per_pixel: if perspective { [(1.0 / pixels_per_unit) as f32, 0.0] } else { [0.0, 1.0] },
            vanishing_point: (half_size + DVec2::new(-x.xyz().dot(toward), y.xyz().dot(toward))).as_vec2().into(),
            // A density is in proportion to length, so merging must not straighten what wiggles.
            merge_share: if options.density.is_some() { 0.99 } else { 0.0 },
            // In depth, the CPU sets up the clusters of the scene's tree one by one.
            merge_run: if options.density.is_none() && (perspective || slope != 0.0) {
                POLYLINE_CLUSTER as u32
            } else {
                MERGE_RUN
            },
            mapped_width: options.values.widest(),
            depth_bias: options.depth_bias * projection.scale_factor as f32,
        }
    }

    pub fn is_perspective(&self) -> bool {
        self.per_pixel[1] == 0.0
    }

    /// What is nearer has a lesser key. The odd offsets keep round depths away from a step of the key.
    #[inline(always)]
    pub fn key_at(&self, nearness: f32) -> u32 {
        !if self.is_perspective() {
            (nearness.to_bits() + (24248 >> (16 - self.key_shift))) >> self.key_shift
        } else {
            (f64::from(nearness * 16.0 + 0.37) + 2_147_483_648.0) as u32
        }
    }

    /// Whether each pixel keeps its nearness, for occlusion or to meet the surfaces that give a floor.
    pub fn is_occluded(&self, options: &DrawOptions) -> bool {
        self.has_depth() && (options.occlusion > 0.0 || options.floor.is_some()) && options.density.is_none()
    }

    /// Whether the nearer of two strokes lies on top, and not the later.
    pub fn has_depth(&self) -> bool {
        self.is_perspective() || self.nearness_scale != 0.0
    }
}
