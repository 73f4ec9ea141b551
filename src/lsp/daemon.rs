//! The requests that need no open document. `docs/requests.md` describes them.

use super::settings::Settings;
use super::surveys;
use super::transport::{Refusal, invalid};
use lsp_server::ErrorCode;
use ortho_check::format::{Certificate, Clause, Evidence, Formula, Term, TermIndex};
use ortho_evidence::Loaded;
use ortho_export::{json, readable};
use ortho_logic::Problem;
use ortho_portfolio::{Answer, Batch, Library, NormalForm, Purpose, solve, validate};
use ortho_support::joined;
use ortho_support::text::excerpt;
use ortho_syntax::{Document, Reading, Role};
use serde::Deserialize;
use serde_json::{Value, json};

pub const METHODS: [&str; 6] =
    ["ortho/prove", "ortho/countermodel", "ortho/normalize", "ortho/check", "ortho/implications", "ortho/laws"];

/// The settings that a request may override.
const OVERRIDES: [&str; 4] = ["theory", "timeout", "memory", "lemmas"];
const PROGRESS_FIELDS: [&str; 2] = ["workDoneToken", "partialResultToken"];
/// The syntax errors that one refusal lists.
const ERROR_LIMIT: usize = 100;

/// A clause as in a certificate, whose name and hypotheses may be left out.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Statement {
    name: Option<String>,
    #[serde(default)]
    hypotheses: Vec<Formula>,
    claim: Formula,
}

#[derive(Deserialize)]
struct Question {
    text: Option<String>,
    terms: Option<Vec<Term>>,
    statement: Option<Statement>,
    #[serde(default)]
    axioms: Vec<Statement>,
    root: Option<TermIndex>,
    #[serde(default)]
    certificates: bool,
    #[serde(default)]
    proof: bool,
    #[serde(default)]
    lean: bool,
}

enum Input {
    Text(Box<Document>),
    Graph(Box<Problem>),
}

impl Question {
    fn input(&mut self, role: Role, settings: &Settings) -> Result<Input, String> {
        let terms = match (self.text.take(), self.terms.take()) {
            (None, Some(terms)) => terms,
            (Some(_), None) if self.statement.is_some() || self.root.is_some() || !self.axioms.is_empty() => {
                return Err("`statement`, `axioms` and `root` go with `terms`, not with `text`".into());
            }
            (Some(text), None) => {
                let document =
                    Document::parse(&text, Reading { theory: settings.theory, bare: Some(role), for_editor: false });
                let errors = joined(
                    document
                        .diagnostics
                        .iter()
                        .take(ERROR_LIMIT)
                        .map(|error| error.render("text", &text, &document.lines)),
                    "\n",
                );
                return if errors.is_empty() { Ok(Input::Text(document.into())) } else { Err(errors) };
            }
            _ => return Err("give either `text` or `terms`".into()),
        };
        if !settings.theory.is_core() {
            return Err(format!("the theory `{}` declares operations of its own, so give `text`", settings.theory));
        }
        let root = self.root.unwrap_or(terms.len().saturating_sub(1) as TermIndex);
        let of_root = (role == Role::Term).then(|| Statement {
            name: Some("term".into()),
            hypotheses: Vec::new(),
            claim: Formula::Eq(root, root),
        });
        let clause = |Statement { name, hypotheses, claim }, default: String| Clause {
            name: name.unwrap_or(default),
            hypotheses,
            claim,
        };
        let statement = clause(of_root.or(self.statement.take()).ok_or("`terms` needs a `statement`")?, "goal".into());
        let axioms =
            self.axioms.drain(..).zip(1..).map(|(axiom, number)| clause(axiom, format!("axiom_{number}"))).collect();
        // A certificate without steps has its terms examined before it is rejected.
        let empty = Certificate::new(
            settings.theory.name(),
            terms,
            axioms,
            statement,
            Evidence::Proof { lemmas: Vec::new(), steps: Vec::new() },
        );
        if let Err(ortho_check::Error::Malformed(cause)) = ortho_check::check(&empty) {
            return Err(cause);
        }
        let (loaded, _) = Loaded::problem(&empty);
        let problem = loaded.with_goal(&loaded.goal).opened();
        validate(&problem).map(|()| Input::Graph(problem.into()))
    }

    fn verdict(&self, answer: &Answer, line: usize, settings: &Settings) -> Value {
        let mut object = json::answer(answer, line);
        if self.lean {
            let found = ortho_export::lean::for_tactic(answer, &mut settings.limits.meter());
            object["lean"] = found.unwrap_or_else(|cause| json!({ "error": cause }));
        }
        if let Some(proof) = answer.proof().filter(|_| self.proof) {
            object["proof"] = readable(proof, usize::MAX).into();
        }
        answer
            .verdict
            .certificate()
            .filter(|_| self.certificates)
            .into_iter()
            .for_each(|certificate| object["certificate"] = json!(certificate));
        object
    }

    fn prove(&self, input: Input, settings: &Settings) -> Result<Vec<Value>, Refusal> {
        let library = match input {
            Input::Graph(problem) => {
                return Ok(vec![self.verdict(&solve(problem.into(), false, &Vec::new, &settings.limits), 1, settings)]);
            }
            Input::Text(document) => Library::new(*document),
        };
        let (batch, mut results) = (
            Batch { library: &library, limits: &settings.limits, jobs: 1, automatic_lemmas: settings.lemmas },
            Vec::new(),
        );
        let describe = |index: usize, answer| {
            self.verdict(&answer, library.document.line(library.document.statements[index].span), settings)
        };
        batch.run(describe, |result| {
            results.push(result);
            Ok(())
        })?;
        Ok(results)
    }

    fn normalize(&self, problem: Problem, settings: &Settings) -> Result<Value, Refusal> {
        let (name, theory, limits) = (problem.goal.name.clone(), problem.theory, &settings.limits);
        let form = NormalForm::new(problem, self.certificates, &mut limits.meter())
            .map_err(|stop| (ErrorCode::RequestFailed, format!("normalizing {}", limits.explain(stop))))?;
        let mut object = json::normal_form(&name, theory, &form);
        let goal = ortho_logic::Clause::new("", Vec::new(), ortho_logic::Formula::Eq(form.term, form.term));
        let evidence = Evidence::Proof { lemmas: Vec::new(), steps: Vec::new() };
        object["terms"] = json!(
            ortho_evidence::assemble(&Problem::extract(theory, &form.arena, &[], &goal), Vec::new(), evidence).terms
        );
        if let Some(certificate) = form.certificate {
            object["certificate"] = json!(certificate.map_err(|error| (ErrorCode::RequestFailed, error.to_string()))?);
        }
        Ok(object)
    }
}

fn check(certificate: &Value) -> Value {
    let text = certificate.as_str().map_or_else(|| certificate.to_string(), str::to_owned);
    let outcome = ortho_check::parse(text.as_bytes()).and_then(|certificate| {
        let checked = ortho_check::check(&certificate)?;
        let verdict = if checked.proved() { "proved" } else { "refuted" };
        Ok(json!({ "accepted": true, "name": certificate.statement.name, "verdict": verdict, "message": checked.to_string() }))
    });
    outcome.unwrap_or_else(|error| json!({ "accepted": false, "verdict": null, "message": error.to_string() }))
}

/// Refuses params with a field that is neither `known` nor one that the protocol lets any request have.
fn only(params: &Value, known: &[&str]) -> Result<(), Refusal> {
    let mut fields = params.as_object().ok_or_else(|| invalid("the parameters are an object"))?.keys();
    let unknown = fields.find(|field| !known.iter().chain(&PROGRESS_FIELDS).any(|name| name == field));
    unknown.map_or(Ok(()), |field| {
        Err(invalid(format!("unknown field `{}`, expected one of `{}`", excerpt(field), known.join("`, `"))))
    })
}

pub fn answer(method: &str, params: Value, settings: &Settings) -> Result<Value, Refusal> {
    let particular: &[_] = match method {
        "ortho/check" => &["certificate"],
        "ortho/implications" => &["text", "certificates"],
        "ortho/laws" => &["models", "separate", "text", "variables", "size", "quasi"],
        "ortho/normalize" => &["text", "terms", "root", "certificates", "proof"],
        _ => &["text", "terms", "statement", "axioms", "certificates", "proof", "lean"],
    };
    // A misspelled field must not turn the question into another, so each is accounted for.
    only(&params, &[particular, &OVERRIDES].concat())?;
    let mut settings = settings.clone();
    OVERRIDES.iter().try_for_each(|name| settings.set(name, &params[name])).map_err(invalid)?;
    if method == "ortho/check" {
        return params.get("certificate").map(check).ok_or_else(|| invalid("give a `certificate`"));
    }
    if method == "ortho/laws" {
        return surveys::laws(params, &settings.limits);
    }
    let mut question = Question::deserialize(params).map_err(invalid)?;
    if method == "ortho/implications" {
        let input =
            question.text.is_some().then(|| question.input(Role::Goal, &settings)).transpose().map_err(invalid)?;
        let Some(Input::Text(document)) = input else { return Err(invalid("give `text`")) };
        return surveys::implications(&document, question.certificates, &settings.limits);
    }
    settings.limits.seeks_proofs = method != "ortho/countermodel";
    settings.limits.purpose = match (question.proof, question.certificates || question.lean) {
        (true, _) => Purpose::Showing,
        (false, true) => Purpose::Reading,
        (false, false) => Purpose::Verdict,
    };
    let role = if method == "ortho/normalize" { Role::Term } else { Role::Goal };
    let results = match question.input(role, &settings).map_err(invalid)? {
        input if role == Role::Goal => question.prove(input, &settings)?,
        Input::Graph(problem) => vec![question.normalize(*problem, &settings)?],
        Input::Text(document) => {
            let terms = document.statements.iter().filter(|statement| statement.role == Role::Term);
            terms
                .map(|statement| question.normalize(document.problem(statement), &settings))
                .collect::<Result<_, _>>()?
        }
    };
    Ok(json!({ "results": results }))
}
