//! Boxes round curves and scenes.

use glam::DVec3;

use crate::{Curve, Family, Scene, curve::xyz, scene::hull::Hull};

const EMPTY: [DVec3; 2] = [DVec3::INFINITY, DVec3::NEG_INFINITY];

fn grown([min, max]: [DVec3; 2], point: DVec3) -> [DVec3; 2] {
    [min.min(point), max.max(point)]
}

fn holds([min, max]: [DVec3; 2], point: DVec3, slack: DVec3) -> bool {
    point.cmpge(min - slack).all() && point.cmple(max + slack).all()
}

/// The box of the control points. A Hermite curve's handles count as such.
pub(crate) fn control_box(curve: &Curve) -> [DVec3; 2] {
    let points = curve.control_points().map(xyz).fold(EMPTY, grown);
    let handled = curve.pieces().iter().filter(|piece| piece.family() == Family::Hermite);
    handled.flat_map(Curve::spans).fold(points, |found, span| span.points().map(xyz).fold(found, grown))
}

/// A box that holds the curve, if its control points give one.
pub(crate) fn quick_box(curve: &Curve) -> Option<[DVec3; 2]> {
    let convex =
        |piece: &Curve| matches!(piece.family(), Family::Polyline | Family::Bezier | Family::BSpline | Family::Nurbs);
    let points = || curve.control_points().map(xyz).fold(EMPTY, grown);
    if curve.pieces().iter().all(convex) {
        return Some(points());
    }
    // A Catmull-Rom handle is at most two thirds as long as its span's chord.
    (curve.family() == Family::CatmullRom).then(|| {
        let [min, max] = points();
        let handle = min.distance(max) * 2.0 / 3.0;
        [min - handle, max + handle]
    })
}

impl Scene {
    /// The least and the greatest corner of the tight box round the visible curves, without their
    /// strokes. `None` if there is no such curve.
    pub fn bounds(&self) -> Option<[[f64; 3]; 2]> {
        let mut found = EMPTY;
        let mut waiting: Vec<(Hull, u32)> = Vec::new();
        for (_, entry) in self.entries().filter(|(_, entry)| entry.visible) {
            if quick_box(&entry.curve).is_some_and(|own| own.iter().all(|&corner| holds(found, corner, DVec3::ZERO))) {
                continue;
            }
            for span in entry.curve.spans() {
                found = grown(grown(found, xyz(span.start())), xyz(span.end()));
                if span.points().any(|point| !holds(found, xyz(point), DVec3::ZERO)) {
                    waiting.push((Hull::new(&span), 0));
                    found = grown_by_halving(found, &mut waiting);
                }
            }
        }
        (found != EMPTY).then(|| found.map(|corner| corner.to_array()))
    }
}

/// Halves the parts of a span whose control points stick out of the box, until none does.
fn grown_by_halving(mut found: [DVec3; 2], waiting: &mut Vec<(Hull, u32)>) -> [DVec3; 2] {
    let reach = waiting[0].0.offsets().fold(DVec3::ZERO, |most, offset| most.max(offset.abs()));
    let slack = 1e-13 * reach + f64::EPSILON * waiting[0].0.origin.abs();
    while let Some((hull, depth)) = waiting.pop() {
        if depth < 64 && !hull.offsets().all(|offset| holds(found, hull.origin + offset, slack)) {
            let (left, right) = hull.split(0.5);
            found = grown(found, right.origin + right.points[0].truncate() / right.points[0].w);
            waiting.extend([(left, depth + 1), (right, depth + 1)]);
        }
    }
    found
}
