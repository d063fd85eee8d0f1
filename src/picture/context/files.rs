//! Meshes, volumes and images that have been read.

use std::{fmt, sync::Arc};

use super::{surface::Shape, texture::Texture};
use crate::{
    Image,
    io::{Mesh, Volume},
};

/// The files that [`ContextOptions`](super::ContextOptions) name, kept so that a colour or a slice can change
/// without reading them again. A later file replaces one of its kind and name. Clones are cheap.
#[derive(Clone, Default)]
pub struct ContextFiles {
    pub(super) meshes: Vec<(String, Arc<Shape>)>,
    pub(super) volume: Option<(String, Volume)>,
    pub(super) image: Option<(String, Arc<Texture>)>,
}

impl ContextFiles {
    /// Adds a mesh under the name that the options have for it.
    pub fn add_mesh(&mut self, name: &str, mesh: &Mesh) {
        self.remove_mesh(name);
        self.meshes.push((name.into(), Shape::of_mesh(mesh).into()));
    }

    /// Frees the mesh of this name.
    pub fn remove_mesh(&mut self, name: &str) {
        self.meshes.retain(|(own, _)| own != name);
    }

    /// Sets the volume, in place of any other.
    pub fn set_volume(&mut self, name: &str, volume: Volume) {
        self.volume = Some((name.into(), volume));
    }

    /// Sets the image, in place of any other.
    pub fn set_image(&mut self, name: &str, image: &Image) {
        self.image = Some((name.into(), Texture::new(image).into()));
    }

    /// Takes over the files of another.
    pub fn append(&mut self, other: Self) {
        other.meshes.iter().for_each(|(name, _)| self.remove_mesh(name));
        self.meshes.extend(other.meshes);
        self.volume = other.volume.or(self.volume.take());
        self.image = other.image.or(self.image.take());
    }

    /// The volume, if there is one.
    pub fn volume(&self) -> Option<&Volume> {
        self.volume.as_ref().map(|(_, volume)| volume)
    }

    /// The image's width and height, if there is one.
    pub fn image_size(&self) -> Option<[u32; 2]> {
        self.image.as_ref().map(|(_, texture)| texture.size())
    }
}

impl fmt::Debug for ContextFiles {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ContextFiles").field("meshes", &self.meshes.len()).finish_non_exhaustive()
    }
}
