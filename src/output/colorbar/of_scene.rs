//! The colour bar that goes with a picture's options.

use super::bar::Colorbar;
use crate::{DrawOptions, Error, Scene, Viewport};

impl Colorbar {
    /// The bar for a scene that these options [colour by a value](DrawOptions::with_color_by). `None` if they
    /// do not, as with a density, or if the value is missing everywhere.
    pub fn of(scene: &Scene, options: &DrawOptions) -> Result<Option<Self>, Error> {
        let Some(name) = options.values.color_by.as_ref().filter(|_| options.density.is_none()) else {
            return Ok(None);
        };
        let range = scene.value_range(name)?.map(|own| options.color_range.unwrap_or(own));
        let Some(range) = range else { return Ok(None) };
        let bar = Self::new(options.colormap.clone(), name, range)?;
        #[cfg(feature = "io")]
        let bar = scene.dates(name).into_iter().fold(bar, Self::with_dates);
        Ok(Some(bar))
    }
}

impl DrawOptions {
    /// The room that a colour bar and widths by value need at each edge, for
    /// [`Framing::with_insets`](crate::Framing::with_insets).
    pub fn insets(&self, scene: &Scene, viewport: impl Into<Viewport>) -> Result<[f64; 4], Error> {
        let viewport: Viewport = viewport.into();
        let bar: [f64; 4] = match (self.colorbar, self.density) {
            (false, _) => [0.0; 4],
            (true, Some(_)) => Colorbar::density_insets(viewport),
            (true, None) => Colorbar::of(scene, self)?.map_or([0.0; 4], |bar| bar.insets(viewport)),
        };
        // Very wide strokes may leave the picture, rather than shrink the curves to nothing.
        let most = f64::from(viewport.size[0].min(viewport.size[1])) / 4.0;
        let reach = f64::from(self.values.widest() * viewport.scale_factor / 2.0).min(most);
        Ok(bar.map(|inset| inset + reach))
    }
}
