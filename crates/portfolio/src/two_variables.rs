//! The 96 forms of a term in two variables in orthomodular lattices (Beran, "Orthomodular Lattices").
//!
//! The free orthomodular lattice on two generators lies in the variety of MO2, so two such terms are equal just if they
//! have the same values there. That holds in modular ortholattices and in Hilbert space too.

use crate::limits::Limits;
use crate::order::{self, OrderSearch};
use hashbrown::HashMap;
use ortho_evidence::{Builder, Equal, Source};
use ortho_logic::{Arena, Clause, Formula, Law, Node, Problem, Signed, Term, Theory};
use ortho_structures::free::subpower::{Block, Subpower};
use ortho_structures::model::{Table, well_known};
use ortho_support::meter::{Meter, Stop};
use std::sync::LazyLock;

/// The free lattice. Its first elements are 0, 1 and the generators `x`, `y`, `x'` and `y'`.
struct Free {
    arena: Arena,
    terms: Vec<Term>,
    generators: [Term; 4],
    meet: Table,
    join: Table,
}

static FREE: LazyLock<Option<Free>> = LazyLock::new(|| {
    let (lantern, mut arena, meter) = (well_known("MO2")?, Arena::default(), &mut Meter::unlimited());
    let mut block = Block::of_assignments(&lantern, 2, |_| true, meter).ok()?;
    let complements =
        block.generators.iter().map(|values| values.iter().map(|&x| lantern.not(x.into()) as _).collect());
    block.generators.extend(Vec::from_iter(complements));
    let (generators, pair) = (["x", "y", "x'", "y'"].map(|name| arena.var(name)), [Term::ZERO; 2]);
    let operations = [(Node::Zero, 0), (Node::One, 0), (Node::Meet(pair), 2), (Node::Join(pair), 2)];
    let mut free = Subpower::new(arena, &operations, &generators, [&[block], &[]], &mut |_, _| {});
    while !free.is_closed() {
        free.grow(meter, &mut |_, _| {}).ok()?;
    }
    let [_, _, meet, join] = free.tables(meter).ok()?.try_into().ok()?;
    Some(Free { arena: free.arena, terms: free.terms, generators, meet, join })
});

/// Whether the term has one of the forms. With fewer than two variables, that is its form in ortholattices.
pub fn applies(theory: Theory, arena: &Arena, term: Term) -> bool {
    let is_orthomodular = theory.is_ortho() && theory.obeys(Law::Orthomodular) && !theory.is_two_valued();
    let is_plain = || arena.subterms([term]).into_iter().all(|term| arena.operator(term).is_none());
    is_orthomodular && arena.variables([term]).len() <= 2 && is_plain()
}

pub struct Forms {
    /// The term of each element, over the user's variables.
    terms: Vec<Term>,
    /// The element that each subterm is, with the arguments first.
    values: Vec<(Term, usize)>,
    elements: HashMap<Term, usize>,
}

impl Forms {
    /// For a term with complements on variables only. It is `None` unless the term and the theory have such a form.
    pub fn new(theory: Theory, arena: &mut Arena, root: Term) -> Option<Self> {
        applies(theory, arena, root).then_some(())?;
        let mut variables = arena.variables([root]);
        variables.sort_by(|&a, &b| arena.name_of(a).cmp(arena.name_of(b)));
        let (&[x, y], free) = (&variables[..], FREE.as_ref()?) else { return None };
        let literals = [x, y, arena.not(x), arena.not(y)];
        let mut elements = HashMap::from_iter([Term::ZERO, Term::ONE].into_iter().chain(literals).zip(0..));
        let mut values = Vec::new();
        for term in arena.subterms([root]) {
            let (table, [a, b]) = match arena.node(term) {
                Node::Meet(pair) => (&free.meet, pair),
                Node::Join(pair) => (&free.join, pair),
                _ => (elements.contains_key(&term)).then_some((&free.meet, [term; 2]))?,
            };
            let element = table.values[elements[&a] * free.terms.len() + elements[&b]].into();
            values.extend(elements.insert(term, element).is_none().then_some((term, element)));
        }
        let mut images: HashMap<_, _> = free.generators.into_iter().zip(literals).collect();
        for term in free.arena.subterms(free.terms.iter().copied()).into_iter().filter(|&term| !free.arena.is_var(term))
        {
            let arguments = Vec::from_iter(free.arena.arguments(term).iter().map(|argument| images[argument]));
            images.insert(term, arena.rebuild(free.arena.node(term), &arguments));
        }
        Some(Self { terms: free.terms.iter().map(|term| images[term]).collect(), values, elements })
    }

    pub fn of(&self, term: Term) -> Term {
        self.terms[self.elements[&term]]
    }

    /// Proves that the root equals its form. Each step applies an operation to two forms, which is a small lemma.
    pub fn justify(&self, proof: &mut Builder, root: Term, meter: &mut Meter) -> Result<Option<Equal>, Stop> {
        let (mut equations, mut lemmas) = (HashMap::<Term, Equal>::new(), HashMap::<Term, Equal>::new());
        for &(term, element) in &self.values {
            let (node, arguments) = (proof.arena().node(term), proof.arena().arguments(term).to_vec());
            let step =
                proof.arena().rebuild(node, &Vec::from_iter(arguments.iter().map(|&argument| self.of(argument))));
            let known = arguments
                .iter()
                .map(|argument| equations.get(argument).copied().unwrap_or_else(|| proof.reflexive(*argument)));
            let known = Vec::from_iter(known);
            let [forth, back] = [0, 1].map(|way| {
                let ([left, right], premises) =
                    (if way == 0 { [term, step] } else { [step, term] }, [known[0][way], known[1][way]]);
                if matches!(node, Node::Meet(_)) {
                    proof.meet(left, right, &premises)
                } else {
                    proof.join(left, right, &premises)
                }
            });
            if !lemmas.contains_key(&step) {
                let law = Clause::new("form", Vec::new(), Formula::Eq(step, self.terms[element]));
                let problem = Problem::extract(Theory::Oml, proof.arena(), &[], &law);
                let wishes = order::wishes(&Limits::default());
                let Some(lemma) = OrderSearch::prove(problem, wishes, u64::MAX, meter)? else { return Ok(None) };
                let values = Vec::from_iter(law.free_variables(proof.arena()).into_iter().map(Signed::from));
                lemmas
                    .insert(step, [0, 1].map(|part| proof.instance(&Source::Lemma(lemma.clone()), &values, part, &[])));
            }
            equations.insert(term, proof.transitive([forth, back], lemmas[&step]));
        }
        Ok(Some(equations.get(&root).copied().unwrap_or_else(|| proof.reflexive(root))))
    }
}
