//! The render command.

use serde_json::json;
use splinecast::{Color, Image};

use crate::support::*;

const RED: Color = Color::rgb(255, 0, 0);
const FLAT: &str = "-o a.png --size 40x40 --view 0,0,40,40";

fn render(folder: &Folder, arguments: &str) -> Image {
    folder.output(&format!("render {arguments}"));
    folder.image("a.png")
}

fn line() -> Folder {
    Folder::with_scene(
        json!([{"type": "polyline", "points": [[5, 10], [35, 10]], "style": {"color": "red", "width": 4}}]),
    )
}

#[test]
fn y_points_up_except_in_svg_and_later_files_lie_on_top() {
    let folder =
        line().with("b.svg", "<svg><path d='M5 5h15' transform='scale(2)' stroke='blue' stroke-width='3'/></svg>");
    for backend in backends() {
        let scene = render(&folder, &format!("scene.json {FLAT} --backend {backend}"));
        assert_eq!([scene.pixel(20, 30), scene.pixel(20, 10)], [RED, Color::WHITE]);
        let both = render(&folder, &format!("b.svg scene.json {FLAT} --backend {backend}"));
        assert_eq!([10, 12, 14].map(|y| both.pixel(20, y)), [RED, Color::rgb(0, 0, 255), Color::WHITE]);
    }
}

#[test]
fn flags_override_the_style() {
    let pixel = |flags: &str, y: u32| render(&line(), &format!("scene.json {FLAT} {flags}")).pixel(20, y);
    assert_eq!(pixel("--color lime --width 12", 34), Color::rgb(0, 255, 0));
    assert_eq!([pixel("", 34), pixel("--scale-factor 3", 34)], [Color::WHITE, RED]);
    assert_eq!(pixel("--background transparent", 0), Color::TRANSPARENT);
    assert!(pixel("--opacity 0.5 --background black", 30).to_array()[0].abs_diff(128) <= 1);
    assert_eq!(pixel("--native-lines", 28), Color::WHITE);
}

#[test]
fn overlays_show_the_control_points_and_their_polygon() {
    let folder = Folder::with_scene(json!([{"type": "bezier", "points": [[4.5, 4.5], [4.5, 35.5], [35.5, 35.5]]}]));
    let inked = |flag: &str| {
        let image = render(&folder, &format!("scene.json {FLAT} {flag}"));
        [image.pixel(1, 4), image.pixel(4, 12)].map(|pixel| pixel != Color::WHITE)
    };
    assert_eq!(
        ["", "--control-points", "--control-polygon"].map(inked),
        [[false, false], [true, false], [false, true]]
    );
}

#[test]
fn sides_follow_the_files_own_up() {
    let along_z = "0\nSECTION\n2\nENTITIES\n0\nLINE\n31\n9\n0\nENDSEC\n0\nEOF\n";
    let folder = Folder::with_scene(json!([{"type": "polyline", "points": [[0], [0, 9]]}])).with("b.dxf", along_z);
    for file in ["scene.json", "b.dxf"] {
        let stands = |side: &str| {
            render(&folder, &format!("{file} -o a.png --size 41x41 --ortho --from {side}")).pixel(20, 10)
                != Color::WHITE
        };
        assert_eq!(["front", "left", "top"].map(stands), [true, true, false], "{file}");
    }
}
