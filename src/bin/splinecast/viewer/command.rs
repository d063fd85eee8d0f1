//! The `render` command that gives the picture in the window.

use std::path::{Path, PathBuf};

use anyhow::Context;
use splinecast::{
    Color, Scene,
    io::{Document, Format},
    picture::{CameraOptions, InputOptions, Options, Picture, ValueOptions},
};

use super::{
    cached::Cached,
    names::unused_name,
    reader::Reader,
    shown::{Sight, visible_ids},
    sieve::Sieve,
    stage::Stage,
    status::Status,
    values::{FILE, range_of},
    work::Work,
};

#[derive(Default)]
pub struct Commands {
    /// The scene file that the last command names, for a revision, a sieve, the use of `file` and the hair's phase.
    written: Cached<(u64, Sieve, bool, Option<f64>), Option<PathBuf>>,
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
        picture.motion = Default::default();
        picture.look.scale_factor = Some(stage.scale_factor().into()).filter(|&factor| factor != 1.0);

        let scene = sight.scene();
        let has_hidden = visible_ids(scene).count() < scene.len();
        let (files, input) = match files_as_shown(work, reader).filter(|_| !has_hidden) {
            Some(named) => named,
            None => (vec![self.write_shown(work, scene, status)?], InputOptions::default()),
        };
        if has_hidden {
            pin_ranges(&mut picture, scene)?;
        }
        let mut words: Vec<String> = vec!["splinecast".into(), "render".into()];
        words.extend(files.iter().map(|file| argument(file)));
        words.extend(input.to_flags());
        words.extend(["-o".into(), argument(&unused_name(Path::new("splinecast-picture"), "png"))]);
        words.extend(picture.to_flags());
        Ok(shell_line(&words))
    }

    /// Writes the visible curves to a scene file, unless that has been done.
    fn write_shown(&mut self, work: &Work, scene: &Scene, status: &mut Status) -> anyhow::Result<PathBuf> {
        let content = &work.content;
        let phase = content.playing().map(|hair| hair.phase);
        let key = (content.revision().scene, work.sieve.clone(), work.picture.values.uses(FILE), phase);
        let known = self.written.get(key, || None);
        if let Some(path) = known.as_ref().filter(|path| path.is_file()) {
            return Ok(path.clone());
        }
        let path = unused_name(Path::new("splinecast-view"), "json");
        let mut document = content.header().clone();
        // The command has the flags of the style, so the file gets the curves' own.
        *document.items_mut() =
            std::mem::take(Document::from_scene(&scene.with_overrides(Default::default())?).items_mut());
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
        && !work.picture.values.uses(FILE)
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

/// Hidden curves count towards the range of a value, and `render` will not see them.
fn pin_ranges(picture: &mut Picture, scene: &Scene) -> anyhow::Result<()> {
    let values = &mut picture.values;
    let spread = |name: &String| range_of(scene, name).filter(|[low, high]| low < high);
    if let Some(name) = values.color_by.as_ref().filter(|_| picture.look.density.is_none()) {
        values.color_range = values.color_range.or(spread(name).map(|range| range.map(Into::into)));
    }
    if let Some(name) = &values.width_by
        && let Some([low, high]) = spread(name)
    {
        let [thin, wide] = values.width_range.unwrap_or(ValueOptions::WIDTHS);
        let visible = range_of(&Document::from_scene(scene).to_scene()?, name);
        values.width_range = visible.map(|ends| ends.map(|end| thin + (wide - thin) * (end - low) / (high - low)));
    }
    Ok(())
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
