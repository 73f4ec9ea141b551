//! `ortho draw`

use super::canvas::{Canvas, Drawing};
use super::io::{self, Outcome, Source, at};
use super::options::Budget;
use clap::Args;
use ortho_export::report;
use ortho_formats::line::Parsed;
use ortho_formats::picture::{Picture, SIZE_LIMIT, Tables};
use ortho_formats::{mmp, models};
use ortho_logic::{Law, Problem, Theory};
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Verdict, solve};
use ortho_structures::evaluate::{Evaluator, Prepared};
use ortho_structures::model::{Diagram, Model, NAMES, has_sums};
use ortho_structures::states::Hypergraph;
use ortho_syntax::{Role, Title};
use std::collections::BTreeMap;
use std::path::PathBuf;

enum Subject {
    Structure(Parsed),
    Hypergraph(Picture),
}

/// Draw a Hasse or Greechie diagram or else tables, and mark where a statement fails
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho draw N5 --output n5.svg\n  ortho draw --theory oml -e 'a & (b | c) = (a & b) | (a & c)' --format tikz"
)]
pub struct Draw {
    /// A file of models, a model's line, or a name such as N5, M3, O6, MO2 or Peterson
    /// [default: the statement's countermodel, or else standard input]
    model: Option<PathBuf>,
    /// Which model of the file, counted from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    number: u64,
    /// A statement whose failing assignment is marked; repeat it for more lines
    #[arg(short = 'e', value_name = "STATEMENT", conflicts_with = "file")]
    statements: Vec<String>,
    /// A file with that statement
    #[arg(long)]
    file: Option<PathBuf>,
    /// Its name [default: the first `refute`, or else the first `goal`]
    #[arg(long)]
    name: Option<String>,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    /// Draw a Greechie diagram's lattice
    #[arg(long)]
    hasse: bool,
    #[command(flatten)]
    canvas: Canvas,
    #[command(flatten)]
    budget: Budget,
}

impl Draw {
    /// With the name of its theory, if that is no core theory.
    fn problem(&self) -> Outcome<Option<(Problem, Option<Title>)>> {
        let Some(source) = self.file.as_deref().map(Source::file).transpose()?.or(Source::inline(&self.statements))
        else {
            return Ok(None);
        };
        let document = source.parse_whole(self.theory, Role::Goal)?;
        let fitting = document.statements.iter().filter(|statement| {
            statement.role != Role::Term && self.name.as_ref().is_none_or(|name| *name == statement.clause.name)
        });
        let statement = fitting
            .min_by_key(|statement| statement.role != Role::Refute)
            .ok_or(format!("{}: there is no such `goal` or `refute`", source.name))?;
        Ok(Some((document.problem(statement), statement.title.clone())))
    }

    /// Blocks of atoms need to be an orthoalgebra only for a Hasse diagram, and a lattice only for a statement about one.
    fn read(&self, text: &str, are_sums: bool) -> Result<Subject, String> {
        let mut parsed = models::parse(text).map(Subject::Structure);
        if are_sums || (parsed.is_err() && self.hasse && self.file.is_none() && self.statements.is_empty()) {
            parsed = models::parse_effect_algebra(text).map(|model| Subject::Structure(Parsed::Model(model.into())));
        }
        if !models::is_hypergraph(text) || self.hasse || self.file.is_some() || !self.statements.is_empty() {
            return parsed;
        }
        let (diagram, vectors) = mmp::parse(text)?;
        if parsed.is_ok() && vectors.is_empty() {
            return parsed;
        }
        let graph = Hypergraph::of_diagram(diagram.clone())?;
        if graph.atoms().max(graph.blocks.len()) > SIZE_LIMIT {
            return Err(format!("a picture has at most {SIZE_LIMIT} atoms, and as many blocks"));
        }
        let caption = vectors.iter().map(|vector| format!("{} = ({})", Diagram::letters(&[vector.atom]), vector.text));
        Ok(Subject::Hypergraph(Picture::hypergraph(&diagram, caption.collect())))
    }

    fn structure(&self, are_sums: bool) -> Outcome<Subject> {
        let path = self.model.clone().unwrap_or("-".into());
        if !io::is_stdin(&path) && !path.exists() {
            let text = path.to_string_lossy();
            let is_line = text.contains([',', ':', '{']);
            let explained =
                |cause| at(&path)(if is_line { cause } else { format!("it is no file, no model and none of {NAMES}") });
            return self.read(models::named(&text).as_deref().unwrap_or(&text), are_sums).map_err(explained);
        }
        let record = io::records(&path)?
            .nth(self.number as usize - 1)
            .ok_or_else(|| at(&path)(format!("there is no model {}", self.number)))??;
        Ok(self
            .read(&record.text, are_sums)
            .map_err(|cause| format!("{}:{}: {cause}", io::name(&path), record.line))?)
    }

    fn drawing(&self, model: &Model, failure: Option<(&Problem, &BTreeMap<String, usize>)>) -> Outcome<Drawing> {
        let picture = if model.is_known_lattice() {
            Some(Picture::of(model, self.hasse))
        } else {
            Picture::of_hidden_order(model)
        };
        let Some(mut picture) = picture else {
            let assignment = failure.map(|failure| failure.1).filter(|assignment| !assignment.is_empty());
            let note = assignment.map(|assignment| format!("fails at {}", report::assignment(model, assignment)));
            return Ok(Drawing::Tables(Tables::of(model, note)?));
        };
        failure.into_iter().for_each(|(problem, assignment)| picture.mark(model, problem, assignment));
        Ok(Drawing::Diagram(picture))
    }

    /// `Err` says why the statement gives nothing to draw.
    fn picture(&mut self) -> Outcome<Result<Drawing, String>> {
        if self.file.is_none()
            && self.model.as_ref().is_some_and(|path| path.extension().is_some_and(|extension| extension == "ortho"))
        {
            self.file = self.model.take();
        }
        let ((problem, title), limits) = (self.problem()?.unzip(), self.budget.limits());
        let (model, assignment) = match &problem {
            Some(problem) if self.model.is_none() => {
                let answer =
                    Answer { title: title.flatten(), ..solve(problem.clone().into(), false, &Vec::new, &limits) };
                let Verdict::Refuted(refutation) = &answer.verdict else { return Ok(Err(report::summary(&answer))) };
                let frame = refutation.countermodel.kripke(problem).filter(|frame| frame.order.size() <= SIZE_LIMIT);
                let has_tables = matches!(refutation.countermodel, Countermodel::Tables { .. });
                // A Gödel algebra is drawn as the chain that it is.
                if let Some(frame) =
                    frame.filter(|_| !has_tables || !(self.hasse || problem.theory.obeys(Law::Prelinear)))
                {
                    return Ok(Ok(Drawing::Diagram(Picture::kripke(&frame, &problem.arena))));
                }
                let Countermodel::Tables { model, assignment, .. } = refutation.countermodel.clone() else {
                    return Ok(Err(report::summary(&answer)));
                };
                (*model, Some(assignment))
            }
            _ => match self.structure(problem.as_ref().is_some_and(has_sums))? {
                Subject::Hypergraph(picture) => return Ok(Ok(Drawing::Diagram(picture))),
                Subject::Structure(Parsed::Poset(poset)) if problem.is_none() && poset.size() <= SIZE_LIMIT => {
                    return Ok(Ok(Drawing::Diagram(Picture::hasse(&poset))));
                }
                Subject::Structure(Parsed::Poset(poset)) => (poset.lattice()?, None),
                Subject::Structure(Parsed::Model(model)) => (*model, None),
            },
        };
        if model.size > SIZE_LIMIT {
            return Err(format!("a picture has at most {SIZE_LIMIT} elements").into());
        }
        let model = Prepared::from(model);
        let Some(problem) = problem else { return self.drawing(&model, None).map(Ok) };
        let search = || -> Outcome<_> {
            let evaluator =
                Evaluator::new(&problem.arena, &problem.goal).ok_or("the statement has too many variables")?;
            evaluator.missing(&model).map_or(Ok(()), |operation| Err(format!("the model has no {operation}")))?;
            Ok(evaluator
                .counterexample(&model, &mut limits.meter())
                .map_err(|stop| format!("the evaluation {}", limits.explain(stop)))?)
        };
        let Some(assignment) = assignment.map_or_else(search, |known| Ok(Some(known)))? else {
            return Ok(Err("true in this model".into()));
        };
        self.drawing(&model, Some((&problem, &assignment))).map(Ok)
    }

    pub fn run(mut self) -> Outcome {
        self.canvas.admit()?;
        let drawing = match self.picture()? {
            Ok(drawing) => drawing,
            Err(reason) => {
                io::note(&format!("there is nothing to draw, since the statement is {reason}"));
                return Ok(1);
            }
        };
        self.canvas.show(&drawing).map(|()| 0)
    }
}
