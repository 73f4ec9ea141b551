//! Bytes, as people save them, to text. Every text format is decoded here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The UTF-16 byte order of a file that starts with `head`, from its mark or its zero bytes.
pub fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding of `bytes`. What is neither UTF-8 nor UTF-16 is read as code page 1252, which
/// agrees with 1250 on every character that means something outside a comment.
pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    let marked = Encoding::for_bom(bytes).is_some();
    utf16(bytes).unwrap_or(if marked || std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 })
}

/// Text with `\n` line ends, ordinary spaces and no byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    let text = encoding(bytes).decode(bytes).0;
    if text.is_ascii() && !text.contains(['\r', '\x1a']) {
        return text.into_owned();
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
            wide("", true),
            wide("", false),
        ];
        for form in forms {
            assert_eq!(decode(&form), text);
        }
    }
}
