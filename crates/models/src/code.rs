//! A clause as straight-line code over numbered tables, which both the finite and the guided search evaluate.

/// The most variables that a clause of the guided search may have, since its instances hold their values inline.
pub const VARIABLE_LIMIT: usize = 16;

/// Propagation has falsified an instance of a clause.
pub struct Conflict;
pub type Outcome = Result<(), Conflict>;

/// A table applied to registers. The registers are the variables, then the constant true, then the results of lookups.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub symbol: usize,
    pub arguments: Vec<usize>,
}

/// A literal, which asserts or denies that two registers are equal. The lookups before `end` compute them.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub is_positive: bool,
    /// The atom is `<=` in place of `=`. Only the guided search, which tracks the order of a lattice, has such atoms.
    pub is_order: bool,
    pub sides: [usize; 2],
    pub end: usize,
}

#[derive(Clone, Debug)]
pub struct Code {
    pub variables: usize,
    pub lookups: Vec<Lookup>,
    pub tests: Vec<Test>,
}

impl Code {
    /// Whether it is one equation with variables.
    pub fn is_identity(&self) -> bool {
        self.variables > 0 && matches!(self.tests[..], [test] if test.is_positive)
    }

    /// The value of each register, from those of the variables. `apply` gives the value of a symbol at its arguments.
    pub fn evaluate<T: Clone>(&self, registers: &mut Vec<T>, truth: T, mut apply: impl FnMut(&Lookup, &[T]) -> T) {
        registers.truncate(self.variables);
        registers.push(truth);
        self.lookups.iter().for_each(|lookup| registers.push(apply(lookup, registers)));
    }

    /// Whether the clause holds at these values of its registers.
    pub fn holds<T: PartialEq>(&self, registers: &[T]) -> bool {
        self.tests.iter().any(|test| (registers[test.sides[0]] == registers[test.sides[1]]) == test.is_positive)
    }

    /// Whether probing suits the clause: some pinned table takes a cell that is not pinned as an argument, and the
    /// tables that are not pinned take no such cell but constants.
    pub fn is_flat(&self, is_pinned: impl Fn(usize) -> bool) -> bool {
        // For each register: whether it depends on an open constant, and whether on another open cell.
        let (mut depends, mut feeds_pinned) = (vec![(false, false); self.variables + 1], false);
        for Lookup { symbol, arguments } in &self.lookups {
            let on_constant = arguments.iter().any(|&argument| depends[argument].0);
            let on_cell = arguments.iter().any(|&argument| depends[argument].1);
            feeds_pinned |= is_pinned(*symbol) && (on_constant || on_cell);
            depends.push(match is_pinned(*symbol) {
                true => (on_constant, on_cell),
                false if on_cell => return false,
                false => (arguments.is_empty(), !arguments.is_empty()),
            });
        }
        feeds_pinned
    }
}

/// A lookup with the start of its table resolved. A missing argument is a register that always holds 0.
#[derive(Clone, Copy)]
pub struct LinkedLookup {
    pub base: u32,
    /// The registers of the last two arguments. The lookup is wide if it has more.
    pub arguments: [u32; 2],
    pub is_wide: bool,
    /// It is an argument in a unit clause with variables, so nothing follows from an instance while its cell is empty.
    pub is_needed: bool,
}

/// The lookups of each clause for tables that start at `bases`, and the number of registers that they need.
pub fn link(clauses: &[Code], bases: &[usize]) -> (Vec<Vec<LinkedLookup>>, usize) {
    let zero = clauses.iter().map(|code| code.variables + 1 + code.lookups.len()).fold(VARIABLE_LIMIT, usize::max);
    let of_clause = |code: &Code| {
        let mut linked = Vec::<LinkedLookup>::with_capacity(code.lookups.len());
        for Lookup { symbol, arguments } in &code.lookups {
            for inner in arguments.iter().filter_map(|register| register.checked_sub(code.variables + 1)) {
                linked[inner].is_needed = code.variables > 0 && code.tests.len() == 1;
            }
            let (base, is_wide) = (bases[*symbol] as u32, arguments.len() > 2);
            let arguments = [1, 0].map(|back| *arguments.iter().nth_back(back).unwrap_or(&zero) as u32);
            linked.push(LinkedLookup { base, arguments, is_wide, is_needed: false });
        }
        linked
    };
    (clauses.iter().map(of_clause).collect(), zero + 1)
}
