//! A convergent set of equations, whose ground normal forms are the elements of a model.

use crate::{Arena, Node, Term};
use hashbrown::HashMap;

#[derive(Clone, Debug)]
pub struct Rewriting {
    /// It extends the problem's arena, and holds the terms below.
    pub arena: Arena,
    /// Every operation, from the least to the greatest.
    pub precedence: Vec<String>,
    /// The weight of each for KBO. With none at all, the ordering is LPO.
    pub weights: Vec<u32>,
    /// The sides of each equation, and whether the left one is always the greater.
    pub equations: Vec<([Term; 2], bool)>,
    /// Each free variable of the goal, and the constant that stands for it.
    pub assignment: Vec<(Term, Term)>,
    /// The normal form of each subterm of the goal, and of the sides of each ground axiom that is no equation.
    pub normal_forms: Vec<(Term, Term)>,
}

impl Rewriting {
    /// The arity of an operation. One that no term has is a constant.
    pub fn arity(&self, name: &str) -> usize {
        let arena = &self.arena;
        let applied = arena.terms().find(|&term| !arena.is_var(term) && arena.name_of(term) == name);
        applied.map_or(0, |term| arena.arguments(term).len())
    }

    /// A name that starts with `stem`, and that it does not have.
    pub fn fresh(&self, stem: &str) -> String {
        let is_taken = |name: &String| self.precedence.contains(name) || self.arena.names().any(|known| known == name);
        (1..).map(|number| format!("{stem}{number}")).find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// The same model with some operations moved. A move names an operation and its image, and says whether the image
    /// takes the arguments in reverse. The images must be the moved operations, in any order.
    ///
    /// The orderings compare arguments from the left, so reversed equations need not be convergent. The equations
    /// therefore stay as they are, under new names, and one more rule translates each image to its new name.
    pub fn mirrored<'a>(&self, moves: impl Iterator<Item = (&'a str, &'a str, bool)>) -> Self {
        let (mut image, mut renamed) = (self.clone(), HashMap::new());
        let moves = Vec::from_iter(moves.filter(|moved| self.precedence.iter().any(|name| name == moved.0)));
        for &(name, ..) in &moves {
            let (new, place) = (image.fresh("g"), image.precedence.iter().position(|known| known == name));
            renamed.insert(name, image.arena.symbol(&new));
            place.into_iter().for_each(|place| image.precedence[place].clone_from(&new));
        }
        let mut images = HashMap::new();
        for term in self.arena.terms() {
            let arguments = Vec::from_iter(self.arena.arguments(term).iter().map(|argument| images[argument]));
            let node = match (self.arena.node(term), renamed.get(self.arena.name_of(term))) {
                (Node::Op(..), Some(&new)) => Node::named(new),
                (node, _) => node,
            };
            images.insert(term, image.arena.rebuild(node, &arguments));
        }
        image.equations.iter_mut().flat_map(|equation| &mut equation.0).for_each(|side| *side = images[side]);
        for (name, target, reverses) in moves {
            let mut variables =
                Vec::from_iter((1..=self.arity(name)).map(|place| image.arena.var(&format!("x{place}"))));
            let left = image.arena.named(target, &variables);
            reverses.then(|| variables.reverse());
            image.equations.push(([left, image.arena.op(renamed[name], &variables)], true));
            // With the same weight and the next rank, the image is the greater in both orderings.
            let place = image.precedence.iter().position(|known| known == image.arena.name(renamed[name])).unwrap_or(0);
            image.precedence.insert(place + 1, target.to_owned());
            image.weights.get(place).copied().into_iter().for_each(|weight| image.weights.insert(place, weight));
        }
        Self { normal_forms: Vec::new(), ..image }
    }
}
