//! Bytes, as people save them, to text. Every text format is decoded here.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The encoding of `bytes`, unless they start with a byte-order mark, which [`Encoding::decode`] heeds first.
///
/// Windows code pages agree with 1252 on the signs that mean something outside a comment. A statistical detector
/// would do harm, since formulas are no natural language: `chardetng` takes `(a | b)’’` for Russian.
pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
}

/// The text that the bytes were saved from, [`tidied`].
pub fn decode(bytes: &[u8]) -> String {
    tidied(&encoding(bytes).decode(bytes).0)
}

/// Text with `\n` line ends, ordinary spaces and no byte-order mark.
pub fn tidied(text: &str) -> String {
    if text.is_ascii() && !text.contains(['\r', '\x1a']) {
        return text.to_owned();
    }
    let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
    let visible = text.chars().filter(|letter| !matches!(letter, '\u{feff}' | '\u{200b}'));
    visible.map(|letter| if letter.is_whitespace() && !letter.is_ascii() { ' ' } else { letter }).collect()
}

/// Typographic quotes and dashes as the ASCII that was typed, for formats that are ASCII.
pub fn straighten(text: &str) -> String {
    let straight = |letter| match letter {
        '’' | '‘' | '′' => '\'',
        '“' | '”' => '"',
        '–' | '−' => '-',
        other => other,
    };
    text.chars().map(straight).collect()
}

/// `text` without control characters, cut to a length that suits a message.
pub fn excerpt(text: &str) -> String {
    shortened(text, 40)
}

pub fn shortened(text: &str, length: usize) -> String {
    let shown = text.chars().take(length).map(|letter| {
        if letter.is_whitespace() {
            ' '
        } else if letter.is_control() {
            '\u{fffd}'
        } else {
            letter
        }
    });
    shown.chain(text.chars().nth(length).map(|_| '…')).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let text = "a’ b\n# é\n";
        let wide = |mark: &str, big| -> Vec<u8> {
            let units = mark.encode_utf16().chain(text.encode_utf16());
            units.flat_map(|unit| if big { unit.to_be_bytes() } else { unit.to_le_bytes() }).collect()
        };
        let forms = [
            "\u{feff}a’\u{a0}b\r\n# é\r".as_bytes().to_vec(),
            b"a\x92\xa0b\r\n# \xe9\r\n".to_vec(),
            wide("\u{feff}", true),
            wide("\u{feff}", false),
        ];
        for form in forms {
            assert_eq!(decode(&form), text);
        }
    }

    #[test]
    fn signs_in_a_windows_code_page_are_never_taken_for_letters() {
        for law in ["(a | b)’’ = a | b", "a’|b = b|a’", "¬¬a·b = a·b"] {
            assert_eq!(decode(&encoding_rs::WINDOWS_1252.encode(law).0), law);
        }
    }
}
