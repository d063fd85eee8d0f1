//! Frames as a video, through the `ffmpeg` on the PATH.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
    process::{Child, Command, Stdio},
};

use tempfile::TempDir;

use crate::{
    Image,
    io::{Cause, FileError},
    scene::{error::require, names::names},
};

const VIDEO: &str = "video";
const LOG: &str = "log";

/// A kind of video file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VideoFormat {
    /// H.264, which every player takes. An odd side grows by a pixel.
    Mp4,
    /// VP9. An odd side grows by a pixel.
    Webm,
    /// A GIF that loops, with 256 colours in each frame.
    Gif,
}

names! {
    VideoFormat { Mp4 = "mp4", Webm = "webm", Gif = "gif" }
}

impl VideoFormat {
    /// The format that a path's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// ffmpeg's arguments for the output, given the frames' size.
    fn arguments(self, [width, height]: [u32; 2]) -> String {
        // Players want yuv420p, which needs even sides. The last row and column are repeated.
        let even = format!(
            "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,fillborders=right={}:bottom={}:mode=smear,scale=out_color_matrix=bt709 \
             -pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1",
            width % 2,
            height % 2
        );
        match self {
            Self::Mp4 => format!("{even} -c:v libx264 -crf 18 -movflags +faststart"),
            Self::Webm => format!("{even} -c:v libvpx-vp9 -crf 24 -b:v 0 -row-mt 1 -cpu-used 4"),
            // One palette for all frames would keep them all in memory.
            Self::Gif => "-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none".into(),
        }
    }
}

/// Encodes one frame at a time. A video has no alpha, so what is transparent shows white.
#[derive(Debug)]
pub struct VideoWriter {
    ffmpeg: Child,
    size: [u32; 2],
    /// ffmpeg must seek in what it writes, so it gets a file of its own.
    folder: TempDir,
}

impl VideoWriter {
    /// Starts ffmpeg for frames of this size, so many to a second.
    pub fn new(format: VideoFormat, size: [u32; 2], frame_rate: f64) -> Result<Self, FileError> {
        let folder = tempfile::tempdir()?;
        let input = format!("-f rawvideo -pix_fmt rgb24 -s {}x{} -framerate {frame_rate} -i -", size[0], size[1]);
        let started = Command::new("ffmpeg")
            .args(format!("-v error {input} {} -f {format}", format.arguments(size)).split(' '))
            .arg(folder.path().join(VIDEO))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(File::create(folder.path().join(LOG))?)
            .spawn();
        let ffmpeg = started.map_err(|error| {
            let problem =
                format!("a video needs ffmpeg on the PATH, which cannot be started: {error}. A .png needs none");
            Cause::Unsupported(problem.into())
        })?;
        Ok(Self { ffmpeg, size, folder })
    }

    /// Adds a frame.
    pub fn write(&mut self, frame: &Image) -> Result<(), FileError> {
        require(
            frame.size() == self.size,
            "the frame's width",
            frame.size()[0],
            "the video's, and so must its height",
        )?;
        let on_white = |&[red, green, blue, alpha]: &[u8; 4]| {
            [red, green, blue].map(|channel| 255 - ((u32::from(255 - channel) * u32::from(alpha) + 127) / 255) as u8)
        };
        let pixels: Vec<[u8; 3]> = frame.data().as_chunks().0.iter().map(on_white).collect();
        match self.ffmpeg.stdin.as_mut().map(|pipe| pipe.write_all(pixels.as_flattened())) {
            Some(Ok(())) => Ok(()),
            _ => Err(self.failure()),
        }
    }

    /// Waits for ffmpeg, and copies the whole video to `out`.
    pub fn finish(mut self, mut out: impl Write) -> Result<(), FileError> {
        if !self.ffmpeg.wait()?.success() {
            return Err(self.failure());
        }
        io::copy(&mut File::open(self.folder.path().join(VIDEO))?, &mut out)?;
        Ok(())
    }

    /// What ffmpeg said before it ended.
    fn failure(&mut self) -> FileError {
        let status = self.ffmpeg.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        let log = std::fs::read_to_string(self.folder.path().join(LOG)).unwrap_or_default();
        io::Error::other(format!("ffmpeg failed ({status}): {}", log.lines().next().unwrap_or("it gave no reason")))
            .into()
    }
}

impl Drop for VideoWriter {
    fn drop(&mut self) {
        // Both do nothing once it has ended.
        self.ffmpeg.kill().ok();
        self.ffmpeg.wait().ok();
    }
}
