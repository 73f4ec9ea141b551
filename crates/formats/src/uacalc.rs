//! The XML in which the Universal Algebra Calculator stores algebras, as its `AlgebraReader` takes it.

use crate::xml_escaped;
use ortho_structures::model::{Element, Model, SIZE_LIMIT, Table};
use ortho_support::joined;
use ortho_support::text::excerpt;
use roxmltree::{Document, Node};
use std::collections::BTreeMap;

pub const OPENING: &str = "<?xml version=\"1.0\"?>\n<algebraList>\n";
pub const CLOSING: &str = "</algebraList>\n";
/// The cells of one table that is computed from others.
const CELL_LIMIT: usize = 1 << 24;
/// The depth of nested elements. The reader recurses on it, and a real file has about ten levels.
const DEPTH_LIMIT: usize = 100;

/// A cause, and the position in the text.
type Fault = (usize, String);

/// A finite algebra, with its operations in the file's order.
struct Algebra {
    size: usize,
    operations: Vec<(String, Table)>,
}

fn fault<T>(node: Node, cause: impl Into<String>) -> Result<T, Fault> {
    Err((node.range().start, cause.into()))
}

fn children<'a>(node: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn child<'a>(node: Node<'a, 'a>, tag: &'a str) -> Result<Node<'a, 'a>, Fault> {
    let missing = || fault(node, format!("<{}> lacks <{tag}>", excerpt(node.tag_name().name())));
    children(node, tag).next().map_or_else(missing, Ok)
}

fn text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|part| part.text()).collect::<String>().trim().to_owned()
}

/// The numbers of a list, each of which must lie in the range.
fn numbers(node: Node, range: std::ops::Range<i64>) -> Result<Vec<i64>, Fault> {
    let number = |word: &str| match word.trim().parse() {
        Ok(number) if range.contains(&number) => Ok(number),
        _ => {
            fault(node, format!("`{}` is not a number from {} to {}", excerpt(word.trim()), range.start, range.end - 1))
        }
    };
    text(node).trim_end_matches(',').split(',').map(number).collect()
}

fn elements(node: Node, size: usize) -> Result<Vec<usize>, Fault> {
    Ok(numbers(node, 0..size as i64)?.into_iter().map(|number| number as usize).collect())
}

fn number(node: Node, tag: &str, least: i64) -> Result<usize, Fault> {
    let node = child(node, tag)?;
    match numbers(node, least..SIZE_LIMIT as i64 + 1)?[..] {
        [number] => Ok(number as usize),
        _ => fault(node, format!("<{tag}> holds one number")),
    }
}

impl Algebra {
    fn basic(node: Node) -> Result<Self, Fault> {
        let size = number(node, "cardinality", 1)?;
        let operation = |op: Node| {
            let (symbol, mut values) = (child(op, "opSymbol")?, Vec::new());
            let (name, arity) = (text(child(symbol, "opName")?), number(symbol, "arity", 0)?);
            for row in children(child(child(op, "opTable")?, "intArray")?, "row") {
                values.extend(elements(row, size)?.into_iter().map(|value| value as Element));
            }
            match Some(values.len()) == size.checked_pow(arity as u32) {
                true => Ok((name, Table { arity, values })),
                false => {
                    fault(op, format!("`{}` has {} entries, and needs {size}^{arity}", excerpt(&name), values.len()))
                }
            }
        };
        let operations = children(node, "operations").flat_map(|all| children(all, "op"));
        Ok(Self { size, operations: operations.map(operation).collect::<Result<_, _>>()? })
    }

    /// The algebra on some tuples over the factors. `position` finds the element that a tuple stands for.
    fn on_tuples(
        node: Node,
        factors: &[&Self],
        tuples: &[Vec<usize>],
        position: impl Fn(&[usize]) -> Option<usize>,
    ) -> Result<Self, Fault> {
        let signature =
            |factor: &Self| Vec::from_iter(factor.operations.iter().map(|(name, table)| (name.clone(), table.arity)));
        let (size, Some(first)) = (tuples.len(), factors.first()) else { return fault(node, "it has no factor") };
        if factors.iter().any(|factor| signature(factor) != signature(first)) {
            return fault(node, "its factors have different operations");
        }
        let mut operations = Vec::new();
        for (place, (name, arity)) in signature(first).into_iter().enumerate() {
            let cells =
                size.checked_pow(arity as u32).filter(|cells| cells.saturating_mul(factors.len()) <= CELL_LIMIT);
            let Some(cells) = cells.filter(|_| (1..=SIZE_LIMIT).contains(&size)) else {
                return fault(node, "it is empty or too large");
            };
            let mut table = Table { arity, values: Vec::new() };
            for cell in 0..cells {
                let arguments = Vec::from_iter(table.arguments(size, cell));
                let value = factors.iter().enumerate().map(|(at, factor)| {
                    let cell = arguments.iter().rev().fold(0, |cell, &x| cell * factor.size + tuples[x][at]);
                    factor.operations[place].1.values[cell].into()
                });
                let Some(value) = position(&Vec::from_iter(value)) else {
                    return fault(node, format!("its elements are not closed under `{}`", excerpt(&name)));
                };
                table.values.push(value as Element);
            }
            operations.push((name, table));
        }
        Ok(Self { size, operations })
    }

    fn subproduct(node: Node, factors: &[&Self], tuples: &[Vec<usize>]) -> Result<Self, Fault> {
        let positions = BTreeMap::from_iter(tuples.iter().map(Vec::as_slice).zip(0..));
        if positions.len() < tuples.len() {
            return fault(node, "it lists an element twice");
        }
        Self::on_tuples(node, factors, tuples, |tuple| positions.get(tuple).copied())
    }

    /// The first coordinate varies fastest.
    fn product(node: Node, factors: &[&Self]) -> Result<Self, Fault> {
        let size =
            factors.iter().try_fold(1usize, |size, factor| Some(size * factor.size).filter(|&size| size <= SIZE_LIMIT));
        let Some(size) = size else { return fault(node, format!("a model has at most {SIZE_LIMIT} elements")) };
        let tuple = |element: usize| {
            factors
                .iter()
                .scan(element, |rest, factor| Some(std::mem::replace(rest, *rest / factor.size) % factor.size))
                .collect()
        };
        Self::subproduct(node, factors, &Vec::from_iter((0..size).map(tuple)))
    }

    /// The congruence is a forest: each element has its parent, and a root a negative number.
    fn quotient(node: Node, whole: &Self) -> Result<Self, Fault> {
        let list = child(child(node, "congruence")?, "intArray")?;
        let parents = numbers(list, -(whole.size as i64)..whole.size as i64)?;
        let root = |x: usize| {
            let path = std::iter::successors(Some(x), |&x| usize::try_from(*parents.get(x)?).ok());
            path.take(whole.size).find(|&x| parents.get(x).is_some_and(|&parent| parent < 0))
        };
        let Some(roots) = (0..whole.size).map(root).collect::<Option<Vec<_>>>() else {
            return fault(list, "this is no partition");
        };
        let tuples = Vec::from_iter((0..whole.size).filter(|&x| roots[x] == x).map(|x| vec![x]));
        let class = |x: usize| tuples.partition_point(|tuple| tuple[0] < roots[x]);
        let quotient = Self::on_tuples(node, &[whole], &tuples, |tuple| Some(class(tuple[0])))?;
        let is_respected = whole.operations.iter().zip(&quotient.operations).all(|((_, table), (_, image))| {
            table.values.iter().enumerate().all(|(cell, &value)| {
                let arguments = Vec::from_iter(table.arguments(whole.size, cell));
                let cell = arguments.iter().rev().fold(0, |cell, &x| cell * quotient.size + class(x));
                image.values[cell] as usize == class(value.into())
            })
        });
        if is_respected { Ok(quotient) } else { fault(list, "this partition is no congruence") }
    }

    /// The algebra inside an element such as `<algebra>` or `<factor>`.
    fn within(outer: Node) -> Result<Self, Fault> {
        let Some(node) = outer.first_element_child() else { return fault(outer, "it holds no algebra") };
        let factors =
            |node, tag| children(child(node, tag)?, "factor").map(Self::within).collect::<Result<Vec<_>, _>>();
        match node.tag_name().name() {
            "basicAlgebra" => Self::basic(node),
            "productAlgebra" => Self::product(node, &Vec::from_iter(&factors(node, "factors")?)),
            "powerAlgebra" => {
                Self::product(node, &vec![&Self::within(child(node, "root")?)?; number(node, "power", 1)?])
            }
            "quotientAlgebra" => Self::quotient(node, &Self::within(child(node, "superAlgebra")?)?),
            "subAlgebra" => {
                let whole = Self::within(child(node, "superAlgebra")?)?;
                let members = elements(child(child(node, "subUniverse")?, "intArray")?, whole.size)?;
                Self::subproduct(node, &[&whole], &Vec::from_iter(members.into_iter().map(|x| vec![x])))
            }
            "freeAlgebra" | "subProductAlgebra" => {
                let product = child(child(node, "superAlgebra")?, "bigProductAlgebra")?;
                let (roots, powers) = (factors(product, "rootFactors")?, child(child(product, "powers")?, "intArray")?);
                let powers = roots.iter().zip(elements(powers, SIZE_LIMIT)?);
                let factors = Vec::from_iter(powers.flat_map(|(root, power)| vec![root; power]));
                let tuple = |element: Node| match elements(element, SIZE_LIMIT)? {
                    tuple if tuple.len() == factors.len() && tuple.iter().zip(&factors).all(|(&x, of)| x < of.size) => {
                        Ok(tuple)
                    }
                    _ => fault(element, "this is no element of the product"),
                };
                let tuples =
                    children(child(node, "universe")?, "productElem").map(tuple).collect::<Result<Vec<_>, _>>()?;
                Self::subproduct(node, &factors, &tuples)
            }
            other => fault(node, format!("<{}> is no algebra that ortho reads", excerpt(other))),
        }
    }

    fn model(self, node: Node) -> Result<Model, Fault> {
        let mut model = Model::bare(self.size);
        for (name, table) in self.operations {
            if model.operations.insert(name.clone(), table).is_some() {
                return fault(node, format!("`{}` is given twice", excerpt(&name)));
            }
        }
        Ok(model)
    }
}

/// Whether a text starts with UACalc's XML, or `None` if it has only a declaration or comments so far.
pub(crate) fn starts(mut text: &str) -> Option<bool> {
    loop {
        text = text.trim_start();
        let Some((_, end)) = [("<?", "?>"), ("<!--", "-->")].into_iter().find(|marks| text.starts_with(marks.0)) else {
            return (!text.is_empty()).then(|| text.starts_with("<algebra"));
        };
        text = text.split_once(end)?.1;
    }
}

/// Each algebra of one file or of several in a row, with its line from 0. An error has the line and the cause.
pub(crate) fn read(text: &str) -> Result<Vec<(usize, Model)>, (usize, String)> {
    // As a processing instruction, a declaration may stand anywhere.
    let text = format!("<all>{}</all>", text.trim_end().replace("<?xml ", "<?was "));
    let ends = Vec::from_iter(text.match_indices('\n').map(|end| end.0));
    let line = |position: usize| ends.partition_point(|&end| end < position);
    let opens = |&(at, _): &(usize, &str)| match text.as_bytes().get(at + 1) {
        Some(b'/') => (at, -1),
        Some(b'?' | b'!') => (at, 0),
        _ => (at, isize::from(!text[at..].split('>').next().is_some_and(|tag| tag.ends_with('/')))),
    };
    let mut depths =
        text.match_indices('<').scan(0, |depth, tag| Some((opens(&tag).0, (*depth += opens(&tag).1, *depth).1)));
    if let Some((at, _)) = depths.find(|&(_, depth)| depth > DEPTH_LIMIT as isize) {
        return Err((line(at), format!("the XML is nested more than {DEPTH_LIMIT} deep")));
    }
    let document = Document::parse(&text).map_err(|error| match error {
        roxmltree::Error::UnexpectedCloseTag(open, close, _) if close == "all" => {
            (ends.len(), format!("the file is cut off: <{}> is never closed", excerpt(&open)))
        }
        other => (
            other.pos().row as usize - 1,
            format!("it is not XML: {}", other.to_string().split(" at ").next().unwrap_or_default()),
        ),
    })?;
    let mut found = Vec::new();
    for node in document
        .root_element()
        .children()
        .filter(|node| node.is_element() || !node.text().unwrap_or_default().trim().is_empty() && node.is_text())
    {
        let is_list = node.has_tag_name("algebraList") || node.has_tag_name("algebras");
        for node in if is_list { node.children().filter(Node::is_element).collect() } else { vec![node] } {
            let model = match node.has_tag_name("algebra") {
                true => Algebra::within(node).and_then(|algebra| algebra.model(node)),
                false => fault(node, "expected <algebra>"),
            };
            found.push((line(node.range().start), model.map_err(|(position, cause)| (line(position), cause))?));
        }
    }
    Ok(found)
}

/// One `<algebra>`, which stands between [`OPENING`] and [`CLOSING`]. The model must have no relation.
pub fn write(model: &Model) -> String {
    let operation = |(name, table): (&str, &Table)| {
        let rows = table.values.chunks(model.size).map(|row| format!("      <row>{}</row>\n", joined(row, ",")));
        let symbol =
            format!("<opSymbol><opName>{}</opName><arity>{}</arity></opSymbol>", xml_escaped(name), table.arity);
        format!("    <op>{symbol}<opTable><intArray>\n{}    </intArray></opTable></op>\n", String::from_iter(rows))
    };
    let name = format!(
        "A{}_{:08x}",
        model.size,
        ortho_support::stable_hash(crate::json::model(model).to_string().as_bytes()) as u32
    );
    let head = format!("<algName>{name}</algName><cardinality>{}</cardinality>", model.size);
    format!(
        "  <algebra><basicAlgebra>{head}<operations>\n{}  </operations></basicAlgebra></algebra>",
        String::from_iter(model.signature().map(operation))
    )
}
