//! Writing the vertices of `tessellate` and `sample`: as rows while they come, or as polylines.

use std::io::Write;

use anyhow::Context;
use splinecast::{
    Curve, CurveError, Definition, Family,
    io::{Document, FileError, Format, RowWriter, WriteOptions},
};

use super::output::{Destination, OutputFlags};
use crate::{progress::Progress, report::plain};

#[derive(clap::Args)]
pub struct StripFlags {
    #[command(flatten)]
    output: OutputFlags,
    /// Write the curves' values at each vertex too, as further columns or into a scene file
    #[arg(long)]
    values: bool,
}

impl StripFlags {
    pub fn open(&self) -> anyhow::Result<Destination> {
        self.output.for_vertices()
    }

    /// The document with only the values that will be written.
    pub fn select_values(&self, mut document: Document, destination: &Destination) -> Document {
        if !self.values {
            document.remove_values();
        } else if !document.items().iter().any(|item| item.curve().has_values()) {
            log::warn!("--values adds nothing, since the curves have none");
        } else {
            destination.remove_values_not_held(&mut document);
        }
        document
    }
}

impl Destination {
    /// Writes the strips that `produce` makes of a document's curves. As polylines, they keep their
    /// curves' strokes, names and layers.
    pub fn save_strips(
        mut self,
        source: &Document,
        produce: impl FnOnce(&mut Strips<'_, '_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let (progress, name) = (self.progress(source), self.target.name.clone());
        if self.format != Format::Table {
            let mut strips = Strips::new(source, Sink::Polylines(Vec::new()), &progress);
            produce(&mut strips)?;
            let mut document = source.clone();
            document.items_mut().clear();
            for (index, curve) in strips.into_polylines()? {
                let mut item = source.items()[index].clone();
                item.set_curve(curve);
                document.push(item);
            }
            return self.save(&document, WriteOptions::default());
        }
        let dimension = source.items().iter().map(|item| item.curve().dimension()).max().unwrap_or(0);
        let names: Vec<&str> = source.value_ranges().into_keys().collect();
        let text_names: Vec<&str> = source.categories().into_keys().collect();
        let tabs = self.has_tabs;
        self.write_with(|out| {
            let headings: Vec<&str> = [&*names, &text_names].concat();
            let mut rows = RowWriter::new(out, dimension, tabs, &headings).with_context(|| name.clone())?;
            let mut strips = Strips::new(source, Sink::Rows { rows: &mut rows, name: &name, text_names }, &progress);
            strips.names = names;
            produce(&mut strips)?;
            rows.finish().with_context(|| name.clone()).map(drop)
        })?;
        let leaves_x_axis = |curve: &Curve| curve.positions().any(|[_, y, _]| y != 0.0);
        if source.y_down() && source.items().iter().any(|item| leaves_x_axis(item.curve())) {
            log::warn!(
                "{name}: a table cannot say that y points down, so the drawing is mirrored when it is read back"
            );
        }
        self.target.commit()
    }

    /// Like [`save_strips`](Self::save_strips) for SVG, with one curve's vertices in memory at a time.
    /// The page is laid out round the curves of `extents`, which has the items of `source`.
    pub fn save_strips_as_svg(
        mut self,
        [source, extents]: [&Document; 2],
        produce: impl Fn(usize, &mut Strips<'_, '_>) -> Result<(), FileError>,
    ) -> anyhow::Result<()> {
        let progress = self.progress(source);
        self.write_noting(|out| {
            extents.write_svg_with(out, |index| {
                let mut strips = Strips::new(source, Sink::Polylines(Vec::new()), &progress);
                produce(index, &mut strips)?;
                Ok(strips.into_polylines()?.into_iter().map(|(_, curve)| curve).collect())
            })
        })?;
        self.target.commit()
    }

    fn progress(&self, source: &Document) -> Progress {
        match self.target.is_terminal() {
            true => Progress::hidden(),
            false => Progress::new(format!("writing {}", plain(&self.target.name)), source.items().len()),
        }
    }
}

/// Takes the vertices of a document's curves.
pub struct Strips<'a, 'b> {
    source: &'a Document,
    sink: Sink<'a, 'b>,
    progress: &'a Progress,
    /// The index of the current strip's curve.
    curve: usize,
    /// The values that its vertices get, and those of the latest.
    names: Vec<&'a str>,
    values: Vec<f64>,
}

enum Sink<'a, 'b> {
    Rows {
        rows: &'a mut RowWriter<&'b mut dyn Write>,
        name: &'a str,
        text_names: Vec<&'a str>,
    },
    /// Each with its curve's index.
    Polylines(Vec<(usize, Definition)>),
}

impl<'a, 'b> Strips<'a, 'b> {
    fn new(source: &'a Document, sink: Sink<'a, 'b>, progress: &'a Progress) -> Self {
        Self { source, sink, progress, curve: 0, names: Vec::new(), values: Vec::new() }
    }

    pub fn begin(&mut self, index: usize) {
        self.curve = index;
        self.progress.bar.set_position(index as u64);
        let curve: &Curve = self.source.items()[index].curve();
        match &mut self.sink {
            Sink::Rows { rows, text_names, .. } => {
                rows.begin_strip(index as u64);
                rows.set_texts(&text_names.iter().map(|name| curve.text(name).unwrap_or("")).collect::<Vec<&str>>());
            }
            Sink::Polylines(lines) => {
                let mut line = Definition::new(Family::Polyline, curve.dimension(), Vec::new());
                self.names = curve.value_names();
                line.values = self.names.iter().map(|&name| (name.to_owned(), Vec::new())).collect();
                let texts = curve.texts().filter(|(name, _)| !self.names.contains(name));
                line.texts = texts.map(|(name, text)| (name.into(), text.into())).collect();
                line.dates = self.names.iter().filter_map(|&name| Some((name.into(), curve.dates(name)?))).collect();
                lines.push((index, line));
            }
        }
    }

    pub fn vertex(&mut self, t: f64, point: &[f64]) -> Result<(), FileError> {
        let curve: &Curve = self.source.items()[self.curve].curve();
        let at: f64 = if self.names.is_empty() { t } else { side_of_jump(curve, t, point) };
        self.values.clear();
        self.values.extend(self.names.iter().map(|name| curve.value_at(name, at).unwrap_or(f64::NAN)));
        match &mut self.sink {
            Sink::Rows { rows, name, .. } => {
                rows.vertex(t, point, &self.values).map_err(|error| FileError::from(error).in_file(name))?;
            }
            Sink::Polylines(lines) => {
                let Some((_, line)) = lines.last_mut() else { return Ok(()) };
                line.points.extend_from_slice(&point[..line.dimension]);
                line.values.iter_mut().zip(&self.values).for_each(|((_, numbers), &value)| numbers.push(value));
            }
        }
        Ok(())
    }

    fn into_polylines(self) -> Result<Vec<(usize, Curve)>, CurveError> {
        let Sink::Polylines(lines) = self.sink else { return Ok(Vec::new()) };
        let is_closed = |index: usize| self.source.items()[index].curve().is_closed();
        lines.into_iter().map(|(index, line)| Ok((index, polyline(line, is_closed(index))?))).collect()
    }
}

/// Both sides of a jump have one parameter, and a curve describes the later. This is the parameter
/// just before `t` if the point lies on the earlier side.
fn side_of_jump(curve: &Curve, t: f64, point: &[f64]) -> f64 {
    let is_joint = curve.knots().map_or(t.fract() == 0.0, |knots| knots.binary_search_by(|k| k.total_cmp(&t)).is_ok());
    let miss = |t: f64| curve.point(t).iter().zip(point).map(|(own, given)| (own - given).abs()).sum::<f64>();
    let may_jump = matches!(curve.family(), Family::Path | Family::Nurbs | Family::Basis);
    let gap = || curve.point(t).iter().zip(&*curve.point(t.next_down())).map(|(a, b)| (a - b).abs()).sum::<f64>();
    let size = || point.iter().map(|value| value.abs()).sum::<f64>();
    if may_jump && is_joint && gap() > 1e-9 * size() && miss(t.next_down()) < miss(t) { t.next_down() } else { t }
}

/// A strip that stays in one place is a dot, and one that returns to its start is closed if its curve is.
fn polyline(mut line: Definition, may_close: bool) -> Result<Curve, CurveError> {
    let (first, count) = (&line.points[..line.dimension], line.points.len() / line.dimension);
    let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    let values_return = line.values.iter().all(|(_, numbers)| same(numbers[0], numbers[count - 1]));
    let kept: usize = if line.points.chunks(line.dimension).all(|point| point == first) {
        line.family = Family::Bezier;
        1
    } else {
        line.closed = may_close && returns_to_its_start(&line) && values_return;
        count - usize::from(line.closed)
    };
    line.points.truncate(kept * line.dimension);
    for (_, numbers) in &mut line.values {
        let is_constant = numbers.iter().all(|&number| same(number, numbers[0]));
        numbers.truncate(if is_constant { 1 } else { kept });
    }
    line.into_curve()
}

/// The ends of a closed curve may be a millionth of its size apart, and its vertices may have been f32.
fn returns_to_its_start(line: &Definition) -> bool {
    let first: &[f64] = &line.points[..line.dimension];
    let from_first = |point: &[f64]| point.iter().zip(first).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let mut distances = line.points.chunks(line.dimension).map(from_first);
    let gap = distances.next_back().unwrap_or(0.0);
    gap <= 4e-6 * distances.fold(0.0, f64::max)
}
