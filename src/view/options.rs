//! How finely and how to draw.

use crate::{
    Color, Error,
    scene::error::{at_most, require},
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

/// Settings that hold for a whole picture.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct DrawOptions {
    pub(crate) quality: Quality,
    pub(crate) lines: Lines,
    pub(crate) background: Color,
    pub(crate) vertex_marks: bool,
    pub(crate) depth_bias: f32,
    pub(crate) vertex_budget: u64,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            quality: Quality::default(),
            lines: Lines::Smooth,
            background: Color::WHITE,
            vertex_marks: false,
            depth_bias: 0.0,
            vertex_budget: 32_000_000,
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

    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.quality.validate()?;
        require(self.depth_bias.is_finite(), "the depth bias", self.depth_bias, "finite")?;
        require(self.vertex_budget > 0, "the vertex budget", 0, "at least 1")
    }
}
