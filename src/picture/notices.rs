//! Why a picture may not show what its user expects.

use glam::{BVec3, DVec3};

use super::description::Picture;
use crate::{Color, Image, Message, Paint, Scene};

/// Channels that differ by no more than this look alike.
const ALIKE: u8 = 8;

pub(super) fn missing_on(name: &str, curves: usize) -> Option<Message> {
    let counted: String = if curves == 1 { "1 curve".into() } else { format!("{curves} curves") };
    (curves > 0).then(|| {
        format!("{name:?} is missing on {counted}: there they are grey, unless they have a colour of their own").into()
    })
}

/// Says how many curves lack, wholly or in part, the number that colours them.
pub(super) fn missing_numbers(scene: &Scene, name: &str) -> Option<Message> {
    let is_stored = scene.iter().any(|(_, curve, _)| curve.pieces().iter().any(|piece| piece.values(name).is_some()));
    let lacks =
        |piece: &crate::Curve| piece.values(name).is_none_or(|numbers| numbers.iter().any(|number| number.is_nan()));
    // A value that is missing everywhere has a notice of its own.
    if !is_stored || scene.value_range(name) == Ok(None) {
        return None;
    }
    missing_on(name, scene.iter().filter(|(_, curve, _)| curve.pieces().iter().any(lacks)).count())
}

/// A reason for a blank picture that holds under any camera. In the usual case the first curve rules each out.
pub(super) fn blank_everywhere(picture: &Picture, scene: &Scene, is_colored_by_value: bool) -> Option<Message> {
    let background = picture.look.background();
    let overrides = picture.style.overrides();
    let is_lost = |paint: Paint<'_>| match paint {
        Paint::Solid(color) => is_alike(color, background),
        Paint::Gradient(colors) => colors.iter().all(|&color| is_alike(color, background)),
        _ => false,
    };
    let shows_own_colors = !is_colored_by_value
        && picture.look.density.is_none()
        && picture.look.shading.unwrap_or_default() == Default::default();
    let is_opaque = background.to_array()[3] == u8::MAX;
    if shows_own_colors
        && is_opaque
        && !scene.is_empty()
        && scene.iter().all(|(_, _, stroke)| is_lost(overrides.apply(stroke).paint()))
    {
        let notice = Message::from("every curve has the colour of the background, so none shows; ").option("color");
        return Some(notice.text(" or ").option("background").text(" changes that"));
    }
    let [min, max] = (!picture.values.clip.is_empty()).then(|| scene.corners())??;
    let cuts_all = |&[a, b, c, d]: &[f64; 4]| {
        let furthest = DVec3::select(BVec3::new(a > 0.0, b > 0.0, c > 0.0), max, min);
        furthest.dot(DVec3::new(a, b, c)) + d < 0.0
    };
    let plane = picture.values.clip.iter().find(|plane| cuts_all(plane))?;
    Some(
        Message::new()
            .list("clip", plane.map(|number| number.to_string()))
            .text(" cuts every curve away, so nothing is kept"),
    )
}

/// Says that a finished picture is blank, with the likeliest reason.
pub(super) fn blank_picture(picture: &Picture, image: &Image) -> Option<&'static str> {
    let background = picture.look.background();
    let is_blank = image
        .data()
        .as_chunks::<4>()
        .0
        .iter()
        .all(|&pixel| is_alike(pixel.into(), background) && pixel[3].abs_diff(background.to_array()[3]) <= ALIKE);
    is_blank.then_some(if picture.values.has_cuts() {
        "the picture is blank: the cuts leave nothing in view"
    } else if picture.camera.is_given() {
        "the picture is blank: no curve is in view, or those that are do not show on the background"
    } else {
        "the picture is blank: the strokes are too thin or too faint to show on the background"
    })
}

fn is_alike(color: Color, background: Color) -> bool {
    let [own, behind] = [color, background].map(Color::to_array);
    color.alpha() == 0.0 || (0..3).all(|channel| own[channel].abs_diff(behind[channel]) <= ALIKE)
}
