//! What is in force at a statement: `theory` lines, named theories and their axioms.

use super::diagnostic::{Fault, fault};
use super::features::Features;
use super::lex::Kind;
use super::parser::{Class, Classes, Parser};
use super::scope::DeclaredAt;
use super::{Diagnostic, Document, Fix, Meaning, Role, Span, Statement, Title, laws};
use ortho_logic::{Clause, Formula, Theory};
use ortho_support::near_miss;
use ortho_support::text::excerpt;

fn has_law(cores: &[Theory], law: usize) -> bool {
    cores.iter().any(|&core| laws::belongs(law, core))
}

/// The core theory for a class that extends all of `cores`. It has their operations, and no law that all lack.
fn common_core(cores: &[Theory]) -> Option<Theory> {
    let laws_of = |core| laws::all().map(|law| law.0).filter(move |&law| laws::belongs(law, core));
    let is_exact = |core: &Theory| cores.contains(core) || laws_of(*core).all(|law| has_law(cores, law));
    Theory::joining(cores).filter(is_exact).or_else(|| {
        let rank =
            |core: &Theory| (core.is_residuated(), core.has_complement(), core.is_hilbert(), laws_of(*core).count());
        let richest = cores.iter().copied().max_by_key(rank)?;
        (richest.has_complement() || !cores.iter().any(|core| core.has_complement())).then_some(richest)
    })
}

impl<'a> Parser<'a> {
    /// Records the name under which verdicts report the class that has just been entered.
    fn entitle(&mut self, name: &'a str, is_built_in: bool) {
        self.scope.theory_name = name;
        self.classes.title = match name.parse::<Theory>().ok().filter(|_| is_built_in) {
            Some(theory) if theory.is_core() => None,
            Some(theory) => Some(Title { name: theory.name().into(), laws: self.current().axioms.len() }),
            None => Some(Title { name: name.into(), laws: 0 }),
        };
    }

    fn current(&self) -> Class {
        Class {
            core: self.scope.theory.unwrap_or_default(),
            axioms: self.classes.first_axiom..self.scope.document.axioms.len(),
            declared: self.scope.declared,
            symbols: self.scope.document.symbols.clone(),
            is_broken: self.classes.axiom_missing || self.scope.lacks_file || self.scope.theory.is_none(),
        }
    }

    /// Puts an axiom in force. `is_brought` marks one that comes from a parent theory or an included file. Such an
    /// axiom counts once however often it is reached, and if two have one name, the later gets a number.
    pub fn assume(&mut self, mut axiom: Statement, is_brought: bool) {
        let Classes { axiom_names, brought, .. } = &mut self.classes;
        if is_brought && !brought.insert((Clause { name: String::new(), ..axiom.clause.clone() }, axiom.declared)) {
            return;
        }
        let name = &mut axiom.clause.name;
        if axiom_names.get(name).is_some_and(|&was_brought| was_brought || is_brought) {
            let mut numbered = (2..).map(|number| format!("{name}_{number}"));
            *name = numbered.find(|name| !axiom_names.contains_key(name)).unwrap_or_default();
            axiom_names.insert(name.clone(), true);
        }
        axiom_names.entry(name.clone()).or_insert(is_brought);
        self.scope.document.axioms.push(axiom);
    }

    /// Ends the axioms in force, and starts again with those of `parts`.
    fn enter(&mut self, core: Theory, parts: &[Class], line: Span) {
        let Self { classes, scope, .. } = self;
        (classes.first_axiom, classes.first_hint) = (scope.document.axioms.len(), scope.document.hints.len());
        (classes.axiom_names, classes.brought) = Default::default();
        (scope.theory, classes.axiom_missing) = (Some(core), parts.iter().any(|part| part.is_broken));
        scope.declared = parts.iter().fold(Features::default(), |all, part| all.union(part.declared));
        let symbols: std::collections::BTreeSet<_> = parts.iter().flat_map(|part| &part.symbols).collect();
        scope.document.symbols = symbols.into_iter().cloned().collect();
        let line = scope.foreign.as_ref().map_or(line, |foreign| foreign.entry);
        let mut axioms = Vec::new();
        let cores: Vec<_> = parts.iter().map(|part| part.core).filter(|&other| !core.includes(other)).collect();
        // The laws are themselves parsed, so they are asked for only where some are missing.
        if !cores.is_empty() {
            for (_, law) in laws::all().filter(|&(law, _)| has_law(&cores, law) && !laws::belongs(law, core)) {
                let clause = law.goal.copied(&law.arena, &mut scope.document.arena);
                axioms.push(Statement::unwritten(Role::Axiom, core, clause));
            }
        }
        axioms.extend(parts.iter().flat_map(|part| &scope.document.axioms[part.axioms.clone()]).cloned());
        for mut axiom in axioms {
            axiom.move_to(line);
            self.assume(axiom, true);
        }
    }

    /// The class of a built-in theory. One that is not core is parsed from its file, with the document's names hidden.
    fn built_in(&mut self, theory: Theory, line: Span) -> Class {
        if theory.is_core() {
            return Class { core: theory, ..Class::default() };
        }
        if !self.classes.built_in.contains_key(&theory) {
            let (theories, names) = (std::mem::take(&mut self.classes.named), self.scope.hide_names());
            let lacks_file = std::mem::take(&mut self.scope.lacks_file);
            let read = self.read(theory.name(), None, theory.text(), line, false);
            debug_assert!(read.is_ok(), "the file of `{theory}` has an error");
            self.classes.built_in.insert(theory, self.current());
            (self.classes.named, self.classes.open, self.scope.lacks_file) = (theories, None, lacks_file);
            self.scope.globals.extend(names);
        }
        self.classes.built_in[&theory].clone()
    }

    pub fn enter_built_in(&mut self, theory: Theory) {
        let class = self.built_in(theory, Span::default());
        self.enter(class.core, &[class], Span::default());
        self.entitle(theory.name(), true);
    }

    fn class(&mut self, name: Span) -> Result<Class, Fault> {
        let text = name.of(self.scope.text);
        if let Some((class, origin)) = self.classes.named.get(&text.to_lowercase()) {
            self.scope.refer(name, *origin);
            return Ok(class.clone());
        }
        let theory = text.parse::<Theory>().or_else(|error| {
            let mut known: Vec<_> = self.classes.named.keys().map(String::as_str).collect();
            known.sort_unstable();
            let suggestion = |meant| format!("unknown theory `{}`; did you mean `{meant}`?", excerpt(text));
            self.scope.undeclared(name, near_miss(text, known).map_or_else(|| error.to_string(), suggestion))
        })?;
        Ok(self.built_in(theory, name))
    }

    /// `theory NAME`, or `theory NAME extends A, B`, after the keyword.
    pub fn theory(&mut self) -> Result<(), Fault> {
        let class = self.current();
        self.classes.named.extend(self.classes.open.take().map(|(name, origin)| (name, (class, origin))));
        let mut new = None;
        let entered = self.header_of_theory(&mut new);
        self.classes.open = new;
        if entered.is_err() {
            self.enter(Theory::default(), &[], Span::default());
            self.scope.theory = None;
        }
        entered
    }

    /// Sets `new` to the theory that the line names, even if the rest of it has an error.
    fn header_of_theory(&mut self, new: &mut Option<(String, DeclaredAt)>) -> Result<(), Fault> {
        let name = self.tokens.require(Kind::Word, "a theory's name")?;
        let (text, mut parts) = (name.of(self.scope.text), Vec::new());
        if self.tokens.take_word("extends").is_some() {
            let mut known = None;
            let origin = match self.classes.named.get(&text.to_lowercase()) {
                // It keeps the axioms that it has gained since the file was first included.
                Some((class, origin)) if self.files.is_repeat => {
                    known = Some(class.clone());
                    *origin
                }
                Some(&(_, origin)) => {
                    let place = self.scope.place(origin);
                    return fault(name, format!("the theory `{}` is already defined on {place}", excerpt(text)));
                }
                None => self.scope.introduce(Meaning::Theory, name),
            };
            *new = Some((text.to_lowercase(), origin));
            while parts.is_empty() || self.tokens.take(Kind::Comma).is_some() {
                let parent = self.tokens.require(Kind::Word, "the name of a theory to extend")?;
                parts.push(self.class(parent)?);
            }
            parts.extend(known);
        } else if self.tokens.peek().is_some() {
            return self.tokens.expected("`extends` or the end of the statement");
        } else {
            parts.push(self.class(name)?);
        }
        self.tokens.end()?;
        let Some(core) = common_core(&parts.iter().map(|part| part.core).collect::<Vec<_>>()) else {
            let message = "a theory with a complement and a residuated one give `'` and `->` different meanings; \
                           extend one, and add axioms";
            return fault(name.to(self.tokens.last), message);
        };
        self.enter(core, &parts, name);
        self.entitle(text, new.is_none() && !self.classes.named.contains_key(&text.to_lowercase()));
        Ok(())
    }

    /// Runs `include`, and fails if that ends a `theory` line or axioms of the document before anything has used them.
    pub fn keeping_class(
        &mut self,
        line: Span,
        include: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (before, name, is_named) = (self.current(), self.scope.theory_name, self.classes.open.is_some());
        include(self)?;
        let has_axioms = self.classes.unused.iter().any(|span| !span.of(self.scope.text).starts_with(['t', 'T']));
        let is_kept = match has_axioms {
            true => self.classes.first_axiom == before.axioms.start,
            false => self.scope.theory_name.eq_ignore_ascii_case(name) || before.core == Theory::None,
        };
        let is_replaced = self.tokens.upcoming().is_some_and(|word| word.eq_ignore_ascii_case("theory"));
        if is_kept || is_named || self.scope.foreign.is_some() {
            return Ok(());
        }
        let unused = std::mem::take(&mut self.classes.unused);
        // A theory without axioms is not missed if the next line chooses another.
        let Some(&first) = unused.first().filter(|_| has_axioms || !is_replaced) else { return Ok(()) };
        let message = format!(
            "this file has a `theory` line, so what you state from line {} on would end here, unused. Put the \
             `include` above that, or remove it, as `ortho fmt --upgrade` does",
            self.scope.document.line(first)
        );
        let commented = |span: Span| (span, format!("# {}", span.of(self.scope.text).replace('\n', "\n# ")));
        let fix = Fix {
            title: "Comment out what the include ends".into(),
            edits: unused.into_iter().map(commented).collect(),
        };
        Err(Fault::New(Diagnostic { span: line, message, fixes: vec![fix] }))
    }

    pub fn finish(mut self) -> Document {
        let Class { core, axioms, declared, is_broken, .. } = self.current();
        self.scope.document.symbols.extend(declared.symbols(core));
        let nothing = Statement::unwritten(Role::Refute, core, Clause::new("model", Vec::new(), Formula::FALSE));
        self.scope.document.class = (!is_broken).then_some(Statement { axioms, declared, ..nothing });
        self.scope.document
    }
}
