//! How large a structured model may be, and the test of a candidate against the goal.

use crate::finite::Ground;
use fastrand::Rng;
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};

/// A model is of use only if it can be verified, so its clauses may have at most this many instances.
pub const INSTANCE_LIMIT: usize = 1 << 22;
/// The modules and the cycles that are tried have at most this many elements. Few laws need more, and each costs more.
pub const SIZE_LIMIT: usize = 64;
/// The random values at which the goal is tried. Where it fails in such a model, it fails at a good part of them.
const GOAL_TRIALS: usize = 24;

/// Whether a symbol is a constant that no clause with variables has, such as one for a variable of the goal.
pub fn is_free(ground: &Ground, symbol: usize) -> bool {
    let mut general = ground.clauses.iter().filter(|code| code.variables > 0).flat_map(|code| &code.lookups);
    ground.symbols[symbol].arity == 0 && general.all(|lookup| lookup.symbol != symbol)
}

/// The model of all the clauses that has these tables, with random values for the free constants, if one is found.
/// `value` gives the value of a symbol at some arguments.
pub fn with_goal_values(
    ground: &Ground,
    size: usize,
    value: impl Fn(usize, &mut dyn Iterator<Item = usize>) -> usize,
    random: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Model>, Stop> {
    let free = Vec::from_iter((0..ground.symbols.len()).filter(|&symbol| is_free(ground, symbol)));
    let (mut constants, mut registers) = (vec![None; ground.symbols.len()], Vec::new());
    for _ in 0..GOAL_TRIALS {
        free.iter().for_each(|&symbol| constants[symbol] = Some(random.usize(..size)));
        let holds = ground.clauses.iter().filter(|code| code.variables == 0).all(|code| {
            code.evaluate(&mut registers, 1, |lookup, registers| {
                constants[lookup.symbol]
                    .unwrap_or_else(|| value(lookup.symbol, &mut lookup.arguments.iter().map(|&at| registers[at])))
            });
            code.holds(&registers)
        });
        meter.spend(30 + 15 * registers.len())?;
        if holds {
            let model = ground.model(size, |symbol, cell| {
                let mut digits =
                    (0..ground.symbols[symbol].arity as u32).rev().map(|place| cell / size.pow(place) % size);
                constants[symbol].unwrap_or_else(|| value(symbol, &mut digits))
            });
            let mut lookups = ground.extent(size)[1];
            let is_model = ground.holds_in(&model, &mut lookups);
            return meter.spend(5 * lookups).map(|()| is_model.then_some(model));
        }
    }
    Ok(None)
}
