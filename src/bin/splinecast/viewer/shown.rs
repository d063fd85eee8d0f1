//! The scene as it is drawn, and its values.

use rayon::prelude::*;
use splinecast::{Colorbar, Curve, CurveId, Error, Scene, Viewport};

use super::{
    content::Content,
    state::{Ball, ShownKey, Viewer},
};
use crate::flags::FILE;

impl Viewer {
    pub fn shown_key(&self) -> ShownKey {
        (self.content.revision().scene, self.balls.clone(), self.mapping.uses(FILE))
    }

    /// The content without the curves that miss a ball, and with the value `file` if that is in use.
    pub fn shown(&mut self) -> Scene {
        let key = self.shown_key();
        let shown = self.caches.shown.get(key.clone(), || derived(&self.content, &key.1, key.2)).clone();
        self.check(shown).unwrap_or_default()
    }

    /// The same, with the hair where it is now.
    pub fn still(&mut self) -> Result<Scene, Error> {
        match self.content.playing() {
            Some(hair) => hair.groom.still(hair.phase),
            None => Ok(self.shown()),
        }
    }

    /// All that can colour, widen or cut the curves.
    pub fn value_names(&mut self) -> Vec<String> {
        let names = self.caches.names.get(self.content.revision().roster, || {
            let stored = self.content.scene().value_ranges();
            let others = Scene::BUILT_IN_VALUES.into_iter().chain([FILE]).filter(|name| !stored.contains_key(name));
            stored.keys().copied().chain(others).map(Into::into).collect()
        });
        names.clone()
    }

    /// The least and the greatest number of a value, for sliders. It does not follow small edits.
    pub fn value_range(&mut self, name: &str) -> [f64; 2] {
        let content = &self.content;
        let known = self.caches.ranges.get(content.revision().roster, Default::default);
        let files = (name == FILE).then(|| [0.0, content.sources().len().saturating_sub(1) as f64]);
        known.entry(name.into()).or_insert_with(|| range_of(content.scene(), name).or(files)).unwrap_or([0.0, 1.0])
    }

    /// That of a density or a value, if one is asked for.
    pub fn colorbar(&mut self) -> Option<Colorbar> {
        if self.settings.density.is_some() {
            return self.canvas.view()?.density_colorbar();
        }
        let (scene, options) = (self.mapping.colorbar.then(|| self.shown())?, self.options());
        // Drawing reports what is wrong with the options.
        self.caches.colorbar.get((self.shown_key(), options.clone()), || Colorbar::of(&scene, &options).ok()?).clone()
    }

    /// The room that framing leaves for the colour bar and for widths by value.
    pub fn insets(&mut self, viewport: Viewport) -> Result<[f64; 4], Error> {
        self.options().insets(&self.shown(), viewport)
    }
}

fn derived(content: &Content, balls: &[Ball], numbers_files: bool) -> Result<Scene, Error> {
    let mut scene = content.scene().clone();
    if content.playing().is_some() {
        return Ok(scene);
    }
    if !balls.is_empty() {
        let curves: Vec<(CurveId, &Curve)> = content.scene().iter().map(|(id, curve, _)| (id, curve)).collect();
        let misses = |curve: &Curve| balls.iter().any(|&[x, y, z, radius]| !curve.passes_through([x, y, z], radius));
        let missing: Vec<CurveId> = curves.par_iter().filter(|(_, curve)| misses(curve)).map(|&(id, _)| id).collect();
        missing.into_iter().try_for_each(|id| scene.remove(id).map(drop))?;
    }
    if numbers_files && scene.value_range(FILE).is_err() {
        for (number, source) in (0u32..).zip(content.sources()) {
            let ids: Vec<CurveId> = source.ids.iter().copied().filter(|&id| scene.curve(id).is_ok()).collect();
            if !ids.is_empty() {
                scene.set_values(&ids, FILE, &vec![number; ids.len()])?;
            }
        }
    }
    Ok(scene)
}

/// `None` unless some curve has the value.
pub fn range_of(scene: &Scene, name: &str) -> Option<[f64; 2]> {
    scene.value_range(name).ok()?
}
