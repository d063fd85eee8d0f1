//! The curves of one prim, with their widths, colours and values.

use std::{ops::Range, sync::Arc};

use color::{ColorSpace, Srgb};
use glam::{DMat3, DVec3};

use super::{
    basis::{Bases, Basis},
    stage::{Prim, names},
    walk::Placed,
};
use crate::{
    Color, Curve, Paint, Stroke,
    curve::{Column, Form},
    io::{
        Document, Item,
        error::{Result, malformed, quoted},
        numbers::as_value,
    },
};

/// Blender gives this width to every curve that has no bevel, however small it is.
const BLENDER_BARE_WIDTH: f64 = 2.0;

/// What a primvar has one entry for.
#[derive(Clone, Copy, PartialEq)]
enum Interpolation {
    Constant,
    Uniform,
    Varying,
    Vertex,
}

struct Primvar {
    interpolation: Interpolation,
    width: usize,
    numbers: Vec<f64>,
}

/// Where a curve's entries lie in its prim's primvars. That of the whole prim gives their counts.
#[derive(Clone, Default)]
struct Place {
    uniform: Range<usize>,
    varying: Range<usize>,
    vertex: Range<usize>,
}

impl Place {
    fn range(&self, interpolation: Interpolation) -> Range<usize> {
        match interpolation {
            Interpolation::Constant => 0..1,
            Interpolation::Uniform => self.uniform.clone(),
            Interpolation::Varying => self.varying.clone(),
            Interpolation::Vertex => self.vertex.clone(),
        }
    }
}

impl Primvar {
    /// Exporters often misname the interpolation, so the name only decides between those whose count fits.
    fn read(prim: &Prim<'_>, name: &str, width: usize, last: &Place) -> Result<Option<Self>> {
        let mut numbers = prim.numbers(name)?;
        let indices = prim.numbers(&format!("{name}:indices"))?;
        if !indices.is_empty() {
            let entry = |&index: &f64| numbers.chunks_exact(width).nth(index as usize).unwrap_or(&[]);
            numbers = indices.iter().flat_map(entry).copied().collect();
        }
        let named = match prim.interpolation(name)?.as_deref() {
            Some("constant") => Interpolation::Constant,
            Some("uniform") => Interpolation::Uniform,
            Some("varying" | "faceVarying") => Interpolation::Varying,
            _ => Interpolation::Vertex,
        };
        let mut candidates =
            [named, Interpolation::Constant, Interpolation::Vertex, Interpolation::Varying, Interpolation::Uniform]
                .into_iter();
        let fitting = candidates.find(|&interpolation| last.range(interpolation).end * width == numbers.len());
        Ok(fitting.map(|interpolation| Self { interpolation, width, numbers }))
    }

    fn of(&self, place: &Place) -> &[f64] {
        let range = place.range(self.interpolation);
        &self.numbers[range.start * self.width..range.end * self.width]
    }

    /// A curve's entries at even steps of its parameter, as a stroke takes them.
    fn stops(&self, place: &Place, basis: &Basis) -> Result<Vec<f64>> {
        let own = self.of(place);
        let first = own.get(..self.width).unwrap_or(&[]);
        if own.chunks(self.width).all(|entry| entry == first) {
            return Ok(first.to_vec());
        }
        let has_points_at_stops =
            matches!(basis.form, Form::Polyline | Form::Hermite { .. } | Form::CatmullRom { through_ends: true, .. });
        if self.interpolation == Interpolation::Varying || has_points_at_stops {
            return Ok([own, if basis.is_periodic() { first } else { &[] }].concat());
        }
        let spline = basis.curve(self.width, own)?;
        let (start, end) = spline.domain().into_inner();
        let steps = spline.span_count() * spline.degree().clamp(1, 3);
        Ok((0..=steps)
            .flat_map(|step| spline.point(start + (end - start) * step as f64 / steps as f64).to_vec())
            .collect())
    }
}

/// What the strokes and values of a prim's curves come from.
struct Look {
    widths: Option<Primvar>,
    /// How much the prim's transform enlarges them.
    scale: f64,
    colors: Option<Primvar>,
    opacities: Option<Primvar>,
    values: Vec<(Arc<str>, Primvar)>,
}

impl Look {
    fn of(placed: &Placed<'_>, last: &Place, is_from_blender: bool, document: &mut Document) -> Result<Self> {
        let prim = &placed.prim;
        let mut widths = Primvar::read(prim, "primvars:widths", 1, last)?.or(Primvar::read(prim, "widths", 1, last)?);
        if widths.is_none() && !prim.numbers("widths")?.is_empty() {
            document.skip("arrays of widths that fit no interpolation", 1);
        }
        widths.take_if(|widths| is_from_blender && widths.numbers.iter().all(|&width| width == BLENDER_BARE_WIDTH));
        let mut colors =
            placed.colored.as_ref().map_or(Ok(None), |owner| Primvar::read(owner, "primvars:displayColor", 3, last))?;
        if let (None, Some(material)) = (&colors, &placed.material)
            && let Some(shader) = material.target("outputs:surface")?
        {
            colors = Primvar::read(&shader, "inputs:diffuseColor", 3, last)?;
        }
        let mut values: Vec<(Arc<str>, Primvar)> = Vec::new();
        for property in prim.names("propertyChildren")? {
            let Some(name) = property.strip_prefix("primvars:").filter(|name| !name.ends_with(":indices")) else {
                continue;
            };
            if !["widths", "displayColor", "displayOpacity"].contains(&name) {
                let is_scalar =
                    prim.attribute(&property)?.is_some_and(|value| !value.is_vec_3f_vec() && !value.is_vec_3d_vec());
                match Primvar::read(prim, &property, 1, last)? {
                    Some(primvar) if is_scalar && primvar.interpolation != Interpolation::Varying => {
                        values.push((name.into(), primvar))
                    }
                    _ => document.skip("primvars that are not one number for a curve or a point", 1),
                }
            }
        }
        let scale = DMat3::from_mat4(placed.world_from_local).determinant().abs().cbrt();
        Ok(Self { widths, scale, colors, opacities: Primvar::read(prim, "primvars:displayOpacity", 1, last)?, values })
    }

    fn stroke(&self, place: &Place, basis: &Basis) -> Result<Stroke> {
        let stops =
            |primvar: &Option<Primvar>| primvar.as_ref().map_or(Ok(Vec::new()), |primvar| primvar.stops(place, basis));
        let widths: Vec<f32> = stops(&self.widths)?.iter().map(|width| (width * self.scale).max(0.0) as f32).collect();
        let mut stroke = match widths.iter().any(|&width| width > 0.0) {
            true => Stroke::world(1.0).with_widths(&widths),
            false => Stroke::default(),
        };
        let colors: Vec<Color> = stops(&self.colors)?.as_chunks().0.iter().map(from_linear).collect();
        stroke = match colors[..] {
            [] => stroke,
            [color] => stroke.with_color(color),
            _ => stroke.with_paint(Paint::Gradient(&colors)),
        };
        if let opacities @ [_, ..] = &stops(&self.opacities)?[..] {
            stroke =
                stroke.with_opacity((opacities.iter().sum::<f64>() / opacities.len() as f64).clamp(0.0, 1.0) as f32);
        }
        stroke.validate()?;
        Ok(stroke)
    }

    fn columns(&self, place: &Place, basis: &Basis) -> Vec<Column> {
        let column = |(name, primvar): &(Arc<str>, Primvar)| {
            Column::of_curve(name, basis.extended(1, primvar.of(place)).into_iter().map(as_value).collect::<Vec<f64>>())
        };
        self.values.iter().map(column).collect()
    }
}

/// USD's colours are linear.
fn from_linear(channels: &[f64; 3]) -> Color {
    Srgb::from_linear_srgb(channels.map(|channel| channel as f32)).map(|channel| (channel * 255.0).round() as u8).into()
}

pub(super) fn is_from_blender(root: &Prim<'_>) -> Result<bool> {
    Ok(root.opinions("documentation")?.iter().flat_map(|text| names(Some(text))).any(|text| text.contains("Blender")))
}

pub(super) fn add(placed: &Placed<'_>, is_from_blender: bool, document: &mut Document) -> Result<()> {
    let in_world = |name: &str, is_place: f64| -> Result<Vec<f64>> {
        let mut numbers = placed.prim.numbers(name)?;
        for vector in numbers.as_chunks_mut().0 {
            *vector = (placed.world_from_local * DVec3::from(*vector).extend(is_place)).truncate().to_array();
        }
        Ok(numbers)
    };
    let points = in_world("points", 1.0)?;
    let counts = placed.prim.numbers("curveVertexCounts")?;
    if counts.iter().any(|&count| count < 0.0 || count.fract() != 0.0)
        || counts.iter().sum::<f64>() * 3.0 != points.len() as f64
    {
        let message =
            format!("the counts of {} do not add up to its {} points", quoted(&placed.path), points.len() / 3);
        return Err(malformed(message));
    }
    let mut bases = Bases::of(&placed.prim, &placed.kind, in_world("tangents", 0.0)?)?;
    let mut last = Place::default();
    let mut curves: Vec<(Place, Basis)> = Vec::new();
    for (index, count) in counts.into_iter().map(|count| count as usize).enumerate() {
        let basis = bases.next(index, count)?;
        last = Place {
            uniform: index..index + 1,
            varying: last.varying.end..last.varying.end + basis.varying_count(count),
            vertex: last.vertex.end..last.vertex.end + count,
        };
        curves.push((last.clone(), basis));
    }
    let look = Look::of(placed, &last, is_from_blender, document)?;
    let name: Arc<str> = placed.path.rsplit('/').next().unwrap_or("").into();
    let layer: Arc<str> = placed.path.as_str().into();
    for (place, basis) in &curves {
        if place.vertex.is_empty() {
            document.skip("strands without points", 1);
            continue;
        }
        let item = || -> Result<Item> {
            let curve: Curve = basis.curve(3, &points[3 * place.vertex.start..3 * place.vertex.end])?;
            let mut item =
                Item::new(basis.trimmed(curve.with_columns(look.columns(place, basis)))?, look.stroke(place, basis)?);
            item.name = Some(Arc::clone(&name));
            item.layer = Some(Arc::clone(&layer));
            Ok(item)
        };
        let item = item().map_err(|error| error.in_curve(document.items().len()))?;
        document.push(item);
    }
    Ok(())
}

/// About how many numbers the prim's curves take, where each curve's own record counts as 32.
pub(super) fn size(prim: &Prim<'_>) -> Result<usize> {
    let counts = prim.numbers("curveVertexCounts")?;
    let per_point = 3 + prim.names("propertyChildren")?.iter().filter(|name| name.starts_with("primvars:")).count();
    Ok(counts.iter().map(|count| count.abs() * per_point as f64 + 32.0).sum::<f64>() as usize)
}
