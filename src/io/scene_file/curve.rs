//! One entry of `curves`.

use std::{borrow::Cow, collections::BTreeMap};

use serde::Deserialize;

use super::{
    style::Style,
    syntax::{MOST_PADDED, Object, Points},
};
use crate::{
    Curve, CurveError, DateScale, Definition, Family, Stroke,
    curve::syntax::{Ends, NamedValues, Whole},
    io::{
        FileError, Item,
        error::{Result, malformed},
    },
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fields<'a> {
    #[serde(rename = "type", borrow)]
    family: Cow<'a, str>,
    points: Option<Points>,
    closed: Option<bool>,
    degree: Option<Whole>,
    weights: Option<Vec<f64>>,
    knots: Option<Vec<f64>>,
    tangents: Option<Points>,
    alpha: Option<f64>,
    ends: Option<Ends>,
    bias: Option<f64>,
    tension: Option<f64>,
    matrix: Option<Vec<Vec<f64>>>,
    step: Option<Whole>,
    #[serde(borrow)]
    pieces: Option<Vec<Object<Fields<'a>>>>,
    values: Option<NamedValues>,
    dates: Option<BTreeMap<String, DateScale>>,
    name: Option<String>,
    layer: Option<String>,
    style: Option<Object<Style>>,
}

impl Fields<'_> {
    pub fn into_item(mut self) -> Result<Item> {
        let stroke = self.style.take().map_or_else(|| Ok(Stroke::default()), |style| style.0.into_stroke())?;
        let (name, layer) = (self.name.take().map(Into::into), self.layer.take().map(Into::into));
        let dimension = self.dimensions().1;
        if dimension > MOST_PADDED && self.dimensions().0 != dimension {
            return Err(malformed(format!("some points have {dimension} coordinates, and others fewer")));
        }
        Ok(Item { name, layer, ..Item::new(self.into_curve(dimension)?, stroke) })
    }

    pub fn labelled_pieces(&self) -> usize {
        let labelled = |Object(piece): &Object<Self>| piece.name.is_some() || piece.layer.is_some();
        self.pieces.iter().flatten().map(|piece| usize::from(labelled(piece)) + piece.0.labelled_pieces()).sum()
    }

    /// The least and the greatest dimension of any list of points.
    fn dimensions(&self) -> (usize, usize) {
        let own = self.points.iter().chain(&self.tangents).map(|points| (points.dimension, points.dimension));
        let all = own.chain(self.pieces.iter().flatten().map(|piece| piece.0.dimensions()));
        all.fold((usize::MAX, 1), |(least, most), (low, high)| (least.min(low), most.max(high)))
    }

    fn into_curve(self, dimension: usize) -> Result<Curve> {
        let family: Family = self.family.parse().map_err(field_error)?;
        if self.style.is_some() {
            return Err(malformed("a piece has no field `style`: a path is stroked as one"));
        } else if dimension > 3 && !matches!(family, Family::Bezier | Family::Path) {
            return Err(malformed(format!(
                "a point has {dimension} coordinates, and only a bezier may have more than 3 (weights have their own field)"
            )));
        }
        let piece = |(index, Object(piece)): (usize, Object<Self>)| {
            piece.into_curve(dimension).map_err(|error| malformed(format!("piece {index}: {error}")))
        };
        let values = self.values.unwrap_or_default();
        let definition = Definition {
            family,
            dimension,
            points: self.points.map(|points| points.padded(dimension)).unwrap_or_default(),
            closed: self.closed == Some(true),
            degree: self.degree.map(|Whole(degree)| degree),
            weights: self.weights,
            knots: self.knots,
            tangents: self.tangents.map(|tangents| tangents.padded(dimension)),
            alpha: self.alpha,
            through_ends: self.ends.map(|ends| ends == Ends::Through),
            bias: self.bias,
            tension: self.tension,
            matrix: self.matrix.map(four_by_four).transpose()?,
            step: self.step.map(|Whole(step)| step),
            pieces: self.pieces.map(|pieces| pieces.into_iter().enumerate().map(piece).collect()).transpose()?,
            values: values.numbers,
            texts: values.texts,
            dates: self.dates.into_iter().flatten().collect(),
        };
        definition.into_curve().map_err(field_error)
    }
}

/// A wrong set of fields breaks the format's rules, where wrong numbers make an invalid curve.
fn field_error(error: CurveError) -> FileError {
    match error {
        CurveError::UnknownFamily { .. } | CurveError::MissingField { .. } | CurveError::ForeignField { .. } => {
            malformed(error.to_string())
        }
        other => other.into(),
    }
}

fn four_by_four(rows: Vec<Vec<f64>>) -> Result<[[f64; 4]; 4]> {
    let rows: Option<Vec<[f64; 4]>> = rows.into_iter().map(|row| row.try_into().ok()).collect();
    rows.and_then(|rows| rows.try_into().ok()).ok_or_else(|| malformed("the matrix needs 4 rows of 4 numbers"))
}
