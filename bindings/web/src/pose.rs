//! Where a view's camera stands, as its options and its user have it.

use splinecast::{Camera, Navigator, Viewport, picture::Figure};

use crate::error::Result;

#[derive(Clone, Copy, Default)]
pub enum Pose {
    /// The options will place the camera when it is next needed.
    #[default]
    Due,
    Placed(Camera),
    /// The content will be fitted from this direction when the camera is next needed.
    FitDue(Navigator),
    Fitted(Navigator),
    Moved(Navigator),
}

impl Pose {
    /// Has the content fitted again, unless the camera has been moved since it last was.
    pub fn refit(&mut self) {
        match *self {
            Self::Placed(_) => *self = Self::Due,
            Self::Fitted(navigator) => *self = Self::FitDue(navigator),
            _ => {}
        }
    }

    /// There is none while the options place the camera.
    pub fn navigator(&mut self) -> Option<&mut Navigator> {
        match self {
            Self::Due | Self::Placed(_) => None,
            Self::FitDue(navigator) | Self::Fitted(navigator) | Self::Moved(navigator) => Some(navigator),
        }
    }

    pub fn camera(&mut self, figure: &Figure, viewport: Viewport) -> Result<Camera> {
        match *self {
            Self::Due => {
                let camera = figure.cameras(viewport)?[0];
                *self = Self::Placed(camera);
                Ok(camera)
            }
            Self::FitDue(mut navigator) => {
                navigator.fit(&figure.framed_scene()?, figure.framing(viewport)?, viewport)?;
                *self = Self::Fitted(navigator);
                Ok(navigator.camera(viewport))
            }
            Self::Placed(camera) => Ok(camera),
            Self::Fitted(navigator) | Self::Moved(navigator) => Ok(navigator.camera(viewport)),
        }
    }
}
