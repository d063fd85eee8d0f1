//! Keys and the pointer, event by event in their order.

mod actions;
mod keys;
mod pointer;

use std::path::PathBuf;

use egui::Event;
pub use keys::{BINDINGS, Binding};

use super::{action::Action, state::Viewer, surroundings::Surroundings};

impl Viewer {
    pub(super) fn take_input(&mut self) {
        let (events, dropped) = self.context.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        for event in events {
            let Event::Key { key, pressed: true, modifiers, .. } = event else {
                match &mut self.glimpse {
                    Some(glimpse) => glimpse.follow(&event, &self.context, &mut self.stage),
                    None => self.follow_pointer(&event),
                }
                continue;
            };
            // Fields have no use for the chords that open, save and quit.
            let is_free =
                |binding: &&Binding| !self.panel.has_keyboard || (modifiers.command && binding.menu == "File");
            if let Some(binding) = Binding::of(key, modifiers).filter(is_free)
                && (self.dialog.is_none() || (modifiers.command && matches!(binding.action, Action::Quit)))
            {
                if self.panel.has_keyboard {
                    self.context.memory_mut(egui::Memory::stop_text_input);
                    self.requests.pending.push(binding.action.clone());
                } else {
                    self.act(binding.action.clone());
                }
            }
        }
        let paths = dropped.iter().map(|file| file.path().to_owned());
        let (around, curves): (Vec<PathBuf>, Vec<PathBuf>) = paths.partition(|path| Surroundings::is_only_for(path));
        if !curves.is_empty() {
            self.act(Action::Open(curves));
        }
        if !around.is_empty() {
            self.act(Action::Surround(around));
        }
    }
}
