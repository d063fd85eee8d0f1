//! Evaluates simple spans by Horner's rule, eight vertices at a time.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::{
    classify::Classifier,
    convert::{Beziers, load},
    lanes::{LANES, Lanes, SpanRef, Spans},
    writer::{Stop, Writer},
};
use crate::cpu::prefetch::prefetch;

/// How many vertices ahead the output is fetched.
const LOOK_AHEAD: usize = 128;
const RAMP: [f64; LANES + 1] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];

/// Writes the spans at `sources`, which have `N` control points.
#[inline(always)]
pub(super) fn spans<S: Simd, const N: usize>(
    simd: S,
    spans: &Spans,
    sources: &[Option<SpanRef>],
    classifier: &Classifier,
    writer: &mut Writer,
) -> Result<(), Stop> {
    let beziers: Beziers<S, N> = Beziers::new(simd, spans);
    let classes = classifier.classify(simd, spans, &beziers);
    let mut terms = [[[0.0; LANES]; N]; 4];
    for (axis, terms) in terms.iter_mut().enumerate() {
        for (lanes, term) in terms.iter_mut().zip(beziers.power_basis(axis)) {
            term.store_array(lanes);
        }
    }
    let (Beziers { origin, end, range, .. }, kind) = (beziers, spans.kind);
    let (step_sizes, range_lengths) = (1.0 / classes.steps, range[1] - range[0]);
    for (lane, source) in (0..LANES).zip(sources) {
        let Some(source) = source else { break };
        if classes.simple >> lane & 1 == 0 {
            match classes.hidden >> lane & 1 {
                0 => writer.subdivided_span(classifier.subdivider, *source)?,
                _ => writer.joined = false,
            }
            continue;
        }
        writer.joined &= source.follows;
        let first_step = usize::from(writer.joined);
        let count = classes.steps[lane] as u32 as usize + 1 - first_step;
        let Some(part) = writer.reserve(source.curve.0, kind.has_z, count)? else { continue };
        // The last vector runs on into room that later vertices will overwrite.
        let own = part.len..part.len + count.next_multiple_of(LANES);
        let (x, y, t) = (&mut part.x[own.clone()], &mut part.y[own.clone()], &mut part.t[own.clone()]);
        let z = if kind.has_z { &mut part.z[own] } else { &mut [] };
        let mut steps = f64x8::from_slice(simd, &RAMP[first_step..][..LANES]);
        let vectors = x.as_chunks_mut().0.iter_mut().zip(y.as_chunks_mut().0).zip(t.as_chunks_mut().0);
        for (index, ((x, y), t)) in vectors.enumerate() {
            [&*x, y, t].into_iter().for_each(|values| prefetch(values, LOOK_AHEAD));
            let local = steps * step_sizes[lane];
            let scale = if kind.rational { 1.0 / horner(&terms[3], lane, local) } else { load(simd, &[1.0; LANES]) };
            (horner(&terms[0], lane, local) * scale + origin[0][lane]).store_array(x);
            (horner(&terms[1], lane, local) * scale + origin[1][lane]).store_array(y);
            if let Some(z) = z.as_chunks_mut().0.get_mut(index) {
                prefetch(z, LOOK_AHEAD);
                (horner(&terms[2], lane, local) * scale + origin[2][lane]).store_array(z);
            }
            (local * range_lengths[lane] + range[0][lane]).store_array(t);
            steps += LANES as f64;
        }
        (x[count - 1], y[count - 1], t[count - 1]) = (end[0][lane], end[1][lane], range[1][lane]);
        if let Some(z) = z.get_mut(count - 1) {
            *z = end[2][lane];
        }
        part.len += count;
    }
    Ok(())
}

/// The polynomial in one lane of `terms`, at eight parameters.
#[inline(always)]
fn horner<S: Simd, const N: usize>(terms: &[Lanes; N], lane: usize, local: f64x8<S>) -> f64x8<S> {
    let mut sum = f64x8::splat(local.simd, terms[N - 1][lane]);
    for term in terms[..N - 1].iter().rev() {
        sum = sum * local + term[lane];
    }
    sum
}
