//! The library's errors as Python's exceptions.

use std::{fmt::Display, path::Path};

use pyo3::{
    exceptions::{PyMemoryError, PyOSError, PyTypeError, PyValueError},
    import_exception,
    prelude::*,
};
use splinecast::{
    CurveError, Error, Message, Spelling,
    fit::FitError,
    io::{self, Cause},
    picture::{Fault, OptionError},
};

import_exception!(splinecast._errors, DeviceError);
import_exception!(splinecast._errors, FileError);
import_exception!(splinecast._errors, InternalError);

/// A `PyErr` into which `?` can turn the library's errors. Making one needs no GIL.
pub struct Failure(PyErr);

pub type Result<T, E = Failure> = std::result::Result<T, E>;

impl From<Failure> for PyErr {
    fn from(Failure(error): Failure) -> Self {
        error
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

pub fn invalid(message: impl Display) -> Failure {
    PyValueError::new_err(message.to_string()).into()
}

/// The message with its options as keywords.
pub fn spelled(message: &Message) -> String {
    message.spelled_with(|mention| {
        let keyword = mention.spelled(Spelling::Keyword);
        // As the subject of a sentence, a keyword reads better without its equals sign.
        let rest = if mention.values.is_empty() { "" } else { &keyword[mention.option.len()..] };
        // Python has taken this word for itself.
        format!("{}{rest}", if mention.option == "from" { "from_" } else { mention.option })
    })
}

/// The argument at fault, where the message does not name it as Python does.
fn argument_of(error: &Error) -> &'static str {
    match error {
        Error::TooFarOut { .. }
        | Error::TooManyDimensions { .. }
        | Error::Curve(
            CurveError::TooFewPoints { .. }
            | CurveError::PointsLeftOver { .. }
            | CurveError::NoCoordinates
            | CurveError::CoordinateOutOfRange { .. },
        ) => "points: ",
        Error::Curve(CurveError::BadKnot { .. } | CurveError::EmptyDomain { .. }) => "knots: ",
        Error::Curve(CurveError::BadWeight { .. } | CurveError::WeightsTooFarApart { .. }) => "weights: ",
        Error::Curve(CurveError::WrongValueCount { .. } | CurveError::ValueOutOfRange { .. }) => "values: ",
        Error::UnknownColormap { .. } => "colormap: ",
        _ => "",
    }
}

/// An error of the curve at this place in a call's arguments.
pub fn in_curve(index: usize, error: impl Into<Error>) -> Failure {
    let error: Error = error.into();
    invalid(format!("{}curve {index}: {error}", argument_of(&error)))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::OutOfMemory | Error::OutOfHostMemory { .. } => PyMemoryError::new_err(error.to_string()).into(),
            Error::NoAdapter { .. } | Error::DeviceLost { .. } | Error::Gpu { .. } => {
                DeviceError::new_err(error.to_string()).into()
            }
            Error::Curve(CurveError::InCurve { index, error }) => in_curve(index, *error),
            _ => invalid(format!("{}{error}", argument_of(&error))),
        }
    }
}

impl From<CurveError> for Failure {
    fn from(error: CurveError) -> Self {
        Error::from(error).into()
    }
}

impl From<OptionError> for Failure {
    fn from(error: OptionError) -> Self {
        let message = spelled(&error.message);
        if error.fault == Fault::Value { invalid(message) } else { PyTypeError::new_err(message).into() }
    }
}

impl From<FitError> for Failure {
    fn from(error: FitError) -> Self {
        if let FitError::Curve(error) = error { error.into() } else { invalid(format!("points: {error}")) }
    }
}

/// A fault of the file at `path`.
pub fn in_file(path: &Path, error: io::FileError) -> Failure {
    error.in_file(path).into()
}

/// Why a picture's options do not fit its content, or why a file that they name cannot be read.
pub fn of_options(error: io::FileError) -> Failure {
    match error.cause() {
        _ if error.file().is_some() => error.into(),
        Cause::Invalid(cause) => cause.clone().into(),
        _ => invalid(spelled(&error.message())),
    }
}

impl From<io::FileError> for Failure {
    fn from(error: io::FileError) -> Self {
        let Cause::Io(cause) = error.cause() else { return FileError::new_err(spelled(&error.message())).into() };
        // From a number, Python picks a subclass such as FileNotFoundError. From a kind, pyo3 does.
        match cause.raw_os_error().filter(|_| cfg!(unix)).zip(error.file()) {
            Some((number, path)) => {
                let text = cause.to_string().replace(&format!(" (os error {number})"), "");
                PyOSError::new_err((number, text, path.to_owned())).into()
            }
            None => PyErr::from(std::io::Error::new(cause.kind(), error.to_string())).into(),
        }
    }
}
