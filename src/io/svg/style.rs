//! Inherited properties, and the stroke that they make.

use std::rc::Rc;

use glam::{DAffine2, DVec2};
use svgtypes::{LengthListParser, Paint, PaintFallback};

use super::{Reader, css::Properties, linked_id, place::Ruler, tag};
use crate::{Cap, Color, Join, Stroke, Units, io::error::Result};

#[derive(Clone)]
pub(super) struct Style<'a> {
    pub visible: bool,
    pub fill: Paint<'a>,
    stroke: Paint<'a>,
    /// What `currentColor` stands for, if the file says.
    color: Option<Color>,
    font_size: f64,
    width: f64,
    cap: Cap,
    join: Join,
    miter_limit: f64,
    dashes: Rc<[f64]>,
    dash_offset: f64,
    stroke_opacity: f64,
    /// The product over the element and its ancestors.
    opacity: f64,
    non_scaling: bool,
    markers: bool,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self {
            visible: true,
            fill: Paint::CurrentColor,
            stroke: Paint::None,
            color: None,
            font_size: 16.0,
            width: 1.0,
            cap: Cap::Butt,
            join: Join::Miter,
            miter_limit: 4.0,
            dashes: Rc::new([]),
            dash_offset: 0.0,
            stroke_opacity: 1.0,
            opacity: 1.0,
            non_scaling: false,
            markers: false,
        }
    }
}

impl<'a> Style<'a> {
    pub fn ruler(&self, viewport: DVec2) -> Ruler {
        Ruler { viewport, font_size: self.font_size }
    }

    /// A child's style. Values that cannot be read change nothing, as in a browser.
    pub fn with(&self, properties: &Properties<'a>, viewport: DVec2) -> Self {
        let font_size = self.ruler(viewport).parse(properties.get("font-size"), self.font_size);
        let mut style = Self {
            font_size: font_size.unwrap_or(self.font_size),
            opacity: self.opacity * properties.get("opacity").and_then(share).unwrap_or(1.0),
            non_scaling: properties.get("vector-effect") == Some("non-scaling-stroke"),
            ..self.clone()
        };
        let ruler = style.ruler(viewport);
        for &(name, value) in &properties.0 {
            style.set(name, value, self, &ruler);
        }
        style
    }

    fn set(&mut self, name: &str, value: &'a str, parent: &Self, ruler: &Ruler) -> Option<()> {
        let length = || ruler.parse(Some(value), ruler.diagonal());
        match (name, value) {
            ("fill", "inherit") => self.fill = parent.fill,
            ("stroke", "inherit") => self.stroke = parent.stroke,
            ("fill", _) => self.fill = paint(value)?,
            ("stroke", _) => self.stroke = paint(value)?,
            ("color", _) => self.color = Some(value.parse().ok()?),
            ("visibility", "visible" | "hidden" | "collapse") => self.visible = value == "visible",
            ("stroke-width", _) => self.width = length().filter(|&width| width >= 0.0)?,
            ("stroke-opacity", _) => self.stroke_opacity = share(value)?,
            ("stroke-linecap", "butt") => self.cap = Cap::Butt,
            ("stroke-linecap", "round") => self.cap = Cap::Round,
            ("stroke-linecap", "square") => self.cap = Cap::Square,
            ("stroke-linejoin", "miter" | "miter-clip" | "arcs") => self.join = Join::Miter,
            ("stroke-linejoin", "round") => self.join = Join::Round,
            ("stroke-linejoin", "bevel") => self.join = Join::Bevel,
            ("stroke-miterlimit", _) => self.miter_limit = value.parse().ok().filter(|&limit| limit >= 1.0)?,
            ("stroke-dashoffset", _) => self.dash_offset = length()?,
            ("stroke-dasharray", "none") => self.dashes = Rc::new([]),
            ("stroke-dasharray", _) => {
                let lengths =
                    LengthListParser::from(value).map(|dash| Some(ruler.resolve(dash.ok()?, ruler.diagonal())));
                self.dashes = lengths.map(|dash| dash.filter(|&dash| dash >= 0.0)).collect::<Option<_>>()?;
            }
            ("marker" | "marker-start" | "marker-mid" | "marker-end", _) => self.markers |= value.starts_with("url"),
            _ => {}
        }
        Some(())
    }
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

fn paint(value: &str) -> Option<Paint<'_>> {
    // Variables come from a page round the file.
    if let Some(arguments) = value.strip_prefix("var(") {
        let fallback = arguments.strip_suffix(')').and_then(|inner| Paint::from_str(inner.split_once(',')?.1).ok());
        return Some(fallback.unwrap_or(Paint::CurrentColor));
    } else if value.eq_ignore_ascii_case("currentcolor") {
        return Some(Paint::CurrentColor);
    }
    Paint::from_str(value).ok().or_else(|| {
        let [red, green, blue, alpha] = value.parse::<Color>().ok()?.to_array();
        Some(Paint::Color(svgtypes::Color { red, green, blue, alpha }))
    })
}

/// A number or a percentage, from 0 to 1.
fn share(value: &str) -> Option<f64> {
    let (number, whole) = value.strip_suffix('%').map_or((value, 1.0), |number| (number, 100.0));
    Some((crate::io::text::number(number)? / whole).clamp(0.0, 1.0))
}

impl<'a> Reader<'a> {
    /// The shape's stroke, or else a plain line in the colour of its fill. `None` if it has neither.
    pub(super) fn stroke(&mut self, style: &Style<'a>, transform: &DAffine2) -> Result<Option<Stroke>> {
        let fill = self.ink(style.fill, style)?;
        self.document.skip("fills", usize::from(fill.is_some()));
        self.document.skip("markers", usize::from(style.markers));
        let shows = style.width > 0.0 && style.stroke_opacity > 0.0;
        let Some(ink) = self.ink(style.stroke, style)?.filter(|_| shows) else {
            return Ok(fill.map(|fill| Stroke::default().with_paint(opaque_on(self.options.background, fill))));
        };
        let (units, scale) = match style.non_scaling {
            true => (Units::Pixels, 1.0),
            false => (Units::World, transform.matrix2.determinant().abs().sqrt()),
        };
        let scaled = |length: f64| (length * scale) as f32;
        let stroke = Stroke::pixels(scaled(style.width))
            .with_units(units)
            .with_paint(ink)
            .with_opacity((style.opacity * style.stroke_opacity) as f32)
            .with_cap(style.cap)
            .with_join(style.join)
            .with_miter_limit(style.miter_limit.min(1e6) as f32)
            .with_dashes(&style.dashes.iter().copied().map(scaled).collect::<Vec<f32>>())
            .with_dash_offset(if style.dashes.is_empty() { 0.0 } else { scaled(style.dash_offset) });
        Ok(Some(stroke))
    }

    /// One colour for a paint, or `None` if it paints nothing.
    fn ink(&mut self, paint: Paint<'a>, style: &Style<'a>) -> Result<Option<crate::Paint<'static>>> {
        let color: Option<Color> = match paint {
            Paint::FuncIRI(id, _) if self.ids.contains_key(id) => {
                self.document.skip("gradients and patterns", 1);
                self.first_stop(id)?
            }
            Paint::None | Paint::FuncIRI(_, None | Some(PaintFallback::None)) => return Ok(None),
            Paint::Color(color) | Paint::FuncIRI(_, Some(PaintFallback::Color(color))) => match color.alpha {
                0 => return Ok(None),
                alpha => Some(Color::rgba(color.red, color.green, color.blue, alpha)),
            },
            _ => style.color,
        };
        Ok(Some(color.map_or(crate::Paint::Automatic, crate::Paint::Solid)))
    }

    /// The first colour of a gradient, which may take its stops from another.
    fn first_stop(&self, id: &str) -> Result<Option<Color>> {
        let chain = std::iter::successors(self.ids.get(id), |&&gradient| self.ids.get(linked_id(gradient)?));
        let stop =
            chain.take(8).find_map(|gradient| gradient.children().take(16).find(|&node| tag(node) == Some("stop")));
        let Some(stop) = stop else { return Ok(None) };
        Ok(self.cascade.properties(stop)?.get("stop-color").and_then(|color| color.parse().ok()))
    }
}

/// A fill's colour for a thin line.
fn opaque_on(background: Color, fill: crate::Paint<'static>) -> crate::Paint<'static> {
    let crate::Paint::Solid(color) = fill else { return fill };
    let [red, green, blue, _] = color.to_array();
    Color::rgb(red, green, blue).shown_on(background)
}
