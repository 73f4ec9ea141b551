//! What the client can do, and what its user has set.

use super::text::Encoding;
use crate::solve::Limits;
use crate::term::Theory;
use serde::Deserialize;
use serde_json::Value;
use std::time::Duration;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub markdown: bool,
    pub inlay_hints: bool,
    pub symbol_tree: bool,
    pub progress: bool,
    pub configuration: bool,
    pub hint_refresh: bool,
    pub lens_refresh: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let has = |path: &str| capabilities.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| {
            capabilities.pointer(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str)
        };
        Self {
            encoding: list("/general/positionEncodings").find_map(Encoding::named).unwrap_or_default(),
            markdown: list("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            inlay_hints: capabilities["textDocument"]["inlayHint"].is_object(),
            symbol_tree: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            hint_refresh: has("/workspace/inlayHint/refreshSupport"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
        }
    }
}

#[derive(Clone)]
pub struct Settings {
    pub theory: Theory,
    pub limits: Limits,
    pub lemmas: bool,
    /// Where certificates are saved, from the document's folder.
    pub certificates: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self { theory: Theory::default(), limits: Limits::default(), lemmas: true, certificates: "certs".into() }
    }
}

#[derive(Deserialize)]
struct Given {
    theory: Option<String>,
    timeout: Option<f64>,
    memory: Option<u32>,
    lemmas: Option<bool>,
    certificates: Option<String>,
}

impl Settings {
    /// These settings, changed by those that `value` names.
    pub fn with(&self, value: &Value) -> Result<Self, String> {
        let mut new = self.clone();
        if value.is_null() || value.as_array().is_some_and(Vec::is_empty) {
            return Ok(new);
        }
        let given = Given::deserialize(value).map_err(|error| error.to_string())?;
        if given.timeout.is_some_and(|seconds| seconds <= 0.0) || given.memory == Some(0) {
            return Err("`timeout` and `memory` must be positive".into());
        }
        new.theory = given.theory.map_or(Ok(new.theory), |name| name.parse()).map_err(|error| error.to_string())?;
        new.limits.timeout = given
            .timeout
            .map_or(new.limits.timeout, |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        new.limits.memory =
            given.memory.map_or(new.limits.memory, |megabytes| (megabytes as usize).saturating_mul(1 << 20));
        new.lemmas = given.lemmas.unwrap_or(new.lemmas);
        new.certificates = given.certificates.unwrap_or(new.certificates);
        Ok(new)
    }
}

/// A message for the command line, reworded for someone who has settings in place of flags.
pub fn reworded(message: &str) -> String {
    message
        .replace("--timeout", "the setting `timeout`")
        .replace("--memory", "the setting `memory`")
        .replace("--json", "the certificate")
}
