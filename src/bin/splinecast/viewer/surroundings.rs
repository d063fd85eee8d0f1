//! The meshes, slices and image round the curves, as the outline lists them.

use std::path::Path;

use glam::DVec3;
use splinecast::{
    Color, Image,
    io::{FileError, Mesh, Volume},
    picture::{Context, ContextFiles, ContextOptions, Slice},
};

use super::content::next_number;

/// A slice's handle lies so far from its middle towards an edge, where it meets no other's.
const HANDLE_OFFSET: f64 = 0.7;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Mesh,
    Volume,
    Image,
}

/// One that an eye in the outline can hide.
pub struct Listed<T> {
    pub item: T,
    pub is_shown: bool,
}

impl<T> From<T> for Listed<T> {
    fn from(item: T) -> Self {
        Self { item, is_shown: true }
    }
}

#[derive(Default)]
pub struct Surroundings {
    /// Each has its file.
    pub meshes: Vec<Listed<(String, Color)>>,
    pub volume: Option<String>,
    pub slices: Vec<Listed<Slice>>,
    volume_range: Option<[f64; 2]>,
    /// Its file and its extent.
    pub image: Option<Listed<(String, [f64; 4])>>,
    pub files: ContextFiles,
    /// It changes with the files.
    pub revision: u64,
}

impl Surroundings {
    /// Whether a file's name says that it holds no curves.
    pub fn is_only_for(file: &Path) -> bool {
        kind_of(file).is_some()
    }

    /// Reads files of any of the three kinds. The options name each with the defaults.
    pub fn read(paths: &[impl AsRef<Path>]) -> Result<(ContextOptions, ContextFiles), FileError> {
        let mut options = ContextOptions::default();
        let mut files = ContextFiles::default();
        for path in paths.iter().map(AsRef::as_ref) {
            let name: String = path.display().to_string();
            match kind_of(path).unwrap_or(Kind::Mesh) {
                Kind::Mesh => {
                    files.add_mesh(&name, &Mesh::open(path)?);
                    options.mesh.push(name);
                }
                Kind::Volume => files.set_volume(options.volume.insert(name), Volume::open(path)?),
                Kind::Image => files.set_image(options.image.insert(name), &Image::open(path)?),
            }
        }
        Ok((options, files))
    }

    /// Adds what the options name. A volume or an image takes the place of the one before.
    pub fn add(&mut self, options: ContextOptions, files: ContextFiles) {
        let colors = options.mesh_color.into_iter().chain(std::iter::repeat(Context::MESH_COLOR));
        self.meshes.extend(options.mesh.into_iter().zip(colors).map(Listed::from));
        if let Some(volume) = files.volume() {
            let slices =
                if options.slice.is_empty() { Slice::through_the_middle(volume).into() } else { options.slice };
            self.slices = slices.into_iter().map(Listed::from).collect();
            self.volume = options.volume;
            self.volume_range = options.volume_range;
        }
        if let Some((file, [width, height])) = options.image.zip(files.image_size()) {
            self.image = Some((file, options.image_extent.unwrap_or([0.0, 0.0, width.into(), height.into()])).into());
        }
        self.files.append(files);
        self.revision = next_number();
    }

    pub fn is_empty(&self) -> bool {
        self.meshes.is_empty() && self.volume.is_none() && self.image.is_none()
    }

    pub fn remove_mesh(&mut self, index: usize) {
        let (file, _) = self.meshes.remove(index).item;
        if self.meshes.iter().all(|mesh| mesh.item.0 != file) {
            self.files.remove_mesh(&file);
        }
    }

    /// The flags of `render` for those that are shown.
    pub fn options(&self) -> ContextOptions {
        let meshes = self.meshes.iter().filter(|mesh| mesh.is_shown).map(|mesh| mesh.item.clone());
        let (mesh, mesh_color): (Vec<String>, Vec<Color>) = meshes.unzip();
        let slice: Vec<Slice> = self.slices.iter().filter(|slice| slice.is_shown).map(|slice| slice.item).collect();
        let (image, image_extent) =
            self.image.as_ref().filter(|image| image.is_shown).map(|image| image.item.clone()).unzip();
        ContextOptions {
            mesh,
            mesh_color,
            volume: self.volume.clone().filter(|_| !slice.is_empty()),
            volume_range: self.volume_range.filter(|_| !slice.is_empty()),
            slice,
            image,
            image_extent,
        }
    }

    /// The corners of the box that slices move in.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.files.volume().map_or([DVec3::ZERO; 2], |volume| Slice::bounds(volume).map(DVec3::from))
    }

    /// The index of each slice that is shown, with the point that it is dragged by.
    pub fn handles(&self) -> impl Iterator<Item = (usize, DVec3)> {
        let [min, max] = self.bounds();
        self.slices.iter().enumerate().filter(|(_, slice)| slice.is_shown).map(move |(index, slice)| {
            let axis = slice.item.axis();
            let mut point = min.midpoint(max) + DVec3::AXES[(axis + 1) % 3] * (max - min) * HANDLE_OFFSET / 2.0;
            point[axis] = slice.item.place();
            (index, point)
        })
    }

    /// The place is rounded to about a thousandth of the volume, and kept within it.
    pub fn move_slice(&mut self, index: usize, place: f64) {
        let [min, max] = self.bounds();
        if let Some(Listed { item: slice, .. }) = self.slices.get_mut(index) {
            let [least, greatest] = [min, max].map(|corner| corner[slice.axis()]);
            let decimals = (3.0 - (greatest - least).log10()).ceil().max(0.0) as usize;
            let rounded: f64 = format!("{place:.decimals$}").parse().unwrap_or(place);
            *slice = slice.with_place(rounded.clamp(least, greatest) + 0.0);
        }
    }
}

/// `None` for a format that may hold curves.
fn kind_of(file: &Path) -> Option<Kind> {
    let name = file.to_string_lossy().to_lowercase();
    match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
        "ply" | "stl" | "gii" => Some(Kind::Mesh),
        "nii" => Some(Kind::Volume),
        "png" | "jpg" | "jpeg" => Some(Kind::Image),
        _ => None,
    }
}
