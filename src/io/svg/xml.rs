//! Parsing the XML, and refusing files that would explode.

use std::{borrow::Cow, collections::HashMap};

use encoding_rs::Encoding;
use roxmltree::{Document, Error};

use super::{
    dtd::Prolog,
    tree::{INKSCAPE, NAMESPACE, XLINK},
};
use crate::io::{
    encodings::decoded,
    error::{Result, malformed, within},
    text,
};

const MAX_UNDECLARED_PREFIXES: usize = 32;
const MAX_ENTITIES: usize = 4096;
const MAX_ENTITY_BYTES: usize = 64 << 20;

/// Decodes by the XML declaration, unless the text is plainly Unicode.
pub(in crate::io) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes())).map(Encoding::output_encoding);
    let is_unicode = || Encoding::for_bom(bytes).is_some() || str::from_utf8(bytes).is_ok();
    let legacy = declared.filter(|&encoding| encoding != encoding_rs::UTF_8 && !is_unicode());
    let mut text = legacy.map_or_else(|| text::decode(bytes), |encoding| decoded(bytes, encoding));
    // What was cut out of a web page relies on HTML for this.
    if text.contains("&nbsp;") {
        text = text.replace("&nbsp;", "&#160;").into();
    }
    // XML allows nothing before its declaration, but files that were pasted or printed have it.
    match text.split_once("<?xml ") {
        Some((before, rest)) if !before.is_empty() && before.trim().is_empty() => {
            format!("{before}<?moved {rest}").into()
        }
        _ => text,
    }
}

/// Parses the text. A prefix that only the DTD declares, or a web page round the picture, is declared on the root.
pub(in crate::io) fn with_tree<T>(
    mut text: Cow<'_, str>,
    read: impl for<'a> FnOnce(&'a Document<'a>) -> Result<T>,
) -> Result<T> {
    let mut declared: usize = 0;
    loop {
        check_entities(&text)?;
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let error = match Document::parse_with_options(text.trim_end_matches(['\0', '\x1a']), options) {
            Ok(tree) => return read(&tree),
            Err(error) => error,
        };
        match (&error, Prolog::of(&text)) {
            (Error::UnknownNamespace(prefix, _), prolog @ Prolog { root_name_end: Some(at), .. }) => {
                declared += 1;
                within(MAX_UNDECLARED_PREFIXES, "XML prefixes that no element declares", declared)?;
                let declaration = format!(" xmlns:{prefix}=\"{}\"", namespace_of(prefix, &prolog));
                text.to_mut().insert_str(at, &declaration);
            }
            (Error::UnexpectedEndOfStream | Error::UnclosedRootNode | Error::NoRootNode, _) => {
                return Err(malformed("the file ends too soon").at_line(text::line_at(&text, text.len())));
            }
            _ => return Err(malformed(format!("the XML is damaged: {error}")).at_line(error.pos().row as usize)),
        }
    }
}

/// Only the namespaces that we read need their true names.
fn namespace_of(prefix: &str, prolog: &Prolog<'_>) -> String {
    let stated = prolog.defaults.iter().find(|default| default.name.strip_prefix("xmlns:") == Some(prefix));
    let mut known = [("svg", NAMESPACE), ("xlink", XLINK), ("inkscape", INKSCAPE)].into_iter();
    let found = known.find(|&(usual, name)| stated.map_or(usual == prefix, |stated| stated.value == name));
    found.map_or_else(|| format!("urn:prefix:{prefix}"), |(_, name)| name.into())
}

/// The parser stops entities that nest deeply, but not a long one that is used very often.
fn check_entities(text: &str) -> Result<()> {
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    let mut nested = false;
    for (count, (at, keyword)) in text.match_indices("<!ENTITY").enumerate() {
        within(MAX_ENTITIES, "XML entities", count + 1)?;
        let declaration = &text[at + keyword.len()..];
        let Some(open) = declaration.find(['"', '\'']) else { break };
        let value = declaration[open + 1..].split(&declaration[open..=open]).next().unwrap_or("");
        let size =
            sizes.entry(declaration[..open].split_whitespace().find(|&word| word != "%").unwrap_or("")).or_default();
        *size = value.len().max(*size);
        nested |= value.match_indices('&').any(|(at, _)| !value[at..].starts_with("&#"));
    }
    let Some(&longest) = sizes.values().max() else { return Ok(()) };
    let references = text.split('&').skip(1).filter_map(|rest| sizes.get(rest.split(';').next()?));
    // One reference can lead to 255 more.
    let bytes = references.map(|&size| if nested { 256 * longest } else { size }).fold(0, usize::saturating_add);
    within(MAX_ENTITY_BYTES, "bytes that XML entities expand to", bytes)
}
