//! One curve.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::{prelude::*, types::PyDict};
use rayon::prelude::*;
use splinecast::{Curve, Sampling};

use crate::{
    build::Geometry,
    error::{Result, invalid},
    facts::{Dates, dates_of, scale_of},
    keywords::{Keywords, slice},
    work::{in_pool, in_steps, on_one_thread},
};

/// Work on a curve of fewer coordinates is too short to be worth a thread.
const FEW_COORDINATES: usize = 1 << 12;

/// A thread evaluates about so many products between two looks for a signal.
const TASK_COST: usize = 1 << 19;
/// Fewer nearest points are not worth another thread.
const FEW_QUERIES: usize = 256;

pub type Numbers<'py> = Bound<'py, PyArray1<f64>>;

/// A name, its numbers, the categories that they are indices of if it is text, and its scale if it is dates.
type Value<'py> = (String, PyReadonlyArray1<'py, f64>, Option<Vec<String>>, Option<Dates>);

/// The index of a category. A missing one lies past all.
pub fn code_of(number: f64) -> u32 {
    if number.is_nan() { u32::MAX } else { number as u32 }
}

#[pyclass(frozen, eq, name = "Curve", module = "splinecast._native")]
#[derive(PartialEq)]
pub struct NativeCurve(pub Curve);

impl NativeCurve {
    /// The numbers that `query` appends for each parameter.
    fn map<'py>(
        &self,
        inputs: &PyReadonlyArray1<'py, f64>,
        query: impl Fn(&Curve, f64, &mut Vec<f64>) -> Result<()> + Send,
    ) -> Result<Numbers<'py>> {
        let (py, inputs) = (inputs.py(), slice(inputs)?);
        let found = in_steps(py, move |pulse| {
            let mut found: Vec<f64> = Vec::new();
            for &input in inputs {
                pulse.beat()?;
                query(&self.0, input, &mut found)?;
            }
            Ok(found)
        });
        Ok(found?.into_pyarray(py))
    }

    /// Work that grows with the curve.
    fn whole<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Curve) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let curve = self.0.clone();
        if curve.point_count() * curve.dimension() < FEW_COORDINATES {
            in_steps(py, |_| work(&curve))
        } else {
            on_one_thread(py, move |_| work(&curve))
        }
    }
}

#[pymethods]
impl NativeCurve {
    #[new]
    fn new(py: Python<'_>, coordinates: PyReadonlyArray1<'_, f64>, fields: Keywords<'_>) -> Result<Self> {
        let mut definition = Geometry::new(&fields)?.definition(0, slice(&coordinates)?);
        let pieces: Option<Vec<Bound<'_, Self>>> = fields.get("pieces")?;
        definition.pieces = pieces.map(|pieces| pieces.iter().map(|piece| piece.get().0.clone()).collect());
        for (name, numbers, texts, dates) in fields.or_default::<Vec<Value<'_>>>("values")? {
            let numbers = slice(&numbers)?;
            definition.dates.extend(dates.map(|dates| (name.clone(), scale_of(dates))));
            match texts {
                Some(texts) => {
                    definition.texts.extend(texts.get(code_of(numbers[0]) as usize).map(|text| (name, text.clone())))
                }
                None => definition.values.push((name, numbers.to_vec())),
            }
        }
        in_steps(py, |_| Ok(Self(definition.into_curve()?)))
    }

    /// The keywords that give this curve, with `None` for those that its family lacks.
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (own, fields) = (self.0.definition(), PyDict::new(py));
        let array = |numbers: Option<Vec<f64>>| numbers.map(|numbers| numbers.into_pyarray(py));
        fields.set_item("closed", own.closed)?;
        fields.set_item("degree", own.degree)?;
        fields.set_item("weights", array(own.weights))?;
        fields.set_item("knots", array(own.knots))?;
        fields.set_item("tangents", array(own.tangents))?;
        fields.set_item("alpha", own.alpha)?;
        fields.set_item("ends", own.through_ends.map(|through| if through { "through" } else { "inner" }))?;
        fields.set_item("bias", own.bias)?;
        fields.set_item("tension", own.tension)?;
        fields.set_item("matrix", own.matrix)?;
        fields.set_item("step", own.step)?;
        fields.set_item("pieces", own.pieces.map(|pieces| pieces.into_iter().map(Self).collect::<Vec<Self>>()))?;
        let values = PyDict::new(py);
        own.values.into_iter().try_for_each(|(name, numbers)| values.set_item(name, numbers.into_pyarray(py)))?;
        self.0.texts().try_for_each(|(name, text)| values.set_item(name, text))?;
        fields.set_item("values", values)?;
        Ok(fields)
    }

    #[getter]
    fn family(&self) -> String {
        self.0.family().to_string()
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    #[getter]
    fn point_count(&self) -> usize {
        self.0.point_count()
    }

    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    #[getter]
    fn closed(&self) -> bool {
        self.0.is_closed()
    }

    #[getter]
    fn domain(&self) -> (f64, f64) {
        self.0.domain().into_inner()
    }

    #[getter]
    fn value_names(&self) -> Vec<&str> {
        self.0.value_names()
    }

    fn coordinates<'py>(&self, py: Python<'py>) -> Numbers<'py> {
        PyArray1::from_slice(py, &self.0.copied_coordinates())
    }

    /// Fills `out` with a derivative at each parameter. Order 0 gives the points.
    fn evaluate_into(
        &self,
        t: PyReadonlyArray1<'_, f64>,
        order: usize,
        mut out: PyReadwriteArray1<'_, f64>,
    ) -> Result<()> {
        let parameters = slice(&t)?;
        let out = out.as_slice_mut().map_err(invalid)?;
        let task_len = (TASK_COST / (self.0.degree() + 1).pow(2)).max(1);
        if parameters.len() <= task_len {
            return in_steps(t.py(), |_| Ok(self.0.evaluate_into(parameters, order, out)?));
        }
        in_pool(t.py(), |stop| {
            let tasks = parameters.par_chunks(task_len).zip(out.par_chunks_mut(task_len * self.0.dimension()));
            tasks.try_for_each(|(parameters, out)| {
                stop.check()?;
                Ok(self.0.evaluate_into(parameters, order, out)?)
            })
        })
    }

    fn tangents<'py>(&self, t: PyReadonlyArray1<'py, f64>) -> Result<Numbers<'py>> {
        self.map(&t, |curve, t, found| {
            found.extend_from_slice(&curve.tangent(t).unwrap_or_else(|| vec![f64::NAN; curve.dimension()].into()));
            Ok(())
        })
    }

    fn curvatures<'py>(&self, t: PyReadonlyArray1<'py, f64>) -> Result<Numbers<'py>> {
        self.map(&t, |curve, t, found| {
            found.push(curve.curvature(t).unwrap_or(f64::NAN));
            Ok(())
        })
    }

    fn values_at<'py>(&self, name: &str, t: PyReadonlyArray1<'py, f64>) -> Result<Numbers<'py>> {
        self.map(&t, |curve, t, found| {
            found.push(curve.value_at(name, t).unwrap_or(f64::NAN));
            Ok(())
        })
    }

    /// Each value at one parameter, the texts too.
    fn all_values_at<'py>(&self, py: Python<'py>, t: f64) -> PyResult<Bound<'py, PyDict>> {
        let values = PyDict::new(py);
        self.0.texts().try_for_each(|(name, text)| values.set_item(name, text))?;
        for name in self.0.value_names() {
            values.set_item(name, self.0.value_at(name, t).unwrap_or(f64::NAN))?;
        }
        Ok(values)
    }

    fn dates(&self, name: &str) -> Option<Dates> {
        self.0.dates(name).map(dates_of)
    }

    fn with_dates(&self, name: &str, dates: Dates) -> Result<Self> {
        Ok(Self(self.0.with_dates(name, scale_of(dates))?))
    }

    /// For each point: t, the distance, and the nearest point.
    fn nearest<'py>(&self, coordinates: PyReadonlyArray1<'py, f64>) -> Result<Numbers<'py>> {
        let points = slice(&coordinates)?;
        let dimension = self.0.dimension();
        let found = in_pool(coordinates.py(), |stop| {
            // Each thread builds a tree of the spans, so each takes one large share.
            let share = (points.len() / dimension).div_ceil(rayon::current_num_threads()).max(FEW_QUERIES);
            let of_share = |points: &[f64]| -> Result<Vec<f64>> {
                let mut found: Vec<f64> = Vec::new();
                for nearest in self.0.nearest_to_each(points.chunks_exact(dimension)) {
                    stop.check()?;
                    let nearest = nearest?;
                    found.extend([nearest.t, nearest.distance].iter().chain(nearest.point.iter()));
                }
                Ok(found)
            };
            points.par_chunks(share * dimension).map(of_share).collect::<Result<Vec<Vec<f64>>>>()
        });
        Ok(found?.concat().into_pyarray(coordinates.py()))
    }

    fn length(&self, py: Python<'_>, range: Option<[f64; 2]>) -> Result<f64> {
        self.whole(py, move |curve| Ok(range.map_or_else(|| curve.length(), |[a, b]| curve.length_between(a, b))))
    }

    fn bounds(&self, py: Python<'_>) -> Result<[Vec<f64>; 2]> {
        let bounds = self.whole(py, |curve| Ok(curve.bounds()))?;
        Ok([bounds.min().to_vec(), bounds.max().to_vec()])
    }

    /// For each sample: t, its strip, and the point.
    fn sample<'py>(&self, py: Python<'py>, rule: Keywords<'_>) -> Result<Numbers<'py>> {
        let sampling = rule.set(Sampling::pixels(), "count", |_, count| Sampling::count(count))?;
        let sampling = rule.set(sampling, "spacing", |_, spacing| Sampling::spacing(spacing))?;
        let sampling = rule.set(sampling, "max_distance", |_, distance| Sampling::max_distance(distance))?;
        let sampling = rule.set(sampling, "range", |all, [start, end]: [f64; 2]| all.with_range(start..=end))?;
        let curve = self.0.clone();
        let found = on_one_thread(py, move |_| {
            let mut found: Vec<f64> = Vec::new();
            for sample in curve.sample(&sampling)? {
                found.extend([sample.t, sample.strip as f64].iter().chain(sample.point.iter()));
            }
            Ok(found)
        });
        Ok(found?.into_pyarray(py))
    }

    fn split(&self, py: Python<'_>, t: f64) -> Result<(Self, Self)> {
        self.whole(py, move |curve| Ok(curve.split(t))).map(|(before, after)| (Self(before), Self(after)))
    }

    fn section(&self, py: Python<'_>, start: f64, end: f64) -> Result<Self> {
        self.whole(py, move |curve| Ok(Self(curve.section(start..=end)?)))
    }

    fn reversed(&self, py: Python<'_>) -> Result<Self> {
        self.whole(py, |curve| Ok(Self(curve.reversed())))
    }

    fn transformed(&self, py: Python<'_>, matrix: Vec<Vec<f64>>, offset: Vec<f64>) -> Result<Self> {
        self.whole(py, |curve| Ok(Self(curve.transformed(matrix, offset)?)))
    }

    fn to_nurbs(&self, py: Python<'_>) -> Result<Self> {
        self.whole(py, |curve| Ok(Self(curve.to_nurbs())))
    }
}
