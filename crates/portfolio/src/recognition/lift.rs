//! A proof by the rules of order, as steps over the ledger's own symbols.
//!
//! The proof is taken apart into the small inferences that a proof assistant is given. Each is an
//! instance of a Horn rule, which is derived once from the theory's equations. So the checker needs
//! no rule for recognition, and a proof asks only for the laws that it uses.

use super::Bridge;
use super::bridge::up_all;
use hashbrown::HashMap;
use ortho_evidence::clauses::{ClauseId, Ledger, Premise};
use ortho_evidence::{Cited, Elaborator, Inference, Lemma, Loaded, Primitive, Rule, Stated, cuts};
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use ortho_support::meter::{Meter, Stop};

/// The work of one inference, from its elaboration to its premise.
const INFERENCE_WORK: usize = 2000;
const PAIR: [Term; 2] = [Term::ZERO; 2];

/// What justifies an inference.
enum Basis {
    /// The checker knows it already.
    Nothing,
    Transitivity,
    Congruence(Node),
    /// Hypotheses and a claim over `a`, `b` and `c`.
    Law(Vec<Formula>, Formula),
}

fn basis(primitive: Primitive, arena: &mut Arena, [a, b, c]: [Term; 3]) -> Basis {
    use Formula::{Eq, Le};
    use Primitive::*;
    let law = |hypotheses: &[Formula], claim| Basis::Law(hypotheses.to_vec(), claim);
    let (not_a, not_b, join, meet) = (arena.not(a), arena.not(b), arena.join(a, b), arena.meet(a, b));
    match primitive {
        EqualReflexive | EqualSymmetric => Basis::Nothing,
        EqualTransitive => Basis::Transitivity,
        NotCongruence => Basis::Congruence(Node::Not(Term::ZERO)),
        JoinCongruence => Basis::Congruence(Node::Join(PAIR)),
        MeetCongruence => Basis::Congruence(Node::Meet(PAIR)),
        ProductCongruence => Basis::Congruence(Node::Product(PAIR)),
        ResiduumCongruence => Basis::Congruence(Node::Residuum(PAIR)),
        JoinCommutative => law(&[], Eq(join, arena.join(b, a))),
        MeetCommutative => law(&[], Eq(meet, arena.meet(b, a))),
        Involution => law(&[], Eq(a, arena.not(not_a))),
        NotJoin => law(&[], Eq(arena.meet(not_a, not_b), arena.not(join))),
        NotMeet => law(&[], Eq(arena.join(not_a, not_b), arena.not(meet))),
        NotOne => law(&[], Eq(Term::ZERO, arena.not(Term::ONE))),
        ExcludedMiddle => law(&[], Eq(Term::ONE, arena.join(a, not_a))),
        NonContradiction => law(&[], Eq(Term::ZERO, arena.meet(a, not_a))),
        Antisymmetry => law(&[Le(a, b), Le(b, a)], Eq(a, b)),
        Weakening => law(&[Eq(a, b)], Le(a, b)),
        BelowReflexive => law(&[], Le(a, a)),
        BelowTransitive => law(&[Le(a, b), Le(b, c)], Le(a, c)),
        EqualBelow => law(&[Eq(a, b), Le(b, c)], Le(a, c)),
        BelowEqual => law(&[Le(a, b), Eq(b, c)], Le(a, c)),
        JoinLeft => law(&[], Le(a, join)),
        JoinRight => law(&[], Le(a, arena.join(b, a))),
        JoinLeast => law(&[Le(a, b), Le(c, b)], Le(arena.join(a, c), b)),
        MeetLeft => law(&[], Le(meet, a)),
        MeetRight => law(&[], Le(meet, b)),
        MeetGreatest => law(&[Le(a, b), Le(a, c)], Le(a, arena.meet(b, c))),
        ZeroLeast => law(&[], Le(Term::ZERO, a)),
        OneGreatest => law(&[], Le(a, Term::ONE)),
        Contraposition => law(&[Le(a, b)], Le(not_b, not_a)),
    }
}

/// The hypotheses and the claim of a rule, over these variables.
pub fn statement(primitive: Primitive, arena: &mut Arena, [a, b, c, d]: [Term; 4]) -> (Vec<Formula>, Formula) {
    use Formula::Eq;
    match basis(primitive, arena, [a, b, c]) {
        Basis::Nothing if primitive == Primitive::EqualReflexive => (Vec::new(), Eq(a, a)),
        Basis::Nothing => (vec![Eq(a, b)], Eq(b, a)),
        Basis::Transitivity => (vec![Eq(a, b), Eq(b, c)], Eq(a, c)),
        Basis::Congruence(Node::Not(_)) => (vec![Eq(a, b)], Eq(arena.not(a), arena.not(b))),
        Basis::Congruence(node) => {
            (vec![Eq(a, b), Eq(c, d)], Eq(arena.rebuild(node, &[a, c]), arena.rebuild(node, &[b, d])))
        }
        Basis::Law(hypotheses, claim) => (hypotheses, claim),
    }
}

/// The rewrites that make two applications of one operation equal, from the sides of each premise.
fn congruence(ledger: &mut Ledger, operation: Node, sides: &[Term]) -> Vec<Premise> {
    let mut arguments: Vec<_> = sides.iter().copied().step_by(2).collect();
    let start = ledger.arena().rebuild(operation, &arguments);
    let mut known = ledger.equation(start, start);
    let rewrite = |(place, pair): (usize, &[Term])| {
        arguments[place] = pair[1];
        let next = ledger.arena().rebuild(operation, &arguments);
        let (by, to) = (ledger.equation(pair[0], pair[1]), ledger.equation(start, next));
        Premise::Rewrite(by, std::mem::replace(&mut known, to), to)
    };
    sides.chunks(2).enumerate().map(rewrite).collect()
}

/// One certificate on its way up.
struct Lifter<'a> {
    bridge: &'a mut Bridge,
    ledger: &'a mut Ledger,
    elaborator: Elaborator,
    images: HashMap<Term, Term>,
    /// The step for each claim of an axiom or a lemma, and for each rule with its variables.
    cited: HashMap<Cited, Vec<ClauseId>>,
    rules: HashMap<Rule, (ClauseId, Vec<Term>)>,
}

impl Lifter<'_> {
    fn up(&mut self, terms: &[Term]) -> Option<Vec<Term>> {
        let new: Vec<_> = terms.iter().copied().filter(|term| !self.images.contains_key(term)).collect();
        up_all(self.bridge.roles(), &self.elaborator.arena, &new, self.ledger.arena(), &mut self.images)?;
        Some(terms.iter().map(|term| self.images[term]).collect())
    }

    /// The operation of a node of the theory, as the ledger has it.
    fn operation(&mut self, node: Node, arity: usize) -> Option<Node> {
        let any = self.elaborator.arena.var("x");
        let sample = self.elaborator.arena.rebuild(node, &vec![any; arity]);
        self.up(&[sample]).map(|image| self.ledger.problem.arena.node(image[0]))
    }

    fn premises(
        &mut self,
        Inference { rule, terms, .. }: &Inference,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Premise>>, Stop> {
        let Some(values) = self.up(terms) else { return Ok(None) };
        if !self.rules.contains_key(rule) {
            let variables = [0, 1, 2].map(|place| self.ledger.variable(place));
            let (basis, variables) = match rule {
                Rule::Hypothesis(_) => (Basis::Nothing, Vec::new()),
                Rule::Primitive(primitive) => (basis(*primitive, self.ledger.arena(), variables), variables.to_vec()),
                Rule::Congruence(symbol) => (Basis::Congruence(Node::named(*symbol)), Vec::new()),
                Rule::Linear(_) => return Ok(None),
                Rule::Instance(cited, part) => {
                    let stated = self.elaborator.clauses[cited].copied(&self.elaborator.arena, self.ledger.arena());
                    if let Some(steps) = self.cited.get(cited) {
                        self.rules.insert(rule.clone(), (steps[*part], stated.variables.clone()));
                    }
                    (Basis::Law(stated.hypotheses, stated.claims[*part].clone()), stated.variables)
                }
            };
            match basis {
                Basis::Nothing => return Ok(Some(Vec::new())),
                Basis::Transitivity => {
                    let [first, second, both] =
                        [[0, 1], [1, 2], [0, 2]].map(|[a, b]| self.ledger.equation(values[a], values[b]));
                    return Ok(Some(vec![Premise::Rewrite(second, first, both)]));
                }
                Basis::Congruence(node) => {
                    return Ok(self
                        .operation(node, terms.len() / 2)
                        .map(|operation| congruence(self.ledger, operation, &values)));
                }
                Basis::Law(..) if self.rules.contains_key(rule) => {}
                Basis::Law(hypotheses, claim) => {
                    let Some(step) = self.bridge.rule(self.ledger, &Clause::new("order", hypotheses, claim), meter)?
                    else {
                        return Ok(None);
                    };
                    self.rules.insert(rule.clone(), (step, variables));
                }
            }
        }
        let (step, variables) = &self.rules[rule];
        Ok(Some(vec![Premise::Instance(*step, variables.iter().copied().zip(values).collect())]))
    }

    /// A step for each claim of a clause of the certificate.
    fn steps(
        &mut self,
        loaded: &Loaded,
        stated: &Stated,
        steps: &[ortho_check::format::Step],
        meter: &mut Meter,
    ) -> Result<Option<Vec<ClauseId>>, Stop> {
        meter.spend(INFERENCE_WORK * steps.len())?;
        let (loaded, steps) = cuts::unmarked(&mut self.elaborator.arena, loaded, steps, self.bridge.lacks().bounds);
        let Some(derivation) = self.elaborator.derive(&loaded, stated, &steps, meter)? else { return Ok(None) };
        let mut lifted = Vec::new();
        for (claim, conclusion) in stated.claims.iter().zip(&derivation.conclusions) {
            let mut premises = Vec::new();
            for (_, inference) in derivation.needed(&[*conclusion]) {
                meter.spend(INFERENCE_WORK).and(meter.fits(self.ledger.bytes() + 1000 * premises.len()))?;
                let Some(needed) = self.premises(inference, meter)? else { return Ok(None) };
                premises.extend(needed);
            }
            let clause = Clause::new("", stated.hypotheses.clone(), claim.clone());
            let Some(clause) = self.bridge.up_from(&mut self.elaborator.arena, &clause, self.ledger.arena()) else {
                return Ok(None);
            };
            let literals = self.ledger.disjunction(&clause);
            lifted.push(self.ledger.derive(literals, premises));
        }
        Ok(Some(lifted))
    }
}

impl Bridge {
    /// The step for a lemma whose claim is one relation, given the step for each of its axioms.
    /// There is none if its proof uses an operation that has no role.
    pub fn lift(
        &mut self,
        ledger: &mut Ledger,
        lemma: &Lemma,
        axioms: &[ClauseId],
        meter: &mut Meter,
    ) -> Result<Option<ClauseId>, Stop> {
        let (problem, loaded) = Loaded::problem(&lemma.certificate);
        let mut elaborator = Elaborator::with_laws(problem.theory, problem.arena);
        let stated = problem
            .axioms
            .iter()
            .enumerate()
            .map(|(index, axiom)| (Cited::Axiom(index), Stated::plain(&elaborator.arena, axiom)));
        elaborator.clauses.extend(stated);
        let cited = axioms.iter().enumerate().map(|(index, &step)| (Cited::Axiom(index), vec![step])).collect();
        let (mut lifter, mut last) =
            (Lifter { bridge: self, ledger, elaborator, images: HashMap::new(), cited, rules: HashMap::new() }, None);
        for (index, (clause, steps)) in Loaded::proofs(&lemma.certificate).enumerate() {
            let stated = Stated::plain(&lifter.elaborator.arena, &loaded.clause(clause));
            let Some(lifted) = lifter.steps(&loaded, &stated, steps, meter)? else { return Ok(None) };
            last = lifted.first().copied();
            lifter.cited.insert(Cited::Lemma(index), lifted);
            lifter.elaborator.clauses.insert(Cited::Lemma(index), stated);
        }
        Ok(last)
    }
}
