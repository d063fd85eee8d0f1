//! A drawing's header, layers, blocks and entities.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use glam::DVec3;

use super::{
    clips::Clips,
    entity::{self, Entity, Ink, Spellings},
    groups::{Record, Records},
    line_types::LineType,
    strings::{self, Decoder},
};
use crate::io::{
    error::{Result, malformed},
    source::NumberedColor,
    units::Unit,
};

/// Layers, line types and blocks go by their names in capitals.
#[derive(Default)]
pub(super) struct Drawing {
    decoder: Decoder,
    pub units: Option<&'static str>,
    pub layers: HashMap<String, Layer>,
    pub line_types: HashMap<String, LineType>,
    /// `$LTSCALE`, if it is given.
    pub line_type_scale: Option<f64>,
    pub spellings: Spellings,
    pub blocks: HashMap<String, Block>,
    pub entities: Vec<Entity>,
    /// The block that is being read.
    open_block: Option<String>,
    /// Faults outside entities.
    pub damaged_settings: usize,
    pub clips: Clips,
    pub unread: BTreeSet<&'static str>,
}

#[derive(Clone)]
pub(super) struct Layer {
    pub name: Arc<str>,
    pub color: NumberedColor,
    /// In capitals.
    pub line_type: Option<Arc<str>>,
    pub line_weight: i64,
    pub off: bool,
    pub frozen: bool,
}

pub(super) struct Block {
    pub base: DVec3,
    pub is_external: bool,
    pub entities: Vec<Entity>,
}

/// A section lasts until the next one starts, since exporters double ENDSEC, misplace it or leave
/// it out. It counts only as a sign that the file is whole.
pub(super) fn read(mut records: Records<'_>, is_unicode: bool, mut meter: impl FnMut(usize)) -> Result<Drawing> {
    let mut drawing = Drawing::default();
    drawing.decoder.unicode = is_unicode;
    let (mut section, mut has_entities, mut has_ended): (Option<&[u8]>, bool, bool) = (None, false, true);
    let mut next = records.read()?;
    while let Some(record) = next {
        meter(records.offset());
        next = records.read()?;
        let mut vertices: Vec<Record<'_>> = Vec::new();
        while let Some(vertex) = next.take_if(|next| record.kind == b"POLYLINE" && next.kind == b"VERTEX") {
            vertices.push(vertex);
            next = records.read()?;
        }
        if record.kind == b"SECTION" {
            section = Some(record.text(2).unwrap_or(b""));
        }
        let section = section.ok_or_else(|| record.position.place(malformed("a SECTION should start here")))?;
        (has_entities, has_ended) = (has_entities || section == b"ENTITIES", record.kind == b"ENDSEC");
        let outcome = drawing.add(section, &record, &vertices);
        drawing.damaged_settings += usize::from(outcome.is_err());
    }
    drawing.damaged_settings += drawing.clips.finish();
    match (has_ended || records.met_eof, has_entities) {
        (false, _) => Err(records.position().place(malformed("the file ends too soon: a section has no ENDSEC"))),
        (_, false) => Err(records.position().place(malformed("the file ends without an ENTITIES section"))),
        _ => Ok(drawing),
    }
}

impl Drawing {
    fn add(&mut self, section: &[u8], record: &Record<'_>, vertices: &[Record<'_>]) -> Result<()> {
        let decoder = self.decoder;
        let name = || decoder.decode(record.text(2).unwrap_or(b""));
        if matches!((section, record.kind), (b"ENTITIES" | b"BLOCKS", _) | (b"TABLES", b"LAYER")) {
            self.unread.extend(unread_properties(record));
        }
        match (section, record.kind) {
            (b"OBJECTS", b"SPATIAL_FILTER") => self.clips.add_filter(record)?,
            (b"OBJECTS", b"XRECORD") => self.clips.add_xrecord(record)?,
            (b"OBJECTS", b"DICTIONARY") => self.clips.add_dictionary(record),
            (b"HEADER", _) => self.header(record)?,
            (b"TABLES", b"LAYER") => {
                let layer = layer(record, self.spellings.of(&name()), decoder)?;
                self.layers.insert(name().to_uppercase(), layer);
            }
            (b"TABLES", b"LTYPE") => {
                self.line_types.insert(name().to_uppercase(), LineType::read(record, &name())?);
            }
            (b"BLOCKS", b"BLOCK") => {
                self.open_block = None;
                let (base, is_external) = (record.point(10)?, record.integer(70, 0)? & 4 != 0);
                self.blocks.insert(name().to_uppercase(), Block { base, is_external, entities: Vec::new() });
                self.open_block = Some(name().to_uppercase());
            }
            (_, b"ENDBLK") => self.open_block = None,
            (_, b"SECTION" | b"ENDSEC" | b"SEQEND") => {}
            (b"ENTITIES", _) => self.entities.push(Entity::read(record, vertices, decoder, &mut self.spellings)),
            (b"BLOCKS", _) => {
                if let Some(block) = self.open_block.as_ref().and_then(|name| self.blocks.get_mut(name)) {
                    block.entities.push(Entity::read(record, vertices, decoder, &mut self.spellings));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn header(&mut self, record: &Record<'_>) -> Result<()> {
        let mut units = None;
        for [name, value] in record.groups.array_windows().filter(|[name, _]| name.code == 9) {
            match name.bytes().trim_ascii() {
                b"$ACADVER" => self.decoder.unicode |= value.bytes().trim_ascii() >= &b"AC1021"[..],
                b"$DWGCODEPAGE" => self.decoder.code_page = strings::code_page(value.bytes().trim_ascii()),
                b"$LTSCALE" => self.line_type_scale = value.number().ok(),
                b"$INSUNITS" => units = Some(value),
                _ => {}
            }
        }
        if let Some(units) = units {
            self.units = Unit::from_dxf(units.number()? as i64).map(Unit::symbol);
        }
        Ok(())
    }
}

fn unread_properties(record: &Record<'_>) -> impl Iterator<Item = &'static str> {
    // Every drawing with dimensions has this layer, which is never plotted.
    let is_users_layer =
        record.kind == b"LAYER" && !record.text(2).is_some_and(|name| name.eq_ignore_ascii_case(b"defpoints"));
    let found = [
        (record.number(39, 0.0).is_ok_and(|thickness| thickness != 0.0), "thicknesses"),
        (
            is_users_layer && record.integer(290, 1).is_ok_and(|plots| plots == 0),
            "marks on layers that are not plotted",
        ),
    ];
    found.into_iter().filter_map(|(is_there, kind)| is_there.then_some(kind))
}

fn layer(record: &Record<'_>, name: Arc<str>, decoder: Decoder) -> Result<Layer> {
    let number = record.integer(62, 7)?;
    Ok(Layer {
        name,
        color: NumberedColor {
            number: Some(number.saturating_abs()).filter(|number| (1..=255).contains(number)).unwrap_or(7),
            color: if let Ink::Own(color) = entity::ink(record)? { color } else { None },
        },
        line_type: entity::line_type(record, decoder),
        line_weight: record.integer(370, -1).unwrap_or(-1),
        off: number < 0,
        frozen: record.integer(70, 0)? & 1 != 0,
    })
}
