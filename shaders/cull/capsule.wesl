// The bounds of a cluster: a few consecutive slots of a page. Each pair of clusters has 2 * CLUSTER slots.
// They part where a strip ends among those, or else in the middle, so that a capsule seldom holds two curves.

struct Capsule {
    // On a direct page, from the origin of its first part. Otherwise from the view's.
    start: vec3f,
    // It takes in the reach of strokes in world units.
    radius: f32,
    end: vec3f,
    // The slot after its last, within the pair; and how far its other strokes reach, in sixteenths of a logical pixel.
    bits: u32,
}

const CAPSULE_END = 0xffu;
const CAPSULE_REACH = 0xffffff00u;
