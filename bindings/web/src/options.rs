//! JavaScript's objects as the library's options, and the options' types for TypeScript.

use js_sys::{Array, ArrayBuffer, Date, JSON};
use serde_json::{Map, Value};
use splinecast::picture::{ContextOptions, InputOptions, Kind, OptionInfo, Options, Picture};
use wasm_bindgen::prelude::*;

use crate::{
    error::{Result, property, refuse},
    js::{Fields, Numbers, read},
    values::{array, object},
};

/// No option's value is nested deeper, and an object that holds itself has no end.
const MOST_DEPTH: u32 = 4;

/// The options that are left among these fields, in camel case. Any other field is refused.
pub fn options_of<T: Options>(mut fields: Fields) -> Result<T> {
    let options: T = taken(&mut fields)?;
    fields.finish()?;
    options.check()?;
    Ok(options)
}

/// A view's options.
pub fn picture_and_context(value: &JsValue) -> Result<(Picture, ContextOptions)> {
    let mut fields: Fields = read("the options", value)?;
    let context: ContextOptions = taken(&mut fields)?;
    let picture: Picture = options_of(fields)?;
    context.check()?;
    Ok((picture, context))
}

/// They are not yet checked together.
fn taken<T: Options>(fields: &mut Fields) -> Result<T> {
    let mut options = T::default();
    for OptionInfo { name, .. } in T::list() {
        if let Some(value) = fields.remove(&property(name)) {
            options.set(name, &json(&value, MOST_DEPTH)?)?;
        }
    }
    Ok(options)
}

pub fn options<T: Options>(value: &JsValue) -> Result<T> {
    options_of(read("the options", value)?)
}

/// Those that differ from their defaults, as an object that [`options`] takes.
pub fn described<T: Options>(options: &T) -> JsValue {
    let mut given = options.to_json();
    let renamed = T::list().into_iter().filter_map(|option| Some((property(option.name), given.remove(option.name)?)));
    let mut fields = Map::new();
    fields.extend(renamed);
    JSON::parse(&Value::Object(fields).to_string()).unwrap_throw()
}

fn json(value: &JsValue, depth: u32) -> Result<Value> {
    // JSON has no infinity and no NaN, so the options take them as text.
    let number = |number: f64| if number.is_finite() { Value::from(number) } else { number.to_string().into() };
    let Some(deeper) = depth.checked_sub(1) else { return refuse("an option's value is nested too deeply") };
    Ok(if value.is_null_or_undefined() {
        Value::Null
    } else if let Some(scalar) = value.as_f64() {
        // A message then writes 3, and not 3.0.
        if scalar as i64 as f64 == scalar && scalar.abs() < 1e15 { (scalar as i64).into() } else { number(scalar) }
    } else if let Some(flag) = value.as_bool() {
        flag.into()
    } else if let Some(text) = value.as_string() {
        text.into()
    } else if let Some(date) = value.dyn_ref::<Date>().filter(|date| date.get_time().is_finite()) {
        String::from(date.to_iso_string()).into()
    } else if let Some(items) = value.dyn_ref::<Array>() {
        items.iter().map(|item| json(&item, deeper)).collect::<Result<_>>()?
    } else if ArrayBuffer::is_view(value) {
        read::<Numbers>("an option's list", value)?.0.into_iter().map(number).collect()
    } else {
        let mut fields = Map::new();
        for (name, own) in read::<Fields>("an option's value", value)?.into_entries() {
            fields.insert(name, json(&own, deeper)?);
        }
        fields.into()
    })
}

/// The build writes the package's types from this, and the page its fields.
#[wasm_bindgen]
pub fn option_list() -> JsValue {
    array([Picture::list(), ContextOptions::list(), InputOptions::list()].concat().into_iter().map(|option| {
        let choices: &[&str] = if let Kind::Choice(names) = option.kind { names } else { &[] };
        object([
            ("name", property(option.name).into()),
            ("heading", option.heading.into()),
            ("doc", option.doc.into()),
            ("placeholder", option.placeholder.into()),
            ("type", type_of(option.kind).into()),
            ("choices", array(choices.iter().copied())),
            ("isRepeated", matches!(option.kind, Kind::Repeated(_) | Kind::Keep).into()),
        ])
    }))
}

fn type_of(kind: Kind) -> String {
    let tuple = |item: &str, count: usize| format!("[{}] | string", vec![item; count].join(", "));
    match kind {
        Kind::Flag => "boolean".into(),
        Kind::Number(_) | Kind::Whole(..) => "number".into(),
        Kind::Numbers(count, _) => tuple("number", count),
        Kind::Bounds(count) => tuple("number | string | Date", count),
        Kind::Direction => tuple("number", 3),
        Kind::Size => tuple("number", 2),
        Kind::Column | Kind::Span => "string | number".into(),
        Kind::Columns => "(string | number)[] | string".into(),
        Kind::Choice(names) => names.iter().map(|name| format!("{name:?}")).collect::<Vec<String>>().join(" | "),
        Kind::Colors => "string | string[]".into(),
        Kind::Keep => "Record<string, (number | string | Date | null)[] | string> | string | string[]".into(),
        Kind::Repeated(&item) => format!("{0} | ({0})[]", type_of(item)),
        // Every kind takes the text of its flag.
        _ => "string".into(),
    }
}
