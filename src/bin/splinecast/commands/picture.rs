//! Where pictures go: a PNG, or an animated one.

use std::{io::Write, path::Path};

use anyhow::Context;
use splinecast::{
    Image,
    io::{FileError, PngOptions, PngWriter},
};

use super::target::Target;
use crate::report::Usage;

/// Where a PNG will go. A bad path fails here, before the work.
pub struct Picture(pub Target);

impl Picture {
    pub fn at(path: &Path) -> anyhow::Result<Self> {
        if path.extension().is_some_and(|end| !["png", "apng"].iter().any(|png| end.eq_ignore_ascii_case(png))) {
            return Err(Usage(format!("{}: pictures are written as .png; `convert` writes SVG", path.display())).into());
        }
        let target = Target::open(path)?;
        if target.is_terminal() {
            return Err(Usage(format!("{} is a terminal, which cannot show a PNG: name a file", target.name)).into());
        }
        Ok(Self(target))
    }

    pub fn write(mut self, image: &Image) -> anyhow::Result<()> {
        self.encode(image)?;
        self.0.commit()
    }

    /// [`write`](Self::write) without the commit.
    pub fn encode(&mut self, image: &Image) -> anyhow::Result<()> {
        image.write_png(&mut self.0).map_err(|error| error.in_file(&self.0.name))?;
        self.0.flush().with_context(|| self.0.name.clone())
    }

    /// Writes as many frames as the options say, all or none.
    pub fn write_frames(
        mut self,
        size: [u32; 2],
        options: &PngOptions,
        frames: impl IntoIterator<Item = anyhow::Result<Image>>,
    ) -> anyhow::Result<()> {
        let name: String = self.0.name.clone();
        let named = |error: FileError| error.in_file(&name);
        // A failure on the first frame leaves nothing in a pipe.
        let mut frames = frames.into_iter();
        let first = frames.next().transpose()?;
        let mut png = PngWriter::new(&mut self.0, size, options).map_err(named)?;
        for frame in first.map(Ok).into_iter().chain(frames) {
            png.write(&frame?).map_err(named)?;
        }
        png.finish().map_err(named)?;
        self.0.commit()
    }
}
