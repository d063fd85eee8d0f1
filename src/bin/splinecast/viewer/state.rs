//! The viewer's state.

use std::{
    collections::HashMap,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU32, Ordering},
        mpsc::Receiver,
    },
};

use egui::TextureHandle;
use splinecast::{
    Camera, Color, Colorbar, CurveId, DrawOptions, Error, Family, Navigator, Scene, Viewport, widget::Canvas,
};

use super::{
    action::{Action, Viewpoint},
    cached::Cached,
    content::Content,
    dialog::Dialog,
    outline::Outline,
    pointer::{Pointer, Tool},
    selection::Selection,
    settings::Settings,
    theme,
    watch::Watch,
};
use crate::{
    demo::Groom,
    files::Reader,
    flags::{CameraFlags, MappingFlags, TurntableFlags},
    report::plain,
};

/// What a thread's result does to the viewer.
pub type Finish = Box<dyn FnOnce(&mut Viewer) + Send>;

/// Work on another thread. Dropping it cancels the work, and discards the result.
pub struct Job {
    pub label: String,
    pub progress: Arc<Progress>,
    pub result: Receiver<Finish>,
}

#[derive(Default)]
pub struct Progress {
    pub thousandths: AtomicU32,
    pub is_cancelled: AtomicBool,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Ordering::Relaxed);
    }
}

/// Only the curves that pass through all balls are shown. It holds the centre, and then the radius.
pub type Ball = [f64; 4];

/// The user's own work, while a demo is shown.
pub struct Shelf {
    pub content: Content,
    pub watch: Watch,
    pub settings: Settings,
    pub mapping: MappingFlags,
    pub balls: Vec<Ball>,
    pub navigator: Option<Navigator>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Curves,
    Look,
    Cuts,
    Quality,
}

/// The adapter that draws the window.
pub struct Hardware {
    pub name: String,
    pub is_software: bool,
    pub most_strands: u32,
}

/// Which state of the scene is shown: its revision, the balls, and whether curves know their file's number.
pub type ShownKey = (u64, Vec<Ball>, bool);

/// All that an overlay of highlights can depend on.
#[derive(Clone, PartialEq)]
pub struct MarksKey {
    pub shown: ShownKey,
    pub options: DrawOptions,
    pub selection: Selection,
    pub hovered: Option<CurveId>,
    pub draft: Option<(Tool, Family)>,
    /// The size of a point in world units, or the hair's phase.
    pub number: Option<f64>,
}

/// What is derived from the state, and too slow to derive in each frame.
#[derive(Default)]
pub struct Caches {
    pub shown: Cached<ShownKey, Result<Scene, Error>>,
    pub names: Cached<u64, Vec<String>>,
    pub ranges: Cached<u64, HashMap<String, Option<[f64; 2]>>>,
    pub marks: [Cached<MarksKey, Result<Scene, Error>>; 5],
    pub lengths: Cached<(u64, CurveId), f64>,
    pub selected_length: Cached<(u64, Selection), f64>,
    pub colorbar: Cached<(ShownKey, DrawOptions), Option<Colorbar>>,
    pub colorbar_texture: Cached<(ShownKey, DrawOptions, String, Viewport, Color), Option<TextureHandle>>,
    /// The scene file that the last printed command names.
    pub printed: Cached<(ShownKey, Option<f64>), Option<PathBuf>>,
}

pub struct Viewer {
    pub context: egui::Context,
    pub reader: Reader,
    /// The input and style flags, as they were typed.
    pub reader_words: String,
    /// The coordinates that the user has named for tables, as `--columns` takes them.
    pub columns: HashMap<PathBuf, String>,
    pub content: Content,
    pub watch: Watch,
    pub settings: Settings,
    pub mapping: MappingFlags,
    pub balls: Vec<Ball>,
    pub shelf: Option<Shelf>,
    pub caches: Caches,

    pub canvas: Canvas,
    /// Where the canvas lies, in egui's points.
    pub rect: egui::Rect,
    /// How files are framed.
    pub camera_flags: CameraFlags,
    pub viewpoint: Viewpoint,
    /// Whether the camera has not moved since, so that a resize frames it again.
    pub framed: bool,
    /// The cameras that are shown in turn, until the user moves the view.
    pub turntable: Vec<Navigator>,
    pub turntable_flags: TurntableFlags,

    pub pointer: Pointer,
    pub tool: Tool,
    /// Of the curves that are drawn.
    pub family: Family,
    pub selection: Selection,
    pub outline: Outline,
    pub tab: Tab,
    /// Whether a field or a menu had the keyboard when the last frame ended.
    pub keys_are_taken: bool,
    pub strands: Option<u32>,

    pub loading: Option<Job>,
    pub writing: Vec<Job>,
    pub validating: Option<Job>,
    /// Whether the last validation passed, and its report.
    pub verdict: Option<(bool, String)>,
    pub dialog: Option<Dialog>,
    /// What is done once the panel's fields have taken what was typed in them.
    pub pending: Vec<Action>,
    pub has_system_dialogs: bool,
    /// What the files hold that is not shown, and the like.
    pub remarks: Vec<String>,
    pub problem: Option<String>,
    /// Why the last frame could not be drawn.
    pub drawing_problem: Option<Error>,
    pub message: Option<String>,
    pub hardware: Hardware,

    /// Whether the files of the command line are still being read.
    pub is_starting: bool,
    /// Why they could not be.
    pub fatal: Option<anyhow::Error>,
    pub wants_device_destroyed: bool,
    pub wants_to_quit: bool,
}

impl Viewer {
    pub fn new(reader: Reader, settings: Settings) -> Self {
        Self {
            context: theme::context(),
            reader,
            reader_words: String::new(),
            columns: HashMap::new(),
            content: Content::default(),
            watch: Watch::default(),
            settings,
            mapping: MappingFlags::default(),
            balls: Vec::new(),
            shelf: None,
            caches: Caches::default(),
            canvas: Canvas::default(),
            rect: egui::Rect::ZERO,
            camera_flags: CameraFlags::default(),
            viewpoint: Viewpoint::default(),
            framed: false,
            turntable: Vec::new(),
            turntable_flags: TurntableFlags::default(),
            pointer: Pointer::default(),
            tool: Tool::default(),
            family: Family::CatmullRom,
            selection: Selection::default(),
            outline: Outline::default(),
            tab: Tab::default(),
            keys_are_taken: false,
            strands: None,
            loading: None,
            writing: Vec::new(),
            validating: None,
            verdict: None,
            dialog: None,
            pending: Vec::new(),
            has_system_dialogs: false,
            remarks: Vec::new(),
            problem: None,
            drawing_problem: None,
            message: None,
            hardware: Hardware { name: String::new(), is_software: true, most_strands: Groom::MAX_STRANDS },
            is_starting: false,
            fatal: None,
            wants_device_destroyed: false,
            wants_to_quit: false,
        }
    }

    /// The canvas in physical pixels.
    pub fn viewport(&self) -> Viewport {
        self.canvas.viewport()
    }

    pub fn scale_factor(&self) -> f32 {
        self.context.pixels_per_point() * self.settings.scale_factor
    }

    pub fn camera(&self) -> Option<Camera> {
        self.canvas.camera()
    }

    pub fn options(&self) -> DrawOptions {
        self.mapping.apply(self.settings.options())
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
}
