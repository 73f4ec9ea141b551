//! Files of models that are cut off, foreign, or richer than a command can take.

use crate::support::{Folder, ok, run};

const MODELS: [&str; 2] = [r#"{"size":2,"operations":{"f":[0,1]}}"#, r#"{"size":2,"operations":{"f":[1,0]}}"#];
const INTERPRETATIONS: &str =
    "interpretation(2, [], [function(f(_), [0,1])]).\ninterpretation(2, [], [function(f(_), [1,0])]).";

#[test]
fn a_list_that_is_cut_off_anywhere_is_an_error() {
    let interp = |a, b| {
        format!(
            "<interp size=\"2\">\n<op1 type=\"function\">\n<sym><![CDATA[f]]></sym>\n<v>{a}</v><v>{b}</v>\n</op1>\n</interp>\n"
        )
    };
    let xml = "<?xml version=\"1.0\"?>\n<interps>\n".to_owned() + &interp(0, 1) + &interp(1, 0) + "</interps>";
    let output = run("echo 'formulas(sos). f(f(x)) = x. end_of_list.' | ortho mace4 -n 2 -m -1").out;
    let output = &output[output.find('=').unwrap()..output.find("Exiting with").unwrap() + "Exiting with".len()];
    for whole in [
        &format!("[{},\n{}]", MODELS[0], MODELS[1]),
        &format!("[\n  {},\n  {}\n]", MODELS[0], MODELS[1]),
        "[\n  [2, [], [[\"function\", \"f\", 1, [0, 1]]]],\n  [2, [], [[\"function\", \"f\", 1, [1, 0]]]]\n]",
        &format!("list(interpretations).\n{INTERPRETATIONS}\nend_of_list."),
        &xml,
        output,
    ] {
        let folder = Folder::with("whole", whole);
        assert_eq!(folder.ok("ortho isofilter --count whole"), "2", "{whole}");
        let cuts = format!(
            "for n in $(seq 1 3 {}); do head -c $n whole | ortho isofilter --count 2>/dev/null; echo $?; done",
            whole.len() - 1
        );
        assert_eq!(folder.run(&format!("{cuts} | uniq")).out, "2\n", "{whole}");
    }
}

#[test]
fn an_unknown_format_is_never_an_empty_list() {
    for text in ["<?xml version=\"1.0\"?>\n<graph><nodes>2</nodes></graph>\n", "==========\nnotes\n"] {
        for command in [
            "scan -e 'a = a' --models f",
            "isofilter f",
            "congruences f",
            "states --models f",
            "draw f",
            "free --poset a --variety f",
        ] {
            let ran = Folder::with("f", text).run(&format!("ortho {command}")).exits(2);
            assert_eq!(ran.says("f:1: this is no format of models").out, "", "{command}");
        }
    }
    assert_eq!(ok("echo '[]' | ortho isofilter --count; ortho isofilter --count < /dev/null"), "0\n0");
    let after = "(echo 'formulas(sos). p. -p. end_of_list.' | ortho mace4 -n 2 || true; echo L2:1; echo 123,345.) | ortho isofilter";
    assert_eq!(ok(after), "L2:1\n123,345.");
}

#[test]
fn free_drops_no_operation() {
    let kleene = "interpretation(3, [], [function(^(_,_), [0,0,0,0,1,1,0,1,2]), function(v(_,_), [0,1,2,1,1,2,2,2,2]), function('(_), [2,1,0])]).";
    assert_eq!(Folder::with("f", kleene).ok("ortho free --variety f --poset a --count"), "4");
    assert_eq!(ok("ortho free --variety O6 --poset a --count"), "4");
    assert_eq!(ok("echo L3:1,2 | ortho free --variety - --poset a,b --count"), "4");
}

#[test]
fn blocks_that_force_two_rays_to_be_one_are_no_kochen_specker_set() {
    let row = run("echo 123,124,134,234. | ortho states --models - --json").objects().remove(0);
    assert_eq!((&row["two_valued"], &row["kochen_specker"]), (&"0".into(), &false.into()));
}
