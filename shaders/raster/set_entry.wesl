// Writes an entry, as entries.wesl reads it.

import switches::BY_DEPTH;

var<storage, read_write> entries: array<u32>;

fn set_entry(index: u32, entry: vec2u) {
    if BY_DEPTH {
        entries[2u * index] = entry.x;
        entries[2u * index + 1u] = entry.y;
    } else {
        entries[index] = entry.y;
    }
}
