//! Curves and points as text for people. A precision, as in `{:.3}`, applies to every number.

use std::fmt::{Display, Formatter, Result};

use super::{Curve, Form, Point};

/// Writes `(1, 2.5)`.
pub(super) fn write_numbers(formatter: &mut Formatter<'_>, values: &[f64]) -> Result {
    formatter.write_str("(")?;
    for (index, value) in values.iter().enumerate() {
        formatter.write_str(if index == 0 { "" } else { ", " })?;
        value.fmt(formatter)?;
    }
    formatter.write_str(")")
}

/// Writes a label, and then each row after a space.
fn write_rows<'a>(formatter: &mut Formatter<'_>, label: &str, rows: impl IntoIterator<Item = &'a [f64]>) -> Result {
    formatter.write_str(label)?;
    rows.into_iter().try_for_each(|row| formatter.write_str(" ").and_then(|()| write_numbers(formatter, row)))
}

impl Display for Point {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> Result {
        write_numbers(formatter, self)
    }
}

/// The whole definition on one line, such as `bezier of degree 2: (0, 0) (1, 4) (2, 2)`.
impl Display for Curve {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> Result {
        write!(formatter, "{}{}", if self.is_closed() { "closed " } else { "" }, self.family())?;
        match &self.shape.form {
            Form::Path { pieces, .. } => {
                formatter.write_str(":")?;
                return pieces.iter().try_for_each(|piece| {
                    formatter.write_str(" [")?;
                    piece.fmt(formatter)?;
                    formatter.write_str("]")
                });
            }
            Form::Bezier { degree } | Form::Nurbs { degree, .. } => write!(formatter, " of degree {degree}")?,
            Form::CatmullRom { alpha, through_ends } => {
                write!(formatter, " with alpha {alpha}{}", if *through_ends { " through its ends" } else { "" })?;
            }
            Form::Beta { bias, tension } => write!(formatter, " with bias {bias} and tension {tension}")?,
            Form::Basis { step, .. } => write!(formatter, " with step {step}")?,
            Form::Polyline | Form::BSpline | Form::Hermite { .. } => {}
        }
        write_rows(formatter, ":", self.control_points())?;
        match &self.shape.form {
            Form::Hermite { tangents } => write_rows(formatter, "; tangents", tangents.chunks(self.dimension()))?,
            Form::Basis { matrix, .. } => write_rows(formatter, "; matrix", matrix.iter().map(|row| &row[..]))?,
            Form::Nurbs { knots, .. } => write_rows(formatter, "; knots", [&knots[..]])?,
            _ => {}
        }
        self.weights().map_or(Ok(()), |weights| write_rows(formatter, "; weights", [weights]))?;
        self.own_values().try_for_each(|(name, numbers)| write_rows(formatter, &format!("; {name:?}"), [numbers]))
    }
}
