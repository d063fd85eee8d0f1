//! TrackVis tractograms: a header of 1,000 bytes, then each streamline's count and points.

use std::{
    io::{self, BufReader, Read},
    ops::Range,
};

use glam::Vec3;

use super::{
    Document, ReadOptions,
    binary::{Bytes, cut_short},
    error::Result,
    input::Input,
    streamlines::{self, Layout, Part, Streamlines},
    trk_header::{self, Header},
};
use crate::{Curve, platform::Pages};

pub(super) fn read(input: Input<'_>, options: &ReadOptions) -> Result<Document> {
    options.require_layers(std::iter::empty())?;
    let mut bytes: Vec<u8> = Vec::new();
    input.part(0..trk_header::SIZE).read_to_end(&mut bytes)?;
    let header = Header::read(&bytes)?;
    let Streamlines { mut document, count, .. } = streamlines::read(input, bytes.len(), &header, options)?;
    if !header.has_matrix {
        document.notices.insert(0, "the file has no matrix to RAS space, so its voxel axes stand in for it".into());
    }
    // A count of 0 means that it was not stored.
    let promised = header.count;
    if count < promised {
        return Err(cut_short(4, 0).at_offset(input.len()));
    } else if promised > 0 && count != promised {
        document.note(format!("the header counts {promised} streamlines, and the file holds {count}"));
    }
    document.source.tracts.space = Some(header.space.into());
    Ok(document)
}

/// A streamline is its count of points, each point with its scalars, and then its properties.
impl Header {
    /// Passes over a streamline, and gives its number of points.
    fn pass(&self, bytes: &mut Bytes<'_>) -> Result<usize> {
        let points = bytes.u32()? as usize;
        bytes.take(points.saturating_mul(4 * self.names.point_len()))?;
        bytes.take(4 * self.names.properties.len())?;
        Ok(points)
    }
}

impl Layout for Header {
    fn whole(&self, input: Input<'_>, range: Range<usize>) -> io::Result<usize> {
        let mut reader = BufReader::with_capacity(1 << 16, input.part(range.clone()));
        let mut whole: usize = 0;
        while whole + 4 <= range.len() {
            let mut count = [0; 4];
            reader.read_exact(&mut count)?;
            let points = if self.big_endian { u32::from_be_bytes(count) } else { u32::from_le_bytes(count) };
            let size = 4 * (u64::from(points) * self.names.point_len() as u64 + self.names.properties.len() as u64);
            if size > (range.len() - whole - 4) as u64 {
                break;
            }
            reader.seek_relative(size as i64)?;
            whole += 4 + size as usize;
        }
        Ok(whole)
    }

    fn parse(&self, mut part: Part) -> Result<Streamlines> {
        // For each streamline with points, the words that hold them.
        let mut places: Vec<Range<usize>> = Vec::new();
        let mut starts: Vec<(usize, usize)> = Vec::new();
        let mut count: usize = 0;
        let mut bytes = Bytes::new(part.bytes(), 0);
        bytes.big_endian = self.big_endian;
        bytes.base = part.offset;
        while !bytes.rest().is_empty() {
            let first = bytes.at / 4 + 1;
            let points = self.pass(&mut bytes)?;
            places.extend((points > 0).then_some(first..first + points * self.names.point_len()));
            starts.extend((points > 0).then_some((count, part.offset + 4 * (first - 1))));
            count += 1;
        }
        if self.big_endian != cfg!(target_endian = "big") {
            part.words.iter_mut().for_each(|word| *word = f32::from_bits(word.to_bits().swap_bytes()));
        }
        let point_len = self.names.point_len();
        let mut coordinates: Pages<f32> = Pages::zeroed(places.iter().map(Range::len).sum::<usize>() / point_len * 3);
        let mut runs: Vec<Range<usize>> = Vec::with_capacity(places.len());
        for place in &places {
            let first = runs.last().map_or(0, |run| run.end);
            let points = part.words[place.clone()].chunks_exact(point_len);
            runs.push(first..first + points.len());
            for (point, moved) in points.zip(&mut coordinates.as_chunks_mut().0[first..]) {
                *moved = self.ras_from_file.transform_point3(Vec3::from_slice(point).as_dvec3()).as_vec3().to_array();
            }
        }
        let mut curves = Curve::polylines_on(coordinates, 3, runs.into_iter());
        if let Ok(curves) = &mut curves {
            self.names.attach(curves, &part.words, &places);
        }
        Streamlines::new(curves, &starts, count)
    }
}
