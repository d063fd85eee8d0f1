//! Curves as polylines that Python can bend, for axes that are not linear.

use splinecast::{Curve, CurveError, Definition, Family};

/// A span is cut into so many steps for each degree, since nobody knows how the axes will bend it.
const STEPS_PER_DEGREE: usize = 16;

fn is_straight(piece: &Curve) -> bool {
    piece.family() == Family::Polyline || piece.point_count() == 1
}

/// The curve with each of its pieces changed. It keeps its texts, and stays closed if it still can.
fn by_pieces(curve: &Curve, change: impl FnMut(&Curve) -> Result<Curve, CurveError>) -> Result<Curve, CurveError> {
    let mut pieces: Vec<Curve> = curve.pieces().iter().map(change).collect::<Result<_, _>>()?;
    let changed = if pieces.len() == 1 { pieces.remove(0) } else { Curve::path(pieces)? };
    let changed = curve.texts().fold(changed, |changed, (name, text)| changed.with_text(name, text));
    Ok(if curve.is_closed() { changed.with_closed(true).unwrap_or(changed) } else { changed })
}

/// Polylines through points that are even in t, with the values there.
pub fn flattened(curve: &Curve) -> Result<Curve, CurveError> {
    if curve.pieces().iter().all(is_straight) {
        return Ok(curve.clone());
    }
    by_pieces(curve, |piece| {
        if is_straight(piece) {
            return Ok(piece.clone());
        }
        let steps = piece.span_count() * STEPS_PER_DEGREE * piece.degree().max(1);
        let (start, end) = piece.domain().into_inner();
        // A closed polyline has the last step by itself.
        let count = if piece.is_closed() { steps } else { steps + 1 };
        let parameters = (0..count).map(|step| start + (end - start) * step as f64 / steps as f64);
        let points: Vec<f64> = parameters.clone().flat_map(|t| piece.point(t).to_vec()).collect();
        let mut definition = Definition::new(Family::Polyline, piece.dimension(), points);
        definition.closed = piece.is_closed();
        for name in piece.value_names() {
            let numbers = parameters.clone().map(|t| piece.value_at(name, t).unwrap_or(f64::NAN));
            definition.values.push((name.into(), numbers.collect()));
        }
        definition.into_curve()
    })
}

/// A flattened curve on the first of these points of three coordinates, which it takes off.
pub fn moved(curve: &Curve, positions: &mut &[f64]) -> Result<Curve, CurveError> {
    by_pieces(curve, |piece| {
        let own;
        (own, *positions) = positions.split_at(3 * piece.point_count());
        let mut definition = piece.definition();
        definition.dimension = 3;
        definition.points = own.to_vec();
        definition.into_curve()
    })
}
