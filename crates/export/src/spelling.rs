//! What the printers for other tools share: writing a term as a tree, and escaping a name.

use ortho_logic::{Arena, Term};

/// A term as text, without recursion. `parts` gives what stands before, between and after a subterm's arguments.
pub fn written<'a>(arena: &Arena, root: Term, parts: impl Fn(Term) -> (String, &'a str, &'a str)) -> String {
    let (mut out, mut stack) = (String::new(), vec![Ok::<_, &str>(root)]);
    while let Some(piece) = stack.pop() {
        let Ok(term) = piece.inspect_err(|text| out += text) else { continue };
        let (before, between, after) = parts(term);
        out += &before;
        stack.push(Err(after));
        let arguments = arena.arguments(term).iter().rev();
        stack.extend(arguments.flat_map(|&argument| [Err(between), Ok(argument)]).skip(1));
    }
    out
}

/// The name with `escape` of its code in the place of each character that is neither alphanumeric ASCII nor in `kept`.
pub fn escaped(name: &str, kept: &str, escape: impl Fn(u32) -> String) -> String {
    let is_kept = |letter: char| letter.is_ascii_alphanumeric() || kept.contains(letter);
    name.chars().map(|letter| if is_kept(letter) { letter.into() } else { escape(letter as u32) }).collect()
}
