//! From bytes to text. A browser has the decoders itself, so their tables stay out of the wasm.

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod built_in {
    use std::borrow::Cow;

    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    use encoding_rs::Encoding;

    /// The likeliest encoding of a text that has no byte-order mark.
    pub fn detected(bytes: &[u8]) -> &'static Encoding {
        // The detector is slow, so it sees only the stretch where plain ASCII ends.
        let ascii = Encoding::ascii_valid_up_to(bytes);
        let end = bytes.len().min(ascii + (1 << 16));
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[ascii.saturating_sub(64)..end], end == bytes.len());
        // A Western domain makes Windows-1252 the choice where a lone ° or µ is all the evidence.
        detector.guess(Some(b"uk"), Utf8Detection::Allow)
    }

    /// Malformed bytes become U+FFFD.
    pub fn decoded<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
        encoding.decode_without_bom_handling(bytes).0
    }
}

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod in_browser {
    use std::borrow::Cow;

    use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        type TextDecoder;
        #[wasm_bindgen(constructor, catch)]
        fn new(label: &str) -> Result<TextDecoder, JsValue>;
        #[wasm_bindgen(method, catch)]
        fn decode(this: &TextDecoder, bytes: &[u8]) -> Result<String, JsValue>;
    }

    pub fn detected(bytes: &[u8]) -> &'static Encoding {
        if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
    }

    pub fn decoded<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
        let is_utf8 = encoding == UTF_8 || (encoding.is_ascii_compatible() && bytes.is_ascii());
        let text = (!is_utf8).then(|| TextDecoder::new(encoding.name())?.decode(bytes));
        text.and_then(Result::ok).map_or_else(|| String::from_utf8_lossy(bytes), Cow::Owned)
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub(super) use built_in::{decoded, detected};
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub(super) use in_browser::{decoded, detected};
