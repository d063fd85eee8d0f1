//! Saving the edits, and exporting curves and pictures.

use std::{
    io,
    path::{Path, PathBuf},
};

use anyhow::ensure;
use splinecast::{
    CurveId,
    io::{Format, is_protected, is_same_file},
    picture::Options,
};

use super::{
    action::Action,
    choosing::{with_extension, writable_format},
    command::shell_line,
    content::{Revision, Saved},
    dialog::{Chooser, Dialog, Plan, Purpose},
    export::Export,
    jobs::Job,
    names::unused_name,
    state::Viewer,
    watch::Watch,
    work::Work,
};
use crate::commands::output::OutputFlags;

/// What to write, and where.
struct Request<'a> {
    pub path: PathBuf,
    /// `None` saves everything.
    pub curves: Option<&'a [CurveId]>,
    /// Whether the user has agreed to replace what is there.
    pub may_replace: bool,
    pub then: Option<Action>,
}

impl Viewer {
    pub fn choose(&mut self, purpose: Purpose) {
        let window = self.platform.has_system_dialogs.then_some(&self.context);
        self.dialog = Some(Dialog::Choose(Chooser::new(purpose, &self.work.content, window)));
    }

    /// `may_replace` says that the user has agreed to replace a file of exactly this name.
    pub fn use_chosen(&mut self, purpose: &Purpose, files: Vec<PathBuf>, may_replace: bool) -> anyhow::Result<()> {
        let given = files.first().cloned().unwrap_or_default();
        ensure!(given.file_name().is_some() && !given.is_dir(), "name a file");
        let path = with_extension(purpose, &given);
        let may_replace = may_replace && path == given;
        match purpose {
            _ if purpose.reads() && !given.exists() => anyhow::bail!("{} does not exist", given.display()),
            Purpose::Open => self.requests.pending.push(Action::Open(files)),
            Purpose::Add => self.requests.pending.push(Action::Add(files)),
            Purpose::Surroundings => self.requests.pending.push(Action::Surround(files)),
            Purpose::Mask => self.add_masks(files)?,
            Purpose::Save(then) => self.save(Request { path, curves: None, may_replace, then: then.clone() })?,
            Purpose::Curves(ids) => self.save(Request { path, curves: Some(ids), may_replace, then: None })?,
            Purpose::Picture(export) => {
                ensure!(may_replace || path.symlink_metadata().is_err(), "{} exists", path.display());
                self.export_picture(*export, path)?;
            }
        }
        Ok(())
    }

    pub fn export_picture(&mut self, export: Export, path: PathBuf) -> anyhow::Result<()> {
        let draw = export.prepare(&path, &self.work, &mut self.shown, &self.stage, self.platform.backend)?;
        self.jobs.writing.push(Job::spawn(&self.context, format!("Drawing {}", path.display()), move |_| {
            let drawn = draw();
            Box::new(move |viewer: &mut Self| {
                if viewer.status.check(drawn).is_some() {
                    viewer.status.tell(format!("saved {}", path.display()));
                }
            })
        }));
        Ok(())
    }

    /// Saves where it last did, or beside the source. With neither, the user is asked where.
    pub fn save_and(&mut self, then: Option<Action>) {
        let Some(path) = self.work.content.destination() else { return self.choose(Purpose::Save(then)) };
        let outcome = self.save(Request { path, curves: None, may_replace: false, then });
        self.status.check(outcome);
    }

    /// Finds what would be lost, and asks before anything is.
    fn save(&mut self, request: Request<'_>) -> anyhow::Result<()> {
        let (format, may_replace) = (writable_format(&request.path)?, request.may_replace);
        let mut plan = self.plan(request, format)?;
        let saved = self.work.content.saved.as_ref().filter(|saved| plan.saves.is_some() && saved.path == plan.path);
        let saved = saved.filter(|saved| saved.is_intact());
        let accepted: Vec<String> = saved.map(|saved| saved.losses.clone()).unwrap_or_default();
        plan.replaces = !may_replace && saved.is_none() && plan.path.symlink_metadata().is_ok();
        let options = self.write_options.clone().with_format(format);
        let job = Job::spawn(&self.context, format!("Preparing {}", plan.path.display()), move |_| {
            let losses =
                if format == Format::Scene { Ok(Vec::new()) } else { plan.document.write(io::sink(), &options) };
            Box::new(move |viewer: &mut Self| {
                let Some(losses) = viewer.status.check(losses.map_err(|error| error.in_file(&plan.path))) else {
                    return;
                };
                plan.losses.extend(losses.into_iter().map(String::from));
                if plan.replaces || plan.losses.iter().any(|loss| !accepted.contains(loss)) {
                    viewer.dialog = Some(Dialog::Confirm(plan.into()));
                } else {
                    viewer.write(plan);
                }
            })
        });
        self.jobs.writing.push(job);
        Ok(())
    }

    fn plan(&self, Request { path, curves, then, .. }: Request<'_>, format: Format) -> anyhow::Result<Plan> {
        let content = &self.work.content;
        let document = content.document(|id| curves.is_none_or(|ids| ids.binary_search(&id).is_ok()))?;
        let is_at_path = |file: &Option<PathBuf>| file.as_ref().is_some_and(|file| is_same_file(file, &path));
        let replaced = content.sources().iter().find(|source| is_at_path(&source.file));
        let mut losses: Vec<String> = Vec::new();
        if curves.is_none() && (replaced.is_some() || format != Format::Scene) {
            let left_out = content.sources().iter().filter_map(|source| Some((&source.name, source.left_out()?)));
            losses.extend(left_out.map(|(name, kinds)| format!("what was not read from {name}: {kinds}")));
        }
        if replaced.is_some() && curves.is_none() && content.files().len() > 1 {
            losses.push(format!("the {} files become one", content.files().len()));
        }
        let flags = self.reader.input_for(&path).to_flags();
        if replaced.is_some() && !flags.is_empty() {
            losses.push(format!("the curves are saved as they were read, with {}", shell_line(&flags)));
        }
        let keeps_original = is_protected(&path);
        let saves = curves.is_none().then(|| [content.origin, content.revision()]);
        Ok(Plan { path, document, losses, replaces: false, keeps_original, saves, then })
    }

    pub fn write(&mut self, plan: Plan) {
        let options = self.write_options.clone();
        let job = Job::spawn(&self.context, format!("Writing {}", plan.path.display()), move |_| {
            let destination = OutputFlags::to(&plan.path).for_curves();
            let written = destination.and_then(|to| to.save(&plan.document, options));
            let Plan { path, losses, saves, then, .. } = plan;
            Box::new(move |viewer: &mut Self| {
                if viewer.status.check(written).is_some() {
                    viewer.note_written(path, losses, saves);
                    viewer.requests.pending.extend(then);
                }
            })
        });
        self.jobs.writing.push(job);
    }

    fn note_written(&mut self, path: PathBuf, losses: Vec<String>, saves: Option<[Revision; 2]>) {
        self.status.problem = None;
        self.status.tell(format!("saved {}", path.display()));
        let shelved = self.shelf.as_mut().map(|shelf| &mut shelf.work);
        for Work { content, watch, .. } in shelved.into_iter().chain([&mut self.work]) {
            if content.files().iter().any(|file| is_same_file(file, &path)) {
                (*watch, content.replaced_a_file) = (Watch::of(&content.files()), true);
            }
            if let Some([_, revision]) = saves.filter(|[origin, _]| *origin == content.origin) {
                content.saved = Some(Saved::new(path.clone(), revision, losses.clone()));
            } else {
                content.saved.take_if(|saved| is_same_file(&saved.path, &path));
            }
        }
    }

    /// Saves any edits as a new scene file, when nobody can be asked. It gives that file.
    pub fn rescue(&mut self) -> anyhow::Result<Option<PathBuf>> {
        self.wait_for_writing();
        self.come_back();
        if self.life.wants_to_quit || !self.work.content.has_unsaved_edits() {
            return Ok(None);
        }
        let (document, beside) = (self.work.content.document(|_| true)?, self.work.content.stem("-edited"));
        let save = |stem: &Path| {
            let path = unused_name(stem, "json");
            document.save(&path).map(|_| path)
        };
        let path = save(&beside).or_else(|_| save(&std::env::temp_dir().join("splinecast-edited")))?;
        self.work.content.saved = Some(Saved::new(path.clone(), self.work.content.revision(), Vec::new()));
        Ok(Some(path))
    }
}
