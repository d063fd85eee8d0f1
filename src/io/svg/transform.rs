//! An element's own transform, in the attribute's syntax or in CSS's.

use cssparser::{ParseError, Parser};
use glam::{DAffine2, DMat4, DVec2, DVec3, Vec4Swizzles};

use super::{
    css::{Parsed, Properties},
    lengths::{Ruler, next_angle, next_factor},
    path::{self, Subpath},
};
use crate::io::Document;

/// In the order in which they multiply.
const PROPERTIES: [&str; 4] = ["translate", "rotate", "scale", "transform"];

pub(super) fn of(
    properties: &Properties<'_>,
    outlines: &[Subpath],
    ruler: &Ruler,
    document: &mut Document,
) -> DAffine2 {
    let mut given = PROPERTIES.into_iter().filter(|name| properties.get(name).is_some()).peekable();
    if given.peek().is_none() {
        return DAffine2::IDENTITY;
    }
    let own_box = properties.get("transform-box").is_some_and(|name| name != "view-box");
    let bounds = if own_box { path::bounds(outlines) } else { None };
    document.skip("transform boxes of groups", usize::from(own_box && bounds.is_none()));
    let [corner, opposite] = bounds.unwrap_or([DVec2::ZERO, ruler.viewport]);
    let frame = Frame { ruler, size: opposite - corner };
    let mut whole = DAffine2::IDENTITY;
    for name in given {
        match properties.read(name, |text| frame.property(name, text)) {
            Some(part) => whole *= part,
            None => document.skip("unreadable transforms", 1),
        }
    }
    let origin = corner + properties.read("transform-origin", |text| frame.origin(text)).unwrap_or_default();
    DAffine2::from_translation(origin) * whole * DAffine2::from_translation(-origin)
}

struct Frame<'a> {
    ruler: &'a Ruler,
    /// What percentages refer to.
    size: DVec2,
}

impl Frame<'_> {
    fn property(&self, name: &str, text: &str) -> Option<DAffine2> {
        if ["none", "initial", "unset"].iter().any(|word| word.eq_ignore_ascii_case(text)) {
            return Some(DAffine2::IDENTITY);
        } else if name == "transform"
            && let Ok(svgtypes::Transform { a, b, c, d, e, f }) = text.parse()
        {
            return Some(DAffine2::from_cols_array(&[a, b, c, d, e, f]));
        }
        let matrix: Parsed<DMat4> = Parser::new(text).parse_entirely(|input| match name {
            "transform" => self.list(input),
            _ => self.function(name, input),
        });
        // Without a perspective, depth is simply dropped.
        matrix.ok().map(|matrix| DAffine2::from_cols(matrix.x_axis.xy(), matrix.y_axis.xy(), matrix.w_axis.xy()))
    }

    fn list(&self, input: &mut Parser<'_>) -> Parsed<DMat4> {
        let mut whole = DMat4::IDENTITY;
        while !input.is_exhausted() {
            let name = input.expect_function()?.to_ascii_lowercase();
            whole *= input.parse_nested_block(|input| self.function(&name, input))?;
            input.try_parse(Parser::expect_comma).ok();
        }
        Ok(whole)
    }

    fn function(&self, name: &str, input: &mut Parser<'_>) -> Parsed<DMat4> {
        let mut values: Vec<f64> = Vec::new();
        while !input.is_exhausted() {
            values.push(match (name, values.len()) {
                ("translatey", _) | ("translate" | "translate3d", 1) | ("rotate", 2) => {
                    self.ruler.next_length(input, self.size.y)
                }
                ("rotate", 1) => self.ruler.next_length(input, self.size.x),
                ("rotate3d", ..3) => next_factor(input),
                _ if name.starts_with("translate") => self.ruler.next_length(input, self.size.x),
                _ if name.starts_with("rotate") || name.starts_with("skew") => next_angle(input),
                _ => next_factor(input),
            }?);
            input.try_parse(Parser::expect_comma).ok();
        }
        let shift = |x: f64, y: f64, z: f64| DMat4::from_translation(DVec3::new(x, y, z));
        let scale = |x: f64, y: f64, z: f64| DMat4::from_scale(DVec3::new(x, y, z));
        let flat = |[a, b, c, d, e, f]: [f64; 6]| {
            DMat4::from_cols_array(&[a, b, 0., 0., c, d, 0., 0., 0., 0., 1., 0., e, f, 0., 1.])
        };
        Ok(match (name, values.as_slice()) {
            ("translate" | "translatex", &[x]) => shift(x, 0.0, 0.0),
            ("translatey", &[y]) => shift(0.0, y, 0.0),
            ("translatez", &[z]) => shift(0.0, 0.0, z),
            ("translate", &[x, y]) => shift(x, y, 0.0),
            ("translate" | "translate3d", &[x, y, z]) => shift(x, y, z),
            ("scale", &[both]) => scale(both, both, 1.0),
            ("scalex", &[x]) => scale(x, 1.0, 1.0),
            ("scaley", &[y]) => scale(1.0, y, 1.0),
            ("scalez", &[z]) => scale(1.0, 1.0, z),
            ("scale", &[x, y]) => scale(x, y, 1.0),
            ("scale" | "scale3d", &[x, y, z]) => scale(x, y, z),
            ("rotate" | "rotatez", &[angle]) => DMat4::from_rotation_z(angle),
            ("rotate", &[angle, x, y]) => shift(x, y, 0.0) * DMat4::from_rotation_z(angle) * shift(-x, -y, 0.0),
            ("rotatex", &[angle]) => DMat4::from_rotation_x(angle),
            ("rotatey", &[angle]) => DMat4::from_rotation_y(angle),
            ("rotate3d", &[x, y, z, angle]) => {
                DVec3::new(x, y, z).try_normalize().map_or(DMat4::IDENTITY, |axis| DMat4::from_axis_angle(axis, angle))
            }
            ("skew" | "skewx", &[x]) => flat([1.0, 0.0, x.tan(), 1.0, 0.0, 0.0]),
            ("skewy", &[y]) => flat([1.0, y.tan(), 0.0, 1.0, 0.0, 0.0]),
            ("skew", &[x, y]) => flat([1.0, y.tan(), x.tan(), 1.0, 0.0, 0.0]),
            ("matrix", &[a, b, c, d, e, f]) => flat([a, b, c, d, e, f]),
            ("matrix3d", all @ &[_, _, _, 0.0, _, _, _, 0.0, _, _, _, _, _, _, _, 1.0]) => DMat4::from_cols_slice(all),
            _ => return Err(ParseError::unexpected_token()),
        })
    }

    /// From the corner of the box.
    fn origin(&self, text: &str) -> Option<DVec2> {
        let mut input = Parser::new(text);
        let mut parts: [&str; 2] = std::array::from_fn(|_| {
            let start = input.position();
            let is_given = input.next().is_ok();
            input.skip_whitespace();
            if is_given { input.slice_from(start).trim() } else { "center" }
        });
        if matches!(parts, ["top" | "bottom", _] | [_, "left" | "right"]) {
            parts.reverse();
        }
        let offset = |axis: usize| match parts[axis] {
            "left" | "top" => Some(0.0),
            "center" => Some(self.size[axis] / 2.0),
            "right" | "bottom" => Some(self.size[axis]),
            length => self.ruler.length(length, self.size[axis]),
        };
        Some(DVec2::new(offset(0)?, offset(1)?))
    }
}
