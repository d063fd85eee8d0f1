//! How finely and how to draw.

use std::sync::{Arc, atomic::AtomicBool};

use super::{colormap::Colormap, interrupt::Interrupt, progress::Progress, value_options::ValueOptions};
use crate::{
    Color, Error,
    scene::{
        error::{at_most, require},
        names::names,
    },
};

/// How finely curves are tessellated. The default is a tolerance of 0.25.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Quality {
    /// The greatest distance from the curve to its polyline: in pixels under a camera, otherwise
    /// in world units.
    Tolerance(f64),
    /// Equal parameter steps per span. A span of degree 1 stays one segment.
    Segments(u32),
}

impl Default for Quality {
    fn default() -> Self {
        Self::Tolerance(0.25)
    }
}

impl Quality {
    /// The most equal steps per span.
    pub const MAX_SEGMENTS: u32 = 65_536;

    pub(crate) fn validate(self) -> Result<(), Error> {
        match self {
            Self::Tolerance(distance) => {
                require(distance > 0.0 && distance.is_finite(), "the tolerance", distance, "positive and finite")
            }
            Self::Segments(count) => {
                require(count > 0, "the number of segments", count, "at least 1")?;
                at_most(Self::MAX_SEGMENTS.into(), "segments per span", count.into())
            }
        }
    }
}

/// The kind of line that is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lines {
    /// Anti-aliased strokes in every style.
    #[default]
    Smooth,
    /// The driver's own lines: one pixel wide, solid and not anti-aliased.
    Native,
}

/// How the GPU turns smooth lines into pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Raster {
    /// Tiles. A host's frame gets triangles where they are both right and faster: in a flat view of a few plain,
    /// opaque strokes.
    #[default]
    Auto,
    /// Compute shaders sort the segments of each tile by depth, and composite them in f32.
    Tiles,
    /// The driver blends a triangle for each segment, in scene order and in the target's precision. A scene
    /// with any stroke that is not plain takes tiles all the same.
    Triangles,
}

/// How strokes are lit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// Not at all.
    #[default]
    Flat,
    /// As round tubes, which cut through each other in depth too.
    Tubes,
    /// With highlights along the strands.
    Hair,
}

/// How the sum of ink in each pixel finds its place in the colour map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Density {
    /// In proportion.
    #[default]
    Linear,
    /// By its logarithm.
    Log,
    /// By its rank, so that each colour gets an equal share of the inked area.
    Equalized,
}

names! {
    Raster { Auto = "auto", Tiles = "tiles", Triangles = "triangles" }
    Shading { Flat = "flat", Tubes = "tubes", Hair = "hair" }
    Density { Linear = "linear", Log = "log", Equalized = "equalized" | "equalised" }
}

/// Settings that hold for a whole picture.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct DrawOptions {
    pub(crate) quality: Quality,
    pub(crate) lines: Lines,
    pub(crate) raster: Raster,
    pub(crate) shading: Shading,
    pub(crate) light: [f64; 3],
    pub(crate) values: ValueOptions,
    pub(crate) colormap: Colormap,
    pub(crate) color_range: Option<[f64; 2]>,
    pub(crate) colorbar: bool,
    pub(crate) background: Color,
    pub(crate) vertex_marks: bool,
    pub(crate) density: Option<Density>,
    pub(crate) occlusion: f32,
    pub(crate) depth_bias: f32,
    pub(crate) vertex_budget: u64,
    pub(crate) interrupt: Interrupt,
    /// Whether the scene is made for this one picture, so that no tree of it would serve again.
    pub(crate) is_one_off: bool,
    /// For each pixel of a headless picture in depth, the nearness behind which a surface hides the curves.
    pub(crate) floor: Option<Arc<Vec<f32>>>,
    /// The colour that shows on what will lie behind the picture, if that is not its background.
    pub(crate) ink: Option<Color>,
    /// The share of a scene's curves that a preview has, by which its density's bar gives the whole's numbers.
    pub(crate) share: f64,
    pub(crate) progress: Progress,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            quality: Quality::default(),
            lines: Lines::Smooth,
            raster: Raster::Auto,
            shading: Shading::Flat,
            light: [-0.4, 0.55, 0.73],
            values: ValueOptions::default(),
            colormap: Colormap::default(),
            color_range: None,
            colorbar: false,
            background: Color::WHITE,
            vertex_marks: false,
            density: None,
            occlusion: 0.0,
            depth_bias: 0.0,
            vertex_budget: 32_000_000,
            interrupt: Interrupt::default(),
            is_one_off: false,
            floor: None,
            ink: None,
            share: 1.0,
            progress: Progress::default(),
        }
    }
}

impl DrawOptions {
    /// Sets the tolerance in physical pixels, or a fixed number of segments.
    pub fn with_quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Sets the kind of line.
    pub fn with_lines(self, lines: Lines) -> Self {
        Self { lines, ..self }
    }

    /// Sets how the GPU draws smooth lines. The CPU always uses tiles.
    pub fn with_raster(self, raster: Raster) -> Self {
        Self { raster, ..self }
    }

    /// Sets how strokes are lit.
    pub fn with_shading(self, shading: Shading) -> Self {
        Self { shading, ..self }
    }

    /// Sets the direction towards the light, which turns with the camera: right, up and towards the
    /// eye. By default it is above the viewer's left shoulder.
    pub fn with_light(self, direction: [f64; 3]) -> Self {
        Self { light: direction, ..self }
    }

    /// Colours the curves by a [value](crate::Curve::with_values), or else by `x`, `y`, `z` or `length`.
    /// Where it is missing, a curve keeps its own colour, or is grey if it has none.
    pub fn with_color_by(mut self, name: &str) -> Self {
        self.values.color_by = Some(name.into());
        self
    }

    /// Sets the widths by a value, from `least` pixels at its least to `greatest` at its greatest.
    /// Where it is missing, a curve keeps its own width.
    pub fn with_width_by(mut self, name: &str, least: f32, greatest: f32) -> Self {
        self.values.width_by = Some((name.into(), [least, greatest]));
        self
    }

    /// Adds a cut that keeps only the stretches where a value is from `low` to `high`, which may be
    /// infinite. Up to six names can have such cuts.
    pub fn with_keep(mut self, name: &str, low: f64, high: f64) -> Self {
        self.values.keeps.push((name.into(), [low, high]));
        self
    }

    /// Adds one of up to six planes `[a, b, c, d]`, which keeps only what has ax + by + cz + d ≥ 0.
    pub fn with_clip(mut self, plane: [f64; 4]) -> Self {
        self.values.planes.push(plane);
        self
    }

    /// Sets the map through which numbers become colours, viridis by default.
    pub fn with_colormap(self, colormap: Colormap) -> Self {
        Self { colormap, ..self }
    }

    /// Sets the numbers at the start and the end of the colour map. Those outside are clamped.
    /// By default they are the least and the greatest.
    pub fn with_color_range(self, low: f64, high: f64) -> Self {
        Self { color_range: Some([low, high]), ..self }
    }

    /// Sets whether a headless picture shows the colour map at its right, with its name and numbers.
    #[cfg(feature = "raster")]
    pub fn with_colorbar(self, colorbar: bool) -> Self {
        Self { colorbar, ..self }
    }

    /// Sets how much what lies deep among other strokes is darkened, from 0, the default, to 1. It does
    /// nothing in a flat view.
    pub fn with_occlusion(self, strength: f32) -> Self {
        Self { occlusion: strength, ..self }
    }

    /// Shows each pixel's sum of coverage times opacity through the colour map, in place of the strokes'
    /// colours, their lighting and occlusion.
    pub fn with_density(self, density: impl Into<Option<Density>>) -> Self {
        Self { density: density.into(), ..self }
    }

    /// Sets the colour behind the curves, white by default. Strokes without a colour contrast
    /// with it. A headless picture is filled with it; a host clears its own pass.
    pub fn with_background(self, background: impl Into<Color>) -> Self {
        Self { background: background.into(), ..self }
    }

    /// Sets whether each vertex of the tessellation gets a small cross.
    pub fn with_vertex_marks(self, vertex_marks: bool) -> Self {
        Self { vertex_marks, ..self }
    }

    /// Sets how far strokes move towards the eye for the depth test, in pixel widths at their
    /// own depth. About the stroke's width keeps edges in front of the surfaces that they lie on.
    pub fn with_depth_bias(self, pixels: f32) -> Self {
        Self { depth_bias: pixels, ..self }
    }

    /// Sets the most vertices that a view draws, 32 million by default. Past it, a host's view
    /// coarsens evenly and reports the tolerance reached; headless calls work in batches.
    pub fn with_vertex_budget(self, vertices: u64) -> Self {
        Self { vertex_budget: vertices, ..self }
    }

    /// Sets a flag with which another thread can stop a [`Headless`](crate::Headless) picture or
    /// tessellation. Soon after it is set, the call fails with [`Error::Interrupted`].
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Interrupt(Some(flag)), ..self }
    }

    /// Sets a function that hears now and then, on any thread, what share of a large picture the CPU has drawn.
    pub fn with_progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Progress(Some(Arc::new(report))), ..self }
    }

    /// The colour of a stroke that has none of its own, and gets none from a value.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) fn automatic_color(&self) -> Color {
        if self.values.color_by.is_some() { Color::MISSING } else { self.ink() }
    }

    /// The colour that shows on the background.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) fn ink(&self) -> Color {
        self.ink.unwrap_or(self.background.contrasting())
    }

    /// Whether they call for more than triangles and native lines can show.
    pub(crate) fn needs_tiles(&self) -> bool {
        self.shading != Shading::Flat || self.density.is_some() || self.occlusion > 0.0 || self.values.is_used()
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.quality.validate()?;
        self.values.validate()?;
        let light = glam::DVec3::from(self.light).length();
        require(light > 0.0 && light.is_finite(), "the length of the light's direction", light, "positive and finite")?;
        if let Some([low, high]) = self.color_range {
            let extent = high - low;
            require(extent != 0.0 && extent.is_finite(), "the extent of the colour range", extent, "finite and not 0")?;
        }
        if self.needs_tiles() && (self.raster == Raster::Triangles || self.lines == Lines::Native) {
            return Err(Error::NeedsTiles);
        }
        require((0.0..=1.0).contains(&self.occlusion), "the strength of occlusion", self.occlusion, "from 0 to 1")?;
        require(self.depth_bias.is_finite(), "the depth bias", self.depth_bias, "finite")?;
        require(self.vertex_budget > 0, "the vertex budget", 0, "at least 1")
    }
}
