//! The open documents, and what the client has been told about them.

use super::settings::{Client, Settings};
use super::snapshot::{Snapshot, View};
use super::text::{Text, identity, path};
use super::transport::send;
use super::verdicts::Verdicts;
use super::{foreign, marks};
use crate::inputs::{Files, canonical};
use lsp_server::Notification;
use lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem};
use ortho_syntax::provers::Syntax;
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::Arc;

struct Open {
    /// As the client spelt it when it opened the document.
    uri: String,
    version: i32,
    text: Text,
    /// Its language, if that is another prover's.
    syntax: Option<Syntax>,
    /// `None` after an edit, until it is needed.
    snapshot: Option<Arc<Snapshot>>,
    published: Option<(i32, Vec<Diagnostic>)>,
}

pub struct Workspace {
    documents: BTreeMap<String, Open>,
    is_stale: bool,
    pub verdicts: Verdicts,
    pub settings: Settings,
    pub client: Client,
}

fn publish(uri: &str, version: i32, diagnostics: &[Diagnostic]) {
    send(Notification::new(
        "textDocument/publishDiagnostics".into(),
        json!({ "uri": uri, "version": version, "diagnostics": diagnostics }),
    ));
}

impl Workspace {
    pub fn new(verdicts: Verdicts) -> Self {
        Self {
            documents: BTreeMap::new(),
            is_stale: false,
            verdicts,
            settings: Settings::default(),
            client: Client::default(),
        }
    }

    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let uri = uri.as_str().to_owned();
        let syntax = foreign::syntax(&language_id, &uri, &text);
        let text = Text::new(text, self.client.encoding);
        self.documents.insert(identity(&uri), Open { uri, version, text, syntax, snapshot: None, published: None });
        self.is_stale = true;
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        if let Some(open) = self.documents.get_mut(&identity(uri)) {
            changes.iter().for_each(|change| open.text.change(change));
            (open.version, open.snapshot, self.is_stale) = (version, None, true);
        }
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(&identity(uri)).iter().for_each(|open| publish(&open.uri, open.version, &[]));
        self.is_stale = true;
    }

    /// Notes that files on disk may have changed.
    pub fn reload(&mut self) {
        self.is_stale = true;
    }

    pub fn close_all(&mut self) {
        self.documents.clear();
        self.verdicts.update(Vec::new());
    }

    pub fn configure(&mut self, settings: Settings) {
        self.verdicts.configure(&self.settings, &settings);
        if settings.theory != self.settings.theory {
            self.documents.values_mut().for_each(|open| open.snapshot = None);
            self.is_stale = true;
        }
        self.settings = settings;
    }

    /// Parses what has changed or includes a file that has, and starts the searches.
    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            let named = self.documents.values().filter_map(|open| Some((path(&open.uri)?, open.text.string.as_str())));
            let files = Files::new(named.collect());
            let parsed = |Open { uri, text, syntax, snapshot, .. }: &Open| {
                let fresh = || Snapshot::new(uri.clone(), text.clone(), *syntax, self.settings.theory, &files).into();
                snapshot.clone().filter(|old| old.is_current(&files)).unwrap_or_else(fresh)
            };
            let snapshots: Vec<_> = self.documents.values().map(parsed).collect();
            drop(files);
            self.documents.values_mut().zip(&snapshots).for_each(|(open, new)| open.snapshot = Some(new.clone()));
            self.verdicts.update(snapshots);
        }
        self.verdicts.dispatch(&self.settings);
    }

    pub fn view(&mut self, uri: &str) -> Option<View> {
        self.refresh();
        let snapshot = self.documents.get(&identity(uri))?.snapshot.clone()?;
        let includes_it = |other: &Arc<Snapshot>| {
            let included = &other.document().included;
            !included.is_empty() && path(uri).is_some_and(|file| included.contains(&canonical(&file)))
        };
        Some(View {
            includers: self.documents.values().filter_map(|open| open.snapshot.clone()).filter(includes_it).collect(),
            answers: self.verdicts.answers(&snapshot, &self.settings),
            snapshot,
            settings: self.settings.clone(),
            client: self.client,
        })
    }

    pub fn publish(&mut self) {
        for uri in self.documents.values().map(|open| open.uri.clone()).collect::<Vec<_>>() {
            let diagnostics = self.view(&uri).map(|view| marks::diagnostics(&view)).unwrap_or_default();
            let Some(open) = self.documents.get_mut(&identity(&uri)) else { continue };
            if open.published.as_ref().is_none_or(|old| (old.0, &old.1) != (open.version, &diagnostics)) {
                publish(&uri, open.version, &diagnostics);
                open.published = Some((open.version, diagnostics));
            }
        }
    }
}
