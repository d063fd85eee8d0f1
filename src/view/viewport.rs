//! Where in a target to draw.

use crate::{
    Error,
    scene::error::{at_most, require},
};

/// The rectangle of a target that is drawn into, in physical pixels. `[width, height]` converts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Viewport {
    pub(crate) offset: [i32; 2],
    pub(crate) size: [u32; 2],
    pub(crate) scale_factor: f32,
}

impl Viewport {
    /// The most pixels along one side.
    pub const MAX_SIZE: u32 = 32_768;

    /// A viewport at the target's top left corner.
    pub fn new(size: [u32; 2]) -> Self {
        Self { offset: [0, 0], size, scale_factor: 1.0 }
    }

    /// Sets where its top left corner lies in the target.
    pub fn with_offset(self, offset: [i32; 2]) -> Self {
        Self { offset, ..self }
    }

    /// Sets the display's physical pixels per logical pixel. It scales strokes in pixel units.
    pub fn with_scale_factor(self, scale_factor: f32) -> Self {
        Self { scale_factor, ..self }
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        for side in self.size {
            require(side > 0, "a side of the picture's size", side, "at least 1 pixel")?;
            at_most(Self::MAX_SIZE.into(), "pixels along a side of the picture's size", side.into())?;
        }
        require((0.01..=100.0).contains(&self.scale_factor), "the scale factor", self.scale_factor, "from 0.01 to 100")
    }
}

impl From<[u32; 2]> for Viewport {
    fn from(size: [u32; 2]) -> Self {
        Self::new(size)
    }
}
