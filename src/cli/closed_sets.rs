//! `ortho closed-sets`

use super::io::{self, Failure, Outcome, Progress, Source, say};
use super::options::{Common, Effort};
use clap::Args;
use ortho_formats::presentation;
use ortho_structures::free::System;
use ortho_support::joined;
use ortho_support::meter::{Meter, Stop};
use ortho_support::text::excerpt;
use serde_json::json;
use std::path::PathBuf;

/// List the sets that a family of implications closes
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'a b -> c' | ortho closed-sets - --count")]
pub struct ClosedSets {
    /// Implications such as `v w x -> y z`, one on each line; `-` is standard input
    file: PathBuf,
    /// Print only their number, which takes no listing
    #[arg(long, conflicts_with_all = ["rows", "close"])]
    count: bool,
    /// Print disjoint many-valued rows, each of which stands for many sets
    #[arg(long, conflicts_with = "close")]
    rows: bool,
    /// Print the least closed set that contains these elements
    #[arg(long, value_name = "SET")]
    close: Option<String>,
    #[command(flatten)]
    effort: Effort,
}

/// A stream has no limits, so nothing stops it.
impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        super::options::default_limits().explain(stop).into()
    }
}

impl ClosedSets {
    pub fn run(self, common: Common) -> Outcome {
        let source = Source::file(&self.file)?;
        let (names, family) = presentation::implications(&source.text).map_err(|error| source.render(&[error]))?;
        let (system, progress, limits) = (System::new(names.len(), family), Progress::new(None), self.effort.limits());
        let show = |set: &[usize]| {
            let members: Vec<_> = set.iter().map(|&element| names[element].as_str()).collect();
            if common.json { json!({ "set": members }).to_string() } else { format!("{{{}}}", members.join(", ")) }
        };
        if self.count {
            progress.0.set_message("counting");
            let count = system
                .count(&mut limits.meter())
                .map_err(|stop| format!("{}: counting {}", source.name, limits.explain(stop)))?;
            return say(if common.json {
                json!({ "count": count.to_string() }).to_string()
            } else {
                count.to_string()
            })
            .map(|()| 0);
        }
        if let Some(set) = &self.close {
            let element = |word: &str| {
                names.iter().position(|name| name == word).ok_or(format!(
                    "`{}` is not an element of {}",
                    excerpt(word),
                    source.name
                ))
            };
            return say(show(&system.close(presentation::words(set).map(element).collect::<Result<Vec<_>, _>>()?)))
                .map(|()| 0);
        }
        let (mut buffer, mut lines) = (String::new(), 0u64);
        if self.rows && !common.json {
            buffer = format!("# {}\n", names.join(" "));
        }
        let mut put = |line: String| {
            (buffer, lines) = (std::mem::take(&mut buffer) + &line + "\n", lines + 1);
            if buffer.len() < 1 << 15 {
                return Ok(());
            }
            progress.0.set_message(format!("{lines} lines"));
            io::emit(std::mem::take(&mut buffer).as_bytes())
        };
        match self.rows {
            false => system.sets(&mut Meter::unlimited(), |set| put(show(set)))?,
            true => system.rows(&mut Meter::unlimited(), |cells, count| {
                let cells = cells.iter().map(|&cell| presentation::cell(cell));
                put(match common.json {
                    true => json!({ "row": names.iter().cloned().zip(cells).collect::<serde_json::Value>(), "count": count.to_string() }).to_string(),
                    false => format!("{}  # {count}", joined(cells, " ")),
                })
            })?,
        }
        io::emit(buffer.as_bytes()).map(|()| 0)
    }
}
