//! The viewer's state, and the work that runs beside it.

use std::{
    io::Write,
    path::PathBuf,
    sync::mpsc::{self, Receiver, TryRecvError},
    time::Duration,
};

use splinecast::{Backend, Camera, CurveId, Headless, Viewport, gpu::Stats};

use super::{
    content::Content,
    files::{Reader, Watch},
    input::{Action, Pointer},
    rig::Rig,
    settings::Settings,
};
use crate::{
    demo::{Demo, Groom, Recipe},
    report::plain,
};

/// What a thread's result does to the viewer.
type Finish = Box<dyn FnOnce(&mut Viewer) + Send>;

/// Work on another thread. Dropping it discards the result.
pub struct Job {
    pub label: String,
    result: Receiver<Finish>,
}

/// A question for the GPU: which curve is at this pixel?
#[derive(Clone, Copy)]
pub struct Probe {
    pub pixel: [f64; 2],
    pub selects: bool,
}

pub enum Dialog {
    Keys,
    SaveAs {
        path: String,
    },
    /// The action waits for the user to save or discard the edits.
    Unsaved(Action),
}

/// What the drawing side reports.
#[derive(Default)]
pub struct Readout {
    pub adapter: String,
    pub software: bool,
    pub most_strands: u32,
    pub stats: Option<Stats>,
    pub upload: Duration,
    pub draw: Option<Duration>,
}

pub struct Viewer {
    pub context: egui::Context,
    pub reader: Reader,
    pub content: Content,
    pub watch: Watch,
    pub settings: Settings,
    /// Where the scene is drawn, in egui's points.
    pub canvas: egui::Rect,
    /// `None` until the content has been framed.
    pub rig: Option<Rig>,
    /// Whether the camera has not moved since, so that a resize frames it again.
    pub framed: bool,
    pub pointer: Pointer,
    pub hovered: Option<CurveId>,
    pub selected: Option<CurveId>,
    pub probe: Option<Probe>,
    pub strands: Option<u32>,
    pub loading: Option<Job>,
    pub validating: Option<Job>,
    /// Whether the last validation passed, and its report.
    pub verdict: Option<(bool, String)>,
    pub dialog: Option<Dialog>,
    pub problem: Option<String>,
    pub message: Option<String>,
    pub readout: Readout,
    pub wants_screenshot: bool,
    pub wants_to_quit: bool,
}

impl Viewer {
    pub fn new(reader: Reader, settings: Settings) -> Self {
        Self {
            context: super::ui::context(),
            reader,
            content: Content::default(),
            watch: Watch::default(),
            settings,
            canvas: egui::Rect::ZERO,
            rig: None,
            framed: false,
            pointer: Pointer::default(),
            hovered: None,
            selected: None,
            probe: None,
            strands: None,
            loading: None,
            validating: None,
            verdict: None,
            dialog: None,
            problem: None,
            message: None,
            readout: Readout { most_strands: Groom::MAX_STRANDS, ..Readout::default() },
            wants_screenshot: false,
            wants_to_quit: false,
        }
    }

    /// The canvas in physical pixels.
    pub fn viewport(&self) -> Viewport {
        let size = (self.canvas.size() * self.context.pixels_per_point()).round();
        Viewport::new([size.x, size.y].map(|side| side.max(1.0) as u32)).with_scale_factor(self.scale_factor())
    }

    pub fn scale_factor(&self) -> f32 {
        self.context.pixels_per_point() * self.settings.scale_factor
    }

    pub fn camera(&self) -> Option<Camera> {
        self.rig.map(|rig| rig.camera(self.viewport().size()))
    }

    pub fn frame_content(&mut self) {
        let framed = Rig::framing(&self.content, self.settings.controls, self.viewport());
        (self.rig, self.framed) = (self.check(framed), true);
    }

    /// Says something in the window and on standard error.
    pub fn tell(&mut self, message: String) {
        log::warn!("{message}");
        self.message = Some(message);
    }

    /// Shows an error over the picture, which stays as it is.
    pub fn check<T>(&mut self, outcome: Result<T, impl Into<anyhow::Error>>) -> Option<T> {
        let problem = match outcome {
            Ok(value) => return Some(value),
            Err(error) => Some(plain(&format!("{:#}", error.into()))),
        };
        if problem != self.problem {
            problem.iter().for_each(|problem| log::warn!("{problem}"));
            self.problem = problem;
            self.context.request_repaint();
        }
        None
    }

    pub fn print_camera(&mut self) {
        let Some(rig) = self.rig else { return };
        let flags = rig.flags(self.viewport().size()) + &self.settings.flags(self.scale_factor());
        if self.check(writeln!(std::io::stdout(), "{flags}")).is_some() {
            self.message = Some(flags);
        }
    }

    /// Takes the GPU's answer to a probe.
    pub fn found(&mut self, probe: Probe, curve: Option<CurveId>) {
        let curve = curve.filter(|&id| self.content.scene().curve(id).is_ok());
        if !probe.selects {
            self.hovered = curve.filter(|_| self.pointer.hovering().is_some());
        } else if let Some(live) = curve.filter(|_| self.content.playing().is_some()) {
            // Only a still can be edited.
            self.act(Action::Pause);
            self.selected = self.content.scene().iter().nth(live.index() as usize).map(|(id, ..)| id);
        } else {
            self.selected = curve;
        }
        if probe.selects {
            // The pointer may have moved on meanwhile.
            self.probe_under_pointer();
        }
    }

    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        let reader = self.reader.clone();
        self.loading = Some(self.spawn("Reading".into(), move || {
            let (watch, content) = (Watch::of(&files), reader.read(&files));
            Box::new(move |viewer| {
                let Some(content) = viewer.check(content) else { return };
                if viewer.content.demo.is_some() {
                    viewer.settings = Settings::default();
                }
                (viewer.watch, viewer.rig) = (watch, None);
                viewer.show(content);
            })
        }));
    }

    /// Reads the files again, and keeps the camera.
    pub fn reload(&mut self) {
        let (reader, files, revision) = (self.reader.clone(), self.content.files.clone(), self.content.revision());
        self.loading = Some(self.spawn("Reading".into(), move || {
            let content = reader.read(&files);
            Box::new(move |viewer| match viewer.check(content) {
                Some(_) if viewer.content.revision() != revision => viewer.refuse_to_reload(),
                Some(content) => {
                    if viewer.content.scene().is_empty() {
                        viewer.rig = None;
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
                    (viewer.watch, viewer.rig) = (Watch::default(), None);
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
