// The entries of the tiles' lists. An entry is a depth key and the complement of a segment's slot, so
// that the least is in front. Where depth plays no part, only the second word is stored.

import constants::SORT_BLOCK;
import switches::BY_DEPTH;
import package::raster::buffers::{block_tiles, entries, tiles};

// Sorts after every entry.
const NO_ENTRY = vec2(0xffffffffu);

fn entry_at(index: u32) -> vec2u {
    if BY_DEPTH {
        return vec2(entries[2u * index], entries[2u * index + 1u]);
    }
    return vec2(0u, entries[index]);
}

fn slot_at(index: u32) -> u32 {
    return ~entries[select(index, 2u * index + 1u, BY_DEPTH)];
}

fn precedes(a: vec2u, b: vec2u) -> bool {
    return select(a.y < b.y, a.x < b.x, BY_DEPTH && a.x != b.x);
}

fn tile_at(position: u32) -> u32 {
    return block_tiles[position / SORT_BLOCK];
}
