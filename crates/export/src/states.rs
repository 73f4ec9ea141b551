//! What `ortho states` says of a model, as text and as JSON.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use ortho_logic::{Formula, Node, StateEquation};
use ortho_portfolio::hilbert::{Derived, Standing};
use ortho_structures::states::{Balance, Hypergraph, Point, Realisation, State, Weakness};
use ortho_support::bits::members;
use ortho_support::{counted, joined};
use ortho_syntax::print::Printer;
use serde_json::{Map, Value, json};

/// The faults of vectors that the text lists. The JSON has all.
const SHOWN: usize = 10;

pub struct Findings<'a> {
    pub number: usize,
    pub graph: &'a Hypergraph,
    pub any: Result<State, Balance>,
    /// `None` for a hypergraph that is no lattice.
    pub strong: Option<Result<Vec<State>, Weakness>>,
    pub two_valued: BigUint,
    pub is_kochen_specker: bool,
    /// Of a Kochen-Specker set that is not critical: a block that it does not need.
    pub spare: Option<usize>,
    pub vectors: Option<&'a Realisation>,
}

/// A derived law, and the atom for each variable at which it fails in the model.
pub struct Law<'a> {
    pub number: usize,
    pub graph: &'a Hypergraph,
    pub derived: Derived,
    pub atoms: Vec<usize>,
}

/// The atoms whose weight is not 0, with their weights.
fn weights(graph: &Hypergraph, state: &State) -> Vec<(String, String)> {
    let mut weights: Vec<_> = match state {
        State::TwoValued(atoms) => members(atoms).map(|atom| (graph.name(&[atom]), "1".into())).collect(),
        State::Weights(Point { numerators, denominator }) => {
            let fraction = |weight: &BigInt| match weight.gcd(denominator) {
                divisor if divisor == *denominator => (weight / divisor).to_string(),
                divisor => format!("{}/{}", weight / &divisor, denominator / &divisor),
            };
            let positive = numerators.iter().enumerate().filter(|weight| weight.1.sign() == Sign::Plus);
            positive.map(|(atom, weight)| (graph.name(&[atom]), fraction(weight))).collect()
        }
    };
    // An element of an effect algebra is several atoms.
    weights.dedup();
    weights
}

impl Findings<'_> {
    fn state(&self, state: &State) -> String {
        joined(weights(self.graph, state).into_iter().map(|(atom, weight)| format!("{atom}={weight}")), " ")
    }

    fn blocks(&self, taken: &[(usize, BigInt)]) -> String {
        let block = |(block, times): &(usize, BigInt)| {
            let name = self.graph.name(&self.graph.blocks[*block]);
            if *times == BigInt::from(1) { name } else { format!("{name} ({times} times)") }
        };
        if taken.is_empty() { "(none)".into() } else { joined(taken.iter().map(block), ", ") }
    }

    fn reason(&self, Balance { left, right }: &Balance) -> String {
        format!("the blocks {} have each atom at least as often as {}", self.blocks(right), self.blocks(left))
    }

    fn witnesses(&self) -> Vec<String> {
        let mut lines = vec![match &self.any {
            Ok(state) => format!("a state: {}", self.state(state)),
            Err(balance) => format!("no state: {}, but are fewer", self.reason(balance)),
        }];
        match &self.strong {
            Some(Ok(states)) => {
                lines.extend(states.iter().map(|state| format!("in the strong set: {}", self.state(state))))
            }
            Some(Err(Weakness { atoms, balance })) => {
                let [a, b] = atoms.map(|atom| self.graph.name(&[atom]));
                lines.push(format!("not strong: {a} is not orthogonal to {b}, yet {a}=1 forces {b}=0"));
                let reason = self.reason(balance);
                lines.push(format!(
                    "  without the atoms orthogonal to {a}, {reason}; they have {b} more often, and are no more"
                ));
            }
            None => {}
        }
        let spare = self.spare.map(|block| self.graph.name(&self.graph.blocks[block]));
        lines.extend(spare.map(|block| format!("not critical: it has no two-valued state without {block} either")));
        lines
    }

    pub fn text(&self, has_witnesses: bool) -> String {
        let strong = match self.strong {
            Some(Ok(_)) => "a strong set",
            Some(Err(_)) => "no strong set",
            None if self.graph.effects.is_some() => "no orthomodular lattice",
            None => "no lattice",
        };
        let extent = || format!("{}/{}", self.graph.atoms(), self.graph.blocks.len());
        let mut text = format!(
            "#{} ({}) {}, {strong}, {} two-valued",
            self.number,
            self.graph.effects.map_or_else(extent, |size| size.to_string()),
            if self.any.is_ok() { "a state" } else { "no state" },
            self.two_valued
        );
        if self.is_kochen_specker {
            text += if self.spare.is_none() {
                "; a critical Kochen-Specker set"
            } else {
                "; a Kochen-Specker set, not critical"
            };
            text +=
                if self.vectors.is_some_and(|vectors| vectors.missing == 0) { "" } else { ", if vectors realise it" };
        }
        let mut lines = if has_witnesses { self.witnesses() } else { Vec::new() };
        if let Some(Realisation { dimension, missing, faults }) = self.vectors {
            text += &match (faults.len(), *missing) {
                (0, 0) => format!("; its vectors realise it in dimension {dimension}"),
                (0, _) => {
                    format!("; its vectors fit in dimension {dimension}, with none for {}", counted(*missing, "atom"))
                }
                (count, _) => format!("; its vectors have {}", counted(count, "fault")),
            };
            lines.extend(faults.iter().take(SHOWN).cloned());
            lines.extend((faults.len() > SHOWN).then(|| "the JSON output has the others".into()));
        }
        lines.into_iter().fold(text, |text, line| text + "\n  " + &line)
    }

    pub fn json(&self, has_witnesses: bool) -> Value {
        let mut object = json!({
            "model": self.number,
            "any": self.any.is_ok(),
            "strong": self.strong.as_ref().map(Result::is_ok),
            "two_valued": self.two_valued.to_string(),
        });
        if self.graph.is_diagram() && self.two_valued == BigUint::ZERO {
            object["kochen_specker"] = self.is_kochen_specker.into();
            object["critical"] = (self.is_kochen_specker && self.spare.is_none()).into();
        }
        if let Some(Realisation { dimension, missing, faults }) = self.vectors {
            object["vectors"] = json!({ "dimension": dimension, "missing": missing, "faults": faults });
        }
        if !has_witnesses {
            return object;
        }
        let state =
            |state| Map::from_iter(weights(self.graph, state).into_iter().map(|(atom, weight)| (atom, weight.into())));
        let block = |block: usize| self.graph.name(&self.graph.blocks[block]);
        let blocks =
            |taken: &[(usize, BigInt)]| Vec::from_iter(taken.iter().map(|term| [block(term.0), term.1.to_string()]));
        let reason = |balance: &Balance| json!({ "left": blocks(&balance.left), "right": blocks(&balance.right) });
        match &self.any {
            Ok(found) => object["state"] = state(found).into(),
            Err(balance) => object["no_state"] = reason(balance),
        }
        match &self.strong {
            Some(Ok(states)) => object["strong_set"] = states.iter().map(state).collect(),
            Some(Err(Weakness { atoms, balance })) => {
                object["not_strong"] = reason(balance);
                object["not_strong"]["atoms"] = json!(atoms.map(|atom| self.graph.name(&[atom])));
            }
            None => {}
        }
        self.spare.into_iter().for_each(|spare| object["spare_block"] = block(spare).into());
        object
    }
}

impl Law<'_> {
    fn statement(&self) -> String {
        let (arena, goal) = (&self.derived.problem.arena, &self.derived.problem.goal);
        let printer = Printer::new(arena, &[]);
        let hypothesis = |formula: &Formula| match *formula {
            Formula::Le(a, b) if let Node::Not(b) = arena.node(b) => {
                format!("{} _|_ {}", printer.term(a), printer.term(b))
            }
            _ => printer.formula(formula),
        };
        let arrow = if goal.hypotheses.is_empty() { "" } else { " ==> " };
        let hypotheses = joined(goal.hypotheses.iter().map(hypothesis), ", ");
        format!("goal law_{}: {hypotheses}{arrow}{}", self.number, printer.formula(&goal.claim))
    }

    fn assignment(&self) -> impl Iterator<Item = (String, String)> {
        self.atoms
            .iter()
            .enumerate()
            .map(|(variable, &atom)| (StateEquation::variable(variable), self.graph.name(&[atom])))
    }

    /// A piece of an `.ortho` file.
    pub fn text(&self) -> String {
        let Derived { equation, broken, standing, .. } = &self.derived;
        let standing = match (standing, broken) {
            (Standing::Implied(laws), _) => format!("The known laws imply it: {}.", joined(laws, ", ")),
            (Standing::New, _) => {
                "The known laws do not imply it: the model obeys n-Go, nOA and E*n for every n.".into()
            }
            (Standing::Open, Some(broken)) if broken.godowski.is_none() && !broken.orthomodular => format!(
                "Godowski's laws do not imply it. The model breaks {}, but no proof from there was found.",
                joined(broken.names(), " and ")
            ),
            (Standing::Open, _) => "Whether the known laws imply it is open: no proof was found.".into(),
        };
        let at = joined(self.assignment().map(|(variable, atom)| format!("{variable}={atom}")), " ");
        format!(
            "theory hilbert\n# Model {} breaks this law at {at}\n# Its state equation: {}\n# {standing}\n{}",
            self.number,
            equation.text().trim_end(),
            self.statement()
        )
    }

    pub fn json(&self) -> Value {
        let (implied, cited) = match &self.derived.standing {
            Standing::Implied(laws) => (Some(true), Some(laws)),
            Standing::New => (Some(false), None),
            Standing::Open => (None, None),
        };
        json!({
            "statement": self.statement(),
            "equation": self.derived.equation.text(),
            "assignment": Map::from_iter(self.assignment().map(|(variable, atom)| (variable, atom.into()))),
            "implied": implied,
            "by": cited,
            "breaks": self.derived.broken.map(|broken| broken.names()),
        })
    }
}
