//! One entry of `curves`.

use std::borrow::Cow;

use serde::Deserialize;

use super::{
    style::Style,
    values::{MOST_PADDED, Object, Points},
};
use crate::{
    Curve, Family, Stroke,
    curve::Form,
    io::{
        Item,
        error::{Result, malformed, quoted},
    },
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fields<'a> {
    #[serde(rename = "type", borrow)]
    family: Cow<'a, str>,
    points: Option<Points>,
    closed: Option<bool>,
    degree: Option<f64>,
    weights: Option<Vec<f64>>,
    knots: Option<Vec<f64>>,
    tangents: Option<Points>,
    alpha: Option<f64>,
    ends: Option<Ends>,
    bias: Option<f64>,
    tension: Option<f64>,
    matrix: Option<Vec<Vec<f64>>>,
    step: Option<f64>,
    #[serde(borrow)]
    pieces: Option<Vec<Object<Fields<'a>>>>,
    name: Option<String>,
    layer: Option<String>,
    style: Option<Object<Style>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Ends {
    Inner,
    Through,
}

/// Each type's name and its own fields.
const TYPES: [(&str, Family, &[&str]); 9] = [
    ("bezier", Family::Bezier, &["points", "degree", "weights"]),
    ("polyline", Family::Polyline, &["points"]),
    ("hermite", Family::Hermite, &["points", "tangents"]),
    ("bspline", Family::BSpline, &["points"]),
    ("catmull-rom", Family::CatmullRom, &["points", "alpha", "ends"]),
    ("beta", Family::Beta, &["points", "bias", "tension"]),
    ("basis", Family::Basis, &["points", "matrix", "step"]),
    ("nurbs", Family::Nurbs, &["points", "degree", "knots", "weights"]),
    ("path", Family::Path, &["pieces"]),
];

impl Fields<'_> {
    pub fn into_item(mut self) -> Result<Item> {
        let stroke = self.style.take().map_or_else(|| Ok(Stroke::default()), |style| style.0.into_stroke())?;
        let (name, layer) = (self.name.take().map(Into::into), self.layer.take().map(Into::into));
        let dimension = self.dimensions().1;
        if dimension > MOST_PADDED && self.dimensions().0 != dimension {
            return Err(malformed(format!("some points have {dimension} coordinates, and others fewer")));
        }
        Ok(Item { curve: self.into_curve(dimension)?, stroke, name, layer })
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

    /// The family, if all fields given are its own.
    fn checked_family(&self) -> Result<Family> {
        let Some(&(name, family, own)) = TYPES.iter().find(|(name, ..)| *name == self.family) else {
            let known = TYPES.map(|(name, ..)| name).join(", ");
            return Err(malformed(format!("unknown type {}: the types are {known}", quoted(&self.family))));
        };
        let given = [
            ("points", self.points.is_some()),
            ("degree", self.degree.is_some()),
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
        match given.into_iter().find(|(field, given)| *given && !own.contains(field)) {
            Some((field, _)) => {
                Err(malformed(format!("a {name} curve has no field `{field}`: its own are {}", own.join(", "))))
            }
            None => Ok(family),
        }
    }

    fn into_curve(self, dimension: usize) -> Result<Curve> {
        let family = self.checked_family()?;
        let missing = |field: &str| malformed(format!("a {family} curve needs the field `{field}`"));
        let closed = self.closed == Some(true);
        if self.style.is_some() {
            return Err(malformed("a piece has no field `style`: a path is stroked as one"));
        }
        if family == Family::Path {
            let pieces = self.pieces.ok_or_else(|| missing("pieces"))?.into_iter().enumerate().map(|(index, piece)| {
                piece.0.into_curve(dimension).map_err(|error| malformed(format!("piece {index}: {error}")))
            });
            let path = Curve::path(pieces.collect::<Result<Vec<Curve>>>()?)?;
            return Ok(if closed { path.with_closed(true)? } else { path });
        }
        if dimension > 3 && family != Family::Bezier {
            return Err(malformed(format!(
                "a point has {dimension} coordinates, and only a bezier may have more than 3 (weights have their own field)"
            )));
        }
        let coordinates = self.points.ok_or_else(|| missing("points"))?.padded(dimension);
        let count = coordinates.len() / dimension;
        let degree = self.degree.map(|degree| whole("degree", degree)).transpose()?;
        let form: Form = match family {
            Family::Polyline | Family::Path => Form::Polyline,
            Family::Bezier => Form::Bezier { degree: degree.unwrap_or(count.saturating_sub(1)) },
            Family::Hermite => {
                Form::Hermite { tangents: self.tangents.ok_or_else(|| missing("tangents"))?.padded(dimension) }
            }
            Family::BSpline => Form::BSpline,
            Family::CatmullRom => {
                Form::CatmullRom { alpha: self.alpha.unwrap_or(0.0), through_ends: self.ends == Some(Ends::Through) }
            }
            Family::Beta => Form::Beta { bias: self.bias.unwrap_or(1.0), tension: self.tension.unwrap_or(0.0) },
            Family::Basis => Form::Basis {
                matrix: four_by_four(self.matrix.ok_or_else(|| missing("matrix"))?)
                    .ok_or_else(|| malformed("the matrix needs 4 rows of 4 numbers"))?,
                step: whole("step", self.step.unwrap_or(1.0))?,
            },
            Family::Nurbs => match (degree.ok_or_else(|| missing("degree"))?, self.knots) {
                (degree, Some(knots)) => Form::nurbs(degree, knots),
                (degree, None) => Form::nurbs_clamped(degree, count),
            },
        };
        Ok(Curve::assemble(form, dimension, coordinates, self.weights, closed)?)
    }
}

fn four_by_four(rows: Vec<Vec<f64>>) -> Option<Box<[[f64; 4]; 4]>> {
    let rows: Vec<[f64; 4]> = rows.into_iter().map(|row| row.try_into().ok()).collect::<Option<_>>()?;
    rows.try_into().ok()
}

/// Other programs write 3 as 3.0.
fn whole(name: &str, value: f64) -> Result<usize> {
    if value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&value) {
        return Ok(value as usize);
    }
    Err(malformed(format!("the {name} is {value:?}, but must be a small whole number that is not negative")))
}
