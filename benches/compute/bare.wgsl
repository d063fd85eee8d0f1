// Bare shaders that write the renderer's 20 bytes per vertex, at offsets that they are given.

struct Vertex {
    position: vec3f,
    word: u32,
}

@group(0) @binding(0) var<storage> offsets: array<u32>;
@group(0) @binding(1) var<storage> cubics: array<array<vec2f, 4>>;
@group(0) @binding(2) var<storage, read_write> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read_write> parameters: array<u32>;

fn range_of(curve: u32) -> vec2u {
    let last = arrayLength(&offsets) - 1u;
    return vec2(offsets[min(curve, last)], offsets[min(curve + 1u, last)]);
}

fn power_basis(curve: u32) -> array<vec2f, 4> {
    let p = cubics[min(curve, arrayLength(&cubics) - 1u)];
    return array(p[0], 3.0 * (p[1] - p[0]), 3.0 * (p[2] - 2.0 * p[1] + p[0]), p[3] - p[0] - 3.0 * (p[2] - p[1]));
}

fn store(index: u32, point: vec2f, curve: u32) {
    vertices[index] = Vertex(vec3(point, 0.0), curve);
    parameters[index] = index;
}

@compute @workgroup_size(64)
fn store_only(@builtin(global_invocation_id) id: vec3u) {
    let range = range_of(id.x);
    for (var i = range.x; i < range.y; i++) {
        store(i, vec2(f32(i), 1.0), id.x);
    }
}

@compute @workgroup_size(64)
fn horner(@builtin(global_invocation_id) id: vec3u) {
    let range = range_of(id.x);
    let c = power_basis(id.x);
    let step = 1.0 / f32(range.y - range.x - 1u);
    for (var i = range.x; i < range.y; i++) {
        let t = f32(i - range.x) * step;
        store(i, c[0] + t * (c[1] + t * (c[2] + t * c[3])), id.x);
    }
}

@compute @workgroup_size(64)
fn differencing(@builtin(global_invocation_id) id: vec3u) {
    let range = range_of(id.x);
    let c = power_basis(id.x);
    let step = 1.0 / f32(range.y - range.x - 1u);
    let third = 6.0 * c[3] * step * step * step;
    var second = 2.0 * c[2] * step * step + third;
    var first = step * (c[1] + step * (c[2] + step * c[3]));
    var point = c[0];
    for (var i = range.x; i < range.y; i++) {
        store(i, point, id.x);
        point += first;
        first += second;
        second += third;
    }
}
