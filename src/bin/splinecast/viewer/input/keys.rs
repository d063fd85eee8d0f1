//! Which key does what.

use egui::{Key, Modifiers};

use crate::viewer::action::Action;

/// Keys, whether Ctrl and Shift go with them, and what they do.
pub struct Binding {
    keys: &'static [Key],
    held: Modifiers,
    action: Action,
    pub label: &'static str,
    pub help: &'static str,
}

const fn key(keys: &'static [Key], action: Action, label: &'static str, help: &'static str) -> Binding {
    Binding { keys, held: Modifiers::NONE, action, label, help }
}

const fn chord(held: Modifiers, keys: &'static [Key], action: Action, [label, help]: [&'static str; 2]) -> Binding {
    Binding { keys, held, action, label, help }
}

const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = COMMAND.plus(Modifiers::SHIFT);

pub static BINDINGS: [Binding; 23] = [
    key(&[Key::F, Key::Home], Action::Frame, "F", "Frame everything"),
    key(&[Key::Plus, Key::Equals], Action::Zoom(1.5), "+", "Zoom in"),
    key(&[Key::Minus], Action::Zoom(1.0 / 1.5), "-", "Zoom out"),
    key(&[Key::O], Action::Perspective, "O", "Orthographic or perspective"),
    key(&[Key::X], Action::Stretch, "X", "Stretch to fill the picture, or not"),
    key(&[Key::L], Action::Lines, "L", "Native strips or wide lines"),
    key(&[Key::V], Action::Vertices, "V", "Show the vertices"),
    key(&[Key::C], Action::Controls, "C", "Show all control points"),
    key(&[Key::T], Action::Validate, "T", "Validate this view against Horner"),
    key(&[Key::S], Action::Screenshot, "S", "Save a screenshot"),
    key(&[Key::P], Action::PrintCamera, "P", "Print the camera as render flags"),
    key(&[Key::Escape], Action::Deselect, "Esc", "Deselect, or dismiss an error"),
    key(&[Key::Delete, Key::Backspace], Action::Delete, "Delete", "Remove the selected curve"),
    chord(COMMAND, &[Key::Z], Action::Undo, ["Ctrl+Z", "Undo"]),
    chord(COMMAND_SHIFT, &[Key::Z], Action::Redo, ["Ctrl+Shift+Z", "Redo"]),
    chord(COMMAND, &[Key::S], Action::Save, ["Ctrl+S", "Save a copy as a scene file"]),
    chord(COMMAND_SHIFT, &[Key::S], Action::SaveAs, ["Ctrl+Shift+S", "Save as"]),
    key(&[Key::R], Action::Reload, "R", "Reload the files"),
    key(&[Key::Space], Action::Pause, "Space", "Pause or play the hair"),
    key(&[Key::ArrowRight, Key::PageDown], Action::Turn(1), "Right", "Next demo"),
    key(&[Key::ArrowLeft, Key::PageUp], Action::Turn(-1), "Left", "Previous demo"),
    key(&[Key::H, Key::Questionmark, Key::F1], Action::Keys, "H", "List the keys"),
    key(&[Key::Q], Action::Quit, "Q", "Quit"),
];

impl Action {
    pub fn of(key: Key, held: Modifiers) -> Option<Self> {
        // Alone, Shift is part of typing `+` or `?`.
        let matches =
            |wanted: Modifiers| wanted.command == held.command && (!held.command || wanted.shift == held.shift);
        let binding = BINDINGS.iter().find(|binding| binding.keys.contains(&key) && matches(binding.held));
        binding.filter(|_| !held.alt).map(|binding| binding.action.clone())
    }
}
