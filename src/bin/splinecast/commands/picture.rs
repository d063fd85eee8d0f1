//! Where pictures go: a PNG, an animated one, or numbered files.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use splinecast::{
    Image,
    io::{AtomicFile, FileError, PngOptions, PngWriter},
};

use crate::report::Usage;

/// Where a PNG will go. A bad path fails here, before the work.
pub struct Picture(PathBuf);

impl Picture {
    pub fn at(path: &Path) -> anyhow::Result<Self> {
        if path.extension().is_some_and(|end| !["png", "apng"].iter().any(|png| end.eq_ignore_ascii_case(png))) {
            return Err(Usage(format!("{}: pictures are written as .png; `convert` writes SVG", path.display())).into());
        } else if !path.exists() && path != Path::new("-") {
            AtomicFile::create(path)?;
        }
        Ok(Self(path.to_owned()))
    }

    pub fn write(self, image: &Image) -> anyhow::Result<()> {
        Ok(if self.0 == Path::new("-") { image.write_png(io::stdout().lock()) } else { image.save_png(self.0) }?)
    }

    /// Writes as many frames as the options say, all or none.
    pub fn write_frames(
        self,
        size: [u32; 2],
        options: &PngOptions,
        frames: impl IntoIterator<Item = anyhow::Result<Image>>,
    ) -> anyhow::Result<()> {
        let mut file = (self.0 != Path::new("-")).then(|| AtomicFile::create(&self.0)).transpose()?;
        let name: PathBuf = if file.is_some() { self.0 } else { "standard output".into() };
        let named = |error: FileError| error.in_file(&name);
        // A failure on the first frame leaves nothing in a pipe.
        let mut frames = frames.into_iter();
        let first = frames.next().transpose()?;
        let out: &mut dyn Write = match &mut file {
            Some(file) => file,
            None => &mut io::stdout().lock(),
        };
        let mut png = PngWriter::new(out, size, options).map_err(named)?;
        for frame in first.map(Ok).into_iter().chain(frames) {
            png.write(&frame?).map_err(named)?;
        }
        png.finish().map_err(named)?;
        Ok(file.map_or(Ok(()), AtomicFile::commit)?)
    }
}

/// The path with a frame's number in place of the `%d` or `%04d` in its name, if that has one.
pub fn numbered(path: &Path, number: usize) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    name.match_indices('%').find_map(|(start, _)| {
        let (digits, after) = name[start + 1..].split_once('d')?;
        let width: u8 = if digits.is_empty() { 0 } else { digits.parse().ok()? };
        Some(path.with_file_name(format!("{}{number:0width$}{after}", &name[..start], width = width.into())))
    })
}
