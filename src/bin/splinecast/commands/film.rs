//! Where the frames of `render` go: one PNG, numbered files, or a video.

use std::path::{Path, PathBuf};

use splinecast::{
    Image,
    io::PngOptions,
    picture::{self, VideoFormat, VideoWriter},
};

use super::{picture::Picture, target::Target};
use crate::report::Usage;

pub struct Film {
    sink: Sink,
    size: [u32; 2],
}

enum Sink {
    Png(Picture, PngOptions),
    Numbered(PathBuf, PngOptions),
    Video(Target, VideoWriter),
}

impl Film {
    /// A bad path, or a missing ffmpeg, fails here.
    pub fn open(path: &Path, description: &picture::Picture) -> anyhow::Result<Self> {
        let size = description.viewport().size();
        let moves = description.motion.frame_count().is_some();
        let sink = if let Some(format) = VideoFormat::from_path(path) {
            if !moves {
                return Err(Usage(format!("{}: a video needs --turntable or --animate", path.display())).into());
            }
            let target = Target::open(path)?;
            let writer = VideoWriter::new(format, size, description.motion.frame_rate());
            Sink::Video(target, writer.map_err(|error| error.in_file(path))?)
        } else if let Some(first) = numbered(path, 0).filter(|_| moves) {
            Picture::at(&first)?;
            Sink::Numbered(
                path.into(),
                description.look.dpi.into_iter().fold(PngOptions::default(), PngOptions::with_dpi),
            )
        } else {
            Sink::Png(Picture::at(path)?, description.png_options())
        };
        Ok(Self { sink, size })
    }

    pub fn write(self, frames: impl Iterator<Item = anyhow::Result<Image>>) -> anyhow::Result<()> {
        match self.sink {
            Sink::Png(picture, options) => picture.write_frames(self.size, &options, frames),
            Sink::Numbered(pattern, options) => {
                let paths = (0..).map_while(|frame| numbered(&pattern, frame));
                paths
                    .zip(frames)
                    .try_for_each(|(path, frame)| Picture::at(&path)?.write_frames(self.size, &options, [frame]))
            }
            Sink::Video(mut target, mut writer) => {
                let name = target.name.clone();
                for frame in frames {
                    writer.write(&frame?).map_err(|error| error.in_file(&name))?;
                }
                writer.finish(&mut target).map_err(|error| error.in_file(&name))?;
                target.commit()
            }
        }
    }
}

/// The path with a frame's number in place of the `%d` or `%04d` in its name, if that has one.
fn numbered(path: &Path, number: usize) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    name.match_indices('%').find_map(|(start, _)| {
        let (digits, after) = name[start + 1..].split_once('d')?;
        let width: u8 = if digits.is_empty() { 0 } else { digits.parse().ok()? };
        Some(path.with_file_name(format!("{}{number:0width$}{after}", &name[..start], width = width.into())))
    })
}
