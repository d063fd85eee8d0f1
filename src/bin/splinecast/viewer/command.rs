//! The `render` command that gives the picture in the window.

use std::path::{Path, PathBuf};

use anyhow::Context;
use splinecast::{
    Color, CurveId, Error, Scene,
    io::{Document, Format},
    picture::{CameraOptions, InputOptions, Keep, Kept, MotionOptions, Options},
};

use super::{
    cached::Cached,
    content::Content,
    names::unused_name,
    reader::Reader,
    shown::{Sight, visible_ids},
    sieve::Sieve,
    stage::Stage,
    status::Status,
    values::FILE,
    work::Work,
};

/// The value that tells hidden curves from the others, in a scene file that is written for a command.
const SHOWN: &str = "shown";

/// What such a file depends on: the revision, the sieve, the hair's phase, and the two values that may be added.
type Written = (u64, Sieve, Option<f64>, Option<FileValue>, bool);

#[derive(Default)]
pub struct Commands {
    written: Cached<Written, Option<PathBuf>>,
}

impl Commands {
    pub fn line(
        &mut self,
        work: &Work,
        sight: &Sight,
        stage: &Stage,
        reader: &Reader,
        status: &mut Status,
    ) -> anyhow::Result<String> {
        let camera = stage.camera().context("there is no camera")?;
        let mut picture = work.picture.clone();
        picture.camera = CameraOptions { size: Some(stage.viewport().size()), ..CameraOptions::of(&camera) };
        // The camera holds still, and an animation keeps its frames.
        picture.motion = match work.frame_count() {
            Some(count) => MotionOptions { turntable: None, frames: Some(count as u32), ..picture.motion },
            None => MotionOptions::default(),
        };
        picture.look.scale_factor = Some(stage.scale_factor().into()).filter(|&factor| factor != 1.0);

        let has_hidden = visible_ids(&sight.curves).count() < sight.curves.len();
        // Hidden curves count towards ranges and categories, so where those matter `render` gets them, and cuts them away.
        let cuts_hidden =
            has_hidden && (picture.values.is_used() || picture.annotation.legend || picture.motion.animate.is_some());
        if cuts_hidden {
            picture.values.keep.push(Keep::range(SHOWN, [0.5, f64::INFINITY]));
        }
        let (files, input) = match files_as_shown(work, reader).filter(|_| !has_hidden) {
            Some(named) => named,
            None => (vec![self.write_shown(work, sight, cuts_hidden, status)?], InputOptions::default()),
        };
        let mut words: Vec<String> = vec!["splinecast".into(), "render".into()];
        words.extend(files.iter().map(|file| argument(file)));
        words.extend(input.to_flags());
        words.extend(["-o".into(), argument(&unused_name(Path::new("splinecast-picture"), "png"))]);
        words.extend(picture.to_flags());
        words.extend(work.surroundings.options().to_flags());
        Ok(shell_line(&words))
    }

    /// Writes the curves to a scene file, unless that has been done.
    fn write_shown(
        &mut self,
        work: &Work,
        sight: &Sight,
        with_hidden: bool,
        status: &mut Status,
    ) -> anyhow::Result<PathBuf> {
        let content = &work.content;
        let files = FileValue::of(work, sight);
        let phase = content.playing().map(|hair| hair.phase);
        let known =
            self.written.get((content.revision().scene, work.sieve.clone(), phase, files, with_hidden), || None);
        if let Some(path) = known.as_ref().filter(|path| path.is_file()) {
            return Ok(path.clone());
        }
        let mut scene = sight.curves.clone();
        let ids: Vec<CurveId> = scene.ids().collect();
        if let Some(files) = files {
            files.add_to(&mut scene, &ids, content)?;
        }
        if with_hidden {
            let shown: Vec<u8> = ids.iter().map(|&id| (scene.is_visible(id) == Ok(true)).into()).collect();
            scene.set_values(&ids, SHOWN, &shown)?;
            ids.iter().try_for_each(|&id| scene.set_visible(id, true))?;
        }
        let path = unused_name(Path::new("splinecast-view"), "json");
        let mut document = content.header().clone();
        std::mem::swap(document.items_mut(), Document::from_scene(&scene).items_mut());
        document.save(&path)?;
        *known = Some(path.clone());
        status.tell(format!("no file holds the curves as they are shown, so the command names {}", path.display()));
        Ok(path)
    }
}

/// Files that hold the curves as they are now, and the options to read them with.
fn files_as_shown(work: &Work, reader: &Reader) -> Option<(Vec<PathBuf>, InputOptions)> {
    let content = &work.content;
    let revision = content.revision();
    let sieved = |mut input: InputOptions| {
        work.sieve.add_to(&mut input);
        input
    };
    let saved = content.saved.as_ref().filter(|saved| saved.revision == revision && content.playing().is_none());
    if let Some(saved) = saved.filter(|saved| Format::from_path(&saved.path) == Some(Format::Scene))
        && saved.is_intact()
        && !tells_files_apart(work)
    {
        return Some((vec![saved.path.clone()], sieved(InputOptions::default())));
    }
    let files = content.files();
    let input = reader.input_for(files.first()?);
    // Reading changes the colours that would not show on the background.
    let adapts =
        content.sources().iter().any(|source| matches!(source.header.format(), Some(Format::Dxf | Format::Svg)));
    let reads_alike = (!adapts || work.background() == reader.background.unwrap_or(Color::WHITE))
        && (work.sieve.is_empty() || input.subsample.is_none())
        && files.iter().all(|file| reader.input_for(file) == input);
    let is_as_read = revision.work == content.origin.work && !content.replaced_a_file;
    let can_be_named = files.iter().all(|file| file.is_file() && file.to_str().is_some());
    (is_as_read && reads_alike && can_be_named).then(|| (files, sieved(input)))
}

/// How one file can tell which of several a curve came from.
#[derive(Clone, Copy, PartialEq)]
enum FileValue {
    Name,
    Number,
}

impl FileValue {
    /// `None` if the picture does not ask.
    fn of(work: &Work, sight: &Sight) -> Option<Self> {
        let is_range = |keep: &Keep| keep.name == FILE && matches!(keep.kept, Kept::Range(_));
        let is_number = sight.figure.scene.value_range(FILE).is_ok() || work.picture.values.keep.iter().any(is_range);
        let is_own = sight.curves.value_range(FILE).is_ok() || sight.curves.categories().contains_key(FILE);
        (tells_files_apart(work) && !is_own).then_some(if is_number { Self::Number } else { Self::Name })
    }

    fn add_to(self, scene: &mut Scene, ids: &[CurveId], content: &Content) -> Result<(), Error> {
        let sources = content.sources();
        let number = |id: &CurveId| sources.partition_point(|source| source.indices.end <= id.index()) as u32;
        let numbers: Vec<u32> = ids.iter().map(number).collect();
        let names: Vec<&str> = sources.iter().map(|source| source.name.as_str()).collect();
        match self {
            Self::Name => scene.set_texts(ids, FILE, &names, &numbers),
            Self::Number => scene.set_values(ids, FILE, &numbers),
        }
    }
}

fn tells_files_apart(work: &Work) -> bool {
    work.picture.values.uses(FILE) || (work.picture.annotation.legend && work.picture.values.color_by.is_none())
}

/// A path that no flag is taken for.
fn argument(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.starts_with('-') { format!("./{text}") } else { text.into() }
}

/// The words as a POSIX shell takes them.
pub fn shell_line(words: &[String]) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,/+:=".contains(letter);
    let quoted = |word: &String| match !word.is_empty() && word.chars().all(is_plain) {
        true => word.clone(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    };
    words.iter().map(quoted).collect::<Vec<String>>().join(" ")
}
