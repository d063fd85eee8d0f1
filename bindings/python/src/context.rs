//! The meshes, the volume and the image round a picture's curves, from files or from arrays.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use splinecast::{
    Image,
    io::{Mesh, Volume},
    picture::{Context, ContextOptions},
};

use crate::{
    error::{Result, invalid},
    keywords::{Keywords, slice},
    options::described,
    picture::image_of,
};

/// The coordinates of the points, and the corners of the triangles.
type MeshArrays<'py> = (PyReadonlyArray1<'py, f64>, PyReadonlyArray1<'py, usize>);

/// In its options, any text stands in for the path of what is given as an array.
pub struct GivenContext {
    options: ContextOptions,
    /// One for each of the options' meshes.
    meshes: Vec<Option<Mesh>>,
    /// The content of a NIfTI file.
    volume: Option<Vec<u8>>,
    image: Option<Image>,
}

fn mesh_of((points, triangles): MeshArrays<'_>) -> Result<Mesh> {
    let mesh = Mesh::new(slice(&points)?.as_chunks().0.to_vec(), slice(&triangles)?.as_chunks().0.to_vec());
    mesh.map_err(|error| invalid(format!("mesh: {error}")))
}

impl GivenContext {
    pub fn new(given: &Keywords<'_>) -> Result<Self> {
        let meshes: Vec<Option<MeshArrays<'_>>> = given.or_default("meshes")?;
        let image: Option<(PyReadonlyArray1<'_, u8>, [u32; 2])> = given.get("image")?;
        Ok(Self {
            options: described(&given.or_default::<String>("options")?)?,
            meshes: meshes.into_iter().map(|mesh| mesh.map(mesh_of).transpose()).collect::<Result<_>>()?,
            volume: given.get("volume")?,
            image: image.map(|(pixels, size)| image_of(&pixels, size)).transpose()?,
        })
    }

    /// Reads the files.
    pub fn open(self) -> Result<Context> {
        let Self { options, meshes, volume, image } = self;
        let of_files = ContextOptions {
            mesh: Vec::new(),
            volume: options.volume.clone().filter(|_| volume.is_none()),
            image: options.image.clone().filter(|_| image.is_none()),
            ..options.clone()
        };
        let mut context = of_files.open()?;
        for (index, (mesh, path)) in meshes.into_iter().zip(&options.mesh).enumerate() {
            let color = options.mesh_color.get(index).copied().unwrap_or(Context::MESH_COLOR);
            context.add_mesh(&mesh.map_or_else(|| Mesh::open(path), Ok)?, color);
        }
        if let Some(bytes) = volume {
            let slices = Volume::from_bytes(&bytes)
                .and_then(|volume| context.add_slices(&volume, &options.slice, options.volume_range));
            slices.map_err(|error| invalid(format!("volume: {error}")))?;
        }
        if let Some(image) = image {
            let [width, height] = image.size().map(f64::from);
            context.add_image(&image, options.image_extent.unwrap_or([0.0, 0.0, width, height]));
        }
        Ok(context)
    }
}

/// Each name, with whether it is a flag.
#[pyfunction]
pub fn context_options() -> Vec<(&'static str, bool)> {
    crate::options::listed::<ContextOptions>()
}
