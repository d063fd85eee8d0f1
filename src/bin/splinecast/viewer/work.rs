//! What the user works on: the curves, and how they are shown.

use splinecast::{
    Color,
    picture::{Picture, ValueOptions},
};

use super::{content::Content, sieve::Sieve, watch::Watch};

#[derive(Default)]
pub struct Work {
    pub content: Content,
    pub watch: Watch,
    /// Its camera options only say how the content is framed. The stage has the camera itself.
    pub picture: Picture,
    pub sieve: Sieve,
}

impl Work {
    pub fn background(&self) -> Color {
        self.picture.look.background()
    }

    pub fn is_dark(&self) -> bool {
        let [red, green, blue, _] = self.background().to_array().map(u32::from);
        3 * red + 6 * green + blue < 1280
    }

    /// Turns off all that names a value, which other curves may lack.
    pub fn forget_values(&mut self) {
        let colormap = self.picture.values.colormap.take();
        self.picture.values = ValueOptions { colormap, ..ValueOptions::default() };
    }
}
