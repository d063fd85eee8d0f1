//! Finding curves by where they appear: at a pixel, or in a rectangle.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::contest::{Candidate, Contest, Hit};
use crate::{
    Camera, Curve, CurveId, DrawOptions, Error, Quality, Scene, Stroke, Viewport,
    platform::threads::prelude::*,
    scene::{
        Entry,
        boxes::quick_box,
        capsule::{Capsule, Capsules},
        error::require,
        extremes::Extremes,
        index::{Index, Stretch},
        parallel::{Run, for_runs},
    },
    stroke::{mapping::Mapping, tracer::Tracer, width::half_width},
    subdivide::{
        clip::Window,
        horner::Horner,
        pieces::{Piece, Subdivider},
        sight::Sight,
    },
    view::Projection,
};

/// How far the searched polylines may lie from the curves, in pixels.
const TOLERANCE: f64 = 0.02;
/// The steps per span in which a curve is searched for stretches that are kept outside a rectangle.
const STEPS_OUTSIDE: u32 = 32;
const CURVES_PER_TASK: usize = 256;

/// Which curves a rectangle selects. Their centre lines count, not their widths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// Those with any part in it.
    Touching,
    /// Those that lie wholly in it.
    Inside,
}

impl Scene {
    /// The visible curve whose stroke is nearest to a pixel, if one comes within `radius` pixels.
    ///
    /// The pixel counts from the viewport's top left corner. Where strokes overlap, the one on
    /// top wins. The gaps between dashes count as stroke; arrowheads do not.
    pub fn hit_test(
        &self,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        pixel: [f64; 2],
        radius: f64,
    ) -> Result<Option<Hit>, Error> {
        self.hit_test_with(camera, viewport, pixel, radius, &DrawOptions::default())
    }

    /// [`hit_test`](Self::hit_test) with the cuts and the widths by value of these options.
    pub fn hit_test_with(
        &self,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        pixel: [f64; 2],
        radius: f64,
        options: &DrawOptions,
    ) -> Result<Option<Hit>, Error> {
        require((0.0..=1e9).contains(&radius), "the radius", radius, "from 0 to 1e9 pixels")?;
        let search =
            Search::new(self, camera, viewport.into(), pixel.into(), DVec2::splat(radius))?.with_values(options)?;
        let mut contest = Contest::new(!camera.is_flat(), radius);
        if let Some(index) = self.index_if_large()? {
            search.enter_from_the_front(&index, &mut contest)?;
        } else {
            let whole = |id, entry: &Entry, stroke: &Stroke| {
                search.nearest(&Stretch { id, entry, spans: 0..entry.curve.span_count() }, stroke)
            };
            search.gather(whole)?.into_iter().for_each(|candidate| contest.enter(candidate));
        }
        Ok(contest.winner())
    }

    /// The visible curves in a rectangle of pixels, in drawing order.
    pub fn select(
        &self,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        corners: [[f64; 2]; 2],
        selection: Selection,
    ) -> Result<Vec<CurveId>, Error> {
        self.select_with(camera, viewport, corners, selection, &DrawOptions::default())
    }

    /// [`select`](Self::select), for which only what the cuts of these options leave of a curve counts.
    pub fn select_with(
        &self,
        camera: &Camera,
        viewport: impl Into<Viewport>,
        corners: [[f64; 2]; 2],
        selection: Selection,
        options: &DrawOptions,
    ) -> Result<Vec<CurveId>, Error> {
        let [a, b] = corners.map(DVec2::from);
        let search =
            Search::new(self, camera, viewport.into(), (a + b) / 2.0, (a - b).abs() / 2.0)?.with_values(options)?;
        search.gather(|id, entry, stroke| Ok(search.selects(id, &entry.curve, stroke, selection)?.then_some(id)))
    }
}

/// A segment of a piece.
struct Chord {
    /// In screen space.
    ends: [DVec4; 2],
    /// Where they lie in the piece.
    shares: [f64; 2],
    /// The range of it, within 0 to 1, that no cut removes.
    kept: [f64; 2],
    /// In logical pixels, or NaN where the stroke's own counts.
    widths: [f64; 2],
}

impl Chord {
    /// The range of it that is kept and lies in a window.
    fn within(&self, window: &Window) -> Option<[f64; 2]> {
        let [from, to] = window.clip(self.ends)?;
        Some([from.max(self.kept[0]), to.min(self.kept[1])]).filter(|[from, to]| from <= to)
    }

    /// Whether an end is kept and lies in a window.
    fn shows_end(&self, window: &Window, end: usize) -> bool {
        self.kept[end] == end as f64 && window.holds(self.ends[end])
    }

    /// Whether all of it that is kept lies in a window.
    fn is_inside(&self, window: &Window) -> bool {
        self.kept.iter().all(|&share| window.holds(self.ends[0].lerp(self.ends[1], share)))
    }
}

/// A view narrowed to the rectangle that is searched, with the centre of screen space in it.
struct Search<'a> {
    scene: &'a Scene,
    subdivider: Subdivider,
    projection: Projection,
    /// Gives the depth in world units from an offset from the projection's origin.
    sight: DVec3,
    mapping: Option<Mapping>,
}

impl<'a> Search<'a> {
    fn new(
        scene: &'a Scene,
        camera: &Camera,
        viewport: Viewport,
        centre: DVec2,
        half_size: DVec2,
    ) -> Result<Self, Error> {
        for value in [centre.x, centre.y, half_size.x, half_size.y] {
            require(value.abs() <= 1e9, "a pixel's coordinate", value, "from -1e9 to 1e9")?;
        }
        let mut projection = Projection::new(camera, viewport, crate::DepthDirection::Standard)?;
        let shift = DVec3::new(projection.half_size.x - centre.x, centre.y - projection.half_size.y, 0.0);
        projection.screen_from_view = DMat4::from_translation(shift) * projection.screen_from_view;
        projection.half_size = half_size;
        let subdivider = Subdivider { quality: Quality::Tolerance(TOLERANCE), projection: Some(projection) };
        Ok(Self {
            scene,
            subdivider,
            projection,
            sight: projection.screen_from_view.row(2).xyz().normalize_or_zero(),
            mapping: None,
        })
    }

    fn with_values(self, options: &DrawOptions) -> Result<Self, Error> {
        let mut options = options.clone();
        options.values.color_by = None;
        options.values.validate()?;
        let projection = self.projection.with_mapped_width(options.values.widest());
        let subdivider = Subdivider { projection: Some(projection), ..self.subdivider };
        Ok(Self { subdivider, projection, mapping: Mapping::of(self.scene, &options)?, ..self })
    }

    fn tracer<'t>(&'t self, id: CurveId, curve: &'t Curve) -> Option<Tracer<'t>> {
        self.mapping.as_ref().map(|mapping| Tracer::in_scene(mapping, self.scene, id, curve))
    }

    /// Where strokes round a capsule may appear, unless that is outside the rectangle or they are cut off.
    fn corners(&self, sight: &Sight, capsule: &Capsule, strokes: &Extremes) -> Option<[DVec2; 2]> {
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => {
            let capsules = Capsules::<fearless_simd::f64x2<_>>::all(simd, capsule);
            let appearance = sight.appearance(&capsules, self.projection.margin_of(strokes));
            let cut_off: u64 = self.mapping.as_ref().map_or(0, |mapping| mapping.cuts_off(&capsules));
            (appearance.shown & !cut_off != 0).then(|| appearance.corners.map(|[x, y]| DVec2::new(x[0], y[0])))
        })
    }

    fn rectangle(&self) -> Sight {
        Sight::new(&self.projection, [-self.projection.half_size, self.projection.half_size])
    }

    /// What `test` finds among the curves whose boxes reach the rectangle, in drawing order. It gets each
    /// stroke as it is drawn.
    fn gather<T: Send>(
        &self,
        test: impl Fn(CurveId, &Entry, &Stroke) -> Result<Option<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let test_run = |run: &Run<'_>, found: &mut Vec<T>| -> Result<(), Error> {
            let mut restyler = self.scene.overrides.restyler();
            for &(id, entry) in run {
                let stroke = restyler.apply(&entry.stroke);
                let window = Window::new(&self.projection, self.projection.margin(stroke));
                if quick_box(&entry.curve).is_none_or(|bounds| window.may_hold(&self.projection, bounds)) {
                    found.extend(test(id, entry, stroke)?);
                }
            }
            Ok(())
        };
        let mut found: Vec<Vec<T>> = Vec::new();
        if let Some(index) = self.scene.index_if_large()? {
            let sight = self.rectangle();
            let candidates = index.candidates(|capsule, strokes| self.corners(&sight, capsule, strokes).is_some());
            found.resize_with(candidates.len().div_ceil(CURVES_PER_TASK), Vec::new);
            candidates.par_chunks(CURVES_PER_TASK).zip(&mut found).try_for_each(|(run, found)| test_run(run, found))?;
        } else {
            for_runs(self.scene, &mut found, test_run)?;
        }
        Ok(found.into_iter().flatten().collect())
    }

    /// Enters the clusters under the pixel from front to back, and then those beside it, for as long as one may win.
    fn enter_from_the_front(&self, index: &Index, contest: &mut Contest) -> Result<(), Error> {
        let sight = self.rectangle();
        let promise = |contest: &Contest, capsule: &Capsule, strokes: &Extremes| -> Option<f64> {
            let [low, high] = self.corners(&sight, capsule, strokes)?;
            let least_gap = low.max(-high).max(DVec2::ZERO).length();
            let least_depth = -capsule.support(-self.sight) - self.sight.dot(self.projection.origin);
            let greatest_w: f64 = if self.projection.perspective {
                capsule.support(self.sight) - self.sight.dot(self.projection.origin)
            } else {
                1.0
            };
            let margin = self.projection.margin_of(strokes);
            let greatest_offset = (margin.pixels * greatest_w + margin.at_unit_depth) / self.projection.pixels_per_unit;
            let is_hidden = contest.gap == 0.0 && contest.hides(least_depth, greatest_offset);
            // No depth is nearly so great, so any gap comes after all depths.
            let promise: f64 = if least_gap > 0.0 { -1e100 * (1.0 + least_gap) } else { -least_depth };
            (least_gap <= contest.gap && !is_hidden).then_some(promise)
        };
        let mut restyler = self.scene.overrides.restyler();
        index.search(contest, promise, |contest, stretch| {
            if !contest.covers(stretch.entry.rank) {
                self.nearest(&stretch, restyler.apply(&stretch.entry.stroke))?
                    .into_iter()
                    .for_each(|found| contest.enter(found));
            }
            Ok(())
        })
    }

    /// Visits each segment of a piece, as far as the cuts leave it.
    fn segments(&self, curve: &Curve, piece: &Piece, tracer: &mut Option<Tracer<'_>>, mut visit: impl FnMut(Chord)) {
        let mut last = (piece.hull.origin + piece.hull.points[0].xyz() / piece.hull.points[0].w, 0.0);
        for (point, share) in piece.vertices().filter(|&(_, share)| share > 0.0) {
            let (start, from) = std::mem::replace(&mut last, (point, share));
            let ends = [start, point].map(|point| self.projection.screen(point));
            let Some(tracer) = tracer else {
                visit(Chord { ends, shares: [from, share], kept: [0.0, 1.0], widths: [f64::NAN; 2] });
                continue;
            };
            let t = [from, share].map(|share| piece.parameter(curve, share));
            let share_at =
                |at: f64| if at == t[1] { share } else { from + (share - from) * (at - t[0]) / (t[1] - t[0]) };
            let mut before = (start, t[0], from);
            for at in tracer.divisions(t, &|| f64::INFINITY).chain([t[1]]) {
                let next = (if at == t[1] { point } else { tracer.point(at) }, at, share_at(at));
                let (points, traced) = ([before.0, next.0], tracer.trace([before.0, next.0], [before.1, at]));
                if traced.kept[0] <= traced.kept[1] {
                    let ends = points.map(|point| self.projection.screen(point));
                    visit(Chord { ends, shares: [before.2, next.2], kept: traced.kept, widths: traced.widths });
                }
                before = next;
            }
        }
    }

    fn nearest(&self, stretch: &Stretch<'_>, stroke: &Stroke) -> Result<Option<Candidate>, Error> {
        let &Stretch { id, entry: Entry { curve, rank, .. }, .. } = stretch;
        let window = Window::new(&self.projection, self.projection.margin(stroke));
        let (mut best, mut tracer): (Option<Candidate>, _) = (None, self.tracer(id, curve));
        self.subdivider.cut_spans(curve, stroke, stretch.spans.clone(), |piece| {
            self.segments(curve, &piece, &mut tracer, |chord| {
                let Chord { ends, shares, widths, .. } = chord;
                let places = match stroke.cross_size() {
                    Some(_) => [0, 1].map(|end| chord.shows_end(&window, end).then_some(end as f64)),
                    None => [chord.within(&window).map(|kept| nearest_to_centre(ends, kept)), None],
                };
                for along in places.into_iter().flatten() {
                    let screen = ends[0].lerp(ends[1], along);
                    let distance = screen.xy().length() / screen.w;
                    let estimate = piece.parameter(curve, shares[0] + (shares[1] - shares[0]) * along);
                    let radius: f64 = match widths[0] + (widths[1] - widths[0]) * along {
                        width @ 0.0.. if stroke.cross_size().is_none() => 0.5 * width * self.projection.scale_factor,
                        _ => half_width(&self.projection, curve, stroke, estimate, screen.w),
                    };
                    let gap = (distance - radius).max(0.0);
                    if best.as_ref().is_none_or(|best| (gap, distance) < (best.gap, best.hit.distance)) {
                        let (point, share) = on_curve(&piece, shares, along, self.projection.axis_weights());
                        let t = piece.parameter(curve, share);
                        best = Some(Candidate {
                            hit: Hit { curve: id, t, point: point.to_array(), distance },
                            rank: *rank,
                            gap,
                            depth: self.sight.dot(point - self.projection.origin),
                            offset: (distance + 1.0) * screen.w / self.projection.pixels_per_unit,
                        });
                    }
                }
            });
            Ok::<(), Error>(())
        })?;
        Ok(best)
    }

    fn selects(&self, id: CurveId, curve: &Curve, stroke: &Stroke, selection: Selection) -> Result<bool, Error> {
        let window = Window::exact(&self.projection);
        let is_cut = self.mapping.as_ref().is_some_and(|mapping| !mapping.cuts.is_empty());
        if !is_cut && quick_box(curve).is_some_and(|bounds| window.holds_all(&self.projection, bounds)) {
            return Ok(true);
        }
        let mut tracer = self.tracer(id, curve);
        let (mut touches, mut inside, mut is_whole, mut reached) = (false, true, true, (0, 0.0));
        self.subdivider.cut(curve, stroke, |piece| {
            is_whole &= reached == (piece.span, piece.range[0]);
            reached = if piece.range[1] == 1.0 { (piece.span + 1, 0.0) } else { (piece.span, piece.range[1]) };
            if if selection == Selection::Inside { inside } else { !touches } {
                self.segments(curve, &piece, &mut tracer, |chord| {
                    inside &= chord.is_inside(&window);
                    touches |= (0..2).any(|end| chord.shows_end(&window, end))
                        || (stroke.cross_size().is_none() && chord.within(&window).is_some());
                });
            }
            Ok::<(), Error>(())
        })?;
        is_whole &= reached.0 == curve.span_count();
        if selection == Selection::Inside && is_cut && touches && inside && !is_whole {
            // What was culled may have been cut away too.
            let unculled = Subdivider { quality: Quality::Segments(STEPS_OUTSIDE), projection: None };
            unculled.cut(curve, stroke, |piece| {
                self.segments(curve, &piece, &mut tracer, |chord| inside &= chord.is_inside(&window));
                Ok::<(), Error>(())
            })?;
            return Ok(inside);
        }
        Ok(touches && (selection == Selection::Touching || (inside && is_whole)))
    }
}

/// The share of a segment, within `kept`, that appears nearest to the centre of screen space.
fn nearest_to_centre(ends: [DVec4; 2], kept: [f64; 2]) -> f64 {
    let [a, b] = kept.map(|share| ends[0].lerp(ends[1], share));
    let (from, run) = (a.xy() / a.w, b.xy() / b.w - a.xy() / a.w);
    let seen = 1f64.min(0f64.max(-from.dot(run) / run.length_squared()));
    kept[0] + (kept[1] - kept[0]) * (seen * a.w / (seen * a.w + (1.0 - seen) * b.w))
}

/// The point of the curve that lies `along` one of a piece's segments, and its share of the piece.
fn on_curve(piece: &Piece, [mut low, mut high]: [f64; 2], along: f64, axis_weights: DVec3) -> (DVec3, f64) {
    let horner = Horner::new(piece.hull);
    let (from, chord) = (horner.offset(low), (horner.offset(high) - horner.offset(low)) * axis_weights);
    if along <= 0.0 {
        high = low;
    }
    // The parameter need not run evenly along the segment.
    while along < 1.0 && high - low > 1e-15 {
        let middle = (low + high) / 2.0;
        let is_short = ((horner.offset(middle) - from) * axis_weights).dot(chord) < along * chord.length_squared();
        *(if is_short { &mut low } else { &mut high }) = middle;
    }
    (if high == 1.0 { piece.end } else { horner.point(high) }, high)
}
