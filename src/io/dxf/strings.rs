//! Code pages and escapes.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::io::encodings::decoded;

#[derive(Clone, Copy)]
pub(super) struct Decoder {
    pub code_page: &'static Encoding,
    /// From R2007 on, the code page is not used.
    pub unicode: bool,
}

impl Default for Decoder {
    fn default() -> Self {
        Self { code_page: WINDOWS_1252, unicode: false }
    }
}

/// The encoding that `$DWGCODEPAGE` names.
pub(super) fn code_page(name: &[u8]) -> &'static Encoding {
    let name = String::from_utf8_lossy(name).to_ascii_lowercase();
    match name.trim_start_matches("ansi_").trim_start_matches("dos") {
        "932" => SHIFT_JIS,
        "936" => GBK,
        "949" => EUC_KR,
        "950" => BIG5,
        other => [other, &format!("windows-{other}")]
            .into_iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map_or(WINDOWS_1252, Encoding::output_encoding),
    }
}

impl Decoder {
    pub fn decode(self, bytes: &[u8]) -> String {
        // Many programs write UTF-8 whatever the header says, and Western text is hardly ever
        // valid UTF-8 by chance. Double-byte text often is.
        let order = if self.unicode || self.code_page.is_single_byte() {
            [UTF_8, self.code_page]
        } else {
            [self.code_page, UTF_8]
        };
        let is_whole = |text: &Cow<'_, str>| !text.contains(char::REPLACEMENT_CHARACTER);
        let whole = order.into_iter().map(|encoding| decoded(bytes, encoding)).find(is_whole);
        unescaped(&whole.unwrap_or_else(|| decoded(bytes, order[0])))
    }
}

/// Resolves `\U+XXXX`, and `\M+nXXXX` for a letter of a double-byte code page.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('\\');
    let mut units: Vec<u16> = parts.next().unwrap_or("").encode_utf16().collect();
    for part in parts {
        let hex = |at: usize| u16::from_str_radix(part.get(at..at + 4)?, 16).ok();
        let rest = match (part.as_bytes(), hex(2), hex(3)) {
            ([b'U', b'+', ..], Some(unit), _) => {
                units.push(unit);
                &part[6..]
            }
            ([b'M', b'+', page @ (b'1' | b'2' | b'3' | b'5'), ..], _, Some(pair)) => {
                let encoding = [SHIFT_JIS, BIG5, EUC_KR, GBK][usize::from(page - b'1').min(3)];
                units.extend(decoded(&pair.to_be_bytes(), encoding).encode_utf16());
                &part[7..]
            }
            _ => {
                units.push(b'\\'.into());
                part
            }
        };
        units.extend(rest.encode_utf16());
    }
    String::from_utf16_lossy(&units)
}

/// Escapes what would end the line or start an escape.
pub(super) fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter.is_control() || matches!(letter, '\\' | '^' | '\u{2028}' | '\u{2029}') {
        true => format!("\\U+{:04X}", u32::from(letter)),
        false => letter.into(),
    };
    text.chars().map(escape).collect()
}
