//! Appends curves to chunks, and cuts those that no chunk holds.

use super::{
    chunk::{Chunk, Load, Role, batch_of, is_batch},
    pack::{Packed, PackedPart},
};
use crate::{
    CurveId, Error,
    gpu::layout::{FURTHEST_NEIGHBOUR, PART_CONTINUES},
    scene::Entry,
};

pub struct Packer<'a> {
    device: &'a wgpu::Device,
    /// The limit of a first chunk, which is the least.
    pub limit: Load,
    pub packed: Packed,
}

impl<'a> Packer<'a> {
    pub fn new(device: &'a wgpu::Device) -> Self {
        Self { device, limit: Load::limit(device, 0), packed: Packed::default() }
    }

    /// Appends a curve to the last chunk, or else to new ones.
    pub fn append(&mut self, chunks: &mut Vec<Chunk>, id: CurveId, entry: &Entry) -> Result<(), Error> {
        self.packed.pack(entry);
        let (packed, parts) = (&self.packed, &self.packed.parts);
        let load = Load::of(parts, &packed.style);
        if let Some(last) = chunks.last_mut()
            && is_batch(last.live.as_ref(), batch_of(entry))
            && last.load().plus(load).fits(last.limit)
        {
            (0..parts.len()).for_each(|ordinal| last.append(packed, ordinal, id, entry.rank, Role::Own));
            return Ok(());
        }
        let continues = |ordinal: &usize| -> bool { parts[*ordinal].part.has(PART_CONTINUES) };
        let mut first: usize = 0;
        while first < parts.len() {
            let joined = (1..=first).rev().take_while(continues).map(|ordinal| &parts[ordinal - 1]);
            let start = first - self.margin(joined);
            let limit = Load::limit(self.device, chunks.len());
            let fitting = start + self.fitting(&parts[start..], limit);
            let cut =
                if fitting == parts.len() { fitting } else { fitting - self.margin(parts[..fitting].iter().rev()) };
            if cut <= first {
                let reason = format!("the device's buffers are too small for the stroke or the spans of {id:?}");
                return Err(Error::Gpu { reason });
            }
            let mut chunk = Chunk::new(self.device, batch_of(entry).cloned(), limit);
            for ordinal in (start..cut).chain((cut..fitting).take_while(continues)) {
                let ghost: Role = if ordinal == start { Role::FirstGhost } else { Role::Ghost };
                let role: Role = if (first..cut).contains(&ordinal) { Role::Own } else { ghost };
                chunk.append(packed, ordinal, id, entry.rank, role);
            }
            chunks.push(chunk);
            first = cut;
        }
        Ok(())
    }

    /// How many of these parts fit an empty chunk.
    fn fitting(&self, parts: &[PackedPart], limit: Load) -> usize {
        let mut load = Load::of(&[], &self.packed.style);
        let fits = |part: &&PackedPart| -> bool {
            load = load.plus(Load::of(std::slice::from_ref(part), &[]));
            load.fits(limit)
        };
        parts.iter().take_while(fits).count()
    }

    /// How many of the parts beside a cut are repeated as ghosts: as many as a stroke may search.
    fn margin<'p>(&self, parts: impl Iterator<Item = &'p PackedPart>) -> usize {
        let (wanted, mut spans): (usize, usize) = ((FURTHEST_NEIGHBOUR as usize).min(self.limit.spans / 5), 0);
        let is_needed = |packed: &&PackedPart| -> bool {
            let before = spans;
            spans += packed.part.span_count() as usize;
            before < wanted
        };
        parts.take_while(is_needed).count()
    }
}
