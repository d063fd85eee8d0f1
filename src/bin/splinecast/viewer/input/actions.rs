//! Carrying out actions.

use std::path::Path;

use splinecast::Scene;

use crate::{
    demo::DEMOS,
    viewer::{
        action::Action,
        content::Content,
        dialog::{Dialog, Purpose},
        names::unused_name,
        pointer::Tool,
        saving::Request,
        selection::Selection,
        state::{Tab, Viewer},
        watch::Watch,
    },
};

impl Viewer {
    /// Whether the action would do anything.
    pub fn can(&self, action: &Action) -> bool {
        let is_drafting = matches!(&self.tool, Tool::Draw(draft) if !draft.points.is_empty());
        match action {
            Action::Undo => self.content.can_undo() || is_drafting || self.shelf.is_some(),
            Action::Redo => self.content.can_redo(),
            Action::Delete => !self.selection.is_empty() || is_drafting,
            Action::ExportCurves | Action::Hide | Action::FrameSelection => !self.selection.is_empty(),
            Action::InsertPoint => self.selection.single().is_some(),
            Action::Save | Action::SaveAs => {
                !self.content.is_blank() || self.content.has_unsaved_edits() || is_drafting
            }
            Action::Reload => self.watch.is_active(),
            _ => true,
        }
    }

    /// Asks first if the action would lose edits.
    pub fn act(&mut self, action: Action) {
        let discards = matches!(action, Action::Quit | Action::Open(_) | Action::New);
        let needs_all = matches!(action, Action::Reload | Action::Save | Action::SaveAs | Action::Demo(_));
        if (discards || needs_all) && matches!(&self.tool, Tool::Draw(draft) if draft.points.len() > 1) {
            self.finish_drawing(false);
        }
        if discards {
            self.come_back();
        }
        if (discards || matches!(action, Action::Reload)) && self.content.has_unsaved_edits() {
            self.dialog = Some(Dialog::Unsaved(action));
        } else {
            self.perform(action);
        }
        self.context.request_repaint();
    }

    pub fn perform(&mut self, action: Action) {
        self.content.end_gesture();
        match action {
            Action::Reload if !self.can(&action) => self.tell("there is no file that can be read again".into()),
            _ if !self.can(&action) => {}
            Action::New => {
                self.loading = None;
                self.open(Content::of(Scene::new(), Vec::new()), Watch::default());
            }
            Action::ChooseToOpen => self.choose(Purpose::Open),
            Action::ChooseToAdd => self.choose(Purpose::Add),
            Action::Open(files) => self.open_files(files),
            Action::Add(files) => self.add_files(files),
            Action::Reload => self.reload(),
            Action::Save => self.save_and(None),
            Action::SaveAs => self.choose(Purpose::Save(None)),
            Action::ExportCurves => self.choose(Purpose::Curves(self.selection.ids().clone())),
            Action::ExportPicture => self.dialog = Some(Dialog::Picture(self.figure())),
            Action::Screenshot => {
                // The one before must exist, for this one to get another name.
                self.wait_for_writing();
                let outcome =
                    self.export_picture(self.figure(), unused_name(Path::new("splinecast-screenshot"), "png"));
                self.check(outcome);
            }
            Action::PrintCommand => self.print_command(),
            Action::Quit => self.wants_to_quit = true,

            Action::Undo | Action::Delete if self.take_back_click() => {}
            Action::Undo if !self.content.can_undo() => self.come_back(),
            Action::Undo => self.content.undo(),
            Action::Redo => self.content.redo(),
            Action::SelectAll => self.select_all(),
            Action::SelectInBox => self.tool = Tool::Box,
            Action::Search => self.context.memory_mut(|memory| memory.request_focus(egui::Id::unique("search"))),
            Action::Escape => self.escape(),
            Action::Draw if matches!(self.tool, Tool::Draw(_)) => {}
            Action::Draw => self.start_drawing(),
            Action::FinishCurve => self.finish_drawing(false),
            Action::InsertPoint => {
                let hit = self.pointer.place.and_then(|place| self.hit_at(place));
                self.insert_point(
                    hit.filter(|hit| Some(hit.curve()) == self.selection.single()).map(|hit| hit.point()),
                );
            }
            Action::Delete => self.delete(),
            Action::Hide => {
                let hidden = std::mem::take(&mut self.selection);
                self.set_visible(|id| hidden.contains(id).then_some(false));
            }
            Action::ShowAll => self.set_visible(|_| Some(true)),
            Action::PlaceBall => (self.tool, self.tab) = (Tool::Ball(self.balls.len()), Tab::Cuts),

            Action::Frame => self.frame_content(),
            Action::FrameSelection => self.frame_selection(),
            Action::Look(viewpoint) => {
                self.viewpoint = viewpoint;
                self.frame_content();
            }
            Action::Zoom(factor) => {
                let middle = self.viewport().size().map(|side| f64::from(side) / 2.0);
                self.move_camera(|navigator, viewport| navigator.zoom(factor, middle, viewport));
            }
            Action::Perspective => self.move_camera(|navigator, _| navigator.toggle_perspective()),
            Action::Stretch => {
                self.camera_flags.stretch = self.camera().is_none_or(|camera| camera.aspect().is_none());
                self.frame_content();
            }
            Action::Lines => self.settings.native_lines ^= true,
            Action::Vertices => self.settings.vertices ^= true,
            Action::Controls => self.settings.controls ^= true,
            Action::Validate => {
                self.tab = Tab::Quality;
                self.validate();
            }

            Action::Demo(demo) => self.open_demo(demo),
            Action::Turn(step) => {
                let place = DEMOS.iter().position(|demo| self.content.demo.is_some_and(|own| own.name == demo.name));
                if let Some(place) = place {
                    self.open_demo(&DEMOS[(place + DEMOS.len()).saturating_add_signed(step) % DEMOS.len()]);
                }
            }
            Action::Pause => {
                let outcome = self.content.toggle_motion();
                self.check(outcome);
            }
            Action::Back => self.come_back(),
            Action::Keys => self.dialog = Some(Dialog::Keys),
            Action::DestroyDevice => self.wants_device_destroyed = true,
        }
        self.content.end_gesture();
        self.selection.keep_to(self.content.scene());
    }

    /// Saves where it last did, or beside the source. With neither, the user is asked where.
    pub fn save_and(&mut self, then: Option<Action>) {
        if !self.has_destination() {
            return self.choose(Purpose::Save(then));
        }
        let outcome = self.save(Request { path: self.destination(), curves: None, may_replace: false, then });
        self.check(outcome);
    }

    /// Whether a curve is being drawn, and had a point to lose.
    fn take_back_click(&mut self) -> bool {
        if let Tool::Draw(draft) = &mut self.tool { draft.points.pop().is_some() } else { false }
    }

    fn escape(&mut self) {
        let has_ended_something = self.problem.take().is_some()
            || self.loading.take().is_some()
            || std::mem::take(&mut self.tool) != Tool::Select
            || self.selection.handle.take().is_some();
        if !has_ended_something {
            self.selection = Selection::default();
        }
    }
}
