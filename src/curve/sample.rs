//! Points along a curve, placed by arc length.

use std::ops::RangeInclusive;

use super::{
    Curve, CurveError, Point, error::require, measure::Meter, point::magnitude, span::distance,
    stretch::check_sample_count,
};

/// A point on a curve, from [`Curve::sample`] or [`Curve::flatten`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The curve's parameter there. The two sides of a jump have the same one.
    pub t: f64,
    /// The point, or the pixel.
    pub point: Point,
    /// A distance. For points placed by arc length: how far along the curve this one may be from
    /// its ideal place. For a pixel: from its centre to the curve's point at `t`. When flattening:
    /// how far the curve may be from the line that ends here.
    pub error: f64,
    /// The number of jumps passed. Only neighbours with the same number are joined by the curve.
    pub strip: usize,
}

/// Where [`Curve::sample`] puts its points.
#[derive(Clone, Debug, PartialEq)]
pub struct Sampling {
    rule: Rule,
    range: Option<RangeInclusive<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Count(usize),
    Spacing(f64),
    MaxDistance(f64),
    Pixels,
}

impl Sampling {
    /// Two or more points, even in arc length, of which the first and last are the ends.
    pub fn count(count: usize) -> Self {
        Self { rule: Rule::Count(count), range: None }
    }

    /// The start, and a point after each whole `spacing` of arc length. The end is one of them
    /// only if the spacing divides the length.
    pub fn spacing(spacing: f64) -> Self {
        Self { rule: Rule::Spacing(spacing), range: None }
    }

    /// The fewest evenly spaced points that are no more than `distance` apart along the curve,
    /// and so in space. They include the ends and both sides of every jump.
    pub fn max_distance(distance: f64) -> Self {
        Self { rule: Rule::MaxDistance(distance), range: None }
    }

    /// Points with whole coordinates, from end to end. Each is the curve's point at its `t`,
    /// rounded; and within a strip it differs from the one before, by at most 1 on each axis.
    pub fn pixels() -> Self {
        Self { rule: Rule::Pixels, range: None }
    }

    /// Samples only between these parameters, which are clamped to the domain.
    #[must_use]
    pub fn with_range(self, range: RangeInclusive<f64>) -> Self {
        Self { range: Some(range), ..self }
    }
}

/// Fine enough that the gaps between a million points are even to a millionth.
const ACCURACY: f64 = 1e-12;
/// The most arc length between the points from which pixels are chosen.
const PIXEL_STEP: f64 = 0.25;

/// A measured stretch.
struct Leg {
    index: usize,
    strip: usize,
    length: f64,
    /// The estimated error of all lengths up to its end.
    error: f64,
}

/// A range of a curve, measured span by span.
struct Route<'a> {
    curve: &'a Curve,
    range: [f64; 2],
}

impl Curve {
    /// Points along the curve, in order. More than [`MAX_SAMPLES`](Self::MAX_SAMPLES) are refused
    /// before any is made.
    ///
    /// ```
    /// # use splinecast::{Curve, Sampling};
    /// let corner = Curve::polyline([[0, 0], [3, 0], [3, 1]])?;
    /// let samples = corner.sample(&Sampling::count(3))?;
    /// assert_eq!(*samples[1].point, [2.0, 0.0]);
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn sample(&self, sampling: &Sampling) -> Result<Vec<Sample>, CurveError> {
        let route = Route { curve: self, range: self.checked_range(&sampling.range)? };
        let legs = route.legs();
        let (total, strips) = (length_of(&legs), legs.chunk_by(|a, b| a.strip == b.strip));
        let mut samples: Vec<Sample> = Vec::new();
        match sampling.rule {
            Rule::Count(count) => {
                require(count >= 2, "the number of points", count as f64, "at least 2")?;
                check_sample_count(count as f64)?;
                route.walk(&legs, total / (count - 1) as f64, count - 1, true, |sample| samples.push(sample));
            }
            Rule::Spacing(spacing) => {
                require(spacing > 0.0 && spacing.is_finite(), "the spacing", spacing, "finite and above 0")?;
                let steps = (total / spacing * (1.0 + ACCURACY)).floor();
                check_sample_count(steps + 1.0)?;
                let reaches_end = steps > 0.0 && steps * spacing >= total * (1.0 - ACCURACY);
                route.walk(&legs, spacing, steps as usize, reaches_end, |sample| samples.push(sample));
            }
            Rule::MaxDistance(most) => {
                require(most > 0.0, "the distance", most, "above 0")?;
                check_sample_count(strips.clone().map(|strip| steps_of(strip, most) + 1.0).sum())?;
                strips.for_each(|strip| route.divide(strip, most, |sample| samples.push(sample)));
            }
            Rule::Pixels => {
                check_sample_count(total)?;
                let farthest = self.stretches(route.range).map(|stretch| magnitude(&stretch.point(self, 0.0)));
                let least = 32.0 * f64::EPSILON * farthest.fold(0.0, f64::max);
                if least > 1.0 {
                    return Err(CurveError::TooFine { name: "a pixel", value: 1.0, least });
                }
                strips.for_each(|strip| route.divide(strip, PIXEL_STEP, |sample| add_pixel(&mut samples, sample)));
            }
        }
        Ok(samples)
    }
}

fn length_of(legs: &[Leg]) -> f64 {
    legs.iter().map(|leg| leg.length).sum()
}

fn steps_of(legs: &[Leg], longest: f64) -> f64 {
    (length_of(legs) / longest * (1.0 - 4.0 * f64::EPSILON)).ceil().max(1.0)
}

impl Route<'_> {
    fn legs(&self) -> Vec<Leg> {
        let (mut meter, mut strip) = (Meter::new(ACCURACY), 0);
        let legs = self.curve.stretches(self.range).enumerate().map(|(order, stretch)| {
            strip += usize::from(order > 0 && self.curve.jumps_before(stretch.index));
            Leg { index: stretch.index, strip, length: meter.add(&stretch.span), error: meter.error }
        });
        legs.collect()
    }

    fn divide(&self, legs: &[Leg], longest: f64, emit: impl FnMut(Sample)) {
        let steps = steps_of(legs, longest);
        self.walk(legs, length_of(legs) / steps, steps as usize, true, emit);
    }

    /// Emits the start and a point after each step. If `reaches_end`, the last is exactly the end.
    fn walk(&self, legs: &[Leg], step: f64, steps: usize, reaches_end: bool, mut emit: impl FnMut(Sample)) {
        let mut distances = (0..steps + usize::from(!reaches_end)).map(|count| count as f64 * step).peekable();
        let mut passed: f64 = 0.0;
        for (order, leg) in legs.iter().enumerate() {
            let (is_last, start) = (order + 1 == legs.len(), passed);
            passed += leg.length;
            let is_here = |distance: &f64| *distance <= passed || is_last;
            if !is_last && !distances.peek().is_some_and(is_here) {
                continue;
            }
            let stretch = self.curve.stretch(leg.index, self.range);
            let mut place = |local: f64, error: f64| {
                let point = stretch.point(self.curve, local);
                emit(Sample { t: stretch.parameter(local), point, error, strip: leg.strip });
            };
            let here = std::iter::from_fn(|| distances.next_if(is_here)).map(|distance| distance - start);
            stretch.span.locate_distances(ACCURACY, |_| here, |local, missed| place(local, leg.error + missed));
            if is_last && reaches_end {
                place(1.0, 0.0);
            }
        }
    }
}

/// Adds the pixel of the next of some points that are less than a pixel apart.
fn add_pixel(pixels: &mut Vec<Sample>, sample: Sample) {
    // Adding 0 turns -0 into 0.
    let centre: Point = sample.point.iter().map(|value| value.round() + 0.0).collect();
    let pixel = Sample { error: distance(&centre, &sample.point), point: centre, ..sample };
    let in_strip = pixels.iter().rev().take(3).take_while(|other| other.strip == pixel.strip).count();
    if let Some(last) = pixels.last_mut().filter(|last| in_strip > 0 && last.point == pixel.point) {
        // The first pixel keeps the start's parameter.
        if pixel.error < last.error && in_strip > 1 {
            *last = pixel;
        }
        return;
    }
    if let [.., before, corner] = pixels.as_slice()
        && in_strip >= 2
        && corner.error > GRAZING
        && magnitude(&Point::between(&before.point, &pixel.point)) == 1.0
    {
        pixels.pop();
    }
    pixels.push(pixel);
}

/// A pixel that the curve passes no nearer than this to the centre is left out if its neighbours
/// adjoin without it. That keeps slanted lines one pixel thick, and corners sharp.
const GRAZING: f64 = 0.36;
