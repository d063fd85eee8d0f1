//! The viewer's state.

use std::{sync::mpsc::Receiver, time::Duration};

use splinecast::{Camera, Colorbar, CurveId, DrawOptions, Error, Navigator, Viewport, gpu::Stats};

use super::{action::Action, content::Content, pointer::Pointer, settings::Settings, theme, watch::Watch};
use crate::{
    demo::Groom,
    files::Reader,
    flags::{CameraFlags, MappingFlags, TurntableFlags},
    report::plain,
};

/// What a thread's result does to the viewer.
pub type Finish = Box<dyn FnOnce(&mut Viewer) + Send>;

/// Work on another thread. Dropping it discards the result.
pub struct Job {
    pub label: String,
    pub result: Receiver<Finish>,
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
    /// The scale of the density that is shown, and how many have arrived.
    pub density_bar: Option<Colorbar>,
    pub density_bars: u64,
}

pub struct Viewer {
    pub context: egui::Context,
    pub reader: Reader,
    pub content: Content,
    pub watch: Watch,
    pub settings: Settings,
    pub mapping: MappingFlags,
    /// Where the scene is drawn, in egui's points.
    pub canvas: egui::Rect,
    /// How files are framed.
    pub camera_flags: CameraFlags,
    /// `None` until the content has been framed.
    pub navigator: Option<Navigator>,
    /// Whether the camera has not moved since, so that a resize frames it again.
    pub framed: bool,
    /// The cameras that are shown in turn, until the user moves the view.
    pub turntable: Vec<Navigator>,
    pub turntable_flags: TurntableFlags,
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
            context: theme::context(),
            reader,
            content: Content::default(),
            watch: Watch::default(),
            settings,
            mapping: MappingFlags::default(),
            canvas: egui::Rect::ZERO,
            camera_flags: CameraFlags::default(),
            navigator: None,
            turntable: Vec::new(),
            turntable_flags: TurntableFlags::default(),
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
        self.navigator.map(|navigator| navigator.camera(self.viewport()))
    }

    /// Adds to the content's remarks what there is to say of the values in use. An unknown name is an error.
    pub fn note_values(&mut self) -> Result<(), Error> {
        for notice in self.mapping.notices(self.content.scene())? {
            log::warn!("{notice}");
            self.content.remarks.push(notice);
        }
        Ok(())
    }

    pub fn options(&self) -> DrawOptions {
        self.mapping.apply(self.settings.options())
    }

    /// That of a density or a value, if the flags ask for one.
    pub fn colorbar(&self) -> Result<Option<Colorbar>, Error> {
        if self.settings.density.is_some() {
            return Ok(self.readout.density_bar.clone());
        }
        if self.mapping.colorbar { Colorbar::of(self.content.scene(), &self.options()) } else { Ok(None) }
    }

    /// The room that framing leaves for the colour bar.
    pub fn insets(&self, viewport: Viewport) -> Result<[f64; 4], Error> {
        self.mapping.insets(self.content.scene(), &self.options(), self.settings.density.is_some(), viewport)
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

    /// Asks what the pointer is on, unless a click is waiting for its answer.
    pub fn probe_under_pointer(&mut self) {
        match self.pointer.hovering() {
            None => self.hovered = None,
            Some(_) if self.probe.is_some_and(|probe| probe.selects) => {}
            Some(place) => self.probe = Some(Probe { pixel: place.into(), selects: false }),
        }
    }
}
