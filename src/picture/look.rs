//! How the strokes are drawn, and on what.

use super::{
    error::OptionError,
    kind::{Kind, Limits},
    options::{options, serde_as_text},
};
use crate::{Color, Density, DrawOptions, Error, Lines, Raster, Scene, Shading, Viewport};

serde_as_text!(Color, Density, Raster, Shading);

options! {
    /// How the strokes are drawn, and on what.
    LookOptions, "Style" {
        /// The colour behind the curves, which can be `transparent` [default: white]
        background: Option<Color> = Kind::Text, "COLOR";
        /// How strokes are lit [default: flat]
        shading: Option<Shading> = Kind::Choice(Shading::NAMES), "KIND";
        /// The direction towards the light, which turns with the camera [default: above the left shoulder]
        light: Option<[f64; 3]> = Kind::Direction, "RIGHT,UP,TOWARDS";
        /// Darken what lies deep among other strokes, from 0 to 1 [default: 0]
        occlusion: Option<f64> = Kind::Number(Limits::Within(0.0, 1.0)), "STRENGTH";
        /// Show the sum of ink in each pixel through the colour map
        density: Option<Density> = Kind::Choice(Density::NAMES), "SCALE";
        /// Draw the driver's own lines: one pixel wide, without anti-aliasing
        native_lines: bool = Kind::Flag;
        /// How the GPU draws [default: auto]
        raster: Option<Raster> = Kind::Choice(Raster::NAMES), "RASTER";
        /// Put a cross on each control point
        control_points: bool = Kind::Flag;
        /// Draw the lines between the control points
        control_polygon: bool = Kind::Flag;
        /// Put a small cross on each vertex of the tessellation
        vertices: bool = Kind::Flag;
        /// Multiply all lengths in pixels, as on a dense display [default: 1]
        scale_factor: Option<f64> = Kind::Number(Limits::Within(0.01, 100.0)), "FACTOR";
        /// The dots per inch that a PNG states, which set its size in print
        dpi: Option<f64> = Kind::Number(Limits::Within(1.0, 1e6)), "DPI";
    }
}

impl LookOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        Ok(())
    }

    /// The colour behind the curves.
    pub fn background(&self) -> Color {
        self.background.unwrap_or(Color::WHITE)
    }

    /// Adds these options to others.
    pub fn apply(&self, options: DrawOptions) -> DrawOptions {
        (self.light.into_iter().fold(options, DrawOptions::with_light))
            .with_background(self.background())
            .with_shading(self.shading.unwrap_or_default())
            .with_lines(if self.native_lines { Lines::Native } else { Lines::Smooth })
            .with_raster(self.raster.unwrap_or_default())
            .with_vertex_marks(self.vertices)
            .with_occlusion(self.occlusion.unwrap_or(0.0) as f32)
            .with_density(self.density)
    }

    /// The viewport with its scale factor multiplied by this one.
    pub fn scaled(&self, viewport: Viewport) -> Viewport {
        viewport.with_scale_factor(viewport.scale_factor * self.scale_factor.unwrap_or(1.0) as f32)
    }

    /// The control points and polygons of the visible curves, as a scene of their own, if any are asked for.
    pub fn controls(&self, scene: &Scene) -> Result<Option<Scene>, Error> {
        if !(self.control_points || self.control_polygon) {
            return Ok(None);
        }
        let mut controls = scene.clone();
        controls.add_controls(self.control_polygon, self.control_points)?;
        scene.iter().try_for_each(|(id, ..)| controls.remove(id).map(drop))?;
        Ok(Some(controls))
    }
}
