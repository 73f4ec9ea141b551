//! Formulas in TPTP's syntax. Those of a typed problem get their types back, in the place of their guards.

use crate::spelling::written;
use ortho_logic::{Arena, Formula, Profile, Sorting, Term, guard_name};
use ortho_support::joined;
use ortho_syntax::provers::tptp::spelled;

/// A symbol that came from TPTP keeps its spelling. Any other is quoted where it must be.
pub fn symbol(name: &str) -> String {
    // The reader tells the arities of one symbol apart by a suffix.
    let is_overloaded = |&(stem, arity): &(&str, &str)| {
        stem.starts_with(|first: char| first == '\'' || first.is_lowercase()) && arity.parse::<usize>().is_ok()
    };
    let name = name.rsplit_once('/').filter(is_overloaded).map_or(name, |parts| parts.0);
    let is_system =
        name.starts_with("$$") && name.chars().all(|letter| letter.is_alphanumeric() || "$_".contains(letter));
    let is_quoted = name.len() > 1 && ['\'', '"'].iter().any(|&quote| name.starts_with(quote) && name.ends_with(quote));
    if is_system || is_quoted { name.to_owned() } else { spelled(name) }
}

pub fn applied(name: &str, arguments: impl IntoIterator<Item = String>) -> String {
    match joined(arguments, ",") {
        arguments if arguments.is_empty() => symbol(name),
        arguments => format!("{}({arguments})", symbol(name)),
    }
}

/// The type of a symbol, as it follows the word `type`.
pub fn declaration(name: &str, Profile { arguments, result }: &Profile, sorting: &Sorting) -> String {
    let (name, result) = (symbol(name), result.map_or("$o", |sort| &sorting.sorts[sort]));
    match joined(arguments.iter().map(|&sort| &sorting.sorts[sort]), " * ") {
        _ if arguments.is_empty() => format!("{name}: {result}"),
        only if arguments.len() == 1 => format!("{name}: {only} > {result}"),
        product => format!("{name}: ({product}) > {result}"),
    }
}

pub struct Printer<'a> {
    pub arena: &'a Arena,
    /// The numbers and the distinct objects, which are spelled as they are.
    pub objects: &'a [String],
    pub sorting: Option<Sorting>,
}

impl Printer<'_> {
    fn guarded_sort(&self, predicate: &str) -> Option<usize> {
        self.sorting.as_ref()?.sorts.iter().position(|sort| guard_name(sort) == predicate)
    }

    /// The sort of a term's value, unless the term is a variable.
    fn result(&self, term: Term) -> Option<usize> {
        self.sorting.as_ref().filter(|_| !self.arena.is_var(term))?.profile(self.arena.name_of(term), false)?.result
    }

    /// The sort that a formula asks of one of its terms.
    fn asked(&self, term: Term, formula: &Formula) -> Option<usize> {
        let as_argument = |name: &str, is_predicate: bool, arguments: &[Term]| {
            let place = arguments.iter().position(|&argument| argument == term)?;
            self.guarded_sort(name)
                .or_else(|| self.sorting.as_ref()?.profile(name, is_predicate)?.arguments.get(place).copied())
        };
        let own = match *formula {
            Formula::Forall(bound, _) | Formula::Exists(bound, _) if bound == term => return None,
            Formula::Holds(ref name, ref arguments) => as_argument(name, true, arguments),
            Formula::Eq(a, b) if a == term || b == term => self.result(a).or(self.result(b)),
            _ if formula.is_atom() => None,
            _ => return formula.parts().iter().find_map(|part| self.asked(term, part)),
        };
        let within = |outer: Term| as_argument(self.arena.name_of(outer), false, self.arena.arguments(outer));
        own.or_else(|| self.arena.subterms(formula.terms()).into_iter().find_map(within))
    }

    /// Gives a fresh symbol the type that this formula asks of it. An operation comes with its value.
    pub fn declare(&mut self, (name, arguments): (&str, &[Term]), value: Option<Term>, formula: &Formula) {
        let sort = |term: Term| self.result(term).or_else(|| self.asked(term, formula)).unwrap_or(0);
        let profile = Profile { arguments: arguments.iter().copied().map(sort).collect(), result: value.map(sort) };
        if let Some(Sorting { operations, predicates, .. }) = &mut self.sorting {
            if value.is_some() { operations } else { predicates }.insert(name.to_owned(), profile);
        }
    }

    /// The formula without guards, which every term of the right type meets.
    pub fn unguarded(&self, formula: &Formula) -> Formula {
        let parts = || formula.parts().iter().map(|part| self.unguarded(part));
        let (truth, falsity) = (Formula::And(Vec::new()), Formula::FALSE);
        let connected = |unit: &Formula, zero: &Formula, connective: fn(Vec<Formula>) -> Formula| {
            let mut parts = Vec::from_iter(parts().filter(|part| part != unit));
            match parts.len() {
                _ if parts.contains(zero) => zero.clone(),
                1 => parts.remove(0),
                _ => connective(parts),
            }
        };
        match formula {
            Formula::Holds(name, _) if self.guarded_sort(name).is_some() => truth,
            Formula::And(_) => connected(&truth, &falsity, Formula::And),
            Formula::Or(_) => connected(&falsity, &truth, Formula::Or),
            Formula::Not(body) => match self.unguarded(body) {
                body if body == truth => falsity,
                body if body == falsity => truth,
                body => body.negated(),
            },
            // A quantifier still needs its guard, for its type.
            _ => formula.clone(),
        }
    }

    fn term(&self, root: Term) -> String {
        let arena = self.arena;
        written(arena, root, |term| match arena.name_of(term) {
            name if arena.is_var(term) && name.starts_with(char::is_uppercase) => (name.to_owned(), "", ""),
            name if arena.is_var(term) => (format!("V_{}", name.replace('$', "_")), "", ""),
            name if self.objects.iter().any(|object| object == name) => (name.to_owned(), "", ""),
            name if arena.arguments(term).is_empty() => (symbol(name), "", ""),
            name => (symbol(name) + "(", ",", ")"),
        })
    }

    fn binding(&self, variable: Term, body: &Formula) -> String {
        let typed = |sorting: &Sorting| format!(": {}", sorting.sorts[self.asked(variable, body).unwrap_or(0)]);
        self.term(variable) + &self.sorting.as_ref().map_or(String::new(), typed)
    }

    fn formula(&self, whole: &Formula) -> String {
        let whole = &self.unguarded(whole);
        let parts = |sign: &str| format!("({})", joined(whole.parts().iter().map(|part| self.formula(part)), sign));
        match whole {
            Formula::Eq(a, b) | Formula::Le(a, b) => format!("{} = {}", self.term(*a), self.term(*b)),
            Formula::Holds(name, arguments) => applied(name, arguments.iter().map(|&argument| self.term(argument))),
            Formula::Not(_) => format!("~ {}", parts("")),
            Formula::And(members) if members.is_empty() => "$true".into(),
            Formula::Or(members) if members.is_empty() => "$false".into(),
            Formula::And(_) => parts(" & "),
            Formula::Or(_) => parts(" | "),
            Formula::Iff(_) => parts(" <=> "),
            Formula::Forall(x, body) => format!("! [{}] : {}", self.binding(*x, body), parts("")),
            Formula::Exists(x, body) => format!("? [{}] : {}", self.binding(*x, body), parts("")),
        }
    }

    /// The formula with its free variables bound.
    pub fn closed(&self, body: &Formula) -> String {
        match joined(body.free_variables(self.arena).into_iter().map(|x| self.binding(x, body)), ",") {
            variables if variables.is_empty() => self.formula(body),
            variables => format!("! [{variables}] : ({})", self.formula(body)),
        }
    }
}
