use super::{Program, read};
use crate::provers::Role;
use ortho_logic::{Arena, Formula, Term};
use ortho_support::joined;
use std::io::Write;
use std::process::{Command, Stdio};

/// Without operators, so that it has one reading.
fn plain(arena: &Arena, formula: &Formula) -> String {
    fn call(name: &str, parts: Vec<String>) -> String {
        if parts.is_empty() { name.into() } else { format!("{name}({})", parts.join(",")) }
    }
    fn term(arena: &Arena, root: Term) -> String {
        let name = format!("{}{}", if arena.is_var(root) { "?" } else { "" }, arena.name_of(root));
        call(&name, arena.arguments(root).iter().map(|&part| term(arena, part)).collect())
    }
    let terms = |terms: &[Term]| terms.iter().map(|&root| term(arena, root)).collect();
    let parts = formula.parts().iter().map(|part| plain(arena, part)).collect();
    match formula {
        Formula::Eq(a, b) => call("eq", terms(&[*a, *b])),
        Formula::Holds(name, arguments) => call(name, terms(arguments)),
        Formula::Forall(x, _) => call(&format!("all {}", arena.name_of(*x)), parts),
        Formula::Exists(x, _) => call(&format!("exists {}", arena.name_of(*x)), parts),
        _ => call(format!("{formula:?}").split('(').next().unwrap(), parts),
    }
}

fn reading(text: &str, program: Program) -> Result<String, String> {
    let (formulas, _) = read(&[text], program).map_err(|(_, fault)| fault.diagnostic().message.clone())?;
    let line = |(role, clause, _): &(Role, ortho_logic::Clause, _)| {
        format!("{}{}", if *role == Role::Goal { "goal " } else { "" }, plain(&formulas.arena, &clause.claim))
    };
    Ok(joined(formulas.inputs.iter().map(line), "; "))
}

#[test]
fn symbols_and_operators_are_ladrs() {
    for (commands, formula, meaning) in [
        ("", "--x=x^-x''", "eq(-(-(?x)),^(?x,-('('(?x)))))"),
        ("op(300, infix, \"^-\").", "x^-y=a", "eq(^-(?x,?y),a)"),
        ("", "v v v = v", "eq(v(?v,?v),?v)"),
        ("", "-p(x) | x != a # label(one) # answer([x:y])", "Or(Not(p(?x)),Not(eq(?x,a)))"),
        ("", "p <- all a q(a) & r(a)", "Or(Not(And(all a(q(?a)),r(a))),p)"),
        ("op(400, infix_left, [*,&]).", "a*b&c = \"x y\"", "eq(&(*(a,b),c),\"x y\")"),
        ("op(ordinary, ^).", "^(a,b) = [a]", "eq(^(a,b),$cons(a,$nil))"),
        (
            "redeclare(negation, ~). redeclare(existential_quantification, E).",
            "E a ~(-a = b)",
            "exists a(Not(eq(-(?a),b)))",
        ),
        ("set(prolog_style_variables).", "X = x %BEGIN . \n END% | $F", "Or(eq(?X,x),Or)"),
    ] {
        assert_eq!(reading(&format!("{commands} formulas(sos). {formula}."), Program::Prover9), Ok(meaning.into()));
    }
}

#[test]
fn each_program_takes_its_own_lists_and_blocks() {
    let text = "if(Mace4). if(Prover9). formulas(sos). a. end_of_list. end_if. formulas(sos). b. end_of_list. end_if.
        if(prover9). formulas(sos). c. end_of_list. end_if. formulas(unused). d. end_of_list. formulas(goals). e.";
    assert_eq!(reading(text, Program::Prover9), Ok("goal e".into()));
    assert_eq!(reading(text, Program::Mace4), Ok("b; d; goal e".into()));
    let distinct = "list(distinct). [a,b,c]. end_of_list.";
    assert_eq!(reading(distinct, Program::Mace4), Ok("And(Not(eq(a,b)),Not(eq(a,c)),Not(eq(b,c)))".into()));
    assert!(reading(distinct, Program::Prover9).unwrap_err().contains("no list `distinct`"));
}

#[test]
fn what_ladr_refuses_is_refused() {
    for (text, cause) in [
        ("formulas(sos). a * b * c = d.", "need parentheses"),
        ("formulas(sos). f(a) = f(a,b).", "2 arguments here, and 1 before"),
        ("formulas(sos). p(a) | p(a) = b.", "both as a relation"),
        ("formulas(sos). p | x.", "is a variable"),
        ("formulas(sos). p # q.", "expected an attribute"),
        ("formulas(sos). p", "the file ends"),
        ("if(Mace4). set(x).", "no `end_if`"),
        ("op(300, prefix, \"--\").", "cannot be an operator"),
    ] {
        assert!(reading(text, Program::Prover9).unwrap_err().contains(cause), "{text}");
    }
}

fn random_term(random: &mut fastrand::Rng, depth: usize) -> String {
    let gap = ["", " "][random.usize(..2)];
    match random.usize(..if depth == 0 { 1 } else { 8 }) {
        0 | 1 => ["x", "y1", "a", "0", "v", "B"][random.usize(..6)].into(),
        2 => format!("{}{gap}{}", ["-", "~"][random.usize(..2)], random_term(random, depth - 1)),
        3 => format!("{}{gap}'", random_term(random, depth - 1)),
        4 => format!("f({},{})", random_term(random, depth - 1), random_term(random, depth - 1)),
        choice => {
            let sign = ["*", "+", " v ", "^", "*-", "\\/"][random.usize(..6)];
            let text = format!("{}{gap}{sign}{gap}{}", random_term(random, depth - 1), random_term(random, depth - 1));
            if choice == 5 { text } else { format!("({text})") }
        }
    }
}

fn random_formula(random: &mut fastrand::Rng, depth: usize) -> String {
    let open = |random: &mut fastrand::Rng| {
        let text = random_formula(random, depth - 1);
        if random.bool() { format!("({text})") } else { text }
    };
    match random.usize(..if depth == 0 { 1 } else { 5 }) {
        0 => format!(
            "{}{}{}",
            random_term(random, 2),
            ["=", " != ", "<=", " < "][random.usize(..4)],
            random_term(random, 2)
        ),
        1 => format!("{} {}", ["all a", "exists x", "-"][random.usize(..3)], open(random)),
        _ => format!("{}{}{}", open(random), ["|", " & ", "->", " <-> ", " <- "][random.usize(..5)], open(random)),
    }
}

/// Prover9 refuses what we refuse, and its echo of the rest, with every parenthesis, means what we read.
#[test]
#[ignore = "needs LADR"]
fn with_ladr_random_files_read_as_in_prover9() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(9), 0);
    for _ in 0..400 {
        let kinds = ["infix", "infix_left", "infix_right"];
        let mut commands = String::from("op(340, prefix, ~). assign(max_given, 0). assign(max_seconds, 5).");
        for (symbol, level) in [("*", 400), ("+", 450), ("\\/", 520), ("*-", 380)] {
            let is_declared = symbol == "\\/" || random.bool();
            commands.extend(is_declared.then(|| format!("op({level}, {}, \"{symbol}\").", kinds[random.usize(..3)])));
        }
        let text = format!("{commands}\nformulas(sos).\n{}.\nend_of_list.\n", random_formula(&mut random, 2));
        let mut peer =
            Command::new("prover9").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        peer.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let output = String::from_utf8(peer.wait_with_output().unwrap().stdout).unwrap();
        let ours = reading(&text, Program::Prover9);
        assert_eq!(ours.is_err(), output.contains("%%ERROR"), "{text}{ours:?}");
        if ours.is_ok() {
            let echo = output.split("formulas(sos).").nth(1).unwrap().split("end_of_list").next().unwrap();
            assert_eq!(reading(&format!("{commands} formulas(sos). {echo}"), Program::Prover9), ours, "{text}{echo}");
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}
