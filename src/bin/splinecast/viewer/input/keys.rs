//! Which key does what, and in which menu that stands.

use egui::{Key, Modifiers};
use splinecast::Side;

use crate::viewer::action::{Action, Viewpoint};

pub struct Binding {
    /// Empty if it is in none.
    pub menu: &'static str,
    pub label: &'static str,
    held: Modifiers,
    keys: &'static [Key],
    pub action: Action,
}

const fn bind(
    menu: &'static str,
    label: &'static str,
    held: Modifiers,
    keys: &'static [Key],
    action: Action,
) -> Binding {
    Binding { menu, label, held, keys, action }
}

const fn side(label: &'static str, keys: &'static [Key], side: Side) -> Binding {
    bind("View", label, ALONE, keys, Action::Look(Viewpoint::Side(side)))
}

const ALONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

pub static BINDINGS: [Binding; 52] = [
    bind("File", "New", CTRL, &[Key::N], Action::New),
    bind("File", "Open…", CTRL, &[Key::O], Action::ChooseToOpen),
    bind("File", "Add…", CTRL_SHIFT, &[Key::O], Action::ChooseToAdd),
    bind("File", "Add a mesh, volume or image…", ALONE, &[Key::G], Action::ChooseSurroundings),
    bind("File", "Reload", ALONE, &[Key::R], Action::Reload),
    bind("File", "Save", CTRL, &[Key::S], Action::Save),
    bind("File", "Save as…", CTRL_SHIFT, &[Key::S], Action::SaveAs),
    bind("File", "Export the selected curves…", CTRL_SHIFT, &[Key::E], Action::ExportCurves),
    bind("File", "Export the picture…", CTRL, &[Key::E], Action::ExportPicture),
    bind("File", "Save a screenshot", ALONE, &[Key::S], Action::Screenshot),
    bind("File", "Print the render command", ALONE, &[Key::P], Action::PrintCommand),
    bind("File", "Quit", CTRL, &[Key::Q], Action::Quit),
    bind("", "Quit", ALONE, &[Key::Q], Action::Quit),
    bind("Edit", "Undo", CTRL, &[Key::Z], Action::Undo),
    bind("Edit", "Redo", CTRL_SHIFT, &[Key::Z], Action::Redo),
    bind("Edit", "Select all", CTRL, &[Key::A], Action::SelectAll),
    bind("Edit", "Select in a box", ALONE, &[Key::B], Action::SelectInBox),
    bind("Edit", "Search the outline", CTRL, &[Key::F], Action::Search),
    bind("", "Dismiss, cancel or deselect", ALONE, &[Key::Escape], Action::Escape),
    bind("Edit", "Draw a curve", ALONE, &[Key::D], Action::Draw),
    bind("", "Finish the curve", ALONE, &[Key::Enter], Action::FinishCurve { closed: false }),
    bind("Edit", "Insert a point", ALONE, &[Key::I, Key::Insert], Action::InsertPoint),
    bind("Edit", "Delete the point or the curves", ALONE, &[Key::Delete, Key::Backspace], Action::Delete),
    bind("Edit", "Hide the selected curves", CTRL, &[Key::H], Action::Hide),
    bind("Edit", "Show all curves", CTRL_SHIFT, &[Key::H], Action::ShowAll),
    bind("Edit", "Pick a bundle with a ball", ALONE, &[Key::K], Action::PlaceBall { is_avoided: false }),
    bind("Edit", "Leave out a bundle with a ball", ALONE, &[Key::A], Action::PlaceBall { is_avoided: true }),
    bind("Edit", "Pick a bundle with a mask…", ALONE, &[Key::M], Action::ChooseMask),
    bind("View", "Frame everything", ALONE, &[Key::F, Key::Home], Action::Frame),
    bind("View", "Frame the selection", ALONE, &[Key::Z], Action::FrameSelection),
    side("Front", &[Key::Num1], Side::Front),
    side("Back", &[Key::Num2], Side::Back),
    side("Left", &[Key::Num3], Side::Left),
    side("Right", &[Key::Num4], Side::Right),
    side("Top", &[Key::Num5], Side::Top),
    side("Bottom", &[Key::Num6], Side::Bottom),
    bind("View", "Oblique", ALONE, &[Key::Num7], Action::Look(Viewpoint::Oblique)),
    bind("View", "As it opened", ALONE, &[Key::Num0], Action::Look(Viewpoint::Usual)),
    bind("", "Zoom in", ALONE, &[Key::Plus, Key::Equals], Action::Zoom(1.5)),
    bind("", "Zoom out", ALONE, &[Key::Minus], Action::Zoom(1.0 / 1.5)),
    bind("View", "Orthographic or perspective", ALONE, &[Key::O], Action::Perspective),
    bind("View", "Stretch to fill, or not", ALONE, &[Key::X], Action::Stretch),
    bind("View", "All control points", ALONE, &[Key::C], Action::Controls),
    bind("View", "Vertices", ALONE, &[Key::V], Action::Vertices),
    bind("View", "Native strips or wide lines", ALONE, &[Key::L], Action::Lines),
    bind("", "Pause or play", ALONE, &[Key::Space], Action::Pause),
    bind("", "Next demo", ALONE, &[Key::ArrowRight, Key::PageDown], Action::Turn(1)),
    bind("", "Previous demo", ALONE, &[Key::ArrowLeft, Key::PageUp], Action::Turn(-1)),
    bind("", "Back from the demos", CTRL, &[Key::B], Action::Back),
    bind("Help", "Keys", ALONE, &[Key::H, Key::Questionmark, Key::F1], Action::Keys),
    bind("Help", "Validate against Horner", ALONE, &[Key::T], Action::Validate),
    bind("", "Destroy the GPU device, as a test", CTRL_SHIFT, &[Key::F9], Action::DestroyDevice),
];

impl Binding {
    pub fn of(key: Key, held: Modifiers) -> Option<&'static Self> {
        // Alone, Shift is part of typing `+` or `?`.
        let matches =
            |wanted: Modifiers| wanted.command == held.command && (!held.command || wanted.shift == held.shift);
        BINDINGS.iter().find(|binding| binding.keys.contains(&key) && matches(binding.held)).filter(|_| !held.alt)
    }

    /// Such as "Ctrl+Shift+S".
    pub fn shortcut(&self) -> String {
        let command: &str = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        let held = [(self.held.command, command), (self.held.shift, "Shift+")];
        let key: &str = match self.keys[0] {
            Key::Plus => "+",
            Key::Minus => "-",
            Key::Escape => "Esc",
            key => key.name(),
        };
        held.into_iter().filter_map(|(is_held, name)| is_held.then_some(name)).chain([key]).collect()
    }
}
