//! How a prim's control points make curves.

use super::stage::Prim;
use crate::{
    Curve,
    curve::Form,
    io::error::{Result, malformed, quoted, unsupported},
};

/// The form of one curve of a prim.
pub(super) struct Basis {
    pub form: Form,
    wrap: Wrap,
    weights: Option<Vec<f64>>,
    /// The part of a NURBS curve's domain that shows.
    range: Option<[f64; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrap {
    Open,
    Periodic,
    /// A phantom point beyond each end makes the curve reach its first and last points.
    Pinned,
}

impl Basis {
    /// The curve on numbers that are given for each control point: its places, or else widths or colours.
    pub fn curve(&self, dimension: usize, numbers: &[f64]) -> Result<Curve> {
        let numbers = self.extended(dimension, numbers);
        if numbers.len() == dimension {
            return Ok(Curve::assemble(Form::Bezier { degree: 0 }, dimension, numbers, None, false)?);
        }
        Ok(Curve::assemble(self.form.clone(), dimension, numbers, self.weights.clone(), self.wrap == Wrap::Periodic)?)
    }

    /// The numbers with those of the control points that USD implies and [`Curve`] does not.
    pub fn extended(&self, dimension: usize, numbers: &[f64]) -> Vec<f64> {
        let point = |index: usize| &numbers[index * dimension..][..dimension];
        let mirrored =
            |end: usize, inner: usize| point(end).iter().zip(point(inner)).map(|(end, inner)| 2.0 * end - inner);
        match (&self.form, self.wrap, numbers.len() / dimension) {
            (Form::Bezier { .. }, Wrap::Periodic, 2..) => [numbers, point(0)].concat(),
            (Form::BSpline, Wrap::Pinned, count @ 2..) => {
                mirrored(0, 1).chain(numbers.iter().copied()).chain(mirrored(count - 1, count - 2)).collect()
            }
            _ => numbers.to_vec(),
        }
    }

    /// The part of the curve that shows.
    pub fn trimmed(&self, curve: Curve) -> Result<Curve> {
        let (start, end) = curve.domain().into_inner();
        match self.range {
            Some([from, to]) if from < to && (from > start || to < end) => Ok(curve.section(from..=to)?),
            _ => Ok(curve),
        }
    }

    /// How many numbers of a `varying` primvar are this curve's: one at each end of each span.
    pub fn varying_count(&self, points: usize) -> usize {
        match (&self.form, self.wrap) {
            (Form::Bezier { .. }, _) => points.div_ceil(3),
            (Form::BSpline | Form::CatmullRom { .. }, Wrap::Open) => points.saturating_sub(2),
            (Form::Nurbs { degree, .. }, _) => (points + 1).saturating_sub(*degree),
            _ => points,
        }
    }

    pub fn is_periodic(&self) -> bool {
        self.wrap == Wrap::Periodic
    }
}

/// The attributes that give the curves of a prim their forms, and how much of them has been used.
pub(super) enum Bases {
    Alike { form: Form, wrap: Wrap },
    Hermite { tangents: std::vec::IntoIter<f64> },
    Nurbs { orders: Vec<f64>, knots: std::vec::IntoIter<f64>, weights: std::vec::IntoIter<f64>, ranges: Vec<f64> },
}

impl Bases {
    /// `tangents` are already in the world's axes.
    pub fn of(prim: &Prim<'_>, kind: &str, tangents: Vec<f64>) -> Result<Self> {
        if kind == "HermiteCurves" {
            return Ok(Self::Hermite { tangents: tangents.into_iter() });
        }
        if kind == "NurbsCurves" {
            return Ok(Self::Nurbs {
                orders: prim.numbers("order")?,
                knots: prim.numbers("knots")?.into_iter(),
                weights: prim.numbers("pointWeights")?.into_iter(),
                ranges: prim.numbers("ranges")?,
            });
        }
        let wrap = match prim.token("wrap", "nonperiodic")?.as_str() {
            "nonperiodic" => Wrap::Open,
            "periodic" => Wrap::Periodic,
            "pinned" => Wrap::Pinned,
            other => return Err(unsupported(format!("the wrap {} is not known", quoted(other)))),
        };
        let form = match prim.token("basis", "bezier")?.as_str() {
            _ if prim.token("type", "cubic")? == "linear" => Form::Polyline,
            "bezier" => Form::Bezier { degree: 3 },
            "bspline" => Form::BSpline,
            "catmullRom" => Form::CatmullRom { alpha: 0.0, through_ends: wrap == Wrap::Pinned },
            "centripetalCatmullRom" => Form::CatmullRom { alpha: 0.5, through_ends: wrap == Wrap::Pinned },
            other => return Err(unsupported(format!("the basis {} is not known", quoted(other)))),
        };
        Ok(Self::Alike { form, wrap })
    }

    /// The basis of the next curve, which is at `index` in the prim.
    pub fn next(&mut self, index: usize, points: usize) -> Result<Basis> {
        let open = |form: Form| Basis { form, wrap: Wrap::Open, weights: None, range: None };
        Ok(match self {
            Self::Alike { form, wrap } => Basis { wrap: *wrap, ..open(form.clone()) },
            Self::Hermite { tangents } => open(Form::Hermite { tangents: tangents.take(3 * points).collect() }),
            Self::Nurbs { orders, knots, weights, ranges } => {
                let order =
                    orders.get(index).or(orders.first()).map(|&order| order as usize).filter(|&order| order > 1);
                let order = order.ok_or_else(|| malformed("a NURBS curve needs an order of 2 or more"))?;
                let weights: Vec<f64> = weights.take(points).collect();
                Basis {
                    weights: weights.iter().any(|&weight| weight != 1.0).then_some(weights),
                    range: ranges.as_chunks().0.get(index).copied(),
                    ..open(Form::nurbs(order - 1, knots.take(points.saturating_add(order)).collect()))
                }
            }
        })
    }
}
