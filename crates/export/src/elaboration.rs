//! The elaborated proof, with the errors that an export gives.

use ortho_check::format::Step;
use ortho_evidence::{Derivation, Elaborator, Loaded, Stated};
use ortho_support::meter::{Meter, Stop};

pub fn stopped(stop: Stop) -> String {
    format!("the export {stop}")
}

pub fn derivation(
    elaborator: &mut Elaborator,
    loaded: &Loaded,
    (clause, steps): (&Stated, &[Step]),
    meter: &mut Meter,
) -> Result<Derivation, String> {
    Ok(elaborator
        .derive(loaded, clause, steps, meter)
        .map_err(stopped)?
        .ok_or("the proof has a step that cannot be exported")?)
}
