//! Reading several files into one scene.

use std::path::{Path, PathBuf};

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
}

impl Reader {
    pub fn new(input: InputFlags, style: StyleFlags, draw: &DrawFlags) -> Self {
        Self { input, style, background: draw.background, numbers_files: draw.mapping.uses(FILE) }
    }

    /// One file, styled. `report` hears what share of it has been read.
    pub fn read_one(&self, file: &Path, report: impl Fn(f64) + Send + Sync + 'static) -> anyhow::Result<Document> {
        let options = self.input.options().with_background(self.background.unwrap_or(Color::WHITE));
        let mut document = InputFlags::read_with(file, options, report)?;
        self.style.apply(&mut document);
        Ok(document)
    }

    pub fn read(&self, files: &[PathBuf]) -> anyhow::Result<Merged> {
        let mut all = Merged { scene: Scene::new(), document: Document::new() };
        let mut numbers: Vec<u32> = Vec::new();
        for (number, file) in (0..).zip(files) {
            let (document, name) = (self.read_one(file, |_| {})?, name_of(file));
            document.add_to(&mut all.scene).map_err(|error| error.in_file(&name))?;
            numbers.resize(if self.numbers_files { all.scene.len() } else { 0 }, number);
            all.document.append(document).iter().for_each(|mismatch| log::warn!("{name}: {mismatch}"));
        }
        if !numbers.is_empty() && all.scene.value_range(FILE).is_err() {
            let ids: Vec<CurveId> = all.scene.iter().map(|(id, ..)| id).collect();
            all.scene.set_values(&ids, FILE, &numbers)?;
        }
        Ok(all)
    }
}
