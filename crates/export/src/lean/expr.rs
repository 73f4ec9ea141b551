//! Terms of Lean's kernel, as a graph. They are built with names, and written with de Bruijn indices.
//!
//! `certificates/lean/Ortho/Replay.lean` reads the written form, which it hands to the kernel without elaboration.

use hashbrown::HashMap;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Expr(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Fun,
    All,
    Let,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Constant(String),
    Number(u32),
    /// The innermost binder of this name. Where there is none, the node stands for its one part.
    Variable(String),
    Index(usize),
    Application,
    /// The parts are the type, for a `let` the value, and the body.
    Binding(Binder, String),
}

#[derive(Default)]
pub struct Exprs {
    nodes: Vec<(Head, Vec<Expr>)>,
    places: HashMap<(Head, Vec<Expr>), Expr>,
}

/// A name, its type, and its value if it has one.
pub type Binding = (String, Expr, Option<Expr>);

/// What is left to do for a node while the names are resolved.
enum Visit {
    Enter(Expr),
    Bind(Expr),
    Leave(Expr),
}

impl Exprs {
    fn node(&mut self, head: Head, parts: Vec<Expr>) -> Expr {
        *self.places.entry((head, parts)).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Expr(self.nodes.len() - 1)
        })
    }

    pub fn number(&mut self, number: u32) -> Expr {
        self.node(Head::Number(number), Vec::new())
    }

    pub fn variable(&mut self, name: &str, otherwise: Option<Expr>) -> Expr {
        self.node(Head::Variable(name.into()), Vec::from_iter(otherwise))
    }

    pub fn apply(&mut self, function: Expr, arguments: &[Expr]) -> Expr {
        if arguments.is_empty() { function } else { self.node(Head::Application, [&[function], arguments].concat()) }
    }

    /// A constant with its arguments, the implicit ones too.
    pub fn call(&mut self, constant: &str, arguments: &[Expr]) -> Expr {
        let head = self.node(Head::Constant(constant.into()), Vec::new());
        self.apply(head, arguments)
    }

    /// The body under the bindings. Those with a value are `let`s.
    pub fn bind(&mut self, binder: Binder, bindings: &[Binding], body: Expr) -> Expr {
        bindings.iter().rfold(body, |body, (name, kind, value)| {
            let head = Head::Binding(if value.is_some() { Binder::Let } else { binder }, name.clone());
            self.node(head, [*kind].into_iter().chain(*value).chain([body]).collect())
        })
    }

    /// Adds `root` to `out` with indices for its variables. It is `None` if one of them has no meaning.
    fn resolve(&self, root: Expr, out: &mut Self, has_names: bool) -> Option<Expr> {
        // The depths at which each name is bound, and for each open binder the images of the nodes directly under it.
        let (mut depths, mut scopes) = (HashMap::<&str, Vec<usize>>::new(), vec![HashMap::<Expr, Expr>::new()]);
        let (mut stack, mut done) = (vec![Visit::Enter(root)], Vec::new());
        while let Some(visit) = stack.pop() {
            let (Visit::Enter(node) | Visit::Bind(node) | Visit::Leave(node)) = visit;
            let (head, parts) = &self.nodes[node.0];
            match (visit, head) {
                (Visit::Enter(_), _) if let Some(&image) = scopes.last()?.get(&node) => done.push(image),
                (Visit::Enter(_), Head::Variable(name)) => match depths.get(&**name).and_then(|all| all.last()) {
                    Some(depth) => done.push(out.node(Head::Index(scopes.len() - depth), Vec::new())),
                    None => stack.push(Visit::Enter(*parts.first()?)),
                },
                (Visit::Enter(_), _) => {
                    stack.push(Visit::Leave(node));
                    for (place, &part) in parts.iter().rev().enumerate() {
                        stack.push(Visit::Enter(part));
                        stack.extend((place == 0 && matches!(head, Head::Binding(..))).then_some(Visit::Bind(node)));
                    }
                }
                (Visit::Bind(_), Head::Binding(_, name)) => {
                    scopes.push(HashMap::new());
                    depths.entry(name).or_default().push(scopes.len());
                }
                _ => {
                    let mut head = head.clone();
                    if let Head::Binding(_, name) = &mut head {
                        scopes.pop().and(depths.get_mut(&**name)?.pop())?;
                        name.retain(|_| has_names);
                    }
                    let image = out.node(head, done.split_off(done.len() - parts.len()));
                    scopes.last_mut()?.insert(node, image);
                    done.push(image);
                }
            }
        }
        done.pop()
    }

    /// The nodes of a closed term, each after its parts, so that the last is the term.
    pub fn written(&self, root: Expr, has_names: bool) -> Option<Value> {
        let mut out = Self::default();
        self.resolve(root, &mut out, has_names)?;
        let node = |(head, parts): (Head, Vec<Expr>)| {
            let parts = parts.into_iter().map(|part| json!(part.0));
            match head {
                Head::Constant(name) | Head::Variable(name) => json!(name),
                Head::Number(number) => json!(["nat", number]),
                Head::Index(index) => json!(index),
                Head::Application => parts.collect(),
                Head::Binding(binder, name) => {
                    [json!(["fun", "all", "let"][binder as usize]), json!(name)].into_iter().chain(parts).collect()
                }
            }
        };
        Some(out.nodes.into_iter().map(node).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_its_innermost_binder_or_else_its_default() {
        let mut exprs = Exprs::default();
        let kind = exprs.call("Nat", &[]);
        let zero = exprs.number(0);
        let [x, y] = ["x", "y"].map(|name| exprs.variable(name, Some(zero)));
        let sum = exprs.call("Nat.add", &[x, y]);
        let inner = exprs.bind(Binder::Fun, &[("y".into(), kind, Some(sum)), ("x".into(), kind, None)], sum);
        let whole = exprs.bind(Binder::Fun, &[("x".into(), kind, None)], inner);
        let expected = json!([
            "Nat",
            "Nat.add",
            0,
            ["nat", 0],
            [1, 2, 3],
            1,
            [1, 2, 5],
            ["fun", "x", 0, 6],
            ["let", "y", 0, 4, 7],
            ["fun", "x", 0, 8]
        ]);
        assert_eq!(exprs.written(whole, true), Some(expected));
        let unbound = exprs.variable("z", None);
        assert_eq!(exprs.written(unbound, true), None);
    }
}
