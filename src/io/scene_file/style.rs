//! A curve's `style`, both ways.

use std::{
    fmt::Display,
    io::{self, Write},
    str::FromStr,
};

use serde::{Deserialize, Deserializer, de};

use super::syntax::OneOrMore;
use crate::{
    Arrows, Cap, Color, Join, Paint, Stroke, Units,
    io::{
        error::{Result, malformed},
        text::{write_number, write_numbers},
    },
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Style {
    color: Option<OneOrMore<String>>,
    opacity: Option<f32>,
    width: Option<OneOrMore<f32>>,
    units: Option<Named<Units>>,
    cap: Option<Named<Cap>>,
    join: Option<Named<Join>>,
    miter_limit: Option<f32>,
    dash: Option<OneOrMore<f32>>,
    dash_offset: Option<f32>,
    world_dashes: Option<bool>,
    arrow: Option<Named<Arrows>>,
    arrow_size: Option<f32>,
    arrow_inset: Option<f32>,
    crosses: Option<f32>,
}

/// A value that the file gives by name.
struct Named<T>(T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}

impl Style {
    pub fn into_stroke(self) -> Result<Stroke> {
        fn set<T>(stroke: Stroke, value: Option<T>, setter: impl FnOnce(Stroke, T) -> Stroke) -> Stroke {
            match value {
                Some(value) => setter(stroke, value),
                None => stroke,
            }
        }
        let mut stroke = self.crosses.map_or_else(Stroke::default, Stroke::crosses);
        stroke = match self.color.as_ref().map(|names| names.0.as_slice()) {
            None => stroke,
            Some([]) => return Err(malformed("the list of colors is empty")),
            Some([name]) if name == "direction" => stroke.with_paint(Paint::Direction),
            Some([name]) => stroke.with_color(name.parse::<Color>()?),
            Some(names) => {
                let colors: Vec<Color> = names.iter().map(|name| name.parse()).collect::<Result<_>>()?;
                stroke.with_paint(Paint::Gradient(&colors))
            }
        };
        if self.width.as_ref().is_some_and(|widths| widths.0.is_empty()) {
            return Err(malformed("the list of widths is empty"));
        }
        stroke = set(stroke, self.opacity, Stroke::with_opacity);
        stroke = set(stroke, self.width, |stroke, widths| stroke.with_widths(&widths.0));
        stroke = set(stroke, self.units.map(|named| named.0), Stroke::with_units);
        stroke = set(stroke, self.cap.map(|named| named.0), Stroke::with_cap);
        stroke = set(stroke, self.join.map(|named| named.0), Stroke::with_join);
        stroke = set(stroke, self.miter_limit, Stroke::with_miter_limit);
        stroke = set(stroke, self.dash, |stroke, lengths| stroke.with_dashes(&lengths.0));
        stroke = set(stroke, self.dash_offset, Stroke::with_dash_offset);
        stroke = set(stroke, self.world_dashes, Stroke::with_world_dashes);
        stroke = set(stroke, self.arrow.map(|named| named.0), Stroke::with_arrows);
        stroke = set(stroke, self.arrow_size, Stroke::with_arrow_size);
        stroke = set(stroke, self.arrow_inset, Stroke::with_arrow_inset);
        stroke.validate()?;
        Ok(stroke)
    }
}

/// Writes the field `style` with what differs from the default, if anything does.
pub(super) fn write(out: &mut impl Write, stroke: &Stroke) -> io::Result<()> {
    let plain = Stroke::default();
    let mut any = false;
    let mut key = |out: &mut dyn Write, name: &str| {
        write!(out, "{}\"{name}\": ", if std::mem::replace(&mut any, true) { ", " } else { ", \"style\": {" })
    };
    if stroke.paint() != Paint::Automatic {
        key(out, "color")?;
    }
    match stroke.paint() {
        Paint::Automatic => {}
        Paint::Solid(color) => write!(out, "\"{color}\"")?,
        Paint::Direction => write!(out, "\"direction\"")?,
        Paint::Gradient(colors) => write!(out, "{:?}", colors.iter().map(Color::to_string).collect::<Vec<_>>())?,
    }
    let tapers = stroke.widths().len() > 1;
    let has_arrow_size = *stroke != plain && stroke.clone().with_arrow_size(stroke.arrow_size()) == *stroke;
    let numbers = [
        ("width", stroke.width(), !tapers && stroke.width() != plain.width()),
        ("opacity", stroke.opacity(), stroke.opacity() != plain.opacity()),
        ("miter_limit", stroke.miter_limit(), stroke.miter_limit() != plain.miter_limit()),
        ("dash_offset", stroke.dash_offset(), stroke.dash_offset() != 0.0),
        ("arrow_size", stroke.arrow_size(), has_arrow_size),
        ("arrow_inset", stroke.arrow_inset(), stroke.arrow_inset() != 0.0),
        ("crosses", stroke.cross_size().unwrap_or(0.0), stroke.cross_size().is_some()),
    ];
    for (name, value, _) in numbers.into_iter().filter(|&(.., differs)| differs) {
        key(out, name)?;
        write_number(out, value)?;
    }
    let lists = [("width", stroke.widths(), tapers), ("dash", stroke.dashes(), !stroke.dashes().is_empty())];
    for (name, values, _) in lists.into_iter().filter(|&(.., differs)| differs) {
        key(out, name)?;
        out.write_all(b"[")?;
        write_numbers(out, values, ", ")?;
        out.write_all(b"]")?;
    }
    if stroke.has_world_dashes() {
        key(out, "world_dashes")?;
        out.write_all(b"true")?;
    }
    let names: [(&str, &dyn Display, bool); 4] = [
        ("units", &stroke.units(), stroke.units() != plain.units()),
        ("cap", &stroke.cap(), stroke.cap() != plain.cap()),
        ("join", &stroke.join(), stroke.join() != plain.join()),
        ("arrow", &stroke.arrows(), stroke.arrows() != plain.arrows()),
    ];
    for (name, value, _) in names.into_iter().filter(|&(.., differs)| differs) {
        key(out, name)?;
        write!(out, "\"{value}\"")?;
    }
    if any { out.write_all(b"}") } else { Ok(()) }
}
