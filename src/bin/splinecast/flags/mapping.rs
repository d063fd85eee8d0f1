//! What the curves' values do to the picture.

use splinecast::{Colormap, DrawOptions};

use super::values;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Values and cuts")]
pub struct MappingFlags {
    /// A map's name in matplotlib, with _r to reverse it; or COLOR,COLOR,... [default: viridis]
    #[arg(long, value_name = "MAP")]
    pub colormap: Option<Colormap>,
    /// The numbers at the ends of the map [default: the least and the greatest]
    #[arg(long, value_name = "LO,HI", value_parser = color_range, allow_hyphen_values = true)]
    pub color_range: Option<[f64; 2]>,
    /// Draw the map, with its name and numbers
    #[arg(long)]
    pub colorbar: bool,
}

fn color_range(text: &str) -> Result<[f64; 2], String> {
    Some(values::numbers(text)?).filter(|[low, high]| low != high).ok_or("its ends must differ".into())
}

impl MappingFlags {
    pub fn options(&self) -> DrawOptions {
        let options = DrawOptions::default().with_colorbar(self.colorbar);
        let options = self.colormap.iter().cloned().fold(options, DrawOptions::with_colormap);
        self.color_range.iter().fold(options, |options, &[low, high]| options.with_color_range(low, high))
    }
}
