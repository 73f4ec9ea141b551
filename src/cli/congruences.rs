//! `ortho congruences`

use super::io::{self, Outcome};
use super::options::Common;
use super::stream::bundled;
use clap::Args;
use ortho_formats::{line, models};
use ortho_structures::model::congruence::{self, Partition};
use ortho_structures::model::{SIZE_LIMIT, Shape};
use ortho_support::parallel;
use serde_json::json;
use std::path::PathBuf;

/// Print the congruence lattice of each model
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'L5:1.2,3,4,4' | ortho congruences | ortho draw")]
pub struct Congruences {
    /// Models in any format that `scan` reads
    #[arg(default_value = "-")]
    models: PathBuf,
}

fn described(number: usize, text: &str, common: Common) -> Result<String, String> {
    let (congruences, order) = congruence::lattice(&models::parse_model(text)?)
        .ok_or_else(|| format!("the model has more than the limit of {SIZE_LIMIT} congruences"))?;
    let line = line::of_shape(&Shape::plain(order.clone()));
    if !common.json {
        return Ok(line);
    }
    let covers = order.covers();
    let object = json!({
        "model": number,
        "size": congruences.len(),
        "line": line,
        "covers": covers,
        "congruences": congruences.iter().map(Partition::blocks).collect::<Vec<_>>(),
        "simple": congruences.len() == 2,
        "subdirectly_irreducible": covers.iter().filter(|cover| cover.0 == 0).count() == 1,
    });
    Ok(object.to_string())
}

impl Congruences {
    pub fn run(self, common: Common) -> Outcome {
        let records = bundled((1..).zip(io::records(&self.models)?));
        let work = |bundle: Vec<(usize, Outcome<models::Record>)>| {
            let each = |(number, record): (usize, Outcome<models::Record>)| {
                record.map(|record| (record.line, described(number, &record.text, common)))
            };
            bundle.into_iter().map(each).collect::<Vec<_>>()
        };
        let mut status = 0;
        parallel::ordered(records, common.jobs(), work, |bundle| {
            let mut text = String::new();
            for result in bundle {
                match result? {
                    (_, Ok(line)) => text.extend([&line, "\n"]),
                    (line, Err(cause)) => {
                        io::complain(&format!("{}:{line}: {cause}", io::name(&self.models)));
                        status = 2;
                    }
                }
            }
            io::emit(text.as_bytes())
        })?;
        Ok(status)
    }
}
