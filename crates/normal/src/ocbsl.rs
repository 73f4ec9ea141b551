//! The normal form of Guilloud and Kunčak, "Equivalence Checking for Orthocomplemented
//! Bisemilattices in ProofLog-Linear Time" (TACAS 2022).
//!
//! A meet is a negated join. The paper's rewrite rules are confluent up to the order of arguments,
//! so it is enough to flatten each join, normalize its items, sort them, and look for a clash.
//!
//! Nested joins are flattened before they are normalized, or a chain would cost quadratic time. A
//! negated join can hide one, if all its items but one vanish. So a frame normalizes its light items
//! first, and only probes the heaviest: if nothing else is left of that one, it hands back its own
//! heaviest item untouched. Any list that is copied then belongs to a light item, which happens to
//! a leaf of a tree at most a logarithmic number of times.

use super::forms::{Forms, Head, term_of};
use ortho_evidence::{Builder, Equal};
use ortho_logic::{Arena, Lit, Node, Signed, Term};
use ortho_support::meter::{Meter, Stop};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Unknown,
    Form(Lit),
    /// The result of a probe: the term equals this subterm of itself.
    Alias(Signed),
}

impl Value {
    fn negated_if(self, condition: bool) -> Self {
        match self {
            Self::Unknown => self,
            Self::Form(lit) => Self::Form(lit.negated_if(condition)),
            Self::Alias(term) => Self::Alias(term.negated_if(condition)),
        }
    }
}

#[derive(Clone, Copy)]
struct TermState {
    value: Value,
    /// The term's size as a tree, by which the heaviest item of a join is chosen.
    weight: f32,
    /// The number of the last flattening that visited the term, combined with the sign that it had there.
    visit: u32,
}

/// A join or an application that is being normalized. It owns the tops of three stacks.
#[derive(Clone, Copy)]
struct Frame {
    root: Signed,
    probe: bool,
    pending: u32,
    lits: u32,
    uses: u32,
}

/// What a finished frame found, for the proof.
struct Equation {
    root: Signed,
    value: Value,
    /// Where its uses end in [`ProofLog::uses`].
    end: u32,
    /// A join that lies below the root, as its complement does.
    clash: Option<Lit>,
}

#[derive(Default)]
struct ProofLog {
    equations: Vec<Equation>,
    /// An item, and the equation that gave its value.
    uses: Vec<(Signed, u32)>,
    open_uses: Vec<(Signed, u32)>,
    latest: Vec<u32>,
}

pub struct Ocbsl {
    complemented: bool,
    entries: Vec<TermState>,
    visits: u32,
    frames: Vec<Frame>,
    /// Items without a value yet. A frame's heaviest lies deepest.
    pending: Vec<Signed>,
    lits: Vec<Lit>,
    stack: Vec<Signed>,
    log: Option<ProofLog>,
}

impl Ocbsl {
    /// Without `complemented`, `x | x' = 1` is not used.
    pub fn new(arena: &Arena, complemented: bool, proving: bool) -> Self {
        let mut entries: Vec<TermState> = Vec::with_capacity(arena.len());
        for term in arena.terms() {
            let weight = arena.arguments(term).iter().fold(1.0, |sum, argument| sum + entries[argument.index()].weight);
            let value = if term <= Term::ONE { Value::Form(Lit(term.0)) } else { Value::Unknown };
            entries.push(TermState { value, weight, visit: 0 });
        }
        let log = proving.then(|| ProofLog { latest: vec![u32::MAX; arena.len()], ..ProofLog::default() });
        Self {
            complemented,
            entries,
            visits: 0,
            frames: Vec::new(),
            pending: Vec::new(),
            lits: Vec::new(),
            stack: Vec::new(),
            log,
        }
    }

    fn value(&self, item: Signed) -> Value {
        self.entries[item.term().index()].value.negated_if(item.is_negated())
    }

    pub fn normalize(&mut self, arena: &Arena, forms: &mut Forms, root: Term, meter: &mut Meter) -> Result<Lit, Stop> {
        let root = arena.stripped(root.into());
        loop {
            let Some(&frame) = self.frames.last() else {
                match self.value(root) {
                    Value::Form(lit) => return Ok(lit),
                    _ => self.open(arena, forms, root, false, meter)?,
                }
                continue;
            };
            let Some(&item) = self.pending[frame.pending as usize..].last() else {
                meter.spend(60 + 8 * (self.lits.len() - frame.lits as usize))?;
                meter.fits(forms.bytes())?;
                let (lit, clash) = self.close(arena, forms, frame);
                self.finish(Value::Form(lit), clash);
                continue;
            };
            let in_join = arena.operator(frame.root.term()).is_none();
            let last = in_join && self.pending.len() == frame.pending as usize + 1;
            match self.value(item) {
                Value::Form(_) | Value::Alias(_) if in_join => {
                    self.pending.pop();
                    self.stack.push(item);
                    self.flatten(arena, forms, frame, meter)?;
                }
                Value::Form(_) => drop(self.pending.pop()),
                _ if last && frame.probe && self.lits.len() == frame.lits as usize => {
                    self.pending.pop();
                    self.finish(Value::Alias(item), None);
                }
                _ => self.open(arena, forms, item, last, meter)?,
            }
        }
    }

    fn open(
        &mut self,
        arena: &Arena,
        forms: &mut Forms,
        item: Signed,
        probe: bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let term = item.term();
        if arena.is_var(term) {
            self.entries[term.index()].value = Value::Form(forms.push(Head::Var(term), &[]));
            return Ok(());
        }
        let root = Signed::from(term).negated_if(matches!(arena.node(term), Node::Meet(_)));
        let uses = self.log.as_ref().map_or(0, |log| log.open_uses.len() as u32);
        let frame = Frame { root, probe, pending: self.pending.len() as u32, lits: self.lits.len() as u32, uses };
        self.frames.push(frame);
        match arena.joinands(root) {
            Some(pair) => {
                self.stack.extend(pair);
                self.flatten(arena, forms, frame, meter)
            }
            None => {
                self.pending.extend(arena.arguments(term).iter().map(|&argument| arena.stripped(argument.into())));
                Ok(())
            }
        }
    }

    /// Moves the items on the stack into the frame, as literals or as pending items.
    fn flatten(&mut self, arena: &Arena, forms: &Forms, frame: Frame, meter: &mut Meter) -> Result<(), Stop> {
        self.visits += 2;
        while let Some(item) = self.stack.pop() {
            meter.spend(15)?;
            let item = arena.stripped(item);
            let visit = self.visits + u32::from(item.is_negated());
            if std::mem::replace(&mut self.entries[item.term().index()].visit, visit) == visit {
                continue;
            }
            match self.value(item) {
                Value::Form(lit) => forms.flatten_into(lit, &mut self.lits),
                Value::Alias(same) => self.stack.push(same),
                Value::Unknown => {
                    match arena.joinands(item) {
                        Some(pair) => self.stack.extend(pair),
                        None => self.postpone(item, frame),
                    }
                    continue;
                }
            }
            if let Some(log) = self.log.as_mut().filter(|log| log.latest[item.term().index()] != u32::MAX) {
                log.open_uses.push((item, log.latest[item.term().index()]));
            }
        }
        Ok(())
    }

    fn postpone(&mut self, item: Signed, frame: Frame) {
        self.pending.push(item);
        let (first, last) = (frame.pending as usize, self.pending.len() - 1);
        let weight = |item: Signed| self.entries[item.term().index()].weight;
        if weight(item) > weight(self.pending[first]) {
            self.pending.swap(first, last);
        }
    }

    /// The form of a frame whose items all have values, and the join that clashes in it, if any.
    fn close(&mut self, arena: &Arena, forms: &mut Forms, frame: Frame) -> (Lit, Option<Lit>) {
        let start = frame.lits as usize;
        if let Some(operator) = arena.operator(frame.root.term()) {
            for &argument in arena.arguments(frame.root.term()) {
                let argument = arena.stripped(argument.into());
                let Value::Form(lit) = self.value(argument) else { continue };
                self.lits.push(lit);
                if let Some(log) = &mut self.log {
                    log.open_uses.push((argument, log.latest[argument.term().index()]));
                }
            }
            return (forms.intern(Head::Apply(operator), &self.lits[start..]), None);
        }
        let all = &mut self.lits[start..];
        all.sort_unstable();
        let mut kept = 0;
        for index in 0..all.len() {
            if kept == 0 || all[kept - 1] != all[index] {
                all[kept] = all[index];
                kept += 1;
            }
        }
        let items = &all[..kept];
        if self.complemented {
            if items.windows(2).any(|pair| pair[0] == !pair[1]) {
                return (Lit::ONE, None);
            }
            let within = |join: &[Lit]| join.len() < kept && join.iter().all(|item| items.binary_search(item).is_ok());
            if kept > 2
                && let Some(&meet) =
                    items.iter().find(|&&item| forms.is_join(!item) && within(forms.items(item.entry())))
            {
                return (Lit::ONE, Some(!meet));
            }
        }
        (forms.join(items), None)
    }

    fn finish(&mut self, value: Value, clash: Option<Lit>) {
        let Some(Frame { root, lits, uses, .. }) = self.frames.pop() else { return };
        self.lits.truncate(lits as usize);
        self.entries[root.term().index()].value = value.negated_if(root.is_negated());
        if let Some(log) = &mut self.log {
            log.uses.extend(log.open_uses.drain(uses as usize..));
            log.latest[root.term().index()] = log.equations.len() as u32;
            log.equations.push(Equation { root, value, end: log.uses.len() as u32, clash });
        }
    }

    /// Proves each of `roots` equal to the term of its form, by two steps for each frame.
    pub fn justify(
        &mut self,
        proof: &mut Builder,
        terms: &[Signed],
        roots: &[Term],
        meter: &mut Meter,
    ) -> Result<Vec<Equal>, Stop> {
        let ProofLog { equations, mut uses, latest, .. } = self.log.take().unwrap_or_default();
        let mut proved: Vec<Equal> = Vec::with_capacity(equations.len());
        let cite =
            |proof: &mut Builder, proved: &[Equal], (item, index): (Signed, u32)| match proved.get(index as usize) {
                Some(&equal) => proof.negated_if(equal, item != equations[index as usize].root),
                None => proof.reflexive(item),
            };
        let (mut start, mut given, mut premises) = (0, Vec::new(), Vec::new());
        for &Equation { root, value, end, clash } in &equations {
            let used = &mut uses[std::mem::replace(&mut start, end as usize)..end as usize];
            meter.spend(100 * (1 + used.len()))?;
            let target = match value {
                Value::Form(lit) => term_of(terms, lit),
                Value::Alias(same) => same,
                Value::Unknown => root,
            };
            let is_join = proof.arena().operator(root.term()).is_none();
            if is_join {
                // An alias leads to subterms, which must be placed before it on the way up.
                used.sort_unstable();
            }
            given.clear();
            given.extend(used.iter().map(|&used| cite(proof, &proved, used)));
            proved.push(if is_join {
                premises.clear();
                premises.extend(given.iter().map(|equal| equal[0]).filter(|_| value != Value::Form(Lit::ONE)));
                let forth = proof.join(root, target, &premises);
                premises.clear();
                premises.extend(given.iter().rev().map(|equal| equal[1]));
                premises.extend(clash.map(|join| proof.reflexive(term_of(terms, join))[0]));
                [forth, proof.join(target, root, &premises)]
            } else {
                proof.congruence(root, target, &given)
            });
        }
        let stripped: Vec<_> = roots.iter().map(|&root| proof.arena().stripped(root.into())).collect();
        Ok(stripped.into_iter().map(|root| cite(proof, &proved, (root, latest[root.term().index()]))).collect())
    }
}
