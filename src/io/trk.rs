//! TrackVis tractograms: a header of 1,000 bytes, then each streamline's count and points.

use std::{io::Read, ops::Range};

use glam::Vec3;

use super::{
    Document, ReadOptions,
    binary::{Bytes, cut_short},
    error::Result,
    streamlines::{self, Layout, Part, Source, Streamlines},
    trk_header::{self, Header},
};
use crate::Curve;

pub(super) fn read(source: &mut dyn Source, options: &ReadOptions) -> Result<Document> {
    options.require_layers(std::iter::empty())?;
    let mut bytes: Vec<u8> = Vec::new();
    (&mut *source).take(trk_header::SIZE as u64).read_to_end(&mut bytes)?;
    let header = Header::read(&bytes)?;
    let Streamlines { mut document, count, .. } = streamlines::read(source, bytes.len(), &header, options)?;
    if !header.has_matrix {
        document.notices.insert(0, "the file has no matrix to RAS space, so its voxel axes stand in for it".into());
    }
    // A count of 0 means that it was not stored.
    let promised = header.count;
    if count < promised {
        return Err(cut_short(4, 0).at_offset(source.stream_position()? as usize));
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

    fn bytes<'a>(&self, all: &'a [u8]) -> Bytes<'a> {
        let mut bytes = Bytes::new(all, 0);
        bytes.big_endian = self.big_endian;
        bytes
    }
}

impl Layout for Header {
    fn whole(&self, all: &[u8], _: usize) -> usize {
        let mut bytes = self.bytes(all);
        std::iter::from_fn(|| self.pass(&mut bytes).ok().map(|_| bytes.at)).last().unwrap_or(0)
    }

    fn parse(&self, mut part: Part) -> Result<Streamlines> {
        // For each streamline with points, the words that hold them.
        let mut places: Vec<Range<usize>> = Vec::new();
        let mut starts: Vec<(usize, usize)> = Vec::new();
        let mut count: usize = 0;
        let mut bytes = self.bytes(part.bytes());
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
        Streamlines::new(curves, &starts, count)
    }
}
