//! Animations along a value, and video.

use std::process::Command;

use serde_json::json;
use splinecast::Color;

use crate::support::*;

const VIEW: &str = "--size 100x20 --view 0,0,100,20 --width 6";

fn track() -> Folder {
    Folder::with_scene(
        json!([{"type": "polyline", "points": [[0, 10], [50, 10], [100, 10]], "values": {"time": [0, 20, 40]}}]),
    )
}

#[test]
fn each_frame_shows_the_stretches_up_to_its_moment() {
    let folder = track();
    folder.output(&format!("render scene.json {VIEW} --color black --animate time --frames 5 -o %d.png"));
    let inked = |frame: u32| {
        let image = folder.image(&format!("{frame}.png"));
        (1..100).filter(|&x| image.pixel(x, 10) == Color::BLACK).max()
    };
    assert_eq!([1, 2, 3, 4].map(inked), [24, 49, 74, 99].map(Some));
}

#[test]
fn a_trail_fades_linearly_also_where_a_value_colours_it() {
    let folder = track();
    for backend in backends() {
        for paint in ["--color black", "--color-by x --colormap black,black"] {
            folder.output(&format!(
                "render scene.json {VIEW} {paint} --animate time --frames 5 --trail 16 --backend {backend} -o %d.png"
            ));
            let image = folder.image("3.png");
            for x in [10, 33, 40, 50, 60, 70, 73, 77] {
                let age = (75.0 - (f64::from(x) + 0.5)) / 40.0;
                let wanted = if age < 0.0 { 255.0 } else { 255.0 * age.min(1.0) };
                let got = f64::from(image.pixel(x, 10).to_array()[0]);
                assert!((got - wanted).abs() <= 3.0, "{paint} on the {backend}: {got} at {x}, for {wanted}");
            }
        }
    }
}

#[test]
fn a_cropped_trail_looks_as_the_whole_curves_does() {
    let mut random = fastrand::Rng::with_seed(9);
    let cropped = {
        let points: Vec<[f64; 2]> = (0..40).map(|at| [2.5 * f64::from(at), 20.0 * random.f64()]).collect();
        let mut values =
            |slope: f64| (0..40).map(|at| slope * f64::from(at) + 3.0 * random.f64()).collect::<Vec<f64>>();
        let values = json!({"time": values(1.0), "speed": values(0.2)});
        json!({"type": "polyline", "points": points, "values": values, "style": {"width": 2}})
    };
    // A dash keeps a curve whole, and this one is longer than its curve.
    let mut whole = cropped.clone();
    whole["style"]["dash"] = json!([10_000, 1]);
    for flags in
        ["--animate time --trail 9 --color-by speed", "--animate x --trail 30 --width-by speed --width-range 1,2"]
    {
        let [cropped, whole] = [&cropped, &whole].map(|curve| {
            let folder = Folder::with_scene(json!([curve]));
            folder.output(&format!("render scene.json --size 800x160 --view 0,0,100,20 {flags} --frames 3 -o %d.png"));
            folder.image("1.png")
        });
        assert!(
            cropped.pixel(0, 0) == Color::WHITE && cropped.data().iter().filter(|&&level| level < 200).count() > 500
        );
        assert!(cropped.compare(&whole, 64).is_match(), "{flags}");
    }
}

#[test]
fn a_trail_along_dates_takes_a_time() {
    let folder = Folder::new().with("a.csv", "x,y,time\n0,10,2024-05-01T10:00:00\n100,10,2024-05-01T11:40:00\n");
    folder.output(&format!("render a.csv {VIEW} --animate time --frames 2 --trail 30min -o %d.png"));
    let image = folder.image("1.png");
    assert!(image.pixel(68, 10) == Color::WHITE && image.pixel(73, 10) != Color::WHITE);
}

#[test]
fn without_ffmpeg_a_video_fails_before_the_work() {
    let folder = Folder::new();
    let output = folder.command("render absent.json --turntable 2 -o a.mp4").env("PATH", "").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && message.contains("ffmpeg") && message.contains(".png"), "{message}");
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 0);
    assert_eq!(track().failure("render scene.json -o a.mp4").0, 2);
}

#[test]
fn a_video_has_every_frame_in_its_colours() {
    if Command::new("ffmpeg").arg("-version").output().is_err() {
        return assert!(std::env::var("CI").as_deref() != Ok("true"), "CI must have ffmpeg");
    }
    let folder = track();
    for (name, [width, height]) in [("a.mp4", [66, 34]), ("a.webm", [66, 34]), ("a.gif", [65, 33])] {
        folder.output(&format!(
            "render scene.json --size 65x33 --background #c84020 --animate time --frames 3 -o {name}"
        ));
        let decoding = format!("-v error -i {name} -f rawvideo -pix_fmt rgb24 -");
        let pixels = Command::new("ffmpeg").args(decoding.split(' ')).current_dir(&folder.0).output().unwrap().stdout;
        assert_eq!(pixels.len(), 3 * width * height * 3, "{name}");
        let corner = pixels.last_chunk::<3>().unwrap();
        assert!(
            corner.iter().zip([0xc8, 0x40, 0x20]).all(|(got, wanted)| got.abs_diff(wanted) <= 6),
            "{name}: {corner:?}"
        );
    }
}
