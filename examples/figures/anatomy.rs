//! A surface and a volume in the likeness of a brain, in millimetres: x to the right, y to the front, z up.
//!
//! This file stands alone, so that a benchmark can include it.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, dvec3};
use splinecast::io::{FileError, Mesh, Volume};

const CENTRE: DVec3 = dvec3(0.0, -10.0, 10.0);
const RADII: DVec3 = dvec3(72.0, 90.0, 68.0);
/// The voxels along each axis, a millimetre apart and centred on the brain.
const SIZE: [usize; 3] = [160, 200, 160];

/// A closed surface of about `4 rings²` triangles, given its point in each direction.
pub fn blob(rings: usize, point_towards: impl Fn(DVec3) -> DVec3) -> Result<Mesh, FileError> {
    let sectors = 2 * rings;
    let mut points: Vec<[f64; 3]> = Vec::new();
    let mut triangles: Vec<[usize; 3]> = Vec::new();
    for (ring, sector) in (0..=rings).flat_map(|ring| (0..sectors).map(move |sector| (ring, sector))) {
        let (across, height) = (PI * ring as f64 / rings as f64).sin_cos();
        let (y, x) = (TAU * sector as f64 / sectors as f64).sin_cos();
        points.push(point_towards(dvec3(across * x, across * y, height)).into());
        let [here, next] = [sector, (sector + 1) % sectors].map(|sector| ring * sectors + sector);
        if ring < rings {
            triangles.extend([[here, here + sectors, next + sectors], [here, next + sectors, next]]);
        }
    }
    Mesh::new(points, triangles)
}

/// It winds between -1 and 1, as the folds of the cortex do, and is alike in both halves.
fn folds(point: DVec3) -> f64 {
    let at = (point - CENTRE).with_x(point.x.abs()) / 6.5;
    let bent = at + 0.7 * dvec3((0.6 * at.y).sin(), (0.7 * at.z).sin(), (0.5 * at.y + 0.4 * at.x).cos());
    (bent.x.sin() * bent.y.cos() + bent.y.sin() * bent.z.cos() + bent.z.sin() * bent.x.cos()) / 1.5
}

/// How far the outline lies from the centre in a direction, where that of the ellipsoid is 1.
fn outline(direction: DVec3) -> f64 {
    let fissure = (-(direction.x / 0.06).powi(2)).exp() * (direction.z + 0.5).clamp(0.0, 1.0);
    let base = (-direction.z).max(0.0).powi(2) * (direction.y + 0.35).clamp(0.0, 1.0);
    1.0 - 0.1 * fissure - 0.5 * base
}

/// It has 65,536 triangles.
pub fn cortex() -> Result<Mesh, FileError> {
    blob(128, |direction| {
        let smooth = RADII * direction * outline(direction);
        CENTRE + smooth * (1.0 - 0.035 * (-(folds(CENTRE + smooth) / 0.35).powi(2)).exp())
    })
}

/// White matter is bright, the cortex grey and fluid dark, as in a T1 scan.
fn brightness(point: DVec3) -> u8 {
    let offset = (point - CENTRE) / RADII;
    let depth = 70.0 * (0.97 * outline(offset.normalize_or(DVec3::Z)) - offset.length());
    if depth < 0.0 {
        return 0;
    }
    let rise = |from: f64, to: f64, number: f64| ((number - from) / (to - from)).clamp(0.0, 1.0);
    let to_fluid = (depth + 1.0).min(7.0 * folds(point).abs() + (depth - 14.0).max(0.0));
    let arch =
        (point.with_x(point.x.abs()) - dvec3(9.0, -8.0, 16.0 - (point.y + 8.0).powi(2) / 90.0)) / dvec3(7.0, 32.0, 6.0);
    let tissue = 45.0 + 85.0 * rise(0.2, 1.2, to_fluid) + 85.0 * rise(2.6, 3.8, to_fluid);
    (45.0 + (tissue - 45.0) * rise(0.9, 1.1, arch.length())) as u8
}

pub fn scan() -> Result<Volume, FileError> {
    let [width, height, depth] = SIZE;
    let corner = CENTRE - DVec3::from(SIZE.map(|count| count as f64 - 1.0)) / 2.0;
    let mut file: Vec<u8> = vec![0; 352];
    // These are the offsets of NIfTI-1's fields: its size, the dimensions, the type, the data's start and the sform.
    let mut put = |offset: usize, bytes: &[u8]| file[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, &348_i32.to_le_bytes());
    put(40, [3, width, height, depth].map(|count| (count as i16).to_le_bytes()).as_flattened());
    put(70, [2_i16, 8].map(i16::to_le_bytes).as_flattened());
    put(108, &352_f32.to_le_bytes());
    put(254, &1_i16.to_le_bytes());
    for axis in 0..3 {
        let row = DVec3::AXES[axis].extend(corner[axis]).as_vec4().to_array();
        put(280 + 16 * axis, row.map(f32::to_le_bytes).as_flattened());
    }
    put(344, b"n+1\0");
    let voxel = |index: usize| [index % width, index / width % height, index / (width * height)].map(|at| at as f64);
    file.extend((0..width * height * depth).map(|index| brightness(corner + DVec3::from(voxel(index)))));
    Volume::from_bytes(&file)
}
