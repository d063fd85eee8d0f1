@group(0) @binding(0) var<uniform> clip_from_world: mat4x4f;

struct Surface {
    @builtin(position) position: vec4f,
    @location(0) normal: vec3f,
}

@vertex
fn place(@location(0) position: vec3f, @location(1) normal: vec3f) -> Surface {
    return Surface(clip_from_world * vec4(position, 1.0), normal);
}

@fragment
fn shade(surface: Surface) -> @location(0) vec4f {
    let light = abs(dot(normalize(surface.normal), normalize(vec3(-0.4, 0.6, 0.7))));
    return vec4(mix(vec3(0.45, 0.55, 0.68), vec3(0.88, 0.93, 0.98), light), 1.0);
}
