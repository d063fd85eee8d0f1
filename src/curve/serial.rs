//! serde for curves, in the shape of a scene file's entries.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{Curve, Form, Point, basis::Matrix, construct::flatten};

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    #[serde(rename = "type")]
    family: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<usize>,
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
    step: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pieces: Option<Vec<Curve>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    closed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Ends {
    Through,
}

const FAMILIES: &[&str] =
    &["polyline", "bezier", "hermite", "bspline", "catmull-rom", "beta", "basis", "nurbs", "path"];

impl Entry {
    fn new(curve: &Curve) -> Self {
        let mut entry = Self {
            family: curve.family().to_string(),
            points: Some(curve.control_points().map(Point::from).collect()),
            weights: curve.weights().map(Vec::from),
            knots: curve.knots().map(Vec::from),
            tangents: curve.hermite_tangents().map(|tangents| tangents.map(Point::from).collect()),
            alpha: curve.alpha(),
            closed: curve.is_closed(),
            ..Self::default()
        };
        match &curve.shape.form {
            Form::Bezier { degree } | Form::Nurbs { degree, .. } => entry.degree = Some(*degree),
            Form::CatmullRom { through_ends, .. } => entry.ends = through_ends.then_some(Ends::Through),
            Form::Beta { bias, tension } => (entry.bias, entry.tension) = (Some(*bias), Some(*tension)),
            Form::Basis { matrix, step } => (entry.matrix, entry.step) = (Some(**matrix), Some(*step)),
            Form::Path { pieces, .. } => (entry.points, entry.pieces) = (None, Some(pieces.clone())),
            Form::Polyline | Form::BSpline | Form::Hermite { .. } => {}
        }
        entry
    }

    /// Takes the fields that the family uses, and validates them.
    fn take_curve<E: Error>(&mut self) -> Result<Curve, E> {
        if self.family == "path" {
            let pieces = self.pieces.take().ok_or_else(|| E::missing_field("pieces"))?;
            return Curve::path(pieces).and_then(|path| path.with_closed(self.closed)).map_err(E::custom);
        }
        let points = self.points.take().ok_or_else(|| E::missing_field("points"))?;
        let form: Form = match self.family.as_str() {
            "polyline" => Form::Polyline,
            "bezier" => Form::Bezier { degree: self.degree.take().unwrap_or(points.len().saturating_sub(1)) },
            "hermite" => {
                let tangents = self.tangents.take().ok_or_else(|| E::missing_field("tangents"))?;
                Curve::hermite(&points, tangents).map_err(E::custom)?.shape.form.clone()
            }
            "bspline" => Form::BSpline,
            "catmull-rom" => {
                Form::CatmullRom { alpha: self.alpha.take().unwrap_or(0.0), through_ends: self.ends.take().is_some() }
            }
            "beta" => Form::Beta { bias: self.bias.take().unwrap_or(1.0), tension: self.tension.take().unwrap_or(0.0) },
            "basis" => {
                let matrix = self.matrix.take().ok_or_else(|| E::missing_field("matrix"))?;
                Form::Basis { matrix: Box::new(matrix), step: self.step.take().unwrap_or(1) }
            }
            "nurbs" => match (self.degree.take().ok_or_else(|| E::missing_field("degree"))?, self.knots.take()) {
                (degree, Some(knots)) => Form::nurbs(degree, knots),
                (degree, None) => Form::nurbs_clamped(degree, points.len()),
            },
            unknown => return Err(E::unknown_variant(unknown, FAMILIES)),
        };
        let (dimension, coordinates) = flatten(points).map_err(E::custom)?;
        Curve::assemble(form, dimension, coordinates, self.weights.take(), self.closed).map_err(E::custom)
    }

    fn unused_field(&self) -> Option<&'static str> {
        let fields = [
            ("degree", self.degree.is_some()),
            ("points", self.points.is_some()),
            ("weights", self.weights.is_some()),
            ("knots", self.knots.is_some()),
            ("tangents", self.tangents.is_some()),
            ("alpha", self.alpha.is_some()),
            ("ends", self.ends.is_some()),
            ("bias", self.bias.is_some()),
            ("tension", self.tension.is_some()),
            ("matrix", self.matrix.is_some()),
            ("step", self.step.is_some()),
            ("pieces", self.pieces.is_some()),
        ];
        fields.into_iter().find_map(|(name, is_left)| is_left.then_some(name))
    }
}

/// Writes a scene file's curve entry. Unused fields are left out, so the format must name its fields.
impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Entry::new(self).serialize(serializer)
    }
}

/// Reads the geometry fields of a scene file's curve entry, and validates them as a constructor does.
impl<'de> Deserialize<'de> for Curve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut entry = Entry::deserialize(deserializer)?;
        let curve = entry.take_curve()?;
        entry.unused_field().map_or(Ok(curve), |name| {
            Err(D::Error::custom(format_args!("a {} curve has no field `{name}`", entry.family)))
        })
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
