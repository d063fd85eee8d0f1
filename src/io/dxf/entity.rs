//! An entity as its block holds it.

use std::{collections::HashMap, sync::Arc};

use glam::{DAffine3, DVec2, DVec3};

use super::{
    clips::{self, Handle},
    extended::Extended,
    geometry,
    groups::{Position, Record},
    line_types::BY_LAYER,
    palette,
    strings::Decoder,
};
use crate::{Color, Curve, io::error::Result};

pub(super) struct Entity {
    pub body: Body,
    pub position: Position,
    pub layer: Arc<str>,
    /// What the layer was called before our writer had to rename it.
    pub true_layer: Option<Arc<str>>,
    pub name: Option<Arc<str>>,
    pub ink: Ink,
    pub color_number: Option<u8>,
    /// In capitals. `None` follows the layer.
    pub line_type: Option<Arc<str>>,
    pub line_type_scale: f64,
    /// In hundredths of a millimetre. -1 follows the layer, and -2 the block.
    pub line_weight: i64,
    pub has_width: bool,
    pub is_polyline: bool,
    /// A spline that is marked as closed, and not as periodic.
    pub is_contour: bool,
    pub is_on_paper: bool,
}

pub(super) enum Body {
    Curve(Curve),
    Insert(Box<Insert>),
    /// What it is counted as.
    Skipped(String),
    /// What is wrong at the entity's position.
    Damaged(String),
}

#[derive(Clone, Copy)]
pub(super) enum Ink {
    ByLayer,
    ByBlock,
    /// `None` contrasts with the background.
    Own(Option<Color>),
}

pub(super) struct Insert {
    pub block: Arc<str>,
    /// From the frame in which the array's spacing is measured.
    pub frame: DAffine3,
    pub scale: DVec3,
    pub counts: [usize; 2],
    pub spacing: DVec2,
    /// Its extension dictionary, which may lead to a clip.
    pub dictionary: Option<Handle>,
}

/// The letter case of a layer's name does not count, so each keeps the first in which it was seen.
#[derive(Default)]
pub(super) struct Spellings {
    by_capitals: HashMap<String, Arc<str>>,
    /// The first two that were taken for one.
    pub merged: Option<[Arc<str>; 2]>,
}

impl Spellings {
    pub fn of(&mut self, name: &str) -> Arc<str> {
        let first = self.by_capitals.entry(name.to_uppercase()).or_insert_with(|| name.into());
        if **first != *name && self.merged.is_none() {
            self.merged = Some([first.clone(), name.into()]);
        }
        first.clone()
    }
}

impl Entity {
    /// `vertices` are those that follow a POLYLINE.
    pub fn read(record: &Record<'_>, vertices: &[Record<'_>], decoder: Decoder, spellings: &mut Spellings) -> Self {
        let extended = Extended::read(record, decoder);
        let read = body(record, vertices, decoder, &extended).and_then(|body| match body {
            Body::Skipped(_) => Ok((body, Ink::ByLayer, record.position)),
            _ => Ok((body, ink(record)?, record.position)),
        });
        let (body, ink, position) = read.unwrap_or_else(|error| {
            (Body::Damaged(error.cause().to_string()), Ink::ByLayer, Position::of(&error).unwrap_or(record.position))
        });
        let is_polyline = record.kind.ends_with(b"POLYLINE");
        let mut widths = record.groups.iter().filter(|group| is_polyline && matches!(group.code, 40 | 41 | 43));
        Self {
            body,
            position,
            layer: spellings.of(&decoder.decode(record.text(8).filter(|name| !name.is_empty()).unwrap_or(b"0"))),
            true_layer: extended.layer,
            name: extended.name,
            ink,
            color_number: record.integer(62, 256).ok().and_then(|number| number.try_into().ok()),
            line_type: line_type(record, decoder),
            line_type_scale: record.number(48, 1.0).unwrap_or(1.0),
            line_weight: record.integer(370, -1).unwrap_or(-1),
            has_width: widths.any(|width| width.number().is_ok_and(|width| width != 0.0)),
            is_polyline,
            is_contour: record.kind == b"SPLINE" && record.integer(70, 0).is_ok_and(|flags| flags & 3 == 1),
            is_on_paper: record.integer(67, 0).is_ok_and(|space| space == 1),
        }
    }
}

fn body(record: &Record<'_>, vertices: &[Record<'_>], decoder: Decoder, extended: &Extended) -> Result<Body> {
    const MESH: i64 = 16 | 64;
    let skipped = |kind: &str| Ok(Body::Skipped(kind.into()));
    let curve = match record.kind {
        _ if record.integer(60, 0)? == 1 => return skipped("invisible entities"),
        b"LINE" => geometry::line(record),
        b"ARC" | b"CIRCLE" => geometry::arc(record, extended),
        b"ELLIPSE" => geometry::ellipse(record, extended),
        b"SPLINE" => geometry::spline(record, extended),
        // CAD programs draw the spline that a helix holds, and keep its axis and turns only for editing.
        b"HELIX" => match geometry::spline(&record.before_subclass(b"AcDbHelix"), extended)? {
            None => return skipped("helices without a spline"),
            spline => Ok(spline),
        },
        b"LWPOLYLINE" => geometry::light_polyline(record),
        b"POLYLINE" if record.integer(70, 0)? & MESH != 0 => return skipped("meshes"),
        b"POLYLINE" => geometry::polyline(record, vertices),
        b"INSERT" => return Ok(Body::Insert(Box::new(insert(record, decoder)?))),
        other => return skipped(&String::from_utf8_lossy(&other[..other.len().min(40)])),
    };
    curve?.map_or_else(|| skipped("entities without a size"), |curve| Ok(Body::Curve(curve)))
}

fn insert(record: &Record<'_>, decoder: Decoder) -> Result<Insert> {
    let turn = DAffine3::from_rotation_z(record.number(50, 0.0)?.to_radians());
    let spacing = DVec2::new(record.number(44, 0.0)?, record.number(45, 0.0)?);
    // Copies without a spacing lie on one another.
    let count =
        |code: i32, step: f64| record.integer(code, 1).map(|count| if step == 0.0 { 1 } else { count.max(1) as usize });
    let scale = |code: i32| record.number(code, 1.0).map(|factor| if factor == 0.0 { 1.0 } else { factor });
    Ok(Insert {
        block: decoder.decode(record.text(2).unwrap_or(b"")).into(),
        frame: geometry::plane(record)? * DAffine3::from_translation(record.point(10)?) * turn,
        scale: DVec3::new(scale(41)?, scale(42)?, scale(43)?),
        counts: [count(70, spacing.x)?, count(71, spacing.y)?],
        spacing,
        dictionary: record.text(360).and_then(clips::handle),
    })
}

/// Of an entity or a layer. A layer that is switched off has a negative colour number.
pub(super) fn ink(record: &Record<'_>) -> Result<Ink> {
    let color = match (record.integer(420, -1)?, record.integer(62, 256)?.saturating_abs()) {
        (-1, 0) => return Ok(Ink::ByBlock),
        (-1, 256) => return Ok(Ink::ByLayer),
        (-1, index) => palette::color(index),
        (rgb, _) => Some(Color::rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)),
    };
    let transparency = record.integer(440, 0)?;
    let alpha = if transparency >> 24 == 2 { transparency as u8 } else { 255 };
    Ok(Ink::Own(color.map(Color::to_array).map(|[red, green, blue, _]| Color::rgba(red, green, blue, alpha))))
}

/// Of an entity or a layer.
pub(super) fn line_type(record: &Record<'_>, decoder: Decoder) -> Option<Arc<str>> {
    let name = record.text(6).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case(BY_LAYER.as_bytes()))?;
    Some(decoder.decode(name).to_uppercase().into())
}
