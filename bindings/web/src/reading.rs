//! Files, read apart from any view, so that one that exhausts the memory leaves the view usable.

use splinecast::{
    Color,
    io::{Document, ReadOptions},
};
use wasm_bindgen::prelude::*;

use crate::js::{Fields, Result, Set, read};

/// The curves of one file or several, in the first one's axes.
#[wasm_bindgen]
#[derive(Default)]
pub struct Files {
    pub(crate) document: Document,
    pub(crate) notices: Vec<String>,
    /// How many curves each file has.
    pub(crate) counts: Vec<usize>,
}

#[wasm_bindgen]
impl Files {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// These and one more.
    pub fn and(mut self, bytes: &[u8], name: Option<String>, options: &JsValue) -> Result<Self> {
        let options = read_options(read("the options", options)?)?;
        let document: Document = match &name {
            Some(name) => Document::from_named_bytes(name, bytes, &options)?,
            None => Document::from_bytes(bytes, &options)?,
        };
        let mut notices: Vec<String> = document.notices().iter().map(ToString::to_string).collect();
        let skipped: Vec<String> = document.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
        notices.extend((!skipped.is_empty()).then(|| format!("left out: {}", skipped.join(", "))));
        notices.extend(document.items().is_empty().then(|| "there are no curves".into()));
        self.counts.push(document.items().len());
        notices.extend(self.document.append(document).into_iter().map(String::from));
        let prefix: String = name.map(|name| name + ": ").unwrap_or_default();
        self.notices.extend(notices.into_iter().map(|notice| format!("{prefix}{notice}")));
        Ok(self)
    }
}

fn read_options(mut fields: Fields) -> Result<ReadOptions> {
    let seed = fields.take::<usize>("seed")?.unwrap_or(0) as u64;
    let balls: Vec<[f64; 4]> = fields.take("through")?.unwrap_or_default();
    let options = (balls.into_iter())
        .fold(ReadOptions::default(), |options, [x, y, z, radius]| options.with_through([x, y, z], radius))
        .set(fields.parse("format")?, ReadOptions::with_format)
        .set(fields.take::<Vec<String>>("layers")?, ReadOptions::with_layers)
        .set(fields.take::<String>("units")?.as_deref(), ReadOptions::with_units)
        .set(fields.take::<String>("inputUnits")?.as_deref(), ReadOptions::with_input_units)
        .set(fields.take::<Vec<String>>("columns")?, ReadOptions::with_columns)
        .set(fields.take::<String>("idColumn")?.as_deref(), ReadOptions::with_id_column)
        .set(fields.take::<String>("sortBy")?.as_deref(), ReadOptions::with_sort_by)
        .set(fields.choice("decimal", &[("point", false), ("comma", true)])?, ReadOptions::with_decimal_comma)
        .set(fields.choice("dates", &[("day-first", true), ("month-first", false)])?, ReadOptions::with_day_first)
        .set(fields.choice("missing", &[("skip", false), ("break", true)])?, ReadOptions::with_break_at_missing)
        .with_fill_missing(fields.flag("fillMissing")?)
        .set(fields.parse("curve")?, ReadOptions::with_table_curve)
        .with_closed(fields.flag("closed")?)
        .set(fields.take("minLength")?, ReadOptions::with_min_length)
        .set(fields.take("subsample")?, |options, count| options.with_subsample(count, seed))
        .set(fields.parse::<Color>("background")?, ReadOptions::with_background);
    fields.finish().map(|()| options)
}
