//! The header of a TrackVis tractogram.

use glam::{DAffine3, DMat3, DVec3};
use nalgebra::Matrix3;

use super::{
    Space,
    binary::Bytes,
    error::{Result, malformed, quoted},
    space::TrackVisFields,
    trk_values::{PROPERTY_NAMES, SCALAR_NAMES, ValueNames, name_field},
};
use crate::platform::Sort;

pub(super) const SIZE: usize = 1000;

const DIMENSIONS: usize = 6;
const VOXEL_SIZE: usize = 12;
const ORIGIN: usize = 24;
const SCALAR_COUNT: usize = 36;
const PROPERTY_COUNT: usize = 238;
const RAS_FROM_VOXEL: usize = 440;
const VOXEL_ORDER: usize = 948;
const IMAGE_ORIENTATION: usize = 956;
const DISPLAY: usize = 982;
const STREAMLINE_COUNT: usize = 988;
const VERSION: usize = 992;
const HEADER_SIZE: usize = 996;

pub(super) struct Header {
    pub big_endian: bool,
    pub space: Space,
    pub has_matrix: bool,
    pub ras_from_file: DAffine3,
    pub names: ValueNames,
    pub count: u64,
}

impl Header {
    pub fn read(header: &[u8]) -> Result<Self> {
        let mut bytes = Bytes::new(header, 0);
        if !bytes.take(SIZE)?.starts_with(b"TRACK") {
            return Err(malformed("a .trk file starts with \"TRACK\"").at_offset(0));
        }
        bytes.big_endian = bytes.from(HEADER_SIZE).u32()? != 1000;
        if bytes.from(HEADER_SIZE).u32()? != 1000 {
            return Err(malformed("the header's size is not 1000 in either byte order").at_offset(HEADER_SIZE));
        }
        let fields = TrackVisFields {
            voxel_size: floats(bytes.from(VOXEL_SIZE))?,
            origin: floats(bytes.from(ORIGIN))?,
            voxel_order: bytes.from(VOXEL_ORDER).array()?,
            image_orientation: floats(bytes.from(IMAGE_ORIENTATION))?,
            display: bytes.from(DISPLAY).array()?,
        };
        let voxel = DVec3::from(fields.voxel_size.map(f64::from));
        let matrix: [f32; 16] = floats(bytes.from(RAS_FROM_VOXEL))?;
        let has_matrix = bytes.from(VERSION).u32()? >= 2 && matrix[15] != 0.0;
        let ras_from_voxel = match has_matrix {
            true => DAffine3::from_cols_array(&std::array::from_fn(|index| matrix[index % 3 * 4 + index / 3].into())),
            false => DAffine3::from_scale(voxel.abs()),
        };
        let mut sizes = bytes.from(DIMENSIONS);
        let size = [sizes.u16()?, sizes.u16()?, sizes.u16()?].map(usize::from);
        let counts = [bytes.from(SCALAR_COUNT).u16()?, bytes.from(PROPERTY_COUNT).u16()?].map(usize::from);
        Ok(Self {
            big_endian: bytes.big_endian,
            space: Space { size, ras_from_voxel, trackvis: Some(fields) },
            has_matrix,
            ras_from_file: ras_from_file(&bytes, voxel, ras_from_voxel)?,
            names: ValueNames::read(&bytes, counts)?,
            count: bytes.from(STREAMLINE_COUNT).u32()?.into(),
        })
    }
}

fn floats<const N: usize>(mut bytes: Bytes<'_>) -> Result<[f32; N]> {
    let mut floats = [0.0; N];
    floats.iter_mut().try_for_each(|float| bytes.f32().map(|read| *float = read))?;
    Ok(floats)
}

/// A little-endian header. `values` has the name and width of the scalars' arrays, and then of the properties'.
pub(super) fn write(space: &Space, values: [&[(String, usize)]; 2], count: usize) -> [u8; SIZE] {
    let fields = space.trackvis.clone().unwrap_or_else(|| {
        let matrix = space.ras_from_voxel.matrix3;
        let [i, j, k] = nearest_axes(matrix).map(|(axis, positive)| LETTERS[2 * axis + usize::from(!positive)]);
        let voxel_size = [0, 1, 2].map(|axis| matrix.col(axis).length() as f32);
        TrackVisFields { voxel_size, voxel_order: [i, j, k, 0], ..TrackVisFields::default() }
    });
    let mut header = [0; SIZE];
    let mut put = |at: usize, field: &[u8]| header[at..][..field.len()].copy_from_slice(field);
    let floats = |floats: &[f32]| -> Vec<u8> { floats.iter().flat_map(|float| float.to_le_bytes()).collect() };
    put(0, b"TRACK");
    put(DIMENSIONS, space.size.map(|count| (count as u16).to_le_bytes()).as_flattened());
    put(VOXEL_SIZE, &floats(&fields.voxel_size));
    put(ORIGIN, &floats(&fields.origin));
    for (arrays, [count, names]) in
        values.into_iter().zip([[SCALAR_COUNT, SCALAR_NAMES], [PROPERTY_COUNT, PROPERTY_NAMES]])
    {
        put(count, &(arrays.iter().map(|&(_, width)| width).sum::<usize>() as u16).to_le_bytes());
        put(names, &arrays.iter().flat_map(|(name, width)| name_field(name, *width)).collect::<Vec<u8>>());
    }
    let [x, y, z] = space.world_from_voxel().map(|row| row.map(|entry| entry as f32));
    put(RAS_FROM_VOXEL, &floats([x, y, z, [0.0, 0.0, 0.0, 1.0]].as_flattened()));
    put(VOXEL_ORDER, &fields.voxel_order);
    put(IMAGE_ORIENTATION, &floats(&fields.image_orientation));
    put(DISPLAY, &fields.display);
    put(STREAMLINE_COUNT, &(count as u32).to_le_bytes());
    put(VERSION, &2u32.to_le_bytes());
    put(HEADER_SIZE, &(SIZE as u32).to_le_bytes());
    header
}

/// Points are stored in millimetres from the corner of the first voxel, along the axes of the voxel
/// order. The header's matrix takes voxel centres, along axes of its own.
fn ras_from_file(bytes: &Bytes<'_>, voxel: DVec3, ras_from_voxel: DAffine3) -> Result<DAffine3> {
    if !voxel.recip().is_finite() || !voxel.is_finite() {
        return Err(malformed(format!("the voxel size {voxel} is not usable")).at_offset(VOXEL_SIZE));
    }
    if !ras_from_voxel.is_finite() || ras_from_voxel.matrix3.determinant() == 0.0 {
        return Err(malformed("the matrix to RAS space is singular or not finite").at_offset(RAS_FROM_VOXEL));
    }
    let (stored, wanted) = (voxel_order(bytes)?, nearest_axes(ras_from_voxel.matrix3));
    let (mut sizes, mut reorder) = (bytes.from(DIMENSIONS), DAffine3::ZERO);
    for (from, (axis, positive)) in stored.into_iter().enumerate() {
        let last = f64::from(sizes.i16()?) - 1.0;
        let to = wanted.iter().position(|wanted| wanted.0 == axis).unwrap_or(from);
        let flipped = wanted[to].1 != positive;
        // Where the two orders permute the axes, the format is silent. nibabel, which writes such files, goes this way.
        reorder.matrix3.col_mut(to)[from] = if flipped { -1.0 } else { 1.0 };
        reorder.translation[from] = if flipped { last } else { 0.0 };
    }
    Ok(ras_from_voxel * reorder * DAffine3::from_translation(DVec3::splat(-0.5)) * DAffine3::from_scale(voxel.recip()))
}

/// For each voxel axis, the RAS axis that it runs along, and whether forwards.
type Axes = [(usize, bool); 3];

/// For each RAS axis, the letter that means forwards and then the one that means backwards.
const LETTERS: &[u8; 6] = b"RLAPSI";

fn voxel_order(bytes: &Bytes<'_>) -> Result<Axes> {
    let letters: [u8; 3] = bytes.from(VOXEL_ORDER).array()?;
    // TrackVis's own default.
    let letters = if letters[0] == 0 { *b"LPS" } else { letters };
    let codes =
        letters.map(|letter| LETTERS.iter().position(|&known| known == letter.to_ascii_uppercase()).unwrap_or(6));
    if !(0..3).all(|axis| codes.iter().any(|code| code / 2 == axis)) {
        let order = quoted(&String::from_utf8_lossy(&letters));
        return Err(malformed(format!("the voxel order {order} does not name three axes")).at_offset(VOXEL_ORDER));
    }
    Ok(codes.map(|code| (code / 2, code % 2 == 0)))
}

/// As nibabel assigns them: voxel sizes and shear are taken out, and the column that lies nearest
/// to an axis chooses first.
fn nearest_axes(matrix: DMat3) -> Axes {
    let unit = Matrix3::from_fn(|row, column| matrix.col(column).normalize()[row]);
    let polar = unit.try_svd(true, true, f64::EPSILON, 1000).and_then(|svd| Some(svd.u? * svd.v_t?));
    let rotation = DMat3::from_cols_slice(polar.unwrap_or(unit).as_slice());
    // Rounding must not break the tie of a turn by 45 degrees.
    let sizes: [DVec3; 3] = [0, 1, 2].map(|column| (rotation.col(column).abs() * 1e12).round());
    let mut columns: [usize; 3] = [0, 1, 2];
    columns.stable_sort_by(|&a, &b| sizes[b].max_element().total_cmp(&sizes[a].max_element()));
    let (mut axes, mut free): (Axes, DVec3) = (Axes::default(), DVec3::ONE);
    for column in columns {
        let axis = (sizes[column] * free + free - 1.0).max_position();
        free[axis] = 0.0;
        axes[column] = (axis, rotation.col(column)[axis] >= 0.0);
    }
    axes
}
