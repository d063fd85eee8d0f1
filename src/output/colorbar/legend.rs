//! The colour bar that goes with a picture coloured by value.

use super::bar::Colorbar;
use crate::{DrawOptions, Error, Scene, stroke::quantities::Quantities, view::ValueOptions};

impl Colorbar {
    /// The bar for a scene that these options [colour by a value](DrawOptions::with_color_by). `None` if they
    /// do not, as with a density, or if the value is missing everywhere.
    pub fn of(scene: &Scene, options: &DrawOptions) -> Result<Option<Self>, Error> {
        let Some(name) = options.values.color_by.as_ref().filter(|_| options.density.is_none()) else {
            return Ok(None);
        };
        let found = Quantities::find(scene, &ValueOptions { color_by: Some(name.clone()), ..ValueOptions::default() })?;
        let range = found.all[0].range.map(|own| options.color_range.unwrap_or(own));
        range.map(|range| Self::new(options.colormap.clone(), name, range)).transpose()
    }
}
