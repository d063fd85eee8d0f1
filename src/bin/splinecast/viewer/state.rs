//! The viewer, as the sum of its parts.

use std::{sync::Arc, time::Duration};

use splinecast::{Backend, Navigator, io::WriteOptions};

use super::{
    action::{Abilities, Requests},
    command::Commands,
    dialog::Dialog,
    editor::Editor,
    glimpse::Glimpse,
    jobs::Jobs,
    panel::Panel,
    reader::Reader,
    shown::{Shown, Sight},
    stage::Stage,
    status::Status,
    theme,
    work::Work,
};
use crate::demo::Groom;

/// The user's own work and view, while a demo is shown.
pub struct Shelf {
    pub work: Work,
    pub navigator: Option<Navigator>,
}

/// What the viewer runs on.
pub struct Platform {
    /// What the user has chosen to draw with.
    pub backend: Backend,
    /// The name of the adapter that draws the window.
    pub adapter: String,
    pub is_software: bool,
    pub most_strands: u32,
    pub has_system_dialogs: bool,
}

/// How the program starts and ends.
#[derive(Default)]
pub struct Life {
    /// Whether the files of the command line are still being read.
    pub is_starting: bool,
    /// Why they could not be.
    pub fatal: Option<anyhow::Error>,
    pub wants_device_destroyed: bool,
    pub wants_to_quit: bool,
}

/// Each part keeps its own state and knows only those that it is handed. The viewer's methods are what takes several.
pub struct Viewer {
    pub context: egui::Context,
    pub platform: Platform,
    pub life: Life,
    pub reader: Reader,
    pub write_options: WriteOptions,
    pub work: Work,
    pub shelf: Option<Shelf>,
    pub shown: Shown,
    pub glimpse: Option<Glimpse>,
    pub stage: Stage,
    pub editor: Editor,
    pub panel: Panel,
    pub dialog: Option<Dialog>,
    pub requests: Requests,
    pub jobs: Jobs<Self>,
    pub commands: Commands,
    pub status: Status,
}

impl Viewer {
    pub fn new(backend: Backend) -> Self {
        Self {
            context: theme::context(),
            platform: Platform {
                backend,
                adapter: String::new(),
                is_software: true,
                most_strands: Groom::MAX_STRANDS,
                has_system_dialogs: false,
            },
            life: Life::default(),
            reader: Reader::default(),
            write_options: WriteOptions::default(),
            work: Work::default(),
            shelf: None,
            shown: Shown::default(),
            glimpse: None,
            stage: Stage::default(),
            editor: Editor::default(),
            panel: Panel::default(),
            dialog: None,
            requests: Requests::default(),
            jobs: Jobs::none(),
            commands: Commands::default(),
            status: Status::default(),
        }
    }

    pub fn sight(&mut self) -> Arc<Sight> {
        self.shown.sight(&self.work)
    }

    pub fn abilities(&self) -> Abilities {
        let content = &self.work.content;
        let is_drafting = self.editor.draft().is_some_and(|draft| !draft.points.is_empty());
        Abilities {
            can_undo: content.can_undo() || is_drafting || self.shelf.is_some(),
            can_redo: content.can_redo(),
            can_save: !content.is_blank() || content.has_unsaved_edits() || is_drafting,
            can_reload: self.work.watch.is_active(),
            is_drafting,
            selected: self.editor.selection.ids().len(),
        }
    }

    pub fn frame_content(&mut self) {
        let sight = self.sight();
        self.status.check(self.stage.frame(&self.work, &sight));
    }

    /// Gives the files so long to arrive.
    pub fn wait_for_loading(&mut self, patience: Duration) {
        if let Some(finish) = self.jobs.loading.as_ref().and_then(|job| job.wait(patience)) {
            self.jobs.loading = None;
            finish(self);
        }
    }

    pub fn wait_for_writing(&mut self) {
        while let Some(job) = self.jobs.writing.pop() {
            job.wait(Duration::MAX).into_iter().for_each(|finish| finish(self));
        }
    }
}
