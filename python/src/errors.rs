//! The library's errors as the package's exceptions.

use ortho::Error;
use pyo3::PyErr;

pyo3::import_exception!(ortho._errors, InputError);
pyo3::import_exception!(ortho._errors, LimitError);
pyo3::import_exception!(ortho._errors, Rejected);

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Limit(message) => LimitError::new_err(message),
        Error::Rejected(message) => Rejected::new_err(message),
        other => InputError::new_err(other.to_string()),
    }
}
