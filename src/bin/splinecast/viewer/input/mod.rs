//! Keys and the pointer.
//!
//! Events are taken one by one, in their order. egui's sums per frame would lose a drag that
//! begins and ends within one slow frame.

mod actions;
mod keys;
mod pointer;

use egui::Event;
pub use keys::BINDINGS;

use super::{action::Action, state::Viewer};

impl Viewer {
    pub(super) fn take_input(&mut self) {
        let (events, dropped) = self.context.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        if self.navigator.is_none() && !events.is_empty() {
            self.frame_content();
        }
        for event in events {
            match event {
                Event::Key { key, pressed: true, modifiers, .. }
                    if self.dialog.is_none() && !self.context.egui_wants_keyboard_input() =>
                {
                    Action::of(key, modifiers).into_iter().for_each(|action| self.act(action));
                }
                event => self.follow_pointer(&event),
            }
        }
        if !dropped.is_empty() {
            self.act(Action::Open(dropped.iter().map(|file| file.path().to_owned()).collect()));
        }
    }
}
