//! Expands a step by unit propagation into cuts, one for each premise.
//!
//! An inequality between a meet and a join is read as a sequent. The cut rule for those is the distributive law.

use super::certificate::renumber;
use super::{Loaded, rebuilt};
use hashbrown::HashSet;
use ortho_check::format::{Rule, Source, Step};
use ortho_logic::{Arena, Law, Node, Term};

/// A proof with at most this many cuts is stored with them, because people read it: uses of the distributive law become
/// a calculation, while a step by propagation stays one unexplained line. Expanding so many takes a few milliseconds.
pub(crate) const READABLE_LIMIT: usize = 500;

/// The cuts that these steps stand for.
pub fn count(steps: &[Step]) -> usize {
    steps.iter().filter(|step| step.2 == Rule::Propagation).map(|step| 1 + step.3.len()).sum()
}

/// The terms of the left side with true, and those of the right side with false.
fn literals(arena: &Arena, sides: [Term; 2]) -> Vec<(Term, bool)> {
    let mut found = Vec::new();
    for (mut rest, is_left) in sides.into_iter().zip([true, false]) {
        while let (Node::Meet([first, last]), true) | (Node::Join([first, last]), false) = (arena.node(rest), is_left) {
            found.push((last, is_left));
            rest = first;
        }
        found.push((rest, is_left));
    }
    found
}

fn push(steps: &mut Vec<Step>, [low, high]: [Term; 2], rule: Rule, premises: Vec<u32>) -> u32 {
    steps.push(Step(low.0, high.0, rule, premises));
    steps.len() as u32 - 1
}

/// From a clause's inequality to that of a context in which all its literals are false.
fn weaken(steps: &mut Vec<Step>, premise: u32, [low, high]: [Term; 2]) -> u32 {
    let upper = Term(steps[premise as usize].1);
    let middle = push(steps, [low, upper], Rule::Meet, vec![premise]);
    push(steps, [low, high], Rule::Join, vec![middle])
}

fn propagate(arena: &mut Arena, steps: &mut Vec<Step>, mut context: [Term; 2], premises: &[u32]) -> u32 {
    let mut known: HashSet<_> = literals(arena, context).into_iter().collect();
    known.extend([(Term::ONE, true), (Term::ZERO, false)]);
    let (mut cuts, mut conflict) = (Vec::new(), None);
    let clash = known.iter().filter(|&&(term, value)| known.contains(&(term, !value))).map(|literal| literal.0).min();
    for &premise in premises.iter().filter(|_| clash.is_none()) {
        let Step(left, right, ..) = steps[premise as usize];
        let open = literals(arena, [Term(left), Term(right)]).into_iter().find(|literal| !known.contains(literal));
        let Some((term, value)) = open else {
            conflict = Some(premise);
            break;
        };
        if known.insert((term, !value)) {
            let cases = [[context[0], arena.join(context[1], term)], [arena.meet(context[0], term), context[1]]];
            cuts.push((context, term, value, weaken(steps, premise, cases[usize::from(value)])));
            context = cases[usize::from(!value)];
        }
    }
    let conflict = conflict.unwrap_or_else(|| push(steps, [clash.unwrap_or(Term::ONE); 2], Rule::Join, Vec::new()));
    let mut last = weaken(steps, conflict, context);
    for (sides @ [low, high], term, value, side) in cuts.into_iter().rev() {
        let values = Law::VARIABLES.iter().zip([low, high, term]).map(|(&name, term)| (name.into(), term.0)).collect();
        let rule = Rule::Instance(Box::new((Source::Law(Law::Distributive.name()), values)));
        last = push(steps, sides, rule, if value { vec![side, last] } else { vec![last, side] });
    }
    last
}

/// The same proof without propagation. The steps index the arena.
pub fn expanded(arena: &mut Arena, given: Vec<Step>) -> Vec<Step> {
    let (mut steps, mut places) = (Vec::new(), Vec::<u32>::new());
    for Step(left, right, rule, cited) in given {
        let (sides, premises): (_, Vec<_>) =
            ([Term(left), Term(right)], cited.iter().map(|&premise| places[premise as usize]).collect());
        places.push(match rule {
            Rule::Propagation => propagate(arena, &mut steps, sides, &premises),
            _ => push(&mut steps, sides, rule, premises),
        });
    }
    steps
}

/// As [`expanded`], for steps that index the terms of a certificate.
pub fn loaded(arena: &mut Arena, loaded: &Loaded, steps: &[Step]) -> (Loaded, Vec<Step>) {
    let mut steps = steps.to_vec();
    steps.iter_mut().for_each(|step| renumber(step, |index| loaded.term(index).0));
    let steps = expanded(arena, steps);
    (Loaded::whole(arena), steps)
}

/// As [`loaded`], for a theory that may lack bounds. The sides of a sequent start with `0 |` and `1 &`, and `bounds`
/// says which of the two are removed.
pub fn unmarked(arena: &mut Arena, given: &Loaded, steps: &[Step], bounds: [bool; 2]) -> (Loaded, Vec<Step>) {
    let ((_, mut steps), mut roots) = (loaded(arena, given, steps), Vec::new());
    for step in &mut steps {
        renumber(step, |index| {
            roots.push(Term(index));
            index
        });
    }
    let images = rebuilt(arena, roots, |arena, term, arguments| match arena.node(term) {
        Node::Join([Term::ZERO, _]) if bounds[0] => Some(arguments[1]),
        Node::Meet([Term::ONE, _]) if bounds[1] => Some(arguments[1]),
        _ => None,
    });
    steps.iter_mut().for_each(|step| renumber(step, |index| images[&Term(index)].0));
    (Loaded::whole(arena), steps)
}
