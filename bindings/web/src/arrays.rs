//! Curves from one flat array of coordinates.

use std::ops::Range;

use splinecast::{Coordinate, Curve, Definition, Family};

use crate::{
    error::{Result, refuse},
    js::{Fields, Numbers, whole},
};

pub fn curves<T: Coordinate>(coordinates: &[T], fields: &mut Fields) -> Result<Vec<Curve>> {
    let family: Family = fields.parse("type")?.unwrap_or(Family::Polyline);
    let dimension: usize = fields.take("dimension")?.unwrap_or(2);
    if !(1..=3).contains(&dimension) {
        return refuse(format!("dimension is {dimension}, but must be 1, 2 or 3"));
    } else if !coordinates.len().is_multiple_of(dimension) {
        return refuse(format!("{} coordinates do not make whole points of dimension {dimension}", coordinates.len()));
    }
    let count = coordinates.len() / dimension;
    let offsets = offsets(count, fields)?;

    let mut shared = Definition::new(family, dimension, Vec::new());
    shared.closed = fields.flag("closed")?;
    shared.degree = fields.take("degree")?;
    shared.knots = fields.take("knots")?.map(|Numbers(knots)| knots);
    shared.alpha = fields.take("alpha")?;
    shared.through_ends = fields.choice("ends", &[("through", true), ("inner", false)])?;
    shared.bias = fields.take("bias")?;
    shared.tension = fields.take("tension")?;
    shared.matrix = fields.take::<[f64; 16]>("matrix")?.map(|all| std::array::from_fn(|row| all.as_chunks().0[row]));
    shared.step = fields.take("step")?;
    let (weights, tangents): (Option<Numbers>, Option<Numbers>) = (fields.take("weights")?, fields.take("tangents")?);
    if let Some(Numbers(tangents)) = tangents.as_ref().filter(|Numbers(all)| all.len() != coordinates.len()) {
        return refuse(format!("tangents has {} coordinates, and the points {}", tangents.len(), coordinates.len()));
    }
    let has_own_weights = weights.as_ref().is_some_and(|Numbers(all)| all.len() == count);
    let Definition { closed, degree, alpha, through_ends, bias, tension, matrix, step, .. } = shared;
    let numbers = [alpha, bias, tension].map(|number| number.is_some());
    let lists = [shared.knots.is_some(), weights.is_some(), tangents.is_some(), matrix.is_some()];
    let others = [closed, degree.is_some(), through_ends.is_some(), step.is_some()];
    if family == Family::Polyline && ![&numbers[..], &lists, &others].concat().contains(&true) {
        return Ok(Curve::polylines(coordinates, dimension, &offsets)?);
    }

    let runs: Vec<Range<usize>> = offsets.windows(2).map(|pair| pair[0]..pair[1]).collect();
    let curve = |(index, run): (usize, &Range<usize>)| -> Result<Curve> {
        let (mut own, span) = (shared.clone(), run.start * dimension..run.end * dimension);
        own.points = coordinates[span.clone()].iter().map(|&number| number.into()).collect();
        own.tangents = tangents.as_ref().map(|Numbers(all)| all[span].to_vec());
        own.weights =
            weights.as_ref().map(|Numbers(all)| if has_own_weights { &all[run.clone()] } else { all }.to_vec());
        own.into_curve().or_else(|error| refuse(format!("curve {index}: {error}")))
    };
    let are_alike = runs.iter().all(|run| run.len() == runs[0].len()) && tangents.is_none() && !has_own_weights;
    // Like curves share one allocation. If one is at fault, the slow way says which.
    if let Some(first) = runs.first().filter(|_| are_alike)
        && let Ok(all) = curve((0, first))?.repeated_on(coordinates)
        && all.iter().all(|curve| curve.is_closed() == shared.closed)
    {
        return Ok(all);
    }
    runs.iter().enumerate().map(curve).collect()
}

/// Each curve's first point, and then the number of points.
fn offsets(count: usize, fields: &mut Fields) -> Result<Vec<usize>> {
    let offsets: Vec<usize> = match (fields.take::<usize>("pointsPerCurve")?, fields.take("offsets")?) {
        (Some(_), Some(_)) => return refuse("give pointsPerCurve or offsets, not both"),
        (Some(each), None) if each > 0 && count.is_multiple_of(each) => (0..=count).step_by(each).collect(),
        (Some(each), None) => return refuse(format!("pointsPerCurve is {each}, which does not divide {count} points")),
        (None, Some(Numbers(offsets))) => offsets.into_iter().map(whole).collect::<Option<_>>().unwrap_or_default(),
        (None, None) => vec![0, count],
    };
    if offsets.first() != Some(&0) || offsets.last() != Some(&count) || !offsets.is_sorted() {
        return refuse(format!("offsets must be whole numbers that rise from 0 to the number of points, {count}"));
    }
    Ok(offsets)
}
