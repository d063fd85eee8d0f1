//! The `render` command that gives the picture in the window.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use splinecast::{
    Color, Scene,
    io::{Document, Format},
};

use super::{names::unused_name, shown::range_of, state::Viewer};
use crate::{
    flags::{CameraFlags, FILE, MappingFlags, WIDTHS, quoted},
    overlays::visible_ids,
};

impl Viewer {
    pub fn print_command(&mut self) {
        let printed = self.command().and_then(|command| Ok(writeln!(std::io::stdout(), "{command}")?));
        if self.check(printed).is_some() {
            self.message.get_or_insert_with(|| "The command is on standard output".into());
        }
    }

    pub fn command(&mut self) -> anyhow::Result<String> {
        let (scene, viewport) = (self.still()?, self.viewport());
        let camera = self.camera().ok_or_else(|| anyhow::anyhow!("there is no camera"))?;
        let has_hidden = visible_ids(&scene).count() < scene.len();
        self.message = None;
        let (mut input, mut mapping) = (String::new(), self.mapping.clone());
        if let Some((files, flags)) = self.files_as_shown().filter(|_| !has_hidden) {
            files.iter().for_each(|file| input += &format!(" {}", word(file)));
            input += &flags;
            self.balls.iter().for_each(|[x, y, z, radius]| input += &format!(" --through {x},{y},{z},{radius}"));
        } else {
            input += &format!(" {}", word(&self.write_shown(&scene)?));
            if has_hidden {
                pin_ranges(&mut mapping, &scene, self.settings.density.is_some())?;
            }
        }
        Ok(format!(
            "splinecast render{input} -o {} {}{}{}",
            word(&unused_name(Path::new("splinecast-picture"), "png")),
            CameraFlags::describe(&camera, viewport.size()),
            self.settings.flags(self.scale_factor()),
            mapping.describe()
        ))
    }

    /// Files that hold the curves as they are now, and the flags to read them with.
    fn files_as_shown(&self) -> Option<(Vec<PathBuf>, String)> {
        let (content, revision) = (&self.content, self.content.revision());
        let saved = content.saved.as_ref().filter(|saved| saved.revision == revision && content.playing().is_none());
        if let Some(saved) = saved.filter(|saved| Format::from_path(&saved.path) == Some(Format::Scene))
            && saved.is_intact()
            && !self.mapping.uses(FILE)
        {
            return Some((vec![saved.path.clone()], String::new()));
        }
        // Reading changes the colours that would not show on the background.
        let adapts =
            content.sources().iter().any(|source| matches!(source.header.format(), Some(Format::Dxf | Format::Svg)));
        let reads_alike = (!adapts || self.settings.background == self.reader.background.unwrap_or(Color::WHITE))
            && (self.balls.is_empty() || self.reader.input.subsample.is_none());
        let (files, is_as_read) = (content.files(), revision.work == content.origin.work && !content.replaced_a_file);
        let can_be_named = !files.is_empty() && files.iter().all(|file| file.is_file() && file.to_str().is_some());
        let has_own_columns = files.iter().any(|file| self.columns.contains_key(file));
        (is_as_read && reads_alike && can_be_named && !has_own_columns).then(|| (files, self.reader_words.clone()))
    }

    /// Writes the visible curves to a scene file, unless that has been done.
    fn write_shown(&mut self, scene: &Scene) -> anyhow::Result<PathBuf> {
        let key = (self.shown_key(), self.content.playing().map(|hair| hair.phase));
        let known = self.caches.printed.get(key, || None);
        if let Some(path) = known.as_ref().filter(|path| path.is_file()) {
            return Ok(path.clone());
        }
        let (path, header) = (unused_name(Path::new("splinecast-view"), "json"), self.content.header());
        Document::from_scene(scene).with_y_down(header.y_down()).with_orientation(header.orientation()).save(&path)?;
        *known = Some(path.clone());
        self.tell(format!("no file holds the curves as they are shown, so the command names {}", path.display()));
        Ok(path)
    }
}

/// Hidden curves count towards the range of a value, and `render` will not see them.
fn pin_ranges(mapping: &mut MappingFlags, scene: &Scene, is_density: bool) -> anyhow::Result<()> {
    if let Some(name) = mapping.color_by.as_ref().filter(|_| !is_density) {
        mapping.color_range = mapping.color_range.or(range_of(scene, name).filter(|[low, high]| low < high));
    }
    if let Some(name) = &mapping.width_by
        && let Some([low, high]) = range_of(scene, name).filter(|[low, high]| low < high)
    {
        let [thin, wide] = mapping.width_range.unwrap_or(WIDTHS);
        let visible = range_of(&Document::from_scene(scene).to_scene()?, name);
        mapping.width_range = visible.map(|ends| ends.map(|end| thin + (wide - thin) * (end - low) / (high - low)));
    }
    Ok(())
}

/// A path that no flag is taken for.
fn word(path: &Path) -> String {
    let text = path.to_string_lossy();
    quoted(&if text.starts_with('-') { format!("./{text}") } else { text.into() })
}
