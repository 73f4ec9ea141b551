//! An exposition in LaTeX. It needs only `amsmath`.
//!
//! Formulas are set from their plain text, sign by sign. Every character goes through a table, so no name in a file
//! can become a command.

use super::{Claim, Exposition};
use ortho_logic::Clause;
use ortho_support::joined;
use ortho_syntax::lex::is_word_letter;
use ortho_syntax::print::Printer;

/// What makes a document of the proofs between them.
pub const OPENING: &str =
    "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n\\begin{document}\n\\null";
pub const CLOSING: &str = "\\end{document}";

/// A formula or a reason with more characters is set as a paragraph, which can break. A longer first term of a
/// calculation gets a separate line.
const FORMULA_WIDTH: usize = 48;
const REASON_WIDTH: usize = 20;
const HEAD_WIDTH: usize = 12;

/// A longer sign comes before one that it starts with.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("==>", r"\;\Longrightarrow\;"), ("<=", r"\le"), ("!=", r"\ne"), ("->", r"\to"), (":=", ":="), ("<<", r"\ll"),
    ("/\\", r"\wedge"), ("\\/", r"\vee"), ("&", r"\wedge"), ("^", r"\wedge"), ("|", r"\vee"), ("*", r"\cdot"),
    ("\\", r"\backslash"), ("~", r"{\sim}"), (",", r",\allowbreak"), (".", r".\;"), ("⁻¹", "{}^{-1}{}"),
    ("†", r"{}^\dagger{}"), ("∘", r"\circ"), ("·", r"\cdot"), ("×", r"\times"), ("⊕", r"\oplus"), ("⊖", r"\ominus"),
    ("⊙", r"\odot"), ("⊑", r"\sqsubseteq"), ("⊆", r"\subseteq"), ("∈", r"\in"), ("≺", r"\prec"), ("≈", r"\approx"),
];
#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("not", r"\text{not }"), ("and", r"\text{ and }"), ("or", r"\text{ or }"), ("iff", r"\iff"),
    ("forall", r"\forall"), ("exists", r"\exists"), ("contradiction", r"\text{contradiction}"),
];
/// From U+03B1 on. Omicron has no command.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

/// Any text, to be set as it is. A character that the standard fonts lack is shown by its code.
pub(super) fn escaped(text: &str) -> String {
    let letter = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || " .,:;()+-=/*'!?@".contains(letter) => letter.to_string(),
        '#' | '$' | '%' | '&' | '_' => format!("\\{letter}"),
        '<' | '>' => format!("${letter}$"),
        _ if letter.is_ascii_graphic() => format!("\\texttt{{\\symbol{{{}}}}}", letter as u32),
        _ => match (letter as usize).checked_sub('α' as usize).and_then(|place| GREEK.split(' ').nth(place)) {
            Some(name) => format!("$\\{name}$"),
            None => format!("\\texttt{{U+{:04X}}}", letter as u32),
        },
    };
    text.chars().map(letter).collect()
}

fn word(word: &str) -> String {
    let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let index = if stem.len() < word.len() { format!("_{{{}}}", &word[stem.len()..]) } else { String::new() };
    match WORDS.iter().find(|entry| entry.0 == word) {
        Some(entry) => entry.1.into(),
        None if stem.is_empty() => word.into(),
        None if stem.len() == 1 && stem != "_" => format!("{stem}{index}"),
        None => format!("\\textit{{{}}}{index}", escaped(stem)),
    }
}

/// A formula in math mode, from its plain text.
pub fn math(mut text: &str) -> String {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let (length, piece) = match SIGNS.iter().find(|sign| text.starts_with(sign.0)) {
            Some(sign) => (sign.0.len(), sign.1.into()),
            None if is_word_letter(first) => {
                let length = text.find(|letter| !is_word_letter(letter)).unwrap_or(text.len());
                (length, word(&text[..length]))
            }
            None if first == '\'' => {
                let length = text.find(|letter| letter != '\'').unwrap_or(text.len());
                (length, text[..length].into())
            }
            None if "()=<>+-/".contains(first) => (1, first.into()),
            None => (first.len_utf8(), format!("\\mathbin{{\\text{{{}}}}}", escaped(&first.to_string()))),
        };
        // A command needs a space after it, and the spaces of the text keep the source readable.
        let is_spaced =
            text[length..].starts_with(' ') || (piece.contains('\\') && piece.ends_with(char::is_alphabetic));
        pieces.push(piece + if is_spaced { " " } else { "" });
        text = text[length..].trim_start_matches(' ');
    }
    pieces.concat()
}

/// A formula that fits a line of an `align*`.
fn fitted(text: &str) -> String {
    match text.chars().count() <= FORMULA_WIDTH {
        true => math(text),
        false => format!("\\parbox[t]{{0.55\\linewidth}}{{\\raggedright${}$}}", math(text)),
    }
}

pub(super) fn cited_by_tag(claims: &[usize]) -> String {
    format!("by {}", joined(claims.iter().map(|number| format!("({})", number + 1)), ", "))
}

/// The equations that name the printer's shared terms.
pub(super) fn definitions<'a>(printer: &'a Printer) -> impl Iterator<Item = &'a str> {
    printer.definitions.lines().filter_map(|line| line.strip_prefix("def "))
}

impl Exposition {
    fn claim_latex(&self, claim: &Claim, number: usize, printer: &Printer) -> String {
        let (mut text, mut rows) = (String::new(), Vec::new());
        let reasons = |line| match self.reasons(claim, line, cited_by_tag) {
            words if words.chars().count() <= REASON_WIDTH => format!("&& \\text{{{}}}", escaped(&words)),
            words => format!("&& \\parbox[t]{{0.25\\linewidth}}{{\\raggedright {}}}", escaped(&words)),
        };
        if let [only] = &claim.lines[..] {
            rows.push(format!("& {} {}", fitted(&claim.sentence(printer)), reasons(only)));
        } else {
            let case =
                joined(claim.hypotheses.iter().map(|case| format!("${}$", math(&printer.hypotheses([case])))), ", ");
            text.extend((!case.is_empty()).then(|| format!("Case {case}:\n")));
            let mut head = claim.lines[0].link(printer)[0].clone();
            let is_apart = head.chars().count() > HEAD_WIDTH;
            rows.extend(is_apart.then(|| format!("& {}", fitted(&std::mem::take(&mut head)))));
            for line in &claim.lines {
                let ([_, sign, right], start) = (line.link(printer), math(&std::mem::take(&mut head)));
                let indent = if is_apart { "\\quad " } else { "" };
                rows.push(format!("{start} &{indent}{} {} {}", math(&sign), fitted(&right), reasons(line)));
            }
        }
        let tag = if self.claims.len() == 1 { String::new() } else { format!(" \\tag{{{}}}", number + 1) };
        text + &format!(
            "\\begin{{align*}}\n  {}{tag}\n\\end{{align*}}\n",
            joined(rows.iter().map(|row| row.trim_start()), " \\\\\n  ")
        )
    }

    /// The statement, which is in `source`, and its proof. They go in a paper, or between [`OPENING`] and
    /// [`CLOSING`].
    pub fn latex(&self, source: &ortho_logic::Problem) -> String {
        let stated = |printer: &Printer, clause: &Clause| format!("${}$", math(&printer.clause(clause)));
        let defined =
            |printer: &Printer| String::from_iter(definitions(printer).map(|line| format!("Let ${}$.\n", math(line))));
        let (name, printer) = (escaped(&source.goal.name), Printer::new(&source.arena, &source.goal.terms()));
        let mut text =
            format!("\\paragraph{{Claim {name}.}}\n{}{}.\n\n", defined(&printer), stated(&printer, &source.goal));
        let printer = Printer::new(&self.problem.arena, &self.terms(&self.claims));
        text += &format!("\\noindent\\emph{{Proof.}}\n{}", defined(&printer));
        for remark in &self.remarks {
            let formula =
                joined(remark.formula.iter().map(|formula| format!(" ${}$", math(&printer.formula(formula)))), "");
            text += &format!("{}{formula}.\n", remark.opening(escaped, "$x \\le y$"));
        }
        for lemma in Self::cited_lemmas(&self.claims).into_iter().map(|lemma| &self.lemmas[lemma]) {
            text += &format!("Lemma {} says {}.\n", escaped(&lemma.name), stated(&printer, lemma));
        }
        text.extend(self.claims.iter().enumerate().map(|(number, claim)| self.claim_latex(claim, number, &printer)));
        text
    }
}
