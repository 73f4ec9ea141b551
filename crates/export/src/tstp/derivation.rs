//! A proof by clauses as a TSTP derivation, whose leaves are the problem's own formulas.

use super::formulas::{Printer, declaration, symbol};
use hashbrown::HashSet;
use ortho_check::format::{Certificate, Reason, Source};
use ortho_evidence::clauses::{ClauseLine, ClauseLines};
use ortho_evidence::elaborated::FreshSymbol;
use ortho_evidence::{tree_size, unused};
use ortho_logic::{Clause, Formula};
use ortho_support::joined;
use ortho_syntax::provers::tptp::spelled;
use ortho_syntax::provers::{Annotated, Encoding};

/// TPTP's terms are trees, so a derivation with more symbols than this is not written.
const TREE_LIMIT: u64 = 1 << 26;

struct Writer<'a> {
    printer: Printer<'a>,
    file: &'a str,
    /// The names of the problem's formulas, and those that the derivation has used.
    given: HashSet<&'a str>,
    used: HashSet<String>,
    text: String,
}

impl Writer<'_> {
    fn language(&self) -> &'static str {
        if self.printer.sorting.is_some() { "tff" } else { "fof" }
    }

    /// Adds a formula under this name, or else under one that is free, and returns that.
    fn add(&mut self, language: &str, mut name: String, is_given: bool, rest: String) -> String {
        while self.used.contains(&name) || (!is_given && self.given.contains(name.as_str())) {
            name.push('_');
        }
        self.text += &format!("{language}({}, {rest}).\n", spelled(&name));
        self.used.insert(name.clone());
        spelled(&name)
    }

    fn infer(&mut self, name: &str, role: &str, formula: &Formula, source: String) -> String {
        self.add(self.language(), name.into(), false, format!("{role}, {}, {source}", self.printer.closed(formula)))
    }

    /// A formula of the problem, as its file has it if that is plain TPTP.
    fn leaf(&mut self, clause: &Clause, annotated: Option<&Annotated>, role: &str) -> String {
        let (language, name, role, text) = match annotated {
            Some(Annotated { language, name, role, text: Some(text) }) => (&**language, name, &**role, text.clone()),
            Some(own) => (self.language(), &own.name, &*own.role, self.printer.closed(&clause.claim)),
            None => (self.language(), &clause.name, role, self.printer.closed(&clause.claim)),
        };
        self.add(
            language,
            name.clone(),
            true,
            format!("{role}, {text}, file({},{})", spelled(self.file), spelled(name)),
        )
    }

    /// Declares a fresh symbol, and gives the role, the formula and the source of the line that introduces it.
    fn introduce(&mut self, meaning: &FreshSymbol, body: Formula) -> (&'static str, Formula, String) {
        let arena = self.printer.arena;
        let (head, value, formula) = match meaning {
            &FreshSymbol::Operation(head, value) => (arena.arguments(head), Some(value), Formula::Eq(head, value)),
            FreshSymbol::Predicate(head, value) => (&head.terms()[..], None, head.clone().iff(value.clone())),
            FreshSymbol::Skolem { term, variable, .. } => (arena.arguments(*term), Some(*variable), body),
        };
        let (name, context) =
            (meaning.name(arena), if let FreshSymbol::Skolem { body, .. } = meaning { body } else { &formula });
        self.printer.declare((name, head), value, context);
        match meaning {
            FreshSymbol::Skolem { .. } => {
                ("plain", formula, format!("introduced(choice_axiom,[new_symbols(skolem,[{}])],[])", symbol(name)))
            }
            _ => (
                "definition",
                formula,
                format!("introduced(definition,[new_symbols(definition,[{}])],[])", symbol(name)),
            ),
        }
    }

    /// The types, which come before all else.
    fn finish(mut self) -> String {
        let (steps, sorting) = (std::mem::take(&mut self.text), self.printer.sorting.take().unwrap_or_default());
        let sorts = sorting.sorts.iter().filter(|sort| *sort != "$i").map(|sort| format!("{sort}: $tType"));
        let symbols = sorting.operations.iter().chain(&sorting.predicates);
        let symbols = symbols.filter(|symbol| !self.printer.objects.contains(symbol.0));
        let types = Vec::from_iter(sorts.chain(symbols.map(|(name, profile)| declaration(name, profile, &sorting))));
        for (typed, number) in types.into_iter().zip(1..) {
            self.add("tff", format!("type_{number}"), false, format!("type, {typed}"));
        }
        self.text + &steps
    }
}

/// The derivation for the goal at this position among those of the file.
pub fn derivation(certificate: &Certificate, encoding: &Encoding, goal: usize, file: &str) -> Option<String> {
    let ClauseLines { problem, lines, constants, .. } = ClauseLines::new(certificate)?;
    let (arena, idle, stated) = (&problem.arena, unused(certificate).1, problem.axioms.len() - encoding.axioms);
    let used = problem.axioms[..stated].iter().enumerate().filter(|axiom| idle.binary_search(&axiom.0).is_err());
    let head = format!("% Axioms used: {}\n", joined(used.map(|axiom| spelled(&axiom.1.name)), ", "));
    let terms = Vec::from_iter(lines.iter().flat_map(|line| &line.literals).flat_map(Formula::terms));
    if tree_size(arena, &terms) > TREE_LIMIT {
        return Some(format!(
            "{head}% The derivation has more than {TREE_LIMIT} symbols; its certificate holds it as a graph.\n"
        ));
    }
    let printer = Printer { arena, objects: &encoding.objects, sorting: encoding.sorting.as_deref().cloned() };
    let given = encoding.assumptions.iter().chain(&encoding.goals).map(|formula| formula.name.as_str()).collect();
    let mut writer = Writer { printer, file, given, used: HashSet::new(), text: String::new() };
    let (claim, mut names) = (&problem.goal.claim, Vec::<Option<String>>::new());
    for variable in claim.free_variables(arena) {
        let own = constants.iter().filter(|constant| constant.0 == arena.name_of(variable));
        own.for_each(|constant| writer.printer.declare((arena.name_of(constant.1), &[]), Some(variable), claim));
    }
    for (number, ClauseLine { literals, reason, meaning, premises }) in (1..).zip(&lines) {
        let (name, body) = (format!("s{number}"), Formula::Or(literals.clone()));
        let parents = joined(premises.iter().filter_map(|&line| names[line].as_ref()), ",");
        let (role, formula, source) = match (reason, meaning) {
            (&Reason::Given(Source::Axiom(index)), _) if (index as usize) < stated => {
                let (axiom, annotated) = (&problem.axioms[index as usize], encoding.assumptions.get(index as usize));
                names.push(Some(writer.leaf(axiom, annotated, "axiom")));
                continue;
            }
            (Reason::Denial(_), _) => {
                let conjecture = writer.leaf(&problem.goal, encoding.goals.get(goal), "conjecture");
                let denied = format!("~ ({})", writer.printer.closed(claim));
                let rest = format!("negated_conjecture, {denied}, inference(negate,[status(cth)],[{conjecture}])");
                let denial = writer.add(writer.language(), "denial".into(), false, rest);
                if constants.is_empty() {
                    names.push(Some(denial));
                    continue;
                }
                let fresh = joined(constants.iter().map(|constant| symbol(arena.name_of(constant.1))), ",");
                (
                    "negated_conjecture",
                    body,
                    format!("inference(skolemize,[status(esa),new_symbols(skolem,[{fresh}])],[{denial}])"),
                )
            }
            (_, Some(meaning)) => writer.introduce(meaning, body),
            _ if writer.printer.unguarded(&body) == Formula::And(Vec::new()) => {
                names.push(None);
                continue;
            }
            _ if parents.is_empty() => ("plain", body, "introduced(tautology,[],[])".into()),
            _ => ("plain", body, format!("inference(propagation,[status(thm)],[{parents}])")),
        };
        names.push(Some(writer.infer(&name, role, &formula, source)));
    }
    Some(head + &writer.finish())
}

#[cfg(test)]
mod tests {
    use super::*;
    use ortho_portfolio::Verdict;

    #[test]
    fn a_derivation_with_too_many_symbols_becomes_a_comment() {
        let written = |depth: usize| {
            let term = format!("{}c{}", "f(".repeat(depth), ")".repeat(depth));
            let text = format!("theory none\nop c\nop f(x)\npred p(x)\ngoal p({term}) or not p({term})");
            let library = ortho_portfolio::Library::new(ortho_syntax::Document::parse(&text, Default::default()));
            let Verdict::Proved(lemma) = &library.solve(0, &Vec::new, &Default::default()).verdict else {
                panic!("not proved")
            };
            // With its argument twice, each `f` doubles the term, and the proof stays one.
            let mut certificate = Certificate::clone(&lemma.certificate);
            for term in &mut certificate.terms {
                if let ortho_check::format::Term::Op(_, arguments) = term {
                    *arguments = arguments.repeat(2).into();
                }
            }
            derivation(&certificate, &Encoding::default(), 0, "f").unwrap()
        };
        assert!(written(3).contains("$false"));
        assert!(written(26).contains("% The derivation has more than 67108864 symbols"));
    }
}
