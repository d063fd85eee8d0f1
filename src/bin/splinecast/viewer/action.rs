//! All that a key, a menu or a button can ask for.

use std::path::PathBuf;

use egui::{Button, Ui};
use splinecast::Side;

use crate::demo::Demo;

#[derive(Clone)]
pub enum Action {
    New,
    ChooseToOpen,
    ChooseToAdd,
    Open(Vec<PathBuf>),
    Add(Vec<PathBuf>),
    ChooseSurroundings,
    /// Meshes, a volume or an image.
    Surround(Vec<PathBuf>),
    Reload,
    Save,
    SaveAs,
    ExportCurves,
    ExportPicture,
    Screenshot,
    PrintCommand,
    Quit,

    Undo,
    Redo,
    SelectAll,
    SelectInBox,
    Search,
    /// Ends whatever is going on, a step at a time.
    Escape,
    Draw,
    FinishCurve {
        closed: bool,
    },
    InsertPoint,
    Delete,
    Hide,
    ShowAll,
    PlaceBall {
        is_avoided: bool,
    },
    ChooseMask,

    Frame,
    FrameSelection,
    Look(Viewpoint),
    Zoom(f64),
    Perspective,
    Stretch,
    Lines,
    Vertices,
    Controls,
    Validate,

    Demo(&'static Demo),
    /// Steps through the demos.
    Turn(isize),
    Pause,
    /// From the demos to the user's own curves.
    Back,
    Keys,
    DestroyDevice,
}

/// From where the content is framed.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Viewpoint {
    /// As `render` would frame it.
    #[default]
    Usual,
    Side(Side),
    Oblique,
    /// From where the user has turned it.
    Present,
}

/// What decides whether an action would do anything.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub can_undo: bool,
    pub can_redo: bool,
    pub can_save: bool,
    pub can_reload: bool,
    /// Whether a curve that is being drawn has a point.
    pub is_drafting: bool,
    /// The number of selected curves.
    pub selected: usize,
}

impl Abilities {
    pub fn allow(self, action: &Action) -> bool {
        match action {
            Action::Undo => self.can_undo,
            Action::Redo => self.can_redo,
            Action::Delete => self.selected > 0 || self.is_drafting,
            Action::ExportCurves | Action::Hide | Action::FrameSelection => self.selected > 0,
            Action::InsertPoint => self.selected == 1,
            Action::Save | Action::SaveAs => self.can_save,
            Action::Reload => self.can_reload,
            _ => true,
        }
    }
}

/// What the widgets ask for. It is done once the panel's fields have taken what was typed in them.
#[derive(Default)]
pub struct Requests {
    /// As they were when the frame began.
    pub abilities: Abilities,
    pub pending: Vec<Action>,
}

impl Requests {
    pub fn button(&mut self, ui: &mut Ui, label: &str, action: Action) {
        self.offer(ui, Button::new(label), action);
    }

    /// Shows a button that asks for the action, or that is grey if the action would do nothing.
    pub fn offer(&mut self, ui: &mut Ui, button: Button<'_>, action: Action) -> egui::Response {
        let response = ui.add_enabled(self.abilities.allow(&action), button);
        self.pending.extend(response.clicked().then_some(action));
        response
    }
}
