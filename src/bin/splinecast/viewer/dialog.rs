//! Questions that wait for the user's answer.

use std::{
    path::PathBuf,
    sync::{Arc, mpsc::Receiver},
};

use splinecast::{CurveId, Message, io::Document};

use super::{action::Action, content::Revision, export::Export};

pub enum Dialog {
    Keys,
    /// The action waits for the user to save or discard the edits.
    Unsaved(Action),
    Picture(Export),
    Choose(Chooser),
    Confirm(Box<Plan>),
    Columns(Columns),
}

/// Asks which of a table's columns are its coordinates.
pub struct Columns {
    pub file: PathBuf,
    /// Why the table was refused.
    pub problem: Message,
    pub names: String,
    pub retry: Action,
}

/// Why a file is chosen.
#[derive(Clone)]
pub enum Purpose {
    Open,
    Add,
    Mask,
    Surroundings,
    /// With what to do afterwards.
    Save(Option<Action>),
    Curves(Arc<Vec<CurveId>>),
    Picture(Export),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Add => "Add a file",
            Self::Mask => "Open a NIfTI mask",
            Self::Surroundings => "Add a mesh, a NIfTI volume or an image",
            Self::Save(_) => "Save as",
            Self::Curves(_) => "Export the selected curves",
            Self::Picture(_) => "Export the picture",
        }
    }

    pub fn reads(&self) -> bool {
        matches!(self, Self::Open | Self::Add | Self::Mask | Self::Surroundings)
    }
}

/// Takes a typed path, or the answer of the system's dialog, whichever comes first.
pub struct Chooser {
    pub purpose: Purpose,
    pub path: String,
    /// While the system's dialog may be open.
    pub answer: Option<Receiver<Vec<PathBuf>>>,
    /// Whether another window has had the keyboard. rfd answers the same for "cancelled" and "no dialog here".
    pub lost_focus: bool,
    /// Why the last path was refused.
    pub problem: Option<String>,
}

/// Curves that are ready to be written.
pub struct Plan {
    pub path: PathBuf,
    pub document: Document,
    /// What the format cannot hold, a sentence each.
    pub losses: Vec<String>,
    /// Whether a file is in the way that the user has not yet agreed to replace.
    pub replaces: bool,
    /// Whether a copy of that file is kept, since it holds more than was read.
    pub keeps_original: bool,
    /// For a save, the content's origin and its revision. An export has neither.
    pub saves: Option<[Revision; 2]>,
    pub then: Option<Action>,
}
