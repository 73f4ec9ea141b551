//! An exposition as `.ortho` statements, to stand in the place of their goal.
//!
//! Each claim is a goal with the hypotheses that it rests on, and a calculation is a chain. The goal itself comes
//! last, unchanged. A claim about a fresh symbol cannot be stated, and is a comment.

use super::{Claim, Exposition, Reason};
use hashbrown::HashSet;
use ortho_logic::{Arena, Clause, Formula, Problem};
use ortho_support::joined;
use ortho_syntax::lex::is_word_letter;
use ortho_syntax::print::{Namer, Printer};
use std::collections::BTreeSet;

/// The operations and predicates of some formulas.
fn symbols<'a>(arena: &'a Arena, formulas: Vec<&'a Formula>) -> impl Iterator<Item = &'a str> {
    let terms = arena.subterms(formulas.iter().flat_map(|formula| formula.terms()));
    let atoms = formulas.into_iter().flat_map(Formula::atoms);
    let predicates = atoms.filter_map(|atom| if let Formula::Holds(name, _) = atom { Some(&**name) } else { None });
    terms.into_iter().filter(|&term| !arena.is_var(term)).map(|term| arena.name_of(term)).chain(predicates)
}

fn statement(name: &str, using: &BTreeSet<&str>, rest: &str) -> String {
    format!("goal {name}{}{}:{rest}", if using.is_empty() { "" } else { " using " }, joined(using, ", "))
}

impl Exposition {
    /// Writes `<=` as what it stands for, where the file lacks it.
    fn spell_order(&mut self) {
        let Some((meaning, [x, y])) = self.order.take() else { return };
        let arena = &mut self.problem.arena;
        let mut spelled = |formula: &Formula| {
            formula.map_atoms(&mut |atom| match *atom {
                Formula::Le(a, b) => meaning.substituted(arena, &[(x, a), (y, b)]),
                _ => atom.clone(),
            })
        };
        self.claims.iter_mut().for_each(|claim| claim.map(&mut spelled));
        let stated = self.lemmas.iter_mut().flat_map(|lemma| lemma.hypotheses.iter_mut().chain([&mut lemma.claim]));
        stated.chain(&mut self.hypotheses).for_each(|formula| *formula = spelled(formula));
    }

    /// What follows the colon of a claim's statement.
    fn body(&self, claim: &Claim, context: &BTreeSet<usize>, names: &[String], printer: &Printer) -> String {
        let hypotheses = context.iter().map(|&index| &self.hypotheses[index]).chain(&claim.hypotheses);
        let hypotheses = printer.hypotheses(hypotheses);
        let mut text = if hypotheses.is_empty() { "\n".into() } else { format!(" {hypotheses} ==>\n") };
        let is_chain = claim.lines.windows(2).all(|pair| pair[0].formula.terms()[1] == pair[1].formula.terms()[0]);
        // Without parentheses, `->` between two relations looks like a connective.
        let side = |side: String| if side.contains(" -> ") { format!("({side})") } else { side };
        for (place, line) in claim.lines.iter().enumerate() {
            let row = match place {
                _ if claim.lines.len() == 1 => printer.formula(&line.formula),
                _ if !is_chain => format!("{}{}", if place == 0 { "" } else { "and " }, printer.formula(&line.formula)),
                _ => {
                    let [left, sign, right] = line.link(printer);
                    text.extend((place == 0).then(|| format!("  {left}\n")));
                    format!("  {sign} {}", if place + 1 < claim.lines.len() { side(right) } else { right })
                }
            };
            let reasons = self.reasons(claim, line, |cited| joined(cited.iter().map(|&cited| &names[cited]), ", "));
            text += &format!("  {row}   # {}\n", reasons.replace(char::is_control, " "));
        }
        text
    }

    /// `source` is the problem as its file states it, and `is_goal` knows the names of that file's goals.
    pub fn chains(mut self, source: &Problem, is_goal: &dyn Fn(&str) -> bool) -> String {
        self.spell_order();
        let goal: Clause = source.goal.copied(&source.arena, &mut self.problem.arena);
        let (arena, name) = (&self.problem.arena, goal.name.replace(|letter| !is_word_letter(letter), "_"));
        let fresh = |kind: &str, number: usize| {
            let mut fresh = format!("{name}_{kind}{}", number + 1);
            while is_goal(&fresh) {
                fresh.push('_');
            }
            fresh
        };
        let roots = [self.terms(&self.claims), goal.terms(), self.hypotheses.iter().flat_map(Formula::terms).collect()];
        let printer = Printer::with_namer(arena, &roots.concat(), &mut Namer::with_prefix(format!("term_{name}_")));
        let mut text = printer.definitions.clone();
        let mut lemmas: Vec<_> =
            self.lemmas.iter().map(|lemma| is_goal(&lemma.name).then(|| lemma.name.clone())).collect();
        for (number, lemma) in Self::cited_lemmas(&self.claims).into_iter().enumerate() {
            if lemmas[lemma].is_none() {
                let (label, stated) = (fresh("lemma", number), &self.lemmas[lemma]);
                text += &format!("goal {label}: {}   # lemma {}\n", printer.clause(stated), stated.name);
                lemmas[lemma] = Some(label);
            }
        }
        let declared = symbols(&source.arena, source.clauses().flat_map(Clause::formulas).collect());
        let known: HashSet<_> = declared.chain(symbols(arena, self.hypotheses.iter().collect())).chain([""]).collect();
        let silent: Vec<_> = (0..self.claims.len()).filter(|&number| self.claims[number].is_silent).collect();
        // For each claim: what a reason calls it, the hypotheses that it rests on, and the goals that stand for it.
        let (mut names, mut contexts, mut goals) =
            (Vec::new(), Vec::<BTreeSet<_>>::new(), Vec::<BTreeSet<String>>::new());
        for (number, claim) in self.claims.iter().enumerate() {
            let (mut context, mut using) = (BTreeSet::new(), BTreeSet::new());
            let silent = silent
                .iter()
                .filter(|&&earlier| earlier < number && !claim.is_given)
                .map(|&earlier| Reason::Claim(earlier));
            for reason in claim.reasons().cloned().chain(silent) {
                match reason {
                    Reason::Hypothesis(index) => _ = context.insert(index),
                    Reason::Lemma(index) => using.extend(lemmas[index].clone()),
                    Reason::Claim(cited) => {
                        context.extend(&contexts[cited]);
                        using.extend(goals[cited].clone());
                    }
                    _ => {}
                }
            }
            let is_stated = symbols(arena, claim.formulas().collect()).all(|symbol| known.contains(symbol));
            let mut label = fresh("step", number);
            if claim.is_given && is_stated {
                label = self.reasons(&Claim::default(), &claim.lines[0], |_| String::new());
            } else if is_stated && claim.lines[0].formula != Formula::FALSE {
                let cited = using.iter().map(String::as_str).collect();
                text += &statement(&label, &cited, &self.body(claim, &context, &names, &printer));
                using = [label.clone()].into();
            } else if !is_stated {
                let body = format!("{label}:{}", self.body(claim, &BTreeSet::new(), &names, &printer));
                text.extend(body.lines().map(|line| format!("# {line}\n")));
            }
            names.push(label);
            contexts.push(context);
            goals.push(using);
        }
        let using = goals.last().into_iter().flatten().map(String::as_str).collect();
        text + &statement(&name, &using, &format!(" {}\n", printer.clause(&goal)))
    }
}
