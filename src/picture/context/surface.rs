//! Meshes, slices and images as triangles.

use std::{fmt, sync::Arc};

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::{
    slice::{Section, Slice, Slicer},
    texture::Texture,
};
use crate::{
    Color, Curve, Error, Image, Scene, Stroke,
    io::{Document, FileError, Mesh, Projection, Volume},
};

/// Two faces whose normals have a lesser cosine meet in a sharp edge.
const CREASE: f32 = 0.2;
/// A corner's normal is the mean of about so many of the faces round its point at most, or a cone's tip would take long.
const MOST_NEIGHBOURS: usize = 32;
/// An image on a local map bends with it, in so many steps each way.
const MAP_STEPS: usize = 16;
/// On a map, an image whose extent in metres would be under this share of the curves' size has it in degrees.
const SPECK: f64 = 0.01;

/// The meshes, slices and images that stand round the curves of a [`Figure`](crate::picture::Figure).
///
/// Clones are cheap, and only they are equal.
#[derive(Clone, Default, PartialEq)]
pub struct Context {
    pub(super) surfaces: Vec<Surface>,
}

#[derive(Clone)]
pub(super) struct Surface {
    pub shape: Arc<Shape>,
    pub finish: Finish,
    /// For an image, where it was asked to lie.
    extent: Option<[f64; 4]>,
}

pub(super) struct Shape {
    pub points: Vec<DVec3>,
    /// Each corner has its point's index, and its normal or its place in the texture.
    pub triangles: Vec<[(usize, Vec3); 3]>,
}

#[derive(Clone)]
pub(super) enum Finish {
    Lit(Color),
    Textured(Arc<Texture>),
}

impl Surface {
    pub fn is_glass(&self) -> bool {
        matches!(self.finish, Finish::Lit(color) if color.alpha() < 1.0)
    }
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        match (&self.finish, &other.finish) {
            (Finish::Lit(own), Finish::Lit(others)) => own == others && Arc::ptr_eq(&self.shape, &other.shape),
            (Finish::Textured(own), Finish::Textured(others)) => {
                Arc::ptr_eq(own, others) && self.shape.points == other.shape.points
            }
            _ => false,
        }
    }
}

impl Shape {
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let points: Vec<DVec3> = mesh.points().iter().map(|&point| point.into()).collect();
        let face = |&[a, b, c]: &[usize; 3]| -> (Vec3, f64) {
            let (normal, size) = (points[b] - points[a]).cross(points[c] - points[a]).normalize_and_length();
            (normal.as_vec3(), size)
        };
        let faces: Vec<(Vec3, f64)> = mesh.triangles().iter().map(face).collect();
        // The faces round each point lie together, from its start to the next one's.
        let corners = mesh.triangles().as_flattened();
        let mut starts: Vec<usize> = vec![0; points.len() + 1];
        corners.iter().for_each(|&point| starts[point] += 1);
        (1..starts.len()).for_each(|point| starts[point] += starts[point - 1]);
        let mut neighbours: Vec<usize> = vec![0; corners.len()];
        for (corner, &point) in corners.iter().enumerate() {
            starts[point] -= 1;
            neighbours[starts[point]] = corner / 3;
        }
        let normal_at = |point: usize, own: Vec3| -> Vec3 {
            let round = &neighbours[starts[point]..starts[point + 1]];
            let some = round.iter().step_by(round.len().div_ceil(MOST_NEIGHBOURS)).map(|&face| faces[face]);
            let smooth = some.filter(|(normal, _)| normal.dot(own) > CREASE);
            smooth.map(|(normal, size)| normal.as_dvec3() * size).sum::<DVec3>().normalize_or(own.as_dvec3()).as_vec3()
        };
        let with_normals =
            |(triangle, &(own, _)): (&[usize; 3], &(Vec3, f64))| triangle.map(|point| (point, normal_at(point, own)));
        Self { triangles: mesh.triangles().iter().zip(&faces).map(with_normals).collect(), points }
    }

    /// A sheet of so many squares each way. `point_at` takes a place in the texture, from 0 to 1.
    fn sheet(steps: usize, point_at: &dyn Fn(DVec2) -> DVec3) -> Self {
        let side = steps + 1;
        let place = |index: usize| DVec2::new((index % side) as f64, (index / side) as f64) / steps as f64;
        let mut triangles: Vec<[(usize, Vec3); 3]> = Vec::new();
        for first in (0..steps * side).filter(|index| index % side < steps) {
            for corners in [[first, first + 1, first + side + 1], [first, first + side + 1, first + side]] {
                triangles.push(corners.map(|corner| (corner, place(corner).as_vec2().extend(0.0))));
            }
        }
        Self { points: (0..side * side).map(|index| point_at(place(index))).collect(), triangles }
    }
}

/// The point of an extent that a place in its image lies at.
fn within([x0, y0, x1, y1]: [f64; 4], place: DVec2) -> DVec2 {
    DVec2::new(x0, y1) + DVec2::new(x1 - x0, y0 - y1) * place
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
        self.add_shape(Shape::of_mesh(mesh).into(), color);
    }

    pub(super) fn add_shape(&mut self, shape: Arc<Shape>, color: Color) {
        self.surfaces.push(Surface { shape, finish: Finish::Lit(color), extent: None });
    }

    /// Adds unlit planes through a volume, by default three through its middle. They run from black to white over
    /// `range`, by default that of their numbers. Voxels of exactly 0 are left out.
    pub fn add_slices(&mut self, volume: &Volume, slices: &[Slice], range: Option<[f64; 2]>) -> Result<(), FileError> {
        let slicer = Slicer::new(volume);
        let slices: Vec<Slice> =
            if slices.is_empty() { Slice::through_the_middle(volume).into() } else { slices.into() };
        let mut sections: Vec<Section> = Vec::new();
        for slice in slices {
            sections.extend(slicer.section(slice)?);
        }
        let numbers = || sections.iter().flat_map(|section| &section.numbers).copied();
        let range = range.unwrap_or_else(|| [numbers().fold(f64::NAN, f64::min), numbers().fold(f64::NAN, f64::max)]);
        for section in &sections {
            let [corner, across, down] = section.rectangle;
            self.surfaces.push(Surface {
                shape: Shape::sheet(1, &|place| corner + across * place.x + down * place.y).into(),
                finish: Finish::Textured(Texture::new(&section.image(range)?).into()),
                extent: None,
            });
        }
        Ok(())
    }

    /// Adds an unlit image in the plane z = 0, with its left column at `x0` and its top row at `y1`.
    ///
    /// Under a map, the extent may be in degrees of longitude and latitude.
    pub fn add_image(&mut self, image: &Image, extent: [f64; 4]) {
        self.add_texture(Texture::new(image).into(), extent);
    }

    pub(super) fn add_texture(&mut self, texture: Arc<Texture>, extent: [f64; 4]) {
        let shape = Shape::sheet(1, &|place| within(extent, place).extend(0.0)).into();
        self.surfaces.push(Surface { shape, finish: Finish::Textured(texture), extent: Some(extent) });
    }

    /// Projects each image whose extent is in degrees. `map` has the projection of the curves in `scene`.
    pub(in crate::picture) fn place_on(&mut self, map: &Document, scene: &Scene) {
        let Some([min, max]) = scene.corners().map(|corners| corners.map(|corner| corner.xy())) else { return };
        let project = |place: DVec2| map.point_of(place.into()).map_or(place, DVec2::from);
        for surface in &mut self.surfaces {
            let Some(extent @ [x0, y0, x1, y1]) = surface.extent else { continue };
            let are_degrees = x0.abs().max(x1.abs()) <= 360.0 && y0.abs().max(y1.abs()) <= 90.0;
            if !are_degrees || (x1 - x0).hypot(y1 - y0) >= SPECK * min.distance(max) {
                continue;
            }
            let shape = if map.projection() == Some(Projection::Local) {
                Shape::sheet(MAP_STEPS, &|place| project(within(extent, place)).extend(0.0))
            } else {
                // A map of the world stays a rectangle, and the image is taken to be in its projection.
                let [first, second] = [DVec2::new(x0, y0), DVec2::new(x1, y1)].map(project);
                Shape::sheet(1, &|place| within([first.x, first.y, second.x, second.y], place).extend(0.0))
            };
            let least = shape.points.iter().fold(DVec2::MAX, |least, point| least.min(point.xy()));
            let greatest = shape.points.iter().fold(DVec2::MIN, |greatest, point| greatest.max(point.xy()));
            if least.cmple(max).all() && greatest.cmpge(min).all() {
                surface.shape = shape.into();
            }
        }
    }

    /// Adds a line through each surface's points, so that framing the scene frames them too.
    pub(in crate::picture) fn outline(&self, scene: &mut Scene) -> Result<(), Error> {
        for surface in self.surfaces.iter().filter(|surface| surface.shape.points.len() > 1) {
            scene.add(Curve::polyline(surface.shape.points.iter().map(DVec3::to_array))?, Stroke::pixels(0.0))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Context").field("surfaces", &self.surfaces.len()).finish()
    }
}
