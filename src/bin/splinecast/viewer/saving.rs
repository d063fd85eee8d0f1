//! Saving the edits, and exporting curves.

use std::{
    io,
    path::{Path, PathBuf},
};

use anyhow::Context;
use splinecast::{
    CurveId,
    io::{Format, WriteOptions, is_protected, is_same_file},
};

use super::{
    action::Action,
    content::{Revision, Saved},
    dialog::{Dialog, Plan},
    names::unused_name,
    state::Viewer,
    watch::Watch,
};
use crate::commands::output::{CURVE_FORMATS, OutputFlags};

/// What to write, and where.
pub struct Request<'a> {
    pub path: PathBuf,
    /// `None` saves everything.
    pub curves: Option<&'a [CurveId]>,
    /// Whether the user has agreed to replace what is there.
    pub may_replace: bool,
    pub then: Option<Action>,
}

pub fn writable_format(path: &Path) -> anyhow::Result<Format> {
    Format::from_path(path)
        .filter(|format| CURVE_FORMATS.contains(format))
        .with_context(|| format!("{}: curves are saved as .json, .svg, .dxf, .obj or .txt (BCurve)", path.display()))
}

impl Viewer {
    /// The first file or the demo, with no extension and with a suffix.
    pub fn stem(&self, suffix: &str) -> PathBuf {
        let (content, files) = (&self.content, self.content.files());
        let file = files.first().filter(|file| file.is_file()).or(content.saved.as_ref().map(|saved| &saved.path));
        let unnamed = content.demo.map_or("curves", |demo| demo.name);
        let mut stem = file.map_or(unnamed.into(), |file| file.with_extension("").into_os_string());
        stem.push(suffix);
        stem.into()
    }

    /// Where it was last saved, or else a free name beside the source.
    pub fn destination(&self) -> PathBuf {
        self.content
            .saved
            .as_ref()
            .map_or_else(|| unused_name(&self.stem("-edited"), "json"), |saved| saved.path.clone())
    }

    /// Whether there is a file or a demo to name a copy after.
    pub fn has_destination(&self) -> bool {
        self.content.saved.is_some() || self.content.demo.is_some() || !self.content.files().is_empty()
    }

    /// Finds what would be lost, and asks before anything is.
    pub fn save(&mut self, request: Request<'_>) -> anyhow::Result<()> {
        let (format, may_replace) = (writable_format(&request.path)?, request.may_replace);
        let mut plan = self.plan(request, format)?;
        let saved = self.content.saved.as_ref().filter(|saved| plan.saves.is_some() && saved.path == plan.path);
        let saved = saved.filter(|saved| saved.is_intact());
        let accepted: Vec<String> = saved.map(|saved| saved.losses.clone()).unwrap_or_default();
        plan.replaces = !may_replace && saved.is_none() && plan.path.symlink_metadata().is_ok();
        let job = self.spawn(format!("Preparing {}", plan.path.display()), move |_| {
            let options = WriteOptions::default().with_format(format);
            let losses =
                if format == Format::Scene { Ok(Vec::new()) } else { plan.document.write(io::sink(), &options) };
            Box::new(move |viewer| {
                let Some(losses) = viewer.check(losses.map_err(|error| error.in_file(&plan.path))) else { return };
                plan.losses.extend(losses.into_iter().map(String::from));
                if plan.replaces || plan.losses.iter().any(|loss| !accepted.contains(loss)) {
                    viewer.dialog = Some(Dialog::Confirm(plan.into()));
                } else {
                    viewer.write(plan);
                }
            })
        });
        self.writing.push(job);
        Ok(())
    }

    fn plan(&self, Request { path, curves, then, .. }: Request<'_>, format: Format) -> anyhow::Result<Plan> {
        let content = &self.content;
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
        if replaced.is_some() && !self.reader_words.is_empty() {
            losses.push(format!("the curves are saved as they were read, with{}", self.reader_words));
        }
        let keeps_original = is_protected(&path);
        let saves = curves.is_none().then(|| [content.origin, content.revision()]);
        Ok(Plan { path, document, losses, replaces: false, keeps_original, saves, then })
    }

    pub fn write(&mut self, plan: Plan) {
        let job = self.spawn(format!("Writing {}", plan.path.display()), move |_| {
            let destination = OutputFlags::to(&plan.path).for_curves();
            let written = destination.and_then(|to| to.save(&plan.document, WriteOptions::default()));
            let Plan { path, losses, saves, then, .. } = plan;
            Box::new(move |viewer| {
                if viewer.check(written).is_some() {
                    viewer.note_written(path, losses, saves);
                    viewer.pending.extend(then);
                }
            })
        });
        self.writing.push(job);
    }

    fn note_written(&mut self, path: PathBuf, losses: Vec<String>, saves: Option<[Revision; 2]>) {
        self.problem = None;
        self.tell(format!("saved {}", path.display()));
        let shelved = self.shelf.as_mut().map(|shelf| (&mut shelf.content, &mut shelf.watch));
        for (content, watch) in shelved.into_iter().chain([(&mut self.content, &mut self.watch)]) {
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
        if self.wants_to_quit || !self.content.has_unsaved_edits() {
            return Ok(None);
        }
        let (document, beside) = (self.content.document(|_| true)?, self.stem("-edited"));
        let save = |stem: &Path| {
            let path = unused_name(stem, "json");
            document.save(&path).map(|_| path)
        };
        let path = save(&beside).or_else(|_| save(&std::env::temp_dir().join("splinecast-edited")))?;
        self.content.saved = Some(Saved::new(path.clone(), self.content.revision(), Vec::new()));
        Ok(Some(path))
    }
}
