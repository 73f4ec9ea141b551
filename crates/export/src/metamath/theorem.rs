//! Proves a theorem of a database from what stands before it, and writes the proof.

use super::interface::LAWS;
use super::short::{self, Citable};
use super::source::verify_theorem;
use super::tree::{Citation, Commutation, ProofNode, Tree};
use super::{Assertion, Citations, Database};
use crate::elaboration::exported;
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::{Cited, Derivation, Elaborator, Loaded, Stated, rebuilt};
use ortho_logic::{Arena, Clause, Node, Problem, Theory};
use ortho_portfolio::{Answer, Limits, Unknown, Verdict, solve};
use ortho_support::meter::Meter;

/// The work for each guess at which further axiom a theorem needs.
const GUESS: u64 = 300_000_000;
/// The work for a theory without further axioms, which is the likelier answer.
const PLAIN_GUESS: u64 = 10 * GUESS;

impl Database {
    /// The clause in `target`, without the operations that the first `end` assertions define.
    pub(super) fn unfolded(&self, stated: &Stated, end: usize, target: &mut Arena) -> Clause {
        let mut roots = stated.copied(&self.arena, target);
        let definitions: HashMap<_, _> =
            self.definitions(end).map(|(name, definition)| (name, &definition.stated)).collect();
        // Each pass removes the newest definitions, since they rest on older ones.
        for _ in 0..=definitions.len() {
            let images = rebuilt(target, roots.terms(), |target, term, arguments| {
                let definition =
                    definitions.get(target.name_of(term)).filter(|_| matches!(target.node(term), Node::Op(..)))?;
                let (head, body) = definition.copied(&self.arena, target).claims[0].inequalities()[0];
                let values = Vec::from_iter(target.arguments(head).iter().copied().zip(arguments.to_vec()));
                Some(target.substituted(body, &values))
            });
            if images.iter().all(|(term, image)| term == image) {
                break;
            }
            roots = roots.map(&|term| images[&term]);
        }
        Clause::new(&roots.name, roots.hypotheses, roots.claims.remove(0))
    }

    /// The theories to try, weakest first, each with further axioms of the database. The last has all the axioms.
    fn ladder(&self, theorem: &Assertion) -> Vec<(Theory, Vec<&Assertion>)> {
        let available: Vec<_> = self.axioms(theorem.position).filter(|axiom| !axiom.is_basic()).collect();
        let [has_oml, has_mol] = LAWS.map(|(_, label)| self.law(label, theorem.position).is_some());
        let strongest = [(has_mol, Theory::Mol), (has_oml, Theory::Oml)].into_iter().find(|pair| pair.0);
        let strongest = strongest.map_or(Theory::Ol, |pair| pair.1);
        let further: Vec<_> = available.iter().copied().filter(|axiom| !axiom.is_law_of(strongest)).collect();
        let mut ladder = vec![(Theory::Ol, Vec::new())];
        ladder.extend(available.iter().filter(|axiom| axiom.states("ax-wom")).map(|&axiom| (Theory::Ol, vec![axiom])));
        ladder.extend(
            [Theory::Oml, Theory::Mol]
                .into_iter()
                .filter(|&theory| strongest.includes(theory))
                .map(|theory| (theory, Vec::new())),
        );
        ladder.extend(further.iter().rev().map(|&axiom| (strongest, vec![axiom])));
        ladder.push((strongest, further));
        ladder
            .dedup_by_key(|(theory, axioms)| (*theory, axioms.iter().map(|axiom| axiom.position).collect::<Vec<_>>()));
        ladder
    }

    /// The verdict under the fewest axioms that prove it, or else under all that precede it. It is `Proved` only
    /// with a compressed proof, in lines that start with `indent`, that has been verified in this database.
    pub fn prove(&self, theorem: &Assertion, limits: &Limits, indent: &str) -> (Answer, Option<String>) {
        let (ladder, meter, start) = (self.ladder(theorem), limits.meter(), (limits.clock)());
        let time_left = || meter.time_left().unwrap_or(limits.timeout);
        let attempt = |(theory, axioms): &(Theory, Vec<&Assertion>), work: u64| {
            let mut arena = Arena::default();
            let mut unfolded = |assertion: &Assertion| self.unfolded(&assertion.stated, theorem.position, &mut arena);
            let (goal, axioms): (_, Vec<_>) = (unfolded(theorem), axioms.iter().copied().map(unfolded).collect());
            let limits = Limits { work, shrinks: work == limits.work, timeout: time_left(), ..limits.clone() };
            solve(Problem::extract(*theory, &arena, &axioms, &goal).into(), false, &Vec::new, &limits)
        };
        // Other axioms may give a proof that can be written; if none do, the first failure says most.
        let mut unwritten = None;
        let mut written = |answer: &Answer| {
            let Verdict::Proved(lemma) = &answer.verdict else { return None };
            let proof = self.verified(theorem, &lemma.certificate, &meter, indent);
            proof
                .map_err(|cause| {
                    _ = unwritten
                        .get_or_insert(Answer { verdict: Verdict::Unknown(Unknown::because(cause)), ..answer.clone() })
                })
                .ok()
        };
        let guessed = ladder[..ladder.len() - 1].iter().find_map(|rung| {
            let answer = attempt(rung, if rung.1.is_empty() { PLAIN_GUESS } else { GUESS });
            written(&answer).map(|proof| (answer, Some(proof)))
        });
        let (answer, proof) = guessed.unwrap_or_else(|| {
            let answer = attempt(&ladder[ladder.len() - 1], limits.work);
            let proof = written(&answer);
            (answer, proof)
        });
        let mut answer = unwritten.filter(|_| proof.is_none()).unwrap_or(answer);
        if let (Verdict::Refuted(_), Some((label, position))) = (&answer.verdict, &self.ambiguity)
            && *position <= theorem.position
        {
            answer.verdict = Verdict::Unknown(Unknown::because(format!(
                "it fails in one reading of the terms, but there may be others, since `{label}` ends in a variable"
            )));
        }
        (Answer { elapsed: (limits.clock)() - start, ..answer }, proof)
    }

    /// The shortest compressed proof that the verifier accepts in the theorem's place. That is where `$d` is enforced.
    fn verified(
        &self,
        theorem: &Assertion,
        certificate: &Certificate,
        meter: &Meter,
        indent: &str,
    ) -> Result<String, String> {
        let (problem, loaded) = Loaded::problem(certificate);
        let is_admitted = |axiom: &Assertion| {
            axiom.is_basic()
                || axiom.is_law_of(problem.theory)
                || problem.axioms.iter().any(|used| used.name == axiom.stated.name)
        };
        let assertions = self.resting_on(theorem.position, is_admitted);
        let ground = Citable { assertions, theory: problem.theory, has_axioms: !problem.axioms.is_empty() };
        let mut context = Citations::new(Elaborator::new(problem.theory, problem.arena), self, theorem.position);
        for (index, axiom) in
            problem.axioms.iter().enumerate().filter_map(|(index, axiom)| Some((index, self.find(&axiom.name)?)))
        {
            let stated = context.copy(self, &axiom.stated);
            context.provide(Cited::Axiom(index), stated, Citation::Assertion(axiom.position));
        }
        let goal = context.copy(self, &theorem.stated);
        let derivation = context.elaborate(certificate, &loaded, &goal, &mut meter.clone());
        let mut tree = Tree::new(self, theorem.position, &context.elaborator.arena, &context.citations);
        let restated = derivation.and_then(|derivation| restate(&mut tree, theorem, &goal, &derivation));
        let found = short::search((self, theorem), &ground, (&mut tree, restated.clone().ok()), meter);
        let mut roots: Vec<_> = found.into_iter().chain(restated.clone()).collect();
        roots.sort_by_key(|&root| tree.length(root));
        let (mut cause, mandatory) =
            (restated.err(), Vec::from_iter(theorem.mandatory.iter().map(|hypothesis| hypothesis.0.clone())));
        for root in roots {
            let (proof, mut files) = (tree.compressed(root, &mandatory, indent), self.files.clone());
            files[theorem.place.file].replace_proof(theorem.place.proof.ok_or("it is an axiom")?, &proof);
            match verify_theorem(&files, &theorem.stated.name) {
                Ok(()) => return Ok(proof),
                Err(fault) => cause = Some(format!("the proof that was found does not verify: {fault}")),
            }
        }
        Err(cause.unwrap_or_default())
    }
}

impl Citations {
    /// The proof of `goal` from a certificate, whose lemmas can then be cited.
    fn elaborate(
        &mut self,
        certificate: &Certificate,
        loaded: &Loaded,
        goal: &Stated,
        meter: &mut Meter,
    ) -> Result<Derivation, String> {
        super::export::ensure_no_logic(certificate)?;
        let mut proofs: Vec<_> = Loaded::proofs(certificate).collect();
        let (_, last) = proofs.pop().ok_or("it is no proof")?;
        for (index, (clause, steps)) in proofs.into_iter().enumerate() {
            let stated = Stated::plain(&self.elaborator.arena, &loaded.clause(clause));
            let derivation = exported(self.elaborator.derive(loaded, &stated, steps, meter))?;
            let citation = Citation::Inline(stated.variables.clone(), derivation);
            self.provide(Cited::Lemma(index), stated, citation);
        }
        exported(self.elaborator.derive(loaded, goal, last, meter))
    }
}

/// The derivation, inference by inference. `goal` is the theorem in the derivation's arena.
fn restate(tree: &mut Tree, theorem: &Assertion, goal: &Stated, derivation: &Derivation) -> Result<ProofNode, String> {
    let (values, given) = tree.mandatory(theorem);
    let equation = |(index, step)| tree.converted(theorem, index, &values, step, Commutation::Equation);
    let hypotheses = given.into_iter().enumerate().map(equation).collect::<Result<Vec<_>, _>>()?;
    let mut syntax = goal.variables.iter().copied().zip(values.iter().copied()).collect();
    let root = tree.derive(derivation, 0, &mut syntax, &hypotheses)?;
    tree.converted(theorem, hypotheses.len(), &values, root, Commutation::Written)
}
