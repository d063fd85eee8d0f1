//! Collects consecutive spans of one kind into vector lanes.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::{
    classify::Classifier,
    emit,
    lanes::{Basis, CurveRef, Kind, LANES, MAX_ORDER, SpanRef, Spans},
    writer::{Stop, Writer},
};
use crate::{
    Scene, Stroke,
    cpu::prefetch::{prefetch, prefetch_start},
    curve::{Form, Stored},
    scene::parallel::Run,
    subdivide::pieces::Subdivider,
    view::Margin,
};

pub(super) fn tessellate(
    scene: &Scene,
    subdivider: &Subdivider,
    run: &Run,
    wanted: Range<usize>,
    writer: &mut Writer,
) -> Result<(), Stop> {
    let next_run = run.last().map_or(&[][..], |&(id, _)| scene.slots_after(id));
    let mut queue = Queue {
        level: Level::new(),
        classifier: Classifier::new(subdivider),
        margin: Margin { pixels: 0.0, at_unit_depth: 0.0 },
        spans: Spans::default(),
        sources: [None; LANES],
        len: 0,
        wanted,
        writer,
    };
    let mut last_stroke: Option<&Stroke> = None;
    for (index, member @ (_, entry)) in run.iter().enumerate() {
        prefetch(next_run, index);
        fetch_ahead(&run[index..]);
        if let Some(projection) = &subdivider.projection
            && last_stroke.replace(&entry.stroke) != Some(&entry.stroke)
        {
            queue.margin = projection.margin(&entry.stroke);
        }
        queue.curve(member)?;
    }
    queue.flush()
}

/// Curves made one by one lie all over memory. Their shapes are prefetched first, and then the arrays
/// that those point to.
#[inline(always)]
fn fetch_ahead(rest: &Run) {
    let Some([(_, current), .., (_, soon), _, _, _, (_, later)]) = rest.first_chunk::<9>() else { return };
    if std::ptr::eq(&*current.curve.shape, &*later.curve.shape) {
        return;
    }
    prefetch(std::slice::from_ref(&*later.curve.shape), 0);
    if let Stored::Double(coordinates) = soon.curve.stored() {
        prefetch_start(coordinates);
    }
    prefetch_start(soon.curve.weights().unwrap_or_default());
    if let Form::Nurbs { knots, intervals, .. } = &soon.curve.shape.form {
        prefetch_start(knots);
        prefetch_start(intervals);
    }
}

/// Fills the lanes, and emits them when they are full or the kind of span changes.
struct Queue<'a, 'q, 'w> {
    level: Level,
    classifier: Classifier<'q>,
    /// That of the curve which is being added.
    margin: Margin,
    spans: Spans,
    sources: [Option<SpanRef<'a>>; LANES],
    len: usize,
    /// The spans of each curve that are asked for.
    wanted: Range<usize>,
    writer: &'q mut Writer<'w>,
}

impl<'a> Queue<'a, '_, '_> {
    #[inline(always)]
    fn curve(&mut self, item: CurveRef<'a>) -> Result<(), Stop> {
        let curve = &item.1.curve;
        let is_plain = !curve.is_closed() && curve.dimension() > 1;
        match curve.shape.form {
            Form::Bezier { degree: 3 } if is_plain && curve.coordinates().len() == 8 && curve.weights().is_none() => {
                self.flat_cubic(item)
            }
            Form::CatmullRom { alpha: 0.0, through_ends } if is_plain => self.catmull_rom(item, through_ends),
            Form::Polyline if is_plain => self.windows::<2>(item),
            Form::Bezier { degree } | Form::Nurbs { degree, .. } if is_plain => match degree {
                1 => self.windows::<2>(item),
                2 => self.windows::<3>(item),
                3 => self.windows::<4>(item),
                4 => self.windows::<5>(item),
                5 => self.windows::<6>(item),
                _ => self.any_curve(item),
            },
            _ => self.any_curve(item),
        }
    }

    #[inline(always)]
    fn wanted_of(&self, span_count: usize) -> Range<usize> {
        self.wanted.start..self.wanted.end.min(span_count)
    }

    /// The commonest curve of all, without the loops of [`Self::windows`].
    #[inline(always)]
    fn flat_cubic(&mut self, item: CurveRef<'a>) -> Result<(), Stop> {
        self.switch_to(Kind { order: 4, basis: Basis::Bezier, has_z: false, rational: false })?;
        let lane = self.lane(SpanRef { curve: item, span: 0, follows: false })?;
        // Curves made in bulk follow each other in one pool.
        prefetch(item.1.curve.coordinates().as_chunks::<8>().0, 16);
        for (lanes, &point) in self.spans.coordinates.iter_mut().zip(&item.1.curve.coordinates().as_chunks().0[..4]) {
            [lanes[0][lane], lanes[1][lane]] = point;
        }
        [self.spans.range[0][lane], self.spans.range[1][lane]] = [0.0, 1.0];
        Ok(())
    }

    /// A curve whose spans each use `N` consecutive points.
    #[inline(always)]
    fn windows<const N: usize>(&mut self, item: CurveRef<'a>) -> Result<(), Stop> {
        let curve = &item.1.curve;
        let coordinates: &[f64] = &curve.copied_coordinates();
        let (weights, has_z) = (curve.weights(), curve.dimension() > 2);
        let kind = Kind { order: N as u8, basis: Basis::Bezier, has_z, rational: weights.is_some() };
        if let Form::Nurbs { knots, intervals, .. } = &curve.shape.form {
            self.switch_to(Kind { basis: Basis::BSpline, ..kind })?;
            for span in self.wanted_of(intervals.len()) {
                let knot = intervals[span];
                let follows = span > 0 && (knot - intervals[span - 1] < N || !curve.jumps_before(span));
                let lane = self.lane(SpanRef { curve: item, span, follows })?;
                self.spans.set_points(lane, coordinates, weights, knot + 1 - N, N);
                let around = &knots[knot + 2 - N..][..2 * (N - 1)];
                self.spans.knots.iter_mut().zip(around).for_each(|(lanes, &knot)| lanes[lane] = knot);
            }
        } else {
            self.switch_to(kind)?;
            for span in self.wanted_of((curve.shape.point_count - 1) / (N - 1)) {
                let lane = self.lane(SpanRef { curve: item, span, follows: span > 0 })?;
                self.spans.set_points(lane, coordinates, weights, span * (N - 1), N);
                self.spans.range[0][lane] = span as i64 as f64;
                self.spans.range[1][lane] = self.spans.range[0][lane] + 1.0;
            }
        }
        Ok(())
    }

    fn catmull_rom(&mut self, item: CurveRef<'a>, through_ends: bool) -> Result<(), Stop> {
        let (curve, span_count) = (&item.1.curve, item.1.curve.span_count());
        let has_z = curve.dimension() > 2;
        self.switch_to(Kind { order: 4, basis: Basis::UniformCatmullRom, has_z, rational: false })?;
        for span in self.wanted_of(span_count) {
            let lane = self.lane(SpanRef { curve: item, span, follows: span > 0 })?;
            if through_ends && (span == 0 || span + 1 == span_count) {
                self.spans.set_mirrored(lane, curve, span);
            } else {
                self.spans.set_points(lane, curve.coordinates(), None, span - usize::from(through_ends), 4);
            }
            [self.spans.range[0][lane], self.spans.range[1][lane]] = [span as f64, (span + 1) as f64];
        }
        Ok(())
    }

    fn any_curve(&mut self, item: CurveRef<'a>) -> Result<(), Stop> {
        let (curve, span_count) = (&item.1.curve, item.1.curve.span_count());
        for index in self.wanted_of(span_count) {
            let span = curve.span(index);
            let source = SpanRef { curve: item, span: index, follows: index > 0 && !curve.jumps_before(index) };
            // The subdivider makes the two ends of a closed curve equal.
            let at_seam = curve.is_closed() && (index == 0 || index + 1 == span_count);
            let order = span.degree() + 1;
            if at_seam || span.dimension < 2 || !(2..=MAX_ORDER).contains(&order) {
                self.flush()?;
                self.writer.subdivided_span(self.classifier.subdivider, source)?;
                continue;
            }
            let (has_z, rational) = (span.dimension > 2, span.is_rational());
            self.switch_to(Kind { order: order as u8, basis: Basis::Bezier, has_z, rational })?;
            let lane = self.lane(source)?;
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
    fn lane(&mut self, source: SpanRef<'a>) -> Result<usize, Stop> {
        if self.len == LANES {
            self.flush()?;
        }
        let lane = self.len % LANES;
        self.sources[lane] = Some(source);
        [self.spans.margin[0][lane], self.spans.margin[1][lane]] = [self.margin.pixels, self.margin.at_unit_depth];
        self.len = lane + 1;
        Ok(lane)
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<(), Stop> {
        let (sources, spans, classifier) =
            (&self.sources[..std::mem::take(&mut self.len)], &self.spans, &self.classifier);
        let writer = &mut *self.writer;
        match if sources.is_empty() { 0 } else { spans.kind.order } {
            2 => dispatch!(self.level, simd => emit::spans::<_, 2>(simd, spans, sources, classifier, writer)),
            3 => dispatch!(self.level, simd => emit::spans::<_, 3>(simd, spans, sources, classifier, writer)),
            4 => dispatch!(self.level, simd => emit::spans::<_, 4>(simd, spans, sources, classifier, writer)),
            5 => dispatch!(self.level, simd => emit::spans::<_, 5>(simd, spans, sources, classifier, writer)),
            6 => dispatch!(self.level, simd => emit::spans::<_, 6>(simd, spans, sources, classifier, writer)),
            _ => Ok(()),
        }
    }
}
