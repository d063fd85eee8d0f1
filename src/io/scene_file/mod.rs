//! The scene file: JSON that holds every curve and stroke without loss.

mod curve;
mod map;
mod style;
mod syntax;
mod write;

use serde::Deserialize;
use serde_json::value::RawValue;
use syntax::{Object, VERSION};
pub(super) use write::write;

use super::{
    Axis, Document, FileError, Item, ReadOptions,
    coordinates::Coordinates,
    error::{Result, malformed, quoted, unsupported},
    text::{line_at, offset_of},
};
use crate::{DateScale, Orientation, platform::threads::prelude::*};

/// The curves stay text until their turn, so that no tree of the whole file is built.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Outline<'a> {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    version: f64,
    units: Option<String>,
    y_down: Option<bool>,
    up: Option<String>,
    anatomical: Option<bool>,
    axes: Option<Vec<Axis>>,
    series: Option<bool>,
    projection: Option<map::MapFields>,
    #[serde(borrow)]
    curves: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Version {
    version: f64,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let outline = parsed(text);
    if outline.is_err()
        && let Some(tidy) = without_comments(text)
    {
        return from_outline(parsed(&tidy), &tidy, options);
    }
    from_outline(outline, text, options)
}

/// The text with comments and trailing commas turned into spaces, so that all else keeps its place.
fn without_comments(text: &str) -> Option<String> {
    // The crate ends a comment at a line feed only. DOS ended a file with Ctrl-Z.
    let mut bytes: Vec<u8> = text.trim_end_matches('\x1a').replace('\r', "\n").into();
    json_strip_comments::strip_slice(&mut bytes).ok()?;
    // The line breaks go back in, also inside comments, so that errors name the right line.
    bytes.iter_mut().zip(text.bytes()).filter(|(_, old)| b"\r\n".contains(old)).for_each(|(new, old)| *new = old);
    String::from_utf8(bytes).ok()
}

fn from_outline(
    outline: serde_json::Result<Object<Outline<'_>>>,
    text: &str,
    options: &ReadOptions,
) -> Result<Document> {
    let Object(outline) = outline.map_err(|error| {
        // A later version may have fields that this one does not know.
        let version = serde_json::from_str(text).map_or(VERSION, |Version { version }| version);
        check_version(version).err().unwrap_or_else(|| syntax_error::<Outline<'_>>(&error, text, text))
    })?;
    check_version(outline.version)?;
    let mut document = Document { units: outline.units, y_down: outline.y_down == Some(true), ..Document::new() };
    document.orientation = orientation(outline.up.as_deref(), outline.anatomical == Some(true))?;
    let axes: Vec<Axis> = outline.axes.unwrap_or_default();
    axes.iter().filter_map(|axis| axis.dates).try_for_each(DateScale::check)?;
    document.coordinates =
        Coordinates { axes, map: outline.projection.map(Into::into), is_series: outline.series == Some(true) };
    document.items.reserve_exact(outline.curves.len());
    let mut meter = options.meter(text.len());
    for batch in outline.curves.chunks(4096) {
        meter(offset_of(batch[0].get(), text));
        let items: Vec<Result<(Item, usize), Failure>> =
            batch.par_iter().with_min_len(64).map(|raw| item(raw)).collect();
        for (raw, item) in batch.iter().zip(items) {
            let (item, labelled_pieces) = item.map_err(|failure| {
                match failure {
                    Failure::Syntax(error) => syntax_error::<curve::Fields<'_>>(&error, raw.get(), text),
                    Failure::Values(error) => error.at_line(line_at(text, offset_of(raw.get(), text))),
                }
                .in_curve(document.items.len())
            })?;
            document.skip("names and layers of a path's pieces", labelled_pieces);
            document.push(item);
        }
    }
    Ok(document)
}

fn orientation(up: Option<&str>, anatomical: bool) -> Result<Option<Orientation>> {
    match (up, anatomical) {
        (None | Some("y"), false) => Ok(None),
        (Some("z"), false) => Ok(Some(Orientation::ZUp)),
        (None | Some("z"), true) => Ok(Some(Orientation::Anatomical)),
        (Some("y"), true) => Err(malformed("up: it is \"z\" in an anatomical file, not \"y\"")),
        (Some(other), _) => Err(malformed(format!("up: it is \"y\" or \"z\", not {}", quoted(other)))),
    }
}

/// An error without its line, which takes a pass over the file to find.
enum Failure {
    Syntax(serde_json::Error),
    Values(FileError),
}

fn item(raw: &RawValue) -> Result<(Item, usize), Failure> {
    let fields: Object<curve::Fields<'_>> = parsed(raw.get()).map_err(Failure::Syntax)?;
    let labelled_pieces = fields.0.labelled_pieces();
    Ok((fields.0.into_item().map_err(Failure::Values)?, labelled_pieces))
}

fn check_version(version: f64) -> Result<()> {
    if version == VERSION {
        return Ok(());
    }
    Err(unsupported(format!("the scene file has version {version}, and this release reads version {VERSION}")))
}

/// On wasm32 this takes the parser of [`faulty_field`], so that the download has only one.
fn parsed<'a, T: Deserialize<'a>>(part: &'a str) -> serde_json::Result<Object<T>> {
    if !cfg!(target_arch = "wasm32") {
        return serde_json::from_str(part);
    }
    let mut parser = serde_json::Deserializer::from_str(part);
    let found = serde_path_to_error::deserialize(&mut parser).map_err(serde_path_to_error::Error::into_inner)?;
    parser.end().map(|()| found)
}

/// The field at which parsing fails, such as `style.cap`. Tracking it is slow, so this parses again.
fn faulty_field<'a, T: Deserialize<'a>>(part: &'a str) -> Option<String> {
    let mut parser = serde_json::Deserializer::from_str(part);
    let error = serde_path_to_error::deserialize::<_, Object<T>>(&mut parser).err()?;
    Some(error.path().to_string()).filter(|path| path != "." && path.len() < 100 && !path.contains('?'))
}

/// Places an error that came from parsing `part` of the text as a `T`.
fn syntax_error<'a, T: Deserialize<'a>>(error: &serde_json::Error, part: &'a str, text: &str) -> FileError {
    let line_start: usize = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = offset_of(part, text) + line_start + error.column().saturating_sub(1);
    let column = text.as_bytes()[..offset.min(text.len())].iter().rev().take_while(|&&byte| !b"\r\n".contains(&byte));
    let message =
        error.to_string().replace("expected f64", "expected a number").replace("expected f32", "expected a number");
    let here = &text.as_bytes()[offset.min(text.len())..];
    let is_not_finite = [&b"NaN"[..], b"Infinity"].iter().any(|word| here.starts_with(word));
    let message = if is_not_finite { "a number is not finite".into() } else { message };
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let cause: String = cause.chars().take(400).collect();
    let cause: String = if error.is_eof() {
        "the file ends too soon".into()
    } else if !cause.starts_with("unknown field")
        && let Some(field) = faulty_field::<T>(part)
    {
        format!("{field}: {cause}")
    } else {
        cause
    };
    malformed(format!("{cause} (column {})", column.count() + 1)).at_line(line_at(text, offset))
}
