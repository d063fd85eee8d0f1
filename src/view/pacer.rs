//! Keeps the frames of a moving view within a budget of time, by drawing a share of the curves.

use std::{sync::Arc, time::Duration};

use super::options::DrawOptions;
use crate::{Color, Paint, Scene, Stroke, Units, platform::Sort, scene::Entry};

/// A preview keeps at least so many curves and spans. Fewer would save no time, or leave no picture.
const LEAST_CURVES: u64 = 256;
const LEAST_SPANS: u64 = 1 << 15;
/// Until a frame has been timed, so many spans are taken to fit.
const FIRST_SPANS: u64 = 1 << 19;
/// Strokes widen to at most so many pixels, past which they draw more slowly; or to this share of the scene's size.
const WIDEST_PIXELS: f32 = 2.5;
const WIDEST_SHARE: f64 = 0.002;
/// The share doubles after a frame that has taken less than this part of the budget. Under a half, it
/// does not flicker between two.
const ROOMY: f64 = 0.4;

/// Chooses the share of a scene's curves that a frame can draw in its budget of time.
///
/// While the camera moves, draw the [`preview`](Self::preview) in place of the scene. When it has rested for
/// [`REST`](Self::REST), draw the scene. [`record`](Self::record) the time of both.
///
/// ```
/// use std::time::Duration;
/// use splinecast::{Curve, DrawOptions, Pacer, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// let offsets: Vec<usize> = (0..=4000).map(|curve| 100 * curve).collect();
/// scene.add_many(Curve::polylines(&vec![0.0_f32; 800_000], 2, &offsets)?, &Stroke::pixels(1.0))?;
///
/// let mut pacer = Pacer::new(Duration::from_millis(40));
/// assert!(pacer.preview(&scene, &DrawOptions::default()).is_none());
/// pacer.record(1.0, Duration::from_millis(150));
/// assert_eq!(pacer.preview(&scene, &DrawOptions::default()).unwrap().share, 0.25);
/// # Ok::<(), splinecast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pacer {
    budget: Duration,
    /// How many times the curves are halved.
    level: u32,
    /// The scene that the samples are of.
    whole: Scene,
    samples: Vec<Sample>,
}

/// What stands in for a scene while the camera moves.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preview {
    /// A fixed, shuffled share of the curves, under other ids. Their strokes make up for the ink of the others: they
    /// grow more opaque, and then up to 2.5 pixels wide.
    pub scene: Scene,
    /// The options under which values and densities have about the colours that they have in the whole.
    pub options: DrawOptions,
    /// A half, a quarter, an eighth and so on.
    pub share: f64,
}

#[derive(Clone, Debug)]
struct Sample {
    level: u32,
    is_for_density: bool,
    /// There is none if the scene has live curves.
    scene: Option<Scene>,
    /// Its first frame also builds its tree or uploads it, and so says little of the next.
    is_timed: bool,
}

impl Default for Pacer {
    fn default() -> Self {
        Self::new(Self::BUDGET)
    }
}

impl Pacer {
    /// The budget of the viewer, the widget and the page.
    pub const BUDGET: Duration = Duration::from_millis(50);
    /// How long they let the camera rest before they draw the whole scene.
    pub const REST: Duration = Duration::from_millis(150);

    /// A pacer for frames of at most this long.
    pub fn new(budget: Duration) -> Self {
        Self { budget, level: 0, whole: Scene::new(), samples: Vec::new() }
    }

    /// The budget of a frame.
    pub fn budget(&self) -> Duration {
        self.budget
    }

    /// `None` if the whole scene fits the budget, or has too few curves to leave any out.
    pub fn preview(&mut self, scene: &Scene, options: &DrawOptions) -> Option<Preview> {
        self.follow(scene);
        let level = Some(self.level).filter(|&level| level > 0)?;
        let is_for_density = options.density.is_some();
        self.samples.retain(|sample| sample.is_for_density == is_for_density);
        if self.samples.iter().all(|sample| sample.level != level) {
            let scene = sampled(scene, level, is_for_density);
            self.samples.push(Sample { level, is_for_density, scene, is_timed: false });
        }
        let sample = self.samples.iter().find(|sample| sample.level == level)?.scene.clone()?;
        // The sample may lack a value that only a few curves have.
        sample.value_notices(options).ok()?;

        let share = share_at(level);
        let mut options = options.clone();
        if is_for_density {
            options.share = share;
            options.color_range = options.color_range.map(|range| range.map(|end| end * share));
        } else if let (Some(name), None) = (&options.values.color_by, options.color_range) {
            options.color_range = scene.value_range(name).ok()?.filter(|[least, greatest]| least < greatest);
        }
        Some(Preview { scene: sample, options, share })
    }

    /// Takes the time that a frame of this share of the curves has taken. That of the whole scene has a share of 1.
    pub fn record(&mut self, share: f64, time: Duration) {
        let load = time.as_secs_f64() / self.budget.as_secs_f64().max(1e-9);
        if share == 1.0 && load <= 1.0 {
            self.level = 0;
        }
        if share != share_at(self.level) {
            return;
        }
        let sample = self.samples.iter_mut().find(|sample| sample.level == self.level);
        let is_first = sample.is_some_and(|sample| !std::mem::replace(&mut sample.is_timed, true));
        if load < ROOMY {
            self.level = self.level.saturating_sub(1);
        } else if load > if is_first { 3.0 } else { 1.0 } {
            self.level = (self.level + load.log2().ceil() as u32).min(deepest_level(&self.whole));
        }
    }

    /// Forgets the samples of an earlier scene, and its times too unless this one is of much the same size.
    fn follow(&mut self, scene: &Scene) {
        let [now, before] = [scene, &self.whole].map(Scene::blocks);
        let has_same_blocks = now.len() == before.len() && now.iter().zip(before).all(|(a, b)| Arc::ptr_eq(a, b));
        if has_same_blocks && scene.overrides == self.whole.overrides {
            return;
        }
        let spans = scene.span_count();
        if !(spans / 2..=spans * 2).contains(&self.whole.span_count()) {
            self.level = (spans / FIRST_SPANS).max(1).ilog2();
        }
        self.level = self.level.min(deepest_level(scene));
        self.whole = scene.clone();
        self.samples.clear();
    }
}

fn share_at(level: u32) -> f64 {
    0.5_f64.powi(level as i32)
}

fn deepest_level(scene: &Scene) -> u32 {
    (scene.len() as u64 / LEAST_CURVES).min(scene.span_count() / LEAST_SPANS).max(1).ilog2()
}

/// Each level's curves are among those of the level before, so a change of level adds or drops some and moves none.
fn sampled(scene: &Scene, level: u32, is_for_density: bool) -> Option<Scene> {
    let is_chosen = |&index: &u64| fastrand::Rng::with_seed(index).u64(..).leading_zeros() >= level;
    let mut entries: Vec<&Entry> = Vec::new();
    for index in (0..scene.next_index()).filter(is_chosen) {
        entries.extend(scene.id_at(index).and_then(|id| scene.entry(id).ok()).filter(|entry| entry.visible));
    }
    if !scene.is_in_order_of_ids() {
        entries.stable_sort_by_key(|entry| entry.rank);
    }
    // A density's colours make up for the ink instead.
    let gain: f32 = if is_for_density { 1.0 } else { share_at(level).recip() as f32 };
    let widest_in_world = || scene.corners().map_or(0.0, |[min, max]| (WIDEST_SHARE * min.distance(max)) as f32);
    let widest_in_world: f32 = if scene.reaches().1 > 0.0 { widest_in_world() } else { 0.0 };
    let mut sample = Scene::new();
    let mut latest: Option<(&Stroke, Stroke)> = None;
    for entry in entries {
        if entry.live.is_some() {
            return None;
        }
        // Neighbours are mostly alike, and then share one result.
        latest.take_if(|(known, _)| **known != entry.stroke);
        let bolder = || (&entry.stroke, emboldened(scene.overrides.apply(&entry.stroke), gain, widest_in_world));
        sample.push(Entry::new(entry.curve.clone(), latest.get_or_insert_with(bolder).1.clone()));
    }
    Some(sample)
}

/// The stroke with up to `gain` times its ink.
///
/// Where strokes fall at random, the light that passes them depends only on the sum of their widths times their alphas.
fn emboldened(stroke: Stroke, mut gain: f32, widest_in_world: f32) -> Stroke {
    let mut grown = |amount: f32, most: f32| -> f32 {
        let factor: f32 = if amount > 0.0 { (most / amount).clamp(1.0, gain.max(1.0)) } else { 1.0 };
        gain /= factor;
        factor
    };
    let opacity = (stroke.opacity() * grown(stroke.opacity(), 1.0)).min(1.0);
    let mut colors: Vec<Color> = match stroke.paint() {
        Paint::Solid(color) => vec![color],
        Paint::Gradient(colors) => colors.into(),
        _ => Vec::new(),
    };
    let of_alpha = grown(colors.iter().map(|color| color.alpha()).fold(0.0, f32::max), 1.0);
    colors.iter_mut().for_each(|color| *color = color.with_alpha((color.alpha() * of_alpha).min(1.0)));
    let widest: f32 = if stroke.units() == Units::Pixels { WIDEST_PIXELS } else { widest_in_world };
    let of_width = grown(stroke.width(), widest);
    let widths: Vec<f32> = stroke.widths().iter().map(|width| width * of_width).collect();
    let stroke = if colors.is_empty() { stroke } else { stroke.with_paint(Paint::Gradient(&colors)) };
    stroke.with_opacity(opacity).with_widths(&widths)
}
