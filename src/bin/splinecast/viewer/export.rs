//! Exporting the picture, as `render` draws it.

use std::path::Path;

use anyhow::Context;
use splinecast::{Backend, Color, Headless, Viewport};

use super::{shown::Shown, stage::Stage, work::Work};
use crate::commands::film::Film;

/// How an exported picture differs from the window's.
#[derive(Clone, Copy)]
pub struct Export {
    pub size: [u32; 2],
    pub keeps_shape: bool,
    /// Whether widths in pixels grow with the picture.
    pub scales_strokes: bool,
    pub is_transparent: bool,
    /// Whether it gets marks in place of the guides that the window shows.
    pub has_guides: bool,
}

impl Export {
    /// The picture as it is in the window.
    pub fn of(stage: &Stage) -> Self {
        Self {
            size: stage.viewport().size(),
            keeps_shape: true,
            scales_strokes: true,
            is_transparent: false,
            has_guides: true,
        }
    }

    /// Opens the file, and gives the work of drawing it. It shows at least what the window does, whatever its shape.
    pub fn prepare(
        self,
        path: &Path,
        work: &Work,
        shown: &mut Shown,
        stage: &Stage,
        backend: Backend,
    ) -> anyhow::Result<impl FnOnce() -> anyhow::Result<()> + use<>> {
        let [across, up] = [0, 1].map(|axis| self.size[axis] as f32 / stage.viewport().size()[axis] as f32);
        let scale: f32 = if self.scales_strokes { across.min(up) } else { 1.0 };
        let viewport = Viewport::new(self.size).with_scale_factor((stage.scale_factor() * scale).clamp(0.01, 100.0));
        let mut navigator = stage.canvas.navigator.context("there is no camera")?;
        // After a move, even of no length, all that the window shows stays in view.
        navigator.pan([0.0; 2], stage.viewport());
        let mut picture = work.picture.clone();
        picture.camera.size = Some(self.size);
        if self.is_transparent {
            picture.look.background = Some(Color::TRANSPARENT);
        }
        if self.has_guides {
            picture.annotation.orientation_marks |= stage.shows_compass(work);
            picture.annotation.scale_bar |= stage.shows_scale(work);
        }
        let sight = shown.still(work, &picture)?;
        // The file has one frame, whatever moves in the window.
        picture.motion = Default::default();
        let film = Film::open(path, &picture)?;
        Ok(move || {
            let camera = navigator.camera(viewport);
            let image = sight.figure.render(&Headless::on(backend)?, &camera, viewport, sight.frame)?;
            film.write([Ok(image)].into_iter())
        })
    }
}
