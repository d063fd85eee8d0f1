//! Path data.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use svgtypes::{PathParser, PathSegment};

use crate::io::{
    Document,
    outline::{Arc, Outline},
};

/// An outline, and whether it is closed.
pub(super) type Subpath = (Outline, bool);

/// Reads up to the first error, as browsers do.
pub(super) fn subpaths(data: &str, document: &mut Document) -> Vec<Subpath> {
    let mut done: Vec<Subpath> = Vec::new();
    let mut outline = Outline::new(DVec3::ZERO);
    // The last segment's degree and last inner control point, for a smooth one to mirror.
    let mut handle: Option<(usize, DVec3)> = None;
    let mut just_closed = false;
    for segment in PathParser::from(data) {
        let Ok(segment) = segment else {
            document.skip("path data after an error", usize::from(data.trim() != "none"));
            break;
        };
        let from = outline.end();
        let at = |abs: bool, x: f64, y: f64| DVec3::new(x, y, 0.0) + if abs { DVec3::ZERO } else { from };
        let previous = handle.take();
        let mirrored =
            |degree: usize| previous.filter(|last| last.0 == degree).map_or(from, |last| from + (from - last.1));
        let mut bezier = |points: &[DVec3]| {
            handle = Some((points.len(), points[points.len() - 2]));
            outline.bezier_to(points);
        };
        match segment {
            PathSegment::MoveTo { abs, x, y } => {
                let finished = std::mem::replace(&mut outline, Outline::new(at(abs, x, y)));
                done.extend((!finished.is_empty()).then_some((finished, false)));
            }
            PathSegment::ClosePath { .. } if just_closed => {}
            PathSegment::ClosePath { .. } => {
                let next = Outline::new(outline.start());
                done.push((std::mem::replace(&mut outline, next), true));
            }
            PathSegment::LineTo { abs, x, y } => outline.line_to(at(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => outline.line_to(at(abs, x, 0.0).with_y(from.y)),
            PathSegment::VerticalLineTo { abs, y } => outline.line_to(at(abs, 0.0, y).with_x(from.x)),
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                bezier(&[at(abs, x1, y1), at(abs, x2, y2), at(abs, x, y)])
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => bezier(&[mirrored(3), at(abs, x2, y2), at(abs, x, y)]),
            PathSegment::Quadratic { abs, x1, y1, x, y } => bezier(&[at(abs, x1, y1), at(abs, x, y)]),
            PathSegment::SmoothQuadratic { abs, x, y } => bezier(&[mirrored(2), at(abs, x, y)]),
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                let to = at(abs, x, y);
                match arc([from, to].map(DVec3::truncate), DVec2::new(rx, ry).abs(), x_axis_rotation, large_arc, sweep)
                {
                    Some(arc) => outline.arc_to(arc, to),
                    None if from != to || outline.is_empty() => outline.line_to(to),
                    None => {}
                }
            }
        }
        just_closed = matches!(segment, PathSegment::ClosePath { .. });
    }
    done.extend((!outline.is_empty()).then_some((outline, false)));
    done
}

/// The arc between two points, with radii that are too small scaled up. `None` if it is straight.
fn arc([from, to]: [DVec2; 2], radii: DVec2, degrees: f64, large: bool, positive: bool) -> Option<Arc> {
    let axis = DVec2::from_angle(degrees.to_radians());
    // In this space the ellipse is the unit circle.
    let half_chord = DVec2::new(axis.x, -axis.y).rotate(to - from) / (2.0 * radii);
    let along = half_chord.try_normalize()?;
    let (radii, sine) = (radii * half_chord.length().max(1.0), half_chord.length().min(1.0));
    // Rounding must not move the centre of a half circle by its square root.
    let sine = if sine > 1.0 - 1e-14 { 1.0 } else { sine };
    let centre = along.perp() * ((1.0 - sine) * (1.0 + sine)).sqrt() * if large == positive { -1.0 } else { 1.0 };
    let angle = if large { TAU - 2.0 * sine.asin() } else { 2.0 * sine.asin() };
    let (u, v) = (axis * radii.x, axis.perp() * radii.y);
    Some(Arc {
        centre: (from.midpoint(to) + u * centre.x + v * centre.y).extend(0.0),
        u: u.extend(0.0),
        v: v.extend(0.0),
        start: (-along * sine - centre).to_angle(),
        sweep: if positive { angle } else { -angle },
    })
}

/// The corners of the tight box.
pub(super) fn bounds(subpaths: &[Subpath]) -> Option<[DVec2; 2]> {
    let mut scene = crate::Scene::new();
    for (outline, _) in subpaths {
        scene.add(outline.clone().finish(false, &glam::DAffine3::IDENTITY, 2).ok()?, crate::Stroke::default()).ok()?;
    }
    Some(scene.corners()?.map(|corner| corner.truncate()))
}
