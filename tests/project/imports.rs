//! Which file uses which. A re-exported name counts for the file that defines it, and unit tests do not count.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};

use crate::tree::Tree;

/// The files that each file uses.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

type Path = Vec<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// What its `use` and `import` items bring in.
    names: BTreeMap<String, Path>,
    /// Its private imports, and the paths in its code.
    used: Vec<Path>,
}

/// Rust and WESL have the same tokens and the same import syntax, so one reader serves both.
pub fn graph(tree: &Tree) -> Graph {
    let mut modules: BTreeMap<String, Module> = BTreeMap::new();
    for (file, text) in tree {
        let mut module = Module { file: file.clone(), ..Module::default() };
        module.read(text.parse().unwrap_or_else(|error| panic!("{file}: {error}")));
        let stem = file.rsplit_once('.').unwrap().0;
        let folder = ["/mod", "/lib", "/main"].iter().find_map(|name| stem.strip_suffix(name));
        modules.insert(folder.unwrap_or(stem).into(), module);
    }
    let uses = |(name, module): (&String, &Module)| {
        let files = module.used.iter().filter_map(|path| defining_file(&modules, name, path));
        (module.file.clone(), files.filter(|file| **file != module.file).cloned().collect())
    };
    modules.iter().map(uses).collect()
}

fn defining_file<'a>(modules: &'a BTreeMap<String, Module>, from: &str, path: &[String]) -> Option<&'a String> {
    let Some((first, rest)) = path.split_first() else { return Some(&modules.get(from)?.file) };
    let child = format!("{from}/{first}");
    let next = match first.as_str() {
        "self" => from,
        "super" => from.rsplit_once('/')?.0,
        "crate" if from.starts_with("src/bin/") => "src/bin/splinecast",
        "crate" => "src",
        "package" if from.starts_with("shaders") => "shaders",
        _ if modules.contains_key(&child) || !modules.contains_key(from) => &child,
        _ => {
            // A name that starts its own path is another crate's, as in `use anyhow::anyhow`.
            let imported = modules[from].names.get(first).filter(|path| path[0] != *first);
            return defining_file(modules, from, &imported.map_or(Vec::new(), |path| [path, rest].concat()));
        }
    };
    defining_file(modules, next, rest)
}

impl Module {
    fn read(&mut self, stream: TokenStream) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let is = |at: usize, text: &str| match tokens.get(at) {
            None | Some(TokenTree::Group(_)) => false,
            Some(token) => token.to_string() == text,
        };
        let (mut at, keyword) = (0, if self.file.ends_with(".rs") { "use" } else { "import" });
        while let Some(token) = tokens.get(at) {
            let start = at;
            at += 1;
            match token {
                // The path of `pub(in …)` is no use of that module.
                TokenTree::Group(_) if start > 0 && is(start - 1, "pub") => {}
                TokenTree::Group(group) => self.read(group.stream()),
                _ if is(start, "mod") => at += if is(at, "tests") { 2 } else { 1 },
                _ if is(start, keyword) && !is(at, "<") => {
                    let end = (at..).find(|&end| is(end, ";")).unwrap();
                    let public = (start.saturating_sub(2)..start).any(|before| is(before, "pub"));
                    self.import(Vec::new(), &tokens[at..end], public);
                    at = end;
                }
                TokenTree::Ident(first) => {
                    let mut path = vec![first.to_string()];
                    while let (true, Some(TokenTree::Ident(next))) =
                        (is(at, ":") && is(at + 1, ":"), tokens.get(at + 2))
                    {
                        path.push(next.to_string());
                        at += 3;
                    }
                    // A lone word counts only if it is imported, since a variable may have a module's name.
                    let is_field = start > 0 && is(start - 1, ".");
                    if path.len() > 1 || (!is_field && self.names.contains_key(&path[0])) {
                        self.used.push(path);
                    }
                }
                _ => {}
            }
        }
    }

    fn import(&mut self, prefix: Path, tokens: &[TokenTree], public: bool) {
        for item in tokens.split(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',')) {
            let words = item.iter().filter(|token| matches!(token, TokenTree::Ident(_))).map(TokenTree::to_string);
            let words: Path = prefix.iter().cloned().chain(words.filter(|word| word != "self")).collect();
            match item.last() {
                None => {}
                Some(TokenTree::Group(list)) => self.import(words, &Vec::from_iter(list.stream()), public),
                Some(last) => {
                    let path: Path = words.iter().take_while(|word| *word != "as").cloned().collect();
                    self.used.extend((!public).then(|| path.clone()));
                    if matches!(last, TokenTree::Ident(_)) {
                        self.names.insert(words[words.len() - 1].clone(), path);
                    }
                }
            }
        }
    }
}
