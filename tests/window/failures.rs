//! A device that is lost.

use splinecast::io::Document;

use crate::{
    desktop::Desktop,
    editing::{SCENE, folder_with, select},
    program::Window,
};

#[test]
fn a_destroyed_device_is_opened_again_and_then_the_edits_are_saved() {
    let Some(desktop) = Desktop::start() else { return };
    let temporary = folder_with(SCENE);
    let folder = temporary.path();
    let window = Window::open(&desktop, folder, "view scene.json --backend gpu", [600, 500], 1);
    select(&window);
    window.send("key Delete");
    window.wait_for_title("scene.json (edited)");

    for count in 1..=2 {
        window.send("key ctrl+shift+F9");
        window.wait_until("the device is back", || window.notices().matches("has been opened again").count() == count);
        window.send("key plus");
        window.expect_command("the edited scene is drawn again", folder);
    }
    window.send("key ctrl+shift+F9");
    window.wait_for_exit(1);
    let said = window.notices();
    assert!(said.contains("your edits are saved in scene-edited.json") && said.contains("device was lost"), "{said}");
    assert!(!said.contains("panicked"), "{said}");
    let [source, saved] = ["scene.json", "scene-edited.json"].map(|name| Document::open(folder.join(name)).unwrap());
    assert_eq!(saved.items(), &source.items()[1..]);
}
