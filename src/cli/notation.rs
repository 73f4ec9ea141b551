//! The formats in which commands print structures.

use super::options::Common;
use clap::ValueEnum;
use ortho_formats::{json, line, mace4, uacalc};
use ortho_structures::model::{Model, Poset, Shape};
use serde_json::json;

pub const NO_RELATIONS: &str = "UACalc's format cannot hold a relation; use --format mace4 or --json";

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Notation {
    /// One line that `scan` and `draw` read
    Line,
    /// Tables, as with --json
    Json,
    /// Mace4's interpretations
    Mace4,
    /// The covering relation and the complement, for nauty
    Digraph6,
    /// The XML of UACalc
    #[value(alias = "uacalc")]
    Ua,
}

impl Notation {
    pub fn unless_json(self, common: Common) -> Result<Self, String> {
        match (self, common.json) {
            (Self::Mace4 | Self::Digraph6 | Self::Ua, true) => {
                Err("--json and --format ask for different formats".into())
            }
            (_, true) => Ok(Self::Json),
            _ => Ok(self),
        }
    }

    pub fn of_poset(self, poset: &Poset) -> Result<String, String> {
        match self {
            Self::Line => Ok(line::of_poset(poset)),
            Self::Json => Ok(json!({ "size": poset.size(), "covers": poset.covers() }).to_string()),
            Self::Digraph6 => Ok(line::digraph6(poset, None)),
            Self::Mace4 => Err("an interpretation cannot hold a poset".into()),
            Self::Ua => Err("UACalc's format cannot hold a poset".into()),
        }
    }

    /// Why it cannot hold the model, if it cannot.
    pub fn check(self, model: &Model) -> Result<(), String> {
        if self == Self::Digraph6 && !(model.has_order() && model.relations.is_empty()) {
            return Err("digraph6 cannot hold this structure; use --format mace4 or --json".into());
        }
        if self == Self::Ua && !model.relations.is_empty() {
            return Err(NO_RELATIONS.into());
        }
        Ok(())
    }

    /// What stands before the first structure, and after the last.
    pub fn frame(self) -> [&'static str; 2] {
        if self == Self::Ua { [uacalc::OPENING, uacalc::CLOSING] } else { [""; 2] }
    }

    /// A model that the notation cannot hold is written as JSON.
    pub fn of_model(self, model: &Model) -> String {
        match self {
            Self::Line if let Some(line) = line::of_model(model) => line,
            Self::Mace4 => mace4::write(model, &Default::default()),
            Self::Ua => uacalc::write(model),
            Self::Digraph6 if self.check(model).is_ok() => line::digraph6(&model.poset(), model.complement.as_ref()),
            _ => json::model(model).to_string(),
        }
    }

    pub fn of_shape(self, shape: &Shape) -> String {
        if self == Self::Line {
            line::of_shape(shape)
        } else {
            shape.model().map(|model| self.of_model(&model)).unwrap_or_default()
        }
    }
}
