//! The files that stand round the curves.

use super::{files::ContextFiles, slice::Slice, surface::Context};
use crate::{
    Color, Image,
    io::{FileError, Mesh, Volume},
    picture::{
        error::{OptionError, require_for, unsuited},
        kind::{Kind, Limits},
        options::{given, options, serde_as_text},
    },
};

serde_as_text!(Slice);

options! {
    /// The files of the meshes, the volume and the image that stand round the curves.
    ContextOptions, "Context" {
        /// A lit surface from OBJ, PLY, STL, GIFTI, VTK or USD; can be repeated
        mesh: Vec<String> = Kind::Repeated(&Kind::Text), "FILE";
        /// Each mesh's colour in turn. With an alpha it is glass [default: light grey]
        mesh_color: Vec<Color> = Kind::Repeated(&Kind::Text), "COLOR";
        /// A NIfTI volume, of which slices are drawn
        volume: Option<String> = Kind::Text, "FILE";
        /// A plane through it in world coordinates, such as z=10; can be repeated [default: three through its middle]
        slice: Vec<Slice> = Kind::Repeated(&Kind::Text), "AXIS=PLACE";
        /// The numbers that are black and white [default: the least and the greatest in the slices]
        volume_range: Option<[f64; 2]> = Kind::Numbers(2, Limits::Any), "LO,HI";
        /// A PNG or JPEG in the plane z = 0
        image: Option<String> = Kind::Text, "FILE";
        /// Where it lies, with its top row at Y1; under a map, in metres or degrees [default: a unit for each pixel, from 0,0]
        image_extent: Option<[f64; 4]> = Kind::Numbers(4, Limits::Within(-1e30, 1e30)), "X0,Y0,X1,Y1";
    }
}

impl ContextOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        require_for(given!(self, mesh), given!(self, [mesh_color]))?;
        require_for(given!(self, volume), given!(self, [slice, volume_range]))?;
        require_for(given!(self, image), given!(self, [image_extent]))?;
        let faults = [
            ("mesh_color", self.mesh_color.len() > self.mesh.len(), " has more colours than there are meshes"),
            ("volume_range", self.volume_range.is_some_and(|[low, high]| low == high), " must have two different ends"),
            (
                "image_extent",
                self.image_extent.is_some_and(|[x0, y0, x1, y1]| x0 == x1 || y0 == y1),
                " must not be empty",
            ),
        ];
        match faults.into_iter().find(|&(_, is_so, _)| is_so) {
            Some((name, _, fault)) => Err(OptionError::value(fault).about(name)),
            None => Ok(()),
        }
    }

    /// Reads the files, and makes their [`context`](Self::context).
    pub fn open(&self) -> Result<Context, FileError> {
        self.context(&self.read()?)
    }

    /// Reads the files.
    pub fn read(&self) -> Result<ContextFiles, FileError> {
        let mut files = ContextFiles::default();
        for path in &self.mesh {
            files.add_mesh(path, &Mesh::open(path)?);
        }
        if let Some(path) = &self.volume {
            files.set_volume(path, Volume::open(path)?);
        }
        if let Some(path) = &self.image {
            files.set_image(path, &Image::open(path)?);
        }
        Ok(files)
    }

    /// What these options make of files that have been read. Those that they do not name are left out.
    pub fn context(&self, files: &ContextFiles) -> Result<Context, FileError> {
        let unread = |option: &'static str, name: &str| unsuited(option, format!("{name} has not been read"));
        let mut context = Context::default();
        for (index, name) in self.mesh.iter().enumerate() {
            let (_, shape) = files.meshes.iter().find(|(own, _)| own == name).ok_or_else(|| unread("mesh", name))?;
            context.add_shape(shape.clone(), self.mesh_color.get(index).copied().unwrap_or(Context::MESH_COLOR));
        }
        if let Some(name) = &self.volume {
            let (_, volume) =
                files.volume.as_ref().filter(|(own, _)| own == name).ok_or_else(|| unread("volume", name))?;
            context.add_slices(volume, &self.slice, self.volume_range).map_err(|error| error.in_file(name))?;
        }
        if let Some(name) = &self.image {
            let (_, texture) =
                files.image.as_ref().filter(|(own, _)| own == name).ok_or_else(|| unread("image", name))?;
            let [width, height] = texture.size().map(f64::from);
            context.add_texture(texture.clone(), self.image_extent.unwrap_or([0.0, 0.0, width, height]));
        }
        Ok(context)
    }
}
