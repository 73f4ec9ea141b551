//! Which laws of a list imply which.

use super::answer::Answer;
use super::error::Error;
use super::input::Input;
use super::options::Options;
use ortho_evidence::{Lemma, Loaded};
use ortho_export::{json, survey};
use ortho_logic::Problem;
use ortho_portfolio::{self as solve, Limits, Unknown, Verdict};
use ortho_support::text::excerpt;
use ortho_support::{near_miss, stable_hash};
use ortho_survey::{LAW_LIMIT, Laws, Reason, Survey, Witness};
use ortho_syntax::{Document, Role, Title, print};
use std::convert::Infallible;
use std::fmt;

/// The file, in a folder of certificates, that holds the table which they give.
pub const TABLE_FILE: &str = "implications.jsonl";
/// A proof's file is named after its laws if that takes no more bytes. File systems allow 255.
const NAME_LIMIT: usize = 200;

/// Which laws imply which. It prints as `ortho implications` shows it.
pub struct Implications {
    pub(crate) survey: Survey,
    /// What to call each law: its name, or else the statement itself.
    labels: Vec<String>,
    /// The name of the class, where that is not its core theory's.
    title: Option<Title>,
    /// No two names differ in the case of their letters alone, which some file systems ignore.
    has_distinct_names: bool,
}

/// The place of one law among the others. It serializes to the object that `ortho implications --json` prints.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Standing {
    /// The law's name.
    pub name: String,
    /// The first law that is proved equivalent to it, which may be the law itself.
    pub first_equivalent: String,
    /// The first laws of the next weaker classes, if it is the first of its own.
    pub covers: Vec<String>,
    /// The laws that it is neither proved nor shown not to imply.
    pub unknown: Vec<String>,
}

/// Finds which `goal` and `refute` lines of the input imply which, under its theory and axioms. The timeout is for the
/// whole.
///
/// ```
/// let laws = "theory lattice\ninclude goal distributive, modular, meet_semidistributive";
/// let found = ortho::implications(&laws.into(), &ortho::Options::default())?;
/// assert_eq!(found.implies("distributive", "modular")?, Some(true));
/// assert_eq!(found.standings()[0].covers, ["modular", "meet_semidistributive"]);
/// let why_not = found.explain("modular", "meet_semidistributive", &ortho::Options::default())?;
/// assert_eq!(why_not[0].countermodel().unwrap().0.name().unwrap(), "M3");
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn implications(input: &Input, options: &Options) -> Result<Implications, Error> {
    let text = input.read()?;
    let mut found = Implications::new(&text.parse(options.theory, Role::Goal, &[])?, &text.source.name)?;
    found.search(&options.limits(), options.jobs);
    if options.cancel.is_cancelled() { Err(Error::Limit("the survey was cancelled".into())) } else { Ok(found) }
}

impl Implications {
    /// The laws of a document, with no pair settled yet.
    pub(crate) fn new(document: &Document, file: &str) -> Result<Self, Error> {
        let statements = Vec::from_iter(document.statements.iter().filter(|statement| statement.role != Role::Term));
        let Some(first) = statements.first().filter(|_| statements.len() <= LAW_LIMIT) else {
            return Err(Error::Input(format!(
                "{file}: a survey takes from 1 to the limit of {LAW_LIMIT} `goal` lines"
            )));
        };
        let context = |problem: &Problem| {
            let mut axioms =
                Vec::from_iter(problem.axioms.iter().map(|axiom| super::claim::identity(&problem.arena, axiom)));
            axioms.sort();
            (problem.theory, axioms)
        };
        let (mut class, mut laws, mut labels) = (document.problem(first), Vec::new(), Vec::new());
        for statement in &statements {
            let problem = document.problem(statement).opened();
            if (statement.theory, &statement.axioms) != (first.theory, &first.axioms)
                && context(&problem) != context(&class)
            {
                let (line, other) = (document.line(statement.span), document.line(first.span));
                let cause = format!("this law has another theory or other axioms than that on line {other}");
                return Err(Error::Input(format!("{file}:{line}: {cause}; state them all above the first law")));
            }
            let written =
                || format!("({})", print::clause(&problem.arena, &problem.goal).lines().last().unwrap_or_default());
            labels.push(if statement.clause.name.is_empty() { written() } else { statement.clause.name.clone() });
            laws.push(problem.goal.copied(&problem.arena, &mut class.arena));
        }
        let has_distinct_names =
            hashbrown::HashSet::<_>::from_iter(laws.iter().map(|law| law.name.to_lowercase())).len() == laws.len();
        Ok(Self { survey: Survey::new(Laws::new(class, laws)), labels, title: first.title.clone(), has_distinct_names })
    }

    pub(crate) fn search(&mut self, limits: &Limits, jobs: usize) {
        let Ok(()) = Survey::run(&mut self.survey, limits, jobs, None, |_| Ok::<_, Infallible>(()));
        self.survey.consolidate(limits);
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize, Error> {
        let names = || self.survey.laws.all.iter().map(|law| law.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            let hint = near_miss(name, names()).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            Error::Input(format!("no law is called `{}`{hint}", excerpt(name)))
        })
    }

    /// The place of each law, in the order of the input.
    pub fn standings(&self) -> Vec<Standing> {
        let Survey { laws, table, .. } = &self.survey;
        (0..laws.len()).filter_map(|law| serde_json::from_value(survey::json(laws, table, law)).ok()).collect()
    }

    /// Whether one law implies another, unless that is unknown.
    pub fn implies(&self, premise: &str, conclusion: &str) -> Result<Option<bool>, Error> {
        let (premise, conclusion, table) = (self.position(premise)?, self.position(conclusion)?, &self.survey.table);
        Ok((!table.is_open(premise, conclusion)).then(|| table.implies(premise, conclusion)))
    }

    /// The number of ordered pairs that are left unknown.
    pub fn unknown(&self) -> usize {
        self.survey.table.unknown()
    }

    /// The chain of proofs from one law to another, or one answer with a countermodel or without a verdict. A law that
    /// differs from the other in the names of its variables alone needs no proof.
    pub fn explain(&self, premise: &str, conclusion: &str, options: &Options) -> Result<Vec<Answer>, Error> {
        let answers = self.reason(self.position(premise)?, self.position(conclusion)?, &options.limits());
        Ok(answers.into_iter().map(|inner| Answer { inner, role: None, line: 1 }).collect())
    }

    pub(crate) fn reason(&self, premise: usize, conclusion: usize, limits: &Limits) -> Vec<solve::Answer> {
        let answer = |problem: Problem, verdict| solve::Answer {
            title: self.title.clone(),
            ..solve::Answer::new(problem.into(), verdict)
        };
        let proved = |Witness { certificate, .. }: &Witness| {
            let problem = Loaded::problem(certificate).0;
            answer(problem.clone(), Verdict::Proved(Lemma { problem, certificate: certificate.clone() }.into()))
        };
        match self.survey.reason(premise, conclusion, limits) {
            Reason::Chain(proofs) => proofs.into_iter().map(proved).collect(),
            Reason::Countermodel(problem, refutation) => vec![answer(*problem, Verdict::Refuted(refutation))],
            Reason::Unknown => {
                let cause = Unknown::because("no proof and no countermodel was found in the time".into());
                vec![answer(self.survey.laws.question(premise, conclusion), Verdict::Unknown(cause))]
            }
        }
    }

    /// The name of a witness's file, and its text.
    pub(crate) fn file(&self, witness: &Witness) -> (String, String) {
        let (text, name) = (json::certificate(&witness.certificate), |law: usize| self.survey.laws.name(law));
        let plain = witness.is_proof.then(|| match witness.premises.first() {
            Some(&premise) => format!("{}-implies-{}", name(premise), name(witness.conclusions[0])),
            None => format!("always-{}", name(witness.conclusions[0])),
        });
        let hashed =
            || format!("{}-{:016x}", if witness.is_proof { "proof" } else { "model" }, stable_hash(text.as_bytes()));
        (
            plain.filter(|name| self.has_distinct_names && name.len() <= NAME_LIMIT).unwrap_or_else(hashed) + ".json",
            text,
        )
    }

    /// The name and the text of each file that `ortho implications --certs` writes. The last holds the table, and
    /// the others are certificates from which it follows.
    pub fn files(&self) -> Vec<(String, String)> {
        let table = (TABLE_FILE.to_owned(), survey::json_lines(&self.survey.laws, &self.survey.table));
        self.survey.witnesses.iter().map(|witness| self.file(witness)).chain([table]).collect()
    }

    pub(crate) fn picture(&self) -> Result<ortho_formats::picture::Picture, Error> {
        survey::picture(&self.survey.table, &self.labels).map_err(Error::Limit)
    }

    /// The diagram of the classes, in which a law implies those above it.
    pub fn svg(&self) -> Result<String, Error> {
        Ok(self.picture()?.svg(true))
    }

    /// The same for Graphviz.
    pub fn dot(&self) -> Result<String, Error> {
        Ok(self.picture()?.dot())
    }

    /// The same for LaTeX.
    pub fn tikz(&self) -> Result<String, Error> {
        Ok(self.picture()?.tikz())
    }
}

impl fmt::Display for Implications {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&survey::text(&self.survey.table, &self.labels))
    }
}

/// The check of a stored table against the certificates beside it.
pub struct Audit {
    found: Implications,
    /// The name and the text of the table's file.
    pub file: String,
    lines: String,
}

impl Audit {
    /// It is `None` unless one of the paths is the folder of a survey. `laws` gives the document and its name.
    pub fn new<'a>(
        paths: impl IntoIterator<Item = &'a std::path::PathBuf>,
        laws: impl FnOnce() -> Result<(Document, String), Error>,
    ) -> Result<Option<Self>, Error> {
        let Some(path) = paths.into_iter().map(|path| path.join(TABLE_FILE)).find(|path| path.is_file()) else {
            return Ok(None);
        };
        let (source, (document, name)) = (Input::File(path).read()?.source, laws()?);
        Ok(Some(Self { found: Implications::new(&document, &name)?, file: source.name, lines: source.text }))
    }

    pub fn laws(&self) -> std::sync::Arc<Laws> {
        self.found.survey.laws.clone()
    }

    pub fn add(&mut self, witness: &Witness) {
        self.found.survey.table.add(witness);
    }

    /// What has been verified, or else the line of the table that does not follow, and why.
    pub fn finish(&self) -> Result<String, (usize, String)> {
        let Survey { laws, table, .. } = &self.found.survey;
        survey::objection(laws, table, &self.lines)
            .map_or_else(|| Ok(format!("the table follows: {}", survey::summary(table))), Err)
    }
}
