//! How content is seen with no camera flag.

use serde_json::json;

use crate::support::*;

#[track_caller]
fn looks_as(folder: &Folder, file: &str, flags: &str) -> bool {
    let render = |arguments: &str| {
        folder.output(&format!("render {arguments} -o a.png --size 120x80"));
        folder.image("a.png")
    };
    render(file) == render(&format!("{file} {flags}"))
}

#[test]
fn a_series_is_stretched_and_a_road_is_not() {
    let folder = Folder::new()
        .with("series.csv", "date,level\n2020-01-01,0\n2020-06-01,9\n2021-01-01,2\n")
        .with("road.csv", "lat,lon\n45,14\n45.0001,14.1\n45,14.2\n");
    assert!(looks_as(&folder, "series.csv", "--stretch") && !looks_as(&folder, "series.csv", "--no-stretch"));
    assert!(looks_as(&folder, "road.csv", "--no-stretch") && !looks_as(&folder, "road.csv", "--stretch"));
}

#[test]
fn nearly_flat_content_is_seen_in_plan() {
    let bend = |z: f64| Folder::with_scene(json!([{"type": "polyline", "points": [[0, 0, 0], [9, 1, z], [4, 8, 0]]}]));
    let images = [0.0, 0.5, 5.0].map(|z| {
        let folder = bend(z);
        folder.output("render scene.json -o a.png --size 120x80");
        folder.image("a.png")
    });
    assert!(images[0].compare(&images[1], 2).is_match() && !images[0].compare(&images[2], 64).is_match());
}

#[test]
fn a_tractogram_is_seen_from_the_left_and_an_eye_takes_its_up_axis() {
    let points = [[0.0, 0.0, 0.0], [4.0, 1.0, 0.0], [4.0, 3.0, 2.0], [f32::NAN; 3], [f32::INFINITY; 3]];
    let mut tracks = format!("{:\0<64}", "mrtrix tracks\ndatatype: Float32LE\nfile: . 64\nEND\n").into_bytes();
    tracks.extend(points.into_iter().flatten().flat_map(f32::to_le_bytes));
    let folder = Folder::new().with("a.tck", tracks);
    assert!(looks_as(&folder, "a.tck", "--from left") && !looks_as(&folder, "a.tck", "--from right"));
    assert!(looks_as(&folder, "a.tck --eye 9,9,5 --target 2,1,1", "--up z"));
    assert!(looks_as(&folder, "a.tck --eye 2,1,9 --target 2,1,1", "--up y"));
}

#[test]
fn hair_stands_with_its_roots_up() {
    for (tip, up) in [([1.0, 2.0, -9.0], "0,0,1"), ([1.0, -9.0, 2.0], "0,1,0"), ([9.0, 1.0, 2.0], "-1,0,0")] {
        let mut hair: Vec<u8> =
            b"HAIR".iter().copied().chain([1, 2, 2, 1].into_iter().flat_map(u32::to_le_bytes)).collect();
        hair.resize(128, 0);
        hair.extend([[0.0; 3], tip].into_iter().flatten().flat_map(f32::to_le_bytes));
        let folder = Folder::new().with("a.hair", hair);
        assert!(
            looks_as(&folder, "a.hair", &format!("--up {up}")) && !looks_as(&folder, "a.hair", "--up 1,0,0"),
            "{up}"
        );
    }
}

#[test]
fn the_front_of_a_drawing_is_its_face() {
    let dxf = "0\nSECTION\n2\nENTITIES\n0\nLINE\n11\n9\n21\n4\n0\nENDSEC\n0\nEOF\n";
    let folder = Folder::new().with("a.dxf", dxf).with("a.svg", "<svg><path d='M0 0L9 1L4 8' stroke='red'/></svg>");
    assert!(looks_as(&folder, "a.dxf", "--from front") && looks_as(&folder, "a.svg", "--from front"));
}
