//! The curves of one frame of trails: only those that the trail touches, each fading along a gradient.
//!
//! Most of a long polyline lies outside the trail, so it is cropped to the spans that do not. The frame's cut still
//! makes the ends, so a cropped curve looks as the whole one would.

use glam::DVec3;

use crate::{
    Arrows, Color, Colormap, Curve, Error, Family, Paint, Scene, Stroke,
    curve::{values::set_values, xyz},
    scene::{Entry, block::Block},
};

/// A gradient gets about this many stops within the trail, unless stops on a polyline's points make it exact.
const STOPS_IN_TRAIL: f64 = 32.0;
/// A cropped curve reaches this share of the trail beyond it, so that it is the cut that ends it.
const OVERHANG: f64 = 1e-3;

pub(super) struct Trail<'a> {
    /// The value that it runs along.
    pub name: &'a str,
    /// Its index, if that value is an axis.
    pub axis: Option<usize>,
    pub moment: f64,
    pub length: f64,
    /// The stored values that the picture uses, which cropped curves must keep.
    pub carried: Vec<&'a str>,
    /// If so, every curve stays whole and in the scene, since their lengths and their range would change.
    pub uses_lengths: bool,
    /// The colour of a stroke that has none.
    pub automatic: Color,
}

/// A block's cropped polylines, gathered so that they share their allocations.
#[derive(Default)]
struct Crops {
    slots: Vec<usize>,
    strokes: Vec<Stroke>,
    points: Vec<[f64; 3]>,
    offsets: Vec<usize>,
    /// There is a list for each carried value.
    values: Vec<Vec<f64>>,
}

/// The points of a polyline from `first` to `last`. The two ends move inwards by these shares of their spans.
#[derive(Clone, Copy)]
struct Crop {
    first: usize,
    last: usize,
    trims: [f64; 2],
}

impl Crop {
    /// Appends what the cropped curve has at each point.
    fn append<T>(self, whole: impl Iterator<Item = T>, to: &mut Vec<T>, mix: impl Fn(&T, &T, f64) -> T) {
        let start = to.len();
        to.extend(whole);
        let end = to.len() - 1;
        let trimmed = |at: usize, next: usize, trim: f64| (trim > 0.0).then(|| (at, mix(&to[at], &to[next], trim)));
        for (at, item) in
            [trimmed(start, start + 1, self.trims[0]), trimmed(end, end - 1, self.trims[1])].into_iter().flatten()
        {
            to[at] = item;
        }
    }

    fn append_numbers(self, whole: &[f64], to: &mut Vec<f64>) {
        let numbers =
            (self.first..=self.last).map(|point| whole.get(point).or(whole.first()).copied().unwrap_or(f64::NAN));
        self.append(numbers, to, |from, to, share| from + (to - from) * share);
    }
}

impl Trail<'_> {
    /// The curves keep their ids.
    pub fn scene(&self, whole: &Scene) -> Result<Scene, Error> {
        let mut blocks: Vec<Vec<Option<Entry>>> = Vec::new();
        for entries in whole.of_each_block(|block| self.entries(block, whole)) {
            blocks.push(entries?);
        }
        let mut scene = whole.with_entries(blocks);
        // A hidden curve keeps the values known, with the ranges that they have in the whole.
        let mut witness = Curve::polyline([[0.0; 3]; 2])?;
        for &name in &self.carried {
            witness = witness.with_values(name, &whole.value_range(name)?.unwrap_or([f64::NAN; 2]))?;
        }
        scene.push(Entry { visible: false, ..Entry::new(witness, Stroke::default()) });
        Ok(scene)
    }

    fn entries(&self, block: &Block, whole: &Scene) -> Result<Vec<Option<Entry>>, Error> {
        let mut entries: Vec<Option<Entry>> = vec![None; block.entries().len()];
        let mut crops = Crops { offsets: vec![0], values: vec![Vec::new(); self.carried.len()], ..Crops::default() };
        let mut restyler = whole.overrides.restyler();
        let mut coordinates: Vec<f64> = Vec::new();
        for (slot, entry) in block.entries().iter().enumerate() {
            let Some(entry @ Entry { curve, .. }) = entry else { continue };
            let stroke = restyler.apply(&entry.stroke);
            let numbers = self.numbers_to_crop_by(curve, stroke, &mut coordinates);
            if let Some(numbers) = numbers.filter(|_| entry.visible) {
                self.add_crop(slot, curve, stroke, numbers, &mut crops);
            } else if let Some(stroke) = entry.visible.then(|| self.faded(curve, stroke)).flatten() {
                entries[slot] = Some(Entry { stroke, ..entry.clone() });
            } else if self.uses_lengths {
                entries[slot] = Some(Entry { visible: false, ..entry.clone() });
            }
        }
        let mut curves = Curve::polylines(crops.points.as_flattened(), 3, &crops.offsets)?;
        for (name, numbers) in self.carried.iter().zip(&crops.values) {
            set_values(&mut curves, name, numbers)?;
        }
        for ((slot, curve), stroke) in crops.slots.into_iter().zip(curves).zip(crops.strokes) {
            let Some(Entry { rank, issuer, .. }) = block.entries()[slot] else { continue };
            entries[slot] = Some(Entry { rank, issuer, ..Entry::new(curve, stroke) });
        }
        Ok(entries)
    }

    /// The value at each point of a polyline, unless its stroke depends on its whole length.
    fn numbers_to_crop_by<'n>(&self, curve: &'n Curve, stroke: &Stroke, spare: &'n mut Vec<f64>) -> Option<&'n [f64]> {
        let is_even = stroke.stop_count() <= 1 && stroke.dashes().is_empty() && stroke.arrows() == Arrows::None;
        let is_line = curve.family() == Family::Polyline && !curve.is_closed() && stroke.cross_size().is_none();
        if !is_even || !is_line || self.uses_lengths {
            return None;
        }
        let numbers: &[f64] = match self.axis {
            Some(axis) => {
                spare.clear();
                curve.positions().for_each(|point| spare.push(point[axis]));
                spare
            }
            None => curve.values(self.name)?,
        };
        Some(numbers).filter(|numbers| numbers.len() > 1)
    }

    fn add_crop(&self, slot: usize, curve: &Curve, stroke: &Stroke, numbers: &[f64], crops: &mut Crops) {
        let Some(crop) = self.crop(numbers) else { return };
        let start = crops.points.len();
        let points = curve.positions_in(crop.first..crop.last + 1).map(|point| point.to_array());
        crop.append(points, &mut crops.points, |&from, &to, share| DVec3::from(from).lerp(to.into(), share).into());
        for (name, list) in self.carried.iter().zip(&mut crops.values) {
            crop.append_numbers(curve.values(name).unwrap_or_default(), list);
        }
        let points = &crops.points[start..];
        let mut kept: Vec<f64> = Vec::with_capacity(points.len());
        crop.append_numbers(numbers, &mut kept);
        let spans = points.len() - 1;
        let [least, greatest] = range_of(kept.iter().copied());
        let is_within = greatest - least <= (1.0 + 3.0 * OVERHANG) * self.length;
        let at = |share: f64| {
            let place = share * spans as f64;
            let span = (place as usize).min(spans - 1);
            let number = kept[span] + (kept[span + 1] - kept[span]) * (place - span as f64);
            (number, move || (DVec3::from(points[span + 1]) - DVec3::from(points[span])).try_normalize())
        };
        let stroke = self.fading(stroke, spans, if is_within { 0.0 } else { greatest - least }, at);
        crops.slots.push(slot);
        crops.strokes.push(stroke);
        crops.offsets.push(crops.points.len());
    }

    /// `None` if the trail misses all spans.
    fn crop(&self, numbers: &[f64]) -> Option<Crop> {
        let low = self.moment - (1.0 + OVERHANG) * self.length;
        let high = self.moment + OVERHANG * self.length;
        let touches = |pair: &[f64]| (pair[0] >= low || pair[1] >= low) && (pair[0] <= high || pair[1] <= high);
        let first = numbers.windows(2).position(touches)?;
        let last = numbers.windows(2).rposition(touches)? + 1;
        // A span with a missing number is not drawn, and stays as it is.
        let trim =
            |end: f64, next: f64| Some((end.clamp(low, high) - end) / (next - end)).filter(|trim| trim.is_finite());
        let trims = [trim(numbers[first], numbers[first + 1]), trim(numbers[last], numbers[last - 1])];
        Some(Crop { first, last, trims: trims.map(Option::unwrap_or_default) })
    }

    /// The stroke of a curve that stays whole. `None` if the trail misses it.
    fn faded(&self, curve: &Curve, stroke: &Stroke) -> Option<Stroke> {
        let numbers = curve.pieces().iter().filter_map(|piece| piece.values(self.name)).flatten().copied();
        let [least, greatest]: [f64; 2] = match self.axis {
            Some(axis) => [curve.bounds().min(), curve.bounds().max()].map(|corner| xyz(corner)[axis]),
            None if !self.carried.contains(&self.name) => [curve.length(); 2],
            None => range_of(numbers),
        };
        if least > self.moment || greatest < self.moment - self.length {
            return None;
        }
        let (start, end) = curve.domain().into_inner();
        let at = |share: f64| {
            let t = start + (end - start) * share;
            let stored = || curve.value_at(self.name, t).unwrap_or(least);
            let number = self.axis.map_or_else(stored, |axis| xyz(&curve.point(t))[axis]);
            (number, move || curve.tangent(t).map(|tangent| xyz(&tangent)))
        };
        Some(self.fading(stroke, curve.span_count().max(1), greatest - least, at))
    }

    /// The stroke with its alpha falling from the moment to the trail's end. Stops must resolve the trail within
    /// `extent` of the value. `at` gives the value at a share of the curve, and a way to its tangent.
    fn fading<T>(&self, stroke: &Stroke, spans: usize, extent: f64, at: impl Fn(f64) -> (f64, T)) -> Stroke
    where
        T: FnOnce() -> Option<DVec3>,
    {
        let steps = (STOPS_IN_TRAIL * extent / self.length).min(Stroke::MAX_LIST as f64) as usize;
        // Stops on every span's ends make the fading of a polyline exact between them.
        let steps = steps.max(1).next_multiple_of(spans).min(Stroke::MAX_LIST - 1);
        let of_direction = |tangent: DVec3| -> Color { (255.0 * tangent.abs() + 0.5).as_u8vec3().to_array().into() };
        let stop = |step: usize| -> Color {
            let share = step as f64 / steps as f64;
            let (number, tangent) = at(share);
            let color: Color = match stroke.paint() {
                Paint::Solid(color) => color,
                Paint::Gradient(colors) => along(colors, share),
                Paint::Direction => tangent().map_or(self.automatic, of_direction),
                _ => self.automatic,
            };
            let age = (self.moment - number) / self.length;
            // Next to a missing number nothing is drawn.
            color.with_alpha(color.alpha() * if age.is_nan() { 0.0 } else { (1.0 - age).clamp(0.0, 1.0) as f32 })
        };
        stroke.clone().with_paint(Paint::Gradient(&(0..=steps).map(stop).collect::<Vec<Color>>()))
    }
}

fn range_of(numbers: impl Iterator<Item = f64>) -> [f64; 2] {
    numbers
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[least, greatest], number| [least.min(number), greatest.max(number)])
}

/// A gradient's colour at a share of its curve.
fn along(colors: &[Color], share: f64) -> Color {
    let place = share * (colors.len() - 1) as f64;
    let index = (place as usize).min(colors.len() - 2);
    Colormap::from_colors(&colors[index..index + 2]).map_or(colors[index], |pair| pair.at(place - index as f64))
}
