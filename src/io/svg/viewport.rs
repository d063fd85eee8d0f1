//! The page, and the viewports of `svg` and `symbol` elements in it.

use glam::{DAffine2, DVec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, ViewBox};

use super::{
    lengths::Ruler,
    tree::{ORIGIN, UNITLESS, attribute},
};
use crate::{Curve, CurveError, io::source::Page};

pub(super) struct Viewport {
    corner: DVec2,
    size: DVec2,
    /// From the coordinates inside it.
    pub transform: DAffine2,
    /// What percentages inside it refer to.
    pub inner_size: DVec2,
}

impl Viewport {
    /// Whether all control points of some curves on the page lie in it. `outer` is the transform of its parent.
    pub fn holds<'a>(&self, curves: impl Iterator<Item = &'a Curve>, outer: DAffine2) -> bool {
        let from_page = outer.inverse();
        let share = |point: &[f64]| (from_page.transform_point2(DVec2::from_slice(point)) - self.corner) / self.size;
        curves.flat_map(Curve::control_points).all(|point| (share(point) - 0.5).abs().max_element() <= 0.5)
    }

    /// Its edge on the page.
    pub fn frame(&self, outer: DAffine2) -> Result<Curve, CurveError> {
        let shares = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        let corners = shares.map(|share| outer.transform_point2(self.corner + self.size * share).to_array());
        Curve::polyline(corners)?.with_closed(true)
    }
}

/// The transform from the root's coordinates, the size that percentages refer to, and the page if it has one.
pub(super) fn root(node: Node<'_, '_>, ruler: &Ruler) -> (DAffine2, DVec2, Option<Page>) {
    let natural = view_box(node).map_or(ruler.viewport, |view| DVec2::new(view.w, view.h));
    // There is no window for a percentage or a `vw` to refer to.
    let unbounded = Ruler { viewport: DVec2::ZERO, root: (ruler.font_size, DVec2::ZERO), ..*ruler };
    let has_units = attribute(node, UNITLESS).is_none();
    let sides = unbounded.pair(node, "width", "height").map(|side| side.filter(|&length| length > 0.0 && has_units));
    let size = match sides {
        [Some(width), Some(height)] => DVec2::new(width, height),
        [Some(width), None] => natural * (width / natural.x),
        [None, Some(height)] => natural * (height / natural.y),
        [None, None] => natural,
    };
    let Viewport { mut transform, inner_size, .. } = fitted(node, DVec2::ZERO, size);
    let mut corner = DVec2::ZERO;
    if let Some(origin) = attribute(node, ORIGIN).and_then(|text| svgtypes::PointsParser::from(text).next()) {
        let translation = -(transform.matrix2 * DVec2::from(origin));
        (corner, transform.translation) = (translation - transform.translation, translation);
    }
    let given = unit_of(attribute(node, "width").or(attribute(node, "height")).unwrap_or(""));
    let unit = ["mm", "cm", "in", "pt"].into_iter().find(|&unit| unit == given).unwrap_or("px");
    let has_page = (view_box(node).is_some() || !sides.contains(&None)) && size.is_finite() && corner.is_finite();
    (transform, inner_size, has_page.then_some(Page { corner, size, unit }))
}

/// Whether the root gives its width or height in a unit of the real world.
pub(super) fn has_physical_size(root: Node<'_, '_>) -> bool {
    let mut sides = ["width", "height"].into_iter().filter_map(|side| attribute(root, side));
    sides.any(|side| ["mm", "cm", "in", "pt", "pc", "q"].contains(&unit_of(side).as_str()))
}

fn unit_of(length: &str) -> String {
    length.trim().rsplit(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or("").to_ascii_lowercase()
}

/// `None` if it shows nothing. `user` is the `use` that shows it.
pub(super) fn nested(node: Node<'_, '_>, user: Option<Node<'_, '_>>, ruler: &Ruler) -> Option<Viewport> {
    let given = user.map_or([None; 2], |user| ruler.pair(user, "width", "height"));
    let own = ruler.pair(node, "width", "height");
    let size = DVec2::from([0, 1].map(|axis| given[axis].or(own[axis]).unwrap_or(ruler.viewport[axis])));
    (size.min_element() > 0.0).then(|| fitted(node, ruler.point(node, "x", "y"), size))
}

fn view_box(node: Node<'_, '_>) -> Option<ViewBox> {
    attribute(node, "viewBox")?.parse().ok()
}

fn fitted(node: Node<'_, '_>, corner: DVec2, size: DVec2) -> Viewport {
    let Some(view) = view_box(node) else {
        return Viewport { corner, size, transform: DAffine2::from_translation(corner), inner_size: size };
    };
    let inner = DVec2::new(view.w, view.h);
    let ratio: AspectRatio =
        attribute(node, "preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let stretch = size / inner;
    let scale = match ratio {
        AspectRatio { align: Align::None, .. } => stretch,
        AspectRatio { slice: true, .. } => DVec2::splat(stretch.max_element()),
        _ => DVec2::splat(stretch.min_element()),
    };
    let alignment = DVec2::from(match ratio.align {
        Align::None | Align::XMinYMin => [0.0, 0.0],
        Align::XMidYMin => [0.5, 0.0],
        Align::XMaxYMin => [1.0, 0.0],
        Align::XMinYMid => [0.0, 0.5],
        Align::XMidYMid => [0.5, 0.5],
        Align::XMaxYMid => [1.0, 0.5],
        Align::XMinYMax => [0.0, 1.0],
        Align::XMidYMax => [0.5, 1.0],
        Align::XMaxYMax => [1.0, 1.0],
    });
    let offset = corner + (size - inner * scale) * alignment - DVec2::new(view.x, view.y) * scale;
    Viewport { corner, size, transform: DAffine2::from_scale_angle_translation(scale, 0.0, offset), inner_size: inner }
}
