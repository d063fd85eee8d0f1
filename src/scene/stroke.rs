//! How a curve looks.

use std::sync::Arc;

use super::{
    Color,
    error::{at_most, require},
    names::names,
};
use crate::Error;

/// How a curve is stroked. The default is 1.5 px wide and solid, with round caps and joins, in a
/// colour that shows on the background.
///
/// A [`Scene`](crate::Scene) checks the values when it takes the stroke. Clones are cheap.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Stroke {
    color: Option<Color>,
    by_direction: bool,
    width: f32,
    opacity: f32,
    units: Units,
    cap: Cap,
    join: Join,
    /// Apart, so that a plain stroke is small and needs no allocation.
    extras: Option<Arc<Extras>>,
}

#[derive(Clone, Debug, PartialEq)]
struct Extras {
    gradient: Vec<Color>,
    taper: Vec<f32>,
    miter_limit: f32,
    dashes: Vec<f32>,
    dash_offset: f32,
    world_dashes: bool,
    arrows: Arrows,
    arrow_size: Option<f32>,
    arrow_inset: f32,
    cross_size: Option<f32>,
}

static PLAIN: Extras = Extras {
    gradient: Vec::new(),
    taper: Vec::new(),
    miter_limit: 4.0,
    dashes: Vec::new(),
    dash_offset: 0.0,
    world_dashes: false,
    arrows: Arrows::None,
    arrow_size: None,
    arrow_inset: 0.0,
    cross_size: None,
};

/// What widths, dashes and arrowheads are measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Units {
    /// Pixels, times the viewport's scale factor.
    #[default]
    Pixels,
    /// The units of the control points.
    World,
}

/// The shape of the ends of a curve and of its dashes, as in SVG.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cap {
    /// Cut off at the end.
    Butt,
    /// A half disc.
    #[default]
    Round,
    /// Extended by half the width.
    Square,
}

/// The shape of the corners between spans, as in SVG.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// Pointed, or bevelled where the point would pass the miter limit.
    Miter,
    /// Rounded.
    #[default]
    Round,
    /// Cut off straight.
    Bevel,
}

/// Which ends of a curve have an arrowhead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrows {
    /// Neither.
    #[default]
    None,
    /// The start.
    Start,
    /// The end.
    End,
    /// Both.
    Both,
}

names! {
    Units { Pixels = "px", World = "world" }
    Cap { Butt = "butt", Round = "round", Square = "square" }
    Join { Miter = "miter", Round = "round", Bevel = "bevel" }
    Arrows { None = "none", Start = "start", End = "end", Both = "both" }
}

/// Where a stroke takes its colour from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Paint<'a> {
    /// Near-black or near-white, whichever shows on the background.
    Automatic,
    /// One colour.
    Solid(Color),
    /// Two or more colours, spread evenly over the parameter.
    Gradient(&'a [Color]),
    /// The world direction's absolute x, y and z as red, green and blue.
    Direction,
}

impl Default for Stroke {
    fn default() -> Self {
        Self::pixels(1.5)
    }
}

impl Stroke {
    /// The most dash lengths, and the most colours of a map.
    pub const MAX_LIST: usize = 4096;
    /// The most colours or widths along a curve. A parameter in f32 still tells so many apart.
    pub const MAX_STOPS: usize = 1 << 20;

    /// As a share of the arrowhead's length.
    pub(crate) const ARROW_HALF_WIDTH: f32 = 0.375;

    /// A stroke whose width is in pixels.
    pub fn pixels(width: f32) -> Self {
        Self {
            color: None,
            by_direction: false,
            width,
            opacity: 1.0,
            units: Units::Pixels,
            cap: Cap::Round,
            join: Join::Round,
            extras: None,
        }
    }

    /// A stroke whose width is in world units.
    pub fn world(width: f32) -> Self {
        Self::pixels(width).with_units(Units::World)
    }

    /// Draws no line, but a cross `size` pixels across at each vertex: on a polyline, at each point.
    pub fn crosses(size: f32) -> Self {
        Self::default().with_extras(|extras| extras.cross_size = Some(size))
    }

    /// Sets one colour.
    pub fn with_color(self, color: impl Into<Color>) -> Self {
        self.with_paint(Paint::Solid(color.into()))
    }

    /// Sets where the colour comes from.
    pub fn with_paint(mut self, paint: Paint<'_>) -> Self {
        let (color, gradient): (Option<Color>, &[Color]) = match paint {
            Paint::Solid(color) | Paint::Gradient(&[color]) => (Some(color), &[]),
            Paint::Gradient(colors) => (None, colors),
            Paint::Automatic | Paint::Direction => (None, &[]),
        };
        self.color = color;
        self.by_direction = paint == Paint::Direction;
        self.with_extras(|extras| extras.gradient = gradient.to_vec())
    }

    /// Sets a factor from 0 to 1 on the paint's alpha.
    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// Sets one width.
    pub fn with_width(self, width: f32) -> Self {
        self.with_widths(&[width])
    }

    /// Sets widths that are spread evenly over the parameter.
    pub fn with_widths(mut self, widths: &[f32]) -> Self {
        self.width = widths.iter().copied().reduce(f32::max).unwrap_or(f32::NAN);
        self.with_extras(|extras| extras.taper = if widths.len() > 1 { widths.to_vec() } else { Vec::new() })
    }

    /// Sets the units of the width, the dashes and the arrowheads.
    pub fn with_units(self, units: Units) -> Self {
        Self { units, ..self }
    }

    /// Sets the shape of the ends.
    pub fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets the shape of the corners.
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Sets the longest miter, in widths. The default is 4.
    pub fn with_miter_limit(self, limit: f32) -> Self {
        self.with_extras(|extras| extras.miter_limit = limit)
    }

    /// Sets lengths on and off, as in SVG: an odd number repeats, and none or all zero is solid.
    pub fn with_dashes(self, lengths: &[f32]) -> Self {
        let solid = lengths.iter().all(|&length| length == 0.0);
        self.with_extras(|extras| extras.dashes = if solid { Vec::new() } else { lengths.to_vec() })
    }

    /// Sets how far into the dash pattern the curve starts.
    pub fn with_dash_offset(self, offset: f32) -> Self {
        self.with_extras(|extras| extras.dash_offset = offset)
    }

    /// Sets whether the dashes and their offset are in world units although the width is in pixels, as the
    /// line types of a CAD drawing are. Such a stroke takes no arrowheads.
    pub fn with_world_dashes(self, in_world: bool) -> Self {
        self.with_extras(|extras| extras.world_dashes = in_world)
    }

    /// Sets which ends have an arrowhead.
    pub fn with_arrows(self, arrows: Arrows) -> Self {
        self.with_extras(|extras| extras.arrows = arrows)
    }

    /// Sets the length of an arrowhead, which is three quarters as wide.
    pub fn with_arrow_size(self, size: f32) -> Self {
        self.with_extras(|extras| extras.arrow_size = Some(size))
    }

    /// Sets how far before the curve's end an arrowhead's tip lies. The stroke stops there.
    pub fn with_arrow_inset(self, inset: f32) -> Self {
        self.with_extras(|extras| extras.arrow_inset = inset)
    }

    /// Where the colour comes from.
    pub fn paint(&self) -> Paint<'_> {
        match (self.color, self.extras()) {
            (Some(color), _) => Paint::Solid(color),
            (None, _) if self.by_direction => Paint::Direction,
            (None, extras) if extras.gradient.is_empty() => Paint::Automatic,
            (None, extras) => Paint::Gradient(&extras.gradient),
        }
    }

    /// The factor on the paint's alpha.
    pub fn opacity(&self) -> f32 {
        self.opacity
    }

    /// The greatest width.
    pub fn width(&self) -> f32 {
        self.width
    }

    /// One width, or several spread evenly over the parameter.
    pub fn widths(&self) -> &[f32] {
        let taper = &self.extras().taper;
        if taper.is_empty() { std::slice::from_ref(&self.width) } else { taper }
    }

    /// The units of the width, the dashes and the arrowheads.
    pub fn units(&self) -> Units {
        self.units
    }

    /// The shape of the ends.
    pub fn cap(&self) -> Cap {
        self.cap
    }

    /// The shape of the corners.
    pub fn join(&self) -> Join {
        self.join
    }

    /// The longest miter, in widths.
    pub fn miter_limit(&self) -> f32 {
        self.extras().miter_limit
    }

    /// The lengths on and off; none for a solid stroke.
    pub fn dashes(&self) -> &[f32] {
        &self.extras().dashes
    }

    /// How far into the dash pattern the curve starts.
    pub fn dash_offset(&self) -> f32 {
        self.extras().dash_offset
    }

    /// Whether it has dashes in world units and a width in pixels.
    pub fn has_world_dashes(&self) -> bool {
        self.extras().world_dashes && self.units == Units::Pixels && !self.dashes().is_empty()
    }

    /// The units of lengths along the curve.
    #[cfg(any(feature = "gpu", feature = "raster", feature = "io"))]
    pub(crate) fn length_units(&self) -> Units {
        if self.has_world_dashes() { Units::World } else { self.units }
    }

    /// Which ends have an arrowhead.
    pub fn arrows(&self) -> Arrows {
        self.extras().arrows
    }

    /// The length of an arrowhead. The default is four widths, and in pixels at least 10.
    pub fn arrow_size(&self) -> f32 {
        let least: f32 = if self.units == Units::Pixels { 10.0 } else { 0.0 };
        self.extras().arrow_size.unwrap_or(least.max(4.0 * self.width))
    }

    /// How far before the curve's end an arrowhead's tip lies.
    pub fn arrow_inset(&self) -> f32 {
        self.extras().arrow_inset
    }

    /// The size in pixels of the crosses, if the stroke draws [`crosses`](Self::crosses).
    pub fn cross_size(&self) -> Option<f32> {
        self.extras().cross_size
    }

    /// How far from the curve the stroke can put ink, in its own units.
    pub(crate) fn reach(&self) -> f32 {
        let head: f32 = if self.arrows() == Arrows::None { 0.0 } else { Self::ARROW_HALF_WIDTH * self.arrow_size() };
        (self.width * self.reach_per_width()).max(head).max(self.cross_size().unwrap_or(0.0))
    }

    /// How far its caps and joins reach, in widths.
    pub(crate) fn reach_per_width(&self) -> f32 {
        let cap: f32 = if self.cap == Cap::Square { std::f32::consts::SQRT_2 } else { 1.0 };
        let join: f32 = if self.join == Join::Miter { self.miter_limit() } else { 1.0 };
        0.5 * cap.max(join)
    }

    /// Whether the colour or width depends on the parameter.
    #[cfg(any(feature = "gpu", feature = "raster", feature = "io"))]
    pub(crate) fn varies(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| !extras.gradient.is_empty() || !extras.taper.is_empty())
    }

    /// The most colours or widths that it has along the curve, if it has a list of either.
    #[inline]
    pub(crate) fn stop_count(&self) -> usize {
        self.extras.as_ref().map_or(0, |extras| extras.gradient.len().max(extras.taper.len()))
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let length =
            |name: &'static str, value: f32| require((0.0..=1e30).contains(&value), name, value, "from 0 to 1e30");
        self.widths().iter().try_for_each(|&width| length("the width", width))?;
        require((0.0..=1.0).contains(&self.opacity), "the opacity", self.opacity, "from 0 to 1")?;
        let Some(extras) = &self.extras else { return Ok(()) };
        at_most(Self::MAX_STOPS as u64, "colours or widths", self.stop_count() as u64)?;
        at_most(Self::MAX_LIST as u64, "dash lengths", extras.dashes.len() as u64)?;
        require((1.0..=1e6).contains(&extras.miter_limit), "the miter limit", extras.miter_limit, "from 1 to 1e6")?;
        extras.dashes.iter().try_for_each(|&dash| length("a dash length", dash))?;
        require(extras.dash_offset.is_finite(), "the dash offset", extras.dash_offset, "finite")?;
        // Dashes and arrowheads lie by one measure of arc length.
        let heads: u8 = u8::from(extras.arrows != Arrows::None) + u8::from(extras.arrows == Arrows::Both);
        require(heads == 0 || !self.has_world_dashes(), "the number of arrowheads", heads, "0 beside world dashes")?;
        length("the arrow size", extras.arrow_size.unwrap_or(0.0))?;
        length("the arrow inset", extras.arrow_inset)?;
        length("the cross size", extras.cross_size.unwrap_or(0.0))
    }

    fn extras(&self) -> &Extras {
        self.extras.as_deref().unwrap_or(&PLAIN)
    }

    fn with_extras(mut self, change: impl FnOnce(&mut Extras)) -> Self {
        let mut extras = self.extras().clone();
        change(&mut extras);
        self.extras = (extras != PLAIN).then(|| Arc::new(extras));
        self
    }
}
