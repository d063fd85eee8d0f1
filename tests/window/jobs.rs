//! Whole jobs, from an empty window to a file.

use std::{fs, os::unix::fs::PermissionsExt};

use splinecast::{Family, Image, io::Document};

use crate::{
    desktop::Desktop,
    editing::{SCENE, folder_with},
    pictures::{are_alike, count, is_near, rendered},
    program::Window,
};

const BLUE: [u8; 3] = [0, 114, 178];

#[test]
fn two_files_are_opened_compared_and_exported() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    fs::write(folder.join("track.csv"), "x,y\n0,70\n50,10\n100,30\n").unwrap();
    let window = Window::open(&desktop, folder, "view --width 4", [600, 500], 1);
    window.wait_for_title("Untitled");
    window.click("Open a file…");
    window.find("Open it");
    window.enter("scene.json");
    window.wait_for_title("scene.json");

    // This stands for the system's dialog.
    fs::write(folder.join("zenity"), "#!/bin/sh\necho track.csv\n").unwrap();
    fs::set_permissions(folder.join("zenity"), fs::Permissions::from_mode(0o755)).unwrap();
    window.send("key ctrl+shift+o");
    window.wait_for_title("scene.json, track.csv");
    fs::remove_file(folder.join("zenity")).unwrap();
    let command = window.command();
    assert!(command.starts_with("render scene.json track.csv -o ") && command.contains(" --width 4"), "{command}");
    window.expect_command("both files are shown", folder);

    let red = |image: &Image| count(image, |color| is_near(color, [192, 0, 0]));
    window.click_at([646.0, window.find("walls")[1]]);
    window.wait_until("the eye hides the layer", || red(&window.picture()) == 0);
    window.click_at([655.0, window.find("track.csv")[1]]);
    let palette = window.wait_for("the palette opens", || {
        let screen = desktop.screen([900, 500]);
        (0..900 * 500).map(|index| [index % 900, index / 900]).find(|&[x, y]| screen.pixel(x, y) == BLUE.into())
    });
    window.click_at(palette.map(|side| f64::from(side) + 8.0));
    window.wait_until("the file takes the colour", || count(&window.picture(), |color| is_near(color, BLUE)) > 1000);
    window.expect_command("the printed command shows the same", folder);

    let flags = window.flags();
    window.send("key ctrl+e");
    window.click("2×");
    window.click("Export… (Enter)");
    window.find("Save it");
    window.enter("figure.png");
    window.wait_for_notice("saved figure.png");
    let expected = rendered(
        folder,
        "splinecast-view.json",
        &format!("{flags} --size 1200x1000 --scale-factor 2 --orientation-marks --scale-bar"),
    );
    assert!(are_alike(&Image::open_png(folder.join("figure.png")).unwrap(), &expected) && red(&expected) == 0);

    window.send("key ctrl+s");
    window.wait_for_notice("saved scene-edited.json");
    assert_eq!(Document::open(folder.join("scene-edited.json")).unwrap().items().len(), 3, "hidden curves are saved");
}

#[test]
fn a_curve_is_drawn_given_exact_numbers_and_saved_as_dxf() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view", [600, 900], 1);
    window.click("Draw a curve");
    window.click("NURBS");
    for place in [[100.0, 400.0], [200.0, 150.0], [330.0, 450.0], [420.0, 200.0], [520.0, 380.0]] {
        window.click_at(place);
    }
    window.send("key Return");
    window.wait_for_title("Untitled (edited)");
    // The third point's x.
    window.find("55");
    window.click_at([330.0, 450.0]);
    window.send("key Delete");
    window.wait_until("the point has gone", || !window.words().contains(r#"("55", "#));

    window.click("33.33333");
    window.enter("325.123456789");
    window.click("325.1235");
    window.find("325.123456789");
    window.click("POINTS");
    window.click("1.5");
    window.enter("3.25");

    window.send("key ctrl+s");
    window.find("Save it");
    window.enter("part.dxf");
    window.wait_until("it lists the losses", || window.words().contains("DXF keeps one colour"));
    window.click("Save (Enter)");
    window.wait_for_title("part.dxf");
    let saved = Document::open(folder.join("part.dxf")).unwrap();
    let curve = saved.items()[0].curve();
    assert_eq!((curve.family(), curve.control_points().len()), (Family::Nurbs, 4));
    assert_eq!(curve.control_point(1).unwrap()[0], 325.123456789);
}
