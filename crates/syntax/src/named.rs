//! The laws of the literature, which `include NAME` states.

use super::diagnostic::{Fault, fault};
use super::lex::Kind;
use super::parser::Parser;
use super::{Document, Reading, Role, Span, print};
use ortho_logic::{Arena, Family, Term};
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};
use std::ops::RangeInclusive;

const LAWS: [(&str, &str); 9] = [
    ("distributive", "x & (y | z) = (x & y) | (x & z)"),
    ("modular", "x | (y & (x | z)) = (x | y) & (x | z)"),
    ("meet_semidistributive", "x & y = x & z ==> x & (y | z) = x & y"),
    ("join_semidistributive", "x | y = x | z ==> x | (y & z) = x | y"),
    ("whitman", "x & y <= z | w ==> x <= z | w or y <= z | w or x & y <= z or x & y <= w"),
    (
        "arguesian",
        "(a0 | b0) & (a1 | b1) & (a2 | b2) <= (a0 & (a1 | axis)) | (b0 & (b1 | axis))\n\
         def axis := (a0 | a1) & (b0 | b1) & (((a0 | a2) & (b0 | b2)) | ((a1 | a2) & (b1 | b2)))",
    ),
    ("orthomodular", "x | (x' & (x | y)) = x | y"),
    ("weakly_orthomodular", "(x' & (x | y)) | y' | (x & y) = 1"),
    (
        "orthoarguesian",
        "a <= b', c <= d', e <= f' ==> (a | b) & (c | d) & (e | f) <= b | (a & (c | axis))\n\
         def axis := (a | c) & (b | d) & (((a | e) & (b | f)) | ((c | e) & (d | f)))",
    ),
];

/// A name that takes a number, its numbers, and the law for one. The evaluator takes up to 64 variables.
type Series = (&'static str, RangeInclusive<usize>, fn(usize) -> String);

const SERIES: [Series; 4] =
    [("oa", 3..=16, orthoarguesian), ("go", 3..=32, godowski), ("mayet", 3..=31, mayet), ("huhn", 1..=32, huhn)];

/// Megill and Pavičić's law of `n` variables.
fn orthoarguesian(n: usize) -> String {
    let mut text = "(a1 ->1 a3) & e{n}(a1, a2) <= a2 ->1 a3\n".replace("{n}", &n.to_string());
    text += "def e3(x, y) := ((x ->1 a3) & (y ->1 a3)) | ((x' ->1 a3) & (y' ->1 a3))";
    text.extend((4..=n).map(|k| format!("\ndef e{k}(x, y) := e{0}(x, y) | (e{0}(x, a{k}) & e{0}(y, a{k}))", k - 1)));
    text
}

fn godowski(n: usize) -> String {
    format!("{} <= a1 ->1 a{n}", joined((1..=n).map(|k| format!("(a{k} ->1 a{})", k % n + 1)), " & "))
}

fn mayet(n: usize) -> String {
    let mut arena = Arena::default();
    let law = Family::Mayet(n).clause(&mut arena);
    print::Printer::new(&arena, &[]).clause(&law)
}

/// The `n`-distributive law.
fn huhn(n: usize) -> String {
    let join = |without: usize| joined((0..=n).filter(|&k| k != without).map(|k| format!("y{k}")), " | ");
    format!("x & ({}) = {}", join(n + 1), joined((0..=n).map(|k| format!("(x & ({}))", join(k))), " | "))
}

/// The claim, and after it the definitions that it needs.
fn text(name: &str) -> Result<String, String> {
    let name = name.to_lowercase();
    let (stem, number) = name.split_at(name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    if let Some((_, range, law)) = SERIES.iter().find(|series| series.0 == stem) {
        let number = number.parse().ok().filter(|number| range.contains(number));
        return number.map(law).ok_or(format!(
            "the laws of this name are `{stem}{}` to `{stem}{}`",
            range.start(),
            range.end()
        ));
    }
    LAWS.iter().find(|law| law.0 == name).map(|law| law.1.to_owned()).ok_or_else(|| {
        let hint = match near_miss(&name, LAWS.map(|law| law.0)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => {
                let series = SERIES.iter().map(|series| format!("{}N", series.0));
                format!(
                    "a file's name stands in double quotes, and the laws are {}",
                    joined(series.chain(LAWS.map(|law| law.0.into())), ", ")
                )
            }
        };
        format!("no law is called `{}`; {hint}", excerpt(&name))
    })
}

impl Parser<'_> {
    /// `include NAME, ...` for axioms, or `include goal NAME, ...` or `include refute NAME, ...`, after the first word.
    pub fn include_laws(&mut self) -> Result<(), Fault> {
        let roles = [("goal", Role::Goal), ("refute", Role::Refute), ("axiom", Role::Axiom)];
        let role =
            roles.into_iter().find(|role| self.tokens.take_word(role.0).is_some()).map_or(Role::Axiom, |role| role.1);
        let mut names = vec![self.tokens.require(Kind::Word, "the name of a law")];
        while self.tokens.take(Kind::Comma).is_some() {
            names.push(self.tokens.require(Kind::Word, "the name of a law"));
        }
        let included =
            names.into_iter().try_for_each(|name| self.include_law(role, name?)).and_then(|()| self.tokens.end());
        included.inspect_err(|_| self.classes.axiom_missing |= role == Role::Axiom)
    }

    /// The law is read apart from the document, whose names therefore mean nothing in it.
    fn include_law(&mut self, role: Role, name: Span) -> Result<(), Fault> {
        let text = text(name.of(self.scope.text)).or_else(|cause| fault(name, cause))?;
        if role != Role::Axiom && self.scope.foreign.is_some() {
            return Ok(());
        }
        let (theory, (claim, definitions)) =
            (self.scope.theory.ok_or(Fault::Inherited)?, text.split_once('\n').unwrap_or((&text, "")));
        let declarations = self.scope.declared.symbols(theory).map(|(name, arity, is_predicate)| {
            print::declaration(&name, arity).replacen("op", if is_predicate { "pred" } else { "op" }, 1)
        });
        let text = format!("{}{definitions}\ngoal {claim}", String::from_iter(declarations));
        let Document { mut arena, statements, diagnostics, .. } =
            Document::parse(&text, Reading { theory, ..Reading::default() });
        let ([law], []) = (&statements[..], &diagnostics[..]) else {
            return fault(name, joined(diagnostics.first().map(|error| &error.message), ""));
        };
        // A variable must not be printed as one of the document's constants is.
        let mut images = hashbrown::HashMap::<Term, Term>::new();
        for variable in law.clause.free_variables(&arena) {
            let mut free = arena.name_of(variable).to_owned();
            while self.scope.globals.contains_key(&*free) {
                free.push('_');
            }
            images.insert(variable, arena.var(&free));
        }
        arena.substitute(&arena.subterms(law.clause.terms()), &mut images);
        let mut statement = law.clone();
        statement.clause = law.clause.map(&|term| images[&term]).copied(&arena, &mut self.scope.document.arena);
        statement.role = role;
        statement.move_to(name);
        self.name_statement(role, name)?;
        self.state(Some(name), statement)
    }
}
