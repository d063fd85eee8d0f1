//! Lengths, transforms and viewports.

use glam::{DAffine2, DVec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, TransformOrigin, ViewBox};

use super::{Role, css::Properties, path::Subpath};
use crate::io::Document;

/// What relative lengths refer to.
pub(super) struct Ruler {
    pub viewport: DVec2,
    pub font_size: f64,
}

impl Ruler {
    /// A length in user units, with percentages of `whole`.
    pub fn resolve(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::None | LengthUnit::Px => 1.0,
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => 96.0,
                LengthUnit::Cm => 96.0 / 2.54,
                LengthUnit::Mm => 96.0 / 25.4,
                LengthUnit::Pt => 96.0 / 72.0,
                LengthUnit::Pc => 16.0,
                LengthUnit::Percent => whole / 100.0,
            }
    }

    pub fn parse(&self, text: Option<&str>, whole: f64) -> Option<f64> {
        Some(self.resolve(text?.trim().parse().ok()?, whole))
    }

    /// The whole for lengths that run along neither axis.
    pub fn diagonal(&self) -> f64 {
        self.viewport.length() / std::f64::consts::SQRT_2
    }

    pub fn pair(&self, node: Node<'_, '_>, x: &str, y: &str) -> [Option<f64>; 2] {
        [self.parse(node.attribute(x), self.viewport.x), self.parse(node.attribute(y), self.viewport.y)]
    }

    pub fn point(&self, node: Node<'_, '_>, x: &str, y: &str) -> DVec2 {
        self.pair(node, x, y).map(|value| value.unwrap_or(0.0)).into()
    }
}

/// An element's own transform.
pub(super) fn transform(
    properties: &Properties<'_>,
    outlines: &[Subpath],
    ruler: &Ruler,
    document: &mut Document,
) -> DAffine2 {
    let Some(text) = properties.get("transform").filter(|&text| text != "none") else { return DAffine2::IDENTITY };
    // CSS writes the units that the attribute implies.
    let bare = text.replace("px", "").replace("deg", "");
    let Ok(svgtypes::Transform { a, b, c, d, e, f }) = bare.parse() else {
        document.skip("unreadable transforms", 1);
        return DAffine2::IDENTITY;
    };
    let own_box = properties.get("transform-box").is_some_and(|name| name != "view-box");
    let bounds = super::path::bounds(if own_box { outlines } else { &[] });
    document.skip("transform boxes of groups", usize::from(own_box && bounds.is_none()));
    let [corner, opposite] = bounds.unwrap_or([DVec2::ZERO, ruler.viewport]);
    let size = opposite - corner;
    let origin = match properties.get("transform-origin").and_then(|text| text.parse::<TransformOrigin>().ok()) {
        Some(origin) => {
            corner + DVec2::new(ruler.resolve(origin.x_offset, size.x), ruler.resolve(origin.y_offset, size.y))
        }
        None => corner,
    };
    DAffine2::from_translation(origin)
        * DAffine2::from_cols_array(&[a, b, c, d, e, f])
        * DAffine2::from_translation(-origin)
}

/// The transform into an `svg` or `symbol`, and its size inside. `None` if it shows nothing.
pub(super) fn viewport(node: Node<'_, '_>, role: Role<'_>, ruler: &Ruler) -> Option<(DAffine2, DVec2)> {
    let view_box: Option<ViewBox> = node.attribute("viewBox").and_then(|text| text.parse().ok());
    let inner = view_box.map(|view| DVec2::new(view.w, view.h));
    let (corner, size): (DVec2, DVec2) = if role == Role::Root {
        let natural = inner.unwrap_or(ruler.viewport);
        // There is no page for a percentage to refer to.
        let side = |name| ruler.parse(node.attribute(name), 0.0).filter(|&length| length > 0.0);
        let size = match [side("width"), side("height")] {
            [Some(width), Some(height)] => DVec2::new(width, height),
            [Some(width), None] => natural * (width / natural.x),
            [None, Some(height)] => natural * (height / natural.y),
            [None, None] => natural,
        };
        (DVec2::ZERO, size)
    } else {
        let given = if let Role::UsedBy(user) = role { ruler.pair(user, "width", "height") } else { [None; 2] };
        let own = ruler.pair(node, "width", "height");
        (
            ruler.point(node, "x", "y"),
            [0, 1].map(|axis| given[axis].or(own[axis]).unwrap_or(ruler.viewport[axis])).into(),
        )
    };
    if size.min_element() <= 0.0 {
        return None;
    }
    let Some((view, inner)) = view_box.zip(inner) else { return Some((DAffine2::from_translation(corner), size)) };
    let ratio: AspectRatio =
        node.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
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
    Some((DAffine2::from_scale_angle_translation(scale, 0.0, offset), inner))
}
