//! The libraries' errors as Python's exceptions.

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::{PyErr, import_exception};

import_exception!(projcanon._errors, InputError);
import_exception!(projcanon._errors, LimitError);

/// Any failure of a call. It can be made and moved without the interpreter.
pub struct Failure(PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn input(message: impl ToString) -> Failure {
        Failure(InputError::new_err(message.to_string()))
    }

    /// The error of one object of a batch.
    pub fn of_item(index: usize, error: &projcanon::Error) -> Failure {
        Failure::worded(error, format!("object {index}: {error}"))
    }

    /// The error of a text that the caller has not seen, so that places in it mean nothing.
    pub fn without_place(error: &projcanon_formats::Error) -> Failure {
        Failure::input(with_help(error.message().into(), error))
    }

    fn worded(error: &projcanon::Error, message: String) -> Failure {
        match error {
            projcanon::Error::Stopped(_) => Failure(LimitError::new_err(message)),
            _ => Failure::input(message),
        }
    }
}

/// Adds the help, and spells each flag `--some-flag` as the keyword `some_flag`.
fn with_help(mut message: String, error: &projcanon_formats::Error) -> String {
    if let Some(help) = error.help() {
        message = format!("{message}; {help}");
    }
    let keyword = |word: &str| match word.strip_prefix("--") {
        Some(flag) if flag.starts_with(char::is_alphabetic) => flag.replace('-', "_"),
        _ => word.to_owned(),
    };
    let words: Vec<_> = message.split(' ').map(keyword).collect();
    words.join(" ")
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Failure {
        Failure(error)
    }
}

impl From<projcanon::Error> for Failure {
    fn from(error: projcanon::Error) -> Failure {
        Failure::worded(&error, error.to_string())
    }
}

impl From<projcanon::FieldError> for Failure {
    fn from(error: projcanon::FieldError) -> Failure {
        Failure::input(error)
    }
}

impl From<projcanon_formats::Error> for Failure {
    fn from(error: projcanon_formats::Error) -> Failure {
        match error.kind() {
            projcanon_formats::ErrorKind::Io => Failure(PyOSError::new_err(error.to_string())),
            _ => Failure::input(with_help(error.to_string(), &error)),
        }
    }
}

impl From<projcanon_classify::Error> for Failure {
    fn from(error: projcanon_classify::Error) -> Failure {
        use projcanon_classify::Error::{Family, Io, Mass, Object};
        match error {
            Object(error) => error.into(),
            Io { .. } => Failure(PyOSError::new_err(error.to_string())),
            Mass { .. } | Family(_) => Failure(PyRuntimeError::new_err(error.to_string())),
            _ => Failure::input(error),
        }
    }
}
