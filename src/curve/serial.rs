//! serde for curves, in the shape of a scene file's entries.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{
    Curve, CurveError, DateScale, Definition, Point,
    basis::Matrix,
    construct::{expect_count, flatten},
    syntax::{Ends, NamedValues, Whole},
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    #[serde(rename = "type")]
    family: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Whole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Point>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    knots: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tangents: Option<Vec<Point>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alpha: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<Ends>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bias: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix: Option<Matrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Whole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pieces: Option<Vec<Curve>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closed: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<NamedValues>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dates: Option<BTreeMap<String, DateScale>>,
}

impl Entry {
    fn new(fields: Definition) -> Self {
        let rows = |all: &[f64]| -> Vec<Point> { all.chunks(fields.dimension).map(Point::from).collect() };
        Self {
            family: fields.family.to_string(),
            degree: fields.degree.map(Whole),
            points: fields.pieces.is_none().then(|| rows(&fields.points)),
            weights: fields.weights,
            knots: fields.knots,
            tangents: fields.tangents.as_deref().map(rows),
            alpha: fields.alpha,
            ends: fields.through_ends.map(|through| if through { Ends::Through } else { Ends::Inner }),
            bias: fields.bias,
            tension: fields.tension,
            matrix: fields.matrix,
            step: fields.step.map(Whole),
            pieces: fields.pieces,
            closed: fields.closed.then_some(true),
            values: (fields.values.len() + fields.texts.len() > 0)
                .then_some(NamedValues { numbers: fields.values, texts: fields.texts }),
            dates: (!fields.dates.is_empty()).then(|| fields.dates.into_iter().collect()),
        }
    }

    fn into_definition(self) -> Result<Definition, CurveError> {
        let (dimension, points) = flatten(self.points.unwrap_or_default())?;
        let tangents = self.tangents.map(flatten).transpose()?;
        if let Some((found, _)) = tangents.as_ref().filter(|(_, all)| !all.is_empty() && !points.is_empty()) {
            expect_count("coordinates per tangent", dimension, *found)?;
        }
        let values = self.values.unwrap_or_default();
        Ok(Definition {
            family: self.family.parse()?,
            dimension,
            points,
            closed: self.closed == Some(true),
            degree: self.degree.map(|Whole(degree)| degree),
            weights: self.weights,
            knots: self.knots,
            tangents: tangents.map(|(_, all)| all),
            alpha: self.alpha,
            through_ends: self.ends.map(|ends| ends == Ends::Through),
            bias: self.bias,
            tension: self.tension,
            matrix: self.matrix,
            step: self.step.map(|Whole(step)| step),
            pieces: self.pieces,
            values: values.numbers,
            texts: values.texts,
            dates: self.dates.into_iter().flatten().collect(),
        })
    }
}

/// Writes a scene file's curve entry. Unused fields are left out, so the format must name its fields.
impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Entry::new(self.definition()).serialize(serializer)
    }
}

/// Reads the geometry and the values of a scene file's curve entry, and validates them as a constructor does.
impl<'de> Deserialize<'de> for Curve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Entry::deserialize(deserializer)?.into_definition().and_then(Definition::into_curve).map_err(D::Error::custom)
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<f64>::deserialize(deserializer).map(Self::from)
    }
}
