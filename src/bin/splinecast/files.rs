//! Reading several files into one scene.

use std::path::PathBuf;

use splinecast::{Color, CurveId, Scene, io::Document};

use crate::flags::{DrawFlags, FILE, InputFlags, StyleFlags, name_of};

/// The flags that say how files are read and styled.
#[derive(Clone, Default)]
pub struct Reader {
    pub input: InputFlags,
    pub style: StyleFlags,
    pub background: Option<Color>,
    /// Whether each curve gets the number of its file as a value, unless the files have one of that name.
    pub numbers_files: bool,
}

/// The curves of some files, with later ones on top.
pub struct Merged {
    /// Each id's index is that of its item in the document.
    pub scene: Scene,
    pub document: Document,
    /// How later files disagree with the first, whose axes and units count.
    pub mismatches: Vec<String>,
}

impl Reader {
    pub fn new(input: InputFlags, style: StyleFlags, draw: &DrawFlags) -> Self {
        Self { input, style, background: draw.background, numbers_files: draw.mapping.uses(FILE) }
    }

    pub fn read(&self, files: &[PathBuf]) -> anyhow::Result<Merged> {
        let mut all = Merged { scene: Scene::new(), document: Document::new(), mismatches: Vec::new() };
        let mut numbers: Vec<u32> = Vec::new();
        for (number, file) in (0..).zip(files) {
            let options = self.input.options().with_background(self.background.unwrap_or(Color::WHITE));
            let (mut document, name) = (InputFlags::read_with(file, options)?, name_of(file));
            self.style.apply(&mut document);
            document.add_to(&mut all.scene).map_err(|error| error.in_file(&name))?;
            numbers.resize(if self.numbers_files { all.scene.len() } else { 0 }, number);
            for mismatch in all.document.append(document) {
                log::warn!("{name}: {mismatch}");
                all.mismatches.push(format!("{name}: {mismatch}"));
            }
        }
        if !numbers.is_empty() && all.scene.value_range(FILE).is_err() {
            let ids: Vec<CurveId> = all.scene.iter().map(|(id, ..)| id).collect();
            all.scene.set_values(&ids, FILE, &numbers)?;
        }
        Ok(all)
    }
}
