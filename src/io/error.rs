//! Why a file could not be read or written.

use std::{fmt, path::Path};

use crate::{CurveError, Error, Message};

/// Why a file could not be read or written. It displays the file, the place in it and the cause.
#[derive(Debug)]
pub struct FileError(Box<Details>);

#[derive(Debug)]
struct Details {
    file: Option<String>,
    line: Option<usize>,
    offset: Option<usize>,
    curve: Option<usize>,
    cause: Cause,
}

/// The cause of a [`FileError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system refused.
    #[error(transparent)]
    Io(std::io::Error),
    /// The file is damaged, cut short, or breaks the rules of its format.
    #[error("{0}")]
    Malformed(Message),
    /// The file can be read in more than one way, or does not have what an option asks for.
    #[error("{0}")]
    Ambiguous(Message),
    /// The format is not one of ours, or cannot hold these curves.
    #[error("{0}")]
    Unsupported(Message),
    /// The file passes a documented limit.
    #[error("over the limit of {limit} {what}")]
    OverLimit {
        /// What there is too much of.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
    },
    /// The values do not make a curve or a stroke.
    #[error(transparent)]
    Invalid(Error),
}

impl FileError {
    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// The file, the place and the cause, for a front end that spells options its own way.
    pub fn message(&self) -> Message {
        let mut place: String = self.0.file.as_ref().map(|file| format!("{file}: ")).unwrap_or_default();
        for (label, number) in [("line", self.0.line), ("byte offset", self.0.offset), ("curve", self.0.curve)] {
            place.extend(number.map(|number| format!("{label} {number}: ")));
        }
        Message::from(place).then(match &self.0.cause {
            Cause::Malformed(message) | Cause::Ambiguous(message) | Cause::Unsupported(message) => message.clone(),
            other => other.to_string().into(),
        })
    }

    /// The file, as the message names it.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of a text file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The byte offset in a binary file.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// The curve's index in the file, counted from 0.
    pub fn curve(&self) -> Option<usize> {
        self.0.curve
    }

    /// Names the file, unless the error already names one.
    pub fn in_file(mut self, path: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| path.as_ref().display().to_string());
        self
    }

    pub(super) fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(super) fn at_offset(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Names the curve, by its index from 0.
    pub fn in_curve(mut self, index: usize) -> Self {
        self.0.curve = Some(index);
        self
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(formatter)
    }
}

impl std::error::Error for FileError {}

impl From<Cause> for FileError {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details { file: None, line: None, offset: None, curve: None, cause }))
    }
}

impl From<std::io::Error> for FileError {
    fn from(error: std::io::Error) -> Self {
        Cause::Io(error).into()
    }
}

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        Cause::Invalid(error).into()
    }
}

impl From<CurveError> for FileError {
    fn from(error: CurveError) -> Self {
        Error::from(error).into()
    }
}

pub(super) type Result<T, E = FileError> = std::result::Result<T, E>;

pub(super) fn malformed(message: impl Into<Message>) -> FileError {
    Cause::Malformed(message.into()).into()
}

pub(super) fn ambiguous(message: impl Into<Message>) -> FileError {
    Cause::Ambiguous(message.into()).into()
}

pub(super) fn unsupported(message: impl Into<Message>) -> FileError {
    Cause::Unsupported(message.into()).into()
}

/// Refuses a count above its limit.
pub(super) fn within(limit: usize, what: &'static str, count: usize) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(Cause::OverLimit { what, limit: limit as u64 }.into()) }
}

/// A user's text for a message: in quotes, short, and without control characters.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
