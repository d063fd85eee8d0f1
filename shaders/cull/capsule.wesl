// The bounds of a cluster: a few consecutive slots of a page. Each pair of clusters has 2 * CLUSTER slots.
// They part where a strip ends among those, or else in the middle, so that a capsule seldom holds two curves.

struct Capsule {
    // On a direct page, from the origin of its first part. Otherwise from the view's.
    start: vec3f,
    // It takes in the reach of strokes in world units.
    radius: f32,
    end: vec3f,
    // The slot after its last, within the pair; its ink; and how far its other strokes reach, in logical pixels.
    bits: u32,
}

const CAPSULE_END = 0x1fu;
// These two are the first bits of floats. The ink is the width of an opaque stroke along the axis that would have as
// much. It is negative if that width is in world units.
const CAPSULE_INK = 0xffe0u;
const CAPSULE_REACH = 0xffff0000u;

// The reach is rounded up.
fn capsule_bits(end: u32, ink: f32, reach: f32) -> u32 {
    return end | (((bitcast<u32>(ink) + 0x100000u) >> 16u) & CAPSULE_INK) | ((bitcast<u32>(reach) + 0xffffu) & CAPSULE_REACH);
}

fn ink_of(capsule: Capsule) -> f32 {
    return bitcast<f32>((capsule.bits & CAPSULE_INK) << 16u);
}

fn reach_of(capsule: Capsule) -> f32 {
    return bitcast<f32>(capsule.bits & CAPSULE_REACH);
}
