//! TrackVis tractograms: a header of 1,000 bytes, then each streamline's count and points.

use glam::{DAffine3, DMat3, DVec3};
use nalgebra::Matrix3;

use super::{
    Document, ReadOptions,
    binary::{Bytes, tract_stroke},
    error::{Result, malformed, quoted},
};

const DIMENSIONS: usize = 6;
const VOXEL_SIZE: usize = 12;
const SCALAR_COUNT: usize = 36;
const PROPERTY_COUNT: usize = 238;
const RAS_FROM_VOXEL: usize = 440;
const VOXEL_ORDER: usize = 948;
const STREAMLINE_COUNT: usize = 988;
const VERSION: usize = 992;
const HEADER_SIZE: usize = 996;

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut bytes = Bytes::new(file, 0);
    if !bytes.take(1000)?.starts_with(b"TRACK") {
        return Err(malformed("a .trk file starts with \"TRACK\"").at_offset(0));
    }
    bytes.big_endian = bytes.from(HEADER_SIZE).u32()? != 1000;
    if bytes.from(HEADER_SIZE).u32()? != 1000 {
        return Err(malformed("the header's size is not 1000 in either byte order").at_offset(HEADER_SIZE));
    }
    let mut document = Document::new().with_units(Some("mm"));
    let ras_from_file = ras_from_file(&bytes, &mut document)?;
    let (scalars, properties) =
        (usize::from(bytes.from(SCALAR_COUNT).u16()?), usize::from(bytes.from(PROPERTY_COUNT).u16()?));
    let mut starts: Vec<usize> = Vec::new();
    // A count of 0 means that it was not stored.
    let (promised, mut count) = (bytes.from(STREAMLINE_COUNT).u32()?, 0u64);
    let (stroke, mut meter, mut coordinates) = (tract_stroke(), options.meter(file.len()), Vec::new());
    while count < promised.into() || !bytes.rest().is_empty() {
        let start = bytes.at;
        meter(start);
        let points = bytes.u32()? as usize;
        bytes.clone().take(points.saturating_mul(4 * (3 + scalars)))?;
        coordinates.clear();
        for _ in 0..points {
            coordinates.extend_from_slice(&ras_from_file.transform_point3(bytes.three_f32()?.into()).to_array());
            bytes.at += 4 * scalars;
        }
        bytes.take(4 * properties)?;
        document.push_strand(&coordinates, stroke.clone(), start)?;
        starts.extend((points > 0).then_some(start + 4));
        count += 1;
    }
    super::trk_values::attach(&mut document, &bytes, &starts, [scalars, properties])?;
    if promised > 0 && count != u64::from(promised) {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    Ok(document)
}

/// Points are stored in millimetres from the corner of the first voxel, along the axes of the voxel
/// order. The header's matrix takes voxel centres, along axes of its own.
fn ras_from_file(bytes: &Bytes<'_>, document: &mut Document) -> Result<DAffine3> {
    let voxel = DVec3::from(bytes.from(VOXEL_SIZE).three_f32()?);
    if !voxel.recip().is_finite() || !voxel.is_finite() {
        return Err(malformed(format!("the voxel size {voxel} is not usable")).at_offset(VOXEL_SIZE));
    }
    let mut matrix = bytes.from(RAS_FROM_VOXEL);
    let entries: Vec<f64> = (0..16).map(|_| matrix.f32().map(f64::from)).collect::<Result<_>>()?;
    let ras_from_voxel = if bytes.from(VERSION).u32()? < 2 || entries[15] == 0.0 {
        document.note("the file has no matrix to RAS space, so its voxel axes stand in for it");
        DAffine3::from_scale(voxel.abs())
    } else {
        DAffine3::from_cols_array(&std::array::from_fn(|index| entries[index % 3 * 4 + index / 3]))
    };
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

fn voxel_order(bytes: &Bytes<'_>) -> Result<Axes> {
    let letters: [u8; 3] = bytes.from(VOXEL_ORDER).array()?;
    // TrackVis's own default.
    let letters = if letters[0] == 0 { *b"LPS" } else { letters };
    let codes =
        letters.map(|letter| b"RLAPSI".iter().position(|&known| known == letter.to_ascii_uppercase()).unwrap_or(6));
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
    columns.sort_by(|&a, &b| sizes[b].max_element().total_cmp(&sizes[a].max_element()));
    let (mut axes, mut free): (Axes, DVec3) = (Axes::default(), DVec3::ONE);
    for column in columns {
        let axis = (sizes[column] * free + free - 1.0).max_position();
        free[axis] = 0.0;
        axes[column] = (axis, rotation.col(column)[axis] >= 0.0);
    }
    axes
}
