//! An exposition as plain text.

use super::{Claim, Exposition, Line, Reason};
use ortho_logic::{Clause, Formula};
use ortho_support::joined;
use ortho_syntax::print::Printer;

/// After a longer first term, the relations of a calculation are not aligned with the first.
const HEAD_LIMIT: usize = 40;
/// Reasons are aligned after the lines of a calculation up to this width.
const ALIGNED: usize = 80;

impl Line {
    /// The left side, the relation and the right side of a line of a calculation.
    pub(super) fn link(&self, printer: &Printer) -> [String; 3] {
        let (sides, sign) = (self.formula.terms(), if matches!(self.formula, Formula::Eq(..)) { "=" } else { "<=" });
        [printer.term(sides[0]), sign.into(), printer.term(sides[1])]
    }
}

impl Claim {
    /// A claim of one line.
    pub(super) fn sentence(&self, printer: &Printer) -> String {
        match &self.lines[0].formula {
            formula if *formula == Formula::FALSE => "contradiction".into(),
            formula => printer.clause(&Clause::new("", self.hypotheses.clone(), formula.clone())),
        }
    }
}

impl Exposition {
    /// The reasons of a line in words. `cite` names the claims among them.
    pub(super) fn reasons(&self, claim: &Claim, line: &Line, cite: impl Fn(&[usize]) -> String) -> String {
        let (mut words, mut cited, theory) = (Vec::new(), Vec::new(), self.problem.theory);
        for reason in &line.reasons {
            match *reason {
                Reason::Law(ref text) | Reason::Fresh(ref text) => words.push(text.clone()),
                Reason::Logic(text) => words.push(text.into()),
                Reason::Axiom(index) => words.push(format!("axiom {}", self.problem.axioms[index].name)),
                Reason::Lemma(index) => words.push(format!("lemma {}", self.lemmas[index].name)),
                Reason::Hypothesis(index) if index + 1 == self.hypotheses.len() => {
                    words.push("the claim, denied".into())
                }
                Reason::Hypothesis(index) => words.push(format!("hypothesis {}", index + 1)),
                Reason::Case => words.push("the case".into()),
                Reason::Claim(number) => cited.push(number),
            }
        }
        words.extend((!cited.is_empty()).then(|| cite(&cited)).filter(|text| !text.is_empty()));
        let silent = match theory {
            _ if !line.reasons.is_empty() => None,
            _ if theory.is_ortho() => Some("ortholattice laws"),
            _ if theory.is_residuated() => Some("lattice and monoid laws"),
            _ if theory.is_lattice() => Some("lattice laws"),
            _ if theory.has_order() => Some("semilattice laws"),
            _ => Some("logic"),
        };
        words.extend(silent.map(String::from));
        words.extend((claim.is_silent && std::ptr::eq(line, &claim.lines[0])).then(|| "silent below".into()));
        words.join(", ")
    }

    fn claim_text(&self, claim: &Claim, label: &str, printer: &Printer) -> String {
        let (margin, mut text) = (" ".repeat(label.len()), label.to_owned());
        let mut rows = Vec::new();
        if claim.lines.len() == 1 {
            rows.push(claim.sentence(printer));
        } else {
            if !claim.hypotheses.is_empty() {
                text += &format!("Case {}:\n{margin}", printer.hypotheses(&claim.hypotheses));
            }
            let head = claim.lines[0].link(printer)[0].clone();
            let indent = Some(head.chars().count()).filter(|&width| width <= HEAD_LIMIT).unwrap_or(2);
            for [_, sign, right] in claim.lines.iter().map(|line| line.link(printer)) {
                rows.push(format!("{:indent$} {sign} {right}", if rows.is_empty() { &head } else { "" }));
            }
        }
        let width = rows.iter().map(|row| row.chars().count()).filter(|&width| width <= ALIGNED).max().unwrap_or(0);
        let cite = |cited: &[usize]| format!("from {}", joined(cited.iter().map(|number| number + 1), " "));
        let rows = rows
            .iter()
            .zip(&claim.lines)
            .map(|(row, line)| format!("{row:width$}   [{}]\n", self.reasons(claim, line, cite)));
        text + &joined(rows, &margin)
    }

    /// The claims, after the `def` lines that their terms need. Lemmas are cited by name and stated at the end.
    /// No claim is begun after `limit` lines.
    pub fn text(&self, limit: usize) -> String {
        let starts =
            self.claims.iter().scan(0, |written, claim| Some(std::mem::replace(written, *written + claim.lines.len())));
        let (claims, rest) = self.claims.split_at(starts.take_while(|&start| start < limit).count());
        let (printer, width) = (Printer::new(&self.problem.arena, &self.terms(claims)), claims.len().to_string().len());
        let mut text = printer.definitions.clone();
        for remark in &self.remarks {
            let formula = joined(remark.formula.iter().map(|formula| format!(" {}", printer.formula(formula))), "");
            text += &format!("{}{formula}.\n", remark.opening(str::to_owned, "x <= y"));
        }
        for (claim, number) in claims.iter().zip(1..) {
            let label = if self.claims.len() == 1 { String::new() } else { format!("{number:>width$}. ") };
            text += &self.claim_text(claim, &label, &printer);
        }
        let left: usize = rest.iter().map(|claim| claim.lines.len()).sum();
        text.extend((left > 0).then(|| format!("and {left} more steps\n")));
        let lemmas = Self::cited_lemmas(claims).into_iter().map(|lemma| &self.lemmas[lemma]);
        text.extend(lemmas.map(|lemma| format!("lemma {}: {}\n", lemma.name, printer.clause(lemma))));
        text
    }
}
