//! Reading and writing curve files.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::{Arc, atomic::Ordering},
};

use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyDict};
use splinecast::{
    Message, Scene,
    io::{AtomicFile, Document, FileError, Format, Item, ReadOptions, Space, WriteOptions},
    picture::{Files, InputOptions, LookOptions, Options},
};

use crate::{
    error::{Result, in_file, invalid, spelled},
    facts::{Facts, Source},
    keywords::Keywords,
    options::object_of,
    scene::NativeScene,
    work::{Abandoned, notify, on_all_threads, on_one_thread},
};

#[derive(FromPyObject)]
pub enum Input {
    /// A name for messages, and the content.
    Content(PathBuf, Vec<u8>),
    Path(PathBuf),
}

/// From the input options, and the background on which a drawing's colours must show.
fn read_options(json: &str) -> Result<ReadOptions> {
    let mut given = object_of(json)?;
    let mut look = LookOptions::default();
    if let Some(background) = given.as_object_mut().and_then(|given| given.remove("background")) {
        look.set("background", &background)?;
    }
    Ok(look.background.into_iter().fold(InputOptions::from_json(&given)?.read_options(), ReadOptions::with_background))
}

fn read_one(input: Input, options: &ReadOptions) -> Result<(String, Document)> {
    let (document, path) = match input {
        Input::Path(path) => (Document::open_with(&path, options), path),
        Input::Content(name, bytes) => {
            // An open file is a source too, which saving must not destroy.
            if name.is_file() {
                splinecast::io::protect(&name);
            }
            (Document::from_bytes(&bytes, options), name)
        }
    };
    Ok((path.display().to_string(), document.map_err(|error| in_file(&path, error))?))
}

/// The scene of some files, and a dict of what else they say.
#[pyfunction]
pub fn read<'py>(py: Python<'py>, inputs: Vec<Input>, options: &str) -> Result<(NativeScene, Bound<'py, PyDict>)> {
    let options = read_options(options)?;
    let (scene, source) = on_all_threads(py, move |abandoned| {
        let abandoned = Arc::clone(abandoned);
        // Unwinding is the only way out of a reader. Unlike a panic, this prints nothing.
        let options = options.with_progress(move |_| {
            if abandoned.load(Ordering::Relaxed) {
                std::panic::resume_unwind(Box::new(()));
            }
        });
        let read = inputs.into_iter().map(|input| read_one(input, &options));
        let (names, mut documents): (Vec<String>, Vec<Document>) = read.collect::<Result<_>>()?;
        Document::align(&mut documents)?;
        let mut files = Files::default();
        for (name, document) in names.iter().zip(documents) {
            files.add(name, document).iter().for_each(|notice| notify(format!("{name}: {}", spelled(notice))));
        }
        // Only these formats' items, and those of a selection, hold more than the scene does.
        let is_selection = files.document.items().iter().any(|item| item.source_index().is_some());
        let keeps_items =
            is_selection || matches!(files.document.format(), Some(Format::Svg | Format::Dxf | Format::Trx));
        Ok((files.to_scene()?, Source::new(files.document, files.sources, keeps_items)))
    })?;
    Ok((NativeScene(scene), source.into_facts(py)?))
}

/// The visible curves, with what their files said.
pub fn document_of(scene: &Scene, Facts { mut document, items, .. }: Facts) -> Result<Document> {
    for (id, curve, stroke) in scene.iter().filter(|&(id, ..)| scene.is_visible(id) == Ok(true)) {
        let name = scene.name(id)?;
        let layer = scene.layer(id)?;
        // An item cannot lose a label, so one whose curve has starts afresh.
        let has_lost_label =
            |item: &Item| (item.name().is_some() && name.is_none()) || (item.layer().is_some() && layer.is_none());
        let earlier = items.get(id.index() as usize).filter(|item| !has_lost_label(item));
        let mut item = earlier.cloned().unwrap_or_else(|| Item::new(curve.clone(), stroke.clone()));
        item.set_curve(curve.clone());
        item.set_stroke(stroke.clone());
        document.push(layer.into_iter().fold(name.into_iter().fold(item, Item::with_name), Item::with_layer));
    }
    Ok(document)
}

fn write_options(how: &Keywords<'_>, format: Option<Format>) -> Result<WriteOptions> {
    let format: Option<Format> = how.parse("format")?.or(format);
    if format.is_none_or(|format| !format.is_writable()) {
        let curves = "curves are saved as .json, .svg, .dxf, .obj, .txt, .tck, .trk, .trx or .vtp";
        return Err(invalid(format!("{curves}; `tessellate().save` writes tables, and `render` makes pictures")));
    }
    let mut options = format.into_iter().fold(WriteOptions::default(), WriteOptions::with_format);
    if let Some(path) = how.get::<PathBuf>("reference")? {
        options = options.with_reference(Space::open(path)?);
    }
    Ok(how.set(options, "tolerance", WriteOptions::with_tolerance)?)
}

fn notify_all(notices: &[Message]) {
    notices.iter().map(spelled).for_each(notify);
}

/// A stream that fails once the work is abandoned.
struct Interruptible<'a, W>(W, &'a Abandoned);

impl<W: Write> Write for Interruptible<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.load(Ordering::Relaxed) { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The visible curves as the content of a file, in the format that `how` or else the path names. `how` has the
/// scene's facts and the keywords of `save`.
#[pyfunction]
pub fn encode(py: Python<'_>, scene: &NativeScene, how: Keywords<'_>, path: Option<PathBuf>) -> Result<Vec<u8>> {
    let options = write_options(&how, path.map_or(Some(Format::Scene), Format::for_writing))?;
    let facts = Facts::new(&how)?;
    let scene = scene.0.clone();
    on_all_threads(py, move |abandoned| {
        let mut bytes: Vec<u8> = Vec::new();
        notify_all(&document_of(&scene, facts)?.write(Interruptible(&mut bytes, abandoned), &options)?);
        Ok(bytes)
    })
}

/// Streams what [`encode`] gives into a file, whole or not at all.
#[pyfunction]
pub fn save(py: Python<'_>, scene: &NativeScene, how: Keywords<'_>, path: PathBuf) -> Result<()> {
    let options = write_options(&how, Format::for_writing(&path))?;
    let facts = Facts::new(&how)?;
    let scene = scene.0.clone();
    on_all_threads(py, move |abandoned| {
        let document = document_of(&scene, facts)?;
        let write = || -> Result<(), FileError> {
            let mut file = AtomicFile::create(&path)?;
            notify_all(&document.write(Interruptible(&mut file, abandoned), &options)?);
            file.commit()
        };
        write().map_err(|error| in_file(&path, error))
    })
}

/// Writes it whole or not at all.
#[pyfunction]
pub fn write_file(py: Python<'_>, path: PathBuf, content: PyBackedBytes) -> Result<()> {
    on_one_thread(py, move |abandoned| {
        let write = || -> Result<(), FileError> {
            let mut file = AtomicFile::create(&path)?;
            file.write_all(&content)?;
            if abandoned.load(Ordering::Relaxed) { Ok(()) } else { file.commit() }
        };
        write().map_err(|error| in_file(&path, error))
    })
}
