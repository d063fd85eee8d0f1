//! Files, read apart from any view, so that one that exhausts the memory leaves the view usable.

use js_sys::{Array, Function, Uint8Array};
use splinecast::{
    Color,
    io::{Document, ReadOptions, Volume},
    picture::InputOptions,
};
use wasm_bindgen::prelude::*;

use crate::{
    error::Result,
    js::{Fields, Set, read},
    options::options_of,
    progress,
};

/// The files that are opened together.
#[wasm_bindgen]
pub struct Files {
    options: ReadOptions,
    pub(crate) names: Vec<Option<String>>,
    pub(crate) documents: Vec<Document>,
}

#[wasm_bindgen]
impl Files {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &JsValue) -> Result<Self> {
        let mut fields: Fields = read("the options", options)?;
        fields.rename("format", "inputFormat");
        fields.rename("layers", "layer");
        let background: Option<Color> = fields.parse("background")?;
        let masks = volumes(&mut fields, "mask")?;
        let avoided = volumes(&mut fields, "avoidMask")?;
        let options = (options_of::<InputOptions>(fields)?.read_options())
            .set(background, ReadOptions::with_background)
            .with_progress(|share| _ = progress::report(share))
            .with_glimpses(|sample| _ = progress::report(Self::of_sample(sample)));
        let options = masks.into_iter().fold(options, ReadOptions::with_mask);
        let options = avoided.into_iter().fold(options, ReadOptions::with_avoid_mask);
        Ok(Self { options, names: Vec::new(), documents: Vec::new() })
    }

    /// These and one more. `listener` hears what share of it has been read, and of a large file also gets
    /// samples, as `Files` of their own.
    pub fn and(mut self, bytes: &[u8], name: Option<String>, listener: Function) -> Result<Self> {
        let document = progress::heard_by(listener, || match &name {
            Some(name) => Document::from_named_bytes(name, bytes, &self.options),
            None => Document::from_bytes(bytes, &self.options),
        })?;
        self.names.push(name);
        self.documents.push(document);
        Ok(self)
    }
}

impl Files {
    fn of_sample(sample: Document) -> Self {
        Self { options: ReadOptions::default(), names: vec![None], documents: vec![sample] }
    }
}

/// The program takes the paths of these files, and the web an array of their bytes.
fn volumes(fields: &mut Fields, option: &str) -> Result<Vec<Volume>> {
    let files = fields.remove(option).map(|all| Array::from(&all)).unwrap_or_default();
    let volume = |bytes: JsValue| {
        Ok(Volume::from_bytes(&Uint8Array::new(&bytes).to_vec()).map_err(|error| error.in_file(option))?)
    };
    files.iter().map(volume).collect()
}
