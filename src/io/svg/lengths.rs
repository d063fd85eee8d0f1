//! Lengths and angles, with CSS's units and `calc()`.

use cssparser::{ParseError, Parser, Token};
use glam::DVec2;
use roxmltree::Node;

use super::{css::Parsed, tree::attribute};
use crate::io::text;

pub(super) const DEFAULT_FONT_SIZE: f64 = 16.0;

/// What relative lengths refer to.
#[derive(Clone, Copy)]
pub(super) struct Ruler {
    pub viewport: DVec2,
    pub font_size: f64,
    /// The root element's font size and viewport, for `rem` and `vw`.
    pub root: (f64, DVec2),
}

impl Ruler {
    /// A length in user units, with percentages of `whole`.
    pub fn length(&self, text: &str, whole: f64) -> Option<f64> {
        // Old editors write `10.px`, which CSS does not allow.
        let plain = text::number(text.trim().strip_suffix("px").unwrap_or(text.trim()));
        plain.or_else(|| Parser::new(text).parse_entirely(|input| self.next_length(input, whole)).ok())
    }

    /// Lengths between spaces or commas.
    pub fn lengths(&self, text: &str, whole: f64) -> Option<Vec<f64>> {
        let (mut input, mut lengths) = (Parser::new(text), Vec::new());
        while !input.is_exhausted() {
            lengths.push(self.next_length(&mut input, whole).ok()?);
            input.try_parse(Parser::expect_comma).ok();
        }
        Some(lengths)
    }

    pub fn next_length(&self, input: &mut Parser<'_>, whole: f64) -> Parsed<f64> {
        let (root_font_size, window) = self.root;
        quantity(input, &|unit| {
            Some(match unit {
                "" | "px" => 1.0,
                "%" => whole / 100.0,
                "em" => self.font_size,
                "ex" | "ch" => self.font_size / 2.0,
                "rem" => root_font_size,
                "in" => 96.0,
                "cm" => 96.0 / 2.54,
                "mm" => 96.0 / 25.4,
                "q" => 24.0 / 25.4,
                "pt" => 96.0 / 72.0,
                "pc" => 16.0,
                "vw" => window.x / 100.0,
                "vh" => window.y / 100.0,
                "vmin" => window.min_element() / 100.0,
                "vmax" => window.max_element() / 100.0,
                _ => return None,
            })
        })
    }

    /// The whole for lengths that run along neither axis.
    pub fn diagonal(&self) -> f64 {
        self.viewport.length() / std::f64::consts::SQRT_2
    }

    pub fn pair(&self, node: Node<'_, '_>, x: &str, y: &str) -> [Option<f64>; 2] {
        [(x, self.viewport.x), (y, self.viewport.y)].map(|(name, whole)| self.length(attribute(node, name)?, whole))
    }

    pub fn point(&self, node: Node<'_, '_>, x: &str, y: &str) -> DVec2 {
        self.pair(node, x, y).map(|value| value.unwrap_or(0.0)).into()
    }
}

/// A number, or a percentage of 1.
pub(super) fn next_factor(input: &mut Parser<'_>) -> Parsed<f64> {
    quantity(input, &|unit| match unit {
        "" => Some(1.0),
        "%" => Some(0.01),
        _ => None,
    })
}

pub(super) fn factor(text: &str) -> Option<f64> {
    text::number(text).or_else(|| Parser::new(text).parse_entirely(next_factor).ok())
}

/// In radians.
pub(super) fn next_angle(input: &mut Parser<'_>) -> Parsed<f64> {
    // In `calc(2 * 45deg)` a plain number must stay as it is, so the sum is in degrees.
    let degrees = quantity(input, &|unit| match unit {
        "" | "deg" => Some(1.0),
        "grad" => Some(0.9),
        "rad" => Some(1f64.to_degrees()),
        "turn" => Some(360.0),
        _ => None,
    });
    degrees.map(f64::to_radians)
}

/// What a unit in small letters is worth.
type Units<'a> = &'a dyn Fn(&str) -> Option<f64>;

fn quantity(input: &mut Parser<'_>, units: Units<'_>) -> Parsed<f64> {
    input.skip_whitespace();
    let (start, token) = (input.position(), input.next()?.clone());
    // The token holds only an f32.
    let number = |unit: &str| {
        let written = input.slice_from(start);
        Some(text::number(written.get(..written.len().checked_sub(unit.len())?)?)? * units(&unit.to_ascii_lowercase())?)
    };
    let value: Option<f64> = match &token {
        Token::Number { .. } => number(""),
        Token::Percentage { .. } => number("%"),
        Token::Dimension { unit, .. } => number(unit),
        Token::ParenthesisBlock => Some(input.parse_nested_block(|input| sum(input, units))?),
        Token::Function(name) => {
            let arguments = input.parse_nested_block(|input| input.parse_comma_separated(|input| sum(input, units)))?;
            match (&*name.to_ascii_lowercase(), arguments.as_slice()) {
                ("calc", &[value]) => Some(value),
                ("min", all) => all.iter().copied().reduce(f64::min),
                ("max", all) => all.iter().copied().reduce(f64::max),
                ("clamp", &[least, value, most]) => Some(value.min(most).max(least)),
                _ => None,
            }
        }
        _ => None,
    };
    value.filter(|value| value.is_finite()).ok_or_else(ParseError::unexpected_token)
}

fn sum(input: &mut Parser<'_>, units: Units<'_>) -> Parsed<f64> {
    let (mut total, mut product): (f64, f64) = (0.0, quantity(input, units)?);
    while !input.is_exhausted() {
        let (operator, value) = (input.next()?.clone(), quantity(input, units)?);
        (total, product) = match operator {
            Token::Delim('*') => (total, product * value),
            Token::Delim('/') => (total, product / value),
            Token::Delim('+') => (total + product, value),
            Token::Delim('-') => (total + product, -value),
            _ => return Err(ParseError::unexpected_token()),
        };
    }
    Ok(total + product)
}
