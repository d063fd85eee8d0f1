//! What our writer keeps in an entity's extended data, because the format has no place for it.

use std::sync::Arc;

use super::{
    groups::Record,
    strings::{Decoder, escaped},
};
use crate::io::text;

/// Marks our own extended data.
pub(super) const APPLICATION: &str = "SPLINECAST";

#[derive(Clone, Default)]
pub(super) struct Extended {
    pub name: Option<Arc<str>>,
    /// The layer's true name, where the format forbids it.
    pub layer: Option<Arc<str>>,
    /// A spline that is open although its ends meet.
    pub is_open: bool,
    /// A conic that runs clockwise.
    pub is_reversed: bool,
    /// Where a whole circle or ellipse starts, in radians.
    pub start: f64,
}

impl Extended {
    pub fn read(record: &Record<'_>, decoder: Decoder) -> Self {
        let mut ours = (record.groups.iter())
            .skip_while(|group| !(group.code == 1001 && group.bytes().trim_ascii_end() == APPLICATION.as_bytes()));
        // Spaces that were added to every line are no part of a name, which may well end in its own.
        let padding: &[u8] = ours.next().map_or(&[], |mark| &mark.bytes()[APPLICATION.len()..]);
        let lines = ours.take_while(|group| group.code == 1000).map(|line| line.bytes());
        let lines: Vec<&[u8]> = lines.map(|line| line.strip_suffix(padding).unwrap_or(line)).collect();
        let value = |key: &str| -> Option<Arc<str>> {
            let parts: Vec<&[u8]> = lines.iter().filter_map(|line| line.strip_prefix(key.as_bytes())).collect();
            (!parts.is_empty()).then(|| decoder.decode(&parts.concat()).into())
        };
        Self {
            name: value("name="),
            layer: value("layer="),
            is_open: lines.contains(&&b"open"[..]),
            is_reversed: lines.contains(&&b"reversed"[..]),
            start: value("start=").and_then(|angle| text::number(&angle)).unwrap_or(0.0),
        }
    }

    /// A line holds 255 bytes, so a long text goes in parts that each start with its key.
    pub fn lines(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for (key, text) in [("name", &self.name), ("layer", &self.layer)] {
            let Some(text) = text.as_deref().map(escaped) else { continue };
            let mut rest = Some(text.as_str());
            while let Some((part, later)) = rest.map(|rest| rest.split_at(rest.floor_char_boundary(240))) {
                lines.push(format!("{key}={part}"));
                rest = Some(later).filter(|later| !later.is_empty());
            }
        }
        lines.extend(self.is_open.then(|| "open".into()));
        lines.extend(self.is_reversed.then(|| "reversed".into()));
        lines.extend((self.start != 0.0).then(|| format!("start={:?}", self.start)));
        lines
    }
}
