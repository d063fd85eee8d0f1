//! A scene's curves and strokes as a few arrays, for pickling. Python packs the values and the labels.
//!
//! Neighbours mostly differ only in their points, their colour and their width. Those go into arrays, and
//! whatever else a run of them shares goes once into a scene file. Each part of the ids is packed by itself, so
//! that threads can share the work.

use std::{ops::Range, sync::mpsc};

use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use rayon::prelude::*;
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
    work::in_pool,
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
/// The ids of one part.
const PART_LEN: u64 = 1 << 14;
/// A curve of more coordinates says little of its neighbours.
const USUAL_LEN: usize = 512;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Packed<'py> {
    parts: Vec<Part<'py>>,
    hidden: Array<'py, i64>,
    /// The ids that were brought to the front, in drawing order.
    raised: Array<'py, i64>,
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct Part<'py> {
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

impl<'a> Geometry<'a> {
    #[inline]
    fn push(&mut self, curve: Option<&'a Curve>) {
        let kind = match curve {
            None => REMOVED,
            Some(curve) if curve.family() == Family::Polyline && !curve.is_closed() => {
                if curve.single_coordinates().is_some() { SINGLES } else { DOUBLES }
            }
            // No two of these are likely to have one shape.
            Some(curve) if matches!(curve.family(), Family::Hermite | Family::Path) => WHOLE,
            Some(_) => ALIKE,
        };
        let dimension = curve.map_or(0, Curve::dimension) as u64;
        let is_new_shape = kind == ALIKE && !self.latest.zip(curve).is_some_and(|(latest, own)| latest.is_like(own));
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
    #[inline]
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

/// What is found of one part, before Python has it.
#[derive(Default)]
struct Gathered<'a> {
    geometry: Geometry<'a>,
    strokes: Strokes<'a>,
    /// The shapes and the styles.
    files: [Vec<u8>; 2],
    hidden: Vec<i64>,
    has_values: bool,
    has_labels: bool,
}

impl<'a> Gathered<'a> {
    fn of(scene: &'a Scene, indices: Range<u64>) -> Result<Self> {
        let mut part = Self::default();
        // Most parts are of one kind, so their first curve tells how much room they need.
        if let Some(curve) = scene.id_at(indices.start).and_then(|id| scene.curve(id).ok()) {
            let len = (curve.point_count() * curve.dimension()).min(USUAL_LEN) * indices.clone().count();
            match curve.single_coordinates() {
                Some(_) => part.geometry.singles.reserve_exact(len),
                None => part.geometry.doubles.reserve_exact(len),
            }
        }
        for index in indices {
            let Some(id) = scene.id_at(index) else {
                part.geometry.push(None);
                continue;
            };
            let (curve, stroke, is_visible) = (scene.curve(id)?, scene.stroke(id)?, scene.is_visible(id)?);
            part.has_labels |= scene.name(id)?.or(scene.layer(id)?).is_some();
            part.has_values |= curve.has_values();
            part.geometry.push(Some(curve));
            part.strokes.push(stroke);
            if !is_visible {
                part.hidden.push(index as i64);
            }
        }
        part.geometry.singles.shrink_to_fit();
        part.geometry.doubles.shrink_to_fit();
        let (mut styles, dot) = (Document::new(), dot()?);
        part.strokes.styles.iter().for_each(|style| styles.push(Item::new(dot.clone(), style.clone())));
        part.files = [encoded(&part.geometry.shapes)?, encoded(&styles)?];
        Ok(part)
    }

    fn into_arrays(self, py: Python<'_>) -> Part<'_> {
        let Self { geometry, strokes, files: [shapes, styles], .. } = self;
        Part {
            runs: geometry.runs.into_flattened().into_pyarray(py),
            lengths: geometry.lengths.into_pyarray(py),
            singles: geometry.singles.into_pyarray(py),
            doubles: geometry.doubles.into_pyarray(py),
            shapes,
            stroke_runs: strokes.runs.into_flattened().into_pyarray(py),
            stroke_numbers: strokes.numbers.into_flattened().into_pyarray(py),
            styles,
        }
    }
}

/// The ids that were brought to the front, in drawing order.
fn raised_ids(scene: &Scene) -> Vec<i64> {
    if scene.is_in_order_of_ids() {
        return Vec::new();
    }
    let mut raised: Vec<i64> = scene.ids().map(|id| id.index() as i64).collect();
    raised.drain(..raised.windows(2).position(|pair| pair[0] > pair[1]).map_or(raised.len(), |last| last + 1));
    raised
}

/// It also says whether any curve has values, and whether any has a name or a layer.
pub fn pack<'py>(py: Python<'py>, scene: &Scene) -> Result<(Packed<'py>, bool, bool)> {
    let end = scene.next_index();
    let (parts, raised): (Vec<Gathered<'_>>, Vec<i64>) = in_pool(py, |stop| {
        let parts = (0..end.div_ceil(PART_LEN)).into_par_iter().map(|number| {
            stop.check()?;
            Gathered::of(scene, number * PART_LEN..end.min((number + 1) * PART_LEN))
        });
        Ok((parts.collect::<Result<_>>()?, raised_ids(scene)))
    })?;
    let (has_values, has_labels) = (parts.iter().any(|part| part.has_values), parts.iter().any(|part| part.has_labels));
    let hidden: Vec<i64> = parts.iter().flat_map(|part| &part.hidden).copied().collect();
    let parts: Vec<Part<'py>> = parts.into_iter().map(|part| part.into_arrays(py)).collect();
    Ok((Packed { parts, hidden: hidden.into_pyarray(py), raised: raised.into_pyarray(py) }, has_values, has_labels))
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

/// Curves with one stroke, or so many ids that were removed.
enum Run {
    Curves(Vec<Curve>, Stroke),
    Removed(usize),
}

/// A part's arrays, as any thread may read them.
struct Borrowed<'a> {
    /// The runs, the lengths and the runs of strokes.
    counts: [&'a [u64]; 3],
    /// The coordinates and the strokes' numbers.
    singles: [&'a [f32]; 2],
    doubles: &'a [f64],
    files: [&'a [u8]; 2],
}

impl Borrowed<'_> {
    fn runs(&self) -> Result<Vec<Run>> {
        let Self { counts: [runs, lengths, stroke_runs], singles: [singles, stroke_numbers], doubles, files } = *self;
        let (shapes, styles) = (decoded(files[0])?, decoded(files[1])?);
        let mut reader = Reader { lengths, singles, doubles, shapes: shapes.items() };
        let stroke_runs = stroke_runs.as_chunks().0.iter().zip(stroke_numbers.as_chunks().0);
        let mut stroke_runs = stroke_runs.map(|(&[count, style], &numbers)| {
            (count as usize, with_numbers(styles.items()[style as usize].stroke(), numbers))
        });
        let (mut left, mut stroke): (usize, Stroke) = Default::default();
        let mut found: Vec<Run> = Vec::new();
        for &[kind, count, dimension] in runs.as_chunks().0 {
            if kind == REMOVED {
                found.push(Run::Removed(count as usize));
                continue;
            }
            reader.read(kind, count as usize, dimension as usize, |curves| {
                let mut curves = curves.into_iter();
                while curves.len() > 0 {
                    if left == 0 {
                        (left, stroke) = stroke_runs.next().ok_or_else(|| invalid("the pickle is cut short"))?;
                    }
                    // Where one stroke has all the rest, they stay where they are.
                    let own: Vec<Curve> = match left >= curves.len() {
                        true => std::mem::take(&mut curves).collect(),
                        false => curves.by_ref().take(left).collect(),
                    };
                    left -= own.len();
                    found.push(Run::Curves(own, stroke.clone()));
                }
                Ok(())
            })?;
        }
        Ok(found)
    }
}

fn add(scene: &mut Scene, run: Run) -> Result<()> {
    match run {
        Run::Curves(curves, stroke) => drop(scene.add_many(curves, &stroke)?),
        // Ids are never used again, so these must be used up.
        Run::Removed(count) => {
            for id in scene.add_many(vec![dot()?; count], &Stroke::default())? {
                scene.remove(id)?;
            }
        }
    }
    Ok(())
}

pub fn unpack(py: Python<'_>, packed: &Packed<'_>) -> Result<Scene> {
    let hidden = packed.hidden.to_vec().map_err(invalid)?;
    let raised = packed.raised.to_vec().map_err(invalid)?;
    let guards: Vec<_> = (packed.parts.iter())
        .map(|part| {
            let counts = [&part.runs, &part.lengths, &part.stroke_runs].map(|array| array.readonly());
            (counts, [&part.singles, &part.stroke_numbers].map(|array| array.readonly()), part.doubles.readonly())
        })
        .collect();
    let mut parts: Vec<Borrowed<'_>> = Vec::new();
    for (part, ([runs, lengths, stroke_runs], [singles, stroke_numbers], doubles)) in packed.parts.iter().zip(&guards) {
        parts.push(Borrowed {
            counts: [slice(runs)?, slice(lengths)?, slice(stroke_runs)?],
            singles: [slice(singles)?, slice(stroke_numbers)?],
            doubles: slice(doubles)?,
            files: [&part.shapes, &part.styles],
        });
    }
    in_pool(py, |stop| {
        let mut scene = Scene::new();
        // The scene takes one part while the next is read. A lone thread must read first, or it would wait for itself.
        let (sender, receiver) = mpsc::channel();
        let read = || {
            let sender = sender;
            parts.iter().take_while(|_| stop.check().is_ok()).try_for_each(|part| sender.send(part.runs()).ok())
        };
        let add_all =
            || receiver.into_iter().try_for_each(|runs| runs?.into_iter().try_for_each(|run| add(&mut scene, run)));
        rayon::join(read, add_all).1?;
        stop.check()?;
        ids_of(&scene, &hidden)?.into_iter().try_for_each(|id| scene.set_visible(id, false))?;
        ids_of(&scene, &raised)?.into_iter().try_for_each(|id| scene.bring_to_front(id))?;
        Ok(scene)
    })
}
