//! Work on other threads: reading files, making demos and validating.

use std::{
    path::PathBuf,
    sync::mpsc::{self, TryRecvError},
};

use splinecast::{Backend, Headless};

use super::{
    content::Content,
    settings::Settings,
    state::{Finish, Job, Viewer},
    watch::Watch,
};
use crate::demo::{Demo, Recipe};

impl Viewer {
    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        let reader = self.reader.clone();
        self.loading = Some(self.spawn("Reading".into(), move || {
            let (watch, content) = (Watch::of(&files), Content::read(&reader, files));
            Box::new(move |viewer| {
                let Some(content) = viewer.check(content) else { return };
                if viewer.content.demo.is_some() {
                    viewer.settings = Settings::default();
                }
                (viewer.watch, viewer.navigator) = (watch, None);
                viewer.show(content);
            })
        }));
    }

    /// Reads the files again, and keeps the camera.
    pub fn reload(&mut self) {
        let (reader, files, revision) = (self.reader.clone(), self.content.files.clone(), self.content.revision());
        self.loading = Some(self.spawn("Reading".into(), move || {
            let content = Content::read(&reader, files);
            Box::new(move |viewer| match viewer.check(content) {
                Some(_) if viewer.content.revision() != revision => viewer.refuse_to_reload(),
                Some(content) => {
                    if viewer.content.scene().is_empty() {
                        viewer.navigator = None;
                    }
                    viewer.show(content);
                    viewer.framed = false;
                    viewer.tell(format!("reloaded {}", viewer.content.title()));
                }
                None => {}
            })
        }));
    }

    /// Call it every [`Watch::INTERVAL`].
    pub fn poll_files(&mut self) {
        if self.loading.is_none() && self.watch.has_changed() {
            if self.content.has_unsaved_edits() { self.refuse_to_reload() } else { self.reload() }
        }
    }

    fn refuse_to_reload(&mut self) {
        let title = self.content.title();
        self.check::<()>(Err(anyhow::anyhow!(
            "{title} has changed on disk, but you have unsaved edits. R reloads it."
        )));
    }

    pub fn open_demo(&mut self, demo: &'static Demo) {
        let usual = if self.readout.software { 1500 } else { 60_000 };
        let strands = (*self.strands.get_or_insert(usual)).min(self.readout.most_strands);
        self.loading = Some(self.spawn(format!("Making the {} demo", demo.name), move || {
            let exhibit = demo.build(Recipe { strands, animated: true });
            Box::new(move |viewer| {
                let Some(exhibit) = viewer.check(exhibit) else { return };
                // A new number of strands keeps the view.
                if exhibit.hair.is_none() || viewer.content.hair.is_none() {
                    let (background, controls) = (exhibit.background, exhibit.shows_controls);
                    viewer.settings =
                        Settings { background, controls, ..Settings::default() }.with_quality(exhibit.quality);
                    (viewer.watch, viewer.navigator) = (Watch::default(), None);
                }
                viewer.show(Content::of_demo(demo, exhibit));
            })
        }));
    }

    /// Holds the GPU's vertices for this camera and quality to Horner's rule.
    pub fn validate(&mut self) {
        let (Some(camera), None) = (self.camera(), &self.validating) else { return };
        let Some(scene) = self.check(self.content.still()) else { return };
        let detail = self.settings.quality().in_view(&camera, self.viewport());
        self.verdict = None;
        self.validating = Some(self.spawn("Validating".into(), move || {
            let validation = Headless::on(Backend::Gpu).and_then(|gpu| gpu.validate(&scene, detail));
            Box::new(move |viewer| {
                let Some(validation) = viewer.check(validation) else { return };
                log::warn!("validation {validation}");
                let (verdict, count) =
                    (if validation.passed() { "Passed" } else { "Failed" }, validation.vertex_count());
                let share = validation.worst_share();
                let report =
                    format!("{verdict}: the worst of {count} vertices is off by {share:.1e} of its curve's size");
                viewer.verdict = Some((validation.passed(), report));
            })
        }));
    }

    fn show(&mut self, content: Content) {
        self.content = content;
        (self.hovered, self.selected, self.problem, self.message, self.verdict) = (None, None, None, None, None);
        // The values and cuts of the flags are for the user's files, and for those only if they have the names.
        let noted = self.content.demo.is_none().then(|| self.note_values());
        if noted.and_then(|noted| self.check(noted)).is_none() {
            self.mapping = self.mapping.for_any_scene();
        }
    }

    fn spawn(&self, label: String, work: impl FnOnce() -> Finish + Send + 'static) -> Job {
        let ((sender, result), context) = (mpsc::channel(), self.context.clone());
        std::thread::spawn(move || {
            sender.send(work()).ok();
            context.request_repaint();
        });
        Job { label, result }
    }

    pub fn finish_jobs(&mut self) {
        let finished = |slot: &mut Option<Job>| match slot.as_ref()?.result.try_recv() {
            Err(TryRecvError::Empty) => None,
            result => slot.take().and(result.ok()),
        };
        for finish in [finished(&mut self.loading), finished(&mut self.validating)].into_iter().flatten() {
            finish(self);
        }
    }
}
