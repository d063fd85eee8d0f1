//! The curves of a picture, and the files that they come from.

use crate::{
    Message, Scene,
    io::{Document, FileError},
};

/// What a picture shows.
#[derive(Clone, Copy, Debug)]
pub struct Content<'a> {
    /// The curves.
    pub scene: &'a Scene,
    /// Their format, axes and units. Its items play no part, so it need have none.
    pub document: &'a Document,
    /// The files, whose curves have the ids' indices in turn. Without any there is no value `file`.
    pub sources: &'a [Source],
}

impl<'a> Content<'a> {
    /// Content that comes from no file.
    pub fn new(scene: &'a Scene, document: &'a Document) -> Self {
        Self { scene, document, sources: &[] }
    }
}

/// One of the files that are open together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What messages and legends call it.
    pub name: String,
    /// The number of its curves.
    pub curves: usize,
}

/// The curves of several files, in the first one's axes and with later ones on top.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// All their items.
    pub document: Document,
    /// Each file in turn.
    pub sources: Vec<Source>,
}

impl Files {
    /// Adds a file. Returns its [`reading_notices`], and how it disagrees with the first. None has the file's name.
    pub fn add(&mut self, name: &str, mut document: Document) -> Vec<Message> {
        let counts = self.sources.iter_mut().map(|source| &mut source.curves);
        let aligned = self.document.share_map_with(&mut document, counts);
        let mut notices = reading_notices(&document);
        notices.extend(aligned.err().map(|error| error.message()));
        self.sources.push(Source { name: name.into(), curves: document.items().len() });
        notices.extend(self.document.append(document));
        notices
    }

    /// A scene of all the curves. An error names the file, and the curve's index there.
    pub fn to_scene(&self) -> Result<Scene, FileError> {
        self.document.to_scene().map_err(|error| {
            let Some(mut index) = error.curve() else { return error };
            for Source { name, curves } in &self.sources {
                if index < *curves {
                    return error.in_curve(index).in_file(name);
                }
                index -= curves;
            }
            error
        })
    }

    /// These files as the content of a picture, with the scene that was made of them.
    pub fn content<'a>(&'a self, scene: &'a Scene) -> Content<'a> {
        Content { scene, document: &self.document, sources: &self.sources }
    }
}

/// All that a user should hear of a file that was just read: its notices, what was left out, and whether it is empty.
pub fn reading_notices(document: &Document) -> Vec<Message> {
    let mut notices: Vec<Message> = document.notices().to_vec();
    let skipped: Vec<String> = document.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
    if !skipped.is_empty() {
        notices.push(format!("left out: {}", skipped.join(", ")).into());
    }
    if document.items().is_empty() {
        notices.push("there are no curves".into());
    }
    notices
}
