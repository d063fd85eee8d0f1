//! A state of a scene. Each edit gives a new one, which shares the curves that stay. So a failed or
//! interrupted edit changes nothing, and a picture needs no lock.

use std::collections::BTreeMap;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::{exceptions::PyKeyError, prelude::*, types::PyDict};
use splinecast::{Color, Coordinate, Curve, CurveId, Paint, Scene, Stroke};

use crate::{
    build::Geometry,
    curve::{NativeCurve, Numbers, code_of},
    error::{Result, in_curve, invalid},
    facts::{Dates, Facts, dates_of, scale_of},
    keywords::{Keywords, slice},
    packed::{self, Packed},
    regions::{self, Region},
    reshape,
    style::{self, Style},
    texts::{self, Label},
    work::{Stop, in_pool},
};

/// In Python, a curve's id is its [`CurveId::index`].
pub type Ids<'py> = PyReadonlyArray1<'py, i64>;

#[pyclass(frozen, name = "Scene", module = "splinecast._native")]
pub struct NativeScene(pub Scene);

fn id_of(scene: &Scene, index: i64) -> Result<CurveId> {
    let id = u64::try_from(index).ok().and_then(|index| scene.id_at(index));
    id.ok_or_else(|| PyKeyError::new_err(format!("no curve in this scene has the id {index}")).into())
}

pub fn ids_of(scene: &Scene, indices: &[i64]) -> Result<Vec<CurveId>> {
    indices.iter().map(|&index| id_of(scene, index)).collect()
}

#[derive(FromPyObject)]
enum Coordinates<'py> {
    Double(PyReadonlyArray1<'py, f64>),
    Single(PyReadonlyArray1<'py, f32>),
}

/// For each curve in drawing order, the index of its text or NaN; and the texts.
type Categories<'py> = (Numbers<'py>, Vec<String>);

impl NativeScene {
    fn edited(&self, py: Python<'_>, edit: impl FnOnce(&mut Scene, &Stop<'_>) -> Result<()> + Send) -> Result<Self> {
        in_pool(py, |stop| {
            let mut scene = self.0.clone();
            edit(&mut scene, &stop).map(|()| Self(scene))
        })
    }

    fn with_added<T: Coordinate>(
        &self,
        py: Python<'_>,
        coordinates: &[T],
        offsets: &[usize],
        fields: &Keywords<'_>,
    ) -> Result<Self> {
        let geometry = Geometry::new(fields)?;
        let style = Style::new(fields)?;
        let shared = style.for_all(Stroke::default());
        self.edited(py, |scene, stop| {
            geometry.for_each_curve(coordinates, offsets, stop, |index, curve| {
                let stroke = style.for_one(shared.clone(), index, &curve);
                scene.add(curve, stroke).map(drop).map_err(|error| in_curve(index, error))
            })
        })
    }

    /// `edit` also gets each id's place in the list.
    fn each_edited(
        &self,
        ids: &Ids<'_>,
        mut edit: impl FnMut(&mut Scene, CurveId, usize) -> Result<()> + Send,
    ) -> Result<Self> {
        let indices = slice(ids)?;
        self.edited(ids.py(), |scene, stop| {
            indices.iter().enumerate().try_for_each(|(place, &index)| {
                stop.check()?;
                edit(scene, id_of(scene, index)?, place)
            })
        })
    }

    /// What `query` appends for each curve, in drawing order.
    fn gathered<'py, T: numpy::Element + Send>(
        &self,
        py: Python<'py>,
        query: impl Fn(CurveId, &Curve, &mut Vec<T>) + Sync,
    ) -> Result<Bound<'py, PyArray1<T>>> {
        let found = in_pool(py, |stop| {
            let mut found: Vec<T> = Vec::new();
            self.0.iter().try_for_each(|(id, curve, _)| stop.check().map(|()| query(id, curve, &mut found)))?;
            Ok(found)
        });
        Ok(found?.into_pyarray(py))
    }
}

#[pymethods]
impl NativeScene {
    #[new]
    fn new() -> Self {
        Self(Scene::new())
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __contains__(&self, id: u64) -> bool {
        self.0.id_at(id).is_some()
    }

    fn curve(&self, id: i64) -> Result<NativeCurve> {
        Ok(NativeCurve(self.0.curve(id_of(&self.0, id)?)?.clone()))
    }

    fn style<'py>(&self, py: Python<'py>, id: i64) -> Result<Bound<'py, PyDict>> {
        Ok(style::fields_of(py, self.0.stroke(id_of(&self.0, id)?)?)?)
    }

    fn ids<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyArray1<i64>>> {
        self.gathered(py, |id, _, found| found.push(id.index() as i64))
    }

    fn hidden_ids<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyArray1<i64>>> {
        self.gathered(py, |id, _, found| {
            found.extend((self.0.is_visible(id) == Ok(false)).then_some(id.index() as i64))
        })
    }

    fn labelled_ids<'py>(&self, py: Python<'py>, kind: Label) -> Result<Bound<'py, PyArray1<i64>>> {
        self.gathered(py, |id, _, found| found.extend(kind.of(&self.0, id).map(|_| id.index() as i64)))
    }

    /// The visible curves that pass through all of some regions, and through none of others.
    fn ids_by_regions<'py>(
        &self,
        py: Python<'py>,
        through: Vec<Region>,
        avoid: Vec<Region>,
    ) -> Result<Bound<'py, PyArray1<i64>>> {
        let ids = in_pool(py, |_| regions::selected(&self.0, &through, &avoid))?;
        Ok(PyArray1::from_iter(py, ids.iter().map(|id| id.index() as i64)))
    }

    #[getter]
    fn next_id(&self) -> u64 {
        self.0.next_index()
    }

    fn label(&self, kind: Label, id: i64) -> Result<Option<&str>> {
        Ok(kind.of(&self.0, id_of(&self.0, id)?))
    }

    fn labels<'py>(&self, py: Python<'py>, kind: Label) -> Result<Categories<'py>> {
        let (codes, texts) = in_pool(py, |_| Ok(texts::factorised(self.0.ids().map(|id| kind.of(&self.0, id)))))?;
        Ok((codes.into_pyarray(py), texts))
    }

    fn text_names(&self, py: Python<'_>) -> Result<Vec<&str>> {
        in_pool(py, |_| Ok(self.0.categories().into_keys().collect()))
    }

    /// Those that `color_by` finds under this name, if it is no number.
    fn categories<'py>(&self, py: Python<'py>, facts: Keywords<'_>, name: &str) -> Result<Option<Categories<'py>>> {
        let facts = Facts::new(&facts)?;
        let found = in_pool(py, |_| Ok(texts::categories(&self.0, &facts, name)))?;
        Ok(found.map(|(codes, texts)| (codes.into_pyarray(py), texts)))
    }

    /// A number for each control point of the curves in drawing order: a stored value, or else a built-in one.
    fn numbers<'py>(&self, py: Python<'py>, name: &str) -> Result<Numbers<'py>> {
        let has_it = |curve: &Curve| curve.pieces().iter().any(|piece| piece.values(name).is_some());
        let is_stored = !Scene::BUILT_IN_VALUES.contains(&name) || self.0.iter().any(|(_, curve, _)| has_it(curve));
        let axis: Option<usize> = ["x", "y", "z"].iter().position(|axis| *axis == name);
        self.gathered(py, |_, curve, found| match axis {
            _ if is_stored => curve.pieces().iter().for_each(|piece| {
                let numbers: &[f64] = piece.values(name).unwrap_or(&[f64::NAN]);
                found.extend(numbers.iter().cycle().take(piece.point_count()));
            }),
            Some(axis) => found.extend(curve.positions().map(|point| point[axis])),
            None => found.extend(std::iter::repeat_n(curve.length(), curve.point_count())),
        })
    }

    /// The curves but paths that have a value for each point, or else one for the curve; and their numbers.
    fn stored<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        per_point: bool,
    ) -> Result<(Bound<'py, PyArray1<i64>>, Numbers<'py>)> {
        let is_so = |numbers: &&[f64]| (numbers.len() > 1) == per_point;
        let ids = self.gathered(py, |id, curve, found| {
            found.extend(curve.values(name).filter(is_so).map(|_| id.index() as i64))
        })?;
        let numbers = self.gathered(py, |_, curve, found| {
            found.extend_from_slice(curve.values(name).filter(is_so).unwrap_or_default())
        })?;
        Ok((ids, numbers))
    }

    fn dates(&self, py: Python<'_>, name: &str) -> Result<Option<Dates>> {
        in_pool(py, |_| Ok(self.0.dates(name).map(dates_of)))
    }

    /// The x, y and z of each control point of the curves in drawing order.
    fn positions<'py>(&self, py: Python<'py>) -> Result<Numbers<'py>> {
        self.gathered(py, |_, curve, found| found.extend(curve.positions().flatten()))
    }

    /// For each axis, the least coordinate above 0 of a control point, or infinity.
    fn least_positive(&self, py: Python<'_>) -> Result<[f64; 3]> {
        let lesser = |least: f64, number: f64| if number > 0.0 && number < least { number } else { least };
        in_pool(py, |_| {
            let mut least = [f64::INFINITY; 3];
            for (_, curve, _) in self.0.iter() {
                // In any dimension, six numbers are whole points. So each lane keeps to one axis.
                let coordinates = curve.copied_coordinates();
                let (rows, rest) = coordinates.as_chunks::<6>();
                let lanes = rows
                    .iter()
                    .fold([f64::INFINITY; 6], |lanes, row| std::array::from_fn(|lane| lesser(lanes[lane], row[lane])));
                for (&number, axis) in lanes.iter().chain(rest).zip((0..curve.dimension()).cycle()) {
                    least[axis] = lesser(least[axis], number);
                }
            }
            Ok(least)
        })
    }

    /// For each curve: its number of control points, and its dimension.
    fn shapes<'py>(&self, py: Python<'py>, ids: Ids<'_>) -> Result<Bound<'py, PyArray1<usize>>> {
        let (ids, mut found): (&[i64], Vec<usize>) = (slice(&ids)?, Vec::new());
        in_pool(py, |_| {
            ids.iter().try_for_each(|&id| {
                let curve = self.0.curve(id_of(&self.0, id)?)?;
                found.extend([curve.point_count(), curve.dimension()]);
                Ok(())
            })
        })?;
        Ok(found.into_pyarray(py))
    }

    fn bounds(&self, py: Python<'_>) -> Result<Option<[[f64; 3]; 2]>> {
        in_pool(py, |_| Ok(self.0.bounds().map(|bounds| [bounds.min().xyz(), bounds.max().xyz()])))
    }

    fn value_ranges(&self, py: Python<'_>) -> Result<BTreeMap<&str, Option<[f64; 2]>>> {
        in_pool(py, |_| Ok(self.0.value_ranges()))
    }

    fn value_range(&self, py: Python<'_>, name: &str) -> Result<Option<[f64; 2]>> {
        in_pool(py, |_| Ok(self.0.value_range(name).ok().flatten()))
    }

    fn with_points_added(
        &self,
        py: Python<'_>,
        coordinates: Coordinates<'_>,
        offsets: PyReadonlyArray1<'_, usize>,
        fields: Keywords<'_>,
    ) -> Result<Self> {
        match coordinates {
            Coordinates::Double(numbers) => self.with_added(py, slice(&numbers)?, slice(&offsets)?, &fields),
            Coordinates::Single(numbers) => self.with_added(py, slice(&numbers)?, slice(&offsets)?, &fields),
        }
    }

    fn with_curves_added(&self, py: Python<'_>, curves: Vec<Bound<'_, NativeCurve>>) -> Result<Self> {
        let curves: Vec<&Curve> = curves.iter().map(|curve| &curve.get().0).collect();
        self.edited(py, |scene, stop| {
            curves.into_iter().enumerate().try_for_each(|(index, curve)| {
                stop.check()?;
                scene.add(curve.clone(), Stroke::default()).map(drop).map_err(|error| in_curve(index, error))
            })
        })
    }

    fn without(&self, ids: Ids<'_>) -> Result<Self> {
        self.each_edited(&ids, |scene, id, _| Ok(scene.remove(id).map(drop)?))
    }

    fn with_visible(&self, ids: Ids<'_>, visible: PyReadonlyArray1<'_, bool>) -> Result<Self> {
        let visible = slice(&visible)?;
        self.each_edited(&ids, |scene, id, place| Ok(scene.set_visible(id, visible[place])?))
    }

    fn with_in_front(&self, ids: Ids<'_>) -> Result<Self> {
        self.each_edited(&ids, |scene, id, _| Ok(scene.bring_to_front(id)?))
    }

    fn with_style(&self, ids: Ids<'_>, fields: Keywords<'_>) -> Result<Self> {
        let style = Style::new(&fields)?;
        self.each_edited(&ids, |scene, id, place| {
            let stroke = style.for_one(style.for_all(scene.stroke(id)?.clone()), place, scene.curve(id)?);
            scene.set_stroke(id, stroke).map_err(|error| in_curve(place, error))
        })
    }

    fn with_curve(&self, py: Python<'_>, id: i64, curve: &NativeCurve) -> Result<Self> {
        self.edited(py, |scene, _| Ok(scene.set_curve(id_of(scene, id)?, curve.0.clone())?))
    }

    fn with_coordinates(&self, py: Python<'_>, ids: Ids<'_>, coordinates: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        let (ids, coordinates) = (slice(&ids)?, slice(&coordinates)?);
        self.edited(py, |scene, _| Ok(scene.set_coordinates(&ids_of(scene, ids)?, coordinates)?))
    }

    /// With `texts`, the numbers are each curve's index among them.
    #[pyo3(signature = (ids, name, numbers, texts=None, dates=None))]
    fn with_values(
        &self,
        ids: Ids<'_>,
        name: &str,
        numbers: PyReadonlyArray1<'_, f64>,
        texts: Option<Vec<String>>,
        dates: Option<Dates>,
    ) -> Result<Self> {
        let indices = slice(&ids)?;
        let numbers = slice(&numbers)?;
        self.edited(ids.py(), |scene, _| {
            let ids = ids_of(scene, indices)?;
            match texts {
                Some(texts) => {
                    scene.set_texts(&ids, name, &texts, &numbers.iter().copied().map(code_of).collect::<Vec<u32>>())?
                }
                None => scene.set_values(&ids, name, numbers)?,
            }
            Ok(dates.map_or(Ok(()), |dates| scene.set_dates(&ids, name, scale_of(dates)))?)
        })
    }

    fn with_labels(
        &self,
        kind: Label,
        ids: Ids<'_>,
        codes: PyReadonlyArray1<'_, f64>,
        texts: Vec<String>,
    ) -> Result<Self> {
        let indices = slice(&ids)?;
        let codes = slice(&codes)?;
        self.edited(ids.py(), |scene, _| kind.set(scene, &ids_of(scene, indices)?, codes, &texts))
    }

    /// With this colour for the curves that have none.
    fn with_automatic_color(&self, py: Python<'_>, color: &str) -> Result<Self> {
        let color: Color = color.parse().map_err(invalid)?;
        self.edited(py, |scene, _| {
            let mut automatic = self.0.iter().filter(|(.., stroke)| stroke.paint() == Paint::Automatic);
            Ok(automatic.try_for_each(|(id, _, stroke)| scene.set_stroke(id, stroke.clone().with_color(color)))?)
        })
    }

    /// With polylines in place of splines.
    fn flattened(&self, py: Python<'_>) -> Result<Self> {
        self.edited(py, |scene, stop| {
            self.0.iter().try_for_each(|(id, curve, _)| {
                stop.check()?;
                Ok(scene.set_curve(id, reshape::flattened(curve)?)?)
            })
        })
    }

    /// A flattened scene, on new points in the order of `positions`.
    fn with_positions(&self, positions: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        let mut rest: &[f64] = slice(&positions)?;
        self.edited(positions.py(), |scene, stop| {
            self.0.iter().try_for_each(|(id, curve, _)| {
                stop.check()?;
                Ok(scene.set_curve(id, reshape::moved(curve, &mut rest)?)?)
            })
        })
    }

    /// Its curves and strokes, for a pickle; whether it has values; and whether it has names or layers.
    fn packed<'py>(&self, py: Python<'py>) -> Result<(Packed<'py>, bool, bool)> {
        packed::pack(py, &self.0)
    }

    #[staticmethod]
    fn unpacked(py: Python<'_>, packed: Packed<'_>) -> Result<Self> {
        packed::unpack(py, &packed).map(Self)
    }
}
