//! Turns the steps of an accepted certificate into inferences that a kernel can check one by one.
//!
//! The checker identifies terms up to commutativity and De Morgan's laws, and takes whole argument
//! lists in a step. Here every step is about representatives, and each identification is proved.

mod classes;
pub mod clauses;
mod inference;
mod joins;
mod terms;

pub use inference::{Cited, Derivation, Inference, Primitive, Rule};

use super::{Loaded, Stated};
use classes::{Classes, Shape};
use hashbrown::HashMap;
use inference::{Inferences, Judgement};
use ortho_check::format::{self, Source, Step};
use ortho_logic::{Arena, Formula, Lit, Term, Theory};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeMap;

/// The work and the bytes of one inference, and the bytes of the steps that one cut becomes.
const INFERENCE_WORK: usize = 200;
const INFERENCE_BYTES: usize = 300;
const CUT_BYTES: usize = 500;

pub struct Elaborator {
    pub arena: Arena,
    /// How the target states each clause that a step may cite. Up to the identification of terms,
    /// it must be the certificate's clause, or have an equation for its inequality.
    pub clauses: HashMap<Cited, Stated>,
    /// The theory has the excluded middle, so a join of a literal and its complement is 1.
    has_clashes: bool,
    classes: Classes,
    /// The rest belongs to the derivation under way.
    inferences: Inferences,
    abbreviations: HashMap<Term, Judgement>,
    conversions: HashMap<Term, Judgement>,
    negations: HashMap<Lit, Judgement>,
    facts: HashMap<[Lit; 2], Judgement>,
}

impl Elaborator {
    pub fn new(theory: Theory, mut arena: Arena) -> Self {
        Self {
            classes: Classes::new(&mut arena),
            arena,
            clauses: HashMap::new(),
            has_clashes: theory.has(ortho_logic::Structure::ExcludedMiddle),
            inferences: Inferences::default(),
            abbreviations: HashMap::new(),
            conversions: HashMap::new(),
            negations: HashMap::new(),
            facts: HashMap::new(),
        }
    }

    /// An elaborator that has the theory's named laws among its clauses.
    pub fn with_laws(theory: Theory, arena: Arena) -> Self {
        let mut elaborator = Self::new(theory, arena);
        for law in theory.laws() {
            let clause = law.clause(&mut elaborator.arena);
            elaborator.clauses.insert(Cited::Law(law.name()), Stated::plain(&elaborator.arena, &clause));
        }
        elaborator
    }

    /// The classes of the two sides, which are the same for inequalities that the checker identifies.
    pub fn literals(&mut self, (low, high): (Term, Term)) -> [Lit; 2] {
        [low, high].map(|side| self.literal(side))
    }

    /// Whether two clauses without abbreviations make the same claims from the same hypotheses.
    pub fn are_alike(&mut self, clauses: [&Stated; 2]) -> bool {
        let mut pairs = |formulas: &[Formula]| -> std::collections::BTreeSet<_> {
            formulas.iter().flat_map(Formula::inequalities).map(|pair| self.literals(pair)).collect()
        };
        let [first, second] = clauses.map(|clause| [pairs(&clause.hypotheses), pairs(&clause.claims)]);
        first == second && clauses.iter().all(|clause| clause.formulas().all(Formula::is_positive))
    }

    /// The inequality between representatives that a proved relation gives, if it is `wanted`.
    fn accept(
        &mut self,
        relation: &Formula,
        wanted: [Lit; 2],
        prove: impl FnOnce(&mut Self, [Term; 2]) -> Option<Judgement>,
    ) -> Option<Judgement> {
        let pairs = relation.inequalities();
        let position = pairs.iter().position(|&pair| self.literals(pair) == wanted)?;
        let mut proof = prove(self, pairs[0].into())?;
        if position == 1 {
            proof = self.inferences.symmetric(proof);
        }
        if pairs.len() == 2 {
            proof = self.inferences.weakened(proof);
        }
        let [left, right] = proof.sides.map(|side| self.conversion(side));
        let [left, right] = [left, right].map(|equal| self.inferences.symmetric(equal));
        Some(self.inferences.rewritten(left, proof, right))
    }

    fn equality(&mut self, [a, b]: [Lit; 2]) -> Option<Judgement> {
        if a == b {
            return Some(Judgement::trivial(self.classes.term(a)));
        }
        Some(self.inferences.antisymmetric(*self.facts.get(&[a, b])?, *self.facts.get(&[b, a])?))
    }

    /// The inference for a relation whose inequalities are among the facts.
    fn establish(&mut self, relation: &Formula) -> Option<usize> {
        let pair = *relation.inequalities().first()?;
        let (lits, [left, right]) = (self.literals(pair), [pair.0, pair.1].map(|side| self.conversion(side)));
        if let Formula::Le(..) = relation {
            let proof = self.inferences.rewritten(left, *self.facts.get(&lits)?, right);
            return Some(self.inferences.inequality(proof));
        }
        let (middle, right) = (self.equality(lits)?, self.inferences.symmetric(right));
        let proof = [middle, right]
            .into_iter()
            .fold(left, |sofar, link| self.inferences.chain(Primitive::EqualTransitive, sofar, link));
        Some(self.inferences.equation(proof))
    }

    /// From a relation between `t'` and `u'`, for the representatives of the complements of `fact`.
    fn through_complements(&mut self, fact: [Lit; 2], below: Judgement) -> Judgement {
        let [left, right] = fact.map(|lit| self.negation(!lit));
        let [left, right] = [left, right].map(|equal| self.inferences.symmetric(equal));
        self.inferences.rewritten(left, below, right)
    }

    fn congruence(&mut self, fact @ [left, right]: [Lit; 2], premises: &[[Lit; 2]]) -> Option<Judgement> {
        if premises == [[!left, !right], [!right, !left]] {
            let inner = self.equality([!left, !right])?;
            let equal = self.complemented(inner);
            let below = self.inferences.weakened(equal);
            return Some(self.through_complements(fact, below));
        }
        let Shape::Apply(..) = self.classes.shape(left) else { return None };
        let arguments = premises.iter().step_by(2).map(|&pair| self.equality(pair)).collect::<Option<Vec<_>>>()?;
        let equal =
            self.inferences.congruent(&self.arena, fact.map(|lit| self.classes.term(Lit::of(lit.entry()))), &arguments);
        let equal = if left.is_negated() { self.complemented(equal) } else { equal };
        Some(self.inferences.weakened(equal))
    }

    fn instance(
        &mut self,
        loaded: &Loaded,
        (source, values): &(Source, BTreeMap<String, u32>),
        fact: [Lit; 2],
    ) -> Option<Judgement> {
        let cited = match source {
            Source::Law(name) => Cited::Law(name.clone()),
            Source::Axiom(index) => Cited::Axiom(*index as usize),
            Source::Lemma(index) => Cited::Lemma(*index as usize),
            _ => return None,
        };
        let (clause, mut images) = (self.clauses.get(&cited)?.clone(), HashMap::new());
        for &variable in &clause.variables[..clause.variables.len() - clause.abbreviations] {
            let value = values.get(self.arena.name_of(variable)).map_or(Term::ZERO, |&index| loaded.term(index));
            let value = self.literal(value);
            images.insert(variable, self.classes.term(value));
        }
        clause.instantiate(&mut self.arena, &mut images);
        let Stated { variables, hypotheses, claims, .. } = clause.map(&|term| images[&term]);
        let premises = hypotheses.iter().map(|hypothesis| self.establish(hypothesis)).collect::<Option<Vec<_>>>()?;
        claims.iter().enumerate().find_map(|(part, claim)| {
            self.accept(claim, fact, |this, sides| {
                Some(this.inferences.add(
                    sides,
                    Rule::Instance(cited.clone(), part),
                    variables.clone(),
                    premises.clone(),
                ))
            })
        })
    }

    fn linear(&mut self, is_mv: bool, fact: [Lit; 2], premises: &[[Lit; 2]]) -> Judgement {
        let sides = |pair: &[Lit; 2]| pair.map(|lit| self.classes.term(lit));
        let terms = premises.iter().chain([&fact]).flat_map(sides).collect();
        let premises = premises.iter().map(|premise| self.inferences.inequality(self.facts[premise])).collect();
        self.inferences.add(sides(&fact), Rule::Linear(is_mv), terms, premises)
    }

    fn hypothesis(&mut self, sides: [Term; 2], index: usize) -> Judgement {
        self.inferences.add(sides, Rule::Hypothesis(index), Vec::new(), Vec::new())
    }

    /// The proof of `clause` from its steps. `None` if one does not follow, or cites a clause that is not given.
    pub fn derive(
        &mut self,
        loaded: &Loaded,
        clause: &Stated,
        steps: &[Step],
        meter: &mut Meter,
    ) -> Result<Option<Derivation>, Stop> {
        if super::cuts::count(steps) > 0 {
            meter
                .spend(INFERENCE_WORK * super::cuts::count(steps))
                .and(meter.fits(CUT_BYTES * super::cuts::count(steps)))?;
            let (loaded, steps) = super::cuts::loaded(&mut self.arena, loaded, steps);
            return self.derive(&loaded, clause, &steps, meter);
        }
        (self.inferences, self.conversions, self.negations, self.facts) = Default::default();
        for (index, (variable, term)) in clause.named().enumerate() {
            let equation = self.hypothesis([variable, term], index);
            self.abbreviations.insert(variable, equation);
        }
        // The statement's terms are read first, so that they become the representatives and need little conversion.
        clause.terms().into_iter().for_each(|term| _ = self.literal(term));
        let given = clause
            .hypotheses
            .iter()
            .enumerate()
            .flat_map(|(index, formula)| formula.inequalities().into_iter().map(move |pair| (pair, index)));
        let given: HashMap<_, _> = given.map(|(pair, index)| (self.literals(pair), index)).collect();
        let mut concluded: Vec<[Lit; 2]> = Vec::with_capacity(steps.len());
        for Step(left, right, rule, cited) in steps {
            let fact = self.literals((loaded.term(*left), loaded.term(*right)));
            let premises: Vec<_> = cited.iter().map(|&step| concluded[step as usize]).collect();
            concluded.push(fact);
            if !self.facts.contains_key(&fact) {
                let before = self.inferences.list.len();
                let proof = match rule {
                    format::Rule::Hypothesis(_) => given.get(&fact).and_then(|&index| {
                        self.accept(&clause.hypotheses[index], fact, |this, sides| Some(this.hypothesis(sides, index)))
                    }),
                    _ => self.inference(loaded, rule, fact, &premises),
                };
                let Some(proof) = proof else { return Ok(None) };
                self.facts.insert(fact, proof);
                meter.spend(INFERENCE_WORK * (1 + self.inferences.list.len() - before))?;
                meter.fits(INFERENCE_BYTES * self.inferences.list.len())?;
            }
        }
        let conclusions = clause.claims.iter().map(|claim| self.establish(claim)).collect::<Option<_>>();
        Ok(conclusions
            .map(|conclusions| Derivation { inferences: std::mem::take(&mut self.inferences.list), conclusions }))
    }

    fn inference(
        &mut self,
        loaded: &Loaded,
        rule: &format::Rule,
        fact: [Lit; 2],
        premises: &[[Lit; 2]],
    ) -> Option<Judgement> {
        match rule {
            format::Rule::Join | format::Rule::Meet => self.bound(fact, premises, *rule == format::Rule::Meet),
            format::Rule::Flip => {
                let premise = self.facts[&premises[0]];
                let ([a, b], step) = (premise.sides, self.inferences.inequality(premise));
                let sides = [self.arena.not(b), self.arena.not(a)];
                let flipped = self.inferences.apply(sides, Primitive::Contraposition, &[a, b], &[step]);
                Some(self.through_complements(fact, flipped))
            }
            format::Rule::Congruence => self.congruence(fact, premises),
            format::Rule::Instance(instance) => self.instance(loaded, instance, fact),
            format::Rule::Linear(arithmetic) => Some(self.linear(arithmetic.0, fact, premises)),
            _ => None,
        }
    }
}
