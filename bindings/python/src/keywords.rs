//! Reading the dicts in which keywords arrive.

use std::{fmt::Display, str::FromStr};

use numpy::{Element, PyReadonlyArray1};
use pyo3::{prelude::*, types::PyDict};

use crate::error::{Result, invalid};

/// Keywords that Python has checked. Those that were not given are absent.
#[derive(FromPyObject)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        self.0.get_item(name)?.map(|value| value.extract::<T>().map_err(Into::into)).transpose()
    }

    /// The value, or else `false`, 0 or an empty list.
    pub fn or_default<T: FromPyObjectOwned<'py> + Default>(&self, name: &str) -> PyResult<T> {
        Ok(self.get(name)?.unwrap_or_default())
    }

    /// Calls a builder's `setter` with the value, if there is one.
    pub fn set<B, T: FromPyObjectOwned<'py>>(&self, on: B, name: &str, setter: impl FnOnce(B, T) -> B) -> PyResult<B> {
        Ok(match self.get(name)? {
            Some(value) => setter(on, value),
            None => on,
        })
    }

    /// The setting that the value names.
    pub fn parse<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        let given: Option<String> = self.get(name)?;
        given.map(|given| given.parse().map_err(|error| invalid(format!("{name}: {error}")))).transpose()
    }

    /// What the value stands for among `choices`.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(given) = self.get::<String>(name)? else { return Ok(None) };
        let known = || choices.iter().map(|(known, _)| *known).collect::<Vec<&str>>().join(", ");
        let found = choices.iter().find(|(known, _)| *known == given).map(|&(_, choice)| Some(choice));
        found.ok_or_else(|| invalid(format!("{name}: {given:?} is none of {}", known())))
    }

    /// Numbers that arrive with their offsets, or with `None` if all curves share them.
    pub fn runs<T: Element + Copy + 'static>(&self, name: &str) -> Result<Option<Runs<T>>> {
        let found: Option<(PyReadonlyArray1<'py, T>, Option<PyReadonlyArray1<'py, usize>>)> = self.get(name)?;
        let copied = |(numbers, offsets): (PyReadonlyArray1<'py, T>, Option<PyReadonlyArray1<'py, usize>>)| {
            let offsets = offsets.map(|offsets| slice(&offsets).map(<[usize]>::to_vec)).transpose()?;
            Ok(Runs { numbers: slice(&numbers)?.to_vec(), offsets })
        };
        found.map(copied).transpose()
    }
}

/// The name that stands for `wanted` among `choices`.
pub fn name_of<T: PartialEq>(choices: &[(&'static str, T)], wanted: T) -> Option<&'static str> {
    choices.iter().find(|(_, choice)| *choice == wanted).map(|(name, _)| *name)
}

pub fn slice<'a, T: Element>(array: &'a PyReadonlyArray1<'_, T>) -> Result<&'a [T]> {
    array.as_slice().map_err(invalid)
}

/// A run of numbers for each curve, or one for all.
pub struct Runs<T> {
    numbers: Vec<T>,
    offsets: Option<Vec<usize>>,
}

impl<T> Runs<T> {
    pub fn of(&self, curve: usize) -> &[T] {
        self.offsets.as_ref().map_or(&self.numbers, |offsets| &self.numbers[offsets[curve]..offsets[curve + 1]])
    }

    pub fn differ(&self) -> bool {
        self.offsets.is_some()
    }
}
