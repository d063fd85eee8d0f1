//! Reading files and making demos, in the background.

use std::{
    mem::{replace, take},
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering},
};

use splinecast::{
    Error, Scene,
    io::{Document, Format},
};

use super::{
    action::{Action, Viewpoint},
    content::{Content, Saved},
    dialog::{Columns, Dialog},
    outline::Outline,
    pointer::Tool,
    selection::Selection,
    settings::Settings,
    source::{Source, short_name},
    state::{Progress, Shelf, Viewer},
    watch::Watch,
};
use crate::{
    demo::{Demo, Recipe},
    files::Reader,
};

type Read = Vec<(PathBuf, Document)>;

impl Viewer {
    /// Reads files, and makes something of them on the same thread. A table whose coordinates are in
    /// doubt leads to a question, and then to `retry`.
    fn read<T: Send + 'static>(
        &mut self,
        files: Vec<PathBuf>,
        retry: Option<Action>,
        make: fn(Read) -> anyhow::Result<T>,
        finish: impl FnOnce(&mut Self, anyhow::Result<T>) + Send + 'static,
    ) {
        let names: Vec<String> = files.iter().map(|file| short_name(file)).collect();
        let files: Vec<(PathBuf, Reader)> = files.iter().map(|file| (file.clone(), self.reader_of(file))).collect();
        self.loading = Some(self.spawn(format!("Reading {}", names.join(", ")), move |progress| {
            let made = read(files, &progress).map(make);
            Box::new(move |viewer| {
                let (file, error) = match made {
                    Ok(made) => return finish(viewer, made),
                    Err(failure) => failure,
                };
                let (problem, tried) = (format!("{error:#}"), viewer.columns.remove(&file));
                match retry.filter(|_| tried.is_some() || problem.contains("with --columns")) {
                    Some(retry) => {
                        let names: String = tried.unwrap_or_default();
                        viewer.dialog = Some(Dialog::Columns(Columns { file, problem, names, retry }));
                    }
                    None => finish(viewer, Err(error)),
                }
            })
        }));
    }

    fn reader_of(&self, file: &Path) -> Reader {
        let mut reader = self.reader.clone();
        if let Some(names) = self.columns.get(file) {
            reader.input.columns = names.split(',').map(|name| name.trim().into()).collect();
        }
        reader
    }

    /// Opens the files of the command line, and then runs `prepare`. If either fails, so does the program.
    pub fn start(
        &mut self,
        files: Vec<PathBuf>,
        prepare: impl FnOnce(&mut Self) -> anyhow::Result<()> + Send + 'static,
    ) {
        let watch = Watch::of(&files);
        self.is_starting = true;
        self.read(files, None, content_of, move |viewer, content| {
            let started = content.and_then(|content| {
                (viewer.content, viewer.watch, viewer.canvas.navigator) = (content, watch, None);
                viewer.take_remarks()?;
                prepare(viewer)
            });
            viewer.fatal = started.err();
        });
    }

    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        let (watch, revision) = (Watch::of(&files), self.content.revision());
        self.read(files.clone(), Some(Action::Open(files)), content_of, move |viewer, content| {
            let Some(content) = viewer.check(content) else { return };
            if viewer.content.has_unsaved_edits() && viewer.content.revision().work != revision.work {
                let problem =
                    anyhow::anyhow!("{} was not opened, since you have made edits meanwhile", content.title());
                viewer.check::<()>(Err(problem));
                return;
            }
            viewer.open(content, watch);
        });
    }

    /// Takes the place of everything.
    pub fn open(&mut self, content: Content, watch: Watch) {
        if self.content.demo.is_some() {
            self.settings = Settings::default();
        }
        (self.watch, self.canvas.navigator, self.viewpoint) = (watch, None, Viewpoint::Usual);
        (self.outline, self.balls) = (Outline::default(), Vec::new());
        self.show(content);
    }

    pub fn add_files(&mut self, files: Vec<PathBuf>) {
        self.come_back();
        if self.content.demo.is_some() || self.content.is_blank() {
            return self.open_files(files);
        }
        self.read(files.clone(), Some(Action::Add(files)), Ok, |viewer, read| {
            viewer.content.end_gesture();
            let added = read.and_then(|read| viewer.content.add_files(read));
            viewer.content.end_gesture();
            if viewer.check(added).is_some() {
                viewer.problem = None;
                viewer.take_remarks_or_unmap();
                viewer.frame_content();
            }
        });
    }

    /// Reads the files again, and keeps the camera.
    pub fn reload(&mut self) {
        let revision = self.content.revision();
        let saved: Option<PathBuf> = self.content.saved_source();
        let files = saved.clone().map_or_else(|| self.content.files(), |file| vec![file]);
        self.read(files, None, content_of, move |viewer, content| match viewer.check(content) {
            Some(_) if viewer.content.revision().work != revision.work => viewer.refuse_to_reload(),
            Some(mut content) => {
                // What was not read from the file may be new, so saving over it asks again.
                let is_whole = content.sources().iter().all(|source| source.header.format() == Some(Format::Scene));
                content.saved = saved.filter(|_| is_whole).map(|file| Saved::new(file, content.revision(), Vec::new()));
                if viewer.content.scene().is_empty() {
                    viewer.canvas.navigator = None;
                }
                viewer.show(content);
                viewer.framed = false;
                viewer.tell(format!("reloaded {}", viewer.content.title()));
            }
            None => {}
        });
    }

    /// Call it every [`Watch::INTERVAL`].
    pub fn poll_files(&mut self) {
        self.watch.keep_to(&self.content.files());
        if self.loading.is_none() && self.writing.is_empty() && self.watch.has_changed() {
            let is_edited = self.content.revision().work != self.content.origin.work;
            let is_on_disk = !is_edited || self.content.saved_source().is_some();
            if is_on_disk && !self.content.has_unsaved_edits() { self.reload() } else { self.refuse_to_reload() }
        }
    }

    fn refuse_to_reload(&mut self) {
        let title = self.content.title();
        let edits: &str = if self.content.has_unsaved_edits() { "unsaved edits" } else { "edits in another file" };
        self.check::<()>(Err(anyhow::anyhow!("{title} has changed on disk, but you have {edits}. R reloads it.")));
    }

    /// The user's own work waits on the shelf meanwhile.
    pub fn open_demo(&mut self, demo: &'static Demo) {
        let usual = if self.hardware.is_software { 1500 } else { 60_000 };
        let strands = (*self.strands.get_or_insert(usual)).min(self.hardware.most_strands);
        self.loading = Some(self.spawn(format!("Making the {} demo", demo.name), move |_| {
            let exhibit = demo.build(Recipe { strands, animated: true });
            Box::new(move |viewer| {
                let Some(exhibit) = viewer.check(exhibit) else { return };
                if viewer.content.demo.is_none() && (!viewer.content.is_blank() || viewer.content.can_redo()) {
                    viewer.shelf = Some(Shelf {
                        content: take(&mut viewer.content),
                        watch: take(&mut viewer.watch),
                        settings: viewer.settings,
                        mapping: viewer.mapping.clone(),
                        balls: take(&mut viewer.balls),
                        navigator: viewer.canvas.navigator,
                    });
                }
                // A new number of strands keeps the view.
                if exhibit.hair.is_none() || viewer.content.hair.is_none() {
                    let (background, controls) = (exhibit.background, exhibit.shows_controls);
                    viewer.settings =
                        Settings { background, controls, ..Settings::default() }.with_quality(exhibit.quality);
                    (viewer.canvas.navigator, viewer.viewpoint, viewer.balls) = (None, Viewpoint::Usual, Vec::new());
                    // The values and cuts are for the user's files.
                    viewer.mapping = viewer.mapping.for_any_scene();
                }
                viewer.show(Content::of_demo(demo, exhibit));
            })
        }));
    }

    /// From the demos to the user's own work, if there is any.
    pub fn come_back(&mut self) {
        let Some(shelf) = self.shelf.take() else { return };
        (self.watch, self.settings, self.mapping, self.balls) =
            (shelf.watch, shelf.settings, shelf.mapping, shelf.balls);
        (self.canvas.navigator, self.viewpoint, self.loading) = (shelf.navigator, Viewpoint::Usual, None);
        self.show(shelf.content);
        self.hold_camera();
    }

    fn show(&mut self, content: Content) {
        // Freeing a million curves takes longer than a frame should.
        let old = replace(&mut self.content, content);
        rayon::spawn(move || drop(old));
        (self.selection, self.tool, self.pointer.drag) = (Selection::default(), Tool::Select, None);
        (self.problem, self.message, self.verdict) = (None, None, None);
        self.take_remarks_or_unmap();
    }

    /// Values and cuts hold only for curves that have their names.
    fn take_remarks_or_unmap(&mut self) {
        if let Err(error) = self.take_remarks() {
            self.remarks.push(format!("Values and cuts are off: {error}"));
            self.mapping = self.mapping.for_any_scene();
        }
    }

    /// Gathers what there is to say of the files and of the values in use. An unknown name is an error.
    fn take_remarks(&mut self) -> Result<(), Error> {
        let (_, mismatches) = self.content.merged_header();
        self.remarks = self.content.sources().iter().flat_map(|source| source.remarks()).collect();
        let scene = self.shown();
        for notice in mismatches.into_iter().chain(self.mapping.notices(&scene)?) {
            log::warn!("{notice}");
            self.remarks.push(notice);
        }
        Ok(())
    }
}

fn read(files: Vec<(PathBuf, Reader)>, progress: &Arc<Progress>) -> Result<Read, (PathBuf, anyhow::Error)> {
    let count = files.len() as f64;
    let read_one = |(done, (file, reader)): (u32, (PathBuf, Reader))| {
        let progress = Arc::clone(progress);
        let report = move |share: f64| {
            if progress.is_cancelled.load(Ordering::Relaxed) {
                // It ends the thread from inside the reader, and prints nothing.
                std::panic::resume_unwind(Box::new(()));
            }
            progress.thousandths.store((1000.0 * (f64::from(done) + share) / count) as u32, Ordering::Relaxed);
        };
        report(0.0);
        reader.read_one(&file, report).map(|document| (file.clone(), document)).map_err(|error| (file, error))
    };
    (0..).zip(files).map(read_one).collect()
}

fn content_of(read: Read) -> anyhow::Result<Content> {
    let mut scene = Scene::new();
    let sources = read.into_iter().map(|(file, document)| Source::of_file(file, document, &mut scene).map(Arc::new));
    let sources: Vec<Arc<Source>> = sources.collect::<anyhow::Result<_>>()?;
    Ok(Content::of(scene, sources))
}
