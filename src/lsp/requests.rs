//! What the server offers, and which function answers each request about a document.

use super::settings::Client;
use super::snapshot::View;
use super::transport::{Refusal, invalid};
use super::{actions, explain, marks, names, outline, rename};
use lsp_server::ErrorCode;
use lsp_types::{
    CodeActionParams, CompletionTriggerKind, InlayHintParams, ReferenceParams, RenameParams, TextDocumentPositionParams,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub fn capabilities(client: Client) -> Value {
    let mut offered = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": { "openClose": true, "save": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["\\"] },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "documentFormattingProvider": true,
        "inlayHintProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor", "refactor.rewrite"] },
        "executeCommandProvider": { "commands": [actions::WEAKEST_THEORY, actions::SEARCH_LONGER, actions::SAVE_CERTIFICATE] },
        "semanticTokensProvider": { "legend": { "tokenTypes": outline::TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
    });
    // Both show the same verdicts.
    if !client.inlay_hints {
        offered["codeLensProvider"] = json!({});
    }
    offered
}

pub fn parse<P: DeserializeOwned>(params: &Value) -> Result<P, Refusal> {
    P::deserialize(params).map_err(invalid)
}

fn position(params: &Value) -> Result<lsp_types::Position, Refusal> {
    Ok(parse::<TextDocumentPositionParams>(params)?.position)
}

pub type Handler = fn(&View, &Value) -> Result<Value, Refusal>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/") {
        None if method == "ortho/explain" => |view, params| Ok(json!(explain::explain(view, position(params)?))),
        Some("hover") => |view, params| Ok(json!(explain::hover(view, position(params)?))),
        Some("completion") => |view, params| {
            let is_triggered = params["context"]["triggerKind"] == json!(CompletionTriggerKind::TRIGGER_CHARACTER);
            Ok(json!(names::completions(view, position(params)?, is_triggered)))
        },
        Some("definition") => |view, params| Ok(json!(names::definition(view, position(params)?))),
        Some("prepareRename") => |view, params| Ok(json!(names::prepare_rename(view, position(params)?))),
        Some("references") => |view, params| {
            Ok(json!(names::references(
                view,
                position(params)?,
                parse::<ReferenceParams>(params)?.context.include_declaration
            )))
        },
        Some("rename") => |view, params| {
            rename::rename(view, position(params)?, &parse::<RenameParams>(params)?.new_name)
                .map_err(|cause| (ErrorCode::RequestFailed, cause))
        },
        Some("codeAction") => |view, params| {
            let CodeActionParams { range, context, .. } = parse(params)?;
            Ok(json!(actions::actions(view, range, context.only)))
        },
        Some("inlayHint") => |view, params| Ok(json!(marks::hints(view, parse::<InlayHintParams>(params)?.range))),
        Some("codeLens") => |view, _| Ok(json!(marks::lenses(view))),
        Some("documentSymbol") => |view, _| Ok(json!(outline::symbols(view))),
        Some("foldingRange") => |view, _| Ok(json!(outline::folds(view))),
        Some("semanticTokens/full") => |view, _| Ok(json!({ "data": outline::tokens(view) })),
        Some("formatting") => |view, _| Ok(json!(outline::formatting(view))),
        _ => return None,
    })
}
