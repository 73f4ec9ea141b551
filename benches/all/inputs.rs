//! What the benchmarks read. The scripts see a folder that was given as `--tptp` as `$TPTP`, and so on.

use crate::measure::Bench;
use std::path::PathBuf;

/// Each flag, and what it names.
pub const FLAGS: [(&str, &str); 5] = [
    ("tptp", "a folder with TPTP's `Axioms`, and under `Problems` those to try"),
    ("circuits", "a folder of binary AIGER files"),
    ("goals", "a folder of `.ortho` files"),
    ("magmas", "a folder with `laws.ortho`, the published `order.tsv`, and `hard.tsv` with pairs of laws"),
    ("baseline", "another build of `ortho`"),
];

/// The inputs that were given, by the names of their variables.
pub type Paths = Vec<(String, PathBuf)>;

/// The inputs, and the other arguments.
pub fn arguments() -> Result<(Paths, Vec<String>), String> {
    let (mut arguments, mut paths, mut names) = (std::env::args().skip(1), Vec::new(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.strip_prefix("--") {
            None => names.push(argument),
            // Cargo adds it.
            Some("bench") => {}
            Some(flag) if FLAGS.iter().any(|entry| entry.0 == flag) => {
                let given = arguments.next().unwrap_or_default();
                // Cargo starts a benchmark in the checkout, so `benches/run` says where the user was.
                let path = PathBuf::from(std::env::var_os("STARTED_IN").unwrap_or_default()).join(&given);
                paths.push((flag.to_uppercase(), path.canonicalize().map_err(|error| format!("{given}: {error}"))?));
            }
            Some(flag) => return Err(format!("there is no --{flag}; the flags are {:?}", FLAGS.map(|entry| entry.0))),
        }
    }
    Ok((paths, names))
}

impl Bench {
    /// Whether the flag was given. If not, says what is left out.
    pub fn is_given(&self, flag: &str, part: &str) -> bool {
        let is_given = self.paths.iter().any(|entry| entry.0.eq_ignore_ascii_case(flag));
        if let Some((_, meaning)) = FLAGS.iter().find(|entry| entry.0 == flag && !is_given) {
            println!("not run: {part}, for want of --{flag}, {meaning}");
        }
        is_given
    }

    /// Writes `huntington-true.ortho` or `huntington-false.ortho`: 20 of TPTP's problems on whether one lattice
    /// identity implies another, each in two clauses. False if they are not there.
    pub fn huntington(&self, holds: bool) -> bool {
        let (file, role, first) =
            if holds { ("huntington-true", "goal", 139) } else { ("huntington-false", "refute", 99) };
        if !self.is_given("tptp", file) {
            return false;
        }
        let mut text = String::from("def meet(x, y) := x & y\ndef join(x, y) := x | y\n");
        for name in (first..).step_by(2).take(20).map(|number| format!("LAT{number:03}")) {
            let clauses = self.run(&format!(r#"grep -v '^%' "$TPTP/Problems/LAT/{name}-1.p" | tr -d ' \n'"#)).out;
            let Some((axiom, denial)) = clauses.split_once("axiom,").and_then(|halves| halves.1.split_once(").cnf("))
            else {
                println!("not run: {file}, since {name}-1.p is not in the folder");
                return false;
            };
            let claim = denial.splitn(3, ',').last().unwrap().replace("!=", "=");
            text += &format!("theory lattice\naxiom {axiom}\n{role} {name}: {}\n", claim.strip_suffix(").").unwrap());
        }
        self.write(&format!("{file}.ortho"), &text);
        true
    }
}
