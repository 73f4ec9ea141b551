//! Makes the text of an untrusted file safe to print.

/// `text` with every character that could hide or pass for another written as an escape: all but
/// visible ASCII, the space, and the letters of Latin-1, Greek, Cyrillic and Chinese.
pub fn escaped(text: &str) -> String {
    let show = |letter: char| match letter {
        ' '..='~' | 'À'..='ÿ' | 'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | '一'..='\u{9fff}' => letter.to_string(),
        _ => letter.escape_default().to_string(),
    };
    text.chars().map(show).collect()
}
