//! Line types as dashes, and dashes as line types.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use super::{groups::Record, layers::allowed};
use crate::{
    Stroke, Units,
    io::{Document, error::Result, source::dash_key},
};

/// The line types that every drawing has, in capitals. They have no pattern of their own.
pub(super) const BY_LAYER: &str = "BYLAYER";
pub(super) const BY_BLOCK: &str = "BYBLOCK";
pub(super) const CONTINUOUS: &str = "CONTINUOUS";

pub(super) struct LineType {
    pub name: Arc<str>,
    /// A positive length is a dash, a negative one a gap, and 0 a dot.
    pub pattern: Vec<f64>,
    /// Whether it also has text or shapes, as a gas line does.
    pub has_symbols: bool,
}

impl LineType {
    pub fn read(record: &Record<'_>, name: &str) -> Result<Self> {
        let has_symbols = record.numbers(74)?.iter().any(|&flags| flags != 0.0);
        Ok(Self { name: name.into(), pattern: record.numbers(49)?, has_symbols })
    }

    /// The stroke with this pattern at a scale. `None` if no stroke can hold that.
    pub fn applied_to(&self, stroke: &Stroke, scale: f64) -> Option<Stroke> {
        let is_gap = |length: &f64| *length < 0.0;
        let runs = self.pattern.chunk_by(|a, b| is_gap(a) == is_gap(b));
        let mut lengths: Vec<f64> = runs.map(|run| run.iter().sum::<f64>().abs() * scale).collect();
        if lengths.len() < 2 {
            return Some(stroke.clone());
        }
        // A stroke's list starts with a dash and ends with a gap, so the offset undoes what is moved.
        let mut offset: f64 = 0.0;
        if lengths.len() % 2 == 1 {
            offset = lengths.pop()?;
            lengths[0] += offset;
        }
        if is_gap(&self.pattern[0]) {
            offset -= lengths[0];
            lengths.rotate_left(1);
        }
        let dashes: Vec<f32> = lengths.into_iter().map(|length| length as f32).collect();
        let dashed = stroke.clone().with_dashes(&dashes).with_dash_offset(offset as f32).with_world_dashes(true);
        dashed.validate().is_ok().then_some(dashed)
    }
}

/// The table of line types to write.
#[derive(Default)]
pub(super) struct LineTypes {
    pub table: Vec<LineType>,
    /// For each item, its place in the table if it is dashed.
    of_items: Vec<Option<usize>>,
}

impl LineTypes {
    /// Dashes keep the name that they were read with. `pixel` is the length that a pixel stands for.
    pub fn of(document: &Document, pixel: f64) -> Self {
        let mut types = Self::default();
        let mut places: HashMap<(Vec<u32>, Units), usize> = HashMap::new();
        let mut taken: HashSet<String> = [BY_LAYER, BY_BLOCK, CONTINUOUS].map(String::from).into();
        for stroke in document.items().iter().map(|item| item.stroke()) {
            let (dashes, units) = (stroke.dashes(), stroke.length_units());
            let add = || {
                let own = document.source.line_types.get(&dash_key(dashes));
                let stem: String = own.map_or("DASHES".into(), |name| allowed(name).chars().take(240).collect());
                let numbered = (types.table.len() + 1..).map(|number| format!("{stem}_{number}"));
                let mut names = std::iter::once(stem.clone()).chain(numbered);
                let name = names.find(|name| taken.insert(name.to_uppercase())).unwrap_or_default();
                let pattern = pattern_of(dashes, if units == Units::World { 1.0 } else { pixel });
                types.table.push(LineType { name: name.into(), pattern, has_symbols: false });
                types.table.len() - 1
            };
            let place = (!dashes.is_empty()).then(|| *places.entry((dash_key(dashes), units)).or_insert_with(add));
            types.of_items.push(place);
        }
        types
    }

    pub fn name_for(&self, item: usize) -> Option<&str> {
        self.of_items[item].map(|place| &*self.table[place].name)
    }
}

/// An odd number of lengths repeats, as in SVG. A gap of no length is left out, since it would be a dot.
fn pattern_of(dashes: &[f32], scale: f64) -> Vec<f64> {
    let lengths = dashes.iter().cycle().take(dashes.len() * (1 + dashes.len() % 2));
    // By way of its digits, the f32 0.1 is the f64 0.1.
    let widened = lengths.map(|length| length.to_string().parse().unwrap_or(0.0) * scale);
    let signed = widened.zip([1.0, -1.0].into_iter().cycle()).filter(|&(length, sign)| length > 0.0 || sign > 0.0);
    signed.map(|(length, sign)| length * sign).collect()
}
