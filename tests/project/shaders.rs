//! Rules for the shaders that no driver here would enforce.

use crate::tree;

/// Triangles and lines draw depth and colour in two pipelines, which a real driver may otherwise round apart.
#[test]
fn positions_that_two_pipelines_share_are_invariant() {
    let shaders = tree::read("shaders/triangles", ".wesl");
    let lines = shaders.iter().flat_map(|(file, text)| text.lines().map(move |line| (file, line)));
    let positions: Vec<_> = lines.filter(|(_, line)| line.contains("@builtin(position)")).collect();
    assert!(positions.len() >= 2 && positions.iter().all(|(_, line)| line.contains("@invariant")), "{positions:?}");
}
