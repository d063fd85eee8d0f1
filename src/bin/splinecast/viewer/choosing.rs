//! Choosing files: in the system's dialog, or by a typed path.

use std::{
    path::{Path, PathBuf},
    pin::Pin,
    sync::mpsc::{self, Receiver},
};

use anyhow::ensure;
use rfd::{AsyncFileDialog, FileHandle};

use super::{
    action::Action,
    dialog::{Chooser, Dialog, Purpose},
    names::unused_name,
    saving::{Request, writable_format},
    state::Viewer,
};

/// The formats that curves are saved in, with their extensions.
pub const FORMATS: [(&str, &str); 5] =
    [("Scene file", "json"), ("SVG", "svg"), ("DXF", "dxf"), ("OBJ", "obj"), ("BCurve", "txt")];

impl Viewer {
    pub fn choose(&mut self, purpose: Purpose) {
        let files = self.content.files();
        let source = files.first().filter(|file| file.is_file());
        let path: PathBuf = match &purpose {
            Purpose::Open | Purpose::Add => source.and_then(|file| file.parent()).unwrap_or(Path::new("")).join(""),
            Purpose::Save(_) if self.content.saved.is_some() => self.destination(),
            Purpose::Save(_) => match source.filter(|file| files.len() == 1 && writable_format(file).is_ok()) {
                Some(file) => file.clone(),
                None if self.has_destination() => self.destination(),
                None => unused_name(&self.stem(""), "json"),
            },
            Purpose::Curves(_) => unused_name(&self.stem("-selection"), "json"),
            Purpose::Picture(_) => unused_name(&self.stem(""), "png"),
        };
        let answer = self.has_system_dialogs.then(|| self.ask_system(&purpose, &path));
        let path = path.display().to_string();
        self.dialog = Some(Dialog::Choose(Chooser { purpose, path, answer, lost_focus: false, problem: None }));
    }

    /// The answer is empty if the user cancels, and if there is no such dialog.
    fn ask_system(&self, purpose: &Purpose, path: &Path) -> Receiver<Vec<PathBuf>> {
        let folder: &Path = if purpose.reads() { path } else { path.parent().unwrap_or(path) };
        let mut dialog = AsyncFileDialog::new().set_title(purpose.title());
        dialog =
            std::path::absolute(Path::new(".").join(folder)).into_iter().fold(dialog, AsyncFileDialog::set_directory);
        // macOS wants the dialog made on this thread, but any may wait for it.
        let chosen: Pin<Box<dyn Future<Output = Option<Vec<FileHandle>>> + Send>> = if purpose.reads() {
            Box::pin(dialog.pick_files())
        } else {
            let mut formats =
                if matches!(purpose, Purpose::Picture(_)) { vec![("PNG", "png")] } else { FORMATS.to_vec() };
            formats.sort_by_key(|(_, end)| path.extension().is_none_or(|own| !own.eq_ignore_ascii_case(end)));
            dialog = formats.into_iter().fold(dialog, |dialog, (name, end)| dialog.add_filter(name, &[end]));
            let saved = dialog.set_file_name(path.file_name().unwrap_or_default().to_string_lossy()).save_file();
            Box::pin(async { saved.await.map(|file| vec![file]) })
        };
        let ((sender, answer), context) = (mpsc::channel(), self.context.clone());
        std::thread::spawn(move || {
            let files = pollster::block_on(chosen).unwrap_or_default();
            sender.send(files.iter().map(|file| file.path().to_owned()).collect()).ok();
            context.request_repaint();
        });
        answer
    }

    /// `may_replace` says that the user has agreed to replace a file of exactly this name.
    pub fn use_chosen(&mut self, purpose: &Purpose, files: Vec<PathBuf>, may_replace: bool) -> anyhow::Result<()> {
        let given = files.first().cloned().unwrap_or_default();
        ensure!(given.file_name().is_some() && !given.is_dir(), "name a file");
        let path = with_extension(purpose, &given);
        let may_replace = may_replace && path == given;
        match purpose {
            Purpose::Open | Purpose::Add if !given.exists() => anyhow::bail!("{} does not exist", given.display()),
            Purpose::Open => self.pending.push(Action::Open(files)),
            Purpose::Add => self.add_files(files),
            Purpose::Save(then) => self.save(Request { path, curves: None, may_replace, then: then.clone() })?,
            Purpose::Curves(ids) => self.save(Request { path, curves: Some(ids), may_replace, then: None })?,
            Purpose::Picture(figure) => {
                ensure!(may_replace || path.symlink_metadata().is_err(), "{} exists", path.display());
                self.export_picture(*figure, path)?;
            }
        }
        Ok(())
    }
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
