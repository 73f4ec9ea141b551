//! `ortho normalize` and `ortho crosscheck`

use super::io::{self, Outcome, Progress, Source, say};
use super::options::{Budget, Common};
use super::output::{Certificates, Kind};
use clap::Args;
use ortho_export::{json, report};
use ortho_logic::{Arena, Clause, Formula, Problem, Term, Theory};
use ortho_normal::aiger::{self, Circuit};
use ortho_normal::{Normalized, basis, crosscheck};
use ortho_portfolio::{Limits, NormalForm};
use ortho_support::meter::Meter;
use ortho_support::{counted, mix, parallel};
use ortho_syntax::print::{self, Namer, Printer};
use ortho_syntax::{Document, Role, Statement};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Print the normal form of each `term`, or of each output of an AIGER circuit
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho normalize -e 'a | (b & a) | c'\n  ortho normalize adder.aig --theory ocbsl --output small.aig"
)]
pub struct Normalize {
    /// A file of terms, or a circuit; `-` is standard input
    #[arg(required_unless_present = "terms")]
    file: Option<PathBuf>,
    /// A term; repeat it for more lines
    #[arg(short = 'e', value_name = "TERM")]
    terms: Vec<String>,
    /// The theory of a circuit, and that before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    /// Write DIR/NAME.json, a proof that each term equals its normal form
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Write the normalized circuit, in ASCII if FILE ends in .aag, and report its gates
    #[arg(long, short, value_name = "FILE", requires = "file")]
    output: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
}

fn terms(document: &Document) -> impl Iterator<Item = &Statement> {
    document.statements.iter().filter(|statement| statement.role == Role::Term)
}

/// Prints normal forms as JSON, or as a file that parses back.
struct Listing<'a> {
    common: Common,
    limits: &'a Limits,
    certificates: Option<&'a Certificates>,
    namer: Namer,
    theory: Theory,
    declared: Vec<String>,
}

impl Listing<'_> {
    fn add(&mut self, problem: Problem, place: String, is_bare: bool) -> Outcome<()> {
        let (name, theory, operations) = (problem.goal.name.clone(), problem.theory, problem.operations());
        let form = NormalForm::new(problem, self.certificates.is_some(), &mut self.limits.meter());
        let mut form = form.map_err(|stop| format!("{place}: normalizing {}", self.limits.explain(stop)))?;
        if let Some((folder, certificate)) = self.certificates.zip(form.certificate.take()) {
            folder.save(
                &certificate.map_err(|error| format!("{place}: the checker did not accept the proof: {error}"))?,
            )?;
        }
        if self.common.json {
            return say(json::normal_form(&name, theory, &form));
        }
        let mut text = String::new();
        if !is_bare {
            text.extend((std::mem::replace(&mut self.theory, theory) != theory).then(|| format!("theory {theory}\n")));
            for (name, arity) in
                operations.into_iter().filter(|operation| !self.declared.contains(&operation.0)).collect::<Vec<_>>()
            {
                text += &print::declaration(&name, arity);
                self.declared.push(name);
            }
        }
        let printer = Printer::with_namer(&form.arena, &[form.term], &mut self.namer);
        let head = if is_bare { String::new() } else { format!("term {name}: ") };
        let weaker = if form.basis == theory {
            String::new()
        } else {
            format!("  # the normal form of {}, since {theory} has none", form.basis)
        };
        say(format!("{text}{}{head}{}{weaker}", printer.definitions, printer.term(form.term)))
    }
}

impl Normalize {
    fn circuit(&self, path: &Path, bytes: &[u8], mut listing: Listing) -> Outcome<()> {
        let file = io::name(path);
        let circuit = Circuit::parse(bytes).map_err(|(line, cause)| format!("{file}:{line}: {cause}"))?;
        if !self.theory.has_complement() {
            return Err(format!(
                "{file}: a circuit needs a complement, which the theory `{}` lacks; `ol` has it",
                self.theory
            )
            .into());
        }
        let problem = |name: &str, root: Term| {
            Problem::extract(self.theory, &circuit.arena, &[], &Clause::new(name, Vec::new(), Formula::Eq(root, root)))
        };
        let Some(output) = &self.output else {
            listing.namer = Namer::avoiding(circuit.arena.names());
            return circuit
                .root_names()
                .iter()
                .zip(&circuit.roots)
                .try_for_each(|(name, &root)| listing.add(problem(name, root), file.clone(), false));
        };
        let (limits, basis) = (listing.limits, basis(self.theory));
        let stopped = |stop| format!("{file}: normalizing {}", limits.explain(stop));
        let is_ascii = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("aag"));
        let (bytes, gates) = circuit.normalized(basis, !is_ascii, &mut limits.meter()).map_err(stopped)?;
        Kind::AIGER.write(output, &bytes)?;
        for (folder, (name, &root)) in
            listing.certificates.iter().cycle().zip(circuit.root_names().iter().zip(&circuit.roots))
        {
            let certificate =
                NormalForm::new(problem(name, root), true, &mut limits.meter()).map_err(stopped)?.certificate;
            certificate
                .transpose()
                .map_err(io::at(path))?
                .iter()
                .try_for_each(|certificate| folder.save(certificate))?;
        }
        let report = match listing.common.json {
            true => json!({ "file": file, "basis": basis.name(), "gates_before": circuit.gates, "gates_after": gates })
                .to_string(),
            false => format!(
                "{file}: {} before, {gates} after, by the normal form of {basis}",
                counted(circuit.gates, "gate")
            ),
        };
        if !io::is_stdin(output) {
            return say(report);
        }
        io::note(&report);
        Ok(())
    }

    pub fn run(self, common: Common) -> Outcome {
        let (limits, certificates) = (self.budget.limits_or(Duration::MAX), Certificates::new(self.certs.as_ref())?);
        let listing = |names: &mut dyn Iterator<Item = &str>| Listing {
            common,
            limits: &limits,
            certificates: certificates.as_ref(),
            namer: Namer::avoiding(names),
            theory: Theory::default(),
            declared: Vec::new(),
        };
        let mut sources = Vec::new();
        if let Some(path) = &self.file {
            let bytes = io::read(path)?;
            match aiger::is_circuit(&bytes)
                || path.extension().is_some_and(|extension| extension == "aig" || extension == "aag")
            {
                true => self.circuit(path, &bytes, listing(&mut std::iter::empty()))?,
                false if self.output.is_some() => {
                    return Err(io::at(path)("--output writes circuits, and this is no AIGER file"));
                }
                false => sources.push(Source::decoded(path, &bytes)),
            }
        }
        let mut status = 0;
        for source in sources.into_iter().chain(Source::inline(&self.terms)) {
            let document = source.parse(self.theory, Role::Term);
            if !document.diagnostics.is_empty() {
                io::complain(&source.render(&document.diagnostics));
                status = 2;
            } else if terms(&document).next().is_none() {
                io::note(&format!("{}: there is no `term`", source.name));
            }
            let mut listing = listing(&mut document.names());
            for statement in terms(&document) {
                let place = format!("{}:{}", source.name, document.line(statement.span));
                certificates.iter().try_for_each(|folder| folder.reserve(&statement.clause.name, place.clone()))?;
                listing.add(
                    document.problem(statement),
                    place,
                    source.is_inline && statement.clause.name.is_empty(),
                )?;
            }
        }
        Ok(status)
    }
}

/// Hold the OCBSL normalizer against an e-graph that knows only the axioms
#[derive(Args)]
#[command(after_help = "Example:\n  ortho crosscheck --random 1000 --seed 1")]
pub struct Crosscheck {
    /// A file whose terms, and the sides of whose claims, are tried
    file: Option<PathBuf>,
    /// Try this many random terms [default without a file: 200]
    #[arg(long, value_name = "N")]
    random: Option<usize>,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Leave out the law `x | x' = 1`, as in `dmbsl`
    #[arg(long)]
    dmbsl: bool,
    /// The e-nodes at which a term is given up as inconclusive
    #[arg(long, value_name = "N", default_value_t = 3000, value_parser = clap::value_parser!(u32).range(..10_000_000))]
    nodes: u32,
}

impl Crosscheck {
    pub fn run(self, common: Common) -> Outcome {
        let document = self
            .file
            .as_ref()
            .map(|path| Source::file(path)?.parse_whole(Theory::Ocbsl, Role::Term))
            .transpose()?
            .unwrap_or_default();
        let sides = |statement| {
            let problem = document.problem(statement);
            let sides: std::collections::BTreeSet<_> = problem.goal.claim.terms().into_iter().collect();
            sides.into_iter().map(move |side| (problem.goal.name.clone(), problem.arena.clone(), side))
        };
        let count = self.random.unwrap_or(if self.file.is_some() { 0 } else { 200 });
        let random = |index: usize| {
            let (mut arena, mut random) = (Arena::default(), fastrand::Rng::with_seed(mix(self.seed) ^ index as u64));
            let term = ortho_logic::random_term(&mut arena, 2 + index % 11, &mut random);
            (format!("random term {index}"), arena, term)
        };
        let basis = if self.dmbsl { Theory::Dmbsl } else { Theory::Ocbsl };
        let normalizer = |arena: &mut Arena, terms: &[Term]| {
            Normalized::new(arena, terms, basis, false, &mut Meter::unlimited())
                .map_or(terms.to_vec(), |forms| forms.terms(arena))
        };
        let check = crosscheck::Crosscheck::new(&normalizer, !self.dmbsl, self.nodes as usize);
        let (mut agreed, mut disagreed, mut inconclusive) = (0, 0, 0);
        let progress = Progress::new(Some(count.saturating_add(document.statements.len())));
        let inputs = document.statements.iter().flat_map(sides).chain((0..count).map(random));
        parallel::ordered(
            inputs,
            common.jobs(),
            |(name, mut arena, term)| (name, check.run(&mut arena, term)),
            |(name, outcome)| {
                progress.0.inc(1);
                match outcome {
                    crosscheck::Outcome::Agreed => agreed += 1,
                    crosscheck::Outcome::Inconclusive => inconclusive += 1,
                    crosscheck::Outcome::Disagreed { input, explanation } => {
                        disagreed += 1;
                        let text = format!("{name}: disagreement on `{input}`\n{}", report::indented(&explanation));
                        say(if common.json {
                            json!({ "name": name, "input": input, "explanation": explanation }).to_string()
                        } else {
                            text
                        })?;
                    }
                }
                Ok::<_, io::Failure>(())
            },
        )?;
        drop(progress);
        let hint = if inconclusive > 0 { " (--nodes raises the limit)" } else { "" };
        let totals = json!({ "agreed": agreed, "disagreed": disagreed, "inconclusive": inconclusive });
        say(if common.json {
            totals.to_string()
        } else {
            format!("{agreed} agreed, {disagreed} disagreed, {inconclusive} inconclusive{hint}")
        })?;
        Ok((disagreed > 0).into())
    }
}
