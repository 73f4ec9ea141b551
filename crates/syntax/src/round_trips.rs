//! On random files: what is printed parses back, and formatting keeps the meaning.

use super::tests::{FILES, parse_among};
use super::{format, print};
use fastrand::Rng;
use ortho_logic::{Formula, Problem};

const SYMBOLS: &str =
    "op x + y\nop x ++ y\nop x†\nop x††\nop -x\nop x⁻¹\nop v(x, y)\nop k\npred x << y\npred p(x)\npred q\n";
const THEORIES: [&str; 6] = [
    "theory ol",
    "theory mv",
    "theory chain\nop x'",
    "THEORY Own EXTENDS Unbounded\nop x -> y\nop 0\nop 1",
    "theory none\nop x v y\nop x ^ y\nop ~x\nop 0\nop 1\npred x <= y\naxiom x <= x",
    "theory both extends ol, distributive\naxiom x + y = y + x",
];

fn pick<'a>(random: &mut Rng, words: &[&'a str]) -> &'a str {
    words[random.usize(..words.len())]
}

fn term(random: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return pick(random, &["a", "b", "k", "0", "1", "iff", "implies", "hint", "C"]).into();
    }
    let ([a, b], gap) = ([depth - 1, depth / 2].map(|depth| term(random, depth)), pick(random, &["", " "]));
    match random.usize(..5) {
        0 => format!("({a} {})", pick(random, &["'", "†", "† †", "††", "⁻¹", "†'"])),
        1 => format!("({}{gap}{a})", pick(random, &["-", "~", "- -"])),
        2 => format!("v{gap}({a},{b})"),
        _ => format!("({a}{gap}{}{gap}{b})", pick(random, &["+", "++", "&", "|", " v ", "-> ", "<->", "†+", "+-"])),
    }
}

fn formula(random: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        let [a, b] = [2, 1].map(|depth| term(random, depth));
        return match random.usize(..8) {
            0 => format!("p({a})"),
            1 => "q".into(),
            _ => format!("{a}{}{b}", pick(random, &["=", " <= ", "<", " > ", " != ", "<<", "\n\t≥", " < a < "])),
        };
    }
    let [a, b] = [depth - 1, depth / 2].map(|depth| formula(random, depth));
    match random.usize(..4) {
        0 => format!("{} {a}", pick(random, &["not", "forall a.", "exists b ."])),
        1 => format!("({a})"),
        _ => format!("{a} {} {b}", pick(random, &["and", "or", "implies", "IFF"])),
    }
}

/// The clauses, apart from the grouping of conjunctions.
fn meaning(problem: &Problem) -> Vec<String> {
    fn flat(formula: &Formula) -> Formula {
        match formula {
            Formula::And(_) => Formula::And(formula.conjuncts().into_iter().map(flat).collect()),
            Formula::Or(parts) => Formula::Or(parts.iter().map(flat).collect()),
            Formula::Not(body) => flat(body).negated(),
            Formula::Iff(parts) => flat(&parts[0]).iff(flat(&parts[1])),
            Formula::Forall(variable, body) => Formula::Forall(*variable, flat(body).into()),
            Formula::Exists(variable, body) => Formula::Exists(*variable, flat(body).into()),
            atom => atom.clone(),
        }
    }
    let clauses = problem.clauses().cloned().map(|mut clause| {
        clause.hypotheses.iter_mut().chain([&mut clause.claim]).for_each(|formula| *formula = flat(formula));
        format!("{} {} {}", problem.theory, clause.name, print::fingerprint(&problem.arena, &clause))
    });
    clauses.collect()
}

#[test]
fn printing_and_formatting_keep_the_meaning() {
    let files = [FILES, &[("symbols", SYMBOLS)]].concat();
    let problem = |text: &str| {
        let document = parse_among(text, &files);
        assert_eq!(document.diagnostics, [], "{text}");
        document.problem(&document.statements[0])
    };
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let (symbols, theory) = (pick(random, &[SYMBOLS, "include \"symbols\"\n"]), pick(random, &THEORIES));
        let text = format!("{symbols}{theory}\ngoal {} ==> {}", formula(random, 1), formula(random, 3));
        let (original, tidy) = (problem(&text), format(&text));
        assert_eq!(problem(&tidy), original, "{text}\n{tidy}");
        assert_eq!(format(&tidy), tidy, "{text}");
        let printed = print::problem(&original);
        assert_eq!(meaning(&problem(&printed)), meaning(&original), "{text}\n{printed}");
    }
}
