//! DXF, read from its group codes: the model space's curves, with blocks expanded.

mod entity;
mod expand;
mod geometry;
mod groups;
mod palette;
mod skeleton;
mod strings;
mod write;

use std::collections::HashMap;

use glam::DVec3;

pub(super) use self::write::write;
use self::{
    entity::{Entity, Ink},
    groups::{BINARY_MARK, Record, Records},
    strings::Decoder,
};
use super::{
    Document, ReadOptions,
    error::{Result, malformed},
    text,
    units::Unit,
};
use crate::Color;

/// Marks our own extended data.
const APPLICATION: &str = "SPLINECAST";

/// Layers and blocks go by their names in capitals.
#[derive(Default)]
struct Drawing {
    decoder: Decoder,
    units: Option<&'static str>,
    layers: HashMap<String, Layer>,
    spellings: entity::Spellings,
    blocks: HashMap<String, Block>,
    entities: Vec<Entity>,
}

#[derive(Clone, Copy, Default)]
struct Layer {
    color: Option<Color>,
    dashed: bool,
    off: bool,
    frozen: bool,
}

struct Block {
    base: DVec3,
    is_external: bool,
    entities: Vec<Entity>,
}

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut drawing = Drawing::default();
    // A text editor may have saved it.
    let is_unicode = encoding_rs::Encoding::for_bom(file).is_some() || text::unmarked_utf16(file).is_some();
    let resaved = (is_unicode && !file.starts_with(BINARY_MARK)).then(|| text::decode(file));
    drawing.decoder.unicode = resaved.is_some();
    let file = resaved.as_ref().map_or(file, |text| text.as_bytes());
    let (mut records, mut meter) = (Records::new(file), options.meter(file.len()));
    let mut has_entities = false;
    while let Some(section) = records.read()? {
        if section.kind != b"SECTION" {
            return Err(section.position.place(malformed("a SECTION should start here")));
        }
        let name = section.text(2).unwrap_or(b"");
        has_entities |= name == b"ENTITIES";
        if name == b"HEADER" {
            drawing.header(&section)?;
        }
        drawing.section(name, &mut || {
            meter(records.offset());
            records
                .read()?
                .ok_or_else(|| records.position().place(malformed("the file ends too soon: a section has no ENDSEC")))
        })?;
    }
    if !has_entities {
        return Err(records.position().place(malformed("the file ends without an ENTITIES section")));
    }
    drawing.into_document(options)
}

impl Drawing {
    fn header(&mut self, section: &Record<'_>) -> Result<()> {
        for [name, value] in section.groups.array_windows().filter(|[name, _]| name.code == 9) {
            match name.bytes().trim_ascii() {
                b"$ACADVER" => self.decoder.unicode |= value.bytes().trim_ascii() >= &b"AC1021"[..],
                b"$DWGCODEPAGE" => self.decoder.code_page = strings::code_page(value.bytes().trim_ascii()),
                b"$INSUNITS" => self.units = Unit::from_dxf(value.number()? as i64).map(Unit::symbol),
                _ => {}
            }
        }
        Ok(())
    }

    fn section<'a>(&mut self, name: &[u8], next: &mut dyn FnMut() -> Result<Record<'a>>) -> Result<()> {
        let mut block: Option<String> = None;
        let mut record = next()?;
        while record.kind != b"ENDSEC" {
            let (mut following, mut vertices) = (next()?, Vec::new());
            while record.kind == b"POLYLINE" && following.kind == b"VERTEX" {
                vertices.push(std::mem::replace(&mut following, next()?));
            }
            let decoder = self.decoder;
            let key = || decoder.decode(record.text(2).unwrap_or(b"")).to_uppercase();
            match (name, record.kind) {
                (_, b"SECTION") => {
                    return Err(record.position.place(malformed("the section before this one has no ENDSEC")));
                }
                (b"TABLES", b"LAYER") => {
                    self.spellings.of(&decoder.decode(record.text(2).unwrap_or(b"")));
                    self.layers.insert(key(), layer(&record)?);
                }
                (b"BLOCKS", b"BLOCK") => {
                    let is_external = record.integer(70, 0)? & 4 != 0;
                    block = Some(key());
                    self.blocks.insert(key(), Block { base: record.point(10)?, is_external, entities: Vec::new() });
                }
                (_, b"ENDBLK") => block = None,
                (_, b"SEQEND") => {}
                (b"ENTITIES", _) => self.entities.push(Entity::read(&record, &vertices, decoder, &mut self.spellings)?),
                (b"BLOCKS", _) => {
                    if let Some(block) = block.as_ref().and_then(|name| self.blocks.get_mut(name)) {
                        block.entities.push(Entity::read(&record, &vertices, decoder, &mut self.spellings)?);
                    }
                }
                _ => {}
            }
            record = following;
        }
        Ok(())
    }
}

fn layer(record: &Record<'_>) -> Result<Layer> {
    Ok(Layer {
        color: if let Ink::Own(color) = entity::ink(record)? { color } else { None },
        dashed: entity::is_dashed(record) == Some(true),
        off: record.integer(62, 7)? < 0,
        frozen: record.integer(70, 0)? & 1 != 0,
    })
}
