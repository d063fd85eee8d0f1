//! Triangles to draw round the curves, from the formats that hold surfaces.

mod gifti;
mod obj;
mod ply;
mod stl;

use std::path::Path;

use super::{
    ReadOptions,
    error::{FileError, Result, malformed, unsupported},
    faces::Faces,
    format::Format,
    originals, read, text,
};
use crate::Curve;

/// A surface of triangles. It has no colours, materials or normals.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    points: Vec<[f64; 3]>,
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Each triangle has the indices of three points. There must be at least one.
    pub fn new(points: Vec<[f64; 3]>, triangles: Vec<[usize; 3]>) -> Result<Self, FileError> {
        if triangles.is_empty() {
            return Err(unsupported(
                "there are no faces, and a mesh is an OBJ, PLY, STL, GIFTI, VTK or USD file that has some",
            ));
        }
        if let Some(face) = triangles.iter().position(|corners| corners.iter().any(|&corner| corner >= points.len())) {
            return Err(malformed(format!("triangle {face} uses a point that is not among the {}", points.len())));
        }
        if let Some(point) = points.iter().position(|point| !point.iter().all(|at| at.abs() <= Curve::MAX_COORDINATE)) {
            return Err(malformed(format!("point {point} is not finite, or too far out")));
        }
        Ok(Self { points, triangles })
    }

    /// Reads an OBJ, PLY, STL, GIFTI, VTK or USD file, gzipped or not.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let read = || Self::from_bytes(&originals::read(&path)?);
        read().map_err(|error| error.in_file(&path))
    }

    /// Reads the content of such a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let options = ReadOptions::default();
        let bytes = read::unpack(bytes, &options)?;
        let limit = options.unpack_limit(bytes.len());
        let head = text::decode(&bytes[..bytes.len().min(4096)]);
        // 3D Slicer says so in a comment or in an STL's header. The reader of VTK has its own ways to know.
        let in_ras = |mut faces: Faces| {
            if head.contains("SPACE=LPS") {
                faces.points.iter_mut().for_each(|[x, y, _]| (*x, *y) = (-*x, -*y));
            }
            faces
        };
        let Faces { points, triangles } = if head.starts_with("ply") {
            in_ras(ply::read(&bytes)?)
        } else if stl::is_binary(&bytes) || head.trim_start().starts_with("solid") {
            in_ras(stl::read(&bytes)?)
        } else if head.contains("<GIFTI") {
            gifti::read(&text::decode(&bytes), limit)?
        } else {
            match Format::recognise(&bytes, None) {
                Ok(Format::Vtk) => super::vtk::read_faces(&bytes, limit)?,
                #[cfg(feature = "usd")]
                Ok(Format::Usd) => super::usd::read_faces(&bytes, &options)?,
                _ => in_ras(obj::read(&text::decode(&bytes))?),
            }
        };
        Self::new(points, triangles)
    }

    /// The corners.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// Each triangle's corners, by their indices.
    pub fn triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }
}
