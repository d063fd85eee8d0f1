//! JavaScript's values in and out, with errors that name the field at fault.

use std::str::FromStr;

use js_sys::{Array, ArrayBuffer, Float32Array, Float64Array, Object, Promise, Reflect, Uint8ClampedArray};
use splinecast::Image;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::error::{Result, refuse};

/// What a JavaScript value can be read as.
pub trait Read: Sized {
    /// The error completes "NAME must be".
    fn read(value: &JsValue) -> std::result::Result<Self, String>;
}

pub fn read<T: Read>(name: &str, value: &JsValue) -> Result<T> {
    T::read(value).or_else(|expected| refuse(format!("{name} must be {expected}")))
}

impl Read for bool {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        value.as_bool().ok_or("true or false".into())
    }
}

impl Read for f64 {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        value.as_f64().filter(|number| number.is_finite()).ok_or("a finite number".into())
    }
}

impl Read for f32 {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        f64::read(value).map(|number| number as f32)
    }
}

/// The number as a count or an index, if it is one.
pub fn whole(number: f64) -> Option<usize> {
    Some(number as usize).filter(|&whole| whole as f64 == number)
}

impl Read for usize {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        value.as_f64().and_then(whole).ok_or("a whole number from 0".into())
    }
}

impl Read for String {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        value.as_string().ok_or("a string".into())
    }
}

/// One number, or an array or a typed array of them. NaN and the infinities pass.
pub struct Numbers(pub Vec<f64>);

impl Read for Numbers {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        let numbers: Option<Vec<f64>> = match value.dyn_ref::<Array>() {
            Some(array) => array.iter().map(|item| item.as_f64()).collect(),
            // This passes over DataView and the arrays of BigInt.
            None if ArrayBuffer::is_view(value) => {
                let holds_numbers = Reflect::get_u32(value, 0).is_ok_and(|first| !first.is_bigint());
                (holds_numbers && Reflect::has(value, &"length".into()) == Ok(true))
                    .then(|| Float64Array::new(value).to_vec())
            }
            None => value.as_f64().map(|number| vec![number]),
        };
        numbers.map(Self).ok_or("a typed array, or a flat array of numbers".into())
    }
}

/// Coordinates, in the precision that they came in.
pub enum Points {
    Single(Vec<f32>),
    Double(Vec<f64>),
}

impl Read for Points {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        match value.dyn_ref::<Float32Array>() {
            Some(singles) => Ok(Self::Single(singles.to_vec())),
            None => Numbers::read(value).map(|Numbers(doubles)| Self::Double(doubles)),
        }
    }
}

impl<const N: usize> Read for [f64; N] {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        let numbers = Numbers::read(value).ok().filter(|Numbers(all)| !all.iter().any(|number| number.is_nan()));
        numbers.and_then(|Numbers(all)| all.try_into().ok()).ok_or(format!("an array of {N} numbers"))
    }
}

/// An array, or one item for an array of it.
impl<T: Read> Read for Vec<T> {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        T::read(value).map(|one| vec![one]).or_else(|expected| {
            let items = value.dyn_ref::<Array>().and_then(|all| all.iter().map(|item| T::read(&item).ok()).collect());
            items.ok_or(format!("{expected}, or an array of those"))
        })
    }
}

/// The fields of an object. `null` and `undefined` count as absent.
pub struct Fields {
    left: Vec<(String, JsValue)>,
    known: Vec<String>,
}

impl Read for Fields {
    fn read(value: &JsValue) -> std::result::Result<Self, String> {
        if !value.is_object() || value.is_array() {
            return Err("an object".into());
        }
        let entry = |pair: JsValue| {
            let pair: Array = pair.unchecked_into();
            pair.get(0).as_string().map(|name| (name, pair.get(1)))
        };
        Ok(Self {
            left: Object::entries(value.unchecked_ref::<Object>()).iter().filter_map(entry).collect(),
            known: Vec::new(),
        })
    }
}

impl Fields {
    pub fn into_entries(self) -> impl Iterator<Item = (String, JsValue)> {
        self.left.into_iter().filter(|(_, value)| !value.is_null_or_undefined())
    }

    /// Has a field count under its other name, unless that is given too.
    pub fn rename(&mut self, name: &str, other: &str) {
        if let Some(value) = self.remove(name) {
            let given = self.remove(other).unwrap_or(value);
            self.left.push((other.into(), given));
        }
    }

    pub fn remove(&mut self, name: &str) -> Option<JsValue> {
        self.known.push(name.into());
        let (_, value) = self.left.remove(self.left.iter().position(|(own, _)| own == name)?);
        Some(value).filter(|value| !value.is_null_or_undefined())
    }

    pub fn take<T: Read>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.remove(name).map(|value| read(name, &value)).transpose()
    }

    pub fn flag(&mut self, name: &'static str) -> Result<bool> {
        Ok(self.take(name)? == Some(true))
    }

    pub fn parse<T: FromStr<Err: std::error::Error>>(&mut self, name: &'static str) -> Result<Option<T>> {
        let text: Option<String> = self.take(name)?;
        text.map(|text| text.parse().or_else(|error| refuse(format!("{name}: {error}")))).transpose()
    }

    pub fn choice<T: Copy>(&mut self, name: &'static str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(text) = self.take::<String>(name)? else { return Ok(None) };
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        match names.iter().position(|&name| name == text) {
            Some(index) => Ok(Some(choices[index].1)),
            None => refuse(format!("{name} is {text:?}, but must be one of {}", names.join(", "))),
        }
    }

    /// The fields of an object whose names are the user's.
    pub fn named<T: Read>(&mut self, name: &'static str) -> Result<Vec<(String, T)>> {
        let given = self.take::<Self>(name)?.into_iter().flat_map(Self::into_entries);
        given.map(|(key, value)| read(&format!("{name}.{key}"), &value).map(|value| (key, value))).collect()
    }

    /// Refuses what has not been taken, so that a misspelt option is not passed over.
    pub fn finish(self) -> Result<()> {
        self.left.first().map_or(Ok(()), |(name, _)| {
            refuse(format!("there is no option {name:?}: the options are {}", self.known.join(", ")))
        })
    }
}

/// Calls a `with_*` setter if there is a value for it.
pub trait Set: Sized {
    fn set<T>(self, value: Option<T>, setter: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => setter(self, value),
            None => self,
        }
    }
}

impl<Options> Set for Options {}

/// A copy, since wasm's memory is reused.
pub fn image_data(image: &Image) -> Result<ImageData> {
    ImageData::new_with_js_u8_clamped_array(&Uint8ClampedArray::from(image.data()), image.size()[0])
        .or_else(|_| refuse("the browser has no memory for the picture"))
}

pub fn promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    wasm_bindgen_futures::future_to_promise(async { work.await.map_err(JsValue::from) })
}
