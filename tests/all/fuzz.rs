//! Seeded mutations of every format. `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer or another run.

use crate::input::{SAMPLES, workplace};
use crate::support::{ROOT, VARIED};
use fastrand::Rng;

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn mutated(sample: &[u8], random: &mut Rng) -> Vec<u8> {
    const PIECES: [&str; 16] =
        ["(", ")", "0", "1", "2", "4294967295", "99999999999999999999", "-", "\n", "\0", "'", ",", ".", "≥", "[", " "];
    let mut bytes = sample.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let (end, from) = (bytes.len().min(start + random.usize(..4)), random.usize(..sample.len()));
        let new = match random.usize(..5) {
            0 => vec![random.u8(..)],
            1 => sample[from..sample.len().min(from + random.usize(..12))].to_vec(),
            2 => Vec::new(),
            _ => PIECES[random.usize(..PIECES.len())].into(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

#[test]
fn no_file_crashes_a_command() {
    let (folder, mut random) = (workplace(), Rng::with_seed(setting("FUZZ_SEED", 1)));
    let others = [
        ("f.aig", "aig 5 2 1 1 2\n8\n10\n\x02\x02\x01\x04i0 x\n", "normalize f.aig -o out.aig"),
        ("f", "@x((x^-a)<(aIb))}]y~(y=1)", "scan --latticeg \"$(tr -d '\\0' < f)\" --generate 'ol --size 6'"),
        (
            "f",
            "Content-Length: 58\r\n\r\n{\"id\":1,\"method\":\"initialize\",\"params\":{\"capabilities\":1}}",
            "lsp < f",
        ),
        ("f", &folder.ok("ortho generate lattices --size 5 --count --into run; cat run/*"), "merge f"),
    ];
    for (name, sample, command) in SAMPLES.into_iter().chain(others) {
        for _ in 0..setting("FUZZ_ROUNDS", 60) {
            let bytes = mutated(sample.as_bytes(), &mut random);
            folder.write(name, &bytes);
            let ran = folder.run(&format!("ortho {command}"));
            assert!(
                (0..=2).contains(&ran.status) && !ran.err.contains("panicked"),
                "{command} on {:?}: {ran:?}",
                String::from_utf8_lossy(&bytes)
            );
            assert!(ran.status != 2 || ran.err.contains("error"), "{ran:?}");
        }
    }
}

#[test]
fn no_text_crashes_the_parser_or_the_prover() {
    let (mut random, mut options, mut read) = (Rng::with_seed(setting("FUZZ_SEED", 1)), ortho::Options::default(), 0);
    (options.jobs, options.timeout) = (1, std::time::Duration::from_millis(5));
    let sections: Vec<_> = VARIED.split("\n\n").skip(1).map(|section| format!("op f(x, y)\nop k\n{section}")).collect();
    for _ in 0..50 * setting("FUZZ_ROUNDS", 60) {
        let bytes = mutated(sections[random.usize(..sections.len())].as_bytes(), &mut random);
        read += usize::from(ortho::prove(&String::from_utf8_lossy(&bytes), &options).is_ok());
    }
    assert!(read > 30, "{read}");
}

#[test]
fn no_bytes_crash_the_checker() {
    let (mut random, mut outcomes) = (Rng::with_seed(setting("FUZZ_SEED", 1)), [0; 3]);
    for file in ortho_check::list(format!("{ROOT}/certificates/fixtures/1/varied").as_ref()).unwrap() {
        let sample = std::fs::read(file).unwrap();
        for _ in 0..20 * setting("FUZZ_ROUNDS", 60) {
            let outcome = ortho_check::parse(&mutated(&sample, &mut random))
                .and_then(|certificate| Ok(ortho_check::check(&certificate)?.to_string()));
            outcomes[usize::from(outcome.map_or_else(|error| error.exit_status(), |_| 0))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}
