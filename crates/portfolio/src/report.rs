//! What an unknown verdict says: what was tried, and which flag raises the limit that ended it.

use super::Limits;
use ortho_support::joined;
use ortho_support::meter::Stop;

/// A report may have several parts, with `; ` between them.
pub fn tried(reports: Vec<String>, stops: &[Stop], limits: &Limits) -> String {
    // Of reports that differ only in their figures, the one that got furthest speaks for all.
    let mut tried: Vec<&str> = Vec::new();
    let words = |report: &str| report.replace(|letter: char| letter.is_ascii_digit() || letter == 's', "");
    for report in reports.iter().flat_map(|report| report.split("; ")).filter(|report| !report.is_empty()) {
        match tried.iter_mut().find(|known| words(known) == words(report)) {
            Some(known) if (known.len(), *known) < (report.len(), report) => *known = report,
            Some(_) => {}
            None => tried.push(report),
        }
    }
    let tried = if tried.is_empty() { "the first procedures".into() } else { joined(tried, "; ") };
    let reached =
        [Stop::Memory, Stop::Time, Stop::Work, Stop::Cancelled].into_iter().filter(|stop| stops.contains(stop));
    match joined(reached.map(|stop| limits.explain(stop)), ", and ") {
        limits if limits.is_empty() => format!("tried {tried}; no flag extends these searches"),
        limits => format!("tried {tried}; {limits}"),
    }
}
