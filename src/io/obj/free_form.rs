//! OBJ's free-form curves.

use glam::DVec4;

use crate::{
    Curve,
    curve::{Form, basis},
    io::{
        error::{Result, malformed, quoted, within},
        text,
    },
};

/// x, y, z and the weight.
pub(super) type Vertex = [f64; 4];

/// Changing the basis loses about half a digit per degree. The format's own limit is the same.
const MAX_MATRIX_DEGREE: usize = 20;

/// What holds for all curves until it is set again.
#[derive(Default)]
pub(super) struct Attributes {
    kind: String,
    rational: bool,
    degree: Option<usize>,
    /// A row for each control point, with the coefficients of rising powers of t.
    matrix: Vec<f64>,
    step: Option<usize>,
}

impl Attributes {
    pub fn set(&mut self, keyword: &str, rest: &str) -> Result<()> {
        let mut words = rest.split_whitespace();
        let first = words.next().unwrap_or("");
        let count = || match first.parse() {
            Ok(count @ 1..=Curve::MAX_DEGREE) => Ok(Some(count)),
            _ => {
                Err(malformed(format!("`{keyword}` is {}, but must be from 1 to {}", quoted(first), Curve::MAX_DEGREE)))
            }
        };
        match keyword {
            "cstype" => (self.rational, self.kind) = (first == "rat", words.next().unwrap_or(first).to_owned()),
            "deg" => self.degree = count()?,
            "step" => self.step = count()?,
            _ if first == "u" => self.matrix = numbers(words)?,
            _ => {}
        }
        Ok(())
    }
}

pub(super) struct Body {
    pub range: [f64; 2],
    pub vertices: Vec<Vertex>,
    pub parameters: Vec<f64>,
}

impl Body {
    pub fn curve(self, attributes: &Attributes) -> Result<Curve> {
        let missing = |keyword: &str| malformed(format!("this curve needs a `{keyword}` statement before it"));
        let degree = || attributes.degree.ok_or_else(|| missing("deg"));
        let coordinates: Vec<f64> = self.vertices.iter().flat_map(|vertex| &vertex[..3]).copied().collect();
        let weights: Option<Vec<f64>> =
            attributes.rational.then(|| self.vertices.iter().map(|vertex| vertex[3]).collect());
        let whole = match attributes.kind.as_str() {
            "" => return Err(missing("cstype")),
            "bspline" => {
                let form = Form::nurbs(degree()?, self.parameters.clone());
                let curve = Curve::assemble(form, 3, coordinates, weights, false)?;
                return section(curve, self.range);
            }
            "bezier" => Curve::assemble(Form::Bezier { degree: degree()? }, 3, coordinates, weights, false)?,
            "cardinal" if !attributes.rational => Curve::catmull_rom(coordinates.chunks(3))?,
            "cardinal" => {
                let matrix: Vec<f64> = (0..16).map(|index| basis::CATMULL_ROM[3 - index % 4][index / 4]).collect();
                self.by_matrix(&matrix, 3, 1, true)?
            }
            "bmatrix" => {
                let step = attributes.step.ok_or_else(|| missing("step"))?;
                self.by_matrix(&attributes.matrix, degree()?, step, attributes.rational)?
            }
            "taylor" => {
                let size = degree()? + 1;
                let identity: Vec<f64> = (0..size * size).map(|index| f64::from(index % (size + 1) == 0)).collect();
                self.by_matrix(&identity, size - 1, size, attributes.rational)?
            }
            other => return Err(malformed(format!("{} is not a `cstype`", quoted(other)))),
        };
        let spans = whole.span_count();
        if self.parameters.is_empty() {
            return Ok(whole);
        } else if self.parameters.len() != spans + 1 || !self.parameters.is_sorted_by(|a, b| a < b) {
            return Err(malformed(format!("`parm u` needs {} rising values, for {spans} spans", spans + 1)));
        }
        let range = self.range.map(|u| {
            let span = self.parameters[1..spans].partition_point(|&start| start <= u);
            span as f64 + (u - self.parameters[span]) / (self.parameters[span + 1] - self.parameters[span])
        });
        section(whole, range)
    }

    fn by_matrix(&self, matrix: &[f64], degree: usize, step: usize, rational: bool) -> Result<Curve> {
        within(MAX_MATRIX_DEGREE, "for the degree of a curve with a basis matrix", degree)?;
        let (size, count) = (degree + 1, self.vertices.len());
        if matrix.len() != size * size {
            return Err(malformed(format!(
                "`bmat u` needs {} numbers at degree {degree}, and has {}",
                size * size,
                matrix.len()
            )));
        } else if count < size || (count - size) % step != 0 {
            return Err(malformed(format!(
                "{count} points do not make whole spans of degree {degree} with step {step}"
            )));
        }
        let span = |window: &[Vertex]| -> Result<Curve> {
            let homogeneous =
                |&[x, y, z, weight]: &Vertex| DVec4::new(x, y, z, 1.0) * if rational { weight } else { 1.0 };
            let power = |j: usize| -> DVec4 {
                window.iter().enumerate().map(|(i, vertex)| homogeneous(vertex) * matrix[i * size + j]).sum()
            };
            let powers: Vec<DVec4> = (0..size).map(power).collect();
            // Bézier point k takes C(k, j) / C(degree, j) of the coefficient of t to the j.
            let point = |k: usize| -> DVec4 {
                let shares = (0..k).scan(1.0, |share: &mut f64, j| {
                    *share *= (k - j) as f64 / (degree - j) as f64;
                    Some(*share)
                });
                powers[0] + shares.zip(&powers[1..]).map(|(share, power)| *power * share).sum::<DVec4>()
            };
            let points: Vec<DVec4> = (0..size).map(point).collect();
            let weights: Option<Vec<f64>> = rational.then(|| points.iter().map(|point| point.w).collect());
            let plain =
                |point: &DVec4| (point.truncate() / if rational && point.w > 0.0 { point.w } else { 1.0 }).to_array();
            Ok(Curve::assemble(
                Form::Bezier { degree },
                3,
                points.iter().flat_map(plain).collect::<Vec<f64>>(),
                weights,
                false,
            )?)
        };
        let mut spans: Vec<Curve> = self.vertices.windows(size).step_by(step).map(span).collect::<Result<_>>()?;
        Ok(if spans.len() == 1 { spans.remove(0) } else { Curve::path(spans)? })
    }
}

/// The part between two parameters, which may run backwards.
fn section(curve: Curve, [from, to]: [f64; 2]) -> Result<Curve> {
    let (start, end) = curve.domain().into_inner();
    let (low, high) = (from.min(to).max(start), from.max(to).min(end));
    if low >= high {
        return Err(malformed("the range after `curv` holds no part of the curve"));
    }
    let part = if (low, high) == (start, end) { curve } else { curve.section(low..=high)? };
    Ok(if from > to { part.reversed() } else { part })
}

pub(super) fn numbers<'a, C: FromIterator<f64>>(words: impl Iterator<Item = &'a str>) -> Result<C> {
    words
        .map(|word| text::number(word).ok_or_else(|| malformed(format!("{} is not a finite number", quoted(word)))))
        .collect()
}
