//! Choosing files: in the system's dialog, or by a typed path.

use std::{
    path::{Path, PathBuf},
    pin::Pin,
    sync::mpsc::{self, Receiver},
};

use anyhow::Context;
use rfd::{AsyncFileDialog, FileHandle};
use splinecast::io::Format;

use super::{
    content::Content,
    dialog::{Chooser, Purpose},
    names::unused_name,
};

/// The formats that curves are saved in, with their extensions.
pub const FORMATS: [(&str, &str); 9] = [
    ("Scene file", "json"),
    ("SVG", "svg"),
    ("DXF", "dxf"),
    ("OBJ", "obj"),
    ("TCK", "tck"),
    ("TRK", "trk"),
    ("TRX", "trx"),
    ("VTP", "vtp"),
    ("BCurve", "txt"),
];

impl Chooser {
    /// It suggests a path, and opens the system's dialog too if there is a window to do that for.
    pub fn new(purpose: Purpose, content: &Content, window: Option<&egui::Context>) -> Self {
        let files = content.files();
        let source = files.first().filter(|file| file.is_file());
        let is_own = |file: &&PathBuf| content.saved.is_none() && files.len() == 1 && writable_format(file).is_ok();
        let path: PathBuf = match &purpose {
            Purpose::Open | Purpose::Add | Purpose::Mask | Purpose::Surroundings => {
                source.and_then(|file| file.parent()).unwrap_or(Path::new("")).join("")
            }
            Purpose::Save(_) => {
                let named = source.filter(is_own).cloned().or_else(|| content.destination());
                named.unwrap_or_else(|| unused_name(&content.stem(""), "json"))
            }
            Purpose::Curves(_) => {
                // A bundle stays a tractogram.
                let format = content
                    .header()
                    .format()
                    .filter(|format| matches!(format, Format::Tck | Format::Trk | Format::Trx));
                unused_name(&content.stem("-selection"), &format.map_or("json".into(), |format| format.to_string()))
            }
            Purpose::Picture(_) => unused_name(&content.stem(""), "png"),
        };
        let answer = window.map(|context| ask_system(&purpose, &path, context.clone()));
        Self { purpose, path: path.display().to_string(), answer, lost_focus: false, problem: None }
    }
}

pub fn writable_format(path: &Path) -> anyhow::Result<Format> {
    let extensions = || FORMATS.map(|(_, extension)| format!(".{extension}")).join(", ");
    Format::for_writing(path)
        .with_context(|| format!("{}: curves are saved as one of {}", path.display(), extensions()))
}

/// The answer is empty if the user cancels, and if there is no such dialog.
fn ask_system(purpose: &Purpose, path: &Path, context: egui::Context) -> Receiver<Vec<PathBuf>> {
    let folder: &Path = if purpose.reads() { path } else { path.parent().unwrap_or(path) };
    let mut dialog = AsyncFileDialog::new().set_title(purpose.title());
    dialog = std::path::absolute(Path::new(".").join(folder)).into_iter().fold(dialog, AsyncFileDialog::set_directory);
    // macOS wants the dialog made on this thread, but any may wait for it.
    let chosen: Pin<Box<dyn Future<Output = Option<Vec<FileHandle>>> + Send>> = if purpose.reads() {
        Box::pin(dialog.pick_files())
    } else {
        let mut formats = if matches!(purpose, Purpose::Picture(_)) { vec![("PNG", "png")] } else { FORMATS.to_vec() };
        formats.sort_by_key(|(_, end)| path.extension().is_none_or(|own| !own.eq_ignore_ascii_case(end)));
        dialog = formats.into_iter().fold(dialog, |dialog, (name, end)| dialog.add_filter(name, &[end]));
        let saved = dialog.set_file_name(path.file_name().unwrap_or_default().to_string_lossy()).save_file();
        Box::pin(async { saved.await.map(|file| vec![file]) })
    };
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || {
        let files = pollster::block_on(chosen).unwrap_or_default();
        sender.send(files.iter().map(|file| file.path().to_owned()).collect()).ok();
        context.request_repaint();
    });
    answer
}

/// A name without an extension gets the usual one.
pub fn with_extension(purpose: &Purpose, path: &Path) -> PathBuf {
    match purpose {
        _ if purpose.reads() || path.extension().is_some() => path.to_owned(),
        Purpose::Picture(_) => path.with_extension("png"),
        _ => path.with_extension("json"),
    }
}

/// As a shell would, it takes `~` for the home folder.
pub fn typed_path(text: &str) -> PathBuf {
    let path = Path::new(text.trim());
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.to_owned(), |(rest, home)| home.join(rest))
}
