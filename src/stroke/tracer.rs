//! Follows a mapping along one curve, segment by segment. shaders/shared/values.wesl does the same.

use glam::DVec3;
use smallvec::SmallVec;

use super::{
    mapping::{Input, MOST_STEPS, Mapping, Rule, SHORTEST_STEP},
    quantities::{Quantity, Source},
};
use crate::{
    Curve, CurveId, Family, Scene,
    curve::{Span, xyz},
};

/// How a channel runs along a curve that is no path.
#[derive(Clone, Copy)]
pub enum Track<'a> {
    /// NaN if it is missing.
    Constant(f64),
    /// A number for each control point, with a straight line from each to the next.
    Linear(&'a [f64]),
    Curved(&'a [f64]),
}

impl<'a> Track<'a> {
    /// `length` gives that of the whole curve.
    #[inline]
    pub fn new(piece: &'a Curve, quantity: &Quantity, length: impl FnOnce() -> f64) -> Self {
        if quantity.source == Source::Length {
            return Self::Constant(length());
        }
        match piece.values(&quantity.name).unwrap_or(&[f64::NAN]) {
            &[constant] => Self::Constant(constant),
            numbers if matches!(piece.family(), Family::Polyline | Family::Hermite) => Self::Linear(numbers),
            numbers => Self::Curved(numbers),
        }
    }
}

/// What the rules make of a segment, at its start and its end.
#[derive(Clone, Copy)]
pub struct Traced {
    /// Places in the colour map, and widths in logical pixels. They are NaN where the stroke's own count.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub places: [f64; 2],
    pub widths: [f64; 2],
    /// The range of the segment, within 0 to 1, that no cut removes. It is reversed if there is none.
    pub kept: [f64; 2],
}

pub struct Tracer<'a> {
    mapping: &'a Mapping,
    curve: &'a Curve,
    /// The whole curve's, if a channel needs it.
    length: f64,
    /// Set for a polyline, whose spans need no looking up.
    last_span: Option<usize>,
    /// The piece in hand, with a track for each channel.
    piece: Option<&'a Curve>,
    tracks: SmallVec<[Track<'a>; 2]>,
    /// The span in hand: its index in the piece, its parameters, and the span of each curved track.
    index: usize,
    range: [f64; 2],
    spans: SmallVec<[Option<Span>; 1]>,
    /// The equal steps of that span between which its values are linear enough.
    steps: f64,
}

impl<'a> Tracer<'a> {
    /// For the curve that has this id in the scene.
    pub fn in_scene(mapping: &'a Mapping, scene: &Scene, id: CurveId, curve: &'a Curve) -> Self {
        let (tracks, spans) = Default::default();
        let mut tracer = Self {
            mapping,
            curve,
            length: f64::NAN,
            last_span: None,
            piece: None,
            tracks,
            index: 0,
            range: [0.0; 2],
            spans,
            steps: 0.0,
        };
        tracer.follow(scene, id, curve);
        tracer
    }

    /// Goes on to another curve of the scene.
    #[inline]
    pub fn follow(&mut self, scene: &Scene, id: CurveId, curve: &'a Curve) {
        if self.mapping.channels.iter().any(|quantity| quantity.source == Source::Length) {
            self.length = scene.length_of(id);
        }
        self.curve = curve;
        self.last_span = (curve.family() == Family::Polyline).then(|| curve.span_count() - 1);
        self.piece = None;
        self.range = [0.0; 2];
        self.enter(&curve.pieces()[0]);
    }

    fn enter(&mut self, piece: &'a Curve) {
        if self.piece.replace(piece).is_some_and(|known| std::ptr::eq(known, piece)) {
            return;
        }
        self.tracks.clear();
        for quantity in &self.mapping.channels {
            self.tracks.push(Track::new(piece, quantity, || self.length));
        }
    }

    /// Takes in hand the span of a segment that starts at `t`.
    #[inline(always)]
    fn seek(&mut self, t: f64) {
        if let Some(last) = self.last_span {
            self.index = (t as u32 as usize).min(last);
            self.range = [f64::from(self.index as u32), f64::from(self.index as u32 + 1)];
        } else if !(self.range[0]..self.range[1]).contains(&t) {
            self.load(self.curve.locate(t).0);
        }
    }

    fn load(&mut self, span: usize) {
        let (piece, index) = self.curve.piece_of_span(span);
        self.enter(piece);
        (self.index, self.range) = (index, self.curve.span_range(span));
        self.spans.clear();
        self.spans.extend(self.tracks.iter().map(|track| match track {
            Track::Curved(numbers) => Some(piece.value_span(index, numbers)),
            _ => None,
        }));
        let mut bend: f64 = 0.0;
        // Along a straight span, a value and the position have the same weights.
        if piece.degree() > 1 {
            for rule in self.mapping.rules() {
                if let Input::Channel(channel) = rule.input
                    && let Some(span) = &self.spans[channel]
                {
                    bend = bend.max(span.bend(0) * rule.fineness);
                }
            }
            let fineness = self.mapping.axis_fineness();
            if fineness != DVec3::ZERO {
                let span = piece.span(index);
                bend = bend
                    .max((0..span.dimension).fold(0.0, |sum: f64, axis| sum.hypot(span.bend(axis) * fineness[axis])));
            }
        }
        self.steps = (bend / 8.0).sqrt().min(MOST_STEPS);
    }

    /// The parameters at which a segment has to be divided, for its values to be linear enough.
    #[inline(always)]
    pub fn divisions(&mut self, t: [f64; 2], pixels: &dyn Fn() -> f64) -> impl ExactSizeIterator<Item = f64> + use<> {
        let mut count: u32 = 1;
        if self.last_span.is_none() {
            self.seek(t[0]);
            let wanted = self.steps * (t[1] - t[0]) / (self.range[1] - self.range[0]);
            count = if wanted > 1.0 { wanted.min(pixels() / SHORTEST_STEP).ceil() as u32 } else { 1 };
        }
        (1..count.max(1)).map(move |step| t[0] + (t[1] - t[0]) * f64::from(step) / f64::from(count))
    }

    /// Whether a value that is constant along the curve cuts all of it off.
    #[cfg(feature = "raster")]
    pub fn is_cut_off(&self) -> bool {
        let takes_all = |rule: &Rule| match rule.input {
            Input::Channel(channel) => {
                matches!(self.tracks[channel], Track::Constant(number) if !keeps(rule.output(number)))
            }
            Input::Along(_) => false,
        };
        // The tracks are those of one piece.
        self.curve.family() != Family::Path && self.mapping.cuts.iter().any(takes_all)
    }

    /// A bit for each cut that takes a polyline's point.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn cuts_at(&self, index: usize, point: DVec3) -> u32 {
        let cuts = self.mapping.cuts.iter();
        let output = |rule: &Rule| self.outputs_at(rule, index, [&[point.x], &[point.y], &[point.z]])[0];
        cuts.fold(0, |bits, rule| bits << 1 | u32::from(!keeps(output(rule))))
    }

    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn cuts(&self) -> &'a [Rule] {
        &self.mapping.cuts
    }

    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn color(&self) -> Option<&'a Rule> {
        self.mapping.color.as_ref()
    }

    /// What a rule gives at some of a polyline's points, from the one at `first`. Past the last, it gives anything.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn outputs_at<const N: usize>(&self, rule: &Rule, first: usize, [x, y, z]: [&[f64; N]; 3]) -> [f64; N] {
        let mut numbers = [0.0; N];
        match rule.input {
            Input::Along(normal) => {
                for (lane, number) in numbers.iter_mut().enumerate() {
                    *number = along(normal, DVec3::new(x[lane], y[lane], z[lane]), rule.zero);
                }
            }
            Input::Channel(channel) => match self.tracks[channel] {
                Track::Constant(number) => numbers = [number; N],
                Track::Linear(own) | Track::Curved(own) => {
                    for (number, index) in numbers.iter_mut().zip(first..) {
                        *number = own[index.min(own.len() - 1)];
                    }
                }
            },
        }
        numbers.iter_mut().for_each(|number| *number = rule.output(*number));
        numbers
    }

    pub fn point(&self, t: f64) -> DVec3 {
        xyz(&self.curve.point(t))
    }

    /// A segment lies within one span.
    #[inline(always)]
    pub fn trace(&mut self, points: [DVec3; 2], t: [f64; 2]) -> Traced {
        self.seek(t[0]);
        let Mapping { color, width, widths: [thinnest, widest], cuts, .. } = self.mapping;
        let mut traced = Traced { places: [f64::NAN; 2], widths: [f64::NAN; 2], kept: [0.0, 1.0] };
        if let Some(rule) = color {
            traced.places = self.output(rule, points, t);
        }
        if let Some(rule) = width {
            traced.widths = self.output(rule, points, t).map(|width| width.clamp(*thinnest, *widest));
        }
        for rule in cuts {
            let ([start, end], [from, to]) = (self.output(rule, points, t), traced.kept);
            traced.kept = match (keeps(start), keeps(end)) {
                (true, true) => continue,
                (true, false) => [from, to.min(start / (start - end))],
                (false, true) => [from.max(start / (start - end)), to],
                (false, false) => [1.0, 0.0],
            };
        }
        traced
    }

    /// Both are NaN, or neither.
    #[inline(always)]
    fn output(&self, rule: &Rule, points: [DVec3; 2], t: [f64; 2]) -> [f64; 2] {
        let inputs: [f64; 2] = match rule.input {
            Input::Along(normal) => points.map(|point| along(normal, point, rule.zero)),
            Input::Channel(channel) => self.channel(channel, t),
        };
        inputs.map(|input| rule.output(input))
    }

    #[inline(always)]
    fn channel(&self, channel: usize, t: [f64; 2]) -> [f64; 2] {
        let local = |t: f64| -> f64 { ((t - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0) };
        match self.tracks[channel] {
            Track::Constant(constant) => [constant; 2],
            Track::Linear(numbers) => {
                let (start, end) = (numbers[self.index], *numbers.get(self.index + 1).unwrap_or(&numbers[0]));
                if (end - start).is_nan() {
                    [f64::NAN; 2]
                } else if t == self.range {
                    [start, end]
                } else {
                    t.map(|t| if t >= self.range[1] { end } else { start + (end - start) * local(t) })
                }
            }
            Track::Curved(_) => {
                t.map(|t| self.spans[channel].as_ref().map_or(f64::NAN, |span| span.value_at(local(t))))
            }
        }
    }
}

/// Whether a cut keeps a place where its rule gives this. It keeps none where a value is missing.
#[inline(always)]
fn keeps(output: f64) -> bool {
    output >= 0.0
}

/// How far along a normal a point lies. Rounding must not cut what lies in the plane at `zero`.
#[inline(always)]
fn along(normal: DVec3, point: DVec3, zero: f64) -> f64 {
    let along = normal.dot(point);
    let rounding = 4.0 * f64::EPSILON * normal.abs().dot(point.abs());
    if (along - zero).abs() <= rounding { zero } else { along }
}
