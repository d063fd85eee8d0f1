//! A session from opening a file to quitting.

use std::fs;

use splinecast::io::Document;
use tempfile::TempDir;

use crate::{
    desktop::Desktop,
    pictures::{are_alike, count, is_near, rendered, view},
    program::Window,
};

/// The arch's top is at (50, 45).
pub const SCENE: &str = r##"{"version": 1, "units": "mm", "curves": [
    {"type": "bezier", "name": "arch", "layer": "walls", "points": [[0, 0], [30, 60], [70, 60], [100, 0]],
     "style": {"color": "#c00000", "width": 4}},
    {"type": "polyline", "points": [[0, -10], [100, 80]], "style": {"color": "#008000", "width": 3}}
]}"##;
const ARCH: [f64; 2] = [23.125, 33.75];
const HANDLE: [f64; 2] = [30.0, 60.0];

pub fn folder_with(scene: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("scene.json"), scene).unwrap();
    folder
}

/// Selects the arch, and gives the pixel of its second control point.
pub fn select(window: &Window<'_>) -> [f64; 2] {
    let handle = window.pixel_of(HANDLE);
    window.point_at(window.pixel_of(ARCH));
    window.send("click 1");
    window.rest_pointer();
    window.expect_handle("a click shows the control points", handle);
    handle
}

#[test]
fn open_zoom_select_drag_undo_resize_save_quit() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view scene.json", [600, 500], 1);
    window.wait_for_title("scene.json");
    window.expect_file("the file is shown", folder, "scene.json");
    let (framed, before) = (window.flags(), window.pixel_of(ARCH).map(f64::round));
    let [x0, y0, x1, y1] = view(&framed);
    assert!(x0 < 0.0 && y0 < -10.0 && x1 > 100.0 && y1 > 80.0, "{framed}");

    let unit = (x1 - x0) / 600.0;
    window.point_at(before);
    window.send("click 4");
    let ([left, _, right, _], after) =
        (view(&window.flags()), window.pixel_of([x0 + unit * before[0], y1 - unit * before[1]]));
    assert!(right - left < 0.9 * (x1 - x0), "the wheel zooms in");
    assert!((after[0] - before[0]).hypot(after[1] - before[1]) < 0.01, "{before:?} slid to {after:?}");
    window.expect_file("the zoomed file is shown", folder, "scene.json");

    window.point_at(before);
    let highlighted = || count(&window.picture(), |color| is_near(color, [0, 150, 255]));
    window.wait_until("hovering highlights the curve", || highlighted() > 300);
    window.rest_pointer();
    window.wait_until("the highlight goes", || highlighted() == 0);

    let handle = select(&window);
    let (first, second) = ([handle[0] + 40.0, handle[1] + 60.0], [handle[0] + 90.0, handle[1] + 30.0]);
    window.drag(handle, [40.0, 60.0]);
    window.expect_handle("the point follows a drag", first);
    window.wait_for_title("scene.json (edited)");
    window.drag(first, [50.0, -30.0]);
    window.expect_handle("the point follows a second drag", second);
    window.send("key ctrl+z");
    window.expect_handle("undo takes back the second drag", first);
    window.send("key ctrl+z");
    window.expect_handle("undo takes back the first drag", handle);
    window.wait_for_title("scene.json");
    window.send("key ctrl+shift+z");
    window.expect_handle("redo repeats the first drag", first);

    window.send("windowsize WINDOW 1000 640");
    window.canvas.set([700, 640]);
    window.wait_until("the picture has the new size", || window.flags().starts_with("--size 700x640 "));

    window.send("key Escape Escape ctrl+s");
    window.wait_for_notice("saved scene-edited.json");
    assert_eq!(fs::read_to_string(folder.join("scene.json")).unwrap(), SCENE, "the source is untouched");
    let [source, saved] = ["scene.json", "scene-edited.json"].map(|name| Document::open(folder.join(name)).unwrap());
    let (arch, unit) = (&saved.items()[0], (right - left) / 600.0);
    let point = arch.curve().control_point(1).unwrap();
    assert!((point[0] - (30.0 + 40.0 * unit)).hypot(point[1] - (60.0 - 60.0 * unit)) < 0.01 * unit, "{point:?}");
    let mut expected = source.items().to_vec();
    expected[0].set_curve(source.items()[0].curve().with_control_point(1, point).unwrap());
    assert_eq!((saved.items(), saved.units()), (&expected[..], Some("mm")), "nothing else has changed");
    window.expect_file("the resized window shows the saved file", folder, "scene-edited.json");

    window.send("key s");
    window.wait_for_notice("saved splinecast-screenshot.png");
    let screenshot = splinecast::Image::open_png(folder.join("splinecast-screenshot.png")).unwrap();
    let flags = window.flags() + " --orientation-marks --scale-bar";
    assert!(are_alike(&screenshot, &rendered(folder, "scene-edited.json", &flags)));
    assert!(!are_alike(&screenshot, &rendered(folder, "scene.json", &flags)));

    window.send("key q");
    window.wait_for_exit(0);
}

#[test]
fn unsaved_edits_survive_a_change_on_disk_and_quitting() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    fs::write(folder.join("scene-edited.json"), "somebody's work").unwrap();
    let window = Window::open(&desktop, folder, "view scene.json", [600, 500], 1);
    select(&window);
    window.send("key Delete");
    window.wait_for_title("scene.json (edited)");

    fs::write(folder.join("scene.json"), SCENE.replace("#008000", "blue")).unwrap();
    window.wait_for_notice("has changed on disk, but you have unsaved edits");
    window.send("key ctrl+q");
    window.wait_until("a dialog dims the picture", || window.picture().pixel(590, 490).to_array()[0] < 200);
    window.send("key Return");
    window.wait_for_exit(0);

    assert_eq!(fs::read_to_string(folder.join("scene-edited.json")).unwrap(), "somebody's work");
    let saved = Document::open(folder.join("scene-edited-2.json")).unwrap();
    assert_eq!(saved.items(), &Document::from_bytes(SCENE.as_bytes(), &Default::default()).unwrap().items()[1..]);
}
