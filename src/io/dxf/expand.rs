//! From blocks and inserts to curves in the world.

use std::{collections::HashMap, sync::Arc};

use glam::{DAffine3, DVec2};

use super::{
    Block, Drawing,
    entity::{Body, Entity, Ink, Insert},
};
use crate::{
    Color, Curve, Paint, Stroke,
    io::{
        Document, Item, ReadOptions,
        error::{Result, malformed, quoted, within},
    },
};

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
    frozen: bool,
}

/// What an entity expands to, and how many levels deep.
type Expanded = (usize, usize);

impl Drawing {
    pub(super) fn into_document(self, options: &ReadOptions) -> Result<Document> {
        let mut known = HashMap::new();
        let mut copied: usize = 0;
        for entity in self.entities.iter().filter(|entity| matches!(entity.body, Body::Insert(_))) {
            copied = copied.saturating_add(self.weigh(entity, 0, &mut known)?.0);
            within(MAX_COPIED, "points copied by inserting blocks", copied)
                .map_err(|error| entity.position.place(error))?;
        }
        let mut document = Document::new().with_units(self.units);
        self.place(&self.entities, &Context::default(), options, &mut document)?;
        Ok(document)
    }

    fn block(&self, insert: &Insert) -> Option<&Block> {
        self.blocks.get(&insert.block.to_uppercase())
    }

    /// A block that is being weighed is known as `None`.
    fn weigh(&self, entity: &Entity, depth: usize, known: &mut HashMap<String, Option<Expanded>>) -> Result<Expanded> {
        let insert = match &entity.body {
            Body::Curve(curve) => return Ok((ENTITY_WEIGHT + curve.control_points().len(), 0)),
            Body::Skipped(_) => return Ok((ENTITY_WEIGHT, 0)),
            Body::Insert(insert) => insert,
        };
        let fits = |depth| {
            within(MAX_DEPTH, "levels of blocks in blocks", depth).map_err(|error| entity.position.place(error))
        };
        fits(depth)?;
        let (mut weight, mut height): Expanded = (ENTITY_WEIGHT, 1);
        match known.insert(insert.block.to_uppercase(), None) {
            Some(Some(measured)) => (weight, height) = measured,
            Some(None) => {
                return Err(entity
                    .position
                    .place(malformed(format!("the block {} contains itself", quoted(&insert.block)))));
            }
            None => {
                for inner in self.block(insert).iter().flat_map(|block| &block.entities) {
                    let inner = self.weigh(inner, depth + 1, known)?;
                    (weight, height) = (weight.saturating_add(inner.0), height.max(inner.1 + 1));
                }
            }
        }
        known.insert(insert.block.to_uppercase(), Some((weight, height)));
        fits(depth + height)?;
        Ok((insert.counts.into_iter().fold(weight, usize::saturating_mul), height))
    }

    fn place(
        &self,
        entities: &[Entity],
        context: &Context,
        options: &ReadOptions,
        document: &mut Document,
    ) -> Result<()> {
        for entity in entities {
            // In a block, layer 0 stands for the insert's.
            let layer_name = context.layer.as_ref().filter(|_| &*entity.layer == "0").unwrap_or(&entity.layer);
            let layer = self.layers.get(&layer_name.to_uppercase()).copied().unwrap_or_default();
            let color = match entity.ink {
                Ink::ByLayer => layer.color,
                Ink::ByBlock => context.color,
                Ink::Own(color) => color,
            };
            // Switching an insert's layer off leaves its entities on other layers in sight.
            let (is_insert, is_named) = (matches!(entity.body, Body::Insert(_)), options.names_layer(layer_name));
            let frozen = !is_named && (context.frozen || layer.frozen);
            // A layer that is asked for may lie inside a frozen insert.
            let is_hidden =
                if is_insert { frozen && options.layers.is_empty() } else { frozen || (layer.off && !is_named) };
            match &entity.body {
                Body::Skipped(kind) => document.skip(kind, 1),
                _ if is_hidden => document.skip("entities on hidden layers", 1),
                Body::Curve(curve) => {
                    document.skip("line types", usize::from(entity.dashed.unwrap_or(layer.dashed)));
                    document.skip("polyline widths", usize::from(entity.has_width));
                    document.push(Item {
                        curve: placed(curve, &context.transform).map_err(|error| entity.position.place(error))?,
                        stroke: Stroke::default()
                            .with_paint(color.map_or(Paint::Automatic, |color| color.shown_on(options.background))),
                        name: entity.name.clone().or(context.name.clone()),
                        layer: Some(layer_name.clone()),
                    });
                }
                Body::Insert(insert) => {
                    let Some(block) = self.block(insert).filter(|block| !block.is_external) else {
                        document.skip("inserts of other files or missing blocks", 1);
                        continue;
                    };
                    // The names of anonymous blocks mean nothing.
                    let name =
                        Some(insert.block.clone()).filter(|name| !name.starts_with('*')).or(context.name.clone());
                    let mut inner = Context { layer: Some(layer_name.clone()), name, color, frozen, ..*context };
                    let own = DAffine3::from_scale(insert.scale) * DAffine3::from_translation(-block.base);
                    for cell in 0..insert.counts[0] * insert.counts[1] {
                        let offset = DVec2::new((cell % insert.counts[0]) as f64, (cell / insert.counts[0]) as f64)
                            * insert.spacing;
                        inner.transform =
                            context.transform * insert.frame * DAffine3::from_translation(offset.extend(0.0)) * own;
                        self.place(&block.entities, &inner, options, document)?;
                    }
                }
            }
        }
        Ok(())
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
