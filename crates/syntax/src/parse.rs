//! Statements. After an error the parser goes on at the next line that is not indented.

use super::diagnostic::{Fault, fault};
use super::expression::{Value, expression};
use super::lex::{Kind, Token, is_identifier, is_soft_keyword};
use super::parser::{Classes, Files, Parser, StatementName};
use super::scope::{Scope, within_limit};
use super::tokens::{KEYWORDS, SOFT_KEYWORDS, Tokens, unseen};
use super::{Document, Includes, LineIndex, Meaning, Reading, Role, Span, Statement, ambiguity};
use hashbrown::HashMap;
use ortho_logic::{Clause, Formula, Theory};
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};

impl Document {
    /// Reads a text that has no file, and so can include none.
    pub fn parse(text: &str, reading: Reading) -> Self {
        Self::parse_with(text, reading, &Includes::default())
    }

    pub fn parse_with(text: &str, reading: Reading, includes: &Includes) -> Self {
        let mut scope = Scope::new(text, reading.for_editor);
        (scope.document.lines, scope.document.included) = (LineIndex::new(text), includes.paths());
        let (tokens, classes, files) = (Tokens::new(text, Vec::new()), Classes::default(), Files::new(includes));
        let mut parser = Parser { tokens, scope, classes, files, names: HashMap::new(), axiom_names: HashMap::new() };
        parser.enter_built_in(reading.theory);
        parser.statements(reading.bare);
        parser.finish()
    }
}

impl Parser<'_> {
    pub fn statements(&mut self, bare: Option<Role>) {
        while let Some(start) = self.tokens.start() {
            let (declared, imported) = (self.scope.document.declarations.len(), self.scope.document.imports.len());
            let stated = self.scope.document.statements.len();
            self.scope.start_statement();
            if let Err(Fault::New(diagnostic)) = self.statement(start, bare) {
                self.scope.document.diagnostics.push(diagnostic);
            }
            while self.tokens.peek().is_some() {
                self.tokens.advance();
            }
            let whole = start.to(self.tokens.last);
            match start.of(self.scope.text).to_lowercase().as_str() {
                _ if self.scope.foreign.is_some() => {}
                "theory" => self.classes.unused = vec![whole],
                "axiom" => self.classes.unused.push(whole),
                _ if self.scope.document.statements.len() > stated => self.classes.unused.clear(),
                "include" if !whole.of(self.scope.text).contains(['"', '“']) => self.classes.unused.push(whole),
                _ => {}
            }
            self.scope.document.declarations[declared..].iter_mut().for_each(|declaration| declaration.whole = whole);
            for import in self.scope.document.imports[imported..].iter_mut().filter(|new| new.statement.is_empty()) {
                import.statement = whole.of(self.scope.text).into();
            }
        }
    }

    fn statement(&mut self, first: Span, bare: Option<Role>) -> Result<(), Fault> {
        let word = first.of(self.scope.text);
        let is_soft = || bare.is_none() || is_soft_keyword(word, &self.scope.text[first.end as usize..]);
        let among =
            |keywords: &[&'static str]| keywords.iter().copied().find(|keyword| word.eq_ignore_ascii_case(keyword));
        let keyword = among(&KEYWORDS).or_else(|| among(&SOFT_KEYWORDS).filter(|_| is_soft()));
        self.scope.in_definition = false;
        // No claim starts with two words, unless the second is an operator or `using`.
        let is_word = |next: Token| {
            let text = next.span.of(self.scope.text);
            next.kind == Kind::Word && text.len() > 1 && !text.eq_ignore_ascii_case("using")
        };
        let is_misspelt =
            || word.len() > 3 && self.tokens.second().is_some_and(is_word) && near_miss(word, KEYWORDS).is_some();
        if let (None, Some(role)) = (keyword, bare)
            && !is_misspelt()
        {
            return self.claim(role, Span { start: first.start, end: first.start });
        }
        self.tokens.advance();
        let Some(keyword) = keyword else {
            let keywords = || KEYWORDS.into_iter().chain(SOFT_KEYWORDS);
            let meant = near_miss(word, keywords()).filter(|_| word.len() > 1 && is_identifier(word));
            // What the line would have declared is missing, and must not cause errors of its own.
            match meant {
                Some("theory") => self.scope.theory = None,
                Some("axiom") => self.classes.axiom_missing = true,
                Some("include") => self.scope.lacks_file = true,
                Some("op" | "pred") if self.declares_a_sign() => {}
                Some("def" | "op" | "pred") => drop(self.global_name(Meaning::Definition)),
                Some(_) => drop(self.header(Role::Goal)),
                None => {}
            }
            if let Some(cause) = unseen(word) {
                return fault(first, format!("expected a keyword, found `{}`{cause}", excerpt(word)));
            }
            let hint = match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!(
                    "a statement starts with one of {}, and a continued line is indented",
                    joined(keywords(), ", ")
                ),
            };
            return fault(first, format!("unknown keyword `{}`; {hint}", excerpt(word)));
        };
        match keyword {
            "theory" => {
                self.axiom_names.clear();
                self.theory()
            }
            "include" if self.names_a_law() => self.include_laws(),
            "include" => self.include(first),
            "def" if self.files.is_repeat => Ok(()),
            "goal" | "refute" | "term" if self.scope.foreign.is_some() => Ok(()),
            "def" => self.definition(),
            "op" | "pred" => self.declaration(keyword == "pred"),
            "hint" => self.claim(Role::Hint, first),
            "goal" => self.claim(Role::Goal, first),
            "refute" => self.claim(Role::Refute, first),
            "term" => self.claim(Role::Term, first),
            _ => self.claim(Role::Axiom, first).inspect_err(|_| self.classes.axiom_missing = true),
        }
    }

    /// Whether a word follows that is not the start of a file's name without its quotes.
    fn names_a_law(&self) -> bool {
        self.tokens.peek().is_some_and(|next| next.kind == Kind::Word)
            && self.tokens.second().is_none_or(|second| matches!(second.kind, Kind::Word | Kind::Comma))
    }

    /// Claims the name of a statement.
    pub fn name_statement(&mut self, role: Role, span: Span) -> Result<(), Fault> {
        if role == Role::Hint || self.scope.foreign.is_some() {
            return Ok(());
        }
        let (name, names) =
            (span.of(self.scope.text), if role == Role::Axiom { &mut self.axiom_names } else { &mut self.names });
        if let Some(first) = names.get(name) {
            let line = self.scope.document.line(first.span);
            return fault(span, format!("the name `{}` is already used on line {line}", excerpt(name)));
        }
        within_limit(span)?;
        let declaration = self.scope.declare(Meaning::Statement, span);
        names.insert(name, StatementName { span, declaration, role, position: None });
        Ok(())
    }

    /// `NAME using A, B:`, any part of which may be left out. Returns the name and the lemmas.
    fn header(&mut self, role: Role) -> Result<(Option<Span>, Vec<usize>), Fault> {
        if !self.tokens.has_header() {
            return Ok((None, Vec::new()));
        }
        let text = self.scope.text;
        let at_using =
            |tokens: &Tokens| tokens.peek().is_some_and(|token| token.span.of(text).eq_ignore_ascii_case("using"));
        let is_unnamed = at_using(&self.tokens) && self.tokens.second().is_none_or(|next| next.kind != Kind::Colon);
        let name = if is_unnamed { None } else { self.tokens.take(Kind::Word) };
        name.into_iter().try_for_each(|span| self.name_statement(role, span))?;
        let mut using = Vec::new();
        if matches!(role, Role::Goal | Role::Refute) && at_using(&self.tokens) {
            self.tokens.advance();
            loop {
                let lemma = self.tokens.require(Kind::Word, "the name of an earlier goal")?;
                using.extend(self.lemma(lemma, name)?);
                if self.tokens.take(Kind::Comma).is_none() {
                    break;
                }
            }
        }
        self.tokens.require(Kind::Colon, "`:` (a name is letters, digits and `_`)")?;
        Ok((name, using))
    }

    /// The position of the goal that `using` names. An axiom is always in use, so it has none.
    fn lemma(&mut self, span: Span, user: Option<Span>) -> Result<Option<usize>, Fault> {
        let name = span.of(self.scope.text);
        let earlier = self.names.get(name).filter(|named| Some(named.span) != user);
        let Some(&StatementName { declaration, role, position, .. }) = earlier.or(self.axiom_names.get(name)) else {
            if self.scope.document.axioms[self.classes.first_axiom..].iter().any(|axiom| axiom.clause.name == name) {
                return Ok(None);
            }
            let mut known: Vec<_> =
                self.names.iter().filter(|(_, named)| Some(named.span) != user).map(|(name, _)| *name).collect();
            known.sort_unstable();
            let hint = near_miss(name, known).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            return self.scope.undeclared(span, format!("no earlier goal is called `{}`{hint}", excerpt(name)));
        };
        self.scope.mention(span, declaration);
        match role {
            Role::Axiom => return Ok(None),
            Role::Goal => {}
            _ => return fault(span, format!("`{}` is not a `goal`, so it cannot be a lemma", excerpt(name))),
        }
        let position = position.ok_or(Fault::Inherited)?;
        let needed = self.scope.document.statements[position].theory;
        match self.scope.theory {
            Some(theory) if !theory.includes(needed) => {
                let (name, current) = (excerpt(name), self.scope.theory_name);
                fault(span, format!("`{name}` is a goal of `{needed}`, which `{current}` does not include"))
            }
            _ => Ok(Some(position)),
        }
    }

    fn claim(&mut self, role: Role, keyword: Span) -> Result<(), Fault> {
        let (name, using) = self.header(role)?;
        let (mut hypotheses, mut hypothesis_spans, mut links) = (Vec::new(), Vec::new(), Vec::new());
        let mut last = expression(&mut self.tokens, &mut self.scope)?;
        while role != Role::Term && self.tokens.peek().is_some() {
            hypothesis_spans.push(last.span);
            hypotheses.push(last.formula()?.0);
            let claim_follows = self.tokens.take(Kind::Comma).is_none() && self.tokens.take(Kind::Entails).is_some();
            last = expression(&mut self.tokens, &mut self.scope)?;
            if claim_follows {
                break;
            }
            if self.tokens.peek().is_none() {
                return self.tokens.expected("`==>` and a claim");
            }
        }
        self.tokens.end()?;
        self.scope.premises.extend(&hypothesis_spans);
        ambiguity::chains(self.scope.text, &self.scope.middle_terms, &self.scope.premises)?;
        let claim_span = last.span;
        if let Value::Chain(chain, ..) = &last.value
            && chain.len() > 1
        {
            links.extend(chain.iter().map(|link| link.1));
        }
        let claim = if role == Role::Term { Formula::Eq(last.term()?, last.term()?) } else { last.formula()?.0 };
        let statement = Statement {
            using,
            span: keyword.to(self.tokens.last),
            keyword,
            hypotheses: hypothesis_spans,
            claim: claim_span,
            links,
            ..Statement::unwritten(role, Theory::None, Clause::new("", hypotheses, claim))
        };
        self.state(name, statement)
    }

    /// Adds a statement to the document, under the theory, the axioms and the hints that are in force.
    pub fn state(&mut self, name: Option<Span>, mut statement: Statement) -> Result<(), Fault> {
        let (role, Classes { first_axiom, first_hint, .. }) = (statement.role, &self.classes);
        let (first_axiom, document) = (*first_axiom, &mut self.scope.document);
        let is_known = !(self.classes.axiom_missing || self.scope.lacks_file) || role == Role::Axiom;
        statement.theory = self.scope.theory.filter(|_| is_known).ok_or(Fault::Inherited)?;
        let name = name.map_or("", |span| span.of(self.scope.text));
        (statement.clause.name, statement.title) = (name.to_owned(), self.classes.title.clone());
        (statement.hints, statement.declared) = (*first_hint..document.hints.len(), self.scope.declared);
        if let Some(foreign) = &self.scope.foreign {
            statement.move_to(foreign.entry);
        }
        if role == Role::Hint {
            document.hints.push(statement);
            return Ok(());
        }
        if role == Role::Axiom {
            if name.is_empty() {
                statement.clause.name = format!("axiom_{}", document.axioms.len() - first_axiom + 1);
            }
            self.assume(statement, self.scope.foreign.is_some());
            return Ok(());
        }
        if role != Role::Term {
            statement.axioms = first_axiom..document.axioms.len();
        }
        self.names.entry(name).and_modify(|named| named.position = Some(document.statements.len()));
        document.statements.push(statement);
        Ok(())
    }
}
