//! Reading and writing curve files.

use std::{
    collections::HashMap,
    io::{self, Write},
    path::PathBuf,
    sync::{Arc, atomic::Ordering},
};

use pyo3::{prelude::*, types::PyDict};
use splinecast::{
    Scene,
    io::{AtomicFile, Document, FileError, Format, Item, ReadOptions, TableCurve, WriteOptions},
};

use crate::{
    camera::ORIENTATIONS,
    error::{Result, in_file, invalid},
    keywords::{Keywords, name_of},
    scene::NativeScene,
    work::{Abandoned, in_steps, notify, on_all_threads},
};

/// What files said beyond curves and strokes, such as an SVG's page, so that saving can say it again.
#[pyclass(frozen, module = "splinecast._native")]
pub struct Source(Arc<Document>);

#[derive(FromPyObject)]
pub enum Input {
    /// A name for messages, and the content.
    Content(PathBuf, Vec<u8>),
    Path(PathBuf),
}

fn parsed<T: std::str::FromStr<Err = FileError>>(flags: &Keywords<'_>, name: &str) -> Result<Option<T>> {
    let given: Option<String> = flags.get(name)?;
    given.map(|text| text.parse().map_err(|error| invalid(format!("{name}: {error}")))).transpose()
}

fn read_options(flags: &Keywords<'_>) -> Result<ReadOptions> {
    let mut options = ReadOptions::default()
        .with_layers(flags.or_default::<Vec<String>>("layer")?)
        .with_columns(flags.or_default::<Vec<String>>("columns")?)
        .with_closed(flags.or_default("closed")?)
        .with_fill_missing(flags.or_default("fill_missing")?)
        .with_break_at_missing(flags.choice("missing", &[("skip", false), ("break", true)])?.unwrap_or(false))
        .with_min_length(flags.or_default("min_length")?);
    options = parsed::<Format>(flags, "input_format")?.into_iter().fold(options, ReadOptions::with_format);
    options = parsed::<TableCurve>(flags, "curve")?.into_iter().fold(options, ReadOptions::with_table_curve);
    options = flags.set(options, "units", |all, units: String| all.with_units(&units))?;
    options = flags.set(options, "input_units", |all, units: String| all.with_input_units(&units))?;
    options = flags.set(options, "id_column", |all, column: String| all.with_id_column(&column))?;
    options = flags.set(options, "sort_by", |all, column: String| all.with_sort_by(&column))?;
    options = flags.set(options, "background", |all, color: [u8; 4]| all.with_background(color))?;
    let comma = flags.choice("decimal", &[("point", false), ("comma", true)])?;
    options = comma.into_iter().fold(options, ReadOptions::with_decimal_comma);
    let day_first = flags.choice("dates", &[("month-first", false), ("day-first", true)])?;
    options = day_first.into_iter().fold(options, ReadOptions::with_day_first);
    for [x, y, z, radius] in flags.or_default::<Vec<[f64; 4]>>("through")? {
        options = options.with_through([x, y, z], radius);
    }
    let seed: u64 = flags.or_default("seed")?;
    options = flags.set(options, "subsample", |all, count| all.with_subsample(count, seed))?;
    options.validate().map_err(invalid)?;
    Ok(options)
}

/// Adds a file's curves to `scene`, and returns its name and content.
fn read_into(scene: &mut Scene, input: Input, options: &ReadOptions) -> Result<(String, Document)> {
    let (document, path) = match input {
        Input::Path(path) => (Document::open_with(&path, options), path),
        Input::Content(name, bytes) => (Document::from_bytes(&bytes, options), name),
    };
    let document = document.and_then(|document| document.add_to(scene).map(|()| document));
    let (document, name) = (document.map_err(|error| in_file(&path, error))?, path.display().to_string());
    document.notices().iter().for_each(|notice| notify(format!("{name}: {notice}")));
    let skipped: Vec<String> = document.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
    if !skipped.is_empty() {
        notify(format!("{name}: left out: {}", skipped.join(", ")));
    }
    Ok((name, document))
}

/// The scene of some files, and a dict of what else they say.
#[pyfunction]
pub fn read<'py>(
    py: Python<'py>,
    inputs: Vec<Input>,
    flags: Keywords<'_>,
) -> Result<(NativeScene, Bound<'py, PyDict>)> {
    let options = read_options(&flags)?;
    let (scene, mut all, counts) = on_all_threads(py, move |abandoned| {
        let abandoned = Arc::clone(abandoned);
        // Unwinding is the only way out of a reader. Unlike a panic, this prints nothing.
        let options = options.with_progress(move |_| {
            if abandoned.load(Ordering::Relaxed) {
                std::panic::resume_unwind(Box::new(()));
            }
        });
        let (mut scene, mut all, mut counts) = (Scene::new(), Document::new(), Vec::<usize>::new());
        for input in inputs {
            let (name, document) = read_into(&mut scene, input, &options)?;
            counts.push(document.items().len());
            all.append(document).iter().for_each(|mismatch| notify(format!("{name}: {mismatch}")));
        }
        Ok((scene, all, counts))
    })?;
    let (facts, names, layers) = (PyDict::new(py), PyDict::new(py), PyDict::new(py));
    for (id, item) in all.items().iter().enumerate() {
        item.name().map(|name| names.set_item(id, name)).transpose()?;
        item.layer().map(|layer| layers.set_item(id, layer)).transpose()?;
    }
    facts.set_item("names", names)?;
    facts.set_item("layers", layers)?;
    facts.set_item("counts", counts)?;
    facts.set_item("units", all.units())?;
    facts.set_item("y_down", all.y_down())?;
    facts.set_item("orientation", name_of(&ORIENTATIONS, all.orientation()))?;
    // Only these formats' items hold more than the scene does.
    let is_kept = matches!(all.format(), Some(Format::Svg | Format::Dxf));
    all.items_mut().retain(|_| is_kept);
    facts.set_item("source", is_kept.then(|| Source(Arc::new(all))))?;
    Ok((NativeScene(scene), facts))
}

/// Bytes in memory, until the work is abandoned.
struct Buffer<'a>(Vec<u8>, &'a Abandoned);

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.load(Ordering::Relaxed) { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The visible curves as the content of a file.
#[pyfunction]
pub fn encode(py: Python<'_>, scene: &NativeScene, facts: Keywords<'_>) -> Result<Vec<u8>> {
    let format = parsed::<Format>(&facts, "format")?.unwrap_or(Format::Scene);
    if matches!(format, Format::Table | Format::Tck | Format::Trk | Format::Hair) {
        let written = "curves are saved as json, svg, dxf, obj or bcurve, and tables by `tessellate().save`";
        return Err(invalid(format!("format: {format} is only read; {written}")));
    }
    let options = facts.set(WriteOptions::default().with_format(format), "tolerance", WriteOptions::with_tolerance)?;
    let source: Arc<Document> =
        facts.get::<Bound<'_, Source>>("source")?.map(|own| own.get().0.clone()).unwrap_or_default();
    let [names, layers]: [HashMap<u64, String>; 2] = [facts.or_default("names")?, facts.or_default("layers")?];
    let (units, y_down): (Option<String>, bool) = (facts.get("units")?, facts.or_default("y_down")?);
    let (orientation, scene) = (facts.choice("orientation", &ORIENTATIONS)?.unwrap_or_default(), scene.0.clone());
    on_all_threads(py, move |abandoned| {
        let mut document =
            Document::clone(&source).with_units(units.as_deref()).with_y_down(y_down).with_orientation(orientation);
        document.items_mut().clear();
        for (id, curve, stroke) in scene.iter().filter(|&(id, ..)| scene.is_visible(id) == Ok(true)) {
            let fresh = || Item::new(curve.clone(), stroke.clone());
            let mut item = source.items().get(id.index() as usize).cloned().unwrap_or_else(fresh);
            item.set_curve(curve.clone());
            item.set_stroke(stroke.clone());
            item = names.get(&id.index()).into_iter().fold(item, |item, name| item.with_name(name));
            document.push(layers.get(&id.index()).into_iter().fold(item, |item, layer| item.with_layer(layer)));
        }
        let mut buffer = Buffer(Vec::new(), abandoned);
        document.write(&mut buffer, &options)?.into_iter().for_each(|notice| notify(notice.into()));
        Ok(buffer.0)
    })
}

#[pyfunction]
pub fn format_of(path: PathBuf) -> Option<String> {
    Format::from_path(path).map(|format| format.to_string())
}

/// Writes it whole or not at all.
#[pyfunction]
pub fn write_file(py: Python<'_>, path: PathBuf, content: &[u8]) -> Result<()> {
    let write = || -> Result<(), FileError> {
        let mut file = AtomicFile::create(&path)?;
        file.write_all(content)?;
        file.commit()
    };
    in_steps(py, |_| write().map_err(|error| in_file(&path, error)))
}
