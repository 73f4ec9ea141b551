//! Listing the models of axioms, their independence, and the stand-ins for Prover9 and Mace4.

use crate::support::{Folder, ok, run};
use std::collections::BTreeSet;

const SEMIGROUP: &str = "theory none\nop x * y\naxiom associative: (x * y) * z = x * (y * z)\n";
const SEMILATTICE: &str = "theory none\nop j(x, y)\naxiom a: j(x, x) = x\naxiom b: j(x, y) = j(y, x)\naxiom c: j(x, j(y, z)) = j(j(x, y), z)\n";
const RESIDUATED: &str = "theory lattice\nop x * y\nop e\nop l(x, y)\nop r(x, y)\naxiom a: (x * y) * z = x * (y * z)\n\
    axiom b: e * x = x and x * e = x\naxiom c: x * y <= z iff y <= l(x, z)\naxiom d: x * y <= z iff x <= r(z, y)\n";
const GROUP: &str = "formulas(sos). (x*y)*z = x*(y*z). e*x = x. x'*x = e. end_of_list.\n";

fn spectrum(name: &str, text: &str, flags: &str) -> String {
    Folder::with(name, text).ok(&format!("ortho generate {name} {flags} | cut -d' ' -f2 | xargs"))
}

#[test]
fn spectra_are_the_known_ones() {
    let poset = "theory none\npred x <= y\naxiom a: x <= x\naxiom b: x <= y, y <= x ==> x = y\naxiom c: x <= y, y <= z ==> x <= z";
    let groups = format!("{SEMIGROUP}axiom a: exists z. x * z = y\naxiom b: exists z. z * x = y\n");
    let de_morgan = "theory distributive\nop n(x)\naxiom a: n(n(x)) = x\naxiom b: n(x | y) = n(x) & n(y)";
    let sheffer = "theory none\nop f(x, y)\naxiom a: f(f(x, x), f(x, x)) = x\naxiom b: f(x, f(y, f(y, y))) = f(x, x)\n\
        axiom c: f(f(x, f(y, z)), f(x, f(y, z))) = f(f(f(y, y), x), f(f(z, z), x))";
    for (text, counts) in [
        (SEMIGROUP, "1 5 24 188 1915"),
        (SEMILATTICE, "1 1 2 5 15 53 222 1078"),
        (RESIDUATED, "1 1 3 20 149 1488"),
        (poset, "1 2 5 16 63 318"),
        (&groups, "1 1 1 2 1 2"),
        (de_morgan, "1 1 1 3 1 4 2 9 5 14"),
        (sheffer, "1 1 0 1 0 0 0 1"),
        ("theory none\nop f(x)", "1 3 7 19 47 130"),
        ("theory unbounded", "1 1 1 2 5 15 53"),
    ] {
        assert_eq!(spectrum("a.ortho", text, &format!("--size 1..{}", counts.split(' ').count())), counts, "{text}");
    }
    assert_eq!(spectrum("a.in", GROUP, "--size 1..8"), "1 1 1 2 1 2 1 5");
    assert_eq!(spectrum("a.in", GROUP, "--size 1..8 --simple"), "0 1 1 0 1 0 1 0");
    assert_eq!(spectrum("a.in", &format!("{GROUP}formulas(goals). x*y = y*x."), "--size 5..8"), "0 1 0 2");
    assert_eq!(spectrum("a.p", "fof(a, axiom, ! [X] : f(f(X)) = X).", "--size 1..5"), "1 2 2 3 3");
    assert_eq!(ok("ortho generate lattices --size 5..6 --json | tail -n 1"), r#"{"size":6,"count":15}"#);
    assert_eq!(ok("ortho generate lattices --size 5 --subdirectly-irreducible --count"), "2");
}

#[test]
fn a_large_group_leaves_no_copies() {
    // The lattice of seven atoms has 5040 automorphisms, and its subsets are told apart by their bounds and their size.
    let flat = "theory lattice\npred p(x)\naxiom flat: x <= y ==> x = 0 or y = 1 or x = y";
    assert_eq!(spectrum("a.ortho", flat, "--size 8..9"), "28 32");
}

#[test]
fn threads_and_shards_give_the_same_models() {
    for (text, size, count) in [(SEMIGROUP, 4, 188), (RESIDUATED, 5, 149), (SEMILATTICE, 8, 1078)] {
        let script = format!(
            "list() {{ ortho generate a.ortho --size {size} \"$@\"; }}
            list -j 1 > one; list -j 3 | cmp - one
            for i in 0 1 2; do list --shard $i/3 --into run; done
            ortho merge run | sort | cmp - <(sort one)
            wc -l < one; ortho isofilter --count < one; list --format mace4 | ortho isofilter --count"
        );
        assert_eq!(Folder::with("a.ortho", text).ok(&script), format!("{count}\n{count}\n{count}"));
    }
}

#[test]
fn unusable_requests_are_refused() {
    let folder = Folder::with("a.ortho", SEMIGROUP);
    for (flags, message) in [
        ("", "--size"),
        ("--size 0", "from 1"),
        ("--size 3..2", "rising range"),
        ("--size 1..3 --stats", "one size"),
        ("--size 2 --format digraph6", "cannot hold"),
        ("--size 2 --chains", "chains"),
    ] {
        folder.run(&format!("ortho generate a.ortho {flags}")).exits(2).says(message);
    }
    folder.run("ortho generate a.ortho --size 3 --stats").exits(0).says("rigid");
}

/// Random axioms over a constant, a unary operation, a predicate, and a binary operation or a lattice.
mod brute {
    pub enum Term {
        Variable(usize),
        /// The constant, the unary operation, the binary one or the join, and the meet.
        Apply(usize, Vec<Term>),
    }

    /// Whether it is asserted, and the sides of an equation or the argument of the predicate.
    pub type Literal = (bool, Vec<Term>);

    /// The tables of the four operations, and the predicate's.
    pub type Tables = [Vec<usize>; 5];
    pub const ARITIES: [u32; 5] = [0, 1, 2, 2, 1];

    impl Term {
        pub fn random(random: &mut fastrand::Rng, symbols: &[usize], depth: usize) -> Self {
            if depth == 0 || random.u8(..4) == 0 {
                return Self::Variable(random.usize(..3));
            }
            let symbol = symbols[random.usize(..symbols.len())];
            Self::Apply(symbol, (0..ARITIES[symbol]).map(|_| Self::random(random, symbols, depth - 1)).collect())
        }

        pub fn text(&self) -> String {
            match self {
                Self::Variable(place) => ["x", "y", "z"][*place].into(),
                Self::Apply(0, _) => "e".into(),
                Self::Apply(1, arguments) => format!("f({})", arguments[0].text()),
                Self::Apply(symbol, arguments) => {
                    format!("({} {} {})", arguments[0].text(), ["|", "&"][symbol - 2], arguments[1].text())
                }
            }
        }

        pub fn value(&self, tables: &Tables, size: usize, values: [usize; 3]) -> usize {
            match self {
                Self::Variable(place) => values[*place],
                Self::Apply(symbol, arguments) => {
                    tables[*symbol]
                        [arguments.iter().fold(0, |cell, term| cell * size + term.value(tables, size, values))]
                }
            }
        }
    }

    /// All lists of this many numbers below `base`.
    pub fn lists(length: usize, base: usize) -> Vec<Vec<usize>> {
        let digits = |code: usize| (0..length as u32).map(|place| code / base.pow(place) % base).collect();
        (0..base.pow(length as u32)).map(digits).collect()
    }

    pub fn relabelled(tables: &Tables, places: &[usize]) -> Tables {
        let (size, mut moved) = (places.len(), tables.clone());
        for (symbol, table) in tables.iter().enumerate() {
            for (cell, &value) in table.iter().enumerate() {
                let cell = [0, places[cell % size], places[cell / size] * size + places[cell % size]]
                    [ARITIES[symbol] as usize];
                moved[symbol][cell] = if symbol == 4 { value } else { places[value] };
            }
        }
        moved
    }
}

#[test]
fn listings_agree_with_brute_force() {
    use brute::{ARITIES, Literal, Tables, Term, lists, relabelled};
    let (mut random, folder) = (fastrand::Rng::with_seed(16), Folder::new());
    let square = |value: fn(usize, usize) -> usize| Vec::from_iter((0..16).map(|cell| value(cell / 4, cell % 4)));
    let lattices = [[square(usize::max), square(usize::min)], [square(|x, y| x | y), square(|x, y| x & y)]];
    let settings: [(&str, usize, &[usize]); 4] = [
        ("theory none\nop x | y", 3, &[2]),
        ("theory none\nop e\nop f(x)\nop x | y\npred p(x)", 2, &[0, 1, 2, 4]),
        ("theory none\nop e\nop f(x)\npred p(x)", 4, &[0, 1, 4]),
        ("theory lattice\nop e\nop f(x)\npred p(x)", 4, &[0, 1, 2, 3, 4]),
    ];
    for (header, size, symbols) in settings.into_iter().cycle().take(160) {
        let mut structures: Vec<Tables> = vec![Default::default()];
        if symbols.contains(&3) {
            structures =
                lattices.iter().map(|[join, meet]| [vec![], vec![], join.clone(), meet.clone(), vec![]]).collect();
        }
        for &symbol in symbols.iter().filter(|&&symbol| !symbols.contains(&3) || ARITIES[symbol] < 2) {
            let all = lists(size.pow(ARITIES[symbol]), if symbol == 4 { 2 } else { size });
            let with = |tables: &Tables, table: &Vec<usize>| {
                std::array::from_fn(|place| if place == symbol { table } else { &tables[place] }.clone())
            };
            structures = structures.iter().flat_map(|tables| all.iter().map(|table| with(tables, table))).collect();
        }
        let (operations, mut text) = (symbols.strip_suffix(&[4]).unwrap_or(symbols), header.to_owned());
        for number in 0..random.usize(1..3) {
            let (length, has_witness) = (random.usize(1..4), random.u8(..4) == 0);
            let mut literal = |_| -> Literal {
                let sides = if symbols.contains(&4) && random.u8(..3) == 0 { 1 } else { 2 };
                (random.u8(..4) > 0, (0..sides).map(|_| Term::random(&mut random, operations, 2)).collect())
            };
            let clause: Vec<_> = (0..length).map(&mut literal).collect();
            let written = clause.iter().map(|(is_asserted, sides)| {
                let atom = if let [a, b] = &sides[..] {
                    format!("{} = {}", a.text(), b.text())
                } else {
                    format!("p({})", sides[0].text())
                };
                if *is_asserted { atom } else { format!("not ({atom})") }
            });
            let quantifier = if has_witness { "exists z. " } else { "" };
            text += &format!("\naxiom a{number}: {quantifier}({})", Vec::from_iter(written).join(" or "));
            structures.retain(|tables| {
                let holds = |values| {
                    clause.iter().any(|(is_asserted, sides)| {
                        let value = |side: &Term| side.value(tables, size, values);
                        *is_asserted
                            == sides.get(1).map_or_else(
                                || tables[4][value(&sides[0])] == 1,
                                |other| value(&sides[0]) == value(other),
                            )
                    })
                };
                (0..size * size).all(|pair| {
                    let mut truths = (0..size).map(|z| holds([pair / size, pair % size, z]));
                    if has_witness { truths.any(|truth| truth) } else { truths.all(|truth| truth) }
                })
            });
        }
        let mut permutations = lists(size, size);
        permutations.retain(|places| (0..size).all(|place| places.contains(&place)));
        let least = |tables: &Tables| permutations.iter().map(|places| relabelled(tables, places)).min();
        let classes: BTreeSet<_> = structures.iter().map(least).collect();
        folder.write("a.ortho", &text);
        let script = format!("ortho generate a.ortho --size {size} > all; wc -l < all; ortho isofilter --count < all");
        let counts = if classes.is_empty() {
            folder.ok(&format!("ortho generate a.ortho --size {size} --count; echo 0"))
        } else {
            folder.ok(&script)
        };
        assert_eq!(counts, format!("{0}\n{0}", classes.len()), "{text}");
    }
}

#[test]
fn each_axiom_follows_or_is_independent() {
    let folder = Folder::with("a.ortho", format!("{SEMIGROUP}op e\naxiom left: e * x = x\naxiom twice: e * e = e\n"));
    let objects = folder.run("ortho independence a.ortho --json --certs certs").exits(0).objects();
    let standings: Vec<_> = objects.iter().map(|object| object["axiom"].as_str().unwrap()).collect();
    assert_eq!(standings, ["independent", "independent", "follows"]);
    folder.ok("ortho check certs/{associative,left,twice}.json");
    folder.run("ortho independence a.ortho --proof").exits(0).says("twice: follows from the others");
    run("echo 'theory ol' | ortho independence -").exits(2).says("no axiom");
}

#[test]
fn prover9_gives_its_result_lines_and_statuses() {
    let folder = Folder::with("group.in", GROUP);
    for (more, status, lines) in [
        ("formulas(goals). x*e = x.", 0, ["THEOREM PROVED", "Exiting with 1 proof.", "exit (max_proofs)"]),
        ("formulas(goals). x*e = x. x'' = x.", 0, ["THEOREM PROVED", "Exiting with 2 proofs.", "= PROOF ="]),
        ("formulas(sos). a*e != a. b'' != b.", 0, ["THEOREM PROVED", "Exiting with 2 proofs.", "Proof 2"]),
        ("clear(auto_denials). formulas(goals). x*e = x. x'' = x.", 0, ["PROVED", "with 1 proof.", "Proof 1"]),
        ("formulas(sos). p | q. end_of_list. formulas(goals). p. q.", 0, ["PROVED", "with 1 proof.", "Proof 1"]),
        ("assign(order, kbo). formulas(goals). x*y = y*x.", 2, ["SEARCH FAILED", "exit (sos_empty)", "output: order."]),
        ("set(production).", 1, ["Fatal error", "production", "meaning"]),
        ("formulas(goals). x*.", 1, ["Fatal error", "more.in", ":1:"]),
    ] {
        folder.write("more.in", more);
        lines
            .into_iter()
            .fold(folder.run("ortho prover9 -t 60 -f group.in more.in").exits(status), |ran, line| ran.says(line));
    }
    folder.run("ln -s $(command -v ortho) prover9; ./prover9 < group.in").exits(2).says("Exiting with failure.");
    run("ortho prover9 -r folder").exits(1).says("no such folder");
}

#[test]
fn mace4_goes_through_the_sizes() {
    let folder = Folder::with("group.in", GROUP);
    for (flags, more, status, line) in [
        ("", "formulas(goals). x*y = y*x.", 0, "interpretation( 6, [number=1"),
        ("-N 5", "formulas(goals). x*y = y*x.", 2, "exit (exhausted)"),
        ("-n8 -m -1", "", 3, "Exiting with 5 models."),
        ("-m 3", "assign(start_size, 4). assign(iterate, evens).", 0, "interpretation( 6, [number=3"),
        ("-n 5", "assign(domain_size, 3).", 0, "interpretation( 5,"),
        ("-n 3 -p 1", "", 0, "    --+------"),
        ("", "list(distinct). [a,b,c].", 0, "interpretation( 3,"),
        ("", "formulas(a). e = 3.", 0, "function(e, [ 3 ])"),
        ("-t 0", "", 5, "exit (max_sec_no)"),
        ("-n 256", "", 7, "limit of 255"),
        ("-n 1", "", 1, "at least 2"),
    ] {
        folder.write("more.in", more);
        folder.run(&format!("ortho mace4 {flags} -f group.in more.in")).exits(status).says(line);
    }
    let script = "ln -s $(command -v ortho) mace4; (./mace4 -N 6 -m -1 < group.in || true) | ortho isofilter --count";
    assert_eq!(folder.ok(script), "7");
}

#[test]
fn mace4_knows_its_numbers() {
    let queens = "x != y -> q(x) != q(y). x < y -> abs(q(x) + -q(y)) != y + -x.";
    for (flag, size, formulas, line) in [
        ("arithmetic", 6, queens, "Exiting with 4 models."),
        ("arithmetic", 10, "a * 10 + b = 42. a > b.", "function(a, [ 4 ])"),
        ("arithmetic", 3, "f((x + 1) mod domain_size) = x.", "function(f(_), [ 2, 0, 1 ])"),
        ("arithmetic", 3, "f(x + 1) = x.", "can be no element"),
        ("integer_ring", 5, "a * 2 = 1.", "function(a, [ 3 ])"),
        ("order_domain", 3, "x < y -> f(y) < f(x).", "function(f(_), [ 2, 1, 0 ])"),
    ] {
        let input = format!("set({flag}). formulas(assumptions). {formulas} end_of_list.");
        Folder::with("a.in", input).run(&format!("ortho mace4 -n {size} -m -1 < a.in")).says(line);
    }
}

#[test]
#[ignore = "needs LADR"]
fn with_ladr_its_filters_read_the_models_of_the_stand_in() {
    let script = "(ortho mace4 -n 8 -m -1 < group.in || true) | interpformat standard | isofilter | grep -c ^interp";
    assert_eq!(Folder::with("group.in", GROUP).ok(script), "5");
}

#[test]
fn mace4_stops_once_the_goal_is_proved() {
    let lattice =
        "x^y = y^x. x v y = y v x. (x^y)^z = x^(y^z). (x v y) v z = x v (y v z). x^(x v y) = x. x v (x^y) = x.";
    let folder = Folder::with("a.in", format!("formulas(sos). {lattice} end_of_list. formulas(goals). x ^ x = x."));
    folder.run("ortho mace4 -t 60 < a.in").exits(2).says("no model of any size");
}
