//! Turns edges into segments on the screen.

use std::{collections::VecDeque, ops::Range};

use glam::{Vec2, Vec3, Vec4};

use super::{
    bin::Batch,
    edge::{Drawing, Edge, Node, Pen, Subject, unit},
    footprint::depth_step,
    joints::{Joint, flags_at, set_thin_ends, set_wide_ends, shape_of},
    lanes::both,
    light::{in_view, lit_color, strand_light},
    paint::{Paint, Style, channels, has_one_color, mapped_color, packed_color, packed_places, packed_tangent},
};
use crate::{
    Stroke,
    stroke::{
        layout::*,
        shared::{field, flag_if},
        style::packed,
    },
};

pub const WHOLE_CURVE: Range<f64> = f64::NEG_INFINITY..f64::INFINITY;

pub struct Setup<'a> {
    drawing: &'a Drawing<'a>,
    pub pen: Pen,
    /// Where the pen's style record is in the batch.
    style: u32,
    pub subject: Option<Subject<'a>>,
    pub batch: Batch,
    /// The parameters at which the edges that are drawn start. The others only serve as their neighbours.
    pub owned: Range<f64>,
    /// How far the latest wide segment ends from its stroke's cap, and its latest short ones: where each
    /// is in the batch, and its end.
    from_cap: Vec2,
    short: VecDeque<(usize, Vec2)>,
    /// Whether the strip began with a halo, and so with no cap.
    pub began_in_halo: bool,
}

impl<'a> Setup<'a> {
    pub fn new(drawing: &'a Drawing<'a>, batch: Batch) -> Self {
        let pen = Pen::new(drawing, &Stroke::default());
        Self {
            drawing,
            pen,
            style: 0,
            subject: None,
            batch,
            owned: WHOLE_CURVE,
            from_cap: Vec2::ONE,
            short: VecDeque::new(),
            began_in_halo: false,
        }
    }

    pub fn set_pen(&mut self, pen: Pen) {
        if pen.record != self.pen.record {
            self.style = if pen.record.is_empty() { 0 } else { self.batch.styles.len() as u32 };
            self.batch.styles.extend(&pen.record);
        }
        self.pen = pen;
    }

    /// Says that no cap lies near the segments so far, though their strip is about to end.
    pub fn end_in_halo(&mut self) {
        self.short.clear();
    }

    /// Leaves only the pen's own record in the batch's table of styles.
    pub fn forget_styles(&mut self) {
        self.batch.styles.truncate(STYLE_LISTS as usize);
        self.style = if self.pen.record.is_empty() { 0 } else { STYLE_LISTS };
        self.batch.styles.extend(&self.pen.record);
    }

    /// A browser would have to download each of its many inlined copies.
    #[cfg_attr(target_arch = "wasm32", inline(never))]
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn segment(&mut self, edge: &Edge, before: Option<&Edge>, after: Option<&Edge>) {
        if !self.owned.contains(&edge.t[0]) {
            return self.pass_by(edge, [before, after]);
        }
        let [from, to] = edge.values.mapped;
        if !self.pen.is_plain || !has_one_color(edge.length, [from, to]) {
            return self.styled_segment(edge, [before, after]);
        }
        let (pen, mut segment) = (&self.pen, self.bare(edge));
        segment.radius = 0.5 * pen.stroke.width() * self.drawing.projection.scale_factor as f32;
        if from != MISSING {
            let place = from + (to - from) * (edge.kept[0] + edge.kept[1]) as f32 / 2.0;
            segment.color = mapped_color(&self.drawing.palette, place);
            if self.drawing.frame.shading != SHADING_FLAT {
                segment.color = packed_color(self.lit(channels(segment.color).truncate(), edge.tangent));
            }
        } else if pen.is_shaded {
            let own: Vec3 = if pen.flags & STROKE_BY_DIRECTION != 0 { edge.tangent.abs() } else { pen.color };
            segment.color = packed_color(self.lit(own, edge.tangent));
        }
        let joints = [self.joint(edge, 0, before, segment.radius), self.joint(edge, 1, after, segment.radius)];
        set_thin_ends(&mut segment, &joints, pen.cap(&self.drawing.frame), true);
        self.batch.push(segment, None);
    }

    /// An edge that another stretch draws still counts in how far this one's lie from a cap.
    #[inline(never)]
    fn pass_by(&mut self, edge: &Edge, neighbours: [Option<&Edge>; 2]) {
        if !self.pen.is_plain && !self.is_thin(self.greatest_radii(edge)) {
            self.follow_caps(&self.bare(edge), neighbours.map(|next| next.is_some()), |_, _| None);
        }
    }

    fn is_thin(&self, radii: Vec2) -> bool {
        (radii.max_element() <= self.pen.thin_radius && !self.pen.is_cut) || self.pen.is_aliased
    }

    #[inline(always)]
    fn bare(&self, edge: &Edge) -> Segment {
        Segment {
            start: edge.start.into(),
            direction: edge.direction.into(),
            length: edge.length,
            radius: 0.0,
            shape: 0,
            color: self.pen.packed_color,
            alpha: self.pen.alpha,
            coat: self.subject.as_ref().map_or(0, |subject| subject.coat),
            nearness: edge.nearness.into(),
        }
    }

    #[inline(always)]
    fn joint(&self, edge: &Edge, end: usize, neighbour: Option<&Edge>, radius: f32) -> Joint {
        let (direction, length): (Vec2, f32) =
            neighbour.map_or((Vec2::ZERO, 0.0), |next| (next.direction, next.length));
        let clipped = edge.clipped[end] && !self.is_tube() && !self.is_cut_end_on(edge);
        Joint {
            linked: neighbour.is_some(),
            clipped,
            corner: false,
            direction,
            length,
            radius,
            is_broad: self.is_broad(radius),
        }
    }

    /// Only a density has thin segments of such a radius.
    #[inline(always)]
    pub fn is_broad(&self, radius: f32) -> bool {
        radius > THIN_WIDTH / 2.0 && self.drawing.options.density.is_some()
    }

    /// A stroke that points at the eye shows its cross-section where it is cut, so it keeps its cap there.
    fn is_cut_end_on(&self, edge: &Edge) -> bool {
        self.drawing.has_cuts
            && (edge.length == 0.0 || edge.tangent.dot(self.drawing.frame.toward.into()).abs() > STEEP_COSINE)
    }

    fn is_tube(&self) -> bool {
        self.drawing.frame.shading == SHADING_TUBES
    }

    #[inline(always)]
    fn lit(&self, color: Vec3, tangent: Vec3) -> Vec3 {
        let frame = &self.drawing.frame;
        if frame.shading == SHADING_FLAT {
            return color;
        }
        lit_color(color.into(), strand_light(frame, in_view(frame, tangent.into()))).into()
    }

    /// Half the width in pixels that the stroke has at most, at both ends.
    #[inline(always)]
    fn greatest_radii(&self, edge: &Edge) -> Vec2 {
        let Drawing { frame, projection, .. } = self.drawing;
        if edge.values.width[0] == MISSING {
            self.pen.in_pixels(self.pen.stroke.width() / 2.0, edge.w(frame))
        } else {
            Vec2::splat(frame.mapped_width * projection.scale_factor as f32 / 2.0)
        }
    }

    pub fn is_end_on(&self, edge: &Edge) -> bool {
        let radii = self.greatest_radii(edge);
        (radii.y - radii.x).abs() > 0.1 && self.pen.flags & STROKE_ANGULAR == 0
    }

    /// The detail of a segment, as far as its colour and width go.
    #[inline(always)]
    fn painted(&self, subject: &Subject<'_>, edge: &Edge) -> SegmentDetail {
        let (pen, w, values) = (&self.pen, edge.w(&self.drawing.frame), &edge.values);
        let at_ends =
            |pair: [f32; 2]| -> Vec2 { both(edge.at_ends(both(pair, f64::from)), |value| value as f32).into() };
        let radius: Vec2 = if values.width[0] != MISSING {
            at_ends(values.width) * self.drawing.projection.scale_factor as f32 / 2.0
        } else if pen.stroke.widths().len() > 1 {
            Vec2::NEG_ONE
        } else {
            pen.in_pixels(pen.stroke.width() / 2.0, w)
        };
        let is_mapped = values.mapped[0] != MISSING;
        let mut detail = SegmentDetail {
            radius: radius.into(),
            unit: pen.in_pixels(1.0, w).into(),
            t: both(edge.at_ends(edge.t), |t| subject.unit_parameter(t)),
            mapped: if is_mapped { at_ends(values.mapped).into() } else { [0.0; 2] },
            recession: w.y / w.x,
            style: self.style,
            flags: pen.flags
                | flag_if(is_mapped, DETAIL_MAPPED)
                | flag_if(values.width[0] != MISSING, DETAIL_MAPPED_WIDTH),
            ..SegmentDetail::default()
        };
        // Between two of its widths, a taper needs no list. One in pixels is linear in the world, as a value's is.
        let paint = self.paint(&detail);
        if paint.is_tapered() && paint.style.taper().is_linear_over(detail.t) {
            detail.radius = [paint.radius_at(0.0), paint.radius_at(1.0)];
            detail.flags |= flag_if(pen.flags & STROKE_WORLD_UNITS == 0, DETAIL_MAPPED_WIDTH);
        }
        detail
    }

    fn paint<'p>(&'p self, detail: &'p SegmentDetail) -> Paint<'p> {
        Paint { detail, style: Style::at(&self.batch.styles, self.style), palette: &self.drawing.palette }
    }

    #[inline(never)]
    fn styled_segment(&mut self, edge: &Edge, neighbours: [Option<&Edge>; 2]) {
        let Some(subject) = &self.subject else { return };
        let curve = subject.curve;
        let (mut segment, mut detail) = (self.bare(edge), self.painted(subject, edge));
        let radii = self.greatest_radii(edge);
        let mut joints = [self.joint(edge, 0, neighbours[0], radii.x), self.joint(edge, 1, neighbours[1], radii.y)];
        if self.is_thin(radii) {
            // Beside a wide segment it ends as the stroke would, in a disc.
            let is_wide = |next: &Edge| self.greatest_radii(next).max_element() > self.pen.thin_radius;
            let beside_wide = neighbours.map(|next| next.is_some_and(is_wide));
            joints.iter_mut().zip(beside_wide).for_each(|(joint, wide)| joint.linked &= !wide);
            let cap: u32 = if beside_wide.contains(&true) { CAP_ROUND } else { self.pen.cap(&self.drawing.frame) };
            if !self.set_thin(&mut segment, &detail, edge.tangent, &joints, cap) {
                self.batch.push(segment, None);
                return;
            }
            segment.radius = if self.pen.is_aliased { segment.radius } else { radii.max_element() };
            segment.shape |= SHAPE_DETAILED;
        } else {
            // Where points repeat, a span starts between one edge's end and the next one's start.
            let is_corner = |[from, to]: [f64; 2]| from != to || curve.locate(to).1 == 0.0;
            if self.pen.flags & STROKE_ANGULAR != 0 {
                joints[0].corner = neighbours[0].is_some_and(|before| is_corner([before.t[1], edge.t[0]]));
                joints[1].corner = neighbours[1].is_some_and(|after| is_corner([edge.t[1], after.t[0]]));
            }
            if self.pen.is_cut && !self.clear_far_heads(&mut detail, edge) {
                self.add_arc_lengths(&mut detail, edge, neighbours);
            }
            self.set_wide(&mut segment, &mut detail, edge, &joints);
        }
        if self.pen.is_shaded {
            let is_curved = curve.piece_of_span(curve.locate(edge.t[0]).0).0.degree() > 1;
            detail.tangents = both(neighbours, |next| packed_tangent(self.joint_tangent(edge, next, is_curved)));
        }
        if field(segment.shape, SHAPE_KIND) == SEGMENT_WIDE {
            let push =
                |batch: &mut Batch, tails: [f32; 2]| batch.push(segment, Some(SegmentDetail { tails, ..detail }));
            self.follow_caps(&segment, [joints[0].linked, joints[1].linked], push);
        } else {
            self.batch.push(segment, Some(detail));
        }
    }

    /// Whether the segment needs its detail.
    fn set_thin(
        &self,
        segment: &mut Segment,
        detail: &SegmentDetail,
        tangent: Vec3,
        joints: &[Joint; 2],
        cap: u32,
    ) -> bool {
        let (pen, paint) = (&self.pen, self.paint(detail));
        let middle = paint.color_at(pen.color, 0.5, tangent);
        let [start, radius, end] = [0.0, 0.5, 1.0].map(|share| paint.radius_at(share));
        segment.radius = if segment.length == 0.0 { start.max(end) } else { radius };
        // Few thin segments are long enough to show that their colour or width changes.
        let (is_mapped, varies) = (detail.flags & DETAIL_MAPPED != 0, pen.flags & STROKE_VARIES != 0);
        let is_even_width = (start - segment.radius).abs() + (end - segment.radius).abs() <= 0.04;
        let is_even_color = || {
            let off = |fraction: f32| -> Vec4 { (paint.color_at(pen.color, fraction, tangent) - middle).abs() };
            if is_mapped {
                has_one_color(segment.length, detail.mapped)
            } else {
                !varies || (off(0.0) + off(1.0)).max_element() <= 8.0 / 255.0
            }
        };
        let is_even = segment.length <= 2.0 || (is_even_width && is_even_color() && !(varies && segment.length > 16.0));
        if pen.is_aliased {
            (segment.radius, segment.shape) = (0.5, shape_of(SEGMENT_ALIASED, [1.0; 2]));
        } else {
            set_thin_ends(segment, joints, cap, is_even);
        }
        if is_even {
            segment.color = packed_color(self.lit(middle.truncate(), tangent));
            segment.alpha *= middle.w;
        } else if is_mapped && is_even_width && !varies && self.drawing.frame.shading == SHADING_FLAT {
            segment.color = packed_places(detail.mapped);
            segment.shape |= SHAPE_MAPPED;
        } else {
            return true;
        }
        false
    }

    #[inline(always)]
    fn set_wide(&self, segment: &mut Segment, detail: &mut SegmentDetail, edge: &Edge, joints: &[Joint; 2]) {
        let (pen, frame) = (&self.pen, &self.drawing.frame);
        let mut reach = joints[0].radius.max(joints[1].radius);
        if self.is_tube() && !pen.is_cut {
            detail.flags &= !STROKE_ANGULAR;
        }
        if pen.flags & (STROKE_ARROW_START | STROKE_ARROW_END) != 0 {
            // Most segments of an arrow lie clear of its heads, and are drawn as those of any stroke.
            let clearance = pen.head_clearance() + 1e-6 * detail.to_end;
            detail.flags &= !flag_if(detail.from_start > clearance, STROKE_ARROW_START);
            detail.flags &= !flag_if(detail.to_end - detail.arc_length > clearance, STROKE_ARROW_END);
        }
        if detail.flags & (STROKE_ARROW_START | STROKE_ARROW_END) != 0 {
            // Near its tip a head is narrow, unless the curve is so short that both may lie on one segment.
            let from_tip: f32 = match detail.flags & (STROKE_ARROW_START | STROKE_ARROW_END) {
                STROKE_ARROW_START => detail.from_start + detail.arc_length,
                STROKE_ARROW_END => detail.to_end,
                _ => f32::MAX,
            };
            let length = pen.stroke.arrow_size().min(1.05 * (from_tip - pen.stroke.arrow_inset()).max(0.0));
            reach = reach.max(pen.in_pixels(ARROW_HALF_WIDTH * length, edge.w(frame)).max_element());
        }
        // Where the width changes fast, or tubes meet, a disc can reach past the neighbours' own.
        let paint = self.paint(detail);
        let (style, growth) = (
            Style::at(&self.batch.styles, self.style),
            (paint.radius_at(1.0) - paint.radius_at(0.0)) / edge.length.max(1e-10),
        );
        let is_solid_tube = self.is_tube() && frame.has_depth() && pen.flags & STROKE_OPAQUE != 0;
        let is_capsule = (reach * growth * growth > 0.2 || is_solid_tube) && detail.flags & STROKE_ANGULAR == 0;
        detail.flags |= flag_if(is_capsule, DETAIL_CAPSULE);
        detail.rise = (edge.nearness.y - edge.nearness.x) / depth_step(frame, edge.nearness.element_sum() / 2.0);
        set_wide_ends(segment, detail, joints, style, reach, pen.is_cut);
    }

    /// Takes the arrowheads from an unbroken segment that lies far from both ends of its curve, and tells whether it
    /// did. No way along the curve is shorter than the one on the screen, so that needs no arc length.
    #[inline(always)]
    fn clear_far_heads(&self, detail: &mut SegmentDetail, edge: &Edge) -> bool {
        let Some(Subject { tips: Some(tips), .. }) = &self.subject else { return false };
        let middle = edge.start + edge.direction * (edge.length / 2.0);
        let clearance = self.pen.head_clearance() * detail.unit[0] + edge.length / 2.0 + 1.0;
        let is_near = |end: usize| {
            self.pen.flags & STROKE_ARROW_START << end != 0
                && middle.distance_squared(tips[end]) < clearance * clearance
        };
        let is_far = !is_near(0) && !is_near(1);
        detail.flags &= !flag_if(is_far, STROKE_ARROW_START | STROKE_ARROW_END);
        is_far
    }

    fn add_arc_lengths(&mut self, detail: &mut SegmentDetail, edge: &Edge, neighbours: [Option<&Edge>; 2]) {
        let Some(Subject { curve, arcs: Some(arcs), .. }) = &mut self.subject else { return };
        let scale = arcs.table.scale;
        let [start, end] = edge.at_ends(both(arcs.lengths_to(curve, edge.t), |length| length * scale));
        let total = arcs.table.total() * scale;
        let period = self.pen.dash_period;
        let per_period = 1.0 / period;
        // A small negative phase stays small, however long the period.
        let phase = |arc: f64| -> f32 {
            let arc = arc + f64::from(self.pen.stroke.dash_offset());
            // The exact remainder is slow, and only a great many periods need it.
            let within: f64 = if arc.abs() < 1e6 * period { arc } else { arc % period };
            (within - period * f64::from((within * per_period + 0.5_f64.copysign(within)) as i32)) as f32
        };
        detail.phase = if self.pen.stroke.dashes().is_empty() { 0.0 } else { phase(start) };
        detail.arc_length = (end - start).max(0.0) as f32;
        (detail.from_start, detail.to_end) = (start as f32, (total - start) as f32);
        let seams = [
            neighbours[0].is_some_and(|before| before.t[0] > edge.t[0]),
            neighbours[1].is_some_and(|after| after.t[0] < edge.t[0]),
        ];
        if seams.contains(&true) {
            let style = Style::at(&self.batch.styles, self.style);
            let is_joined = style.is_dashed() && style.joins_at_seam(phase(total), phase(0.0), detail.unit[0]);
            detail.flags |= flags_at(seams, DETAIL_SEAM) | flag_if(is_joined, DETAIL_SEAM_JOINED);
        }
    }

    /// The curve's direction at a joint. Blending hides the facets, except at a polyline's corners.
    fn joint_tangent(&self, edge: &Edge, neighbour: Option<&Edge>, is_curved: bool) -> Vec3 {
        let Some(other) = neighbour.map(|next| next.tangent) else { return edge.tangent };
        let cosine = edge.tangent.dot(other);
        let blends = is_curved || (self.drawing.frame.shading != SHADING_FLAT && cosine > 0.8);
        // Opposite directions have one colour, and must not cancel.
        if blends { (edge.tangent + other * cosine.signum()).normalize() } else { edge.tangent }
    }

    /// A cap's soft edge reaches over segments shorter than a pixel, if they run straight on. `push` gets how far
    /// past each end of this wide segment a cap lies, and gives the segment's place in the batch.
    #[inline(always)]
    fn follow_caps(
        &mut self,
        segment: &Segment,
        linked: [bool; 2],
        push: impl FnOnce(&mut Batch, [f32; 2]) -> Option<usize>,
    ) {
        let tail = |to_cap: Vec2, direction: Vec2| -> f32 {
            let along = to_cap.dot(direction);
            if to_cap.length_squared() < 1.0 && along >= 0.95 * to_cap.length() { along } else { 1e30 }
        };
        let (direction, step) = (Vec2::from(segment.direction), Vec2::from(segment.direction) * segment.length);
        if !linked[0] {
            self.from_cap = if self.began_in_halo { Vec2::ONE } else { Vec2::ZERO };
        }
        let tails = [tail(self.from_cap, direction), if linked[1] { 1e30 } else { 0.0 }];
        // Once it is a pixel from the cap, it stays so.
        self.from_cap = if self.from_cap.length_squared() < 1.0 { self.from_cap + step } else { Vec2::ONE };
        let end = Vec2::from(segment.start) + step;
        while self.short.pop_front_if(|(_, own_end)| !linked[0] || own_end.distance_squared(end) >= 1.0).is_some() {}
        if !linked[1] {
            for (index, own_end) in self.short.drain(..) {
                self.batch.details[index].tails[1] = tail(end - own_end, self.batch.segments[index].direction.into());
            }
        }
        if let Some(index) = push(&mut self.batch, tails) {
            self.short.push_back((index, end));
        }
        if !linked[1] {
            self.from_cap = Vec2::ONE;
            self.short.clear();
        }
    }

    /// A cross on a vertex: the stroke's own, or a mark of the tessellation.
    pub fn cross(&mut self, node: &Node, before: &Node, values: SegmentValues, is_mark: bool) {
        let Some(mut edge) =
            Edge::new(self.drawing, &self.pen, [node; 2], values).filter(|_| self.owned.contains(&node.t))
        else {
            return;
        };
        let Some(subject) = &self.subject else { return };
        edge.tangent = unit(node.point - before.point);
        let (mut segment, Drawing { frame, options, projection, .. }) = (self.bare(&edge), self.drawing);
        let mut sizes = Vec2::new(self.pen.stroke.cross_size().unwrap_or(0.0), self.pen.stroke.width());
        let mut color = self.paint(&self.painted(subject, &edge)).color_at(self.pen.color, 0.0, edge.tangent);
        color.w *= self.pen.alpha;
        if is_mark {
            (sizes, color) = (Vec2::new(MARK_SIZE, 1.0), channels(packed(options.automatic_color())));
            segment.nearness = (edge.nearness + MARK_SIZE * depth_step(frame, edge.nearness.x)).into();
            segment.coat += 1;
        }
        let lesser = (sizes.min_element() / sizes.max_element().max(1e-20) * 65535.0).round() as u32;
        segment.radius = (sizes.max_element() * projection.scale_factor as f32 / 2.0).min(WIDEST);
        segment.shape = shape_of(SEGMENT_CROSS, [0.0; 2]) | SHAPE_ROUND_START | SHAPE_ROUND_END | lesser;
        (segment.color, segment.alpha) = (packed_color(color.truncate()), color.w);
        self.batch.push(segment, None);
    }
}
