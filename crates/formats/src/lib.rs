//! Reads, writes and draws finite structures. Statements are the job of `ortho-syntax`.
//!
//! - [`models`] cuts a stream into records, with the help of `objects` and `documents`, and recognizes the format of each.
//! - [`line`](mod@line), [`json`], [`mace4`], [`mmp`], [`uacalc`] and `cayley` each handle one format of models.
//! - [`presentation`] reads the posets and implications from which free structures are built.
//! - [`picture`] draws Hasse diagrams, Greechie diagrams and tables.
//! - [`shards`] frames the output of one shard of a long job, so that a merge can tell whether it is complete.
//!
//! # Invariants
//!
//! - Nothing here opens a file. Readers take text or a stream from the caller.
//! - Input is not trusted: a reader checks that each table is complete and that its entries are elements.
//! - Layouts use a fixed seed, so a structure is always drawn in the same way.

mod cayley;
mod documents;
pub mod json;
pub mod line;
pub mod mace4;
pub mod mmp;
pub mod models;
mod objects;
pub mod picture;
pub mod presentation;
pub mod shards;
pub mod uacalc;

/// `text` as the content of an XML element or attribute.
pub fn xml_escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", letter as u32),
        '\n' => "&#10;".into(),
        _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => '\u{fffd}'.into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}
