//! What is kept of one value.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
use serde_json::{Value, json};

use super::{bound::Bound, kind::Kind};

/// A cut by one value. It serialises as `{"z": [10, null]}`, and also deserialises from `"z=10,"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Keep {
    /// The value's name.
    pub name: String,
    /// What is kept of it.
    pub kept: Kept,
}

/// What a [`Keep`] keeps.
#[derive(Clone, Debug, PartialEq)]
pub enum Kept {
    /// The stretches where the value lies from the first number to the second. An open end is infinite.
    Range([Bound; 2]),
    /// The curves of these categories.
    Categories(Vec<String>),
}

impl Keep {
    /// A cut to a range.
    pub fn range(name: &str, range: [f64; 2]) -> Self {
        Self { name: name.into(), kept: Kept::Range(range.map(Bound::from)) }
    }

    fn read(value: &Value) -> Result<Self, String> {
        let parts: Option<(&str, Vec<Value>)> = match value {
            Value::String(text) => {
                text.rsplit_once('=').map(|(name, list)| (name, list.split(',').map(Value::from).collect()))
            }
            Value::Object(entries) if entries.len() == 1 => entries.iter().next().map(|(name, kept)| match kept {
                Value::Array(items) => (name.as_str(), items.clone()),
                one => (name.as_str(), vec![one.clone()]),
            }),
            _ => None,
        };
        let (name, items) = parts.ok_or("it takes a name with a range or with categories, such as z=10,20")?;
        let texts: Vec<String> = items.iter().map(|item| Kind::Keep.text(item)).collect();
        let end =
            |text: &str, open: f64| if text.trim().is_empty() { Some(open.into()) } else { text.trim().parse().ok() };
        let range: Option<(Bound, Bound)> = match texts.as_slice() {
            [low, high] => end(low, f64::NEG_INFINITY).zip(end(high, f64::INFINITY)),
            _ => None,
        };
        match range {
            Some((low, high)) if f64::from(low) <= f64::from(high) => {
                Ok(Self { name: name.into(), kept: Kept::Range([low, high]) })
            }
            Some(_) => Err(format!("the range of {name:?} must be two numbers, with the lesser first")),
            None if texts.iter().all(String::is_empty) => Err(format!("it keeps nothing of {name:?}")),
            None => Ok(Self { name: name.into(), kept: Kept::Categories(texts) }),
        }
    }
}

impl Serialize for Keep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kept: Value = match &self.kept {
            Kept::Range(range) => json!(range),
            Kept::Categories(names) => json!(names),
        };
        serializer.collect_map([(&self.name, kept)])
    }
}

impl<'de> Deserialize<'de> for Keep {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::read(&Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
