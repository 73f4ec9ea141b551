//! And-inverter graphs in AIGER, binary and ASCII. A latch is cut into an input and an output while
//! the logic is normalized, and is a latch again in what is written.

mod blocks;
mod gates;

use crate::Normalized;
use blocks::Blocks;
use gates::Gates;
use hashbrown::HashMap;
use ortho_logic::{Arena, Lit, Term, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_support::text::{decode, excerpt};
use std::collections::BTreeMap;

const VARIABLE_LIMIT: usize = 20_000_000;

pub struct Circuit {
    pub arena: Arena,
    /// The inputs, then the latches.
    inputs: Vec<Term>,
    /// For each latch its initial value, or `None` if that is open.
    latches: Vec<Option<bool>>,
    /// The next states of the latches, then the outputs, the bad states and the constraints.
    pub roots: Vec<Term>,
    counts: [usize; 3],
    pub gates: usize,
    /// Names by their place, such as `o3`.
    symbols: BTreeMap<(usize, usize), String>,
}

/// The inputs of a binary file take no room in it.
const INPUT_LIMIT: usize = 1_000_000;
const KINDS: &str = "ilobc";

pub fn is_circuit(bytes: &[u8]) -> bool {
    let head = decode(&bytes[..bytes.len().min(16) & !1]).to_ascii_lowercase();
    head.split_once([' ', '\t']).is_some_and(|(word, rest)| {
        ["aig", "aag"].contains(&word) && rest.starts_with(|digit: char| digit.is_ascii_digit())
    })
}

struct Reader<'a> {
    rest: &'a [u8],
    line: usize,
}

impl Reader<'_> {
    fn text(&mut self) -> Option<String> {
        let end = self.rest.iter().position(|&byte| byte == b'\n').map_or(self.rest.len(), |end| end + 1);
        self.line += 1;
        self.rest
            .split_off(..end)
            .filter(|line| !line.is_empty())
            .map(|line| String::from_utf8_lossy(line).trim_end().to_owned())
    }

    fn numbers(&mut self, counts: std::ops::RangeInclusive<usize>, bound: usize) -> Result<Vec<usize>, String> {
        let line = self.text().ok_or("the file is cut off")?;
        let numbers = line
            .split_whitespace()
            .map(|word| word.parse().ok().filter(|&number| number <= bound))
            .collect::<Option<Vec<_>>>();
        numbers
            .filter(|numbers| counts.contains(&numbers.len()))
            .ok_or_else(|| format!("expected {} literals up to {bound}, found `{}`", counts.start(), excerpt(&line)))
    }

    /// A literal below `from`, stored as the difference.
    fn below(&mut self, from: usize) -> Result<usize, String> {
        let length =
            self.rest.iter().take(5).position(|byte| byte & 0x80 == 0).ok_or("the gates are cut off or damaged")?;
        let delta = self
            .rest
            .split_off(..=length)
            .unwrap_or_default()
            .iter()
            .rev()
            .fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f));
        from.checked_sub(delta).ok_or_else(|| "a gate has an input out of range".into())
    }
}

impl Circuit {
    /// An error comes with its line.
    pub fn parse(bytes: &[u8]) -> Result<Self, (usize, String)> {
        let is_binary = bytes.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"aig"));
        let text = if is_binary { String::new() } else { decode(bytes) };
        let mut reader =
            Reader { rest: if is_binary { bytes } else { text.as_bytes() }.get(3..).unwrap_or_default(), line: 0 };
        Self::read(&mut reader, is_binary).map_err(|cause| (reader.line, cause))
    }

    fn read(reader: &mut Reader, is_binary: bool) -> Result<Self, String> {
        let header = reader.numbers(5..=9, VARIABLE_LIMIT).map_err(|_| {
            format!("the header needs the numbers M I L O A, each at most the limit of {VARIABLE_LIMIT}")
        })?;
        let [most, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            std::array::from_fn(|place| header.get(place).copied().unwrap_or(0));
        if justice + fairness > 0 {
            return Err("justice and fairness properties are not supported".into());
        }
        if most < inputs + latches + gates {
            return Err("M is less than I + L + A".into());
        }
        if is_binary && most != inputs + latches + gates {
            return Err("in a binary file, M is I + L + A".into());
        }
        if inputs > INPUT_LIMIT {
            return Err(format!("there are more inputs than the limit of {INPUT_LIMIT}"));
        }
        let (mut arena, bound) = (Arena::default(), 2 * most + 1);
        let mut terms: Vec<Option<Term>> = vec![None; most + 1];
        let mut definitions: HashMap<usize, ([usize; 2], usize)> = HashMap::new();
        terms[0] = Some(Term::ZERO);
        let (mut variables, mut resets, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        let redefined = |lit: usize| format!("{lit} is negated, constant or defined twice");
        for index in 0..inputs + latches {
            let (mut numbers, given) = (vec![2 * (index + 1); usize::from(is_binary)], usize::from(!is_binary));
            match index < inputs {
                true if is_binary => {}
                true => numbers.extend(reader.numbers(1..=1, bound)?),
                false => numbers.extend(reader.numbers(1 + given..=2 + given, bound)?),
            }
            variables.push(arena.var(&if index < inputs {
                format!("i{index}")
            } else {
                format!("l{}", index - inputs)
            }));
            if numbers[0] % 2 == 1 || terms[numbers[0] / 2].replace(variables[index]).is_some() {
                return Err(redefined(numbers[0]));
            }
            if index >= inputs {
                roots.push((numbers[1], reader.line));
                resets.push(match numbers.get(2).copied().unwrap_or(0) {
                    value @ (0 | 1) => Some(value == 1),
                    literal if literal == numbers[0] => None,
                    _ => return Err("a latch starts as 0, 1 or itself".into()),
                });
            }
        }
        for _ in 0..outputs + bad + constraints {
            roots.push((reader.numbers(1..=1, bound)?[0], reader.line));
        }
        let known = |arena: &mut Arena, terms: &[Option<Term>], lit: usize| {
            terms[lit / 2].map(|term| arena.unsigned(ortho_logic::Signed::from(term).negated_if(lit % 2 == 1)))
        };
        for gate in 0..gates {
            let literal = 2 * (inputs + latches + gate + 1);
            let numbers = if is_binary {
                reader.below(literal).and_then(|first| Ok(vec![literal, first, reader.below(first)?]))?
            } else {
                reader.numbers(3..=3, bound)?
            };
            if numbers[0] % 2 == 1 || terms[numbers[0] / 2].is_some() || definitions.contains_key(&(numbers[0] / 2)) {
                return Err(redefined(numbers[0]));
            }
            match [numbers[1], numbers[2]].map(|lit| known(&mut arena, &terms, lit)) {
                [Some(a), Some(b)] => terms[numbers[0] / 2] = Some(arena.meet(a, b)),
                _ => drop(definitions.insert(numbers[0] / 2, ([numbers[1], numbers[2]], reader.line))),
            }
        }
        let mut symbols = BTreeMap::new();
        while let Some(line) = reader.text().filter(|line| !line.eq_ignore_ascii_case("c")) {
            let symbol = line.split_once([' ', '\t']).and_then(|(place, name)| {
                Some(((KINDS.find(place.get(..1)?)?, place[1..].parse().ok()?), name.to_owned()))
            });
            match symbol {
                Some(((kind, index), _)) if index >= [inputs, latches, outputs, bad, constraints][kind] => {
                    return Err(format!("the symbol `{}` is out of range", excerpt(&line)));
                }
                Some((place, name)) => drop(symbols.insert(place, name)),
                None if line.is_empty() => {}
                None if line.starts_with('c') => break,
                None => return Err(format!("expected a symbol or `c`, found `{}`", excerpt(&line))),
            }
        }
        let mut late: Vec<_> = definitions.iter().map(|(gate, definition)| (2 * gate, definition.1)).collect();
        late.sort_unstable();
        // The gates of an ASCII file may come in any order. One that is taken out of the map is under way.
        let mut resolve = |(root, line): (usize, usize)| {
            let mut open = vec![(0, [root; 2], line)];
            while let Some(&(gate, parts, line)) = open.last() {
                match parts.map(|lit| known(&mut arena, &terms, lit)) {
                    [Some(a), _] if gate == 0 => return Ok(a),
                    [Some(a), Some(b)] => terms[open.pop().map_or(gate, |top| top.0)] = Some(arena.meet(a, b)),
                    [first, _] => {
                        let lit = parts[usize::from(first.is_some())];
                        reader.line = line;
                        let (parts, line) = definitions
                            .remove(&(lit / 2))
                            .ok_or(format!("the literal {lit} is undefined, or defined through itself"))?;
                        open.push((lit / 2, parts, line));
                    }
                }
            }
            Ok(Term::ZERO)
        };
        let roots = roots.into_iter().map(&mut resolve).collect::<Result<_, String>>()?;
        late.into_iter().try_for_each(|gate| resolve(gate).map(drop))?;
        Ok(Self {
            arena,
            inputs: variables,
            latches: resets,
            roots,
            counts: [outputs, bad, constraints],
            gates,
            symbols,
        })
    }

    /// A name for each root: `o0`, `b0` or `c0`, and `l0_next` for a latch.
    pub fn root_names(&self) -> Vec<String> {
        let others = "obc"
            .chars()
            .zip(self.counts)
            .flat_map(|(kind, count)| (0..count).map(move |index| format!("{kind}{index}")));
        (0..self.latches.len()).map(|index| format!("l{index}_next")).chain(others).collect()
    }

    /// The file with the normal forms at its roots, and its number of gates.
    pub fn normalized(&self, basis: Theory, is_binary: bool, meter: &mut Meter) -> Result<(Vec<u8>, usize), Stop> {
        let blocks = Blocks::new(&self.arena, &self.roots);
        let Normalized { forms, roots, .. } =
            Normalized::new(&self.arena, &[&blocks.gates[..], &self.roots].concat(), basis, false, meter)?;
        let (gates, roots) = roots.split_at(blocks.gates.len());
        let (gates, roots) = Gates::of(&forms, blocks.meets(&forms, gates, roots), roots, &self.inputs);
        Ok((self.write(&gates, &roots, is_binary), gates.len()))
    }

    fn write(&self, gates: &[[Lit; 2]], roots: &[Lit], is_binary: bool) -> Vec<u8> {
        let (inputs, latches) = (self.inputs.len() - self.latches.len(), self.latches.len());
        let [outputs, bad, constraints] = self.counts;
        let extra = if bad + constraints > 0 { format!(" {bad} {constraints}") } else { String::new() };
        let mut text = format!(
            "{} {} {inputs} {latches} {outputs} {}{extra}\n",
            if is_binary { "aig" } else { "aag" },
            self.inputs.len() + gates.len(),
            gates.len()
        );
        text.extend((1..=inputs).filter(|_| !is_binary).map(|input| format!("{}\n", 2 * input)));
        for (index, (root, reset)) in roots.iter().zip(&self.latches).enumerate() {
            let literal = 2 * (inputs + index + 1);
            let reset = reset.map_or(format!(" {literal}"), |value| if value { " 1" } else { "" }.into());
            text += &format!("{}{}{reset}\n", if is_binary { String::new() } else { format!("{literal} ") }, root.0);
        }
        text.extend(roots[latches..].iter().map(|root| format!("{}\n", root.0)));
        let mut bytes = text.into_bytes();
        for (&[low, high], literal) in gates.iter().zip((2 * self.inputs.len() as u32 + 2..).step_by(2)) {
            if !is_binary {
                bytes.extend(format!("{literal} {} {}\n", high.0, low.0).bytes());
                continue;
            }
            for mut delta in [literal - high.0, high.0 - low.0] {
                while delta >= 0x80 {
                    bytes.push(delta as u8 | 0x80);
                    delta >>= 7;
                }
                bytes.push(delta as u8);
            }
        }
        self.symbols.iter().for_each(|((kind, index), name)| {
            bytes.extend(format!("{}{index} {name}\n", &KINDS[*kind..=*kind]).bytes())
        });
        bytes
    }
}
