//! Which way is up in a scene, and which is its front.

/// Which way is up in 3D content, and where its front faces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Orientation {
    /// y is up, and the front faces +z.
    #[default]
    YUp,
    /// z is up, and the front faces -y, as in drawings and on maps.
    ZUp,
    /// z is up, and the face looks along +y, as in tractograms: right, anterior, superior.
    Anatomical,
}

impl Orientation {
    /// The direction that points up.
    pub fn up(self) -> [f64; 3] {
        match self {
            Self::YUp => [0.0, 1.0, 0.0],
            Self::ZUp | Self::Anatomical => [0.0, 0.0, 1.0],
        }
    }
}
