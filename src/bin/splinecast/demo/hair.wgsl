// Moves the hair's control points. `swayed` in groom.rs is its twin, for stills.

const POINTS: u32 = 16u;

@group(0) @binding(0) var<uniform> phase: vec4f;
@group(0) @binding(1) var<storage, read> rest: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> points: array<vec4f>;

@compute @workgroup_size(256)
fn sway(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&rest) {
        return;
    }
    let point = rest[id.x].xyz;
    let share = f32(id.x % POINTS) / f32(POINTS - 1u);
    let wave = sin(1.1 * point.yzx + 1.3 * point.x - 2.0 * phase.x + vec3f(0.0, 2.0, 4.0));
    let ripple = sin(2.3 * point.zxy + 1.7 * point.x - 3.0 * phase.x);
    points[id.x] = vec4f(point + share * share * (0.24 * wave + 0.08 * ripple), 1.0);
}
