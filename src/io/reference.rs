//! Where the space of a written tractogram comes from.

use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};

use glam::{DAffine3, DVec3};

use super::{
    Format, ReadOptions, Space, archive,
    error::{FileError, Result, unsupported},
    input::Input,
    nifti::{self, Nifti},
    originals,
    strands::{Strands, too_large},
    trk_header::{self, Header},
    trx,
};
use crate::Message;

/// A `.trk` file counts its voxels in 16 bits, with a sign.
const MAX_SIZE: usize = i16::MAX as usize;

impl Space {
    /// The space of a NIfTI volume, a `.trk` or a `.trx`. Only the header is read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let read = || match path.is_dir() {
            true => trx::space(trx::Container::folder(path)?),
            false => {
                let file = File::open(path)?;
                Self::read(&file, Input::of_file(&file)?).inspect(|_| originals::protect(path))
            }
        };
        read().map_err(|error| error.in_file(path))
    }

    /// The same from the content of a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        Self::read(bytes, Input::of_bytes(bytes))
    }

    /// The stream and the input are one file, which may be a pipe unless it is an archive.
    fn read(stream: impl Read, input: Input<'_>) -> Result<Self> {
        let start = nifti::take(&mut nifti::unpacked(BufReader::new(stream))?, trk_header::SIZE)?;
        if start.starts_with(archive::SIGNATURE) {
            trx::space(trx::Container::archive(input, &ReadOptions::default())?)
        } else if start.starts_with(b"TRACK") {
            Ok(Header::read(&start)?.space)
        } else if nifti::is_nifti(&start) {
            let volume = Nifti::read(Box::new(&start[..]))?;
            Ok(Self { size: volume.size(), ras_from_voxel: volume.world_from_voxel()?, trackvis: None })
        } else {
            Err(unsupported("only a NIfTI volume, a .trk or a .trx states a space"))
        }
    }
}

/// The source's space, or else the reference, or else a grid round the strands.
pub(super) fn space_for(strands: &mut Strands<'_>, reference: Option<&Space>, format: Format) -> Result<Space> {
    let own = strands.document.source.tracts.space.as_deref();
    if let (Some(own), Some(reference)) = (own, reference)
        && (own.size != reference.size || !own.ras_from_voxel.abs_diff_eq(reference.ras_from_voxel, 1e-3))
    {
        strands
            .notices
            .push(Message::from("the source has a space of its own, which is kept in place of ").option("reference"));
    }
    if let Some(space) = own.or(reference) {
        if space.size.iter().any(|&count| count > MAX_SIZE) {
            return Err(unsupported(format!("a .{format} file's space has at most {MAX_SIZE} voxels along an axis")));
        }
        return Ok(space.clone());
    }
    let mut corners: Option<[DVec3; 2]> = None;
    strands.each(|strand| {
        strand
            .points(|point| corners = Some(corners.map_or([point; 2], |[min, max]| [min.min(point), max.max(point)])));
        Ok(())
    })?;
    let [min, max] = corners.unwrap_or_default();
    if !min.as_vec3().is_finite() || !max.as_vec3().is_finite() {
        return Err(too_large());
    }
    let voxel = ((max - min).max_element() / (MAX_SIZE - 4) as f64).ceil().max(1.0);
    let origin = min.floor() - voxel;
    let size = (((max - origin) / voxel).ceil() + 1.0).to_array().map(|count| count as usize);
    let notice = format!("the source has no space, so the file states a grid of {voxel} mm round its curves; ");
    strands.notices.push(Message::from(notice).option("reference").text(" gives it a subject's"));
    let ras_from_voxel = DAffine3::from_translation(origin) * DAffine3::from_scale(DVec3::splat(voxel));
    Ok(Space { size, ras_from_voxel, trackvis: None })
}
