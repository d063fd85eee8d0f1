//! Reading files and making demos, in the background.

use std::{
    mem::{replace, take},
    path::PathBuf,
    sync::{Arc, PoisonError},
};

use splinecast::{
    Camera, Message, Scene,
    io::{Document, FileError, Format, Volume},
    picture::Picture,
};

use super::{
    action::{Action, Viewpoint},
    content::{Content, Saved},
    dialog::{Columns, Dialog},
    glimpse::Glimpse,
    jobs::Job,
    outline::Outline,
    panel::Tab,
    reader::{Read, Reader},
    sieve::{Mask, Sieve},
    source::{Source, short_name},
    state::{Shelf, Viewer},
    surroundings::Surroundings,
    watch::Watch,
};
use crate::demo::{Demo, Exhibit, Recipe};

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
        let replaces_all = self.life.is_starting || matches!(retry, Some(Action::Open(_)));
        let reader = Reader { takes_samples: replaces_all, ..self.reader.clone() };
        self.jobs.loading = Some(Job::spawn(&self.context, format!("Reading {}", names.join(", ")), move |progress| {
            let made = reader.read(files, &progress).map(make);
            Box::new(move |viewer: &mut Self| {
                let (file, error) = match made {
                    Ok(made) => return finish(viewer, made),
                    Err(failure) => failure,
                };
                let problem: Message =
                    error.downcast_ref().map_or_else(|| error.to_string().into(), FileError::message);
                let tried = viewer.reader.columns.remove(&file);
                match retry.filter(|_| tried.is_some() || problem.options().any(|option| option == "columns")) {
                    Some(retry) => {
                        let names: String = tried.unwrap_or_default();
                        viewer.dialog = Some(Dialog::Columns(Columns { file, problem, names, retry }));
                    }
                    None => finish(viewer, Err(error)),
                }
            })
        }));
    }

    /// Shows the latest sample of the file that is being opened, until it is open.
    pub fn follow_loading(&mut self) {
        let Some(job) = &self.jobs.loading else {
            return self.glimpse.take().into_iter().for_each(|glimpse| glimpse.end(&self.work, &mut self.stage));
        };
        let sample = job.progress.sample.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(sample) = sample {
            let context = self.shown.context(&self.work.surroundings).unwrap_or_default();
            self.glimpse = Glimpse::next(self.glimpse.take(), &sample, &context, &self.work, &mut self.stage);
        }
    }

    /// Opens the files of the command line, and then runs `prepare`. If either fails, so does the program.
    pub fn start(
        &mut self,
        files: Vec<PathBuf>,
        prepare: impl FnOnce(&mut Self) -> anyhow::Result<()> + Send + 'static,
    ) {
        let watch = Watch::of(&files);
        self.life.is_starting = true;
        self.read(files, None, content_of, move |viewer, content| {
            let started = content.and_then(|content| {
                viewer.work.content = content;
                viewer.work.watch = watch;
                viewer.stage.reset();
                viewer.take_remarks()?;
                prepare(viewer)
            });
            viewer.life.fatal = started.err();
        });
    }

    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        let watch = Watch::of(&files);
        let revision = self.work.content.revision();
        self.read(files.clone(), Some(Action::Open(files)), content_of, move |viewer, content| {
            let Some(content) = viewer.status.check(content) else { return };
            if viewer.work.content.has_unsaved_edits() && viewer.work.content.revision().work != revision.work {
                let problem = format!("{} was not opened, since you have made edits meanwhile", content.title());
                return viewer.status.complain(&problem);
            }
            viewer.open(content, watch);
        });
    }

    /// Takes the place of everything.
    pub fn open(&mut self, content: Content, watch: Watch) {
        if self.work.content.demo.is_some() {
            self.work.picture = Picture::default();
        }
        self.work.watch = watch;
        self.work.sieve = Sieve::default();
        self.panel.outline = Outline::default();
        self.stage.reset();
        self.show(content);
    }

    pub fn add_files(&mut self, files: Vec<PathBuf>) {
        self.come_back();
        if self.work.content.demo.is_some() || self.work.content.is_blank() {
            return self.open_files(files);
        }
        self.read(files.clone(), Some(Action::Add(files)), Ok, |viewer, read| {
            let added = read.and_then(|read| viewer.add_read(read));
            viewer.status.settle(added);
        });
    }

    fn add_read(&mut self, read: Read) -> anyhow::Result<()> {
        let content = &mut self.work.content;
        let (files, added): (Vec<PathBuf>, Vec<Document>) = read.into_iter().unzip();
        let mut documents: Vec<Document> =
            content.sources().iter().map(|source| source.as_read()).chain(added).collect();
        Document::align(&mut documents)?;
        let added = documents.split_off(content.sources().len());
        let keeps_map =
            |(source, aligned): (&Arc<Source>, &Document)| source.header.projection() == aligned.projection();
        if !content.sources().iter().zip(&documents).all(keeps_map) {
            // The files lie too far apart for the map that is shown, so all are read again.
            self.requests.pending.push(Action::Open([content.files(), files].concat()));
            return Ok(());
        }
        content.end_gesture();
        content.add_files(files.into_iter().zip(added).collect())?;
        content.end_gesture();
        self.take_remarks_or_forget_values();
        self.frame_content();
        Ok(())
    }

    pub fn add_surroundings(&mut self, files: Vec<PathBuf>) {
        self.come_back();
        let names: Vec<String> = files.iter().map(|file| short_name(file)).collect();
        self.jobs.writing.push(Job::spawn(&self.context, format!("Reading {}", names.join(", ")), move |_| {
            let read = Surroundings::read(&files);
            Box::new(move |viewer: &mut Self| {
                let Some((options, files)) = viewer.status.settle(read) else { return };
                // Live curves do not move among surfaces.
                viewer.status.check(viewer.work.content.pause());
                viewer.work.surroundings.add(options, files);
                viewer.frame_content();
            })
        }));
    }

    pub fn add_masks(&mut self, files: Vec<PathBuf>) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.reader.input.units.is_none(),
            "a mask lies in the file's own units, which --units has changed; give it as --mask"
        );
        self.jobs.loading = Some(Job::spawn(&self.context, "Reading the mask".into(), move |_| {
            let open = |file: PathBuf| Ok(Mask { volume: Volume::open(&file)?.into(), file, is_avoided: false });
            let masks: Result<Vec<Mask>, FileError> = files.into_iter().map(open).collect();
            Box::new(move |viewer: &mut Self| {
                viewer.work.sieve.masks.extend(viewer.status.settle(masks).unwrap_or_default());
                viewer.panel.tab = Tab::Cuts;
            })
        }));
        Ok(())
    }

    /// Reads the files again, and keeps the camera.
    pub fn reload(&mut self) {
        let revision = self.work.content.revision();
        let saved: Option<PathBuf> = self.work.content.saved_source();
        let files = saved.clone().map_or_else(|| self.work.content.files(), |file| vec![file]);
        self.read(files, None, content_of, move |viewer, content| match viewer.status.check(content) {
            Some(_) if viewer.work.content.revision().work != revision.work => viewer.refuse_to_reload(),
            Some(mut content) => {
                // What was not read from the file may be new, so saving over it asks again.
                let is_whole = content.sources().iter().all(|source| source.header.format() == Some(Format::Scene));
                content.saved = saved.filter(|_| is_whole).map(|file| Saved::new(file, content.revision(), Vec::new()));
                if viewer.work.content.scene().is_empty() {
                    viewer.stage.reset();
                }
                viewer.show(content);
                viewer.stage.is_framed = false;
                viewer.status.tell(format!("reloaded {}", viewer.work.content.title()));
            }
            None => {}
        });
    }

    /// Call it every [`Watch::INTERVAL`].
    pub fn poll_files(&mut self) {
        let content = &self.work.content;
        self.work.watch.keep_to(&content.files());
        if self.jobs.loading.is_none() && self.jobs.writing.is_empty() && self.work.watch.has_changed() {
            let is_edited = content.revision().work != content.origin.work;
            let is_on_disk = !is_edited || content.saved_source().is_some();
            if is_on_disk && !content.has_unsaved_edits() { self.reload() } else { self.refuse_to_reload() }
        }
    }

    fn refuse_to_reload(&mut self) {
        let title = self.work.content.title();
        let edits: &str = if self.work.content.has_unsaved_edits() { "unsaved edits" } else { "edits in another file" };
        self.status.complain(&format!("{title} has changed on disk, but you have {edits}. R reloads it."));
    }

    pub fn open_demo(&mut self, demo: &'static Demo) {
        let usual = if self.platform.is_software { 1500 } else { 60_000 };
        let strands = (*self.panel.strands.get_or_insert(usual)).min(self.platform.most_strands);
        self.jobs.loading = Some(Job::spawn(&self.context, format!("Making the {} demo", demo.name), move |_| {
            let exhibit = demo.build(Recipe { strands, animated: true });
            Box::new(move |viewer: &mut Self| {
                if let Some(exhibit) = viewer.status.check(exhibit) {
                    viewer.show_demo(demo, exhibit);
                }
            })
        }));
    }

    /// The user's own work waits on the shelf meanwhile.
    fn show_demo(&mut self, demo: &'static Demo, exhibit: Exhibit) {
        let content = &self.work.content;
        if content.demo.is_none() && (!content.is_blank() || content.can_redo() || !self.work.surroundings.is_empty()) {
            self.shelf = Some(Shelf { work: take(&mut self.work), navigator: self.stage.canvas.navigator });
        }
        // A new number of strands keeps the view.
        if exhibit.hair.is_none() || self.work.content.hair.is_none() {
            self.work.picture = exhibit.picture.clone();
            self.work.sieve = Sieve::default();
            self.stage.reset();
        }
        self.work.surroundings = Surroundings::default();
        self.show(Content::of_demo(demo, exhibit));
    }

    /// From the demos to the user's own work, if there is any.
    pub fn come_back(&mut self) {
        let Some(Shelf { mut work, navigator }) = self.shelf.take() else { return };
        let content = replace(&mut work.content, take(&mut self.work.content));
        self.work = work;
        self.jobs.loading = None;
        self.stage.canvas.navigator = navigator;
        self.stage.viewpoint = Viewpoint::Usual;
        self.stage.hold();
        self.show(content);
    }

    fn show(&mut self, content: Content) {
        // Freeing a million curves takes longer than a frame should.
        let old = (replace(&mut self.work.content, content), take(&mut self.shown));
        rayon::spawn(move || drop(old));
        self.editor.reset();
        self.status.problem = None;
        self.status.message = None;
        self.status.verdict = None;
        self.take_remarks_or_forget_values();
    }

    /// Values and cuts hold only for curves that have their names.
    fn take_remarks_or_forget_values(&mut self) {
        if let Err(error) = self.take_remarks() {
            self.status.remarks.push(format!("Values and cuts are off: {error}"));
            self.work.forget_values();
        }
    }

    /// Gathers what there is to say of the files and of the values in use. An unknown name is an error.
    fn take_remarks(&mut self) -> anyhow::Result<()> {
        let content = &self.work.content;
        self.status.remarks = content.sources().iter().flat_map(|source| source.remarks.clone()).collect();
        let (_, mismatches) = content.merged_header();
        let sight = self.sight();
        sight.problem.clone().map_or(Ok(()), |problem| Err(anyhow::anyhow!(problem)))?;
        for notice in mismatches.into_iter().chain(sight.figure.notices.iter().map(ToString::to_string)) {
            log::warn!("{notice}");
            self.status.remarks.push(notice);
        }
        Ok(())
    }
}

fn content_of(read: Read) -> anyhow::Result<Content> {
    let (files, mut documents): (Vec<PathBuf>, Vec<Document>) = read.into_iter().unzip();
    Document::align(&mut documents)?;
    let mut scene = Scene::new();
    let sources = files
        .into_iter()
        .zip(documents)
        .map(|(file, document)| Source::of_file(file, document, &mut scene).map(Arc::new));
    let sources: Vec<Arc<Source>> = sources.collect::<anyhow::Result<_>>()?;
    // Framing a large scene builds its tree, for which the window should not wait.
    _ = Camera::framing(&scene, [1000, 800]);
    Ok(Content::of(scene, sources))
}
