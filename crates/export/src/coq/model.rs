//! A countermodel as definitions, and the script that refutes a statement by computing in it.

use super::subject::Subject;
use super::text::class;
use hashbrown::HashMap;
use ortho_check::format::Evidence;
use ortho_logic::{Node, Term};
use ortho_structures::model::{Frame, Model as Tables, Table};
use ortho_support::bits::{Matrix, members};
use ortho_support::joined;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Model {
    /// What it needs beside `Models.v`.
    pub library: &'static str,
    pub needs_integers: bool,
    pub definitions: String,
    /// `@` stands for the name of the module that holds the definitions, with its dot.
    pub script: String,
}

/// A type with the constructors `e0`, `e1` and so on.
pub fn finite_type(size: usize) -> String {
    let names: Vec<_> = (0..size).map(|element| format!("e{element}")).collect();
    let positions = joined(names.iter().enumerate().map(|(position, name)| format!("{name} => {position}")), " | ");
    format!(
        "Inductive element : Set := {}.\n\
         #[global] Instance finite : Finite element.\n\
         Proof. exists [{}] (fun x : element => match x with {positions} end). now intros []. Defined.\n",
        names.join(" | "),
        names.join("; ")
    )
}

/// The function that a table describes, over the type that `module` holds. That of a relation gives a proposition.
fn function(table: &Table, size: usize, module: &str, is_relation: bool) -> String {
    let cases = |level: usize, branches: &[String]| {
        let branches = branches.iter().enumerate().map(|(element, branch)| format!("{module}e{element} => {branch}"));
        format!("match x{level} with {} end", joined(branches, if level + 1 < table.arity { "\n  | " } else { " | " }))
    };
    let entry = |&value| if is_relation { format!("{}", value == 1) } else { format!("{module}e{value}") };
    let leaves: Vec<_> = table.values.iter().map(entry).collect();
    let body = (0..table.arity)
        .rev()
        .fold(leaves, |branches, level| branches.chunks(size).map(|row| cases(level, row)).collect());
    let binders: String = (0..table.arity).map(|level| format!("fun x{level} : {module}element => ")).collect();
    if is_relation {
        format!("({binders}is_true ({}))", body.concat())
    } else {
        format!("({binders}{})", body.concat())
    }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(items, "; "))
}

/// The relation as a function named `related`.
pub fn related(relation: &Matrix) -> String {
    let size = relation.size();
    let row = |point: usize| match relation.row(point) {
        related if members(related).count() == size => format!("  | e{point} => true\n"),
        related if members(related).count() == 0 => format!("  | e{point} => false\n"),
        related => format!(
            "  | e{point} => match q with {} => true | _ => false end\n",
            joined(members(related).map(|column| format!("e{column}")), " | ")
        ),
    };
    let rows: String = (0..size).map(row).collect();
    format!("Definition related (p q : element) : bool := match p with\n{rows}  end.\n")
}

/// The term of the problem that each variable of the statement stands for: itself, or the subterm that it names.
pub fn originals(subject: &Subject) -> HashMap<Term, Term> {
    let mut originals = subject.goal.variables.iter().map(|&variable| (variable, variable)).collect();
    subject.goal.instantiate(&mut subject.problem.arena.clone(), &mut originals);
    originals
}

/// Each operation with its arity, as a list of the values that the goal gives it.
pub fn lookups(subject: &Subject, value: impl Fn(Term) -> String) -> impl Iterator<Item = (String, usize)> {
    let (arena, applications) = (&subject.problem.arena, subject.problem.arena.subterms(subject.problem.goal.terms()));
    subject.operations.iter().map(move |(name, arity)| {
        let applied = applications
            .iter()
            .filter(|&&term| matches!(arena.node(term), Node::Op(..)) && arena.name_of(term) == name);
        let row =
            |&term: &Term| format!("({}, {})", list(arena.arguments(term).iter().copied().map(&value)), value(term));
        let binders: String = (0..*arity).map(|place| format!("fun x{place} => ")).collect();
        let arguments = list((0..*arity).map(|place| format!("x{place}")));
        (format!("({binders}@operation {} {arguments})", list(applied.map(row))), *arity)
    })
}

impl Model {
    pub fn new(subject: &Subject, evidence: &Evidence) -> Result<Self, String> {
        let (problem, table) = (&subject.problem, |values: &[u32], arity| Table {
            arity,
            values: values.iter().map(|&value| value as _).collect(),
        });
        match evidence {
            Evidence::Tables { size, tables, operations, assignment }
            | Evidence::Structure { size, tables, operations, assignment, .. } => {
                let built_in = |name: &str, arity| tables.get(name).map(|values| table(values, arity));
                let size = *size as usize;
                // A theory without laws leaves the meet and the join of its signature arbitrary.
                let [meet, join] = match problem.theory.has_order() {
                    true => ["meet", "join"].map(|name| built_in(name, 2).unwrap_or_default()),
                    false => [usize::min, usize::max].map(|bound| Table::binary(size, bound)),
                };
                let mut model = Tables::new(size, meet, join);
                model.complement = built_in("complement", 1).filter(|_| problem.theory.has_complement());
                [model.product, model.residuum] = ["product", "residuum"].map(|name| {
                    built_in(name, 2)
                        .filter(|table| problem.theory.is_residuated() && table.values.len() == size * size)
                });
                for (name, arity) in problem.operations() {
                    let values =
                        operations.get(&name).filter(|values| Some(values.len()) == size.checked_pow(arity as u32));
                    model.operations.insert(
                        name.clone(),
                        table(values.ok_or(format!("the countermodel has no table for `{name}`"))?, arity),
                    );
                }
                if let Evidence::Structure { relations, .. } = evidence {
                    let relation =
                        |(name, arity): &(String, usize)| Some((name.clone(), table(relations.get(name)?, *arity)));
                    model.relations.extend(subject.predicates.iter().filter_map(relation));
                }
                Ok(Self::tables(
                    subject,
                    &model,
                    assignment.iter().map(|(name, &value)| (name.clone(), value as usize)).collect(),
                ))
            }
            Evidence::Polarity { columns, rows, values } if subject.predicates.is_empty() => {
                // A point below everything and a column above everything change no closed set.
                let (height, width) = (rows.len(), *columns as usize);
                let size = height.max(width);
                let mut relation = Matrix::from_fn(size, |point, column| point >= height || column >= width);
                rows.iter()
                    .enumerate()
                    .for_each(|(point, row)| row.iter().for_each(|&column| relation.set(point, column as usize)));
                let values = values.iter().filter(|value| subject.loaded.has(value.0)).map(|(term, points)| {
                    (
                        subject.loaded.term(*term),
                        points
                            .iter()
                            .map(|&point| point as usize)
                            .filter(|&point| point < height)
                            .chain(height..size)
                            .collect(),
                    )
                });
                Ok(Self::frame(
                    subject,
                    &Frame { relation, orthogonal: problem.theory.has_complement(), values: values.collect() },
                ))
            }
            Evidence::Kripke { successors, values } => Self::kripke(subject, successors, values),
            Evidence::Chain { components, values } => Self::chain(subject, components, values),
            Evidence::Integers { operations, assignment, .. } => Self::integers(subject, operations, assignment),
            Evidence::Rewriting { .. } => {
                Err("its countermodel is a set of rewrite rules, which the export cannot express".into())
            }
            _ => Err("this kind of evidence cannot be exported".into()),
        }
    }

    /// Applies the statement to the structure, the operations and predicates, the axioms and the values.
    /// The tactics show that an operation respects equality, and that an axiom holds.
    pub fn script(
        subject: &Subject,
        carrier: &str,
        operations: impl Iterator<Item = (String, usize)>,
        [proper, axiom]: [&str; 2],
        values: impl Iterator<Item = String>,
    ) -> String {
        let theory = subject.problem.theory;
        let extra = if theory.has_complement() || theory.is_residuated() { " @extra" } else { "" };
        let mut script = format!("  intro h. specialize (h {carrier} @signature{extra} @laws).\n");
        for (function, arity) in operations {
            script += &format!("  specialize (h {function}).\n");
            script.extend((arity > 0).then(|| format!("  discharge h ltac:(fun _ => {proper}).\n")));
        }
        script += &format!("  discharge h ltac:(fun _ => {axiom}).\n").repeat(subject.axioms.len());
        let values: String = values.map(|value| format!(" {value}")).collect();
        script + &format!("  generalize (h{values}). clear h. by_computation.\n")
    }

    fn tables(subject: &Subject, model: &Tables, mut assignment: BTreeMap<String, usize>) -> Self {
        let (arena, function_of) = (&subject.problem.arena, |table: &Table| function(table, model.size, "", false));
        let mut definitions = finite_type(model.size);
        definitions += &format!(
            "#[local] Instance signature : Signature element := {{|\n  equal := eq;\n  meet := {};\n  join := {};\n  zero := e{}; one := e{} |}}.\n\
             #[global] Instance testable : Testable element := Build_Testable element signature _ positions_decide.\n",
            function_of(&model.meet),
            function_of(&model.join),
            model.zero,
            model.one
        );
        definitions.extend(model.complement.iter().map(|table| {
            format!("#[local] Instance extra : Complement element := {{| complement := {} |}}.\n", function_of(table))
        }));
        definitions.extend(model.product.iter().zip(&model.residuum).map(|(product, residuum)| {
            format!(
                "#[local] Instance extra : Residuation element := {{|\n  product := {};\n  residuum := {} |}}.\n",
                function_of(product),
                function_of(residuum)
            )
        }));
        definitions += &format!("Lemma laws : {} element. Proof. by_tables. Qed.\n", class(subject.problem.theory));
        for (variable, term) in subject.goal.named() {
            assignment.insert(arena.name_of(variable).to_owned(), model.values(arena, &[term], &assignment)[&term]);
        }
        let operations = model.operations.values().map(|table| (function(table, model.size, "@", false), table.arity));
        let relations = model.relations.values().map(|table| (function(table, model.size, "@", true), table.arity));
        let values =
            subject.goal.variables.iter().map(|&variable| format!("@e{}", assignment[arena.name_of(variable)]));
        let script =
            Self::script(subject, "@element", operations.chain(relations), ["by_tables", "by_computation"], values);
        Self { definitions, script, ..Self::default() }
    }

    fn frame(subject: &Subject, frame: &Frame) -> Self {
        let (problem, mut definitions) =
            (&subject.problem, finite_type(frame.relation.size()) + &related(&frame.relation));
        definitions += "#[local] Instance signature : Signature (list element) := closed_sets related.\n\
            #[global] Instance testable : Testable (list element) := closed_sets_testable related.\n\
            Definition operation := lookup (S := signature).\n";
        let proof = if frame.orthogonal {
            definitions += "#[local] Instance extra : Complement (list element) := orthogonal_sets related.\n";
            "closed_sets_ol related ltac:(vm_cast_no_check (eq_refl true))"
        } else {
            "closed_sets_lattice related"
        };
        definitions += &format!(
            "#[global] Instance laws : {} (list element).\nProof. apply ({proof}). Qed.\n",
            class(problem.theory)
        );
        let (sets, originals) = (frame.sets(&problem.arena, &problem.goal.terms()), originals(subject));
        let set = |term: Term| list(members(&sets[&term]).map(|point| format!("@e{point}")));
        let values = subject.goal.variables.iter().map(|variable| set(originals[variable]));
        let script =
            Self::script(subject, "(list @element)", lookups(subject, set), ["by_lookup", "by_computation"], values);
        Self { definitions, script, ..Self::default() }
    }
}
