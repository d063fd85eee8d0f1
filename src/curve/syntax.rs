//! How the fields of a definition are spelt, for serde and the scene file alike.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, MapAccess, SeqAccess, Unexpected, Visitor},
    ser::SerializeMap,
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

/// Each name with a text, one number, or a list of numbers in which `null` is a missing one.
#[derive(Default)]
pub(crate) struct NamedValues {
    pub numbers: Vec<(String, Vec<f64>)>,
    pub texts: Vec<(String, String)>,
}

impl Serialize for NamedValues {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries = serializer.serialize_map(Some(self.numbers.len() + self.texts.len()))?;
        self.numbers.iter().try_for_each(|(name, numbers)| entries.serialize_entry(name, &Numbers(numbers)))?;
        self.texts.iter().try_for_each(|(name, text)| entries.serialize_entry(name, text))?;
        entries.end()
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
        formatter.write_str(r#"names with their numbers or texts, such as {"speed": [3, 4.5], "kind": "tern"}"#)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = entries.next_entry()? {
            match value {
                Value::Numbers(numbers) => self.numbers.push((name, numbers)),
                Value::Text(text) => self.texts.push((name, text)),
            }
        }
        Ok(self)
    }
}

struct Numbers<'a>(&'a [f64]);

impl Serialize for Numbers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let known = |number: &f64| (!number.is_nan()).then_some(*number);
        match self.0 {
            [only] => known(only).serialize(serializer),
            many => serializer.collect_seq(many.iter().map(known)),
        }
    }
}

enum Value {
    Numbers(Vec<f64>),
    Text(String),
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::Numbers(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Value {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number, null, a list of them, or a text")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Self, E> {
        Ok(Self::Numbers(vec![value]))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
        Ok(Self::Text(text.to_owned()))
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

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Self, A::Error> {
        let mut all: Vec<f64> = Vec::new();
        while let Some(number) = numbers.next_element::<Option<f64>>()? {
            all.push(number.unwrap_or(f64::NAN));
        }
        Ok(Self::Numbers(all))
    }
}
