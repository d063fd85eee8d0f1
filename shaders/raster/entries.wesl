// The entries of the tiles' lists. An entry is a depth key and the complement of a segment's slot, so
// that the least is in front. Where depth plays no part, only the second word is stored.

import constants::SORT_BLOCK;
import switches::BY_DEPTH;
import package::raster::buffers::{block_tiles, entries, task, tiles};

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

// Whether any of a list lies among the positions of this task.
fn is_in_task(list: vec2u) -> bool {
    return list.x < task.end && list.x + list.y > task.first;
}

fn tile_at(position: u32) -> u32 {
    return block_tiles[(position - task.origin) / SORT_BLOCK];
}

// The list that holds a position, or an empty one. Only its own tile's list can, so a stale block does no harm.
fn list_at(position: u32) -> vec2u {
    let list = tiles[tile_at(position)];
    return select(vec2(0u), list, position - list.x < list.y && is_in_task(list));
}
