// Darkens what lies deep among other strokes, as src/output/occlusion.rs does. One thread per pixel.

import constants::{
    FAINT, HAIR_SCATTERING, OCCLUSION_GAIN, OCCLUSION_GROWTH, OCCLUSION_REACH, OCCLUSION_SOFTNESS, SHADING_HAIR, TILE,
};
import switches::LINEAR_OUTPUT;
import package::raster::buffers::frame;
import package::raster::footprint::depth_step;
import package::raster::records::ResolveTask;

var<uniform> task: ResolveTask;
var picture: texture_2d<f32>;
var picture_nearness: texture_2d<f32>;
var level_0: texture_2d<f32>;
var level_1: texture_2d<f32>;
var level_2: texture_2d<f32>;
var level_3: texture_2d<f32>;
var level_4: texture_2d<f32>;
var level_5: texture_2d<f32>;
var resolved: texture_storage_2d<rgba32float, write>;

// How much of a grid's paint round a pixel lies in front of it.
fn cover(cells: texture_2d<f32>, level: u32, pixel: vec2u, nearness: f32) -> f32 {
    let side = task.finest * f32(1u << level);
    let place = max((vec2f(pixel) + 0.5) / side - 0.5, vec2(0.0));
    let corners = min(vec2u(place).xyxy + vec4(0u, 0u, 1u, 1u), textureDimensions(cells).xyxy - 1u);
    let around = transpose(mat4x4f(
        textureLoad(cells, corners.xy, 0), textureLoad(cells, corners.zy, 0),
        textureLoad(cells, corners.xw, 0), textureLoad(cells, corners.zw, 0),
    ));
    // Depths are in cells.
    let scale = 1.0 / (side * depth_step(nearness));
    let offsets = (around[1] - nearness) * scale;
    // The cells are blended before the test, so that an even slope has nothing in front of it.
    let sides = vec4(1.0 - fract(place), fract(place));
    let weights = around[0] * sides.xzxz * sides.yyww;
    let paint = dot(weights, vec4(1.0));
    let front = max(dot(weights, offsets), 0.0) / max(paint, 1e-20);
    let square = dot(weights, offsets * offsets + around[2] * scale * scale) / max(paint, 1e-20);
    let fading = square / (OCCLUSION_REACH * OCCLUSION_REACH) + 1.0;
    return (1.0 + OCCLUSION_GROWTH * f32(level)) * paint * front * front / ((square + OCCLUSION_SOFTNESS * OCCLUSION_SOFTNESS) * fading);
}

@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let pixel = id.xy;
    if any(pixel >= textureDimensions(picture)) {
        return;
    }
    var color = textureLoad(picture, pixel, 0);
    if color.a >= FAINT {
        let nearness = textureLoad(picture_nearness, pixel, 0).x;
        var sum = cover(level_0, 0u, pixel, nearness) + cover(level_1, 1u, pixel, nearness) + cover(level_2, 2u, pixel, nearness);
        sum += cover(level_3, 3u, pixel, nearness) + cover(level_4, 4u, pixel, nearness) + cover(level_5, 5u, pixel, nearness);
        let root = pow(clamp(color.rgb / color.a, vec3(1e-20), vec3(1.0)), vec3(select(0.5, 0.5 / 2.2, LINEAR_OUTPUT)));
        let scattered = select(0.0, HAIR_SCATTERING, frame.shading == SHADING_HAIR) * root;
        let light = 1.0 / (1.0 + OCCLUSION_GAIN * task.occlusion * sum * (1.0 + sum) * (1.0 - scattered));
        // The factor is meant for sRGB values.
        color = vec4(color.rgb * select(light, pow(light, vec3(2.2)), LINEAR_OUTPUT), color.a);
    }
    textureStore(resolved, pixel, color);
}
