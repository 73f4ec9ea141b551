//! An exposition as one formula for MathJax and KaTeX, which have no paragraphs.

use super::latex::{cited_by_tag, definitions, escaped, math};
use super::{Claim, Exposition};
use ortho_logic::Problem;
use ortho_support::joined;
use ortho_syntax::print::Printer;

/// Neither has `\symbol`, by which `escaped` sets these.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('"', "''"), ('[', "["), ('\\', r"$\backslash$"), (']', "]"), ('^', r"$\wedge$"), ('`', "'"), ('{', r"$\{$"),
    ('|', r"$\vee$"), ('}', r"$\}$"), ('~', r"$\sim$"),
];

fn words(text: &str) -> String {
    format!("\\text{{{}}}", escaped(text))
}

/// `escaped` shows by its code a letter that TeX's fonts lack, but a browser has it.
fn with_letters(text: &str) -> String {
    const CODE: &str = r"\texttt{U+";
    let restored = |piece: &str| {
        let (code, rest) = piece.split_once('}')?;
        let letter = char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|letter| !letter.is_control());
        Some(format!("{}{rest}", letter.unwrap_or('?')))
    };
    let mut pieces = text.split(CODE);
    pieces.next().map(String::from).into_iter().chain(pieces.filter_map(restored)).collect()
}

impl Exposition {
    fn claim_formula(&self, claim: &Claim, number: usize, printer: &Printer) -> String {
        let reasons = |line| format!("&& \\quad {}", words(&self.reasons(claim, line, cited_by_tag)));
        let mut rows = Vec::new();
        if let [only] = &claim.lines[..] {
            rows.push(format!("& {} {}", math(&claim.sentence(printer)), reasons(only)));
        } else {
            let case = joined(claim.hypotheses.iter().map(|case| math(&printer.formula(case))), ",\\; ");
            rows.extend((!case.is_empty()).then(|| format!("& {} {case} {}", words("Case "), words(":"))));
            rows.push(format!("& {}", math(&claim.lines[0].link(printer)[0])));
            for line in &claim.lines {
                let [_, sign, right] = line.link(printer);
                rows.push(format!("& \\quad {} {} {}", math(&sign), math(&right), reasons(line)));
            }
        }
        let label = if self.claims.len() == 1 { String::new() } else { format!("({}) \\quad ", number + 1) };
        format!("\\begin{{aligned}}\n{label}{}\n\\end{{aligned}}", rows.join(" \\\\\n"))
    }

    /// The statement, which is in `source`, and its proof, for math mode.
    pub fn formula(&self, source: &Problem) -> String {
        let defined = |printer: &Printer| {
            Vec::from_iter(definitions(printer).map(|line| format!("{} {}", words("Let "), math(line))))
        };
        let printer = Printer::new(&source.arena, &source.goal.terms());
        let mut rows = defined(&printer);
        let name = words(&format!(" {}. ", source.goal.name));
        rows.push(format!("\\textbf{{Claim}}{name} {}", math(&printer.clause(&source.goal))));
        rows.push("\\textit{Proof.}".into());
        let printer = Printer::new(&self.problem.arena, &self.terms(&self.claims));
        rows.extend(defined(&printer));
        for remark in &self.remarks {
            let formula = joined(remark.formula.iter().map(|formula| math(&printer.formula(formula))), "");
            rows.push(format!("\\text{{{}}} \\; {formula}", remark.opening(escaped, "$x \\le y$")));
        }
        for lemma in Self::cited_lemmas(&self.claims).into_iter().map(|lemma| &self.lemmas[lemma]) {
            rows.push(format!("{} {}", words(&format!("Lemma {} says ", lemma.name)), math(&printer.clause(lemma))));
        }
        rows.extend(self.claims.iter().enumerate().map(|(number, claim)| self.claim_formula(claim, number, &printer)));
        let whole = format!("\\begin{{array}}{{l}}\n{}\n\\end{{array}}", rows.join(" \\\\[0.8ex]\n"));
        let set = |whole: String, (sign, command): &(char, &str)| whole.replace(&escaped(&sign.to_string()), command);
        with_letters(&SYMBOLS.iter().fold(whole, set)).replace(r"\allowbreak", r"\,")
    }
}
