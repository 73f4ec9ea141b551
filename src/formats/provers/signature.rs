//! Which of a file's symbols are the built-in operations, and the translation of its clauses.

use super::clausify::Disjunction;
use crate::syntax::lex::is_identifier;
use crate::term::{Arena, Clause, Formula, Node, Problem, Symbol, Term, Theory};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{self, Certificate};

/// The symbols that stand for the built-in operations.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub theory: Theory,
    pub meet: Option<Symbol>,
    pub join: Option<Symbol>,
    pub complement: Option<Symbol>,
    pub product: Option<Symbol>,
    pub residuum: Option<Symbol>,
    /// Closed terms that are the least and the greatest element.
    pub bounds: [Vec<Term>; 2],
}

/// Takes terms from the file's symbols to the theory's, and gives names that the language allows.
pub struct Translator<'a> {
    pub source: &'a Arena,
    pub signature: &'a Signature,
    pub target: Arena,
    /// Constants that only the goal speaks of, which become its variables.
    pub local: HashSet<Symbol>,
    names: HashMap<String, String>,
    taken: HashSet<String>,
}

impl<'a> Translator<'a> {
    pub fn new(source: &'a Arena, signature: &'a Signature) -> Self {
        Self {
            source,
            signature,
            target: Arena::default(),
            local: HashSet::new(),
            names: HashMap::new(),
            taken: HashSet::new(),
        }
    }

    pub fn name(&mut self, original: &str) -> String {
        if !self.names.contains_key(original) {
            let stem: String = original
                .rsplit_once('/')
                .map_or(original, |parts| parts.0)
                .chars()
                .filter(|&letter| letter.is_ascii_alphanumeric() || letter == '_')
                .take(100)
                .collect();
            let stem = if is_identifier(&stem) { stem } else { format!("f{stem}") };
            let free = (1..)
                .map(|number| if number == 1 { stem.clone() } else { format!("{stem}_{number}") })
                .find(|name| self.taken.insert(name.clone()));
            self.names.insert(original.to_owned(), free.unwrap_or_default());
        }
        self.names[original].clone()
    }

    pub fn term(&mut self, root: Term) -> Term {
        let (source, signature, mut images) = (self.source, self.signature, HashMap::new());
        for term in source.subterms([root]) {
            let arguments: Vec<Term> = source.arguments(term).iter().map(|argument| images[argument]).collect();
            let symbol = if let Node::Op(symbol, _) = source.node(term) { Some(symbol) } else { None };
            let image = match (
                signature.roles().into_iter().find(|role| symbol.is_some() && role.0 == symbol),
                signature.bounds.iter().position(|bounds| bounds.contains(&term)),
            ) {
                (_, Some(bound)) => Term(bound as u32),
                (Some((_, node)), _) => self.target.rebuild(node, &arguments),
                _ => {
                    let name = self.name(source.name_of(term));
                    let own = self.target.symbol(&name);
                    if symbol.is_none_or(|symbol| self.local.contains(&symbol)) {
                        self.target.var(&name)
                    } else {
                        self.target.op(own, &arguments)
                    }
                }
            };
            images.insert(term, image);
        }
        images[&root]
    }

    /// The equations that a disjunction denies, and those that it asserts.
    pub fn literals(&mut self, disjunction: &Disjunction) -> [Vec<Formula>; 2] {
        let mut formulas = [Vec::new(), Vec::new()];
        for literal in &disjunction.literals {
            let [a, b] = literal.sides.map(|side| self.term(side));
            let order = [(a, b), (b, a)].into_iter().find_map(|(whole, part)| match self.target.node(whole) {
                Node::Join([x, y] | [y, x]) if y == part => Some(Formula::Le(x, y)),
                Node::Meet([x, y] | [y, x]) if x == part && self.signature.theory.is_lattice() => {
                    Some(Formula::Le(x, y))
                }
                _ => None,
            });
            formulas[usize::from(literal.is_positive)].push(order.unwrap_or(Formula::Eq(a, b)));
        }
        formulas
    }

    pub fn axiom(&mut self, disjunction: &Disjunction, number: usize) -> Clause {
        let [denied, mut asserted] = self.literals(disjunction);
        let claim = if asserted.len() == 1 { asserted.remove(0) } else { Formula::Or(asserted) };
        Clause::new(&self.name(&format!("{}/axiom{number}", disjunction.name)), denied, claim)
    }
}

impl Signature {
    pub fn roles(&self) -> [(Option<Symbol>, Node); 5] {
        let pair = [Term::ZERO; 2];
        [
            (self.meet, Node::Meet(pair)),
            (self.join, Node::Join(pair)),
            (self.complement, Node::Not(Term::ZERO)),
            (self.product, Node::Product(pair)),
            (self.residuum, Node::Residuum(pair)),
        ]
    }

    /// What the file calls each built-in operation and bound, by the names that models give them.
    pub fn spellings(&self, arena: &Arena) -> Vec<(&'static str, String)> {
        let roles = ["meet", "join", "complement", "product", "residuum"].into_iter().zip(self.roles());
        let operations = roles.filter_map(|(name, role)| Some((name, arena.name(role.0?))));
        let bounds = ["0", "1"].into_iter().zip(&self.bounds).flat_map(|(name, terms)| {
            terms.iter().filter(|&&term| arena.arguments(term).is_empty()).map(move |&term| (name, arena.name_of(term)))
        });
        let spelled = |(name, own): (_, &str)| Some((name, own.rsplit_once('/')?.0.to_owned()));
        operations.chain(bounds).filter_map(spelled).collect()
    }

    /// Whether a proof holds without the bounds that the file lacks. Where there are lattice operations
    /// only, the constants generate a sublattice, which has bounds and obeys every axiom.
    pub fn admits(&self, problem: &Problem, proof: &Certificate) -> bool {
        let is_pure = !self.theory.is_residuated() && problem.operations().iter().all(|operation| operation.1 == 0);
        let lacks = |bound: usize, term: format::Term| self.bounds[bound].is_empty() && proof.terms.contains(&term);
        is_pure || self.theory.has_complement() || !(lacks(0, format::Term::Zero) || lacks(1, format::Term::One))
    }
}
