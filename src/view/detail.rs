//! What to tessellate for.

use crate::{Camera, Quality, Viewport};

/// How finely to tessellate, and for which view if any.
///
/// A [`Quality`] converts into it, with its tolerance in world units. [`Quality::in_view`] makes
/// one whose tolerance is in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detail {
    pub(crate) quality: Quality,
    pub(crate) view: Option<(Camera, Viewport)>,
}

impl From<Quality> for Detail {
    fn from(quality: Quality) -> Self {
        Self { quality, view: None }
    }
}

impl Quality {
    /// This quality under a camera: a tolerance is in pixels, and what lies outside the picture
    /// may be coarse or missing.
    pub fn in_view(self, camera: &Camera, viewport: impl Into<Viewport>) -> Detail {
        Detail { quality: self, view: Some((*camera, viewport.into())) }
    }
}
