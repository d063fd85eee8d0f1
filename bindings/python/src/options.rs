//! The library's options, which Python fills in as JSON.

use pyo3::prelude::*;
use serde_json::Value;
use splinecast::{
    Backend, Message,
    picture::{InputOptions, Kind, Options, Picture, ValueOptions},
};

use crate::error::{Result, invalid, spelled};

pub fn object_of(json: &str) -> Result<Value> {
    serde_json::from_str(json).map_err(invalid)
}

pub fn described<T: Options>(json: &str) -> Result<T> {
    Ok(T::from_json(&object_of(json)?)?)
}

/// The one that is named, or else the environment's.
pub fn backend_of(name: Option<&str>) -> Result<Backend> {
    let Some(name) = name else { return Ok(Backend::from_env()?) };
    name.parse().map_err(|error| invalid(spelled(&Message::new().option("backend").text(format!(": {error}")))))
}

pub fn listed<T: Options>() -> Vec<(&'static str, bool)> {
    T::list().iter().map(|option| (option.name, option.kind == Kind::Flag)).collect()
}

/// Each name, with whether it is a flag.
#[pyfunction]
pub fn picture_options() -> Vec<(&'static str, bool)> {
    listed::<Picture>()
}

#[pyfunction]
pub fn input_options() -> Vec<(&'static str, bool)> {
    listed::<InputOptions>()
}

/// The names of the values that some options go by, and their clipping planes.
#[pyfunction]
pub fn values_and_planes_in(json: &str) -> Result<(Vec<String>, Vec<[f64; 4]>)> {
    let options: ValueOptions = described(json)?;
    Ok((options.names().map(String::from).collect(), options.clip))
}
