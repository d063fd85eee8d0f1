//! The demos, with and without a window.

use std::{collections::HashSet, fs, path::Path};

use splinecast::Image;
use tempfile::TempDir;

use crate::{
    desktop::Desktop,
    editing::{SCENE, folder_with},
    pictures::{count, rows},
    program::{Window, command},
};

/// What it printed on standard output and on standard error.
fn run(folder: &Path, words: &str, exit_code: i32) -> [String; 2] {
    let output = command(folder, words).output().unwrap();
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(exit_code), "{words}: {printed:?}");
    printed
}

fn ink(image: &Image) -> usize {
    count(image, |color| color.to_array()[..3].iter().any(|&channel| channel > 60))
}

#[test]
fn each_listed_demo_makes_a_picture_of_its_own() {
    let folder = TempDir::new().unwrap();
    let [list, _] = run(folder.path(), "demo --list", 0);
    let names: Vec<&str> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["hair", "graph", "map", "hermite", "bezier", "catmull-rom", "beta", "nurbs"]);
    let mut pictures = HashSet::new();
    for name in names {
        let strands = if name == "hair" { "--strands 500" } else { "" };
        run(folder.path(), &format!("demo {name} -o out.png --size 480x360 --backend cpu {strands}"), 0);
        let image = Image::open_png(folder.path().join("out.png")).unwrap();
        assert_eq!(image.size(), [480, 360]);
        assert!((200..480 * 360 * 3 / 4).contains(&ink(&image)), "{name} has {} bright pixels", ink(&image));
        assert!(pictures.insert(image.into_data()), "{name} looks like another");
    }
    assert!(run(folder.path(), "demo wig", 2)[1].contains("hair, graph"));
    assert!(run(folder.path(), "demo beta -o out.jpg", 2)[1].contains(".png"));
}

#[test]
fn without_a_display_demo_writes_a_picture_and_view_points_to_render() {
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    fs::write(folder.join("splinecast-hair.png"), "somebody's picture").unwrap();
    let [said, noted] = run(folder, "demo --size 320x180 --strands 300", 0);
    assert!(noted.contains("no display"), "{noted}");
    assert!(ink(&Image::open_png(said.trim().strip_prefix("wrote ").unwrap()).unwrap()) > 2000);
    assert_eq!(fs::read_to_string(folder.join("splinecast-hair.png")).unwrap(), "somebody's picture");

    let [_, noted] = run(folder, "view scene.json", 1);
    assert!(noted.contains("no display") && noted.contains("splinecast render"), "{noted}");
    assert!(run(folder, "view missing.json", 1)[1].contains("missing.json"));
}

#[test]
fn the_hair_moves_and_keys_turn_the_pages() {
    let Some(desktop) = Desktop::start() else { return };
    let folder = TempDir::new().unwrap();
    let window = Window::open(&desktop, folder.path(), "demo --strands 60", [600, 500], 1);
    window.wait_for_title("hair");
    let hair = || Some(rows(&window.picture(), 100..380)).filter(|picture| ink(picture) > 3000);
    let first = window.wait_for("the hair is shown", hair);
    window.wait_until("the hair moves", || hair().is_some_and(|later| later.compare(&first, 40).pixel_count() > 2000));

    window.send("key Left");
    window.wait_for_title("nurbs");
    assert!(window.flags().contains("--segments 32"));
    window.send("key q");
    window.wait_for_exit(0);
}
