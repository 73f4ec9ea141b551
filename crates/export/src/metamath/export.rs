//! Certificates as a file of theorems that extends `ql.mm` and adds no axiom.

use super::Citations;
use super::interface::{INTERFACE, model};
use super::tree::{Citation, Tree, wrapped};
use crate::elaboration::exported;
use crate::spelling::escaped;
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{Certificate, Evidence, Rule, Source, Step};
use ortho_evidence::{Cited, Elaborator, Lemma, Loaded, Stated};
use ortho_logic::{Arena, Clause, Formula, Law, Problem, Term, Theory};
use ortho_portfolio::{Limits, Verdict, solve};
use ortho_support::meter::Meter;
use std::sync::Arc;

#[derive(Default)]
pub struct Export {
    body: String,
    labels: HashSet<String>,
    /// The text of each lemma written so far, with `@` for its label, and that label.
    lemmas: HashMap<String, String>,
    /// The distributive law, from `ax-wdol`.
    distributive: Option<Arc<Lemma>>,
}

fn cited(certificate: &Certificate) -> impl Iterator<Item = &Source> {
    let steps = Loaded::proofs(certificate).flat_map(|proof| proof.1);
    steps.filter_map(|step| if let Rule::Instance(instance) = &step.2 { Some(&instance.0) } else { None })
}

/// Whether a step uses the distributive law, by name or through propagation.
fn distributes(certificate: &Certificate) -> bool {
    cited(certificate).any(|source| *source == Source::Law(Law::Distributive.name()))
        || Loaded::proofs(certificate).flat_map(|proof| proof.1).any(|step| step.2 == Rule::Propagation)
}

pub fn ensure_no_logic(certificate: &Certificate) -> Result<(), String> {
    let cause = "its certificate is of format 2, and the database has no first-order logic; Coq can express it";
    let has_logic = matches!(certificate.evidence, Evidence::Clauses { .. } | Evidence::Structure { .. });
    if has_logic { Err(format!("ql.mm cannot express it: {cause}")) } else { Ok(()) }
}

impl Export {
    /// Adds the theorem of an accepted certificate, or says why `ql.mm` cannot express it.
    pub fn add(&mut self, certificate: &Certificate, meter: &mut Meter) -> Result<(), String> {
        self.theorem(certificate, false, meter).map(drop)
    }

    pub fn finish(self) -> String {
        format!("$[ ql.mm $]\n{}", self.body)
    }

    /// Returns its label.
    fn theorem(&mut self, certificate: &Certificate, is_lemma: bool, meter: &mut Meter) -> Result<String, String> {
        ensure_no_logic(certificate)?;
        let (problem, loaded) = Loaded::problem(certificate);
        let proofs: Vec<_> = Loaded::proofs(certificate).collect();
        if let Some(objection) = objection(&problem, proofs.is_empty()) {
            return Err(format!("ql.mm cannot express it: {objection}"));
        }
        let mut context =
            Citations::new(Elaborator::new(problem.theory, problem.arena), &INTERFACE, INTERFACE.assertions.len());
        for (index, axiom) in problem.axioms.iter().enumerate() {
            if cited(certificate).any(|source| *source == Source::Axiom(index as u32)) {
                let missing = format!("the proof uses the axiom `{}`, which is none of the database's", axiom.name);
                let (stated, citation) =
                    counterpart(&mut context, axiom).ok_or(format!("ql.mm cannot express it: {missing}"))?;
                context.provide(Cited::Axiom(index), stated, citation);
            }
        }
        if distributes(certificate) {
            let lemma = self.distributivity()?;
            let name = self.theorem(&lemma.certificate, true, meter)?;
            let clause = Law::Distributive.clause(&mut context.elaborator.arena);
            let stated = Stated::plain(&context.elaborator.arena, &clause);
            let citation = Citation::Labels(vec![(name, (0..stated.variables.len()).collect())]);
            context.provide(Cited::Law(clause.name), stated, citation);
        }
        let mut label = String::new();
        for (index, (clause, steps)) in proofs.iter().enumerate() {
            // Proofs use no other hypotheses, and the theorem is stronger without them.
            let mut clause = loaded.clause(clause);
            let conjuncts = clause.hypotheses.iter().flat_map(Formula::conjuncts);
            clause.hypotheses = conjuncts.filter(|formula| formula.is_positive()).cloned().collect();
            let stated = Stated::new(&mut context.elaborator.arena, &clause);
            let is_lemma = is_lemma || index + 1 < proofs.len();
            let (stated, citation) = self.block(&mut context, &loaded, (stated, steps), is_lemma, meter)?;
            label.clone_from(&stated.name);
            context.provide(Cited::Lemma(index), stated, citation);
        }
        Ok(label)
    }

    /// `ql.mm` has no distributive law, but its weak one and the orthomodular law give it.
    fn distributivity(&mut self) -> Result<Arc<Lemma>, String> {
        if self.distributive.is_none() {
            let mut arena = Arena::default();
            let axioms = vec![INTERFACE.unfolded(&model("ax-wdol").stated, INTERFACE.assertions.len(), &mut arena)];
            let goal = Law::Distributive.clause(&mut arena);
            let problem = Problem { theory: Theory::Oml, arena, axioms, goal };
            let answer = solve(problem.into(), false, &Vec::new, &Limits::default());
            self.distributive = if let Verdict::Proved(lemma) = answer.verdict { Some(lemma) } else { None };
        }
        self.distributive.clone().ok_or("the distributive law could not be derived in time".into())
    }

    /// The database's variable and `$f` label for each of the clause's, in the database's order.
    /// The third part says that they must be declared.
    fn variables(&self, arena: &Arena, stated: &Stated) -> Vec<(Term, (String, String), bool)> {
        let floats = &INTERFACE.floats;
        let declared = |variable: Term| floats.iter().position(|float| float.0 == arena.name_of(variable));
        let taken: HashSet<_> = stated.variables.iter().filter_map(|&variable| declared(variable)).collect();
        let mut spare = (0..).filter(|place| !taken.contains(place));
        let mut places: Vec<_> = stated
            .variables
            .iter()
            .map(|&variable| (declared(variable).or_else(|| spare.next()).unwrap_or(0), variable))
            .collect();
        places.sort();
        let float =
            |place: usize| floats.get(place).cloned().unwrap_or_else(|| (format!("x{place}"), format!("@.x{place}")));
        places.into_iter().map(|(place, variable)| (variable, float(place), place >= floats.len())).collect()
    }

    /// Writes a clause with its proof. Returns it under its label, with its variables in citation order.
    fn block(
        &mut self,
        context: &mut Citations,
        loaded: &Loaded,
        (stated, steps): (Stated, &[Step]),
        is_lemma: bool,
        meter: &mut Meter,
    ) -> Result<(Stated, Citation), String> {
        let derivation = exported(context.elaborator.derive(loaded, &stated, steps, meter))?;
        let arena = &context.elaborator.arena;
        let variables = self.variables(arena, &stated);
        let names: HashMap<_, _> = variables.iter().map(|(variable, float, _)| (*variable, float.0.clone())).collect();
        let relation = |formula: &Formula| {
            let [a, b] = [0, 1]
                .map(|side| INTERFACE.grammar.text(arena, formula.terms()[side], &|variable| names[&variable].clone()));
            format!("|- {a} {} {b}", if matches!(formula, Formula::Le(..)) { "=<" } else { "=" })
        };
        let line = |text: String| format!("    {}\n", wrapped(text.split(' '), "        "));
        let mut text = String::from("\n  ${\n");
        text.extend(
            variables
                .iter()
                .filter(|variable| variable.2)
                .map(|(_, (name, label), _)| line(format!("$v {name} $. {label} $f term {name} $."))),
        );
        let hypotheses: Vec<_> = (1..=stated.hypotheses.len()).map(|number| format!("@.{number}")).collect();
        text.extend(
            hypotheses
                .iter()
                .zip(&stated.hypotheses)
                .map(|(label, formula)| line(format!("{label} $e {} $.", relation(formula)))),
        );
        let suffix =
            |claim: usize| if stated.claims.len() == 1 { String::new() } else { format!(".part{}", claim + 1) };
        let (mut tree, mut places) =
            (Tree::new(&INTERFACE, INTERFACE.assertions.len(), arena, &context.citations), Vec::new());
        let given: Vec<_> = hypotheses.iter().map(|label| tree.cite(label, Vec::new())).collect();
        for (index, claim) in stated.claims.iter().enumerate() {
            let used: HashSet<_> =
                arena.variables(stated.hypotheses.iter().chain([claim]).flat_map(Formula::terms)).into_iter().collect();
            let mandatory_places: Vec<_> =
                (0..variables.len()).filter(|&place| used.contains(&variables[place].0)).collect();
            let floats: Vec<_> =
                mandatory_places.iter().map(|&place| (variables[place].0, &variables[place].1.1)).collect();
            places.push(mandatory_places);
            let mut syntax = floats.iter().map(|&(variable, label)| (variable, tree.cite(label, Vec::new()))).collect();
            let root = tree.derive(&derivation, index, &mut syntax, &given)?;
            let mandatory: Vec<_> = floats.into_iter().map(|float| float.1).chain(&hypotheses).cloned().collect();
            text += &line(format!("@{} $p {} $=", suffix(index), relation(claim)));
            text += &format!("      {} $.\n", tree.compressed(root, &mandatory, "      "));
        }
        text += "  $}\n";
        let label = match self.lemmas.get(&text).filter(|_| is_lemma) {
            Some(label) => label.clone(),
            None => {
                let safe = escaped(&stated.name, "_", |code| format!("-{code:x}"));
                let stem = format!("ortho-{}{safe}", if is_lemma { "lemma-" } else { "" });
                let free = (1..)
                    .map(|number| if number == 1 { stem.clone() } else { format!("{stem}--{number}") })
                    .find(|label| !self.labels.contains(label));
                let label = free.unwrap_or_default();
                self.labels.insert(label.clone());
                self.body += &text.replace('@', &label);
                self.lemmas.insert(text, label.clone());
                label
            }
        };
        let labels = places
            .into_iter()
            .enumerate()
            .map(|(claim, places)| (format!("{label}{}", suffix(claim)), places))
            .collect();
        Ok((
            Stated { name: label, variables: variables.into_iter().map(|variable| variable.0).collect(), ..stated },
            Citation::Labels(labels),
        ))
    }
}

/// The database's axiom that says the same, in the names of `axiom`.
fn counterpart(context: &mut Citations, axiom: &Clause) -> Option<(Stated, Citation)> {
    let wanted = Stated::plain(&context.elaborator.arena, axiom);
    let appearing = |arena: &Arena, stated: &Stated| arena.variables(stated.terms());
    let axioms = INTERFACE.axioms(INTERFACE.assertions.len()).filter(|known| !known.is_basic());
    axioms.filter(|known| known.stated.variables.len() == wanted.variables.len()).find_map(|assertion| {
        let known = context.copy(&INTERFACE, &assertion.stated);
        let arena = &context.elaborator.arena;
        let mut alphabetical = known.variables.clone();
        alphabetical.sort_by_key(|&variable| arena.name_of(variable));
        let pairings =
            [(appearing(arena, &known), appearing(arena, &wanted)), (alphabetical, wanted.variables.clone())];
        pairings.into_iter().find_map(|(theirs, ours)| {
            let renamed = context.renamed(&known, theirs.into_iter().zip(ours).collect());
            context
                .elaborator
                .are_alike([&renamed, &wanted])
                .then_some((renamed, Citation::Assertion(assertion.position)))
        })
    })
}

fn objection(problem: &Problem, is_countermodel: bool) -> Option<String> {
    let theory = problem.theory;
    Some(match problem.operations().first() {
        _ if is_countermodel => "it is a countermodel, and the database speaks only of what is provable".into(),
        _ if theory.is_hilbert() => {
            "the database has no theory of Hilbert space; what holds in `oml` can be exported from there".into()
        }
        _ if theory.is_residuated() => "the database has no product".into(),
        _ if !theory.is_lattice() => format!("the database's axioms include absorption, which `{theory}` lacks"),
        Some((name, _)) => format!("the database has no operation `{name}`"),
        None => return None,
    })
}
