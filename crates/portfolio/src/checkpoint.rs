//! What a race saves, so that a later process can go on from there.
//!
//! A saved state is no evidence. It can only steer a search, and a saved verdict goes to the checker again.

use crate::limits::Limits;
use crate::strategies::Position;
use ortho_logic::Problem;
use ortho_structures::model::Model;
use ortho_support::stable_hash;
use ortho_syntax::print;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize)]
pub struct SavedLane {
    pub number: usize,
    pub allowance: u64,
    pub state: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub enum Checkpoint {
    /// The work that has been dealt, the position in saturation's schedule, and the lanes that have not ended.
    Running(u64, Option<Position>, Vec<SavedLane>),
    /// The certificate, as JSON.
    Proved(Vec<u8>),
    /// A finite countermodel, its assignment, and whether it is a smallest.
    Refuted(Box<Model>, BTreeMap<String, usize>, bool),
}

/// A hash of all that decides which lanes run and what they find, apart from time and memory.
fn key(problem: &Problem, limits: &Limits) -> u64 {
    let Limits { seeks_proofs, seeks_models, first_size, methods, strategies, shard, .. } = limits;
    let choices = (env!("CARGO_PKG_VERSION"), seeks_proofs, seeks_models, first_size, methods, strategies, shard);
    stable_hash(format!("{choices:?} {}", print::problem(problem)).as_bytes())
}

impl Checkpoint {
    /// What the store has for the problem, unless that is damaged.
    pub fn load(problem: &Problem, limits: &Limits) -> Option<Self> {
        let bytes = limits.store.as_ref()?.load(key(problem, limits))?;
        let (checksum, content) = bytes.split_first_chunk()?;
        (u64::from_le_bytes(*checksum) == stable_hash(content)).then(|| postcard::from_bytes(content).ok())?
    }

    pub fn save(self, problem: &Problem, limits: &Limits) {
        if let (Some(store), Ok(content)) = (&limits.store, postcard::to_allocvec(&self)) {
            store.save(key(problem, limits), &[&stable_hash(&content).to_le_bytes(), &content]);
        }
    }
}
