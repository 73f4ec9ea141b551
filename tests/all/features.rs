//! What the language server offers in a document.

use crate::client::{Client, URI, range};
use crate::support::Folder;
use serde_json::{Value, json};

const TEXT: &str = "def sasaki(x, y) := x & (x' | y)
theory oml
goal first: c <= d, a <= b ==>
    sasaki(b,a) = a   # kept
goal second using first: a | (a & b) <= a & (b | b) <= a | b
refute third: a = a
";

fn strings<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().filter_map(|item| item.pointer(pointer)?.as_str()).collect()
}

fn settled() -> Client {
    let mut client = Client::with(TEXT);
    client.settled(0);
    client
}

#[test]
fn a_failing_link_and_a_proved_refute_are_errors() {
    let found = Client::with(TEXT).settled(0);
    assert_eq!(
        found.iter().map(|found| found["range"].clone()).collect::<Vec<_>>(),
        [range([4, 25, 4, 51]), range([5, 0, 5, 19])]
    );
    assert!(found.iter().all(|found| found["severity"] == 1));
}

#[test]
fn hover_shows_definitions_normal_forms_proofs_and_values() {
    let mut client = settled();
    for (line, column, text) in [
        (3, 6, "x & (x' | y)"),
        (3, 16, "orthomodular law"),
        (4, 27, "# normal form in oml\na\n"),
        (4, 27, "value in the countermodel: 1"),
    ] {
        let hover = client.at("textDocument/hover", line, column);
        assert!(hover["contents"]["value"].as_str().unwrap().contains(text), "{hover}");
    }
}

#[test]
fn verdicts_survive_moving_and_reformatting() {
    let mut client = settled();
    let hints = |client: &mut Client| {
        client.ask("textDocument/inlayHint", json!({ "textDocument": { "uri": URI }, "range": range([0, 0, 99, 0]) }))
    };
    assert_eq!(strings(&hints(&mut client), "/label"), ["proved", "refuted by B1 (2 elements, smallest)", "proved"]);
    client.edit(1, [5, 0, 6, 0], "");
    client.edit(2, [2, 0, 2, 0], "refute renamed:  (a)=a\n");
    assert_eq!(strings(&hints(&mut client), "/label"), ["proved", "proved", "refuted by B1 (2 elements, smallest)"]);
    assert_eq!(client.at("textDocument/codeLens", 0, 0).as_array().unwrap().len(), 3);
}

/// The second has a short proof from the first, and a long search without it.
const LEMMA: &str = "goal half: a C c, a C d, b C c, b C d ==> (a | c) & (c' | b') & ((b | d) & (a' | d')) = (a & c') & (b & d') | (c & b') & (d & a')\n";
const USER: &str = "goal whole: a C c, a C d, b C c, b C d ==> (a | c) & (b | d) = (a & b | a & d) | (c & b | c & d)\n";

#[test]
fn a_goal_has_the_proof_that_prove_finds_with_the_lemmas_of_its_own_file() {
    let agrees = |client: &mut Client, text: &str, flags: &str| {
        let script = format!("ortho prove laws.ortho --theory oml --timeout 600 --json --proof {flags}");
        let expected = Folder::with("laws.ortho", text).run(&script).objects().pop().unwrap();
        client.rest();
        let found = client.at("ortho/explain", text.lines().count() - 1, 0);
        let [details, proof] = [&found["details"], &expected["proof"]].map(|text| text.as_str().unwrap());
        assert!(details.contains(proof.trim()), "{details}\n{proof}");
        proof.contains("half")
    };
    let (mut client, both) =
        (Client::new(json!({}), json!({ "theory": "oml", "timeout": 600 })), [LEMMA, USER].concat());
    client.open("file:///another.ortho", USER);
    client.rest();
    client.open(URI, &both);
    assert!(agrees(&mut client, &both, ""));
    client.edit(1, [0, 0, 1, 0], "");
    assert!(!client.at("ortho/explain", 0, 0)["details"].as_str().unwrap().contains("half"));
    assert!(!agrees(&mut client, USER, ""));
    client.edit(2, [0, 0, 0, 0], LEMMA);
    assert!(agrees(&mut client, &both, ""));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "lemmas": false } }));
    assert!(!agrees(&mut client, &both, "--no-lemmas"));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "timeout": 1e-6 } }));
    client.rest();
    assert_eq!(client.at("ortho/explain", 1, 0)["verdict"], "unknown");
}

#[test]
fn rename_changes_every_use_or_refuses() {
    let (taken, hidden) = (Err("already in use"), Err("an error keeps"));
    for (text, (line, character), name, expected) in [
        ("def t := a & b\ngoal t <= a\ngoal a = a", (1, 10), "c", Ok("def t := c & b\ngoal t <= c\ngoal a = a")),
        ("def t := a\ndef u := a'\ngoal t <= u", (0, 9), "c", Ok("def t := c\ndef u := c'\ngoal t <= u")),
        (
            "def t := a\ndef f(a) := a & t\ngoal f(a) = 0",
            (2, 7),
            "c",
            Ok("def t := c\ndef f(a) := a & t\ngoal f(c) = 0"),
        ),
        ("def t := a & b\ngoal t <= c", (1, 10), "a", taken),
        ("def t := a & b\ngoal t <= c", (0, 9), "c", taken),
        ("goal a_|b = 1", (0, 8), "_b", taken),
        ("def f(x) := x\ngoal ? f(a) = a", (0, 4), "g", hidden),
        ("def f(x) := x\ngoal f(a &", (0, 4), "g", hidden),
        ("def f(x) := x ? x", (0, 6), "y", hidden),
        ("goal a = ? a", (0, 5), "b", hidden),
        ("def t := a\ngoal a ? t", (0, 9), "b", hidden),
        ("goal g: a = a\ngoal h using k, g: a = a", (0, 5), "j", hidden),
        ("goal a = a\ngoal ? a", (0, 5), "b", Ok("goal b = b\ngoal ? a")),
    ] {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": URI }, "position": position, "newName": name });
        let response = Client::with(text).call("textDocument/rename", params);
        let mut lines: Vec<_> = text.lines().map(String::from).collect();
        for edit in response["result"]["changes"][URI].as_array().into_iter().flatten().rev() {
            let at = |end: &str, axis: &str| edit["range"][end][axis].as_u64().unwrap() as usize;
            lines[at("start", "line")].replace_range(at("start", "character")..at("end", "character"), name);
        }
        match expected {
            Ok(renamed) => assert_eq!(lines.join("\n"), renamed, "{response}"),
            Err(cause) => assert!(response["error"].to_string().contains(cause), "{text}\n{response}"),
        }
    }
}

#[test]
fn a_proof_that_arithmetic_could_give_is_shown_as_prove_prints_it() {
    let text = "theory mv\ngoal g: (a -> b) -> b = (b -> a) -> a\n";
    let expected = Folder::with("f.ortho", text).run("ortho prove f.ortho --timeout 600 --json --proof").objects();
    let (mut client, proof) = (Client::new(json!({}), json!({ "timeout": 600 })), &expected[0]["proof"]);
    client.open(URI, text);
    client.settled(0);
    assert_eq!(client.at("ortho/explain", 1, 0)["details"], proof.as_str().unwrap().trim_end());
    assert_eq!(&client.ask("ortho/prove", json!({ "text": text, "proof": true }))["results"][0]["proof"], proof);
}

#[test]
fn values_survive_an_edit_that_renumbers_the_terms() {
    let mut client = Client::new(json!({}), json!({ "timeout": 600 }));
    client.open(URI, "theory hilbert\nrefute a' & b <= c\n");
    client.settled(0);
    let values = |client: &mut Client, line| {
        let explained = client.at("ortho/explain", line, 0);
        strings(&explained["subterms"], "/value").into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    let before = values(&mut client, 1);
    client.edit(1, [1, 0, 1, 0], "term c | b'\n");
    assert_eq!((before.len(), values(&mut client, 2)), (5, before));
}

#[test]
fn a_division_opens_no_list_of_symbols() {
    let position = json!({ "line": 1, "character": 8 });
    let typed = json!({ "textDocument": { "uri": URI }, "position": position, "context": { "triggerKind": 2 } });
    for (theory, is_offered) in [("lambek", false), ("ol", true)] {
        let items = Client::with(&format!("theory {theory}\ngoal a \\")).ask("textDocument/completion", typed.clone());
        assert_eq!(items != json!([]), is_offered, "{theory}");
    }
}

#[test]
fn the_backslash_of_a_meet_starts_no_abbreviation() {
    for (text, is_offered) in
        [(r"goal a /\", false), (r"goal a /\me", false), (r"goal a \/\", true), (r"goal a /\\n", true)]
    {
        let mut client = Client::with(text);
        let items = client.at("textDocument/completion", 0, text.len());
        assert_eq!(strings(&items, "/label").contains(&r"\meet"), is_offered, "{text}");
        let position = json!({ "line": 0, "character": text.len() });
        let typed = json!({ "textDocument": { "uri": URI }, "position": position, "context": { "triggerKind": 2 } });
        assert_eq!(client.ask("textDocument/completion", typed) != json!([]), is_offered, "{text}");
    }
}

#[test]
fn names_are_completed_found_and_renamed() {
    let mut client = settled();
    assert!(strings(&client.at("textDocument/completion", 3, 6), "/label").contains(&"sasaki"));
    assert!(strings(&client.at("textDocument/completion", 1, 8), "/label").contains(&"godel"));
    assert_eq!(client.at("textDocument/definition", 4, 19)["range"], range([2, 5, 2, 10]));
    assert_eq!(client.at("textDocument/references", 0, 11).as_array().unwrap().len(), 3);
    let edits = client.at("textDocument/rename", 3, 6);
    assert_eq!(
        edits["changes"][URI],
        json!([{ "range": range([0, 4, 0, 10]), "newText": "fresh" }, { "range": range([3, 4, 3, 10]), "newText": "fresh" }])
    );
    let capture = json!({ "textDocument": { "uri": URI }, "position": { "line": 0, "character": 11 }, "newName": "y" });
    assert_eq!(client.call("textDocument/rename", capture)["error"]["message"], "`y` is already in use");
    client.edit(1, [5, 15, 5, 15], " \\mee");
    assert_eq!(
        client.at("textDocument/completion", 5, 20)[0]["textEdit"],
        json!({ "range": range([5, 16, 5, 20]), "newText": "∧" })
    );
}

#[test]
fn the_outline_and_the_formatting() {
    let mut client = settled();
    assert_eq!(
        strings(&client.at("textDocument/documentSymbol", 0, 0), "/name"),
        ["sasaki", "first", "second", "third"]
    );
    assert_eq!(
        client.at("textDocument/foldingRange", 0, 0),
        json!([{ "startLine": 1, "endLine": 5, "kind": "region" }, { "startLine": 2, "endLine": 3 }])
    );
    assert_eq!(client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][5], "function");
    assert_eq!(
        client.at("textDocument/semanticTokens/full", 0, 0)["data"].as_array().unwrap()[..10],
        [0, 0, 3, 0, 0, 0, 4, 6, 5, 0]
    );
    let formatted = Folder::with("laws.ortho", TEXT).ok("ortho fmt - < laws.ortho") + "\n";
    assert!(formatted.contains("sasaki(b, a) = a") && formatted.contains("# kept"));
    assert_eq!(client.at("textDocument/formatting", 0, 0)[0]["newText"], formatted);
}

fn action(actions: &Value, title: &str) -> Value {
    actions
        .as_array()
        .unwrap()
        .iter()
        .find(|action| action["title"].as_str().unwrap().starts_with(title))
        .expect(title)
        .clone()
}

#[test]
fn code_actions_edit_the_statement() {
    let mut client = settled();
    for (line, column, title, place, text) in [
        (4, 26, "Turn the goal", [4, 0, 4, 4], "refute"),
        (4, 26, "Normalize", [4, 25, 4, 36], "a"),
        (2, 0, "Drop unused", [2, 12, 3, 4], "a <= b ==> "),
    ] {
        let edit = action(&client.at("textDocument/codeAction", line, column), title);
        assert_eq!(edit["edit"]["changes"][URI], json!([{ "range": range(place), "newText": text }]));
    }
}

#[test]
fn code_actions_run_commands() {
    let folder = Folder::with("laws.ortho", "theory boolean\ngoal law: a <= b ==> b = a | (a' & b)\n");
    let (mut client, uri) =
        (Client::new(json!({}), json!({ "timeout": 600 })), format!("file://{}", folder.path("laws.ortho").display()));
    client.open(&uri, &folder.read("laws.ortho"));
    client.settled(0);
    let actions = client.ask(
        "textDocument/codeAction",
        json!({ "textDocument": { "uri": uri }, "range": range([1, 0, 1, 0]), "context": { "diagnostics": [] } }),
    );
    let mut run = |title| client.ask("workspace/executeCommand", action(&actions, title)["command"].clone());
    assert_eq!(run("Name the weakest"), "The weakest theory that proves law is oml.");
    run("Save");
    assert!(folder.ok("ortho-check certs").contains("proved in boolean, \"law\""));
}

#[test]
fn searching_longer_multiplies_the_time() {
    let mut client = Client::new(json!({}), json!({ "timeout": 0.02 }));
    client.open(URI, "goal (forall x. x < 1 implies (exists y. x < y and y < 1)) ==> 0 = 1");
    client.settled(0);
    let command = action(&client.at("textDocument/codeAction", 0, 0), "Search")["command"].clone();
    client.request("workspace/executeCommand", command);
    client.wait(|message| message.to_string().contains("time limit of 0.2 s"));
    assert_eq!(client.at("ortho/explain", 0, 0)["verdict"], "unknown");
}
