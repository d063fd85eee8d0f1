//! A curve as it is written down, and the one conversion each way.

use std::{collections::BTreeSet, str::FromStr};

use super::{Curve, CurveError, DateScale, Family, Form, construct::expect_count};
use crate::platform::inserted;

/// The fields of a scene file's curve entry, for code that learns the family only at run time.
///
/// A field that is `None` takes the scene file's default, and one that the family does not have is
/// an error. [`Curve::definition`] goes the other way.
///
/// ```
/// # use splinecast::Definition;
/// let mut arch = Definition::new("nurbs".parse()?, 2, vec![0.0, 0.0, 1.0, 4.0, 2.0, 0.0]);
/// arch.degree = Some(2);
/// let curve = arch.into_curve()?;
/// assert_eq!(*curve.point(0.5), [1.0, 2.0]);
/// assert_eq!(curve.definition().into_curve()?, curve);
/// # Ok::<(), splinecast::CurveError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The entry's `type`.
    pub family: Family,
    /// The number of coordinates of each point and tangent. A path takes that of its pieces.
    pub dimension: usize,
    /// The control points' coordinates, point by point. A path has none.
    pub points: Vec<f64>,
    /// As [`Curve::with_closed`] sets it.
    pub closed: bool,
    /// Of a NURBS curve, which needs it, or of a chain of Béziers.
    pub degree: Option<usize>,
    /// Of a Bézier or NURBS curve.
    pub weights: Option<Vec<f64>>,
    /// Of a NURBS curve.
    pub knots: Option<Vec<f64>>,
    /// Of a Hermite curve, which needs them, laid out as the points are.
    pub tangents: Option<Vec<f64>>,
    /// Of a Catmull-Rom curve.
    pub alpha: Option<f64>,
    /// Whether a Catmull-Rom curve reaches its first and last point: the entry's `ends`.
    pub through_ends: Option<bool>,
    /// Of a beta-spline.
    pub bias: Option<f64>,
    /// Of a beta-spline.
    pub tension: Option<f64>,
    /// Of a basis curve, which needs it.
    pub matrix: Option<[[f64; 4]; 4]>,
    /// Of a basis curve.
    pub step: Option<usize>,
    /// Of a path, which needs them.
    pub pieces: Option<Vec<Curve>>,
    /// Each name with its numbers, as [`Curve::with_values`] takes them. On a path, they go to the
    /// pieces that do not have the name.
    pub values: Vec<(String, Vec<f64>)>,
    /// Each name with its text, as [`Curve::with_text`] takes them: the rest of the entry's `values`.
    pub texts: Vec<(String, String)>,
    /// The values whose numbers are dates, as [`Curve::with_dates`] marks them.
    pub dates: Vec<(String, DateScale)>,
}

impl Definition {
    /// An open curve with these points, and no other field.
    pub fn new(family: Family, dimension: usize, points: Vec<f64>) -> Self {
        Self {
            family,
            dimension,
            points,
            closed: false,
            degree: None,
            weights: None,
            knots: None,
            tangents: None,
            alpha: None,
            through_ends: None,
            bias: None,
            tension: None,
            matrix: None,
            step: None,
            pieces: None,
            values: Vec::new(),
            texts: Vec::new(),
            dates: Vec::new(),
        }
    }

    /// The curve, validated as its family's constructor does.
    pub fn into_curve(mut self) -> Result<Curve, CurveError> {
        self.check_fields()?;
        let values = std::mem::take(&mut self.values);
        let texts = std::mem::take(&mut self.texts);
        let dates = std::mem::take(&mut self.dates);
        if !texts.is_empty() {
            let numeric: BTreeSet<&String> = inserted(values.iter().map(|(name, _)| name));
            if let Some((name, _)) = texts.iter().find(|(name, _)| numeric.contains(name)) {
                return Err(CurveError::RepeatedValue { name: name.clone() });
            }
        }
        self.into_geometry()?.with_written_values(values)?.with_written_tags(texts, dates)
    }

    fn into_geometry(self) -> Result<Curve, CurveError> {
        let Self { family, dimension, closed, .. } = self;
        let missing = |field: &'static str| CurveError::MissingField { family, field };
        let count = self.points.len().checked_div(dimension).unwrap_or(0);
        let form: Form = match family {
            Family::Path => {
                let path = Curve::path(self.pieces.ok_or_else(|| missing("pieces"))?)?;
                return if closed { path.with_closed(true) } else { Ok(path) };
            }
            _ if dimension == 0 => return Err(CurveError::NoCoordinates),
            Family::Polyline => Form::Polyline,
            Family::Bezier => Form::Bezier { degree: self.degree.unwrap_or(count.saturating_sub(1)) },
            Family::Hermite => Form::Hermite { tangents: self.tangents.ok_or_else(|| missing("tangents"))? },
            Family::BSpline => Form::BSpline,
            Family::CatmullRom => {
                Form::CatmullRom { alpha: self.alpha.unwrap_or(0.0), through_ends: self.through_ends == Some(true) }
            }
            Family::Beta => Form::Beta { bias: self.bias.unwrap_or(1.0), tension: self.tension.unwrap_or(0.0) },
            Family::Basis => Form::Basis {
                matrix: Box::new(self.matrix.ok_or_else(|| missing("matrix"))?),
                step: self.step.unwrap_or(1),
            },
            Family::Nurbs => match (self.degree.ok_or_else(|| missing("degree"))?, self.knots) {
                (degree, Some(knots)) => Form::nurbs(degree, knots),
                (degree, None) => Form::nurbs_clamped(degree, count),
            },
        };
        expect_count("coordinates for whole points", self.points.len().next_multiple_of(dimension), self.points.len())?;
        if let Form::Hermite { tangents } = &form {
            expect_count("coordinates for whole tangents", tangents.len().next_multiple_of(dimension), tangents.len())?;
        }
        Curve::assemble(form, dimension, self.points, self.weights, closed)
    }

    /// Refuses the fields of other families, so that a wrong `type` never draws the wrong curve.
    fn check_fields(&self) -> Result<(), CurveError> {
        let given = [
            ("points", !self.points.is_empty()),
            ("degree", self.degree.is_some()),
            ("weights", self.weights.is_some()),
            ("knots", self.knots.is_some()),
            ("tangents", self.tangents.is_some()),
            ("alpha", self.alpha.is_some()),
            ("ends", self.through_ends.is_some()),
            ("bias", self.bias.is_some()),
            ("tension", self.tension.is_some()),
            ("matrix", self.matrix.is_some()),
            ("step", self.step.is_some()),
            ("pieces", self.pieces.is_some()),
        ];
        let (family, own) = (self.family, self.family.fields());
        match given.into_iter().find(|(field, given)| *given && !own.contains(field)) {
            Some((field, _)) => Err(CurveError::ForeignField { family, field }),
            None => Ok(()),
        }
    }
}

impl Curve {
    /// The fields that give this curve. A path's values are those of its pieces.
    pub fn definition(&self) -> Definition {
        let mut fields = Definition::new(self.family(), self.dimension(), Vec::new());
        (fields.closed, fields.weights) = (self.is_closed(), self.shape.weights.clone());
        match &self.shape.form {
            Form::Path { pieces, .. } => return Definition { pieces: Some(pieces.clone()), ..fields },
            Form::Polyline | Form::BSpline => {}
            Form::Bezier { degree } => fields.degree = Some(*degree),
            Form::Hermite { tangents } => fields.tangents = Some(tangents.clone()),
            Form::CatmullRom { alpha, through_ends } => {
                (fields.alpha, fields.through_ends) = (Some(*alpha), through_ends.then_some(true));
            }
            Form::Beta { bias, tension } => (fields.bias, fields.tension) = (Some(*bias), Some(*tension)),
            Form::Basis { matrix, step } => (fields.matrix, fields.step) = (Some(**matrix), Some(*step)),
            Form::Nurbs { degree, knots, .. } => (fields.degree, fields.knots) = (Some(*degree), Some(knots.clone())),
        }
        fields.values = self.own_values().map(|(name, numbers)| (name.to_string(), numbers.to_vec())).collect();
        for (name, tag) in self.own_tags() {
            fields.texts.extend(tag.text().map(|text| (name.to_string(), text.to_owned())));
            fields.dates.extend(tag.dates().map(|scale| (name.to_string(), scale)));
        }
        Definition { points: self.copied_coordinates().into_owned(), ..fields }
    }
}

impl FromStr for Family {
    type Err = CurveError;

    fn from_str(name: &str) -> Result<Self, CurveError> {
        let found = Self::ALL.into_iter().find(|family| family.name() == name);
        found.ok_or_else(|| CurveError::UnknownFamily { name: name.chars().take(60).collect() })
    }
}
