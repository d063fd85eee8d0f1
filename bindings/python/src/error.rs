//! The library's errors as Python's exceptions.

use std::{fmt::Display, path::Path};

use pyo3::{
    exceptions::{PyMemoryError, PyOSError, PyValueError},
    import_exception,
    prelude::*,
};
use splinecast::{
    CurveError, Error,
    fit::FitError,
    io::{self, Cause},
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
            Error::OutOfMemory => PyMemoryError::new_err(error.to_string()).into(),
            Error::NoAdapter { .. } | Error::DeviceLost { .. } | Error::Gpu { .. } => {
                DeviceError::new_err(error.to_string()).into()
            }
            _ => invalid(format!("{}{error}", argument_of(&error))),
        }
    }
}

impl From<CurveError> for Failure {
    fn from(error: CurveError) -> Self {
        Error::from(error).into()
    }
}

impl From<FitError> for Failure {
    fn from(error: FitError) -> Self {
        if let FitError::Curve(error) = error { error.into() } else { invalid(format!("points: {error}")) }
    }
}

/// A fault of the file at `path`.
pub fn in_file(path: &Path, error: io::FileError) -> Failure {
    let error = error.in_file(path);
    let Cause::Io(cause) = error.cause() else { return FileError::new_err(error.to_string()).into() };
    // From a number, Python picks a subclass such as FileNotFoundError. From a kind, pyo3 does.
    match cause.raw_os_error().filter(|_| cfg!(unix)) {
        Some(number) => {
            let text = cause.to_string().replace(&format!(" (os error {number})"), "");
            PyOSError::new_err((number, text, path.as_os_str().to_owned())).into()
        }
        None => PyErr::from(std::io::Error::new(cause.kind(), error.to_string())).into(),
    }
}

impl From<io::FileError> for Failure {
    fn from(error: io::FileError) -> Self {
        FileError::new_err(error.to_string()).into()
    }
}
