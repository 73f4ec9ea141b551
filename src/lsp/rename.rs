//! All uses of a name, and renaming them without a change of meaning.

use super::snapshot::View;
use hashbrown::{HashMap, HashSet};
use lsp_types::{Position, TextEdit};
use ortho_support::text::excerpt;
use ortho_syntax::lex::{Kind, is_identifier, is_symbol, is_word_letter, lex};
use ortho_syntax::{Declaration, Document, Meaning, Mention, Reading, Span, edited};
use serde_json::{Value, json};

/// Where a variable of one name occurs. A variable of a `def` that is no parameter is also a variable of every
/// statement that uses the `def`, so those statements share it.
struct Sharing {
    /// Where each statement starts, the broken ones too.
    starts: Vec<u32>,
    /// A forest on the statements that have the variable. Those of one tree share it.
    parents: HashMap<usize, usize>,
}

impl Sharing {
    fn new(view: &View, name: &str) -> Self {
        let leading = lex(&view.text.string).filter(|token| token.leads && token.kind != Kind::Comment);
        let mut sharing = Self { starts: leading.map(|token| token.span.start).collect(), parents: HashMap::new() };
        for &Mention(span, declaration) in &view.document().mentions {
            let declaration = &view.document().declarations[declaration];
            let user = sharing.statement(span);
            let class = sharing.root(user).unwrap_or(user);
            let source = match declaration.meaning {
                Meaning::Variable if view.source(span) == name => Some(class),
                Meaning::Definition => sharing.root(sharing.statement(declaration.name)),
                _ => None,
            };
            if let Some(source) = source {
                sharing.parents.extend([class, source].map(|root| (root, class.min(source))));
            }
        }
        sharing
    }

    fn statement(&self, span: Span) -> usize {
        self.starts.partition_point(|&start| start <= span.start)
    }

    fn root(&self, mut statement: usize) -> Option<usize> {
        while *self.parents.get(&statement)? != statement {
            statement = self.parents[&statement];
        }
        Some(statement)
    }

    /// Whether the variable at `span` is the one of this statement.
    fn shares(&self, span: Span, statement: usize) -> bool {
        self.root(statement) == self.root(self.statement(span))
    }
}

/// In the order of the text.
pub fn uses(view: &View, declaration: usize) -> Vec<Span> {
    let declarations = &view.document().declarations;
    let (declared, name) = (declarations[declaration].name, view.source(declarations[declaration].name));
    let sharing = (declarations[declaration].meaning == Meaning::Variable).then(|| Sharing::new(view, name));
    let is_use = |&&Mention(span, other): &&Mention| match &sharing {
        Some(sharing) if declarations[other].meaning == Meaning::Variable && view.source(span) == name => {
            sharing.shares(declared, sharing.statement(span))
        }
        _ => other == declaration,
    };
    let mut spans: Vec<_> = view.document().mentions.iter().filter(is_use).map(|mention| mention.0).collect();
    spans.sort_by_key(|span| span.start);
    spans
}

/// The parser skips what follows an error in a statement. This finds such a word that `matters`.
fn unread(view: &View, matters: impl Fn(Span) -> bool) -> Option<Span> {
    let document = Some(view.document()).filter(|document| !document.diagnostics.is_empty())?;
    let read: HashSet<_> =
        document.mentions.iter().chain(&document.import_mentions).map(|mention| mention.0.start).collect();
    let is_whole = |span: Span| {
        [&document.statements, &document.axioms, &document.hints].into_iter().any(|statements| {
            let later = statements.partition_point(|statement| statement.span.start <= span.start);
            statements[..later].last().is_some_and(|statement| span.end <= statement.span.end)
        })
    };
    let words = view.tokens().filter(|token| matches!(token.kind, Kind::Word | Kind::Symbol)).map(|token| token.span);
    words.filter(|span| !read.contains(&span.start)).find(|&span| matters(span) && !is_whole(span))
}

/// Whether the text with `name` at `spans` has the same tokens and errors, and each name the same declaration.
fn reads_alike(view: &View, spans: &[Span], name: &str) -> bool {
    let edits = Vec::from_iter(spans.iter().map(|&span| (span, name.to_owned())));
    let renamed = edited(&view.text.string, Span::new(0, view.text.string.len()), &edits);
    let reading = Reading { theory: view.settings.theory, bare: None, for_editor: true };
    let after = Document::parse_with(&renamed, reading, &view.includes);
    let bindings = |document: &Document| {
        let mentions = document.mentions.iter().chain(&document.import_mentions);
        (document.diagnostics.len(), document.mentions.len(), mentions.map(|mention| mention.1).collect::<Vec<_>>())
    };
    let kinds = |text| lex(text).map(|token| token.kind);
    bindings(&after) == bindings(view.document()) && kinds(&renamed).eq(kinds(&view.text.string))
}

/// Whether an included file may mean this declaration by `name`, or would after the renaming.
fn reaches_includes(view: &View, declaration: &Declaration, name: &str) -> bool {
    let document = view.document();
    match declaration.meaning {
        Meaning::Variable => (document.import_mentions.iter())
            .any(|mention| document.imports[mention.1].variables.iter().any(|variable| variable == name)),
        Meaning::Definition | Meaning::Operation | Meaning::Theory => {
            let is_before =
                view.tokens().any(|token| token.kind == Kind::Text && token.span.start > declaration.name.start);
            is_before && view.includes.mention(name)
        }
        Meaning::Parameter | Meaning::Statement => false,
    }
}

/// Refuses a name that is taken or would capture another, and refuses if an error hides a use.
pub fn rename(view: &View, position: Position, name: &str) -> Result<Value, String> {
    if let Some((_, import)) = view.import_at(view.text.offset(position)) {
        return Err(format!("`{}` is declared in `{}`", excerpt(&import.name), excerpt(&import.source)));
    }
    let Mention(here, index) = view.mention_at(view.text.offset(position)).ok_or("there is no name here")?;
    let (declaration, old) = (&view.document().declarations[index], view.source(here));
    let is_label = declaration.meaning == Meaning::Statement;
    if is_symbol(old) {
        if !is_symbol(name) {
            return Err(format!("`{}` is not a symbol", excerpt(name)));
        }
    } else if !(is_identifier(name) || (is_label && !name.is_empty() && name.chars().all(is_word_letter))) {
        return Err(format!("`{}` is not a name", excerpt(name)));
    }
    if let Some(word) = [old, name].into_iter().find(|word| reaches_includes(view, declaration, word)) {
        return Err(format!("an included file uses `{}` too", excerpt(word)));
    }
    let is_global = matches!(declaration.meaning, Meaning::Definition | Meaning::Operation | Meaning::Theory);
    for includer in view.includers.iter().filter(|_| is_global) {
        if let Some(word) =
            includer.tokens().map(|token| includer.source(token.span)).find(|word| [old, name].contains(word))
        {
            return Err(format!("a file that includes this one uses `{}` too", excerpt(word)));
        }
    }
    let sharing = (declaration.meaning == Meaning::Variable).then(|| Sharing::new(view, old));
    let shared = |statement: usize| sharing.as_ref().is_some_and(|sharing| sharing.shares(here, statement));
    let definitions =
        view.document().declarations.iter().filter(|declaration| declaration.meaning == Meaning::Definition);
    let definitions: HashMap<_, _> = definitions.map(|known| (view.source(known.name), known.name)).collect();
    let matters = |span: Span| {
        let word = view.source(span);
        let is_either = word == old || word == name;
        match (declaration.meaning, &sharing) {
            // A `def` that is used unseen may bring the variable into a statement, or another variable to it.
            (_, Some(sharing)) => match definitions.get(word) {
                Some(&definition) => shared(sharing.statement(definition)) || shared(sharing.statement(span)),
                None => is_either && shared(sharing.statement(span)),
            },
            (Meaning::Parameter, _) => is_either && declaration.whole.touches(span.start as usize),
            _ => is_either,
        }
    };
    if let Some(span) = unread(view, matters) {
        let (word, line) = (excerpt(view.source(span)), view.document().line(span));
        return Err(format!("an error keeps `{word}` on line {line} from being read; mend it first"));
    }
    let spans = uses(view, index);
    let meets_another = sharing.is_some() && name != old && Sharing::new(view, name).parents.into_keys().any(shared);
    if meets_another || !reads_alike(view, &spans, name) {
        return Err(format!("`{}` is already in use", excerpt(name)));
    }
    Ok(workspace_edit(view, spans.into_iter().map(|span| (span, name.to_owned()))))
}

pub fn workspace_edit(view: &View, edits: impl IntoIterator<Item = (Span, String)>) -> Value {
    let edits: Vec<_> = edits.into_iter().map(|(span, text)| TextEdit::new(view.text.range(span), text)).collect();
    json!({ "changes": { &view.uri: edits } })
}
