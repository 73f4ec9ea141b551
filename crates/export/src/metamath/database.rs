//! The axioms and theorems of a database in the language of `ql.mm`.

use super::grammar::{Grammar, identifier};
use super::source::{self, Fault, File};
use hashbrown::{HashMap, HashSet};
use metamath_rs::{StatementRef, StatementType};
use ortho_evidence::Stated;
use ortho_logic::{Arena, Formula, Node, Symbol, Term};
use ortho_support::joined;
use ortho_syntax::{LineIndex, Span};
use std::collections::BTreeSet;

/// What a mandatory hypothesis stands for, by its position among those of an [`Assertion::stated`].
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    Variable(usize),
    Hypothesis(usize),
}

/// Where a statement is.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// A position in [`Database::files`].
    pub file: usize,
    pub line: usize,
    /// Where its proof is, unless it is an axiom.
    pub proof: Option<Span>,
    /// The proof is empty or has a `?`.
    pub has_gap: bool,
    /// The [`length`] of the proof.
    pub length: usize,
}

/// The number of steps of a proof. In a compressed one, each ends in a letter from `A` to `T`.
pub fn length(proof: &str) -> usize {
    match proof.split_once(')') {
        Some((_, letters)) => letters.bytes().filter(|letter| (b'A'..=b'T').contains(letter)).count(),
        None => proof.split_ascii_whitespace().count(),
    }
}

/// An axiom or a theorem.
#[derive(Clone, Debug)]
pub struct Assertion {
    /// Its name is the label, and its variables are in the order in which they first appear.
    pub stated: Stated,
    /// Its `shape`.
    pub shape: String,
    /// The labels of its `$f` and `$e` statements, in the database's order.
    pub mandatory: Vec<(String, Slot)>,
    /// For each hypothesis and then the claim, the two terms if it is written with `C`.
    pub commuting: Vec<Option<[Term; 2]>>,
    /// Its position in [`Database::assertions`].
    pub position: usize,
    pub place: Place,
    /// It is an axiom, or follows from axioms by proofs that are complete and right.
    pub is_established: bool,
    /// The positions of the assertions that its proof cites.
    pub cited: Vec<usize>,
}

impl Assertion {
    pub fn is_axiom(&self) -> bool {
        self.place.proof.is_none()
    }

    /// Its variable whose `$f` statement has this label.
    pub fn variable(&self, label: &str) -> Option<Term> {
        let (_, slot) = self.mandatory.iter().find(|hypothesis| hypothesis.0 == label)?;
        if let Slot::Variable(index) = *slot { Some(self.stated.variables[index]) } else { None }
    }

    /// The positions of its variables, in the order of their `$f` statements.
    pub fn floats(&self) -> impl Iterator<Item = usize> {
        self.mandatory.iter().filter_map(|(_, slot)| if let Slot::Variable(index) = slot { Some(*index) } else { None })
    }
}

/// A theorem that is no relation between terms.
pub struct Unreadable {
    pub label: String,
    pub place: Place,
    pub cause: String,
}

#[derive(Default)]
pub struct Database {
    /// The first includes the others.
    pub files: Vec<File>,
    pub arena: Arena,
    pub grammar: Grammar,
    /// The global variables, with the labels of their `$f` statements.
    pub floats: Vec<(String, String)>,
    pub assertions: Vec<Assertion>,
    pub unreadable: Vec<Unreadable>,
    /// For each defined operation, the position of its definition.
    definitions: HashMap<Symbol, usize>,
    /// The first constructor that ends in a variable, and the number of assertions before it. From there on a term
    /// may have two readings, as `- a '` has.
    pub ambiguity: Option<(String, usize)>,
}

/// The text of the hypotheses and the claim with the variables numbered, which is the same for assertions that differ
/// only in labels and in the names of their variables.
pub fn shape(relations: impl IntoIterator<Item = String>) -> String {
    joined(relations, " $. ")
}

/// The variable that appears after `index` others, in a [`shape`].
pub fn numbered(index: usize) -> String {
    format!("${index}")
}

/// A `$f` or `$e` statement.
struct Hypothesis<'a> {
    label: &'a str,
    symbols: Vec<&'a str>,
    /// The variable, if it is a `$f`.
    declares: Option<&'a str>,
}

/// The hypotheses in force at a place in the database, and how many there were at each open `${`.
#[derive(Default)]
struct Scope<'a> {
    hypotheses: Vec<Hypothesis<'a>>,
    groups: Vec<usize>,
}

impl<'a> Scope<'a> {
    fn essentials(&self) -> impl Iterator<Item = &[&'a str]> {
        self.hypotheses.iter().filter(|entry| entry.declares.is_none()).map(|entry| &entry.symbols[..])
    }

    /// The variables for terms, with their labels.
    fn floats(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.hypotheses
            .iter()
            .filter(|entry| entry.symbols[0] == "term")
            .filter_map(|entry| Some((entry.declares?, entry.label)))
    }

    fn is_variable(&self, symbol: &str) -> bool {
        self.hypotheses.iter().any(|entry| entry.declares == Some(symbol))
    }
}

fn word(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap_or_default()
}

fn proof_words<'a>(statement: StatementRef<'a>) -> impl Iterator<Item = &'a str> {
    (0..statement.proof_len()).map(move |index| word(statement.proof_slice_at(index)))
}

fn place(statement: StatementRef, file: usize, lines: &LineIndex) -> Place {
    let before_end = statement.span().end - "$.".len() as u32;
    let (start, end) = match statement.proof_spans() {
        [] => (before_end, before_end),
        spans => (spans[0].start, spans[spans.len() - 1].end),
    };
    let is_theorem = statement.statement_type() == StatementType::Provable;
    Place {
        file,
        line: lines.line_of(statement.span().start) + 1,
        proof: is_theorem.then_some(Span { start, end }),
        has_gap: is_theorem && (start == end || proof_words(statement).any(|word| word.contains('?'))),
        length: length(&joined(proof_words(statement), " ")),
    }
}

impl Database {
    pub fn read(files: Vec<File>) -> Result<Self, Fault> {
        let mut source = source::load(&files)?;
        let unverified: HashSet<_> = source.verify_pass().diagnostics().into_iter().map(|fault| fault.0).collect();
        let lines: Vec<_> = files.iter().map(|file| LineIndex::new(&file.text)).collect();
        let (mut database, mut scope, mut doubtful) =
            (Self { files, ..Self::default() }, Scope::default(), HashSet::new());
        // The assertions that citing a label comes to: itself, or if it cannot be read, those that it cites.
        let mut meanings: HashMap<&str, Vec<usize>> = HashMap::new();
        for statement in source.statements() {
            let (label, symbols): (_, Vec<_>) =
                (word(statement.label()), statement.math_iter().map(|token| word(token.slice)).collect());
            match (statement.statement_type(), &symbols[..]) {
                (StatementType::OpenGroup, _) => scope.groups.push(scope.hypotheses.len()),
                (StatementType::CloseGroup, _) => scope.hypotheses.truncate(scope.groups.pop().unwrap_or_default()),
                (StatementType::Floating, &[_, variable]) => {
                    scope.hypotheses.push(Hypothesis { label, symbols, declares: Some(variable) })
                }
                (StatementType::Essential, _) => scope.hypotheses.push(Hypothesis { label, symbols, declares: None }),
                (StatementType::Axiom, ["term", symbols @ ..]) => database.add_constructor(&scope, label, symbols),
                (StatementType::Axiom, ["|-", ..]) | (StatementType::Provable, _) => {
                    let file = source::file_of(&database.files, source.statement_source_name(statement.address()));
                    let place = place(statement, file, &lines[file]);
                    // A step may be written `hypothesis=label`.
                    let labels =
                        || proof_words(statement).take_while(|&word| word != ")").flat_map(|word| word.split('='));
                    let cited: Vec<_> = labels().filter_map(|label| meanings.get(label)).flatten().copied().collect();
                    if place.has_gap
                        || unverified.contains(&statement.address())
                        || labels().any(|label| doubtful.contains(label))
                    {
                        doubtful.insert(label);
                    }
                    match database.assertion(&scope, label, &symbols, place) {
                        Ok(assertion) => {
                            meanings.insert(label, vec![assertion.position]);
                            database.add(Assertion { is_established: !doubtful.contains(label), cited, ..assertion })
                        }
                        // Without one of its axioms, a database would have countermodels to its theorems.
                        Err(cause) if place.proof.is_none() => return Err(database.fault(place, cause)),
                        Err(cause) => {
                            meanings.insert(label, BTreeSet::from_iter(cited).into_iter().collect());
                            database.unreadable.push(Unreadable { label: label.into(), place, cause })
                        }
                    }
                }
                _ => {}
            }
        }
        database.floats = scope.floats().map(|(variable, label)| (variable.into(), label.into())).collect();
        Ok(database)
    }

    pub fn fault(&self, place: Place, cause: String) -> Fault {
        Fault { file: self.files[place.file].path.clone(), line: place.line, cause }
    }

    /// Only a constructor that takes any terms for its variables is an operation.
    fn add_constructor(&mut self, scope: &Scope, label: &str, symbols: &[&str]) {
        if matches!(symbols, [_, .., last] if scope.is_variable(last)) {
            self.ambiguity.get_or_insert((label.into(), self.assertions.len()));
        }
        let variables: Vec<_> = scope.floats().map(|float| float.0).filter(|name| symbols.contains(name)).collect();
        let occurrences = symbols.iter().filter(|symbol| scope.is_variable(symbol)).count();
        if occurrences == variables.len() && scope.essentials().next().is_none() {
            self.grammar.add(label, symbols, &variables);
        }
    }

    /// An axiom that explains a new operation by older ones is its definition.
    fn add(&mut self, assertion: Assertion) {
        let (arena, stated) = (&self.arena, &assertion.stated);
        let is_known =
            |term: Term| !matches!(arena.node(term), Node::Op(symbol, _) if !self.definitions.contains_key(&symbol));
        if let (Formula::Eq(head, body), true) =
            (&stated.claims[0], assertion.is_axiom() && stated.hypotheses.is_empty())
            && let (Node::Op(symbol, _), false) = (arena.node(*head), is_known(*head))
            && arena.arguments(*head).len() == stated.variables.len()
            && stated.variables.iter().all(|variable| arena.arguments(*head).contains(variable))
            && arena.subterms([*body]).into_iter().all(is_known)
        {
            self.definitions.insert(symbol, assertion.position);
        }
        self.assertions.push(assertion);
    }

    fn assertion(&mut self, scope: &Scope, label: &str, claim: &[&str], place: Place) -> Result<Assertion, String> {
        let (written, mut names): (Vec<_>, Vec<&str>) = (scope.essentials().chain([claim]).collect(), Vec::new());
        for &symbol in written.iter().copied().flatten() {
            if !names.contains(&symbol) && scope.floats().any(|float| float.0 == symbol) {
                names.push(symbol);
            }
        }
        let relations = written.iter().map(|symbols| self.grammar.relation(&mut self.arena, symbols, &names));
        let (mut hypotheses, commuting): (Vec<_>, Vec<_>) =
            relations.collect::<Result<_, _>>().map_err(|cause| format!("`{label}` {cause}"))?;
        let (index, mut essentials) = (|symbol: &str| names.iter().position(|&name| name == symbol), 0..);
        let mandatory = scope.hypotheses.iter().filter_map(|entry| {
            let slot = match entry.declares {
                Some(variable) => Slot::Variable(index(variable)?),
                None => Slot::Hypothesis(essentials.next()?),
            };
            Some((entry.label.to_owned(), slot))
        });
        let renamed = |symbol: &&str| index(symbol).map_or_else(|| symbol.to_string(), numbered);
        Ok(Assertion {
            stated: Stated {
                name: label.into(),
                variables: names.iter().map(|name| self.arena.var(&identifier(name))).collect(),
                abbreviations: 0,
                claims: hypotheses.split_off(hypotheses.len() - 1),
                hypotheses,
            },
            shape: shape(written.iter().map(|symbols| joined(symbols.iter().map(renamed), " "))),
            mandatory: mandatory.collect(),
            commuting,
            position: self.assertions.len(),
            place,
            is_established: true,
            cited: Vec::new(),
        })
    }

    pub fn find(&self, label: &str) -> Option<&Assertion> {
        self.assertions.iter().find(|assertion| assertion.stated.name == label)
    }

    /// The definitions among the first `end` assertions, each with its operation's name.
    pub fn definitions(&self, end: usize) -> impl Iterator<Item = (&str, &Assertion)> {
        let mut all: Vec<_> = self.definitions.iter().filter(|(_, position)| **position < end).collect();
        all.sort_by_key(|(_, position)| **position);
        all.into_iter().map(|(&symbol, &position)| (self.arena.name(symbol), &self.assertions[position]))
    }

    /// The established ones among the first `end` assertions that rest only on definitions and on admitted axioms.
    pub fn resting_on(&self, end: usize, is_admitted: impl Fn(&Assertion) -> bool) -> Vec<&Assertion> {
        let mut is_fit: Vec<_> = self.assertions[..end].iter().map(|assertion| assertion.is_established).collect();
        self.axioms(end).for_each(|axiom| is_fit[axiom.position] = is_admitted(axiom));
        for assertion in &self.assertions[..end] {
            is_fit[assertion.position] &= assertion.cited.iter().all(|&cited| is_fit[cited]);
        }
        self.assertions[..end].iter().filter(|assertion| is_fit[assertion.position]).collect()
    }

    /// The axioms among the first `end` assertions that are no definitions.
    pub fn axioms(&self, end: usize) -> impl Iterator<Item = &Assertion> {
        let is_definition = |axiom: &Assertion| self.definitions.values().any(|&position| position == axiom.position);
        self.assertions[..end].iter().filter(move |axiom| axiom.is_axiom() && !is_definition(axiom))
    }
}
