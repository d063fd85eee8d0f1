//! The line between two vertices of a curve, clipped and on the screen.

use fearless_simd::Simd;
use glam::{DVec3, DVec4, Vec2, Vec3};

use super::{arc_length::Odometer, lanes::both, paint::channels};
use crate::{
    Curve, DrawOptions, Lines, Paint, Scene, Stroke,
    curve::xyz,
    platform::Doubles,
    scene::Entry,
    stroke::{
        arcs::ArcTable,
        layout::*,
        mapping::{Mapping, palette},
        shared::{field, flag_if},
        style::{self, Thinness, packed},
    },
    subdivide::{clip::Window, pieces::Subdivider},
    view::{Margin, Projection},
};

/// Shorter than this many pixels, an edge has no direction.
pub const NO_LENGTH: f64 = 1e-9;

/// What holds for a whole picture.
pub struct Drawing<'a> {
    pub scene: &'a Scene,
    pub projection: &'a Projection,
    /// Its margins leave room for the scene's overrides.
    pub subdivider: Subdivider,
    /// The width and the height in pixels.
    pub size: [usize; 2],
    pub frame: RasterFrame,
    pub options: &'a DrawOptions,
    pub palette: Vec<u32>,
    pub mapping: Option<&'a Mapping>,
    pub has_cuts: bool,
    /// False if all segments are sure to be thin. It is only worked out for a view with depth.
    pub may_be_wide: bool,
    pub greatest_coat: u32,
}

impl<'a> Drawing<'a> {
    pub fn new(
        scene: &'a Scene,
        projection: &'a Projection,
        frame: RasterFrame,
        options: &'a DrawOptions,
        mapping: Option<&'a Mapping>,
    ) -> Self {
        // The tessellator sees each curve's own stroke, whose reach is at least half its width.
        let overridden: f32 = if scene.overrides.width().is_some() { 2.0 * scene.extremes().reach[0] } else { 0.0 };
        let roomy = projection.with_mapped_width(projection.mapped_width.max(overridden));
        let may_be_wide = || -> bool {
            let strokes = scene.extremes();
            let is_narrow = strokes.width.max(frame.mapped_width) <= thin_width(&frame, strokes.has_corners);
            let is_plain = !(strokes.has_marks || options.vertex_marks || options.lines == Lines::Native);
            !(is_narrow && is_plain && strokes.reach[1] == 0.0)
        };
        Self {
            scene,
            projection,
            subdivider: Subdivider { quality: options.quality, projection: Some(roomy) },
            size: projection.half_size.to_array().map(|half| (2.0 * half).round() as usize),
            frame,
            options,
            palette: palette(&options.colormap).to_vec(),
            mapping,
            has_cuts: mapping.is_some_and(|mapping| !mapping.cuts.is_empty()),
            may_be_wide: frame.has_depth() && may_be_wide(),
            greatest_coat: style::coat(scene.next_rank().min(u64::from(u32::MAX / 2) - 1)) + 1,
        }
    }
}

/// The widest stroke that is thin, in logical pixels.
fn thin_width(frame: &RasterFrame, has_corners: bool) -> f32 {
    if has_corners || frame.shading == SHADING_TUBES { HAIRLINE_WIDTH } else { THIN_WIDTH }
}

/// A stroke in one view.
pub struct Pen {
    pub stroke: Stroke,
    /// Those of its segments' details.
    pub flags: u32,
    pub color: Vec3,
    pub packed_color: u32,
    pub alpha: f32,
    /// Empty if it needs none.
    pub record: Vec<u32>,
    pub window: Window,
    /// Pixels per unit of the stroke: `unit[0] + unit[1] / w`.
    unit: [f32; 2],
    /// The greatest radius in pixels that is thin.
    pub thin_radius: f32,
    pub dash_period: f64,
    pub is_aliased: bool,
    /// Whether it has dashes or arrowheads.
    pub is_cut: bool,
    /// Whether all its segments are thin, and each has one width and one colour.
    pub is_plain: bool,
    /// Whether its colour depends on the curve's direction.
    pub is_shaded: bool,
}

impl Pen {
    pub fn new(drawing: &Drawing<'_>, stroke: &Stroke) -> Self {
        let (projection, options, flags) = (drawing.projection, drawing.options, style::flags(stroke));
        let is_automatic = flags & STROKE_AUTOMATIC_COLOR != 0;
        let color = packed(if is_automatic { options.automatic_color() } else { style::first_color(stroke) });
        let mut record: Vec<u32> = Vec::new();
        style::write_record(stroke, &mut record);
        let (margin, widest) = (projection.margin(stroke), f64::from(WIDEST));
        let margin = Margin { pixels: margin.pixels.min(widest), at_unit_depth: margin.at_unit_depth.min(1e300) };
        let (scale_factor, in_world) = (projection.scale_factor as f32, flags & STROKE_WORLD_UNITS != 0);
        let thin_width = thin_width(&drawing.frame, field(flags, STROKE_JOIN) != JOIN_ROUND);
        let is_aliased = options.lines == Lines::Native;
        let per_w: f64 = if projection.perspective { projection.near } else { 1.0 };
        Self {
            stroke: stroke.clone(),
            flags: flags | flag_if(matches!(stroke.paint(), Paint::Gradient(_)), DETAIL_GRADIENT),
            color: channels(color).truncate(),
            packed_color: color,
            alpha: style::alpha(stroke),
            record,
            window: Window::new(projection, margin),
            unit: if in_world { [0.0, (projection.pixels_per_unit / per_w) as f32] } else { [scale_factor, 0.0] },
            // Thin segments add up, so a density counts each pass of a curve.
            thin_radius: if options.density.is_some() { f32::MAX } else { thin_width * scale_factor / 2.0 },
            dash_period: style::dash_period(stroke),
            is_aliased,
            is_cut: style::needs_lengths(stroke) && !is_aliased,
            is_plain: !is_aliased
                && drawing.frame.mapped_width == 0.0
                && Thinness::of(stroke) <= Thinness::needing_no_detail(&drawing.frame),
            is_shaded: flags & STROKE_BY_DIRECTION != 0 || drawing.frame.shading != SHADING_FLAT,
        }
    }

    /// Tubes have round ends.
    #[inline]
    pub fn cap(&self, frame: &RasterFrame) -> u32 {
        if frame.shading == SHADING_TUBES { CAP_ROUND } else { field(self.flags, STROKE_CAP) }
    }

    /// From an end of the curve to past the base of its arrowhead, in the stroke's units.
    #[inline]
    pub fn head_clearance(&self) -> f32 {
        1.01 * (self.stroke.arrow_inset() + self.stroke.arrow_size())
    }

    /// A length in the stroke's units, in pixels at each of two depths.
    #[inline]
    pub fn in_pixels(&self, size: f32, w: Vec2) -> Vec2 {
        (size * self.unit[0] + size * self.unit[1] / w).min(Vec2::splat(WIDEST))
    }
}

/// The curve that is being drawn.
pub struct Subject<'a> {
    pub curve: &'a Curve,
    pub coat: u32,
    /// Set if its stroke has dashes or arrowheads.
    pub arcs: Option<Odometer>,
    /// The pixels of its ends, if it has only arrowheads, and the view has one scale and shows them.
    pub tips: Option<[Vec2; 2]>,
    /// Its first parameter, and the inverse of its domain's length.
    domain: [f64; 2],
}

impl<'a> Subject<'a> {
    #[inline]
    pub fn new(entry: &'a Entry, pen: &Pen, drawing: &Drawing<'_>) -> Self {
        let (curve, projection) = (&entry.curve, drawing.projection);
        let (start, end): (f64, f64) = if pen.is_plain { (0.0, 1.0) } else { curve.domain().into_inner() };
        let arcs = pen.is_cut.then(|| Odometer::new(ArcTable::new(curve, &pen.stroke, projection)));
        let has_one_scale = !projection.perspective && !projection.is_stretched();
        let has_tips = pen.is_cut && pen.stroke.dashes().is_empty() && has_one_scale && !pen.stroke.has_world_dashes();
        let tips = has_tips.then(|| {
            let ends = [xyz(curve.span(0).start()), xyz(curve.span(curve.span_count() - 1).end())];
            let [first, last] = ends.map(|end| Some(Node::new(drawing, pen, end, 0.0).seen?.truncate().as_vec2()));
            Some([first?, last?])
        });
        Self { curve, coat: style::coat(entry.rank), arcs, tips: tips.flatten(), domain: [start, 1.0 / (end - start)] }
    }

    /// The parameter from 0 to 1.
    pub fn unit_parameter(&self, t: f64) -> f32 {
        ((t - self.domain[0]) * self.domain[1]) as f32
    }
}

/// A vertex of the tessellation.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub point: DVec3,
    pub screen: DVec4,
    pub t: f64,
    /// Its pixel and its nearness, if it lies inside the pen's window.
    pub seen: Option<DVec3>,
}

impl Node {
    #[inline(always)]
    pub fn new(drawing: &Drawing<'_>, pen: &Pen, point: DVec3, t: f64) -> Self {
        let screen = drawing.projection.screen(point);
        Self { point, screen, t, seen: if pen.window.holds(screen) { Some(drawing.place(screen)) } else { None } }
    }
}

impl Drawing<'_> {
    /// The pixel and the nearness of a point in screen space.
    #[inline(always)]
    fn place(&self, screen: DVec4) -> DVec3 {
        let Projection { half_size, perspective, near, .. } = *self.projection;
        if perspective {
            // Rounding must not put a clipped end behind the eye.
            let inverse = 1.0 / screen.w.max(near);
            DVec3::new(half_size.x + screen.x * inverse, half_size.y - screen.y * inverse, near * inverse)
        } else {
            let [_, _, per_nearness, at_origin] = self.frame.depth_plane.map(f64::from);
            let nearness: f64 = if self.frame.has_depth() { (screen.z - at_origin) / per_nearness } else { 0.0 };
            DVec3::new(half_size.x + screen.x, half_size.y - screen.y, nearness)
        }
    }

    /// [`place`](Self::place) for each lane.
    #[inline(always)]
    pub fn places<S: Simd, V: Doubles<S>>(&self, [x, y, z, w]: [V; 4]) -> [V; 3] {
        let Projection { half_size, perspective, near, .. } = *self.projection;
        if perspective {
            let inverse = w.max(near).recip();
            [x * inverse + half_size.x, -(y * inverse) + half_size.y, inverse * near]
        } else {
            let [_, _, per_nearness, at_origin] = self.frame.depth_plane.map(f64::from);
            let nearness: V =
                if self.frame.has_depth() { (z - at_origin) / per_nearness } else { V::splat(z.token(), 0.0) };
            [x + half_size.x, -y + half_size.y, nearness]
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub start: Vec2,
    pub direction: Vec2,
    /// 0 if it has no direction on the screen.
    pub length: f32,
    pub nearness: Vec2,
    pub clipped: [bool; 2],
    /// Its direction in the world, unless nothing needs that: its pen is not shaded, and nothing cuts.
    pub tangent: Vec3,
    /// The parameters of the whole edge, and the range of it that is left after clipping.
    pub t: [f64; 2],
    pub kept: [f64; 2],
    pub values: SegmentValues,
}

impl Edge {
    /// `None` if none of it can be seen.
    #[cfg_attr(target_arch = "wasm32", inline(never))]
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn new(drawing: &Drawing<'_>, pen: &Pen, [a, b]: [&Node; 2], values: SegmentValues) -> Option<Self> {
        let (ends, kept): ([DVec3; 2], [f64; 2]) = match (a.seen, b.seen) {
            (Some(start), Some(end)) if values.kept == [0.0, 1.0] => ([start, end], [0.0, 1.0]),
            _ => {
                let (ends, kept) = pen.window.clip_finely([a.screen, b.screen], values.kept.map(f64::from))?;
                (ends.map(|end| drawing.place(end)), kept)
            }
        };
        let delta = (ends[1] - ends[0]).truncate();
        let is_point = delta.length_squared() < NO_LENGTH * NO_LENGTH;
        let length: f32 = if is_point { 0.0 } else { delta.as_vec2().length() };
        let tangent: Vec3 = if pen.is_shaded || drawing.has_cuts { unit(b.point - a.point) } else { Vec3::ZERO };
        Some(Self {
            start: ends[0].truncate().as_vec2(),
            direction: if is_point { Vec2::X } else { delta.as_vec2() / length },
            length,
            nearness: Vec2::new(ends[0].z as f32, ends[1].z as f32),
            clipped: [kept[0] > 0.0, kept[1] < 1.0],
            tangent,
            t: [a.t, b.t],
            kept,
            values,
        })
    }

    /// In perspective, in units of the near distance.
    #[inline(always)]
    pub fn w(&self, frame: &RasterFrame) -> Vec2 {
        if frame.is_perspective() { self.nearness.recip() } else { Vec2::ONE }
    }

    /// What a pair for the whole edge comes to at its clipped ends.
    #[inline(always)]
    pub fn at_ends(&self, [start, end]: [f64; 2]) -> [f64; 2] {
        both(self.kept, |share| if share == 1.0 { end } else { start + (end - start) * share })
    }
}

#[inline(always)]
pub fn unit(delta: DVec3) -> Vec3 {
    delta.try_normalize().map_or(Vec3::splat(0.57735), DVec3::as_vec3)
}
