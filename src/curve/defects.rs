//! What would spoil the cutting of a drawing.

use std::{
    fmt,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use glam::DVec3;

use super::{
    Curve, CurveError, Intersection, IntersectionKind, Point,
    box_tree::{Aabb, BoxTree},
    error::require,
    intersect::{Manner, Meeting, Place, Traces},
    net::Net,
};

/// A kind of [`Defect`], with the meaning of its size. It displays in lower case, such as `open end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum DefectKind {
    /// The second curve covers all of the first and no more. The size is their length.
    Duplicate,
    /// The curves share a stretch, and the size is its length.
    Overlap,
    /// An end meets nothing, and nothing is near it. The size is the length of its curve.
    OpenEnd,
    /// An end stops just short of another end, or of another curve. The size is the gap.
    NearMiss,
    /// The curves cross. The size is the length of the shorter one, or of the loop of a single one.
    Crossing,
    /// The curve is no larger than the tolerance. The size is its length.
    ZeroLength,
}

impl fmt::Display for DefectKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Duplicate => "duplicate",
            Self::Overlap => "overlap",
            Self::OpenEnd => "open end",
            Self::NearMiss => "near miss",
            Self::Crossing => "crossing",
            Self::ZeroLength => "zero length",
        })
    }
}

/// One finding of [`defects`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Defect {
    /// What is wrong.
    pub kind: DefectKind,
    /// The indices of the curves, in rising order. They are the same if there is only one.
    pub curves: [usize; 2],
    /// Where it is; for a stretch, its middle.
    pub point: Point,
    /// A length, whose meaning the kind gives.
    pub size: f64,
    /// The stretch of the first curve's parameter that a duplicate or an overlap covers.
    pub range: Option<[f64; 2]>,
}

/// The distances by which [`defects`] judges.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CheckOptions {
    gap: Option<f64>,
    tolerance: Option<f64>,
}

impl CheckOptions {
    /// Sets the widest gap that is a near miss and not an open end. The default is 1% of the
    /// drawing's size, or 10% of the size of the end's curve if that is less.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// Sets the distance within which curves meet. The default is 1e-7 of the drawing's size, or a
    /// tenth of the gap if that is less.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }
}

/// The defects of a drawing, in the order of their kinds and then of their curves.
///
/// A curve that is a duplicate or has no length is reported as that alone. Curves that only touch,
/// and an end that lies on another curve, are sound, unless another end continues it on the far
/// side. It fails for more than three dimensions.
pub fn defects<'a>(
    curves: impl IntoIterator<Item = &'a Curve>,
    options: &CheckOptions,
) -> Result<Vec<Defect>, CurveError> {
    if let Some(gap) = options.gap {
        require((0.0..=Curve::MAX_COORDINATE).contains(&gap), "the gap", gap, "from 0 to 1e100")?;
    }
    let given: Vec<&Curve> = curves.into_iter().collect();
    // With neighbours side by side in memory, the work on a large drawing stays in the cache.
    let start = |curve: &&Curve| Aabb::at(curve.stored().position(0, curve.dimension()));
    let indices: Vec<usize> = BoxTree::new(given.iter().map(start)).order().collect();
    let curves: Vec<&Curve> = indices.iter().map(|&index| given[index]).collect();
    let mut traces = Traces::of(&curves, options.tolerance.unwrap_or(0.0))?;
    let mut sizes: Vec<f64> = Vec::with_capacity(curves.len());
    let mut whole = Aabb::EMPTY;
    for trace in &traces.traces {
        let bounds = traces.links[trace.links.clone()].iter().map(|link| link.bounds).fold(Aabb::EMPTY, Aabb::union);
        sizes.push(bounds.size());
        whole = whole.union(bounds);
    }
    if options.tolerance.is_none() {
        let usual = (1e-7 * whole.size()).min(options.gap.map_or(f64::INFINITY, |gap| gap / 10.0));
        traces.traces.iter_mut().for_each(|trace| trace.tolerance = trace.tolerance.max(usual));
    }
    let mut check = Check {
        tree: traces.tree(0..traces.links.len()),
        is_ignored: vec![false; curves.len()],
        lengths: vec![None; curves.len()],
        found: Vec::new(),
        curves,
        indices,
        traces,
        sizes,
    };
    check.find_dots();
    let Meetings { harmful, landings, met_by } = Meetings::of(&check.traces, &check.tree);
    check.find_meetings(&harmful);
    check.find_crossings_at_joints(landings);
    check.find_loose_ends(&met_by, |size| options.gap.unwrap_or((0.01 * whole.size()).min(0.1 * size)));
    check.found.sort_by_key(|defect| (defect.kind, defect.curves));
    Ok(check.found)
}

/// What a check keeps of the meetings, most of which are two ends that join.
struct Meetings {
    /// These are the crossings and the overlaps.
    harmful: Vec<Meeting>,
    landings: Vec<[Place; 2]>,
    /// For each end of each link, the first curve that meets it, or else [`NO_CURVE`].
    met_by: Vec<[AtomicU32; 2]>,
}

const NO_CURVE: u32 = u32::MAX;

impl Meetings {
    fn of(traces: &Traces, tree: &BoxTree) -> Self {
        let met_by: Vec<[AtomicU32; 2]> = traces.links.iter().map(|_| [NO_CURVE; 2].map(AtomicU32::new)).collect();
        let is_harmful = |meeting: &Meeting| !matches!(meeting.manner, Manner::Touch);
        let mut harmful = traces.meetings_where(tree, &|meeting| {
            let [first, second] = meeting.places;
            for (own, other) in [(first, second), (second, first)] {
                if own.local == 0.0 || own.local == 1.0 {
                    let curve = u32::try_from(traces.links[other.link].trace).unwrap_or(NO_CURVE);
                    met_by[own.link][own.local as usize].fetch_min(curve, Relaxed);
                }
            }
            is_harmful(meeting) || traces.landing(*meeting).is_some()
        });
        let landings = harmful.iter().filter_map(|&meeting| traces.landing(meeting)).collect();
        harmful.retain(is_harmful);
        Self { harmful, landings, met_by }
    }
}

struct Check<'a> {
    curves: Vec<&'a Curve>,
    /// The caller's index of each curve, which only a [`Defect`] holds.
    indices: Vec<usize>,
    traces: Traces,
    tree: BoxTree,
    sizes: Vec<f64>,
    lengths: Vec<Option<f64>>,
    /// Whether a curve is a duplicate or a dot, whose other defects go when it is deleted.
    is_ignored: Vec<bool>,
    found: Vec<Defect>,
}

impl Check<'_> {
    fn length(&mut self, curve: usize) -> f64 {
        *self.lengths[curve].get_or_insert_with(|| self.curves[curve].length())
    }

    fn add(&mut self, kind: DefectKind, [a, b]: [usize; 2], point: DVec3, size: f64) {
        let dimension = self.curves[a].dimension().max(self.curves[b].dimension());
        let point = Point::from(&point.to_array()[..dimension]);
        let [a, b] = [self.indices[a], self.indices[b]];
        self.found.push(Defect { kind, curves: [a.min(b), a.max(b)], point, size, range: None });
    }

    fn add_stretch(&mut self, kind: DefectKind, curves: [usize; 2], range: [f64; 2], size: f64) {
        let point = self.curves[curves[0]].point(range[0].midpoint(range[1]));
        self.found.push(Defect {
            kind,
            curves: curves.map(|curve| self.indices[curve]),
            point,
            size,
            range: Some(range),
        });
    }

    fn find_dots(&mut self) {
        for curve in 0..self.curves.len() {
            let trace = &self.traces.traces[curve];
            if self.sizes[curve] <= trace.tolerance {
                let point = self.traces.point(Place { link: trace.links.start, local: 0.0 });
                let length = self.length(curve);
                self.add(DefectKind::ZeroLength, [curve; 2], point, length);
                self.is_ignored[curve] = true;
            }
        }
    }

    fn find_meetings(&mut self, harmful: &[Meeting]) {
        let describe = |meeting: &Meeting| {
            let mut each = self.traces.describe(meeting, &self.curves);
            if self.indices[each.curves[0]] > self.indices[each.curves[1]] {
                each.curves.reverse();
                each.t.reverse();
                each.t_end.iter_mut().for_each(|end| end.reverse());
            }
            each
        };
        let mut found: Vec<Intersection> = harmful.iter().map(describe).collect();
        found.sort_by_key(|each| each.curves.map(|curve| self.indices[curve]));
        found.chunk_by(|a, b| a.curves == b.curves).for_each(|of_pair| self.find_duplicate(of_pair));
        for Intersection { curves: curves @ [a, b], kind, t, t_end, point } in found {
            if self.is_ignored[a] || self.is_ignored[b] {
                continue;
            }
            if let Some([end, _]) = t_end {
                let range = [t[0].min(end), t[0].max(end)];
                self.add_stretch(DefectKind::Overlap, curves, range, self.curves[a].length_between(t[0], end));
            } else if kind == IntersectionKind::Crossing {
                let size = if a == b { self.loop_length(a, t) } else { self.length(a).min(self.length(b)) };
                self.add(DefectKind::Crossing, curves, point.xyz().into(), size);
            }
        }
    }

    fn find_crossings_at_joints(&mut self, mut landings: Vec<[Place; 2]>) {
        landings.retain(|places| !places.iter().any(|place| self.is_ignored[self.traces.links[place.link].trace]));
        for places in self.traces.crossings_at_joints(landings) {
            let curves = places.map(|place| self.traces.links[place.link].trace);
            let size = self.length(curves[0]).min(self.length(curves[1]));
            self.add(DefectKind::Crossing, curves, self.traces.point(places[0]), size);
        }
    }

    /// The length from a curve's crossing round to that crossing again, by the shorter way.
    fn loop_length(&mut self, curve: usize, [start, end]: [f64; 2]) -> f64 {
        let between = self.curves[curve].length_between(start, end);
        if self.curves[curve].is_closed() { between.min(self.length(curve) - between) } else { between }
    }

    /// Reports the second curve of a pair if their overlaps add up to all of both.
    fn find_duplicate(&mut self, of_pair: &[Intersection]) {
        let curves @ [a, b] = of_pair[0].curves;
        if a == b || self.is_ignored[a] || self.is_ignored[b] || of_pair.iter().all(|each| each.t_end.is_none()) {
            return;
        }
        let overlaps = of_pair.iter().filter_map(|each| Some(self.curves[a].length_between(each.t[0], each.t_end?[0])));
        let shared: f64 = overlaps.sum();
        let lengths = [self.length(a), self.length(b)];
        let slack = 16.0 * self.traces.traces[a].tolerance.max(self.traces.traces[b].tolerance) + 1e-7 * shared;
        if lengths.iter().all(|length| length - shared <= slack) {
            self.add_stretch(DefectKind::Duplicate, curves, self.curves[a].domain().into_inner().into(), lengths[0]);
            self.is_ignored[b] = true;
        }
    }

    /// `gap` gives the widest near miss for the end of a curve of some size.
    fn find_loose_ends(&mut self, met_by: &[[AtomicU32; 2]], gap: impl Fn(f64) -> f64) {
        let mut loose: Vec<(usize, DVec3)> = Vec::new();
        for (index, others) in met_by.iter().enumerate() {
            // Most ends are the place of some meeting, and need no search.
            let is_doubtful = |other: u32| other == NO_CURVE || self.is_ignored[other as usize];
            for end in (0..2).filter(|&end| is_doubtful(others[end].load(Relaxed))) {
                let link = &self.traces.links[index];
                let point = link.origin + [link.net.start(), link.net.end()][end];
                let is_free = !self.is_ignored[link.trace] && self.traces.neighbour(index, end).is_none();
                if is_free && !self.is_met(index, end, point) {
                    loose.push((link.trace, point));
                }
            }
        }
        let tree = BoxTree::new(loose.iter().map(|&(_, point)| Aabb::at(point)));
        let partner = |(own, &(curve, point)): (usize, &(usize, DVec3))| {
            let mut limit = gap(self.sizes[curve]).next_up();
            let mut partner: Option<usize> = None;
            tree.nearest(point, limit * limit, |other| {
                let distance = loose[other].1.distance(point);
                // The two ends of a short stroke were never meant to meet.
                let is_stub = loose[other].0 == curve && distance > 0.5 * self.sizes[curve];
                if other != own && !is_stub && distance < limit {
                    limit = distance;
                    partner = Some(other);
                }
                limit * limit
            });
            partner
        };
        let partners: Vec<Option<usize>> = loose.iter().enumerate().map(partner).collect();
        let mut is_chosen: Vec<bool> = vec![false; loose.len()];
        partners.iter().flatten().for_each(|&other| is_chosen[other] = true);
        for (own, &(curve, point)) in loose.iter().enumerate() {
            match partners[own] {
                Some(other) if other < own && partners[other] == Some(own) => {}
                Some(other) => {
                    let (other_curve, end) = loose[other];
                    self.add(DefectKind::NearMiss, [curve, other_curve], point.midpoint(end), point.distance(end));
                }
                None if is_chosen[own] => {}
                None => self.add_lone_end(curve, point, gap(self.sizes[curve])),
            }
        }
    }

    fn add_lone_end(&mut self, curve: usize, point: DVec3, gap: f64) {
        if let Some((link, distance)) = self.nearest(point, gap, |link| self.traces.links[link].trace != curve) {
            self.add(DefectKind::NearMiss, [curve, self.traces.links[link].trace], point, distance);
        } else {
            let length = self.length(curve);
            self.add(DefectKind::OpenEnd, [curve; 2], point, length);
        }
    }

    /// Whether the `end` of a link, at `point`, lies on another curve or on a distant part of its own.
    fn is_met(&self, link: usize, end: usize, point: DVec3) -> bool {
        let tolerance = self.traces.trace_of(link).tolerance;
        let mut last = link;
        while self.traces.links[last].bounds.size() <= 2.0 * tolerance
            && let Some(next) =
                self.traces.neighbour(last, 1 - end).filter(|next| next.abs_diff(last) == 1 && *next != link)
        {
            last = next;
        }
        let counts = |other: usize| !(link.min(last)..=link.max(last)).contains(&other);
        let far = &self.traces.links[last];
        (far.origin + [far.net.end(), far.net.start()][end]).distance(point) <= tolerance
            || self.nearest(point, tolerance, counts).is_some()
    }

    /// The nearest link within `reach` that `counts` and is not ignored, with its distance.
    fn nearest(&self, point: DVec3, reach: f64, counts: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
        let mut limit = reach.next_up();
        let mut nearest: Option<usize> = None;
        self.tree.nearest(point, limit * limit, |index| {
            let link = &self.traces.links[index];
            if counts(index) && !self.is_ignored[link.trace] {
                let distance = link.net.distance_up_to(point - link.origin, limit);
                if distance < limit {
                    limit = distance;
                    nearest = Some(index);
                }
            }
            limit * limit
        });
        nearest.map(|link| (link, limit))
    }
}
