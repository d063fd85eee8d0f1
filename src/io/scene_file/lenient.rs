//! What people add to JSON by hand.

/// The text with comments and trailing commas turned into spaces, so that all else keeps its
/// place. `None` if it has neither.
pub(super) fn tidied(text: &str) -> Option<String> {
    let mut bytes: Vec<u8> = text.into();
    let (mut at, mut comma): (usize, Option<usize>) = (0, None);
    while at < bytes.len() {
        let rest = &text.as_bytes()[at..];
        let comment = match rest {
            [b'/', b'/', ..] | [b'#', ..] => rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len()),
            [b'/', b'*', inner @ ..] => inner.windows(2).position(|pair| pair == b"*/")? + 4,
            [0x1a] => 1,
            _ => 0,
        };
        if comment > 0 {
            bytes[at..at + comment].iter_mut().filter(|byte| !b"\r\n".contains(byte)).for_each(|byte| *byte = b' ');
            at += comment;
            continue;
        }
        match (rest[0], comma) {
            (b']' | b'}', Some(trailing)) => bytes[trailing] = b' ',
            (b'"', _) => at += string_length(rest) - 1,
            _ => {}
        }
        if !rest[0].is_ascii_whitespace() {
            comma = (rest[0] == b',').then_some(at);
        }
        at += 1;
    }
    String::from_utf8(bytes).ok().filter(|tidy| tidy != text)
}

/// With both its quotes.
fn string_length(text: &[u8]) -> usize {
    let mut length: usize = 1;
    while text.get(length).is_some_and(|&byte| byte != b'"') {
        length += if text[length] == b'\\' { 2 } else { 1 };
    }
    length + 1
}
