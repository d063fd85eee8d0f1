//! Bulk construction and bulk updates make no allocation per curve.

#![allow(unsafe_code, reason = "counting allocations takes an allocator")]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    sync::atomic::{AtomicUsize, Ordering},
};

use splinecast::{Curve, Scene, Stroke};

struct Counting;

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn a_force_layout_allocates_per_block_not_per_edge() {
    const EDGES: usize = 200_000;
    let coordinates: Vec<f32> = (0..12 * EDGES).map(|i| (i % 977) as f32).collect();
    let moved: Vec<f32> = coordinates.iter().map(|value| value + 1.0).collect();
    let before = ALLOCATIONS.load(Ordering::Relaxed);

    let mut scene = Scene::new();
    let edges = Curve::bspline([[0.0; 2]; 6]).unwrap().repeated_on(&coordinates).unwrap();
    let ids = scene.add_many(edges, &Stroke::pixels(1.0).with_dashes(&[2.0])).unwrap();
    let snapshot = scene.clone();
    scene.set_values(&ids, "weight", &coordinates[..EDGES]).unwrap();
    scene.set_values(&ids, "flow", &coordinates[..6 * EDGES]).unwrap();
    scene.set_coordinates(&ids, &moved).unwrap();

    let allocations = ALLOCATIONS.load(Ordering::Relaxed) - before;
    assert!(allocations < EDGES / 25, "{allocations} allocations");
    let first = |scene: &Scene| scene.curve(ids[EDGES - 1]).unwrap().coordinates()[0];
    assert_eq!(first(&scene), first(&snapshot) + 1.0);
    assert_eq!(scene.curve(ids[1]).unwrap().values("flow"), Some(&[6.0, 7.0, 8.0, 9.0, 10.0, 11.0][..]));
    assert!(size_of::<Curve>() <= 40, "a curve without values pays one pointer for them");
}
