//! A Metamath proof as a graph of labels, and its compressed text.

use super::database::{Assertion, Database, Slot, numbered, shape};
use super::interface::model;
use hashbrown::HashMap;
use ortho_evidence::{Cited, Derivation, Primitive, Rule, tree_size};
use ortho_logic::{Arena, Term};

/// A proof with more nodes is of no use to anyone.
const NODE_LIMIT: usize = 20_000_000;
/// A verifier writes every term out, which takes too long past this many symbols.
const SYMBOL_LIMIT: u64 = 1 << 30;
const WIDTH: usize = 79;

/// The theorem or axiom of `ql.mm` for a rule.
fn label(primitive: Primitive) -> Option<&'static str> {
    use Primitive::*;
    Some(match primitive {
        EqualReflexive => "id",
        EqualSymmetric => "ax-r1",
        EqualTransitive => "ax-r2",
        NotCongruence => "ax-r4",
        JoinCongruence => "2or",
        MeetCongruence => "2an",
        ProductCongruence | ResiduumCongruence => return None,
        JoinCommutative => "ax-a2",
        MeetCommutative => "ancom",
        Involution => "ax-a1",
        NotJoin => "anor3",
        NotMeet => "oran3",
        NotOne => "df-f",
        ExcludedMiddle => "df-t",
        NonContradiction => "dff",
        Antisymmetry => "lebi",
        Weakening => "bile",
        BelowReflexive => "leid",
        BelowTransitive => "letr",
        EqualBelow => "bltr",
        BelowEqual => "lbtr",
        JoinLeft => "leo",
        JoinRight => "leor",
        JoinLeast => "lel2or",
        MeetLeft => "lea",
        MeetRight => "lear",
        MeetGreatest => "ler2an",
        ZeroLeast => "le0",
        OneGreatest => "le1",
        Contraposition => "lecon",
    })
}

/// A node of a [`Tree`].
pub type ProofNode = usize;

/// The two ways to say that terms commute.
#[derive(Clone, Copy)]
pub enum Commutation {
    /// `a C b`
    Written,
    /// `a = ( ( a ^ b ) v ( a ^ b ' ) )`
    Equation,
}

/// How a proof cites a clause.
pub enum Citation {
    /// It is the assertion at this position of the database, with its variables in the same order.
    Assertion(usize),
    /// For each claim its label, and the positions of the variables that it or a hypothesis has.
    Labels(Vec<(String, Vec<usize>)>),
    /// It is proved again at each use.
    Inline(Vec<Term>, Derivation),
}

pub struct Tree<'a> {
    database: &'a Database,
    /// The number of the database's assertions that stand before the proof.
    end: usize,
    /// The assertion for each rule cited so far.
    rules: HashMap<&'static str, &'a Assertion>,
    arena: &'a Arena,
    citations: &'a HashMap<Cited, Citation>,
    labels: Vec<String>,
    nodes: Vec<(usize, Vec<ProofNode>)>,
    known: HashMap<(usize, Vec<ProofNode>), ProofNode>,
}

impl<'a> Tree<'a> {
    pub fn new(database: &'a Database, end: usize, arena: &'a Arena, citations: &'a HashMap<Cited, Citation>) -> Self {
        Self {
            database,
            end,
            rules: HashMap::new(),
            arena,
            citations,
            labels: Vec::new(),
            nodes: Vec::new(),
            known: HashMap::new(),
        }
    }

    pub fn cite(&mut self, label: &str, arguments: Vec<ProofNode>) -> ProofNode {
        let label = self.labels.iter().position(|known| known == label).unwrap_or_else(|| {
            self.labels.push(label.to_owned());
            self.labels.len() - 1
        });
        *self.known.entry((label, arguments)).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    /// The steps for the variables of a theorem, and for its hypotheses as they are written.
    pub fn mandatory(&mut self, theorem: &Assertion) -> (Vec<ProofNode>, Vec<ProofNode>) {
        let (mut values, mut given) = (vec![0; theorem.stated.variables.len()], Vec::new());
        for (label, slot) in &theorem.mandatory {
            match *slot {
                Slot::Variable(index) => values[index] = self.cite(label, Vec::new()),
                Slot::Hypothesis(_) => given.push(self.cite(label, Vec::new())),
            }
        }
        (values, given)
    }

    /// Extends `syntax` to `roots`. A variable that it lacks may have any value, and is 0.
    pub fn terms(
        &mut self,
        arena: &Arena,
        roots: impl IntoIterator<Item = Term>,
        syntax: &mut HashMap<Term, ProofNode>,
    ) -> Result<(), String> {
        for term in arena.subterms(roots) {
            if !syntax.contains_key(&term) {
                let constructor =
                    self.database.grammar.constructor(arena, if arena.is_var(term) { Term::ZERO } else { term });
                let constructor = constructor.ok_or("the database has no syntax for an operation of the proof")?;
                let arguments = constructor.order.iter().map(|&place| syntax[&arena.arguments(term)[place]]).collect();
                syntax.insert(term, self.cite(&constructor.label, arguments));
            }
        }
        Ok(())
    }

    /// Cites an assertion as it is written, with its arguments in the order of its mandatory hypotheses.
    pub fn instance(&mut self, assertion: &Assertion, values: &[ProofNode], premises: &[ProofNode]) -> ProofNode {
        let arguments = assertion.mandatory.iter().map(|(_, slot)| match *slot {
            Slot::Variable(index) => values[index],
            Slot::Hypothesis(index) => premises[index],
        });
        self.cite(&assertion.stated.name, arguments.collect())
    }

    /// Cites the rule that has this label in `ql.mm`, given the values of its variables `a`, `b`, `c` and `d`.
    fn rule(&mut self, label: &'static str, terms: &[ProofNode], premises: &[ProofNode]) -> Result<ProofNode, String> {
        let found = self.rules.get(label).copied().or_else(|| self.database.rule(label, self.end));
        let assertion = found
            .ok_or_else(|| format!("the proof needs what `{label}` says in ql.mm, and nothing before it says that"))?;
        self.rules.insert(label, assertion);
        let mut values = terms.to_vec();
        model(label).floats().zip(terms).for_each(|(index, &term)| values[index] = term);
        Ok(self.instance(assertion, &values, premises))
    }

    /// Cites the assertion that an operation respects equality. The terms are the two sides of each premise.
    fn congruence(&mut self, name: &str, terms: &[ProofNode], premises: &[ProofNode]) -> Result<ProofNode, String> {
        let constructor =
            self.database.grammar.operation(name).ok_or("the database lacks an operation of the proof")?;
        let equation = |[left, right]: [String; 2]| format!("|- {left} = {right}");
        let hypotheses = (0..premises.len()).map(|index| equation([2 * index, 2 * index + 1].map(numbered)));
        let claim = equation([0, 1].map(|side| constructor.applied((side..).step_by(2).map(numbered))));
        let wanted = shape(hypotheses.chain([claim]));
        let found =
            self.database.assertions[..self.end].iter().find(|known| known.is_established && known.shape == wanted);
        let missing =
            || format!("the proof needs a congruence axiom for `{}`, and none stands before it", constructor.outline());
        Ok(self.instance(found.ok_or_else(missing)?, terms, premises))
    }

    /// Where a relation of `assertion` is written with `C`, turns a proof of its equation into one of it, or back.
    /// `relation` counts the hypotheses and then the claim.
    pub fn converted(
        &mut self,
        assertion: &Assertion,
        relation: usize,
        values: &[ProofNode],
        step: ProofNode,
        to: Commutation,
    ) -> Result<ProofNode, String> {
        let Some(sides) = assertion.commuting[relation] else { return Ok(step) };
        let mut syntax = assertion.stated.variables.iter().copied().zip(values.iter().copied()).collect();
        self.terms(&self.database.arena, sides, &mut syntax)?;
        let label = match to {
            Commutation::Written => "df-c1",
            Commutation::Equation => "df-c2",
        };
        self.rule(label, &sides.map(|side| syntax[&side]), &[step])
    }

    /// Cites an assertion whose premises and claim have `C` as its equation.
    fn apply(
        &mut self,
        assertion: &Assertion,
        values: &[ProofNode],
        premises: &[ProofNode],
    ) -> Result<ProofNode, String> {
        let written = premises
            .iter()
            .enumerate()
            .map(|(index, &step)| self.converted(assertion, index, values, step, Commutation::Written));
        let written = written.collect::<Result<Vec<_>, _>>()?;
        let step = self.instance(assertion, values, &written);
        self.converted(assertion, premises.len(), values, step, Commutation::Equation)
    }

    /// The proof of one claim, given the syntax of the variables and the proofs of the hypotheses.
    pub fn derive(
        &mut self,
        derivation: &Derivation,
        claim: usize,
        syntax: &mut HashMap<Term, ProofNode>,
        hypotheses: &[ProofNode],
    ) -> Result<ProofNode, String> {
        let (conclusion, mut steps) = (derivation.conclusions[claim], HashMap::new());
        let needed: Vec<_> = derivation.needed(&[conclusion]).collect();
        let mentioned: Vec<_> = needed.iter().flat_map(|(_, inference)| inference.terms.iter().copied()).collect();
        if tree_size(self.arena, &mentioned) > SYMBOL_LIMIT {
            return Err(format!(
                "Metamath cannot share subterms, and the proof has more than {SYMBOL_LIMIT} symbols without sharing"
            ));
        }
        self.terms(self.arena, mentioned, syntax)?;
        for (position, inference) in needed {
            let terms: Vec<_> = inference.terms.iter().map(|term| syntax[term]).collect();
            let premises: Vec<ProofNode> = inference.premises.iter().map(|premise| steps[premise]).collect();
            let step = match &inference.rule {
                Rule::Hypothesis(index) => hypotheses[*index],
                Rule::Primitive(primitive) => {
                    self.rule(label(*primitive).ok_or("the database has no product")?, &terms, &premises)?
                }
                Rule::Linear(_) => return Err("the database has no product".into()),
                Rule::Congruence(symbol) => self.congruence(self.arena.name(*symbol), &terms, &premises)?,
                Rule::Instance(cited, part) => match &self.citations[cited] {
                    Citation::Assertion(position) => {
                        self.apply(&self.database.assertions[*position], &terms, &premises)?
                    }
                    Citation::Labels(labels) => {
                        let (label, places) = &labels[*part];
                        self.cite(label, places.iter().map(|&place| terms[place]).chain(premises).collect())
                    }
                    Citation::Inline(variables, proof) => {
                        self.derive(proof, *part, &mut variables.iter().copied().zip(terms).collect(), &premises)?
                    }
                },
            };
            steps.insert(position, step);
        }
        if self.nodes.len() > NODE_LIMIT {
            Err(format!("the proof has more than {NODE_LIMIT} steps"))
        } else {
            Ok(steps[&conclusion])
        }
    }

    /// How often each node is an argument in the proof of `root`, which counts once.
    fn uses(&self, root: ProofNode) -> Vec<u32> {
        let mut uses = vec![0; root + 1];
        uses[root] = 1;
        for node in (0..=root).rev() {
            if uses[node] > 0 {
                self.nodes[node].1.iter().for_each(|&argument| uses[argument] += 1);
            }
        }
        uses
    }

    /// The steps in the proof of `root`, each after its arguments, with its label and those.
    pub fn steps(&self, root: ProofNode) -> impl Iterator<Item = (ProofNode, &str, &[ProofNode])> {
        let used = self.uses(root).into_iter().zip(&self.nodes).enumerate().filter(|(_, (uses, _))| *uses > 0);
        used.map(|(step, (_, (label, arguments)))| (step, self.labels[*label].as_str(), &arguments[..]))
    }

    /// The number of steps of the compressed proof.
    pub fn length(&self, root: ProofNode) -> usize {
        self.uses(root).iter().map(|&uses| uses as usize).sum()
    }

    /// The labels in the proof of `root`, the most frequent first.
    fn labels(&self, root: ProofNode) -> Vec<&str> {
        let mut counts = vec![0u32; self.labels.len()];
        self.uses(root).iter().zip(&self.nodes).for_each(|(&uses, (label, arguments))| {
            counts[*label] += if arguments.is_empty() { uses } else { uses.min(1) }
        });
        let mut used: Vec<_> = (0..counts.len()).filter(|&label| counts[label] > 0).collect();
        used.sort_by_key(|&label| std::cmp::Reverse(counts[label]));
        used.into_iter().map(|label| self.labels[label].as_str()).collect()
    }

    /// The compressed proof (the Metamath book, appendix B), in lines that start with `indent`.
    pub fn compressed(&self, root: ProofNode, mandatory: &[String], indent: &str) -> String {
        let others: Vec<_> =
            self.labels(root).into_iter().filter(|label| !mandatory.iter().any(|name| name == label)).collect();
        let numbers: HashMap<&str, usize> =
            mandatory.iter().map(String::as_str).chain(others.iter().copied()).zip(1..).collect();
        let (uses, mut saved, mut letters, mut stack) =
            (self.uses(root), HashMap::new(), Vec::new(), vec![(root, false)]);
        while let Some((node, is_expanded)) = stack.pop() {
            let (label, arguments) = &self.nodes[node];
            if let Some(&number) = saved.get(&node) {
                push_number(&mut letters, number);
            } else if is_expanded {
                push_number(&mut letters, numbers[self.labels[*label].as_str()]);
                if uses[node] > 1 && !arguments.is_empty() {
                    letters.push(b'Z');
                    saved.insert(node, numbers.len() + saved.len() + 1);
                }
            } else {
                stack.push((node, true));
                stack.extend(arguments.iter().rev().map(|&argument| (argument, false)));
            }
        }
        let pieces = letters.chunks(WIDTH - 3 - indent.len()).map(|piece| String::from_utf8_lossy(piece).into_owned());
        wrapped(["("].into_iter().chain(others).chain([")"]).map(str::to_owned).chain(pieces), indent)
    }
}

/// The last digit is in base 20, from `A`; those before it are in base 5, from `U`, and have no zero.
fn push_number(letters: &mut Vec<u8>, number: usize) {
    let (start, mut high) = (letters.len(), (number - 1) / 20);
    letters.push(b'A' + ((number - 1) % 20) as u8);
    while high > 0 {
        letters.insert(start, b'U' + ((high - 1) % 5) as u8);
        high = (high - 1) / 5;
    }
}

/// Words in lines of the usual width, all but the first starting with `indent`.
pub fn wrapped(words: impl IntoIterator<Item = impl AsRef<str>>, indent: &str) -> String {
    let (mut text, mut column) = (String::new(), indent.len());
    for word in words {
        if !text.is_empty() && column + 1 + word.as_ref().len() > WIDTH {
            text += &format!("\n{indent}");
            column = indent.len();
        } else if !text.is_empty() {
            text.push(' ');
            column += 1;
        }
        text += word.as_ref();
        column += word.as_ref().len();
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_those_of_the_specification() {
        for (number, expected) in
            [(1, "A"), (20, "T"), (21, "UA"), (120, "YT"), (121, "UUA"), (620, "YYT"), (621, "UUUA")]
        {
            let mut letters = Vec::new();
            super::push_number(&mut letters, number);
            assert_eq!(letters, expected.as_bytes());
        }
    }
}
