//! Curves from arrays.

use std::{collections::HashMap, ops::Range};

use splinecast::{Curve, CurveError, Definition, Family};

use crate::{
    error::{Result, in_curve},
    keywords::{Keywords, Runs},
    work::Pulse,
};

/// So many curves share an allocation, and are made while they are in the cache.
const BATCH_LEN: usize = 1024;

/// All that defines some curves of one family, except for their points.
pub struct Geometry {
    shared: Definition,
    weights: Option<Runs<f64>>,
    knots: Option<Runs<f64>>,
    tangents: Option<Runs<f64>>,
    /// Whether a curve of one point is a dot, as in a file, and no error.
    dots: bool,
}

impl Geometry {
    pub fn new(fields: &Keywords<'_>) -> Result<Self> {
        let family: Family = fields.or_default::<String>("type")?.parse()?;
        let mut shared = Definition::new(family, fields.or_default("dimension")?, Vec::new());
        (shared.closed, shared.degree) = (fields.or_default("closed")?, fields.get("degree")?);
        (shared.bias, shared.tension) = (fields.get("bias")?, fields.get("tension")?);
        (shared.matrix, shared.step) = (fields.get("matrix")?, fields.get("step")?);
        shared.alpha = fields.get("alpha")?;
        shared.through_ends = fields.choice("ends", &[("inner", false), ("through", true)])?;
        Ok(Self {
            shared,
            weights: fields.runs("weights")?,
            knots: fields.runs("knots")?,
            tangents: fields.runs("tangents")?,
            dots: fields.or_default("dots")?,
        })
    }

    pub fn definition(&self, index: usize, points: &[f64]) -> Definition {
        if self.dots && points.len() == self.shared.dimension {
            return Definition::new(Family::Bezier, self.shared.dimension, points.to_vec());
        }
        let own = |runs: &Option<Runs<f64>>| runs.as_ref().map(|runs| runs.of(index).to_vec());
        let mut definition = self.shared.clone();
        (definition.points, definition.tangents) = (points.to_vec(), own(&self.tangents));
        (definition.weights, definition.knots) = (own(&self.weights), own(&self.knots));
        definition
    }

    /// Hands over each curve with its index. `offsets` count points.
    pub fn for_each_curve(
        &self,
        coordinates: &[f64],
        offsets: &[usize],
        pulse: &mut Pulse,
        mut receive: impl FnMut(usize, Curve) -> Result<()>,
    ) -> Result<()> {
        let points = |curves: Range<usize>| -> &[f64] {
            &coordinates[offsets[curves.start] * self.shared.dimension..offsets[curves.end] * self.shared.dimension]
        };
        let (count, length) = (offsets.len() - 1, |index: usize| offsets[index + 1] - offsets[index]);
        let differ = [&self.weights, &self.knots, &self.tangents].into_iter().flatten().any(Runs::differ);
        let alone = |index: usize| -> Result<Curve, CurveError> {
            self.definition(index, points(index..index + 1)).into_curve()
        };
        // An earlier curve of each length, whose shape later ones share.
        let (mut models, mut first): (HashMap<usize, Curve>, usize) = Default::default();
        while first < count {
            let end = first + (first..count).take(BATCH_LEN).take_while(|&next| length(next) == length(first)).count();
            let alike = models.get(&length(first)).and_then(|model| model.repeated_on(points(first..end)).ok());
            // `repeated_on` neither names a bad curve, nor minds a closed one whose ends are apart.
            match alike.filter(|curves| !self.shared.closed || curves.iter().all(Curve::is_closed)) {
                Some(curves) => {
                    for curve in curves {
                        pulse.beat()?;
                        receive(first, curve)?;
                        first += 1;
                    }
                }
                None => {
                    let is_model = !differ && !models.contains_key(&length(first));
                    let end = if is_model { first + 1 } else { end };
                    for index in first..end {
                        pulse.beat()?;
                        let curve = alone(index).map_err(|error| in_curve(index, error))?;
                        models.extend(is_model.then(|| (length(index), curve.clone())));
                        receive(index, curve)?;
                    }
                    first = end;
                }
            }
        }
        Ok(())
    }
}
