//! How the picture is drawn.

use splinecast::{Color, Density, DrawOptions, Lines, Quality, Raster, Shading};

use crate::flags::{DrawFlags, QualityFlags};

#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub tolerance: f64,
    pub segments: u32,
    /// Whether `segments` counts, and not `tolerance`.
    pub fixed: bool,
    pub shading: Shading,
    pub native_lines: bool,
    pub raster: Raster,
    pub vertices: bool,
    pub occlusion: f32,
    pub density: Option<Density>,
    /// Whether every curve shows its control points and polygon.
    pub controls: bool,
    pub background: Color,
    /// On top of the display's own.
    pub scale_factor: f32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tolerance: 0.25,
            segments: 8,
            fixed: false,
            shading: Shading::Flat,
            native_lines: false,
            raster: Raster::Auto,
            vertices: false,
            occlusion: 0.0,
            density: None,
            controls: false,
            background: Color::WHITE,
            scale_factor: 1.0,
        }
    }
}

impl Settings {
    pub fn of(draw: &DrawFlags, quality: &QualityFlags) -> Self {
        let [red, green, blue, alpha] = draw.background().to_array();
        let settings = Self {
            shading: draw.shading.unwrap_or_default(),
            native_lines: draw.native_lines,
            raster: draw.raster.unwrap_or_default(),
            vertices: draw.vertices,
            occlusion: draw.occlusion.unwrap_or(0.0) as f32,
            density: draw.density,
            controls: draw.control_points || draw.control_polygon,
            // A window has nothing behind it.
            background: if alpha == 0 { Color::WHITE } else { Color::rgb(red, green, blue) },
            scale_factor: draw.scale_factor.unwrap_or(1.0) as f32,
            ..Self::default()
        };
        settings.with_quality(quality.in_pixels())
    }

    pub fn with_quality(self, quality: Quality) -> Self {
        match quality {
            Quality::Segments(segments) => Self { segments, fixed: true, ..self },
            Quality::Tolerance(tolerance) => Self { tolerance, fixed: false, ..self },
            _ => self,
        }
    }

    pub fn quality(&self) -> Quality {
        if self.fixed { Quality::Segments(self.segments) } else { Quality::Tolerance(self.tolerance) }
    }

    pub fn options(&self) -> DrawOptions {
        DrawOptions::default()
            .with_quality(self.quality())
            .with_background(self.background)
            .with_shading(self.shading)
            .with_lines(if self.native_lines { Lines::Native } else { Lines::Smooth })
            .with_raster(self.raster)
            .with_vertex_marks(self.vertices)
            .with_occlusion(self.occlusion)
            .with_density(self.density)
    }

    /// Whether the picture differs from the one that the CPU draws.
    pub fn needs_triangles(&self) -> bool {
        self.native_lines || self.raster == Raster::Triangles
    }

    /// The flags of `render` for all that is not its default.
    pub fn flags(&self, scale_factor: f32) -> String {
        let flags = [
            (self.fixed, format!(" --segments {}", self.segments)),
            (!self.fixed && self.quality() != Quality::default(), format!(" --tolerance {}", self.tolerance)),
            (self.background != Color::WHITE, format!(" --background '{}'", self.background)),
            (scale_factor != 1.0, format!(" --scale-factor {scale_factor}")),
            (self.shading != Shading::Flat, format!(" --shading {}", self.shading)),
            (self.native_lines, " --native-lines".into()),
            (self.raster == Raster::Triangles, " --raster triangles".into()),
            (self.vertices, " --vertices".into()),
            (self.occlusion > 0.0, format!(" --occlusion {}", self.occlusion)),
            (self.density.is_some(), format!(" --density {}", self.density.unwrap_or_default())),
            (self.controls, " --control-points --control-polygon".into()),
        ];
        flags.into_iter().filter_map(|(needed, flag)| needed.then_some(flag)).collect()
    }
}
