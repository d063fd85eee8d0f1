// Copies the first sample of a host's multisampled depth buffer into a plain texture.

import constants::TILE;

var host_samples: texture_multisampled_2d<f32>;
var first_samples: texture_storage_2d<r32float, write>;

@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < textureDimensions(first_samples)) {
        textureStore(first_samples, id.xy, textureLoad(host_samples, id.xy, 0));
    }
}
