//! The inner loop. An ordinary span of degree 1 to 5 stays in vector registers, one point to a
//! register, from its control points to its vertices. Any other goes to the [`Cutter`].
//!
//! Everything here is inlined into one copy per instruction set. No multiply and add are fused,
//! so that all copies give the same bits.

use fearless_simd::{Level, Simd, dispatch, f64x4, prelude::*};

use super::{
    lens::{Lens, Verdict},
    writer::{Stop, Writer},
};
use crate::{
    Curve, CurveId,
    cpu::{parallel::Run, pieces::Cutter, polylines::Vertex},
    curve::{Form, Span, xyz},
    scene::{Entry, Margin},
};

pub(super) fn tessellate(cutter: &Cutter, run: &Run, writer: &mut Writer) -> Result<(), Stop> {
    dispatch!(Level::new(), simd => tessellate_with(simd, cutter, run, writer))
}

#[inline(always)]
fn tessellate_with<S: Simd>(simd: S, cutter: &Cutter, run: &Run, writer: &mut Writer) -> Result<(), Stop> {
    let lens = Lens::new(simd, cutter);
    for &(id, entry) in run {
        let margin = match &cutter.projection {
            Some(projection) => projection.margin(&entry.stroke),
            None => Margin { pixels: 0.0, at_unit_depth: 0.0 },
        };
        let (curve, span_count) = (&entry.curve, entry.curve.span_count());
        let mut walk = Walk { simd, lens: &lens, margin, id, joined: false, writer };
        for index in 0..span_count {
            walk.joined = walk.joined && !curve.jumps_before(index);
            // The cutter makes the two ends of a closed curve equal.
            let at_seam = curve.is_closed() && (index == 0 || index + 1 == span_count);
            if at_seam || !walk.span(curve, index)? {
                walk.joined = hard_span(cutter, id, entry, index, walk.joined, walk.writer)?;
            }
        }
    }
    Ok(())
}

/// Returns whether the next span is joined to this one.
#[inline(never)]
fn hard_span(
    cutter: &Cutter,
    id: CurveId,
    entry: &Entry,
    index: usize,
    mut joined: bool,
    writer: &mut Writer,
) -> Result<bool, Stop> {
    cutter.cut_span(&entry.curve, &entry.stroke, index, &mut joined, |piece| writer.write(id, &entry.curve, &piece))?;
    Ok(joined)
}

/// The control points of one span as a curve holds them.
struct Source<'a> {
    dimension: usize,
    coordinates: &'a [f64],
    /// Empty for a polynomial span.
    weights: &'a [f64],
    /// The 2·degree knots round a B-spline's span; empty for a Bézier span.
    knots: &'a [f64],
    range: [f64; 2],
}

/// The state of one curve's tessellation.
struct Walk<'a, 'w, S: Simd> {
    simd: S,
    lens: &'a Lens<S>,
    margin: Margin,
    id: CurveId,
    joined: bool,
    writer: &'a mut Writer<'w>,
}

impl<S: Simd> Walk<'_, '_, S> {
    /// Returns whether the span was ordinary, and so is done.
    #[inline(always)]
    fn span(&mut self, curve: &Curve, index: usize) -> Result<bool, Stop> {
        let (dimension, range) = (curve.dimension(), curve.span_range(index));
        let run = |first: usize, degree: usize, knots| {
            let coordinates = &curve.coordinates()[first * dimension..][..(degree + 1) * dimension];
            let weights = curve.shape.weights.as_ref().map_or(&[][..], |weights| &weights[first..=first + degree]);
            (degree, Source { dimension, coordinates, weights, knots, range })
        };
        let converted: Span;
        let (degree, source) = match &curve.shape.form {
            Form::Polyline => run(index, 1, &[][..]),
            &Form::Bezier { degree } => run(index * degree, degree, &[]),
            Form::Nurbs { degree, knots, intervals } => {
                let knot = intervals[index];
                run(knot - degree, *degree, &knots[knot + 1 - degree..=knot + degree])
            }
            &Form::CatmullRom { alpha: 0.0, through_ends } if !curve.is_closed() => {
                return self.catmull_rom(curve, index + usize::from(!through_ends), range);
            }
            _ => {
                converted = curve.span(index);
                let Span { coordinates, weights, .. } = &converted;
                (converted.degree(), Source { dimension, coordinates, weights, knots: &[], range })
            }
        };
        match (degree, source.weights.is_empty()) {
            (1, true) => self.source::<2, false>(&source),
            (2, true) => self.source::<3, false>(&source),
            (3, true) => self.source::<4, false>(&source),
            (4, true) => self.source::<5, false>(&source),
            (5, true) => self.source::<6, false>(&source),
            (2, false) => self.source::<3, true>(&source),
            (3, false) => self.source::<4, true>(&source),
            (4, false) => self.source::<5, true>(&source),
            (5, false) => self.source::<6, true>(&source),
            _ => Ok(false),
        }
    }

    /// The uniform span from point `first` to the next.
    #[inline(always)]
    fn catmull_rom(&mut self, curve: &Curve, first: usize, range: [f64; 2]) -> Result<bool, Stop> {
        let (coordinates, dimension) = (curve.coordinates(), curve.dimension());
        let [start, end] = self.load(&coordinates[first * dimension..], dimension);
        let chord = end - start;
        // Beyond an end the points are mirrored.
        let (mut leaving, mut arriving) = (chord + chord, chord + chord);
        if first > 0 {
            leaving = end - self.load::<1>(&coordinates[(first - 1) * dimension..], dimension)[0];
        }
        if first + 2 < curve.shape.point_count {
            arriving = self.load::<1>(&coordinates[(first + 2) * dimension..], dimension)[0] - start;
        }
        let points = [f64x4::splat(self.simd, 0.0), leaving * (1.0 / 6.0), chord - arriving * (1.0 / 6.0), chord];
        self.emit::<4, false>(start, points, [start, end], range)
    }

    /// The first points of `coordinates`, with 0 in the lanes that they lack.
    #[inline(always)]
    fn load<const N: usize>(&self, coordinates: &[f64], dimension: usize) -> [f64x4<S>; N] {
        let mut points = [f64x4::splat(self.simd, 0.0); N];
        match dimension {
            2 => {
                for (point, &[x, y]) in points.iter_mut().zip(&coordinates.as_chunks().0[..N]) {
                    *point = [x, y, 0.0, 0.0].simd_into(self.simd);
                }
            }
            3 => {
                for (point, &[x, y, z]) in points.iter_mut().zip(&coordinates.as_chunks().0[..N]) {
                    *point = [x, y, z, 0.0].simd_into(self.simd);
                }
            }
            _ => {
                for (i, point) in points.iter_mut().enumerate() {
                    *point =
                        xyz(&coordinates[i * dimension..][..dimension]).extend(0.0).to_array().simd_into(self.simd);
                }
            }
        }
        points
    }

    #[inline(always)]
    fn source<const N: usize, const RATIONAL: bool>(&mut self, source: &Source) -> Result<bool, Stop> {
        let mut points: [f64x4<S>; N] = self.load(source.coordinates, source.dimension);
        let (origin, mut ends) = (points[0], [points[0], points[N - 1]]);
        let unit_weight: f64x4<S> = [0.0, 0.0, 0.0, 1.0].simd_into(self.simd);
        for (i, point) in points.iter_mut().enumerate() {
            *point -= origin;
            if RATIONAL {
                // Only the ratios of the weights matter, and they cannot overflow.
                *point = (*point + unit_weight) * (source.weights[..N][i] / source.weights[0]);
            }
        }
        if N > 2 && !source.knots.is_empty() {
            let knots = &source.knots[..2 * (N - 1)];
            clamp_knots(&mut points, knots);
            // Where the knots are clamped already, the end is a control point, and stays exact.
            if knots[0] != knots[N - 2] {
                ends[0] = origin + if RATIONAL { points[0] / points[0][3] - unit_weight } else { points[0] };
            }
            if knots[N - 1] != knots[2 * N - 3] {
                let last = points[N - 1];
                ends[1] = origin + if RATIONAL { last / last[3] - unit_weight } else { last };
            }
        }
        self.emit::<N, RATIONAL>(origin, points, ends, source.range)
    }

    /// `points` are Bézier points as offsets from `origin`, homogeneous if the span is rational.
    #[inline(always)]
    fn emit<const N: usize, const RATIONAL: bool>(
        &mut self,
        origin: f64x4<S>,
        points: [f64x4<S>; N],
        ends: [f64x4<S>; 2],
        range: [f64; 2],
    ) -> Result<bool, Stop> {
        let steps = match self.lens.judge::<N, RATIONAL>(origin, &points, self.margin) {
            Verdict::Steps(steps) => steps,
            Verdict::Hard => return Ok(false),
            Verdict::Hidden => {
                self.joined = false;
                return Ok(true);
            }
        };
        let starts = !std::mem::replace(&mut self.joined, true);
        let Some(room) = self.writer.room(starts.then_some(self.id), steps + usize::from(starts))? else {
            return Ok(true);
        };
        // A span that starts no strip writes over this first vertex.
        room[0] = [ends[0][0], ends[0][1], ends[0][2], range[0]];
        if let [inner @ .., last] = &mut room[usize::from(starts)..] {
            evaluate::<S, N, RATIONAL>(self.simd, origin, points, range, inner);
            *last = [ends[1][0], ends[1][1], ends[1][2], range[1]];
        }
        Ok(true)
    }
}

/// Turns de Boor points into Bézier points, as [`Span::clamp_knots`] does.
#[inline(always)]
fn clamp_knots<S: Simd, const N: usize>(points: &mut [f64x4<S>; N], knots: &[f64]) {
    let degree = N - 1;
    let (start, end) = (knots[degree - 1], knots[degree]);
    for level in 1..degree {
        for j in 0..degree - level {
            let low = knots[j + level - 1];
            points[j] += (points[j + 1] - points[j]) * ((start - low) / (knots[j + degree] - low));
        }
    }
    for level in 1..degree {
        for back in 0..degree - level {
            let j = degree - back;
            let share = (end - start) / (knots[degree + j - level] - start);
            points[j] = points[j - 1] + (points[j] - points[j - 1]) * share;
        }
    }
}

/// Fills in the vertices between a span's ends by Horner's rule. The last lane gives the parameter.
#[inline(always)]
fn evaluate<S: Simd, const N: usize, const RATIONAL: bool>(
    simd: S,
    origin: f64x4<S>,
    mut terms: [f64x4<S>; N],
    range: [f64; 2],
    inner: &mut [Vertex],
) {
    // The power basis: forward differences of the points, times binomial coefficients.
    let mut binomial = 1.0;
    for level in 1..N {
        for back in 0..N - level {
            let i = N - 1 - back;
            terms[i] -= terms[i - 1];
        }
    }
    for (power, term) in terms.iter_mut().enumerate().skip(1) {
        binomial = binomial * (N - power) as f64 / power as f64;
        *term *= binomial;
    }
    let first: f64x4<S> = [1.0, 1.0, 1.0, range[0]].simd_into(simd);
    let rise: f64x4<S> = [0.0, 0.0, 0.0, range[1] - range[0]].simd_into(simd);
    if !RATIONAL {
        terms[0][3] = range[0];
        terms[1] += rise;
    }
    let (stride, mut step) = (1.0 / (inner.len() + 1) as f64, f64x4::splat(simd, 0.0));
    for vertex in inner {
        step += 1.0;
        let (local, mut sum) = (step * stride, terms[N - 1]);
        for power in (0..N - 1).rev() {
            sum = sum * local + terms[power];
        }
        if RATIONAL {
            sum = sum / sum[3] * (first + rise * local);
        }
        (origin + sum).store_array(vertex);
    }
}
