//! Cutting a curve, refining it, and changing the pieces of a path.

use std::ops::{Range, RangeInclusive};

use super::{Curve, CurveError, Family, Form, Span, error::require, lift::Lift, span::distance};

impl Curve {
    /// The part between two parameters, which are clamped to the domain. It is open.
    ///
    /// A NURBS curve stays one, and keeps its parameters. A polyline or path stays one too, and
    /// any other curve becomes Béziers; their parameter counts the new spans. An empty range
    /// gives a dot. A cut within 1e-9 of a span's size of its end is made at that end, since a
    /// sliver would have no direction.
    pub fn section(&self, range: RangeInclusive<f64>) -> Result<Self, CurveError> {
        let range = self.checked_range(&Some(range))?;
        let snapped = range.map(|t| self.snapped(t));
        Ok(self.between(if snapped[0] < snapped[1] { snapped } else { range }))
    }

    /// The [`section`](Self::section)s before and after `t`, which is clamped to the domain.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let ((start, end), t) = (self.domain().into_inner(), self.snapped(self.clamped(t)));
        (self.between([start, t]), self.between([t, end]))
    }

    /// The curve [`split`](Self::split) in the middle of its domain.
    pub fn bisect(&self) -> (Self, Self) {
        self.split(self.domain().start().midpoint(*self.domain().end()))
    }

    /// The parameter at which two spans meet, if `t` all but lies there.
    fn snapped(&self, t: f64) -> f64 {
        let (index, local) = self.locate(t);
        let end: usize = usize::from(local > 0.5);
        if !(1..self.span_count()).contains(&(index + end)) || (local - end as f64).abs() > 1e-6 {
            return t;
        }
        let span = self.span(index);
        let joint: &[f64] = [span.start(), span.end()][end];
        let size = span.points().map(|point| distance(point, joint)).fold(0.0, f64::max);
        let is_near = distance(&span.position_at(local), joint) <= 1e-9 * size + span.noise();
        if is_near { self.span_range(index)[end] } else { t }
    }

    fn between(&self, range @ [start, end]: [f64; 2]) -> Self {
        if start == end {
            return Lift::of(self).dot(self, start);
        }
        let [first, last] = self.spans_in(range);
        match &self.shape.form {
            &Form::Nurbs { degree, .. } => Nurbs::of(self, degree).between(start, end).into_curve(),
            Form::Path { pieces, first_spans } => {
                let covered = pieces.iter().zip(first_spans.windows(2));
                Self::joined(covered.filter(|(_, spans)| spans[0] <= last && spans[1] > first).map(|(piece, spans)| {
                    if start <= spans[0] as f64 && end >= spans[1] as f64 {
                        return piece.clone();
                    }
                    piece.between(range.map(|t| {
                        let own = (t - spans[0] as f64).max(0.0);
                        let span = (own as usize).min(piece.span_count() - 1);
                        piece.parameter(span, own - span as f64)
                    }))
                }))
            }
            _ => {
                let lift = Lift::of(self);
                let cut = |index: usize| {
                    let [from, to] = range.map(|t| (t - index as f64).clamp(0.0, 1.0));
                    lift.bezier(lift.span(self, index).part(from, to))
                };
                if self.degree() == 0 {
                    return cut(0);
                }
                let chain = Self::joined((first..=last).map(cut)).as_chain(self.degree());
                match self.family() {
                    Family::Polyline => Self::derived(Form::Polyline, self.dimension(), chain.coordinates(), None)
                        .with_values_of(&chain),
                    _ => chain,
                }
            }
        }
    }

    /// The same points at the same parameters, from spans of a degree that is no lower.
    ///
    /// The result is Béziers, except that a path stays one, and a NURBS curve stays one with each
    /// inner knot repeated `degree` times.
    pub fn elevated(&self, degree: usize) -> Result<Self, CurveError> {
        if !(self.degree()..=Self::MAX_DEGREE).contains(&degree) {
            return Err(CurveError::DegreeOutOfRange { degree, least: self.degree() });
        }
        Ok(match &self.shape.form {
            Form::Path { pieces, .. } => {
                let raised = pieces.iter().map(|piece| piece.elevated(degree)).collect::<Result<Vec<Self>, _>>()?;
                Self::joined(raised.into_iter()).closed_if(self.is_closed())
            }
            _ if degree == self.degree() => self.clone(),
            Form::Nurbs { .. } => self.as_nurbs(degree),
            _ => self.as_chain(degree),
        })
    }

    /// The same curve as a NURBS curve, with one more knot at `t` and one more control point.
    ///
    /// It fails if `t` is outside the domain, or is already a knot `degree + 1` times.
    pub fn with_knot_inserted(&self, t: f64) -> Result<Self, CurveError> {
        require(self.domain().contains(&t), "the new knot", t, "in the curve's domain")?;
        let mut nurbs = Nurbs::of(self, self.degree().max(1));
        require(nurbs.multiplicity(t) <= nurbs.degree, "the new knot", t, "repeated at most degree + 1 times")?;
        nurbs.insert(t);
        Ok(nurbs.into_curve().closed_if(self.is_closed()))
    }

    /// The path of this curve's [`pieces`](Self::pieces) and then another's.
    ///
    /// Like the other changes to pieces it copies the path, so build a long one with
    /// [`path`](Self::path). A closed path opens if its ends part.
    pub fn with_piece_appended(&self, piece: &Self) -> Result<Self, CurveError> {
        self.with_piece_inserted(self.pieces().len(), piece)
    }

    /// The path with another piece at `index`, which may be the number of pieces.
    pub fn with_piece_inserted(&self, index: usize, piece: &Self) -> Result<Self, CurveError> {
        self.spliced(index..index, Some(piece))
    }

    /// The path with another piece in place of the one at `index`.
    pub fn with_piece_replaced(&self, index: usize, piece: &Self) -> Result<Self, CurveError> {
        self.spliced(index..index.saturating_add(1), Some(piece))
    }

    /// The path without the piece at `index`. It jumps over any gap that this leaves.
    pub fn with_piece_removed(&self, index: usize) -> Result<Self, CurveError> {
        self.spliced(index..index.saturating_add(1), None)
    }

    fn spliced(&self, removed: Range<usize>, added: Option<&Self>) -> Result<Self, CurveError> {
        let pieces = self.pieces();
        if removed.end > pieces.len() {
            return Err(CurveError::IndexOutOfRange { what: "piece", index: removed.start, count: pieces.len() });
        }
        let kept = pieces[..removed.start].iter().chain(added).chain(&pieces[removed.end..]);
        Ok(Self::path(kept.cloned())?.closed_if(self.is_closed()))
    }
}

/// A NURBS curve that is being edited.
struct Nurbs {
    degree: usize,
    knots: Vec<f64>,
    lift: Lift,
    /// From [`Lift::control_points`].
    points: Span,
}

impl Nurbs {
    fn of(curve: &Curve, degree: usize) -> Self {
        let (source, knots): (Curve, Vec<f64>) = if curve.family() == Family::BSpline && !curve.is_closed() {
            (curve.clone(), (0..curve.shape.point_count + 4).map(|index| index as f64 - 3.0).collect())
        } else {
            let source = curve.to_nurbs();
            let knots = source.knots().unwrap_or_default().to_vec();
            (source, knots)
        };
        let lift = Lift::of(&source);
        Self { degree, knots, points: lift.control_points(&source), lift }
    }

    fn multiplicity(&self, t: f64) -> usize {
        self.knots.partition_point(|&knot| knot <= t) - self.knots.partition_point(|&knot| knot < t)
    }

    /// Boehm's algorithm, for a `t` in the domain.
    fn insert(&mut self, t: f64) {
        let (degree, dimension, count) = (self.degree, self.points.dimension, self.points.degree() + 1);
        let after = if t < self.knots[count] { |knot: f64, t: f64| knot <= t } else { |knot: f64, t: f64| knot < t };
        let interval = self.knots.partition_point(|&knot| after(knot, t)) - 1;
        let repeated = self.points.coordinates[interval * dimension..][..dimension].to_vec();
        self.points.coordinates.insert_from_slice(interval * dimension, &repeated);
        if self.points.is_rational() {
            self.points.weights.insert(interval, self.points.weights[interval]);
        }
        for point in (interval + 1 - degree..=interval).rev() {
            let (low, high) = (self.knots[point], self.knots[point + degree]);
            // A missing value must not spread to a point in which it has no share.
            if t == low {
                self.points.coordinates.copy_within((point - 1) * dimension..point * dimension, point * dimension);
                if self.points.is_rational() {
                    self.points.weights[point] = self.points.weights[point - 1];
                }
            } else if t != high {
                self.points.mix(point, point - 1, (high - t) / (high - low), (t - low) / (high - low));
            }
        }
        self.knots.insert(interval + 1, t);
    }

    fn between(mut self, start: f64, end: f64) -> Self {
        for t in [start, end] {
            (self.multiplicity(t)..=self.degree).for_each(|_| self.insert(t));
        }
        let first = self.knots.partition_point(|&knot| knot <= start) - (self.degree + 1);
        let past = self.knots.partition_point(|&knot| knot < end);
        let Span { dimension, coordinates, weights } = &self.points;
        let points = Span {
            dimension: *dimension,
            coordinates: coordinates[first * dimension..past * dimension].into(),
            weights: weights.get(first..past).unwrap_or_default().into(),
        };
        Self { knots: self.knots[first..=past + self.degree].to_vec(), points, ..self }
    }

    fn into_curve(self) -> Curve {
        let weights = self.points.is_rational().then(|| self.points.weights.to_vec());
        self.lift.lower(Form::nurbs(self.degree, self.knots), &self.points.coordinates, weights)
    }
}
