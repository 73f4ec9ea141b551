//! Clausification and Skolemisation, one connective at a time, each as a step that the checker verifies.
//!
//! Where distribution would give many clauses, a subformula gets a Tseitin definition instead, so the result
//! is linear in the input (Nonnengart and Weidenbach, "Computing Small Clause Normal Forms").

use super::{ClauseId, Conjecture, Ledger, Literal, Premise, Reason};
use ortho_logic::{Clause, Formula, Term};
use ortho_support::meter::{Meter, Stop};

/// Up to this many clauses, multiplying out costs a search less than a new predicate does.
const PRODUCT_LIMIT: u64 = 24;
/// The work of one step, besides that for each term of its formula.
const STEP_WORK: usize = 1500;

/// The number of clauses that the formula multiplies out to, asserted and denied.
fn counts(formula: &Formula) -> [u64; 2] {
    let parts = formula.parts().iter().map(counts);
    let conjoin = |[a, b]: [u64; 2], [c, d]: [u64; 2]| [a.saturating_add(c), b.saturating_mul(d)];
    let flip = |[a, b]: [u64; 2]| [b, a];
    match formula {
        Formula::And(_) | Formula::Forall(..) | Formula::Exists(..) => parts.fold([0, 1], conjoin),
        Formula::Not(_) => flip(parts.fold([0, 1], conjoin)),
        Formula::Or(_) => flip(parts.map(flip).fold([0, 1], conjoin)),
        Formula::Iff(sides) => {
            let [[a, b], [c, d]] = sides.each_ref().map(counts);
            [[a, d, b, c], [a, c, b, d]].map(|[p, q, r, s]| p.saturating_mul(q).saturating_add(r.saturating_mul(s)))
        }
        _ => [1, 1],
    }
}

impl Ledger {
    /// The clauses of the axioms.
    pub fn axioms(&mut self, meter: &mut Meter) -> Result<Vec<ClauseId>, Stop> {
        let mut clauses = Vec::new();
        for index in 0..self.problem.axioms.len() {
            let literals = self.disjunction(&self.problem.axioms[index].clone());
            let step = self.add(literals, Reason::Axiom(index));
            clauses.extend(self.clausify(step, meter)?);
        }
        Ok(clauses)
    }

    /// The clauses of the hypotheses and the denied claim, with constants for the goal's variables.
    pub fn denial(&mut self, meter: &mut Meter) -> Result<Vec<ClauseId>, Stop> {
        let (goal, operations) = (self.problem.goal.clone(), self.problem.operations());
        for variable in goal.free_variables(&self.problem.arena) {
            // A constant keeps its variable's name, unless that would look like a derived clause's variable.
            let written = self.problem.arena.name_of(variable).to_owned();
            let is_clear = written.starts_with(|first| ('a'..='t').contains(&first))
                && operations.iter().all(|operation| operation.0 != written);
            let name = if is_clear { written } else { self.fresh("c") };
            let constant = self.arena().named(&name, &[]);
            self.constants.push((variable, constant));
        }
        let (values, mut clauses) = (self.constants.clone(), Vec::new());
        for (index, literal) in self.disjunction(&goal).into_iter().enumerate() {
            meter.spend(STEP_WORK + values.len())?;
            let ground = !self.substituted(literal, &values);
            let step = self.add(vec![ground], Reason::Denial(index));
            clauses.extend(self.clausify(step, meter)?);
        }
        Ok(clauses)
    }

    /// Negates and Skolemises a clause, so that a refutation of the result can establish it as a lemma.
    pub fn conjecture(&mut self, clause: &Clause) -> Conjecture {
        let literals = self.disjunction(clause);
        let body = Formula::Or(literals.iter().map(|&literal| self.formula(literal)).collect());
        let variables = clause.free_variables(&self.problem.arena);
        let whole = self.literal(variables.iter().rev().fold(body, |body, &x| Formula::Forall(x, body.into())));
        let (mut denied, mut chain, mut witnesses) = (!whole, Vec::new(), Vec::new());
        for &variable in &variables {
            let (witness, constant) = self.witness(denied);
            witnesses.push((variable, constant));
            denied = self.literals(witness)[1];
            chain.push(Premise::from(witness));
        }
        let mut units = Vec::new();
        for part in self.atom(denied).parts().to_vec() {
            let literal = !self.literal(part);
            let connective = self.add(vec![!denied, literal], Reason::Connective);
            units.push(self.derive(vec![literal, whole], chain.iter().cloned().chain([connective.into()]).collect()));
        }
        Conjecture { whole, denial: units, witnesses }
    }

    /// The clause itself, from the step that asserts the formula of [`Ledger::conjecture`].
    pub fn established(&mut self, proof: ClauseId) -> ClauseId {
        self.opened(self.literals(proof)[0], vec![proof.into()], &[])
    }

    /// The clause of such a formula, with the formula's denial as a further literal.
    pub fn assumed(&mut self, whole: Literal) -> ClauseId {
        self.opened(whole, Vec::new(), &[!whole])
    }

    fn opened(&mut self, mut literal: Literal, mut premises: Vec<Premise>, further: &[Literal]) -> ClauseId {
        while let Formula::Forall(variable, body) = self.atom(literal).clone() {
            let inner = self.literal(*body);
            premises.push(self.add(vec![!literal, inner], Reason::Instance(variable)).into());
            literal = inner;
        }
        let parts: Vec<_> = self.atom(literal).parts().to_vec().into_iter().map(|part| self.literal(part)).collect();
        premises.push(self.add([&[!literal], &parts[..]].concat(), Reason::Connective).into());
        self.derive([&parts[..], further].concat(), premises)
    }

    /// The quantifier's body at `value`, with the sign of the literal.
    fn body_at(&mut self, literal: Literal, value: Term) -> Literal {
        let (Formula::Forall(bound, body) | Formula::Exists(bound, body)) = self.atom(literal).clone() else {
            return literal;
        };
        let formula = body.substituted(self.arena(), &[(bound, value)]);
        self.literal(formula).negated_if(!literal.is_positive())
    }

    /// Skolemisation: the step from an existential literal to its body at a fresh Skolem term, and that term.
    fn witness(&mut self, literal: Literal) -> (ClauseId, Term) {
        let (name, free) = (self.fresh("sk"), self.atom(literal).free_variables(&self.problem.arena));
        let term = self.arena().named(&name, &free);
        let body = self.body_at(literal, term);
        (self.add(vec![!literal, body], Reason::Witness(term)), term)
    }

    /// The step from a literal to the predicate of its Tseitin definition. The converse goes to `open`.
    fn name(&mut self, literal: Literal, open: &mut Vec<ClauseId>) -> ClauseId {
        if let Some(&step) = self.known.names.get(&literal) {
            return step;
        }
        let definition = self.known.definitions.get(&literal.atom()).copied().unwrap_or_else(|| {
            let body = self.atom(literal).clone();
            let head = Formula::Holds(self.fresh("def").into(), body.free_variables(&self.problem.arena));
            let equivalence = self.literal(head.iff(body));
            self.add(vec![equivalence], Reason::Definition)
        });
        let equivalence = self.literals(definition)[0];
        let name = self.literal(self.atom(equivalence).parts()[0].clone()).negated_if(!literal.is_positive());
        let [forth, back] = [[!literal, name], [!name, literal]].map(|[a, b]| {
            let connective = self.add(vec![!equivalence, a, b], Reason::Connective);
            self.derive(vec![a, b], vec![connective.into(), definition.into()])
        });
        self.known.definitions.insert(literal.atom(), definition);
        self.known.names.insert(literal, forth);
        open.push(back);
        forth
    }

    fn is_conjunctive(&self, literal: Literal) -> bool {
        match self.atom(literal) {
            Formula::And(_) => literal.is_positive(),
            Formula::Or(_) => !literal.is_positive(),
            other => matches!(other, Formula::Iff(_)),
        }
    }

    /// The tableau rule for a compound literal, as clauses that each start with the literal's negation.
    fn consequences(&mut self, literal: Literal) -> Vec<ClauseId> {
        let (atom, is_denied) = (self.atom(literal).clone(), !literal.is_positive());
        if let Formula::Forall(bound, _) | Formula::Exists(bound, _) = atom {
            if matches!(atom, Formula::Forall(..)) == is_denied {
                let step = self.known.witnesses.get(&literal).copied().unwrap_or_else(|| self.witness(literal).0);
                self.known.witnesses.insert(literal, step);
                return vec![step];
            }
            let variable = self.renamed(bound);
            let body = self.body_at(literal, variable);
            return vec![self.add(vec![!literal, body], Reason::Instance(variable))];
        }
        let parts: Vec<_> = atom.parts().iter().map(|part| self.literal(part.clone()).negated_if(is_denied)).collect();
        let groups = match (atom, &parts[..]) {
            (Formula::Iff(_), &[a, b]) if is_denied => vec![vec![a, b], vec![!a, !b]],
            (Formula::Iff(_), &[a, b]) => vec![vec![!a, b], vec![a, !b]],
            _ if self.is_conjunctive(literal) => parts.iter().map(|&part| vec![part]).collect(),
            _ => vec![parts],
        };
        groups.into_iter().map(|group| self.add([vec![!literal], group].concat(), Reason::Connective)).collect()
    }

    /// A variable that no quantifier binds.
    fn renamed(&mut self, variable: Term) -> Term {
        let name = self.fresh(&self.problem.arena.name_of(variable).chars().take(1).collect::<String>());
        self.arena().var(&name)
    }

    /// Clauses of atoms that are equisatisfiable with the step.
    pub fn clausify(&mut self, mut step: ClauseId, meter: &mut Meter) -> Result<Vec<ClauseId>, Stop> {
        let whole = Formula::Or(self.literals(step).iter().map(|&literal| self.atom(literal).clone()).collect());
        let free = if whole.has_quantifier() { whole.free_variables(&self.problem.arena) } else { Vec::new() };
        if !free.is_empty() {
            let values = free.into_iter().map(|variable| (variable, self.renamed(variable))).collect();
            step = self.instance(step, values);
        }
        let (mut open, mut done) = (vec![step], Vec::new());
        while let Some(step) = open.pop() {
            let literals = self.literals(step).to_vec();
            let compound: Vec<_> = literals.iter().copied().filter(|&literal| !self.atom(literal).is_atom()).collect();
            let size: usize = compound.iter().map(|&literal| self.atom(literal).terms().len()).sum();
            meter.spend(STEP_WORK + 100 * (size + literals.len()))?;
            meter.fits(self.bytes())?;
            let count = |literal: &Literal| counts(self.atom(*literal))[usize::from(!literal.is_positive())];
            // Conjunctions are split last, so that their parts share Skolem terms.
            let simple = compound.iter().find(|&&literal| !self.is_conjunctive(literal));
            let Some(&chosen) = simple.or_else(|| compound.iter().max_by_key(|literal| count(literal))) else {
                let sorted: std::collections::BTreeSet<_> = literals.iter().copied().collect();
                done.extend(literals.iter().all(|&literal| !sorted.contains(&!literal)).then_some(step));
                continue;
            };
            // Splitting an equivalence copies both sides, so even one may need a definition. A clause of two literals may
            // be that definition already.
            let copies = compound.len() > 1 || (literals.len() > 2 && matches!(self.atom(chosen), Formula::Iff(_)));
            let is_large = copies && compound.iter().map(count).fold(1, u64::saturating_mul) > PRODUCT_LIMIT;
            let rules = if simple.is_none() && is_large {
                vec![self.name(chosen, &mut open)]
            } else {
                self.consequences(chosen)
            };
            let place = literals.iter().position(|&literal| literal == chosen).unwrap_or(0);
            for rule in rules.into_iter().rev() {
                meter.spend(STEP_WORK + 20 * literals.len())?;
                let mut child = [&literals[..place], &self.literals(rule)[1..], &literals[place + 1..]].concat();
                child.retain(|&literal| literal != chosen);
                open.push(self.derive(child, vec![rule.into(), step.into()]));
            }
        }
        Ok(done)
    }
}
