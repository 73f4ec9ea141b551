//! Checking certificates, alone and against statements.

use super::Input;
use crate::cli::check::Claim;
use crate::cli::io;
use crate::{Error, Options};
use ortho_check::format::Certificate;
use ortho_evidence::Loaded;
use ortho_logic::Problem;
use ortho_syntax::Role;

/// An accepted certificate.
pub struct Checked {
    pub name: String,
    pub proved: bool,
    /// Its verdict and its statement.
    pub message: String,
}

/// Why certificates that could be read do not show what they should.
pub struct Rejection(pub String);

type Named = (String, Result<Certificate, ortho_check::Error>);

/// One at a time, since each may be large.
fn certificates(input: &Input) -> Box<dyn Iterator<Item = Named>> {
    let single = |name: String, read| Box::new([(name, read)].into_iter());
    match input {
        Input::Text(json) => single("<input>".into(), ortho_check::parse(json)),
        Input::Built(json, _) => single("<input>".into(), ortho_check::parse(json.as_bytes())),
        Input::File(path) => match ortho_check::list(path) {
            Ok(files) => Box::new(files.into_iter().map(|file| (io::name(&file), ortho_check::read(&file)))),
            Err(error) => single(io::name(path), Err(error)),
        },
    }
}

/// What an input asks: each problem, its place, and whether it must be proved, if that is said.
fn demands(input: &Input, options: &Options) -> Result<Vec<(Problem, String, Option<bool>)>, Error> {
    let text = input.read()?;
    let place = |line: usize| format!("{}:{line}", text.source.name);
    if let Some((_, problems)) = text.first_order()? {
        return Ok(problems.into_iter().map(|problem| (problem, place(1), None)).collect());
    }
    let statements = text.statements(&text.parse(options.theory, Role::Goal, &[])?)?.into_iter();
    Ok(statements.map(|(problem, role, line)| (problem.opened(), place(line), Some(role == Role::Goal))).collect())
}

pub fn check(
    inputs: &[Input],
    against: Option<&Input>,
    options: &Options,
) -> Result<Result<Vec<Checked>, Rejection>, Error> {
    let demands = against.map(|input| demands(input, options)).transpose()?.unwrap_or_default();
    let (mut accepted, mut shown) = (Vec::new(), hashbrown::HashMap::<_, Vec<_>>::new());
    for (file, read) in inputs.iter().flat_map(certificates) {
        let examined = read.and_then(|certificate| {
            let checked = ortho_check::check_until(&certificate, &|| options.cancel.is_cancelled())?;
            let (name, proved) = (certificate.statement.name.clone(), checked.proved());
            if against.is_some() {
                let claim = Claim::new(&Loaded::problem(&certificate).0.opened(), proved);
                shown.entry(name.clone()).or_default().push((claim, proved));
            }
            Ok(Checked { name, proved, message: checked.to_string() })
        });
        match examined {
            Ok(checked) => accepted.push(checked),
            Err(error) if error.exit_status() == 1 => return Ok(Err(Rejection(format!("{file}: {error}")))),
            Err(error) => return Err(Error::Input(format!("{file}: {error}"))),
        }
    }
    for (problem, place, must_prove) in &demands {
        let name = &problem.goal.name;
        let objections = shown.get(name).into_iter().flatten().map(|(claim, proved)| {
            let difference = claim.difference(&Claim::new(problem, must_prove.unwrap_or(*proved)))?;
            Some(format!("its certificate {difference}"))
        });
        if let Some(objection) = objections.min().unwrap_or_else(|| Some("it has no certificate".into())) {
            return Ok(Err(Rejection(format!("{place}: {name}: {objection}"))));
        }
    }
    if accepted.is_empty() { Err(Error::Input("there is no certificate to check".into())) } else { Ok(Ok(accepted)) }
}
