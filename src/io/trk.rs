//! TrackVis tractograms: a header of 1,000 bytes, then each streamline's count and points.

use std::{io::Read, ops::Range};

use glam::{DAffine3, DMat3, DVec3, Vec3};
use nalgebra::Matrix3;

use super::{
    Document, ReadOptions,
    binary::{Bytes, cut_short},
    error::{Result, malformed, quoted},
    streamlines::{self, Layout, Part, Source, Streamlines},
    trk_values::ValueNames,
};
use crate::Curve;

const DIMENSIONS: usize = 6;
const VOXEL_SIZE: usize = 12;
const SCALAR_COUNT: usize = 36;
const PROPERTY_COUNT: usize = 238;
const RAS_FROM_VOXEL: usize = 440;
const VOXEL_ORDER: usize = 948;
const STREAMLINE_COUNT: usize = 988;
const VERSION: usize = 992;
const HEADER_SIZE: usize = 996;

pub(super) fn read(source: &mut dyn Source, options: &ReadOptions) -> Result<Document> {
    let mut header: Vec<u8> = Vec::new();
    (&mut *source).take(1000).read_to_end(&mut header)?;
    let mut bytes = Bytes::new(&header, 0);
    if !bytes.take(1000)?.starts_with(b"TRACK") {
        return Err(malformed("a .trk file starts with \"TRACK\"").at_offset(0));
    }
    bytes.big_endian = bytes.from(HEADER_SIZE).u32()? != 1000;
    if bytes.from(HEADER_SIZE).u32()? != 1000 {
        return Err(malformed("the header's size is not 1000 in either byte order").at_offset(HEADER_SIZE));
    }
    let mut notes = Document::new();
    let counts = [bytes.from(SCALAR_COUNT).u16()?, bytes.from(PROPERTY_COUNT).u16()?].map(usize::from);
    let records = Records {
        big_endian: bytes.big_endian,
        ras_from_file: ras_from_file(&bytes, &mut notes)?,
        names: ValueNames::read(&bytes, counts)?,
    };
    let Streamlines { mut document, count, .. } = streamlines::read(source, header.len(), &records, options)?;
    document.notices.splice(..0, notes.notices);
    // A count of 0 means that it was not stored.
    let promised = u64::from(bytes.from(STREAMLINE_COUNT).u32()?);
    if count < promised {
        return Err(cut_short(4, 0).at_offset(source.stream_position()? as usize));
    } else if promised > 0 && count != promised {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    Ok(document)
}

/// A streamline is its count of points, each point with its scalars, and then its properties.
struct Records {
    big_endian: bool,
    ras_from_file: DAffine3,
    names: ValueNames,
}

impl Records {
    /// Passes over a streamline, and gives its number of points.
    fn pass(&self, bytes: &mut Bytes<'_>) -> Result<usize> {
        let points = bytes.u32()? as usize;
        bytes.take(points.saturating_mul(4 * self.names.point_len()))?;
        bytes.take(4 * self.names.properties.len())?;
        Ok(points)
    }

    fn bytes<'a>(&self, all: &'a [u8]) -> Bytes<'a> {
        let mut bytes = Bytes::new(all, 0);
        bytes.big_endian = self.big_endian;
        bytes
    }
}

impl Layout for Records {
    fn whole(&self, all: &[u8]) -> usize {
        let mut bytes = self.bytes(all);
        std::iter::from_fn(|| self.pass(&mut bytes).ok().map(|_| bytes.at)).last().unwrap_or(0)
    }

    fn parse(&self, mut part: Part) -> Result<Streamlines> {
        // For each streamline with points, the words that hold them.
        let mut places: Vec<Range<usize>> = Vec::new();
        let mut count: usize = 0;
        let mut bytes = self.bytes(part.bytes());
        bytes.base = part.offset;
        while !bytes.rest().is_empty() {
            let first = bytes.at / 4 + 1;
            let points = self.pass(&mut bytes)?;
            places.extend((points > 0).then_some(first..first + points * self.names.point_len()));
            count += 1;
        }
        if self.big_endian != cfg!(target_endian = "big") {
            part.words.iter_mut().for_each(|word| *word = f32::from_bits(word.to_bits().swap_bytes()));
        }
        let mut coordinates: Vec<f32> = Vec::with_capacity(part.words.len() / self.names.point_len() * 3);
        let mut runs: Vec<Range<usize>> = Vec::with_capacity(places.len());
        for place in &places {
            let first = coordinates.len() / 3;
            for point in part.words[place.clone()].chunks_exact(self.names.point_len()) {
                let point = self.ras_from_file.transform_point3(Vec3::from_slice(point).as_dvec3());
                coordinates.extend(point.as_vec3().to_array());
            }
            runs.push(first..coordinates.len() / 3);
        }
        let mut curves = Curve::polylines_on(coordinates, 3, runs.into_iter());
        if let Ok(curves) = &mut curves {
            self.names.attach(curves, &part.words, &places);
        }
        let offsets: Vec<usize> = places.iter().map(|place| part.offset + 4 * (place.start - 1)).collect();
        Streamlines::new(curves, &offsets, count)
    }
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
