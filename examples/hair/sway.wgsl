// Grows each strand from its root, bent by gravity and by a wind that changes.

override POINTS: u32;

// Each strand's control points in turn: the offset from the origin, and the weight.
@group(0) @binding(0) var<storage, read_write> points: array<vec4f>;
@group(0) @binding(1) var<uniform> seconds: f32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let root = id.x * POINTS;
    if root >= arrayLength(&points) {
        return;
    }
    var point = points[root].xyz;
    var heading = point;
    for (var step = 1u; step < POINTS; step++) {
        let gust = sin(2.0 * seconds + 2.5 * point.yzx) * vec3(0.3, 0.1, 0.25);
        heading = normalize(heading + gust + vec3(0.1, -0.35, 0.0));
        point += 0.2 * heading;
        point /= min(length(point), 1.0);
        points[root + step] = vec4(point, 1.0);
    }
}
