//! The errors that an export gives if a proof cannot be elaborated.

use ortho_support::meter::Stop;

pub fn stopped(stop: Stop) -> String {
    format!("the export {stop}")
}

pub fn exported<T>(elaborated: Result<Option<T>, Stop>) -> Result<T, String> {
    elaborated.map_err(stopped)?.ok_or("the proof has a step that cannot be exported".into())
}
