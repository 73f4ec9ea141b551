//! The laws that finite structures obey.

use super::error::Error;
use super::input::Input;
use super::law::Law;
use super::options::Options;
use super::structure::{Assignment, Structure};
use crate::inputs::axioms::Axioms;
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term, Theory};
use ortho_portfolio::Limits;
use ortho_structures::free::subpower::{Operation, table_of};
use ortho_structures::model::{Model, Role};
use ortho_support::meter::{Meter, Stop};
use ortho_survey::discover::{self, Setting};
use ortho_syntax::print;
use serde::Serialize;

/// The most variables of a law that is sought. Two elements already give 2^16 assignments for each term.
const VARIABLE_LIMIT: usize = 16;
/// The most operations on one side. It bounds the depth of a recursion, and memory runs out long before.
const SIZE_LIMIT: usize = 200;

/// Which laws to look for. The fields are the flags of `ortho laws`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The most variables. Default: 3.
    pub variables: usize,
    /// The most operations on each side of an identity. Constants do not count. Default: 4.
    pub size: usize,
    /// The most operations in all of a quasi-identity with one hypothesis. Default: none is sought.
    pub quasi: Option<usize>,
    /// A text with the theory and the axioms to take for granted. Default: the first of `residuated`, `ol`, `lattice`
    /// and `none` that all the structures are models of.
    pub axioms: Option<Input>,
}

impl Default for Scope {
    fn default() -> Self {
        Self { variables: 3, size: 4, quasi: None, axioms: None }
    }
}

/// A law that holds in all of some structures. It serializes to the object that `ortho laws --json` prints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// `law_1`, `law_2` and so on.
    pub name: String,
    /// The statement, in the `.ortho` language.
    pub law: String,
    /// Whether a countermodel shows that it does not follow from the axioms and the earlier laws.
    pub independent: bool,
}

/// An identity that tells some structures from others.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Separation {
    /// The statement, in the `.ortho` language.
    pub law: String,
    /// The structure in which it fails, counted from 1.
    pub model: usize,
    /// Values at which it fails there.
    pub assignment: Assignment,
}

/// Structures, and the language and the axioms that they share.
pub struct Inquiry {
    setting: Setting,
    bounds: discover::Bounds,
    algebras: Vec<Model>,
}

/// The operations of a theory, then those that a problem declares, and then the other ones of a structure.
pub fn signature(class: &mut Problem, model: &Model) -> Vec<Operation> {
    let (theory, pair) = (class.theory, [Term::ZERO; 2]);
    let built_in = [
        (Node::Zero, 0, theory.has_order()),
        (Node::One, 0, theory.has_order()),
        (Node::Meet(pair), 2, theory.has_order()),
        (Node::Join(pair), 2, theory.has_order()),
        (Node::Not(Term::ZERO), 1, theory.has_complement()),
        (Node::Product(pair), 2, theory.is_residuated()),
        (Node::Residuum(pair), 2, theory.is_residuated()),
    ];
    let mut operations = Vec::from_iter(built_in.into_iter().filter(|entry| entry.2).map(|entry| (entry.0, entry.1)));
    let is_built_in = |role: Role| match role {
        Role::Meet | Role::Join => theory.has_order(),
        Role::Complement => theory.has_complement(),
        Role::Product | Role::Residuum => theory.is_residuated(),
    };
    let (mut names, declared) = (class.operations(), class.operations());
    let is_declared = |table| {
        declared.iter().any(|(name, arity)| model.operation(name, *arity).is_some_and(|own| std::ptr::eq(own, table)))
    };
    let given = model.given().filter(|given| !is_built_in(given.0)).map(|(role, _, table)| (role.sign(), table));
    let is_bound = |name: &str| theory.has_order() && ["0", "1"].contains(&name);
    let others = given.chain(model.operations.iter().map(|(name, table)| (name.as_str(), table)));
    names.extend(
        others
            .filter(|&(name, table)| !is_declared(table) && !is_bound(name))
            .map(|(name, table)| (name.to_owned(), table.arity)),
    );
    for (name, arity) in names {
        let applied = class.arena.named(&name, &vec![Term::ZERO; arity]);
        operations.push((class.arena.node(applied).blanked(), arity));
    }
    operations
}

/// A theory without axioms.
pub fn bare(theory: Theory) -> Problem {
    Problem {
        theory,
        arena: Arena::default(),
        axioms: Vec::new(),
        goal: Clause::new("law", Vec::new(), Formula::FALSE),
    }
}

/// Fails, with its position and the cause, at the first structure that has other operations than these.
pub fn ensure_similar<'a>(
    class: &Problem,
    operations: &[Operation],
    models: impl Iterator<Item = &'a Model>,
) -> Result<(), (usize, String)> {
    for (place, model) in models.enumerate() {
        let mut own = class.clone();
        let extra = signature(&mut own, model).into_iter().find(|operation| !operations.contains(operation));
        let lacking = operations.iter().copied().find(|&operation| table_of(model, &class.arena, operation).is_none());
        if let Some((node, arity)) = lacking.or(extra) {
            let name = if let Node::Op(name, _) = node { own.arena.name(name) } else { "of the theory" };
            return Err((
                place,
                format!("the models must have the same operations, but not all have `{name}` of arity {arity}"),
            ));
        }
    }
    Ok(())
}

impl Inquiry {
    /// `place` names the structure at a position, for a message.
    pub fn new(structures: &[Structure], scope: &Scope, place: &dyn Fn(usize) -> String) -> Result<Self, Error> {
        let (&Scope { variables, size, quasi, .. }, meter) = (scope, &mut Meter::unlimited());
        let (Some(first), true) = (
            structures.first(),
            (1..=VARIABLE_LIMIT).contains(&variables) && size.max(quasi.unwrap_or(0)) <= SIZE_LIMIT,
        ) else {
            return Err(Error::Input(format!(
                "it takes a model, from 1 to {VARIABLE_LIMIT} variables, and a size of at most {SIZE_LIMIT}"
            )));
        };
        let mut objection = |class: &Problem| {
            let laws = Law::all(std::slice::from_ref(class)).map_err(Error::Input)?;
            let misnames_a_bound = |model: &Model| {
                let bounds = [("0", model.zero), ("1", model.one)].into_iter().filter(|_| class.theory.has_order());
                bounds
                    .into_iter()
                    .any(|(name, bound)| model.operations.get(name).is_some_and(|table| table.values != [bound as u16]))
            };
            for (position, Structure { model, .. }) in structures.iter().enumerate() {
                let cause =
                    laws[0].objection(model, meter).map_err(|stop| Error::Limit(format!("the evaluation {stop}")))?;
                if let Some(cause) =
                    cause.or_else(|| misnames_a_bound(model).then(|| "its `0` or `1` is no bound".into()))
                {
                    return Ok(Some(format!("{}: {cause}", place(position))));
                }
            }
            Ok::<_, Error>(None)
        };
        let mut class = bare(Theory::None);
        if let Some(input) = &scope.axioms {
            let source = crate::inputs::source::Source { is_inline: false, ..input.read()?.source };
            class = Axioms::read(&source, false).map_err(super::error::unusable)?.problem;
            class.theory.ensure_finite_models().map_err(Error::Input)?;
            objection(&class)?.map_or(Ok(()), |cause| Err(Error::Input(cause)))?;
        }
        for candidate in [Theory::Residuated, Theory::Ol, Theory::Lattice].map(bare) {
            if scope.axioms.is_none() && class.theory == Theory::None && objection(&candidate)?.is_none() {
                class = candidate;
            }
        }
        let (operations, algebras) = (
            signature(&mut class, &first.model),
            Vec::from_iter(structures.iter().map(|each| Model::clone(&each.model))),
        );
        ensure_similar(&class, &operations, algebras.iter())
            .map_err(|(at, cause)| Error::Input(format!("{}: {cause}", place(at))))?;
        Ok(Self {
            setting: Setting { class, operations },
            bounds: discover::Bounds { variables, size, quasi },
            algebras,
        })
    }

    /// The lines that the laws need above them to be a file.
    pub fn preamble(&self) -> String {
        let whole = print::problem(&self.setting.class);
        whole.trim_end().rsplit_once('\n').unwrap_or_default().0.to_owned()
    }

    pub fn laws<E: From<Stop>>(
        &self,
        limits: &Limits,
        jobs: usize,
        mut sink: impl FnMut(Found) -> Result<(), E>,
    ) -> Result<(), E> {
        self.setting.laws(&self.algebras, self.bounds, (limits, jobs), |arena, law, independent| {
            sink(Found { name: law.name.clone(), law: print::Printer::new(arena, &[]).clause(law), independent })
        })
    }

    /// An identity that holds in the first `count` structures and fails in another, or else the converse.
    pub fn separate(&self, count: usize, is_converse: bool, meter: &mut Meter) -> Result<Option<Separation>, Stop> {
        let (first, second) = self.algebras.split_at(count);
        let found =
            self.setting.separate(if is_converse { [second, first] } else { [first, second] }, self.bounds, meter)?;
        Ok(found.map(|discover::Separation { arena, law, algebra, assignment }| Separation {
            law: print::Printer::new(&arena, &[]).clause(&law),
            model: algebra + 1,
            assignment,
        }))
    }
}

pub fn numbered(position: usize) -> String {
    format!("model {}", position + 1)
}

pub fn stopped(limits: &Limits, stop: Stop) -> Error {
    Error::Limit(format!("the search for laws {}", limits.explain(stop)))
}

/// The shortest laws that hold in all the structures, without those that follow from the axioms and the earlier ones.
/// The timeout is for the whole.
///
/// ```
/// let found = ortho::laws(&[ortho::Structure::parse("0 1\n1 0")?], &ortho::Scope::default(), &ortho::Options::default())?;
/// assert_eq!(found[0].law, "x * y = y * x");
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn laws(structures: &[Structure], scope: &Scope, options: &Options) -> Result<Vec<Found>, Error> {
    let (limits, mut all) = (options.limits(), Vec::new());
    let listed = Inquiry::new(structures, scope, &numbered)?.laws(&limits, options.jobs, |found| {
        all.push(found);
        Ok(())
    });
    listed.map(|()| all).map_err(|stop| stopped(&limits, stop))
}

/// An identity that holds in all the structures and fails in one of the others. It is a shortest one if the scope has
/// any. There is none just if all the others lie in the variety that the structures generate.
///
/// ```
/// let [diamond, pentagon, chain] = ["M3", "N5", "C3"].map(|name| [ortho::Structure::parse(name).unwrap()]);
/// let (scope, options) = (ortho::Scope::default(), ortho::Options::default());
/// assert!(ortho::separate(&diamond, &pentagon, &scope, &options)?.is_some());
/// assert!(ortho::separate(&diamond, &chain, &scope, &options)?.is_none());
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn separate(
    structures: &[Structure],
    others: &[Structure],
    scope: &Scope,
    options: &Options,
) -> Result<Option<Separation>, Error> {
    if structures.is_empty() || others.is_empty() {
        return Err(Error::Input("each side takes at least one model".into()));
    }
    let (inquiry, limits) = (Inquiry::new(&[structures, others].concat(), scope, &numbered)?, options.limits());
    inquiry.separate(structures.len(), false, &mut limits.meter()).map_err(|stop| stopped(&limits, stop))
}
