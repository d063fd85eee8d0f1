//! Stretching, the up axis, margins, dpi and turntables.

use std::{fs, io::Cursor};

use serde_json::json;
use splinecast::{Color, Image};

use crate::support::*;

fn render(folder: &Folder, arguments: &str) -> Image {
    folder.output(&format!("render {arguments} -o a.png --size 120x80"));
    folder.image("a.png")
}

/// The least and the greatest pixel that has ink.
fn inked(image: &Image) -> [[u32; 2]; 2] {
    let [width, height] = image.size();
    let ink = (0..height)
        .flat_map(|y| (0..width).map(move |x| [x, y]))
        .filter(|&[x, y]| image.pixel(x, y).to_array()[1] < 200);
    ink.fold([[u32::MAX; 2], [0; 2]], |[min, max], [x, y]| {
        [[min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)]]
    })
}

const CROOK: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 2.0, 0.0], [4.0, 2.0, 1.0]];

fn crook() -> Folder {
    Folder::with_scene(json!([{"type": "polyline", "points": CROOK}]))
}

#[test]
fn a_stretched_curve_looks_as_it_does_in_square_units() {
    let wave = |x: f64, y: f64| {
        let points = [[10.0, 10.0], [40.0, 150.0], [70.0, -60.0], [110.0, 60.0]].map(|[a, b]| [a * x, b * y]);
        Folder::with_scene(json!([{"type": "bezier", "points": points, "style": {"width": 4}}]))
    };
    for backend in backends() {
        let square = render(&wave(1.0, 1.0), &format!("scene.json --view 0,0,120,80 --backend {backend}"));
        let tall = wave(1e-3, 1e6);
        let stretched = render(&tall, &format!("scene.json --view 0,0,0.12,8e7 --stretch --backend {backend}"));
        assert!(square.compare(&stretched, 32).is_match());
        assert_eq!(
            inked(&render(&tall, &format!("scene.json --stretch --margin 7 --backend {backend}"))),
            [[7, 7], [112, 72]]
        );
    }
}

#[test]
fn level_tangents_survive_any_stretch() {
    let ease = |y: f64| Folder::with_scene(json!([{"type": "bezier", "points": [[0, 0], [3, 0], [1, y], [4, y]]}]));
    for (backend, quality) in backends().into_iter().flat_map(|backend| [(backend, ""), (backend, "--segments 8")]) {
        let [square, tall] =
            [3.0, 1e9].map(|y| render(&ease(y), &format!("scene.json --stretch {quality} --backend {backend}")));
        assert!(square.compare(&tall, 32).is_match(), "{backend} {quality}");
    }
}

#[test]
fn converting_keeps_the_up_axis_and_the_front() {
    let points = CROOK.into_iter().chain([[f64::NAN; 3], [f64::INFINITY; 3]]);
    let mut tracks = format!("{:\0<64}", "mrtrix tracks\ndatatype: Float32LE\nfile: . 64\nEND\n").into_bytes();
    tracks.extend(points.flatten().flat_map(|value| (value as f32).to_le_bytes()));
    let folder = crook().with("a.tck", tracks);
    folder.output("convert scene.json -o a.dxf");
    for (file, posts) in [("a.tck", [true, false]), ("a.dxf", [false, true])] {
        folder.output(&format!("convert {file} -o b.json"));
        assert!(folder.text("b.json").contains(r#""up": "z""#));
        for flags in ["", "--from front", "--from top", "--azimuth 40 --elevation -20"] {
            assert_eq!(
                render(&folder, &format!("b.json {flags}")),
                render(&folder, &format!("{file} {flags}")),
                "{file}"
            );
        }
        let framed = render(&folder, "b.json --from front --ortho --margin 10");
        let post = |x: u32| (x - 2..x + 2).any(|x| framed.pixel(x, 35) != Color::WHITE);
        assert_eq!([post(11), post(109)], posts);
    }
    for side in ["front", "top", "left"] {
        let own = render(&folder, &format!("a.dxf --from {side} --color black"));
        assert_eq!(render(&folder, &format!("scene.json --up 0,0,1 --from {side} --color black")), own, "{side}");
    }
    let (code, message) = folder.with("c.json", r#"{"version": 1, "up": "x", "curves": []}"#).failure("info c.json");
    assert!(code == 1 && message.contains("up: "), "{message}");
}

#[test]
fn a_track_with_heights_is_a_map_from_the_top() {
    let folder = Folder::new().with("a.csv", "lat,lon,ele\n45,14,800\n45.01,14,805\n45.01,14.02,810\n");
    let [min, max] = inked(&render(&folder, "a.csv --columns lon,lat,ele --curve polyline --from top"));
    assert!(max[0] - min[0] > 90 && max[1] - min[1] > 60, "{min:?} to {max:?}");
    let [min, max] = inked(&render(&folder, "a.csv --columns lon,lat,ele --curve polyline --from front --stretch"));
    assert!(max[0] - min[0] > 110 && max[1] - min[1] > 70, "its profile fills the picture: {min:?} to {max:?}");
}

#[test]
fn a_turntable_is_one_animation_or_numbered_files() {
    let folder = crook();
    for backend in backends() {
        let flags = format!("render scene.json --size 120x80 --turntable 4 --elevation 20 --backend {backend}");
        folder.output(&format!("{flags} -o all.png --dpi 254 --fps 8"));
        folder.output(&format!("{flags} -o 100%-%03d.png"));
        let bytes = fs::read(folder.0.path().join("all.png")).unwrap();
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
        let (info, mut seen) = (reader.info().clone(), Vec::new());
        assert_eq!(info.animation_control.map(|control| (control.num_frames, control.num_plays)), Some((4, 0)));
        assert_eq!(info.frame_control.map(|control| control.delay_den / control.delay_num), Some(8));
        assert_eq!(
            info.pixel_dims.map(|dots| (dots.xppu, dots.yppu, dots.unit)),
            Some((10_000, 10_000, png::Unit::Meter))
        );
        for frame in 0..4 {
            let mut pixels = vec![0; 4 * 120 * 80];
            reader.next_frame(&mut pixels).unwrap();
            assert!(folder.image(&format!("100%-00{frame}.png")).data() == pixels && !seen.contains(&pixels));
            seen.push(pixels);
        }
    }
    folder.output("render scene.json --size 120x80 --eye 0,3,9 --target 0,0,0 --turntable 4 -o %d.png");
    assert!(folder.image("1.png").compare(&render(&folder, "scene.json --eye 9,3,0 --target 0,0,0"), 2).is_match());
}

#[test]
fn flags_that_cannot_hold_are_refused() {
    for (flags, cause) in [
        ("--elevation 91", "-90 to 90"),
        ("--from top --azimuth 5", "--azimuth"),
        ("--turntable 0", "--turntable"),
        ("--turntable 2 --view 0,0,1,1", "--view"),
        ("--turntable 2 --fps 1e9", "--fps"),
        ("--dpi 1e12", "dpi"),
        ("--margin 540", "no room"),
        ("--stretch --eye 0,0,1 --target 0,0,0", "--stretch"),
    ] {
        let (code, message) = crook().failure(&format!("render scene.json -o a.png {flags}"));
        assert!(code == 2 && message.contains(cause), "{flags}: {message}");
    }
    assert!(crook().failure("render scene.json -o a.png --stretch --view 0,1,5,1").1.contains("empty"));
}
