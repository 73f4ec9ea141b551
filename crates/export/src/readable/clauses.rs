//! A proof by clauses as claims.
//!
//! An equation that follows by rewriting becomes a calculation, and so does a denied equation that is rewritten
//! until it fails. What is used once is worked into the place that uses it. If the denied claim is then needed only
//! for the contradiction, the proof is direct.

use super::equations::{Chain, Edges, Rewrite, between, is_bookkeeping, is_small};
use super::order::{Lemmas, calculation};
use super::{Claim, Exposition, Reason, Reasons, Remark};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{self, Premise, Source};
use ortho_evidence::clauses::{ClauseLine, ClauseLines};
use ortho_evidence::elaborated::FreshSymbol;
use ortho_logic::{Arena, Formula, Term};
use ortho_support::joined;
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeSet;

/// The names that the searches give to a lemma for one case, or for the definition of `<=`. Its proof is shown.
const INLINED_LEMMAS: [&str; 2] = ["case", "order"];
/// A calculation takes in others up to this many lines, and an inference up to this many premises.
const LINK_LIMIT: usize = 12;
const PREMISE_LIMIT: usize = 8;
/// Passes over the inferences. One that is left out may leave its premises with a single user.
const PASSES: usize = 3;
/// The work of putting one chain into another, for each link.
const LINK_WORK: usize = 5000;

enum Support {
    /// It is the line at this position, which has no premises.
    Given(usize),
    Inference(BTreeSet<usize>),
    Chain(Chain),
}

/// A disjunction, for all values of its variables.
struct Disjunction {
    literals: Vec<Formula>,
    proof: Support,
}

impl Disjunction {
    fn premises(&self) -> Vec<usize> {
        match &self.proof {
            Support::Given(_) => Vec::new(),
            Support::Inference(premises) => premises.iter().copied().collect(),
            Support::Chain(chain) => chain.links.iter().map(|link| link.by).collect(),
        }
    }

    fn terms(&self) -> Vec<Term> {
        self.literals.iter().flat_map(Formula::terms).collect()
    }

    fn equation(&self) -> Option<[Term; 2]> {
        if let [Formula::Eq(a, b)] = self.literals[..] { Some([a, b]) } else { None }
    }

    fn denied_equation(&self) -> Option<[Term; 2]> {
        if let [Formula::Not(body)] = &self.literals[..]
            && let Formula::Eq(a, b) = **body
        {
            Some([a, b])
        } else {
            None
        }
    }

    /// Its denied literals are hypotheses, as long as one literal is left to claim.
    fn claim(&self, reasons: Reasons) -> Claim {
        let (mut denied, mut claims): (Vec<_>, Vec<_>) =
            self.literals.iter().cloned().partition(|literal| matches!(literal, Formula::Not(_)));
        claims.extend(claims.is_empty().then(|| denied.pop()).flatten());
        let claim = if claims.len() == 1 { claims.remove(0) } else { Formula::Or(claims) };
        Claim { hypotheses: denied.iter().flat_map(Formula::parts).cloned().collect(), ..Claim::single(claim, reasons) }
    }
}

fn disjuncts(formula: &Formula) -> Vec<Formula> {
    match formula {
        Formula::Or(parts) => parts.iter().flat_map(disjuncts).collect(),
        Formula::Not(body) if let Formula::And(parts) = &**body => {
            parts.iter().cloned().map(Formula::negated).collect()
        }
        _ => vec![formula.clone()],
    }
}

/// The facts of a proof, each after its premises. The last is its conclusion.
struct Outline<'a> {
    lines: ClauseLines<'a>,
    all: Vec<Disjunction>,
    /// For each line its fact, unless it says nothing.
    places: Vec<Option<usize>>,
    /// The constants that the search defined, and every term so far without them.
    unfolded: HashMap<Term, Term>,
    /// For a denied equation that is another one rewritten: that one, and the rewrites.
    denials: HashMap<usize, (usize, Edges)>,
    /// The commutative and associative laws.
    silent: BTreeSet<usize>,
}

impl Outline<'_> {
    fn arena(&mut self) -> &mut Arena {
        &mut self.lines.problem.arena
    }

    fn unfold(&mut self, formula: &Formula) -> Formula {
        let (arena, terms) = (&mut self.lines.problem.arena, formula.terms());
        arena.substitute(
            &arena.subterms(terms.into_iter().filter(|term| !self.unfolded.contains_key(term))),
            &mut self.unfolded,
        );
        formula.map(&|term| self.unfolded[&term])
    }

    fn sides(&mut self, literal: format::Literal) -> Option<[Term; 2]> {
        let atom = self.lines.atoms.atom(literal).clone();
        if let Formula::Eq(a, b) = self.unfold(&atom) { Some([a, b]) } else { None }
    }

    /// The rewrites of an inference from equations and at most one denied equation, and that one.
    fn edges(&mut self, premises: &[Premise]) -> Option<(Edges, Option<usize>)> {
        let (mut edges, mut denial) = (Edges::default(), None);
        for premise in premises {
            let (Premise::Step(step) | Premise::Instance(step, _)) = premise else { continue };
            let Some(by) = self.places[self.lines.line_of(*step)?] else { continue };
            if self.all[by].denied_equation().is_some() && *denial.get_or_insert(by) == by {
                continue;
            }
            let (line, ClauseLines { problem, loaded, .. }) = (self.lines.line_of(*step)?, &mut self.lines);
            let values = match premise {
                Premise::Instance(_, values) => loaded.substitution(&mut problem.arena, values),
                _ => Vec::new(),
            };
            let [literal] = &self.lines.lines[line].literals[..] else { return None };
            let instance = literal.substituted(&mut self.lines.problem.arena, &values);
            let (Formula::Eq(from, to), Some(_)) = (self.unfold(&instance), self.all[by].equation()) else {
                return None;
            };
            edges.0.push((from, Rewrite { to, by, instance: [from, to] }));
        }
        let instances: HashMap<_, _> =
            edges.0.iter().flat_map(|&(from, Rewrite { to, by, .. })| [([from, to], by), ([to, from], by)]).collect();
        for premise in premises {
            let &Premise::Rewrite(equation, from, to) = premise else { continue };
            let ([left, right], before, after) = (self.sides(equation)?, self.sides(from)?, self.sides(to)?);
            let arena = self.arena();
            for pair in before.into_iter().flat_map(|from| after.map(|to| [from, to])).filter(|pair| pair[0] != pair[1])
            {
                let is_fit =
                    |&instance: &[Term; 2]| is_small(arena, &pair) && between(arena, pair, instance, left).is_some();
                if let Some(instance) = [[left, right], [right, left]].into_iter().find(is_fit) {
                    edges.0.push((pair[0], Rewrite { to: pair[1], by: *instances.get(&instance)?, instance }));
                }
            }
        }
        edges.0.iter().all(|edge| is_small(&self.lines.problem.arena, &[edge.0, edge.1.to])).then_some((edges, denial))
    }

    /// Makes a chain of an inference, where that can be done. For a contradiction it adds the equation as a new fact.
    fn calculate(&mut self, fact: &mut Disjunction, premises: &[Premise]) -> Option<()> {
        let (mut edges, denial) = self.edges(premises)?;
        let Some(denial) = denial else {
            fact.proof = Support::Chain(edges.chain(fact.equation()?)?);
            return Some(());
        };
        let (origin, earlier) = self.denials.get(&denial).cloned().unwrap_or((denial, Edges::default()));
        edges.0.extend(earlier.0);
        if fact.denied_equation().is_some() {
            self.denials.insert(self.all.len(), (origin, edges));
        } else if fact.literals.is_empty() {
            let sides @ [a, b] = self.all[origin].denied_equation()?;
            let chain = edges.chain(sides).filter(|chain| !chain.links.is_empty())?;
            self.all.push(Disjunction { literals: vec![Formula::Eq(a, b)], proof: Support::Chain(chain) });
            fact.proof = Support::Inference([origin, self.all.len() - 1].into());
        }
        Some(())
    }

    /// Which lines introduce a Skolem term that no other line mentions. Those only serve to generalise a variable.
    fn idle(&self) -> Vec<bool> {
        let ClauseLines { problem, lines, .. } = &self.lines;
        let (arena, mut mentioned, mut is_idle) = (&problem.arena, HashSet::new(), vec![false; lines.len()]);
        for (position, line) in lines.iter().enumerate().rev() {
            if let Some(FreshSymbol::Skolem { term, .. }) = line.meaning {
                is_idle[position] = !mentioned.contains(&arena.operator(term));
            }
            let terms = line.literals.iter().flat_map(Formula::terms).filter(|_| !is_idle[position]);
            mentioned.extend(arena.subterms(terms).into_iter().map(|term| arena.operator(term)));
        }
        is_idle
    }

    /// Two keys that find duplicate facts: the disjuncts as they are printed, and with the variables renamed in order.
    fn keys(&mut self, fact: &Disjunction, numbers: &mut HashMap<Formula, usize>) -> [BTreeSet<usize>; 2] {
        let (arena, literals) =
            (&mut self.lines.problem.arena, Vec::from_iter(fact.literals.iter().flat_map(disjuncts)));
        let namesakes = self.lines.constants.iter().filter(|pair| pair.0 == arena.name_of(pair.1)).collect::<Vec<_>>();
        let printed: Vec<_> = namesakes.into_iter().map(|&(name, constant)| (constant, arena.var(name))).collect();
        let variables =
            arena.variables(fact.terms()).into_iter().filter(|_| !literals.iter().any(Formula::has_quantifier));
        let ordered: Vec<_> =
            variables.zip(0..).map(|(variable, number)| (variable, arena.var(&format!("#{number}")))).collect();
        [printed, ordered].map(|values| {
            let number = |literal: &Formula| {
                let next = numbers.len();
                *numbers.entry(literal.substituted(arena, &values)).or_insert(next)
            };
            literals.iter().map(number).collect()
        })
    }

    fn read(&mut self) {
        for position in 0..self.lines.lines.len() {
            if let Some(FreshSymbol::Operation(head, body)) = self.lines.lines[position].meaning
                && self.arena().arguments(head).is_empty()
            {
                self.unfold(&Formula::Eq(body, body));
                self.unfolded.insert(head, self.unfolded[&body]);
            }
        }
        let (mut known, mut numbers) = (HashMap::new(), HashMap::new());
        for (position, is_idle) in self.idle().into_iter().enumerate() {
            let ClauseLine { literals, reason, premises, .. } = &self.lines.lines[position];
            let (literals, reason) = (literals.clone(), reason.clone());
            let premises: BTreeSet<_> = premises.iter().filter_map(|&premise| self.places[premise]).collect();
            let literals: Vec<_> = literals.iter().map(|literal| self.unfold(literal)).collect();
            if is_idle || literals.iter().any(|literal| matches!(literal, Formula::Eq(a, b) if a == b)) {
                self.places.push(None);
                continue;
            }
            let mut fact = Disjunction { literals, proof: Support::Inference(premises) };
            let keys = self.keys(&fact, &mut numbers);
            if let format::Reason::Conflict(premises) = &reason {
                if let Some(&first) = keys.iter().find_map(|key| known.get(key)) {
                    self.places.push(Some(first));
                    continue;
                }
                self.calculate(&mut fact, premises);
            } else {
                fact.proof = Support::Given(position);
            }
            if fact
                .equation()
                .is_some_and(|sides| is_small(self.arena(), &sides) && is_bookkeeping(self.arena(), sides))
            {
                self.silent.insert(self.all.len());
            }
            keys.into_iter().for_each(|key| _ = known.try_insert(key, self.all.len()));
            self.places.push(Some(self.all.len()));
            self.all.push(fact);
        }
    }

    /// How often the proof cites each fact. Its conclusion counts once.
    fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.all.len()];
        for (number, fact) in self.all.iter().enumerate().rev() {
            uses[number] += usize::from(number + 1 == self.all.len());
            let premises = if uses[number] > 0 { fact.premises() } else { Vec::new() };
            premises.into_iter().for_each(|premise| uses[premise] += 1);
        }
        uses
    }

    fn length(&self, chain: &Chain) -> usize {
        chain.links.iter().filter(|link| !self.silent.contains(&link.by)).count()
    }

    /// Puts into each chain those that only it uses, or that are one line, and then looks for shortcuts.
    fn shorten_chains(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (mut uses, mut equations) = (self.uses(), Vec::new());
        for number in (0..self.all.len()).filter(|&number| uses[number] > 0).collect::<Vec<_>>() {
            if let Support::Chain(old) = &self.all[number].proof {
                let mut chain = old.clone();
                for cited in BTreeSet::from_iter(self.all[number].premises()).difference(&self.silent) {
                    let Support::Chain(inner) = &self.all[*cited].proof else { continue };
                    meter.spend(LINK_WORK * (chain.links.len() + inner.links.len()))?;
                    let is_short = self.length(inner) <= 1;
                    if is_short || (uses[*cited] == 1 && self.length(&chain) + self.length(inner) <= LINK_LIMIT) {
                        chain = chain.inlined(&mut self.lines.problem.arena, *cited, inner).unwrap_or(chain);
                        if uses[*cited] > 1 {
                            inner.links.iter().for_each(|link| uses[link.by] += 1);
                        }
                    }
                }
                let shorter = chain.shortened(&self.lines.problem.arena, &equations, meter);
                let shorter = shorter.ok().filter(|shorter| self.length(shorter) < self.length(&chain));
                self.all[number].proof = Support::Chain(shorter.unwrap_or(chain));
            }
            // Citing one that would not be shown otherwise costs more than a shortcut gains.
            let is_shown = match &self.all[number].proof {
                Support::Chain(chain) => uses[number] > 1 && self.length(chain) > 1,
                _ => true,
            };
            let equation =
                self.all[number].equation().filter(|sides| is_shown && is_small(&self.lines.problem.arena, sides));
            equations.extend(equation.map(|sides| (number, sides)));
        }
        Ok(())
    }

    /// Leaves out the inferences without variables that only other inferences cite, where those stay small.
    fn shorten_inferences(&mut self) {
        let (uses, mut users) = (self.uses(), vec![BTreeSet::new(); self.all.len()]);
        for (number, fact) in self.all.iter().enumerate().filter(|fact| uses[fact.0] > 0) {
            fact.premises().into_iter().for_each(|premise| _ = users[premise].insert(number));
        }
        for (number, users) in users.into_iter().enumerate() {
            let (arena, fact) = (&self.lines.problem.arena, &self.all[number]);
            let Support::Inference(inlined) = &fact.proof else { continue };
            let joined = |&user: &usize| match &self.all[user].proof {
                Support::Inference(others) => {
                    let all: BTreeSet<_> =
                        others.union(inlined).copied().filter(|&premise| premise != number).collect();
                    let general = all.iter().filter(|&&premise| !self.is_case(premise)).count();
                    (all.len() <= PREMISE_LIMIT && general <= 2).then_some((user, all))
                }
                _ => None,
            };
            if (users.len() == 1 || inlined.len() == 1) && arena.variables(fact.terms()).is_empty() {
                for (user, premises) in users.iter().map(joined).collect::<Option<Vec<_>>>().unwrap_or_default() {
                    self.all[user].proof = Support::Inference(premises);
                }
            }
        }
    }

    /// Whether a fact is used as it is written: its variables, if it has any, are those of the statement.
    fn is_case(&self, number: usize) -> bool {
        let arena = &self.lines.problem.arena;
        let is_constant =
            |variable: &Term| self.lines.constants.iter().any(|pair| arena.name_of(pair.1) == arena.name_of(*variable));
        arena.variables(self.all[number].terms()).iter().all(is_constant)
    }
}

impl Exposition {
    pub(super) fn refute(&mut self, lines: ClauseLines, lemmas: &Lemmas, meter: &mut Meter) {
        let (all, places, unfolded, denials, silent) = Default::default();
        let mut facts = Outline { lines, all, places, unfolded, denials, silent };
        facts.read();
        // When the work runs out, the remaining chains stay as they are.
        _ = facts.shorten_chains(meter);
        (0..PASSES).for_each(|_| facts.shorten_inferences());
        let (uses, denial) = (facts.uses(), self.problem.goal.hypotheses.len() as u32);
        let is_denial = |number: &usize| matches!(facts.all[*number].proof, Support::Given(line) if facts.lines.lines[line].reason == format::Reason::Denial(denial));
        let last = facts.all.last().map_or(Vec::new(), Disjunction::premises);
        let is_direct =
            (0..uses.len()).filter(is_denial).all(|number| uses[number] == usize::from(last.contains(&number)));
        let is_direct = is_direct && last.iter().any(is_denial);
        let is_shown = |number: &usize| uses[*number] > 0 && !(is_direct && is_denial(number));
        self.problem.arena = facts.lines.problem.arena.clone();
        let arena = &mut self.problem.arena;
        let constants: Vec<_> =
            facts.lines.constants.iter().map(|&(name, constant)| (arena.var(name), constant)).collect();
        self.hypotheses.iter_mut().for_each(|hypothesis| *hypothesis = hypothesis.substituted(arena, &constants));
        let mut numbers = HashMap::new();
        for number in (0..uses.len()).filter(is_shown) {
            let (fact, cite) = (&facts.all[number], |premise: &usize| numbers.get(premise).copied().map(Reason::Claim));
            match &fact.proof {
                Support::Given(line) => self.give(&facts, fact, &facts.lines.lines[*line], lemmas, meter),
                Support::Inference(premises) if premises.is_empty() => {
                    _ = self.add(fact.claim([Reason::Logic("logic")].into()))
                }
                Support::Inference(premises) => _ = self.add(fact.claim(premises.iter().filter_map(cite).collect())),
                Support::Chain(chain) => {
                    let is_said = |link: &&Rewrite| !facts.silent.contains(&link.by);
                    let mut links: Vec<_> = chain
                        .links
                        .iter()
                        .filter(is_said)
                        .map(|link| (link.to, true, cite(&link.by).into_iter().collect()))
                        .collect();
                    let reasons = links
                        .pop()
                        .map_or_else(|| chain.links.iter().filter_map(|link| cite(&link.by)).collect(), |link| link.2);
                    let mut claim =
                        calculation(chain.from, links.into_iter().chain([(chain.ends()[1], true, reasons)]));
                    // A variable that only the middle has may be anything.
                    let arena = &mut self.problem.arena;
                    let (kept, any) = (arena.variables(chain.ends()), arena.subterms([chain.from])[0]);
                    let strays = arena.variables(claim.terms()).into_iter().filter(|variable| !kept.contains(variable));
                    let values: Vec<_> = strays.map(|stray| (stray, any)).collect();
                    claim.map(|formula| formula.substituted(arena, &values));
                    self.add(claim);
                }
            }
            let claim = self.claims.len() - 1;
            self.claims[claim].is_silent = facts.silent.contains(&number);
            numbers.insert(number, claim);
        }
        if is_direct {
            self.conclude(&constants);
        }
        let arena = &self.problem.arena;
        let mentioned: HashSet<_> = arena.subterms(self.claims.iter().flat_map(Claim::terms)).into_iter().collect();
        let renamed = constants
            .iter()
            .filter(|pair| mentioned.contains(&pair.1))
            .map(|pair| [pair.0, pair.1].map(|term| arena.name_of(term)));
        let renamed = joined(
            renamed.filter(|[name, constant]| name != constant).map(|[name, constant]| format!("{name} := {constant}")),
            ", ",
        );
        let is_denied = !is_direct && (0..uses.len()).any(|number| uses[number] > 0 && is_denial(&number));
        let (start, at) = (
            if is_denied { "Suppose that it fails" } else { "It is shown" },
            if renamed.is_empty() { "" } else { " at " },
        );
        let remark = Remark { words: format!("{start}{at}{renamed}"), defines_order: false, formula: None };
        self.remarks.extend((is_denied || !renamed.is_empty()).then_some(remark));
    }

    /// Puts the statement's claim in the place of the contradiction.
    fn conclude(&mut self, constants: &[(Term, Term)]) {
        let (arena, Some(last)) = (&mut self.problem.arena, self.claims.pop()) else { return };
        let (claim, mut reasons) =
            (self.problem.goal.claim.substituted(arena, constants), Reasons::from_iter(last.reasons().cloned()));
        let is_shown = self.claims.last().is_some_and(|before| {
            let terms: Vec<_> = before.terms().collect();
            before.formulas().all(|formula| matches!(formula, Formula::Eq(..)))
                && before.hypotheses.is_empty()
                && claim == Formula::Eq(terms[0], terms[terms.len() - 1])
        });
        reasons.extend(reasons.is_empty().then_some(Reason::Logic("logic")));
        self.claims.extend((!is_shown).then(|| Claim::single(claim, reasons)));
        // Where nothing else speaks of the constants, they can be variables again.
        let Some((last, others)) = self.claims.split_last_mut() else { return };
        let mentioned: HashSet<_> = arena.subterms(others.iter().flat_map(Claim::terms)).into_iter().collect();
        if constants.iter().all(|pair| !mentioned.contains(&pair.1)) && !last.formulas().any(Formula::has_quantifier) {
            let variables: Vec<_> = constants.iter().map(|&(variable, constant)| (constant, variable)).collect();
            last.map(|formula| formula.substituted(arena, &variables));
        }
    }

    /// Adds the claims for a fact without premises. The last states it.
    fn give(
        &mut self,
        facts: &Outline,
        fact: &Disjunction,
        ClauseLine { reason, meaning, .. }: &ClauseLine,
        lemmas: &Lemmas,
        meter: &mut Meter,
    ) {
        let (arena, loaded) = (&self.problem.arena, &facts.lines.loaded);
        let reason = match *reason {
            format::Reason::Given(Source::Axiom(index)) => Reason::Axiom(index as usize),
            format::Reason::Given(Source::Lemma(index)) => Reason::Lemma(index as usize),
            format::Reason::Denial(index) => Reason::Hypothesis(index as usize),
            _ if let Some(meaning) = meaning => {
                let kind = if let FreshSymbol::Skolem { .. } = meaning { "choice" } else { "definition" };
                Reason::Fresh(format!("{kind} of {}", meaning.name(arena)))
            }
            format::Reason::Total => Reason::Law("totality".into()),
            _ => Reason::Logic("logic"),
        };
        let (first, is_given) = (self.claims.len(), !matches!(reason, Reason::Law(_) | Reason::Logic(_)));
        let (Reason::Lemma(index), true) = (
            &reason,
            matches!(reason, Reason::Lemma(index) if INLINED_LEMMAS.contains(&self.lemmas[index].name.as_str())),
        ) else {
            self.add(Claim { is_given, ..fact.claim([reason].into()) });
            return;
        };
        let case = self.lemmas[*index].clone();
        self.calculate(loaded, lemmas, (&case, &lemmas[*index].1), meter);
        // Each claim has the hypotheses of the case that it rests on.
        for number in first..self.claims.len() {
            let claim = &self.claims[number];
            let is_used = |&(index, hypothesis): &(usize, &Formula)| {
                claim.reasons().any(|reason| *reason == Reason::Hypothesis(index))
                    || claim.cited().any(|cited| self.claims[cited].hypotheses.contains(hypothesis))
            };
            self.claims[number].hypotheses =
                case.hypotheses.iter().enumerate().filter(is_used).map(|pair| pair.1.clone()).collect();
            let local = |reason| if let Reason::Hypothesis(_) = reason { Reason::Case } else { reason };
            self.claims[number]
                .lines
                .iter_mut()
                .for_each(|line| line.reasons = std::mem::take(&mut line.reasons).into_iter().map(local).collect());
        }
    }
}
