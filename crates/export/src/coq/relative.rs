//! The tactic's logic, in which a classical proof needs no axiom.
//!
//! This is the negative translation of Gödel and Gentzen, with any proposition `R'` for falsity, as in
//! Friedman's translation. `not P` is `P -> R'`, and `or` and `ex` are defined by De Morgan's laws. Every formula
//! then follows from its double negation if its atoms do. The tactic takes the user's goal for `R'`.
//!
//! `Relative.v`, in the tactic's library, has these connectives and their lemmas under the names that `Logic.v`
//! and Coq's prelude give the usual ones. So a proof is written in the same words, which are then qualified.

use super::text::predicate_name;

/// The names that take `R'` first.
const RELATIVE: &str = "not or ex or_introl or_intror ex_intro False_ind neither both_false not_iff or_iff nor_iff \
    never_iff by_contradiction deny_left deny_right exists_iff nowhere_iff exception witness comparable witnesses \
    Stable stable_true stable_false stable_not stable_and stable_or stable_iff stable_forall stable_exists";

/// The other names that are not in `Structures.v`, by module. Those of [`super::linear`] come with theirs.
const MODULES: [(&str, &str); 5] = [
    ("Coq.Init.Logic", "True I and conj proj1 proj2 iff iff_refl iff_sym iff_trans eq eq_refl"),
    ("Coq.Init.Datatypes", "O S bool true false cons nil"),
    ("Coq.Numbers.BinNums", "N0 Npos xH xI xO"),
    ("Coq.Classes.Morphisms", "Proper respectful"),
    ("Ortho.Clauses", "ExcludedMiddle Choice both_true and_iff iff_iff forall_iff below_iff same mirrored equal_iff"),
];

const KEYWORDS: &str = "fun forall let in Type Prop _";

/// The hypotheses that equations and the given predicates follow from their double negations.
pub fn stability_binders(predicates: &[(String, usize)]) -> String {
    let binders = predicates.iter().map(|(name, arity)| {
        let (name, variables) = (predicate_name(name), (0..*arity).map(|place| format!(" x{place}'")));
        let quantifiers: String = variables.clone().map(|variable| format!("forall{variable} : A', ")).collect();
        format!(" ({name}'' : {quantifiers}Stable ({name}{}))", variables.collect::<String>())
    });
    " (Z' : forall x' y' : A', Stable (@equal A' S' x' y'))".to_owned() + &binders.collect::<String>()
}

/// Whether the term binds this word. See [`super::text`] for the shapes of such names.
fn is_bound(word: &str) -> bool {
    word.contains('\'')
        || ["op_", "pred_", "v_"].iter().any(|start| word.starts_with(start))
        || word.starts_with(|first: char| first.is_ascii_lowercase()) && word[1..].bytes().all(|b| b.is_ascii_digit())
}

/// The term with a full path for each name, since the user's names may hide the short ones.
pub fn qualified(term: &str) -> String {
    let (mut out, mut is_relative) = (String::new(), false);
    for piece in term.split_inclusive(|letter: char| !letter.is_ascii_alphanumeric() && !"_'@.".contains(letter)) {
        let end = piece.trim_end_matches(|letter: char| !letter.is_ascii_alphanumeric() && !"_'".contains(letter));
        let (word, rest) = (end.trim_start_matches('@'), &piece[end.len()..]);
        let is_among = |names: &str| names.split(' ').any(|name| name == word);
        if word.is_empty() || is_bound(word) || is_among(KEYWORDS) {
            out += piece;
        } else if word == "False" || is_among(RELATIVE) {
            is_relative = true;
            out += &if word == "False" { format!("R'{rest}") } else { format!("(@Ortho.Relative.{word} R'){rest}") };
        } else {
            let default = if word.contains('.') { "Ortho.Linear" } else { "Ortho.Structures" };
            let module = MODULES.iter().find(|module| is_among(module.1)).map_or(default, |module| module.0);
            out += &format!("{}{module}.{word}{rest}", &end[..end.len() - word.len()]);
        }
    }
    if is_relative { format!("fun (R' : Prop) => {out}") } else { out }
}
