//! The polygon round a stroke: along one side, round the cap, and back along the other.
//!
//! It winds like the sum of one quadrilateral per segment and one wedge per joint, so the non-zero
//! rule fills their union, however short the segments are.

use std::f64::consts::PI;

use glam::DVec2;

use super::canvas::Canvas;
use crate::{Cap, Join};

/// How far an outline may be from the true one, in pixels.
const TOLERANCE: f64 = 0.03;
/// Joints that are fewer pixels apart count as one, because their direction is only rounding.
const SAME_PLACE: f64 = 1e-6;

/// The pixels of a segment that is there only to make a join.
pub(super) const HAIR: f64 = 0.01;

/// A vertex of the centre line in pixels, with half the stroke's width there.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub at: DVec2,
    pub radius: f64,
    pub join: Join,
}

/// How the ends of a run look.
#[derive(Clone, Copy)]
pub(super) enum Ends {
    /// `facing` is the direction of a run without length.
    Caps {
        caps: [Cap; 2],
        facing: DVec2,
    },
    Closed,
}

#[derive(Default)]
pub(super) struct Outliner {
    pub miter_limit: f64,
    joints: Vec<Joint>,
    /// The direction and length of the segment after each joint.
    segments: Vec<(DVec2, f64)>,
    sides: [Vec<DVec2>; 2],
}

impl Outliner {
    pub fn add(&mut self, canvas: &mut Canvas, joints: impl Iterator<Item = Joint>, ends: Ends) {
        self.gather(joints);
        let Some(mut last) = self.joints.len().checked_sub(1) else { return };
        self.sides.iter_mut().for_each(Vec::clear);
        let (caps, facing) = match ends {
            // A taper has two widths at its seam, so it ends just past the join there.
            Ends::Closed if last > 1 && self.joints[0].radius != self.joints[last].radius => {
                let (seam, onward) = (self.joints[last], self.segments[0].0);
                self.joints.push(Joint { at: seam.at + HAIR * onward, ..seam });
                self.segments.push((onward, HAIR));
                last += 1;
                ([Cap::Butt; 2], onward)
            }
            Ends::Closed if last > 1 => {
                (1..=last).for_each(|index| self.join(index, index % last));
                self.sides[1].reverse();
                return self.sides.iter().for_each(|side| canvas.add(side));
            }
            Ends::Closed => ([Cap::Round; 2], DVec2::X),
            Ends::Caps { caps, facing } => (caps, facing),
        };
        let heading = |segment: Option<&(DVec2, f64)>| segment.map_or(facing, |segment| segment.0);
        cap(&mut self.sides[0], &self.joints[0], -heading(self.segments.first()), caps[0]);
        (1..last).for_each(|index| self.join(index, index));
        let [outline, other_side] = &mut self.sides;
        cap(outline, &self.joints[last], heading(self.segments.last()), caps[1]);
        outline.extend(other_side.iter().rev());
        canvas.add(outline);
    }

    fn gather(&mut self, joints: impl Iterator<Item = Joint>) {
        self.joints.clear();
        self.segments.clear();
        for joint in joints {
            if let Some(last) = self.joints.last_mut() {
                let length = last.at.distance(joint.at);
                if length < SAME_PLACE {
                    last.radius = last.radius.max(joint.radius);
                    // The next segment may be hardly longer, and must start from the corner itself.
                    if joint.join != Join::Round {
                        (last.at, last.join) = (joint.at, joint.join);
                    }
                    continue;
                }
                self.segments.push(((joint.at - last.at) / length, length));
            }
            self.joints.push(joint);
        }
    }

    /// Extends both sides round a joint, after which comes the segment `next`.
    fn join(&mut self, index: usize, next: usize) {
        let (Joint { at, radius, join }, (before, after)) =
            (self.joints[index], (self.segments[index - 1], self.segments[next]));
        let (cosine, sine) = (before.0.dot(after.0), before.0.perp_dot(after.0));
        // Side 0 lies towards `perp`, so it is the inner one where the line turns that way.
        let [first, second] = &mut self.sides;
        let (inner, outer, outward) = if sine > 0.0 { (first, second, -radius) } else { (second, first, radius) };
        let (from, to) = (before.0.perp() * outward, after.0.perp() * outward);
        let miter = (from + to) / (1.0 + cosine);
        if cosine > 0.0 && radius * sine.abs() <= 0.5 * before.1.min(after.1) * (1.0 + cosine) {
            inner.push(at - miter);
        } else {
            inner.extend([at - from, at, at - to]);
        }
        let is_slight = cosine > 0.5 && radius * (1.0 - cosine) < 3.0 * TOLERANCE;
        if is_slight || (join == Join::Miter && self.miter_limit * self.miter_limit * (1.0 + cosine) >= 2.0) {
            // A tapering side must reach its full width before it runs on to the tip.
            if is_slight { outer.push(at + miter) } else { outer.extend([at + from, at + miter, at + to]) }
        } else if join == Join::Round {
            arc(outer, at, from, sine.abs().atan2(cosine) * if sine > 0.0 { 1.0 } else { -1.0 });
        } else {
            outer.extend([at + from, at + to]);
        }
    }
}

/// Goes round the end of a line that faces `outward`.
fn cap(outline: &mut Vec<DVec2>, joint: &Joint, outward: DVec2, cap: Cap) {
    let (at, across, beyond) = (joint.at, outward.perp() * joint.radius, outward * joint.radius);
    match cap {
        Cap::Butt => outline.extend([at + across, at - across]),
        Cap::Round => arc(outline, at, across, -PI),
        Cap::Square => outline.extend([at + across, at + across + beyond, at - across + beyond, at - across]),
    }
}

/// Turns the spoke `from` through `angle`, with both ends.
fn arc(outline: &mut Vec<DVec2>, centre: DVec2, from: DVec2, angle: f64) {
    let steps = (angle.abs() * (from.length() / (8.0 * TOLERANCE)).sqrt()).ceil().clamp(2.0, 8192.0);
    let (turn, mut spoke) = (DVec2::from_angle(angle / steps), from);
    for _ in 0..=steps as u32 {
        outline.push(centre + spoke);
        spoke = turn.rotate(spoke);
    }
}

/// A plus sign with arms `arm` long and `2·radius` thick.
pub(super) fn cross(centre: DVec2, arm: f64, radius: f64) -> [DVec2; 12] {
    let radius = radius.min(arm);
    let quarter = [DVec2::new(arm, -radius), DVec2::new(arm, radius), DVec2::splat(radius)];
    std::array::from_fn(|i| centre + [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y][i / 3].rotate(quarter[i % 3]))
}

/// The pixels of a line without anti-aliasing, as squares: one at each pixel centre along its
/// longer axis.
pub(super) fn aliased_line(a: DVec2, b: DVec2) -> impl Iterator<Item = [DVec2; 4]> {
    let axis = usize::from((b - a).x.abs() < (b - a).y.abs());
    let [first, last] = [a[axis].min(b[axis]), a[axis].max(b[axis])].map(|end| (end - 0.5).ceil() as i32);
    (first..last).map(move |pixel| {
        let corner = (a + (b - a) * ((f64::from(pixel) + 0.5 - a[axis]) / (b - a)[axis])).floor();
        [corner, corner + DVec2::X, corner + DVec2::ONE, corner + DVec2::Y]
    })
}
