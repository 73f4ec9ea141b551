//! What every layer needs, and what knows nothing about lattices: counted work, the scheduler, bit sets and text.
//!
//! A [`Search`](search::Search) runs in steps and charges its work to a [`Meter`](meter::Meter), which stops it at its
//! limits. A [`Scheduler`](scheduler::Scheduler) lets several searches share work and memory, and a
//! [`Profile`](profile::Profile) records who got them.
//!
//! # Invariants
//!
//! - Searches take turns by counted work, so runs repeat. The clock and cancellation only cut a run short.
//! - Only [`clock`] reads the system's time, and only [`parallel`] starts threads. The caller chooses both the clock
//!   and the number of threads.
//! - Why a search stopped is a [`Stop`](meter::Stop), and what it tried is an [`Attempt`](search::Attempt).

pub mod bits;
pub mod cliques;
pub mod clock;
pub mod meter;
pub mod parallel;
pub mod profile;
pub mod scheduler;
pub mod search;
pub mod text;

/// A fixed 64-bit scrambler (the SplitMix64 finaliser), for invariants that must repeat across runs.
#[inline]
pub fn mix(mut value: u64) -> u64 {
    value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A hash of `bytes` that is the same in every run and release.
pub fn stable_hash(bytes: &[u8]) -> u64 {
    mix(bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
}

/// The candidate that `word` most likely misspells.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let allowed = 1 + word.len() / 5;
    let letters = |text: &str| text.bytes().map(u64::from).map(mix).fold(0, u64::wrapping_add);
    let close =
        candidates.into_iter().filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed && word.len() < 64);
    // Among equally near candidates, one with the same letters is the likelier slip.
    let scored =
        close.map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), letters(name) != letters(&word), name));
    scored.filter(|score| score.0 <= allowed).min_by_key(|score| (score.0, score.1)).map(|score| score.2)
}

/// "1 block", "2 blocks".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The items as text, with `separator` between them.
pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
