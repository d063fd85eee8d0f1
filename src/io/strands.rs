//! A document as the polylines and arrays that tractograms and VTK hold, made one strand at a time.

use std::{collections::BTreeMap, io::Write, sync::Arc};

use glam::DVec3;

use super::{
    Document, Item,
    error::{FileError, Result, quoted, unsupported},
    numbers::NumberType,
    units::Unit,
};
use crate::{Curve, Family, Message, Orientation, Sample};

/// The value under which a selection keeps each curve's index in the file that it came from.
pub(super) const SOURCE_INDEX: &str = "source_index";
/// How far a spline's polyline strays by default, as a share of its size.
const TOLERANCE: f64 = 1e-4;

pub(super) struct Strands<'a> {
    pub document: &'a Document,
    /// What takes the document's coordinates to the file's.
    scale: DVec3,
    tolerance: Option<f64>,
    pub count: usize,
    pub point_count: usize,
    pub arrays: Vec<Array>,
    pub notices: Vec<Message>,
}

/// Values that are written side by side, such as `rgb_0`, `rgb_1` and `rgb_2`.
#[derive(Clone)]
pub(super) struct Array {
    pub name: Arc<str>,
    pub parts: Vec<Arc<str>>,
    pub per_point: bool,
    /// The source's type or the least real one, whichever holds all the numbers.
    pub kind: NumberType,
}

/// An item, or the part of one between two jumps.
pub(super) struct Strand<'a> {
    pub item: &'a Item,
    scale: DVec3,
    /// `None` if the curve's own points are the strand's.
    samples: Option<&'a [Sample]>,
}

impl<'a> Strands<'a> {
    /// The strands in the document's own units.
    pub fn new(document: &'a Document, tolerance: Option<f64>) -> Result<Self> {
        document.require_dimensions(3)?;
        let mut strands = Self {
            document,
            scale: DVec3::ONE,
            tolerance,
            count: 0,
            point_count: 0,
            arrays: arrays(document),
            notices: Vec::new(),
        };
        let mut count: usize = 0;
        let mut point_count: usize = 0;
        strands.each(|strand| {
            count += 1;
            point_count += strand.len();
            Ok(())
        })?;
        strands.count = count;
        strands.point_count = point_count;
        if document.y_down {
            strands.scale.y = -1.0;
            strands.notices.push("y points up in this format, so it is negated and the drawing is not mirrored".into());
        }
        if !document.items.iter().all(|item| is_strand(&item.curve)) {
            strands.notices.push(
                Message::from("this format holds only polylines, so splines are flattened within ").option("tolerance"),
            );
        }
        Ok(strands)
    }

    /// The strands in RAS millimetres.
    pub fn of_tractogram(document: &'a Document, tolerance: Option<f64>) -> Result<Self> {
        let mut strands = Self::new(document, tolerance)?;
        if let Some(unit) = document.units().filter(|&unit| unit != "mm").and_then(|unit| Unit::named(unit).ok()) {
            strands.scale *= unit.per(Unit::named("mm")?);
            strands
                .notices
                .push(format!("a tractogram is in mm, so the coordinates are converted from {}", unit.symbol()).into());
        }
        Ok(strands)
    }

    /// The strands in LPS again, if their file was.
    pub fn in_source_axes(document: &'a Document, tolerance: Option<f64>) -> Result<Self> {
        let mut strands = Self::new(document, tolerance)?;
        if strands.anatomical_axes() == Some("LPS") {
            strands.scale *= DVec3::new(-1.0, -1.0, 1.0);
        }
        Ok(strands)
    }

    /// The anatomical axes that the source was in, if they are known.
    pub fn anatomical_axes(&self) -> Option<&'static str> {
        let is_ras = self.document.orientation() == Orientation::Anatomical;
        if self.document.source.tracts.is_lps { Some("LPS") } else { is_ras.then_some("RAS") }
            .filter(|_| self.document.units() == Some("mm"))
    }

    /// Visits the strands in order. Only one spline is flattened at a time.
    pub fn each(&self, mut visit: impl FnMut(&Strand<'_>) -> Result<()>) -> Result<()> {
        let mut visit_item = |item: &Item| -> Result<()> {
            if is_strand(&item.curve) {
                return visit(&Strand { item, scale: self.scale, samples: None });
            }
            let bounds = item.curve.bounds();
            let [min, max] = [bounds.min(), bounds.max()].map(|corner| DVec3::from(corner.xyz()));
            let rounding = 1e-12 * min.abs().max(max.abs()).max_element();
            let tolerance = self.tolerance.unwrap_or((TOLERANCE * min.distance(max)).max(rounding).max(1e-300));
            let samples: Vec<Sample> = item.curve.flatten(tolerance)?.collect();
            let mut strips = samples.chunk_by(|a, b| a.strip == b.strip);
            strips.try_for_each(|strip| visit(&Strand { item, scale: self.scale, samples: Some(strip) }))
        };
        let mut items = self.document.items.iter().enumerate();
        items.try_for_each(|(index, item)| {
            visit_item(item).map_err(|error| {
                if matches!(error.cause(), super::Cause::Io(_)) { error } else { error.in_curve(index) }
            })
        })
    }

    /// Writes the bytes that `encode` appends for each strand.
    pub fn write(
        &self,
        out: &mut dyn Write,
        mut encode: impl FnMut(&Strand<'_>, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let mut bytes: Vec<u8> = Vec::new();
        self.each(|strand| {
            encode(strand, &mut bytes)?;
            if bytes.len() >= 1 << 18 {
                out.write_all(&bytes)?;
                bytes.clear();
            }
            Ok(())
        })?;
        Ok(out.write_all(&bytes)?)
    }

    /// Writes all the rows of an array.
    pub fn write_array(&self, out: &mut dyn Write, array: &Array) -> Result<()> {
        self.write(out, |strand, bytes| {
            let parts: Vec<_> = array.parts.iter().map(|name| strand.value(name)).collect();
            for row in 0..if array.per_point { strand.len() } else { 1 } {
                parts.iter().for_each(|value| array.kind.encode(value(row), bytes));
            }
            Ok(())
        })
    }

    /// Writes where each strand ends, counted in points.
    pub fn write_ends(&self, out: &mut dyn Write, kind: NumberType) -> Result<()> {
        let mut end: usize = 0;
        self.write(out, |strand, bytes| {
            end += strand.len();
            kind.encode(end as f64, bytes);
            Ok(())
        })
    }

    pub fn byte_count(&self, array: &Array) -> usize {
        array.kind.size() * array.parts.len() * if array.per_point { self.point_count } else { self.count }
    }

    /// The names of the curves' texts, in order.
    pub fn text_names(&self) -> Vec<&'a str> {
        let names = self.document.items.iter().flat_map(|item| item.curve.texts()).map(|(name, _)| name);
        names.collect::<std::collections::BTreeSet<&str>>().into_iter().collect()
    }
}

/// A sentence that names the first few of some things that a format cannot hold.
pub(super) fn left_out<'a>(reason: &str, names: impl IntoIterator<Item = &'a str>) -> Option<Message> {
    let mut names: Vec<String> = names.into_iter().take(11).map(quoted).collect();
    names.iter_mut().skip(10).for_each(|more| *more = "and more".into());
    (!names.is_empty()).then(|| format!("{reason}, so these are left out: {}", names.join(", ")).into())
}

impl Strand<'_> {
    pub fn len(&self) -> usize {
        let curve = &self.item.curve;
        self.samples.map_or_else(|| curve.point_count() + usize::from(curve.is_closed()), <[Sample]>::len)
    }

    /// Visits the points, in the file's coordinates.
    pub fn points(&self, mut visit: impl FnMut(DVec3)) {
        let curve = &self.item.curve;
        let visit = |point: [f64; 3]| visit(DVec3::from(point) * self.scale);
        match self.samples {
            Some(samples) => samples.iter().map(|sample| sample.point.xyz()).for_each(visit),
            None => curve.positions().chain(curve.positions().take(curve.is_closed().into())).for_each(visit),
        }
    }

    /// Appends the points, little-endian.
    pub fn encode_points(&self, kind: NumberType, bytes: &mut Vec<u8>) -> Result<()> {
        let curve = &self.item.curve;
        let is_verbatim = cfg!(target_endian = "little") && self.samples.is_none() && self.scale == DVec3::ONE;
        if let Some(coordinates) = curve.single_coordinates()
            && is_verbatim
            && (kind, coordinates.len()) == (NumberType::F32, 3 * self.len())
            && curve.dimension() == 3
        {
            bytes.extend_from_slice(bytemuck::cast_slice(coordinates));
            return Ok(());
        }
        let mut fits = true;
        self.points(|point| {
            fits &= kind == NumberType::F64 || point.as_vec3().is_finite();
            point.to_array().into_iter().for_each(|coordinate| kind.encode(coordinate, bytes));
        });
        if fits { Ok(()) } else { Err(too_large()) }
    }

    /// A value at each point, by its index. It is NaN where it is missing.
    pub fn value(&self, name: &str) -> impl Fn(usize) -> f64 {
        let curve = &self.item.curve;
        let own: Option<&[f64]> = curve.values(name);
        let index = self.item.source_index().filter(|_| name == SOURCE_INDEX).map_or(f64::NAN, |index| index as f64);
        move |point| match (self.samples, own) {
            (Some(samples), _) => curve.value_at(name, samples[point].t).unwrap_or(index),
            // A closed polyline returns to its first point.
            (None, Some(numbers)) => *numbers.get(point).unwrap_or(&numbers[0]),
            (None, None) => index,
        }
    }
}

pub(super) fn too_large() -> FileError {
    unsupported("a coordinate is too large for this format's 32 bits")
}

fn is_strand(curve: &Curve) -> bool {
    curve.family() == Family::Polyline || (curve.point_count() == 1 && !curve.is_closed())
}

fn arrays(document: &Document) -> Vec<Array> {
    struct Found {
        per_point: bool,
        kind: NumberType,
        curves: usize,
    }
    let widened = |kind: NumberType| if kind.size() < 4 { NumberType::F32 } else { NumberType::F64 };
    let mut found: BTreeMap<Arc<str>, Found> = BTreeMap::new();
    for curve in document.items.iter().map(Item::curve) {
        for (name, numbers) in curve.pieces().iter().flat_map(Curve::own_values) {
            if !found.contains_key(name) {
                let kind = document.source.tracts.number_types.get(name).copied().unwrap_or(NumberType::F32);
                found.insert(Arc::clone(name), Found { per_point: false, kind, curves: 0 });
            }
            let Some(value) = found.get_mut(name) else { continue };
            value.per_point |= numbers.len() > 1 || curve.pieces().len() > 1;
            value.curves += usize::from(is_strand(curve));
            while !numbers.iter().all(|&number| value.kind.holds(number)) {
                value.kind = widened(value.kind);
            }
        }
    }
    // Whole numbers can be neither missing nor interpolated.
    for value in found.values_mut().filter(|value| value.curves < document.items.len() && !value.kind.holds(f64::NAN)) {
        value.kind = widened(value.kind);
    }
    let indices = || document.items.iter().map(Item::source_index);
    let has_gaps = indices().enumerate().any(|(place, index)| index != Some(place));
    if (document.source.is_selection || has_gaps) && indices().all(|index| index.is_some()) {
        found.entry(SOURCE_INDEX.into()).or_insert(Found { per_point: false, kind: NumberType::U32, curves: 0 });
    }
    let mut arrays: Vec<Array> = Vec::new();
    while let Some((first, Found { per_point, kind, .. })) = found.pop_first() {
        let mut array = Array { name: Arc::clone(&first), parts: vec![Arc::clone(&first)], per_point, kind };
        if let Some(stem) = first.strip_suffix("_0").filter(|&stem| arrays.iter().all(|array| *array.name != *stem)) {
            while let name = format!("{stem}_{}", array.parts.len())
                && found.get(&*name).is_some_and(|next| next.per_point == per_point)
                && let Some((name, next)) = found.remove_entry(&*name)
            {
                array.kind = if next.kind == array.kind { next.kind } else { NumberType::F64 };
                array.name = stem.into();
                array.parts.push(name);
            }
        }
        arrays.push(array);
    }
    arrays
}
