//! Text for people, JSON, other tools' files, and pictures.

pub mod json;
pub mod line;
pub mod mace4;
pub mod mmp;
pub mod models;
mod objects;
pub mod picture;
pub mod presentation;
pub mod shards;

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
