//! Colours, widths and cuts by value, as rules that both back ends follow.
//!
//! ```text
//! a channel: a stored value, or the length --+
//!                                            +--> rule --> a place in the colour map, a width, or a cut
//! the position, along a normal --------------+
//! ```
//!
//! Rules are linear, so a new range or plane changes a rule and no channel.

use fearless_simd::prelude::*;
use glam::DVec3;

use super::quantities::{Quantities, Quantity, Source};
use crate::{DrawOptions, Error, Scene, platform::Doubles, scene::capsule::Capsules};

/// Between vertices a value is linear. These are the inverses of the errors that this may cause: in the
/// colour map, in logical pixels of width, and as a share of the range of a value that cuts.
const COLOR_FINENESS: f64 = 128.0;
const WIDTH_FINENESS: f64 = 2.0;
const CUT_FINENESS: f64 = 2048.0;
/// Values call for no more steps than this in a span, and for none shorter than this many pixels.
pub const MOST_STEPS: f64 = 256.0;
pub const SHORTEST_STEP: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Channel(usize),
    Along(DVec3),
}

/// Gives `base + gain·(input - zero)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub input: Input,
    pub zero: f64,
    pub gain: f64,
    pub base: f64,
    /// The inverse of the error that its input may have.
    pub fineness: f64,
}

impl Rule {
    #[inline(always)]
    pub fn output(&self, input: f64) -> f64 {
        self.base + self.gain * (input - self.zero)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mapping {
    pub channels: Vec<Quantity>,
    pub color: Option<Rule>,
    pub width: Option<Rule>,
    /// The least and the greatest width.
    pub widths: [f64; 2],
    /// A curve is drawn where none of them is negative or missing. Their gains are 1 or -1.
    pub cuts: Vec<Rule>,
}

impl Mapping {
    /// `None` if the options use no values.
    pub fn of(scene: &Scene, options: &DrawOptions) -> Result<Option<Self>, Error> {
        let quantities = options.values.is_used().then(|| Quantities::find(scene, &options.values)).transpose()?;
        Ok(quantities.map(|quantities| Self::new(&quantities, options)))
    }

    /// The quantities were found for the same names.
    pub fn new(quantities: &Quantities, options: &DrawOptions) -> Self {
        let is_channel = |quantity: &&Quantity| !matches!(quantity.source, Source::Axis(_));
        let channels: Vec<Quantity> = quantities.all.iter().filter(is_channel).cloned().collect();
        let input_of = |quantity: &Quantity| match quantity.source {
            Source::Axis(axis) => Input::Along(DVec3::AXES[axis]),
            _ => Input::Channel(channels.iter().take_while(|known| known.name != quantity.name).count()),
        };
        let scale = |name: &str, given: Option<[f64; 2]>, [from, to]: [f64; 2], fineness: f64| -> Option<Rule> {
            let quantity = quantities.get(name)?;
            let [low, high] = given.or(quantity.range)?;
            let gain = (to - from) / (high - low);
            let (gain, base): (f64, f64) = if gain.is_finite() { (gain, from) } else { (0.0, from.midpoint(to)) };
            Some(Rule { input: input_of(quantity), zero: low, gain, base, fineness: fineness * gain.abs() })
        };
        let cut = |input: Input, zero: f64, gain: f64, extent: f64| -> Rule {
            let fineness = Some(CUT_FINENESS / extent).filter(|fineness| fineness.is_finite()).unwrap_or(0.0);
            Rule { input, zero: zero.clamp(-f64::MAX, f64::MAX), gain, base: 0.0, fineness }
        };

        let (values, mut cuts): (_, Vec<Rule>) = (&options.values, Vec::new());
        for quantity in &quantities.all {
            let ranges = values.keeps.iter().filter(|(name, _)| *name == quantity.name).map(|&(_, range)| range);
            if let Some([low, high]) = ranges.reduce(|a, b| [a[0].max(b[0]), a[1].min(b[1])]) {
                let extent = quantity.range.map_or(0.0, |[least, most]| most - least);
                cuts.extend([(low, 1.0), (high, -1.0)].map(|(zero, gain)| cut(input_of(quantity), zero, gain, extent)));
            }
        }
        for &[a, b, c, d] in &values.planes {
            let size = DVec3::new(a, b, c).abs().max_element();
            let normal = DVec3::new(a, b, c) / size;
            cuts.push(cut(Input::Along(normal), -d / size, 1.0, normal.abs().dot(quantities.extent)));
        }
        let widths = values.width_by.as_ref().map_or([0.0; 2], |(_, widths)| widths.map(f64::from));
        Self {
            color: values
                .color_by
                .as_ref()
                .and_then(|name| scale(name, options.color_range, [0.0, 1.0], COLOR_FINENESS)),
            width: values.width_by.as_ref().and_then(|(name, _)| scale(name, None, widths, WIDTH_FINENESS)),
            widths: [widths[0].min(widths[1]), widths[0].max(widths[1])],
            cuts,
            channels,
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.color.iter().chain(&self.width).chain(&self.cuts)
    }

    /// A bit for each capsule of which a plane cuts off all.
    #[inline(always)]
    pub fn cuts_off<S: Simd, V: Doubles<S>>(&self, capsules: &Capsules<V>) -> u64 {
        let mut bits: u64 = 0;
        for rule in &self.cuts {
            if let Input::Along(normal) = rule.input {
                bits |= capsules.support(rule.gain * normal).simd_lt(rule.gain * rule.zero).to_bitmask();
            }
        }
        bits
    }

    #[cfg(feature = "raster")]
    pub fn cuts_by_channel(&self) -> bool {
        self.cuts.iter().any(|rule| matches!(rule.input, Input::Channel(_)))
    }

    /// For each axis, the inverse of the error that a position may have along it.
    pub fn axis_fineness(&self) -> DVec3 {
        self.rules().fold(DVec3::ZERO, |most, rule| match rule.input {
            Input::Along(normal) => most.max(normal.abs() * rule.fineness),
            Input::Channel(_) => most,
        })
    }
}

/// The colour map as a table of packed colours.
#[cfg(any(feature = "gpu", feature = "raster"))]
pub fn palette(map: &crate::Colormap) -> [u32; super::layout::PALETTE_LEN as usize] {
    std::array::from_fn(|index| super::style::packed(map.at(index as f64 / f64::from(super::layout::PALETTE_LEN - 1))))
}

#[cfg(all(doctest, feature = "raster"))]
#[doc = include_str!("../../docs/values.md")]
struct Manual;
