// The patches that stand in for spans that f32 cannot hold.

import constants::{PIECE_QUINTIC, PIECE_RATIONAL};
import package::shared::buffers::patches;
import package::shared::math::has;
import package::tessellate::hull::Hull;

// Where in `patches` a span's pieces start, and their number.
struct Patch {
    found: bool,
    first: u32,
    pieces: u32,
}

fn patch_of(span: u32) -> Patch {
    var low = 1u;
    var high = patches[0].x + 1u;
    while low < high {
        let middle = (low + high) / 2u;
        let entry = patches[middle];
        if entry.x == span {
            return Patch(true, entry.y, entry.z);
        } else if entry.x < span {
            low = middle + 1u;
        } else {
            high = middle;
        }
    }
    return Patch(false, 0u, 0u);
}

fn piece_hull(at: u32) -> Hull {
    let flags = patches[at].w;
    return Hull(
        bitcast<vec4f>(patches[at + 3u]),
        bitcast<vec4f>(patches[at + 4u]),
        bitcast<vec4f>(patches[at + 5u]),
        bitcast<vec4f>(patches[at + 6u]),
        bitcast<vec4f>(patches[at + 7u]),
        bitcast<vec4f>(patches[at + 8u]),
        has(flags, PIECE_QUINTIC),
        has(flags, PIECE_RATIONAL),
    );
}
