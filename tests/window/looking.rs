//! Moving the camera, following files, and resting.

use std::{
    fs,
    time::{Duration, Instant},
};

use splinecast::Image;

use crate::{
    desktop::Desktop,
    editing::{SCENE, folder_with},
    pictures::{are_alike, count, is_near, rendered, rows, value, view},
    program::Window,
};

#[test]
fn it_follows_its_file_and_rests_when_idle() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view scene.json", [600, 500], 1);
    let (framed, origin) = (window.flags(), window.pixel_of([0.0, 0.0]));
    window.drag([500.0, 400.0], [30.0, -20.0]);
    let (panned, moved) = (window.flags(), window.pixel_of([0.0, 0.0]));
    assert!((moved[0] - origin[0] - 30.0).hypot(moved[1] - origin[1] + 20.0) < 0.01, "{origin:?} went to {moved:?}");

    fs::write(folder.join("scene.json"), SCENE.replace("[70, 60]", "[70, 5]")).unwrap();
    let changed = rendered(folder, "scene.json", &panned);
    window.expect("the changed file is shown, with the same camera", &changed);

    fs::write(folder.join("scene.json"), SCENE.replace("points", "pionts")).unwrap();
    window.wait_for_notice("pionts");
    let red = || count(&rows(&window.picture(), 0..100), |color| is_near(color, [255, 120, 120]));
    window.wait_until("the error is shown", || red() > 200);
    assert!(are_alike(&rows(&window.picture(), 150..430), &rows(&changed, 150..430)), "the old picture stays");

    fs::write(folder.join("scene.json"), SCENE).unwrap();
    window.expect("the mended file is shown", &rendered(folder, "scene.json", &panned));
    window.send("key f");
    window.wait_until("F frames everything", || window.flags() == framed);

    window.send("windowunmap --sync WINDOW");
    window.send("windowmap --sync WINDOW");
    window.send("windowfocus --sync WINDOW");
    window.expect_file("the picture is back after being hidden", folder, "scene.json");

    window.send("key t");
    window.wait_for_notice("validation passed");

    window.point_at(window.pixel_of([50.0, 45.0]));
    let mut last = (window.frames(), Instant::now());
    assert!(last.0 > 0, "frames are counted");
    window.wait_until("a second passes without a frame", || {
        if window.frames() != last.0 {
            last = (window.frames(), Instant::now());
        }
        last.1.elapsed() > Duration::from_secs(1)
    });
}

#[test]
fn three_dimensions_orbit_on_a_dense_display() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(
        r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0, 0], [1, 2, 1], [2, 2, -1], [4, 0, 1]]}]}"#,
    );
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view scene.json --width 3 --backend gpu", [600, 500], 2);
    let framed = window.flags();
    assert!(framed.starts_with("--size 600x500 --eye") && framed.ends_with(" --scale-factor 2"), "{framed}");
    window.expect(
        "it is framed as `render` frames it",
        &rendered(folder, "scene.json --width 3", "--size 600x500 --scale-factor 2"),
    );

    window.drag([560.0, 40.0], [-50.0, 30.0]);
    let turned = window.flags();
    assert_ne!(value(&turned, "--eye"), value(&framed, "--eye"));
    assert_eq!(value(&turned, "--target"), value(&framed, "--target"));
    window.expect_command("the turned curve is shown", folder);
}

#[test]
fn a_stretched_view_zooms_one_axis_and_prints_its_flags() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(
        r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0], [1, 9e5], [2, -9e5], [4, 1e5]]}]}"#,
    );
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view scene.json --width 3 --stretch", [600, 500], 1);
    let expect = |what: &str, flags: &str| {
        let above_the_scale_bars = |image: &splinecast::Image| rows(image, 0..340);
        let expected = above_the_scale_bars(&rendered(folder, "scene.json", flags));
        window.wait_until(what, || are_alike(&above_the_scale_bars(&window.picture()), &expected));
    };
    expect("it fills the picture", "--size 600x500 --width 3 --stretch");
    let framed = window.flags();
    window.point_at([560.0, 460.0]);
    window.send("keydown shift click 4 keyup shift");
    window.wait_until("Shift and the wheel zoom", || window.flags() != framed);
    let (before, after) = (view(&framed), view(&window.flags()));
    assert!(after[0] > before[0] + 0.1 && (after[1] - before[1]).abs() < 1e-6, "{before:?} became {after:?}");
    expect("the printed flags give the same picture", &window.flags());
}

#[test]
fn the_near_plane_and_slabs_cut_the_curve_and_its_highlight_but_no_handle() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(
        r#"{"version": 1, "curves": [{"type": "polyline", "points": [[-4, 1, 0], [4, 1, 0]], "values": {"speed": [0, 8]}},
        {"type": "polyline", "points": [[-1, 0, 7], [1, 0, 7]], "values": {"speed": 1}}]}"#,
    );
    let (folder, flags) = (temporary.path(), "scene.json --width 4 --keep x=,0 --eye 0,0,12 --target 0,0,0 --near 6");
    let window = Window::open(&desktop, folder, &format!("view {flags} --backend gpu"), [600, 500], 1);
    window.expect("it shows what `render` does", &rendered(folder, flags, "--size 600x500"));
    window.expect_command("the printed command has the near plane", folder);

    let camera = splinecast::Camera::perspective([0.0, 0.0, 12.0], [0.0; 3]);
    let pixel = |x: f64| camera.project([x, 1.0, 0.0], [600, 500]).unwrap().unwrap();
    let is_lit = |x: f64| is_near(window.picture().pixel(pixel(x)[0] as u32, pixel(x)[1] as u32), [0, 150, 255]);
    window.point_at(pixel(-2.0));
    window.wait_until("hovering highlights the curve", || is_lit(-3.0));
    assert!(!is_lit(2.0));
    window.find("speed");
    window.send("click 1");
    window.rest_pointer();
    window.expect_handle("the point outside the slab has its handle", pixel(4.0));
}

#[test]
fn a_density_has_the_colour_bar_that_render_draws() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let (folder, flags) = (temporary.path(), "scene.json --width 9 --density linear --colorbar");
    let expected = rendered(folder, flags, "--size 600x500");
    for backend in ["cpu", "gpu"] {
        let window = Window::open(&desktop, folder, &format!("view {flags} --backend {backend}"), [600, 500], 1);
        window.expect("it shows the density and its bar", &expected);
    }
}

#[test]
fn on_the_cpu_the_picture_at_rest_is_exactly_that_of_render() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(
        r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0, 0], [1, 2, 1], [2, 2, -1], [4, 0, 1]]}]}"#,
    );
    let folder = temporary.path();
    let window =
        Window::open(&desktop, folder, "view scene.json --width 7 --shading tubes --backend cpu", [400, 300], 1);
    let framed = window.flags();
    window.drag([360.0, 40.0], [-50.0, 30.0]);
    window.rest_pointer();
    let turned = window.flags();
    assert_ne!(turned, framed);
    let expected = rows(&rendered(folder, "scene.json", &turned), 0..230);
    window.wait_until("every pixel is the same", || rows(&window.picture(), 0..230) == expected);
}

#[test]
fn the_window_has_the_annotation_of_render_and_its_command_keeps_the_colours_of_hidden_curves() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    fs::write(folder.join("track.csv"), "x,y\n0,70\n50,10\n100,30\n").unwrap();
    let flags = "scene.json track.csv --width 4 --color-by file --legend --axes --title Both";
    let window = Window::open(&desktop, folder, &format!("view {flags}"), [500, 400], 1);
    let expected = rendered(folder, flags, "--size 500x400");
    window.wait_until("all of the picture is that of render", || are_alike(&window.picture(), &expected));
    window.click_at([536.0, window.find("scene.json")[1]]);
    window.wait_until("the eye hides the first file", || !are_alike(&window.picture(), &expected));
    window.expect_command("the second file keeps its colour", folder);
}

#[test]
fn a_large_scene_turns_as_a_preview_and_rests_on_the_exact_picture() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    // It has over a million spans, so that it opens as a preview on a machine of any speed.
    let mut random = fastrand::Rng::with_seed(5);
    let mut file: Vec<u8> = format!("{:64}", "mrtrix tracks\ndatatype: Float32LE\nfile: . 64\nEND\n").into();
    for _ in 0..12_000 {
        let mut point = [0.0; 3].map(|_: f32| 100.0 * random.f32());
        for _ in 0..100 {
            point = point.map(|coordinate| coordinate + 0.2 * random.f32());
            file.extend(point.map(f32::to_le_bytes).as_flattened());
        }
        file.extend([f32::NAN; 3].map(f32::to_le_bytes).as_flattened());
    }
    file.extend([f32::INFINITY; 3].map(f32::to_le_bytes).as_flattened());
    fs::write(folder.join("fibres.tck"), file).unwrap();
    fs::write(folder.join("plate.obj"), "v 60 0 0\nv 60 120 0\nv 60 120 120\nf 1 2 3\n").unwrap();

    let words = "view fibres.tck --opacity 0.5 --mesh plate.obj --orientation-marks --backend cpu";
    let window = Window::open(&desktop, folder, words, [400, 300], 1);
    let log = || fs::read_to_string(folder.join("stderr")).unwrap();
    window.wait_until("it says that it shows a preview", || log().contains("Preview: 1 curve in"));
    let framed = window.flags();
    window.drag([300.0, 100.0], [40.0, 20.0]);
    window.send("mousemove 600 2");
    window.wait_until("it has turned", || window.flags() != framed);
    let exact = rendered(folder, "fibres.tck", &window.flags());
    // The marks are blended apart in the window, which rounds once more.
    let is_exact = |shown: Image| shown.data().iter().zip(exact.data()).all(|(own, wanted)| own.abs_diff(*wanted) <= 2);
    window.wait_until("the picture at rest is render's", || is_exact(window.picture()));
    assert!(!window.words().contains("Preview") && window.words().contains("plate.obj"));
}
