//! Tests a normalizer against equality saturation in an e-graph that knows only the axioms of the OCBSL paper.
//!
//! A term must meet its normal form in the e-graph, and all terms of one e-class must have one
//! normal form. The axioms, read from left to right, are confluent up to associativity and
//! commutativity, so a saturated e-graph that keeps two terms apart shows that they differ.

use egg::{
    AstSize, EGraph, Extractor, Id, Language, RecExpr, Rewrite, Runner, SimpleScheduler, StopReason, SymbolLang,
    rewrite,
};
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term};
use ortho_syntax::print;
use std::time::Duration;

/// egg's explanations and extraction recurse, and larger terms would not saturate anyway.
const TERM_LIMIT: usize = 300;

/// The normal forms of some terms, in the same arena.
pub type Normalizer<'a> = &'a (dyn Fn(&mut Arena, &[Term]) -> Vec<Term> + Sync);

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Agreed,
    /// The e-graph reached its limit before the term met its normal form.
    Inconclusive,
    /// A small term on which they disagree, and how.
    Disagreed {
        input: String,
        explanation: String,
    },
}

pub struct Crosscheck<'a> {
    rules: Vec<Rewrite<SymbolLang, ()>>,
    normalizer: Normalizer<'a>,
    node_limit: usize,
}

impl<'a> Crosscheck<'a> {
    /// Without `complemented`, the axioms are those of De Morgan bisemilattices.
    pub fn new(normalizer: Normalizer<'a>, complemented: bool, node_limit: usize) -> Self {
        let mut rules = vec![
            rewrite!("commutativity"; "(| ?x ?y)" => "(| ?y ?x)"),
            rewrite!("associativity"; "(| ?x (| ?y ?z))" => "(| (| ?x ?y) ?z)"),
            rewrite!("idempotence"; "(| ?x ?x)" => "?x"),
            rewrite!("top"; "(| ?x 1)" => "1"),
            rewrite!("bottom"; "(| ?x 0)" => "?x"),
            rewrite!("involution"; "(~ (~ ?x))" => "?x"),
            rewrite!("de-morgan"; "(& ?x ?y)" => "(~ (| (~ ?x) (~ ?y)))"),
            rewrite!("not-0"; "(~ 0)" => "1"),
            rewrite!("not-1"; "(~ 1)" => "0"),
        ];
        rules.extend(complemented.then(|| rewrite!("complement"; "(| ?x (~ ?x))" => "1")));
        Self { rules, normalizer, node_limit }
    }

    pub fn run(&self, arena: &mut Arena, mut term: Term) -> Outcome {
        let mut outcome = self.compare(arena, term);
        while matches!(outcome, Outcome::Disagreed { .. }) {
            let mut tried = simpler(arena, term).into_iter().map(|smaller| (smaller, self.compare(arena, smaller)));
            let Some(smaller) = tried.find(|(_, outcome)| matches!(outcome, Outcome::Disagreed { .. })) else { break };
            (term, outcome) = smaller;
        }
        outcome
    }

    fn compare(&self, arena: &mut Arena, term: Term) -> Outcome {
        let normal = (self.normalizer)(arena, &[term])[0];
        if arena.subterms([term, normal]).len() > TERM_LIMIT {
            return Outcome::Inconclusive;
        }
        let mut runner = Runner::default().with_explanations_enabled().with_scheduler(SimpleScheduler);
        runner = runner.with_node_limit(self.node_limit).with_iter_limit(60).with_time_limit(Duration::MAX);
        let runner = runner.with_expr(&expression(arena, term)).with_expr(&expression(arena, normal));
        let mut runner = runner.run(&self.rules);
        let disagreed =
            |arena: &Arena, explanation| Outcome::Disagreed { input: print::term(arena, term), explanation };
        for members in class_members(&runner.egraph, arena) {
            let forms = (self.normalizer)(arena, &members);
            if let Some(odd) = forms.iter().position(|&form| form != forms[0]) {
                let [a, b] = [members[0], members[odd]];
                let steps = runner.explain_equivalence(&expression(arena, a), &expression(arena, b)).get_flat_string();
                let [a, b, x, y] = [a, b, forms[0], forms[odd]].map(|term| print::term(arena, term));
                return disagreed(
                    arena,
                    format!("`{a}` and `{b}` have the normal forms `{x}` and `{y}`, but egg derives:\n{steps}"),
                );
            }
        }
        match runner.stop_reason {
            _ if runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1]) => Outcome::Agreed,
            Some(StopReason::Saturated) => {
                let normal = print::term(arena, normal);
                disagreed(
                    arena,
                    format!("its normal form is `{normal}`, but the saturated e-graph keeps the two apart"),
                )
            }
            _ => Outcome::Inconclusive,
        }
    }
}

fn expression(arena: &Arena, root: Term) -> RecExpr<SymbolLang> {
    let (mut expression, mut ids) = (RecExpr::default(), HashMap::<Term, Id>::new());
    for term in arena.subterms([root]) {
        let head = match arena.node(term) {
            Node::Zero => "0".into(),
            Node::One => "1".into(),
            Node::Not(_) => "~".into(),
            Node::Meet(_) => "&".into(),
            Node::Join(_) => "|".into(),
            Node::Product(_) => "*".into(),
            Node::Residuum(_) => "->".into(),
            Node::Var(name) => arena.name(name).to_owned(),
            Node::Op(name, _) => format!("@{}", arena.name(name)),
        };
        let id =
            expression.add(SymbolLang::new(head, arena.arguments(term).iter().map(|argument| ids[argument]).collect()));
        ids.insert(term, id);
    }
    expression
}

fn term_of(arena: &mut Arena, head: &str, arguments: &[Term]) -> Term {
    match (head, arguments) {
        ("0", _) => Term::ZERO,
        ("1", _) => Term::ONE,
        ("~", &[a]) => arena.not(a),
        ("&", &[a, b]) => arena.meet(a, b),
        ("|", &[a, b]) => arena.join(a, b),
        ("*", &[a, b]) => arena.product(a, b),
        ("->", &[a, b]) => arena.residuum(a, b),
        _ => match head.strip_prefix('@').map(|name| arena.symbol(name)) {
            Some(symbol) => arena.op(symbol, arguments),
            None => arena.var(head),
        },
    }
}

/// For each e-class, a term for each of its e-nodes, over the smallest terms of the arguments.
fn class_members(egraph: &EGraph<SymbolLang, ()>, arena: &mut Arena) -> Vec<Vec<Term>> {
    let extractor = Extractor::new(egraph, AstSize);
    let mut classes: Vec<_> = egraph.classes().collect();
    classes.sort_by_key(|class| (extractor.find_best_cost(class.id), class.id));
    let mut smallest: HashMap<Id, Term> = HashMap::new();
    let mut build = |node: &SymbolLang, smallest: &HashMap<Id, Term>| {
        let arguments: Vec<_> = node.children().iter().map(|&child| smallest[&egraph.find(child)]).collect();
        term_of(arena, node.op.as_str(), &arguments)
    };
    for class in &classes {
        smallest.insert(class.id, build(extractor.find_best_node(class.id), &smallest));
    }
    classes.iter().map(|class| class.nodes.iter().map(|node| build(node, &smallest)).collect()).collect()
}

/// The proper subterms, and the term with one subterm replaced by an argument of it.
fn simpler(arena: &mut Arena, root: Term) -> Vec<Term> {
    let order = arena.subterms([root]);
    let mut candidates = order[..order.len() - 1].to_vec();
    for &term in &order {
        for argument in arena.arguments(term).to_vec() {
            let mut images = HashMap::from([(term, argument)]);
            arena.substitute(&order, &mut images);
            candidates.push(images[&root]);
        }
    }
    candidates
}
