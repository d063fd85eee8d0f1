//! Shows sums of ink through a colour map. shaders/resolve/density.wesl does the same in a host's frame.
//!
//! A pixel that strokes only partly cover gets the colour of the sum within that part, its level, and
//! the coverage as its alpha. So a lone line has one colour and smooth edges, whatever its opacity.

use glam::Vec4;

use super::{
    image::Image,
    memory::zeroed,
    resolve::{premultiplied, rounded},
};
use crate::{
    Density, DrawOptions, Error, Viewport,
    platform::threads::{self, prelude::*},
    stroke::layout::{FAINT, FIRST_KNOT, KNOT_SHIFT, KNOT_WEIGHT, KNOTS, LOWEST_SHARE, PALETTE_LEN},
};

/// The pixels that one thread takes at a time.
const RUN: usize = 1 << 16;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(crate) struct Ink {
    /// Of coverage times opacity.
    pub sum: f32,
    /// The sum of coverage alone, up to 1.
    pub covered: f32,
}

impl Ink {
    #[inline]
    fn level(self) -> Option<f32> {
        (self.covered >= FAINT).then(|| self.sum / self.covered)
    }
}

/// A level's place among the knots. A float's bits grow much as its logarithm does.
#[inline]
fn place_of(level: f32) -> f32 {
    let bits = (level.to_bits() as i32).clamp(FIRST_KNOT as i32, (FIRST_KNOT + ((KNOTS - 2) << KNOT_SHIFT)) as i32);
    (bits - FIRST_KNOT as i32) as f32 / (1 << KNOT_SHIFT) as f32
}

/// The inked area that lies nearest to each knot, and the greatest level.
fn histogram(pixels: &[Ink]) -> (Vec<u64>, f32) {
    let blank = || (vec![0_u64; KNOTS as usize], 0.0_f32);
    let count = |(mut areas, mut greatest): (Vec<u64>, f32), run: &[Ink]| {
        for ink in run {
            if let Some(level) = ink.level() {
                areas[(place_of(level) + 0.5) as usize] += (ink.covered * KNOT_WEIGHT + 1.0) as u64;
                greatest = greatest.max(level);
            }
        }
        (areas, greatest)
    };
    let join =
        |a: (Vec<u64>, f32), b: (Vec<u64>, f32)| (a.0.iter().zip(b.0).map(|(a, b)| a + b).collect(), a.1.max(b.1));
    let share = pixels.len().div_ceil(threads::current_num_threads()).max(RUN);
    let shares: Vec<(Vec<u64>, f32)> = pixels.par_chunks(share).map(|run| count(blank(), run)).collect();
    shares.into_iter().fold(blank(), join)
}

/// Gives each level of one picture its place in the colour map.
pub(crate) struct Tone {
    density: Density,
    /// The share of the inked area that lies below each knot.
    ranks: Vec<f32>,
    /// The levels at the map's ends, and the same on the density's scale.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    range: [f32; 2],
    scaled_range: [f32; 2],
}

impl Tone {
    /// From a picture's histogram.
    pub fn new((areas, greatest): (Vec<u64>, f32), options: &DrawOptions) -> Self {
        let (density, chosen) = (options.density.unwrap_or_default(), options.color_range);
        let (total, mut below) = (areas.iter().sum::<u64>().max(1) as f32, 0_u64);
        let rank = |area: &u64| -> f32 {
            below += area;
            (below as f32 - *area as f32 / 2.0) / total
        };
        let ranks: Vec<f32> = areas.iter().map(rank).collect();
        // The few faintest pixels would waste the map.
        let lowest = (0..).zip(&areas).zip(&ranks).find(|&((_, &area), &rank)| area > 0 && rank >= LOWEST_SHARE);
        let lowest = f32::from_bits(FIRST_KNOT + (lowest.map_or(KNOTS - 1, |((knot, _), _)| knot) << KNOT_SHIFT));
        let chosen: Option<[f32; 2]> = chosen.map(|range| range.map(|end| end.clamp(-1e30, 1e30) as f32));
        let high = chosen.map_or(greatest, |[start, end]| start.max(end));
        let high: f32 = if high > 0.0 { high } else { 1.0 };
        let low: f32 = if density == Density::Linear { 0.0 } else { lowest.min(high / 2.0) };
        let is_shown = |end: f32| end > 0.0 || density != Density::Log;
        let range = chosen.map_or([low, high], |range| range.map(|end| if is_shown(end) { end } else { low }));
        let tone = Self { density, ranks, range, scaled_range: [0.0; 2] };
        Self { scaled_range: range.map(|end| tone.scaled(end)), ..tone }
    }

    #[inline]
    fn scaled(&self, level: f32) -> f32 {
        match self.density {
            Density::Linear => level,
            Density::Log => level.max(1e-30).log2(),
            Density::Equalized => {
                let place = place_of(level);
                let [before, after] = [self.ranks[place as usize], self.ranks[place as usize + 1]];
                before + (after - before) * (place - place as usize as f32)
            }
        }
    }

    #[inline]
    fn share_of(&self, level: f32) -> f32 {
        let [start, end] = self.scaled_range;
        if start == end { 0.5 } else { (self.scaled(level) - start) / (end - start) }
    }

    #[cfg(feature = "raster")]
    pub fn colorbar(self, options: &DrawOptions) -> Result<super::colorbar::Colorbar, Error> {
        let share = options.share;
        let range = self.range.map(|level| f64::from(level) / share);
        let bar = super::colorbar::Colorbar::new(options.colormap.clone(), "density", range)?;
        let is_even = self.density == Density::Linear;
        Ok(if is_even { bar } else { bar.with_scale(move |level| self.share_of((level * share) as f32).into()) })
    }

    fn picture(&self, pixels: &[Ink], size: [u32; 2], options: &DrawOptions) -> Result<Image, Error> {
        let (last, under) = ((PALETTE_LEN - 1) as f32, premultiplied(options.background));
        let entry = |index: u32| premultiplied(options.colormap.at(f64::from(index) / f64::from(last)));
        let (palette, blank): (Vec<Vec4>, [u8; 4]) =
            ((0..PALETTE_LEN).map(entry).collect(), rounded(Vec4::ZERO, under));
        let mut bytes: Vec<u8> = zeroed(4 * pixels.len())?;
        bytes.as_chunks_mut::<4>().0.par_chunks_mut(RUN).zip(pixels.par_chunks(RUN)).for_each(|(to, from)| {
            for (to, ink) in to.iter_mut().zip(from) {
                let index = |level: f32| (self.share_of(level).clamp(0.0, 1.0) * last + 0.5) as usize;
                *to = ink.level().map_or(blank, |level| rounded(palette[index(level)] * ink.covered, under));
            }
        });
        Image::from_rgba(size, bytes)
    }
}

/// The picture of a density, with its colour bar if the options ask for one.
pub(crate) fn shown(pixels: &[Ink], viewport: Viewport, options: &DrawOptions) -> Result<Image, Error> {
    let tone = Tone::new(histogram(pixels), options);
    #[cfg(feature = "raster")]
    if options.colorbar {
        let mut image = tone.picture(pixels, viewport.size, options)?;
        tone.colorbar(options)?.draw(&mut image, viewport.scale_factor, options.background);
        return Ok(image);
    }
    tone.picture(pixels, viewport.size, options)
}
