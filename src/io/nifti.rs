//! The header of a NIfTI-1 volume, gzipped or not.

use std::io::{self, BufRead, Read};

use glam::{DAffine3, DMat3, DQuat, DVec3};
use nifti::{Endianness, NiftiHeader};

use super::{
    error::{FileError, Result, malformed, unsupported},
    numbers::NumberType,
};

const HEADER_SIZE: usize = 348;
const NIFTI_2_HEADER_SIZE: u32 = 540;

/// A file whose header has been read.
pub(super) struct Nifti<'a> {
    header: NiftiHeader,
    rest: Box<dyn Read + 'a>,
}

/// The content of a stream, unpacked as it is read if it is gzipped.
pub(super) fn unpacked<'a>(mut stream: impl BufRead + 'a) -> Result<Box<dyn Read + 'a>> {
    let is_packed = stream.fill_buf()?.starts_with(&[0x1f, 0x8b]);
    Ok(if is_packed { Box::new(flate2::bufread::MultiGzDecoder::new(stream)) } else { Box::new(stream) })
}

/// Whether a file that starts so is a NIfTI volume of either version.
pub(super) fn is_nifti(start: &[u8]) -> bool {
    matches!(start.get(344..348), Some(b"n+1\0" | b"ni1\0")) || matches!(start.get(4..8), Some(b"n+2\0"))
}

impl<'a> Nifti<'a> {
    pub fn read(mut stream: Box<dyn Read + 'a>) -> Result<Self> {
        let start = take(&mut stream, HEADER_SIZE)?;
        let size: [u8; 4] = start.first_chunk().copied().unwrap_or_default();
        if [u32::from_le_bytes(size), u32::from_be_bytes(size)].contains(&NIFTI_2_HEADER_SIZE) {
            return Err(unsupported("this is a NIfTI-2 volume: save it as NIfTI-1"));
        }
        let header = NiftiHeader::from_reader(&start[..])
            .map_err(|_| unsupported("this is not a NIfTI volume (.nii or .nii.gz)"))?;
        if !(1..=7).contains(&header.dim[0]) || header.dim[1..=header.dim[0].into()].contains(&0) {
            return Err(malformed(format!("the volume's dimensions {:?} are not usable", header.dim)).at_offset(40));
        }
        Ok(Self { header, rest: stream })
    }

    fn dimensions(&self) -> impl Iterator<Item = usize> {
        self.header.dim[1..=self.header.dim[0].into()].iter().map(|&count| count.into())
    }

    pub fn size(&self) -> [usize; 3] {
        std::array::from_fn(|axis| self.dimensions().nth(axis).unwrap_or(1))
    }

    /// How many volumes of that size follow each other, as in a time series.
    pub fn frames(&self) -> usize {
        self.dimensions().skip(3).fold(1, usize::saturating_mul)
    }

    /// The sform, or else the qform, or else the centred grid that nibabel assumes.
    pub fn world_from_voxel(&self) -> Result<DAffine3> {
        let header = &self.header;
        let vector = |parts: [f32; 3]| DVec3::from(parts.map(f64::from));
        let spacing =
            vector([1, 2, 3].map(|axis| Some(header.pixdim[axis].abs()).filter(|&size| size > 0.0).unwrap_or(1.0)));
        let affine = if header.sform_code > 0 {
            let rows = [header.srow_x, header.srow_y, header.srow_z];
            DAffine3::from_cols_array(&std::array::from_fn(|index| rows[index % 3][index / 3].into()))
        } else if header.qform_code > 0 {
            let axis = vector([header.quatern_b, header.quatern_c, header.quatern_d]);
            // A half turn has no real part, and the root would magnify the rounding of f32.
            let real = Some(1.0 - axis.length_squared()).filter(|&square| square > 3e-7).map_or(0.0, f64::sqrt);
            let handedness = DVec3::new(1.0, 1.0, if header.pixdim[0] < 0.0 { -1.0 } else { 1.0 });
            let rotation = DMat3::from_quat(DQuat::from_vec4(axis.extend(real)).normalize());
            let origin = vector([header.quatern_x, header.quatern_y, header.quatern_z]);
            DAffine3::from_mat3_translation(rotation * DMat3::from_diagonal(spacing * handedness), origin)
        } else {
            let centre = DVec3::from(self.size().map(|count| (count as f64 - 1.0) / 2.0));
            DAffine3::from_scale(spacing * DVec3::new(-1.0, 1.0, 1.0)) * DAffine3::from_translation(-centre)
        };
        if !affine.is_finite() || !affine.inverse().is_finite() {
            return Err(malformed("the volume's matrix is singular or not finite"));
        }
        Ok(affine)
    }

    pub fn number_type(&self) -> Result<NumberType> {
        Ok(match self.header.datatype {
            2 => NumberType::U8,
            4 => NumberType::I16,
            8 => NumberType::I32,
            16 => NumberType::F32,
            64 => NumberType::F64,
            256 => NumberType::I8,
            512 => NumberType::U16,
            768 => NumberType::U32,
            1024 => NumberType::I64,
            1280 => NumberType::U64,
            code => return Err(unsupported(format!("voxels of the datatype {code} are not single real numbers"))),
        })
    }

    pub fn is_big_endian(&self) -> bool {
        self.header.endianness == Endianness::Big
    }

    /// The slope and the intercept. A slope of 0 or NaN means that there is no scaling.
    pub fn scaling(&self) -> [f64; 2] {
        let slope = f64::from(self.header.scl_slope);
        let intercept = Some(f64::from(self.header.scl_inter)).filter(|intercept| intercept.is_finite());
        if slope.is_finite() && slope != 0.0 { [slope, intercept.unwrap_or(0.0)] } else { [1.0, 0.0] }
    }

    /// The first `length` bytes of the voxels.
    pub fn voxels(mut self, length: usize) -> Result<Vec<u8>> {
        if self.header.magic != *b"n+1\0" {
            return Err(unsupported("this header's voxels are in another file: save both as one .nii"));
        }
        let gap = (self.header.vox_offset as u64).clamp(352, 1 << 30) - HEADER_SIZE as u64;
        io::copy(&mut self.rest.by_ref().take(gap), &mut io::sink()).map_err(damaged)?;
        let voxels = take(&mut self.rest, length)?;
        if voxels.len() < length {
            let found = voxels.len();
            return Err(malformed(format!("the file ends too soon: it has {found} of {length} bytes of voxels")));
        }
        // Reading past the end makes gzip compare its checksum.
        take(&mut self.rest, 1)?;
        Ok(voxels)
    }
}

/// At most `length` bytes. The buffer grows as they come, so a header's claim allocates nothing.
pub(super) fn take(stream: &mut dyn Read, length: usize) -> Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    stream.take(length as u64).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn damaged(error: io::Error) -> FileError {
    match error.raw_os_error() {
        Some(_) => error.into(),
        None => malformed(format!("the gzip data is damaged or cut short: {error}")),
    }
}
