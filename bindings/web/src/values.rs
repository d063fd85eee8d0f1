//! Making JavaScript's values.

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

pub fn array(items: impl IntoIterator<Item = impl Into<JsValue>>) -> JsValue {
    items.into_iter().map(Into::<JsValue>::into).collect::<Array>().into()
}

/// Any name is safe in it, `__proto__` too.
pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let entries = array(fields.into_iter().map(|(name, value)| array([name.into(), value])));
    Object::from_entries(&entries).unwrap_throw().into()
}

pub fn or_null(value: Option<impl Into<JsValue>>) -> JsValue {
    value.map_or(JsValue::NULL, Into::into)
}
