//! Carrying out actions.

use std::{io::Write, path::Path};

use splinecast::{Backend, Headless, Scene};

use crate::{
    demo::DEMOS,
    viewer::{
        action::{Action, Viewpoint},
        content::Content,
        dialog::{Dialog, Purpose},
        export::Export,
        jobs::Job,
        names::unused_name,
        panel::Tab,
        pointer::Tool,
        selection::Selection,
        state::Viewer,
        watch::Watch,
    },
};

impl Viewer {
    /// Asks first if the action would lose edits.
    pub fn act(&mut self, action: Action) {
        let discards = matches!(action, Action::Quit | Action::Open(_) | Action::New);
        let needs_all = matches!(action, Action::Reload | Action::Save | Action::SaveAs | Action::Demo(_));
        if (discards || needs_all) && self.editor.draft().is_some_and(|draft| draft.points.len() > 1) {
            self.perform(Action::FinishCurve { closed: false });
        }
        if discards {
            self.come_back();
        }
        if (discards || matches!(action, Action::Reload)) && self.work.content.has_unsaved_edits() {
            self.dialog = Some(Dialog::Unsaved(action));
        } else {
            self.perform(action);
        }
        self.context.request_repaint();
    }

    pub fn perform(&mut self, action: Action) {
        self.work.content.end_gesture();
        let outcome = self.try_to(action);
        self.status.check(outcome);
        self.work.content.end_gesture();
        self.editor.selection.keep_to(self.work.content.scene());
    }

    fn try_to(&mut self, action: Action) -> anyhow::Result<()> {
        let is_allowed = self.abilities().allow(&action);
        match action {
            Action::Reload if !is_allowed => self.status.tell("there is no file that can be read again".into()),
            _ if !is_allowed => {}
            Action::New => {
                self.jobs.loading = None;
                self.work.surroundings = Default::default();
                self.open(Content::of(Scene::new(), Vec::new()), Watch::default());
            }
            Action::ChooseToOpen => self.choose(Purpose::Open),
            Action::ChooseToAdd => self.choose(Purpose::Add),
            Action::Open(files) => self.open_files(files),
            Action::Add(files) => self.add_files(files),
            Action::ChooseSurroundings => self.choose(Purpose::Surroundings),
            Action::Surround(files) => self.add_surroundings(files),
            Action::Reload => self.reload(),
            Action::Save => self.save_and(None),
            Action::SaveAs => self.choose(Purpose::Save(None)),
            Action::ExportCurves => self.choose(Purpose::Curves(self.editor.selection.ids().clone())),
            Action::ExportPicture => self.dialog = Some(Dialog::Picture(Export::of(&self.stage))),
            Action::Screenshot => {
                // The one before must exist, for this one to get another name.
                self.wait_for_writing();
                let path = unused_name(Path::new("splinecast-screenshot"), "png");
                self.export_picture(Export::of(&self.stage), path)?;
            }
            Action::PrintCommand => {
                self.status.message = None;
                writeln!(std::io::stdout(), "{}", self.command()?)?;
                self.status.message.get_or_insert_with(|| "The command is on standard output".into());
            }
            Action::Quit => self.life.wants_to_quit = true,

            Action::Undo | Action::Delete if self.editor.take_back_click() => {}
            Action::Undo if !self.work.content.can_undo() => self.come_back(),
            Action::Undo => self.work.content.undo(),
            Action::Redo => self.work.content.redo(),
            Action::SelectAll => {
                self.work.content.pause()?;
                let sight = self.sight();
                self.editor
                    .select_all(&sight, self.work.picture.values.has_cuts() || self.work.frame_count().is_some())?;
            }
            Action::SelectInBox => self.editor.tool = Tool::Box,
            Action::Search => self.context.memory_mut(|memory| memory.request_focus(egui::Id::unique("search"))),
            Action::Escape => self.escape(),
            Action::Draw if self.editor.draft().is_some() => {}
            Action::Draw => {
                self.work.content.pause()?;
                self.editor.start_drawing(&self.work.content);
                self.stage.hold();
            }
            Action::FinishCurve { closed } => {
                _ = self.status.settle(self.editor.finish_drawing(&mut self.work.content, closed))
            }
            Action::InsertPoint => {
                let hit = self.editor.pointer.place.and_then(|place| self.hit_at(place));
                let place =
                    hit.filter(|hit| Some(hit.curve()) == self.editor.selection.single()).map(|hit| hit.point());
                self.status.settle(self.editor.insert_point(&mut self.work.content, place));
            }
            Action::Delete => _ = self.status.settle(self.editor.delete(&mut self.work.content)),
            Action::Hide => {
                let hidden = std::mem::take(&mut self.editor.selection);
                self.work.content.set_visible(|id| hidden.contains(id).then_some(false))?;
            }
            Action::ShowAll => self.work.content.set_visible(|_| Some(true))?,
            Action::ChooseMask => self.choose(Purpose::Mask),
            Action::PlaceBall { is_avoided } => {
                self.editor.tool = Tool::Ball { index: self.work.sieve.balls.len(), is_avoided };
                self.panel.tab = Tab::Cuts;
            }

            Action::Frame => {
                if !self.stage.is_framed && !self.stage.is_flat() {
                    self.stage.viewpoint = Viewpoint::Present;
                }
                self.frame_content();
            }
            Action::FrameSelection => {
                let sight = self.sight();
                let curves =
                    self.editor.selection.ids().iter().filter_map(|&id| self.work.content.scene().curve(id).ok());
                if let Some(bounds) = curves.map(|curve| curve.control_bounds()).reduce(|a, b| a.union(&b)) {
                    self.stage.close_in_on(&bounds, &self.work, &sight)?;
                }
            }
            Action::Look(viewpoint) => {
                self.stage.viewpoint = viewpoint;
                self.frame_content();
            }
            Action::Zoom(factor) => {
                let sight = self.sight();
                self.stage.move_camera(|navigator, viewport| {
                    let middle = viewport.size().map(|side| f64::from(side) / 2.0);
                    navigator.focus(&sight.scene, &sight.options, middle, viewport);
                    navigator.zoom(factor, middle, viewport);
                });
            }
            Action::Perspective => self.stage.move_camera(|navigator, _| navigator.toggle_perspective()),
            Action::Stretch => {
                let options = &mut self.work.picture.camera;
                options.stretch = Some(self.stage.camera().is_none_or(|camera| camera.aspect().is_none()));
                options.no_stretch = false;
                if self.stage.viewpoint == Viewpoint::Present {
                    self.stage.viewpoint = Viewpoint::Usual;
                }
                self.frame_content();
            }
            Action::Lines => self.work.picture.look.native_lines ^= true,
            Action::Vertices => self.work.picture.look.vertices ^= true,
            Action::Controls => {
                let look = &mut self.work.picture.look;
                look.control_points = !(look.control_points || look.control_polygon);
                look.control_polygon = look.control_points;
            }
            Action::Validate => {
                self.panel.tab = Tab::Quality;
                self.validate()?;
            }

            Action::Demo(demo) => self.open_demo(demo),
            Action::Turn(step) => {
                let place =
                    DEMOS.iter().position(|demo| self.work.content.demo.is_some_and(|own| own.name == demo.name));
                if let Some(place) = place {
                    self.open_demo(&DEMOS[(place + DEMOS.len()).saturating_add_signed(step) % DEMOS.len()]);
                }
            }
            Action::Pause if self.work.frame_count().is_some() => self.work.playback.is_playing ^= true,
            Action::Pause => self.work.content.toggle_motion()?,
            Action::Back => self.come_back(),
            Action::Keys => self.dialog = Some(Dialog::Keys),
            Action::DestroyDevice => self.life.wants_device_destroyed = true,
        }
        Ok(())
    }

    /// The `render` command that gives the picture in the window.
    pub fn command(&mut self) -> anyhow::Result<String> {
        let sight = self.shown.still(&self.work, &self.work.picture)?;
        self.commands.line(&self.work, &sight, &self.stage, &self.reader, &mut self.status)
    }

    /// Holds the GPU's vertices for this camera and quality to Horner's rule.
    fn validate(&mut self) -> anyhow::Result<()> {
        let (Some(camera), None) = (self.stage.camera(), &self.jobs.validating) else { return Ok(()) };
        let sight = self.shown.still(&self.work, &self.work.picture)?;
        let detail = self.work.picture.quality.in_pixels().in_view(&camera, self.stage.viewport());
        self.status.verdict = None;
        self.jobs.validating = Some(Job::spawn(&self.context, "Validating".into(), move |_| {
            let validation = Headless::on(Backend::Gpu).and_then(|gpu| gpu.validate(&sight.scene, detail));
            Box::new(move |viewer: &mut Self| {
                let Some(validation) = viewer.status.check(validation) else { return };
                log::warn!("validation {validation}");
                let verdict: &str = if validation.passed() { "Passed" } else { "Failed" };
                let count = validation.vertex_count();
                let share = validation.worst_share();
                let report =
                    format!("{verdict}: the worst of {count} vertices is off by {share:.1e} of its curve's size");
                viewer.status.verdict = Some((validation.passed(), report));
            })
        }));
        Ok(())
    }

    fn escape(&mut self) {
        let has_ended_something = self.status.problem.take().is_some()
            || self.jobs.loading.take().is_some()
            || std::mem::take(&mut self.editor.tool) != Tool::Select
            || self.editor.selection.handle.take().is_some();
        if !has_ended_something {
            self.editor.selection = Selection::default();
        }
    }
}
