//! The vertices of a chunk of polylines. They do not depend on the camera, so they are uploaded once, and
//! every view reads them directly.
//!
//! They are the vertices that tessellation would write if it culled nothing, but as offsets from their part's origin.

use std::ops::Range;

use super::mirror::Mirror;
use crate::gpu::layout::*;

#[derive(Debug)]
pub struct DirectVertices {
    pub vertices: Mirror<Vertex>,
    /// Where each part's vertices end.
    ends: Vec<u32>,
}

impl DirectVertices {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { vertices: Mirror::new(device, "polylines"), ends: Vec::new() }
    }

    /// Whether a part's points are its vertices, and its stroke needs nothing else.
    pub fn suit(part: &Part) -> bool {
        field(part.spans, SPANS_KIND) == KIND_BEZIER
            && part.curved_span_count() == 0
            && !part.has(PART_PIECES | PART_RATIONAL | PART_LIVE)
            && part.measure == 0
    }

    /// Takes in the `changed` parts, and any new ones.
    pub fn follow(&mut self, parts: &[Part], points: &[[f32; 4]], changed: Range<u32>) {
        let mut own: Vec<Vertex> = Vec::new();
        // A part's vertices depend on the parts on either side of it.
        for index in changed.start.saturating_sub(1) as usize..=changed.end as usize {
            let Some(&end) = self.ends.get(index) else { break };
            let start: u32 = index.checked_sub(1).map_or(0, |before| self.ends[before]);
            write_part(&mut own, parts, points, index);
            if own.len() == (end - start) as usize {
                self.vertices.overwrite(start, &own);
            } else {
                self.vertices.truncate(start);
                self.ends.truncate(index);
            }
        }
        for index in self.ends.len()..parts.len() {
            write_part(&mut own, parts, points, index);
            self.ends.push(self.vertices.append(&own) + own.len() as u32);
        }
    }
}

/// Both ends of one of a part's spans, and the flags that its vertices share.
fn span_of(part: &Part, points: &[[f32; 4]], span: u32) -> ([[f32; 3]; 2], u32) {
    let degree = field(part.spans, SPANS_DEGREE);
    let first = part.first_point + (field(part.spans, SPANS_SKIPPED) + span) * degree;
    let position = |[x, y, z, _]: [f32; 4]| -> [f32; 3] { [x, y, z] };
    let (start, end) = (position(points[first as usize]), position(points[(first + degree) as usize]));
    ([start, end], flag_if(part.has(PART_GHOST), VERTEX_GHOST) | flag_if(start == end, VERTEX_POINT))
}

fn write_part(out: &mut Vec<Vertex>, parts: &[Part], points: &[[f32; 4]], index: usize) {
    out.clear();
    let part = &parts[index];
    // A hidden part keeps its place, as vertices at which no segment starts.
    let shared = index as u32 | flag_if(part.has(PART_HIDDEN), VERTEX_GHOST | VERTEX_LAST);
    let earlier: Option<&Part> = parts[..index].last().filter(|_| part.has(PART_CONTINUES));
    let mut kind_before: u32 = earlier.map_or(0, |earlier| span_of(earlier, points, earlier.span_count() - 1).1);
    let ends_strip = !parts.get(index + 1).is_some_and(|next| next.has(PART_CONTINUES));
    for span in 0..part.span_count() {
        let ([start, end], kind) = span_of(part, points, span);
        let flags = with_field(shared | kind, VERTEX_SPAN, span);
        // A stroke searches only so far for its direction, so of repeated points only the first is kept.
        if kind & VERTEX_POINT == 0 || kind != kind_before {
            out.push(Vertex { position: start, flags: flags | VERTEX_CORNER });
        }
        if ends_strip && span + 1 == part.span_count() {
            out.push(Vertex { position: end, flags: flags | VERTEX_LAST });
        }
        kind_before = kind;
    }
}
