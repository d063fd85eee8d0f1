//! Imports point one way: between the folders that docs/architecture.md lists, and between files.

use std::collections::BTreeSet;

use crate::{
    imports::{Graph, graph},
    tree::{self, Tree},
};

/// Each may import only from those before it.
const FOLDERS: &[&str] = &[
    "src/platform/",
    "src/message.rs",
    "src/curve/",
    "src/scene/",
    "src/view/",
    "src/subdivide/",
    "src/stroke/",
    "src/output/",
    "src/query/",
    "src/cpu/",
    "src/gpu/",
    "src/headless/",
    "src/io/",
    "src/picture/",
    "src/widget/",
    "src/lib.rs",
    "src/bin/",
    "shaders/shared/",
    "shaders/tessellate/",
    "shaders/raster/",
    "shaders/cull/",
    "shaders/resolve/",
    "shaders/triangles/",
    "shaders/pick.wesl",
];

fn faults(tree: &Tree) -> Vec<String> {
    let graph = graph(tree);
    let layer = |file: &str| FOLDERS.iter().position(|folder| file.starts_with(folder));
    let mut faults = Vec::new();
    for (file, used) in &graph {
        if layer(file).is_none() {
            faults.push(format!("{file} is in no listed folder"));
            continue;
        }
        faults
            .extend(used.iter().filter(|used| layer(used) > layer(file)).map(|used| format!("{file} imports {used}")));
    }
    let mut done = BTreeSet::new();
    graph.keys().for_each(|file| find_circles(&graph, file, &mut Vec::new(), &mut done, &mut faults));
    faults
}

fn find_circles<'a>(
    graph: &'a Graph,
    file: &'a str,
    path: &mut Vec<&'a str>,
    done: &mut BTreeSet<&'a str>,
    faults: &mut Vec<String>,
) {
    if let Some(start) = path.iter().position(|&earlier| earlier == file) {
        faults.push(format!("a circle: {} -> {file}", path[start..].join(" -> ")));
    } else if done.insert(file) {
        path.push(file);
        graph[file].iter().for_each(|used| find_circles(graph, used, path, done, faults));
        path.pop();
    }
}

#[test]
fn imports_point_one_way() {
    let mut sources = tree::read("src", ".rs");
    sources.extend(tree::read("shaders", ".wesl"));
    let faults = faults(&sources);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_import_from_a_later_folder_is_found_through_re_exports() {
    for (code, wrong) in [
        ("use crate::{Curve, Image as Picture};", true),
        ("fn f() -> Vec<crate::Image> {}", true),
        ("use super::super::output::{self};", true),
        ("use crate::Curve; // crate::Image", false),
        ("pub(in crate::output) struct Store;", false),
        ("mod tests { use crate::Image; }", false),
    ] {
        let faults = faults(&tree::of(&[
            ("src/lib.rs", "pub use {curve::Curve, output::Image};"),
            ("src/curve/mod.rs", "pub struct Curve;"),
            ("src/output/mod.rs", "mod image; pub use image::Image;"),
            ("src/output/image.rs", "pub struct Image;"),
            ("src/scene/store.rs", code),
        ]));
        assert_eq!(faults.len(), usize::from(wrong), "{code}: {faults:?}");
        assert!(faults.iter().all(|fault| fault.starts_with("src/scene/store.rs imports src/output/")), "{faults:?}");
    }
}

#[test]
fn circles_are_found_in_rust_and_in_shaders() {
    let faults = faults(&tree::of(&[
        ("src/io/mod.rs", "mod a; mod b; pub use b::B; const N: u8 = 1; fn f() { a::g() }"),
        ("src/io/a.rs", "use super::B;"),
        ("src/io/b.rs", "use super::N;"),
        ("shaders/shared/a.wesl", "import package::shared::b::{f, g};"),
        ("shaders/shared/b.wesl", "import constants::N; import super::a::h;"),
    ]));
    let expected = [
        "a circle: shaders/shared/a.wesl -> shaders/shared/b.wesl -> shaders/shared/a.wesl",
        "a circle: src/io/a.rs -> src/io/b.rs -> src/io/mod.rs -> src/io/a.rs",
    ];
    assert_eq!(faults, expected);
}
