//! The control points, basis matrix or knots of a run of spans.

use std::{ops::Range, sync::Arc};

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::{PART_SPANS, Packed, PackedPart, SpanMap};
use crate::{
    Curve,
    curve::{Form, basis, xyz},
    gpu::layout::*,
    scene::LiveSlot,
    subdivide::{
        hull::Hull,
        reduce::{self, HIGHEST_DEGREE},
    },
};

/// The most by which a basis may magnify the rounding of its points. Past it, the CPU converts
/// the spans to Béziers.
pub const AMPLIFICATION: f64 = 8.0;
/// Bounds how far a non-uniform Catmull-Rom span strays, in radii of its points.
const CATMULL_ROM_REACH: f64 = 2.4;

/// How the shader makes spans of a window of points.
struct SpanForm {
    kind: u32,
    degree: usize,
    /// The index in the curve of the window's first point; one before the first is `u32::MAX`.
    first_point: u32,
    /// Bounds the distance of the spans from the origin, in radii of the window.
    reach: f64,
    /// Whether f32 would lose too much on the points in this form.
    ill_conditioned: bool,
}

impl Packed {
    /// Packs spans of a piece that has no jump among them, and `earlier` spans before it.
    pub(super) fn pack_spans(
        &mut self,
        template: Part,
        piece: &Curve,
        spans: Range<usize>,
        earlier: usize,
        live: Option<&LiveSlot>,
    ) {
        let map = SpanMap { first: (earlier + spans.start) as u32, nodes: None };
        let data_start = self.data.len();
        self.window.clear();
        if live.is_some() {
            self.data.extend([0, piece.shape.point_count as u32]);
        }
        let form = self.describe(piece, spans.clone(), live.is_some());
        if let Some(slot) = live {
            self.data[data_start] = form.first_point;
            let flags = template.flags
                | PART_LIVE
                | flag_if(piece.is_closed(), PART_CLOSED)
                | flag_if(piece.weights().is_some(), PART_RATIONAL);
            self.finish(
                Part { flags, first_point: slot.first_point, ..template },
                &form,
                spans.len(),
                data_start,
                map,
                Some(slot.batch.origin),
            );
        } else if !form.ill_conditioned {
            self.finish(template, &form, spans.len(), data_start, map, None);
        } else {
            self.data.truncate(data_start);
            if matches!(form.kind, KIND_BEZIER | KIND_KNOTS) {
                return self.pack_reduced(template, piece, spans, earlier);
            }
            self.fill_window(spans.clone().map(|span| Hull::new(&piece.span(span))));
            self.finish(template, &SpanForm::bezier(3), spans.len(), data_start, map, None);
        }
    }

    /// Fills the window and adds the data that goes with it.
    fn describe(&mut self, piece: &Curve, spans: Range<usize>, live: bool) -> SpanForm {
        match &piece.shape.form {
            Form::Polyline | Form::Bezier { .. } => {
                let degree = piece.degree();
                self.take_points(piece, spans.start * degree..spans.end * degree + 1);
                let uneven = || (0..spans.len()).any(|span| self.has_uneven_weights(span * degree, degree));
                let ill_conditioned = degree > HIGHEST_DEGREE || (piece.weights().is_some() && uneven());
                SpanForm { first_point: (spans.start * degree) as u32, ill_conditioned, ..SpanForm::bezier(degree) }
            }
            &Form::Nurbs { degree, ref knots, ref intervals } => {
                let (intervals, mut ill_conditioned) = (&intervals[spans], degree > HIGHEST_DEGREE);
                let first = intervals[0] - degree;
                self.take_points(piece, first..intervals[intervals.len() - 1] + 1);
                for &knot in intervals {
                    ill_conditioned |= self.has_uneven_weights(knot - degree - first, degree);
                    let rebased = |other: &f64| {
                        ((other - knots[knot]) / (knots[knot + 1] - knots[knot])).clamp(-1e15, 1e15) as f32
                    };
                    self.data.push((knot - degree - first) as u32);
                    self.data.extend(knots[knot + 1 - degree..=knot + degree].iter().map(rebased).map(f32::to_bits));
                }
                SpanForm { kind: KIND_KNOTS, degree, first_point: first as u32, reach: 1.0, ill_conditioned }
            }
            _ => self.describe_cubic(piece, spans, live),
        }
    }

    fn describe_cubic(&mut self, piece: &Curve, spans: Range<usize>, live: bool) -> SpanForm {
        let form = &piece.shape.form;
        let step: usize = match form {
            Form::Basis { step, .. } => *step,
            Form::Hermite { .. } => 4,
            _ => 1,
        };
        let added_end = matches!(form, Form::CatmullRom { through_ends: true, .. }) && !piece.is_closed();
        let first_point = ((spans.start * step) as u32).wrapping_sub(added_end.into());
        for span in spans.clone() {
            let mut window = piece.cubic_window(span).map(|point| xyz(&point).extend(1.0));
            // A weight of 0 marks a tangent, which no origin applies to.
            if let Form::Hermite { .. } = form {
                (window[2].w, window[3].w) = (0.0, 0.0);
            }
            self.window.extend(&window[if span == spans.start { 0 } else { 4 - step.min(4) }..]);
        }
        let Some(matrix) = piece.basis_matrix() else {
            let alpha = piece.alpha().unwrap_or(0.0);
            self.data.push((alpha as f32).to_bits());
            let limit = AMPLIFICATION.powf(1.0 / alpha);
            let ill_conditioned = self.window.windows(3).any(|three| {
                let (a, b) = (three[0].distance(three[1]), three[1].distance(three[2]));
                a.min(b) > 0.0 && a.max(b) > limit * a.min(b)
            });
            return SpanForm {
                kind: KIND_CATMULL_ROM,
                degree: 3,
                first_point,
                reach: CATMULL_ROM_REACH,
                ill_conditioned,
            };
        };
        let rows = basis::bezier_rows(&matrix);
        self.data.push(if live { step } else { step.min(4) } as u32);
        self.data.extend(rows.as_flattened().iter().map(|&entry| (entry as f32).to_bits()));
        let reach = rows.iter().map(basis::amplification).fold(0.0, f64::max);
        let ill_conditioned =
            reach > AMPLIFICATION || !(basis::is_affine(&rows) || matches!(form, Form::Hermite { .. }));
        SpanForm { kind: KIND_MATRIX, degree: 3, first_point, reach, ill_conditioned }
    }

    fn pack_reduced(&mut self, mut template: Part, piece: &Curve, spans: Range<usize>, earlier: usize) {
        let mut pieces: Vec<(u32, Hull)> = Vec::new();
        for span in spans {
            let hull = Hull::new(&piece.span(span));
            pieces.clear();
            reduce::reduce(&hull, &mut |node, piece| pieces.push((node, piece)));
            for group in pieces.chunks(PART_SPANS) {
                let nodes: Arc<[u32]> = group.iter().map(|(node, _)| *node).collect();
                let data_start = self.data.len();
                self.data.extend(nodes.iter());
                self.fill_window(group.iter().map(|(_, hull)| hull.clone()));
                // The extent sets the allowance for rounding, which has to cover the reduction too.
                let extent = (4.0 * reduce::ACCURACY * hull.size()) as f32 / ROUNDING;
                let map = SpanMap { first: (earlier + span) as u32, nodes: Some(nodes) };
                let part = Part { flags: template.flags | PART_PIECES, extent, ..template };
                self.finish(part, &SpanForm::bezier(group[0].1.degree()), group.len(), data_start, map, None);
                template.flags |= PART_CONTINUES;
            }
        }
    }

    fn take_points(&mut self, piece: &Curve, indices: Range<usize>) {
        let (coordinates, dimension, count) = (piece.stored(), piece.dimension(), piece.shape.point_count);
        // Only a closed polyline's last point lies past the end.
        let wrapped = indices.map(|index| if index == count { 0 } else { index });
        let weight = |index: usize| -> f64 { piece.weights().map_or(1.0, |weights| weights[index]) };
        self.window.extend(wrapped.map(|index| coordinates.position(index, dimension).extend(weight(index))));
    }

    /// Makes the window a chain of Béziers.
    fn fill_window(&mut self, hulls: impl Iterator<Item = Hull>) {
        self.window.clear();
        for hull in hulls {
            self.window.pop();
            self.window.extend(
                hull.offsets().zip(hull.weights()).map(|(offset, weight)| (hull.origin + offset).extend(weight)),
            );
        }
    }

    /// A straight span is one segment, so its weights do not matter.
    fn has_uneven_weights(&self, first: usize, degree: usize) -> bool {
        degree > 1 && !reduce::has_even_weights(self.window[first..=first + degree].iter().map(|point| point.w))
    }

    /// Makes a part of the window. A live part has its origin given, and its points elsewhere.
    fn finish(
        &mut self,
        mut part: Part,
        form: &SpanForm,
        span_count: usize,
        data_start: usize,
        spans: SpanMap,
        live_origin: Option<DVec3>,
    ) {
        let (mut low, mut high) = (DVec4::MAX, DVec4::MIN);
        for point in self.window.iter().filter(|point| point.w > 0.0) {
            (low, high) = (low.min(*point), high.max(*point));
        }
        let origin: DVec3;
        (part.origin_high, part.origin_low, origin) = split_origin(live_origin.unwrap_or((low + high).xyz() / 2.0));
        let offsets = self
            .window
            .iter()
            .map(|point| if point.w > 0.0 { (point.xyz() - origin).extend(point.w / high.w) } else { *point });
        let radius = offsets.clone().map(|offset| offset.xyz().length_squared()).fold(0.0, f64::max).sqrt();
        let points_start = self.points.len();
        if live_origin.is_none() {
            self.points.extend(offsets.map(|offset| offset.as_vec4().to_array()));
        }
        part.extent = part.extent.max((radius * form.reach) as f32);
        part.spans = with_field(with_field(0, SPANS_KIND, form.kind), SPANS_DEGREE, form.degree as u32);
        part.flags =
            with_field(part.flags, PART_SPAN_COUNT, span_count as u32) | flag_if(low.w != high.w, PART_RATIONAL);
        self.parts.push(PackedPart {
            part,
            points: points_start..self.points.len(),
            data: data_start..self.data.len(),
            spans,
        });
    }
}

impl SpanForm {
    fn bezier(degree: usize) -> Self {
        Self { kind: KIND_BEZIER, degree, first_point: 0, reach: 1.0, ill_conditioned: false }
    }
}
