//! Reading several files into one scene.

use std::path::PathBuf;

use splinecast::{Color, Scene, io::Document};

use crate::flags::{InputFlags, StyleFlags, name_of};

/// The flags that say how files are read and styled.
#[derive(Clone, Default)]
pub struct Reader {
    pub input: InputFlags,
    pub style: StyleFlags,
    pub background: Option<Color>,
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
    pub fn read(&self, files: &[PathBuf]) -> anyhow::Result<Merged> {
        let mut all = Merged { scene: Scene::new(), document: Document::new(), mismatches: Vec::new() };
        for file in files {
            let options = self.input.options().with_background(self.background.unwrap_or(Color::WHITE));
            let (mut document, name) = (InputFlags::read_with(file, options)?, name_of(file));
            self.style.apply(&mut document);
            document.add_to(&mut all.scene).map_err(|error| error.in_file(&name))?;
            for mismatch in all.document.append(document) {
                log::warn!("{name}: {mismatch}");
                all.mismatches.push(format!("{name}: {mismatch}"));
            }
        }
        Ok(all)
    }
}
