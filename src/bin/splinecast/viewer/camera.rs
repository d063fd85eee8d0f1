//! Framing the content, moving the camera and printing it.

use std::io::Write;

use splinecast::{Camera, Color, Error, Framing, Navigator, Viewport};

use super::{controls::add_controls, state::Viewer};
use crate::flags::CameraFlags;

impl Viewer {
    pub fn frame_content(&mut self) {
        let outcome = self.framing_cameras().and_then(|cameras| self.look_through(&cameras, self.viewport()));
        self.check(outcome);
        self.framed = true;
    }

    /// Several cameras are a turntable.
    pub fn look_through(&mut self, cameras: &[Camera], viewport: Viewport) -> Result<(), Error> {
        let up = self.camera_flags.up_axis(&self.content.header);
        let navigator = |camera: &Camera| Ok(Navigator::new(camera, viewport)?.with_up_axis(up));
        let navigators: Vec<Navigator> = cameras.iter().map(navigator).collect::<Result<_, Error>>()?;
        self.navigator = navigators.first().copied();
        self.turntable = if navigators.len() > 1 { navigators } else { Vec::new() };
        Ok(())
    }

    fn framing_cameras(&self) -> Result<Vec<Camera>, Error> {
        let (content, viewport) = (&self.content, self.viewport());
        if let Some(home) = content.home {
            return Ok(vec![home(viewport.size())]);
        }
        let mut scene = content.scene().clone();
        if self.settings.controls {
            add_controls(&mut scene, Color::WHITE)?;
        }
        if content.demo.is_some() {
            // The camera flags are for the user's files.
            return Ok(vec![Framing::default().with_stretch(self.camera_flags.stretch).camera(&scene, viewport)]);
        }
        let framing = self.camera_flags.framing(&content.header).with_insets(self.insets(viewport)?);
        Ok(self.turntable_flags.cameras(&framing, &scene, viewport))
    }

    pub fn move_camera(&mut self, change: impl FnOnce(&mut Navigator, Viewport)) {
        let viewport = self.viewport();
        if let Some(navigator) = &mut self.navigator {
            change(navigator, viewport);
            self.framed = false;
            self.turntable.clear();
        }
    }

    /// Shows the turntable's frame for this time, in seconds.
    pub fn spin(&mut self, time: f64) {
        // A curve that is being edited must hold still.
        if self.navigator.is_some() && !self.turntable.is_empty() && self.selected.is_none() {
            let rate = self.turntable_flags.fps();
            self.navigator = Some(self.turntable[(time * rate) as usize % self.turntable.len()]);
            self.context.request_repaint_after_secs(rate.recip() as f32);
        }
    }

    pub fn print_camera(&mut self) {
        let Some(camera) = self.camera() else { return };
        let flags = CameraFlags::describe(&camera, self.viewport().size())
            + &self.settings.flags(self.scale_factor())
            + &self.mapping.describe();
        if self.check(writeln!(std::io::stdout(), "{flags}")).is_some() {
            self.message = Some(flags);
        }
    }
}
