//! The values of the two sides of a relation that fails.

use ortho_logic::{Arena, Term};
use ortho_syntax::print::Printer;

/// A side with more characters than this is not repeated beside its value.
const TERM_LIMIT: usize = 70;

/// The line that gives the value of the left or the right side.
pub fn side_is(side: &str, arena: &Arena, term: Term, value: &str) -> String {
    let text = (arena.subterms([term]).len() < TERM_LIMIT)
        .then(|| Printer::new(arena, &[term]))
        .filter(|printer| printer.definitions.is_empty());
    let text = text.map(|printer| printer.term(term)).filter(|text| text.len() <= TERM_LIMIT);
    format!("{side} side{} is {value}", text.map(|text| format!(" {text}")).unwrap_or_default())
}
