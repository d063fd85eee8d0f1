//! Writing a stroke as attributes.

use std::{
    collections::BTreeMap,
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Write},
};

use crate::{
    Cap, Color, Join, Stroke, Units,
    io::text::{write_number, write_numbers},
};

/// Writes strokes, and at last the style sheet that they need.
///
/// Many programs ignore `vector-effect`, and would take 1.5 px for 1.5 m. So the attributes are in user units,
/// and only a browser, which reads `@supports`, finds the lengths in pixels.
pub(super) struct Strokes {
    /// The user units that a pixel stands for.
    pixel: f64,
    /// The declarations of each class.
    classes: BTreeMap<u64, Vec<u8>>,
}

impl Strokes {
    pub fn new(pixel: f64) -> Self {
        Self { pixel, classes: BTreeMap::new() }
    }

    pub fn write(&mut self, out: &mut impl Write, stroke: &Stroke) -> io::Result<()> {
        let color = stroke.first_color();
        match color {
            Some(color) => write!(out, " stroke=\"{}\"", color.opaque())?,
            None => out.write_all(b" stroke=\"currentColor\"")?,
        }
        let scaled = |units: Units, length: f32| match units {
            Units::World => length,
            _ => (f64::from(length) * self.pixel) as f32,
        };
        let numbers = [
            ("width", scaled(stroke.units(), stroke.width()), 1.0),
            ("opacity", stroke.opacity() * color.map_or(1.0, Color::alpha), 1.0),
            ("miterlimit", stroke.miter_limit(), 4.0),
            ("dashoffset", scaled(stroke.length_units(), stroke.dash_offset()), 0.0),
        ];
        for (name, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
            write!(out, " stroke-{name}=\"")?;
            write_number(out, value)?;
            out.write_all(b"\"")?;
        }
        if !stroke.dashes().is_empty() {
            let dashes: Vec<f32> = stroke.dashes().iter().map(|&dash| scaled(stroke.length_units(), dash)).collect();
            out.write_all(b" stroke-dasharray=\"")?;
            write_numbers(out, &dashes, " ")?;
            out.write_all(b"\"")?;
        }
        let keywords = [
            (stroke.cap() == Cap::Round, " stroke-linecap=\"round\""),
            (stroke.cap() == Cap::Square, " stroke-linecap=\"square\""),
            (stroke.join() == Join::Round, " stroke-linejoin=\"round\""),
            (stroke.join() == Join::Bevel, " stroke-linejoin=\"bevel\""),
        ];
        for (_, attribute) in keywords.into_iter().filter(|(holds, _)| *holds) {
            out.write_all(attribute.as_bytes())?;
        }
        // A stroke that does not scale has its dashes in pixels too.
        if stroke.length_units() == Units::Pixels {
            write!(out, " class=\"px{:x}\"", self.class_of(stroke)?)?;
        }
        Ok(())
    }

    /// The number comes from the declarations, so that two pictures in one web page cannot disagree on it.
    fn class_of(&mut self, stroke: &Stroke) -> io::Result<u64> {
        let mut declarations: Vec<u8> = b"stroke-width:".into();
        write_number(&mut declarations, stroke.width())?;
        if !stroke.dashes().is_empty() {
            declarations.extend(b";stroke-dasharray:");
            write_numbers(&mut declarations, stroke.dashes(), " ")?;
            declarations.extend(b";stroke-dashoffset:");
            write_number(&mut declarations, stroke.dash_offset())?;
        }
        let mut hasher = DefaultHasher::new();
        declarations.hash(&mut hasher);
        let mut class = hasher.finish() >> 32;
        while *self.classes.entry(class).or_insert_with(|| declarations.clone()) != declarations {
            class += 1;
        }
        Ok(class)
    }

    pub fn write_sheet(&self, out: &mut impl Write) -> io::Result<()> {
        if self.classes.is_empty() {
            return Ok(());
        }
        writeln!(out, "<style>@supports (vector-effect:non-scaling-stroke) {{")?;
        for (class, declarations) in &self.classes {
            write!(out, ".px{class:x} {{vector-effect:non-scaling-stroke;")?;
            out.write_all(declarations)?;
            writeln!(out, "}}")?;
        }
        writeln!(out, "}}</style>")
    }
}
