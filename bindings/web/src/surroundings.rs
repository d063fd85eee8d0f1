//! The meshes, the volume and the image round a view's curves.

use js_sys::{Array, Uint8Array};
use splinecast::{
    Image,
    io::{Mesh, Volume},
    picture::{Context, ContextFiles, ContextOptions, Slice},
};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::{
    error::Result,
    js::{Fields, read},
    values::{array, object, or_null},
};

#[derive(Clone, Default)]
pub struct Surroundings {
    options: ContextOptions,
    files: ContextFiles,
    pub context: Context,
}

impl Surroundings {
    /// Those of other options. `loaded` has the files that are new: `mesh` as a list of `{ name, bytes }`, `volume`
    /// as bytes, and `image` as the browser has decoded it.
    pub fn changed(&self, options: ContextOptions, loaded: &JsValue) -> Result<Self> {
        if options == self.options && loaded.is_undefined() {
            return Ok(self.clone());
        }
        let mut files = self.files.clone();
        self.options.mesh.iter().skip(options.mesh.len()).for_each(|name| files.remove_mesh(name));
        if !loaded.is_undefined() {
            add_files(&mut files, &options, read("the files", loaded)?)?;
        }
        Ok(Self { context: options.context(&files)?, options, files })
    }

    /// Whether the two name the same files, and put the image in one place.
    pub fn has_files_of(&self, other: &Self) -> bool {
        let [own, others] = [&self.options, &other.options];
        own.mesh == others.mesh
            && own.volume == others.volume
            && own.image == others.image
            && own.image_extent == others.image_extent
    }

    /// The box that slices lie in.
    pub fn volume_bounds(&self) -> JsValue {
        let bounds = self.options.volume.as_ref().and(self.files.volume()).map(Slice::bounds);
        or_null(bounds.map(|[min, max]| object([("min", array(min)), ("max", array(max))])))
    }
}

fn add_files(files: &mut ContextFiles, options: &ContextOptions, mut loaded: Fields) -> Result<()> {
    let bytes_of = |bytes: JsValue| bytes.unchecked_into::<Uint8Array>().to_vec();
    let meshes: Array = loaded.remove("mesh").map(JsValue::unchecked_into).unwrap_or_default();
    for (key, mesh) in options.mesh.iter().zip(meshes) {
        let mut fields: Fields = read("a mesh", &mesh)?;
        let name: String = fields.take("name")?.unwrap_or_else(|| key.clone());
        let mesh = Mesh::from_bytes(&bytes_of(fields.remove("bytes").unwrap_or_default()));
        files.add_mesh(key, &mesh.map_err(|error| error.in_file(&name))?);
    }
    if let Some((name, bytes)) = options.volume.as_ref().zip(loaded.remove("volume")) {
        files.set_volume(name, Volume::from_bytes(&bytes_of(bytes)).map_err(|error| error.in_file(name))?);
    }
    if let Some((name, pixels)) = options.image.as_ref().zip(loaded.remove("image")) {
        let pixels: ImageData = pixels.unchecked_into();
        files.set_image(name, &Image::from_rgba([pixels.width(), pixels.height()], pixels.data().0)?);
    }
    Ok(())
}
