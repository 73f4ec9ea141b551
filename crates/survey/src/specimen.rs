//! A countermodel as a structure in its own right, in which any law can be evaluated.

use crate::laws::{Laws, Witness};
use crate::mirror::Mirror;
use crate::shape;
use hashbrown::HashMap;
use ortho_check::format::Evidence;
use ortho_evidence::Loaded;
use ortho_logic::{Clause, Formula, Problem, Rewriting, Term};
use ortho_models::Countermodel;
use ortho_portfolio::Refutation;
use ortho_structures::evaluate::Prepared;
use ortho_structures::model::{Implicit, Model, Role, Table};
use ortho_superposition::Convergent;
use ortho_support::meter::Meter;
use std::collections::BTreeMap;

/// A frame is turned into tables up to this many elements. In a larger lattice few laws can be verified.
const TABULATED: usize = 64;
/// The checker tries every assignment, so a law is claimed to hold only where it has at most this many.
const ASSIGNMENT_LIMIT: f64 = 2e7;
/// The work of looking for a failure among more assignments than that, for all laws together. Most come at once.
const GLANCE: u64 = 1_000_000_000;
/// The cells of a table that is made up for a symbol which the model lacks.
const CELL_LIMIT: usize = 1 << 16;

pub enum Specimen {
    Tables(Box<Prepared>),
    /// With the laws that are known to hold in it. Only a proof can show that of another.
    Rules(Box<Convergent>, Vec<usize>),
}

/// What became of a law in a specimen.
pub enum Outcome {
    Holds,
    /// With a value for each free variable: an element, or the position of a generator.
    Fails(BTreeMap<String, usize>),
    Unsettled,
}

impl Specimen {
    /// The model of a countermodel in which the premises hold, if it is of a kind that can be evaluated.
    pub fn of(laws: &Laws, found: &Countermodel, problem: &Problem, premises: &[usize]) -> Option<Self> {
        match found {
            Countermodel::Tables { model, .. } => Some(Self::of_tables(laws, Model::clone(model))),
            Countermodel::Implicit(Implicit::Rewriting(system)) => {
                Self::of_rules(laws, Rewriting::clone(system), premises)
            }
            Countermodel::Implicit(implicit) => Some(Self::of_tables(laws, implicit.algebra(TABULATED)?.0)),
            Countermodel::Frame(frame) => {
                Self::of(laws, &Countermodel::tabulated(frame, problem, TABULATED)?, problem, premises)
            }
            Countermodel::Subspaces(_) => None,
        }
    }

    /// A symbol that only other laws have gets a constant table.
    fn of_tables(laws: &Laws, mut model: Model) -> Self {
        for (tables, symbols) in [&mut model.operations, &mut model.relations].into_iter().zip(&laws.symbols) {
            for &(ref name, arity) in symbols {
                let cells = model.size.checked_pow(arity as u32).filter(|&cells| cells <= CELL_LIMIT);
                let table =
                    cells.filter(|_| !tables.contains_key(name)).map(|cells| Table { arity, values: vec![0; cells] });
                tables.extend(table.map(|table| (name.clone(), table)));
            }
        }
        model.known = laws.theory.has_order().then_some(laws.theory);
        Self::Tables(Prepared::from(model).into())
    }

    fn of_rules(laws: &Laws, system: Rewriting, premises: &[usize]) -> Option<Self> {
        Some(Self::Rules(Convergent::new(system, &laws.symbols[0], laws.most_variables)?.into(), premises.to_vec()))
    }

    /// The model that a witness holds.
    pub fn of_witness(laws: &Laws, Witness { certificate, premises, .. }: &Witness) -> Option<Self> {
        let none = BTreeMap::new();
        let (size, built_in, named) = match &certificate.evidence {
            Evidence::Tables { size, tables, operations, .. } => (*size as usize, tables, [operations, &none]),
            Evidence::Structure { size, tables, operations, relations, .. } => {
                (*size as usize, tables, [operations, relations])
            }
            Evidence::Rewriting { precedence, weights, equations, .. } => {
                let (Problem { arena, .. }, loaded) = Loaded::problem(certificate);
                let equations = equations.iter().map(|sides| (sides.map(|side| loaded.term(side)), false)).collect();
                let (precedence, weights, (assignment, normal_forms)) =
                    (precedence.clone(), weights.clone(), Default::default());
                let system = Rewriting { arena, precedence, weights, equations, assignment, normal_forms };
                return Self::of_rules(laws, system, premises);
            }
            _ => return None,
        };
        let table = |among: &BTreeMap<String, Vec<u32>>, name: &str, arity: usize| {
            let values = among.get(name).filter(|values| Some(values.len()) == size.checked_pow(arity as u32))?;
            Some(Table { arity, values: values.iter().map(|&value| value as _).collect() })
        };
        let [meet, join, complement, product, residuum] =
            Role::ALL.map(|role| table(built_in, role.name(), role.arity()));
        let [operations, relations] = [0, 1].map(|kind| {
            let found =
                laws.symbols[kind].iter().map(|(name, arity)| Some((name.clone(), table(named[kind], name, *arity)?)));
            found.flatten().collect()
        });
        let order = meet.zip(join).filter(|_| laws.theory.has_order()).unwrap_or_default();
        let model =
            Model { complement, product, residuum, operations, relations, ..Model::new(size, order.0, order.1) };
        Some(Self::of_tables(laws, model))
    }

    pub fn mirrored(&self, laws: &Laws, mirror: &Mirror) -> Option<Self> {
        match self {
            Self::Tables(model) => Some(Self::of_tables(laws, mirror.of_tables(model))),
            Self::Rules(rules, premises) => {
                let images = Vec::from_iter(premises.iter().filter_map(|&law| mirror.laws[law]));
                Self::of_rules(laws, mirror.of_rules(&rules.system), &images)
            }
        }
    }

    /// The laws of `among` that hold.
    pub fn holding(&mut self, laws: &Laws, among: impl Iterator<Item = usize>) -> Vec<usize> {
        match self {
            Self::Rules(_, premises) => premises.clone(),
            Self::Tables(_) => among.filter(|&law| matches!(self.evaluate(laws, law), Outcome::Holds)).collect(),
        }
    }

    pub fn evaluate(&mut self, laws: &Laws, law: usize) -> Outcome {
        let outcome = match self {
            Self::Tables(model) => laws.evaluator(law).filter(|law| law.missing(model).is_none()).and_then(|law| {
                let is_small = (model.size as f64).powi(law.variables() as i32) <= ASSIGNMENT_LIMIT;
                let meter =
                    &mut Meter::unlimited().with_work(if is_small { GLANCE } else { GLANCE / laws.len() as u64 });
                law.counterexample(model, meter).ok()?.map(Outcome::Fails).or(is_small.then_some(Outcome::Holds))
            }),
            Self::Rules(rules, _) => at_generators(rules, laws, &laws.all[law]).map(Outcome::Fails),
        };
        outcome.unwrap_or(Outcome::Unsettled)
    }

    /// A checked countermodel to a problem, whose goal fails at these values.
    fn refutation(&self, problem: &Problem, values: BTreeMap<String, usize>) -> Option<Refutation> {
        let countermodel = match self {
            Self::Tables(model) => Countermodel::new(Model::clone(model), values),
            Self::Rules(rules, _) => {
                // The rules must extend the problem's arena.
                let (source, mut arena) = (&rules.system, problem.arena.clone());
                let sides = source.equations.iter().flat_map(|equation| equation.0);
                let images = arena.import(&source.arena, sides.chain(rules.generators.iter().copied()));
                let equations =
                    source.equations.iter().map(|(sides, flag)| (sides.map(|side| images[&side]), *flag)).collect();
                let assignment =
                    values.iter().map(|(name, &value)| (arena.var(name), images[&rules.generators[value]])).collect();
                let (precedence, weights) = (source.precedence.clone(), source.weights.clone());
                let system = Rewriting { arena, precedence, weights, equations, assignment, normal_forms: Vec::new() };
                Countermodel::Implicit(Implicit::Rewriting(system.into()))
            }
        };
        let certificate = countermodel.certificate(problem);
        ortho_check::check(&certificate).is_ok().then_some(Refutation { countermodel, certificate, is_final: true })
    }

    /// The checked countermodel to a problem whose goal is this law, if the law fails and the problem's axioms hold.
    pub fn refute(&mut self, laws: &Laws, problem: &Problem, law: usize) -> Option<Refutation> {
        let Outcome::Fails(values) = self.evaluate(laws, law) else { return None };
        let mut refutation = self.refutation(problem, values)?;
        if let Countermodel::Implicit(Implicit::Rewriting(system)) = &mut refutation.countermodel {
            let mut rules = Convergent::new(Rewriting::clone(system), &laws.symbols[0], 0)?;
            for side in problem.goal.claim.terms() {
                let ground = rules.system.arena.substituted(side, &system.assignment);
                let form = rules.normal_form(ground)?;
                rules.system.normal_forms.push((side, form));
            }
            **system = rules.system;
        }
        Some(refutation)
    }

    /// One certificate for many pairs. The premises are among its axioms, and its statement is the disjunction of the
    /// conclusions, each with variables of its own. It is `None` unless the checker accepts it.
    pub fn separate(&mut self, laws: &Laws, premises: &[usize], conclusions: &[usize]) -> Option<Witness> {
        let mut problem = laws.under(premises, &Clause::new("model", Vec::new(), Formula::FALSE));
        let (mut parts, mut values) = (Vec::new(), BTreeMap::new());
        for (&law, number) in conclusions.iter().zip(1..) {
            let Outcome::Fails(failure) = self.evaluate(laws, law) else { return None };
            let (arena, clause) = (&mut problem.arena, &laws.all[law]);
            let part = shape::formula(&clause.copied(&laws.arena, arena));
            // Bound variables are renamed too, so that none captures a free one.
            let variables = arena.variables(part.terms());
            let mut images = HashMap::new();
            for variable in variables {
                let name = format!("{}_{number}", arena.name_of(variable));
                values.extend(failure.get(arena.name_of(variable)).map(|&value| (name.clone(), value)));
                images.insert(variable, arena.var(&name));
            }
            arena.substitute(&arena.subterms(part.terms()), &mut images);
            parts.push(part.map(&|term| images[&term]));
        }
        problem.goal.claim = Formula::Or(parts);
        laws.accepted(self.refutation(&problem, values)?.certificate, false)
    }
}

/// A generator for each free variable, if the law fails there.
fn at_generators(rules: &mut Convergent, laws: &Laws, law: &Clause) -> Option<BTreeMap<String, usize>> {
    let arena = &mut rules.system.arena;
    let formula = shape::formula(&law.copied(&laws.arena, arena));
    let variables = arena.variables(formula.terms());
    let values = variables.iter().map(|&variable| arena.name_of(variable).to_owned()).zip(0..).collect();
    let ground = formula.substituted(arena, &Vec::from_iter(variables.into_iter().zip(rules.generators.clone())));
    let form = |term: Term| Some((term, rules.normal_form(term)?));
    let forms = ground.terms().into_iter().map(form).collect::<Option<HashMap<_, _>>>()?;
    let truth = ground.truth(&|atom| if let Formula::Eq(a, b) = atom { Some(forms[a] == forms[b]) } else { None })?;
    (!truth).then_some(values)
}
