//! A structure on one line: ours, latticeg's diagrams, and digraph6.
//!
//! `L5:1.2,3,4,4` lists the upper covers of each element but the last. `;c=` adds the complements,
//! and `;p=` the products of the inner elements, as the rows of a lower triangle. `P` starts a poset.

use super::mmp;
use ortho_logic::Theory;
use ortho_structures::model::{Model, Poset, SIZE_LIMIT, Shape, Table};
use ortho_support::bits::members;
use ortho_support::text::{excerpt, straighten};

fn push_numbers(text: &mut String, numbers: impl Iterator<Item = usize>) {
    for (position, number) in numbers.enumerate() {
        text.extend((position > 0).then_some('.'));
        let units = [1000, 100, 10].into_iter().filter(|&unit| number >= unit).chain([1]);
        text.extend(units.map(|unit| (b'0' + (number / unit % 10) as u8) as char));
    }
}

fn push_order(text: &mut String, letter: char, order: &Poset, listed: usize) {
    text.push(letter);
    push_numbers(text, [order.size()].into_iter());
    text.push(':');
    let mut covers = Vec::new();
    for x in 0..listed {
        order.upper_covers(x, &mut covers);
        text.extend((x > 0).then_some(','));
        push_numbers(text, members(&covers));
    }
}

/// The poset's last element must be maximal.
pub fn of_poset(poset: &Poset) -> String {
    let mut text = String::new();
    push_order(&mut text, 'P', poset, poset.size() - 1);
    text
}

pub fn of_shape(shape: &Shape) -> String {
    let (order, complement, product) = match shape {
        Shape::Diagram(diagram) => return diagram.to_string(),
        Shape::Lattice { order, complement, product } => (order, complement, product),
    };
    let (mut text, n) = (String::with_capacity(128), order.size());
    push_order(&mut text, 'L', order, n - 1);
    if let Some(complement) = complement {
        text += ";c=";
        push_numbers(&mut text, complement.values.iter().map(|&value| value.into()));
    }
    if let Some(product) = product {
        text += ";p=";
        for x in 1..n - 1 {
            text.extend((x > 1).then_some(','));
            push_numbers(&mut text, product.values[x * n..][1..=x].iter().map(|&value| value.into()));
        }
    }
    text
}

/// Whether a line gives back the model's product and residuum. It holds half the table, without the bounds.
fn holds_product(model: &Model) -> bool {
    let (Some(product), Some(residuum)) = (&model.product, &model.residuum) else {
        return model.product.is_none() && model.residuum.is_none();
    };
    let times = |x: usize, y: usize| product.values[x * model.size + y] as usize;
    let fits = |x: usize| {
        times(x, model.one) == x && times(x, model.zero) == model.zero && (0..x).all(|y| times(x, y) == times(y, x))
    };
    model.known.is_some_and(Theory::is_residuated)
        || (0..model.size).all(fits) && *residuum == model.residuum_of(product)
}

/// The line of a model, if one holds all of it.
pub fn of_model(model: &Model) -> Option<String> {
    let is_plain = model.is_known_lattice() && model.is_bare();
    (is_plain && holds_product(model)).then(|| of_shape(&Shape::of(model)))
}

/// The covering relation, with an arc each way between complements, in nauty's format.
pub fn digraph6(order: &Poset, complement: Option<&Table>) -> String {
    let n = order.size();
    let mut bits = vec![0u8; (n * n).div_ceil(6)];
    // A loop on the bottom keeps it apart from the top when they are complements and neighbours.
    let opposite = complement
        .into_iter()
        .flat_map(|table| table.values.iter().enumerate().map(|(x, &y)| (x, y as usize)).chain([(0, 0)]));
    order.covers().into_iter().chain(opposite).for_each(|(x, y)| bits[(x * n + y) / 6] |= 32 >> ((x * n + y) % 6));
    let size = if n < 63 { vec![n as u8] } else { vec![63, (n >> 12) as u8, (n >> 6 & 63) as u8, (n & 63) as u8] };
    std::iter::once('&').chain(size.into_iter().chain(bits).map(|six| (six + 63) as char)).collect()
}

pub enum Parsed {
    Model(Box<Model>),
    Poset(Poset),
}

fn numbers(text: &str, size: usize) -> Result<Vec<usize>, String> {
    let number = |word: &str| {
        word.parse()
            .ok()
            .filter(|&number| number < size)
            .ok_or_else(|| format!("`{}` is not an element from 0 to {}", excerpt(word), size - 1))
    };
    text.split('.').filter(|_| !text.is_empty()).map(number).collect()
}

fn parse_covers(letter: char, size: &str, rest: &str) -> Result<Parsed, String> {
    let n = size.parse().ok().filter(|size| (1..=SIZE_LIMIT).contains(size));
    let n = n.ok_or(format!("a model has from 1 to {SIZE_LIMIT} elements"))?;
    let mut fields = rest.split(';');
    let lists =
        fields.next().unwrap_or_default().split(',').map(|list| numbers(list, n)).collect::<Result<Vec<_>, _>>()?;
    if lists.len() != (n - 1).max(1) {
        return Err(format!("{n} elements need {} lists of covers, but there are {}", n - 1, lists.len()));
    }
    let pairs = lists.iter().enumerate().flat_map(|(x, list)| list.iter().map(move |&y| (x, y)));
    let order = Poset::generated(n, pairs).map_err(|x| format!("the element {x} is on a cycle of covers"))?;
    let (mut complement, mut product) = (None, None);
    for field in fields {
        match field.to_ascii_lowercase().split_once('=').filter(|_| letter == 'L') {
            Some(("c", list)) => {
                let list = Some(numbers(list, n)?).filter(|list| list.len() == n);
                complement = Some(Table::unary(list.ok_or("`c=` needs one complement for each element")?));
            }
            Some(("p", rows)) => {
                let rows = rows.split(',').filter(|_| !rows.is_empty());
                let rows = rows.map(|row| numbers(row, n)).collect::<Result<Vec<_>, _>>()?;
                if !rows.iter().map(Vec::len).eq(1..n - 1) || !order.le(0, n - 1) {
                    return Err("`p=` needs rows of 1, 2, ... products, one row for each element between the first and the last".into());
                }
                product = Some(Table::binary(n, |x, y| {
                    if x.min(y) == 0 || x.max(y) == n - 1 { x.min(y) } else { rows[x.max(y) - 1][x.min(y) - 1] }
                }));
            }
            _ => return Err(format!("unknown field `{}`", excerpt(field))),
        }
    }
    Ok(if letter == 'P' {
        Parsed::Poset(order)
    } else {
        Parsed::Model(Shape::Lattice { order, complement, product }.model()?.into())
    })
}

/// The size and the text after the colon, if the line is in the `L` or `P` format.
pub(super) fn size_and_covers(line: &str) -> Option<(&str, &str)> {
    let (head, rest) = line.split_once(':').filter(|_| !mmp::is_diagram(line))?;
    Some((head.strip_prefix(['L', 'P', 'l', 'p'])?, rest))
}

pub fn parse(line: &str) -> Result<Parsed, String> {
    let line = straighten(line.trim());
    match size_and_covers(&line) {
        Some((size, rest)) => {
            parse_covers(line.as_bytes()[0].to_ascii_uppercase().into(), size, &rest.replace([' ', '\t'], ""))
        }
        None => Ok(Parsed::Model(mmp::parse(&line)?.0.lattice()?.into())),
    }
}
