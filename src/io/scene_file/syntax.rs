//! The format's version, and how lists of points, lists of one and objects are written.

use std::{fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer,
    de::{self, DeserializeSeed, IntoDeserializer, MapAccess, SeqAccess, Visitor},
};

pub(super) const VERSION: f64 = 1.0;

/// A list of points, with missing coordinates filled in as 0.
#[derive(Default)]
pub(super) struct Points {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
}

impl Points {
    pub fn padded(self, dimension: usize) -> Vec<f64> {
        if dimension == self.dimension || self.coordinates.is_empty() {
            return self.coordinates;
        }
        let zeros = std::iter::repeat_n(&0.0, dimension - self.dimension);
        self.coordinates.chunks(self.dimension).flat_map(|point| point.iter().chain(zeros.clone())).copied().collect()
    }
}

/// Padding up to this many coordinates cannot turn a small file into a huge allocation.
pub(super) const MOST_PADDED: usize = 64;

impl<'de> Deserialize<'de> for Points {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self { dimension: 1, coordinates: Vec::with_capacity(12) })
    }
}

impl<'de> Visitor<'de> for Points {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of points, such as [[0, 1], [2, 5]]")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut points: A) -> Result<Self, A::Error> {
        let mut count: usize = 0;
        while points.next_element_seed(AppendPoint(&mut self.coordinates))?.is_some() {
            let start = count * self.dimension;
            let found = self.coordinates.len() - start;
            if found == 0 {
                return Err(de::Error::custom(format!("point {count} has no coordinates")));
            } else if count > 0 && found != self.dimension && found.max(self.dimension) > MOST_PADDED {
                let expected = self.dimension;
                return Err(de::Error::custom(format!("point {count} has {found} coordinates, and others {expected}")));
            } else if count == 0 {
                self.dimension = found;
            } else if found > self.dimension {
                let point = self.coordinates.split_off(start);
                self = Self { dimension: found, coordinates: self.padded(found) };
                self.coordinates.extend(point);
            }
            count += 1;
            self.coordinates.resize(count * self.dimension, 0.0);
        }
        Ok(self)
    }
}

struct AppendPoint<'a>(&'a mut Vec<f64>);

impl<'de> DeserializeSeed<'de> for AppendPoint<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for AppendPoint<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a point, such as [2, 5]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut coordinates: A) -> Result<(), A::Error> {
        while let Some(value) = coordinates.next_element()? {
            self.0.push(value);
        }
        Ok(())
    }
}

/// One value or a list of them.
pub(super) struct OneOrMore<T>(pub smallvec::SmallVec<[T; 1]>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMore<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(smallvec::SmallVec::new()))
    }
}

impl<'de, T: Deserialize<'de>> OneOrMore<T> {
    fn one<E: de::Error>(mut self, value: impl IntoDeserializer<'de, E>) -> Result<Self, E> {
        self.0.push(T::deserialize(value.into_deserializer())?);
        Ok(self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for OneOrMore<T> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("one value or a list")
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Self, E> {
        self.one(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self, E> {
        self.one(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self, E> {
        self.one(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self, E> {
        self.one(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut values: A) -> Result<Self, A::Error> {
        while let Some(value) = values.next_element()? {
            self.0.push(value);
        }
        Ok(self)
    }
}

/// A struct that must be written with its field names. Serde would also take a bare list.
pub(super) struct Object<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = Object<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object in braces")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Object<T>, A::Error> {
        T::deserialize(de::value::MapAccessDeserializer::new(fields)).map(Object)
    }
}
