//! Inherited properties.

use std::rc::Rc;

use glam::DVec2;
use roxmltree::Node;

use super::{
    css::{self, Properties, UNDEFINED, Variables},
    lengths::{self, DEFAULT_FONT_SIZE, Ruler},
    tree::{Ids, referred_to, tag},
};
use crate::{Cap, Color, Join, io::clip::FillRule};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ink<'a> {
    None,
    /// The fill of a shape for which the file names none.
    Unstated,
    CurrentColor,
    Color(Color),
    /// A gradient or a pattern.
    Server(Node<'a, 'a>),
}

#[derive(Clone)]
pub(super) struct Style<'a> {
    pub variables: Variables,
    pub visible: bool,
    pub fill: Ink<'a>,
    pub stroke: Ink<'a>,
    /// The fill and stroke of the `use` round the element.
    pub context: [Ink<'a>; 2],
    /// What `currentColor` stands for, if the file says.
    pub color: Option<Color>,
    /// Whether the background is dark, and whether `light-dark()` gives its second colour.
    prefers_dark: bool,
    is_dark: bool,
    pub ruler: Ruler,
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    pub miter_limit: f64,
    pub dashes: Rc<[f64]>,
    pub dash_offset: f64,
    pub fill_rule: FillRule,
    pub clip_rule: FillRule,
    pub fill_opacity: f64,
    pub stroke_opacity: f64,
    /// The product over the element and its ancestors.
    pub opacity: f64,
    pub non_scaling: bool,
    /// At the start, in the middle and at the end.
    pub markers: [bool; 3],
}

impl Default for Style<'_> {
    fn default() -> Self {
        let viewport = DVec2::splat(100.0);
        Self {
            variables: Variables::default(),
            visible: true,
            fill: Ink::Unstated,
            stroke: Ink::None,
            context: [Ink::CurrentColor; 2],
            color: None,
            prefers_dark: false,
            is_dark: false,
            ruler: Ruler { viewport, font_size: DEFAULT_FONT_SIZE, root: (DEFAULT_FONT_SIZE, viewport) },
            width: 1.0,
            cap: Cap::Butt,
            join: Join::Miter,
            miter_limit: 4.0,
            dashes: Rc::new([]),
            dash_offset: 0.0,
            fill_rule: FillRule::NonZero,
            clip_rule: FillRule::NonZero,
            fill_opacity: 1.0,
            stroke_opacity: 1.0,
            opacity: 1.0,
            non_scaling: false,
            markers: [false; 3],
        }
    }
}

impl<'a> Style<'a> {
    /// What the root inherits.
    pub fn on(background: Color) -> Self {
        let prefers_dark = css::prefers_dark(background);
        Self { prefers_dark, is_dark: prefers_dark, ..Self::default() }
    }

    /// A child's style. Values that cannot be read change nothing, as in a browser.
    pub fn with(&self, properties: &Properties<'_>, ids: &Ids<'a>) -> Self {
        let mut style = Self {
            variables: properties.variables.clone(),
            opacity: self.opacity * properties.read("opacity", share).unwrap_or(1.0),
            non_scaling: match properties.get("vector-effect") {
                Some("inherit") => self.non_scaling,
                effect => effect == Some("non-scaling-stroke"),
            },
            is_dark: properties.read("color-scheme", |names| self.is_dark_under(names)).unwrap_or(self.is_dark),
            ..self.clone()
        };
        let font_size = properties.list.iter().rev().find_map(|(name, value)| self.font_size(name, value));
        style.ruler.font_size = font_size.unwrap_or(self.ruler.font_size);
        for (name, value) in &properties.list {
            match &**value {
                // A page round the file would have defined it, and meant it to show.
                UNDEFINED if *name == "stroke" && self.stroke == Ink::None => style.stroke = Ink::CurrentColor,
                UNDEFINED if *name == "fill" && self.fill == Ink::None => style.fill = Ink::CurrentColor,
                UNDEFINED | "inherit" | "unset" | "revert" => style.copy(name, self),
                "currentcolor" if *name == "color" => style.copy(name, self),
                "initial" => style.copy(name, &Self::default()),
                value => style.set(name, value, ids).unwrap_or(()),
            }
        }
        style
    }

    /// The background decides, unless the file allows only one scheme.
    fn is_dark_under(&self, schemes: &str) -> Option<bool> {
        match ["light", "dark"].map(|scheme| schemes.split_whitespace().any(|name| name == scheme)) {
            [false, false] => None,
            [light, dark] => Some(dark && (self.prefers_dark || !light)),
        }
    }

    /// The colour that `light-dark()` picks, or any other value as it is.
    pub fn in_scheme<'v>(&self, mut value: &'v str) -> &'v str {
        // A few levels are all that variables give, and each one takes a pass over the text.
        for _ in 0..8 {
            let Some(pair) = value.strip_prefix("light-dark(").and_then(|rest| rest.strip_suffix(')')) else { break };
            let mut depth: i32 = 0;
            let Some((light, dark)) = pair.split_once(|letter: char| {
                depth += i32::from(letter == '(') - i32::from(letter == ')');
                letter == ',' && depth == 0
            }) else {
                break;
            };
            value = if self.is_dark { dark } else { light }.trim();
        }
        value
    }

    fn font_size(&self, name: &str, value: &str) -> Option<f64> {
        const NAMES: [&str; 7] = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];
        let own = self.ruler.font_size;
        let size = |text: &str| match text {
            "inherit" => Some(own),
            "smaller" => Some(own / 1.2),
            "larger" => Some(own * 1.2),
            _ => match NAMES.iter().position(|&known| known == text) {
                Some(index) => Some([9.0, 10.0, 13.0, DEFAULT_FONT_SIZE, 18.0, 24.0, 32.0][index]),
                None => self.ruler.length(text, own).filter(|&size| size >= 0.0),
            },
        };
        match name {
            "font-size" => size(value),
            // A plain number there is the weight.
            "font" => value.split([' ', '/']).filter(|word| word.parse::<f64>().is_err()).find_map(size),
            _ => None,
        }
    }

    fn set(&mut self, name: &str, value: &str, ids: &Ids<'a>) -> Option<()> {
        let (ruler, diagonal) = (self.ruler, self.ruler.diagonal());
        match (name, value) {
            ("fill", _) => self.fill = self.ink(value, ids)?,
            ("stroke", _) => self.stroke = self.ink(value, ids)?,
            ("color", _) => self.color = Some(color(self.in_scheme(value))?),
            ("visibility", "visible" | "hidden" | "collapse") => self.visible = value == "visible",
            ("stroke-width", _) => self.width = ruler.length(value, diagonal).filter(|&width| width >= 0.0)?,
            ("fill-rule", _) => self.fill_rule = fill_rule(value)?,
            ("clip-rule", _) => self.clip_rule = fill_rule(value)?,
            ("fill-opacity", _) => self.fill_opacity = share(value)?,
            ("stroke-opacity", _) => self.stroke_opacity = share(value)?,
            ("stroke-linecap", "butt") => self.cap = Cap::Butt,
            ("stroke-linecap", "round") => self.cap = Cap::Round,
            ("stroke-linecap", "square") => self.cap = Cap::Square,
            ("stroke-linejoin", "miter" | "miter-clip" | "arcs") => self.join = Join::Miter,
            ("stroke-linejoin", "round") => self.join = Join::Round,
            ("stroke-linejoin", "bevel") => self.join = Join::Bevel,
            ("stroke-miterlimit", _) => self.miter_limit = value.parse().ok().filter(|&limit| limit >= 1.0)?,
            ("stroke-dashoffset", _) => self.dash_offset = ruler.length(value, diagonal)?,
            ("stroke-dasharray", "none") => self.dashes = Rc::new([]),
            ("stroke-dasharray", _) => {
                self.dashes = ruler.lengths(value, diagonal).filter(|all| all.iter().all(|&dash| dash >= 0.0))?.into();
            }
            _ => self.markers[marker_places(name)?].fill(value.starts_with("url")),
        }
        Some(())
    }

    fn copy(&mut self, name: &str, from: &Self) {
        match name {
            "fill" => self.fill = from.fill,
            "stroke" => self.stroke = from.stroke,
            "color" => self.color = from.color,
            "visibility" => self.visible = from.visible,
            "stroke-width" => self.width = from.width,
            "fill-rule" => self.fill_rule = from.fill_rule,
            "clip-rule" => self.clip_rule = from.clip_rule,
            "fill-opacity" => self.fill_opacity = from.fill_opacity,
            "stroke-opacity" => self.stroke_opacity = from.stroke_opacity,
            "stroke-linecap" => self.cap = from.cap,
            "stroke-linejoin" => self.join = from.join,
            "stroke-miterlimit" => self.miter_limit = from.miter_limit,
            "stroke-dashoffset" => self.dash_offset = from.dash_offset,
            "stroke-dasharray" => self.dashes = from.dashes.clone(),
            _ => marker_places(name).into_iter().flatten().for_each(|place| self.markers[place] = from.markers[place]),
        }
    }

    pub fn ink(&self, value: &str, ids: &Ids<'a>) -> Option<Ink<'a>> {
        if let Some((target, fallback)) = referred_to(value, ids) {
            return match (target, fallback) {
                (Some(server), _) if matches!(tag(server), Some("linearGradient" | "radialGradient" | "pattern")) => {
                    Some(Ink::Server(server))
                }
                (_, "") => Some(Ink::None),
                (_, fallback) => self.plain_ink(&fallback.to_ascii_lowercase()),
            };
        }
        self.plain_ink(value)
    }

    fn plain_ink(&self, value: &str) -> Option<Ink<'a>> {
        let value = self.in_scheme(value);
        Some(match value {
            "none" => Ink::None,
            "currentcolor" => Ink::CurrentColor,
            "context-fill" => self.context[0],
            "context-stroke" => self.context[1],
            _ => Ink::Color(color(value)?),
        })
    }
}

fn fill_rule(value: &str) -> Option<FillRule> {
    match value {
        "nonzero" => Some(FillRule::NonZero),
        "evenodd" => Some(FillRule::EvenOdd),
        _ => None,
    }
}

fn marker_places(name: &str) -> Option<std::ops::Range<usize>> {
    match name {
        "marker" => Some(0..3),
        "marker-start" => Some(0..1),
        "marker-mid" => Some(1..2),
        "marker-end" => Some(2..3),
        _ => None,
    }
}

/// Programs for print add a colour in another space after the plain one.
pub(super) fn color(value: &str) -> Option<Color> {
    ["icc-color(", "device-cmyk("]
        .iter()
        .find_map(|other| value.split_once(other))
        .map_or(value, |(plain, _)| plain)
        .parse()
        .ok()
}

/// A number or a percentage, from 0 to 1.
pub(super) fn share(value: &str) -> Option<f64> {
    Some(lengths::factor(value)?.clamp(0.0, 1.0))
}
