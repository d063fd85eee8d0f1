//! A mapping as one view hands it to the shaders of one chunk.

use std::sync::PoisonError;

use glam::DVec3;

use crate::{
    Error,
    gpu::{
        buffer::{UNIFORM, Uploader, buffer},
        layout::*,
        pipelines::Named,
        upload::{Chunk, GpuScene, Scale, ValueTable},
    },
    stroke::mapping::{Input, Mapping, Rule},
};

#[derive(Debug)]
pub struct ChunkValues {
    table: ValueTable,
    rules: ValueRules,
    uniform: wgpu::Buffer,
}

impl ChunkValues {
    /// Brings them up to date, and tells whether they were not. `origin` is the view's.
    pub fn follow(
        own: &mut Option<Self>,
        uploader: &mut Uploader<'_>,
        (scene, chunk): (&GpuScene, &Chunk),
        mapping: &Mapping,
        origin: DVec3,
    ) -> Result<bool, Error> {
        let own = match own.take() {
            Some(known) if known.table.is_for(chunk, &mapping.channels) => own.insert(known),
            _ => {
                // The chunk keeps the latest table, for other views and later pictures.
                let mut shared = chunk.values.lock().unwrap_or_else(PoisonError::into_inner);
                let table = match shared.take().filter(|table| table.is_for(chunk, &mapping.channels)) {
                    Some(table) => table,
                    None => ValueTable::new(uploader, &scene.scene, chunk, &mapping.channels)?,
                };
                let uniform = buffer(uploader.device, "value rules", size_of::<ValueRules>() as u64, UNIFORM);
                own.insert(Self { table: shared.insert(table).clone(), rules: ValueRules::default(), uniform })
            }
        };
        let rules = rules(mapping, &own.table.scales, origin);
        let is_new = std::mem::replace(&mut own.rules, rules) != rules;
        if is_new {
            uploader.write(&own.uniform, 0, &[rules]);
        }
        Ok(is_new)
    }

    pub fn buffers(&self) -> [Named<'_>; 2] {
        [("value_rules", &self.uniform), ("span_values", &self.table.buffer)]
    }
}

fn rules(mapping: &Mapping, scales: &[Scale], origin: DVec3) -> ValueRules {
    let bounded = |number: f64| -> f32 { number.clamp(-1e35, 1e35) as f32 };
    let packed = |rule: &Rule, is_cut: bool| -> ValueRule {
        let (normal, channel, zero, unit): (DVec3, u32, f32, f64) = match rule.input {
            Input::Along(normal) => (normal, RULE_POSITION, bounded(rule.zero - normal.dot(origin)), 1.0),
            Input::Channel(index) => (DVec3::ZERO, index as u32, scales[index].stored(rule.zero), scales[index].unit),
        };
        let (gain, fineness) =
            (bounded(if is_cut { rule.gain } else { rule.gain * unit }), bounded(rule.fineness * unit));
        ValueRule { normal: normal.as_vec3().into(), channel, zero, gain, base: rule.base as f32, fineness }
    };
    let none = ValueRule { channel: RULE_NONE, ..ValueRule::default() };
    let mut rules = [none; MOST_RULES as usize];
    let scaled = [mapping.color, mapping.width].map(|rule| rule.map_or(none, |rule| packed(&rule, false)));
    let all = scaled.into_iter().chain(mapping.cuts.iter().map(|rule| packed(rule, true)));
    rules.iter_mut().zip(all).for_each(|(slot, rule)| *slot = rule);
    ValueRules {
        axis_fineness: mapping.axis_fineness().to_array().map(bounded),
        channels: mapping.channels.len() as u32,
        widths: mapping.widths.map(|width| width as f32),
        count: (scaled.len() + mapping.cuts.len()) as u32,
        unused: 0,
        rules,
    }
}
