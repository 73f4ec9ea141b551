//! `ortho prove` on a Metamath database.

use super::io::{self, Outcome, Progress, Source, say};
use super::output::{Kind, edit};
use super::prove::{Run, save};
use crate::inputs::identity::are_same;
use ortho_export::ci::Case;
use ortho_export::metamath::{self, Assertion, Database, Fault, File, Place};
use ortho_support::text::straighten;
use ortho_support::{counted, near_miss, parallel};
use ortho_syntax::{LineIndex, Role, Span, Title};
use serde_json::json;
use std::path::Path;

const INCLUDE_LIMIT: usize = 256;
/// Where Debian keeps `ql.mm`.
const SYSTEM_DATABASES: &str = "/usr/share/metamath/databases";
/// What stands before each line of a proof.
const INDENT: &str = "      ";

/// The names between `$[` and `$]`, outside comments.
fn includes(text: &str) -> Vec<&str> {
    let (mut words, mut names) = (text.split_ascii_whitespace(), Vec::new());
    while let Some(word) = words.next() {
        match word {
            "$(" => _ = words.find(|&word| word == "$)"),
            "$[" => names.extend(words.next()),
            _ => {}
        }
    }
    names
}

/// The text may be written back, so of all typographic letters only a lone prime is changed.
fn file(name: &str, source: &Source) -> File {
    let words = source.text.split_inclusive(char::is_whitespace);
    let text = words.map(|word| if ["’", "′"].contains(&word.trim_end()) { straighten(word) } else { word.into() });
    File { name: name.into(), path: source.name.clone(), text: text.collect() }
}

/// A database with the files that it includes.
fn read(path: &Path, source: &Source) -> Result<Database, Fault> {
    let (mut files, mut next) = (vec![file(&source.name, source)], 0);
    let folders = [path.parent().unwrap_or(path), Path::new(""), Path::new(SYSTEM_DATABASES)];
    while let Some(owner) = files.get(next).cloned() {
        for name in includes(&owner.text) {
            if files.iter().any(|file| file.name == name) {
                continue;
            }
            let fault = |cause: String| {
                let line = LineIndex::new(&owner.text).line_of(Span::within(&owner.text, name).start) + 1;
                Fault { file: owner.path.clone(), line, cause }
            };
            if files.len() > INCLUDE_LIMIT {
                return Err(fault(format!("more than {INCLUDE_LIMIT} files are included")));
            }
            let found = folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file());
            let found = found.ok_or_else(|| fault(format!("the included file {name:?} is not there")))?;
            let included = Source::file(&found).map_err(|_| fault(format!("{} cannot be read", io::name(&found))))?;
            files.push(file(name, &included));
        }
        next += 1;
    }
    let database = Database::read(files)?;
    database.objection().map_or(Ok(database), Err)
}

/// A theorem to prove, or the label of one that cannot be tried and the reason.
type Task<'a> = Result<&'a Assertion, (&'a str, Fault)>;

/// The theorems with these labels, or without any those of the first file that lack a proof.
fn tasks<'a>(database: &'a Database, labels: &'a [String], fills: bool) -> Vec<Task<'a>> {
    let readable = database.assertions.iter().filter(|assertion| !assertion.is_axiom()).map(|theorem| {
        let (label, place) = (theorem.stated.name.as_str(), theorem.place);
        let elsewhere = || format!("`{label}` is in an included file, which --fill does not write");
        (label, place, if fills && place.has_gap && place.file > 0 { Err(elsewhere()) } else { Ok(theorem) })
    });
    let unreadable =
        database.unreadable.iter().map(|fault| (fault.label.as_str(), fault.place, Err(fault.cause.clone())));
    let mut theorems: Vec<_> = readable.chain(unreadable).collect();
    let task = |(label, place, theorem): &(&'a str, Place, Result<&'a Assertion, String>)| {
        theorem.clone().map_err(|cause| (*label, database.fault(*place, cause)))
    };
    if labels.is_empty() {
        theorems.retain(|(_, place, _)| place.has_gap && place.file == 0);
        theorems.sort_by_key(|(_, place, _)| place.line);
        return theorems.iter().map(task).collect();
    }
    let find = |label: &'a String| {
        theorems.iter().find(|theorem| theorem.0 == label).map(task).unwrap_or_else(|| {
            let meant = near_miss(label, theorems.iter().map(|theorem| theorem.0));
            let hint = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            let cause = format!("no theorem has the label {label:?}{hint}");
            Err((label, Fault { file: database.files[0].path.clone(), line: 1, cause }))
        })
    };
    let mut seen = hashbrown::HashSet::new();
    labels.iter().filter(|&label| seen.insert(label)).map(find).collect()
}

/// The first file with these proofs in its gaps. It is verified, so that a wrong proof is never written.
fn filled(database: &Database, mut proofs: Vec<(Span, String)>) -> Result<String, Fault> {
    let mut files = database.files.clone();
    proofs.sort_by_key(|proof| std::cmp::Reverse(proof.0.start));
    proofs.iter().for_each(|(gap, proof)| files[0].replace_proof(*gap, proof));
    // A fault of the original is preferred, since its line has the number that the user sees.
    metamath::verify(&files).or_else(|fault| metamath::verify(&database.files).and(Err(fault)))?;
    Ok(files.swap_remove(0).text)
}

impl Run<'_> {
    fn refuse(&mut self, name: &str, fault: &Fault) -> Outcome<()> {
        io::complain(&fault.to_string());
        self.results.add(Case::error(&fault.file, fault.line, name, &fault.cause))
    }

    pub(super) fn database(&mut self, path: &Path, source: &Source) -> Outcome<()> {
        let database = match read(path, source) {
            Ok(database) => database,
            Err(fault) => return self.refuse(&source.name, &fault),
        };
        let (command, common, limits) = (self.command, self.common, self.limits.clone());
        let (tasks, mut proofs) = (tasks(&database, &command.label, command.fill.is_some()), Vec::new());
        let progress = Progress::new(Some(tasks.len()));
        let prove =
            |index: usize| tasks[index].clone().map(|theorem| (theorem, database.prove(theorem, &limits, INDENT)));
        parallel::ordered(0..tasks.len(), common.jobs(), prove, |done| {
            progress.0.inc(1);
            let (Assertion { stated, place, .. }, (mut answer, proof)) = match done {
                Ok(done) => done,
                Err((label, fault)) => return self.refuse(label, &fault),
            };
            let file = &database.files[place.file].path;
            if let Some(folder) = &self.certificates {
                let reserved = folder.reserve(&stated.name, format!("{file}:{}", place.line));
                reserved.map_err(|failure| self.results.blame(file, place.line, failure))?;
            }
            save(self.certificates.as_ref(), &answer)?;
            let (mut fields, lengths) =
                (Vec::new(), proof.as_deref().map(metamath::length).map(|ours| (ours, place.length)));
            fields.extend(proof.iter().map(|proof| ("metamath", json!(proof))));
            fields.extend(lengths.map(|(ours, _)| ("steps", json!(ours))));
            let lengths = lengths.filter(|_| !place.has_gap);
            fields.extend(lengths.map(|(_, theirs)| ("database_steps", json!(theirs))));
            // The theory alone would claim too much where the proof takes further axioms of the database.
            let further: Vec<_> = answer.problem.axioms.iter().map(|axiom| axiom.name.clone()).collect();
            if proof.is_some() && !further.is_empty() {
                fields.extend([("theory", json!(answer.class())), ("axioms", json!(further))]);
                answer.title =
                    Some(Title { name: format!("{} with {}", answer.class(), further.join(", ")).into(), laws: 0 });
            }
            let (mut text, case) =
                command.describe(common, &answer, (file, place.line), (Some(Role::Goal), None), &fields);
            if let Some((ours, theirs)) = lengths.filter(|_| !common.json) {
                let word = if ours < theirs { "shorter: " } else { "" };
                text += &format!("\n  {word}{}, against {theirs} in the database", counted(ours, "step"));
            }
            match proof {
                Some(proof) if command.fill.is_some() => {
                    proofs.extend(place.proof.filter(|_| place.has_gap).map(|gap| (gap, proof)))
                }
                Some(proof) if !common.json => text += &format!("\n{INDENT}{proof}"),
                _ => {}
            }
            say(text).and_then(|()| self.results.add(case))
        })?;
        let Some(output) = &command.fill else { return Ok(()) };
        match filled(&database, proofs) {
            Ok(text) => {
                let text = text.replace('\n', if source.has_crlf { "\r\n" } else { "\n" });
                match are_same(output, path) {
                    true => edit(output, text.as_bytes()),
                    false => Kind::METAMATH.write(output, text.as_bytes()),
                }
            }
            Err(fault) => {
                let cause = format!("{}; nothing was written, since the result would not verify", fault.cause);
                self.refuse(&source.name, &Fault { cause, ..fault })
            }
        }
    }
}
