//! Boxes round curves, each as its least and its greatest corner.

use glam::DVec3;

use crate::{Curve, Family, curve::xyz};

const EMPTY: [DVec3; 2] = [DVec3::INFINITY, DVec3::NEG_INFINITY];

fn grown([min, max]: [DVec3; 2], point: DVec3) -> [DVec3; 2] {
    [min.min(point), max.max(point)]
}

pub(super) fn union(one: [DVec3; 2], other: [DVec3; 2]) -> [DVec3; 2] {
    other.into_iter().fold(one, grown)
}

fn box_of_points(curve: &Curve) -> [DVec3; 2] {
    curve.stored().box_of(0..curve.point_count(), curve.dimension())
}

/// The box of the control points. A Hermite curve's handles count as such.
pub(crate) fn control_box(curve: &Curve) -> [DVec3; 2] {
    let handled = curve.pieces().iter().filter(|piece| piece.family() == Family::Hermite);
    handled.flat_map(Curve::spans).fold(box_of_points(curve), |found, span| span.points().map(xyz).fold(found, grown))
}

pub(crate) fn lies_within_control_points(curve: &Curve) -> bool {
    let convex =
        |piece: &Curve| matches!(piece.family(), Family::Polyline | Family::Bezier | Family::BSpline | Family::Nurbs);
    curve.pieces().iter().all(convex)
}

/// A box that holds the curve, if its control points give one.
pub(crate) fn quick_box(curve: &Curve) -> Option<[DVec3; 2]> {
    if lies_within_control_points(curve) {
        return Some(box_of_points(curve));
    }
    // A uniform Catmull-Rom handle is a sixth of two chords; no other passes two thirds of one.
    (curve.family() == Family::CatmullRom).then(|| {
        let [min, max] = box_of_points(curve);
        let uniform = curve.alpha() == Some(0.0);
        let handle = if uniform { (max - min) / 3.0 } else { DVec3::splat(min.distance(max) * 2.0 / 3.0) };
        [min - handle, max + handle]
    })
}

/// The least box that holds the curves themselves, if there are any.
pub(super) fn tight_box<'a>(curves: impl Iterator<Item = &'a Curve>) -> Option<[DVec3; 2]> {
    let mut found = EMPTY;
    for curve in curves {
        match quick_box(curve) {
            Some(own) if curve.family() == Family::Polyline => found = union(found, own),
            // Most curves lie within those before them.
            Some(own) if union(found, own) == found => {}
            _ => {
                let tight = curve.bounds();
                found = union(found, [xyz(tight.min()), xyz(tight.max())]);
            }
        }
    }
    (found != EMPTY).then_some(found)
}
