//! Proof assistants: their files of theorems, written from certificates.

pub mod coq;
pub mod metamath;

use crate::proof::{Derivation, Elaborator, Loaded, Stated};
use crate::support::meter::{Meter, Stop};
use ortho_check::format::Step;

fn stopped(stop: Stop) -> String {
    format!("the export {stop}")
}

fn derivation(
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
