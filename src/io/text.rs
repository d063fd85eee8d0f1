//! Text as people save it, and numbers as we write them.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use encoding_rs::Encoding;

use super::encodings::{decoded, detected};

/// Decodes UTF-8, UTF-16 with a byte-order mark, and legacy encodings such as Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (detected(bytes), 0));
    decoded(&bytes[mark..], encoding)
}

/// The lines of a text with their numbers from 1, whether they end in LF, CRLF or CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut rest = text;
    (1..).map_while(move |number| {
        if rest.is_empty() {
            return None;
        }
        let (line, tail) =
            rest.split_at(rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()));
        // Writing CRLF through a text stream on Windows doubles the CR.
        let ending = ["\n", "\r\n", "\r\r\n", "\r"].into_iter().find(|ending| tail.starts_with(ending));
        rest = &tail[ending.map_or(0, str::len)..];
        Some((number, line))
    })
}

/// Where `part`, a slice of `text`, starts in it.
pub(super) fn offset_of(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The number of the line that holds a byte.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    lines(text).take_while(|(_, line)| offset_of(line, text) <= offset).count().max(1)
}

pub(super) fn same_letters(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// A finite number.
pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The round number within `noise` of a value, if there is one, and otherwise the value.
pub(super) fn tidy(value: f64, noise: f64) -> f64 {
    let scale = 10f64.powi((-noise.log10() - 2.0).floor().clamp(0.0, 22.0) as i32);
    Some((value * scale).round() / scale).filter(|round| (round - value).abs() <= noise).unwrap_or(value)
}

/// Writes the fewest digits that read back as the same number.
pub(super) fn write_number(out: &mut (impl Write + ?Sized), value: impl zmij::Float) -> io::Result<()> {
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format(value);
    out.write_all(if digits == "-0.0" { "0" } else { digits.strip_suffix(".0").unwrap_or(digits) }.as_bytes())
}

pub(super) fn write_numbers<T: zmij::Float + Copy>(
    out: &mut (impl Write + ?Sized),
    values: &[T],
    separator: &str,
) -> io::Result<()> {
    for (index, &value) in values.iter().enumerate() {
        if index > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write_number(out, value)?;
    }
    Ok(())
}
