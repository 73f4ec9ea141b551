use super::{Document, Includes, Reading, Role, Span, edited, format, print};
use ortho_logic::Theory;
use std::path::Path;

/// What the texts of these tests may include.
pub const FILES: &[(&str, &str)] = &[
    ("magma", "theory magma extends none\nop x * y\nop e\naxiom unit: x * e = x\ngoal skipped: e = e"),
    ("also", "include \"magma\""),
    ("law", "axiom law: x = x"),
    ("broken", "def f(x) := x\naxiom f = x"),
    ("loop", "include \"loop\""),
    ("oml", "theory oml"),
];

pub fn parse_among(text: &str, files: &[(&str, &str)]) -> Document {
    let load = |path: &Path| {
        let file = files.iter().find(|file| path == Path::new(file.0)).ok_or("no such file")?;
        Ok((path.to_owned(), file.1.to_owned()))
    };
    Document::parse_with(text, Reading::default(), &Includes::load(Path::new("main"), text, &load))
}

fn parse(text: &str) -> Document {
    parse_among(text, FILES)
}

fn last_clause(text: &str) -> String {
    let document = parse(text);
    assert_eq!(document.diagnostics, [], "{text}");
    let problem = document.problem(document.statements.last().unwrap());
    print::clause(&problem.arena, &problem.goal)
}

#[test]
fn operators_mean_what_the_manual_says() {
    for (text, meaning) in [
        ("goal a | b & c' = ~a", "a | (b & c') = a'"),
        ("goal a ∪ b ⊓ ¬c ≥ !a′ ^ a’", "a'' & a' <= a | (b & c')"),
        ("goal v v C C v /\\ C \\/ 0", "v | C = ((v | C) & ((v & C) | 0)) | (v | C) & ((v & C) | 0)'"),
        ("goal a -> b -> c = a -> 1", "a' | (b' | c) = a' | 1"),
        ("goal a <-> b = a ->0 b", "(a & b) | (a' & b') = a' | b"),
        ("goal a ->1 b = a →₂ b", "a' | (a & b) = b | (a' & b')"),
        ("goal a ->3 b = 0", "(a' & b) | (a' & b') | (a & (a' | b)) = 0"),
        ("goal a ->4 b = 0", "(a & b) | (a' & b) | ((a' | b) & b') = 0"),
        ("goal a ->5 b = 0", "(a & b) | (a' & b) | (a' & b') = 0"),
        ("goal 2x: a_|_b, a != b ==> a <= b <= c", "a <= b', a != b ==> a <= b and b <= c"),
        ("goal not a = b or a = c and exists x. x = a", "(a != b) or (a = c and (exists x. x = a))"),
        (
            "def n(a) := a' -> a\nTheory MTL\ngoal n(b) * c & d = b <-> c",
            "(((b -> 0) -> b) * c) & d = (b -> c) & (c -> b)",
        ),
        ("def s := a | b\ndef f(a) := s & a\ngoal f(c) =\n# why\n\n  s", "(a | b) & c = a | b"),
        ("def f(a, b) := a & b'\ndef g(b, a) := f(a, b)\ngoal g(a, b) = 0", "b & a' = 0"),
        ("op f(x, y)\nop k\ngoal f(k, a)' = k()", "f(k, a)' = k"),
    ] {
        let meaning = last_clause(&format!(
            "op f(x, y)\nop k\ntheory {}\ngoal {meaning}",
            if text.contains("MTL") { "mtl" } else { "ol" }
        ));
        assert_eq!(last_clause(text), meaning, "{text}");
    }
}

#[test]
fn one_bad_statement_costs_one_diagnostic() {
    for (text, marked, message, survivors) in [
        ("theroy oml\ngoal a * b = a", "theroy", "did you mean `theory`?", 0),
        ("theory olm\ngoal a = a\ntheory ol\ngoal a = a", "olm", "did you mean `oml`?", 1),
        ("def f(a) := a\ngoal f(a, b) = a\ngoal f(a) = a", "f", "takes 1 argument (see line 1), but has 2", 1),
        ("def sasaki(a) := a\ngoal sasaky(a) = a", "sasaky", "did you mean `sasaki`?", 0),
        ("def f(a) := a &\ngoal f(a) = a\ngoal a = a", "&", "expected a term after `&`", 1),
        ("def f(a) := f(a)", "f", "cannot be recursive", 0),
        ("axiom a = \ngoal a = a\ntheory ol\ngoal a = a", "=", "expected a term", 1),
        ("theory modular\ngoal a' = a", "'", "`mol` has it", 0),
        ("def f(a) := a * a\ngoal f(a) = a", "f", "`residuated` has it", 0),
        ("goal x: a = a\nrefute x: a = b", "x", "already used on line 1", 1),
        ("goal (a = a\ngoal a = a", "(", "never closed", 1),
        ("goal a = a)", ")", "closes nothing", 0),
        ("goal a & b", "a & b", "expected a relation", 0),
        ("goal a = b, b = c", "c", "expected `==>`", 0),
        ("goal a->1 = 1", "->1", "write `-> 1`", 0),
        ("goal my-name: a = a", "-", "a name is letters", 0),
        ("goal abs: a = a\ngoal using abz: a = a", "abz", "did you mean `abs`?", 1),
        ("theory oml\ngoal x: a = a\ntheory ol\ngoal using x: a = a", "x", "does not include", 1),
        ("goal a = a\n  goal b = b", "goal", "indented line continues", 0),
        ("op x + x\ngoal a + b = a\ngoal a = a", "x", "listed twice", 1),
        ("op x dot y\ngoal x = x", "dot", "one name", 1),
        ("op x*", "*", "write `op x * y`", 0),
        ("pred x < y", "<", "`pred x <= y`", 0),
        ("goal a + b = a", "+", "declared before its use", 0),
        ("op x + y\nop x @ y\ngoal a + b @ c = a", "@", "add parentheses", 0),
        ("theory unbounded\ngoal 0 <= a", "0", "the theory `unbounded` lacks", 0),
        ("theory unbounded\ntheory none\ngoal a & b = a", "&", "`op x & y` declares one", 0),
        ("theory mine extends\ntheory mine\ngoal a = a", "extends", "a theory to extend", 0),
        ("theory mine extend ol", "extend", "expected `extends`", 0),
        ("theory group extends none\ntheory gruop", "gruop", "did you mean `group`?", 0),
        ("theory both extends ol, mv", "both extends ol, mv", "different meanings", 0),
        ("include \"lost\"\ntheory mine\ntheory ol\ngoal f(a) + e = a\ngoal e = a", "\"lost\"", "no such file", 0),
        ("include \"loop\"", "include \"loop\"", "in loop:1: this include is circular", 0),
        ("include \"broken\"\ngoal a = a", "include \"broken\"", "in broken:2: `f` takes 1 argument", 0),
        ("include \"magma\"\nop e", "e", "already defined on line 3 of `magma`", 0),
    ] {
        let document = parse(text);
        let [diagnostic] = &document.diagnostics[..] else { panic!("{text}: {:?}", document.diagnostics) };
        assert!(diagnostic.message.contains(message), "{text}: {}", diagnostic.message);
        assert_eq!((diagnostic.span.of(text), document.statements.len()), (marked, survivors), "{text}");
    }
}

#[test]
fn a_diagnostic_shows_its_line() {
    let text = "goal a = a\ngoal a ∧ b ≥ ?\n";
    let document = parse(text);
    let rendered = document.diagnostics[0].render("f.ortho", text, &document.lines);
    assert_eq!(rendered, "f.ortho:2:14: expected a term, found `?`\n 2 | goal a ∧ b ≥ ?\n   |              ^");
}

#[test]
fn an_unnamed_statement_is_named_by_its_content() {
    let name = |text| {
        let document = parse(text);
        document.problem(document.statements.last().unwrap()).goal.name
    };
    assert_eq!(name("goal a & b <= a"), "goal_1d17b8e4373e66c1");
    assert_eq!(name("goal z | b = z\ngoal: (a ∧ b) ≤ a"), name("goal a & b <= a"));
    assert_ne!(name("theory oml\ngoal a & b <= a"), name("goal a & b <= a"));
}

#[test]
fn shared_subterms_print_as_definitions() {
    let doubling: String = (0..60).map(|i| format!("def d{} := (d{i} & s1) | d{i}'\n", i + 1)).collect();
    let printed = last_clause(&format!("{doubling}goal d60 = 0"));
    let (definitions, claim) = printed.rsplit_once('\n').unwrap();
    assert!(printed.len() < 4000 && printed.starts_with("def s_1 := "), "{printed}");
    assert_eq!(last_clause(&format!("{definitions}\ngoal {claim}")), printed);
}

#[test]
fn formatting_keeps_comments_and_meaning() {
    let text = "\n# head\nDef f( a,b ):=a∧~ b '   # why\n\n\n\nTHEORY OML\ngoal  x:f (a,b)v(c)<=a->1 b,\n\t\tnot(a C(b))==>forall x .x= 1";
    let tidy = "# head\ndef f(a, b) := a ∧ ~b'   # why\n\ntheory oml\ngoal x: f(a, b) v (c) <= a ->1 b,\n  not (a C (b)) ==> forall x. x = 1\n";
    assert_eq!(format(text), tidy);
    assert_eq!(format(tidy), tidy);
    assert_eq!(last_clause(tidy), last_clause(text));
}

#[test]
fn formatting_knows_symbols_and_theories() {
    for (text, tidy) in [
        ("op x †\nop - x\nop x+y\ngoal a †+- b=a† †", "op x†\nop -x\nop x + y\ngoal a† + -b = a† †\n"),
        ("Theory Own EXTENDS OML,Other", "theory Own extends oml, Other\n"),
        ("INCLUDE  \"A #b\"\ngoal a†=b<+>c&d", "include \"A #b\"\ngoal a†=b<+>c & d\n"),
    ] {
        assert_eq!(format(text), tidy);
    }
}

#[test]
fn new_notation_means_what_the_manual_says() {
    for (text, printed) in [
        ("goal a > b and b < c", "b < a and b < c"),
        ("goal a = b implies b = c implies a = c iff a = a", "((a != b) or ((b != c) or a = c)) iff a = a"),
        ("  op x + y\npred v << w\ngoal a + b + c & d << a", "((a + b) + c) & d << a"),
        ("op -x\nop x⁻¹\ngoal -a⁻¹ = (-a)'", "-(a⁻¹) = (-a)'"),
        ("op v(x, y)\ngoal v(a, b) = a v b", "v(a, b) = a | b"),
        ("theory none\npred x <= y\ntheory unbounded\ngoal a <= b", "a | b = b"),
        ("theory lattice\nop x -> y\ngoal a' = a <-> b", "a -> 0 = (a -> b) & (b -> a)"),
    ] {
        assert_eq!(last_clause(text), printed);
    }
}

#[test]
fn the_axioms_in_force_are_those_of_the_theory() {
    for (text, core, axioms) in [
        ("theory lattice extends none\naxiom x = y\ntheory lattice", "none", "axiom_1: x = y"),
        ("include \"magma\"\ninclude \"also\"\ntheory ol\ntheory Magma", "none", "unit: x * e = x"),
        ("include \"law\"\ninclude \"law\"\naxiom law: y = y", "ol", "law: x = x; law_2: y = y"),
        (
            "theory a extends ol\naxiom x = 0\ntheory b extends oml\naxiom x = 1\ntheory c extends a, b",
            "oml",
            "axiom_1: x = 0; axiom_1_2: x = 1",
        ),
        ("theory both extends mv, godel", "godel", "involutive: (x -> 0) -> 0 = x"),
        ("theory both extends oml, modular\nhint x = 0", "mol", ""),
        (
            "theory joins extends none\nop x | y\naxiom x <= y\ntheory joins\npred x <= y\naxiom x <= y",
            "none",
            "axiom_1: x | y = y; axiom_2: x <= y",
        ),
    ] {
        let document = parse(&format!("{text}\ngoal a = a"));
        assert_eq!((&document.diagnostics[..], document.statements.len()), (&[][..], 1), "{text}");
        let problem = document.problem(&document.statements[0]);
        let shown =
            problem.axioms.iter().map(|axiom| format!("{}: {}", axiom.name, print::clause(&problem.arena, axiom)));
        assert_eq!((problem.theory.name(), &*shown.collect::<Vec<_>>().join("; ")), (core, axioms), "{text}");
    }
}

#[test]
fn a_built_in_theory_does_not_see_the_names_of_the_file() {
    let axioms = |before: &str| {
        let document = parse(&format!("{before}theory unbounded\ngoal a = a"));
        document.problem(&document.statements[0])
    };
    assert_eq!(axioms("op x\ndef y := 0\npred z\n"), axioms(""));
    assert_eq!(axioms("").axioms.len(), 6);
}

#[test]
fn every_built_in_theory_can_be_read() {
    for theory in Theory::with_none() {
        let document = parse(theory.text());
        assert_eq!((document.diagnostics, document.warnings), (vec![], vec![]), "{theory}");
    }
}

#[test]
fn new_words_are_still_names() {
    for text in [
        "hint v pred = include",
        "pred<=iff",
        "goal a: a = a\nhint USING a: implies C iff",
        "op pred(extends)\npred(none) = chain",
        "def include := hint\ngoal iff: forall implies. include = implies",
    ] {
        let document = Document::parse(text, Reading { bare: Some(Role::Goal), ..Reading::default() });
        assert!(document.diagnostics.is_empty() && document.hints.is_empty(), "{text}: {:?}", document.diagnostics);
    }
}

#[test]
fn likely_slips_are_warnings() {
    for (text, warning) in [("goal a <= (b -> a) = a", None), ("op x -> y", Some("the theory `ol` has `->` already"))] {
        let warnings = parse(text).warnings;
        assert_eq!(warnings.len(), warning.iter().len(), "{text}");
        assert!(
            warnings.iter().zip(warning).all(|(warning, start)| warning.message.starts_with(start)),
            "{warnings:?}"
        );
    }
}

#[test]
fn what_has_two_meanings_is_refused_with_a_fix_for_each() {
    #[rustfmt::skip]
    let cases: [(&str, &[&str]); 15] = [
        ("goal a ≤ b ∧ c ≤ d ==> a ≤ d", &["goal a ≤ (b ∧ c) ≤ d ==> a ≤ d", "goal a ≤ b and c ≤ d ==> a ≤ d"]),
        ("goal a≤b∨b≤a", &["goal a≤(b∨b)≤a", "goal a≤b or b≤a"]),
        ("goal a <= b -> a & b = a", &["goal a <= (b -> a & b) = a", "goal a <= b implies a & b = a"]),
        ("goal a = a = b <-> b' = a", &["goal a = a = (b <-> b') = a", "goal a = a = b iff b' = a"]),
        ("goal a = b /\\ c = d → e = f", &["goal a = (b /\\ c) = (d → e) = f", "goal a = b and c = d implies e = f"]),
        ("goal a = b \\/ c ⊔ d = e", &["goal a = (b \\/ c ⊔ d) = e", "goal a = b or c ⊔ d = e"]),
        ("goal a <= b & c <= d ==> a = d", &["goal a <= (b & c) <= d ==> a = d", "goal a <= b and c <= d ==> a = d"]),
        ("axiom a = b | c = d implies a = d", &["axiom a = (b | c) = d implies a = d", "axiom a = b or c = d implies a = d"]),
        ("goal not (a C b ↔ b C a)", &["goal not (a C (b ↔ b) C a)", "goal not (a C b iff b C a)"]),
        ("goal aᵀ = 0", &["goal a_u1d40 = 0"]),
        ("goal a² = 0", &["goal a_ub2 = 0"]),
        ("goal forall aᶜ. 0 = 0", &["goal forall a_u1d9c. 0 = 0"]),
        ("theory none\nop x | y\naxiom x <= x\npred x <= y", &["theory none\nop x | y\naxiom x | x = x\npred x <= y"]),
        ("theory ol\ninclude \"oml\"\ngoal a = a", &["# theory ol\ninclude \"oml\"\ngoal a = a"]),
        ("axiom a\n  = 0\ninclude \"oml\"", &["# axiom a\n#   = 0\ninclude \"oml\""]),
    ];
    for (text, readings) in cases {
        let document = parse(text);
        let ([error], []) = (&document.diagnostics[..], &document.statements[..]) else {
            panic!("{text}: {document:?}")
        };
        let fixed = Vec::from_iter(error.fixes.iter().map(|fix| edited(text, Span::new(0, text.len()), &fix.edits)));
        assert_eq!(fixed, readings);
        assert!(fixed.iter().all(|text| parse(text).diagnostics.is_empty()), "{fixed:?}");
    }
    for text in [
        "goal a & b <= a | b <= a | b | c",
        "goal a ∧ b ≤ a ≤ a ∨ c",
        "goal a ≤ a ⊔ b ≤ (a ∨ b)' -> 1",
        "goal a = a ->1 b = c",
        "goal a = b ==> a = a & b = b",
        "def aᵀ := 0\ngoal lawᶜ: aᵀ = a₁",
        "theory oml\ninclude \"oml\"\ngoal a = a",
        "theory none\ninclude \"magma\"\ngoal e = e",
        "theory ol\ngoal a = a\ninclude \"oml\"\ngoal a = a",
    ] {
        assert_eq!(parse(text).diagnostics, [], "{text}");
    }
}

#[test]
fn a_raised_c_is_the_complement() {
    let text = "op k\nop f(x)\ngoal aᶜ ⊓ (a ⊔ bᶜᶜ)ᶜ = f(kᶜ)ᶜ v 0ᶜ";
    assert_eq!((last_clause(text), format(text)), ("a' & (a | b'')' = f(k')' | 0'".into(), format!("{text}\n")));
}
