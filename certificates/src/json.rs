//! Bytes to a certificate. Text that two readers could take differently is refused.

use crate::context::FORMULA_DEPTH;
use crate::error::{Error, Result};
use crate::format::{Certificate, VERSION};
use serde::Deserialize;
use std::borrow::Cow;

/// Each level of a formula takes two levels of JSON, and formulas start a few levels below the top.
const DEPTH_LIMIT: usize = 2 * FORMULA_DEPTH + 16;

/// The text of UTF-8 or UTF-16. Other bytes are refused: to replace them would make two names one.
fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let wide = |order: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes.as_chunks().0.iter().copied().map(order).collect::<Vec<_>>()).ok().map(Cow::from)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [b'{', 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, b'{', ..] => wide(u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Err(error) if error.error_len().is_none() => return Err(Error::Malformed("the file is cut off".into())),
            text => text.ok().map(Cow::from),
        },
    };
    text.ok_or_else(|| Error::Malformed("it is neither UTF-8 nor UTF-16".into()))
}

/// A test for whether each character of a text in turn lies outside the strings.
fn outside_strings() -> impl FnMut(char) -> bool {
    let (mut in_string, mut is_escaped) = (false, false);
    move |letter| {
        in_string ^= letter == '"' && !is_escaped;
        is_escaped = in_string && letter == '\\' && !is_escaped;
        !in_string
    }
}

/// Undoes what an editor does to a file, and changes no string. Typographic quotes delimit strings
/// only where there are no others.
fn restored(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.is_ascii() {
        return text;
    }
    let text = if text.contains('"') { text } else { text.replace(['“', '”'], "\"").into() };
    let mut is_outside = outside_strings();
    let plain = |letter| if is_outside(letter) && matches!(letter, '\u{feff}' | '\u{a0}') { ' ' } else { letter };
    text.chars().map(plain).collect()
}

/// The brackets and colons outside strings, each with its position.
fn punctuation(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut is_outside = outside_strings();
    json.bytes().enumerate().filter(move |&(_, byte)| is_outside(byte.into()) && b"[]{}:".contains(&byte))
}

/// Reads a certificate's JSON, without judging its evidence.
pub fn parse(json: &[u8]) -> Result<Certificate> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let json = restored(decoded(json)?);
    let mut depth = 0usize;
    for (_, mark) in punctuation(&json) {
        depth = (depth + usize::from(b"[{".contains(&mark))).saturating_sub(usize::from(b"]}".contains(&mark)));
        if depth > DEPTH_LIMIT {
            return Err(Error::Malformed(format!("it is nested more than {DEPTH_LIMIT} deep")));
        }
    }
    let mut reader = serde_json::Deserializer::from_str(&json);
    reader.disable_recursion_limit();
    let read = Certificate::deserialize(&mut reader).and_then(|certificate| reader.end().map(|()| certificate));
    let certificate = read.map_err(|error| match serde_json::from_str(&json) {
        Ok(Header { version }) if !(1..=VERSION).contains(&version) => Error::Version(version),
        _ if !json.trim_start().is_empty() && !json.trim_start().starts_with('{') => {
            Error::Malformed("it is no JSON object".into())
        }
        _ if error.is_eof() => Error::Malformed(format!("the file is cut off ({error})")),
        _ => Error::Malformed(error.to_string()),
    })?;
    has_the_written_shape(&json, &certificate).map(|()| certificate)
}

/// serde takes an array for an object, an object for a word, and the last of two equal keys. Each
/// leaves the text with more arrays, objects or keys than the certificate has when it is written.
fn has_the_written_shape(json: &str, certificate: &Certificate) -> Result {
    let written = serde_json::to_string(certificate).map_err(|error| Error::Malformed(error.to_string()))?;
    let counts = |text| {
        punctuation(text).fold([0usize; 3], |[a, o, k], (_, mark)| {
            [a + usize::from(mark == b'['), o + usize::from(mark == b'{'), k + usize::from(mark == b':')]
        })
    };
    let fault = match (counts(json), counts(&written)) {
        (given, proper) if given == proper => return Ok(()),
        ([_, given, _], [_, proper, _]) if given > proper => "an object stands for a word",
        ([.., given], [.., proper]) if given > proper => "a key is repeated",
        _ => "an array stands for an object",
    };
    let first = punctuation(json).zip(punctuation(&written)).find(|(given, proper)| given.1 != proper.1);
    let line = 1 + json[..first.map_or(0, |(given, _)| given.0)].matches('\n').count();
    Err(Error::Malformed(format!("{fault}, on line {line} or after it")))
}
