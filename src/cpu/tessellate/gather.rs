//! Collects consecutive spans of one kind into vector lanes.

use fearless_simd::{Level, dispatch};

use super::{
    LANES, MAX_ORDER, emit,
    judge::Lens,
    prefetch::{prefetch, prefetch_start},
    writer::{Stop, Writer},
};
use crate::{
    Curve, CurveId, Scene, Stroke,
    curve::Form,
    scene::{Entry, parallel::Run},
    subdivide::pieces::Cutter,
    view::Margin,
};

/// One value of each span.
pub(super) type Lanes = [f64; LANES];

/// A curve of a run.
type Member<'a> = &'a (CurveId, &'a Entry);

/// Which span of which curve.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub of: Member<'a>,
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
    /// The 2·degree knots round a B-spline's span.
    pub knots: [Lanes; 2 * (MAX_ORDER - 1)],
    /// The parameters at both ends, unless the knots give them.
    pub range: [Lanes; 2],
    /// The two fields of a [`Margin`].
    pub margin: [Lanes; 2],
    pub kind: Kind,
}

pub(super) fn tessellate(scene: &Scene, cutter: &Cutter, run: &Run, writer: &mut Writer) -> Result<(), Stop> {
    let next_run = run.last().map_or(&[][..], |&(id, _)| scene.slots_after(id));
    let mut queue = Queue {
        level: Level::new(),
        lens: Lens::new(cutter),
        margin: Margin { pixels: 0.0, at_unit_depth: 0.0 },
        spans: Spans::default(),
        places: [None; LANES],
        len: 0,
        writer,
    };
    let mut last_stroke: Option<&Stroke> = None;
    for (index, member @ (_, entry)) in run.iter().enumerate() {
        prefetch(next_run, index);
        fetch_ahead(&run[index..]);
        if let Some(projection) = &cutter.projection
            && last_stroke.replace(&entry.stroke) != Some(&entry.stroke)
        {
            queue.margin = projection.margin(&entry.stroke);
        }
        queue.curve(member)?;
    }
    queue.flush()
}

/// Curves made one by one lie all over memory. Their shapes are asked for first, and then the arrays
/// that those point to.
#[inline(always)]
fn fetch_ahead(rest: &Run) {
    let Some([(_, current), .., (_, soon), _, _, _, (_, later)]) = rest.first_chunk::<9>() else { return };
    if std::ptr::eq(&*current.curve.shape, &*later.curve.shape) {
        return;
    }
    prefetch(std::slice::from_ref(&*later.curve.shape), 0);
    prefetch_start(soon.curve.coordinates());
    prefetch_start(soon.curve.weights().unwrap_or_default());
    if let Form::Nurbs { knots, intervals, .. } = &soon.curve.shape.form {
        prefetch_start(knots);
        prefetch_start(intervals);
    }
}

struct Queue<'a, 'q, 'w> {
    level: Level,
    lens: Lens<'q>,
    /// That of the curve which is being added.
    margin: Margin,
    spans: Spans,
    places: [Option<Place<'a>>; LANES],
    len: usize,
    writer: &'q mut Writer<'w>,
}

impl<'a> Queue<'a, '_, '_> {
    #[inline(always)]
    fn curve(&mut self, of: Member<'a>) -> Result<(), Stop> {
        let curve = &of.1.curve;
        let is_plain = !curve.is_closed() && curve.dimension() > 1;
        match curve.shape.form {
            Form::Bezier { degree: 3 } if is_plain && curve.coordinates().len() == 8 && curve.weights().is_none() => {
                self.flat_cubic(of)
            }
            Form::CatmullRom { alpha: 0.0, through_ends } if is_plain => self.catmull_rom(of, through_ends),
            Form::Polyline if is_plain => self.windows::<2>(of),
            Form::Bezier { degree } | Form::Nurbs { degree, .. } if is_plain => match degree {
                1 => self.windows::<2>(of),
                2 => self.windows::<3>(of),
                3 => self.windows::<4>(of),
                4 => self.windows::<5>(of),
                5 => self.windows::<6>(of),
                _ => self.any_curve(of),
            },
            _ => self.any_curve(of),
        }
    }

    /// The commonest curve of all, without the loops of [`Self::windows`].
    #[inline(always)]
    fn flat_cubic(&mut self, of: Member<'a>) -> Result<(), Stop> {
        self.switch_to(Kind { order: 4, basis: Basis::Bezier, has_z: false, rational: false })?;
        let lane = self.lane(Place { of, span: 0, follows: false })?;
        // Curves made in bulk follow each other in one pool.
        prefetch(of.1.curve.coordinates().as_chunks::<8>().0, 16);
        for (lanes, &point) in self.spans.coordinates.iter_mut().zip(&of.1.curve.coordinates().as_chunks().0[..4]) {
            [lanes[0][lane], lanes[1][lane]] = point;
        }
        [self.spans.range[0][lane], self.spans.range[1][lane]] = [0.0, 1.0];
        Ok(())
    }

    /// A curve whose spans each use `N` consecutive points.
    #[inline(always)]
    fn windows<const N: usize>(&mut self, of: Member<'a>) -> Result<(), Stop> {
        let curve = &of.1.curve;
        let (coordinates, weights, has_z) = (curve.coordinates(), curve.weights(), curve.dimension() > 2);
        let kind = Kind { order: N as u8, basis: Basis::Bezier, has_z, rational: weights.is_some() };
        if let Form::Nurbs { knots, intervals, .. } = &curve.shape.form {
            self.switch_to(Kind { basis: Basis::BSpline, ..kind })?;
            for (span, &knot) in intervals.iter().enumerate() {
                let follows = span > 0 && (knot - intervals[span - 1] < N || !curve.jumps_before(span));
                let lane = self.lane(Place { of, span, follows })?;
                self.spans.set_points(lane, coordinates, weights, knot + 1 - N, N);
                let around = &knots[knot + 2 - N..][..2 * (N - 1)];
                self.spans.knots.iter_mut().zip(around).for_each(|(lanes, &knot)| lanes[lane] = knot);
            }
        } else {
            self.switch_to(kind)?;
            for span in 0..(curve.shape.point_count - 1) / (N - 1) {
                let lane = self.lane(Place { of, span, follows: span > 0 })?;
                self.spans.set_points(lane, coordinates, weights, span * (N - 1), N);
                self.spans.range[0][lane] = span as i64 as f64;
                self.spans.range[1][lane] = self.spans.range[0][lane] + 1.0;
            }
        }
        Ok(())
    }

    fn catmull_rom(&mut self, of: Member<'a>, through_ends: bool) -> Result<(), Stop> {
        let (curve, span_count) = (&of.1.curve, of.1.curve.span_count());
        let has_z = curve.dimension() > 2;
        self.switch_to(Kind { order: 4, basis: Basis::UniformCatmullRom, has_z, rational: false })?;
        for span in 0..span_count {
            let lane = self.lane(Place { of, span, follows: span > 0 })?;
            if through_ends && (span == 0 || span + 1 == span_count) {
                self.spans.set_mirrored(lane, curve, span);
            } else {
                self.spans.set_points(lane, curve.coordinates(), None, span - usize::from(through_ends), 4);
            }
            [self.spans.range[0][lane], self.spans.range[1][lane]] = [span as f64, (span + 1) as f64];
        }
        Ok(())
    }

    fn any_curve(&mut self, of: Member<'a>) -> Result<(), Stop> {
        let (curve, span_count) = (&of.1.curve, of.1.curve.span_count());
        for (index, span) in curve.spans().enumerate() {
            let place = Place { of, span: index, follows: index > 0 && !curve.jumps_before(index) };
            // The cutter makes the two ends of a closed curve equal.
            let at_seam = curve.is_closed() && (index == 0 || index + 1 == span_count);
            let order = span.degree() + 1;
            if at_seam || span.dimension < 2 || !(2..=MAX_ORDER).contains(&order) {
                self.flush()?;
                self.writer.hard_span(self.lens.cutter, place)?;
                continue;
            }
            let (has_z, rational) = (span.dimension > 2, span.is_rational());
            self.switch_to(Kind { order: order as u8, basis: Basis::Bezier, has_z, rational })?;
            let lane = self.lane(place)?;
            self.spans.set_points(lane, &span.coordinates, rational.then_some(&span.weights), 0, order);
            [self.spans.range[0][lane], self.spans.range[1][lane]] = curve.span_range(index);
        }
        Ok(())
    }

    #[inline(always)]
    fn switch_to(&mut self, kind: Kind) -> Result<(), Stop> {
        if kind != self.spans.kind {
            self.flush()?;
            self.spans.kind = kind;
        }
        Ok(())
    }

    /// Takes the next lane for a span.
    #[inline(always)]
    fn lane(&mut self, place: Place<'a>) -> Result<usize, Stop> {
        if self.len == LANES {
            self.flush()?;
        }
        let lane = self.len % LANES;
        self.places[lane] = Some(place);
        [self.spans.margin[0][lane], self.spans.margin[1][lane]] = [self.margin.pixels, self.margin.at_unit_depth];
        self.len = lane + 1;
        Ok(lane)
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<(), Stop> {
        let (places, spans, lens) = (&self.places[..std::mem::take(&mut self.len)], &self.spans, &self.lens);
        let writer = &mut *self.writer;
        match if places.is_empty() { 0 } else { spans.kind.order } {
            2 => dispatch!(self.level, simd => emit::spans::<_, 2>(simd, spans, places, lens, writer)),
            3 => dispatch!(self.level, simd => emit::spans::<_, 3>(simd, spans, places, lens, writer)),
            4 => dispatch!(self.level, simd => emit::spans::<_, 4>(simd, spans, places, lens, writer)),
            5 => dispatch!(self.level, simd => emit::spans::<_, 5>(simd, spans, places, lens, writer)),
            6 => dispatch!(self.level, simd => emit::spans::<_, 6>(simd, spans, places, lens, writer)),
            _ => Ok(()),
        }
    }
}

impl Spans {
    #[inline(always)]
    fn set_points(&mut self, lane: usize, coordinates: &[f64], weights: Option<&[f64]>, first: usize, count: usize) {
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
    fn set_mirrored(&mut self, lane: usize, curve: &Curve, span: usize) {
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
