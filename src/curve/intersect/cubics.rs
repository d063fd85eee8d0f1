//! A short cut for the commonest question: where two plane cubics cross.

use glam::DVec2;

use super::{
    contact::Contact,
    search::{Contacts, search},
    spans::scale_for,
    traces::rounding,
};
use crate::{
    curve::{Curve, Form, box_tree::Aabb, net::Net},
    platform::Sort,
};

/// Visits the parameters and the point of each crossing, in order, and says whether that was all.
/// Unless both curves are single cubics that cross only at clear angles, it visits nothing.
#[inline]
pub(super) fn plain_crossings(curves: [&Curve; 2], tolerance: f64, mut visit: impl FnMut([f64; 2], DVec2)) -> bool {
    let (Some(own), Some(other)) = (plane_cubic(curves[0]), plane_cubic(curves[1])) else { return false };
    let least = |[a, b, c, d]: [DVec2; 4]| {
        rounding(&Aabb { min: a.min(b).min(c.min(d)).extend(0.0), max: a.max(b).max(c.max(d)).extend(0.0) })
    };
    let reach = 2.0 * tolerance.max(least(own)).max(least(other));
    let scale = scale_for(reach);
    let local = |point: DVec2| (point - own[0]) * scale;
    let net = |[a, b, c, d]: [DVec2; 4]| [local(a), local(b), local(c), local(d)];
    let mut contacts = Contacts::new();
    search(net(own), net(other), reach * scale, &mut contacts);
    contacts.unstable_sort_by(|a, b| a.at[0].total_cmp(&b.at[0]));
    let is_plain = |contact: &Contact| {
        contact.heads_left.is_some() && contact.distance <= Contact::MEETS && !contact.reaches_an_end()
    };
    let are_plain =
        contacts.iter().all(is_plain) && contacts.windows(2).all(|pair| pair[0].zones[0][1] < pair[1].zones[0][0]);
    if are_plain {
        contacts.iter().for_each(|contact| visit(contact.at, own.at(contact.at[0])[0]));
    }
    are_plain
}

#[inline]
fn plane_cubic(curve: &Curve) -> Option<[DVec2; 4]> {
    if !matches!(curve.shape.form, Form::Bezier { degree: 3 }) || curve.dimension() != 2 || curve.weights().is_some() {
        return None;
    }
    let &[a, b, c, d, e, f, g, h] = curve.coordinates() else { return None };
    Some([DVec2::new(a, b), DVec2::new(c, d), DVec2::new(e, f), DVec2::new(g, h)])
}
