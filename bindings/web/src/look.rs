//! The options of `splinecast render` that say what the picture looks like.

use splinecast::{Color, Colorbar, Density, DrawOptions, Lines, Quality, Scene, StyleOverrides};

use crate::{
    js::{Fields, Result, Set, refuse},
    style,
};

/// What is changed in the curves, or added to them, before they are drawn.
#[derive(Clone, Default, PartialEq)]
pub struct Dressing {
    pub overrides: StyleOverrides,
    pub control_points: bool,
    pub control_polygon: bool,
}

/// What a value does to the picture.
#[derive(Clone, Copy)]
enum Effect {
    Color,
    Width([f64; 2]),
    Keep([f64; 2]),
}

pub struct Look {
    pub dressing: Dressing,
    pub background: Color,
    pub scale_factor: f32,
    pub is_density: bool,
    colorbar: bool,
    is_clipped: bool,
    /// Without the effects.
    plain: DrawOptions,
    effects: Vec<(String, Effect)>,
}

impl Look {
    pub fn read(fields: &mut Fields) -> Result<Self> {
        let overrides = StyleOverrides::default()
            .set(style::painted(fields)?, |overrides, stroke| overrides.with_paint(stroke.paint()))
            .set(fields.take("width")?, StyleOverrides::with_width)
            .set(fields.take("opacity")?, StyleOverrides::with_opacity);
        let (control_points, control_polygon) = (fields.flag("controlPoints")?, fields.flag("controlPolygon")?);
        let background: Color = fields.parse("background")?.unwrap_or(Color::WHITE);
        let (density, colorbar): (Option<Density>, bool) = (fields.parse("density")?, fields.flag("colorbar")?);
        let planes: Vec<[f64; 4]> = fields.take("clip")?.unwrap_or_default();
        let is_clipped = !planes.is_empty();
        let plain = (planes.into_iter().fold(DrawOptions::default(), DrawOptions::with_clip))
            .with_background(background)
            .with_density(density)
            .with_colorbar(colorbar)
            .set(quality(fields)?, DrawOptions::with_quality)
            .set(fields.parse("shading")?, DrawOptions::with_shading)
            .set(fields.take("occlusion")?, DrawOptions::with_occlusion)
            .set(fields.parse("raster")?, DrawOptions::with_raster)
            .with_lines(if fields.flag("nativeLines")? { Lines::Native } else { Lines::Smooth })
            .with_vertex_marks(fields.flag("vertices")?)
            .set(fields.parse("colormap")?, DrawOptions::with_colormap)
            .set(fields.take("colorRange")?, |options, [low, high]: [f64; 2]| options.with_color_range(low, high));

        let mut effects: Vec<(String, Effect)> = Vec::new();
        let widths: [f64; 2] = fields.take("widthRange")?.unwrap_or([1.0, 8.0]);
        effects.extend(fields.take("colorBy")?.map(|name| (name, Effect::Color)));
        effects.extend(fields.take("widthBy")?.map(|name| (name, Effect::Width(widths))));
        effects.extend(fields.named("keep")?.into_iter().map(|(name, range)| (name, Effect::Keep(range))));

        let scale_factor: f32 = fields.take("scaleFactor")?.unwrap_or(1.0);
        if !(0.1..=10.0).contains(&scale_factor) {
            return refuse(format!("scaleFactor is {scale_factor}, but must be from 0.1 to 10"));
        }
        let (dressing, is_density) = (Dressing { overrides, control_points, control_polygon }, density.is_some());
        let look = Self { dressing, background, scale_factor, is_density, colorbar, is_clipped, plain, effects };
        Scene::new().value_notices(&look.with_effects(|_| true))?;
        Ok(look)
    }

    /// Refuses a name that the curves lack, unless it is left over from earlier curves.
    pub fn check_names(&self, scene: &Scene, earlier: &Self) -> Result<()> {
        for name in self.names().filter(|&name| !earlier.names().any(|old| old == name) && !has(scene, name)) {
            scene.value_notices(&DrawOptions::default().with_color_by(name))?;
        }
        Ok(())
    }

    /// The options for this scene. A value that it lacks has no effect.
    pub fn options(&self, scene: &Scene) -> DrawOptions {
        self.with_effects(|name| has(scene, name))
    }

    pub fn goes_by_value(&self) -> bool {
        self.is_density || self.is_clipped || !self.effects.is_empty()
    }

    pub fn notices(&self, scene: &Scene) -> Result<Vec<String>> {
        let lacking = self.names().filter(|name| !scene.is_empty() && !has(scene, name));
        let lacking = lacking.map(|name| format!("the curves have no value {name:?}, so it has no effect"));
        Ok(lacking.chain(scene.value_notices(&self.options(scene))?).collect())
    }

    /// The bar of a value. A density's is known only once the picture is drawn.
    pub fn colorbar(&self, scene: &Scene) -> Result<Option<Colorbar>> {
        Ok(if self.colorbar { Colorbar::of(scene, &self.options(scene))? } else { None })
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.effects.iter().map(|(name, _)| name.as_str())
    }

    fn with_effects(&self, counts: impl Fn(&str) -> bool) -> DrawOptions {
        let effects = self.effects.iter().filter(|(name, _)| counts(name));
        effects.fold(self.plain.clone(), |options, (name, effect)| match *effect {
            Effect::Color => options.with_color_by(name),
            Effect::Width([least, greatest]) => options.with_width_by(name, least as f32, greatest as f32),
            Effect::Keep([low, high]) => options.with_keep(name, low, high),
        })
    }
}

pub fn quality(fields: &mut Fields) -> Result<Option<Quality>> {
    match (fields.take("tolerance")?, fields.take::<usize>("segments")?) {
        (Some(_), Some(_)) => refuse("give tolerance or segments, not both"),
        (tolerance, count) => {
            Ok(tolerance.map(Quality::Tolerance).or(count.map(|count| Quality::Segments(count as u32))))
        }
    }
}

fn has(scene: &Scene, name: &str) -> bool {
    Scene::BUILT_IN_VALUES.contains(&name) || scene.iter().any(|(_, curve, _)| curve.value_names().contains(&name))
}
