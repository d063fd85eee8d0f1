//! Where two lines or arcs cross, in closed form.
//!
//! In complex numbers, with its chord from -1 to 1, an edge of [bulge](Edge::bulge) `b` is both
//!
//! ```text
//! z(w) = (w - ib) / (1 - ibw)   for w from -1 to 1,   and   b(|z|² - 1) - (1 - b²) Im z = 0.
//! ```
//!
//! The first form of one edge in the second of the other is a quadratic in `w`. A line is the case `b = 0`, so a
//! flat arc loses no digits.

use glam::DVec2;

use super::edge::Edge;

/// Edges that meet at a smaller angle are left to the general search.
const LEAST_ANGLE: f64 = 1e-6;

/// The edges touch, overlap or meet at an end, or come too near to that to tell.
pub(super) struct Unclear;

/// Whether an edge and the one that continues it plainly meet only at their joint. No edge reaches past its end, along
/// either its chord or its tangent there, so it is enough that the second's hull lies past it along one of those.
#[inline]
pub(super) fn only_join(before: &Edge, after: &Edge) -> bool {
    let lies_ahead = |axis: DVec2| {
        let along = axis.dot(after.chord());
        along >= 0.0 && along >= after.slope() * axis.dot(after.chord().perp())
    };
    lies_ahead(before.chord()) || lies_ahead(before.chord() + before.chord().perp() * before.slope())
}

/// Visits each crossing with its parameters, and whether the second edge heads to the left of the first.
///
/// `joints[end]` says whether that end of the first is joined to the other end of the second, which is no crossing.
#[inline]
pub(super) fn crossings(
    [a, b]: [&Edge; 2],
    joints: [bool; 2],
    noise: f64,
    mut visit: impl FnMut([f64; 2], bool),
) -> Result<(), Unclear> {
    // In the frame of the longer edge, no number is much over 1.
    let is_swapped = a.chord().length_squared() < b.chord().length_squared();
    let (edges, joints) = if is_swapped { ([b, a], [joints[1], joints[0]]) } else { ([a, b], joints) };
    crossings_of_longer(edges, joints, noise, |[own, other], heads_left| {
        visit(if is_swapped { [other, own] } else { [own, other] }, heads_left != is_swapped)
    })
}

#[inline]
fn crossings_of_longer(
    [own, other]: [&Edge; 2],
    joints: [bool; 2],
    noise: f64,
    mut visit: impl FnMut([f64; 2], bool),
) -> Result<(), Unclear> {
    let inverse = own.chord() * DVec2::new(1.0, -1.0) / own.chord().length_squared();
    let centre = inverse.rotate(other.from - own.from + (other.to - own.to));
    let half = inverse.rotate(other.chord());
    let margin = 64.0 * noise * inverse.abs().element_sum();
    let apex = centre - half.perp() * other.slope();
    let low = (centre - half.abs()).min(apex) - margin;
    let high = (centre + half.abs()).max(apex) + margin;
    let sag = -0.5 * own.slope();
    if low.x > 1.0 || high.x < -1.0 || low.y > sag.max(0.0) || high.y < sag.min(0.0) {
        return Ok(());
    }
    let bulge = own.bulge();
    let other_bulge = other.bulge();
    // The other edge is (middle + step·w) / (1 - i·other_bulge·w).
    let middle = centre - half.perp() * other_bulge;
    let step = half - centre.perp() * other_bulge;
    let flatness = 1.0 - bulge * bulge;
    let constant = bulge * (middle.length_squared() - 1.0) - flatness * middle.y;
    let linear = 2.0 * bulge * middle.dot(step) - flatness * (step.y + other_bulge * middle.x);
    let square = bulge * (step.length_squared() - other_bulge * other_bulge) - flatness * other_bulge * step.x;
    if constant.abs() - linear.abs() + (square * constant.signum()).min(0.0) > margin {
        return Ok(());
    }
    let discriminant = linear * linear - 4.0 * square * constant;
    if discriminant.abs() <= 16.0 * margin * square.abs() + LEAST_ANGLE * LEAST_ANGLE * half.length_squared() {
        return Err(Unclear);
    } else if discriminant < 0.0 {
        return Ok(());
    }
    // This is the quadratic's slope at its first root. The left of the own edge is where the quadratic is negative.
    let slope = discriminant.sqrt().copysign(linear);
    let pivot = -0.5 * (linear + slope);
    let blur = margin / slope.abs();
    let own_blur = margin + 2.0 * blur * half.abs().element_sum();
    for (w, heads_left) in [(constant / pivot, slope < 0.0), (pivot / square, slope > 0.0)] {
        if w.abs() > 1.0 + blur {
            continue;
        }
        let turn = DVec2::new(1.0, other_bulge * w);
        let point = turn.rotate(middle + step * w) / turn.length_squared();
        let v = point.x / (1.0 - bulge * point.y);
        let at_ends = [v.abs() >= 1.0 - own_blur, w.abs() >= 1.0 - blur];
        let is_joint = at_ends == [true; 2] && v * w < 0.0 && joints[usize::from(v > 0.0)];
        if blur > 0.25 {
            return Err(Unclear);
        } else if v.abs() > 1.0 + own_blur || is_joint {
            continue;
        } else if at_ends != [false; 2] || v.is_nan() {
            return Err(Unclear);
        }
        visit([0.5 + 0.5 * v, 0.5 + 0.5 * w], heads_left);
    }
    Ok(())
}
