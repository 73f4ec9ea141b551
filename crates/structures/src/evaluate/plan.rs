//! Chooses the order of the loops, and hoists each gate to the outermost loop that fixes it.

use super::circuit::{Circuit, Gate, Gates, Kind};
use ortho_support::bits::{first, ones};

/// The size of model, and the share of assignments that pass a hypothesis, that costs assume.
const TYPICAL_SIZE: f64 = 24.0;
const PASSING: f64 = 0.2;
/// The share of a variable's values that the inner loops are assumed to tell apart, if they see it only inside terms.
const DISTINCT: f64 = 0.5;
/// A state of the elimination is one word, with a byte for each live value.
const WIDTH_LIMIT: usize = 8;
/// Gate visits that the choice of an order may take.
const EFFORT: usize = 3_000_000;

/// A circuit whose variable `i` belongs to loop `i`, and whose meets and joins are binary.
pub struct Plan {
    pub gates: Vec<Gate>,
    /// The circuit's variable for each loop, from the outside in.
    pub order: Vec<usize>,
    /// The gate of each variable, bound ones included.
    pub variables: Vec<usize>,
    /// Entry `i + 1` holds the gates that variable `i` completes, and entry 0 the constant ones.
    pub stages: Vec<Vec<usize>>,
    /// For each loop, the gates of its stage through which the later stages see its variable, unless they use it directly.
    /// Values that agree in all of these have the same failures below them.
    pub outlets: Vec<Option<Vec<usize>>>,
    pub is_test: Vec<bool>,
    pub quantified: bool,
}

/// One more than the innermost variable of a support.
pub fn stage(support: u64) -> usize {
    64 - support.leading_zeros() as usize
}

/// `support`, with each variable replaced by its position in the order.
fn reordered(support: u64, places: &[usize]) -> u64 {
    ones(support).fold(0, |all, variable| all | 1 << places.get(variable).unwrap_or(&variable))
}

fn places_of(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
    places
}

/// The time of a loop nest whose two innermost variables run in vectors.
fn nest_cost(circuit: &Circuit, order: &[usize]) -> f64 {
    let (places, outer) = (places_of(order), order.len().saturating_sub(2));
    let mut runs = vec![1.0];
    for depth in 1..=outer {
        let tests =
            circuit.tests.iter().filter(|&&test| stage(reordered(circuit.gates[test].support, &places)) == depth);
        let is_seen = circuit.gates.iter().any(|gate| {
            let is_it = |&argument: &usize| circuit.gates[argument].kind == Kind::Variable(order[depth - 1]);
            gate.arguments.iter().any(is_it) && stage(reordered(gate.support, &places)) > depth
        });
        let values = if is_seen { TYPICAL_SIZE } else { TYPICAL_SIZE * DISTINCT };
        runs.push(runs[depth - 1] * values * PASSING.powi(tests.count() as i32));
    }
    let mut supports = Vec::new();
    let gate_cost = |gate: &Gate| {
        supports.clear();
        let support = |&argument: &usize| reordered(circuit.gates[argument].support, &places) & first(order.len());
        supports.extend(gate.arguments.iter().map(support));
        supports.sort_unstable();
        let mut sofar = supports.first().copied().unwrap_or(0);
        let steps = supports.iter().skip(usize::from(supports.len() > 1)).map(|&next| {
            let pairwise = sofar >> outer != 0 && supports.len() > 1;
            sofar |= next;
            let lanes = if (sofar >> outer).count_ones() > 1 { TYPICAL_SIZE } else { 1.0 };
            runs[stage(sofar & first(outer))] * lanes * if pairwise { 8.0 } else { 1.0 }
        });
        steps.sum::<f64>()
    };
    circuit.gates.iter().map(gate_cost).sum()
}

/// How many values must be remembered once the variables in `done` have been given theirs.
fn width(circuit: &Circuit, done: u64) -> usize {
    let complete = |gate: usize| circuit.gates[gate].support & !done == 0;
    let (mut live, mut partial) = (vec![false; circuit.gates.len()], 0);
    for gate in (0..live.len()).filter(|&gate| !complete(gate)).map(|gate| &circuit.gates[gate]) {
        let known =
            || gate.arguments.iter().filter(|&&argument| complete(argument) && circuit.gates[argument].support != 0);
        if matches!(gate.kind, Kind::Meet | Kind::Join) && known().count() > 1 {
            partial += 1;
        } else {
            known().for_each(|&argument| live[argument] = true);
        }
    }
    // A unary operation of a live value can be computed again from it.
    let derived = |gate: usize| matches!(circuit.gates[gate].arguments[..], [argument] if live[argument]);
    partial + (0..live.len()).filter(|&gate| live[gate] && !derived(gate)).count()
}

impl Plan {
    pub fn for_nest(circuit: &Circuit) -> Self {
        let mut order: Vec<_> = (0..circuit.free).collect();
        let (mut best, mut tries) = (nest_cost(circuit, &order), EFFORT / (circuit.gates.len() * (1 + circuit.free)));
        let mut improved = circuit.free > 2;
        while std::mem::take(&mut improved) {
            for (from, to) in (0..circuit.free).flat_map(|from| (0..circuit.free).map(move |to| (from, to))) {
                if from != to && tries > 0 {
                    tries -= 1;
                    let mut moved = order.clone();
                    let variable = moved.remove(from);
                    moved.insert(to, variable);
                    let cost = nest_cost(circuit, &moved);
                    if cost < 0.999 * best {
                        (order, best, improved) = (moved, cost, true);
                    }
                }
            }
        }
        Self::new(circuit, order)
    }

    /// `None` unless some order saves at least a factor of the model's size.
    pub fn for_elimination(circuit: &Circuit) -> Option<Self> {
        let starts = circuit.free.min(EFFORT / (circuit.gates.len() * circuit.free.pow(2)).max(1) * 10);
        let greedy = |start: usize| {
            let (mut order, mut done, mut widest) = (vec![start], 1 << start, 1);
            while let Some((width, next)) =
                ones(first(circuit.free) & !done).map(|next| (width(circuit, done | 1 << next), next)).min()
            {
                order.push(next);
                (done, widest) = (done | 1 << next, width.max(widest));
            }
            (widest, order)
        };
        let (widest, order) = (0..starts).map(greedy).min()?;
        (widest + 2 <= circuit.free && widest <= WIDTH_LIMIT).then(|| Self::new(circuit, order))
    }

    fn new(circuit: &Circuit, order: Vec<usize>) -> Self {
        let (places, mut gates) = (places_of(&order), Gates::default());
        let place = |variable: usize| places.get(variable).copied().unwrap_or(variable);
        let is_bound = |gate: &&Gate| matches!(gate.kind, Kind::Variable(variable) if variable >= order.len());
        let bound = circuit.gates.iter().filter(is_bound);
        let variables: Vec<_> =
            (0..order.len() + bound.count()).map(|variable| gates.add(Kind::Variable(variable), vec![])).collect();
        let mut images: Vec<usize> = Vec::with_capacity(circuit.gates.len());
        for gate in &circuit.gates {
            let mut arguments: Vec<_> = gate.arguments.iter().map(|&argument| images[argument]).collect();
            images.push(match gate.kind {
                Kind::Variable(variable) => variables[place(variable)],
                Kind::Meet | Kind::Join | Kind::And if arguments.len() > 1 => {
                    arguments.sort_by_key(|&argument| gates.all[argument].support);
                    arguments[1..].iter().fold(arguments[0], |sofar, &next| gates.add(gate.kind, vec![sofar, next]))
                }
                kind => gates.add(kind, arguments),
            });
        }
        let gates = gates.all;
        let (mut stages, mut is_test) = (vec![Vec::new(); variables.len() + 1], vec![false; gates.len()]);
        (variables.len()..gates.len()).for_each(|gate| stages[stage(gates[gate].support)].push(gate));
        circuit.tests.iter().for_each(|&test| is_test[images[test]] = true);
        let mut is_used_later = vec![false; gates.len()];
        for gate in &gates {
            let earlier =
                gate.arguments.iter().filter(|&&argument| stage(gates[argument].support) < stage(gate.support));
            earlier.for_each(|&argument| is_used_later[argument] = true);
        }
        let outlets = (0..order.len()).map(|variable| {
            let used = stages[variable + 1].iter().copied().filter(|&gate| is_used_later[gate]);
            (!is_used_later[variables[variable]]).then(|| used.collect())
        });
        let outlets = outlets.collect();
        Self { outlets, gates, order, variables, stages, is_test, quantified: circuit.quantified }
    }

    /// The values of the circuit's variables, given those of the loops.
    pub fn by_variable(&self, values: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut result = vec![0; self.order.len()];
        self.order.iter().zip(values).for_each(|(&variable, value)| result[variable] = value);
        result
    }
}
