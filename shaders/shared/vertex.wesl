// A page's vertices. With DIRECT they are a chunk's own points, which no stage has moved to the view's origin.

import constants::{LAST_PARAMETER, VERTEX_LAST, VERTEX_PART};
import switches::DIRECT;
import package::shared::buffers::{parameters, parts, vertices, view};
import package::shared::layout::Vertex;
import package::shared::math::has;

// Both differences are exact for nearby origins. `view.one` keeps fast-math from regrouping them.
fn part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
    return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}

fn origin_offset(index: u32) -> vec3f {
    return part_origin_from(index, view.origin_high, view.origin_low);
}

fn vertex_at(slot: u32) -> Vertex {
    var vertex = vertices[slot];
    if DIRECT {
        vertex.position += origin_offset(vertex.flags & VERTEX_PART);
    }
    return vertex;
}

fn parameter_at(slot: u32) -> u32 {
    if DIRECT {
        return select(0u, LAST_PARAMETER, has(vertices[slot].flags, VERTEX_LAST));
    }
    return parameters[slot];
}
