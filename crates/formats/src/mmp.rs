//! Hypergraphs in the MMP notation of McKay, Megill and Pavičić: `123,345. {1={0,0,1},2={1,sqrt(2),0}}`.

use num_bigint::BigInt;
use ortho_structures::model::Diagram;
use ortho_structures::states::{Coordinates, Surd};
use ortho_support::text::{excerpt, straighten};
use std::collections::BTreeSet;

/// The bytes of a coordinate, which bounds its nesting, and the machine words of its value.
const LENGTH_LIMIT: usize = 200;
const SIZE_LIMIT: usize = 256;
/// Each root of a further prime can double the size of a number.
const ROOT_LIMIT: usize = 6;

/// The blocks with their full stop, and the vectors after it.
fn split(text: &str) -> (&str, &str) {
    let parts = text.find('.').map(|stop| (&text[..=stop], text[stop + 1..].trim_start()));
    parts.filter(|parts| parts.1.starts_with('{')).unwrap_or((text, ""))
}

/// Whether a line is blocks in letters, with or without vectors.
pub fn is_diagram(text: &str) -> bool {
    split(text).0.ends_with('.')
}

/// Reads blocks in letters, or atom numbers in threes as latticeg takes them.
fn parse_diagram(text: &str) -> Result<Diagram, String> {
    let Some(blocks) = text.strip_suffix('.') else {
        let number = |word: &str| {
            word.parse::<usize>().map_err(|_| {
                format!("`{}` is no atom number; a diagram in letters ends with a full stop", excerpt(word))
            })
        };
        let atoms =
            text.split([' ', '\t', ',']).filter(|word| !word.is_empty()).map(number).collect::<Result<Vec<_>, _>>()?;
        if atoms.len() % 3 != 0 || text.contains(',') && atoms.iter().all(|&atom| atom > 99) {
            return Err(
                "a line without a full stop holds atom numbers in threes; a diagram in letters ends with one".into()
            );
        }
        let first = usize::from(!atoms.contains(&0));
        return Ok(Diagram {
            blocks: atoms.chunks(3).map(|block| block.iter().map(|atom| atom - first).collect()).collect(),
        });
    };
    let block = |text: &str| {
        let (mut atoms, mut pluses) = (Vec::new(), 0);
        for letter in text.trim().chars() {
            match letter {
                '+' => pluses += 1,
                _ => atoms.push(
                    Diagram::atom(letter, std::mem::take(&mut pluses))
                        .ok_or_else(|| format!("`{}` is not the letter of an atom", excerpt(&letter.to_string())))?,
                ),
            }
        }
        if pluses == 0 { Ok(atoms) } else { Err("a `+` must stand before an atom".to_owned()) }
    };
    Ok(Diagram { blocks: blocks.split(',').map(block).collect::<Result<_, _>>()? })
}

/// A coordinate that is being read, in lower case and without spaces.
struct Number<'a>(&'a str);

impl Number<'_> {
    fn takes(&mut self, spellings: &[&str]) -> bool {
        spellings.iter().find_map(|word| self.0.strip_prefix(word)).map(|rest| self.0 = rest).is_some()
    }

    fn digits(&mut self) -> &str {
        let (digits, rest) =
            self.0.split_at(self.0.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(self.0.len()));
        self.0 = rest;
        digits
    }

    /// An integer, in brackets or not.
    fn small(&mut self) -> Option<i32> {
        let (is_enclosed, sign) = (self.takes(&["(", "["]), if self.takes(&["-"]) { -1 } else { 1 });
        let number = self.digits().parse::<i32>().ok()?;
        (!is_enclosed || self.takes(&[")", "]"])).then_some(sign * number)
    }

    fn atom(&mut self) -> Option<Surd> {
        let half = |whole: i32, root: i32| Surd::integer(whole).plus(&Surd::root(root)).over(&Surd::integer(2));
        match () {
            () if self.takes(&["("]) => self.sum().filter(|_| self.takes(&[")"])),
            () if self.takes(&["sqrt", "√"]) => self.small().map(Surd::root),
            () if self.takes(&["i"]) => Some(Surd::root(-1)),
            () if self.takes(&["w2"]) => half(-1, -3).map(|root| root.conjugate()),
            () if self.takes(&["w", "ω", "omega", "\\[omega]"]) => half(-1, -3),
            () if self.takes(&["phi", "φ", "ϕ", "tau", "τ", "goldenratio"]) => half(1, 5),
            () => {
                let whole = self.digits().to_owned();
                let decimals = if self.takes(&["."]) { self.digits() } else { "" };
                let scale = Surd::integer(BigInt::from(10).pow(decimals.len() as u32));
                Surd::integer((whole + decimals).parse::<BigInt>().ok()?).over(&scale)
            }
        }
    }

    fn power(&mut self) -> Option<Surd> {
        let base = self.atom()?;
        let exponent = match () {
            () if self.takes(&["²"]) => 2,
            () if self.takes(&["^"]) => self.small().filter(|power| power.unsigned_abs() as usize <= LENGTH_LIMIT)?,
            () => return Some(base),
        };
        let power = (0..exponent.abs()).try_fold(Surd::integer(1), |power, _| bounded(power.times(&base)))?;
        if exponent < 0 { Surd::integer(1).over(&power) } else { Some(power) }
    }

    fn product(&mut self) -> Option<Surd> {
        let mut product = self.power()?;
        while !self.0.is_empty() && !self.0.starts_with(['+', '-', ')']) {
            let divides = self.takes(&["/"]);
            // Only a letter or a bracket starts a factor without a sign.
            let is_clear = divides
                || self.takes(&["*", "·"])
                || !self.0.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.');
            let factor = self.power().filter(|_| is_clear)?;
            product = bounded(if divides { product.over(&factor)? } else { product.times(&factor) })?;
        }
        Some(product)
    }

    fn sum(&mut self) -> Option<Surd> {
        let mut sum = Surd::integer(0);
        loop {
            let is_negative = !self.takes(&["+"]) && self.takes(&["-"]);
            let term = self.product()?;
            sum = bounded(sum.plus(&if is_negative { term.negated() } else { term }))?;
            if !self.0.starts_with(['+', '-']) {
                return Some(sum);
            }
        }
    }
}

fn bounded(number: Surd) -> Option<Surd> {
    (number.size() <= SIZE_LIMIT).then_some(number)
}

fn coordinate(text: &str) -> Result<Surd, String> {
    let is_split = text.split_whitespace().zip(text.split_whitespace().skip(1)).any(|(before, after)| {
        before.ends_with(|letter: char| letter.is_ascii_digit())
            && after.starts_with(|letter: char| letter.is_ascii_digit())
    });
    let plain = text.to_lowercase().replace(char::is_whitespace, "");
    let mut number = Number(&plain);
    let value = (plain.len() <= LENGTH_LIMIT && !is_split).then(|| number.sum()).flatten();
    value.filter(|_| number.0.is_empty()).ok_or_else(|| {
        let known = "integers, decimals, i, w, phi and sqrt(N), with + - * / ^ and parentheses";
        format!("`{}` is no coordinate, or too large a one; they are made of {known}", excerpt(text.trim()))
    })
}

fn vectors(text: &str, atoms: &[usize]) -> Result<Vec<Coordinates>, String> {
    let (mut rest, mut vectors, mut given) = (text[1..].trim_start(), Vec::new(), BTreeSet::new());
    while rest != "}" {
        let fault = || match rest {
            "" => "the vectors lack their closing `}`".into(),
            _ => format!("expected a vector such as `1={{0,0,1}}` at `{}`", excerpt(rest)),
        };
        let mut letters = rest.trim_start_matches('+').chars();
        let pluses = rest.len() - letters.as_str().len();
        let atom = letters.next().and_then(|letter| Diagram::atom(letter, pluses)).ok_or_else(fault)?;
        let list =
            letters.as_str().trim_start().strip_prefix('=').and_then(|after| after.trim_start().strip_prefix('{'));
        let (list, after) = list.and_then(|list| list.split_once('}')).ok_or_else(fault)?;
        let name = || excerpt(&Diagram::letters(&[atom]));
        if atoms.binary_search(&atom).is_err() {
            return Err(format!("`{}` has a vector, but is in no block", name()));
        }
        if !given.insert(atom) {
            return Err(format!("`{}` has two vectors", name()));
        }
        let entries = list.split(',').map(coordinate).collect::<Result<_, _>>()?;
        vectors.push(Coordinates { atom, entries, text: list.replace(char::is_whitespace, "") });
        rest = after.trim_start();
        rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
    }
    let roots: BTreeSet<_> = vectors.iter().flat_map(|vector| &vector.entries).flat_map(Surd::roots).collect();
    if roots.range(2..).count() > ROOT_LIMIT {
        return Err(format!("the vectors have the roots of more than {ROOT_LIMIT} primes"));
    }
    Ok(vectors)
}

/// The blocks, which need not make a lattice, and the vectors that the line gives.
pub fn parse(line: &str) -> Result<(Diagram, Vec<Coordinates>), String> {
    let line = straighten(line.trim());
    let (blocks, rest) = split(&line);
    let diagram = parse_diagram(blocks)?;
    let vectors = if rest.is_empty() { Vec::new() } else { vectors(rest.trim_end_matches('.'), &diagram.atoms())? };
    Ok((diagram, vectors))
}
