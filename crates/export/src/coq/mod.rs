//! Certificates as theorems that Coq's kernel checks.

mod clauses;
mod described;
mod linear;
mod logic;
mod model;
mod proof;
mod relative;
mod text;

use hashbrown::HashMap;
use ortho_check::format::{Certificate, Evidence, Rule};
use ortho_evidence::{Loaded, Stated};
use ortho_logic::{Arena, Clause, Formula, Problem};
use ortho_support::meter::Meter;
use std::collections::BTreeSet;
use text::{Symbol, Text};

/// A statement with quantifiers, or with a proof by clauses, cannot name its shared subterms, so its size is limited.
const TREE_LIMIT: u64 = 1 << 20;

/// One self-contained file.
#[derive(Default)]
pub struct File {
    body: String,
    /// The definitions of each countermodel, and the number of their module.
    models: HashMap<String, usize>,
    uses: HashMap<String, usize>,
    has_clauses: bool,
    /// What the countermodels need beside `Models.v`.
    libraries: BTreeSet<&'static str>,
    needs_integers: bool,
    has_arithmetic: bool,
}

/// What a certificate is about, as Coq will state it.
struct Subject {
    problem: Problem,
    loaded: Loaded,
    axioms: Vec<Stated>,
    goal: Stated,
    /// With their arities. The fresh ones of a proof by clauses are not among them.
    operations: Vec<(String, usize)>,
    predicates: Vec<(String, usize)>,
    has_clauses: bool,
    /// Its logic is that of [`relative`], for the tactic.
    is_relative: bool,
}

fn state(arena: &mut Arena, clause: &Clause, abbreviates: bool) -> Result<Stated, String> {
    let stated = if abbreviates { Stated::new(arena, clause) } else { Stated::plain(arena, clause) };
    let is_small = stated.tree_size(arena) <= TREE_LIMIT.max(16 * arena.len() as u64);
    let name = || ortho_check::escaped(&clause.name);
    is_small
        .then_some(stated)
        .ok_or_else(|| format!("`{}` has more than {TREE_LIMIT} nodes when its terms are written out", name()))
}

/// A name in Coq has one type, though a certificate may give a predicate several arities.
fn ensure_one_arity(certificate: &Certificate, problem: &Problem, loaded: &Loaded) -> Result<(), String> {
    let lemmas: Vec<_> = Loaded::proofs(certificate).map(|proof| loaded.clause(proof.0)).collect();
    let atoms: Vec<_> = match &certificate.evidence {
        Evidence::Clauses { atoms, .. } => atoms.iter().map(|atom| loaded.formula(atom)).collect(),
        _ => Vec::new(),
    };
    let mut arities = HashMap::new();
    for atom in problem.clauses().chain(&lemmas).flat_map(Clause::formulas).chain(&atoms).flat_map(Formula::atoms) {
        if let Formula::Holds(name, arguments) = atom
            && *arities.entry(name).or_insert(arguments.len()) != arguments.len()
        {
            return Err(format!("the predicate `{}` has two arities; rename one", ortho_check::escaped(name)));
        }
    }
    Ok(())
}

fn uses_arithmetic(certificate: &Certificate) -> bool {
    Loaded::proofs(certificate).flat_map(|proof| proof.1).any(|step| matches!(step.2, Rule::Linear(_)))
}

/// What the certificate rests on that the library lacks.
fn objection(certificate: &Certificate, problem: &Problem) -> Option<&'static str> {
    Some(match certificate.evidence {
        _ if problem.theory.is_hilbert() => {
            "the theory `hilbert` is about Hilbert spaces, which Coq's library lacks; `ortho check` verifies its \
             certificate, and what holds in `oml` can be exported from there"
        }
        Evidence::Subspaces { .. } => {
            "its countermodel consists of subspaces of Q^n, and Coq's library has no linear algebra; `ortho check` \
             verifies its certificate"
        }
        _ => return None,
    })
}

impl Subject {
    fn new(certificate: &Certificate, is_relative: bool) -> Result<Self, String> {
        let (mut problem, loaded) = Loaded::problem(certificate);
        if let Some(objection) = objection(certificate, &problem) {
            return Err(format!("the Coq export cannot express it: {objection}"));
        }
        ensure_one_arity(certificate, &problem, &loaded)?;
        let has_clauses = matches!(certificate.evidence, Evidence::Clauses { .. });
        let operations = if has_clauses { problem.with_goal(&problem.goal).operations() } else { problem.operations() };
        let Problem { arena, axioms, goal, .. } = &mut problem;
        let mut state = |clause| state(arena, clause, !is_relative && !has_clauses);
        let (axioms, goal) = (axioms.iter().map(&mut state).collect::<Result<_, _>>()?, state(goal)?);
        Ok(Self {
            predicates: problem.predicates(),
            problem,
            loaded,
            axioms,
            goal,
            operations,
            has_clauses,
            is_relative,
        })
    }

    /// The operations, and then the predicates.
    fn symbols(&self) -> Vec<Symbol> {
        let text = Text::new(&self.problem.arena);
        let operations = self.operations.iter().map(|(name, arity)| text.operation(name, *arity));
        operations.chain(self.predicates.iter().map(|(name, arity)| text.predicate(name, *arity))).collect()
    }

    /// The statement for all structures of the theory. If `is_staged`, an axiom binds each variable
    /// as late as it can, which lets a computation stop early.
    fn statement(&self, is_staged: bool) -> String {
        let text = Text::new(&self.problem.arena);
        let axioms = self.axioms.iter().map(|axiom| format!("  ({}) ->\n", text.clause(axiom, is_staged)));
        let symbols = self.symbols().into_iter().map(|Symbol { binder, proper, .. }| match proper {
            Some(proper) => format!("  forall {binder}, {proper} ->\n"),
            None => format!("  forall {binder},\n"),
        });
        let assumed: String = symbols.chain(axioms).collect();
        format!("forall {},\n{assumed}  {}", text.structure(self.problem.theory), text.clause(&self.goal, false))
    }
}

impl File {
    /// Adds the theorem of an accepted certificate.
    pub fn add(&mut self, certificate: &Certificate, meter: &mut Meter) -> Result<(), String> {
        let (subject, is_proof) = (
            Subject::new(certificate, false)?,
            matches!(certificate.evidence, Evidence::Proof { .. } | Evidence::Clauses { .. }),
        );
        let mut name =
            format!("{}_{}", if is_proof { "holds" } else { "fails" }, text::mangled(&certificate.statement.name));
        let uses = *self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        name.extend((uses > 1).then(|| format!("''{uses}")));
        let statement = subject.statement(!is_proof);
        if is_proof {
            let proof = proof::of(&subject, certificate, meter)?;
            let principles: String = proof.principles().map(|(_, kind)| format!("{kind} -> ")).collect();
            self.body += &format!("\nTheorem {name} : {principles}{statement}.\nProof. exact ({}). Qed.\n", proof.term);
            self.has_clauses |= subject.has_clauses;
            self.has_arithmetic |= uses_arithmetic(certificate);
            return Ok(());
        }
        let model = model::Model::new(&subject, &certificate.evidence)?;
        self.libraries.insert(model.library);
        self.needs_integers |= model.needs_integers;
        let count = self.models.len();
        let number = *self.models.entry(model.definitions.clone()).or_insert(count + 1);
        if number > count {
            self.body += &format!("\nModule Model{number}.\n{}End Model{number}.\n", model.definitions);
        }
        let script = model.script.replace('@', &format!("Model{number}."));
        self.body += &format!("\nTheorem {name} : ~ {statement}.\nProof.\n{script}Qed.\n");
        Ok(())
    }

    pub fn finish(self) -> String {
        let models = if self.models.is_empty() { "" } else { include_str!("Models.v") };
        let logic = concat!(include_str!("Logic.v"), "\n");
        // Its first line requires what stands above it here.
        let logic = logic.split_once('\n').filter(|_| self.has_clauses).map_or("", |lines| lines.1);
        // These come first, so that they hide none of our names.
        let integers = if self.needs_integers || self.has_arithmetic {
            "Require Import ZArith Lia.\nUnset Lia Cache.\n"
        } else {
            ""
        };
        let libraries: String = self.libraries.into_iter().collect();
        let arithmetic = if self.has_arithmetic { linear::library() } else { String::new() };
        format!("{integers}{}\n{arithmetic}{logic}{models}{libraries}{}", include_str!("Structures.v"), self.body)
    }
}

/// The proof term alone, over the installed library, in the logic of [`relative`]. The tactic tells its
/// arguments by their names. Those of a Horn clause are the structure, each `op` by name with its `Proper`
/// proof, the axioms, the variables by name, and the hypotheses.
pub fn proof_term(certificate: &Certificate, meter: &mut Meter) -> Result<String, String> {
    Ok(relative::qualified(&proof::of(&Subject::new(certificate, true)?, certificate, meter)?.term))
}
