//! All that a key or a button can do.

use std::path::PathBuf;

use egui::{Key, Modifiers};
use glam::DVec2;

use crate::{
    demo::{DEMOS, Demo},
    viewer::{Viewer, state::Dialog},
};

#[derive(Clone)]
pub enum Action {
    Frame,
    Zoom(f64),
    Perspective,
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

pub static BINDINGS: [Binding; 22] = [
    key(&[Key::F, Key::Home], Action::Frame, "F", "Frame everything"),
    key(&[Key::Plus, Key::Equals], Action::Zoom(1.5), "+", "Zoom in"),
    key(&[Key::Minus], Action::Zoom(1.0 / 1.5), "-", "Zoom out"),
    key(&[Key::O], Action::Perspective, "O", "Orthographic or perspective"),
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

impl Viewer {
    /// Asks first if the action would lose edits.
    pub fn act(&mut self, action: Action) {
        let discards = matches!(action, Action::Quit | Action::Reload | Action::Open(_) | Action::Demo(_));
        if discards && self.content.has_unsaved_edits() {
            self.dialog = Some(Dialog::Unsaved(action));
        } else {
            self.perform(action);
        }
        self.context.request_repaint();
    }

    pub fn perform(&mut self, action: Action) {
        match action {
            Action::Frame => self.frame_content(),
            Action::Zoom(factor) => {
                let middle = |[width, height]: [u32; 2]| DVec2::new(width.into(), height.into()) / 2.0;
                self.move_camera(|rig, size| rig.zoom(factor, middle(size), size));
            }
            Action::Perspective => self.move_camera(|rig, _| rig.toggle_perspective()),
            Action::Pause => {
                let outcome = self.content.toggle_motion();
                self.check(outcome);
            }
            Action::Turn(step) => {
                let place = DEMOS.iter().position(|demo| self.content.demo.is_some_and(|own| own.name == demo.name));
                if let Some(place) = place {
                    self.open_demo(&DEMOS[(place + DEMOS.len()).saturating_add_signed(step) % DEMOS.len()]);
                }
            }
            Action::Lines => self.settings.native_lines ^= true,
            Action::Vertices => self.settings.vertices ^= true,
            Action::Controls => self.settings.controls ^= true,
            Action::Validate => self.validate(),
            Action::Screenshot => self.wants_screenshot = true,
            Action::PrintCamera => self.print_camera(),
            Action::Deselect if self.problem.is_some() => self.problem = None,
            Action::Deselect => self.selected = None,
            Action::Delete => {
                let outcome = self.selected.map(|id| self.content.edit(|scene| scene.remove(id).map(drop)));
                self.content.end_gesture();
                self.check(outcome.transpose());
            }
            Action::Undo => self.content.undo(),
            Action::Redo => self.content.redo(),
            Action::Save => drop(self.save_or_ask()),
            Action::SaveAs => self.dialog = Some(Dialog::SaveAs { path: self.destination().display().to_string() }),
            Action::Reload if self.watch.is_active() => self.reload(),
            Action::Reload => self.tell("there is no file that can be read again".into()),
            Action::Keys => self.dialog = Some(Dialog::Keys),
            Action::Quit => self.wants_to_quit = true,
            Action::Open(files) => self.open_files(files),
            Action::Demo(demo) => self.open_demo(demo),
        }
        let scene = self.content.scene();
        for slot in [&mut self.hovered, &mut self.selected] {
            slot.take_if(|id| scene.curve(*id).is_err());
        }
    }

    /// Whether it is saved. Where the usual place cannot be written, the user is asked for another.
    pub fn save_or_ask(&mut self) -> bool {
        let outcome = self.save(&self.destination());
        self.check(outcome).is_some() || {
            self.perform(Action::SaveAs);
            false
        }
    }
}
