//! Laying out a colour bar, and painting it.

use std::{fmt, sync::Arc};

use glam::{IVec2, Vec2};

use super::{
    mask::Mask,
    text::{DIGIT_HEIGHT, Line},
    ticks::{self, Tick},
};
use crate::{
    Color, Colormap, Error, Viewport,
    output::{image::Image, resolve::premultiplied},
    scene::error::require,
};

/// The type's size is this share of the picture's shorter side, or at least `LEAST_EM` logical pixels.
const EM_SHARE: f32 = 1.0 / 40.0;
const LEAST_EM: f32 = 13.0;
/// In a narrow picture the type shrinks, until the whole takes this share of the width.
const WIDEST: f32 = 0.4;

// In ems.
const LONGEST_BAR: f32 = 26.0;
const BAR_WIDTH: f32 = 1.2;
const TICK_LENGTH: f32 = 0.3;
const TICK_SPACING: f32 = 2.6;
const GAP: f32 = 0.5;

/// Shows which colour stands for which value: an upright bar at a picture's right edge, with ticks
/// at round numbers and a name. It needs no GPU and no font on the system.
///
/// ```
/// use splinecast::{Color, Colorbar, Colormap, Curve, Framing, Headless, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// scene.add(Curve::polyline([[0.0, 0.0], [9.0, 1.0]])?, Stroke::default())?;
/// let (bar, size) = (Colorbar::new(Colormap::default(), "speed (m/s)", [0.0, 12.5])?, [640, 360]);
/// let camera = Framing::default().with_insets(bar.insets(size)).camera(&scene, size);
/// let mut image = Headless::cpu().render(&scene, &camera, size)?;
/// bar.draw(&mut image, 1.0, Color::WHITE);
/// # Ok::<(), splinecast::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Colorbar {
    map: Colormap,
    name: String,
    range: [f64; 2],
    scale: Option<Arc<dyn Fn(f64) -> f64 + Send + Sync>>,
    #[cfg(feature = "io")]
    dates: Option<crate::DateScale>,
}

/// In whole pixels, so that the lines are sharp.
struct Layout {
    em: f32,
    /// The thickness of lines.
    rule: i32,
    /// The corners of all that is painted, and of the colours.
    panel: [IVec2; 2],
    bar: [IVec2; 2],
    /// The top of each tick, and its number.
    labels: Vec<(i32, Line)>,
    label_x: i32,
    name: Line,
    name_baseline: i32,
}

impl Colorbar {
    /// `range` has the values at the map's start and its end, which must be finite.
    pub fn new(map: Colormap, name: &str, range: [f64; 2]) -> Result<Self, Error> {
        range.iter().try_for_each(|&end| require(end.is_finite(), "an end of the colour range", end, "finite"))?;
        Ok(Self {
            map,
            name: name.into(),
            range,
            scale: None,
            #[cfg(feature = "io")]
            dates: None,
        })
    }

    /// Gives all bars their TrueType or OpenType fonts, of which the first that has a letter draws it.
    ///
    /// On wasm32 none is built in, so that a page need download none before it shows a bar. Until the
    /// first call, which alone counts, bars have no text.
    #[cfg(target_arch = "wasm32")]
    pub fn set_fonts(files: &[&'static [u8]]) -> Result<(), Error> {
        let fonts: Vec<_> = files.iter().filter_map(|file| ab_glyph::FontRef::try_from_slice(file).ok()).collect();
        require(fonts.len() == files.len(), "the number of damaged fonts", (files.len() - fonts.len()) as f64, "0")?;
        super::text::FONTS.get_or_init(|| fonts);
        Ok(())
    }

    /// Places values unevenly, as on a logarithmic scale. `share_of` gives a value's place in the
    /// map, and rises from 0 to 1 over the range.
    pub fn with_scale(self, share_of: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self { scale: Some(Arc::new(share_of)), ..self }
    }

    #[cfg(feature = "io")]
    pub(crate) fn with_name(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// Shows its numbers as dates.
    #[cfg(feature = "io")]
    pub fn with_dates(self, dates: crate::DateScale) -> Self {
        Self { dates: Some(dates), ..self }
    }

    /// The room for a density's bar, whose numbers are known only once the picture is drawn.
    pub(crate) fn density_insets(viewport: Viewport) -> [f64; 4] {
        Self::new(Colormap::default(), "density", [0.0, 1e4]).map_or([0.0; 4], |bar| bar.insets(viewport))
    }

    /// The pixels that it takes at the left, top, right and bottom, for [`Framing::with_insets`](crate::Framing::with_insets).
    pub fn insets(&self, viewport: impl Into<Viewport>) -> [f64; 4] {
        let viewport: Viewport = viewport.into();
        let [min, max] = self.layout(viewport.size, viewport.scale_factor).panel;
        [0.0, 0.0, (max.x - min.x).into(), 0.0]
    }

    /// Draws it onto a picture that has this scale factor and background. Its whole strip is replaced.
    ///
    /// The ink contrasts with the background. On a transparent one it is dark with a light halo.
    pub fn draw(&self, image: &mut Image, scale_factor: f32, background: Color) {
        let layout = self.layout(image.size(), scale_factor);
        let (ink, [low, high]) = (layout.ink(), layout.bar);
        let halo = (background.to_array()[3] < 128).then(|| ink.dilated((layout.em / 12.0).clamp(1.0, 5.0)));
        let size = IVec2::from(image.size().map(|side| side as i32));
        let (min, max) = (layout.panel[0].max(IVec2::ZERO), layout.panel[1].min(size));
        for y in min.y..max.y {
            let shown = self.map.at(f64::from(high.y - 1 - y) / f64::from((high.y - low.y - 1).max(1)));
            for x in min.x..max.x {
                let (pixel, mut color) = (IVec2::new(x, y), premultiplied(background));
                let mut cover = |paint: Color, coverage: f32| {
                    let paint = premultiplied(paint) * coverage;
                    color = paint + color * (1.0 - paint.w);
                };
                if pixel.cmpge(low).all() && pixel.cmplt(high).all() {
                    cover(shown, 1.0);
                } else {
                    cover(Color::WHITE, halo.as_ref().map_or(0.0, |halo| halo.at(pixel)));
                    cover(background.contrasting(), ink.at(pixel));
                }
                let straight = (color.truncate() / color.w.max(f32::MIN_POSITIVE)).extend(color.w);
                image.set_pixel(x as u32, y as u32, (255.0 * straight).round().as_u8vec4().to_array().into());
            }
        }
    }

    fn layout(&self, size: [u32; 2], scale_factor: f32) -> Layout {
        let mut em = type_size(size, scale_factor);
        let size = Vec2::from(size.map(|side| side.clamp(1, Viewport::MAX_SIZE) as f32));
        let mut layout = self.layout_at(size, em);
        // Smaller type has more ticks, whose numbers may be longer.
        while let excess @ 1.0.. = (size.x - layout.panel[0].x as f32) / (WIDEST * size.x)
            && em > 1.0
        {
            em /= excess.max(1.02);
            layout = self.layout_at(size, em);
        }
        layout
    }

    /// The ticks, and the name to go with them.
    fn ticks(&self, spacing: f64) -> (Vec<Tick>, String) {
        #[cfg(feature = "io")]
        if let Some(dates) = self.dates {
            return super::dates::ticks(self.range, spacing, dates, &self.name);
        }
        let ticks = match &self.scale {
            Some(share_of) if self.range[0] != self.range[1] => ticks::uneven(self.range, spacing, &**share_of),
            _ => ticks::linear(self.range, spacing),
        };
        (ticks, self.name.clone())
    }

    fn layout_at(&self, size: Vec2, em: f32) -> Layout {
        let pixels = |ems: f32| -> i32 { (ems * em).round() as i32 };
        let (rule, height) = (pixels(1.0 / 16.0).max(1), size.y as i32);
        let length = (0.8 * size.y).min(size.y - 2.0 * em).min(LONGEST_BAR * em).max(1.0) as i32;
        let top = (height - length) / 2;
        let spacing = f64::from(TICK_SPACING * em / length as f32).max(0.1);
        let (ticks, name) = self.ticks(spacing);
        let label = |Tick { share, label }: Tick| -> (i32, Line) {
            let y = top - rule + ((1.0 - share) * f64::from(length + rule)).round() as i32;
            (y, label.line(em))
        };
        let labels: Vec<(i32, Line)> = ticks.into_iter().map(label).collect();
        let name = Line::fitted(&name, 1.1 * em, size.y - 2.0 * em);

        let name_baseline = size.x as i32 - pixels(1.0);
        let labels_end = name_baseline - if name.width > 0.0 { pixels(0.9 + 1.5 * GAP) } else { 0 };
        let label_x = labels_end - labels.iter().map(|(_, line)| line.width).fold(0.0, f32::max).ceil() as i32;
        let right = label_x - pixels(TICK_LENGTH + 0.7 * GAP) - rule;
        let left = right - pixels(BAR_WIDTH).max(1);
        Layout {
            em,
            rule,
            panel: [IVec2::new(left - rule - pixels(GAP), 0), IVec2::new(size.x as i32, height)],
            bar: [IVec2::new(left, top), IVec2::new(right, top + length)],
            labels,
            label_x,
            name,
            name_baseline,
        }
    }
}

/// The size in pixels of the type in a picture.
pub(crate) fn type_size(size: [u32; 2], scale_factor: f32) -> f32 {
    let size = Vec2::from(size.map(|side| side.clamp(1, Viewport::MAX_SIZE) as f32));
    (EM_SHARE * size.min_element()).max(LEAST_EM * scale_factor).min(size.y / 7.0)
}

impl Layout {
    /// The frame, the ticks and the words.
    fn ink(&self) -> Mask {
        let (mut mask, [low, high], weight) = (Mask::new(self.panel), self.bar, self.em / 36.0);
        mask.fill(low - self.rule, high + self.rule);
        for (y, line) in &self.labels {
            let end = high.x + self.rule + (TICK_LENGTH * self.em).round() as i32;
            mask.fill(IVec2::new(high.x, *y), IVec2::new(end, y + self.rule));
            let baseline = y + ((self.rule as f32 + DIGIT_HEIGHT * self.em) / 2.0).round() as i32;
            line.draw(weight, |offset, coverage| {
                mask.add(IVec2::new(self.label_x, baseline) + offset.as_ivec2(), coverage)
            });
        }
        // The name reads from the bottom up.
        let start = IVec2::new(self.name_baseline, (low.y + high.y + self.name.width as i32) / 2);
        self.name.draw(weight, |offset, coverage| mask.add(start - offset.as_ivec2().perp(), coverage));
        mask
    }
}

impl fmt::Debug for Colorbar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Colorbar");
        fields.field("map", &self.map).field("name", &self.name).field("range", &self.range).finish_non_exhaustive()
    }
}
