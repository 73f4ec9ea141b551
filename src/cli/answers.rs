//! What a shard of `ortho prove` leaves for `ortho merge`: a line for each statement, or for each file of another prover.

use super::io::{Outcome, say};
use ortho_check::format::Certificate;
use ortho_portfolio::Answer;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Record {
    /// What the shard printed.
    text: String,
    /// The exit status that it calls for.
    status: u8,
    /// The evidence for it. There is none if the shard left it open.
    certificates: Vec<Certificate>,
}

impl Record {
    pub fn new(text: String, status: u8, answers: &[Answer]) -> Self {
        let certificates: Option<_> = answers.iter().map(|answer| answer.verdict.certificate().cloned()).collect();
        Self { text, status, certificates: certificates.unwrap_or_default() }
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

/// For each statement, the first answer that the checker accepts, or else what the first shard said.
#[derive(Default)]
pub struct Merged(Vec<(Record, bool)>);

impl Merged {
    /// Takes the line at this position of a shard's file.
    pub fn add(&mut self, position: usize, line: &[u8]) -> Result<(), String> {
        if self.0.get(position).is_some_and(|known| known.1) {
            return Ok(());
        }
        let record: Record = serde_json::from_slice(line).map_err(|error| error.to_string())?;
        for certificate in &record.certificates {
            ortho_check::check(certificate).map_err(|error| format!("`{}`: {error}", certificate.statement.name))?;
        }
        let is_settled = !record.certificates.is_empty();
        match self.0.get_mut(position) {
            Some(known) if is_settled => *known = (record, true),
            Some(_) => {}
            None => self.0.push((record, is_settled)),
        }
        Ok(())
    }

    pub fn is_settled(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|known| known.1)
    }

    pub fn print(&self) -> Outcome {
        self.0.iter().try_fold(0, |status, (record, _)| say(&record.text).map(|()| record.status.max(status)))
    }
}
