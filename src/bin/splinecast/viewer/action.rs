//! All that a key, a menu or a button can ask for.

use std::path::PathBuf;

use splinecast::Side;

use crate::demo::Demo;

#[derive(Clone)]
pub enum Action {
    New,
    ChooseToOpen,
    ChooseToAdd,
    Open(Vec<PathBuf>),
    Add(Vec<PathBuf>),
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
    FinishCurve,
    InsertPoint,
    Delete,
    Hide,
    ShowAll,
    PlaceBall,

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
    /// As the camera flags say, and in plan if the content is nearly flat.
    #[default]
    Usual,
    Side(Side),
    Oblique,
}
