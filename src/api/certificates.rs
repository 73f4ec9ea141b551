//! Checking certificates, alone and against statements.

use super::claim::Claim;
use super::error::Error;
use super::input::Input;
use super::options::Options;
use super::survey::Audit;
use crate::inputs::failure;
use ortho_check::format::Certificate;
use ortho_evidence::Loaded;
use ortho_logic::Problem;
use ortho_syntax::Role;

/// An accepted certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The name of its statement.
    pub name: String,
    /// Whether it is a proof and not a countermodel.
    pub proved: bool,
    /// Its verdict and its statement.
    pub message: String,
}

type Named = (String, Result<Certificate, ortho_check::Error>);

/// One at a time, since each may be large.
fn certificates(input: &Input) -> Box<dyn Iterator<Item = Named>> {
    let single = |name: String, read| Box::new([(name, read)].into_iter());
    match input {
        Input::Text(json) => single("<input>".into(), ortho_check::parse(json)),
        Input::Built(json, _) => single("<input>".into(), ortho_check::parse(json.as_bytes())),
        Input::File(path) => match ortho_check::list(path) {
            Ok(files) => Box::new(files.into_iter().map(|file| (failure::name(&file), ortho_check::read(&file)))),
            Err(error) => single(failure::name(path), Err(error)),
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

/// Checks certificates, or folders of them. With `against`, each statement of that input must have a certificate for
/// exactly what it says; for the folder of a survey, its table must follow from the certificates. A certificate that is wrong or missing is an [`Error::Rejected`].
///
/// ```
/// let (law, options) = ("goal absorption: a & (a | b) = a", ortho::Options::default());
/// let certificate = [ortho::prove(law, &options)?[0].certificate().unwrap().as_str().into()];
/// assert!(ortho::check(&certificate, Some(&law.into()), &options)?[0].proved);
/// let other = "goal absorption: a & b = a".into();
/// assert!(matches!(ortho::check(&certificate, Some(&other), &options), Err(ortho::Error::Rejected(_))));
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn check(inputs: &[Input], against: Option<&Input>, options: &Options) -> Result<Vec<Checked>, Error> {
    let folders = || inputs.iter().filter_map(|input| if let Input::File(path) = input { Some(path) } else { None });
    let laws = |input: &Input| {
        input.read().and_then(|text| Ok((text.parse(options.theory, Role::Goal, &[])?, text.source.name)))
    };
    let mut audit = against.map(|input| Audit::new(folders(), || laws(input))).transpose()?.flatten();
    let demands =
        against.filter(|_| audit.is_none()).map(|input| demands(input, options)).transpose()?.unwrap_or_default();
    let (mut accepted, mut shown) = (Vec::new(), hashbrown::HashMap::<_, Vec<_>>::new());
    for (file, read) in inputs.iter().flat_map(certificates) {
        let examined = read.and_then(|certificate| {
            let checked = ortho_check::check_until(&certificate, &|| options.cancel.is_cancelled())?;
            let (name, proved) = (certificate.statement.name.clone(), checked.proved());
            if let Some(audit) = &mut audit {
                audit.laws().accepted(certificate.clone(), proved).inspect(|witness| audit.add(witness));
            } else if against.is_some() {
                let claim = Claim::new(&Loaded::problem(&certificate).0.opened(), proved);
                shown.entry(name.clone()).or_default().push((claim, proved));
            }
            Ok(Checked { name, proved, message: checked.to_string() })
        });
        match examined {
            Ok(checked) => accepted.push(checked),
            Err(error) if error.exit_status() == 1 => return Err(Error::Rejected(format!("{file}: {error}"))),
            Err(error) => return Err(Error::Input(format!("{file}: {error}"))),
        }
    }
    if let Some(audit) = audit {
        return audit
            .finish()
            .map(|_| accepted)
            .map_err(|(line, cause)| Error::Rejected(format!("{}:{line}: {cause}", audit.file)));
    }
    for (problem, place, must_prove) in &demands {
        let name = &problem.goal.name;
        let objections = shown.get(name).into_iter().flatten().map(|(claim, proved)| {
            let difference = claim.difference(&Claim::new(problem, must_prove.unwrap_or(*proved)))?;
            Some(format!("its certificate {difference}"))
        });
        if let Some(objection) = objections.min().unwrap_or_else(|| Some("it has no certificate".into())) {
            return Err(Error::Rejected(format!("{place}: {name}: {objection}")));
        }
    }
    if accepted.is_empty() { Err(Error::Input("there is no certificate to check".into())) } else { Ok(accepted) }
}
