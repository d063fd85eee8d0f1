//! Cutting curves at the edge of a filled region in the plane.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use crate::{
    Curve, CurveError, Stroke, Units,
    curve::{
        box_tree::{Aabb, BoxTree},
        xyz,
    },
    platform::Sort,
};

/// What is counted as left out when a clip removes a curve, or a part of one.
pub(super) const CLIPPED: &str = "what lies outside clips";

/// Where a point lies. The order makes a union the greatest side of its parts, and an intersection the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Outside,
    Edge,
    Inside,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum FillRule {
    #[default]
    NonZero,
    EvenOdd,
}

/// The control points of a span, as x and y times the weight, and the weight.
type Hull = SmallVec<[DVec3; 4]>;

/// What some closed outlines enclose.
pub(super) struct Area {
    outlines: Vec<Curve>,
    rule: FillRule,
    /// Each span of the outlines, as the index of its outline and its own. `hulls` and `tree` follow this list.
    spans: Vec<(usize, usize)>,
    hulls: Vec<Hull>,
    tree: BoxTree,
    /// A point so near an outline is on it. Exporters round both a frame and its clip to six digits.
    tolerance: f64,
}

impl Area {
    pub fn new(outlines: Vec<Curve>, rule: FillRule) -> Self {
        let spans_of = |(index, outline): (usize, &Curve)| (0..outline.span_count()).map(move |span| (index, span));
        let spans: Vec<(usize, usize)> = outlines.iter().enumerate().flat_map(spans_of).collect();
        let hull_of = |&(outline, span): &(usize, usize)| -> Hull {
            let span = outlines[outline].span(span);
            span.points().enumerate().map(|(index, point)| xyz(point).with_z(1.0) * span.weight(index)).collect()
        };
        let hulls: Vec<Hull> = spans.iter().map(hull_of).collect();
        let whole = box_of(&outlines);
        let tolerance = (1e-6 * whole.size() + 1e-14 * whole.magnitude()).clamp(f64::MIN_POSITIVE, 1e95);
        let tree = BoxTree::new(hulls.iter().map(|hull| hull_box(hull).grown(tolerance)));
        Self { outlines, rule, spans, hulls, tree, tolerance }
    }

    /// It counts how often the outlines cross a ray from the point towards +x.
    fn side_of(&self, point: DVec2) -> Side {
        let ray = Aabb { min: point.extend(0.0), max: point.with_x(f64::INFINITY).extend(0.0) };
        let mut winding: Option<i32> = Some(0);
        self.tree.meeting(&ray, |span| {
            winding = winding.and_then(|sum| Some(sum + crossings(&self.hulls[span], point, self.tolerance)?));
        });
        match (winding, self.rule) {
            (None, _) => Side::Edge,
            (Some(0), _) => Side::Outside,
            (Some(turns), FillRule::EvenOdd) if turns % 2 == 0 => Side::Outside,
            _ => Side::Inside,
        }
    }

    /// The parts of the outlines within reach, each as long as it can be.
    fn edges_near(&self, reach: &Reach) -> Result<Vec<Curve>, CurveError> {
        let mut near: Vec<(usize, usize)> = Vec::new();
        self.tree.meeting(&reach.bounds, |span| {
            near.extend((!reach.passes_by(&self.hulls[span], self.tolerance)).then_some(self.spans[span]));
        });
        near.sort_unstable();
        let part = |run: &[(usize, usize)]| {
            let outline = &self.outlines[run[0].0];
            if run.len() == outline.span_count() {
                return Ok(outline.clone());
            }
            outline.section(outline.span_range(run[0].1)[0]..=outline.span_range(run[run.len() - 1].1)[1])
        };
        near.chunk_by(|a, b| (a.0, a.1 + 1) == *b).map(part).collect()
    }
}

/// Where some curves may meet an edge.
struct Reach {
    bounds: Aabb,
    /// A point and the unit normal, if it is one straight line. The box of a slanted hatch line covers most of its clip.
    line: Option<[DVec2; 2]>,
}

impl Reach {
    fn of(curves: &[Curve]) -> Self {
        let line = match curves {
            [only] if only.degree() == 1 && only.span_count() == 1 => {
                let span = only.span(0);
                let [start, end] = [span.start(), span.end()].map(|point| xyz(point).truncate());
                (end - start).perp().try_normalize().map(|normal| [start, normal])
            }
            _ => None,
        };
        Self { bounds: box_of(curves), line }
    }

    /// Whether the hull lies wholly on one side of the line.
    fn passes_by(&self, hull: &[DVec3], tolerance: f64) -> bool {
        let Some([start, normal]) = self.line else { return false };
        let lies_towards = |normal: DVec2| hull.iter().all(|&point| (place(point) - start).dot(normal) > tolerance);
        lies_towards(normal) || lies_towards(-normal)
    }
}

/// The outlines here lie within their control points.
fn box_of(curves: &[Curve]) -> Aabb {
    Aabb::around(curves.iter().flat_map(Curve::control_points).map(xyz))
}

fn place(point: DVec3) -> DVec2 {
    point.truncate() / point.z
}

fn hull_box(hull: &[DVec3]) -> Aabb {
    Aabb::around(hull.iter().map(|&point| place(point).extend(0.0)))
}

/// How often a span crosses the ray upwards, less how often downwards. `None` if the point lies on it.
///
/// A span whose box does not hold the point counts as its chord does, and any other is halved.
fn crossings(hull: &[DVec3], point: DVec2, tolerance: f64) -> Option<i32> {
    let bounds = hull_box(hull);
    if !bounds.grown(tolerance).meets(&Aabb::at(point.extend(0.0))) {
        let is_above = |end: DVec3| i32::from(place(end).y > point.y);
        return Some(if bounds.min.x > point.x { is_above(hull[hull.len() - 1]) - is_above(hull[0]) } else { 0 });
    } else if bounds.size() <= tolerance {
        return None;
    }
    let mut right = Hull::from_slice(hull);
    let mut left = Hull::new();
    for level in (0..hull.len()).rev() {
        left.push(right[0]);
        (0..level).for_each(|index| right[index] = right[index].midpoint(right[index + 1]));
    }
    Some(crossings(&left, point, tolerance)? + crossings(&right, point, tolerance)?)
}

/// The part of the plane that shows. Its edge belongs to it.
pub(super) enum Region {
    Area(Area),
    Union(Vec<Arc<Region>>),
    Intersection(Vec<Arc<Region>>),
    /// All that an area does not cover.
    Hole(Area),
}

impl Region {
    fn side_of(&self, point: DVec2) -> Side {
        match self {
            Self::Area(area) => area.side_of(point),
            Self::Hole(area) => match area.side_of(point) {
                Side::Outside => Side::Inside,
                Side::Edge => Side::Edge,
                Side::Inside => Side::Outside,
            },
            Self::Union(parts) => parts.iter().map(|part| part.side_of(point)).max().unwrap_or(Side::Outside),
            Self::Intersection(parts) => parts.iter().map(|part| part.side_of(point)).min().unwrap_or(Side::Inside),
        }
    }

    /// Each edge within reach, with its area's tolerance.
    fn edges_near(&self, reach: &Reach, edges: &mut Vec<(Curve, f64)>) -> Result<(), CurveError> {
        match self {
            Self::Area(area) | Self::Hole(area) => {
                edges.extend(area.edges_near(reach)?.into_iter().map(|edge| (edge, area.tolerance)))
            }
            Self::Union(parts) | Self::Intersection(parts) => {
                parts.iter().try_for_each(|part| part.edges_near(reach, edges))?;
            }
        }
        Ok(())
    }

    /// The ranges of a plane curve's parameter that show.
    pub fn stretches(&self, curve: &Curve) -> Result<Vec<[f64; 2]>, CurveError> {
        let mut edges: Vec<(Curve, f64)> = Vec::new();
        self.edges_near(&Reach::of(std::slice::from_ref(curve)), &mut edges)?;
        stretches(curve, &edges, |point| self.side_of(point) != Side::Outside)
    }

    /// The parts of the region's edge that run through a fill, and so become part of its outline.
    pub fn edge_through(&self, outlines: &[Curve], rule: FillRule) -> Result<Vec<Curve>, CurveError> {
        let mut own: Vec<(Curve, f64)> = Vec::new();
        self.edges_near(&Reach::of(outlines), &mut own)?;
        if own.is_empty() {
            return Ok(Vec::new());
        }
        let fill = Area::new(outlines.to_vec(), rule);
        let is_border = |point: DVec2| fill.side_of(point) == Side::Inside && self.side_of(point) == Side::Edge;
        let mut border: Vec<Curve> = Vec::new();
        for (index, (edge, _)) in own.iter().enumerate() {
            if own[..index].iter().any(|(earlier, _)| earlier == edge) {
                continue;
            }
            let reach = Reach::of(std::slice::from_ref(edge));
            let mut others: Vec<(Curve, f64)> = Vec::new();
            self.edges_near(&reach, &mut others)?;
            others.retain(|(other, _)| other != edge);
            others.extend(fill.edges_near(&reach)?.into_iter().map(|other| (other, fill.tolerance)));
            let parts = pieces(edge, &Stroke::default(), &stretches(edge, &others, is_border)?)?;
            border.extend(parts.into_iter().map(|(part, _)| part));
        }
        Ok(border)
    }
}

/// Cuts a curve wherever it meets an edge, and gives the runs of parts whose middles are wanted.
fn stretches(
    curve: &Curve,
    edges: &[(Curve, f64)],
    is_wanted: impl Fn(DVec2) -> bool,
) -> Result<Vec<[f64; 2]>, CurveError> {
    let (first, last) = curve.domain().into_inner();
    let mut cuts: Vec<f64> = vec![first, last];
    for (edge, tolerance) in edges {
        for meeting in curve.intersections(edge, tolerance / 4.0)? {
            cuts.push(meeting.t[0]);
            cuts.extend(meeting.t_end.map(|[t, _]| t));
        }
    }
    cuts.stable_sort_by(f64::total_cmp);
    cuts.dedup();
    let at = |t: f64| xyz(&curve.point(t)).truncate();
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for &[start, end] in cuts.array_windows().filter(|[start, end]| is_wanted(at(start.midpoint(*end)))) {
        match kept.last_mut() {
            Some([_, before]) if *before == start => *before = end,
            _ => kept.push([start, end]),
        }
    }
    // A curve that only grazes an edge from outside leaves a crumb, which a round cap would show.
    let crumb = 8.0 * edges.iter().map(|&(_, tolerance)| tolerance).fold(0.0, f64::max);
    kept.retain(|&[start, end]| [start, end] == [first, last] || curve.length_between(start, end) > crumb);
    Ok(kept)
}

/// Whether the stretches are all of the curve.
pub(super) fn is_whole(curve: &Curve, stretches: &[[f64; 2]]) -> bool {
    *stretches == [<[f64; 2]>::from(curve.domain().into_inner())]
}

/// The stretches as curves, each with a stroke whose dashes lie where they did.
pub(super) fn pieces(
    curve: &Curve,
    stroke: &Stroke,
    stretches: &[[f64; 2]],
) -> Result<Vec<(Curve, Stroke)>, CurveError> {
    if is_whole(curve, stretches) {
        return Ok(vec![(curve.clone(), stroke.clone())]);
    }
    let (first, last) = curve.domain().into_inner();
    let has_dashes = !stroke.dashes().is_empty() && stroke.length_units() == Units::World;
    let period: f64 = 2.0 * stroke.dashes().iter().copied().map(f64::from).sum::<f64>();
    let mut offset = f64::from(stroke.dash_offset());
    let mut measured_to = first;
    let mut pieces: Vec<(Curve, Stroke)> = Vec::with_capacity(stretches.len());
    for &[start, end] in stretches {
        if has_dashes {
            offset = (offset + curve.length_between(measured_to, start)) % period;
            measured_to = start;
        }
        pieces.push((curve.section(start..=end)?, stroke.clone().with_dash_offset(offset as f32)));
    }
    // The pattern starts afresh at the seam, so only a solid stroke can run on through it.
    let shows_seam = matches!(stretches, [[start, _], .., [_, end]] if [*start, *end] == [first, last]);
    if let Some((before_seam, _)) = pieces.pop_if(|_| curve.is_closed() && shows_seam && !has_dashes) {
        pieces[0].0 = Curve::path([before_seam, pieces[0].0.clone()])?;
    }
    Ok(pieces)
}
