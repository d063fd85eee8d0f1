//! What a demo is made of.

use splinecast::{Camera, LiveCurves, Scene, picture::Picture};

use super::{groom::Groom, palette};

/// The choices that the hair leaves open.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub strands: u32,
    /// Whether the strands are live curves, for a shader to move.
    pub animated: bool,
}

/// A demo's scene, and how to present it.
pub struct Exhibit {
    pub scene: Scene,
    /// For a picture of this size. Without one, the scene is framed.
    pub camera: Option<fn([u32; 2]) -> Camera>,
    pub picture: Picture,
    pub units: Option<&'static str>,
    pub signs: Vec<Sign>,
    pub hair: Option<(Groom, LiveCurves)>,
}

impl Exhibit {
    pub(super) fn of(scene: Scene) -> Self {
        let mut picture = Picture::default();
        picture.look.background = Some(palette::NIGHT);
        Self { scene, camera: None, picture, units: None, signs: Vec::new(), hair: None }
    }
}

/// Words beside something round, which show while it has a readable size.
pub struct Sign {
    pub centre: [f64; 2],
    pub radius: f64,
    pub text: &'static str,
}
