//! One USD file, as fields at paths.

use std::{borrow::Cow, collections::HashMap};

use openusd::{
    sdf::{Path, SpecData, Value},
    usda::parser::Parser,
};

use super::{
    binary::BinaryLayer,
    sections::{MAX_DEPTH, damaged},
};
use crate::io::{
    error::{Result, malformed, quoted, within},
    text,
};

pub(super) enum Layer<'a> {
    Text(HashMap<Path, SpecData>),
    Binary(Box<BinaryLayer<'a>>),
}

impl<'a> Layer<'a> {
    pub fn read(bytes: &'a [u8], unpack_limit: usize) -> Result<Self> {
        if bytes.starts_with(openusd::usdc::MAGIC) {
            return Ok(Self::Binary(Box::new(BinaryLayer::read(bytes, unpack_limit)?)));
        }
        let text = text::decode(bytes);
        if !text.trim_start().starts_with("#usda") {
            return Err(malformed("a USD file starts with \"#usda\" or \"PXR-USDC\""));
        }
        // The parser takes neither a lone CR nor spaces round the first line's mark.
        let text: Cow<'_, str> = match text.contains('\r') || !text.starts_with("#usda 1.0\n") {
            true => text::lines(&text).flat_map(|(_, line)| [line.trim(), "\n"]).collect(),
            false => text,
        };
        check_nesting(&text)?;
        let mut parser = Parser::new(&text);
        parser.parse().map(Self::Text).map_err(|error| {
            let Some(place) = parser.last_error_highlight() else { return damaged(error) };
            let rest: String = place.line_text.chars().skip(place.column.saturating_sub(1)).take(61).collect();
            // A fault in a word has no description.
            let cause = Some(error.root_cause().to_string()).filter(|cause| !cause.ends_with("()"));
            damaged(format!("{}, at {}", cause.as_deref().unwrap_or("the text is not USD"), quoted(&rest)))
                .at_line(place.line)
        })
    }

    pub fn has_spec(&self, path: &Path) -> bool {
        match self {
            Self::Text(specs) => specs.contains_key(path),
            Self::Binary(layer) => layer.has_spec(path),
        }
    }

    /// A field's value. Time samples give the earliest one's.
    pub fn field(&self, path: &Path, name: &str) -> Result<Option<Cow<'_, Value>>> {
        Ok(match self {
            Self::Text(specs) => match specs.get(path).and_then(|spec| spec.get(name)) {
                Some(Value::TimeSamples(samples)) => {
                    samples.iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, value)| Cow::Borrowed(value))
                }
                value => value.map(Cow::Borrowed),
            },
            Self::Binary(layer) => layer.field(path, name)?.map(Cow::Owned),
        })
    }
}

/// The parser recurses at each bracket outside a string, an asset's path or a comment.
fn check_nesting(text: &str) -> Result<()> {
    const QUOTES: [[&str; 2]; 9] = [
        ["\"\"\"", "\"\"\""],
        ["'''", "'''"],
        ["@@@", "@@@"],
        ["\"", "\""],
        ["'", "'"],
        ["@", "@"],
        ["#", "\n"],
        ["//", "\n"],
        ["/*", "*/"],
    ];
    let mut rest: &[u8] = text.as_bytes();
    let mut depth: usize = 0;
    while let [first, after @ ..] = rest {
        let quote = matches!(first, b'"' | b'\'' | b'@' | b'#' | b'/')
            .then(|| QUOTES.iter().find(|[open, _]| rest.starts_with(open.as_bytes())));
        if let Some([open, close]) = quote.flatten() {
            rest = &rest[open.len()..];
            while !rest.is_empty() && !rest.starts_with(close.as_bytes()) {
                let is_escape = rest[0] == b'\\' && matches!(first, b'"' | b'\'');
                rest = rest.get(1 + usize::from(is_escape)..).unwrap_or(&[]);
            }
            rest = rest.get(close.len()..).unwrap_or(&[]);
            continue;
        }
        match first {
            b'(' | b'[' | b'{' => {
                depth += 1;
                within(MAX_DEPTH, "levels of nesting", depth)?;
            }
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        rest = after;
    }
    Ok(())
}
