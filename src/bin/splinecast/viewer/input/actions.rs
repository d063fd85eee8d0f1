//! Carrying out actions.

use crate::{
    demo::DEMOS,
    viewer::{
        action::Action,
        state::{Dialog, Viewer},
    },
};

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
                let middle = self.viewport().size().map(|side| f64::from(side) / 2.0);
                self.move_camera(|navigator, viewport| navigator.zoom(factor, middle, viewport));
            }
            Action::Perspective => self.move_camera(|navigator, _| navigator.toggle_perspective()),
            Action::Stretch => {
                self.camera_flags.stretch = self.camera().is_none_or(|camera| camera.aspect().is_none());
                self.frame_content();
            }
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
            Action::SaveAs => self.ask_where_to_save(),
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
}
