//! Posets such as `a, b, c<d`, and families of implications such as `v w -> x`.

use super::line::{self, Parsed};
use hashbrown::HashMap;
use ortho_structures::free::{Cell, Presentation};
use ortho_structures::model::Poset;
use ortho_support::text::excerpt;
use ortho_syntax::lex::{is_identifier, is_word_letter};
use ortho_syntax::{Diagnostic, Span};

pub const POINT_LIMIT: usize = 1024;
/// The limit on the sum, over all implications, of the number of premises times the number of conclusions.
const WEIGHT_LIMIT: usize = 20_000_000;

pub type Implications = Vec<(Vec<usize>, Vec<usize>)>;

#[derive(Default)]
struct Names<'a> {
    all: Vec<String>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn number(&mut self, name: &'a str) -> usize {
        *self.numbers.entry(name).or_insert_with(|| (self.all.push(name.to_owned()), self.all.len() - 1).1)
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split('#').next().unwrap_or(line).trim()).filter(|line| !line.is_empty())
}

/// The words of a set, which spaces or commas separate and braces may surround.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || ",{}".contains(letter)).filter(|word| !word.is_empty())
}

/// The elements in order of appearance, and the implications.
pub fn implications(text: &str) -> Result<(Vec<String>, Implications), Diagnostic> {
    let fault = |part: &str, message: String| Diagnostic::new(Span::within(text, part), message);
    let (mut names, mut family, mut weight) = (Names::default(), Vec::new(), 0usize);
    for line in lines(text) {
        let sides = ["->", "→", "–>", "−>"].into_iter().find_map(|arrow| line.split_once(arrow));
        let (left, right) = sides
            .ok_or_else(|| fault(line, "expected an implication such as `a b -> c`, but there is no `->`".into()))?;
        if let Some(word) = words(left).chain(words(right)).find(|word| !word.chars().all(is_word_letter)) {
            let cause = if word.contains(['>', '→']) {
                "a line holds one implication, with one `->`"
            } else {
                "a name is letters, digits and `_`"
            };
            return Err(fault(word, format!("unexpected `{}`; {cause}", excerpt(word))));
        }
        let [premises, conclusions] =
            [left, right].map(|side| words(side).map(|word| names.number(word)).collect::<Vec<_>>());
        if conclusions.is_empty() {
            return Err(fault(
                line,
                "nothing follows `->`; to mention an element without a condition, write `a -> a`".into(),
            ));
        }
        weight += (1 + premises.len()) * conclusions.len();
        if weight > WEIGHT_LIMIT {
            return Err(fault(
                line,
                format!("premises times conclusions add up to more than the limit of {WEIGHT_LIMIT}"),
            ));
        }
        family.push((premises, conclusions));
    }
    Ok((names.all, family))
}

fn numbered(order: Poset) -> Presentation {
    let name = |point: usize| {
        if order.size() <= 26 { char::from(b'a' + point as u8).to_string() } else { format!("p{point}") }
    };
    Presentation { names: (0..order.size()).map(name).collect(), order, relations: Vec::new() }
}

/// Chains separated by commas or line ends; a sum of chains such as `1+1+2`; or a line of `ortho random`.
pub fn poset(text: &str) -> Result<Presentation, Diagnostic> {
    let fault = |part: &str, message: String| Diagnostic::new(Span::within(text, part), message);
    let too_many = |part: &str| fault(part, format!("a poset has from 1 to the limit of {POINT_LIMIT} points"));
    if let [only] = lines(text).collect::<Vec<_>>()[..] {
        if let Ok(lengths) = only.split('+').map(|length| length.trim().parse::<u32>()).collect::<Result<Vec<_>, _>>() {
            let points = lengths.iter().enumerate().flat_map(|(chain, &length)| (0..length).map(move |_| chain));
            let chains = Vec::from_iter(points.take(POINT_LIMIT + 1));
            let order = (1..=POINT_LIMIT)
                .contains(&chains.len())
                .then(|| Poset::from_fn(chains.len(), |x, y| chains[x] == chains[y] && x <= y));
            return order.map(numbered).ok_or_else(|| too_many(only));
        }
        if only.contains(':') {
            let order = match line::parse(only).map_err(|cause| fault(only, cause))? {
                Parsed::Poset(order) => order,
                Parsed::Model(model) => model.poset(),
            };
            return if order.size() <= POINT_LIMIT { Ok(numbered(order)) } else { Err(too_many(only)) };
        }
    }
    let (mut names, mut pairs) = (Names::default(), Vec::new());
    for chain in lines(text).flat_map(|line| line.trim_end_matches([',', ';']).split([',', ';'])) {
        let (mut previous, mut rest) = (None, chain);
        loop {
            let (word, after) = rest.split_at(rest.find(['<', '>']).unwrap_or(rest.len()));
            match word.trim() {
                "" => return Err(fault(chain, "a name is missing; a poset is written like `a, b, c<d`".into())),
                name if !is_identifier(name) => {
                    return Err(fault(
                        name,
                        format!("`{}` is not a name; a poset is written like `a, b, c<d`", excerpt(name)),
                    ));
                }
                _ => {}
            }
            let point = names.number(word.trim());
            if point >= POINT_LIMIT {
                return Err(too_many(word));
            }
            pairs.extend(
                previous.map(|(other, rises)| (if rises { (other, point) } else { (point, other) }, chain.trim())),
            );
            let Some(more) = after.get(1..) else { break };
            (previous, rest) = (Some((point, after.starts_with('<'))), more);
        }
    }
    let order_of = |count: usize| Poset::generated(names.all.len(), pairs[..count].iter().map(|pair| pair.0));
    match order_of(pairs.len()) {
        _ if names.all.is_empty() => Err(too_many(text)),
        Ok(order) => Ok(Presentation { names: names.all, order, relations: Vec::new() }),
        Err(_) => {
            let counts: Vec<_> = (1..=pairs.len()).collect();
            let ((low, high), chain) = pairs[counts.partition_point(|&count| order_of(count).is_ok())];
            Err(fault(chain, format!("`{} < {}` closes a cycle", names.all[low], names.all[high])))
        }
    }
}

/// A cell in the notation of Wild's paper, with a letter for its minor, and in a chain its place.
pub fn cell(cell: Cell) -> String {
    let letters = |number: usize| char::from(b'a' + (number % 26) as u8).to_string() + &"'".repeat(number / 26);
    match cell {
        Cell::Out => "0".into(),
        Cell::In => "1".into(),
        Cell::Free => "2".into(),
        Cell::Line(minor) => format!("3{}", letters(minor)),
        Cell::Apart(minor) => format!("4{}", letters(minor)),
        Cell::Together(minor) => format!("5{}", letters(minor)),
        Cell::Chain(minor, place) => format!("6{}{place}", letters(minor)),
    }
}

#[cfg(test)]
mod tests;
