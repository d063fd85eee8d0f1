//! What the curves' values do to the picture.

use splinecast::{Colormap, DrawOptions, Error, Scene};

use super::{typed::quoted, values};

/// The name under which each curve has the number of its file.
pub const FILE: &str = "file";
/// Of the least and the greatest value, unless a flag gives them.
pub const WIDTHS: [f64; 2] = [1.0, 8.0];

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Values and cuts")]
pub struct MappingFlags {
    /// Colour by one of the file's values, or else by x, y, z, length or file
    #[arg(long, value_name = "NAME")]
    pub color_by: Option<String>,
    /// A map's name in matplotlib, with _r to reverse it; or COLOR,COLOR,... [default: viridis]
    #[arg(long, value_name = "MAP")]
    pub colormap: Option<Colormap>,
    /// The numbers at the ends of the map [default: the least and the greatest]
    #[arg(long, value_name = "LO,HI", value_parser = color_range, allow_hyphen_values = true)]
    pub color_range: Option<[f64; 2]>,
    /// Draw the map, with its name and numbers
    #[arg(long)]
    pub colorbar: bool,
    /// Set the width by a value
    #[arg(long, value_name = "NAME")]
    pub width_by: Option<String>,
    /// The widths in pixels of its least and its greatest number [default: 1,8]
    #[arg(long, value_name = "A,B", value_parser = values::numbers::<2>, allow_hyphen_values = true, requires = "width_by")]
    pub width_range: Option<[f64; 2]>,
    /// Draw only the stretches where a value is in this range. An end may be left out. Repeated, all must hold
    #[arg(long, value_name = "NAME=LO,HI", value_parser = kept_range)]
    pub keep: Vec<(String, [f64; 2])>,
    /// Draw only where Ax + By + Cz + D >= 0; up to six times
    #[arg(long, value_name = "A,B,C,D", value_parser = values::numbers::<4>, allow_hyphen_values = true)]
    pub clip: Vec<[f64; 4]>,
}

fn color_range(text: &str) -> Result<[f64; 2], String> {
    Some(values::numbers(text)?).filter(|[low, high]| low != high).ok_or("its ends must differ".into())
}

fn kept_range(text: &str) -> Result<(String, [f64; 2]), String> {
    let parts = text.rsplit_once('=').and_then(|(name, range)| Some((name, range.split_once(',')?)));
    let (name, (low, high)) = parts.ok_or("it takes a name and a range, such as z=10,20")?;
    let end = |text: &str, open: f64| match text.trim() {
        text if text.is_empty() || text.parse() == Ok(open) => Ok(open),
        text => values::finite(text),
    };
    let [low, high] = [end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?];
    if low <= high { Ok((name.into(), [low, high])) } else { Err("the lesser number comes first".into()) }
}

impl MappingFlags {
    pub fn options(&self) -> DrawOptions {
        self.apply(DrawOptions::default())
    }

    pub fn apply(&self, mut options: DrawOptions) -> DrawOptions {
        let [least, greatest] = self.width_range.unwrap_or(WIDTHS).map(|width| width as f32);
        options = self.color_by.iter().fold(options, |options, name| options.with_color_by(name));
        options = self.colormap.iter().cloned().fold(options, DrawOptions::with_colormap);
        options = self.color_range.iter().fold(options, |options, &[low, high]| options.with_color_range(low, high));
        options = self.width_by.iter().fold(options, |options, name| options.with_width_by(name, least, greatest));
        self.cut(options).with_colorbar(self.colorbar)
    }

    /// Adds only the slabs and the planes.
    pub fn cut(&self, options: DrawOptions) -> DrawOptions {
        let kept = self.keep.iter().fold(options, |options, (name, [low, high])| options.with_keep(name, *low, *high));
        self.clip.iter().copied().fold(kept, DrawOptions::with_clip)
    }

    pub fn has_cuts(&self) -> bool {
        !self.keep.is_empty() || !self.clip.is_empty()
    }

    /// Whether anything is coloured, widened or cut.
    pub fn is_used(&self) -> bool {
        self.color_by.is_some() || self.width_by.is_some() || self.has_cuts()
    }

    pub fn uses(&self, name: &str) -> bool {
        self.color_by.iter().chain(&self.width_by).chain(self.keep.iter().map(|(name, _)| name)).any(|own| own == name)
    }

    /// The flags that mean the same for any curves.
    pub fn for_any_scene(&self) -> Self {
        Self { colormap: self.colormap.clone(), colorbar: self.colorbar, ..Self::default() }
    }

    /// Refuses an unknown name.
    pub fn notices(&self, scene: &Scene) -> Result<Vec<String>, Error> {
        scene.value_notices(&self.options()).map_err(|mut error| {
            if let Error::UnknownValue { known, .. } = &mut error
                && !known.iter().any(|name| name == FILE)
            {
                known.push(FILE.into());
            }
            error
        })
    }

    /// The flags as a shell takes them, each after a space.
    pub fn describe(&self) -> String {
        let list = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<String>>().join(",");
        let single = [
            self.color_by.as_ref().map(|name| format!(" --color-by={}", quoted(name))),
            self.colormap.as_ref().map(|map| format!(" --colormap {}", quoted(&map.to_string()))),
            self.color_range.map(|range| format!(" --color-range {}", list(&range))),
            self.colorbar.then(|| " --colorbar".into()),
            self.width_by.as_ref().map(|name| format!(" --width-by={}", quoted(name))),
            self.width_range.map(|range| format!(" --width-range {}", list(&range))),
        ];
        let keeps = self.keep.iter().map(|(name, range)| format!(" --keep={}={}", quoted(name), list(range)));
        let planes = self.clip.iter().map(|plane| format!(" --clip {}", list(plane)));
        single.into_iter().flatten().chain(keeps).chain(planes).collect()
    }
}
