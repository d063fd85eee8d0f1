//! Curves from arrays.

use std::{collections::HashMap, ops::Range};

use numpy::PyReadonlyArray1;
use splinecast::{Coordinate, Curve, CurveError, Definition, Family};

use crate::{
    error::{Result, in_curve},
    keywords::{Keywords, Runs, slice},
    work::Stop,
};

/// So many curves share an allocation, and are made while they are in the cache.
pub const BATCH_LEN: usize = 1024;

/// All that defines some curves of one family, except for their points.
pub struct Geometry {
    shared: Definition,
    weights: Option<Runs<f64>>,
    knots: Option<Runs<f64>>,
    tangents: Option<Runs<f64>>,
    /// Whether a curve of one point is a dot, as in a file, and no error.
    dots: bool,
    /// The offsets of the unbroken stretches of polylines, if one of them has gaps.
    stretches: Option<Vec<usize>>,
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
        let stretches: Option<PyReadonlyArray1<'_, usize>> = fields.get("stretches")?;
        Ok(Self {
            shared,
            weights: fields.runs("weights")?,
            knots: fields.runs("knots")?,
            tangents: fields.runs("tangents")?,
            dots: fields.or_default("dots")?,
            stretches: stretches.map(|offsets| slice(&offsets).map(<[usize]>::to_vec)).transpose()?,
        })
    }

    pub fn definition(&self, index: usize, points: &[impl Coordinate]) -> Definition {
        let points: Vec<f64> = points.iter().map(|&coordinate| coordinate.into()).collect();
        if self.dots && points.len() == self.shared.dimension {
            return Definition::new(Family::Bezier, self.shared.dimension, points);
        }
        let own = |runs: &Option<Runs<f64>>| runs.as_ref().map(|runs| runs.of(index).to_vec());
        let mut definition = self.shared.clone();
        (definition.points, definition.tangents) = (points, own(&self.tangents));
        (definition.weights, definition.knots) = (own(&self.weights), own(&self.knots));
        definition
    }

    /// Hands over each curve with its index. `offsets` count points.
    pub fn for_each_curve<T: Coordinate>(
        &self,
        coordinates: &[T],
        offsets: &[usize],
        stop: &Stop<'_>,
        mut receive: impl FnMut(usize, Curve) -> Result<()>,
    ) -> Result<()> {
        let is_open_polyline = self.shared.family == Family::Polyline && !self.shared.closed;
        let least: usize = if self.dots { 1 } else { 2 };
        if self.stretches.is_none() && !(is_open_polyline && offsets.windows(2).all(|ends| ends[1] - ends[0] >= least))
        {
            return self.for_each_by_shape(coordinates, offsets, stop, receive);
        }
        // A polyline in bulk has no fields to check, so one of two points stands in for all.
        self.definition(0, &vec![0.0_f64; 2 * self.shared.dimension])
            .into_curve()
            .map_err(|error| in_curve(0, error))?;
        let stretches: &[usize] = self.stretches.as_deref().unwrap_or(offsets);
        let mut pieces = Curve::polylines(coordinates, self.shared.dimension, stretches)?.into_iter();
        let mut first: usize = 0;
        for (index, end) in offsets[1..].iter().enumerate() {
            stop.check()?;
            let count = stretches[first + 1..].iter().take_while(|&stretch| stretch <= end).count();
            first += count;
            let mut own = pieces.by_ref().take(count);
            let mut curve = if count == 1 { own.next().ok_or(CurveError::EmptyPath) } else { Curve::path(own) };
            if self.shared.closed {
                curve = curve.and_then(|curve| curve.with_closed(true));
            }
            receive(index, curve.map_err(|error| in_curve(index, error))?)?;
        }
        Ok(())
    }

    /// Curves of one length share their shape.
    fn for_each_by_shape<T: Coordinate>(
        &self,
        coordinates: &[T],
        offsets: &[usize],
        stop: &Stop<'_>,
        mut receive: impl FnMut(usize, Curve) -> Result<()>,
    ) -> Result<()> {
        let points = |curves: Range<usize>| -> &[T] {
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
                        stop.check()?;
                        receive(first, curve)?;
                        first += 1;
                    }
                }
                None => {
                    let is_model = !differ && !models.contains_key(&length(first));
                    let end = if is_model { first + 1 } else { end };
                    for index in first..end {
                        stop.check()?;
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
