//! What the client can do, and what its user has set.

use super::text::Encoding;
use ortho_logic::Theory;
use ortho_portfolio::{Controls, Limits, Purpose};
use ortho_support::near_miss;
use ortho_support::text::excerpt;
use serde_json::{Map, Value};
use std::time::Duration;

const CONTROLS: Controls = Controls { timeout: "the setting `timeout`", memory: "the setting `memory`" };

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
    pub watches: bool,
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
            watches: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }

    /// Whether the request shows verdicts, and the client cannot be told to make it again.
    pub fn asks_once(self, method: &str) -> bool {
        match method {
            "textDocument/inlayHint" => !self.hint_refresh,
            "textDocument/codeLens" => !self.lens_refresh,
            _ => false,
        }
    }
}

const NAMES: [&str; 5] = ["theory", "timeout", "memory", "lemmas", "certificates"];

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
        // Any proof in a document may be looked at, so each is sought as for `--proof`.
        let limits = Limits { purpose: Purpose::Reading, controls: CONTROLS, ..Limits::default() };
        Self { theory: Theory::default(), limits, lemmas: true, certificates: "certs".into() }
    }
}

impl Settings {
    /// Changes the setting of this name, unless `value` is `null`. The error names the setting.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let expected = |what: &str| format!("`{name}` must be {what}, not {}", excerpt(&value.to_string()));
        let positive = value.as_f64().filter(|&number| number > 0.0);
        match name {
            _ if value.is_null() => {}
            "theory" => {
                let theory = value.as_str().ok_or_else(|| expected("a theory's name"))?;
                self.theory = theory.parse().map_err(|error| format!("`theory`: {error}"))?;
            }
            "timeout" => {
                let seconds = positive.ok_or_else(|| expected("a positive number of seconds"))?;
                self.limits.timeout = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            }
            "memory" => {
                let whole = positive.filter(|number| number.fract() == 0.0);
                let megabytes = whole.ok_or_else(|| expected("a positive whole number of megabytes"))?;
                self.limits.memory = (megabytes as usize).saturating_mul(1 << 20);
            }
            "lemmas" => self.lemmas = value.as_bool().ok_or_else(|| expected("true or false"))?,
            "certificates" => self.certificates = value.as_str().ok_or_else(|| expected("a folder's path"))?.into(),
            // A plugin keeps settings of its own in the section, so only a likely slip is a fault.
            _ => {
                if let Some(meant) = near_miss(name, NAMES) {
                    return Err(format!("`{}` is no setting; did you mean `{meant}`?", excerpt(name)));
                }
            }
        }
        Ok(())
    }
}

/// Lua writes an empty table as a list.
pub fn is_empty(value: &Value) -> bool {
    value.as_object().is_some_and(Map::is_empty) || value.as_array().is_some_and(Vec::is_empty)
}

/// Our section among a client's settings, which come with or without its name. `null` if they are all another's.
pub fn section(settings: &Value) -> &Value {
    let is_ours = |(name, value): (&String, &Value)| !value.is_object() && near_miss(name, NAMES).is_some();
    let is_bare = is_empty(settings) || settings.as_object().is_some_and(|given| given.iter().any(is_ours));
    settings.get("ortho").or(is_bare.then_some(settings)).unwrap_or(&Value::Null)
}

/// The valid values that the client has given.
#[derive(Default)]
pub struct Configuration {
    /// Those of `initialize`. A setting that is removed later returns to this.
    initial: Map<String, Value>,
    latest: Map<String, Value>,
    faults: Vec<String>,
}

impl Configuration {
    /// Takes a whole section, in which an invalid setting keeps its last value. Returns the faults that the last
    /// section did not have, since a client may both send a section and be asked for it.
    pub fn read(&mut self, section: &Value) -> Vec<String> {
        let (mut latest, mut faults) = (Map::new(), Vec::new());
        if !section.is_object() && !is_empty(section) {
            return Vec::from_iter((!section.is_null()).then(|| "the section `ortho` must be an object".into()));
        }
        for (name, value) in section.as_object().into_iter().flatten() {
            let fault = Settings::default().set(name, value).err();
            let kept = if fault.is_some() { self.latest.get(name) } else { Some(value) };
            latest.extend(kept.map(|value| (name.clone(), value.clone())));
            faults.extend(fault);
        }
        let new = faults.iter().filter(|fault| !self.faults.contains(fault)).cloned().collect();
        (self.latest, self.faults) = (latest, faults);
        new
    }

    /// Makes the last section the one that removed settings return to.
    pub fn fix(&mut self) {
        self.initial = std::mem::take(&mut self.latest);
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (name, value) in self.initial.iter().chain(&self.latest) {
            settings.set(name, value).expect("only valid values are kept");
        }
        settings
    }
}
