//! The public calls for offsets, and the choice of which strips are offset together.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::{
    Corners, OffsetOptions,
    cycles::Arrangement,
    drawing::Drawing,
    edge::{self, Bend, Edge, Role},
    raw::{Rules, raw_loop},
    strips::{self, Strip},
};
use crate::curve::{Curve, CurveError, Family, box_tree::Aabb, error::require, intersect::rounding, xyz};

impl Curve {
    /// The curves at a distance from this one, without loops: none, one or several.
    ///
    /// A positive distance grows a closed curve, whichever way it runs, and lies to the left of an
    /// open one. Lines and circular arcs give exact lines and arcs, and all else gives cubics within
    /// the tolerance. The result runs the way of its source, and has no values.
    ///
    /// It fails unless the curve lies in the plane, or in space at one z.
    ///
    /// ```
    /// use splinecast::{Curve, OffsetOptions};
    ///
    /// let square = Curve::polyline([[0, 0], [4, 0], [4, 4], [0, 4]])?.with_closed(true)?;
    /// let grown = square.offset(1.0, &OffsetOptions::default())?;
    /// assert!((grown[0].length() - 16.0 - std::f64::consts::TAU).abs() < 1e-8);
    /// assert!(square.offset(-2.5, &OffsetOptions::default())?.is_empty());
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn offset(&self, distance: f64, options: &OffsetOptions) -> Result<Vec<Self>, CurveError> {
        Ok(offsets([self], distance, options)?.swap_remove(0))
    }
}

/// The [`offset`](Curve::offset) of each curve of a drawing, in which holes go the other way.
///
/// A closed curve is a hole if the smallest one round it is not. Closed curves whose offsets run
/// into each other give one outline, which is listed for the earliest of them.
pub fn offsets<'a>(
    curves: impl IntoIterator<Item = &'a Curve>,
    distance: f64,
    options: &OffsetOptions,
) -> Result<Vec<Vec<Curve>>, CurveError> {
    let curves: Vec<&Curve> = curves.into_iter().collect();
    require(distance.abs() <= 1e90, "the distance", distance, "finite and within ±1e90")?;
    if let Some(tolerance) = options.tolerance {
        require(tolerance > 0.0, "the tolerance", tolerance, "above 0")?;
    }
    let mut bounds = Aabb::EMPTY;
    for (index, curve) in curves.iter().enumerate() {
        bounds = bounds.union(level_bounds(curve).ok_or(CurveError::NotLevel { index })?);
    }
    if distance == 0.0 || curves.is_empty() {
        return Ok(curves.iter().map(|&curve| vec![curve.without_values()]).collect());
    }
    let is_far = bounds.magnitude() > 16.0 * bounds.size();
    let origin = if is_far { bounds.min.truncate() } else { DVec2::ZERO };
    let rules = rules(&bounds, distance.abs(), options)?;
    let mut all: Vec<Strip> = Vec::with_capacity(curves.len());
    for (index, curve) in curves.iter().enumerate() {
        strips::add_strips(&mut all, curve, index, origin, rounding(&bounds));
    }
    let mut job = Job { curves: &curves, origin, rules, results: vec![Vec::new(); curves.len()] };
    for strip in all.extract_if(.., |strip| !strip.is_closed || strip.edges.is_empty()) {
        match strip.edges.is_empty() {
            true if distance > 0.0 => job.add_circle(&strip),
            true => {}
            false => job.add_open(strip, (distance > 0.0) != options.y_down)?,
        }
    }
    all.sort_by(|a, b| a.start.z.total_cmp(&b.start.z));
    for level in all.chunk_by(|a, b| b.start.z - a.start.z <= rules.noise) {
        job.add_closed(level, distance > 0.0)?;
    }
    Ok(job.results)
}

/// A box round a curve, if the curve keeps one z.
fn level_bounds(curve: &Curve) -> Option<Aabb> {
    let bounds = match curve.family() {
        // Tangents and matrices can carry a curve far from its control points.
        Family::Hermite | Family::Basis => curve.bounds(),
        _ if curve.dimension() == 3 => curve.bounds(),
        _ => curve.control_bounds(),
    };
    let bounds = Aabb { min: xyz(bounds.min()), max: xyz(bounds.max()) };
    let is_level = bounds.max.z - bounds.min.z <= 1e3 * rounding(&bounds);
    (is_level && curve.dimension() <= 3).then_some(bounds)
}

fn rules(bounds: &Aabb, distance: f64, options: &OffsetOptions) -> Result<Rules, CurveError> {
    let bounds = bounds.grown(distance);
    let noise = rounding(&bounds);
    let least = 256.0 * noise;
    let usual = (1e-5 * bounds.size()).min(1e-3 * distance).max(least);
    let tolerance = options.tolerance.unwrap_or(usual);
    if distance < 8.0 * least {
        return Err(CurveError::TooFine { name: "the distance", value: distance, least: 8.0 * least });
    } else if tolerance < least {
        return Err(CurveError::TooFine { name: "the tolerance", value: tolerance, least });
    }
    // Loops are told from the result by their distance, which a coarser offset would blur.
    Ok(Rules { distance, tolerance: tolerance.min(distance / 8.0), corners: options.corners, noise, nudge: 0.0 })
}

/// A closed run of edges whose left is to be offset.
struct Source<'a> {
    strip: usize,
    edges: std::borrow::Cow<'a, [Edge]>,
    is_reversed: bool,
    /// For a tangled strip, whether the result must lie inside it.
    lies_inside: Option<bool>,
}

impl<'a> Source<'a> {
    fn new(strips: &'a [Strip], strip: usize, is_reversed: bool, lies_inside: Option<bool>) -> Self {
        let mut source = Self { strip, edges: strips[strip].edges.as_slice().into(), is_reversed, lies_inside };
        if is_reversed {
            edge::reverse(source.edges.to_mut());
        }
        source
    }
}

struct Job<'a> {
    curves: &'a [&'a Curve],
    origin: DVec2,
    rules: Rules,
    results: Vec<Vec<Curve>>,
}

impl Job<'_> {
    fn add_circle(&mut self, dot: &Strip) {
        let mut edges: Vec<Edge> = Vec::new();
        let centre = dot.start.truncate();
        Edge::add_arc(&mut edges, [centre + DVec2::X * self.rules.distance; 2], centre, TAU, Role::Shown);
        self.add_result(dot, &edges, true);
    }

    /// An open strip is offset as a loop that goes there and back, of which one side is shown.
    fn add_open(&mut self, strip: Strip, to_the_left: bool) -> Result<(), CurveError> {
        let strips = [strip];
        let mut source = Source::new(&strips, 0, !to_the_left, None);
        let back = Source::new(&strips, 0, to_the_left, None);
        source.edges.to_mut().extend(back.edges.iter().map(|edge| Edge { role: Role::Hidden, ..edge.clone() }));
        self.add_group(&Drawing::new(&strips, self.rules.noise), &[source])
    }

    /// Closed strips are offset together if they border the same free area.
    fn add_closed(&mut self, strips: &[Strip], grows: bool) -> Result<(), CurveError> {
        let drawing = Drawing::new(strips, self.rules.noise);
        let mut sources: Vec<(Option<usize>, Source<'_>)> = Vec::with_capacity(strips.len());
        for (index, standing) in drawing.standings().into_iter().enumerate() {
            let goes_inside = standing.is_hole == grows;
            let area = if goes_inside { Some(index) } else { standing.parent };
            let is_reversed = (standing.area > 0.0) != goes_inside;
            let lies_inside = standing.is_tangled.then_some(goes_inside);
            sources.push((area, Source::new(strips, index, is_reversed, lies_inside)));
            if standing.is_tangled {
                sources.push((area, Source::new(strips, index, !is_reversed, lies_inside)));
            }
        }
        sources.sort_by_key(|(area, _)| *area);
        let mut group: Vec<Source<'_>> = Vec::new();
        let mut sources = sources.into_iter().peekable();
        while let Some((area, source)) = sources.next() {
            group.push(source);
            if sources.peek().is_none_or(|next| next.0 != area) {
                self.add_group(&drawing, &group)?;
                group.clear();
            }
        }
        Ok(())
    }

    /// The sources must be in the order of their strips.
    fn add_group(&mut self, drawing: &Drawing<'_>, sources: &[Source<'_>]) -> Result<(), CurveError> {
        let mut rules = self.rules;
        let is_exact =
            sources.iter().flat_map(|source| &*source.edges).all(|edge| !matches!(edge.bend, Bend::Spline(_)));
        let slack = (rules.tolerance / 2.0).min(if is_exact {
            1e-6 * rules.distance + 64.0 * rules.noise
        } else {
            f64::INFINITY
        });
        let is_member = |strip: usize| sources.binary_search_by_key(&strip, |source| source.strip).is_ok();
        let is_free = |point: &DVec3| !drawing.is_within(*point, self.rules.distance - slack, is_member);
        let mut outlines: Vec<(usize, Vec<Edge>)> = Vec::new();
        for attempt in 0..=LAST_ATTEMPT {
            let raw = |(index, source): (usize, &Source<'_>)| {
                raw_loop(source.edges.iter(), &rules, (8 * index + attempt) << 20)
            };
            let mut owners: Vec<usize> = Vec::with_capacity(sources.len());
            let mut loops: Vec<Vec<Edge>> = Vec::with_capacity(sources.len());
            for (owner, edges) in sources.iter().enumerate().map(raw).enumerate().filter(|(_, edges)| edges.len() > 1) {
                owners.push(owner);
                loops.push(edges);
            }
            let arrangement = Arrangement::new(&loops, rules.noise);
            let overlap = arrangement.overlaps.iter().copied().find(is_free);
            if let (Some(point), LAST_ATTEMPT) = (overlap, attempt) {
                return Err(CurveError::OffsetsCoincide { near: (point.truncate() + self.origin).to_array() });
            } else if attempt < LAST_ATTEMPT && (overlap.is_some() || arrangement.knots.iter().any(is_free)) {
                rules.nudge = (16.0 * rules.nudge.max(rules.noise)).min(rules.tolerance / 8.0);
                continue;
            }
            for cycle in arrangement.cycles() {
                let owner = owners[arrangement.first_loop(&cycle)];
                let Source { strip, lies_inside, .. } = sources[owner];
                let is_inside = |point: DVec3| drawing.around(point).any(|other| other == strip);
                let is_kept =
                    |point: DVec3| is_free(&point) && lies_inside.is_none_or(|wanted| is_inside(point) == wanted);
                if arrangement.samples(&cycle).all(is_kept) {
                    outlines.push((owner, arrangement.edges(&cycle)));
                }
            }
            break;
        }
        for (owner, edges) in outlines {
            let area: f64 = edges.iter().map(|edge| edge.area(edges[0].from)).sum();
            // A thinner outline cannot be told from a shape that has just turned inside out.
            if area.abs() > slack * edges.iter().map(|edge| edge.chord().length()).sum::<f64>() {
                self.add_outline(&drawing.strips[sources[owner].strip], edges, sources[owner].is_reversed, &rules);
            }
        }
        Ok(())
    }

    /// Adds the shown parts of a cycle, turned back if their source was reversed.
    fn add_outline(&mut self, strip: &Strip, mut edges: Vec<Edge>, is_reversed: bool, rules: &Rules) {
        if rules.corners == Corners::Bevel {
            bevel(&mut edges);
        }
        if is_reversed {
            edge::reverse(&mut edges);
        }
        let noise = 2.0 * (rules.noise + rules.nudge);
        let mut add = |mut edges: Vec<Edge>, is_closed: bool| {
            edge::weld(&mut edges, 2.0 * noise, is_closed);
            strips::straighten(&mut edges, noise, is_closed);
            if edges.len() > usize::from(is_closed && edges.iter().all(Edge::is_straight)) {
                self.add_result(strip, &edges, is_closed);
            }
        };
        let is_hidden = |edge: &Edge| edge.role == Role::Hidden;
        let Some(hidden) = edges.iter().rposition(is_hidden) else { return add(edges, true) };
        edges.rotate_left(hidden);
        edges.split(is_hidden).for_each(|run| add(run.to_vec(), false));
    }

    fn add_result(&mut self, strip: &Strip, edges: &[Edge], is_closed: bool) {
        let dimension = self.curves[strip.curve].dimension().max(2);
        self.results[strip.curve].push(strips::to_curve(
            edges,
            is_closed,
            self.origin.extend(strip.start.z),
            dimension,
        ));
    }
}

/// Where offsets coincide, they are made again with nudges, which grow sixteenfold each time.
const LAST_ATTEMPT: usize = 5;

/// Replaces what is left of each round corner with its chord. That lies nearer to its corner than
/// to anything else, so it crosses no other edge.
fn bevel(edges: &mut Vec<Edge>) {
    edges.iter_mut().filter(|edge| matches!(edge.role, Role::Corner(_))).for_each(|edge| edge.bend = Bend::Straight);
    edges.dedup_by(|after, before| {
        let merges = matches!(after.role, Role::Corner(_)) && after.role == before.role;
        if merges {
            before.to = after.to;
        }
        merges
    });
}
