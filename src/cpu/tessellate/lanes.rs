//! Eight spans of one kind, with one span to each vector lane.

use crate::{Curve, CurveId, scene::Entry};

pub(super) const LANES: usize = 8;
/// The most control points of a simple span.
pub(super) const MAX_ORDER: usize = 6;

/// One value of each span.
pub(super) type Lanes = [f64; LANES];

/// A curve with its id.
pub(super) type CurveRef<'a> = &'a (CurveId, &'a Entry);

/// Which span of which curve.
#[derive(Clone, Copy)]
pub(super) struct SpanRef<'a> {
    pub curve: CurveRef<'a>,
    pub span: usize,
    /// Whether it starts where the span before ends.
    pub follows: bool,
}

/// What a span's control points mean.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Basis {
    #[default]
    Bezier,
    BSpline,
    UniformCatmullRom,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Kind {
    /// The number of control points.
    pub order: u8,
    pub basis: Basis,
    pub has_z: bool,
    pub rational: bool,
}

/// Spans as their curves hold them. Lanes that are not in use hold anything.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Spans {
    /// By point, then by axis.
    pub coordinates: [[Lanes; 3]; MAX_ORDER],
    pub weights: [Lanes; MAX_ORDER],
    /// The 2·degree knots around a B-spline's span.
    pub knots: [Lanes; 2 * (MAX_ORDER - 1)],
    /// The parameters at both ends, unless the knots give them.
    pub range: [Lanes; 2],
    /// The two fields of a [`Margin`](crate::view::Margin).
    pub margin: [Lanes; 2],
    pub kind: Kind,
}

impl Spans {
    #[inline(always)]
    pub fn set_points(
        &mut self,
        lane: usize,
        coordinates: &[f64],
        weights: Option<&[f64]>,
        first: usize,
        count: usize,
    ) {
        if self.kind.has_z {
            for (lanes, &point) in self.coordinates.iter_mut().zip(&coordinates.as_chunks().0[first..][..count]) {
                [lanes[0][lane], lanes[1][lane], lanes[2][lane]] = point;
            }
        } else {
            for (lanes, &point) in self.coordinates.iter_mut().zip(&coordinates.as_chunks().0[first..][..count]) {
                [lanes[0][lane], lanes[1][lane]] = point;
            }
        }
        if let Some(weights) = weights {
            self.weights.iter_mut().zip(&weights[first..][..count]).for_each(|(lanes, &weight)| lanes[lane] = weight);
        }
    }

    /// A Catmull-Rom span from point `span` to the next, with points mirrored beyond the ends.
    pub fn set_mirrored(&mut self, lane: usize, curve: &Curve, span: usize) {
        let (coordinates, dimension) = (curve.coordinates(), curve.dimension());
        for axis in 0..dimension {
            let value = |point: usize| coordinates[point * dimension + axis];
            let (start, end) = (value(span), value(span + 1));
            let before = if span > 0 { value(span - 1) } else { start + (start - end) };
            let after = if span + 2 < curve.shape.point_count { value(span + 2) } else { end + (end - start) };
            for (lanes, value) in self.coordinates.iter_mut().zip([before, start, end, after]) {
                lanes[axis][lane] = value;
            }
        }
    }
}
