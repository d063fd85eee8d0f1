//! Inserting and deleting control points, in any family.

use anyhow::{Context, ensure};
use splinecast::{Curve, CurveError, Family};

/// The curve with one more point near `place`, and that point's index.
///
/// Polylines, Béziers and NURBS keep their shape. A Bézier curve is cut in two.
pub fn inserted(curve: &Curve, place: &[f64]) -> anyhow::Result<(Curve, usize)> {
    let mut pieces: Vec<Curve> = curve.pieces().to_vec();
    let nearest = pieces.iter().map(|piece| piece.nearest(place)).collect::<Result<Vec<_>, _>>()?;
    let (index, found) =
        nearest.iter().enumerate().min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)).context("it has no pieces")?;
    let (piece, t) = (&pieces[index], found.t);
    let (made, point): (Vec<Curve>, usize) = match piece.family() {
        Family::Bezier => {
            ensure!(t > *piece.domain().start() && t < *piece.domain().end(), "there is a point there already");
            let (before, after) = piece.split(t);
            let point = before.point_count() - 1;
            (vec![before, after], point)
        }
        // A basis matrix may take its points several at a time.
        Family::Nurbs | Family::Basis if piece.definition().step != Some(1) => {
            let refined = piece.with_knot_inserted(t)?;
            let shares = refined.basis_values(t);
            let point = (0..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
            (vec![refined], point)
        }
        _ => spliced(piece, t).map(|(piece, point)| (vec![piece], point))?,
    };
    let point = point + point_count(&pieces[..index]);
    pieces.splice(index..=index, made);
    Ok((assembled(pieces, curve.is_closed())?, point))
}

/// Adds a point between the two that have the most say at `t`.
fn spliced(curve: &Curve, t: f64) -> Result<(Curve, usize), CurveError> {
    let (columns, shares) = (Columns::of(curve), curve.basis_values(t));
    let (mut rows, count) = (columns.rows(curve), shares.len());
    let wraps = curve.is_closed() && !matches!(curve.family(), Family::Hermite | Family::Basis);
    let pair = |first: usize| shares[first] + shares[(first + 1) % count];
    let first = (0..count - usize::from(!wraps)).max_by(|&a, &b| pair(a).total_cmp(&pair(b))).unwrap_or(0);
    let (second, dimension) = ((first + 1) % count, curve.dimension());
    let share = (shares[second] / pair(first)).clamp(0.0, 1.0);
    let mut row: Vec<f64> = rows[first].iter().zip(&rows[second]).map(|(a, b)| a + (b - a) * share).collect();
    if matches!(curve.family(), Family::Polyline | Family::CatmullRom | Family::Hermite) {
        row[..dimension].copy_from_slice(&curve.point(t));
    }
    if curve.family() == Family::Hermite {
        // Each of the two new spans runs over about half of the old one.
        let tangent: Vec<f64> = curve.derivative(t, 1)?.iter().map(|rate| rate / 2.0).collect();
        row[dimension..2 * dimension].copy_from_slice(&tangent);
    }
    rows.insert(first + 1, row);
    Ok((columns.rebuilt(curve, &rows, None)?, first + 1))
}

/// The curve without one of its points. Where two Béziers meet in it, they become one.
pub fn deleted(curve: &Curve, index: usize) -> anyhow::Result<Curve> {
    let mut pieces: Vec<Curve> = curve.pieces().to_vec();
    let (mut at, mut point) = locate(curve, index);
    if pieces[at].family() == Family::Bezier && pieces[at].degree() > 0 {
        let (spans, degree) = (pieces[at].to_beziers(), pieces[at].degree());
        let span = (point / degree).min(spans.len() - 1);
        pieces.splice(at..=at, spans);
        (at, point) = (at + span, point - span * degree);
    }
    let (count, last) = (pieces.len(), pieces[at].point_count() - 1);
    let meets = |a: usize, b: usize| a != b && (a < b || curve.is_closed()) && ends_meet(&pieces[a], &pieces[b]);
    let (before, after) = ((at + count - 1) % count, (at + 1) % count);
    let joint =
        [(point == 0, before, at), (point == last, at, after)].into_iter().find(|&(is, a, b)| is && meets(a, b));
    match joint {
        Some((_, first, second)) => {
            let merged = merged(&pieces[first], &pieces[second])?;
            if first < second {
                pieces.splice(first..=second, merged);
            } else {
                pieces.pop();
                pieces.splice(..1, merged);
            }
        }
        // The loose end of a path goes with its line or its Bézier.
        None if count > 1 && (point == 0 || point == last) && (last <= 1 || pieces[at].family() == Family::Bezier) => {
            pieces.remove(at);
        }
        None => pieces[at] = without(&pieces[at], point)?,
    }
    Ok(assembled(pieces, curve.is_closed())?)
}

/// The piece that has a control point, and the point's index in it.
pub fn locate(curve: &Curve, mut index: usize) -> (usize, usize) {
    for (at, piece) in curve.pieces().iter().enumerate() {
        match index.checked_sub(piece.point_count()) {
            Some(further) => index = further,
            None => return (at, index),
        }
    }
    (0, 0)
}

pub fn point_count(pieces: &[Curve]) -> usize {
    pieces.iter().map(|piece| piece.point_count()).sum()
}

fn ends_meet(first: &Curve, second: &Curve) -> bool {
    let Some((end, start)) = first.control_points().next_back().zip(second.control_point(0)) else { return false };
    let size = first.control_bounds().diagonal() + second.control_bounds().diagonal();
    end.iter().zip(start).all(|(a, b)| (a - b).abs() <= 1e-9 * size)
}

/// Two pieces without the point in which they meet.
fn merged(first: &Curve, second: &Curve) -> anyhow::Result<Vec<Curve>> {
    if first.family() == Family::Bezier && second.family() == Family::Bezier {
        let (mut made, mut rest) = (first.to_beziers(), second.to_beziers().into_iter());
        let (Some(left), Some(right)) = (made.pop(), rest.next()) else { return Ok(made) };
        let columns = Columns::of(&left).with_weights(left.weights().or(right.weights()).is_some());
        // Each keeps its outer half, and so its direction at its far end. For that, quadratics become a cubic.
        let (a, b) = (columns.rows(&left), columns.rows(&right));
        let inner: usize = if b.len() > 3 { b.len().div_ceil(2) } else { b.len() / 2 };
        let rows = [&a[..a.len().div_ceil(2)], &b[inner..]].concat();
        made.push(columns.rebuilt(&left, &rows, None)?);
        return Ok(made.into_iter().chain(rest).collect());
    }
    let last = first.point_count() - 1;
    let is_short = |piece: &Curve| piece.point_count() <= 2;
    if is_short(second) && !is_short(first) {
        return Ok(vec![first.with_control_point(last, second.control_points().next_back().unwrap_or_default())?]);
    }
    let reaching = second.with_control_point(0, first.control_point(last.saturating_sub(1)).unwrap_or_default())?;
    Ok(if is_short(first) { vec![reaching] } else { vec![without(first, last)?, reaching] })
}

fn without(curve: &Curve, index: usize) -> anyhow::Result<Curve> {
    let (columns, degree) = (Columns::of(curve), curve.degree());
    let (mut rows, mut knots) = (columns.rows(curve), curve.knots().map(<[f64]>::to_vec));
    ensure!(rows.len() > 2, "the curve needs its last two points; press Esc, and then Delete, to remove all of it");
    match &mut knots {
        Some(knots) if rows.len() > degree + 1 => {
            knots.remove((index + degree.div_ceil(2)).clamp(degree + 1, rows.len() - 1));
        }
        // With no inner knot left, the degree falls.
        Some(knots) => *knots = knots[1..knots.len() - 1].to_vec(),
        None => {}
    }
    rows.remove(index);
    columns.rebuilt(curve, &rows, knots).context("the curve cannot do without this point")
}

fn assembled(mut pieces: Vec<Curve>, closed: bool) -> Result<Curve, CurveError> {
    if pieces.len() == 1 && pieces[0].family() == Family::Polyline && !pieces[0].is_closed() {
        return Ok(pieces.remove(0));
    }
    let curve: Curve = if pieces.len() == 1 { pieces.remove(0) } else { Curve::path(pieces)? };
    // If its ends have parted, it opens.
    Ok(if closed && !curve.is_closed() { curve.with_closed(true).unwrap_or(curve) } else { curve })
}

/// What a curve has for each control point. A row holds the point, any tangent, any weight, and the values.
struct Columns {
    has_weights: bool,
    names: Vec<String>,
}

impl Columns {
    fn of(curve: &Curve) -> Self {
        Self {
            has_weights: curve.weights().is_some(),
            names: curve.value_names().into_iter().map(Into::into).collect(),
        }
    }

    fn with_weights(self, has_weights: bool) -> Self {
        Self { has_weights, ..self }
    }

    fn rows(&self, curve: &Curve) -> Vec<Vec<f64>> {
        let mut tangents = curve.hermite_tangents().into_iter().flatten();
        let row = |(index, point): (usize, &[f64])| -> Vec<f64> {
            let weight = self.has_weights.then(|| curve.weights().map_or(1.0, |weights| weights[index]));
            let value = |name: &String| curve.values(name).map_or(f64::NAN, |numbers| numbers[index % numbers.len()]);
            let geometry = point.iter().chain(tangents.next().unwrap_or_default()).copied();
            geometry.chain(weight).chain(self.names.iter().map(value)).collect()
        };
        curve.control_points().enumerate().map(row).collect()
    }

    /// A curve like `model`, on other rows.
    fn rebuilt(&self, model: &Curve, rows: &[Vec<f64>], knots: Option<Vec<f64>>) -> Result<Curve, CurveError> {
        let (mut fields, mut start) = (model.definition(), 0);
        let mut take = |width: usize| -> Vec<f64> {
            start += width;
            rows.iter().flat_map(|row| &row[start - width..start]).copied().collect()
        };
        fields.points = take(model.dimension());
        fields.tangents = fields.tangents.map(|_| take(model.dimension()));
        fields.weights = self.has_weights.then(|| take(1));
        fields.values = self.names.iter().map(|name| (name.clone(), take(1))).collect();
        for (name, numbers) in &mut fields.values {
            if model.values(name).is_some_and(|old| old.len() == 1) {
                numbers.truncate(1);
            }
        }
        fields.degree = knots.as_ref().map(|knots| knots.len() - rows.len() - 1);
        fields.knots = knots;
        let wraps = matches!(model.family(), Family::Polyline | Family::BSpline | Family::CatmullRom | Family::Beta);
        fields.closed &= wraps;
        fields.into_curve()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::draft::{FAMILIES, curve_on};

    const POINTS: [[f64; 2]; 6] = [[0.0, 0.0], [1.0, 2.0], [3.0, 3.0], [5.0, 2.0], [6.0, 0.0], [4.0, -2.0]];

    fn points() -> Vec<Vec<f64>> {
        POINTS.iter().map(|point| point.to_vec()).collect()
    }

    #[test]
    fn every_family_gains_and_loses_a_point() {
        for ((family, _), closed) in FAMILIES.into_iter().flat_map(|family| [(family, false), (family, true)]) {
            let curve = curve_on(family, &points(), closed).unwrap();
            let (start, end) = curve.domain().into_inner();
            let place = curve.point(start + 0.43 * (end - start));
            let (more, point) = inserted(&curve, &place).unwrap();
            let count = |curve: &Curve| curve.point_count();
            assert!(count(&more) > count(&curve) && more.is_closed() == closed, "{family} {closed}");
            if matches!(family, Family::Polyline | Family::Bezier | Family::Nurbs | Family::Path) {
                assert!((more.length() - curve.length()).abs() < 1e-7, "{family} changes its shape");
            }
            if !matches!(family, Family::BSpline | Family::Beta | Family::Basis | Family::Nurbs) {
                let found = more.control_point(point).unwrap();
                assert!((found[0] - place[0]).hypot(found[1] - place[1]) < 1e-7, "{family}: {found:?}");
            }
            let fewer = deleted(&more, point).unwrap();
            assert_eq!((count(&fewer), fewer.is_closed()), (count(&curve), closed), "{family}");
            for index in 0..count(&curve) {
                let fewer = deleted(&curve, index).unwrap();
                assert!(count(&fewer) < count(&curve), "{family} {closed} {index}");
                assert!(fewer.control_points().any(|point| curve.control_points().any(|old| old == point)));
            }
        }
    }

    #[test]
    fn values_and_weights_stay_with_their_points() {
        let line = Curve::polyline(POINTS).unwrap().with_values("speed", &[0, 1, 2, 3, 4, 5]).unwrap();
        let (more, point) = inserted(&line.with_values("age", &[7]).unwrap(), &[2.0, 2.5]).unwrap();
        assert_eq!((point, more.values("age")), (2, Some(&[7.0][..])));
        assert!((more.values("speed").unwrap()[2] - 1.5).abs() < 1e-9);
        assert_eq!(deleted(&line, 1).unwrap().values("speed").unwrap(), [0.0, 2.0, 3.0, 4.0, 5.0]);

        let nurbs = Curve::nurbs_clamped(2, POINTS).unwrap().with_weights([1, 2, 3, 4, 5, 6]).unwrap();
        assert_eq!(deleted(&nurbs, 2).unwrap().weights().unwrap(), [1.0, 2.0, 4.0, 5.0, 6.0]);
    }

    #[test]
    fn a_path_stays_in_one_piece() {
        let line = |a: usize, b: usize| Curve::polyline(POINTS[a..=b].to_vec()).unwrap();
        let path = Curve::path([line(0, 1), Curve::bezier(POINTS[1..5].to_vec()).unwrap(), line(4, 5)]).unwrap();
        for index in 0..path.point_count() {
            let fewer = deleted(&path, index).unwrap();
            assert!(fewer.pieces().windows(2).all(|pair| ends_meet(&pair[0], &pair[1])), "{index}");
            assert!(fewer.control_points().all(|point| point != path.control_point(index).unwrap()), "{index}");
        }
        assert!(deleted(&line(0, 1), 0).unwrap_err().to_string().contains("two points"));
    }
}
