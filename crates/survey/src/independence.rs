//! Whether each axiom follows from the others. A model that shows one to be independent serves its mirror images too.

use crate::laws::Laws;
use crate::mirror::Mirror;
use crate::specimen::Specimen;
use ortho_logic::{Clause, Problem};
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Limits, Refutation, Verdict, solve};
use ortho_support::parallel;
use std::sync::Arc;

/// The problem of getting one axiom from the others. Its name is fit for a file, and no other axiom's.
fn question(laws: &Laws, place: usize) -> Problem {
    let safe = |law: usize| laws.name(law).replace(|letter: char| !letter.is_alphanumeric(), "_");
    let (others, mut name) = (Vec::from_iter((0..laws.len()).filter(|&law| law != place)), safe(place));
    while name.is_empty() || others.iter().any(|&other| safe(other) == name) {
        name += &format!("_{}", place + 1);
    }
    laws.under(&others, &Clause { name, ..laws.all[place].clone() })
}

/// The answer for an axiom that the mirror image of another's countermodel gives.
fn mirrored(laws: &Laws, mirror: &Mirror, known: &Answer, place: usize) -> Option<Answer> {
    let Verdict::Refuted(found) = &known.verdict else { return None };
    let (problem, specimen) = (question(laws, place), Specimen::of(laws, &found.countermodel, &known.problem, &[])?);
    let mut refutation = specimen.mirrored(laws, mirror)?.refute(laws, &problem, place)?;
    if let (Countermodel::Tables { smallest, .. }, Countermodel::Tables { smallest: was_smallest, .. }) =
        (&mut refutation.countermodel, &found.countermodel)
    {
        *smallest = *was_smallest;
    }
    let verdict = Verdict::Refuted(Refutation { is_final: found.is_final, ..refutation }.into());
    Some(Answer { problem: problem.into(), verdict, elapsed: Default::default(), ..known.clone() })
}

/// Hands `sink` an answer for each of the axioms at the positions `tested`, in that order. The limits are for each.
pub fn independence<E>(
    class: &Problem,
    tested: &[usize],
    limits: &Limits,
    jobs: usize,
    mut sink: impl FnMut(Answer) -> Result<(), E>,
) -> Result<(), E> {
    let laws = Laws::new(Problem { axioms: Vec::new(), ..class.clone() }, class.axioms.clone());
    let mirrors = Mirror::all(&laws, &laws.all);
    // An axiom is searched by the task of the first one that a mirror maps to it.
    let (mut orbits, mut is_taken) = (Vec::new(), vec![false; laws.len()]);
    for &place in tested {
        if !std::mem::replace(&mut is_taken[place], true) {
            let images = mirrors.iter().filter_map(|mirror| Some((mirror, mirror.laws[place]?)));
            let images =
                images.filter(|image| tested.contains(&image.1) && !std::mem::replace(&mut is_taken[image.1], true));
            orbits.push((place, Vec::from_iter(images)));
        }
    }
    let limits = &Limits { threads: (jobs / orbits.len().max(1)).max(1), ..limits.clone() };
    let search = |place: usize| solve(Arc::new(question(&laws, place)), false, &Vec::new, limits);
    let answer = |(place, images): (usize, Vec<(&Mirror, usize)>)| {
        let first = search(place);
        let image = |(mirror, image)| (image, mirrored(&laws, mirror, &first, image).unwrap_or_else(|| search(image)));
        let images = Vec::from_iter(images.into_iter().map(image));
        images.into_iter().chain([(place, first)])
    };
    let (mut ready, mut due) = (hashbrown::HashMap::new(), tested.iter().peekable());
    parallel::ordered(orbits.into_iter(), jobs, answer, |answers| {
        ready.extend(answers);
        while let Some(answer) = due.peek().and_then(|&place| ready.remove(place)) {
            due.next();
            sink(answer).inspect_err(|_| limits.cancel.cancel())?;
        }
        Ok(())
    })
}
