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
}

impl DrawOptions {
    /// The room that a colour bar and widths by value need at each edge, for
    /// [`Framing::with_insets`](crate::Framing::with_insets).
    pub fn insets(&self, scene: &Scene, viewport: impl Into<Viewport>) -> Result<[f64; 4], Error> {
        let viewport: Viewport = viewport.into();
        let bar: Option<Colorbar> = match (self.colorbar, self.density) {
            (false, _) => None,
            // Its numbers are known only once the picture is drawn.
            (true, Some(_)) => Some(Colorbar::new(Colormap::default(), "density", [0.0, 1e4])?),
            (true, None) => Colorbar::of(scene, self)?,
        };
        // Very wide strokes may leave the picture, rather than shrink the curves to nothing.
        let most = f64::from(viewport.size[0].min(viewport.size[1])) / 4.0;
        let reach = f64::from(self.values.widest() * viewport.scale_factor / 2.0).min(most);
        Ok(bar.map_or([0.0; 4], |bar| bar.insets(viewport)).map(|inset| inset + reach))
    }
}
