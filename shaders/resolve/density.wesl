// Shows a density through the colour map. One thread per pixel.

import constants::{FAINT, KNOTS, PALETTE_LEN, TILE};
import package::resolve::tone::{level_of, picture, scaled, tone};
import package::shared::stops::output_light;

var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;
var resolved: texture_storage_2d<rgba32float, write>;

@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if any(id.xy >= textureDimensions(picture)) {
        return;
    }
    let ink = textureLoad(picture, id.xy, 0);
    var color = vec4(0.0);
    if ink.r >= FAINT {
        let ends = vec2(tone[KNOTS], tone[KNOTS + 1u]);
        let share = select((scaled(level_of(ink)) - ends.x) / (ends.y - ends.x), 0.5, ends.x == ends.y);
        let index = u32(saturate(share) * f32(PALETTE_LEN - 1u) + 0.5);
        let entry = unpack4x8unorm(palette[index / 4u][index % 4u]);
        color = vec4(output_light(entry.rgb), 1.0) * entry.a * ink.r;
    }
    textureStore(resolved, id.xy, color);
}
