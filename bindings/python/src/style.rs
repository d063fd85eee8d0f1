//! Strokes and colours from keywords, and back.

use numpy::{IntoPyArray, PyArray1};
use pyo3::{prelude::*, types::PyDict};
use splinecast::{Arrows, Color, Colormap, Curve, Family, Paint, Stroke, Units};

use crate::{
    error::{Result, invalid},
    keywords::{Keywords, Runs},
};

type Change = Box<dyn Fn(Stroke) -> Stroke + Send + Sync>;

/// Changes to the strokes of some curves.
#[derive(Default)]
pub struct Style {
    shared: Vec<Change>,
    /// Four channels to a colour.
    colors: Option<Runs<f32>>,
    widths: Option<Runs<f32>>,
    opacities: Option<Runs<f32>>,
}

impl Style {
    pub fn new(fields: &Keywords<'_>) -> Result<Self> {
        let (colors, widths, opacities) = (fields.runs("color")?, fields.runs("width")?, fields.runs("opacity")?);
        let mut style = Self { shared: Vec::new(), colors, widths, opacities };
        style.share(fields.get("crosses")?, |line, size: f32| {
            Stroke::crosses(size).with_paint(line.paint()).with_width(line.width()).with_opacity(line.opacity())
        });
        style.share(fields.get::<bool>("direction")?, |stroke, _| stroke.with_paint(Paint::Direction));
        style.share(fields.parse("units")?, Stroke::with_units);
        style.share(fields.parse("cap")?, Stroke::with_cap);
        style.share(fields.parse("join")?, Stroke::with_join);
        style.share(fields.parse("arrow")?, Stroke::with_arrows);
        style.share(fields.get("miter_limit")?, Stroke::with_miter_limit);
        style.share(fields.get("dash")?, |stroke, lengths: Vec<f32>| stroke.with_dashes(&lengths));
        style.share(fields.get("dash_offset")?, Stroke::with_dash_offset);
        style.share(fields.get("world_dashes")?, Stroke::with_world_dashes);
        style.share(fields.get("arrow_size")?, Stroke::with_arrow_size);
        style.share(fields.get("arrow_inset")?, Stroke::with_arrow_inset);
        Ok(style)
    }

    fn share<T: Clone + Send + Sync + 'static>(&mut self, value: Option<T>, setter: fn(Stroke, T) -> Stroke) {
        self.shared.extend(value.map(|value| -> Change { Box::new(move |stroke| setter(stroke, value.clone())) }));
    }

    /// Makes the changes that are the same for all curves.
    pub fn for_all(&self, stroke: Stroke) -> Stroke {
        self.with_runs(self.shared.iter().fold(stroke, |stroke, change| change(stroke)), None)
    }

    /// Makes the others, for the curve at `index`.
    #[inline]
    pub fn for_one(&self, stroke: Stroke, index: usize, curve: &Curve) -> Stroke {
        let is_loop = curve.is_closed() && curve.family() == Family::Polyline;
        self.with_runs(stroke, Some((index, is_loop.then(|| curve.point_count()))))
    }

    #[inline]
    fn with_runs(&self, mut stroke: Stroke, curve: Option<(usize, Option<usize>)>) -> Stroke {
        let (index, corners) = curve.unwrap_or_default();
        if let Some(colors) = self.colors.as_ref().filter(|runs| runs.differ() == curve.is_some()) {
            stroke = match colors.of(index).as_chunks::<4>().0 {
                &[only] => stroke.with_color(color_of(only)),
                colors => {
                    stroke.with_paint(Paint::Gradient(&stops(colors, corners).map(color_of).collect::<Vec<Color>>()))
                }
            };
        }
        if let Some(widths) = self.widths.as_ref().filter(|runs| runs.differ() == curve.is_some()) {
            stroke = match widths.of(index) {
                &[only] => stroke.with_width(only),
                widths => stroke.with_widths(&stops(widths, corners).collect::<Vec<f32>>()),
            };
        }
        match self.opacities.as_ref().filter(|runs| runs.differ() == curve.is_some()) {
            Some(opacities) => stroke.with_opacity(opacities.of(index)[0]),
            None => stroke,
        }
    }
}

/// A list with a stop for each of a closed polyline's `corners` returns to its first.
fn stops<T: Copy>(list: &[T], corners: Option<usize>) -> impl Iterator<Item = T> {
    list.iter().chain(list.first().filter(|_| corners == Some(list.len()))).copied()
}

pub fn color_of([red, green, blue, alpha]: [f32; 4]) -> Color {
    Color::from([red, green, blue].map(|channel| (255.0 * channel).round() as u8)).with_alpha(alpha)
}

pub fn channels_of(color: Color) -> [f32; 4] {
    let [red, green, blue, _] = color.to_array().map(|byte| f32::from(byte) / 255.0);
    [red, green, blue, color.alpha()]
}

/// The keywords that give this stroke.
pub fn fields_of<'py>(py: Python<'py>, stroke: &Stroke) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    match stroke.paint() {
        Paint::Solid(color) => fields.set_item("color", color.to_string()),
        Paint::Gradient(colors) => fields.set_item("color", colors.iter().map(Color::to_string).collect::<Vec<_>>()),
        Paint::Direction => fields.set_item("color", "direction"),
        _ => fields.set_item("color", py.None()),
    }?;
    match stroke.widths() {
        [only] => fields.set_item("width", only),
        widths => fields.set_item("width", widths),
    }?;
    fields.set_item("opacity", stroke.opacity())?;
    fields.set_item("units", stroke.units().to_string())?;
    fields.set_item("cap", stroke.cap().to_string())?;
    fields.set_item("join", stroke.join().to_string())?;
    fields.set_item("miter_limit", stroke.miter_limit())?;
    fields.set_item("dash", stroke.dashes())?;
    fields.set_item("dash_offset", stroke.dash_offset())?;
    if stroke.has_world_dashes() && stroke.units() == Units::Pixels {
        fields.set_item("world_dashes", true)?;
    }
    fields.set_item("arrow", stroke.arrows().to_string())?;
    fields.set_item("arrow_size", (stroke.arrows() != Arrows::None).then(|| stroke.arrow_size()))?;
    fields.set_item("arrow_inset", stroke.arrow_inset())?;
    fields.set_item("crosses", stroke.cross_size())?;
    Ok(fields)
}

/// Four channels for each CSS colour, which are NaN for a name that is none.
#[pyfunction]
pub fn parse_colors(py: Python<'_>, names: Vec<String>) -> Bound<'_, PyArray1<f32>> {
    let channels = names.iter().flat_map(|name| name.parse().map_or([f32::NAN; 4], channels_of));
    channels.collect::<Vec<f32>>().into_pyarray(py)
}

/// Four bytes for each of 256 colours along a map.
#[pyfunction]
pub fn sample_colormap<'py>(py: Python<'py>, name: &str) -> Result<Bound<'py, PyArray1<u8>>> {
    let map: Colormap = name.parse().map_err(|error| invalid(format!("colormap: {error}")))?;
    Ok((0..=255).flat_map(|step| map.at(f64::from(step) / 255.0).to_array()).collect::<Vec<u8>>().into_pyarray(py))
}
