//! From blocks and inserts to curves in the world.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use glam::{DAffine3, DVec2};

use super::{
    clips,
    entity::{Body, Entity, Ink, Insert},
    line_types::{BY_BLOCK, CONTINUOUS},
    sections::{Block, Drawing},
};
use crate::{
    Color, Curve, Paint, Stroke,
    io::{
        Cause, Document, FileError, Item, ReadOptions,
        clip::{CLIPPED, Region},
        error::{Result, malformed, quoted, within},
        source::{ItemSource, dash_key},
    },
    platform::{Sort, inserted},
};

const HIDDEN: &str = "entities on hidden layers";
const MAX_DEPTH: usize = 64;
/// In control points, with each entity counting as [`ENTITY_WEIGHT`] more. It is about 2 GB.
const MAX_COPIED: usize = 80_000_000;
const ENTITY_WEIGHT: usize = 14;

/// What the entities of a block take from its insert.
#[derive(Clone, Default)]
struct Context {
    transform: DAffine3,
    layer: Option<Arc<str>>,
    name: Option<Arc<str>>,
    color: Option<Color>,
    line_type: Option<Arc<str>>,
    line_weight: Option<u8>,
    frozen: bool,
}

/// What an entity expands to, and how many levels deep.
type Expanded = (usize, usize);

/// The model space or, if that has no curves, the first sheet of paper space that has.
pub(super) fn document(drawing: &Drawing, options: &ReadOptions) -> Result<Document> {
    let mut placer = Placer {
        drawing,
        options,
        document: Document::new().with_units(drawing.units),
        known: HashMap::new(),
        used_layers: HashSet::new(),
        copied: 0,
        first_fault: None,
    };
    let (paper, model): (Vec<&Entity>, Vec<&Entity>) = drawing.entities.iter().partition(|entity| entity.is_on_paper);
    placer.place_space(&model)?;
    // Each sheet but the current one is a block.
    let mut sheets: Vec<(&String, &Block)> =
        drawing.blocks.iter().filter(|(name, _)| name.starts_with("*PAPER_SPACE")).collect();
    sheets.stable_sort_by_key(|&(name, _)| (name.len(), name));
    for sheet in [paper].into_iter().chain(sheets.iter().map(|(_, block)| block.entities.iter().collect())) {
        if !placer.document.items.is_empty() || placer.document.skipped.contains_key(HIDDEN) {
            placer.document.skip("entities in paper space", sheet.len());
            continue;
        }
        placer.place_space(&sheet)?;
        if !placer.document.items.is_empty() {
            placer.document.note("the model space has no curves, so the paper space is read");
        }
    }
    let mut document = placer.document;
    match placer.first_fault {
        Some(fault) if document.items.is_empty() && !document.skipped.contains_key(HIDDEN) => return Err(fault),
        Some(fault) => document.note(format!("damaged entities are left out; the first is at {fault}")),
        None => {}
    }
    if let Some([first, other]) = &drawing.spellings.merged {
        let [first, other] = [quoted(first), quoted(other)];
        document.note(format!("DXF's layer names ignore letter case, so {other} is the layer {first}"));
    }
    document.skip("damaged settings, layers and blocks", drawing.damaged_settings);
    document.source.unread.clone_from(&drawing.unread);
    document.source.layer_colors.extend(drawing.layers.values().map(|layer| (layer.name.clone(), layer.color)));
    let is_empty = |name: &Arc<str>| options.layers.is_empty() && !placer.used_layers.contains(name);
    document.source.empty_layers = inserted(drawing.layers.values().map(|layer| layer.name.clone()).filter(is_empty));
    Ok(document)
}

struct Placer<'a> {
    drawing: &'a Drawing,
    options: &'a ReadOptions,
    document: Document,
    /// A block that is being weighed, or that leads to one that contains itself, is `None`.
    known: HashMap<String, Option<Expanded>>,
    used_layers: HashSet<Arc<str>>,
    copied: usize,
    first_fault: Option<FileError>,
}

impl<'a> Placer<'a> {
    fn place_space(&mut self, entities: &[&Entity]) -> Result<()> {
        let mut sound: Vec<&Entity> = Vec::with_capacity(entities.len());
        for &entity in entities {
            if matches!(entity.body, Body::Insert(_)) {
                match self.weigh(entity, 0) {
                    Ok((weight, _)) => self.copied = self.copied.saturating_add(weight),
                    Err(error) if matches!(error.cause(), Cause::OverLimit { .. }) => return Err(error),
                    Err(error) => {
                        self.leave_out(entity, error);
                        continue;
                    }
                }
                within(MAX_COPIED, "points copied by inserting blocks", self.copied)
                    .map_err(|error| entity.position.place(error))?;
            }
            sound.push(entity);
        }
        sound.into_iter().for_each(|entity| self.place(entity, &Context::default()));
        Ok(())
    }

    fn leave_out(&mut self, entity: &Entity, fault: FileError) {
        self.document.skip("damaged entities", 1);
        self.first_fault.get_or_insert_with(|| entity.position.place(fault));
    }

    fn block(&self, insert: &Insert) -> Option<&'a Block> {
        self.drawing.blocks.get(&insert.block.to_uppercase())
    }

    fn weigh(&mut self, entity: &Entity, depth: usize) -> Result<Expanded> {
        let insert = match &entity.body {
            Body::Curve(curve) => return Ok((ENTITY_WEIGHT + curve.point_count(), 0)),
            Body::Skipped(_) | Body::Damaged(_) => return Ok((ENTITY_WEIGHT, 0)),
            Body::Insert(insert) => insert,
        };
        let fits = |depth| {
            within(MAX_DEPTH, "levels of blocks in blocks", depth).map_err(|error| entity.position.place(error))
        };
        fits(depth)?;
        let (mut weight, mut height): Expanded = (ENTITY_WEIGHT, 1);
        match self.known.insert(insert.block.to_uppercase(), None) {
            Some(Some(measured)) => (weight, height) = measured,
            Some(None) => {
                let fault = malformed(format!("the block {} contains itself", quoted(&insert.block)));
                return Err(entity.position.place(fault));
            }
            None => {
                for inner in self.block(insert).iter().flat_map(|block| &block.entities) {
                    let inner = self.weigh(inner, depth + 1)?;
                    (weight, height) = (weight.saturating_add(inner.0), height.max(inner.1 + 1));
                }
            }
        }
        self.known.insert(insert.block.to_uppercase(), Some((weight, height)));
        fits(depth + height)?;
        Ok((insert.counts.into_iter().fold(weight, usize::saturating_mul), height))
    }

    fn place(&mut self, entity: &Entity, context: &Context) {
        // In a block, layer 0 stands for the insert's.
        let layer_name = context.layer.as_ref().filter(|_| &*entity.layer == "0").unwrap_or(&entity.layer);
        let layer = self.drawing.layers.get(&layer_name.to_uppercase());
        let (off, frozen) = layer.map(|layer| (layer.off, layer.frozen)).unwrap_or_default();
        let color = match entity.ink {
            Ink::ByLayer => layer.and_then(|layer| layer.color.color),
            Ink::ByBlock => context.color,
            Ink::Own(color) => color,
        };
        let line_type = match &entity.line_type {
            None => layer.and_then(|layer| layer.line_type.clone()),
            Some(name) if **name == *BY_BLOCK => context.line_type.clone(),
            own => own.clone(),
        };
        let line_weight: Option<u8> = match entity.line_weight {
            -1 => layer.and_then(|layer| layer.line_weight.try_into().ok()),
            -2 => context.line_weight,
            own => own.try_into().ok(),
        };
        let label = entity.true_layer.as_ref().unwrap_or(layer_name);
        // Switching an insert's layer off leaves its entities on other layers in sight.
        let (is_insert, is_named) = (matches!(entity.body, Body::Insert(_)), self.options.names_layer(label));
        let frozen = !is_named && (context.frozen || frozen);
        // A layer that is asked for may lie inside a frozen insert.
        let is_hidden = if is_insert { frozen && self.options.layers.is_empty() } else { frozen || (off && !is_named) };
        match &entity.body {
            Body::Skipped(kind) => self.document.skip(kind, 1),
            _ if is_hidden => self.document.skip(HIDDEN, 1),
            Body::Damaged(cause) => self.leave_out(entity, malformed(cause)),
            Body::Curve(curve) => {
                let curve = match placed(curve, &context.transform) {
                    Ok(curve) => curve,
                    Err(error) => return self.leave_out(entity, error),
                };
                self.used_layers.insert(layer_name.clone());
                self.document.skip("polyline widths", usize::from(entity.has_width));
                let paint = color.map_or(Paint::Automatic, |color| color.shown_on(self.options.background));
                let stroke = self.dashed(Stroke::default().with_paint(paint), line_type.as_deref(), entity);
                self.document.push(Item {
                    name: entity.name.clone().or(context.name.clone()),
                    layer: Some(label.clone()),
                    source: ItemSource {
                        color: color.filter(|_| paint == Paint::Automatic),
                        color_number: entity.color_number,
                        is_polyline: entity.is_polyline,
                        is_contour: entity.is_contour,
                        line_weight,
                        ..ItemSource::default()
                    },
                    ..Item::new(curve, stroke)
                });
            }
            Body::Insert(insert) => {
                // The names of anonymous blocks mean nothing.
                let name = Some(insert.block.clone()).filter(|name| !name.starts_with('*')).or(context.name.clone());
                let layer = Some(layer_name.clone());
                self.insert(insert, Context { layer, name, color, line_type, line_weight, frozen, ..context.clone() });
            }
        }
    }

    /// As in CAD programs, an insert does not scale the line types in its block.
    fn dashed(&mut self, solid: Stroke, line_type: Option<&str>, entity: &Entity) -> Stroke {
        let Some(name) = line_type.filter(|name| ![CONTINUOUS, BY_BLOCK].contains(name)) else { return solid };
        let scales = [self.drawing.line_type_scale.unwrap_or(1.0), entity.line_type_scale];
        let scale: f64 = scales.into_iter().filter(|&scale| scale > 0.0).product();
        let defined = self.drawing.line_types.get(name);
        let Some((line_type, stroke)) = defined.and_then(|own| Some((own, own.applied_to(&solid, scale)?))) else {
            self.document.skip("undefined line types", 1);
            return solid;
        };
        self.document.skip("symbols in line types", usize::from(line_type.has_symbols));
        self.document.source.line_types.entry(dash_key(stroke.dashes())).or_insert_with(|| line_type.name.clone());
        stroke
    }

    fn insert(&mut self, insert: &Insert, mut context: Context) {
        let Some(block) = self.block(insert).filter(|block| !block.is_external) else {
            return self.document.skip("inserts of other files or missing blocks", 1);
        };
        self.document.source.exploded += 1;
        let clip = insert.dictionary.and_then(|dictionary| self.drawing.clips.of(dictionary));
        let frame = context.transform * insert.frame;
        let own = DAffine3::from_scale(insert.scale) * DAffine3::from_translation(-block.base);
        for cell in 0..insert.counts[0] * insert.counts[1] {
            let offset =
                DVec2::new((cell % insert.counts[0]) as f64, (cell / insert.counts[0]) as f64) * insert.spacing;
            context.transform = frame * DAffine3::from_translation(offset.extend(0.0)) * own;
            let first = self.document.items.len();
            block.entities.iter().for_each(|entity| self.place(entity, &context));
            if let Some(region) = clip {
                self.cut(first, region, &context.transform.inverse());
            }
        }
    }

    /// Cuts the items from `first` on at an insert's clip.
    fn cut(&mut self, first: usize, region: &Region, into_block: &DAffine3) {
        for item in self.document.items.split_off(first) {
            let pieces = clips::cut(&item, region, into_block);
            self.document.skip("damaged clips", usize::from(pieces.is_err()));
            let pieces: Option<Vec<Item>> = pieces.ok().flatten();
            self.document.skip(CLIPPED, usize::from(pieces.is_some()));
            self.document.extend(pieces.unwrap_or_else(|| vec![item]));
        }
    }
}

/// The curve in the world, with two dimensions if it lies at z = 0.
fn placed(curve: &Curve, transform: &DAffine3) -> Result<Curve> {
    let moved = match *transform == DAffine3::IDENTITY {
        true => curve.clone(),
        false => {
            curve.transformed(transform.matrix3.transpose().to_cols_array_2d(), transform.translation.to_array())?
        }
    };
    Ok(if moved.control_points().all(|point| point[2] == 0.0) { moved.with_dimension(2)? } else { moved })
}
