//! Rows that stand in brackets or quotes as a whole, or end in a semicolon.

use std::borrow::Cow;

use super::cell;
use crate::io::text::lines;

/// The text without the brackets of rows pasted from a program, or without the quotes that a
/// spreadsheet adds when each row sits in one cell. Lines keep their numbers.
pub(super) fn removed(text: &str) -> Cow<'_, str> {
    let sample = || lines(text).map(|(_, line)| line.trim()).filter(|line| line.len() > 2).take(50);
    let in_brackets = |line: &str| {
        let inner = line.trim_start_matches(['(', '[', ' ']);
        inner.len() < line.len() && inner.starts_with(|letter: char| letter.is_ascii_digit() || "+-.".contains(letter))
    };
    let is_pair = |line: &&str| in_brackets(line) && line.trim_end_matches([',', ' ']).ends_with([')', ']']);
    if 2 * sample().filter(is_pair).count() > sample().count()
        && sample().all(|line| !line.trim_start_matches(['(', '[', ' ']).contains(['(', '[']))
    {
        return text.replace(['(', ')', '[', ']'], " ").into();
    }
    // MATLAB ends each row of a matrix with a semicolon.
    let rows = || sample().filter(|line| line.ends_with(';') && line.matches(';').count() == 1);
    if 2 * rows().count() > sample().count()
        && rows().any(|line| !cell::is_value(line.trim_end_matches(';')) && line.contains('.'))
    {
        return lines(text)
            .flat_map(|(_, line)| [line.trim_end().trim_end_matches(';'), "\n"])
            .collect::<String>()
            .into();
    }
    let is_row = |inner: &str| inner.contains([',', ';', '\t']) && !cell::is_value(inner);
    if sample().all(|line| in_quotes(line).is_some()) && sample().filter_map(in_quotes).any(is_row) {
        return lines(text)
            .flat_map(|(_, line)| [in_quotes(line.trim()).unwrap_or(line), "\n"])
            .collect::<String>()
            .into();
    }
    text.into()
}

fn in_quotes(line: &str) -> Option<&str> {
    line.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.contains('"'))
}
