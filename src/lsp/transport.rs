//! Reads the base protocol. Unlike lsp-server's own reader, this one bounds a message's size and
//! goes on after one that is malformed.

use lsp_server::{ErrorCode, Message};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;
use serde_json::value::RawValue;
use std::collections::HashMap;
use std::io::{BufRead, Read, Write};

/// Why a request gets no result.
pub type Refusal = (ErrorCode, String);

pub fn invalid(cause: impl ToString) -> Refusal {
    (ErrorCode::InvalidParams, cause.to_string())
}

const MESSAGE_LIMIT: u64 = 256 << 20;
const NOT_IN_URIS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const HEADER_LIMIT: u64 = 4096;

pub enum Incoming {
    Message(Message),
    /// With the id, if it has one.
    Malformed(Value, ErrorCode, String),
    /// Nothing more can be read; with the cause, unless the input just ended.
    Closed(Option<String>),
}

fn body(input: &mut impl BufRead) -> Result<Vec<u8>, Option<String>> {
    let broken = |cause: &str| Some(cause.to_owned());
    let (mut length, mut is_first) = (None, true);
    loop {
        let mut line = String::new();
        match input.take(HEADER_LIMIT).read_line(&mut line) {
            Ok(0) if is_first => return Err(None),
            Ok(_) if line.ends_with('\n') => {}
            _ => return Err(broken("a message's header is cut off, too long or not text")),
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => length = value.trim().parse().ok(),
            Some(_) => {}
            None if !line.trim().is_empty() => return Err(broken("a line of a message's header has no `:`")),
            None if is_first => continue,
            None => break,
        }
        is_first = false;
    }
    let (length, mut bytes): (u64, _) = (length.ok_or(broken("a message has no valid Content-Length"))?, Vec::new());
    if length > MESSAGE_LIMIT {
        return Err(broken(&format!("a message is larger than the limit of {} MB", MESSAGE_LIMIT >> 20)));
    }
    match input.take(length).read_to_end(&mut bytes) {
        Ok(read) if read as u64 == length => Ok(bytes),
        _ => Err(broken("a message is cut off")),
    }
}

/// Some clients leave spaces, brackets, accents and a bare `%` in a URI, which the protocol's types refuse.
fn escaped(uri: &str) -> String {
    let mut escaped = String::new();
    for (index, letter) in uri.char_indices() {
        let starts_escape =
            || uri.as_bytes().get(index + 1..index + 3).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit));
        match letter {
            '%' if !starts_escape() => escaped += "%25",
            '#' if escaped.contains('#') => escaped += "%23",
            _ => escaped.extend(utf8_percent_encode(letter.encode_utf8(&mut [0; 4]), NOT_IN_URIS)),
        }
    }
    escaped
}

/// The certificate of a request as it was written. A parsed one has lost its repeated keys, which the checker refuses.
fn written_certificate(bytes: &[u8]) -> Option<&str> {
    let fields = |text| serde_json::from_slice::<HashMap<String, &RawValue>>(text).ok();
    Some(fields(fields(bytes)?.remove("params")?.get().as_bytes())?.remove("certificate")?.get())
}

pub fn read(input: &mut impl BufRead) -> Incoming {
    let bytes = match body(input) {
        Ok(bytes) => bytes,
        Err(cause) => return Incoming::Closed(cause),
    };
    let mut value: Value = match serde_json::from_slice(&bytes) {
        Ok(value) => value,
        Err(error) => return Incoming::Malformed(Value::Null, ErrorCode::ParseError, error.to_string()),
    };
    if let Some(certificate @ Value::Object(_)) = value.pointer_mut("/params/certificate")
        && let Some(text) = written_certificate(&bytes)
    {
        *certificate = text.into();
    }
    if let Some(Value::String(uri)) = value.pointer_mut("/params/textDocument/uri") {
        *uri = escaped(uri);
    }
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let message = match (value.get("method"), value.get("id")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (None, Some(_)) if value.get("result").or(value.get("error")).is_some() => {
            serde_json::from_value(value).map(Message::Response)
        }
        _ => serde_json::from_value(value).map(Message::Notification),
    };
    message.map_or_else(
        |error| Incoming::Malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, error.to_string()),
        Incoming::Message,
    )
}

/// A client that has stopped reading closes our input too, so errors are dropped.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut std::io::stdout().lock());
}

/// lsp-server's responses cannot have the id `null`, which this one may need.
pub fn reject(id: &Value, code: ErrorCode, message: &str) {
    let text = serde_json::json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
        .to_string();
    let mut out = std::io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| out.flush());
}
