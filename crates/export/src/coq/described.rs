//! Countermodels that a certificate describes without tables: Kripke frames, ordinal sums and the integers.

use super::model::{Model, finite_type, list, lookups, originals, related};
use super::subject::Subject;
use super::text::class;
use hashbrown::HashMap;
use ortho_check::format::Meaning;
use ortho_logic::{Formula, Law, Node, Term};
use ortho_support::bits::Matrix;
use ortho_support::joined;
use std::collections::BTreeMap;

/// Coq takes minutes to check that the order of a larger frame is one.
const WORLD_LIMIT: usize = 1024;

const KRIPKE: &str = include_str!("Kripke.v");
const SUMS: &str = include_str!("Sums.v");

/// The name of a term's value, outside its module.
fn name(term: Term) -> String {
    format!("@t{}", term.0)
}

/// Names the values that the script mentions, and those that they are made of, so that each is computed once.
/// `leaf` gives the value of a variable or an `op`, from the names of its arguments.
fn values(subject: &Subject, carrier: &str, leaf: impl Fn(Term, &[String]) -> String) -> String {
    let (arena, goal) = (&subject.problem.arena, &subject.problem.goal);
    let mut roots = arena.subterms(goal.terms());
    roots.retain(|&term| matches!(arena.node(term), Node::Var(_) | Node::Op(..)));
    let originals = originals(subject);
    roots.extend(subject.goal.variables.iter().map(|variable| originals[variable]));
    let define = |term: Term| {
        let arguments: Vec<_> = arena.arguments(term).iter().map(|argument| format!("t{}", argument.0)).collect();
        let value = match arena.node(term) {
            Node::Var(_) | Node::Op(..) => leaf(term, &arguments),
            Node::Zero => "zero".into(),
            Node::One => "one".into(),
            Node::Not(_) => format!("∼{}", arguments[0]),
            Node::Meet(_) => arguments.join(" ⊓ "),
            Node::Join(_) => arguments.join(" ⊔ "),
            Node::Product(_) => arguments.join(" ⊗ "),
            Node::Residuum(_) => arguments.join(" ⇒ "),
        };
        format!("Definition t{} : {carrier} := {value}.\n", term.0)
    };
    arena.subterms(roots).into_iter().map(define).collect()
}

/// The checker passes over a part of a formula whose value cannot matter, but Coq would have to settle it.
fn ensure_ground<'a>(subject: &Subject, mut formulas: impl Iterator<Item = &'a Formula>) -> Result<(), String> {
    let cause = "the Coq export can settle an inner quantifier or a predicate only in a countermodel with tables";
    if formulas.any(Formula::has_quantifier) || !subject.predicates.is_empty() { Err(cause.into()) } else { Ok(()) }
}

/// The variables of the leading `forall`s, and what is under them.
fn opened(mut formula: &Formula) -> (Vec<Term>, &Formula) {
    let mut variables = Vec::new();
    while let Formula::Forall(variable, body) = formula {
        variables.push(*variable);
        formula = body;
    }
    (variables, formula)
}

fn integer(number: impl Into<i64>) -> String {
    format!("({})%Z", number.into())
}

impl Model {
    /// A residuated lattice of the library, given by its signature, residuation, test of equality and a class that it
    /// is in, with the proof.
    fn residuated(
        subject: &Subject,
        carrier: &str,
        [signature, extra, testable]: [&str; 3],
        (strongest, proof): (&str, &str),
        given: HashMap<Term, String>,
    ) -> Result<Self, String> {
        ensure_ground(subject, subject.problem.goal.formulas())?;
        let (outside, carrier, theory) = (carrier, carrier.replace('@', ""), class(subject.problem.theory));
        let definitions = format!(
            "#[local] Instance signature : Signature {carrier} := {signature}.\n\
             #[local] Instance extra : Residuation {carrier} := {extra}.\n\
             #[global] Instance testable : @Testable {carrier} signature := {testable}.\n\
             #[global] Instance laws : {theory} {carrier}.\n\
             Proof. assert ({strongest} {carrier}) by ({proof}). exact _. Qed.\n\
             Definition operation := lookup (S := signature).\n{}",
            values(subject, &carrier, |term, _| given[&term].clone())
        );
        let originals = originals(subject);
        let value = |variable| name(originals[&variable]);
        let values = subject.goal.variables.iter().copied().map(value);
        let script = Self::script(subject, outside, lookups(subject, name), ["by_lookup", "by_computation"], values);
        Ok(Self { definitions, script, ..Self::default() })
    }

    /// `successors` may leave out what follows by transitivity.
    pub fn kripke(subject: &Subject, successors: &[Vec<u32>], values: &[(u32, Vec<u32>)]) -> Result<Self, String> {
        if successors.len() > WORLD_LIMIT {
            return Err(format!("the Coq export takes a Kripke frame of at most {WORLD_LIMIT} worlds"));
        }
        let mut order = Matrix::new(successors.len());
        for (world, above) in successors.iter().enumerate() {
            above.iter().for_each(|&next| order.set(world, next as usize));
        }
        let laws = match subject.problem.theory.obeys(Law::Prelinear) {
            true => ("Godel", "apply (up_sets_godel related); by_computation"),
            false => ("Heyting", "apply (up_sets_heyting related); by_computation"),
        };
        let given = values.iter().filter(|value| subject.loaded.has(value.0));
        let given = given
            .map(|(term, worlds)| (subject.loaded.term(*term), list(worlds.iter().map(|world| format!("e{world}")))));
        let parts = ["up_sets related", "up_sets_residuation related", "up_sets_testable related"];
        let model = Self::residuated(subject, "(list @element)", parts, laws, given.collect())?;
        let definitions = finite_type(successors.len()) + &related(&order.closure()) + &model.definitions;
        Ok(Self { library: KRIPKE, definitions, ..model })
    }

    pub fn chain(subject: &Subject, components: &[u32], values: &[(u32, u32)]) -> Result<Self, String> {
        let theory = subject.problem.theory;
        if theory.obeys(Law::Idempotent) {
            // Each component is one step, so an element is the set of that many last worlds of a linear frame.
            let top = components.len() as u32;
            let successors: Vec<_> = (1..=top).map(|next| Vec::from_iter((next < top).then_some(next))).collect();
            let sets = values
                .iter()
                .map(|&(term, element)| (term, Vec::from_iter((1..=top).contains(&element).then(|| top - element))));
            return Self::kripke(subject, &successors, &Vec::from_iter(sets));
        }
        let mut ends = Vec::from_iter(components.iter().scan(0, |sum, &steps| {
            *sum += i64::from(steps);
            Some(*sum)
        }));
        let top = ends.pop().unwrap_or(0);
        let laws = if theory.obeys(Law::Involutive) { ("Mv", "now apply Sum.mv") } else { ("Bl", "apply Sum.bl") };
        let given = values.iter().filter(|value| subject.loaded.has(value.0));
        let given =
            given.map(|&(term, element)| (subject.loaded.term(term), format!("Sum.make top {}", integer(element))));
        let parts = ["Sum.signature top", "Sum.extra top ends", "Sum.testable top"];
        let model = Self::residuated(subject, "(Sum.element @top)", parts, laws, given.collect())?;
        let ends = list(ends.into_iter().map(integer));
        let definitions =
            format!("Definition top := {top}%N.\nDefinition ends : list Z := {ends}.\n{}", model.definitions);
        Ok(Self { library: SUMS, needs_integers: true, definitions, ..model })
    }

    /// `lia` shows the axioms. What the certificate leaves open may be anything, so it is 0.
    pub fn integers(
        subject: &Subject,
        operations: &BTreeMap<String, Meaning>,
        assignment: &BTreeMap<String, i32>,
    ) -> Result<Self, String> {
        let (arena, goal) = (&subject.problem.arena, &subject.problem.goal);
        let bodies =
            subject.problem.clauses().flat_map(|clause| clause.hypotheses.iter().chain([opened(&clause.claim).1]));
        ensure_ground(subject, bodies)?;
        let applied = |name: &str, arguments: &[String]| match operations.get(name) {
            Some(Meaning::Min) if arguments.len() == 2 => format!("Z.min {}", arguments.join(" ")),
            Some(Meaning::Max) if arguments.len() == 2 => format!("Z.max {}", arguments.join(" ")),
            Some(Meaning::Linear(factors)) if factors.len() == arguments.len() + 1 => {
                let parts = factors[1..].iter().zip(arguments).map(|(factor, value)| format!("{factor} * {value}"));
                format!("({})%Z", joined([factors[0].to_string()].into_iter().chain(parts), " + "))
            }
            _ => integer(0),
        };
        let assigned = |variable: Term| integer(assignment.get(arena.name_of(variable)).copied().unwrap_or(0));
        let leaf = |term, arguments: &[String]| {
            if arena.is_var(term) { assigned(term) } else { applied(arena.name_of(term), arguments) }
        };
        let definitions = format!(
            "#[local] Instance signature : Signature Z := {{| equal := eq; meet := Z.min; join := Z.max; zero := 0; one := 0 |}}%Z.\n\
             #[global] Instance testable : Testable Z := Build_Testable Z signature _ Z.eqb_eq.\n\
             Lemma laws : Lawless Z. Proof. by_tables. Qed.\n{}",
            values(subject, "Z", leaf)
        );
        let functions = subject.operations.iter().map(|(name, arity)| {
            let arguments: Vec<_> = (0..*arity).map(|place| format!("x{place}")).collect();
            let binders: String = arguments.iter().map(|argument| format!("fun {argument} : Z => ")).collect();
            (format!("({binders}{})", applied(name, &arguments)), *arity)
        });
        let originals = originals(subject);
        let free = subject.goal.variables.iter().map(|variable| name(originals[variable]));
        let values = free.chain(opened(&goal.claim).0.into_iter().map(assigned));
        let tactics = ["by_tables", "cbv beta iota delta [equal @signature]; intros; lia"];
        Ok(Self {
            library: "",
            needs_integers: true,
            definitions,
            script: Self::script(subject, "Z", functions, tactics, values),
        })
    }
}
