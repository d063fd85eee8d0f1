//! The options that apply to every format: layers, masks, units, balls, least length and subsampling.

use super::{
    Document, FileError, Item, ReadOptions,
    error::{Result, ambiguous, quoted},
    text::same_letters,
    units::Unit,
};
use crate::{Curve, Message, Stroke, Units, platform::threads::prelude::*};

/// Chooses a subsample of curves that come in parts. The same seed picks the same ones, however they are parted.
pub(super) struct Subsample {
    /// `None` keeps them all.
    random: Option<fastrand::Rng>,
    /// How many are still to be chosen, and among how many.
    wanted: usize,
    left: usize,
}

impl Subsample {
    pub fn new(options: &ReadOptions, total: usize) -> Self {
        let random = options.subsample.map(|(_, seed)| fastrand::Rng::with_seed(seed));
        Self { random, wanted: options.subsample.map_or(total, |(wanted, _)| wanted), left: total }
    }

    pub fn thin(&mut self, part: &mut Document) {
        let Some(random) = &mut self.random else { return };
        part.keep("curves not in the subsample", |_| {
            // A file that has grown since it was counted has more than are left.
            let is_chosen = random.u64(..self.left.max(1) as u64) < self.wanted as u64;
            self.wanted -= usize::from(is_chosen);
            self.left = self.left.saturating_sub(1);
            is_chosen
        });
    }
}

impl ReadOptions {
    /// Whether they may leave out most of a tractogram.
    pub(super) fn selects_curves(&self) -> bool {
        let regions = self.balls.len() + self.avoided_balls.len() + self.masks.len() + self.layers.len();
        self.subsample.is_some() || regions > 0 || self.min_length > 0.0
    }

    /// Refuses a layer that was asked for and is not among the file's.
    pub(super) fn require_layers<'a>(&self, layers: impl Iterator<Item = &'a str> + Clone) -> Result<()> {
        let is_missing = |name: &&String| !layers.clone().any(|layer| same_letters(name, layer));
        let Some(missing) = self.layers.iter().find(is_missing) else { return Ok(()) };
        let known: Vec<String> = layers.take(50).map(quoted).collect();
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        Err(ambiguous(format!("no curve is on the layer {}; layers with curves: {known}", quoted(missing))))
    }
}

impl Document {
    pub(super) fn selected(mut self, options: &ReadOptions) -> Result<Self> {
        if !options.layers.is_empty() {
            options.require_layers(self.layers().map(|(layer, _)| layer).collect::<Vec<&str>>().into_iter())?;
        }
        for (index, item) in self.items.iter_mut().enumerate() {
            item.source.index = u32::try_from(index).ok();
        }
        let mut document = self.filtered(options)?;
        Subsample::new(options, document.items.len()).thin(&mut document);
        Ok(document)
    }

    /// All of the selection that judges each curve by itself, so that it can be done on a part of a file.
    pub(super) fn filtered(mut self, options: &ReadOptions) -> Result<Self> {
        if !options.layers.is_empty() {
            self.keep("curves on other layers", |item| item.layer().is_some_and(|layer| options.names_layer(layer)));
        }
        for (mask, must_cross) in &options.masks {
            let others = if *must_cross { "curves that miss the mask" } else { "curves through a mask to avoid" };
            self.keep_curves(others, |curve| mask.is_crossed_by(curve) == *must_cross);
        }
        if let Some(units) = &options.input_units {
            self.units = Some(Unit::named(units)?.symbol().into());
        }
        if let Some(units) = &options.units {
            self.convert(Unit::named(units)?)?;
        }
        for &(centre, radius) in &options.balls {
            self.keep_curves("curves that miss the ball", |curve| curve.passes_through(centre, radius));
        }
        for &(centre, radius) in &options.avoided_balls {
            self.keep_curves("curves through a ball to avoid", |curve| !curve.passes_through(centre, radius));
        }
        if options.min_length > 0.0 {
            self.keep_curves("curves under the least length", |curve| curve.length() >= options.min_length);
        }
        Ok(self)
    }

    fn keep_curves(&mut self, others: &str, wanted: impl Fn(&Curve) -> bool + Sync) {
        let verdicts: Vec<bool> = self.items.par_iter().map(|item| wanted(&item.curve)).collect();
        let mut verdicts = verdicts.into_iter();
        self.keep(others, |_| verdicts.next() == Some(true));
    }

    fn keep(&mut self, others: &str, wanted: impl FnMut(&Item) -> bool) {
        let before = self.items.len();
        self.items.retain(wanted);
        self.source.is_selection |= self.items.len() < before;
        self.skip(others, before - self.items.len());
    }

    pub(super) fn convert(&mut self, to: &Unit) -> Result<()> {
        let Some(from) = self.units.replace(to.symbol().into()) else {
            let notice = Message::from(format!("the file names no units, so it is taken to be in {}; ", to.symbol()));
            self.note(notice.option("input_units").text(" says otherwise"));
            return Ok(());
        };
        let factor = Unit::named(&from)?.per(to);
        if factor == 1.0 {
            return Ok(());
        }
        self.source.page = self.source.page.map(|page| page.scaled(factor));
        for (index, mut item) in std::mem::take(&mut self.items).into_iter().enumerate() {
            item.curve = item.curve.scaled(factor).map_err(|error| FileError::from(error).in_curve(index))?;
            item.stroke = scaled(item.stroke, factor);
            self.push(item);
        }
        Ok(())
    }
}

/// The stroke for a world that has grown by `factor`.
fn scaled(stroke: Stroke, factor: f64) -> Stroke {
    if stroke.length_units() != Units::World {
        return stroke;
    }
    let one = |length: f32| (f64::from(length) * factor) as f32;
    let all = |lengths: &[f32]| -> Vec<f32> { lengths.iter().copied().map(one).collect() };
    let dashed = stroke.clone().with_dashes(&all(stroke.dashes())).with_dash_offset(one(stroke.dash_offset()));
    if stroke.has_world_dashes() {
        return dashed;
    }
    let grown = dashed.with_widths(&all(stroke.widths())).with_arrow_inset(one(stroke.arrow_inset()));
    if stroke.arrow_size() == 4.0 * stroke.width() { grown } else { grown.with_arrow_size(one(stroke.arrow_size())) }
}
