//! Holds polylines to the curves, by Horner's rule in f64.

use std::fmt;

use glam::DVec3;

use crate::{
    Adapter, Curve, CurveId, Error, Polylines, Scene,
    scene::boxes::control_box,
    subdivide::{horner::Horner, hull::Hull},
};

/// How far vertices lie from their curves at the same parameters. It displays as one line.
///
/// The worst vertex is the one that is off by the greatest share of its curve's size, which is the
/// diagonal of the control points' box; for a Hermite curve, that of its Bézier points. The rounding
/// of a vertex's own f64 values does not count.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Validation {
    distance: f64,
    share: f64,
    place: Option<(CurveId, f64)>,
    vertex_count: u64,
    pub(crate) adapter: Option<Adapter>,
}

impl Validation {
    /// The greatest share of a curve's size that passes.
    pub const LIMIT: f64 = 1e-5;

    /// Whether every vertex is within [`LIMIT`](Self::LIMIT).
    pub fn passed(&self) -> bool {
        self.share <= Self::LIMIT
    }

    /// How far the worst vertex is off, in world units.
    pub fn worst_distance(&self) -> f64 {
        self.distance
    }

    /// That distance as a share of its curve's size.
    pub fn worst_share(&self) -> f64 {
        self.share
    }

    /// The worst vertex's curve, if there is any vertex.
    pub fn worst_curve(&self) -> Option<CurveId> {
        self.place.map(|(curve, _)| curve)
    }

    /// The worst vertex's parameter, if there is any vertex.
    pub fn worst_parameter(&self) -> Option<f64> {
        self.place.map(|(_, t)| t)
    }

    /// The number of vertices that were checked.
    pub fn vertex_count(&self) -> u64 {
        self.vertex_count
    }

    /// The adapter that made the vertices, if [`Headless`](crate::Headless) used one.
    pub fn adapter(&self) -> Option<&Adapter> {
        self.adapter.as_ref()
    }

    /// Checks one more batch.
    pub(crate) fn include(&mut self, scene: &Scene, polylines: &Polylines) -> Result<(), Error> {
        let mut current: Option<(CurveId, Reference)> = None;
        for strip in polylines.strips() {
            let reference = match &mut current {
                Some((id, reference)) if *id == strip.curve() => reference,
                other => &mut other.insert((strip.curve(), Reference::new(scene.curve(strip.curve())?))).1,
            };
            for (point, t) in strip.vertices() {
                let distance = reference.distance(point.into(), t);
                let share = if distance == 0.0 { 0.0 } else { distance / reference.size };
                if share > self.share || self.place.is_none() {
                    (self.distance, self.share, self.place) = (distance, share, Some((strip.curve(), t)));
                }
            }
            self.vertex_count += strip.vertex_count() as u64;
        }
        Ok(())
    }
}

impl fmt::Display for Validation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {} vertices", if self.passed() { "passed" } else { "failed" }, self.vertex_count)?;
        if let Some(adapter) = &self.adapter {
            write!(formatter, " from {adapter}")?;
        }
        let Some((curve, t)) = self.place else { return Ok(()) };
        write!(
            formatter,
            "; the worst is {:.3e} from curve {} at t = {t}, which is {:.2e} of its size (limit {:e})",
            self.distance,
            curve.index(),
            self.share,
            Self::LIMIT
        )
    }
}

impl Polylines {
    /// Compares each vertex with its curve in `scene` at the same parameter.
    pub fn validate(&self, scene: &Scene) -> Result<Validation, Error> {
        let mut validation = Validation::default();
        validation.include(scene, self)?;
        Ok(validation)
    }
}

/// Evaluates one curve, and keeps the span that it used last.
struct Reference<'a> {
    curve: &'a Curve,
    size: f64,
    span: (usize, Horner),
}

impl<'a> Reference<'a> {
    fn new(curve: &'a Curve) -> Self {
        let [min, max] = control_box(curve);
        Self { curve, size: min.distance(max), span: (0, Horner::new(&Hull::new(&curve.span(0)))) }
    }

    fn point(&mut self, span: usize, local: f64) -> DVec3 {
        if self.span.0 != span {
            self.span = (span, Horner::new(&Hull::new(&self.curve.span(span))));
        }
        self.span.1.point(local)
    }

    fn distance(&mut self, vertex: DVec3, t: f64) -> f64 {
        if !(vertex.is_finite() && t.is_finite()) {
            return f64::INFINITY;
        }
        let (span, local) = self.curve.locate(t);
        // At a jump the curve has two points with one parameter.
        let before = (local == 0.0 && span > 0).then(|| self.point(span - 1, 1.0).distance(vertex));
        let expected = self.point(span, local);
        let mut distance = expected.distance(vertex).min(before.unwrap_or(f64::INFINITY));
        if distance > 0.01 * Validation::LIMIT * self.size {
            let moved = [t.next_down(), t.next_up()].map(|beside| match self.curve.locate(beside) {
                (other, _) if other != span && self.curve.jumps_before(other.max(span)) => {
                    self.point(span, f64::from(other > span)).distance(expected)
                }
                (other, local) => self.point(other, local).distance(expected),
            });
            distance -= moved[0].max(moved[1]) + 2.0 * f64::EPSILON * expected.abs().max_element();
        }
        distance.max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Curve, Headless, Polylines, Quality, Scene, Stroke};

    #[test]
    fn one_corrupt_vertex_fails() {
        let mut scene = Scene::new();
        let curve = Curve::bezier([[0.0, 0.0], [1.0, 4.0], [2.0, 0.0], [3.0, 3.0]]).unwrap();
        let ids = scene.add_many(vec![curve; 3], &Stroke::default()).unwrap();
        let good = Headless::new().unwrap().tessellate(&scene, Quality::Segments(64)).unwrap();
        assert!(good.validate(&scene).unwrap().passed());
        // The curves are 5 across.
        for (shift, passes) in [(4e-5, true), (6e-5, false), (f64::NAN, false)] {
            let mut corrupt = Polylines::new();
            for strip in good.strips() {
                corrupt.begin_strip(strip.curve());
                for ([x, y, z], t) in strip.vertices() {
                    let shift = if strip.curve() == ids[1] && t == 0.25 { shift } else { 0.0 };
                    corrupt.push([x, y, z + shift].into(), t);
                }
            }
            let validation = corrupt.validate(&scene).unwrap();
            assert_eq!(validation.passed(), passes, "{validation}");
            assert_eq!((validation.worst_curve(), validation.worst_parameter()), (Some(ids[1]), Some(0.25)));
        }
    }
}
