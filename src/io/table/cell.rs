//! Numbers as people write them.

use std::borrow::Cow;

use super::date;
use crate::io::text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Point,
    Comma,
}

pub(super) fn is_missing(text: &str) -> bool {
    let words = ["na", "n/a", "nan", "-nan", "null", "none", "-", "--", "–", "—", "?"];
    let is_dotted = text.bytes().all(|byte| byte == b'.');
    is_dotted || words.iter().any(|word| word.eq_ignore_ascii_case(text)) || is_error_value(text)
}

/// What spreadsheets write, in any language, where a formula failed: `#N/A`, `#DIV/0!`, `#NAME?`.
pub(super) fn is_error_value(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else { return false };
    let is_shouted = name.len() > 2 && name.ends_with(['!', '?']) && !name.contains(char::is_lowercase);
    ["N/A", "NV", "N/D", "N/B"].contains(&name) || (is_shouted && !name.contains(' '))
}

/// A cell's text, in which quotes are still doubled.
pub(super) fn unquoted(text: &str) -> Cow<'_, str> {
    if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() }
}

pub(super) fn is_number(text: &str) -> bool {
    number(text, Mark::Point).or_else(|| number(text, Mark::Comma)).is_some()
}

pub(super) fn is_value(text: &str) -> bool {
    is_number(text) || date::is_date(text)
}

/// Whether it may be a number in a form that is not read, such as `(1.5)`, `12 km` or `N47.1`.
pub(super) fn resembles_number(text: &str) -> bool {
    let first = text.chars().find(|letter| letter.is_alphanumeric());
    first.is_some_and(char::is_numeric) || (text.contains('.') && text.get(1..).is_some_and(is_number))
}

/// A finite number, perhaps with its thousands grouped, a typographic minus or Fortran's exponent.
pub(super) fn number(text: &str, mark: Mark) -> Option<f64> {
    if (mark == Mark::Point || !text.contains('.'))
        && let Some(value) = text::number(text)
    {
        return Some(value);
    }
    if text.contains(is_full_width) {
        let narrow =
            |letter: char| if is_full_width(letter) { char::from((u32::from(letter) - 0xfee0) as u8) } else { letter };
        return number(&text.chars().map(narrow).collect::<String>(), mark);
    }
    // These keep a spreadsheet from reformatting a number.
    let text = text.trim_start_matches(['=', '\'']).trim_matches('"').trim_end_matches('°');
    let (negative, text) = text.strip_prefix(['-', '−', '–']).map_or((false, text), |rest| (true, rest));
    let text = text.strip_prefix('+').filter(|_| !negative).unwrap_or(text);
    let (digits, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (decimal, other) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups = || whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
    let first = groups().next()?;
    let is_grouped =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups().skip(1).all(|group| group.len() == 3);
    if !(first == whole || is_grouped)
        || !groups().chain([fraction]).flat_map(str::bytes).all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let plain: String = groups().chain([".", fraction, "e", exponent]).collect();
    text::number(&plain.replace('−', "-")).map(|value| if negative { -value } else { value })
}

/// East Asian keyboards type these forms of the digits and signs.
fn is_full_width(letter: char) -> bool {
    ('＋'..='９').contains(&letter)
}

/// The decimal mark, if the text is a number under only one.
pub(super) fn evident_mark(text: &str) -> Option<Mark> {
    if !text.contains(['.', ',', '．', '，']) {
        return None;
    }
    match (number(text, Mark::Point), number(text, Mark::Comma)) {
        (Some(_), None) => Some(Mark::Point),
        (None, Some(_)) => Some(Mark::Comma),
        _ => None,
    }
}
