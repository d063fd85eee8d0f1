//! A scene's curves and strokes as a few arrays, for pickling. Python packs the values and the labels.
//!
//! Neighbours mostly differ only in their points, their colour and their width. Those go into arrays, and
//! whatever else a run of them shares goes once into a scene file.

use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use splinecast::{
    Color, Curve, Family, Paint, Scene, Stroke,
    io::{Document, Format, Item, ReadOptions, WriteOptions},
};

use crate::{
    build::BATCH_LEN,
    error::{Result, invalid},
    keywords::slice,
    scene::ids_of,
    style::{channels_of, color_of},
    work::{Stop, in_pool},
};

/// The kinds of a run of ids. Open polylines keep their precision, and have their lengths apart.
const SINGLES: u64 = 0;
const DOUBLES: u64 = 1;
/// Curves with the shape of the file's next one.
const ALIKE: u64 = 2;
/// The file's next curves themselves.
const WHOLE: u64 = 3;
const REMOVED: u64 = 4;

/// A stroke's own numbers: four channels, the width and the opacity.
const STROKE_LEN: usize = 6;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Packed<'py> {
    /// For each run of ids: its kind, its length and its dimension.
    runs: Array<'py, u64>,
    lengths: Array<'py, u64>,
    singles: Array<'py, f32>,
    doubles: Array<'py, f64>,
    shapes: Vec<u8>,
    /// For each run of equal strokes: its length, and its index in `styles`.
    stroke_runs: Array<'py, u64>,
    stroke_numbers: Array<'py, f32>,
    styles: Vec<u8>,
    hidden: Array<'py, i64>,
    /// The ids that were brought to the front, in drawing order.
    raised: Array<'py, i64>,
}

#[derive(Default)]
struct Geometry<'a> {
    runs: Vec<[u64; 3]>,
    lengths: Vec<u64>,
    singles: Vec<f32>,
    doubles: Vec<f64>,
    shapes: Document,
    latest: Option<&'a Curve>,
}

/// Whether nothing but its points can tell it from a curve of its family, size and degree.
fn has_few_fields(curve: &Curve) -> bool {
    matches!(curve.family(), Family::Polyline | Family::Bezier | Family::BSpline | Family::Nurbs | Family::CatmullRom)
}

fn are_alike(own: &Curve, other: &Curve) -> bool {
    let outline = |curve: &Curve| (curve.family(), curve.point_count(), curve.degree(), curve.is_closed());
    let has_same_fields = || match own.family() {
        Family::CatmullRom => own.alpha() == other.alpha() && own.span_count() == other.span_count(),
        _ => own.weights() == other.weights() && own.knots() == other.knots(),
    };
    outline(own) == outline(other) && has_same_fields()
}

impl<'a> Geometry<'a> {
    fn push(&mut self, curve: Option<&'a Curve>) {
        let kind = match curve {
            None => REMOVED,
            Some(curve) if curve.family() == Family::Polyline && !curve.is_closed() => {
                if curve.single_coordinates().is_some() { SINGLES } else { DOUBLES }
            }
            Some(curve) if has_few_fields(curve) => ALIKE,
            Some(_) => WHOLE,
        };
        let dimension = curve.map_or(0, Curve::dimension) as u64;
        let is_new_shape = kind == ALIKE && !self.latest.zip(curve).is_some_and(|(latest, own)| are_alike(latest, own));
        let starts_run = is_new_shape || self.runs.last().is_none_or(|run| [run[0], run[2]] != [kind, dimension]);
        match self.runs.last_mut() {
            Some(run) if !starts_run => run[1] += 1,
            _ => self.runs.push([kind, 1, dimension]),
        }
        self.latest = curve;
        let Some(curve) = curve else { return };
        match kind {
            SINGLES => self.singles.extend_from_slice(curve.single_coordinates().unwrap_or_default()),
            DOUBLES | ALIKE => self.doubles.extend_from_slice(&curve.copied_coordinates()),
            _ => {}
        }
        match kind {
            SINGLES | DOUBLES => self.lengths.push(curve.point_count() as u64),
            WHOLE => self.shapes.push(Item::new(curve.clone(), Stroke::default())),
            _ if starts_run => self.shapes.push(Item::new(curve.without_values(), Stroke::default())),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Strokes<'a> {
    runs: Vec<[u64; 2]>,
    numbers: Vec<[f32; STROKE_LEN]>,
    styles: Vec<Stroke>,
    latest: Option<&'a Stroke>,
}

/// The stroke with these numbers, as far as it has one colour and one width.
fn with_numbers(stroke: &Stroke, [red, green, blue, alpha, width, opacity]: [f32; STROKE_LEN]) -> Stroke {
    let mut changed = stroke.clone().with_opacity(opacity);
    if matches!(stroke.paint(), Paint::Solid(_)) {
        changed = changed.with_color(color_of([red, green, blue, alpha]));
    }
    if stroke.widths().len() == 1 { changed.with_width(width) } else { changed }
}

impl<'a> Strokes<'a> {
    fn push(&mut self, stroke: &'a Stroke) {
        if let Some(run) = self.runs.last_mut().filter(|_| self.latest == Some(stroke)) {
            run[0] += 1;
            return;
        }
        let color = if let Paint::Solid(color) = stroke.paint() { color } else { Color::BLACK };
        let [red, green, blue, alpha] = channels_of(color);
        let numbers = [red, green, blue, alpha, stroke.width(), stroke.opacity()];
        if self.styles.last().is_none_or(|style| with_numbers(style, numbers) != *stroke) {
            self.styles.push(stroke.clone());
        }
        self.runs.push([1, self.styles.len() as u64 - 1]);
        self.numbers.push(numbers);
        self.latest = Some(stroke);
    }
}

fn encoded(document: &Document) -> Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    document.write(&mut bytes, &WriteOptions::default())?;
    Ok(bytes)
}

fn decoded(bytes: &[u8]) -> Result<Document> {
    Ok(Document::from_bytes(bytes, &ReadOptions::default().with_format(Format::Scene))?)
}

fn dot() -> Result<Curve> {
    Ok(Curve::bezier([0.0])?)
}

/// What a pickle needs of the curves beside their geometry and their strokes.
#[derive(Default)]
struct Traits {
    hidden: Vec<i64>,
    has_values: bool,
    has_labels: bool,
}

fn geometry_of<'a>(scene: &'a Scene, stop: &Stop<'_>) -> Result<Geometry<'a>> {
    let mut geometry = Geometry::default();
    let mut lens = [0; 2];
    scene.iter().for_each(|(_, curve, _)| {
        lens[usize::from(curve.single_coordinates().is_some())] += curve.point_count() * curve.dimension();
    });
    geometry.doubles.reserve_exact(lens[0]);
    geometry.singles.reserve_exact(lens[1]);
    for index in 0..scene.next_index() {
        stop.check()?;
        geometry.push(scene.id_at(index).and_then(|id| scene.curve(id).ok()));
    }
    Ok(geometry)
}

fn strokes_of<'a>(scene: &'a Scene, stop: &Stop<'_>) -> Result<(Strokes<'a>, Traits)> {
    let mut strokes = Strokes::default();
    let mut traits = Traits::default();
    for id in (0..scene.next_index()).filter_map(|index| scene.id_at(index)) {
        stop.check()?;
        strokes.push(scene.stroke(id)?);
        traits.hidden.extend((!scene.is_visible(id)?).then_some(id.index() as i64));
        traits.has_values |= scene.curve(id)?.has_values();
        traits.has_labels |= scene.name(id)?.or(scene.layer(id)?).is_some();
    }
    Ok((strokes, traits))
}

/// The ids that were brought to the front, in drawing order.
fn raised_ids(scene: &Scene) -> Vec<i64> {
    let indices = || scene.ids().map(|id| id.index() as i64);
    if indices().is_sorted() {
        return Vec::new();
    }
    let mut raised: Vec<i64> = indices().collect();
    raised.drain(..raised.windows(2).position(|pair| pair[0] > pair[1]).map_or(raised.len(), |last| last + 1));
    raised
}

/// It also says whether any curve has values, and whether any has a name or a layer.
pub fn pack<'py>(py: Python<'py>, scene: &Scene) -> Result<(Packed<'py>, bool, bool)> {
    let (geometry, strokes, traits, raised, [shapes, styles]) = in_pool(py, |stop| {
        let (geometry, (strokes, raised)) =
            rayon::join(|| geometry_of(scene, &stop), || (strokes_of(scene, &stop), raised_ids(scene)));
        let geometry = geometry?;
        let (strokes, traits) = strokes?;
        let mut styles = Document::new();
        let dot = dot()?;
        strokes.styles.iter().for_each(|style| styles.push(Item::new(dot.clone(), style.clone())));
        let files = [encoded(&geometry.shapes)?, encoded(&styles)?];
        Ok((geometry, strokes, traits, raised, files))
    })?;
    let packed = Packed {
        runs: geometry.runs.into_flattened().into_pyarray(py),
        lengths: geometry.lengths.into_pyarray(py),
        singles: geometry.singles.into_pyarray(py),
        doubles: geometry.doubles.into_pyarray(py),
        shapes,
        stroke_runs: strokes.runs.into_flattened().into_pyarray(py),
        stroke_numbers: strokes.numbers.into_flattened().into_pyarray(py),
        styles,
        hidden: traits.hidden.into_pyarray(py),
        raised: raised.into_pyarray(py),
    };
    Ok((packed, traits.has_values, traits.has_labels))
}

/// What is still to be read of the geometry.
struct Reader<'a> {
    lengths: &'a [u64],
    singles: &'a [f32],
    doubles: &'a [f64],
    shapes: &'a [Item],
}

fn take<'a, T>(rest: &mut &'a [T], count: usize) -> Result<&'a [T]> {
    rest.split_off(..count).ok_or_else(|| invalid("the pickle is cut short"))
}

impl Reader<'_> {
    /// Hands over the curves of one run.
    fn read(
        &mut self,
        kind: u64,
        count: usize,
        dimension: usize,
        mut receive: impl FnMut(Vec<Curve>) -> Result<()>,
    ) -> Result<()> {
        if kind == WHOLE {
            return receive(take(&mut self.shapes, count)?.iter().map(|item| item.curve().clone()).collect());
        }
        if kind == ALIKE {
            let model = take(&mut self.shapes, 1)?[0].curve();
            let len = model.point_count() * model.dimension();
            let mut batches = take(&mut self.doubles, count * len)?.chunks(BATCH_LEN * len);
            return batches.try_for_each(|batch| receive(model.repeated_on(batch)?));
        }
        let mut offsets: Vec<usize> = vec![0];
        for &length in take(&mut self.lengths, count)? {
            offsets.push(offsets[offsets.len() - 1] + length as usize);
        }
        let len = offsets[count] * dimension;
        receive(match kind {
            SINGLES => Curve::polylines(take(&mut self.singles, len)?, dimension, &offsets)?,
            _ => Curve::polylines(take(&mut self.doubles, len)?, dimension, &offsets)?,
        })
    }
}

pub fn unpack(py: Python<'_>, packed: &Packed<'_>) -> Result<Scene> {
    let runs = packed.runs.to_vec().map_err(invalid)?;
    let lengths = packed.lengths.to_vec().map_err(invalid)?;
    let stroke_runs = packed.stroke_runs.to_vec().map_err(invalid)?;
    let stroke_numbers = packed.stroke_numbers.to_vec().map_err(invalid)?;
    let hidden = packed.hidden.to_vec().map_err(invalid)?;
    let raised = packed.raised.to_vec().map_err(invalid)?;
    let singles = packed.singles.readonly();
    let singles = slice(&singles)?;
    let doubles = packed.doubles.readonly();
    let doubles = slice(&doubles)?;
    let files: [&[u8]; 2] = [&packed.shapes, &packed.styles];
    in_pool(py, |stop| {
        let shapes = decoded(files[0])?;
        let styles = decoded(files[1])?;
        let mut reader = Reader { lengths: &lengths, singles, doubles, shapes: shapes.items() };
        let stroke_runs = stroke_runs.as_chunks().0.iter().zip(stroke_numbers.as_chunks().0);
        let mut stroke_runs = stroke_runs.map(|(&[count, style], &numbers)| {
            (count as usize, with_numbers(styles.items()[style as usize].stroke(), numbers))
        });
        let mut run: (usize, Stroke) = Default::default();
        let mut scene = Scene::new();
        for &[kind, count, dimension] in runs.as_chunks().0 {
            stop.check()?;
            if kind == REMOVED {
                // Ids are never used again, so these must be used up.
                let gaps = scene.add_many(vec![dot()?; count as usize], &Stroke::default())?;
                gaps.into_iter().try_for_each(|id| scene.remove(id).map(drop))?;
                continue;
            }
            reader.read(kind, count as usize, dimension as usize, |curves| {
                let mut curves = curves.into_iter();
                while curves.len() > 0 {
                    if run.0 == 0 {
                        run = stroke_runs.next().ok_or_else(|| invalid("the pickle is cut short"))?;
                    }
                    run.0 -= scene.add_many(curves.by_ref().take(run.0).collect(), &run.1)?.len();
                }
                Ok(())
            })?;
        }
        ids_of(&scene, &hidden)?.into_iter().try_for_each(|id| scene.set_visible(id, false))?;
        ids_of(&scene, &raised)?.into_iter().try_for_each(|id| scene.bring_to_front(id))?;
        Ok(scene)
    })
}
