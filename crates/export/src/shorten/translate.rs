//! The steps of a certificate as chains.

use super::chain::{Chain, Given, Ground, Grounds, Link};
use super::draft::Draft;
use super::forms::{Form, Head, SIZE_LIMIT};
use super::moves::{self, MODUS_PONENS, RESIDUATION};
use hashbrown::HashMap;
use ortho_check::format::{self, Rule, Source, Step};
use ortho_evidence::Loaded;
use ortho_logic::{Clause, Formula, Law, Problem, Term, Theory};
use ortho_support::meter::Meter;
use std::collections::BTreeMap;

/// A chain is not repeated inside a context with more nodes, but stated apart.
const CONTEXT_LIMIT: u32 = 20;
/// Lemmas that the searches made for this goal are proved in place, up to this depth.
const DEPTH_LIMIT: usize = 32;
const STEP_WORK: usize = 1000;
const COMMUTATION: Ground = Ground::Law("commutation");

/// A step of the certificate, as a calculation states it.
#[derive(Clone)]
enum Restated {
    Chain(Chain),
    /// Two terms commute. The sides say so at great length, and are seldom needed.
    Commutes([Term; 2], Grounds),
}

/// The lemma that is being proved in place: the values of its variables, and the chains of its hypotheses.
#[derive(Default)]
struct InlinedLemma {
    values: Vec<(Term, Term)>,
    hypotheses: Option<Vec<Chain>>,
    depth: usize,
}

struct Translator<'a> {
    draft: &'a mut Draft,
    problem: &'a mut Problem,
    loaded: &'a Loaded,
    lemmas: &'a [(format::Clause, Vec<Step>)],
    goal: &'a Clause,
    meter: &'a mut Meter,
    /// The claim that states an inequality.
    named: HashMap<[Form; 2], usize>,
}

pub fn translate(
    draft: &mut Draft,
    problem: &mut Problem,
    loaded: &Loaded,
    lemmas: &[(format::Clause, Vec<Step>)],
    (goal, steps): (&Clause, &[Step]),
    meter: &mut Meter,
) -> Option<()> {
    let mut translator = Translator { draft, problem, loaded, lemmas, goal, meter, named: HashMap::new() };
    let facts = translator.steps(steps, &InlinedLemma::default())?;
    for relation in goal.claim.conjuncts() {
        let mut chains = Vec::new();
        for (low, high) in relation.inequalities() {
            let sides = [translator.form(low)?, translator.form(high)?];
            chains.push(translator.concluding(&facts, sides)?);
        }
        if let Some(place) = chains.iter().position(Chain::is_equal) {
            chains = vec![chains[place].turned_if(place == 1)];
        }
        let result = chains.into_iter().map(|chain| translator.draft.claim(chain)).collect();
        translator.draft.results.push(result);
    }
    Some(())
}

/// What a certificate calls a rule.
pub fn rule_name(rule: &Rule) -> String {
    if let Rule::Linear(_) = rule {
        return "linear arithmetic in each chain".into();
    }
    let written = serde_json::json!(rule);
    let name = written.as_str().or_else(|| Some(written.as_object()?.keys().next()?));
    format!("{} rule", name.unwrap_or_default())
}

/// What a reason calls the law that a certificate cites by this name.
pub fn law_name(theory: Theory, name: &str) -> String {
    let known = theory.laws().into_iter().find(|law| law.name() == name).and_then(moves::name);
    known.map_or_else(|| format!("{name} law"), str::to_owned)
}

impl Chain {
    /// A chain of equations, from its end.
    fn turned_if(&self, condition: bool) -> Self {
        if !condition {
            return self.clone();
        }
        let links = self.terms().rev().skip(1).zip(self.links.iter().rev());
        Self { from: self.end(), links: links.map(|(to, link)| Link { to, ..link.clone() }).collect() }
    }
}

impl Translator<'_> {
    fn form(&mut self, term: Term) -> Option<Form> {
        self.draft.forms.of(&self.problem.arena, term)
    }

    fn term(&mut self, index: u32, scope: &InlinedLemma) -> Term {
        let term = self.loaded.term(index);
        if scope.values.is_empty() { term } else { self.problem.arena.substituted(term, &scope.values) }
    }

    fn silent(&mut self, [low, high]: [Form; 2]) -> Chain {
        let mut chain = Chain::at(low);
        chain.rise(&mut self.draft.forms, high);
        chain
    }

    /// The shortest of the facts that gives an inequality.
    fn concluding(&mut self, facts: &[Restated], sides @ [low, high]: [Form; 2]) -> Option<Chain> {
        if self.draft.forms.le(low, high) {
            return Some(self.silent(sides));
        }
        let chains = facts.iter().filter_map(|fact| if let Restated::Chain(chain) = fact { Some(chain) } else { None });
        let found = chains.filter(|chain| [chain.from, chain.end()] == sides).min_by_key(|chain| chain.links.len());
        found.cloned().or_else(|| {
            let commuting = facts.iter().filter(|fact| matches!(fact, Restated::Commutes(..)));
            commuting.filter_map(|fact| self.chain(fact)).find(|chain| [chain.from, chain.end()] == sides)
        })
    }

    fn chain(&mut self, fact: &Restated) -> Option<Chain> {
        Some(match fact {
            Restated::Chain(chain) => chain.clone(),
            Restated::Commutes([low, high], grounds) => Chain::single(
                self.form(*low)?,
                self.form(*high)?,
                true,
                grounds.iter().copied().chain([COMMUTATION]).collect(),
            ),
        })
    }

    /// The chain as one link, which cites it as a separate claim.
    fn named(&mut self, chain: &Chain) -> Chain {
        let sides = [chain.from, chain.end()];
        let claim = *self.named.entry(sides).or_insert_with(|| self.draft.claim(chain.clone()));
        Chain::single(sides[0], sides[1], self.draft.claims[claim].is_equal(), [Ground::Claim(claim)].into())
    }

    /// What a reason cites for side conditions. A law among `implied` need not be named again.
    fn conditions(&mut self, facts: &[Restated], implied: &[Ground]) -> Grounds {
        let mut all = Grounds::new();
        for fact in facts {
            match fact {
                Restated::Commutes(_, grounds) => all.extend(grounds),
                Restated::Chain(chain) => {
                    let grounds = || chain.links.iter().flat_map(|link| &link.grounds);
                    let is_stated = |ground: &Ground| {
                        matches!(ground, Ground::Hypothesis(_) | Ground::Claim(_)) || implied.contains(ground)
                    };
                    match chain.reasoned().count() <= 2 && grounds().all(is_stated) {
                        true => all.extend(grounds()),
                        false => all.extend(&self.named(chain).links[0].grounds),
                    }
                }
            }
        }
        all
    }

    fn steps(&mut self, steps: &[Step], scope: &InlinedLemma) -> Option<Vec<Restated>> {
        let (mut facts, mut uses) = (Vec::<Restated>::new(), vec![0; steps.len()]);
        steps.iter().flat_map(|step| &step.3).for_each(|&premise| uses[premise as usize] += 1);
        for (step, uses) in steps.iter().zip(uses) {
            self.draft.forms.work += STEP_WORK;
            self.draft.pay(self.meter).ok()?;
            let premises: Vec<_> = step.3.iter().map(|&premise| facts[premise as usize].clone()).collect();
            let fact = match self.step(step, &premises, scope)? {
                Restated::Chain(chain) if chain.terms().any(|term| self.draft.forms.size(term) > SIZE_LIMIT) => {
                    return None;
                }
                Restated::Chain(chain) if uses > 1 && chain.reasoned().count() > 1 => {
                    Restated::Chain(self.named(&chain))
                }
                fact => fact,
            };
            facts.push(fact);
        }
        Some(facts)
    }

    /// The name of a lemma of orthomodular lattices that the searches bring along.
    fn theorem(&self, rule: &Rule) -> Option<&str> {
        let Rule::Instance(instance) = rule else { return None };
        let Source::Lemma(index) = instance.0 else { return None };
        let is_orthomodular = self.problem.theory.obeys(Law::Orthomodular);
        is_orthomodular.then(|| self.lemmas[index as usize].0.name.as_str())
    }

    fn step(
        &mut self,
        Step(left, right, rule, _): &Step,
        premises: &[Restated],
        scope: &InlinedLemma,
    ) -> Option<Restated> {
        let terms = [*left, *right].map(|side| self.term(side, scope));
        if terms[0] == Term::ONE
            && matches!(self.theorem(rule), Some("commute_below" | "commute_symmetric" | "commute_join"))
        {
            return Some(Restated::Commutes(terms, self.conditions(premises, &[])));
        }
        // A step that only respells its premise.
        if let ([only @ Restated::Commutes(..)], Rule::Join | Rule::Meet, Term::ONE) = (premises, rule, terms[0])
            && let Restated::Commutes(known, _) = only
            && self.form(known[1]) == self.form(terms[1])
        {
            return Some(only.clone());
        }
        let sides @ [low, high] = [self.form(terms[0])?, self.form(terms[1])?];
        if self.draft.forms.le(low, high) {
            return Some(Restated::Chain(self.silent(sides)));
        }
        let mut chains = || premises.iter().map(|premise| self.chain(premise)).collect::<Option<Vec<_>>>();
        let inner = match rule {
            Rule::Hypothesis(index) => self.hypothesis(sides, *index as usize, scope)?,
            Rule::Join | Rule::Meet => {
                let chains = chains()?;
                self.bound(sides, &chains, if *rule == Rule::Join { Head::Join } else { Head::Meet })
            }
            Rule::Flip => chains()?[0].inside(&mut self.draft.forms, true, |forms, term| forms.not(term)),
            Rule::Congruence => {
                let chains = chains()?;
                self.congruence(sides, &chains)
            }
            Rule::Instance(instance) => self.instance(sides, rule, instance, premises, scope)?,
            other => self.cite_by_name(sides, rule_name(other), premises),
        };
        let (mut chain, forms) = (Chain::at(low), &mut self.draft.forms);
        chain.extend(forms, &inner);
        chain.rise(forms, high);
        Some(Restated::Chain(chain))
    }

    fn hypothesis(&mut self, sides @ [low, high]: [Form; 2], index: usize, scope: &InlinedLemma) -> Option<Chain> {
        if let Some(chains) = &scope.hypotheses {
            return chains.iter().find(|chain| [chain.from, chain.end()] == sides).cloned();
        }
        let grounds = Grounds::from([Ground::Hypothesis(index)]);
        let gives = |given: &Given| [sides, [high, low]].contains(&[given.low, given.high]) && given.grounds == grounds;
        let is_equal = self.draft.givens.iter().any(|given| given.is_equal && gives(given));
        Some(Chain::single(low, high, is_equal, grounds))
    }

    /// The checker's rule for a join, which rewrites the joinands of the left side in turn, or its dual.
    fn bound(&mut self, [low, high]: [Form; 2], premises: &[Chain], head: Head) -> Chain {
        let is_join = head == Head::Join;
        let ends = |chain: &Chain| if is_join { [chain.from, chain.end()] } else { [chain.end(), chain.from] };
        let (mut at, mut marked) = if is_join { (low, vec![high]) } else { (high, vec![low]) };
        for premise in premises {
            marked.push(self.draft.forms.make(head, &[marked[marked.len() - 1], ends(premise)[0]]));
        }
        let mut pieces = Vec::new();
        for (premise, &before) in premises.iter().zip(&marked).rev() {
            let ([start, end], forms) = (ends(premise), &mut self.draft.forms);
            let (kept, others): (Vec<_>, Vec<_>) =
                forms.operands(head, at).into_iter().partition(|&part| forms.within(head, part, before));
            if others.is_empty() {
                continue;
            }
            let mut context = forms.make(head, &kept);
            let reach = forms.make(head, &[context, start]);
            if !others.iter().all(|&part| forms.within(head, part, reach)) {
                let needed = forms.operands(head, before).into_iter().filter(|&part| !forms.within(head, part, start));
                let needed: Vec<_> = needed.collect();
                context = forms.make(head, &needed);
            }
            let is_apart = forms.size(context) > CONTEXT_LIMIT && premise.reasoned().count() > 1;
            let premise = if is_apart { &self.named(premise) } else { premise };
            let forms = &mut self.draft.forms;
            pieces.push(premise.inside(forms, false, |forms, term| forms.make(head, &[context, term])));
            at = forms.make(head, &[context, end]);
        }
        if !is_join {
            pieces.reverse();
        }
        let mut chain = Chain::at(low);
        pieces.iter().for_each(|piece| chain.extend(&mut self.draft.forms, piece));
        chain
    }

    /// The premises are the two directions for each argument.
    fn congruence(&mut self, [low, high]: [Form; 2], premises: &[Chain]) -> Chain {
        let forms = &mut self.draft.forms;
        let (from, to): (Vec<_>, Vec<_>) = premises.iter().step_by(2).map(|chain| (chain.from, chain.end())).unzip();
        let mut is_applied =
            |head: &Head| from.len() == 2 && forms.make(*head, &from) == low && forms.make(*head, &to) == high;
        let Some(head) = [Head::Product, Head::Residuum].into_iter().find(|head| is_applied(head)) else {
            let facts: Vec<_> = premises.iter().cloned().map(Restated::Chain).collect();
            let needed = facts.chunks(2).zip(premises.chunks(2)).flat_map(|(facts, pair)| {
                pair.iter().position(Chain::is_equal).map_or(facts, |place| &facts[place..=place])
            });
            let needed: Vec<_> = needed.cloned().collect();
            return Chain::single(low, high, true, self.conditions(&needed, &[]));
        };
        let is_reversed = head == Head::Residuum;
        let first = &premises[usize::from(is_reversed)];
        let mut chain = first.inside(forms, is_reversed, |forms, term| forms.make(head, &[term, from[1]]));
        let second = premises[2].inside(forms, false, |forms, term| forms.make(head, &[to[0], term]));
        chain.extend(forms, &second);
        chain
    }

    /// One link by a law, which the search may then apply elsewhere.
    fn cite(&mut self, [low, high]: [Form; 2], is_equal: bool, source: Ground, premises: &[Restated]) -> Chain {
        let mut grounds = self.conditions(premises, &[]);
        grounds.insert(source);
        let is_equal = is_equal || self.draft.forms.le(high, low);
        self.draft.givens.push(Given { low, high, is_equal, grounds: grounds.clone() });
        Chain::single(low, high, is_equal, grounds)
    }

    fn cite_by_name(&mut self, sides: [Form; 2], name: String, premises: &[Restated]) -> Chain {
        let names = &mut self.draft.names;
        let place = names.iter().position(|known| *known == name).unwrap_or(names.len());
        names.extend((place == names.len()).then_some(name));
        self.cite(sides, false, Ground::Named(place), premises)
    }

    fn instance(
        &mut self,
        sides: [Form; 2],
        rule: &Rule,
        (source, values): &(Source, BTreeMap<String, u32>),
        premises: &[Restated],
        scope: &InlinedLemma,
    ) -> Option<Chain> {
        let values: Vec<_> =
            values.iter().map(|(name, &value)| (self.problem.arena.var(name), self.term(value, scope))).collect();
        let index = match source {
            Source::Law(name) => {
                let Some(law) = self
                    .problem
                    .theory
                    .laws()
                    .into_iter()
                    .find(|law| law.name() == *name)
                    .filter(|&law| moves::name(law).is_some())
                else {
                    return Some(self.cite_by_name(sides, law_name(self.problem.theory, name), premises));
                };
                let values = values.iter().map(|value| self.form(value.1)).collect::<Option<Vec<_>>>()?;
                return self.law(sides, law, &values, premises);
            }
            Source::Axiom(index) => {
                let is_equal = matches!(self.problem.axioms[*index as usize].claim, Formula::Eq(..));
                return Some(self.cite(sides, is_equal, Ground::Axiom(*index as usize), premises));
            }
            Source::Lemma(index) => *index as usize,
            _ => return None,
        };
        if let (Some("foulis_holland_1" | "foulis_holland_2"), [_, _, first, second]) = (self.theorem(rule), premises) {
            let chains = [self.chain(first)?, self.chain(second)?];
            let meet = self.draft.forms.make(Head::Meet, &[chains[0].end(), chains[1].end()]);
            let mut chain = self.bound([sides[0], meet], &chains, Head::Meet);
            let last = self.cite([meet, sides[1]], true, Ground::Law(moves::FOULIS_HOLLAND), &premises[..2]);
            chain.extend(&mut self.draft.forms, &last);
            return Some(chain);
        }
        let (lemma, steps) = &self.lemmas[index];
        let suffix = lemma.name.strip_prefix(&self.goal.name).unwrap_or_default();
        if ["_weakened_", "_link_"].iter().any(|kind| suffix.starts_with(kind)) && scope.depth < DEPTH_LIMIT {
            let hypotheses = Some(premises.iter().map(|premise| self.chain(premise)).collect::<Option<_>>()?);
            let values = values.into_iter().filter(|(variable, value)| variable != value).collect();
            let facts = self.steps(steps, &InlinedLemma { values, hypotheses, depth: scope.depth + 1 })?;
            return self.concluding(&facts, sides);
        }
        Some(self.cite(sides, matches!(lemma.claim, format::Formula::Eq(..)), Ground::Lemma(index), premises))
    }

    /// The values are those of `x`, `y` and `z`.
    fn law(
        &mut self,
        sides @ [low, high]: [Form; 2],
        law: Law,
        values: &[Form],
        premises: &[Restated],
    ) -> Option<Chain> {
        let residuation = Ground::Law(RESIDUATION);
        Some(match law {
            Law::Monotone => {
                let factor = *values.get(2)?;
                self.chain(&premises[0])?
                    .inside(&mut self.draft.forms, false, |forms, term| forms.make(Head::Product, &[term, factor]))
            }
            Law::Curry => {
                let mut grounds = self.conditions(premises, &[residuation]);
                grounds.insert(residuation);
                Chain::single(low, high, false, grounds)
            }
            Law::Uncurry => {
                let (factor, premise) = (*values.get(1)?, self.chain(&premises[0])?);
                let forms = &mut self.draft.forms;
                let mut chain = premise.inside(forms, false, |forms, term| forms.make(Head::Product, &[term, factor]));
                chain.push(forms, Link { to: high, is_equal: false, grounds: [Ground::Law(MODUS_PONENS)].into() });
                chain
            }
            _ => self.cite(sides, law != Law::Distributive, Ground::Law(moves::name(law)?), premises),
        })
    }
}
