//! The colour bar that goes with a picture's options.

use super::bar::Colorbar;
use crate::{Colormap, DrawOptions, Error, Scene, Viewport};

impl Colorbar {
    /// The bar for a scene that these options [colour by a value](DrawOptions::with_color_by). `None` if they
    /// do not, as with a density, or if the value is missing everywhere.
    pub fn of(scene: &Scene, options: &DrawOptions) -> Result<Option<Self>, Error> {
        let Some(name) = options.values.color_by.as_ref().filter(|_| options.density.is_none()) else {
            return Ok(None);
        };
        let range = scene.value_range(name)?.map(|own| options.color_range.unwrap_or(own));
        range.map(|range| Self::new(options.colormap.clone(), name, range)).transpose()
    }

    /// The [`insets`](Self::insets) of the bar that these options [ask for](DrawOptions::with_colorbar), if any.
    pub fn room(scene: &Scene, options: &DrawOptions, viewport: impl Into<Viewport>) -> Result<[f64; 4], Error> {
        let bar: Option<Self> = match (options.colorbar, options.density) {
            (false, _) => None,
            // Its numbers are known only once the picture is drawn.
            (true, Some(_)) => Some(Self::new(Colormap::default(), "density", [0.0, 1e4])?),
            (true, None) => Self::of(scene, options)?,
        };
        Ok(bar.map_or([0.0; 4], |bar| bar.insets(viewport)))
    }
}
