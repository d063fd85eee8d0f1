//! All that a key or a button can ask for.

use std::path::PathBuf;

use crate::demo::Demo;

#[derive(Clone)]
pub enum Action {
    Frame,
    Zoom(f64),
    Perspective,
    Stretch,
    Pause,
    /// Steps through the demos.
    Turn(isize),
    Lines,
    Vertices,
    Controls,
    Validate,
    Screenshot,
    PrintCamera,
    Deselect,
    Delete,
    Undo,
    Redo,
    Save,
    SaveAs,
    Reload,
    Keys,
    Quit,
    Open(Vec<PathBuf>),
    Demo(&'static Demo),
}
