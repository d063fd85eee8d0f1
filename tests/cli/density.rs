//! Density and occlusion from the command line.

use serde_json::json;

use crate::support::*;

#[test]
fn the_sums_are_written_as_an_array_with_the_top_row_first() {
    let rule = json!({"type": "polyline", "points": [[0, 8], [20, 8]], "style": {"width": 2, "opacity": 0.5}});
    let folder = Folder::with_scene(json!([rule, rule, rule]));
    for backend in backends() {
        folder.output(&format!(
            "render scene.json --density log --view 0,0,20,10 --size 20x10 --backend {backend} -o a.npy"
        ));
        let bytes = std::fs::read(folder.0.path().join("a.npy")).unwrap();
        let (header, numbers) = bytes.split_at(128);
        assert!(
            header
                .starts_with(b"\x93NUMPY\x01\x00\x76\x00{'descr': '<f4', 'fortran_order': False, 'shape': (10, 20), }")
        );
        let column: Vec<f32> =
            numbers.as_chunks().0.iter().skip(10).step_by(20).map(|&four| f32::from_le_bytes(four)).collect();
        assert_eq!(column, [0.0, 1.5, 1.5, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    }
}

#[test]
fn misuse_is_named() {
    let folder = Folder::with_scene(json!([]));
    for (flags, cause) in [
        ("-o a.npy", "--density"),
        ("-o a.npy --density log --turntable 3", "--turntable"),
        ("-o a.png --density cubic", "equalized"),
        ("-o a.png --occlusion 2", "--occlusion"),
    ] {
        let (code, message) = folder.failure(&format!("render scene.json {flags}"));
        assert!(code == 2 && message.contains(cause), "{flags}: {message}");
    }
}
