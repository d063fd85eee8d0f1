//! Exporting the picture, as `render` draws it.

use std::path::PathBuf;

use anyhow::Context;
use splinecast::{Color, DrawOptions, Headless, Viewport};

use super::{dialog::Figure, state::Viewer};
use crate::commands::picture::Picture;

impl Viewer {
    /// The picture as it is in the window.
    pub fn figure(&self) -> Figure {
        Figure { size: self.viewport().size(), keeps_shape: true, scales_strokes: true, is_transparent: false }
    }

    /// It shows at least what the window does, whatever its shape.
    pub fn export_picture(&mut self, figure: Figure, path: PathBuf) -> anyhow::Result<()> {
        let (picture, mut navigator) = (Picture::at(&path)?, self.canvas.navigator.context("there is no camera")?);
        let (new, old) = (figure.size.map(f64::from), self.viewport().size().map(f64::from));
        let [across, up] = [new[0] / old[0], new[1] / old[1]];
        let scale: f32 = if figure.scales_strokes { across.min(up) as f32 } else { 1.0 };
        let viewport = Viewport::new(figure.size).with_scale_factor((self.scale_factor() * scale).clamp(0.01, 100.0));
        if across < up && navigator.camera(viewport).aspect().is_none() {
            navigator.zoom(across / up, new.map(|side| side / 2.0), viewport);
        }
        let (camera, scene, mut options) = (navigator.camera(viewport), self.still()?, self.options());
        if figure.is_transparent {
            options = options.with_background(Color::TRANSPARENT);
        }
        let controls = self.settings.controls.then(|| self.controls(&scene)).transpose()?;
        // The CPU's own rasteriser is quicker than a software driver.
        let is_on_cpu = self.hardware.is_software && !self.settings.needs_triangles();
        let job = self.spawn(format!("Drawing {}", path.display()), move |_| {
            let draw = || -> anyhow::Result<()> {
                let headless: Headless = if is_on_cpu { Headless::cpu() } else { Headless::new()? };
                let mut image = headless.clone().with_options(options).render(&scene, &camera, viewport)?;
                if let Some(controls) = controls {
                    let clear = headless.with_options(DrawOptions::default().with_background(Color::TRANSPARENT));
                    image = image.with_overlay(&clear.render(&controls, &camera, viewport)?)?;
                }
                picture.write(&image)
            };
            let drawn = draw();
            Box::new(move |viewer| {
                if viewer.check(drawn).is_some() {
                    viewer.tell(format!("saved {}", path.display()));
                }
            })
        });
        self.writing.push(job);
        Ok(())
    }
}
