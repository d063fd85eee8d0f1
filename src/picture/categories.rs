//! Values that are text: which curve has which, and their colours.

use std::{collections::HashMap, path::Path};

use super::{bound::Bound, content::Content, error::unsuited, keep::Kept};
use crate::{Color, Colormap, CurveId, Error, io::FileError};

pub(super) const FILE: &str = "file";
/// The categories that curves have without a value of that name, in the order in which a legend tries them.
pub(super) const BUILT_IN: [&str; 3] = [FILE, "name", "layer"];
/// A map has 256 entries, and a band needs several for rounding to stay within it.
const MOST_BANDS: usize = 32;
/// The most categories that an error lists.
const LISTED: usize = 20;

pub(super) struct Categories {
    pub name: String,
    /// In the order in which they first appear.
    pub labels: Vec<String>,
    /// Each curve's label, in drawing order.
    pub codes: Vec<Option<u32>>,
    /// Whether the labels are the content's files, which also go by number.
    pub are_files: bool,
}

impl Categories {
    /// `None` if the name stands for numbers, or for nothing.
    pub fn find(content: Content<'_>, name: &str) -> Option<Self> {
        let scene = content.scene;
        if scene.iter().any(|(_, curve, _)| curve.text(name).is_some()) {
            return Self::of_texts(name, scene.iter().map(|(_, curve, _)| curve.text(name)));
        }
        if !BUILT_IN.contains(&name) || scene.value_range(name).is_ok() {
            return None;
        }
        match name {
            "name" => Self::of_texts(name, scene.ids().map(|id| scene.name(id).ok().flatten())),
            "layer" => Self::of_texts(name, scene.ids().map(|id| scene.layer(id).ok().flatten())),
            _ => Self::of_files(content),
        }
    }

    fn of_texts<'a>(name: &str, texts: impl Iterator<Item = Option<&'a str>>) -> Option<Self> {
        let mut labels: Vec<String> = Vec::new();
        let mut known: HashMap<&str, u32> = HashMap::new();
        let mut code_of = |text: &'a str| -> u32 {
            *known.entry(text).or_insert_with(|| {
                labels.push(text.into());
                labels.len() as u32 - 1
            })
        };
        let codes: Vec<Option<u32>> = texts.map(|text| text.map(&mut code_of)).collect();
        (!labels.is_empty()).then(|| Self { name: name.into(), labels, codes, are_files: false })
    }

    fn of_files(content: Content<'_>) -> Option<Self> {
        let mut ends: Vec<u64> = Vec::new();
        for source in content.sources {
            ends.push(ends.last().unwrap_or(&0) + source.curves as u64);
        }
        let code = |id: CurveId| Some(ends.partition_point(|&end| end <= id.index())).filter(|&file| file < ends.len());
        let codes: Vec<Option<u32>> = content.scene.ids().map(|id| code(id).map(|file| file as u32)).collect();
        let labels: Vec<String> = content.sources.iter().map(|source| source.name.clone()).collect();
        (!labels.is_empty()).then(|| Self { name: FILE.into(), labels, codes, are_files: true })
    }

    /// The labels as a legend shows them. Files lose the folder that they all share.
    pub fn short_labels(&self) -> Vec<&str> {
        let folder = |label: &String| Path::new(label).parent().map(Path::to_owned);
        let is_one_folder = self.are_files && self.labels.iter().all(|label| folder(label) == folder(&self.labels[0]));
        self.labels.iter().map(|label| if is_one_folder { file_name(label) } else { label }).collect()
    }

    /// A number for each curve, given one for each label. It is NaN where a curve has no label.
    pub fn per_curve(&self, number: impl Fn(usize) -> f64) -> Vec<f64> {
        self.codes.iter().map(|code| code.map_or(f64::NAN, |code| number(code as usize))).collect()
    }

    /// Whether a cut keeps each label. It is an error to name one that no curve has.
    pub fn kept_by(&self, kept: &Kept) -> Result<Vec<bool>, FileError> {
        let mut is_kept: Vec<bool> = vec![false; self.labels.len()];
        let mut keep = |wanted: &str, matches: &dyn Fn(&str) -> bool| {
            let found: Vec<usize> = (0..self.labels.len()).filter(|&code| matches(&self.labels[code])).collect();
            found.iter().for_each(|&code| is_kept[code] = true);
            if found.is_empty() { Err(self.lacks(wanted)) } else { Ok(()) }
        };
        match kept {
            Kept::Range(range) if self.are_files => {
                let [low, high] = range.map(f64::from);
                return Ok((0..self.labels.len()).map(|file| (low..=high).contains(&(file as f64))).collect());
            }
            // Two labels that are numbers, as a drawing's layers often are, have been read as a range.
            Kept::Range(range) => {
                for &bound in range.iter().filter(|&&bound| f64::from(bound).is_finite()) {
                    keep(&f64::from(bound).to_string(), &|label| label.parse::<Bound>() == Ok(bound))?;
                }
            }
            Kept::Categories(names) => {
                for name in names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()) {
                    keep(name, &|label| label.trim() == name || (self.are_files && file_name(label) == name))?;
                }
            }
        }
        Ok(is_kept)
    }

    fn lacks(&self, wanted: &str) -> FileError {
        let mut listed: Vec<String> = self.labels.iter().take(LISTED).map(|label| format!("{label:?}")).collect();
        listed.extend((self.labels.len() > LISTED).then(|| format!("and {} more", self.labels.len() - LISTED)));
        unsuited("keep", format!("no curve's {:?} is {wanted:?}: they have {}", self.name, listed.join(", ")))
    }
}

fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

/// Gives each category a place in a colour map.
pub(super) struct Palette {
    pub map: Colormap,
    /// The number of places, after which they repeat.
    pub len: usize,
    is_banded: bool,
}

impl Palette {
    /// A map of classes, or a list that is long enough, gives its colours in turn. Any other is spread over the categories.
    pub fn new(map: Option<&Colormap>, count: usize) -> Result<Self, Error> {
        let map: Colormap = map.cloned().map_or_else(|| Colormap::named("tab10"), Ok)?;
        let mut colors: Vec<Color> = map.colors().to_vec();
        let is_named = Colormap::named(&map.to_string()).is_ok();
        if is_named {
            colors.dedup();
        }
        let has_classes = 8 * colors.len() < map.colors().len();
        if !has_classes && (is_named || count > colors.len().min(MOST_BANDS)) {
            return Ok(Self { map, len: count, is_banded: false });
        }
        colors.truncate(count.max(1));
        let bands: Vec<Color> = (0..256).map(|entry| colors[entry * colors.len() / 256]).collect();
        Ok(Self { map: Colormap::from_colors(&bands)?, len: colors.len(), is_banded: true })
    }

    /// From 0 to 1.
    pub fn place(&self, code: usize) -> f64 {
        match self.is_banded || self.len == 1 {
            true => ((code % self.len) as f64 + 0.5) / self.len as f64,
            false => code as f64 / (self.len - 1) as f64,
        }
    }
}
