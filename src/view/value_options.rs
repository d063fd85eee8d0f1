//! Which values colour, widen and cut the curves.

use glam::DVec3;

use crate::{
    Error,
    platform::Sort,
    scene::error::{at_most, require},
};

/// The most planes, and the most names with a range to keep.
const MOST_CUTS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ValueOptions {
    pub color_by: Option<String>,
    /// With the widths of the least and the greatest value.
    pub width_by: Option<(String, [f32; 2])>,
    pub keeps: Vec<(String, [f64; 2])>,
    pub planes: Vec<[f64; 4]>,
}

impl ValueOptions {
    pub fn is_used(&self) -> bool {
        self.color_by.is_some() || self.width_by.is_some() || !self.keeps.is_empty() || !self.planes.is_empty()
    }

    /// Each once, in order.
    pub fn names(&self) -> Vec<&str> {
        let paired = self.width_by.iter().map(|(name, _)| name).chain(self.keeps.iter().map(|(name, _)| name));
        let mut names: Vec<&str> = self.color_by.iter().chain(paired).map(String::as_str).collect();
        names.unstable_sort_by(Ord::cmp);
        names.dedup();
        names
    }

    /// The greatest width that a value gives, in logical pixels; or 0.
    pub fn widest(&self) -> f32 {
        self.width_by.as_ref().map_or(0.0, |(_, [from, to])| from.max(*to))
    }

    pub fn validate(&self) -> Result<(), Error> {
        if let Some((_, widths)) = self.width_by {
            for width in widths {
                require((0.0..=1e6).contains(&width), "a width by value", width, "from 0 to 1e6")?;
            }
            require(self.widest() > 0.0, "the greater width by value", 0, "more than 0")?;
        }
        let mut kept: Vec<&str> = self.keeps.iter().map(|(name, _)| name.as_str()).collect();
        kept.unstable_sort_by(Ord::cmp);
        kept.dedup();
        at_most(MOST_CUTS as u64, "names with a range to keep", kept.len() as u64)?;
        for &(_, [low, high]) in &self.keeps {
            require(low < f64::INFINITY, "the start of a range to keep", low, "a number or minus infinity")?;
            require(high >= low && high > f64::NEG_INFINITY, "the end of a range to keep", high, "at least its start")?;
        }
        at_most(MOST_CUTS as u64, "clipping planes", self.planes.len() as u64)?;
        for &[a, b, c, d] in &self.planes {
            for number in [a, b, c, d] {
                require(number.is_finite(), "a coefficient of a clipping plane", number, "finite")?;
            }
            let size = DVec3::new(a, b, c).abs().max_element();
            require(size > 0.0, "the length of a clipping plane's normal", size, "more than 0")?;
        }
        Ok(())
    }
}
