//! What the picture looks like.

use splinecast::{
    Color, Density, DrawOptions, Lines, Paint, Raster, Scene, Shading, StyleOverrides, Viewport, io::Document,
};

use super::{mapping::MappingFlags, values};
use crate::report::Usage;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Style")]
pub struct StyleFlags {
    /// One colour for all curves: #rrggbb, #rrggbbaa, a CSS name, or `direction`
    #[arg(long, value_parser = paint)]
    color: Option<Paint<'static>>,
    /// One width for all curves
    #[arg(long, value_name = "PX", value_parser = values::not_negative)]
    width: Option<f64>,
    /// One opacity for all curves, from 0 to 1
    #[arg(long, value_name = "SHARE", value_parser = values::share)]
    opacity: Option<f64>,
}

fn paint(text: &str) -> Result<Paint<'static>, splinecast::io::FileError> {
    if text == "direction" { Ok(Paint::Direction) } else { text.parse().map(Paint::Solid) }
}

impl StyleFlags {
    /// Overrides the file's styles.
    pub fn apply(&self, document: &mut Document) {
        let mut overrides = self.color.into_iter().fold(StyleOverrides::default(), StyleOverrides::with_paint);
        if let Some(width) = self.width {
            overrides = overrides.with_width(width as f32);
        }
        if let Some(opacity) = self.opacity {
            overrides = overrides.with_opacity(opacity as f32);
        }
        document.restyle(&overrides);
    }
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Style")]
pub struct DrawFlags {
    /// The colour behind the curves, which can be `transparent` [default: white]
    #[arg(long, value_name = "COLOR")]
    pub background: Option<Color>,
    /// How strokes are lit: flat, tubes or hair [default: flat]
    #[arg(long, value_name = "KIND")]
    pub shading: Option<Shading>,
    /// Draw the driver's own lines: one pixel wide, without anti-aliasing
    #[arg(long)]
    pub native_lines: bool,
    /// How the GPU draws: auto, tiles or triangles [default: auto]
    #[arg(long)]
    pub raster: Option<Raster>,
    /// Darken what lies deep among other strokes, from 0 to 1 [default: 0]
    #[arg(long, value_name = "STRENGTH", value_parser = values::share)]
    pub occlusion: Option<f64>,
    /// Show the sum of ink in each pixel through the colour map: linear, log or equalized
    #[arg(long, value_name = "SCALE")]
    pub density: Option<Density>,
    /// Put a cross on each control point
    #[arg(long)]
    pub control_points: bool,
    /// Draw the lines between the control points
    #[arg(long)]
    pub control_polygon: bool,
    /// Put a small cross on each vertex of the tessellation
    #[arg(long)]
    pub vertices: bool,
    /// Multiply all lengths in pixels, as on a dense display [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = values::positive)]
    pub scale_factor: Option<f64>,
    #[command(flatten)]
    pub mapping: MappingFlags,
}

impl DrawFlags {
    pub fn background(&self) -> Color {
        self.background.unwrap_or(Color::WHITE)
    }

    pub fn options(&self) -> DrawOptions {
        (self.mapping.options())
            .with_background(self.background())
            .with_shading(self.shading.unwrap_or_default())
            .with_lines(if self.native_lines { Lines::Native } else { Lines::Smooth })
            .with_raster(self.raster.unwrap_or_default())
            .with_vertex_marks(self.vertices)
            .with_occlusion(self.occlusion.unwrap_or(0.0) as f32)
            .with_density(self.density)
    }

    /// Refuses what no scene could be drawn with.
    pub fn check(&self) -> Result<(), Usage> {
        let MappingFlags { color_by, colormap, color_range, colorbar, .. } = &self.mapping;
        let given =
            [("--colorbar", *colorbar), ("--colormap", colormap.is_some()), ("--color-range", color_range.is_some())];
        for (flag, _) in
            given.into_iter().filter(|&(_, is_given)| is_given && color_by.is_none() && self.density.is_none())
        {
            log::warn!("{flag} has nothing to show without --color-by or --density");
        }
        Scene::new().value_notices(&self.options()).map(drop).map_err(|error| Usage(error.to_string()))
    }

    pub fn scaled(&self, viewport: Viewport) -> Viewport {
        viewport.with_scale_factor(self.scale_factor.unwrap_or(1.0) as f32)
    }
}
