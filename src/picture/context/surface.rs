//! Meshes, slices and images as triangles.

use std::{fmt, sync::Arc};

use glam::{DVec3, Vec3};

use super::{
    slice::{Section, Slice, Slicer},
    texture::Texture,
};
use crate::{
    Color, Curve, Error, Image, Scene, Stroke,
    io::{FileError, Mesh, Volume},
};

/// A corner keeps its face's own normal if the mean of the faces round it has a lesser cosine with that.
const CREASE: f64 = 0.65;

/// The meshes, slices and images that stand round the curves of a [`Figure`](crate::picture::Figure). Clones are cheap.
#[derive(Clone, Default)]
pub struct Context {
    pub(super) surfaces: Vec<Arc<Surface>>,
}

pub(super) struct Surface {
    pub points: Vec<DVec3>,
    /// Each corner has its point's index, and its normal or its place in the texture.
    pub triangles: Vec<[(usize, Vec3); 3]>,
    pub finish: Finish,
}

pub(super) enum Finish {
    Lit(Color),
    Textured(Texture),
}

impl Surface {
    pub fn is_glass(&self) -> bool {
        matches!(self.finish, Finish::Lit(color) if color.alpha() < 1.0)
    }
}

impl Context {
    /// The colour of a mesh that is given none.
    pub const MESH_COLOR: Color = Color::rgb(205, 205, 205);

    /// Whether nothing has been added.
    pub fn is_empty(&self) -> bool {
        self.surfaces.is_empty()
    }

    /// Adds a lit surface. It hides what is behind it, or with an alpha it is glass.
    pub fn add_mesh(&mut self, mesh: &Mesh, color: Color) {
        let points: Vec<DVec3> = mesh.points().iter().map(|&point| point.into()).collect();
        let face_normal = |[a, b, c]: [usize; 3]| (points[b] - points[a]).cross(points[c] - points[a]);
        let mut sums: Vec<DVec3> = vec![DVec3::ZERO; points.len()];
        for &triangle in mesh.triangles() {
            triangle.into_iter().for_each(|corner| sums[corner] += face_normal(triangle));
        }
        let with_normals = |&triangle: &[usize; 3]| {
            let own = face_normal(triangle).normalize_or_zero();
            let normal =
                |corner: usize| sums[corner].try_normalize().filter(|mean| mean.dot(own) > CREASE).unwrap_or(own);
            triangle.map(|corner| (corner, normal(corner).as_vec3()))
        };
        let triangles = mesh.triangles().iter().map(with_normals).collect();
        self.surfaces.push(Arc::new(Surface { points, triangles, finish: Finish::Lit(color) }));
    }

    /// Adds unlit planes through a volume, by default three through its middle. They run from black to white over
    /// `range`, by default that of their numbers. Voxels of exactly 0 are left out.
    pub fn add_slices(&mut self, volume: &Volume, slices: &[Slice], range: Option<[f64; 2]>) -> Result<(), FileError> {
        let slicer = Slicer::new(volume);
        let slices: Vec<Slice> = if slices.is_empty() { slicer.through_the_middle() } else { slices.into() };
        let sections: Vec<Section> = slices.into_iter().map(|slice| slicer.section(slice)).collect::<Result<_, _>>()?;
        let numbers = || sections.iter().flat_map(|section| &section.numbers).copied();
        let range = range.unwrap_or_else(|| [numbers().fold(f64::NAN, f64::min), numbers().fold(f64::NAN, f64::max)]);
        for section in &sections {
            self.add_rectangle(&section.image(range)?, section.rectangle);
        }
        Ok(())
    }

    /// Adds an unlit image in the plane z = 0, with its left column at `x0` and its top row at `y1`.
    pub fn add_image(&mut self, image: &Image, [x0, y0, x1, y1]: [f64; 4]) {
        self.add_rectangle(image, [DVec3::new(x0, y1, 0.0), DVec3::X * (x1 - x0), DVec3::Y * (y0 - y1)]);
    }

    fn add_rectangle(&mut self, image: &Image, [corner, across, down]: [DVec3; 3]) {
        let places = [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y];
        self.surfaces.push(Arc::new(Surface {
            points: places.map(|place| corner + across * f64::from(place.x) + down * f64::from(place.y)).into(),
            triangles: [[0, 1, 2], [0, 2, 3]].map(|corners| corners.map(|corner| (corner, places[corner]))).into(),
            finish: Finish::Textured(Texture::new(image)),
        }));
    }

    /// Adds a line through each surface's points, so that framing the scene frames them too.
    pub(in crate::picture) fn outline(&self, scene: &mut Scene) -> Result<(), Error> {
        for surface in self.surfaces.iter().filter(|surface| surface.points.len() > 1) {
            scene.add(Curve::polyline(surface.points.iter().map(DVec3::to_array))?, Stroke::pixels(0.0))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Context").field("surfaces", &self.surfaces.len()).finish()
    }
}
