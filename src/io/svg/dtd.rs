//! The attributes that a file's own DTD gives its elements, which the XML parser passes over.

pub(super) struct Prolog<'a> {
    pub defaults: Vec<DefaultAttribute<'a>>,
    /// Where the root element's name ends.
    pub root_name_end: Option<usize>,
}

pub(super) struct DefaultAttribute<'a> {
    pub element: &'a str,
    pub name: &'a str,
    pub value: &'a str,
}

impl<'a> Prolog<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut defaults: Vec<DefaultAttribute<'a>> = Vec::new();
        let root_name_end = scan(text, &mut defaults).map(|rest| text.len() - rest.len());
        Self { defaults, root_name_end }
    }
}

/// Returns what follows the root element's name.
fn scan<'a>(mut rest: &'a str, defaults: &mut Vec<DefaultAttribute<'a>>) -> Option<&'a str> {
    loop {
        rest = rest.split_once('<')?.1;
        if let Some(comment) = rest.strip_prefix("!--") {
            rest = comment.split_once("-->")?.1;
        } else if rest.starts_with('?') {
            rest = rest.split_once("?>")?.1;
        } else if rest.starts_with('!') {
            let words: Vec<&str> = std::iter::from_fn(|| next_word(&mut rest)).collect();
            if let ["!ATTLIST", element, definitions @ ..] = words.as_slice() {
                defaults.extend(attribute_list(element, definitions));
            }
        } else {
            return Some(&rest[rest.find([' ', '\t', '\r', '\n', '/', '>'])?..]);
        }
    }
}

/// A name, a quoted text or a list in brackets. `None` at the end of a declaration, or of a DOCTYPE's head.
fn next_word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let length = match text.chars().next()? {
        '>' | '[' => return None,
        quote @ ('"' | '\'') => text[1..].find(quote)? + 2,
        '(' => text.find(')')? + 1,
        _ => text.find(|letter: char| letter.is_whitespace() || "\"'(>[".contains(letter))?,
    };
    *rest = &text[length..];
    Some(&text[..length])
}

/// Each definition is a name and a type, and ends with a value or with a word that says it has none.
fn attribute_list<'a>(element: &'a str, words: &[&'a str]) -> impl Iterator<Item = DefaultAttribute<'a>> {
    let is_quoted = |word: &str| word.starts_with(['"', '\'']);
    let definitions = words.split_inclusive(move |word| is_quoted(word) || matches!(*word, "#IMPLIED" | "#REQUIRED"));
    definitions.filter_map(move |definition| match *definition {
        [name, .., value] if is_quoted(value) => {
            Some(DefaultAttribute { element, name, value: &value[1..value.len() - 1] })
        }
        _ => None,
    })
}
