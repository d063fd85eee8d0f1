//! The one stroke that stands for a shape's fill and stroke.

use std::collections::HashMap;

use glam::DMat2;
use roxmltree::{Node, NodeId};

use super::{
    css::Cascade,
    expansion::MAX_DEPTH,
    style::{self, Ink, Style},
    tree::{Ids, linked_id, tag},
};
use crate::{
    Color, Paint, Stroke, Units,
    io::{Document, error::Result},
};

pub(super) enum Look {
    Stroked(Stroke),
    /// A thin line round a fill.
    Outlined(Stroke),
    /// It has a paint, which is wholly transparent.
    Transparent,
    Unpainted,
}

pub(super) struct Painter<'a> {
    pub cascade: Cascade<'a>,
    pub ids: Ids<'a>,
    pub background: Color,
    pub gradients: HashMap<NodeId, Paint<'static>>,
}

impl<'a> Painter<'a> {
    pub fn look(&mut self, style: &Style<'a>, matrix: DMat2, document: &mut Document) -> Result<Look> {
        let (fill, stroke) = (self.paint(style.fill, style, document)?, self.paint(style.stroke, style, document)?);
        let stroke = stroke.filter(|_| style.width > 0.0);
        let shown = |paint: Option<Paint<'static>>, opacity: f64| {
            paint.filter(|paint| opacity > 0.0 && !matches!(paint, Paint::Solid(color) if color.to_array()[3] == 0))
        };
        let shown_fill = shown(fill, style.fill_opacity * style.opacity);
        document.skip("fills", usize::from(shown_fill.is_some()));
        Ok(match (shown(stroke, style.stroke_opacity), shown_fill) {
            (Some(paint), _) => {
                document.skip("uneven scalings of strokes", usize::from(!style.non_scaling && is_uneven(matrix)));
                Look::Stroked(stroke_of(style, matrix).with_paint(paint))
            }
            (None, Some(Paint::Solid(color))) => {
                Look::Outlined(Stroke::default().with_paint(color.opaque().shown_on(self.background)))
            }
            (None, Some(_)) => Look::Outlined(Stroke::default()),
            (None, None) if fill.or(stroke).is_some() => Look::Transparent,
            (None, None) => Look::Unpainted,
        })
    }

    fn paint(&mut self, ink: Ink<'a>, style: &Style<'a>, document: &mut Document) -> Result<Option<Paint<'static>>> {
        Ok(Some(match ink {
            Ink::None => return Ok(None),
            Ink::Color(color) => Paint::Solid(color),
            Ink::Unstated | Ink::CurrentColor => style.color.map_or(Paint::Automatic, Paint::Solid),
            Ink::Server(server) => {
                document.skip("gradients and patterns", 1);
                let paint = self.gradients.get(&server.id()).copied().map_or_else(|| self.gradient(server), Ok)?;
                *self.gradients.entry(server.id()).or_insert(paint)
            }
        }))
    }

    /// The style that an element has where it stands in the file, whatever refers to it.
    pub fn style_of(&mut self, node: Node<'a, 'a>) -> Result<Style<'a>> {
        let mut style = Style::on(self.background);
        for &ancestor in node.ancestors().filter(Node::is_element).take(MAX_DEPTH).collect::<Vec<_>>().iter().rev() {
            style = style.with(&self.cascade.properties(ancestor, &style.variables)?, &self.ids);
        }
        Ok(style)
    }

    /// The first stop that shows well on the background, or else the one that shows best. A gradient may take
    /// its stops from another.
    fn gradient(&mut self, server: Node<'a, 'a>) -> Result<Paint<'static>> {
        const SHOWS_WELL: u32 = 96 * 255;
        if tag(server) == Some("pattern") {
            return Ok(Paint::Automatic);
        }
        let stops = |gradient: Node<'a, 'a>| gradient.children().filter(|&child| tag(child) == Some("stop"));
        let chain = std::iter::successors(Some(server), |&gradient| self.ids.get(linked_id(gradient)?).copied());
        let Some(owner) = chain.take(16).find(|&gradient| stops(gradient).next().is_some()) else {
            return Ok(Paint::Solid(Color::TRANSPARENT));
        };
        if let Some(&known) = self.gradients.get(&owner.id()) {
            return Ok(known);
        }
        let inherited = self.style_of(owner)?;
        let (mut best, mut best_rank): (Paint<'static>, (u32, u8)) = (Paint::Solid(Color::TRANSPARENT), (0, 0));
        for stop in stops(owner) {
            let properties = self.cascade.properties(stop, &inherited.variables)?;
            let own = inherited.with(&properties, &self.ids);
            let color = properties.read("stop-color", |text| match own.in_scheme(text) {
                "currentcolor" => Some(own.color.unwrap_or(Color::BLACK)),
                text => style::color(text),
            });
            let [red, green, blue, alpha] = color.unwrap_or(Color::BLACK).to_array();
            let alpha = (f64::from(alpha) * properties.read("stop-opacity", style::share).unwrap_or(1.0)).round() as u8;
            let color = Color::rgba(red, green, blue, alpha);
            let rank = (u32::from(color.contrast_with(self.background)) * u32::from(alpha), alpha);
            if rank > best_rank && best_rank.0 < SHOWS_WELL {
                (best, best_rank) = (Paint::Solid(color), rank);
            }
        }
        self.gradients.insert(owner.id(), best);
        Ok(best)
    }
}

fn stroke_of(style: &Style<'_>, matrix: DMat2) -> Stroke {
    let (units, scale) =
        if style.non_scaling { (Units::Pixels, 1.0) } else { (Units::World, matrix.determinant().abs().sqrt()) };
    let scaled = |length: f64| (length * scale) as f32;
    Stroke::pixels(scaled(style.width))
        .with_units(units)
        .with_opacity((style.opacity * style.stroke_opacity) as f32)
        .with_cap(style.cap)
        .with_join(style.join)
        .with_miter_limit(style.miter_limit.min(1e6) as f32)
        .with_dashes(&style.dashes.iter().copied().map(scaled).collect::<Vec<f32>>())
        .with_dash_offset(if style.dashes.is_empty() { 0.0 } else { scaled(style.dash_offset) })
}

/// Whether it stretches one way by about 2% more than another.
fn is_uneven(matrix: DMat2) -> bool {
    // The squares of the two stretches add up to the left side, and their product is the determinant.
    matrix.x_axis.length_squared() + matrix.y_axis.length_squared() > 2.0004 * matrix.determinant().abs()
}

/// `pathLength` makes dashes shares of a shape's length. A factor that means nothing is ignored.
pub(super) fn with_dashes_times(stroke: Stroke, factor: f64) -> Stroke {
    if stroke.dashes().is_empty() || !(factor.is_finite() && factor > 0.0) {
        return stroke;
    }
    let scaled = |length: f32| (f64::from(length) * factor) as f32;
    let (dashes, offset): (Vec<f32>, f32) =
        (stroke.dashes().iter().copied().map(scaled).collect(), scaled(stroke.dash_offset()));
    stroke.with_dashes(&dashes).with_dash_offset(offset)
}
