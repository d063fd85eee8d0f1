//! A state of a scene. Each edit gives a new one, which shares the curves that stay. So a failed or
//! interrupted edit changes nothing, and a picture needs no lock.

use std::collections::BTreeMap;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::{exceptions::PyKeyError, prelude::*, types::PyDict};
use splinecast::{Curve, CurveId, Paint, Scene, Stroke, StyleOverrides};

use crate::{
    build::Geometry,
    curve::{NativeCurve, Numbers},
    error::{Result, in_curve, invalid},
    keywords::{Keywords, slice},
    style::{self, Style},
    work::{Pulse, in_steps},
};

/// In Python, a curve's id is its [`CurveId::index`].
pub type Ids<'py> = PyReadonlyArray1<'py, i64>;

#[pyclass(frozen, name = "Scene", module = "splinecast._native")]
pub struct NativeScene(pub Scene);

fn id_of(scene: &Scene, index: i64) -> Result<CurveId> {
    let id = u64::try_from(index).ok().and_then(|index| scene.id_at(index));
    id.ok_or_else(|| PyKeyError::new_err(format!("no curve in this scene has the id {index}")).into())
}

fn ids_of(scene: &Scene, indices: &[i64]) -> Result<Vec<CurveId>> {
    indices.iter().map(|&index| id_of(scene, index)).collect()
}

impl NativeScene {
    fn edited(&self, py: Python<'_>, edit: impl FnOnce(&mut Scene, &mut Pulse) -> Result<()> + Send) -> Result<Self> {
        in_steps(py, |pulse| {
            let mut scene = self.0.clone();
            edit(&mut scene, pulse).map(|()| Self(scene))
        })
    }

    /// `edit` also gets each id's place in the list.
    fn each_edited(
        &self,
        ids: &Ids<'_>,
        mut edit: impl FnMut(&mut Scene, CurveId, usize) -> Result<()> + Send,
    ) -> Result<Self> {
        let indices = slice(ids)?;
        self.edited(ids.py(), |scene, pulse| {
            indices.iter().enumerate().try_for_each(|(place, &index)| {
                pulse.beat()?;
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
        let found = in_steps(py, |pulse| {
            let mut found: Vec<T> = Vec::new();
            self.0.iter().try_for_each(|(id, curve, _)| pulse.beat().map(|()| query(id, curve, &mut found)))?;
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

    fn ids_through<'py>(&self, py: Python<'py>, balls: Vec<[f64; 4]>) -> Result<Bound<'py, PyArray1<i64>>> {
        self.gathered(py, |id, curve, found| {
            let passes = balls.iter().all(|&[x, y, z, radius]| curve.passes_through([x, y, z], radius));
            found.extend(passes.then_some(id.index() as i64));
        })
    }

    /// A number for each control point of the curves in drawing order: a stored value, or else a built-in one.
    fn numbers<'py>(&self, py: Python<'py>, name: &str, is_stored: bool) -> Result<Numbers<'py>> {
        let axis: Option<usize> = ["x", "y", "z"].iter().position(|axis| *axis == name);
        self.gathered(py, |_, curve, found| match axis {
            _ if is_stored => curve.pieces().iter().for_each(|piece| {
                let numbers: &[f64] = piece.values(name).unwrap_or(&[f64::NAN]);
                found.extend(numbers.iter().cycle().take(piece.control_points().len()));
            }),
            Some(axis) => found.extend(curve.control_points().map(|point| point.get(axis).unwrap_or(&0.0))),
            None => found.extend(std::iter::repeat_n(curve.length(), curve.control_points().len())),
        })
    }

    /// For each curve: its number of control points, and its dimension.
    fn shapes<'py>(&self, py: Python<'py>, ids: Ids<'_>) -> Result<Bound<'py, PyArray1<usize>>> {
        let (ids, mut found): (&[i64], Vec<usize>) = (slice(&ids)?, Vec::new());
        in_steps(py, |_| {
            ids.iter().try_for_each(|&id| {
                let curve = self.0.curve(id_of(&self.0, id)?)?;
                found.extend([curve.control_points().len(), curve.dimension()]);
                Ok(())
            })
        })?;
        Ok(found.into_pyarray(py))
    }

    fn bounds(&self, py: Python<'_>) -> Result<Option<[[f64; 3]; 2]>> {
        in_steps(py, |_| Ok(self.0.bounds().map(|bounds| [bounds.min().xyz(), bounds.max().xyz()])))
    }

    fn value_ranges(&self, py: Python<'_>) -> Result<BTreeMap<&str, Option<[f64; 2]>>> {
        in_steps(py, |_| Ok(self.0.value_ranges()))
    }

    fn with_points_added(
        &self,
        py: Python<'_>,
        coordinates: PyReadonlyArray1<'_, f64>,
        offsets: PyReadonlyArray1<'_, usize>,
        fields: Keywords<'_>,
    ) -> Result<Self> {
        let (geometry, style) = (Geometry::new(&fields)?, Style::new(&fields)?);
        let (coordinates, offsets, shared) = (slice(&coordinates)?, slice(&offsets)?, style.for_all(Stroke::default()));
        self.edited(py, |scene, pulse| {
            geometry.for_each_curve(coordinates, offsets, pulse, |index, curve| {
                let stroke = style.for_one(shared.clone(), index, &curve);
                scene.add(curve, stroke).map(drop).map_err(|error| in_curve(index, error))
            })
        })
    }

    fn with_curves_added(&self, py: Python<'_>, curves: Vec<Bound<'_, NativeCurve>>) -> Result<Self> {
        let curves: Vec<&Curve> = curves.iter().map(|curve| &curve.get().0).collect();
        self.edited(py, |scene, pulse| {
            curves.into_iter().enumerate().try_for_each(|(index, curve)| {
                pulse.beat()?;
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

    fn with_values(&self, ids: Ids<'_>, name: &str, numbers: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        let (py, ids, numbers) = (ids.py(), slice(&ids)?, slice(&numbers)?);
        self.edited(py, |scene, _| Ok(scene.set_values(&ids_of(scene, ids)?, name, numbers)?))
    }

    /// Its curves, in their order, under these ids, which rise. `count` ids are used up.
    fn renumbered(&self, py: Python<'_>, ids: Ids<'_>, count: i64) -> Result<Self> {
        let (mut ids, mut curves) = (slice(&ids)?.iter().peekable(), self.0.iter());
        in_steps(py, |pulse| {
            let (mut scene, dot) = (Scene::new(), Curve::bezier([0.0])?);
            for index in 0..count {
                pulse.beat()?;
                if ids.next_if_eq(&&index).is_some() {
                    let (_, curve, stroke) = curves.next().ok_or_else(|| invalid("there are more ids than curves"))?;
                    scene.add(curve.clone(), stroke.clone())?;
                } else {
                    let gap = scene.add(dot.clone(), Stroke::default())?;
                    scene.remove(gap)?;
                }
            }
            Ok(Self(scene))
        })
    }

    /// With the colour, width and opacity that a picture gives to all.
    fn dressed(&self, py: Python<'_>, flags: Keywords<'_>) -> Result<Self> {
        let solid = |all: StyleOverrides, color: [u8; 4]| all.with_paint(Paint::Solid(color.into()));
        let mut overrides = flags.set(StyleOverrides::default(), "color", solid)?;
        overrides = flags.set(overrides, "direction", |all, _: bool| all.with_paint(Paint::Direction))?;
        overrides = flags.set(overrides, "width", StyleOverrides::with_width)?;
        overrides = flags.set(overrides, "opacity", StyleOverrides::with_opacity)?;
        let automatic: Option<[u8; 4]> = flags.get("automatic_color")?;
        self.edited(py, |scene, pulse| {
            let restyles = automatic.is_some() || overrides != StyleOverrides::default();
            for (id, _, stroke) in self.0.iter().take_while(|_| restyles) {
                pulse.beat()?;
                let stroke = overrides.apply(stroke);
                let color = automatic.filter(|_| stroke.paint() == Paint::Automatic);
                scene.set_stroke(id, color.into_iter().fold(stroke, Stroke::with_color))?;
            }
            Ok(())
        })
    }
}
