//! Boxes round curves and scenes.

use glam::DVec3;

use crate::{Bounds, Curve, Family, Scene, Units, curve::xyz};

const EMPTY: [DVec3; 2] = [DVec3::INFINITY, DVec3::NEG_INFINITY];

fn grown([min, max]: [DVec3; 2], point: DVec3) -> [DVec3; 2] {
    [min.min(point), max.max(point)]
}

/// The box of the control points. A Hermite curve's handles count as such.
pub(crate) fn control_box(curve: &Curve) -> [DVec3; 2] {
    let points = curve.stored().box_of(0..curve.point_count(), curve.dimension());
    let handled = curve.pieces().iter().filter(|piece| piece.family() == Family::Hermite);
    handled.flat_map(Curve::spans).fold(points, |found, span| span.points().map(xyz).fold(found, grown))
}

pub(crate) fn lies_within_control_points(curve: &Curve) -> bool {
    let convex =
        |piece: &Curve| matches!(piece.family(), Family::Polyline | Family::Bezier | Family::BSpline | Family::Nurbs);
    curve.pieces().iter().all(convex)
}

/// A box that holds the curve, if its control points give one.
pub(crate) fn quick_box(curve: &Curve) -> Option<[DVec3; 2]> {
    let points = || curve.stored().box_of(0..curve.point_count(), curve.dimension());
    if lies_within_control_points(curve) {
        return Some(points());
    }
    // A uniform Catmull-Rom handle is a sixth of two chords; no other passes two thirds of one.
    (curve.family() == Family::CatmullRom).then(|| {
        let [min, max] = points();
        let uniform = curve.alpha() == Some(0.0);
        let handle = if uniform { (max - min) / 3.0 } else { DVec3::splat(min.distance(max) * 2.0 / 3.0) };
        [min - handle, max + handle]
    })
}

impl Scene {
    /// The tight box round the visible curves, in three dimensions and without their strokes.
    /// `None` if there is no such curve.
    pub fn bounds(&self) -> Option<Bounds> {
        self.corners().map(|corners| Bounds::around(corners.map(|corner| corner.to_array()).as_flattened(), 3))
    }

    /// The least and the greatest corner of [`Self::bounds`].
    pub(crate) fn corners(&self) -> Option<[DVec3; 2]> {
        let mut found = EMPTY;
        for (_, entry) in self.entries().filter(|(_, entry)| entry.visible) {
            // In a large scene nearly every curve lies within those before it.
            if quick_box(&entry.curve).is_none_or(|own| own.into_iter().fold(found, grown) != found) {
                let tight = entry.curve.bounds();
                found = grown(grown(found, xyz(tight.min())), xyz(tight.max()));
            }
        }
        (found != EMPTY).then_some(found)
    }

    /// How far the visible strokes reach from their curves, as far as framing leaves room for them: those in
    /// pixels, and those in world units.
    pub(crate) fn reaches(&self) -> (f64, f64) {
        let (mut pixels, mut world) = (0f32, 0f32);
        let mut restyler = self.overrides.restyler();
        for (_, entry) in self.entries().filter(|(_, entry)| entry.visible) {
            let stroke = restyler.apply(&entry.stroke);
            let most = if stroke.units() == Units::Pixels { &mut pixels } else { &mut world };
            // Few miters come near their limit, and one that is huge must not shrink the picture.
            *most = most.max(stroke.reach().min(stroke.arrow_size().max(2.0 * stroke.width())));
        }
        (pixels.into(), world.into())
    }
}
