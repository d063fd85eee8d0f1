//! How the fields of a definition are spelt, for serde and the scene file alike.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, MapAccess, SeqAccess, Unexpected, Visitor},
};

#[derive(Clone, Copy, Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Ends {
    Inner,
    Through,
}

/// A degree or a step. Other programs write 3 as 3.0.
#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Whole(pub usize);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_u64(Self(0))
    }
}

impl Visitor<'_> for Whole {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a small whole number that is not negative")
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Self, E> {
        usize::try_from(value).map(Self).map_err(|_| E::invalid_value(Unexpected::Unsigned(value), &self))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Self, E> {
        usize::try_from(value).map(Self).map_err(|_| E::invalid_value(Unexpected::Signed(value), &self))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Self, E> {
        let is_whole = value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&value);
        if is_whole { Ok(Self(value as usize)) } else { Err(E::invalid_value(Unexpected::Float(value), &self)) }
    }
}

/// Each name with one number or a list, in which `null` is a missing one.
#[derive(Default)]
pub(crate) struct NamedValues(pub Vec<(String, Vec<f64>)>);

impl Serialize for NamedValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, numbers)| (name, Numbers(numbers))))
    }
}

impl<'de> Deserialize<'de> for NamedValues {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for NamedValues {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"names with their numbers, such as {"speed": [3, 4.5], "age": 12}"#)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((name, Numbers(numbers))) = entries.next_entry()? {
            self.0.push((name, numbers));
        }
        Ok(self)
    }
}

struct Numbers<T>(T);

impl Serialize for Numbers<&Vec<f64>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let known = |number: &f64| (!number.is_nan()).then_some(*number);
        match self.0.as_slice() {
            [only] => known(only).serialize(serializer),
            many => serializer.collect_seq(many.iter().map(known)),
        }
    }
}

impl<'de> Deserialize<'de> for Numbers<Vec<f64>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Numbers<Vec<f64>> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number, null, or a list of them")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Self, E> {
        Ok(Self(vec![value]))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Self, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Self, E> {
        self.visit_f64(value as f64)
    }

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        self.visit_f64(f64::NAN)
    }

    fn visit_none<E: Error>(self) -> Result<Self, E> {
        self.visit_f64(f64::NAN)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self, D::Error> {
        self.visit_f64(f64::deserialize(deserializer)?)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut numbers: A) -> Result<Self, A::Error> {
        while let Some(number) = numbers.next_element::<Option<f64>>()? {
            self.0.push(number.unwrap_or(f64::NAN));
        }
        Ok(self)
    }
}
