//! Choosing which strips are offset together, and making curves of their outlines.

use std::borrow::Cow;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::{
    Corners, convex,
    drawing::Drawing,
    edge::{self, Bend, Edge, Role},
    group::{Group, Outline, Source},
    raw::Rules,
    strips::{self, Strip},
};
use crate::curve::{Curve, CurveError};

pub(super) struct Job<'a> {
    pub curves: &'a [&'a Curve],
    /// The strips are in offsets from this.
    pub origin: DVec2,
    pub rules: Rules,
    /// There is a list for each curve.
    pub results: Vec<Vec<Curve>>,
}

impl Job<'_> {
    pub fn add_circle(&mut self, dot: &Strip) {
        let point = |direction: DVec2| dot.start.truncate() + direction * self.rules.distance;
        let quarter = |start: DVec2| Edge::new(point(start), point(start.perp()), Bend::Arc(1.0));
        let edges = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(quarter);
        self.add_result(dot, &edges, true);
    }

    /// An open strip is offset as a loop that goes there and back, of which one side is shown.
    pub fn add_open(&mut self, strip: Strip, to_the_left: bool) -> Result<(), CurveError> {
        let strips = [strip];
        let mut source = Source::new(&strips, 0, !to_the_left, None);
        let back = Source::new(&strips, 0, to_the_left, None);
        source.edges.to_mut().extend(back.edges.iter().map(|edge| Edge { role: Role::Hidden, ..edge.clone() }));
        self.add_group(&Drawing::new(&strips, self.rules.noise), &[source])
    }

    /// Closed strips are offset together if they border the same free area.
    pub fn add_closed(&mut self, strips: &[Strip], grows: bool) -> Result<(), CurveError> {
        if let [strip] = strips
            && let Some((edges, is_reversed)) = convex::offset(&strip.edges, grows, &self.rules)
        {
            self.add_outline(strip, edges, is_reversed, 0.0);
            return Ok(());
        }
        let drawing = Drawing::new(strips, self.rules.noise);
        let mut sources: SmallVec<[(Option<usize>, Source<'_>); 2]> = SmallVec::with_capacity(strips.len());
        for (index, standing) in drawing.standings().into_iter().enumerate().filter(|(_, standing)| !standing.is_double)
        {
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
        let mut group: SmallVec<[Source<'_>; 2]> = SmallVec::new();
        let mut sources = sources.into_iter().peekable();
        while let Some((area, source)) = sources.next() {
            group.push(source);
            if sources.peek().is_none_or(|next| next.0 != area) {
                // Near its inradius all the edges of a round polygon cross each other, and to no end.
                if area.is_none_or(|strip| drawing.width(strip) > 2.0 * self.rules.distance) {
                    self.add_group(&drawing, &group)?;
                }
                group.clear();
            }
        }
        Ok(())
    }

    /// The sources must be in the order of their strips.
    fn add_group(&mut self, drawing: &Drawing<'_>, sources: &[Source<'_>]) -> Result<(), CurveError> {
        let is_exact =
            sources.iter().flat_map(|source| &*source.edges).all(|edge| !matches!(edge.bend, Bend::Spline(_)));
        let stages = stages(sources, &self.rules);
        let mut group = Group { drawing, sources, is_exact, origin: self.origin, reached: 0.0, nudged: 0.0 };
        let mut outlines: Vec<Outline<'_>> =
            sources.iter().map(|source| Cow::from(&*source.edges)).enumerate().collect();
        for &distance in &stages {
            let tolerance = (self.rules.tolerance / stages.len() as f64).min(stages[0] / 8.0);
            let rules = Rules { distance: distance - group.reached, tolerance, ..self.rules };
            let mut slack = tolerance * stages.len() as f64 / 2.0;
            if is_exact {
                slack = slack.min(1e-6 * distance + 64.0 * rules.noise);
            }
            outlines = group.advance(&outlines, rules, slack)?;
        }
        for (owner, edges) in outlines {
            let Source { strip, is_reversed, .. } = sources[owner];
            self.add_outline(&drawing.strips[strip], edges.into_owned(), is_reversed, group.nudged);
        }
        Ok(())
    }

    /// Adds the shown parts of a cycle, turned back if their source was reversed.
    fn add_outline(&mut self, strip: &Strip, mut edges: Vec<Edge>, is_reversed: bool, nudged: f64) {
        if self.rules.corners == Corners::Bevel {
            bevel(&mut edges);
        }
        if is_reversed {
            edge::reverse(&mut edges);
        }
        let noise = 2.0 * (self.rules.noise + nudged);
        let mut add = |mut edges: Vec<Edge>, is_closed: bool| {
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

/// The distances that an offset passes through, of which the last is its own.
///
/// Far from a ragged outline, the raw offset of each edge crosses those of hundreds. But the offset of
/// an offset is the same as one step, if corners are round, and each stage smooths the outline for the next.
fn stages(sources: &[Source<'_>], rules: &Rules) -> SmallVec<[f64; 1]> {
    let mut stages: SmallVec<[f64; 1]> = smallvec![rules.distance];
    if rules.corners == Corners::Miter || sources.iter().map(|source| source.edges.len()).sum::<usize>() < 1000 {
        return stages;
    }
    let [mut length, mut turning] = [0.0; 2];
    for pair in sources.iter().flat_map(|source| source.edges.windows(2)) {
        length += pair[0].chord().length();
        turning += pair[0].chord().normalize_or_zero().distance(pair[1].chord().normalize_or_zero());
    }
    while stages[0] * turning > 8.0 * length && stages[0] > 1e6 * rules.noise {
        stages.insert(0, stages[0] / 4.0);
    }
    stages
}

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
