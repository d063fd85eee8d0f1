//! Every page with Rust examples runs as doctests.

use crate::tree::{self, Tree};

fn untested<'a>(pages: &'a Tree, sources: &Tree) -> Vec<&'a str> {
    // rustdoc runs the library's doctests only.
    let library = sources.iter().filter(|(file, _)| !file.starts_with("src/bin/"));
    let included: Vec<&str> = library
        .flat_map(|(_, text)| text.lines())
        .filter_map(|line| line.strip_prefix("#[doc = include_str!(\"")?.strip_suffix("\")]"))
        .map(|path| path.trim_start_matches("../"))
        .collect();
    let with_examples = pages.iter().filter(|(_, text)| text.contains("```rust")).map(|(page, _)| page.as_str());
    with_examples.filter(|page| !included.contains(page)).collect()
}

#[test]
fn no_page_drops_out_of_the_doctests() {
    let mut pages = tree::read("docs", ".md");
    pages.insert("README.md".into(), include_str!("../../README.md").into());
    assert_eq!(untested(&pages, &tree::read("src", ".rs")), [""; 0]);
}

#[test]
fn a_page_that_only_the_program_includes_is_found() {
    let pages = tree::of(&[("docs/a.md", "```rust"), ("docs/b.md", "```rust,no_run"), ("docs/c.md", "```sh")]);
    let sources = tree::of(&[
        ("src/lib.rs", "#[doc = include_str!(\"../docs/a.md\")]"),
        ("src/bin/main.rs", "#[doc = include_str!(\"../../docs/b.md\")]"),
    ]);
    assert_eq!(untested(&pages, &sources), ["docs/b.md"]);
}

/// Its steps build on each other, so they are excerpts of an example, and not doctests.
#[test]
fn the_tutorial_quotes_its_example() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let example = words(include_str!("../../examples/tutorial.rs"));
    let blocks = include_str!("../../docs/tutorial.md").split("```rs\n").skip(1);
    let excerpts: Vec<String> = blocks.map(|block| words(block.split_once("```").unwrap().0)).collect();
    assert!(excerpts.len() > 3);
    for excerpt in excerpts {
        assert!(example.contains(&excerpt), "examples/tutorial.rs lacks: {excerpt}");
    }
}
