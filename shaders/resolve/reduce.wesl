// Makes one grid of occlusion's pyramid, from the picture or from the grid before. One thread per cell.
// A cell has the share of it that is painted, and the mean and the variance of that paint's nearness.

import constants::{FAINT, TILE};
import switches::FROM_PICTURE;
import package::raster::records::ResolveTask;

var<uniform> task: ResolveTask;
var finer: texture_2d<f32>;
var picture_nearness: texture_2d<f32>;
var coarser: texture_storage_2d<rgba32float, write>;

fn finer_at(cell: vec2u) -> vec3f {
    let texel = textureLoad(finer, cell, 0);
    if FROM_PICTURE {
        return select(vec3(0.0), vec3(texel.a, textureLoad(picture_nearness, cell, 0).x, 0.0), texel.a >= FAINT);
    }
    return texel.xyz;
}

@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if any(id.xy >= textureDimensions(coarser)) {
        return;
    }
    let step = select(2.0, task.finest, FROM_PICTURE);
    let middle = (vec2f(id.xy) + 0.5) * step - 0.5;
    let start = vec2u(max(middle - step + 1.0, vec2(0.0)));
    let end = min(vec2u(middle + step + 1.0), textureDimensions(finer));
    // Sums from the first nearness keep their precision.
    var first = 0.0;
    var sums = vec4(0.0);
    for (var y = start.y; y < end.y; y++) {
        for (var x = start.x; x < end.x; x++) {
            let cell = finer_at(vec2(x, y));
            first = select(first, cell.y, sums.x == 0.0);
            let tent = max(1.0 - abs(vec2f(vec2(x, y)) - middle) / step, vec2(0.0));
            let offset = cell.y - first;
            sums += tent.x * tent.y * vec4(cell.x * vec3(1.0, offset, offset * offset + cell.z), 1.0);
        }
    }
    let moments = sums.yz / max(sums.x, 1e-20);
    textureStore(coarser, id.xy, vec4(sums.x / max(sums.w, 1e-20), first + moments.x, max(moments.y - moments.x * moments.x, 0.0), 0.0));
}
